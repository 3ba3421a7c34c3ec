"""Verifying a report from the PDF alone: its signatures and, if asked, its numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from checker.audit.recomputation import Recomputation
from checker.audit.recomputation import recompute as recompute_report
from checker.audit.reports import GivenReport, is_register, report_source
from checker.audit.stored import StoredReport
from checker.errors import InputError
from checker.files import PathLike
from checker.rules.registry import installed_with
from checker.signing import Verification as SignatureVerification
from checker.signing import read_attachments, verify_pdf

_RECALLED = (
    "Recalled: the report is as it was signed, but a correction since then means that something it accepted is no "
    "longer accepted. Tell whoever relies on it. Extract its files, check them again, and have a new report signed."
)


@dataclass(frozen=True)
class Verification(SignatureVerification):
    """What the signatures show and, where it was asked for, what recomputing did. `status` takes in both."""

    recomputation: Recomputation | None = None

    @property
    def recomputed(self) -> bool | None:
        """Whether the results still stand, though a later edition may differ; None where nothing was computed."""
        status = self.recomputation and self.recomputation.status
        return None if status in (None, "missing_plugin") else status in ("same", "corrected")

    def to_dict(self) -> dict[str, Any]:
        """What `verify --format json` prints."""
        again = self.recomputation
        return {
            **super().to_dict(),
            "recomputed": self.recomputed,
            "recomputation": again
            and {key: value for key, value in again._asdict().items() if key not in ("corrections", "recalled")},
            "corrections": [each._asdict() for each in again.corrections] if again else [],
            "recalled": [{**each._asdict(), "text": each.text} for each in again.recalled] if again else [],
        }


def verify(
    report: GivenReport,
    *,
    trust: Sequence[PathLike | bytes] = (),
    revocation_lists: Sequence[PathLike | bytes] = (),
    recompute: bool = False,
    plugins: Sequence[object] = (),
) -> Verification:
    """Verify against the certificates in `trust` and no others. With `recompute`, run the attached inputs again."""
    source = report_source(report)
    signed = verify_pdf(source.data, trust=trust, revocation_lists=revocation_lists, name=source.name)
    status = signed.status
    problems, notes, again = list(signed.problems), list(signed.notes), None
    if signed.intact and (recompute or source.name.endswith("register.pdf")) and is_register(source):
        notes.insert(0, "This is a register. Its reports are verified only with the folder that holds them.")
    elif recompute and not signed.intact:
        notes.append("Nothing was recomputed, as the report is not signed and intact.")
    elif recompute:
        try:
            stored = StoredReport(read_attachments(source.data, name=source.name), source.name)
            again = recompute_report(stored, installed_with(plugins))
        except InputError as error:
            again = Recomputation(
                "different", tuple(problem.message for problem in error.problems), len(error.problems)
            )
        changed = ", ".join(again.changed_rules)
        if again.status == "different":
            status = "failed"
            cause = f" Changed since the report was made: {changed}." if changed else ""
            problems.append(f"Recomputed differently, in {again.difference_count:,} place(s).{cause}")
        elif again.status == "missing_plugin":
            status = "failed" if status == "failed" else "unconfirmed"
            notes.insert(
                0,
                f"Not recomputed, as a plugin is missing, old or broken: {'; '.join(again.missing_plugins)}.",
            )
        elif again.status == "recalled":
            status = "failed" if status == "failed" else "recalled"
            problems.append(_RECALLED)
        elif again.status == "corrected":
            notes.insert(
                0, "Recomputed: corrections have changed some results, and all that it accepted is still accepted."
            )
        else:
            since = f" Changed since, with no effect on them: {changed}." if changed else ""
            notes.insert(0, f"Recomputed from the attachments: the same verdicts and the same numbers.{since}")
    found = {**vars(signed), "status": status, "problems": tuple(problems), "notes": tuple(notes)}
    return Verification(**found, recomputation=again)
