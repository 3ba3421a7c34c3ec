"""A plugin's summary of groups as a table: whole, or cut for page one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from checker.explain.summaries import GroupDecision, Summary
from checker.render.report.fitting import column_widths, cut, lines
from checker.render.report.notation import tidy_sentence
from checker.render.report.working import figure_context
from checker.rules.log_reading import Schedule
from checker.units.table import UNITS, UnitSystem

URGENCY = ("fail", "not_assessed", "waived", "pass")
# A column with a cell wider than this, in ems, is prose. It is set under its row, across the page.
_PROSE_WIDTH = 36
_BRIEF_CELL, _BRIEF_NAME = 330, 60
# With more groups than this, those that pass are only named.
MOST_TOLD = 60
_MOST_TABLED, _TO_A_LINE = 200, 40
# Past so many rows, each has only its first columns.
_MOST_IN_FULL, _TERSE_COLUMNS = 10_000, 3
_LONGEST_UNBROKEN = 60


def whole_summary(summary: Summary, units: UnitSystem) -> dict[str, Any]:
    """Every group is named. A long list is set as lines of text, which is many times quicker than a table."""
    few = len(summary.groups) <= MOST_TOLD
    told = [group for group in summary.groups if few or group.verdict != "pass"]
    if sum(1 + len(group.rows) for group in told) > _MOST_TABLED:
        told = [group for group in told if group.figure]
    table, tabled = _table(summary, told), set(map(id, told))
    for described, group in zip(table["groups"], told, strict=True):
        described["figure"] = group.figure and figure_context(group.figure, units)
    rest = [group for group in summary.groups if id(group) not in tabled]
    terse = sum(len(group.rows) for group in rest) > _MOST_IN_FULL
    runs = ((verdict, word, [each for each in rest if each.verdict == verdict]) for verdict, word, _ in summary.tally)
    return {
        **table,
        "counted": summary.counted,
        "noun": summary.noun,
        "terse": summary.headers[:_TERSE_COLUMNS] if terse else (),
        "rest": [
            {
                "verdict": verdict,
                "decision": word,
                "count": len(own),
                "lines": list(_lines(summary.headers, own, terse)),
            }
            for verdict, word, own in runs
            if own
        ],
        "schedules": list(map(_schedule, summary.schedules)),
    }


def _lines(headers: Sequence[str], groups: Sequence[GroupDecision], terse: bool) -> Iterator[tuple[str, str]]:
    """Each has a name in bold, or else is indented. Groups of which nothing is to be said come last, as names."""
    for group in (group for group in groups if group.remark or group.rows):
        remark = group.remark + f" {group.rows_left_out:,} more in result.json." * bool(group.rows_left_out)
        yield group.name, remark
        if terse:
            items = [" · ".join(filter(None, row[:_TERSE_COLUMNS])) for row in group.rows]
            items = [item.replace(" ", "\xa0") if len(item) < _LONGEST_UNBROKEN else item for item in items]
            yield from (("", "; ".join(items[at : at + _TO_A_LINE])) for at in range(0, len(items), _TO_A_LINE))
        else:
            yield from (("", _line(headers, row)) for row in group.rows)
    names = [group.name for group in groups if not group.remark and not group.rows]
    for first in range(0, len(names), _TO_A_LINE):
        yield "", ", ".join(names[first : first + _TO_A_LINE])


def _line(headers: Sequence[str], row: Sequence[str]) -> str:
    cells = (f"{header}: {cell.rstrip('.')}." for header, cell in zip(headers, row, strict=True) if cell)
    return tidy_sentence(" ".join(cells))


def _schedule(schedule: Schedule) -> dict[str, Any]:
    rows = [["" if cell is None else str(cell) for cell in row] for row in schedule.rows]
    is_long = len(rows) > _MOST_TABLED
    return {
        **schedule._asdict(),
        "rows": [] if is_long else rows,
        "widths": [] if is_long or not rows else column_widths(schedule.headers, rows),
        "lines": [(row[0], _line(schedule.headers[1:], row[1:])) for row in rows if is_long],
    }


def brief_summary(summary: Summary, most_groups: int, most_rows: int) -> dict[str, Any]:
    """The most urgent groups first, with the rows of those that did not pass. Each gets a row before any gets two."""
    urgent = sorted(summary.groups, key=lambda group: URGENCY.index(group.verdict))
    shown, rest = urgent[:most_groups], urgent[most_groups:]
    wanted = [len(group.rows) * (group.verdict != "pass") for group in shown]
    turns = sorted((turn, index) for index, count in enumerate(wanted) for turn in range(count))[:most_rows]
    groups = []
    for index, group in enumerate(shown):
        count = sum(owner == index for _, owner in turns)
        rows = tuple(tuple(cut(cell, _BRIEF_CELL) for cell in row) for row in group.rows[:count])
        left_out = (len(group.rows) + group.rows_left_out - count) * (group.verdict != "pass")
        name, remark = cut(group.name, _BRIEF_NAME), cut(group.remark, _BRIEF_CELL)
        groups.append(group._replace(name=name, remark=remark, rows=rows, rows_left_out=left_out))
    named = not summary.groups_left_out and sum(len(group.name) + len(group.decision) for group in rest) < 90
    return {
        **_table(summary, groups),
        "groups_left_out": summary.groups_left_out + len(rest),
        "others": [{"name": each.name, "verdict": each.verdict, "decision": each.decision} for each in rest] * named,
    }


def adds_nothing(whole: dict[str, Any], brief: dict[str, Any]) -> bool:
    """Whether page one has it all already."""
    same = len(whole["groups"]) == len(brief["groups"]) and all(group in brief["groups"] for group in whole["groups"])
    return same and not brief["groups_left_out"] and not whole["rest"]


def _table(summary: Summary, groups: Sequence[GroupDecision]) -> dict[str, Any]:
    headers, rows = summary.headers, [row for group in groups for row in group.rows]
    prose = [index for index in range(1, len(headers)) if any(lines(row[index], _PROSE_WIDTH) > 1 for row in rows)]
    short = [index for index in range(len(headers)) if index not in prose]

    def laid_out(row: Sequence[str]) -> dict[str, Any]:
        cells = [re.sub(r"(?<=\d) (\w+)", _with_its_number, tidy_sentence(row[index])) for index in short]
        return {"cells": cells, "prose": [(headers[at], tidy_sentence(row[at])) for at in prose if row[at]]}

    return {
        "title": summary.title,
        "tally": summary.tally,
        "headers": laid_out(headers)["cells"],
        "widths": column_widths(laid_out(headers)["cells"], [laid_out(row)["cells"] for row in rows]),
        "groups": [
            {**group._asdict(), "figure": None, "measures": (), "rows": list(map(laid_out, group.rows))}
            for group in groups
        ],
        "groups_left_out": summary.groups_left_out,
    }


def _with_its_number(word: re.Match[str]) -> str:
    return f"\xa0{word[1]}" if word[1] in UNITS else word[0]
