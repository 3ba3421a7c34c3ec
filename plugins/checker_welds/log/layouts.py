"""What follows from a log's own way of giving sizes: abbreviations, OD x WT, the clock, a stop, other depths."""

import re
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Entries
from checker_welds.columns import Floats, Mask
from checker_welds.flaw_types import GROOVES, SHAPES, spelt
from checker_welds.log.fields import each_distinct, is_blank
from checker_welds.log.phrases import words

# What an abbreviation of API 1104, or a number of ISO 6520-1, says beyond the type.
_IMPLIED = {
    "surface_breaking": {
        **dict.fromkeys(spelt("ip, ipd, if, 4021, 4013, 2017, surfacepore"), 1.0),
        **dict.fromkeys(spelt("icp, ifd, coldlap, 4012"), 0.0),
    },
    "high_low": {"ipd": 1.0},
}
_UNIT = r'(mm|cm|m|in(?:ch|\.)?|"|″|)'
_SIZE = words(rf"[øØ⌀]? ?([\d.,/ ]*\d) ?{_UNIT} ?(?:OD ?)?[x×х*] ?([\d.,/ ]*\d) ?{_UNIT}(?: ?WT)?")
_TIME = words(r"(\d\d?)(?:[:h]([0-5]\d)(?::00)?|([.,][05]))? ?(?:h|o['’ ]?clock|oc|uhr)?")
_NOMINAL = words(r"(DN|NPS|OD|[ø⌀])? ?(\d+(?:[.,]\d+)?)")
# In mm. A smaller diameter is a pore's or a probe's.
_SMALLEST_PIPE = 20.0
# In mm: logs round their positions and depths.
ROUNDING = 1.0
_SHARE_ROUNDED = 0.03


def infer_all(entries: Entries, clock: NDArray[Any]) -> None:
    """`clock` holds the positions by the clock that stand under another header, such as `Position`."""
    _from_abbreviations(entries)
    _from_pipe_size(entries, "od_x_wt")
    _from_pipe_size(entries, "pipe_size")
    _weld_length(entries)
    _doubt_a_smaller_pipe(entries)
    _from_clock(entries, clock)
    _from_stop(entries)
    _depth_to_top(entries)


def girths(entries: Entries) -> Floats:
    """NaN on a straight weld."""
    return np.where(entries.values("girth_weld") == 1, entries.values("weld_length"), np.nan)


def _from_abbreviations(entries: Entries) -> None:
    written = entries.written("flaw_type")
    folded = {word: re.sub(r"[\s_-]", "", word.casefold()) for word in set(written.tolist()) if word}
    for name, implied in _IMPLIED.items():
        own = {word: implied.get(plain, np.nan) for word, plain in folded.items()}
        if not implied.keys().isdisjoint(folded.values()):
            values = each_distinct(written, own.__getitem__, np.nan)
            entries.infer(name, ~np.isnan(values) & _is_open(entries, name), values, "flaw_type")


def _from_pipe_size(entries: Entries, source: str) -> None:
    sizes = entries.values(source)
    if not (stated := each_distinct(sizes, lambda size: not is_blank(size), False, bool)).any():
        return
    diameter, wall = (each_distinct(sizes, lambda size: _sizes(entries, size)[at], np.nan) for at in (0, 1))  # noqa: B023
    is_pipe = diameter > 2 * wall
    if source == "od_x_wt":
        mend = "Write it as 610 x 12.7 mm, or put the unit in the header."
        entries.doubt(stated & ~is_pipe, source, lambda at: f"“{sizes[at]}” is not a diameter and a wall", mend)
    else:
        diameter = np.where(_may_be_nominal(diameter), np.nan, diameter)
    for name, values in (("outside_diameter", diameter), ("thickness", wall)):
        # The narrower of the two levels holds. On one level they must agree.
        other, own, own_size = entries.values(name), entries.own(name), entries.own(source)
        known = is_pipe & ~np.isnan(values)
        differs = known & own & own_size & (abs(other - values) > _SHARE_ROUNDED * values)
        message = f"this differs from the row's own {name.replace('_', ' ')}"
        entries.doubt(differs, source, lambda _: message, "Correct one of them.")  # noqa: B023
        entries.infer(name, known & _is_open(entries, name) & (own_size | np.isnan(other)), values, source)


def _may_be_nominal(diameter: Floats) -> Mask:
    """A DN, or an NPS under 14, is less than the outside diameter."""
    quarter_inches = diameter / 6.35
    is_nps = (diameter < 14 * 25.4 - ROUNDING) & np.isclose(quarter_inches, np.round(quarter_inches))
    return np.asarray(is_nps | (diameter % 25 == 0) | np.isin(diameter, (15, 20, 32, 40, 65, 80, 90)))


