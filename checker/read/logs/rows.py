"""Tells the rows that are features from totals, notes and unused lines. In doubt, a row is a feature."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from enum import Enum
from functools import cached_property, partial
from itertools import takewhile

import numpy as np

from checker.formula.columns import Indices, Mask
from checker.read.logs.cell_text import BROKEN, NO_VALUE, NOTE, NUMBER_LIKE, PAGE, STATISTIC, TOTAL, has_digit, is_prose
from checker.read.logs.grid import Codes, Grid
from checker.read.logs.headers import Header
from checker.read.logs.titles import label_meaning, statements
from checker.read.logs.vocabulary import GROUP, ID, KIND, UNITS, Vocabulary

_WORD = re.compile(r"\w")
_NONE = re.compile(r"(?i)none|nil")
_CODE = re.compile(r"[^\s:=\d]*\d[^\s:=]*")


class Sort(Enum):
    FEATURE = "a feature"
    NOTE = "a title or a note"
    TOTAL = "a total"
    UNUSED = "an unused line"
    BROKEN = "it has only errors, or formulas with no value"
    NUMBERED = "an unused numbered line"
    EQUIPMENT = "a table of equipment"
    NOTHING_FOUND = "it says that nothing was found"


def looks_like_a_feature(cells: list[str], vocabulary: Vocabulary) -> bool:
    """Whatever the header, it has a choice and several numbers."""
    if sum(bool(NUMBER_LIKE.match(cell)) for cell in cells) < 2:
        return False
    words = [cell for cell in cells if not cell.isdecimal()]
    telling = [name for name in vocabulary.choice_fields if name not in vocabulary.tentative]
    return any(vocabulary.is_choice(name, cell) for name in telling for cell in words)


class Sorter:
    """For the rows under one header. Its own fields are those that a title block cannot state."""

    def __init__(self, grid: Grid, header: Header, vocabulary: Vocabulary) -> None:
        self._grid, self._vocabulary = grid, vocabulary
        self._used = {each.column: each.field for each in header.headings if each.field}
        self._used = {column: name for column, name in self._used.items() if name not in vocabulary.notes}
        self.id_column, self.group_column = header.column_of(ID), header.column_of(GROUP)
        fields = {column: name for column, name in self._used.items() if name not in (ID, GROUP, UNITS)}
        own = {column: name for column, name in fields.items() if name not in vocabulary.title_fields}
        self._own = own or fields
        self.measured = [column for column, name in self._own.items() if vocabulary.is_measured(name)]
        self._chosen = [column for column, name in self._own.items() if name in (KIND, *vocabulary.choice_fields)]

    @cached_property
    def doubtful(self) -> Indices:
        """The rows that are neither blank nor plainly features. Only these need a look one by one."""
        rows = self._grid.filled_rows
        is_clean = self._are_clean(rows)
        rows, clean = rows[~is_clean & ~self._has_a_choice(rows)], rows[is_clean]
        numbers = np.zeros(len(rows), dtype=np.intp)
        for column in self.measured:
            numbers += self._passing(NUMBER_LIKE.match, self._grid.column(column, rows))
        plain = numbers > 0
        first, name = self._names(rows[plain])
        plain[numbers > 0] = self._passing(_CODE.fullmatch, first) & self._passing(_CODE.fullmatch, name)
        # With every measurement filled in, a name may be any words but those of a total or a label.
        full = (numbers >= max(len(self.measured), 2)) & ~plain
        first, name = self._names(rows[full])
        plain[full] = ~(self._passing(self._is_wording, first) | self._passing(self._is_wording, name))
        doubtful: Indices = np.union1d(rows[~plain], clean)
        return doubtful

    def _are_clean(self, rows: Indices) -> Mask:
        """A choice's own cell says that nothing was found, and the rest only says where and how it was looked for."""
        says, clean = self._vocabulary.says_nothing_found, np.zeros(len(rows), dtype=bool)
        for column in self._chosen if self._vocabulary.beside_nothing else ():
            clean |= self._passing(says, self._grid.column(column, rows))
        for column in (column for column, name in self._own.items() if name not in self._vocabulary.beside_nothing):
            codes = self._grid.column(column, rows[clean])
            clean[clean] = self._passing(NO_VALUE.fullmatch, codes) | self._passing(says, codes)
        return clean

    def _has_a_choice(self, rows: Indices) -> Mask:
        """Not so a row that may be a legend: it has no measurements, and a choice for its name too."""
        found, bare = np.zeros(len(rows), dtype=bool), np.ones(len(rows), dtype=bool)
        for column in self.measured:
            bare &= self._grid.column(column, rows) == 0
        for column in self._chosen:
            is_choice = partial(self._is_choice, column)
            chosen = self._passing(is_choice, self._grid.column(column, rows))
            chosen[bare] &= ~self._passing(is_choice, self._names(rows[bare])[1])
            found |= chosen
        return found

    def _names(self, rows: Indices) -> tuple[Codes, Codes]:
        """Each row's first cell, and its id if there is such a column."""
        first = self._grid.first_cells[rows]
        return first, first if self.id_column is None else self._grid.column(self.id_column, rows)

    def _passing(self, test: Callable[[str], object], codes: Codes) -> Mask:
        """Each distinct text is tested once."""
        passes = np.bincount(codes) > 0
        passes[passes] = [bool(test(self._grid.texts[code])) for code in np.flatnonzero(passes).tolist()]
        return passes[codes]

    def sort(self, row: int) -> Sort:
        cells, name = self._grid.row(row), self._grid.cell(row, self.id_column)
        filled = {column: cell for column, cell in enumerate(cells) if not NO_VALUE.fullmatch(cell)}
        if not any(map(_WORD.search, filled.values())):
            return Sort.BROKEN if any(map(BROKEN.fullmatch, cells)) else Sort.UNUSED
        name = "" if NO_VALUE.fullmatch(name) else name
        if len(filled) == 1 and _CODE.fullmatch(name):
            return Sort.NUMBERED if _is_line_number(name) else Sort.FEATURE
        if self._is_legend(name, filled):
            return Sort.NOTE
        if self._is_clean(filled) or (self._is_of_no_type(filled) and not any(map(BROKEN.fullmatch, cells))):
            return Sort.NOTHING_FOUND
        if self._lists_settings(*filled.values()):
            return Sort.EQUIPMENT
        if any(self._is_choice(column, filled[column]) for column in self._chosen if column in filled):
            return Sort.FEATURE
        if is_page_footer(name, list(filled.values())):
            return Sort.NOTE
        sort = self._sort_by_wording(row, name, filled) or self._sort_by_cells(row, name, filled)
        # Pasted into the wrong columns, a feature must still not be lost.
        return Sort.FEATURE if sort is not Sort.TOTAL and self._is_astray(cells) else sort

    def _is_clean(self, filled: dict[int, str]) -> bool:
        """Beside the words there may be the method, and with them in a choice's own cell the part examined too."""
        says, beside = self._vocabulary.says_nothing_found, self._vocabulary.beside_nothing
        rest = [column for column in self._own if column in filled and not says(filled[column])]
        if not rest or any(self._own[column] not in beside for column in rest):
            return False
        telling = self._chosen if set(rest) & set(self.measured) else filled
        return any(says(filled.get(column, "")) for column in telling)

    def _is_of_no_type(self, filled: dict[int, str]) -> bool:
        """`None` says that nothing was found only in the cell for what was found, and with no size beside it."""
        beside, own = self._vocabulary.beside_nothing, [column for column in self._own if column in filled]
        rest = [column for column in own if column in self.measured or self._own[column] not in beside]
        if len(rest) != 1 or self._own[rest[0]] not in self._vocabulary.open_choices:
            return False
        return bool(_NONE.fullmatch(filled[rest[0]])) and not self._is_choice(rest[0], filled[rest[0]])

    def _lists_settings(self, label: str, *cells: str) -> bool:
        """A word for equipment, and then only the values of one setting, as in `Angles, 45, 60, 70`."""
        vocabulary = self._vocabulary
        if len(cells) < 2 or has_digit(label) or not vocabulary.equipment.search(label):
            return False
        settings = vocabulary.beside_nothing.intersection(vocabulary.choice_fields)
        return any(all(vocabulary.is_choice(name, cell) for cell in cells) for name in settings)

    def _sort_by_wording(self, row: int, name: str, filled: dict[int, str]) -> Sort | None:
        first = next(iter(filled.values()))
        merged = len(set(filled.values())) == 1 and is_prose(first)
        numbers = [column for column in self.measured if NUMBER_LIKE.match(filled.get(column, "")) and not merged]
        own = [filled[column] for column in self._own if column in filled]
        leading = (cell for column, cell in filled.items() if not numbers or column < min(numbers))
        if STATISTIC.match(name) or TOTAL.match(name or first):
            return Sort.TOTAL
        # A count may stand in the place of an id, and `Max` beside a blank one.
        is_count = name.isdecimal() and len(filled) == 2 and not own and TOTAL.match(first)
        if is_count or (not name and self.id_column is not None and STATISTIC.fullmatch(first)):
            return Sort.TOTAL
        if not name and any(TOTAL.fullmatch(cell.rstrip(":.")) for cell in leading):
            return Sort.TOTAL
        if self._says_nothing_found(filled, own) and not NOTE.match(first):
            return Sort.NOTHING_FOUND
        if self._describes_one(first):
            return Sort.FEATURE
        if (
            merged
            or (first.endswith(":") and not _CODE.fullmatch(first[:-1]))
            or self._states_a_title(row, first, len(numbers))
        ):
            return Sort.NOTE
        if numbers and (len(numbers) == len(self.measured) or len(numbers) > 1 or not NOTE.match(first)):
            return Sort.FEATURE
        if NOTE.match(first) or (":" in first and not first[0].isdigit()):
            return Sort.NOTE
        if is_prose(first) and (not name or is_prose(name)) and len(own) < max(3, len(self._own) - 1):
            return Sort.NOTE
        return None

    def _sort_by_cells(self, row: int, name: str, filled: dict[int, str]) -> Sort:
        """A form may come with its lines numbered, and with the values that they share filled in."""
        if filled.keys() & self._own.keys():
            return Sort.FEATURE
        others = {column: cell for column, cell in filled.items() if column not in self._used}
        entered = [
            cell for column, cell in others.items() if not _is_preprinted(cell, self._grid.cell(row - 1, column))
        ]
        if not name:
            is_measurement = len(entered) > 1 and any(map(NUMBER_LIKE.match, entered))
            return Sort.FEATURE if is_measurement or (entered and len(others) < len(filled)) else Sort.UNUSED
        return Sort.NUMBERED if _is_line_number(name) and not entered else Sort.FEATURE

    def _is_legend(self, name: str, filled: dict[int, str]) -> bool:
        """Two cells that spell the same choice, the first in the place of an id."""
        cells, vocabulary = [cell for cell in filled.values() if cell != "="], self._vocabulary
        return len(cells) == 2 and cells[0] == name != cells[1] and vocabulary.are_one_choice(*cells)

    def _is_astray(self, cells: list[str]) -> bool:
        """It has as many numbers as a feature has, and a choice in some other column."""
        numbers = sum(bool(NUMBER_LIKE.match(cell)) for cell in cells)
        return numbers >= len(self.measured) and looks_like_a_feature(cells, self._vocabulary)

    def _is_wording(self, text: str) -> bool:
        if not text or ":" in text or TOTAL.match(text) or STATISTIC.match(text) or len(text.split()) > 2:
            return True
        return not has_digit(text) and bool(self._vocabulary.meaning(text))

    def choices_in(self, text: str) -> Iterator[tuple[int, str]]:
        """The values of the table's choice columns that a sentence names, each with the number of its first word."""
        words = re.findall(r"\w+", text[:300])
        for start, word in enumerate(words):
            for size in (1, 2, 3, 4) if self._vocabulary.begins_a_choice(word) else ():
                phrase = " ".join(words[start : start + size])
                if (len(phrase) > 2 or phrase.isupper()) and any(self._is_choice(c, phrase) for c in self._chosen):
                    yield start, phrase

    def _describes_one(self, text: str) -> bool:
        """A sentence that begins with such a value and has a figure, unlike a legend."""
        is_legend = "=" in text or not has_digit(text)
        return not is_legend and " " in text and next(self.choices_in(text), (1, ""))[0] == 0

    def _is_choice(self, column: int, text: str) -> bool:
        return self._vocabulary.is_choice(self._own[column], text)

    def _says_nothing_found(self, filled: dict[int, str], own: list[str]) -> bool:
        says = self._vocabulary.says_nothing_found
        return all(map(says, own)) and any(map(says, filled.values()))

    def _states_a_title(self, row: int, first: str, numbers: int) -> bool:
        """A row that begins with a group's label and name may also be a feature of that group."""
        if label_meaning(first, self._vocabulary) and numbers < max(len(self.measured), 3):
            return True
        stated = [each for each in statements(self._grid, row, self._vocabulary) if each.text]
        in_its_column = any(each.column == self.group_column and each.label != first for each in stated[:1])
        if (
            not stated
            or _CODE.fullmatch(first)
            or (in_its_column and len(stated) < len(set(self._grid.row(row)) - {""}))
        ):
            return False
        return numbers <= sum(bool(NUMBER_LIKE.match(each.text)) for each in stated if each.label != each.text) and (
            not numbers or any(each.column in self.measured for each in stated)
        )


def _is_line_number(text: str) -> bool:
    return text.isdecimal() and len(text) < 10


def _is_preprinted(cell: str, above: str) -> bool:
    """A number that nobody measured: zero, that of the line above, or the next after it."""
    counts_on = _is_line_number(cell) and _is_line_number(above) and int(cell) == int(above) + 1
    return bool(NUMBER_LIKE.match(cell)) and (cell == above or counts_on or not cell.strip("0.,"))


def is_page_footer(name: str, cells: list[str]) -> bool:
    """`Page 1 of 2`, in one cell or several, with nothing but words before it."""
    words = list(takewhile(lambda cell: not NUMBER_LIKE.match(cell), cells))
    endings = (" ".join(cells[start:]) for start in range(len(words))[-2:])
    return (not name or is_prose(name)) and any(map(PAGE.fullmatch, endings))
