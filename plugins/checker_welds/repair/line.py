"""Stretches of many welds as whole numbers on one line, so that one sort serves them all and sums are exact."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker_welds.columns import Mask

Whole = NDArray[np.int64]
# Lengths are counted in nanometres.
PER_MM = 1_000_000
LONGEST_MM = 1e9


def whole(millimetres: Any) -> Whole:
    """A missing value becomes 0."""
    return np.asarray(np.rint(np.nan_to_num(millimetres) * PER_MM), dtype=np.int64)


def greatest_of(owner: Whole, values: Whole) -> Whole:
    """For each owner's number, the greatest of its values."""
    greatest = np.full(owner.max(initial=-1) + 1, values.min(initial=0))
    np.maximum.at(greatest, owner, values)
    return greatest


def least_of(owner: Whole, values: Whole) -> Whole:
    return -greatest_of(owner, -values)


def end_to_end(owner: Whole, low: Whole, high: Whole) -> Whole:
    """What to add to each stretch so that the owners lie in order on one line, and none touches another."""
    first = least_of(owner, low)
    spans = np.maximum(greatest_of(owner, high) - first, 0) + 1
    if spans.sum(dtype=float) > 2.0**62:
        raise OverflowError("the welds together are too long")
    return np.asarray((np.cumsum(spans) - spans - first)[owner])


def with_copies(
    owner: Whole, low: Whole, high: Whole, girth: Whole, turns: tuple[int, ...], reach: Whole | int = 0
) -> tuple[Whole, Whole]:
    """Each stretch, and then its copies whole turns away within `reach` of its owner's: their indices and shifts."""
    indices, shifts = [np.arange(len(owner))], [np.zeros(len(owner), dtype=np.int64)]
    if girth.any():
        first, last = least_of(owner, low)[owner] - reach, greatest_of(owner, high)[owner] + reach
        for turn in turns:
            shift = turn * girth
            indices.append(np.flatnonzero((girth > 0) & (low + shift <= last) & (high + shift >= first)))
            shifts.append(shift[indices[-1]])
    return np.concatenate(indices), np.concatenate(shifts)


def begins(ordered: Whole) -> Mask:
    """Where each run of equal values begins."""
    marks = np.ones(len(ordered), dtype=bool)
    marks[1:] = ordered[1:] != ordered[:-1]
    return marks
