"""Finding the last value that passes: step along a range, and narrow the first step that stops passing."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable

import numpy as np

from checker.formula.columns import Floats, Indices, Mask

# Takes row numbers, with repeats, and a trial value for each.
Passes = Callable[[Indices, Floats], Mask]
# The same, and also each trial's utilisations, in a column for each check: NaN where there is none.
Tried = Callable[[Indices, Floats], tuple[Mask, Floats]]

RESOLUTION_BITS = 24
BATCH = 2048
# A smooth utilisation needs four or five. Where that many do not end the search, halving does.
_INTERPOLATIONS = 8


def last_passing(
    passes: Passes, start: Floats, end: Floats, *, steps: int, bits: int = RESOLUTION_BITS, batch: int = BATCH
) -> Floats:
    """For each row, the last value that passes on the way from `start` to `end`; `start` itself is not tried.

    The range is resolved to one part in 2**bits. Few rows share a call among several trials, up to `batch`
    in all. The trials that decide are the same either way, so a row's result does not depend on the others.
    """
    depth = max(bits - int(math.log2(steps)), 1)
    grid = steps << depth

    def value_at(rows: Indices, points: Indices) -> Floats:
        return _between(start[rows], end[rows], points / grid)

    def trials(rows: Indices, points: Indices) -> Mask:
        repeated = rows if points.shape[1] == 1 else np.repeat(rows, points.shape[1])
        return passes(repeated, value_at(repeated, points.ravel())).reshape(points.shape)

    good = np.zeros(len(start), dtype=np.intp)
    active, done = np.arange(len(start)), 0
    while len(active) and done < steps:
        width = max(1, min(steps - done, batch // len(active)))
        passed = trials(active, good[active, None] + (np.arange(1, width + 1) << depth))
        run = np.where(passed.all(axis=1), width, passed.argmin(axis=1))
        good[active] += run << depth
        active = active if (run == width).all() else active[run == width]
        done += width

    rows = np.flatnonzero(good < grid)
    while len(rows) and depth:
        levels = max(1, min(depth, int(math.log2(batch / len(rows) + 1))))
        depth -= levels
        passed = trials(rows, good[rows, None] + (np.arange(1, 1 << levels) << depth))
        offset = np.zeros(len(rows), dtype=np.intp)
        for level in reversed(range(levels)):
            offset += passed[np.arange(len(rows)), offset + (1 << level) - 1].astype(np.intp) << level
        good[rows] += offset << depth

    result = value_at(np.arange(len(start)), good)
    if len(rows):
        result[rows] = _rounded(passes, rows, result[rows], value_at(rows, good[rows] + 1))
    return result


def last_passing_by_utilisation(tried: Tried, start: Floats, end: Floats, utilisations: Floats, *, bits: int) -> Floats:
    """For each row, a value that passes beside one that does not, where `start` passes and `end` does not.

    It takes fewer trials than `last_passing`, as it aims each at where a utilisation would reach 1. The utilisations
    only choose the trials, and the verdicts decide. `utilisations` are by end (start, end), row and check.
    """
    grid, rows = 1 << bits, np.arange(len(start))
    points, utilisations = np.outer([0, grid], np.ones_like(rows)), utilisations.copy()
    for attempt in itertools.count():
        if not len(active := np.flatnonzero(points[1] - points[0] > 1)):
            break
        good, bad = points[:, active]
        share = _share_to_unity(*utilisations[:, active]) if attempt < _INTERPOLATIONS else 0.5
        aimed = np.clip(good + ((bad - good) * share).astype(np.intp), good + 1, bad - 1)
        passed, found = tried(active, _between(start[active], end[active], aimed / grid))
        side = np.where(passed, 0, 1)
        points[side, active], utilisations[side, active] = aimed, found
    return _rounded(lambda rows, values: tried(rows, values)[0], rows, *_between(start, end, points / grid))


def _share_to_unity(passing: Floats, failing: Floats) -> Floats:
    """How far from the passing end the first check reaches 1, on a logarithmic scale. Half way if none does."""
    with np.errstate(all="ignore"):
        shares = np.log(passing) / np.log(passing / failing)
    usable = (passing > 0) & (passing <= 1) & (failing > 1) & np.isfinite(failing)
    return np.where(usable.any(axis=1), np.min(shares, axis=1, where=usable, initial=1), 0.5)


def _between(start: Floats, end: Floats, share: Floats) -> Floats:
    return np.where(share == 1, end, start + (end - start) * share)


def _rounded(passes: Passes, rows: Indices, good: Floats, bad: Floats) -> Floats:
    """Where a short decimal lies in the last gap and passes, it is the limit: 4, and not 3.9999994."""
    gap = np.abs(bad - good)
    scale = 10.0 ** -np.ceil(np.log10(np.where(gap > 0, gap, 1.0)))
    short = np.round((good + bad) / 2 * scale) / scale
    inside = np.flatnonzero((short - good) * (bad - short) > 0)
    if len(inside):
        better = inside[passes(rows[inside], short[inside])]
        good[better] = short[better]
    return good
