"""Every row that was skipped must be shown harmless. One that may hold a feature is a doubt."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checker.errors import quoted
from checker.formula.columns import Indices
from checker.job.doubts import Doubt, doubt_at
from checker.read.logs.cell_text import (
    BROKEN,
    DENIAL,
    NO_VALUE,
    NUMBER_LIKE,
    UNCALCULATED,
    has_digit,
    is_measurement,
    is_prose,
)
from checker.read.logs.columns import TableColumns
from checker.read.logs.grid import Grid
from checker.read.logs.rows import Sort, Sorter, is_page_footer
from checker.read.logs.sheets import EQUIPMENT, GROUP_LIST, Sheet
from checker.read.logs.tables import LogTable, shown_row
from checker.read.logs.titles import label_meaning, statements
from checker.read.logs.totals import Totals
from checker.read.logs.vocabulary import GROUP, Vocabulary

RECALCULATE = "Open the workbook in a spreadsheet, calculate it in full and save it."
_MOST_APART = 20
_SIZE = re.compile(r"(?<![\w.,-])[0-9]+(?:[.,][0-9]+)? ?(?:[^\W\d_]+|\")")
_PLACED = re.compile(r"(?i)(?:\bat |@ ?)[0-9]|(?:(?<!\S)[0-9.,]+\s+){2}[0-9]")
_COUNT = re.compile(r"(\D{3,60}?)[\s:=]+([0-9]{1,7})")


class _Suspicion(NamedTuple):
    """What a row holds, in words, and in which column."""

    what: str
    column: int
    mend: str = "If it is a feature, give it a row like the others, with an id that is no word for a total or a note."


def doubted_rows(
    sheets: Sequence[Sheet], columns: Mapping[LogTable, TableColumns], vocabulary: Vocabulary
) -> Iterator[Doubt]:
    rows = _SkippedRows(columns, vocabulary)
    for number, sheet in enumerate(sheets):
        grid, found = sheet.grid, dict[int, tuple[str, _Suspicion, LogTable | None]]()
        if grid.formats_unseen:
            message = f"the number formats, errors and formulas of the sheet {quoted(grid.sheet or '')} cannot be seen"
            yield doubt_at(grid.place(0), message, "Save the workbook again as XLSX, from a spreadsheet.")
        follows_a_table = any(each.tables for each in sheets[:number])
        tops = [table.header.end for table in sheet.tables]
        for row, why in sorted(sheet.all_skipped().items()):
            above = int(np.searchsorted(tops, row, side="right"))
            table = sheet.tables[above - 1] if above and why not in (EQUIPMENT, GROUP_LIST) else None
            if table:
                suspicion = rows.under_a_header(table, row, why)
            else:
                suspicion = rows.elsewhere(grid, row, why, follows_a_table=follows_a_table)
            suspicion = suspicion or rows.overcounts(grid, row)
            if row in sheet.listed_twice:
                suspicion = suspicion or rows.like_a_feature(grid, row, follows_a_table=False)
            if suspicion:
                found[row] = why, suspicion, table
        yield from _doubts(sheet, found)
        for table in sheet.tables:
            yield from _uncalculated_cells(columns[table])


def _doubts(sheet: Sheet, found: Mapping[int, tuple[str, _Suspicion, LogTable | None]]) -> Iterator[Doubt]:
    """A sheet with no table has one doubt, and so have all the rows past the first few."""
    grid, rows, apart = sheet.grid, list(found), _MOST_APART if sheet.tables else 0
    for own in (*([row] for row in rows[:apart]), *filter(None, [rows[apart:]])):
        why, suspicion, table = found[own[0]]
        message = f"row {own[0] + 1} was skipped ({why}), but {suspicion.what}: {quoted(shown_row(grid.row(own[0])))}"
        message += f"; likewise {len(own) - 1:,} more" * (len(own) > 1)
        group = grid.cell(own[0], table.header.column_of(GROUP)) if table and len(own) == 1 else ""
        is_known = bool(table and not NO_VALUE.fullmatch(group) and group in _groups_in(table))
        entry: dict[str, object] = {"skip_rows": list(_spans(grid, own))}
        if grid.sheet and not sheet.tables:
            entry = {"columns": {f"sheet {grid.sheet}": "-"}}
        place = grid.place(own[0], suspicion.column)
        yield doubt_at(
            place, message, suspicion.mend, groups=[group] * is_known, entry=entry, if_so="If it is no feature"
        )


def _groups_in(table: LogTable) -> set[str]:
    column = table.header.column_of(GROUP) or 0
    return {table.grid.texts[code] for run in table.runs for code in np.unique(table.grid.column(column, run.rows))}


def _spans(grid: Grid, rows: list[int]) -> Iterator[int | str]:
    for span in np.split(np.array(rows) + 1, np.flatnonzero(np.diff(rows) > 1) + 1):
        text = f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0])
        yield f"{grid.sheet}!{text}" if grid.sheet else int(text) if len(span) == 1 else text


def _uncalculated_cells(columns: TableColumns) -> Iterator[Doubt]:
    """Unlike an error, such a cell will show the user a value."""
    grid = columns.grid
    if not grid.sheet or UNCALCULATED not in grid.texts:
        return
    for heading in columns.header.headings:
        rows: Indices = columns.rows[grid.column(heading.column, columns.rows) == grid.texts.index(UNCALCULATED)]
        if heading.field and len(rows):
            message = f"the formula under {quoted(heading.text)} was never calculated, so its value is not known"
            message += f"; likewise {len(rows) - 1:,} more" * (len(rows) > 1)
            at = heading.column
            groups = columns.groups_of(np.isin(columns.rows, rows))
            yield doubt_at(grid.place(int(rows[0]), at), message, RECALCULATE, groups=groups)


class _SkippedRows:
    def __init__(self, columns: Mapping[LogTable, TableColumns], vocabulary: Vocabulary) -> None:
        self._columns, self._vocabulary = columns, vocabulary
        self._sorters = {table: Sorter(table.grid, table.header, vocabulary) for table in columns}
        self._features = sum(len(each.rows) for each in columns.values())
        self._totals = Totals(list(columns.values()))
        self._measured = {tuple(sorter.measured) for sorter in self._sorters.values() if sorter.measured}
        self._enough = min([3, *(max(len(own), 2) for own in self._measured)])

    def under_a_header(self, table: LogTable, row: int, why: str) -> _Suspicion | None:
        grid, sorter, cells = table.grid, self._sorters[table], table.grid.row(row)
        read = [heading.column for heading in table.header.headings if heading.field]
        is_wording = why not in (Sort.BROKEN.value, Sort.UNUSED.value, Sort.NUMBERED.value, Sort.TOTAL.value)
        broken = self._broken(cells) if is_wording else [at for at in read if BROKEN.fullmatch(grid.cell(row, at))]
        if broken:
            return _of_broken(cells, broken[0])
        numbers = [column for column in sorter.measured if is_measurement(grid.cell(row, column))]
        if why == Sort.TOTAL.value:
            wrong = [at for at in numbers if not self._totals.holds(self._columns[table], row, at)]
            return _Suspicion(f"{quoted(cells[wrong[0]])} is no total of its column", wrong[0]) if wrong else None
        if not is_wording or is_page_footer(grid.cell(row, sorter.id_column), list(filter(None, cells))):
            return None
        stated = {each.column for each in statements(grid, row, self._vocabulary) if each.text}
        # Beside a clean result stands the part that was examined.
        for column in numbers if why != Sort.NOTHING_FOUND.value else ():
            if column not in stated and not _is_labelled(cells, column, sorter.id_column):
                return _Suspicion("it holds a measurement", column)
        text = " ".join(dict.fromkeys(cells))
        has_size = any(map(is_measurement, _SIZE.findall(text[:1000]))) or _PLACED.search(text[:1000])
        named = (phrase for _, phrase in sorter.choices_in(text) if not NUMBER_LIKE.match(phrase))
        if has_size and not stated and not DENIAL.search(text) and (phrase := next(named, None)):
            return _Suspicion(f"it names {quoted(phrase)} with a size or a place", 0)
        # Beside a clean result, a number under a header that was read is the weld's own, such as its wall.
        known = read if why == Sort.NOTHING_FOUND.value else ()
        return self.like_a_feature(grid, row, follows_a_table=False, known=known)

    def elsewhere(self, grid: Grid, row: int, why: str, *, follows_a_table: bool) -> _Suspicion | None:
        if why == EQUIPMENT:
            return None
        cells = grid.row(row)
        if broken := self._broken(cells):
            return _of_broken(cells, broken[0])
        return None if why == GROUP_LIST else self.like_a_feature(grid, row, follows_a_table=follows_a_table)

    def overcounts(self, grid: Grid, row: int) -> _Suspicion | None:
        """It states more features than the whole file has."""
        found = _COUNT.fullmatch(" ".join(filter(None, dict.fromkeys(grid.row(row)))))
        if not found or int(found[2]) <= self._features or not self._vocabulary.counts_features(found[1]):
            return None
        mend = "Add the rows that are missing, or correct the count."
        return _Suspicion(f"it counts {found[2]}, and the file has {self._features:,}", 0, mend)

    def like_a_feature(
        self, grid: Grid, row: int, *, follows_a_table: bool, known: Sequence[int] = ()
    ) -> _Suspicion | None:
        """Numbers side by side, and as many as a feature has. One number must stand where a table has its only one."""
        if not grid.has_number(row):
            return None
        cells = grid.row(row)
        filled = [
            at
            for at, cell in enumerate(cells)
            if cell and not (grid.has_merges and is_prose(cell) and at and cell == cells[at - 1])
        ]
        numbers = [at for at in filled if at not in known and is_measurement(cells[at])]
        side_by_side = any(left in numbers and right in numbers for left, right in pairwise(filled))
        is_like = side_by_side and len(numbers) >= self._enough
        if not is_like and any(len(own) == 1 and own[0] in numbers for own in self._measured):
            is_like = len(cells) > 1 and (has_digit(cells[0]) or (follows_a_table and not is_prose(cells[0])))
            is_like = is_like and not statements(grid, row, self._vocabulary)
        if not is_like or self._is_of_equipment(grid, row):
            return None
        return _Suspicion(
            "it holds numbers as a feature does",
            numbers[0],
            "If these are features, head their columns as the log's are.",
        )

    def _is_of_equipment(self, grid: Grid, row: int) -> bool:
        """By the sheet's name, its own label, or the first cell of the nearest rows of words above it."""
        words, above = [grid.sheet or "", grid.texts[grid.first_cells[row]]], row - 1
        while row - above < 50 and grid.row(above) and grid.numbers_in_row[above]:
            above -= 1
        for each in (above, above - 1):
            if (
                not grid.row(each)
                or grid.numbers_in_row[each]
                or sum(map(self._vocabulary.names_a_field, grid.row(each))) > 2
            ):
                break
            words.append(grid.texts[grid.first_cells[each]])
        return any(map(self._vocabulary.equipment.search, words))

    def _broken(self, cells: list[str]) -> list[int]:
        """Not one that follows a label such as `Date:`, which names no field."""
        filled = [column for column, cell in enumerate(cells) if cell and cells[column - 1 : column] != [cell]]
        broken = [column for column, cell in enumerate(cells) if BROKEN.fullmatch(cell)]
        labels = {right: cells[left] for left, right in pairwise(filled)}
        return [
            column
            for column in broken
            if not is_prose(label := labels.get(column, ""))
            or BROKEN.fullmatch(label)
            or label_meaning(label, self._vocabulary)
        ]


def _of_broken(cells: list[str], column: int) -> _Suspicion:
    if cells[column] == UNCALCULATED:
        return _Suspicion("it holds formulas that were never calculated", column, RECALCULATE)
    return _Suspicion(f"it holds the error {cells[column]}", column, "Fix the formulas, or put the values in.")


def _is_labelled(cells: list[str], column: int, id_column: int | None) -> bool:
    """As in a line for signatures. What stands in the place of an id is a name, and no label."""
    left = next((at for at in reversed(range(column)) if cells[at]), None)
    if left is None or is_measurement(cells[left]):
        return False
    first = next(at for at, cell in enumerate(cells) if cell)
    is_name = cells[left] == cells[first] or left == id_column
    return cells[left].endswith(":") or (left == column - 1 and not is_name and not has_digit(cells[left]))
