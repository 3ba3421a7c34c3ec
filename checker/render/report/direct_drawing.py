"""What is set, as a PDF's drawing operators. Lengths are in CSS pixels, from the top left corner."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from checker.render.report.direct_styles import NotUnderstoodError, Style, colour_of

_PATH_ATTRIBUTES = {"d", "fill", "stroke", "stroke-width"}


@dataclass(slots=True)
class Drawing:
    """`baselines` are those of its lines. A link is its target, and its left, top, right and bottom."""

    height: float = 0
    operators: list[str] = field(default_factory=list)
    baselines: list[float] = field(default_factory=list)
    links: list[tuple[str, float, float, float, float]] = field(default_factory=list)

    def put(self, part: Drawing, x: float, y: float) -> None:
        if part.operators:
            self.operators += (f"q 1 0 0 1 {x:.3f} {y:.3f} cm", *part.operators, "Q")
        self.links += [(to, x + left, y + top, x + right, y + bottom) for to, left, top, right, bottom in part.links]

    def fill(self, colour: str, x: float, y: float, width: float, height: float) -> None:
        self.operators.append(f"{colour} rg {x:.3f} {y:.3f} {width:.3f} {height:.3f} re f")


def framed(content: Drawing, style: Style, width: float, height: float, lowered: float = 0) -> Drawing:
    """With its background and borders. `width` and `height` include them."""
    box, (top, right, bottom, left), inset = Drawing(height), style.border, style.inset
    if style.background:
        box.fill(style.background, 0, 0, width, height)
    edges = (0, 0, width, top), (width - right, 0, right, height), (0, height - bottom, width, bottom)
    for colour, edge in zip(style.border_colours, (*edges, (0, 0, left, height)), strict=True):
        if edge[2] and edge[3]:
            box.fill(colour, *edge)
    box.put(content, inset.left, inset.top + lowered)
    box.baselines = [inset.top + lowered + each for each in content.baselines]
    return box


def stroked(picture: Element, width: float, height: float | None) -> Drawing:
    """An SVG picture of one line, such as a tall bracket."""
    view = re.fullmatch(r"0 0 ([1-9]\d*) ([1-9]\d*)", picture.get("viewBox", ""))
    if not view or not height or len(picture) != 1 or picture[0].attrib.keys() != _PATH_ATTRIBUTES:
        raise NotUnderstoodError
    path = picture[0].attrib
    if path["fill"] != "none" or not re.fullmatch(r"M[MLC\d. ]+", path["d"]):
        raise NotUnderstoodError
    steps = re.sub(r"([MLC])([^MLC]+)", lambda step: f"{step[2]} {step[1].lower()} ", path["d"])
    scale = f"{width / int(view[1]):.5f} 0 0 {height / int(view[2]):.5f} 0 0 cm"
    return Drawing(height, [f"q {scale} {colour_of(path['stroke'])} RG {path['stroke-width']} w {steps}S Q"])
