"""Which flaws merge, and the box that holds them.

A box that grows still merges with all that it did, so the order of merging does not matter and each round may join
every pair that it finds. A box that merges anew has grown by half, so the rounds are few.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from checker_welds.columns import Mask
from checker_welds.repair.line import Whole, begins, end_to_end, greatest_of, least_of, with_copies

Pairs = tuple[Whole, Whole]
# How many of the boxes that follow along the weld are tried one by one.
_NEAREST = 12
# In nanometres: rounding must not part two flaws that lie exactly on the limit.
_SLACK = 2


class Boxes(NamedTuple):
    """`girth` is 0 on a straight weld. `height` is less than `bottom - top` only where the depth is not known."""

    weld: Whole
    girth: Whole
    start: Whole
    length: Whole
    top: Whole
    bottom: Whole
    height: Whole

    def take(self, indices: Whole | Mask) -> "Boxes":
        return Boxes(*(column[indices] for column in self))


def merged(flaws: Boxes, allowance: int) -> tuple[Whole, Boxes]:
    """For each flaw the number of its box, and the boxes. On a girth weld a start lies within one turn."""
    number = np.arange(len(flaws.weld))
    boxes, unsettled = flaws, np.ones(len(number), dtype=bool)
    while unsettled.any():
        tried = np.flatnonzero(unsettled)
        pairs, unfinished = _pairs(boxes.take(tried), allowance)
        label = _components(len(unsettled), tried[pairs[0]], tried[pairs[1]])
        changed = np.zeros(flaws.weld.max() + 1, dtype=bool)
        changed[boxes.weld[tried[np.concatenate([pairs[0], unfinished])]]] = True
        boxes, number = _enclosing(boxes, label), label[number]
        unsettled = changed[boxes.weld]
    # Round a pipe, the shortest arc is found from the flaws themselves, and so is the same in any order.
    return number, _enclosing(flaws, number) if flaws.girth.any() else boxes


def _pairs(boxes: Boxes, allowance: int) -> tuple[Pairs, Whole]:
    """Pairs that merge, and the boxes that may have more. Every length here is doubled, to keep halves whole."""
    by_length, by_height = boxes.length + _SLACK, 2 * (boxes.height + allowance) + _SLACK
    reach = np.maximum(by_length, by_height)
    start, end = 2 * boxes.start, 2 * (boxes.start + boxes.length)
    source, shift = with_copies(boxes.weld, start - reach, end + reach, 2 * boxes.girth, (1,))
    shift += end_to_end(boxes.weld[source], (start - reach)[source] + shift, (end + reach)[source] + shift)
    order = np.argsort((start - reach)[source] + shift)
    source, shift = source[order], shift[order]
    start, end = start[source] + shift, end[source] + shift
    by_length, by_height, reach = by_length[source], by_height[source], reach[source]
    margin = 2 * (boxes.bottom - boxes.top) + 3 * allowance + _SLACK
    top, bottom = (2 * boxes.top - margin)[source], (2 * boxes.bottom + margin)[source]

    low, high = start - reach, end + reach
    following = np.searchsorted(low, high, side="right") - np.arange(len(low)) - 1
    found: list[Pairs] = []
    active = np.arange(len(low))
    for step in range(1, _NEAREST + 1):
        active = active[following[active] >= step]
        one = active[(top[active] <= bottom[active + step]) & (top[active + step] <= bottom[active])]
        other = one + step
        gap = np.maximum(start[other] - end[one], start[one] - end[other])
        close = gap <= np.maximum(by_length[one] + by_length[other], by_height[one] + by_height[other])
        found.append((one[close], other[close]))
        # In a crowd it is cheaper to merge these now, and look again among the fewer boxes.
        if step % 3 == 0 and _joined(found, source) > len(low) // 2:
            return _distinct(found, source), source[active[following[active] > step]]
    crowded = following > _NEAREST
    if crowded.any():
        if _joined(found, source) > len(low) // 4:
            return _distinct(found, source), source[crowded]
        # Only those that a crowded box reaches need the thorough search.
        near = np.flatnonzero(low <= np.maximum.accumulate(np.where(crowded, high, low[0] - 1)))
        near = near[np.argsort(top[near])]
        one_rules = (reach == by_length).all() or (reach == by_height).all()
        for along in (reach[near],) if one_rules else (by_length[near], by_height[near]):
            links = _overlaps(start[near] - along, end[near] + along, top[near], bottom[near])
            found += [(near[one], near[other]) for one, other in links]
    return _distinct(found, source), source[:0]


def _distinct(found: list[Pairs], source: Whole) -> Pairs:
    one, other = (source[np.concatenate(side)] for side in zip(*found, strict=True))
    return one[one != other], other[one != other]


def _joined(found: list[Pairs], source: Whole) -> int:
    """How many boxes have found another."""
    marks = np.zeros(len(source), dtype=bool)
    marks[_distinct(found, source)[0]] = True
    return int(np.count_nonzero(marks))


def _overlaps(left: Whole, right: Whole, top: Whole, bottom: Whole) -> Iterator[Pairs]:
    """Enough pairs to link all rectangles that overlap, however many do: a segment tree, taken a level at a time.

    Of two that overlap, one spans a band of the tree that holds the top of the other.
    """
    count = len(left)
    tops, band = np.unique(top, return_inverse=True)
    first, past = band.copy(), np.searchsorted(tops, bottom, side="right")
    order = np.argsort(left)
    right = np.searchsorted(left[order], right, side="right") - 1
    left = np.empty_like(order)
    left[order] = np.arange(count)
    while (open_ones := first < past).any():
        at_first, at_past = np.flatnonzero(open_ones & (first % 2 == 1)), np.flatnonzero(open_ones & (past % 2 == 1))
        spanning = np.concatenate([at_first, at_past])
        if len(spanning):
            offset = np.concatenate([first[at_first], past[at_past] - 1]) * count
            by_left = np.argsort(offset + left[spanning])
            spanning, offset = spanning[by_left], offset[by_left]
            low, high = offset + left[spanning], np.maximum.accumulate(offset + right[spanning])
            new = np.concatenate([[True], low[1:] > high[:-1]])
            yield spanning[:-1][~new[1:]], spanning[1:][~new[1:]]
            # Each rectangle meets a range of these runs, and so links them all.
            heads, run_ends = spanning[new], high[np.append(new[1:], True)]
            visitors = np.flatnonzero(np.bincount(offset // count, minlength=len(tops))[band])
            visitors = visitors[np.argsort((band * count + left)[visitors])]
            since = np.searchsorted(run_ends, (band * count + left)[visitors])
            until = np.searchsorted(low[new], (band * count + right)[visitors], side="right") - 1
            since, until, visitors = (each[since <= until] for each in (since, until, visitors))
            others = visitors != heads[since]
            yield visitors[others], heads[since[others]]
            bridges = np.bincount(since, minlength=len(heads)) - np.bincount(until, minlength=len(heads))
            bridged = np.flatnonzero(np.cumsum(bridges))
            yield heads[bridged], heads[bridged + 1]
        first, past, band = (first + 1) // 2, past // 2, band // 2


def _components(count: int, one: Whole, other: Whole) -> Whole:
    """Numbers the sets that the pairs link, from 0 up. Importing scipy for this would take longer than doing it."""
    root = np.arange(count)
    while len(one):
        np.minimum.at(root, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(above := root[root], root):
            root = above
        one, other = root[one], root[other]
        one, other = one[one != other], other[one != other]
    return np.asarray((np.cumsum(root == np.arange(count)) - 1)[root])


def _enclosing(boxes: Boxes, label: Whole) -> Boxes:
    """The smallest box that holds each label's boxes."""
    sizes = np.bincount(label)
    member = np.empty(len(sizes), dtype=np.int64)
    member[label] = np.arange(len(label))
    result = boxes.take(member)
    shared = sizes[label] > 1
    if shared.any():
        parts, grown = boxes.take(shared), np.flatnonzero(sizes > 1)
        owner = (np.cumsum(sizes > 1) - 1)[label[shared]]
        result.top[grown], result.bottom[grown] = least_of(owner, parts.top), greatest_of(owner, parts.bottom)
        result.height[grown] = (result.bottom - result.top)[grown]
        result.start[grown], result.length[grown] = _shortest_stretch(parts, owner, result.girth[grown])
    return result


def _shortest_stretch(parts: Boxes, owner: Whole, girth: Whole) -> tuple[Whole, Whole]:
    """The start and length that hold each owner's parts. Round a pipe, that leaves out the widest clear gap."""
    end = parts.start + parts.length
    first, last = least_of(owner, parts.start), greatest_of(owner, end)
    round_pipe = (girth > 0) & (2 * (last - first) > girth)
    length = last - first
    if (chosen := round_pipe[owner]).any():
        owner, start, end = owner[chosen], parts.start[chosen], end[chosen]
        shift = end_to_end(owner, start, end)
        order = np.argsort(start + shift)
        owner, start, end, shift = owner[order], start[order], end[order], shift[order]
        wrapped = (last - girth)[owner]
        before = np.where(begins(owner), wrapped, np.roll(np.maximum.accumulate(end + shift), 1) - shift)
        gap = np.maximum(start - np.maximum(before, wrapped), 0)
        widest = np.flatnonzero(gap == greatest_of(owner, gap)[owner])
        widest = widest[begins(owner[widest])]
        first[round_pipe], length[round_pipe] = start[widest], girth[round_pipe] - gap[widest]
    return first, length
