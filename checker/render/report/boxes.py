"""The pieces of a typeset formula, each of known size, so that bars line up, brackets fit and lines can be broken.

Sizes are in ems of the formula's type, and agree with maths.css.
"""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from checker.render.report.fonts import ITALIC, UPRIGHT, text_width

ASCENT, DESCENT = 0.97, 0.28
SCRIPT = 0.72
_AXIS, _GAP, _BAR = 0.31, 0.12, 0.05
_STROKE = 'fill="none" stroke="#1b2733" stroke-width="5.5"'
_CLOSERS = {"(": ")", "[": "]", "|": "|", "⌊": "⌋", "⌈": "⌉"}
_FENCE_WIDTH = 0.52


class Box(NamedTuple):
    html: str
    width: float
    ascent: float = ASCENT
    descent: float = DESCENT


def text(words: str) -> Box:
    return Box(escape(words.replace(" ", "\xa0")), text_width(words, UPRIGHT))


def italic(letters: str) -> Box:
    return Box(f"<var>{escape(letters)}</var>", text_width(letters, ITALIC))


def row(*boxes: Box) -> Box:
    return Box(
        "".join(box.html for box in boxes),
        sum(box.width for box in boxes),
        max(box.ascent for box in boxes),
        max(box.descent for box in boxes),
    )


def subscript(box: Box) -> Box:
    return Box(f"<sub>{box.html}</sub>", SCRIPT * box.width)


def superscript(box: Box, base: Box | None = None) -> Box:
    """It rises to the top of a tall base."""
    tall = base and base.ascent > ASCENT + 0.2
    style = f' style="vertical-align:{(base.ascent - 0.65) / SCRIPT:.2f}em"' if base and tall else ""
    return Box(f"<sup{style}>{box.html}</sup>", SCRIPT * box.width)


def fraction(above: Box, below: Box) -> Box:
    """An inline block stands on its last line, so it is lowered until its bar is level with a minus sign."""
    drop = below.ascent + _GAP + _BAR / 2 - _AXIS
    # Without its width, WeasyPrint would set it three times over to find one.
    width = max(above.width, below.width) + 0.35
    html = (
        f'<span class="fraction" style="width:{width:.2f}em;vertical-align:-{drop:.2f}em">'
        f'<span class="above">{above.html}</span><span class="below">{below.html}</span></span>'
    )
    ascent = _AXIS + _BAR / 2 + _GAP + above.ascent + above.descent
    return Box(html, width + 0.2, ascent, drop + below.descent)


def root(box: Box) -> Box:
    ascent = box.ascent + _GAP + _BAR
    height = 100 * (ascent + box.descent)
    path = f"M4 {height - 48:.0f}L17 {height - 56:.0f}L38 {height - 8:.0f}L68 2.5L75 2.5"
    sign = _drawn("√", path, 0.72, ascent, box.descent)
    return Box(
        f'{sign.html}<span class="radicand" style="width:{box.width:.2f}em">{box.html}</span>',
        box.width + 1.0,
        ascent,
        box.descent,
    )


def fences(opening: str, inside: Sequence[Box]) -> tuple[Box, Box]:
    """A pair of brackets, as tall as what they hold."""
    ascent, descent = max(box.ascent for box in inside), max(box.descent for box in inside)
    if ascent + descent < 1.6 and opening in "([|":
        return text(opening), text(_CLOSERS[opening])
    bottom = 100 * (ascent + descent) - 8

    def path(back: int, tips: int) -> str:
        bulge = back + (back - tips) // 3
        return {
            "(": f"M{tips} 8C{bulge} {0.27 * bottom:.0f} {bulge} {0.76 * bottom:.0f} {tips} {bottom:.0f}",
            "[": f"M{tips} 8L{back} 8L{back} {bottom:.0f}L{tips} {bottom:.0f}",
            "|": f"M26 8L26 {bottom:.0f}",
            "⌊": f"M{back} 8L{back} {bottom:.0f}L{tips} {bottom:.0f}",
            "⌈": f"M{tips} 8L{back} 8L{back} {bottom:.0f}",
        }[opening]

    return (
        _drawn(opening, path(16, 44), _FENCE_WIDTH, ascent, descent),
        _drawn(_CLOSERS[opening], path(36, 8), _FENCE_WIDTH, ascent, descent),
    )


def _drawn(sign: str, path: str, width: float, ascent: float, descent: float) -> Box:
    height = ascent + descent
    html = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{sign}" '
        f'viewBox="0 0 {100 * width:.0f} {100 * height:.0f}" '
        f'style="width:{width}em;height:{height:.2f}em;vertical-align:-{descent:.2f}em">'
        f'<path d="{path}" {_STROKE}/></svg>'
    )
    return Box(html, width, ascent, descent)
