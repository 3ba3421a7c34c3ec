"""A solution as text and as a figure. Every limit is rounded to its safe side."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checker.explore.ranges import Range
from checker.explore.solving import Over, Solution
from checker.render.labels import printable
from checker.render.terminal import Terminal
from checker.rules.figures import Curve, Figure, Mark, Points, Scale
from checker.units.printing import DIGITS, stated_text
from checker.units.table import UnitSystem

_CHART_WIDTH = 40


class SolutionWords(NamedTuple):
    """`rows` has each value of the second input, with what passes there."""

    heading: str
    answer: str
    rows: list[tuple[str, str]]


def solution_words(solution: Solution, units: UnitSystem) -> SolutionWords:
    given = "not given" if solution.present is None else f"now {stated_text(solution.present, solution.unit, units)}"
    passing = _ranges_text(solution.ranges, solution.unit, units)
    rows = [
        (
            stated_text(point.value, over.unit, units) + (" (now)" if point.value == over.present else ""),
            _ranges_text(point.ranges, solution.unit, units) or "none",
        )
        for over in filter(None, [solution.over])
        for point in over.points
    ]
    answer = f"Every check passes {passing}." if passing else "No value passes."
    return SolutionWords(f"{solution.label}: {solution.field}, {given}", answer, rows)


def solution_lines(solution: Solution, units: UnitSystem, terminal: Terminal) -> Iterator[str]:
    words = solution_words(solution, units)
    yield terminal.styled(printable(words.heading), "1")
    yield words.answer if solution.ranges else terminal.verdict("fail", words.answer)
    if solution.moved:
        yield f"Moving with it: {', '.join(solution.moved)}."
    if solution.over:
        yield ""
        yield from _table(solution, solution.over, units, terminal)
    for notice in solution.notices:
        yield from terminal.wrapped(notice, "Notice: ", "  ")


def solution_figure(solution: Solution, over: Over) -> Figure:
    """The ranges that pass as upright bars, and a line along each of their ends. A full bar marks none."""
    low, high = _extent(solution, over)
    across = [point.value for point in over.points]
    bars = [
        (point.value, low if lo is None else lo, high if hi is None else hi)
        for point in over.points
        for lo, hi in point.ranges
    ]
    marks: list[Mark] = [
        Curve(
            [x for bar in bars for x in (bar[0], bar[0], np.nan)],
            [y for bar in bars for y in (*bar[1:], np.nan)],
            "passes",
            "safe",
        )
    ]
    for name, side, index in (("greatest", "hi", -1), ("least", "lo", 0)):
        ends = np.array(
            [getattr(point.ranges[index], side) if point.ranges else None for point in over.points], dtype=float
        )
        if np.nan_to_num(ends).any():
            marks.append(Curve(across, ends, f"{name} that passes", "limit" if side == "hi" else "second"))
    if barren := [point.value for point in over.points if not point.ranges]:
        marks.append(Curve(np.repeat(barren, 3), np.tile([low, high, np.nan], len(barren)), "nothing passes", "unsafe"))
    if solution.present is not None and over.present is not None:
        marks.append(Points([over.present], [solution.present], "as given"))
    first, second = (name.replace("_", " ") for name in (solution.field, over.field))
    return Figure(
        f"{solution.label}: {first} against {second}",
        Scale(second, over.unit),
        Scale(first, solution.unit, limits=(low, high)),
        marks,
    )


def _table(solution: Solution, over: Over, units: UnitSystem, terminal: Terminal) -> Iterator[str]:
    low, high = _extent(solution, over)
    centres = low + (high - low) * (np.arange(_CHART_WIDTH) + 0.5) / _CHART_WIDTH
    rows = [
        (*words, "".join("█" if any(_holds(each, centre) for each in point.ranges) else "░" for centre in centres))
        for words, point in zip(solution_words(solution, units).rows, over.points, strict=True)
    ]
    left, right = (stated_text(end, solution.unit, units, digits=3) for end in (low, high))
    yield from terminal.table_lines(
        (over.field, f"{solution.field} passes", left + right.rjust(_CHART_WIDTH - len(left))), rows
    )


def _holds(each: Range, value: float) -> bool:
    return (each.lo is None or each.lo <= value) and (each.hi is None or value <= each.hi)


def _extent(solution: Solution, over: Over) -> tuple[float, float]:
    ends = [end for point in over.points for each in point.ranges for end in each if end is not None]
    low, high = min([0.0, solution.present or 0.0, *ends]), max([0.0, solution.present or 0.0, *ends])
    return 1.15 * low, 1.15 * high if high > low else 1.0


def _ranges_text(ranges: Sequence[Range], unit: str, units: UnitSystem) -> str:
    return ", and ".join(_range_text(lo, hi, unit, units) for lo, hi in ranges)


def _range_text(lo: float | None, hi: float | None, unit: str, units: UnitSystem) -> str:
    if lo is None:
        return "at any value" if hi is None else f"up to {stated_text(hi, unit, units, 'down')}"
    if hi is None:
        return f"from {stated_text(lo, unit, units, 'up')} up"
    if lo == hi:
        return f"only at {stated_text(lo, unit, units, digits=12)}"
    # Rounding both ends inwards must not make them cross.
    digits = max(DIGITS, int(np.ceil(np.log10(max(abs(lo), abs(hi)) / (hi - lo)))) + 2)
    least = "just above 0" if 0 < lo < 1e-9 * hi else stated_text(lo, unit, units, "up", digits)
    return f"from {least} to {stated_text(hi, unit, units, 'down', digits)}"
