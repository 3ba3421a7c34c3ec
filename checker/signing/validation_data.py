"""Certificates, revocation lists and OCSP answers: those that a report carries, and those that the user gives."""

from __future__ import annotations

import base64
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from asn1crypto import cms, crl, ocsp, pem
from asn1crypto.x509 import Certificate
from cryptography import x509
from pyhanko.pdf_utils.decode_limits import DecodePurpose
from pyhanko.pdf_utils.reader import HistoricalResolver

from checker.errors import InputError, Problem
from checker.files import PathLike, read_file
from checker.signing.certificates import DAMAGE

Files = Sequence[PathLike | bytes]
Item = TypeVar("Item")
# asn1crypto's own reader takes time by the square of a block's length, and an authority's list can be long.
_PEM_BLOCK = re.compile(rb"^----[- ]BEGIN ([A-Z0-9 ]+?)[- ]----(.*?)^----", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class ValidationData:
    """Each item as DER, once. Nothing here is believed for being here: each is held against its issuer's key."""

    certificates: tuple[bytes, ...] = ()
    lists: tuple[bytes, ...] = ()
    answers: tuple[bytes, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.certificates or self.lists or self.answers)

    def __or__(self, other: ValidationData) -> ValidationData:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return ValidationData(*(tuple(dict.fromkeys(ours + theirs)) for ours, theirs in pairs))


def validation_data_of(revision: HistoricalResolver) -> ValidationData:
    """Raises ValueError if its document security store holds anything else."""
    store: Any = revision.root["/DSS"] if "/DSS" in revision.root else {}  # noqa: SIM401 (`get` would not follow a reference)
    holders = [store, *(store["/VRI"][key] for key in (store["/VRI"] if "/VRI" in store else ()))]  # noqa: SIM401

    def items(key: str, purpose: DecodePurpose, check: Callable[[bytes], object]) -> tuple[bytes, ...]:
        arrays = [holder[name] for holder in holders for name in (key, f"{key}s") if name in holder]
        found = dict.fromkeys(each.get_object().read_data(purpose) for array in arrays for each in array)
        return tuple(der for der in found if check(der) is not None)

    return ValidationData(
        items("/Cert", DecodePurpose.CERTIFICATE, _certificate),
        items("/CRL", DecodePurpose.CRL, x509.load_der_x509_crl),
        items("/OCSP", DecodePurpose.OCSP_RESPONSE, lambda der: ocsp.OCSPResponse.load(der, strict=True).native),
    )


def load_trust(sources: Files) -> list[Certificate]:
    """The certificates in PEM, DER and PKCS#7 (.p7b) files, each of which may hold several."""

    def read(kind: str | None, der: bytes) -> list[Certificate]:
        if kind == "PKCS7" or (kind is None and _is_bundle(der)):
            return [_certificate(each.chosen.dump()) for each in cms.ContentInfo.load(der)["content"]["certificates"]]
        if kind == "CERTIFICATE" and _is_bundle(der):  # as a Windows authority labels its .p7b
            return read("PKCS7", der)
        return [_certificate(der)] if kind in (None, "CERTIFICATE") else []

    mend = "Give the signer's .pem file, or that of their certificate authority; never the .p12 key."
    return [each for _, each in _load(sources, read, "trusted certificate", "is not a certificate", mend)]


def load_lists(sources: Files) -> dict[bytes, str]:
    """The revocation lists in PEM and DER files, each with its file's name."""

    def read(kind: str | None, der: bytes) -> list[bytes]:
        if kind not in (None, "X509 CRL"):
            return []
        x509.load_der_x509_crl(der)
        return [der] if crl.CertificateList.load(der).issuer.hashable is not None else []

    mend = "Give the .crl file that the certificate authority publishes."
    return {der: name for name, der in _load(sources, read, "revocation list", "is not a revocation list", mend)}


def _load(
    sources: Files, read: Callable[[str | None, bytes], list[Item]], unnamed: str, fault: str, mend: str
) -> list[tuple[str, Item]]:
    items: list[tuple[str, Item]] = []
    problems: list[Problem] = []
    for source in [sources] if isinstance(sources, str | bytes | os.PathLike) else sources:
        name = unnamed if isinstance(source, bytes) else os.fspath(source)
        try:
            data = source if isinstance(source, bytes) else read_file(source)
            found = [(name, item) for kind, der in _blocks(data) for item in read(kind, der)]
        except InputError as error:
            problems += error.problems
            continue
        except DAMAGE:
            found = []
        items += found
        problems += [] if found else [Problem(fault, mend, name)]
    if problems:
        raise InputError(*problems)
    return items


def _blocks(data: bytes) -> Iterator[tuple[str | None, bytes]]:
    """Each with its PEM label, or None for DER."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):  # as PowerShell saves text
        data = data.decode("utf-16").encode()
    if not pem.detect(data):
        yield None, data
        return
    for found in _PEM_BLOCK.finditer(data.removeprefix(b"\xef\xbb\xbf").replace(b"\r", b"\n")):
        # The headers of an encrypted key are no Base64, and nobody asks for a key here.
        if b":" not in found[2]:
            yield found[1].decode(), base64.b64decode(found[2])


def _is_bundle(der: bytes) -> bool:
    try:
        return bool(cms.ContentInfo.load(der)["content_type"].native == "signed_data")
    except ValueError:
        return False


def _certificate(der: bytes) -> Certificate:
    certificate = Certificate.load(der, strict=True)
    # Reading all of it shows any damage now.
    if certificate.subject.hashable is None or not certificate["tbs_certificate"].native:
        raise ValueError("not a certificate")
    return certificate
