"""What `checker verify` prints, for one report and for a folder."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from checker import FolderVerification, Verification
from checker.for_shells import Terminal

_DIFFERENCES_SHOWN = 30
# Our own keys last a century, and need no reminder.
_FAR_OFF = timedelta(days=50 * 365)
_RECALLED = " as issued, before the recall"
_STATUS = {
    "verified": ("pass", "VERIFIED"),
    "failed": ("fail", "NOT VERIFIED"),
    "recalled": ("fail", "INTACT, BUT RECALLED"),
    "unconfirmed": ("incomplete", "INTACT, BUT UNCONFIRMED"),
}


def report_lines(verification: Verification, terminal: Terminal) -> Iterator[str]:
    yield f"Report: {terminal.verdict(*_STATUS[verification.status])}"
    verdict = terminal.verdict(verification.verdict) if verification.verdict else "cannot be read"
    claimed = "" if verification.intact or not verification.verdict else ", which is only a claim"
    yield f"Its verdict: {verdict}{_RECALLED if verification.status == 'recalled' else claimed}"
    for signer in verification.signers:
        trust = "trusted" if signer.trusted else "not trusted"
        yield from terminal.wrapped(
            f"{signer.name} as {signer.role} ({trust}; key {signer.fingerprint[:16]})", "Signed by ", "  "
        )
    if not verification.signers:
        yield "Signed by nobody who can be identified"
    if (due := verification.renew_before) and (left := due - datetime.now(UTC)) < _FAR_OFF:
        yield f"{'Renew before' if left > timedelta() else 'Renewal overdue since'}: {due:%Y-%m-%d}"
    for problem in verification.problems:
        yield from terminal.wrapped(problem, "Problem: ", "  ")
    if again := verification.recomputation:
        for text in dict.fromkeys(recall.short_text for recall in again.recalled):
            yield from terminal.wrapped(text, "Recalled: ", "  ")
        for correction in again.corrections:
            yield from terminal.wrapped(f"{correction.of}: {correction.text}", "Corrected since: ", "  ")
        for difference in again.differences[:_DIFFERENCES_SHOWN] if again.status == "different" else ():
            yield from terminal.wrapped(difference, "  - ")
        if again.status == "different" and again.difference_count > _DIFFERENCES_SHOWN:
            yield f"  and {again.difference_count - _DIFFERENCES_SHOWN:,} more."
    for note in verification.notes:
        yield from terminal.wrapped(note, "Note: ", "  ")


def folder_lines(folder: FolderVerification, terminal: Terminal) -> Iterator[str]:
    """Files of which the same is said are listed together, the worst last, where the eye lands."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, each in sorted(folder.reports.items(), key=lambda item: (0, 3, 1).index(item[1].exit_code)):
        alike.setdefault(tuple(report_lines(each, terminal)), []).append(name)
    for lines, names in alike.items():
        yield from (terminal.styled(line, "1") for line in terminal.wrapped(", ".join(names)))
        yield from (*(f"  {line}" for line in lines), "")
    for note in folder.notes:
        yield from terminal.wrapped(note, "Note: ", "  ")
    counts = Counter(each.status.replace("failed", "not verified") for each in folder.reports.values())
    status = terminal.verdict(*_STATUS[folder.status])
    yield f"Folder: {status} ({', '.join(f'{count:,} {words}' for words, count in counts.items())})"
    verdict = terminal.verdict(folder.verdict) if folder.verdict else "cannot be read"
    yield f"Its verdict: {verdict}" + " as issued, which cannot be relied on" * (
        bool(folder.verdict) and folder.status in ("failed", "recalled")
    )
