"""The stretches of one field in which a trial passes: a wide grid, and then the scanner on each edge."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from checker.formula.columns import Floats, Indices
from checker.formula.scanning import Passes, Tried, last_passing, last_passing_by_utilisation
from checker.rules.fields import Bounds
from checker.units.printing import number_text
from checker.units.table import Unit

# Multiples of the present value: steps of 2.3 % within a factor of ten, and ever coarser out to the far ends.
_FACTORS = 10.0 ** np.concatenate(
    [np.arange(-6, -3, 0.25), np.arange(-3, 3, 0.05), np.arange(-1, 1, 0.01), np.arange(3, 12.1, 0.5)]
)
# For a param, each of whose values is a run of its own.
_COARSE_FACTORS = 10.0 ** np.concatenate([[-6, 6], np.arange(-3, 3.1, 0.5), np.arange(-1, 1, 0.1)])
_EVEN_STEPS = 200
_BITS = 20
_DIGITS = 7
# What one trial takes: a row of a run, a run of its own, or a call to a solver.
Cost = Literal["row", "run", "solver"]


class Range(NamedTuple):
    """None is no end. An end passes, unless it is a bound that the field itself may not take, such as a size of 0."""

    lo: float | None
    hi: float | None


class Search(NamedTuple):
    """Both functions take the problems' numbers, with a value for each. Only what is `in_range` can pass."""

    tried: Tried
    in_range: Passes
    cost: Cost


def bounds_in(bounds: Bounds, unit: Unit) -> Bounds:
    return bounds._replace(low=unit.from_base(bounds.low), high=unit.from_base(bounds.high))


def grid(bounds: Bounds, present: float | None, landmarks: Iterable[float], *, coarse: bool = False) -> Floats:
    """`landmarks` are values at which a verdict may well turn, such as a validity limit: no grid may step over them."""
    marks = np.array([value for value in landmarks if np.isfinite(value) and value])
    scale = abs(present) if present else float(np.median(np.abs(marks))) if len(marks) else 1.0
    factors = _COARSE_FACTORS if coarse else _FACTORS
    near = np.outer(marks, [0.999, 1, 1.001]).ravel()
    points: list[ArrayLike] = [
        scale * factors,
        -scale * factors,
        [0.0, scale, present or 0.0, bounds.low, bounds.high],
        near,
    ]
    if np.isfinite(bounds.high - bounds.low):
        points.append(np.linspace(bounds.low, bounds.high, (10 if coarse else _EVEN_STEPS) + 1))
    values = np.array([float(f"{value:.12g}") for value in np.concatenate(points)])
    values = np.unique(np.round(values) if bounds.whole else values)
    values = values[np.isfinite(values)]
    possible: Floats = values[bounds.allow(values)] + 0.0
    return possible


def passing_ranges(search: Search, points: Floats, count: int, bounds: Bounds) -> list[list[Range]]:
    """The ranges of each of `count` problems."""
    # Point by point, so that a solver which remembers its last solutions serves all the problems with each.
    passed, utilisations = search.tried(np.tile(np.arange(count), len(points)), np.repeat(points, count))
    passed, utilisations = passed.reshape(-1, count).T, utilisations.reshape(len(points), count, -1)
    problem, gap = np.nonzero(passed[:, 1:] != passed[:, :-1])
    rising = passed[problem, gap]
    sides = np.array([gap + ~rising, gap + rising])
    start, end = points[sides]

    def whole(edges: Indices, values: Floats) -> Floats:
        return np.where(rising[edges], np.ceil(values), np.floor(values)) if bounds.whole else values

    of_edges = search._replace(
        tried=lambda edges, values: search.tried(problem[edges], whole(edges, values)),
        in_range=lambda edges, values: search.in_range(problem[edges], whole(edges, values)),
    )
    limits = _edges(of_edges, start, end, utilisations[sides, problem])
    # Inwards, which also takes back the tolerance of the comparisons: 14, and not 13.99999999.
    rounded = [
        float(number_text(limit, _DIGITS, "down" if up else "up"))
        for limit, up in zip(limits.tolist(), rising, strict=True)
    ]
    limits = whole(np.arange(len(limits)), np.clip(rounded, np.minimum(start, end), np.maximum(start, end)))
    # An open bound, such as "above 0", is not itself tried. A range that comes this near has no other end there.
    lowest = None if np.isinf(bounds.low) else float(points[0] if bounds.whole else bounds.low)
    highest = None if np.isinf(bounds.high) else float(points[-1] if bounds.whole else bounds.high)
    ranges = []
    for number in range(count):
        ends = (
            [lowest] * int(passed[number, 0]) + limits[problem == number].tolist() + [highest] * int(passed[number, -1])
        )
        ranges.append([Range(lo, hi) for lo, hi in zip(ends[::2], ends[1::2], strict=True)])
    return ranges


def _edges(search: Search, start: Floats, end: Floats, utilisations: Floats) -> Floats:
    """In each step, a value that passes beside one that does not. `start` passes, and `end` does not."""
    if search.cost != "solver":
        batch = 1 if search.cost == "run" else 16
        return last_passing(lambda *at: search.tried(*at)[0], start, end, steps=1, bits=_BITS, batch=batch)
    # A validity limit has no utilisation to aim by, but it is found without the solver.
    limits = last_passing(search.in_range, start, end, steps=1, bits=_BITS)
    passed, cut = np.zeros(len(start), dtype=bool), np.flatnonzero(limits != end)
    if len(cut):
        passed[cut], utilisations[1, cut] = search.tried(cut, limits[cut])
    rest = np.flatnonzero(~passed)
    limits[rest] = last_passing_by_utilisation(
        lambda edges, values: search.tried(rest[edges], values),
        start[rest],
        limits[rest],
        utilisations[:, rest],
        bits=_BITS,
    )
    return limits


def from_zero(ranges: Sequence[Range], points: Floats, ceiling: float | None = None) -> tuple[Range, ...]:
    """Of a size, only the range in which every smaller one passes too, and no further than `ceiling`."""
    if not ranges or ceiling == 0 or (ranges[0].lo or 0) > points[points > 0][0]:
        return ()
    ends = [end for end in (ranges[0].hi, ceiling) if end is not None]
    return () if 0 in ends else (Range(ranges[0].lo, min(ends, default=None)),)
