"""Expected outcomes follow from RFC 5280 and RFC 6960; cryptography makes the lists and answers."""

import hashlib

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.utils import decode_dss_signature
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from pyhanko.pdf_utils import generic

from checker.errors import InputError
from checker.signing import verify_pdf
from signing.lasting_kit import ocsp_answer, revocation_list, stamper, with_data, with_stamp
from signing.signing_kit import DAY, NOW, Identity, force_signature, identity, report, time_authority


@pytest.fixture(scope="module")
def department(authority):
    return identity("Engineering CA", issuer=authority, ca=True)


@pytest.fixture(scope="module")
def employee(department):
    return identity("Employee", issuer=department)


@pytest.fixture(scope="module")
def pdf(employee):
    return force_signature(report(), employee, "prepared", time=NOW - 10 * DAY)


@pytest.fixture
def said(authority):
    def verify(pdf, *lists, trust=authority):
        verification = verify_pdf(pdf, trust=[trust.pem], revocation_lists=lists)
        assert verification.intact
        assert verification.signers[0].trusted is verification.verified
        return " ".join([verification.status, *verification.problems, *verification.notes])

    return verify


def test_a_revoked_signer_fails_whatever_time_they_claim(said, pdf, employee, department):
    listed = revocation_list(department, (employee, -5))
    in_text = revocation_list(department, (employee, -5), form=Encoding.PEM)
    for text in (said(pdf, listed), said(pdf, in_text), said(with_data(pdf, lists=[listed]))):
        assert text.startswith("failed The certificate of 'Employee' (prepared) was revoked as of")


def test_a_revoked_authority(said, pdf, authority, department):
    text = said(pdf, revocation_list(authority, (department, -5)))
    assert text.startswith("failed")
    assert "'Engineering CA', whose own was revoked" in text


def test_it_says_which_were_checked(said, pdf, authority, department, engineer):
    text = said(pdf, revocation_list(department, (engineer, -5)))
    assert text.startswith("verified")
    assert "was checked for 'Employee'. Revocation was not checked for 'Engineering CA'." in text
    assert "not checked" not in said(pdf, revocation_list(department), revocation_list(authority))


def test_lists_that_clear_nobody(said, pdf, department):
    part = x509.IssuingDistributionPoint(None, None, False, True, None, False, False)
    for listed, why in [
        (revocation_list(department, days=(-30, -1)), "clears no certificate"),
        (revocation_list(department, extension=x509.DeltaCRLIndicator(1)), "clears no certificate"),
        (revocation_list(department, extension=part), "clears no certificate"),
        (revocation_list(identity("Engineering CA", ca=True)), "not by the issuer"),
    ]:
        assert "Revocation was not checked." in (text := said(pdf, listed))
        assert why in text


def test_a_strangers_list_revokes_nobody(said, pdf, employee):
    forged = revocation_list(identity("Engineering CA", ca=True), (employee, -5))
    assert said(with_data(pdf, lists=[forged])).startswith("verified")


def test_leaving_out_the_issuer_or_dropping_a_list_hides_nothing(said, pdf, employee, department):
    listed = revocation_list(department, (employee, -5))
    bare = force_signature(report(), Identity(employee.private, employee.certificate, ()), "prepared")
    assert "was revoked" in said(bare, listed, trust=employee)

    def drop(writer):
        writer.root["/DSS"]["/CRLs"] = generic.ArrayObject()

    assert "was revoked" in said(with_data(with_data(pdf, lists=[listed]), department, change=drop))


def test_a_made_up_issuer_silences_no_list(said, employee, department):
    """Two keys fit any ECDSA signature (SEC 1, 4.1.6). The other one is worked out here, the short way."""
    order = ec.SECP256R1().group_order
    r, _ = decode_dss_signature(employee.certificate.signature)
    digest = int.from_bytes(hashlib.sha256(employee.certificate.tbs_certificate_bytes).digest())
    other = (-department.private.private_numbers().private_value - 2 * digest * pow(r, -1, order)) % order
    made_up = identity("Engineering CA", ca=True, private=ec.derive_private_key(other, ec.SECP256R1())).certificate
    employee.certificate.verify_directly_issued_by(made_up)
    pdf = force_signature(report(), Identity(employee.private, employee.certificate, (made_up,)), "prepared")
    assert "was revoked" in said(pdf, revocation_list(department, (employee, -5)), trust=employee)


def test_a_time_stamp_before_the_revocation_keeps_the_signature(said, authority, department, employee):
    clock = time_authority(issuer=authority)
    pdf = force_signature(report(), employee, "prepared", stamper=stamper(clock, -10))
    assert said(pdf, revocation_list(department, (employee, -5))).startswith("verified")
    assert said(pdf, revocation_list(department, (employee, -15))).startswith("failed")
    lost_earlier = x509.InvalidityDate(NOW - 15 * DAY)
    assert said(pdf, revocation_list(department, (employee, -5), entry=lost_earlier)).startswith("failed")
    # Whoever stole a server's key can stamp any time, until another server's renewal shows otherwise.
    both = revocation_list(department, (employee, -5)), revocation_list(authority, (clock, -2))
    assert said(pdf, *both).startswith("failed")
    assert said(with_stamp(pdf, time_authority(issuer=authority), -3), *both).startswith("verified")


def test_a_hold_ends_with_the_next_list(said, pdf, department, employee):
    hold = x509.CRLReason(x509.ReasonFlags.certificate_hold)
    held = revocation_list(department, (employee, -5), days=(-4, 30), entry=hold)
    assert said(pdf, held).startswith("failed")
    assert said(pdf, held, revocation_list(department)).startswith("verified")
    assert said(pdf, revocation_list(department, (employee, -5), days=(-4, 30)), revocation_list(department))[0] == "f"


def test_embedded_ocsp_answers(said, pdf, department, employee):
    responder = identity("Responder", issuer=department, purposes=[x509.ExtendedKeyUsageOID.OCSP_SIGNING])

    def answered(by, **options):
        return said(with_data(pdf, answers=[ocsp_answer(employee, department, by, **options)]))

    for by in (department, responder):
        assert "was checked for 'Employee'" in answered(by)
        assert answered(by, revoked_on=-5).startswith("failed")
    assert "Revocation was not checked." in answered(employee)


def test_what_is_no_list_is_bad_input(pdf, authority):
    for data in (b"", authority.pem, revocation_list(authority)[:-9]):
        with pytest.raises(InputError, match="is not a revocation list"):
            verify_pdf(pdf, trust=[authority.pem], revocation_lists=[data])


def test_a_p7b_chain_is_trusted(pdf, authority, engineer):
    der, text = (
        pkcs7.serialize_certificates([engineer.certificate, authority.certificate], form)
        for form in (Encoding.DER, Encoding.PEM)
    )
    for bundle in (der, text, text.replace(b"PKCS7", b"CERTIFICATE")):
        assert verify_pdf(pdf, trust=[bundle]).verified
