"""A list of records in a file of its own: a table with a headed column for each part."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from checker.errors import BadValue, InputError, MissingUnit, Problem, quoted
from checker.files import Source, file_name
from checker.formula.columns import Floats
from checker.read.component.assembly import too_many_rows
from checker.read.logs.cell_text import NUMBER_LIKE, TOTAL, folded, unit_named
from checker.read.logs.files import read_grids
from checker.read.logs.grid import Grid
from checker.read.logs.numbers import Style, marks_shown, read_number, style_of
from checker.read.logs.vocabulary import names_and_units
from checker.rules.fields import Field
from checker.units.parsing import require_dimension
from checker.units.table import Unit

_MOST_TITLES, _MOST_PROBLEMS, _MOST_RECORDS = 200, 20, 200_000


def read_records(source: Source, field: Field, passed_over: Collection[str], notices: list[str]) -> Floats:
    """One row for each record, in base units. Another column of numbers is refused, unless it is `passed_over`."""
    spellings = {folded(header): name for name, part in field.parts for header in (name, *part.headers)}

    def part_named(text: str) -> str | None:
        return next(
            (spellings[key] for name, _, _ in names_and_units(text) if (key := folded(name)) in spellings), None
        )

    try:
        grids = [grid for grid in read_grids(source, part_named, notices) if grid.codes.any()]
    except InputError as error:
        # A log's limit is far higher, and in other words.
        if error.problems == too_many_rows(source.name).problems:
            raise InputError(Problem(*_wrong_length(field), source.name)) from None
        raise
    if len(grids) != 1:
        message = f"the file has {len(grids)} sheets that are filled in" if grids else "the file is empty"
        raise InputError(Problem(message, "Keep the table alone, on one sheet.", source.name))
    grid, names = grids[0], [name for name, _ in field.parts]
    for top in grid.filled_rows[:_MOST_TITLES].tolist():
        found = list(map(part_named, grid.row(top)))
        if all(found.count(name) == 1 for name in names):
            table = _Table(grid, top, field, [found.index(name) for name in names])
            return table.records(passed_over, notices)
        if grid.numbers_in_row[top] >= len(names) or (NUMBER_LIKE.match(grid.cell(top, 0)) and len(grid.row(top)) == 1):
            break
    wanted = ", ".join(name + f" ({part.unit.symbol})" * bool(part.unit.symbol) for name, part in field.parts)
    above = [grid.row(row) for row in grid.filled_rows[:_MOST_TITLES].tolist() if row <= top]
    headed = [cells for cells in above if not any(map(NUMBER_LIKE.match, cells))]
    has = f"; it has {', '.join(map(quoted, filter(None, headed[-1][:20])))}" if headed else ""
    message = f"the file needs one column each for {' and '.join(names)}{has}"
    raise InputError(grid.place(top).problem(None, message, f"Head the columns: {wanted}."))


class _Table:
    def __init__(self, grid: Grid, top: int, field: Field, columns: list[int]) -> None:
        self._grid, self._top, self._field, self._columns = grid, top, field, columns
        rows = [row for row in grid.filled_rows[grid.filled_rows > top].tolist() if not _is_comment(grid.row(row))]
        below = [grid.cell(rows[0], column).strip("[]()") for column in columns] if rows else []
        has_units = any(below) and all(unit_named(cell) or cell in "-–" for cell in below)
        self._unit_row = rows.pop(0) if has_units else None
        self._total = rows.pop() if rows and TOTAL.match(grid.texts[grid.first_cells[rows[-1]]]) else None
        self._rows, self._problems = rows, list[Problem]()

    def records(self, passed_over: Collection[str], notices: list[str]) -> Floats:
        grid = self._grid
        if not 0 < len(self._rows) <= _MOST_RECORDS:
            raise InputError(grid.place(self._top).problem(None, *_wrong_length(self._field)))
        marks = marks_shown(grid.cell(row, column) for row in self._rows for column in self._columns)
        parts = zip(self._field.parts, self._columns, strict=True)
        values = [self._values(name, part, column, marks) for (name, part), column in parts]
        unread = list(self._other_columns(set(map(folded, passed_over))))
        if self._problems:
            raise InputError(*self._problems[:_MOST_PROBLEMS])
        if unread:
            notices.append(f"In {file_name(grid.file)}, these columns were not read: {', '.join(unread)}.")
        return np.column_stack(values)

    def _values(self, name: str, part: Field, column: int, marks: set[str]) -> list[float]:
        grid, values = self._grid, list[float]()
        codes = grid.column(column, np.array(self._rows)).tolist()
        style = style_of([grid.texts[code] for code in codes], marks, grid.separator)
        row = self._top
        try:
            unit = self._unit(part, column)

            @cache
            def value(code: int) -> float:
                own_style = Style(".", False) if grid.stored_numbers[code] else style
                return read_number(grid.texts[code], part, unit, own_style)

            for row, code in zip(self._rows, codes, strict=True):  # noqa: B007 (an error names the row)
                values.append(value(code))
            row = self._total or 0
            (total,) = grid.column(column, np.array([row])).tolist()
            is_totalled = self._total and NUMBER_LIKE.match(grid.texts[total])
            if is_totalled and not math.isclose(value(total), sum(values), rel_tol=1e-3):
                raise BadValue("this total is not the sum of its column", "Correct it, or delete the row.")
        except BadValue as error:
            mend = f"{error.mend} Or state it in the heading." if isinstance(error, MissingUnit) else error.mend
            self._problems.append(grid.place(row, column).problem(name, error.message, mend))
        return values

    def _unit(self, part: Field, column: int) -> Unit | None:
        heading = self._grid.cell(self._top, column)
        spellings = {folded(header) for name, own in self._field.parts for header in (name, *own.headers)}
        units = [next(unit for name, unit, _ in names_and_units(heading) if folded(name) in spellings)]
        units += [] if self._unit_row is None else [unit_named(self._grid.cell(self._unit_row, column))]
        stated = {require_dimension(unit, part.unit) for unit in units if unit}
        if len({unit.factor for unit in stated}) > 1:
            raise BadValue("the column is given two units", "Keep the right one.")
        return next(iter(stated), None)

    def _other_columns(self, passed_over: set[str]) -> Iterator[str]:
        """Words, and the rows' own numbers, change nothing."""
        grid, rows = self._grid, np.array(self._rows)
        for column in range(int(np.diff(grid.starts)[rows].max())):
            codes, heading = grid.column(column, rows), grid.cell(self._top, column)
            if column in self._columns or not codes.any():
                continue
            counts_on = len(rows) > 1 and [grid.texts[code] for code in codes] == list(
                map(str, range(1, len(rows) + 1))
            )
            is_named = any(folded(name) in passed_over for name, _, _ in names_and_units(heading))
            if heading and (is_named or counts_on or not grid.number_like[codes].any()):
                yield quoted(heading)
            elif not (counts_on and column == 0):
                message = f"the column {quoted(heading)} is not read" if heading else "this cell has no heading"
                mend = "Work it into the other columns and delete it. Put quotes round a number with a comma in it."
                self._problems.append(grid.place(int(rows[np.argmax(codes > 0)]), column).problem(None, message, mend))


def _wrong_length(field: Field) -> tuple[str, str]:
    return f"the table must have from 1 to {_MOST_RECORDS:,} rows", f"Give one for each {field.per}."


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ")