def printed(entries: Entries, length: float) -> str:
    return entries.printed(length, "flaw_length")


def _sizes(entries: Entries, size: str) -> tuple[float, float]:
    """A comma before three digits could be either mark."""
    found = _SIZE.fullmatch(" ".join((size if re.search("[x×х*]", size.lower()) else size.replace("/", "x")).split()))
    if not found or re.search(r"(?<!\b0),\d{3}", size):
        return np.nan, np.nan
    first, first_unit, second, second_unit = (part.lower().replace(",", ".") for part in found.groups())
    units = (re.sub(r'^(?:in.*|"|″)$', "in", unit) for unit in (first_unit or second_unit, second_unit or first_unit))
    diameter, wall = (
        entries.quantity(f"{n} {unit}", "thickness") for n, unit in zip((first, second), units, strict=True)
    )
    return diameter, wall


def _weld_length(entries: Entries) -> None:
    """A stated length may have been taken at the bore."""
    diameter, stated = entries.values("outside_diameter"), entries.values("weld_length")
    round_it = np.where(entries.values("girth_weld") == 1, np.pi * diameter, np.nan)
    shortest = round_it - 2 * np.pi * np.nan_to_num(entries.values("thickness"))
    entries.doubt(
        (stated > round_it * (1 + _SHARE_ROUNDED)) | (stated < shortest * (1 - _SHARE_ROUNDED)),
        "outside_diameter",
        lambda at: (
            f"an outside diameter of {printed(entries, diameter[at])} makes a girth weld "
            f"{printed(entries, round_it[at])} long, but weld_length is {printed(entries, stated[at])}"
        ),
        "Correct one of them, or give no weld_length: it then follows from the diameter.",
    )
    follows = np.isnan(stated) & ~np.isnan(round_it) & ~entries.untold("weld_length")
    entries.infer("weld_length", follows, round_it, "outside_diameter")


def _doubt_a_smaller_pipe(entries: Entries) -> None:
    """A nominal size gives no length. But a far shorter weld than was stated would allow far less."""
    for name in ("pipe_size", "pipe_dn"):
        sizes = entries.values(name)
        diameter = each_distinct(sizes, partial(_nominal_diameter, name), np.nan)
        entries.doubt(
            (diameter > _SMALLEST_PIPE) & (np.pi * (1.2 * diameter + 10) < girths(entries)),
            name,
            lambda at: f"a pipe's diameter of “{sizes[at]}” is too small for its weld_length",  # noqa: B023
            "Correct one of them. If it is no pipe's size, leave the column or the label out.",
        )


def _nominal_diameter(name: str, size: str) -> float:
    """With no unit, a small number is in inches."""
    if not (found := _NOMINAL.match(size)):
        return np.nan
    number = float(found[2].replace(",", "."))
    is_metric = name == "pipe_dn" or (found[1] or "").upper() == "DN" or "mm" in size.lower()
    return number * 25.4 if not is_metric and (number <= 48 or re.search('(?i)in|["″]', size)) else number


def _from_clock(entries: Entries, others: NDArray[Any]) -> None:
    """12:00 is the datum. A position or a length that the row gives in mm is the finer, and stays."""
    places, ends = entries.values("clock_position"), entries.values("clock_end")
    source = "clock_position" if places.astype(bool).any() else "unread_cells"
    places = places if source == "clock_position" else others
    if not places.astype(bool).any():
        return
    first, last = (each_distinct(places, lambda place: _turns(place)[at], np.nan) for at in (0, 1))  # noqa: B023
    end = each_distinct(ends, lambda place: _turns(place)[0], np.nan)
    girth, needed = girths(entries), _is_open(entries, "flaw_start")
    for name, texts, turns in ((source, places, first), ("clock_end", ends, end)):
        unread = needed & np.isnan(turns) & each_distinct(texts, lambda place: not is_blank(place), False, bool)
        message = lambda at: f"“{texts[at]}” is not a position by the clock"  # noqa: B023, E731
        entries.doubt(unread, name, message, "Write it as 3:30, or as 3:30-4:00.")
    entries.doubt(
        needed & ~np.isnan(first) & np.isnan(girth) & ("workmanship" in entries.covered),
        source,
        lambda _: "a position by the clock needs a girth weld of known length",
        "Give girth_weld: true, and the outside diameter or weld_length.",
    )
    placed = needed & ~np.isnan(first * girth)
    entries.infer("flaw_start", placed, first % 1 * girth, source)
    last = np.where(np.isnan(end), last, end)
    # From a time to the same time is all round only at 12:00; elsewhere it is too short for the clock to tell.
    arc = np.where((last - first) % 1 == 0, np.where(first % 1 == 0, 1, np.nan), (last - first) % 1)
    entries.infer("flaw_length", placed & ~np.isnan(arc) & _is_open(entries, "flaw_length"), arc * girth, source)


