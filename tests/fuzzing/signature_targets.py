"""Keys, certificates and revocation lists, and what is added to a report after it was signed.

signed.pdf is the tests' smallest report, signed once. It is kept so that the offsets in a found input stay true.
"""

import functools
import io
import re
from contextlib import suppress
from pathlib import Path

import pypdfium2
from asn1crypto import cms, pkcs12
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, pkcs7
from cryptography.hazmat.primitives.serialization.pkcs12 import serialize_key_and_certificates
from pyhanko.pdf_utils.reader import PdfFileReader

import checker
from checker.signing import certificate_of, load_key, sign_pdf, verify_pdf
from checker.signing.integrity import inspect_pdf
from checker.signing.libraries import quieten
from checker.signing.trust import judge_signers
from checker.signing.validation_data import load_lists, load_trust
from fuzzing.sampling import is_sampled
from signing.lasting_kit import revocation_list, with_data, with_stamp
from signing.signing_kit import (
    NOW,
    force_signature,
    identity,
    replace_page,
    report,
    retitle,
    rsa_key,
    time_authority,
    updated,
)

SIGNED = Path(__file__).with_name("signed.pdf").read_bytes()
_OBJECT = re.compile(rb"^([0-9]{1,3}) 0 obj\b.*?endobj\n", re.DOTALL | re.MULTILINE)


def _as_seen(pdf):
    """By PDFium, which is not the library that verifies."""
    with pypdfium2.PdfDocument(pdf) as document:
        document.init_forms()
        pages = [bytes(page.render(scale=0.3).buffer) for page in document]
        files = map(document.get_attachment, range(document.count_attachments()))
        return pages, [(each.get_name(), bytes(each.get_data())) for each in files]


def revisions(data):
    """Whatever follows the signature, a report that is called intact shows the pages and files that were signed."""
    with suppress(checker.InputError):
        if verify_pdf(SIGNED + data).intact:
            assert _as_seen(SIGNED + data) == _as_seen(SIGNED)


@functools.cache
def _trailer():
    trailer, text = PdfFileReader(io.BytesIO(SIGNED)).trailer, io.BytesIO()
    for key in ("/Root", "/Info", "/ID"):
        text.write(f"{key} ".encode())
        trailer.raw_get(key).write_to_stream(text)
    return text.getvalue() + b"/Prev " + SIGNED.split()[-2], trailer["/Size"]


def objects(data):
    """The same, for objects that are given a true table of their places, as an editor would."""
    found = {int(each[1]): each[0] for each in _OBJECT.finditer(data)}
    entries, size = _trailer()
    own, body, rows = max(size - 1, *found, 0) + 1, b"", b""
    numbers = [*sorted(found), own]
    for number in numbers:
        rows += b"\1" + (start := len(SIGNED) + len(body)).to_bytes(4) + b"\0"
        body += found.get(number, b"")
    index = b" ".join(b"%d 1" % number for number in numbers)
    table = b"<</Type/XRef/W[1 4 1]/Index[%b]/Size %d/Length %d%b>>" % (index, own + 1, len(rows), entries)
    revisions(
        body + b"%d 0 obj\n%b\nstream\n%b\nendstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % (own, table, rows, start)
    )


@functools.cache
def _company():
    quieten()
    authority = identity("Company", ca=True)
    employee = identity("Employee", issuer=authority)
    return authority, employee, inspect_pdf(force_signature(report(), employee, "prepared"), "fuzz.pdf")


def revocation_lists(data):
    authority, _, inspection = _company()
    with suppress(checker.InputError):
        judge_signers(inspection, [authority.asn1_certificate], load_lists([data]), NOW)


def certificates(data):
    """Only the authority's own key, or the signer's, makes the signer trusted."""
    authority, employee, inspection = _company()
    with suppress(checker.InputError):
        trusted = load_trust([data])
        if any(signer.trusted for signer in judge_signers(inspection, trusted, {}, NOW).signers):
            true_keys = {each.asn1_certificate.public_key.sha256 for each in (authority, employee)}
            assert true_keys & {each.public_key.sha256 for each in trusted}


def keys(data):
    with suppress(checker.InputError):
        certificate_of(data, passphrase="")
        key = load_key(data, passphrase="")
        if is_sampled(data):
            assert verify_pdf(sign_pdf(report(), key, role="prepared")).intact


def _additions():
    authority, employee, _ = _company()
    with_lists = with_data(SIGNED, authority, lists=[revocation_list(authority, (employee, -5))])
    later = (
        with_lists,
        with_stamp(with_lists, time_authority()),
        force_signature(SIGNED, employee, "approved"),
        updated(SIGNED, replace_page),
        updated(SIGNED, retitle),
    )
    return [pdf.removeprefix(SIGNED) for pdf in later]


def _objects():
    """Validation data, which anyone may add: alone, and with each object of the report written again."""
    added = b"".join(each[0] for each in _OBJECT.finditer(_additions()[0]) if b"/XRef" not in each[0])
    reader, seeds = PdfFileReader(io.BytesIO(SIGNED)), [added]
    for reference in sorted(reader.xrefs.explicit_refs_in_revision(1), key=lambda each: each.idnum):
        reference.get_object().write_to_stream(text := io.BytesIO())
        seeds += [added + b"%d 0 obj\n%b\nendobj\n" % (reference.idnum, text.getvalue())] * (text.tell() < 600)
    return seeds


def _lists():
    authority, employee, _ = _company()
    return [revocation_list(authority, (employee, -5), form=form) for form in (Encoding.DER, Encoding.PEM)]


def _certificates():
    authority, employee, _ = _company()
    bundle = pkcs7.serialize_certificates([authority.certificate, employee.certificate], Encoding.DER)
    return [authority.pem + employee.pem, authority.asn1_certificate.dump(), cms.ContentInfo.load(bundle).dump()]


def _keys():
    """Without encryption or a checksum, or else no change would get past them."""
    holders = (_company()[1], identity("Other", private=rsa_key()))
    files = (serialize_key_and_certificates(b"", x.private, x.certificate, x.chain, NoEncryption()) for x in holders)
    return [pkcs12.Pfx({"version": "v3", "auth_safe": pkcs12.Pfx.load(each)["auth_safe"]}).dump() for each in files]


SEEDS = {revisions: _additions, objects: _objects, revocation_lists: _lists, certificates: _certificates, keys: _keys}
