"""Which ranges of a history close, found for many at once.

The work is done on *reaches*: the turning points, with the sign of each valley changed. A range is then the sum of
two neighbours, and two successive ranges compare as their outer points do, so rounding never decides a comparison.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# From this many points, a merge is quicker than a search for each.
_LONG_RUN = 1000


def closing_now(reaches: Floats) -> Indices:
    """The first points of ranges that close between their neighbours. No two of them share a point."""
    shrinks = reaches[2:] < reaches[:-2]
    starts = np.flatnonzero(shrinks[:-1] > shrinks[1:]) + 1
    if starts.size * 16 >= reaches.size or not (reaches[starts] == reaches[starts + 2]).any():
        return starts
    # In a block of constant amplitude, the first range to close lets every second one after it close too.
    stops = np.flatnonzero(np.append((reaches[2:-1] != reaches[:-3]) | shrinks[1:], True)) + 1
    closing = (stops[stops.searchsorted(starts, side="right")] - starts + 1) // 2
    earlier = closing.cumsum() - closing
    in_blocks: Indices = (starts - 2 * earlier).repeat(closing) + np.arange(0, 2 * closing.sum(), 2)
    return in_blocks


def closing_in_waists(reaches: Floats) -> tuple[Indices, Indices]:
    """Both points of each range that closes in a *waist*: a run of shrinking ranges, and then one of growing ranges.

    The stack would hold the shrinking points, and each growing point would clear it to some depth. Both runs are in
    order already, so merging them finds all those depths at once.
    """
    turns = np.flatnonzero(np.diff(reaches[2:] < reaches[:-2], prepend=False, append=True))
    firsts, growing, stops = turns[:-1:2], turns[1::2] + 1, turns[2::2] + 2
    depths, places, bases = _depths(reaches, firsts, growing, stops)

    # A waist's first point has no range before it and cannot close, so the work ends with the point that reaches it.
    bottoms = bases + growing - firsts
    lasts = np.minimum(places + stops - growing - 1, depths.searchsorted(bottoms))
    deepest = np.where(depths[lasts] == bottoms, np.maximum(depths[lasts - 1], bottoms - 2), depths[lasts])
    lowest, highest = growing + bases - deepest, growing + lasts - places
    closes = np.zeros(reaches.size, dtype=np.bool_)
    for start, stop in zip(lowest.tolist(), (highest - (highest - lowest) % 2).tolist(), strict=True):
        closes[start:stop] = True

    # Where an odd number is cleared, the uppermost closes with the growing point before. The rest close as neighbours.
    odd = np.flatnonzero(np.diff(depths.astype(np.uint8) & 1) != 0)
    counts = np.diff(odd.searchsorted(places), append=odd.size)
    uppermost, previous = (growing + bases - 1).repeat(counts) - depths[odd], (growing - places).repeat(counts) + odd
    within = uppermost >= lowest.repeat(counts)
    uppermost, previous = uppermost[within], previous[within]
    closes[uppermost] = closes[previous] = False
    neighbours = np.flatnonzero(closes)
    return np.concatenate((uppermost, neighbours[::2])), np.concatenate((previous, neighbours[1::2]))


def _depths(reaches: Floats, firsts: Indices, growing: Indices, stops: Indices) -> tuple[Indices, Indices, Indices]:
    """How many shrinking points are gone after each growing point; and where each waist's begin, and their base.

    Each waist counts from a base that no earlier depth exceeds, so that one running maximum serves them all.
    """
    shrunk, room = growing - firsts, (stops - growing + 1) // 2 * 2
    places, bases = room.cumsum() - room, shrunk.cumsum() - shrunk
    depths = np.zeros(room.sum(), dtype=np.intp)
    for first, start, stop, place in np.column_stack((firsts, growing, stops, places)).tolist():
        shrinking, end = reaches[first:start], place + stop - start
        depths[place:end:2] = _reached(shrinking[-2::-2], reaches[start:stop:2])
        depths[place + 1 : end : 2] = _reached(shrinking[::-2], reaches[start + 1 : stop : 2])
    # Peaks were counted for a peak, and valleys for a valley. The points between go with them.
    depths *= 2
    depths[1::2] -= 1
    depths += bases.repeat(room)
    return np.maximum.accumulate(depths, out=depths), places, bases


def _reached(levels: Floats, reaches: Floats) -> Indices:
    """How many of the levels each of the reaches attains. Both are in order."""
    if reaches.size < _LONG_RUN:
        return levels.searchsorted(reaches, side="right")
    # A stable sort merges two runs in one pass.
    merged = np.concatenate((levels, reaches)).argsort(kind="stable")
    return np.flatnonzero(merged >= levels.size) - np.arange(reaches.size)
