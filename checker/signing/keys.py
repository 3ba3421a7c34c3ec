"""Making a signing key, and loading one from a PKCS#12 file."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from checker.errors import InputError, Problem
from checker.files import PathLike, read_file
from checker.signing.libraries import quieten
from checker.signing.new_files import write_new_files
from checker.signing.phrases import label

if TYPE_CHECKING:
    from asn1crypto.x509 import Certificate
    from cryptography import x509
    from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
    from pyhanko.sign.signers import Signer

# A report must stay verifiable for the life of the component, with or without a time stamp.
VALIDITY = timedelta(days=100 * 365.25)
# For the encryption. cryptography fixes the file's checksum at 2,048 rounds, so the passphrase must still be long.
KEY_DERIVATION_ROUNDS = 200_000
SHORT_PASSPHRASE = 12


class SigningKey:
    """A key that can sign reports. Get one from `load_key` or `open_token`."""

    def __init__(
        self, certificate: Certificate, source: str, signer: Callable[[], AbstractContextManager[Signer]]
    ) -> None:
        from checker.signing import certificates

        with certificates.refusing_damage(source):
            certificates.require_fit(certificate, datetime.now(UTC), source)
            self._name = certificates.holder(certificate)
            self._fingerprint = certificates.fingerprint(certificate)
        self._certificate = certificate
        self._source = source
        self._signer = signer

    @property
    def name(self) -> str:
        """Whom the certificate names."""
        return self._name

    @property
    def fingerprint(self) -> str:
        """SHA-256 of the public key, in hexadecimal."""
        return self._fingerprint

    def __repr__(self) -> str:
        return f"<SigningKey {self.name!r} {self.fingerprint[:16]}>"


def generate_key(name: str, path: PathLike, *, passphrase: str) -> Path:
    """Write a new encrypted P-256 key to `path` and its certificate beside it. Returns the certificate's path."""
    key_path = Path(path)
    if not key_path.name or key_path.suffix.lower() == ".pem":
        message = "is no name for a key file, as the certificate goes beside it with the ending .pem"
        raise InputError(Problem(message, "Give a name that ends in .p12.", os.fspath(path)))
    certificate_path = key_path.with_suffix(".pem")
    problems = [
        Problem("already exists, and is never overwritten", "Choose another name for the key.", str(taken))
        for taken in (key_path, certificate_path)
        if os.path.lexists(taken)
    ]
    try:
        key, certificate = new_key(name, passphrase)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*problems)
    write_new_files({key_path: key, certificate_path: certificate}, private=[key_path])
    return certificate_path


def new_key(name: str, passphrase: str) -> tuple[bytes, bytes]:
    """The bytes of an encrypted key and of its certificate."""
    problems: list[Problem] = []
    try:
        name = _holder(name)
    except InputError as error:
        problems += error.problems
    if not passphrase.strip():
        problems.append(Problem("is empty", "Choose one: a key file is always encrypted.", field="passphrase"))
    elif any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in passphrase):
        problems.append(Problem("is not UTF-8 text", "Check the terminal's encoding.", field="passphrase"))
    if problems:
        raise InputError(*problems)
    return _self_signed(name, passphrase)


def passphrase_warning(passphrase: str) -> str | None:
    """What to tell someone who has chosen this passphrase for a new key, if anything."""
    if len(passphrase.strip()) >= SHORT_PASSPHRASE:
        return None
    return (
        f"The passphrase has fewer than {SHORT_PASSPHRASE} characters, so whoever gets the key file may guess it and "
        "sign in your name. Make another key, with four or more unrelated words as its passphrase."
    )


def _holder(name: str) -> str:
    from asn1crypto.x509 import Name

    from checker.signing.certificates import INCOMPARABLE, comparable

    name = label(name, "name", "Design engineer")
    if not comparable(Name.build({"common_name": name})):
        raise InputError(Problem(INCOMPARABLE, "Write it in one script, without symbols.", field="name"))
    return name


