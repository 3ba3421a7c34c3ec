"""An acceptance table as text, as a figure, and as what a report prints."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checker.explore.acceptance import AcceptanceTable, entry_name
from checker.render.labels import printable
from checker.render.terminal import Terminal
from checker.rules.figures import Curve, Figure, Mark, Scale
from checker.units.printing import Rounding, stated_text
from checker.units.table import UnitSystem


def acceptance_lines(table: AcceptanceTable, units: UnitSystem, terminal: Terminal) -> Iterator[str]:
    yield terminal.styled(printable(f"{table.label}: {table.title[:1].lower()}{table.title[1:]}"), "1")
    zones = printed_zones(table, units)
    yield from ("", *(f"{letter}  {name}" for letter, name in zones), "")
    rows = [(label, *cells) for _, label, cells in printed_rows(table, units)]
    yield from terminal.table_lines((table.plan.against, *(letter for letter, _ in zones)), rows)
    yield ""
    if not table.entries:
        yield terminal.verdict("fail", "Nothing passes.")
    for text in table.conditions if table.entries else ():
        yield from terminal.wrapped(text, "", "")
    for notice in table.notices:
        yield from terminal.wrapped(notice, "Notice: ", "  ")


def printed_zones(table: AcceptanceTable, units: UnitSystem) -> list[tuple[str, str]]:
    """Each one's letter and name."""
    return [
        (entry_name(0, number)[0], zone.name.replace("{}", _text(table, zone.value or 0, units, "up")))
        for number, zone in enumerate(table.plan.zones)
    ]


def printed_rows(table: AcceptanceTable, units: UnitSystem) -> list[tuple[int, str, list[str]]]:
    """Each one's number, its value and its entries, rounded down."""
    return [
        (number, f"up to {_text(table, row, units)}", [_text(table, size, units) if size else "none" for size in sizes])
        for number, (row, sizes) in enumerate(zip(table.plan.rows, table.sizes, strict=True), 1)
    ]


def acceptance_figure(table: AcceptanceTable, units: UnitSystem) -> Figure:
    """Steps, as an entry holds only up to its own row. It shows the first zone and the last."""
    plan, sizes, zones = table.plan, np.array(table.sizes), printed_zones(table, units)
    edges = np.repeat([0, *plan.rows], 2)[1:-1]
    marks: list[Mark] = [Curve(edges, np.repeat(sizes[:, 0], 2), ": ".join(zones[0]), "main")]
    if len(zones) > 1:
        marks.append(Curve(edges, np.repeat(sizes[:, -1], 2), ": ".join(zones[-1]), "second"))
    return Figure(
        table.title,
        Scale(plan.against.replace("_", " "), plan.unit, limits=(0, plan.rows[-1])),
        Scale(plan.size.replace("_", " "), plan.unit, limits=(0, 1.15 * sizes.max())),
        marks,
        "What lies on or under its line passes. Where a line is at 0, nothing does.",
    )


def _text(table: AcceptanceTable, value: float, units: UnitSystem, rounding: Rounding = "down") -> str:
    return stated_text(value, table.plan.unit, units, rounding)
