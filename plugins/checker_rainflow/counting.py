"""The rainflow count.

The standard's stack closes a range when the one before it is greater and the one after it is no smaller. The order
in which such ranges are taken out does not change the count, so numpy takes out all that it can see, pass by pass,
and a stack finishes once a pass no longer pays. What never closes is the residue, which counts as half cycles.
"""

import math
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from checker_rainflow.closing import Floats, closing_in_waists, closing_now

# A pass must close one range for this many points. The points then shrink geometrically, and the work stays linear.
_POINTS_PER_CLOSED_RANGE = 128
# Where a pass would close fewer than one range for this many points, whole waists are closed in its place.
_POINTS_PER_WAIST = 64
# Below this many points the stack is quicker than numpy's calls.
_FEW_POINTS = 128
# Long histories are first thinned in pieces that stay in the processor's cache.
_PIECE = 1 << 17
# Rows up to this length are counted together, by passes alone.
_SHORT_ROW = 1000


@dataclass(frozen=True, eq=False)
class Cycles:
    """Ranges (not amplitudes), all above zero, and the cycles of each. They are in no order, and may recur."""

    ranges: Floats
    counts: Floats

    def __post_init__(self) -> None:
        self.ranges.flags.writeable = self.counts.flags.writeable = False

    def spectrum(self) -> "Cycles":
        """The same count with equal ranges merged, the greatest first."""
        ranges, which = np.unique(self.ranges, return_inverse=True)
        counts = np.bincount(which, self.counts).astype(np.float64)
        return Cycles(ranges[::-1], counts[::-1])


def count_history(history: ArrayLike) -> Cycles:
    """Count a history that happens once. Each range of its residue is half a cycle."""
    closed, residue = _close_ranges(_checked(history))
    return _cycles((closed, 1.0), (np.abs(np.diff(residue)), 0.5))


def count_closed_loop(history: ArrayLike) -> Cycles:
    """Count one period of a history whose end joins its start. Every cycle is whole."""
    return _cycles((_loop_ranges(_checked(history)), 1.0))


def closed_loop_ranges(histories: Floats) -> list[Floats]:
    """The ranges of `count_closed_loop` for each row. For many short rows it is several times quicker."""
    rows, size = histories.shape
    _checked(histories.ravel())
    if not 1 < size <= _SHORT_ROW:
        return [_loop_ranges(history) for history in histories]
    tops = histories.argmax(axis=1)
    highest, peak = histories[np.arange(rows), tops], np.array([math.inf])
    # An infinite peak in place of each row's highest keeps the rows apart while they are thinned as one.
    parts = ((row[top + 1 :], row[:top], peak) for row, top in zip(histories, tops.tolist(), strict=True))
    reaches = _turning_points(np.concatenate([peak, *chain.from_iterable(parts)]))
    reaches[1::2] *= -1
    row_of, closed, owners = np.cumsum(reaches == math.inf) - 1, [], []
    while reaches.size > 2 * rows + 1:
        starts = closing_now(reaches)
        starts = starts[reaches[starts] < math.inf]
        closed.append(reaches[starts] + reaches[starts + 1])
        owners.append(row_of[starts])
        kept = np.ones(reaches.size, dtype=np.bool_)
        kept[starts] = kept[starts + 1] = False
        reaches, row_of = reaches[kept], row_of[kept]
    ranges, owner = np.concatenate((*closed, highest + reaches[1::2])), np.concatenate((*owners, np.arange(rows)))
    ranges, owner = ranges[ranges > 0], owner[ranges > 0]
    ranges, stops = ranges[owner.argsort(kind="stable")], np.bincount(owner, minlength=rows).cumsum().tolist()
    return [ranges[start:stop] for start, stop in pairwise([0, *stops])]


def count_repeated(history: ArrayLike, repeats: float) -> Cycles:
    """Count a history as if it were written out `repeats` times, in the time that one takes."""
    _check_repeats(repeats)
    closed, residue = _close_ranges(_checked(history))
    # What closes within one run closes in each. Only the residue meets the next run.
    return _cycles((closed, repeats), (np.abs(np.diff(residue)), 0.5), (_loop_ranges(residue), repeats - 1))


def count_with_ends(history: ArrayLike, repeats: float) -> tuple[Cycles, Floats]:
    """The count of `count_repeated`, and the upper end of each range.

    Cycles with the same two ends are merged. The greatest range is first.
    """
    _check_repeats(repeats)
    of_closed: list[Floats] = [np.empty(0)]
    of_loop: list[Floats] = [np.empty(0)]
    closed, residue = _close_ranges(_checked(history), of_closed)
    loop = _loop_ranges(residue, of_loop) if repeats > 1 else np.empty(0)
    cycles = _cycles((closed, repeats), (np.abs(np.diff(residue)), 0.5), (loop, repeats - 1))
    uppers = np.concatenate((*of_closed, np.maximum(residue[1:], residue[:-1]), *of_loop))
    # Complex numbers sort by their real part, and then by the other.
    pairs, which = np.unique(cycles.ranges + 1j * uppers, return_inverse=True)
    counts = np.bincount(which, cycles.counts).astype(np.float64)
    return Cycles(pairs.real[::-1], counts[::-1]), pairs.imag[::-1]


