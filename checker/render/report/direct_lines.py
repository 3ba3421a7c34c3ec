"""Text, and the boxes that stand in it, broken into lines."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from checker.render.report.direct_drawing import Drawing
from checker.render.report.direct_fonts import ASCENT, DESCENT, Face, Faces
from checker.render.report.direct_styles import NotUnderstoodError, Style

_COLLAPSING = re.compile(r"[ \t\n\r\f]{2,}|[\t\n\r\f]")
# Up to the last place where a line may break: after a space, or after a hyphen or a stroke between letters.
_BREAKABLE = re.compile(r".*(?:[ \u2002\u2003\u2009\u200b]|(?<=[^\W\d])[-–/](?=[^\W\d]))")
_ALIGNED = {"left": 0, "center": 0.5, "right": 1}
_NO_BREAK = "\ufffc"


class Level(NamedTuple):
    """How far text is raised from the line's baseline, and how far the line must reach above and below it."""

    rise: float
    above: float
    below: float
    link: str | None = None

    def within(self, style: Style, link: str | None = None) -> Level:
        if style.line_height is None:
            raise NotUnderstoodError
        rise, above = self.rise + rise_of(style), (style.line_height + style.size * (ASCENT - DESCENT)) / 2
        below = style.line_height - above
        return Level(rise, max(above + rise, self.above), max(below - rise, self.below), link or self.link)


def rise_of(style: Style) -> float:
    if style.written["display"] not in ("inline", "inline-block"):
        return 0
    named = {"baseline": 0, "super": style.size / 2, "sub": -style.size / 2}
    rise = named.get(style.written.get("vertical-align", "baseline"))
    return (style.length("vertical-align") or 0) if rise is None else rise


class _Run(NamedTuple):
    start: int
    text: str
    level: Level
    style: Style
    content: Face | Drawing | None


class Paragraph:
    def __init__(self, style: Style, faces: Faces) -> None:
        self._style, self._faces = style, faces
        self.level = Level(0, 0, 0).within(style)
        self._runs: list[_Run] = []
        # One of each for every character. In `_signs`, a space at which no line may break is hidden.
        self._widths: list[float] = []
        self._signs: list[str] = []
        self._after_space = True

    def add_text(self, text: str, style: Style, level: Level) -> None:
        text = _COLLAPSING.sub(" ", text)
        text = text.removeprefix(" ") if self._after_space else text
        if not text:
            return
        self._after_space = text[-1] == " "
        text = text.upper() if style.keyword("text-transform") == "uppercase" else text
        self._signs.append(text if style.keyword("white-space") == "normal" else _NO_BREAK * len(text))
        size, spacing = style.size, style.letter_spacing
        for face, part in self._faces.parts(text, style):
            self._runs.append(_Run(len(self._widths), part, level, style, face))
            self._widths += [size * width + spacing for width in map(face.widths.__getitem__, part)]

    def add_box(self, box: Drawing | None, width: float, style: Style, level: Level, sign: str = _NO_BREAK) -> None:
        """`sign` may be a line break, or a space of no width. With no box, it is a margin."""
        self._after_space = sign == "\n" or (self._after_space and box is None)
        self._runs.append(_Run(len(self._widths), sign, level, style, box))
        self._signs.append(sign)
        self._widths.append(width)

    def set(self, width: float) -> Drawing:
        drawing, edges = Drawing(), [0.0, *accumulate(self._widths)]
        starts, text = [run.start for run in self._runs], "".join(run.text for run in self._runs)
        for start, end in self._lines(width, edges, text):
            indent = 0 if start else self._style.indent
            spare = max(width - indent - edges[end] + edges[start], 0)
            left = indent + spare * _ALIGNED[self._style.keyword("text-align")] - edges[start]
            runs = self._runs[bisect_right(starts, start) - 1 : bisect_right(starts, max(start, end - 1))]
            baseline = drawing.height + max(run.level.above for run in runs)
            drawing.height = baseline + max(run.level.below for run in runs)
            drawing.baselines.append(baseline)
            for run in runs:
                first, last = max(start, run.start), min(end, run.start + len(run.text))
                _draw(drawing, run, text[first:last], left + edges[first], left + edges[last], baseline)
        return drawing

    def _lines(self, width: float, edges: list[float], text: str) -> Iterator[tuple[int, int]]:
        """The first character of each, and the one after its last."""
        signs, start = "".join(self._signs), 0
        while start < len(signs):
            end = found + 1 if (found := signs.find("\n", start)) >= 0 else len(signs)
            room = width - (0 if start else self._style.indent)
            fitting = bisect_right(edges, edges[start] + room + 1e-6) - 1
            if text[max(fitting, start) : end].strip(" \n"):
                # A space may hang over the edge.
                if part := _BREAKABLE.match(signs, start, fitting + (signs[fitting] == " ")):
                    end = part.end()
                elif self._style.keyword("white-space") == "normal":
                    raise NotUnderstoodError
            yield start, start + len(text[start:end].rstrip(" \n"))
            start = end


def _draw(drawing: Drawing, run: _Run, text: str, left: float, right: float, baseline: float) -> None:
    style, y = run.style, baseline - run.level.rise
    if isinstance(run.content, Drawing):
        drawing.put(run.content, left + style.margin.left, y)
    elif run.content:
        drawing.operators.append(
            f"BT /{run.content.name} {style.size:.3f} Tf {style.letter_spacing:.3f} Tc {style.colour} rg "
            f"1 0 0 -1 {left:.3f} {y:.3f} Tm <{text.encode('utf-16-be').hex()}> Tj ET"
        )
    if run.level.link:
        drawing.links.append((run.level.link, left, y - ASCENT * style.size, right, y + DESCENT * style.size))
