"""Whether a number in a row of totals is what its label says: the sum, count, mean or extreme of its column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from checker.errors import BadValue
from checker.formula.columns import Floats
from checker.read.logs.columns import TableColumns
from checker.read.logs.numbers import STORED, Style, read_number, style_of
from checker.read.logs.vocabulary import GROUP
from checker.rules.fields import Field

_ANY_NUMBER = Field("number", "")
_NUMBER = re.compile(r"[-+−]?[0-9.,]+(?:[ '’][0-9]{3}[0-9.,]*)*(?:[eE][+-]?[0-9]+|[ -]?[0-9]*/[0-9]+)?")
_STATISTICS: dict[str, Callable[[Floats], Any]] = {r"max": np.max, r"min": np.min, r"mean|avg|average|mittel": np.mean}
_UNNAMED: list[Callable[[Floats], Any]] = [np.sum, np.max, np.min]
# So many of the totals above are tried as the start of the rows that this one is for.
_MOST_STARTS = 3


class Totals:
    """For the tables of one file. Numbers are compared as they are written, without their units."""

    def __init__(self, tables: Sequence[TableColumns]) -> None:
        self._tables = tables
        self._numbers: dict[tuple[TableColumns, int], tuple[Floats, Style]] = {}

    def holds(self, table: TableColumns, row: int, column: int) -> bool:
        grid, (_, style) = table.grid, self._column(table, column)
        text, label = grid.cell(row, column), " ".join(grid.row(row))
        is_stored = grid.stored_numbers[grid.column(column, np.array([row]))[0]]
        total = _number(text, STORED if is_stored else style._replace(has_thousands=True))
        named = [each for words, each in _STATISTICS.items() if re.search(rf"(?i)\b(?:{words})", label)]
        decimals = re.search(r"[.,]([0-9]+)", text)
        rounding = 0.5 * 10.0 ** -len(decimals[1] if decimals else "")
        for values in self._parts(table, row, column):
            numbers = values[~np.isnan(values)]
            if not named and total in (len(values), len(numbers)):
                return True
            for statistic in (named or _UNNAMED) if len(numbers) else ():
                allowed = min(rounding, 0.05 * abs(total)) * 1.001 + 1e-9 * abs(total)
                if abs(statistic(numbers) - total) <= allowed:
                    return True
        return total == 0

    def _parts(self, table: TableColumns, row: int, column: int) -> Iterator[Floats]:
        """The rows that a total may be for: since the last gap, of its group, of its table, or of every table."""
        values, rows = self._column(table, column)[0], table.rows
        end = int(np.searchsorted(rows, row))
        for start in (np.flatnonzero(np.diff(rows[:end]) > 1) + 1)[: -_MOST_STARTS - 1 : -1].tolist():
            yield values[start:end]
        yield from (values[:end], values)
        if groups := table.cells.get(GROUP):
            words = set(re.split(r"[\s:,]+", " ".join(table.grid.row(row)))) | set(table.grid.row(row))
            named = [code for code, name in enumerate(groups.texts) if name and name in words]
            for code in (*named, *groups.codes[end - 1 : end].tolist()):
                yield values[groups.codes == code]
        field = next(each.field for each in table.header.headings if each.column == column) or ""
        for tables in ([each for each in self._tables if each.grid is table.grid], self._tables):
            found = ((each, each.header.column_of(field)) for each in tables)
            yield np.concatenate([self._column(each, at)[0] for each, at in found if at is not None])

    def _column(self, table: TableColumns, column: int) -> tuple[Floats, Style]:
        if (table, column) not in self._numbers:
            grid = table.grid
            codes, inverse = np.unique(grid.column(column, table.rows), return_inverse=True)
            texts, stored = [grid.texts[code] for code in codes.tolist()], grid.stored_numbers[codes]
            style = style_of([text for text, own in zip(texts, stored, strict=True) if not own], set(), grid.separator)
            style = style if style.mark else style._replace(mark=",")
            styles = (STORED if own else style for own in stored)
            self._numbers[table, column] = np.array(list(map(_number, texts, styles)), dtype=float)[inverse], style
        return self._numbers[table, column]


def _number(text: str, style: Style) -> float:
    with suppress(ValueError):
        if style.mark == ".":
            return float(text)
    with suppress(BadValue):
        if found := _NUMBER.match(text):
            return read_number(found[0], _ANY_NUMBER, None, style)
    return np.nan