def _self_signed(name: str, passphrase: str) -> tuple[bytes, bytes]:
    quieten()
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import pkcs12

    key = ec.generate_private_key(ec.SECP256R1())
    # X.509 allows 64 characters. cryptography counts bytes, which would refuse a long Cyrillic name.
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name, _validate=False)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    now = datetime.now(UTC)
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))  # the verifier's clock may be behind
        .not_valid_after(now + VALIDITY)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    encryption = (
        serialization.PrivateFormat.PKCS12.encryption_builder()
        .kdf_rounds(KEY_DERIVATION_ROUNDS)
        .key_cert_algorithm(pkcs12.PBES.PBESv2SHA256AndAES256CBC)
        .hmac_hash(hashes.SHA256())
        .build(passphrase.encode())
    )
    bundle = pkcs12.serialize_key_and_certificates(name.encode(), key, certificate, None, encryption)
    return bundle, certificate.public_bytes(serialization.Encoding.PEM)


def load_key(path_or_bytes: PathLike | bytes, *, passphrase: str) -> SigningKey:
    """Open a PKCS#12 file (.p12, .pfx): ours, or a company's with its chain of issuers."""
    quieten()
    from asn1crypto.keys import PrivateKeyInfo
    from asn1crypto.x509 import Certificate
    from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    from checker.signing.certificates import issuers, refusing_damage

    source, key, held = _opened(path_or_bytes, passphrase)
    certificate, *rest = (Certificate.load(each.public_bytes(Encoding.DER)) for each in held)
    private = PrivateKeyInfo.load(key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))
    chain = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    with refusing_damage(source):
        chain.register_multiple(issuers(certificate, rest))
    return SigningKey(certificate, source, lambda: nullcontext(SimpleSigner(certificate, private, chain)))


def certificate_of(path_or_bytes: PathLike | bytes, *, passphrase: str) -> bytes:
    """The certificate in a key file, as PEM, even if it has expired. Its issuers' are left out: they vouch for more."""
    quieten()
    from cryptography.hazmat.primitives.serialization import Encoding

    _, _, (own, *_) = _opened(path_or_bytes, passphrase)
    return own.public_bytes(Encoding.PEM)


def _opened(path_or_bytes: PathLike | bytes, passphrase: str) -> tuple[str, PrivateKeyTypes, list[x509.Certificate]]:
    """The file's name, its key, and its certificates, of which the first is the key's own."""
    from cryptography.hazmat.primitives.serialization import pkcs12

    from checker.signing.certificates import DAMAGE

    if isinstance(path_or_bytes, bytes):
        source, data = "key", path_or_bytes
    else:
        source, data = os.fspath(path_or_bytes), read_file(path_or_bytes)
    try:
        if "\0" in passphrase:
            raise ValueError("no PKCS#12 passphrase holds a NUL")
        key, own, others = pkcs12.load_key_and_certificates(data, passphrase.encode() or None)
    except DAMAGE:
        raise InputError(_unopened(data, source)) from None
    if key is None or own is None:
        message = "holds no private key" if key is None else "holds no certificate for its key"
        raise InputError(Problem(message, "Export the key together with its certificate.", source))
    return source, key, [own, *others]


def _unopened(data: bytes, source: str) -> Problem:
    from asn1crypto.pkcs12 import Pfx

    if b"-----BEGIN" in data[:4096]:
        return Problem("is a PEM file, not a PKCS#12 key file", "Give the .p12 or .pfx file.", source)
    try:
        recognised = Pfx.load(data)["version"].native == "v3"
    except (ValueError, TypeError, KeyError):
        recognised = False
    if not recognised:
        return Problem("is not a PKCS#12 key file", "Give a .p12 or .pfx file.", source, command="keygen")
    return Problem("the passphrase is wrong, or the file is damaged", "Check the passphrase and try again.", source)