def _turns(place: str) -> tuple[float, float]:
    """The start and the end, as shares of a turn."""
    times = [_TIME.fullmatch(part) for part in re.split(r" ?(?:[-–—]|to|bis) ?", place.strip())]
    hours = [
        int(each[1]) + int(each[2] or 0) / 60 + float((each[3] or "0").replace(",", ".")) for each in times if each
    ]
    if len(hours) != len(times) or len(hours) > 2 or max(hours) >= 13:
        return np.nan, np.nan
    return hours[0] / 12, hours[1] / 12 if hours[1:] else np.nan


def _from_stop(entries: Entries) -> None:
    start, end = entries.values("flaw_start"), entries.values("flaw_end")
    entries.doubt(entries.untold("flaw_end"), "flaw_end", lambda _: "the stop cannot be read", "Correct the cell.")
    if np.isnan(end).all():
        return
    span, length, is_open = end - start, entries.values("flaw_length"), _is_open(entries, "flaw_length")
    span = np.round(np.where(span < 0, span + girths(entries), span), 9)
    entries.doubt(
        (end < start) & ~(span >= 0),
        "flaw_end",
        lambda at: f"the stop, {printed(entries, end[at])}, lies before the start, {printed(entries, start[at])}",
        "Correct it. Only on a girth weld of known length can a flaw cross the datum.",
    )
    entries.doubt(
        ~is_open & (span > length * (1 + _SHARE_ROUNDED) + 2 * ROUNDING),
        "flaw_end",
        lambda at: (
            f"from start to stop is {printed(entries, span[at])}, but the length is {printed(entries, length[at])}"
        ),
        "Correct one of them.",
    )
    entries.infer("flaw_length", is_open & (span >= 0), span, "flaw_end")


def _depth_to_top(entries: Entries) -> None:
    """With no height, only a depth of 0 says where the top is. A groove's or a shape's depth only names its face."""
    depth, point = entries.values("flaw_depth"), entries.option("depth_to")
    bottom, centre, own = (
        entries.values("depth_to_bottom"),
        entries.values("depth_to_centre"),
        entries.own("flaw_depth"),
    )
    is_other = each_distinct(point, lambda word: word != "top", False, bool)
    if not is_other.any() and np.isnan(bottom).all() and np.isnan(centre).all():
        return
    between, height = np.round(bottom - depth, 9), entries.values("flaw_height")
    has_both, no_height = own & ~is_other & ~np.isnan(bottom), _is_open(entries, "flaw_height")
    message = "this does not fit the row's depth and height"
    misfit = has_both & ((between < 0) | (~no_height & (between > height + ROUNDING)))
    entries.doubt(misfit, "depth_to_bottom", lambda _: message, "Correct one of them.")
    entries.infer("flaw_height", has_both & no_height & (between > 0), between, "depth_to_bottom")

    in_wall = each_distinct(entries.values("flaw_type"), lambda kind: kind not in (*GROOVES, *SHAPES), True, bool)
    height, no_depth = np.where(in_wall, entries.values("flaw_height"), 0), _is_open(entries, "flaw_depth")
    for source, where, given, share in (
        ("flaw_depth", own & (point == "bottom"), depth, 1.0),
        ("flaw_depth", own & (point == "centre"), depth, 0.5),
        ("depth_to_centre", no_depth & ~np.isnan(centre), centre, 0.5),
        ("depth_to_bottom", no_depth & ~np.isnan(bottom), bottom, 1.0),
    ):
        top = np.where(given == 0, 0, np.round(given - share * height, 9))
        message = "with this depth and its height, the flaw would stand out of the wall"
        mend = "Correct it, or the point to which the log's depths run."
        entries.doubt(where & (top < -ROUNDING), source, lambda _: message, mend)  # noqa: B023
        entries.infer("flaw_depth", where, np.maximum(top, 0), source)


def _is_open(entries: Entries, name: str) -> Mask:
    """Where the row has no value of its own, nor one that could not be read."""
    return ~entries.own(name) & ~entries.untold(name)
