"""Whether a certificate, or one above it, was revoked: by the lists and answers at hand. Nothing is fetched."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from asn1crypto import crl, ocsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from checker.signing import certificates
from checker.signing.chains import named_in
from checker.signing.validation_data import ValidationData


class Standing(NamedTuple):
    """`revoked` is the earliest revocation in the chain. `unchecked` are those that nothing vouches for at the time."""

    revoked: tuple[datetime, Certificate] | None
    checked: list[Certificate]
    unchecked: list[Certificate]


class _Statement(NamedTuple):
    """What one list or answer says of one certificate. Unless it is `complete`, its silence shows nothing."""

    issued: datetime
    holds_until: datetime
    complete: bool
    revoked: datetime | None = None
    on_hold: bool = False

    def settles(self, certificate: Certificate, moment: datetime) -> bool:
        # Once a certificate has expired, lists drop it.
        current = moment <= self.holds_until and self.issued <= certificate.not_valid_after
        return self.revoked is not None or (self.complete and current)


class Revocations:
    """`given` are the user's lists, with their files' names.

    `used` collects the lists that were by the issuer of some certificate, and `conclusive` those that settled one.
    """

    def __init__(self, embedded: ValidationData, given: Mapping[bytes, str], trusted: Sequence[Certificate]) -> None:
        self.given, self._trusted = given, trusted
        self.used: set[bytes] = set()
        self.conclusive: set[bytes] = set()
        self._lists = {der: crl.CertificateList.load(der) for der in (*embedded.lists, *given)}
        responses = map(ocsp.OCSPResponse.load, embedded.answers)
        self._answers = [
            each.basic_ocsp_response for each in responses if each["response_status"].native == "successful"
        ]

    def standing(self, certificate: Certificate, others: Sequence[Certificate], moment: datetime) -> Standing:
        revoked = []
        checked: list[Certificate] = []
        unchecked: list[Certificate] = []
        chain = [certificate]
        for link in chain:
            if link.self_issued and _issued_by(link, link):
                continue
            issuers = [each for each in certificates.issuers(link, others) if _issued_by(link, each)]
            chain += {each.sha256: each for each in issuers if all(each.sha256 != own.sha256 for own in chain)}.values()
            statements = [*self._listed(link, issuers, moment), *self._answered(link, issuers, others)]
            # A hold is over once a later list leaves the certificate out.
            latest = max((each.issued for each in statements if each.complete), default=None)
            revoked += [
                (each.revoked, link)
                for each in statements
                if each.revoked and not (each.on_hold and latest and latest > each.issued)
            ]
            (checked if any(each.settles(link, moment) for each in statements) else unchecked).append(link)
        return Standing(min(revoked, key=lambda each: each[0], default=None), checked, unchecked)

    def _listed(
        self, certificate: Certificate, issuers: Sequence[Certificate], moment: datetime
    ) -> Iterator[_Statement]:
        # Above a certificate that is trusted itself, a signer can leave the issuer out, or make up a key that fits.
        believed = [
            each for each in issuers if named_in(each, self._trusted) or not named_in(certificate, self._trusted)
        ]
        for der, listed in self._lists.items():
            if not certificates.comparable(listed.issuer) or listed.issuer != certificate.issuer:
                continue
            genuine = any(_signed_by(listed, "tbs_cert_list", each) for each in issuers)
            # That must not silence a list that the user gave.
            if not genuine and (believed or der not in self.given):
                continue
            self.used.add(der)
            entries = x509.load_der_x509_crl(der)
            issued, until = entries.last_update_utc, entries.next_update_utc or entries.last_update_utc
            statement = _Statement(issued, until, genuine and _covers(listed, certificate))
            if entry := entries.get_revoked_certificate_by_serial_number(certificate.serial_number):
                statement = _with_entry(statement, entry)
            if statement.settles(certificate, moment):
                self.conclusive.add(der)
            yield statement

    def _answered(
        self, certificate: Certificate, issuers: Sequence[Certificate], others: Sequence[Certificate]
    ) -> Iterator[_Statement]:
        for answer in self._answers:
            for single in answer["tbs_response_data"]["responses"]:
                about, status = single["cert_id"], single["cert_status"]
                digest = about["hash_algorithm"]["algorithm"].native
                if about["serial_number"].native != certificate.serial_number or not any(
                    about["issuer_key_hash"].native == getattr(issuer.public_key, digest, None)
                    and _answers_for(answer, issuer, others)
                    for issuer in issuers
                ):
                    continue
                issued = single["this_update"].native
                statement = _Statement(issued, single["next_update"].native or issued, status.name != "unknown")
                if status.name == "revoked":
                    on_hold = status.chosen["revocation_reason"].native == "certificate_hold"
                    statement = statement._replace(revoked=status.chosen["revocation_time"].native, on_hold=on_hold)
                yield statement


def list_addresses(certificate: Certificate) -> list[str]:
    """Where the certificate says that its authority publishes its list."""
    return [url for point in certificate.crl_distribution_points if (url := point.url)]


def _with_entry(statement: _Statement, entry: x509.RevokedCertificate) -> _Statement:
    """A key may have been lost some time before its loss was reported."""
    extensions = [each.value for each in entry.extensions]
    reasons = {each.reason for each in extensions if isinstance(each, x509.CRLReason)}
    if x509.ReasonFlags.remove_from_crl in reasons:
        return statement
    lost = [each.invalidity_date_utc for each in extensions if isinstance(each, x509.InvalidityDate)]
    on_hold = x509.ReasonFlags.certificate_hold in reasons
    return statement._replace(revoked=min([entry.revocation_date_utc, *lost]), on_hold=on_hold)


def _covers(listed: crl.CertificateList, certificate: Certificate) -> bool:
    """An authority may split its list, and publish only the changes to it."""
    if listed.critical_extensions - {"issuing_distribution_point"} or listed.delta_crl_indicator_value is not None:
        return False
    if (scope := listed.issuing_distribution_point_value) is None:
        return True
    other_kind = "only_contains_user_certs" if certificate.ca else "only_contains_ca_certs"
    if any(scope[key].native for key in (other_kind, "only_contains_attribute_certs", "only_some_reasons")):
        return False
    names = scope["distribution_point"].native
    own = [point["distribution_point"].native or () for point in certificate.crl_distribution_points]
    return not names or any(name in each for name in names for each in own)


def _answers_for(answer: Any, issuer: Certificate, others: Sequence[Certificate]) -> bool:
    produced = answer["tbs_response_data"]["produced_at"].native
    responders = [
        each
        for each in (*(answer["certs"] or ()), *others)
        if "ocsp_signing" in certificates.purposes(each)
        and not certificates.out_of_date(each, produced)
        and _issued_by(each, issuer)
    ]
    return any(_signed_by(answer, "tbs_response_data", each) for each in (issuer, *responders))


def _issued_by(certificate: Certificate, issuer: Certificate) -> bool:
    return bool(certificate.issuer == issuer.subject) and _signed_by(certificate, "tbs_certificate", issuer)


def _signed_by(item: Any, part: str, signer: Certificate) -> bool:
    signature = item["signature_value" if isinstance(item, Certificate) else "signature"].native
    algorithm = item["signature_algorithm"]
    try:
        DefaultSignatureValidator().validate_signature(signature, item[part].dump(), signer.public_key, algorithm)
    except (InvalidSignature, UnsupportedAlgorithm, ValueError, TypeError, NotImplementedError):
        return False
    return True
