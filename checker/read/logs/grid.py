"""A sheet of cells. Each distinct text is kept once, so that it is looked at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from checker.errors import InputError, Problem
from checker.formula.columns import Indices, Mask
from checker.job.table import Place
from checker.read.logs.cell_text import NUMBER_LIKE

MOST_CELLS = 30_000_000
MOST_COLUMNS = 16_384
Codes = NDArray[np.int32]


@dataclass(eq=False)
class Grid:
    """`codes` holds the rows end to end, as indices into `texts`, and `starts` where each begins. Code 0 is blank.

    `stored_numbers` marks the texts that a workbook holds as numbers. `separator` is empty for a workbook.
    `breaks` counts the line breaks inside the cells above each row. `formats_unseen` marks a sheet whose number
    formats, errors and formulas could not be made out. `asides` holds the texts of its comments and text boxes.
    """

    file: str
    sheet: str | None
    texts: list[str]
    codes: Codes
    starts: Indices
    stored_numbers: Mask
    separator: str = ""
    first_line: int = 1
    has_merges: bool = False
    breaks: Indices | None = None
    formats_unseen: bool = False
    asides: Sequence[str] = ()

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    def row(self, row: int) -> list[str]:
        """A row's texts, up to its last filled cell."""
        codes = self.codes[self.starts[row] : self.starts[row + 1]].tolist() if 0 <= row < self.height else []
        while codes and not codes[-1]:
            codes.pop()
        return list(map(self.texts.__getitem__, codes))

    def filled_cells(self, row: int) -> list[tuple[int, str]]:
        """Each with its column. A merged cell counts once."""
        return [next(same) for text, same in groupby(enumerate(self.row(row)), key=lambda cell: cell[1]) if text]

    def cell(self, row: int, column: int | None) -> str:
        """Blank outside the grid, and for no column."""
        return "" if column is None else "".join(self.row(row)[column : column + 1])

    def column(self, column: int, rows: Indices) -> Codes:
        """A short row is blank where it ends."""
        at = self.starts[rows] + column
        return np.where(at < self.starts[rows + 1], self.codes.take(at, mode="clip"), np.int32(0))

    @cached_property
    def number_like(self) -> Mask:
        """Which of the distinct texts begin as a quantity does."""
        return np.fromiter(map(bool, map(NUMBER_LIKE.match, self.texts)), bool, len(self.texts))

    def has_number(self, row: int) -> bool:
        """For one row, without looking at every text of a long log."""
        return any(map(NUMBER_LIKE.match, self.row(row)))

    @cached_property
    def numbers_in_row(self) -> Indices:
        running = np.concatenate([[0], np.cumsum(self.number_like[self.codes], dtype=np.int32)])
        return np.diff(running[self.starts])

    @cached_property
    def filled_rows(self) -> Indices:
        return np.flatnonzero(self.first_cells)

    @cached_property
    def first_cells(self) -> Codes:
        """Each row's first filled cell, or 0."""
        first = np.zeros(self.height, dtype=np.int32)
        rows, column = np.flatnonzero(np.diff(self.starts)), 0
        while len(rows):
            first[rows] = self.codes[self.starts[rows] + column]
            column += 1
            rows = rows[(first[rows] == 0) & (self.starts[rows] + column < self.starts[rows + 1])]
        return first

    def without(self, rows: Iterable[int]) -> Grid:
        """The same grid, with these rows blank."""
        codes = self.codes.copy()
        for row in rows:
            codes[self.starts[row] : self.starts[row + 1]] = 0
        return replace(self, codes=codes)

    def row_name(self, row: int) -> str:
        return f"sheet {self.sheet}, row {row + 1}" if self.sheet else f"row {row + 1}"

    def address(self, row: int, column: int) -> str:
        return f"{f'{self.sheet}!' if self.sheet else ''}{letters(column)}{row + 1}"

    def place(self, row: int, column: int | None = None) -> Place:
        if self.sheet is not None:
            return Place(self.file, None, self.address(row, column or 0))
        line = self.first_line + row + (0 if self.breaks is None else int(self.breaks[row]))
        return Place(self.file, line, None if column is None else self.address(row, column))


def tidied(texts: list[str], codes: Codes) -> tuple[list[str], Codes]:
    """Without padding, and without the `="…"` by which exports keep a cell as text. `texts` begins with the blank."""
    clean = list(map(str.strip, texts))
    if '="' in "".join(clean):
        clean = [text[2:-1].strip() if text[:2] == '="' and text[-1] == '"' else text for text in clean]
    if clean.count("") > 1:
        codes = np.where(np.fromiter(map(bool, clean), bool, len(clean))[codes], codes, np.int32(0))
    return clean, codes


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def too_many_cells(file: str) -> InputError:
    message = f"the file is larger than the limit of {MOST_CELLS:,} cells or {MOST_COLUMNS:,} columns"
    return InputError(Problem(message, "Delete the rows and columns that are not used, or split it.", file))
