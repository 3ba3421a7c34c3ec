"""What a certificate says, and whether it is fit to sign a report."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime

from asn1crypto.x509 import Certificate, Name
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization

from checker.errors import InputError, Problem
from checker.signing.phrases import printable, when

MIN_RSA_BITS = 2048
_OTHER_PURPOSES = {"server_auth", "time_stamping", "ocsp_signing", "code_signing"}
_CURVES = {("named", "secp256r1"), ("named", "secp384r1")}
# The purpose as RFC 9336, Microsoft and Adobe each name it.
_DOCUMENT_SIGNING = {"1.3.6.1.5.5.7.3.36", "1.3.6.1.4.1.311.10.3.12", "1.2.840.113583.1.1.5"}
INCOMPARABLE = "mixes right-to-left writing with other text, or has a character that X.509 names may not hold"

# What the parsers raise. They are lazy, so damage shows only when that part is read.
DAMAGE = (ValueError, TypeError, LookupError, AttributeError, x509.InvalidVersion, UnsupportedAlgorithm)


@contextmanager
def refusing_damage(source: str, mend: str = "Export the key and its certificates again.") -> Iterator[None]:
    try:
        yield
    except DAMAGE:
        raise InputError(Problem("holds a certificate that cannot be read", mend, source)) from None


def comparable(name: Name) -> bool:
    """X.509 compares names by the rules of RFC 4518, which refuse some text."""
    try:
        return name.hashable is not None
    except ValueError:
        return False


def holder(certificate: Certificate) -> str:
    name = certificate.subject.native.get("common_name") or certificate.subject.human_friendly
    return printable(name if isinstance(name, str) else ", ".join(name))


def fingerprint(certificate: Certificate) -> str:
    """SHA-256 of the public key. It is encoded afresh, so one key has one fingerprint whatever its certificate."""
    key = serialization.load_der_public_key(certificate.public_key.dump())
    encoded = key.public_bytes(serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo)
    return hashlib.sha256(encoded).hexdigest()


def purposes(certificate: Certificate) -> set[str]:
    extension = certificate.extended_key_usage_value
    return set(extension.native) if extension else set()


def unfitness(certificate: Certificate) -> list[str]:
    """Each reason why this certificate may not sign a report, whatever the date."""
    reasons = []
    if not (comparable(certificate.subject) and comparable(certificate.issuer)):
        reasons.append(f"a name in it {INCOMPARABLE}")
    key = certificate.public_key
    if key.algorithm == "rsa":
        if key.bit_size < MIN_RSA_BITS:
            reasons.append(f"its RSA key has only {key.bit_size} bits")
    elif key.algorithm != "ec":
        reasons.append(f"its key is {key.algorithm}, not RSA or P-256 or P-384")
    elif key.curve not in _CURVES:
        reasons.append("its key is on a curve other than P-256 and P-384")
    if not _for_documents(certificate):
        reasons.append("its key usage does not include non-repudiation, and it is not marked for signing documents")
    if (stated := purposes(certificate)) and stated <= _OTHER_PURPOSES:
        reasons.append(f"it is only for {', '.join(sorted(stated)).replace('_', ' ')}")
    return reasons


def _for_documents(certificate: Certificate) -> bool:
    usage = certificate.key_usage_value
    if usage is not None and "non_repudiation" in usage.native:
        return True
    marked = any(each.dotted in _DOCUMENT_SIGNING for each in certificate.extended_key_usage_value or ())
    return marked and (usage is None or "digital_signature" in usage.native)


def digest_for(certificate: Certificate) -> str:
    """As strong as the key."""
    key = certificate.public_key
    return "sha384" if key.algorithm == "ec" and key.bit_size > 256 else "sha256"


def out_of_date(certificate: Certificate, moment: datetime) -> str | None:
    if moment > certificate.not_valid_after:
        return f"expired on {when(certificate.not_valid_after)}"
    if moment < certificate.not_valid_before:
        return f"is not valid before {when(certificate.not_valid_before)}"
    return None


def require_fit(certificate: Certificate, moment: datetime, source: str) -> None:
    """Refuse a certificate whose signature would not verify."""
    mend = (
        f"Ask its issuer for a document-signing certificate (P-256, P-384, or RSA of {MIN_RSA_BITS} bits or more), "
        "or make a new key."
    )
    problems = []
    if reasons := unfitness(certificate):
        problems.append(Problem(f"the certificate is not fit for signing: {'; '.join(reasons)}", mend, source))
    if lapse := out_of_date(certificate, moment):
        mend = "Check this computer's clock, have the certificate renewed, or make a new key."
        problems.append(Problem(f"the certificate {lapse}", mend, source))
    if problems:
        raise InputError(*problems)


def issuers(certificate: Certificate, candidates: Iterable[Certificate]) -> list[Certificate]:
    """The candidates that stand above a certificate. The others have no place in a signature."""
    remaining = [other for other in candidates if comparable(other.subject) and comparable(other.issuer)]
    remaining = [other for other in remaining if other.dump() != certificate.dump()]
    chain = [certificate] if comparable(certificate.issuer) else []
    for link in chain:
        chain += [other for other in remaining if other.subject == link.issuer]
        remaining = [other for other in remaining if other.subject != link.issuer]
    return chain[1:]
