"""The report's fonts, which come with matplotlib, so that a report looks the same on every machine."""

from __future__ import annotations

from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

SANS, UPRIGHT, ITALIC = "DejaVuSans.ttf", "DejaVuSerif.ttf", "DejaVuSerif-Italic.ttf"
# Family, weight and style, by file.
FACES = {
    SANS: ("DejaVu Sans", "normal", "normal"),
    "DejaVuSans-Bold.ttf": ("DejaVu Sans", "bold", "normal"),
    "DejaVuSansMono.ttf": ("DejaVu Sans Mono", "normal", "normal"),
    UPRIGHT: ("DejaVu Serif", "normal", "normal"),
    ITALIC: ("DejaVu Serif", "normal", "italic"),
}


@cache
def font_path(file: str) -> Path:
    package = find_spec("matplotlib")
    assert package
    assert package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / file


def font_faces() -> str:
    return "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; font-style: {style}; '
        f'src: url("{font_path(file).as_uri()}") }}'
        for file, (family, weight, style) in FACES.items()
    )


@lru_cache(maxsize=4096)
def text_width(text: str, file: str = UPRIGHT) -> float:
    """In ems. A character that the font lacks is taken to be a full one wide."""
    glyphs, metrics, em = _metrics(file)
    return float(sum(metrics[glyphs[ord(sign)]][0] / em if ord(sign) in glyphs else 1 for sign in text))


def has_glyph(sign: str, file: str) -> bool:
    return ord(sign) in _metrics(file)[0]


@cache
def _metrics(file: str) -> tuple[Any, Any, int]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

    with TTFont(font_path(file), lazy=True) as font:
        return font.getBestCmap(), font["hmtx"].metrics, font["head"].unitsPerEm
