"""One kind's features and its records of nothing found, as a plugin's reading sees and changes them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.errors import BadValue, Problem, did_you_mean, quoted
from checker.files import file_name
from checker.formula.columns import ABSENT, Column, Indices, Mask, Origin
from checker.job.consistency import MOST_SHOWN
from checker.job.doubts import Doubt, doubt_at
from checker.job.logs import GivenLog, Log
from checker.job.records import Objection
from checker.job.table import Place, Table
from checker.rules.fields import Unlisted
from checker.rules.log_reading import LogReading, Wording, fields_read
from checker.units.printing import quantity_text
from checker.units.table import UnitSystem


class EntriesView:
    """What the SDK calls `Entries`. `features` and `clean` are tables, either of which may have no rows."""

    def __init__(
        self,
        reading: LogReading,
        features: Table,
        clean: Table,
        log: Indices,
        logs: Sequence[GivenLog],
        covered: frozenset[str],
        tables: Sequence[Log] = (),
        units: UnitSystem = "si",
    ) -> None:
        readings = ((table.source.name, each) for table in tables for each in reversed(table.readings))
        self._headers = {(file, each.field): each.header for file, each in readings}
        self.features, self._clean, self.log, self._logs, self.covered = features, clean, log, logs, covered
        self._fields, self._units = fields_read(reading), units
        self._rows = features.first_rows(), clean.first_rows()
        self.ids = [*features.ids, *clean.ids]
        self.is_feature = np.arange(len(self.ids)) < len(features.ids)
        self.doubts: list[Doubt] = []
        self.problems: list[Problem] = []
        self.objections: list[Objection] = []
        self.inferred: set[str] = set()
        for name in reading.open_choices:
            self._withhold_unlisted(name)

    @cached_property
    def groups(self) -> NDArray[Any]:
        return self._joined(lambda table, rows: np.array([*table.groups.names, None], object)[table.groups.codes[rows]])

    def file(self, index: int) -> str:
        return file_name(self._place(index, "id").file)

    def option(self, name: str) -> NDArray[Any]:
        return np.array([*(log.options.get(name) for log in self._logs), None], dtype=object)[self.log]

    def values(self, name: str) -> NDArray[Any]:
        field = self._fields[name]
        if all(self._column(table, name) is ABSENT for table in (self.features, self._clean)):
            return np.broadcast_to(np.array(np.nan if field.holds_floats else None), len(self.ids))

        def part(table: Table, rows: Indices) -> NDArray[Any]:
            column, lacking = self._column(table, name).take(rows), np.array(np.nan if field.holds_floats else None)
            return np.where(column.origin >= Origin.DEFAULTS, column.data, lacking)

        return field.unit.from_base(self._joined(part)) if field.holds_floats else self._joined(part)

    def written(self, name: str) -> NDArray[Any]:
        values = self.values(name).tolist()
        return np.fromiter(map(getattr, values, repeat("written"), values), object, len(values))

    def own(self, name: str) -> Mask:
        return np.asarray(self._origins(name) == Origin.FEATURE)

    def untold(self, name: str) -> Mask:
        errors = self._joined(lambda table, rows: self._column(table, name).take(rows).is_error)
        return np.asarray((self._origins(name) == Origin.UNKNOWN) | errors)

    def is_in_row(self, index: int, name: str) -> bool:
        own, row = (re.sub(r".*\D", "", self._place(index, each).cell or "") for each in (name, "id"))
        return not own or own == row

    def quantity(self, text: str, name: str) -> float:
        try:
            return float(self._fields[name].unit.from_base(float(self._fields[name].parse(text))))
        except BadValue:
            return np.nan

    def printed(self, value: float, name: str) -> str:
        unit = self._fields[name].unit
        return quantity_text(unit.to_base(float(value)), unit, self._units, digits=5)

    def infer(self, name: str, where: Mask, values: Any, source: str) -> None:
        numbers = self._fields[name].unit.to_base(np.broadcast_to(np.asarray(values, dtype=float), where.shape))
        count = len(self.features.ids)
        if where[:count].any():
            self.features = _inferred(self.features, name, where[:count], numbers[:count], source)
            self.inferred.add(name)
        if where[count:].any():
            self._clean = _inferred(self._clean, name, where[count:], numbers[count:], source)

    def doubt(self, where: Mask, name: str, message: Wording, mend: str, *, options: Mapping[str, Any] = {}) -> None:
        """Entries that share a cell, or an option, share a doubt. The last of a long run stands for the rest."""
        found: dict[object, tuple[int, list[int]]] = {}
        rest: list[int] = []
        for index in np.flatnonzero(where).tolist():
            key = self.log[index] if options else self._place(index, name)
            if key in found or len(found) < MOST_SHOWN:
                found.setdefault(key, (index, []))[1].append(index)
            else:
                rest.append(index)
        for first, sharing in found.values():
            place, groups = self._place(first, name), self.groups[sharing].tolist()
            text = self._in_column(first, name) + message(first)
            self.doubts.append(doubt_at(place, text, mend, groups=groups, entry=options))
        if rest:
            text = f"{message(rest[0])}; likewise {len(rest) - 1:,} more" if rest[1:] else message(rest[0])
            self.doubts.append(doubt_at(self._place(rest[0], name), text, mend, groups=self.groups[rest].tolist()))

    def refuse(self, where: Mask, name: str, message: Wording, mend: str) -> None:
        for index in np.flatnonzero(where)[:MOST_SHOWN].tolist():
            self.problems.append(self._place(index, name).problem(name, message(index), mend))

    def object_to(self, where: Mask, mode: str, objection: str) -> None:
        if where.any():
            self.objections.append(Objection(where, mode, objection))

    def _in_column(self, index: int, name: str) -> str:
        """A wrong value is often a column that means something else."""
        place = self._place(index, name)
        header = name != "group" and self.is_in_row(index, name) and self._headers.get((place.file, name))
        return f"under {quoted(header)}, " if header else ""

    def _withhold_unlisted(self, name: str) -> None:
        """A feature's unknown word is no value. It is no blank either, which a rule might pass over."""
        column, choices = self._column(self.features, name), self._fields[name].choices
        words = [word for word in set(np.ravel(column.data).tolist()) if isinstance(word, Unlisted)]
        if not words:
            return
        said = {
            word: f"{name} is {quoted(word)}, which is not known. {did_you_mean(word, choices, listed=0)}".strip()
            + f" Correct it, or say what it means under `logs`, as in `values: {{{name}: {{{word}: {choices[0]}}}}}`"
            for word in words
        }
        reasons = np.array(list(map(said.get, column.data.tolist())), dtype=object)
        unlisted = reasons.astype(bool)
        withheld = Column(
            np.where(unlisted, np.array(None), column.data),
            np.where(unlisted, np.uint8(Origin.UNKNOWN), column.origin),
            reasons if column.reasons is None else np.where(unlisted, reasons, column.reasons),
        )
        self.features = self.features._replace(columns={**self.features.columns, name: withheld})

    def _column(self, table: Table, name: str) -> Column:
        """A ruleset may have a field of its own by the same name."""
        is_ours = table.fields[name].description == self._fields[name].description
        return table.columns.get(name, ABSENT) if is_ours else ABSENT

    def _origins(self, name: str) -> NDArray[Any]:
        return self._joined(lambda table, rows: self._column(table, name).take(rows).origin)

    def _joined(self, part: Callable[[Table, Indices], NDArray[Any]]) -> NDArray[Any]:
        both = zip((self.features, self._clean), self._rows, strict=True)
        return np.concatenate([np.broadcast_to(part(table, rows), len(rows)) for table, rows in both])

    def _place(self, index: int, name: str) -> Place:
        count = len(self.features.ids)
        if index < count:
            return self.features.place(int(self._rows[0][index]), name)
        return self._clean.place(int(self._rows[1][index - count]), name)


def _inferred(table: Table, name: str, where: Mask, values: NDArray[Any], source: str) -> Table:
    """Each value takes the place and the origin of its source. One that a load case gives stays."""
    column = table.columns.get(name, ABSENT)
    rows, values = where[table.feature] & (column.origin != Origin.CASE), values[table.feature]
    level = np.clip(table.columns[source].origin, np.uint8(Origin.DEFAULTS), np.uint8(Origin.FEATURE))
    origin = np.where(rows, np.where(np.isnan(values), np.uint8(Origin.EMPTY), level), column.origin)
    return table._replace(
        columns={**table.columns, name: Column(np.where(rows, values, column.data), origin, column.reasons)},
        place=lambda row, field: table.place(row, source if field == name and rows[row] else field),
    )