def _check_repeats(repeats: float) -> None:
    if not 1 <= repeats < math.inf:
        raise ValueError(f"a history must happen at least once, and a finite number of times, not {repeats}")


def _checked(history: ArrayLike) -> Floats:
    values = np.asarray(history, dtype=np.float64)
    if values.ndim != 1:
        raise ValueError("a history must be one list of numbers")
    finite = np.isfinite(values)
    if not finite.all():
        first = int(finite.argmin())
        raise ValueError(f"value {first + 1} of the history is {values[first]}, not a finite number")
    return values


def _cycles(*groups: tuple[Floats, float]) -> Cycles:
    ranges, counts = zip(*(group for group in groups if group[1] > 0), strict=True)
    return Cycles(np.concatenate(ranges), np.array(counts, dtype=np.float64).repeat([len(part) for part in ranges]))


def _loop_ranges(values: Floats, uppers: list[Floats] | None = None) -> Floats:
    if not values.size:
        return values
    top = values.argmax()
    closed, residue = _close_ranges(np.concatenate((values[top:], values[: top + 1])), uppers)
    if uppers is not None:
        uppers.append(np.full(residue.size // 2, residue[0]))
    # This residue leaves the highest value and returns to it, so its halves come in equal pairs.
    return np.concatenate((closed, residue[0] - residue[1::2]))


def _close_ranges(values: Floats, uppers: list[Floats] | None = None) -> tuple[Floats, Floats]:
    """The ranges of the whole cycles, and the turning points of the residue. `uppers` gains the ranges' upper ends."""
    closed: list[Floats] = []
    if values.size > _PIECE:
        # A window's ends are never taken out, and a range that closes beside a cut also closes in the whole history.
        left, height = np.empty(values.size), 0
        for piece in np.split(values, range(_PIECE, values.size, _PIECE)):
            start, stop = max(0, height - _PIECE), height + piece.size
            left[height:stop] = piece
            kept = _thinned(left[start:stop], closed, uppers, finish=False)
            height = start + kept.size
            left[start:height] = kept
        values = left[:height]
    residue = _thinned(values, closed, uppers, finish=True)
    return np.concatenate(closed) if closed else np.empty(0), residue


def _thinned(values: Floats, closed: list[Floats], uppers: list[Floats] | None, *, finish: bool) -> Floats:
    """The turning points left when ranges have been moved to `closed`: all that close, or those that come cheaply."""
    reaches = _turning_points(values)
    if reaches.size < 4:
        return reaches
    valleys = slice(int(reaches[0] > reaches[1]), None, 2)
    reaches[valleys] *= -1
    while reaches.size > (_FEW_POINTS if finish else _PIECE // 32):
        starts = closing_now(reaches)
        ends = starts + 1
        if not starts.size:
            finish = False
        elif starts.size * _POINTS_PER_WAIST < reaches.size and (finish or reaches.size > _PIECE // 8):
            starts, ends = closing_in_waists(reaches)
        if starts.size * _POINTS_PER_CLOSED_RANGE < reaches.size:
            break
        closed.append(reaches.take(starts) + reaches.take(ends))
        if uppers is not None:
            uppers.append(reaches.take(np.where(starts % 2 == valleys.start, ends, starts)))
        kept = np.ones(reaches.size, dtype=np.bool_)
        kept[starts] = kept[ends] = False
        reaches = _kept(reaches, kept)
    if finish:
        reaches = _close_on_stack(reaches, closed, uppers, valleys.start)
    # Points leave in pairs, so the valleys are where they were.
    reaches[valleys] *= -1
    return reaches


def _turning_points(values: Floats) -> Floats:
    """A new array of the peaks, the valleys and both ends, with repeated values dropped."""
    kept = np.ones(values.size, dtype=np.bool_)
    np.not_equal(values[1:], values[:-1], out=kept[1:])
    if not kept.all():
        values = values.compress(kept)
        kept = np.ones(values.size, dtype=np.bool_)
    rising = values[1:] > values[:-1]
    np.not_equal(rising[1:], rising[:-1], out=kept[1:-1])
    return _kept(values, kept)


def _kept(values: Floats, kept: NDArray[np.bool_]) -> Floats:
    """Indexing is the quicker where the mask has long runs, and `compress` where it has short ones."""
    return values[kept] if np.count_nonzero(kept[1:] != kept[:-1]) * 32 < kept.size else values.compress(kept)


def _close_on_stack(
    reaches: Floats, closed: list[Floats], uppers: list[Floats] | None = None, first_valley: int = 0
) -> Floats:
    ranges, peaks = [], []
    # Nothing is greater than NaN, so the two at the bottom stop the loop with no test of the stack's height.
    stack = [math.nan, math.nan, *reaches[:1].tolist()]
    for reach in reaches[1:].tolist():
        while reach >= stack[-2] and stack[-3] > stack[-1]:
            if uppers is not None:
                peaks.append(stack[-1 if len(stack) % 2 == first_valley else -2])
            ranges.append(stack.pop() + stack.pop())
        stack.append(reach)
    closed.append(np.array(ranges, dtype=np.float64))
    if uppers is not None:
        uppers.append(np.array(peaks, dtype=np.float64))
    return np.array(stack[2:], dtype=np.float64)
