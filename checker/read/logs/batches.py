"""Turns a table's cells into features. Each distinct cell is converted once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from checker.errors import BadValue, MissingUnit, Problem, UnclearMark, UnknownUnit, did_you_mean, quoted
from checker.formula.columns import Column, Indices, Mask, Origin
from checker.job.table import Batch, Names, Place, names_of
from checker.read.logs.cell_text import BROKEN, DITTO, NO_VALUE, NUMBER_LIKE, unit_named
from checker.read.logs.columns import Cells, TableColumns
from checker.read.logs.numbers import STORED, plain_numbers, read_number, style_of
from checker.read.logs.vocabulary import GROUP, ID, KIND, UNITS, kind_named
from checker.rules.fields import Field, Unlisted
from checker.units.table import Unit

_LISTED = 5
_MOST_FAULTS, _MOST_UNREAD = 10, 1000
_NO_NAME = ("", "-", "–", "—")


class Batches:
    """`marks` are the decimal marks that the file shows. `kinds` are the ruleset's."""

    def __init__(self, columns: TableColumns, marks: set[str], kinds: Sequence[str], problems: list[Problem]) -> None:
        self._columns, self._marks, self._kinds, self._problems = columns, marks, kinds, problems
        self._grid, self._vocabulary, self._size = columns.grid, columns.vocabulary, len(columns.rows)

    def read(self, id_prefix: str) -> Iterator[Batch]:
        """With no id column, a feature is named by its row, after `id_prefix`."""
        if not self._size:
            return
        ids, groups = self._ids(id_prefix), self._groups()
        unique = len(set(ids)) == len(ids) or len(set(zip(ids, groups.codes.tolist(), strict=True))) == len(ids)
        for kind, own in self._by_kind():
            fields, columns = self._vocabulary.kinds[kind], {}
            for name, cells in self._columns.cells.items():
                if name in fields:
                    columns[name] = self._column(name, fields[name], cells, own)
                elif name in self._vocabulary.fields and cells.heading:
                    filled = np.array([not NO_VALUE.fullmatch(text) for text in cells.texts])
                    self._note(name, own[filled[cells.codes[own]]], f"a {kind} has no such field", "Leave it blank.")
            whole = len(own) == self._size
            own_ids = ids if whole else [ids[index] for index in own.tolist()]
            own_groups = groups if whole else names_of(groups.of(own))
            yield Batch(kind, own_ids, own_groups, own, columns, self._columns.placer(own), ids_are_unique=unique)

    def _by_kind(self) -> Iterator[tuple[str, Indices]]:
        cells, known = self._columns.cells.get(KIND), self._vocabulary.kinds
        if cells is None:
            told = {self._vocabulary.told_kinds.get(name) for name in self._columns.cells}
            possible = [kind for kind in self._kinds if kind in told] or self._kinds
            if len(possible) == 1:
                yield possible[0], np.arange(self._size)
            else:
                message = f"the ruleset checks several kinds ({', '.join(self._kinds)}), and the log does not say which"
                place = self._grid.place(self._columns.header.top)
                self._problems.append(place.problem(KIND, message, "Add a column headed `kind`."))
            return
        kinds = names_of([kind_named(text, known) for text in cells.texts]).take(cells.codes)
        if len(unknown := np.flatnonzero(kinds.codes < 0)):
            text = cells.texts[cells.codes[unknown[0]]]
            mend = f"{did_you_mean(text, known)} If the column is something else, say which field."
            self._note(KIND, unknown, f"{quoted(text)} is not a known kind", mend.strip(), (KIND, "FIELD"))
        for code, kind in enumerate(kinds.names):
            yield kind, np.flatnonzero(kinds.codes == code)

    def _ids(self, prefix: str) -> list[str]:
        cells, rows = self._columns.cells.get(ID), self._columns.rows
        if cells is None:
            return [f"{prefix}row {row}" for row in (rows + 1).tolist()]
        ids = list(map(cells.texts.__getitem__, cells.codes.tolist()))
        blank = np.flatnonzero(np.isin(cells.codes, [cells.texts.index(n) for n in _NO_NAME if n in cells.texts]))
        mend = "Give it an id. If it is a total, write Total there; if it is nothing, delete the row."
        self._note(ID, blank[~self._is_of_a_group(blank)], "this row may be a feature, but has no id", mend)
        for index in blank.tolist():
            ids[index] = f"{prefix}row {rows[index] + 1}"
        return ids

    def _is_of_a_group(self, rows: Indices) -> Mask:
        """A row that names its group and has no sizes, as one marked `Reshoot`, leaves only that group undecided."""
        columns, vocabulary = self._columns.cells, self._vocabulary
        found = np.full(len(rows), GROUP in columns and bool(vocabulary.beside_nothing))
        for name, cells in columns.items():
            if vocabulary.is_measured(name) and name not in vocabulary.title_fields and cells.heading:
                found &= np.array([not cells.texts[code] for code in cells.codes[rows].tolist()], dtype=bool)
        return found

    def _groups(self) -> Names:
        cells = self._columns.cells.get(GROUP)
        if cells is None:
            return Names(np.full(self._size, -1), [])
        texts = [None if NO_VALUE.fullmatch(text) or DITTO.fullmatch(text) else text for text in cells.texts]
        names = names_of(list(map([*texts, None].__getitem__, cells.codes.tolist())))
        if cells.heading or names.names:
            mend = "Name the group in every row, or merge the cells that share one."
            self._note(GROUP, np.flatnonzero(names.codes < 0), "no group is named", mend)
        return names

    def _column(self, name: str, field: Field, cells: Cells, own: Indices) -> Column:
        """A text is read once for each unit that it stands under."""
        units, unit_codes = self._units(name, field, cells)
        data = np.full(len(own), np.nan) if field.holds_floats else np.full(len(own), None, dtype=object)
        origin = np.full(len(own), Origin.ABSENT, dtype=np.uint8)
        for number, unit in enumerate(units):
            at = np.flatnonzero((unit_codes[own] == number) & (cells.codes[own] >= 0))
            codes = cells.codes[own[at]]
            values, given, faults = self._values(field, cells, np.flatnonzero(np.bincount(codes)), unit)
            if name in self._vocabulary.notes:
                values, given = (
                    np.array([text or None for text in cells.texts], object),
                    np.array(cells.texts, object) != "",
                )
            elif name in self._vocabulary.open_choices:
                for code in list(faults):
                    values[code], given[code] = Unlisted(cells.texts[code]), True
                faults = faults if len(faults) >= _MOST_UNREAD else {}
            data[at] = values[codes]
            origin[at] = np.where(given, np.uint8(Origin.FEATURE), np.uint8(Origin.EMPTY))[codes]
            self._note_faults(name, cells, own[at], faults)
        return Column(data, origin, _errors(cells, own, origin == Origin.EMPTY))

    def _units(self, name: str, field: Field, cells: Cells) -> tuple[list[Unit | None], Indices]:
        """The header's unit, else the one that a title block or a column of units gives each row."""
        general = self._general_units
        if (cells.heading and cells.heading.units) or general is None or field.type != "number":
            return [next(iter(cells.heading.units), None) if cells.heading else None], np.zeros(self._size, np.intp)
        fitting = [unit if self._vocabulary.fits(unit, name) else None for unit in (*general[0], None)]
        units = list(dict.fromkeys(fitting))
        return units, np.array(list(map(units.index, fitting)))[general[1]]

    @cached_property
    def _general_units(self) -> tuple[list[Unit | None], Indices] | None:
        cells = self._columns.cells.get(UNITS)
        return None if cells is None else (list(map(unit_named, cells.texts)), cells.codes)

    def _values(
        self, field: Field, cells: Cells, wanted: Indices, unit: Unit | None
    ) -> tuple[Any, Any, dict[int, BadValue]]:
        """For each distinct text: its value and whether it has one. Also the faults, by the text's code."""
        size = len(cells.texts)
        values: Any = np.full(size, np.nan) if field.holds_floats else np.full(size, None, dtype=object)
        given, faults = np.zeros(size, dtype=bool), {}
        read: Callable[[int], Any] = lambda code: field.parse(cells.texts[code])  # noqa: E731
        if field.type == "number":
            style = style_of(cells.typed(), self._marks, self._grid.separator)

            def read(code: int) -> float:
                own = cells.stated[code].stated_unit if cells.stated else None
                return read_number(cells.texts[code], field, own or unit, STORED if cells.stored[code] else style)

            for stored in (False, True) if cells.heading else ():
                codes = wanted[cells.stored[wanted] == stored]
                quick = plain_numbers(
                    [cells.texts[c] for c in codes.tolist()], field, unit, STORED if stored else style
                )
                given[codes] = ~np.isnan(quick)
                values[codes[given[codes]]] = quick[given[codes]]
        for code in wanted[~given[wanted]].tolist():
            try:
                if not NO_VALUE.fullmatch(cells.texts[code]) or cells.texts[code] in field.choices:
                    values[code], given[code] = read(code), True
            except BadValue as error:
                faults[code] = error
                if len(faults) >= _MOST_UNREAD:
                    break
        return values, given, faults

    def _note_faults(self, name: str, cells: Cells, own: Indices, faults: dict[int, BadValue]) -> None:
        """One problem for each sort of fault in a column, with the cells that have it."""
        sorts: dict[tuple[type, str], list[int]] = {}
        for code, error in faults.items():
            is_number = NUMBER_LIKE.match(cells.texts[code]) or self._vocabulary.is_measured(name)
            sort = error.mend if is_number else cells.texts[code]
            sorts.setdefault((type(error), sort if type(error) is BadValue else ""), []).append(code)
        for codes in list(sorts.values())[:_MOST_FAULTS]:
            rows = own[np.isin(cells.codes[own], codes)]
            first = int(cells.codes[rows[0]])
            error = faults[first]
            message, mend = error.message, error.mend
            label = cells.heading.text if cells.heading else cells.stated[first].label
            ways = []
            if isinstance(error, UnknownUnit) and not error.text[:1].isalpha():
                message, mend = f"{quoted(cells.texts[first])} is not one number", "Write one number, with its unit."
            if isinstance(error, MissingUnit):
                symbol = self._vocabulary.fields[name].unit.symbol
                mend = f'State it in the header, as in "{label} ({symbol})", or map the column with its unit.'
                ways = [(label, f"{name} [{symbol}]")]
            elif not cells.heading or (len(rows) == len(own) > 1 and not isinstance(error, UnclearMark)):
                mend, ways = f"{mend} If {quoted(label)} is something else, leave it out.".strip(), [(label, "-")]
            self._note(name, rows if cells.heading else rows[:1], message, mend, *ways)

    def _note(self, name: str, rows: Indices, message: str, mend: str, *columns: tuple[str, str]) -> None:
        if not len(rows):
            return
        places: list[Place] = [self._columns.place(index, name) for index in rows[: _LISTED + 1].tolist()]
        if len(rows) > 1:
            more = f" and {len(rows) - len(places):,} more" if len(rows) > len(places) else ""
            message += f"; likewise {', '.join(str(place.cell) for place in places[1:])}{more}"
        self._problems.append(places[0].problem(name, message, mend, *columns))


def _errors(cells: Cells, own: Indices, empty: Any) -> Any:
    """The text of each empty cell that holds an error; None if none does."""
    codes = np.unique(cells.codes[own[empty]]).tolist() if empty.any() else []
    if not (broken := [code for code in codes if BROKEN.fullmatch(cells.texts[code])]):
        return None
    texts = np.full(len(cells.texts) + 1, None, dtype=object)
    texts[broken] = [cells.texts[code] for code in broken]
    return texts[cells.codes[own]]
