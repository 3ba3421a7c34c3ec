"""Whether the signers are ones whom the user trusts, and at what time each certificate is judged.

A time stamp proves that all before it existed by then. So the latest renewal is judged today, the one before it at the
time of the latest, and so on back to each signature's own time stamp and certificate.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from asn1crypto.x509 import Certificate

from checker.errors import quoted
from checker.signing import certificates
from checker.signing.chains import named_in, vouching
from checker.signing.integrity import Inspection
from checker.signing.phrases import when
from checker.signing.revocation import Revocations
from checker.signing.signatures import Signature, TimeStamp
from checker.signing.verification import Signer


@dataclass
class Findings:
    """`unchecked` are the certificates whose revocation nothing settles. `list_notes` name the given lists of no use.

    By its revision, each renewal is in `renewed_until`, or in `discarded` with what is wrong with its certificate.
    """

    signers: list[Signer] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    renew_before: datetime | None = None
    unchecked: list[Certificate] = field(default_factory=list)
    list_notes: list[str] = field(default_factory=list)
    renewed_until: dict[int, datetime] = field(default_factory=dict)
    discarded: dict[int, str] = field(default_factory=dict)


class _Proof(NamedTuple):
    """Something existed by `time`, as `stamp` shows for as long as `until`. With no stamp, the time is the present."""

    time: datetime
    stamp: TimeStamp | None = None
    until: datetime | None = None


def judge_signers(
    inspection: Inspection, trusted: Sequence[Certificate], lists: Mapping[bytes, str], now: datetime
) -> Findings:
    """With nothing trusted, what cannot be settled is a note and not a problem."""
    judge = _Judge(inspection, trusted, lists, now)
    # Certificates and lists are parsed lazily, so a damaged one may show only here.
    for revision, stamp in sorted(inspection.additions.renewals.items(), reverse=True):
        try:
            judge.renewal(revision, stamp)
        except Exception:
            judge.found.problems.append("A renewal is untrusted: a certificate or a list in the report is damaged.")
    for signature in inspection.signatures:
        try:
            judge.signature(signature)
        except Exception:
            judge.found.problems.append(f"The signer {signature.who} is untrusted: a certificate or a list is damaged.")
    if inspection.signatures:
        judge.sum_up()
    return judge.found


class _Judge:
    def __init__(
        self, inspection: Inspection, trusted: Sequence[Certificate], lists: Mapping[bytes, str], now: datetime
    ) -> None:
        embedded = inspection.additions.validation_data
        self.found = Findings()
        self._trusted, self._now = trusted, now
        self._others = [*map(Certificate.load, embedded.certificates), *trusted]
        self._revocations = Revocations(embedded, lists, trusted)
        self._renewals: dict[int, _Proof] = {}
        self._renewal_notes: list[str] = []
        self._checked: list[Certificate] = []
        self._lasts: list[datetime] = []

    def renewal(self, revision: int, stamp: TimeStamp) -> None:
        """The latest first."""
        cover, own = self._proof_after(revision), stamp.certificate
        about = f"The renewal of {when(stamp.time)} by {_name(own)}"
        # Some renewal is always the last. It outlasts its certificate only on the user's word for that very server.
        outlived = cover.time > own.not_valid_after
        # A certificate that may also sign reports could otherwise excuse its own expiry.
        outlived = outlived and certificates.purposes(own) == {"time_stamping"}
        excused = outlived and named_in(own, self._trusted)
        proof, doubt = self._stamped(stamp, cover, excused=excused)
        if doubt:
            self.found.discarded[revision] = doubt
            mend = " If you still trust that server's key, give its own certificate as trusted." * outlived
            self._renewal_notes.insert(0, f"{about} was not used: its certificate {doubt}.{mend}")
            return
        self._renewals[revision] = proof
        self.found.renewed_until[revision] = proof.until or own.not_valid_after
        caveat = (
            f" Its certificate expired on {when(own.not_valid_after)}, with no renewal in time. It counts only because "
            "you named that certificate as trusted, and nobody now announces a theft of its key."
        )
        self._renewal_notes.insert(0, f"{about} is trusted.{caveat * excused}")

    def signature(self, signature: Signature) -> None:
        who, certificate, notes = signature.who, signature.certificate, self.found.notes
        if not signature.sound:
            self.found.signers.append(_signer(signature, trusted=False, stamped=None))
            return
        proof, doubt = self._proof_after(signature.revision), None
        if signature.stamp:
            proof, doubt = self._stamped(signature.stamp, proof)
        stamped = proof.time if proof.stamp else None
        if proof.stamp:
            kind = "time stamp" if proof.stamp is signature.stamp else "renewal"
            by = f"the time of a trusted {kind} by {_name(proof.stamp.certificate)}"
            notes.append(f"The certificate of {who} was judged at {when(proof.time)}, {by}.")
            if lapse := certificates.out_of_date(certificate, self._now):
                notes.append(f"Today the certificate of {who} is out of date: it {lapse}.")
        else:
            claim = f", {when(signature.claimed_time)}," if signature.claimed_time else ""
            notes.append(
                f"The certificate of {who} was judged at the present time. "
                f"The time of signing{claim} is only the signer's claim."
            )
        if signature.stamp and doubt:
            by = _name(signature.stamp.certificate)
            notes.append(f"The time stamp by {by} for {who} was not used: its certificate {doubt}.")
        problems = [*self._certificate_problems(signature, proof), *self._revocation_problems(signature, proof)]
        self.found.problems += problems
        self.found.signers.append(_signer(signature, trusted=bool(self._trusted) and not problems, stamped=stamped))

    def sum_up(self) -> None:
        found, revocations = self.found, self._revocations
        found.notes += self._renewal_notes
        found.renew_before = min(self._lasts, default=None)
        unchecked = {each.sha256 for each in found.unchecked}
        if not (checked := [each for each in self._checked if each.sha256 not in unchecked]):
            found.notes.append("Revocation was not checked.")
        else:
            found.notes.append(f"Revocation was checked for {_names(checked)}.")
            if found.unchecked:
                found.notes.append(f"Revocation was not checked for {_names(found.unchecked)}.")
        for der, file in revocations.given.items():
            if der not in revocations.used:
                found.list_notes.append(
                    f"The list {quoted(file, width=120)} is not by the issuer of any certificate here."
                )
            elif der not in revocations.conclusive:
                found.list_notes.append(
                    f"The list {quoted(file, width=120)} clears no certificate here: it is too old or too new, is "
                    "only part of a list, or its issuer's certificate is not at hand."
                )
        found.notes += found.list_notes

    def _proof_after(self, revision: int) -> _Proof:
        later = [proof for number, proof in self._renewals.items() if number > revision]
        earliest = min(later, key=lambda proof: proof.time, default=_Proof(self._now))
        return earliest if earliest.time <= self._now else earliest._replace(time=self._now)

    def _stamped(self, stamp: TimeStamp, cover: _Proof, *, excused: bool = False) -> tuple[_Proof, str | None]:
        """What a time stamp proves, where `cover` shows that it existed; or `cover`, and why it proves nothing."""
        own, others = stamp.certificate, [*stamp.chain, *self._others]
        if flaw := stamp.flaw or (None if excused else certificates.out_of_date(own, cover.time)):
            return cover, flaw
        standing = self._revocations.standing(own, others, cover.time)
        vouched = vouching(own, others, self._trusted, cover.time)
        if standing.revoked and standing.revoked[0] <= cover.time:
            return cover, _revoked(own, *standing.revoked)
        if vouched.refusal:
            return cover, vouched.refusal
        self._checked += standing.checked
        self.found.unchecked += standing.unchecked
        return _Proof(stamp.time, stamp, cover.until or vouched.until), None

    def _certificate_problems(self, signature: Signature, proof: _Proof) -> list[str]:
        who, certificate, moment, problems = signature.who, signature.certificate, proof.time, []
        if reasons := "; ".join(certificates.unfitness(certificate)):
            problems.append(f"The signer {who} is untrusted: the certificate is not fit for signing: {reasons}.")
        if lapse := certificates.out_of_date(certificate, moment):
            own_stamp = proof.stamp is not None and proof.stamp is signature.stamp
            (problems if self._trusted else self.found.notes).append(_lapsed(signature, lapse, stamped=own_stamp))
            # A stranger whose certificate has also expired is still named a stranger.
            moment = min(max(moment, certificate.not_valid_before), certificate.not_valid_after)
        if self._trusted:
            refusal, until = vouching(certificate, [*signature.chain, *self._others], self._trusted, moment)
            if refusal:
                key = signature.fingerprint[:16]
                problems.append(f"The signer {who}, key {key}, is untrusted: the certificate {refusal}.")
            # While the signer's own chain lasts, it needs no time stamp.
            self._lasts += [max(until, proof.until or until)] if until else []
        return problems

    def _revocation_problems(self, signature: Signature, proof: _Proof) -> list[str]:
        standing = self._revocations.standing(signature.certificate, [*signature.chain, *self._others], proof.time)
        self._checked += standing.checked
        self.found.unchecked += standing.unchecked
        if standing.revoked is None:
            return []
        said = f"The certificate of {signature.who} {_revoked(signature.certificate, *standing.revoked)}"
        if proof.stamp and proof.time < standing.revoked[0]:
            self.found.notes.append(f"{said}, after it signed.")
            self._lasts += [proof.until] if proof.until else []
            return []
        return [f"{said}, and no trusted time stamp proves that it signed before then."]


def _name(certificate: Certificate) -> str:
    return quoted(certificates.holder(certificate))


def _names(several: Sequence[Certificate]) -> str:
    return ", ".join(dict.fromkeys(map(_name, several)))


def _revoked(own: Certificate, time: datetime, revoked: Certificate) -> str:
    under = "" if revoked is own else f"is under the authority {_name(revoked)}, whose own "
    return f"{under}was revoked as of {when(time)}"


def _signer(signature: Signature, *, trusted: bool, stamped: datetime | None) -> Signer:
    time = stamped or signature.claimed_time
    return Signer(signature.name, signature.role, trusted, signature.fingerprint, time, stamped is not None)


def _lapsed(signature: Signature, lapse: str, *, stamped: bool) -> str:
    claimed = signature.claimed_time
    if not stamped and claimed and not certificates.out_of_date(signature.certificate, claimed) and "expired" in lapse:
        return (
            f"The certificate of {signature.who} has expired since the claimed time of signing: it {lapse}. "
            "The signature itself is sound, but no trusted time stamp proves that it was made before then."
        )
    return f"The certificate of {signature.who} was not valid when it signed: it {lapse}."
