"""A figure as SVG. It is laid out here, as importing a plotting library takes longer than setting a short report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from checker.formula.columns import Floats
from checker.render.report import svg
from checker.render.report.chart_labels import SIDES, Label, labels_svg
from checker.render.report.marks import SAMPLE_WIDTH, Shape, hatch_tiles, shapes_of
from checker.render.report.notation import tidy
from checker.render.report.scales import Axis, converted
from checker.render.report.svg import LEADING, MUTED, TYPE, width_of, wrapped
from checker.rules.figures import Annotation, Figure
from checker.units.printing import quantity_text
from checker.units.table import UnitSystem, in_system, parse_unit

# In points: the width of the page's text, the height of a chart, and the most that a drawing's own area is high.
_WIDTH, _HEIGHT, _DRAWING_HEIGHT = 504.0, 166.0, 176.0
_EDGE, _TICK, _GAP = 3.0, 3.5, 3.5
_RULE, _GRID = "#aab5c0", "#e4e8ec"


def figure_svg(figure: Figure, units: UnitSystem, *, alone: bool = False) -> str:
    """An <svg> element for a page, which prints its title and caption. `alone`, it has them itself, and a ground."""
    with np.errstate(all="ignore"):
        shapes = list(shapes_of(figure, units))
        heading, top = _heading(figure) if alone else ("", 0.0)
        plot = _Plot(figure, units, shapes, top)
        legend, height = _legend(shapes, plot.foot)
        ground = '<rect width="100%" height="100%" fill="white"/>' * alone
        return svg.drawing(ground + heading + plot.drawn() + legend, figure.title, _WIDTH, height + 6 * alone)


def _heading(figure: Figure) -> tuple[str, float]:
    title, caption = wrapped(figure.title, 80), wrapped(figure.caption, 115)
    below = 11 + LEADING * len(title)
    heading = svg.text(title, _WIDTH / 2, 7, style=' font-size="9" font-weight="bold"')
    return heading + svg.text(caption, _WIDTH / 2, below, style=f' fill="{MUTED}"'), below + LEADING * len(caption) + 4


class _Plot:
    """The axes and all that is on them, from `head` down to `foot`."""

    def __init__(self, figure: Figure, units: UnitSystem, shapes: Sequence[Shape], head: float) -> None:
        self._figure, self._units, self._shapes = figure, units, shapes
        self._x = Axis(figure.x, units, np.concatenate([[], *(shape.x for shape in shapes)]), 0.03)
        self._y = Axis(figure.y, units, np.concatenate([[], *(shape.y for shape in shapes)]), 0.08)
        self._x_title = [] if figure.x.hidden else wrapped(self._x.title, 110)
        self._y_title = [] if figure.y.hidden else wrapped(self._y.title, 40)
        self._notes = [label for mark in figure.marks if isinstance(mark, Annotation) for label in self._note(mark)]
        self._left, self._top, self._width, self._height = 0.0, 0.0, _WIDTH - 40, _HEIGHT - 30
        # Ticks depend on the axes' size, and that on the room which the labels take.
        for _ in range(3):
            self._x_ticks = self._ticks(self._x, self._width / (5 * TYPE))
            self._y_ticks = self._ticks(self._y, self._height / (2 * TYPE))
            left, top, right, bottom = self._margins()
            room = max(_WIDTH - left - right, 100)
            self._width, self._height = self._size(room, top + bottom)
            self._left, self._top = left + (room - self._width) / 2, head + top
        self.foot = self._top + self._height + bottom

    def drawn(self) -> str:
        frame = svg.outline(self._across([0, 1, 1, 0]), self._down([0, 0, 1, 1]), closed=True)
        bands = [shape for shape in self._shapes if shape.along and shape.form == "area"]
        others = [shape for shape in self._shapes if not (shape.along and shape.form == "area")]
        others.sort(key=lambda shape: ("area", "line", "points").index(shape.form))
        placed = (each._replace(x=float(self._across(each.x)), y=float(self._down(each.y))) for each in self._notes)
        notes = labels_svg(placed, self._top, self._top + self._height)
        return (
            f'<defs><clipPath id="frame"><path d="{frame}"/></clipPath>{hatch_tiles(self._shapes)}</defs>'
            f'<g clip-path="url(#frame)">{"".join(map(self._mark, bands))}{self._grid()}'
            f"{''.join(map(self._mark, others))}</g>{self._axes()}{notes}"
        )

    def _across(self, shares: ArrayLike) -> Floats:
        return np.asarray(self._left + self._width * np.asarray(shares), dtype=float)

    def _down(self, shares: ArrayLike) -> Floats:
        return np.asarray(self._top + self._height * (1 - np.asarray(shares)), dtype=float)

    def _note(self, note: Annotation) -> Iterator[Label]:
        """At shares of the two axes. Nothing, if its point is off the figure."""
        words = note.text
        if note.value is not None:
            unit = parse_unit(note.unit)
            value = quantity_text(unit.to_base(float(note.value)), unit, self._units, rounding=note.rounding)
            words = words.replace("{}", tidy(value))
        point = ((self._x, note.x), (self._y, note.y))
        x, y = (float(axis.share(converted(at, axis.scale, self._units))[0]) for axis, at in point)
        if abs(x - 0.5) < 0.501 and abs(y - 0.5) < 0.501:
            yield Label(wrapped(words, 48), x, y, note.side)

    @staticmethod
    def _ticks(axis: Axis, room: float) -> list[tuple[float, list[str]]]:
        return [(float(axis.share(value)), wrapped(text, 28)) for value, text in axis.ticks(room)]

    def _margins(self) -> tuple[float, float, float, float]:
        """The room that labels take to the left of the axes, above, to the right and below."""
        lefts, tops, rights, bottoms = [self._y_title_offset() + LEADING * len(self._y_title)], [0.0], [0.0], [0.0]
        bottoms.append(self._x_title_offset() + LEADING * len(self._x_title))
        ticks = [Label(lines, x, 0, "below") for x, lines in self._x_ticks]
        ticks += [Label(lines, 0, y, "left") for y, lines in self._y_ticks]
        for lines, x, y, side in (*self._notes, *ticks):
            (across, down, before, above), width, height = SIDES[side], width_of(lines), LEADING * len(lines)
            lefts.append(before * width - across - x * self._width)
            rights.append((1 - before) * width + across - (1 - x) * self._width)
            tops.append(above * height - down - (1 - y) * self._height)
            bottoms.append((1 - above) * height + down - y * self._height)
        return _EDGE + max(lefts), _EDGE + max(tops), _EDGE + max(rights), _EDGE + max(bottoms)

    def _x_title_offset(self) -> float:
        return max((_TICK + 2 * _GAP + LEADING * len(lines) - 2 for _, lines in self._x_ticks), default=0)

    def _y_title_offset(self) -> float:
        return max((_TICK + 2 * _GAP + width_of(lines) for _, lines in self._y_ticks), default=0)

    def _size(self, room: float, margins: float) -> tuple[float, float]:
        figure = self._figure
        if not figure.to_scale:
            whole = np.clip(18.7 * len(figure.y.ticks) + 50, 100, 504) if figure.y.ticks else _HEIGHT
            return room, max(float(whole) - margins, 40)
        x_unit, y_unit = (in_system(parse_unit(scale.unit), self._units) for scale in (figure.x, figure.y))
        shape = self._y.span / self._x.span * float(y_unit.factor / x_unit.factor)
        height = min(room * shape, _DRAWING_HEIGHT)
        return height / shape, height

    def _mark(self, shape: Shape) -> str:
        x, y = self._x.share(shape.x), self._y.share(shape.y)
        if shape.along:
            # An end that the scale does not reach, such as infinity, lies just outside the figure.
            axis, ends = (self._x, x) if shape.along == "x" else (self._y, y)
            beyond = np.array([-0.1, 1.1])[:: 1 if axis.start < axis.end else -1]
            ends, whole = np.clip(np.where(np.isnan(ends), beyond, ends), -0.1, 1.1), np.array([-0.1, 1.1])
            corners = (ends[[0, 0, 1, 1]], whole[[0, 1, 1, 0]]) if shape.form == "area" else (ends, whole)
            x, y = corners if shape.along == "x" else corners[::-1]
        return shape.drawn(self._across(x), self._down(y))

    def _grid(self) -> str:
        lines = [f"M{self._across(x):.2f} {self._top:.2f}v{self._height:.2f}" for x, _ in self._x_ticks]
        lines += [f"M{self._left:.2f} {self._down(y):.2f}h{self._width:.2f}" for y, _ in self._y_ticks]
        return "" if self._figure.to_scale else svg.path("".join(lines), _GRID, 0.4)

    def _axes(self) -> str:
        left, bottom, muted = self._left, self._top + self._height, f' fill="{MUTED}"'
        rules = [f"M{self._across(x):.2f} {bottom:.2f}v{_TICK}" for x, _ in self._x_ticks]
        rules += [f"M{left:.2f} {self._down(y):.2f}h-{_TICK}" for y, _ in self._y_ticks]
        rules += [f"M{x:.2f} {bottom:.2f}v2" for x in self._across(self._x.share(self._x.minor_ticks()))]
        rules += [f"M{left:.2f} {y:.2f}h-2" for y in self._down(self._y.share(self._y.minor_ticks()))]
        if not self._figure.x.hidden:
            rules.append(svg.outline(self._across(self._x.ruled), np.full(2, bottom)))
        if not self._figure.y.hidden:
            rules.append(svg.outline(np.full(2, left), self._down(self._y.ruled)))
        texts = [svg.text(lines, float(self._across(x)), bottom + _TICK + 2, style=muted) for x, lines in self._x_ticks]
        texts += [
            svg.text(lines, left - _TICK - _GAP, float(self._down(y)) - LEADING * len(lines) / 2, "end", muted)
            for y, lines in self._y_ticks
        ]
        texts.append(svg.text(self._x_title, left + self._width / 2, bottom + self._x_title_offset()))
        beside = left - self._y_title_offset() - LEADING * len(self._y_title)
        texts.append(f'<g transform="rotate(-90)">{svg.text(self._y_title, self._height / 2 - bottom, beside)}</g>')
        return svg.path("".join(rules), _RULE, 0.6) + "".join(texts)


def _legend(shapes: Sequence[Shape], top: float) -> tuple[str, float]:
    """In centred rows under the axes, where it can hide nothing. With the figure's whole height."""
    labelled: dict[tuple[str, str], Shape] = {}
    for shape in shapes:
        labelled.setdefault((shape.label, shape.form), shape)
    rows: list[list[tuple[Shape, list[str], float]]] = []
    for shape in labelled.values():
        if lines := wrapped(shape.label, 100):
            width = SAMPLE_WIDTH + 18 + width_of(lines)
            if not rows or sum(each for *_, each in rows[-1]) + width > _WIDTH:
                rows.append([])
            rows[-1].append((shape, lines, width))
    parts = []
    for row in rows:
        left = (_WIDTH + 13 - sum(width for *_, width in row)) / 2
        for shape, lines, width in row:
            parts += [
                shape.sample(left, top + 2 + LEADING / 2),
                svg.text(lines, left + SAMPLE_WIDTH + 5, top + 2, "start"),
            ]
            left += width
        top += 3 + LEADING * max(len(lines) for _, lines, _ in row)
    return "".join(parts), top + 1
