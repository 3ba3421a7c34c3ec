"""The map of an unrolled weld: every indication, along the weld and through the wall."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from checker.sdk import Annotation, Area, Band, Curve, Figure, Group, Mark, Points, Scale
from checker_welds.columns import Floats, Indices
from checker_welds.repair.extents import Extents, combined_extents, own_extents

# The most urgent is drawn last, on top.
_LEGEND: dict[str, tuple[str, Literal["safe", "second", "main", "demand", "unsafe"]]] = {
    "pass": ("within the limits", "safe"),
    "overruled": ("accepted by the second tier", "second"),
    "waived": ("waived", "main"),
    "not_assessed": ("undecided", "demand"),
    "fail": ("repair", "unsafe"),
}
_MOST_OUTLINED = 200
_MOST_NAMED = 24
# Past `_MOST_OUTLINED`, flaws are drawn on a grid of so many cells along the weld and through the wall.
_COLUMNS, _LAYERS = 240, 32


class _Boxes(NamedTuple):
    """`flaw` is the index of each box's flaw. One that crosses the datum has two boxes."""

    flaw: Indices
    left: Floats
    right: Floats
    top: Floats
    bottom: Floats


def weld_map(weld: Group) -> Figure | None:
    """There is no map of a weld in which no indication has a position."""
    own, verdicts = own_extents(weld), weld.verdicts
    if np.isnan(own.start).all():
        return None
    ends = np.where(np.isnan(own.girth), own.start + np.nan_to_num(own.length), own.girth)
    weld_length = float(np.nanmax([0, *np.unique(weld.numbers("weld_length", "mm"))]))
    left = float(np.nanmin(own.start))
    left = min(left, 0) if weld_length else left
    right = max(float(np.nanmax(ends)), weld_length, left + 1)
    wall = float(np.nanmax([0, *np.unique(weld.numbers("thickness", "mm"))]))
    deepest = max(wall, float(np.max(np.nan_to_num(own.depth) + np.nan_to_num(own.height)))) or 1.0
    margin = (right - left) * 0.03

    caption = ["Depth is from the scanned surface, and is drawn to a larger scale than length."]
    if not weld_length:
        caption.append("The weld's length is not known, so only the part that has indications is drawn.")
    if (no_start := np.isnan(own.start)).any():
        caption.append("An indication with no position stands to the left of the weld.")
    if (no_depth := np.isnan(own.depth)).any():
        caption.append("An indication with no depth stands above the wall.")
    boxes = _boxes(
        own._replace(
            start=np.where(no_start, left - margin, own.start),
            length=np.where(no_start, 0, own.length),
            depth=np.where(no_depth, -0.1 * deepest, own.depth),
            height=np.where(no_depth, 0, own.height),
        )
    )
    x = Scale("along the weld", "mm", limits=(left - margin * (1 + no_start.any()), right + margin))
    y = Scale("depth", "mm", limits=(1.16 * deepest, -(0.24 if no_depth.any() else 0.16) * deepest))
    marks: list[Mark] = [Area([left, right, right, left], [0, 0, wall, wall])] if wall else []
    if not np.isnan(own.girth).all():
        marks += [Band("x", 0, 0, "datum", "context"), Band("x", right, right, "", "context")]
    if len(verdicts) <= _MOST_OUTLINED:
        marks += _outlined(weld, boxes, deepest)
    else:
        caption.append("So many indications are drawn to the nearest cell of a grid, and are not named.")
        for verdict, (label, role) in _LEGEND.items():
            if len(chosen := np.flatnonzero(verdicts[boxes.flaw] == verdict)):
                marks.append(Curve(*_on_grid(_Boxes._make(column[chosen] for column in boxes), boxes), label, role))
    return Figure(f"Map of {weld.name}, unrolled", x, y, marks, " ".join(caption))


