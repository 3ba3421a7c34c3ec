"""Values that cannot be, and so show a slip of the pen or a column that means something else."""

import numpy as np

from checker.sdk import Entries
from checker_welds.columns import Floats, Mask
from checker_welds.flaw_types import SHAPES
from checker_welds.log.layouts import ROUNDING

# A taped position may overrun the weld's nominal length by this share.
_OVERRUN = 1.03
# Through so many walls. An echo after a skip may be logged at up to twice the wall.
_WALLS = 3
# In mm. Where no wall is given, it is no thicker than this.
_THICKEST = 1000.0


def doubt_all(entries: Entries) -> None:
    weld, wall = entries.values("weld_length"), entries.values("thickness")
    start, length = entries.values("flaw_start"), entries.values("flaw_length")
    longest, is_straight = weld * _OVERRUN + ROUNDING, entries.values("girth_weld") != 1
    outside, too_long = abs(start) > longest, length > longest
    _doubt(entries, "flaw_start", outside, "a start of {} lies outside a weld {} long", start, weld)
    _doubt(entries, "flaw_length", too_long, "a length of {} exceeds that of the weld, {}", length, weld)
    overruns = is_straight & ~outside & ~too_long & (start + length > longest)
    words = "the flaw ends at {}, past the end of a weld {} long that is not stated to be a girth weld"
    _doubt(entries, "flaw_length", overruns, words, start + length, weld)
    for name, words in (("flaw_height", "a height"), ("flaw_depth", "a depth")):
        size = entries.values(name)
        _doubt(entries, name, size > _WALLS * wall, f"{words} of {{}} cannot be, in a wall of {{}}", size, wall)
        _doubt(entries, name, np.isnan(wall) & (size > _THICKEST), f"{words} of {{}} cannot be", size, wall)
    _doubt_zeros(entries)
    for name in ("flaw_start", "flaw_length", "inspection_method"):
        lost = entries.untold(name) & ~entries.is_feature
        entries.doubt(lost, name, lambda _: "an error hides where or how the weld was examined", "Correct the cell.")


def _doubt_zeros(entries: Entries) -> None:
    """A 0 that stands for `not measured` would meet every limit. An echo may be a point, and an offset may be none."""
    for name in ("flaw_height", "flaw_length"):
        if (zero := (entries.values(name) == 0) & entries.own(name) & entries.is_feature & (entries.log >= 0)).any():
            zero &= ~np.isin(entries.values("flaw_type"), (*SHAPES, "crack"))
            zero &= (name == "flaw_height") | (entries.values("inspection_method") == "radiography")
            message = f"a flaw cannot have a {name.removeprefix('flaw_')} of 0"
            entries.doubt(zero, name, lambda _: message, "If it was not measured, leave the cell blank.")  # noqa: B023


def _doubt(entries: Entries, name: str, where: Mask, words: str, value: Floats, limit: Floats) -> None:
    def message(at: int) -> str:
        return words.format(entries.printed(value[at], name), entries.printed(limit[at], name))

    entries.doubt(where, name, message, "Correct it, or the column's unit.")
