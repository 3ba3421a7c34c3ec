"""Keys that never leave a PKCS#11 token: a smart card, a USB token or a hardware security module."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from checker.errors import InputError, Problem, did_you_mean, quoted
from checker.files import PathLike
from checker.signing.keys import SigningKey
from checker.signing.libraries import quieten

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer


def open_token(module: PathLike, *, token_label: str, key_label: str, pin: str) -> SigningKey:
    """Use the key `key_label` on a token. `module` is the token maker's PKCS#11 library."""
    quieten()
    try:
        import pkcs11  # noqa: F401
    except ImportError:
        mend = "Install it with: pip install 'design-code-checker[pkcs11]'"
        raise InputError(Problem("signing with a token needs the optional extra 'pkcs11'", mend)) from None
    if not pin:
        # Never tried, because a token locks after a few wrong ones.
        raise InputError(Problem("is empty", "Give the token's user PIN.", field="PIN"))
    library = os.fspath(module)
    source = f"token {quoted(token_label)}"

    @contextmanager
    def signer() -> Iterator[Signer]:
        # A session for each use, so the token is never left logged in.
        with _session(library, token_label, pin, source) as session:
            yield _signer(session, key_label, pin, source)

    with signer() as opened:
        return SigningKey(opened.signing_cert, source, signer)


@contextmanager
def _session(library: str, token_label: str, pin: str, source: str) -> Iterator[Any]:
    import pkcs11

    try:
        module = pkcs11.lib(library)
    except (pkcs11.PKCS11Error, RuntimeError, OSError, ValueError):
        mend = "Give the full path of the token maker's library (.so, .dylib or .dll)."
        raise InputError(Problem("cannot be loaded as a PKCS#11 module", mend, library)) from None
    try:
        tokens = [slot.get_token() for slot in module.get_slots(token_present=True)]
        found = [token for token in tokens if token.label == token_label]
        if not found:
            mend = did_you_mean(token_label, {token.label for token in tokens if token.label})
            raise InputError(Problem("was not found", mend or "Check that it is plugged in.", source))
        if len(found) > 1:
            raise InputError(Problem("several tokens have this label", "Unplug the others.", source))
        with found[0].open(user_pin=pin) as session:
            yield session
    except (pkcs11.PinIncorrect, pkcs11.PinInvalid, pkcs11.PinLenRange):
        raise InputError(Problem("the PIN is wrong", "Check it: a token locks after a few tries.", source)) from None
    except (pkcs11.PinLocked, pkcs11.PinExpired):
        raise InputError(Problem("the PIN is locked or expired", "Ask its issuer to reset it.", source)) from None
    except pkcs11.PKCS11Error as error:
        mend = "Check that it is plugged in and that the key may sign."
        raise InputError(Problem(f"refused with {type(error).__name__}", mend, source)) from None


def _mechanisms(session: Any) -> set[Any]:
    return set(session.token.slot.get_mechanisms())


def _signer(session: Any, key_label: str, pin: str, source: str) -> Signer:
    from asn1crypto.x509 import Certificate
    from pkcs11 import Attribute, AttributeTypeInvalid, Mechanism, ObjectClass
    from pyhanko.sign.pkcs11 import PKCS11Signer

    from checker.signing.certificates import issuers, refusing_damage

    keys = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True}))
    named = [key for key in keys if key.label == key_label]
    if len(named) != 1:
        count = "several signing keys" if named else "no signing key"
        mend = "Give each its own label." if named else did_you_mean(key_label, {key.label for key in keys})
        raise InputError(Problem(f"holds {count} with the label {quoted(key_label)}", mend, source))
    key = named[0]
    stored = list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE}))
    # Cards often label a key and its certificate differently, and pair them by id.
    own = [each for each in stored if key.id and each[Attribute.ID] == key.id]
    own = own or [each for each in stored if each[Attribute.LABEL] == key_label]
    if not own:
        mend = "Store the certificate on the token, with the key's id or label."
        raise InputError(Problem(f"holds no certificate for the key {quoted(key_label)}", mend, source))
    with refusing_damage(source, "Store it again as DER."):
        # A renewed certificate may lie beside the old one.
        certificate = max((Certificate.load(each[Attribute.VALUE]) for each in own), key=lambda c: c.not_valid_after)
        chain = issuers(certificate, [Certificate.load(each[Attribute.VALUE]) for each in stored])
    try:
        asks_again = key[Attribute.ALWAYS_AUTHENTICATE]
    except AttributeTypeInvalid:
        asks_again = False
    # Many tokens sign only a digest made outside.
    raw = certificate.public_key.algorithm == "ec" or Mechanism.SHA256_RSA_PKCS not in _mechanisms(session)
    return PKCS11Signer(
        session,
        signing_cert=certificate,
        ca_chain=chain,
        key_label=key_label,
        use_raw_mechanism=raw,
        base_sign_kwargs={"pin": pin} if asks_again else None,
    )
