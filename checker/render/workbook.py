"""The result as a workbook: lists that can be printed, filtered and sorted. Every text stays a text."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from checker.assess.assessment import Assessment, details
from checker.explain.group_decisions import URGENCY
from checker.explain.summaries import Summary, whole_summaries
from checker.formula.terms import declared_unit
from checker.job.component import waived_text
from checker.render.labels import VERDICT_WORDS, counts_text, headline, printable, rules_by_check
from checker.rules.log_reading import Schedule
from checker.units.table import UnitSystem, in_system

MOST_RESULTS = 5000
_Cell = str | float | None
# Excel's own limits.
_LONGEST_TEXT, _LONGEST_TITLE = 32_767, 31
_NARROWEST, _WIDEST, _SAMPLED = 8, 60, 200


def workbook(assessment: Assessment, units: UnitSystem) -> bytes:
    from openpyxl import Workbook

    job, book = details(assessment).job, Workbook(write_only=True)
    summaries = whole_summaries(assessment, units)
    lists = [each for summary in summaries for each in (_items(summary, units), _groups(summary), *summary.schedules)]
    verdict, results = _verdict(assessment, summaries, lists), _results(assessment, units)
    for schedule in [*lists, results, verdict] if lists else [results, verdict]:
        _add_sheet(book, schedule, f"{job.component.name[:80]}: {VERDICT_WORDS[assessment.verdict]}")
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _items(summary: Summary, units: UnitSystem) -> Schedule:
    """A group that does not pass has a row, even where only its remark says why."""
    groups = sorted((each for each in summary.groups if each.verdict != "pass"), key=lambda each: URGENCY[each.verdict])
    measured = {
        name: declared_unit(unit) for group in groups for own in group.measures for name, (_, unit) in own.items()
    }
    shown = {name: in_system(unit, units) for name, unit in measured.items()}

    def sizes(own: Mapping[str, tuple[float, str]]) -> Iterator[float | None]:
        for name, unit in shown.items():
            yield round(unit.from_base(measured[name].to_base(own[name][0])), 3) if name in own else None

    rows: list[Sequence[_Cell]] = []
    for group in groups:
        for number, row in enumerate(group.rows or [[""] * len(summary.headers)]):
            own = group.measures[number] if number < len(group.measures) else {}
            rows.append((group.name, group.decision, *row, *sizes(own), group.remark))
    headers = (summary.noun.capitalize(), "Decision", *summary.headers)
    return Schedule(
        summary.title, (*headers, *(f"{name} ({unit.symbol})" for name, unit in shown.items()), "Remark"), rows
    )


def _groups(summary: Summary) -> Schedule:
    facts = {name: value for group in summary.groups for name, value in group.facts.items() if value}
    names = [name for name, value in facts.items() if _fact(value) is not None]
    rows = [
        (group.name, group.decision, *(_fact(group.facts.get(name)) for name in names), group.remark)
        for group in summary.groups
    ]
    headers = (summary.noun, "decision", *names, "remark")
    return Schedule(f"Every {summary.noun}", [name.replace("_", " ").capitalize() for name in headers], rows)


def _fact(value: Any) -> _Cell:
    if isinstance(value, list | tuple):
        return ", ".join(value) if all(isinstance(each, str) for each in value) else None
    return value if isinstance(value, str | int | float) else None


def _results(assessment: Assessment, units: UnitSystem) -> Schedule:
    rules, rows = rules_by_check(assessment), []
    for each in assessment.results.take(sorted(assessment.governing()[:MOST_RESULTS].tolist()), units):
        waiver = [waived_text(each.waiver)] if each.waiver else []
        subject = each.group, each.feature, each.case, each.check, VERDICT_WORDS[each.verdict]
        used = None if each.utilisation is None else round(each.utilisation, 4)
        said = headline(rules[each.check], each, units), "; ".join((*each.reasons, *waiver)), each.fingerprint
        rows.append((*subject, used, *said))
    headers = ("Group", "Feature", "Case", "Check", "Verdict", "Utilisation", "Key value", "Reasons", "Fingerprint")
    return Schedule("Results", headers, rows)


def _verdict(assessment: Assessment, summaries: Sequence[Summary], lists: Sequence[Schedule]) -> Schedule:
    job, total = details(assessment).job, len(assessment.results)
    cut = f"The {MOST_RESULTS:,} most urgent of {total:,} are listed. CSV and JSON have them all."
    said: Mapping[str, Sequence[str]] = {
        "Component": [job.component.name + f", revision {job.component.revision}" * bool(job.component.revision)],
        "Ruleset": [f"{job.ruleset.name} {job.ruleset.version}"],
        "Verdict": [f"{VERDICT_WORDS[assessment.verdict]} ({counts_text(assessment)})"],
        **{each.title: [each.counts] for each in summaries},
        "Doubt": list(map(str, assessment.doubts)),
        "Not checked": assessment.gaps,
        "Not covered": assessment.not_covered,
        "Override": job.ruleset.overrides,
        "Notice": assessment.notices,
        **{each.title: [each.note] for each in lists if each.note},
        "Results": [cut] * (total > MOST_RESULTS),
        "Signature": ["None: this is a working copy. The signed PDF report is the record."],
    }
    return Schedule("Verdict", ("Item", "Text"), [(name, text) for name, texts in said.items() for text in texts])


def _add_sheet(book: Any, schedule: Schedule, heading: str) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    title = "".join(sign if sign.isalnum() else " " for sign in schedule.title)
    sheet = book.create_sheet(title[:_LONGEST_TITLE].strip())
    for number, cells in enumerate(zip(schedule.headers, *schedule.rows[:_SAMPLED], strict=True), 1):
        # The header has a filter's button beside it.
        width = max(len(str(cells[0])) + 4, *(len(str(cell or "")) + 2 for cell in cells))
        sheet.column_dimensions[get_column_letter(number)].width = min(max(width, _NARROWEST), _WIDEST)
    sheet.freeze_panes, sheet.print_title_rows = "B2", "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(max(len(schedule.headers), 1))}{len(schedule.rows) + 1}"
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.print_options.gridLines = True, True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    # In a page's header, & begins a code.
    sheet.oddHeader.left.text = printable(heading).replace("&", "+")
    sheet.oddFooter.center.text = "&A, page &P of &N"
    wrapped = Alignment(wrap_text=True, vertical="top")

    def cell_of(value: _Cell) -> Any:
        if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
            return None
        cell = WriteOnlyCell(sheet, printable(value)[:_LONGEST_TEXT] if isinstance(value, str) else value)
        cell.alignment = wrapped
        if isinstance(value, str):
            # Else =A1 is a formula and #REF! an error, at once or when the cell is next edited.
            cell.data_type, cell.quotePrefix = "s", True
        return cell

    headers = list(map(cell_of, schedule.headers))
    for header in filter(None, headers):
        header.font = Font(bold=True)
    sheet.append(headers)
    for row in schedule.rows:
        sheet.append(list(map(cell_of, row)))
