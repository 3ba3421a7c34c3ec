"""The system of units in which logs are written, so that their reader is answered in it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from checker.read.logs.cell_text import unit_after, unit_named
from checker.read.logs.columns import TableColumns
from checker.read.logs.vocabulary import UNITS
from checker.units.table import Unit, UnitSystem, in_system

_CUSTOMARY = ("in", "ft", "ksi", "psi", "kip", "lbf", "degF")
_MOST_LOOKED_AT = 50


def system_of(tables: Iterable[TableColumns]) -> UnitSystem:
    """That of most columns. Of a pair of columns in two units, the first counts."""
    units = [unit for table in tables for unit in _units(table)]
    customary = sum(unit.symbol in _CUSTOMARY for unit in units)
    return "us" if customary > sum(in_system(unit, "us").factor != unit.factor for unit in units) else "si"


def _units(table: TableColumns) -> Iterator[Unit]:
    general = table.cells[UNITS].texts[:_MOST_LOOKED_AT] if UNITS in table.cells else []
    for name, cells in table.cells.items():
        if cells.heading and table.vocabulary.is_measured(name):
            own = map(unit_after, cells.texts[:_MOST_LOOKED_AT])
            found = (*cells.heading.units, *own, *map(unit_named, general))
            yield from [unit for unit in found if unit and table.vocabulary.fits(unit, name)][:1]
