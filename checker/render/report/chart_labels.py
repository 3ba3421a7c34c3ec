"""Where a figure's annotations stand, so that none is printed over another. Lengths are in points."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from checker.render.report import svg

# A label's offset from its point, and the share of its width and height that lies to the left and above.
SIDES = {
    "centre": (0, 0, 0.5, 0.5),
    "left": (-5, 0, 1, 0.5),
    "right": (5, 0, 0, 0.5),
    "above": (0, -3, 0.5, 1),
    "below": (0, 4, 0.5, 0),
}
_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}
# Past so many labels, no search would part them.
_MOST_MOVED, _MOST_LINES_AWAY = 100, 8


class Label(NamedTuple):
    """Text beside a point."""

    lines: list[str]
    x: float
    y: float
    side: str


def labels_svg(labels: Iterable[Label], top: float, bottom: float) -> str:
    """One that would cover an earlier one moves up or down, between `top` and `bottom`, with a line to its point."""
    taken: list[tuple[float, float, float, float]] = []
    texts, leaders = [], []
    for lines, x, y, side in labels:
        (across, down, before, above), width, height = SIDES[side], svg.width_of(lines), svg.LEADING * len(lines)
        left, wanted = x + across - before * width, y + down - above * height
        near = [(start, end) for first, last, start, end in taken if first < left + width and left < last]
        free = (
            place
            for place in _places(wanted, top, bottom - height)
            if all(place + height < start + 1 or end < place + 1 for start, end in near)
        )
        place = next(free, wanted) if len(taken) < _MOST_MOVED else wanted
        if place != wanted:
            leaders.append(f"M{x:.2f} {y:.2f}L{x + across:.2f} {min(max(y, place), place + height):.2f}")
        taken += [(left, left + width, place, place + height)] * (len(taken) < _MOST_MOVED)
        texts.append(svg.text(lines, x + across, place, _ANCHORS[before]))
    return svg.path("".join(leaders), svg.MUTED, 0.3) + "".join(texts)


def _places(wanted: float, highest: float, lowest: float) -> Iterator[float]:
    yield wanted
    for halves in range(1, 2 * _MOST_LINES_AWAY):
        away = halves * svg.LEADING / 2
        yield from (place for place in (wanted - away, wanted + away) if highest <= place <= lowest)
