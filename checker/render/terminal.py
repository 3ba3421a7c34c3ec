"""The assessment for a terminal: a table taken in at a glance, with the reason under each row that did not pass."""

from __future__ import annotations

import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.results import Result
from checker.explain.missing_fields import StalledTier, stalled_tiers
from checker.explain.summaries import GroupDecision, Summary, summaries
from checker.job.component import waived_text
from checker.job.logs import Log
from checker.render.labels import VERDICT_WORDS, counts_text, headline, printable, rules_by_check
from checker.rules.log_reading import Schedule
from checker.units.printing import utilisation_text
from checker.units.table import UnitSystem

MOST_ROWS = 200
SUMMARY_ROWS = 25
MOST_GROUPS = 40
MOST_LISTED = 60
MOST_SKIPPED = 8
_TOO_MANY_TO_LIST = 5000
# A longer cell of a summary goes on a line of its own.
_WIDEST_CELL = 40
_BAR = 10
_REASONS_APART = 3
_NEEDS_NAMED = 2
_COLOURS = {"pass": "32", "fail": "1;31", "not_assessed": "1;33", "incomplete": "1;33", "overruled": "2"}


class Terminal:
    """Colour only ever repeats what the words say."""

    def __init__(self, *, width: int = 100, colour: bool = False) -> None:
        self._width, self._colour = max(width, 40), colour

    def styled(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self._colour and text.strip() else text

    def verdict(self, verdict: str, text: str | None = None) -> str:
        return self.styled(text or VERDICT_WORDS[verdict], _COLOURS.get(verdict, "36"))

    def wrapped(self, text: str, first: str = "", rest: str | None = None) -> list[str]:
        indent = " " * len(first) if rest is None else rest
        return textwrap.wrap(
            printable(text),
            self._width,
            initial_indent=first,
            subsequent_indent=indent,
            break_on_hyphens=False,
            break_long_words=False,
        )

    def table(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[str, list[list[str]]]:
        """The heading, and each row's cells padded to their columns. A column with nothing in it is left out."""
        cells = [[printable(cell) for cell in row] for row in rows]
        widths = [max(_width(row[index]) for row in cells) for index in range(len(headers))] if cells else []
        widths = [width and max(width, len(header)) for width, header in zip(widths, headers, strict=False)]
        padded = [
            [cell + " " * (width - _width(cell) + 2) if width else "" for cell, width in zip(row, widths, strict=False)]
            for row in (headers, *cells)
        ]
        return self.styled("".join(padded[0]).rstrip(), "2"), padded[1:]

    def table_lines(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
        heading, padded = self.table(headers, rows)
        return [heading, *("".join(cells).rstrip() for cells in padded)]


def terminal_lines(assessment: Assessment, units: UnitSystem, terminal: Terminal) -> Iterator[str]:
    component, ruleset = details(assessment).job.component, details(assessment).job.ruleset
    revision = f", revision {component.revision}" if component.revision else ""
    yield terminal.styled(printable(component.name + revision), "1")
    yield printable(f"checked against {ruleset.name} {ruleset.version}")
    listed: set[str] = set()
    total = len(assessment.results)
    groups, rows = (MOST_GROUPS, MOST_LISTED) if total <= _TOO_MANY_TO_LIST else (MOST_GROUPS // 4, MOST_LISTED // 4)
    for summary in summaries(assessment, units, most_groups=groups, most_rows=rows, most_figures=0):
        yield ""
        yield from _summary_lines(summary, terminal)
        # Whoever reads only the decisions must still learn what they leave out.
        yield from terminal.wrapped(", ".join(assessment.not_covered), "Not covered for some or all of them: ", "  ")
        for schedule in summary.schedules:
            yield ""
            yield from _schedule_lines(schedule, terminal)
        listed.update(group.name for group in summary.groups)
    for log in details(assessment).job.logs:
        yield ""
        yield from _log_lines(log, terminal)
    numbers = assessment.governing()[:SUMMARY_ROWS] if total > MOST_ROWS else np.arange(total)
    results = assessment.results.take(numbers, units)
    stalled = list(stalled_tiers(assessment, results))
    if total:
        yield ""
        yield from _results_table(assessment, results, stalled, units, terminal)
    if total > MOST_ROWS:
        yield f"These are the {SUMMARY_ROWS} most urgent of {total:,} results. `--format csv` or `json` lists them all."
    yield ""
    clean = [f"{name} ({record})" for name, record in component.groups.items() if record and name not in listed]
    if len(clean) > MOST_GROUPS:
        clean[MOST_GROUPS:] = [f"and {len(clean) - MOST_GROUPS:,} more"]
    needs = dict.fromkeys(name for tier in stalled if len(tier.needs) > _NEEDS_NAMED for name in tier.needs)
    remarks = (
        (
            "A second tier needs at least: ",
            [f"{', '.join(needs)}. `--format json` has the reasons of each check."] * bool(needs),
        ),
        ("Nothing found: ", [", ".join(clean)] if clean else []),
        ("Not checked: ", assessment.gaps),
        ("Doubt: ", [str(doubt) for doubt in assessment.doubts]),
        ("Matched no row: ", [", ".join(assessment.unmatched_checks)] if assessment.unmatched_checks else []),
        ("Override: ", ruleset.overrides),
        ("Notice: ", assessment.notices),
        ("Not covered: ", [", ".join(assessment.not_covered)] if assessment.not_covered else []),
    )
    for title, texts in remarks:
        for text in texts:
            yield from terminal.wrapped(text, title, "  ")
    yield f"Verdict: {terminal.verdict(assessment.verdict)} ({counts_text(assessment)})"


def _summary_lines(summary: Summary, terminal: Terminal) -> Iterator[str]:
    yield from (terminal.styled(line, "1") for line in terminal.wrapped(f"{summary.title}: {summary.counts}", "", "  "))
    names = [printable(group.name) for group in summary.groups]
    words = [printable(group.decision.upper()) for group in summary.groups]
    name_width, word_width = (max(map(_width, texts), default=0) for texts in (names, words))
    for group, name, word in zip(summary.groups, names, words, strict=True):
        name, gap = name + " " * (name_width - _width(name) + 2), " " * (word_width - _width(word) + 2)
        indent = " " * min(name_width + word_width + 4, 30)
        remark = terminal.wrapped(group.remark, indent) or [""]
        yield (name + terminal.verdict(group.verdict, word) + gap + remark[0].lstrip()).rstrip()
        yield from remark[1:]
        yield from _listed_rows(summary.headers, group, terminal)
        if group.rows_left_out:
            yield f"    … and {group.rows_left_out:,} more"
    if summary.groups_left_out:
        total = len(summary.groups) + summary.groups_left_out
        yield f"These are the {len(summary.groups)} most urgent of {total:,} {summary.noun}s. `--format xlsx` has all."


def _schedule_lines(schedule: Schedule, terminal: Terminal) -> Iterator[str]:
    """The last row is kept, as it may be a total."""
    rows = [["" if cell is None else str(cell) for cell in row] for row in schedule.rows]
    shown = rows if len(rows) <= MOST_GROUPS else [*rows[: MOST_GROUPS - 1], rows[-1]]
    yield terminal.styled(printable(schedule.title), "1")
    heading, padded = terminal.table(schedule.headers, shown)
    if padded and len("".join(padded[0])) + 4 <= terminal._width:
        yield from ("    " + line.rstrip() for line in (heading, *map("".join, padded)))
    else:
        for row in shown:
            cells = (f"{header}: {cell}." for header, cell in zip(schedule.headers, row, strict=True) if cell)
            yield from terminal.wrapped(" ".join(cells), "    ", "      ")
    if len(shown) < len(rows):
        yield f"    {len(rows) - len(shown):,} more rows are in the report, and in `--format xlsx`."
    yield from terminal.wrapped(schedule.note, "    ")


def _listed_rows(headers: Sequence[str], group: GroupDecision, terminal: Terminal) -> Iterator[str]:
    """The first columns as a table, as far as they fit. Each other cell follows under its header's name."""
    widths = [max(_width(printable(cell)) for cell in cells) for cells in zip(headers, *group.rows, strict=True)]
    fitting = 1
    while fitting < len(widths) and widths[fitting] <= _WIDEST_CELL:
        if sum(widths[: fitting + 1]) + 2 * fitting + 4 > terminal._width:
            break
        fitting += 1
    heading, padded = terminal.table(headers[:fitting], [row[:fitting] for row in group.rows])
    if group.rows:
        yield "    " + heading
    for row, cells in zip(group.rows, padded, strict=True):
        yield "    " + "".join(cells).rstrip()
        for header, cell in zip(headers[fitting:], row[fitting:], strict=True):
            yield from terminal.wrapped(cell, f"        {printable(header)}: ", " " * 10)


def _log_lines(log: Log, terminal: Terminal) -> Iterator[str]:
    sheet = f", sheet {log.sheet}" if log.sheet else ""
    yield terminal.styled(printable(f"Log {log.source.name}{sheet}: {log.rows:,} row{'s' * (log.rows != 1)} read"), "1")
    read = [
        f"“{each.header}” as {each.field}" + (f" [{each.unit}]" if each.unit else "")
        for each in log.readings
        if each.field
    ]
    unused = [f"“{each.header}”" if each.header else each.place for each in log.readings if not each.field]
    # A column stays on one line with its field.
    for title, parts in (("  Read: ", read), ("  Not used: ", unused)):
        text = ", ".join(printable(part).replace(" ", "\xa0") for part in parts)
        yield from (line.replace("\xa0", " ") for line in terminal.wrapped(text, title, "    "))
    # A rare reason says most, so a run of unused lines must not hide a note.
    frequency = Counter(each.why for each in log.skipped)
    ranked = sorted(range(len(log.skipped)), key=lambda number: frequency[log.skipped[number].why])
    for skipped in (log.skipped[number] for number in sorted(ranked[:MOST_SKIPPED])):
        text = skipped.text if len(skipped.text) <= 60 else skipped.text[:59] + "…"
        quoted = f": “{text}”" if text else ""
        yield from terminal.wrapped(f"{skipped.place} ({skipped.why}){quoted}", "  Skipped: ", "    ")
    for why, count in Counter(log.skipped[number].why for number in ranked[MOST_SKIPPED:]).items():
        yield from terminal.wrapped(f"{count:,} more ({why})", "  Skipped: ", "    ")


def _results_table(
    assessment: Assessment, results: list[Result], stalled: Sequence[StalledTier], units: UnitSystem, terminal: Terminal
) -> Iterator[str]:
    rules = rules_by_check(assessment)
    # One row stands for all the checks of a second tier that lack inputs.
    tiers = {tier.results[0].number: tier for tier in stalled}
    folded = {each.number for tier in stalled for each in tier.results[1:]}
    results = [
        _as_one(tiers[each.number]) if each.number in tiers else each for each in results if each.number not in folded
    ]
    rows = [
        (
            result.group or "",
            result.feature,
            result.case or "",
            ("> " if result.fallback_of else "") + result.check,
            VERDICT_WORDS[result.verdict],
            "" if result.utilisation is None else f"{_bar(result.utilisation)} {utilisation_text(result.utilisation)}",
            _needs_text(tiers[result.number].needs)
            if result.number in tiers
            else headline(rules[result.check], result, units),
        )
        for result in results
    ]
    heading, padded = terminal.table(("Group", "Feature", "Case", "Check", "Verdict", "Utilisation", ""), rows)
    yield heading
    for result, cells in zip(results, padded, strict=True):
        cells[4] = terminal.verdict(result.verdict, cells[4])
        yield "".join(cells).rstrip()
        reasons = list(result.reasons) if len(result.reasons) <= _REASONS_APART else ["; ".join(result.reasons)]
        if result.waiver:
            reasons.append(waived_text(result.waiver))
        if result.fingerprint and reasons:
            reasons[-1] += f" [fingerprint\xa0{result.fingerprint}]"
        for reason in reasons:
            yield from (line.replace("\xa0", " ") for line in terminal.wrapped(reason, "    - "))


def _as_one(tier: StalledTier) -> Result:
    first = tier.results[0]
    case = first.case if all(each.case == first.case for each in tier.results) else None
    return first._replace(check="second tier", case=case, reasons=tuple(tier.other_reasons), fingerprint=None)


def _needs_text(names: Sequence[str]) -> str:
    more = len(names) - _NEEDS_NAMED
    return f"needs {', '.join(names[:_NEEDS_NAMED])}" + f" and {more} more" * (more > 0)


def _bar(utilisation: float) -> str:
    filled = min(int(max(utilisation, 0) * _BAR + 1e-9), _BAR)
    return "█" * filled + "░" * (_BAR - filled) + ("+" if utilisation > 1 else " ")


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(sign) else 2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in text
    )