def _boxes(extents: Extents) -> _Boxes:
    start, girth = extents.start, extents.girth
    end, bottom = start + np.fmin(np.nan_to_num(extents.length), girth), extents.depth + np.nan_to_num(extents.height)
    crossing = np.flatnonzero(end > girth)
    flaw = np.concatenate([np.arange(len(start)), crossing])
    left = np.concatenate([start, np.zeros(len(crossing))])
    right = np.concatenate([np.fmin(end, girth), (end - girth)[crossing]])
    return _Boxes(flaw, left, right, extents.depth[flaw], bottom[flaw])


def _outlined(weld: Group, boxes: _Boxes, deepest: float) -> Iterator[Mark]:
    verdicts, names = weld.verdicts, weld.texts("combined_with").tolist()
    one_of_each = list({name: flaw for flaw, name in enumerate(names) if name}.values())
    if one_of_each:
        _, left, right, top, bottom = _boxes(Extents(*(column[one_of_each] for column in combined_extents(weld))))
        gap = np.full(len(left), np.nan)
        x, y = (left, right, right, left, left, gap), (top, top, bottom, bottom, top, gap)
        yield Curve(np.column_stack(x).ravel(), np.column_stack(y).ravel(), "combined flaw", "limit")
    middle, level = (boxes.left + boxes.right) / 2, (boxes.top + boxes.bottom) / 2
    for verdict, (label, role) in _LEGEND.items():
        chosen = np.flatnonzero(verdicts[boxes.flaw] == verdict)
        for left, right, top, bottom in zip(*(column[chosen] for column in boxes[1:]), strict=True):
            yield Area([left, right, right, left], [top, top, bottom, bottom], "", role)
        # A short flaw in a long weld is too small to see, so each has a marker too.
        if len(chosen):
            yield Points(middle[chosen], level[chosen], label, role)
    named = np.arange(len(verdicts))
    if len(named) > _MOST_NAMED:
        named = np.flatnonzero((verdicts == "fail") | (verdicts == "not_assessed"))[:_MOST_NAMED]
    # Of two that lie close, the upper is named above and the lower below.
    reach = np.ptp(middle) / 12
    for flaw in named.tolist():
        near = named[(abs(middle[named] - middle[flaw]) <= reach) & (abs(level[named] - level[flaw]) < deepest / 3)]
        if (level[flaw], flaw) > min(zip(level[near], near, strict=True), default=(np.inf, 0)):
            yield Annotation(middle[flaw], boxes.bottom[flaw], weld.ids[flaw], "below")
        else:
            yield Annotation(middle[flaw], boxes.top[flaw], weld.ids[flaw], "above")


def _on_grid(boxes: _Boxes, everything: _Boxes) -> tuple[Floats, Floats]:
    """Level strokes through every cell that a box touches, so that the figure's size has a bound."""
    left, top = everything.left.min(), everything.top.min()
    width = (everything.right.max() - left) / _COLUMNS or 1.0
    height = (everything.bottom.max() - top) / _LAYERS or 1.0
    first, last = (np.minimum((side - left) // width, _COLUMNS - 1).astype(int) for side in boxes[1:3])
    upper, lower = (np.minimum((side - top) // height, _LAYERS - 1).astype(int) for side in boxes[3:])
    corners = np.zeros((_LAYERS + 1, _COLUMNS + 1), dtype=int)
    for layer, column, sign in (
        (upper, first, 1),
        (upper, last + 1, -1),
        (lower + 1, first, -1),
        (lower + 1, last + 1, 1),
    ):
        np.add.at(corners, (layer, column), sign)
    touched = corners.cumsum(axis=0).cumsum(axis=1) > 0
    layers, edges = np.nonzero(np.diff(touched, axis=1, prepend=False))
    gap = np.full((len(edges) // 2, 1), np.nan)
    x, y = left + edges * width, top + (layers + 0.5) * height
    return np.hstack([x.reshape(-1, 2), gap]).ravel(), np.hstack([y.reshape(-1, 2), gap]).ravel()
