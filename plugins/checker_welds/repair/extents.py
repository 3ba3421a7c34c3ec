"""Where each flaw of a weld lies, alone and combined with its neighbours."""

from collections.abc import Callable
from math import isnan
from typing import NamedTuple

import numpy as np

from checker.sdk import Group
from checker_welds.columns import Floats


class Extents(NamedTuple):
    """In mm, with NaN for what is not known. `girth` is NaN on a straight weld; else a start is within a turn."""

    start: Floats
    length: Floats
    depth: Floats
    height: Floats
    girth: Floats


def own_extents(weld: Group) -> Extents:
    return _extents(weld, "flaw")


def combined_extents(weld: Group) -> Extents:
    """The combined flaw's where there is one, else the flaw's own."""
    own, combined = _extents(weld, "flaw"), _extents(weld, "combined")
    return Extents(*(np.where(np.isnan(combined.length), *pair) for pair in zip(own, combined, strict=True)))


def _extents(weld: Group, prefix: str) -> Extents:
    start, length, depth, height = (weld.numbers(f"{prefix}_{name}", "mm") for name in Extents._fields[:4])
    girth = np.where(weld.numbers("girth_weld") == 1, weld.numbers("weld_length", "mm"), np.nan)
    return Extents(np.where(np.isnan(girth), start, start % girth), length, depth, height, girth)


def along(printed: Callable[..., str], start: float, length: float, girth: float) -> str:
    if length >= girth:
        return "all round"
    if start + length > girth * (1 + 1e-9):
        return f"{stretch(printed, start, start + length - girth)}, across the datum"
    return stretch(printed, start, start + length)


def stretch(printed: Callable[..., str], start: float, end: float) -> str:
    """Rounded outwards, so that the repair holds the whole flaw."""
    if isnan(start):
        return "not given"
    digits = 4 if abs(start) < 2500 and not abs(end) >= 2500 else 7
    # Sums of decimals carry noise, which must not be rounded outwards.
    first = printed(round(start, 9), "mm", "down", digits)
    return f"from {first}" if isnan(end) else f"{first} to {printed(round(end, 9), 'mm', 'up', digits)}"
