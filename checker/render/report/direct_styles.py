"""Each element's style, from the page's own style sheets. Lengths are in CSS pixels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, NamedTuple

import tinycss2  # type: ignore[import-untyped]
from cssselect2 import ElementWrapper, Matcher, SelectorError, compile_selector_list  # type: ignore[import-untyped]
from tinycss2.color3 import parse_color  # type: ignore[import-untyped]

# What a browser gives these elements. Any other element has no display, and so is not understood.
_DEFAULTS = """
html, body, main, section, div, p { display: block }
span, a, b, i, var, code, sub, sup, br, wbr, svg { display: inline }
table { display: table; border-spacing: 2px; box-sizing: border-box; text-indent: 0 } tr { display: table-row }
colgroup { display: table-column-group } col { display: table-column } td, th { display: table-cell; padding: 1px }
thead { display: table-header-group } tbody { display: table-row-group }
body { margin: 8px } p { margin: 1em 0 } b, th { font-weight: bold } i, var { font-style: italic }
code { font-family: monospace } sub, sup { font-size: smaller; line-height: normal } a { text-decoration: underline }
sub { vertical-align: sub } sup { vertical-align: super } th { text-align: unset }
"""
_ATTRIBUTES = {"class", "id", "style", "lang", "href", "colspan", "role", "aria-label", "viewBox"}
_BY_DESCENT = re.compile(r"(?:[\w\s.,>()-]|:is\(|:not\()*")
_SIDES = ("top", "right", "bottom", "left")
_PIXELS = {"px": 1.0, "pt": 4 / 3, "mm": 96 / 25.4, "": 1.0}
# Properties that move nothing within a row, or that matter only to a row which is left to WeasyPrint.
_WITHOUT_EFFECT = re.compile(
    r"break-(before|after)|(counter|bookmark)-\w+|overflow-wrap|font-kerning|font-variant-ligatures"
)
# The first is the initial value.
_KEYWORDS = {
    "border-spacing": ("0",),
    "box-sizing": ("content-box", "border-box"),
    "break-inside": ("auto", "avoid"),
    "content": ("normal", '""'),
    "font-style": ("normal", "italic"),
    "font-weight": ("normal", "bold"),
    "overflow": ("visible",),
    "table-layout": ("auto", "fixed"),
    "text-align": ("left", "center", "right"),
    "text-decoration": ("none",),
    "text-transform": ("none", "uppercase"),
    "white-space": ("normal", "nowrap"),
}
_INHERITED = ("font-family", "font-style", "font-weight", "line-height", "text-align", "text-transform", "white-space")
_OTHERS = {
    *("display", "color", "background", "width", "height", "vertical-align"),
    *("font-family", "font-size", "line-height", "letter-spacing", "text-indent"),
    *(f"{edge}-{side}" for edge in ("margin", "border", "padding") for side in _SIDES),
}


class NotUnderstoodError(Exception):
    """This part of the page is left to WeasyPrint."""


class Sides(NamedTuple):
    top: float
    right: float
    bottom: float
    left: float


@dataclass(frozen=True, eq=False)
class Style:
    """`written` has the values as the style sheet gives them. `inset` is border and padding together."""

    written: Mapping[str, str]
    size: float
    root_size: float
    colour: str
    letter_spacing: float
    indent: float
    line_height: float | None
    margin: Sides
    border: Sides
    inset: Sides
    border_colours: tuple[str, ...]
    background: str | None

    def keyword(self, name: str) -> str:
        return self.written.get(name) or _KEYWORDS[name][0]

    def length(self, name: str, whole: float | None = None) -> float | None:
        """`whole` is what a percentage is of."""
        text = self.written.get(name)
        return None if text is None else _length(text, self.size, self.root_size, whole)


# A declaration: whether it is important, its property and its value.
_Declarations = tuple[tuple[bool, str, str], ...]


class Cascade:
    def __init__(self, root: ElementWrapper) -> None:
        self.page_rules = ""
        # Most selectors look only at the names and classes of an element and its ancestors, and so are tried once for
        # each such line of descent.
        self._by_descent, self._by_place = Matcher(), Matcher()
        self._matches: dict[str, list[Any]] = {}
        self._descents: dict[Any, str] = {}
        self._declared: list[tuple[bool, _Declarations]] = []
        self._styles: dict[tuple[Any, ...], Style] = {}
        self._add(_DEFAULTS, is_authors=False)
        for element in root.etree_element.iter():
            name = str(element.tag).rpartition("}")[2]
            if name == "link" or (name == "style" and element.attrib):
                raise NotUnderstoodError
            if name == "style":
                self._add(element.text or "", is_authors=True)

    def styles(self, element: ElementWrapper, parent: Style | None) -> tuple[Style, Style | None]:
        """Its own, and that of its ::after."""
        attributes = element.etree_element.attrib
        matched: dict[str | None, list[int]] = {None: []}
        descent = self._descents[element.etree_element] = (
            self._descents.get(element.parent and element.parent.etree_element, "")
            + f"<{element.etree_element.tag}>{attributes.get('class', '')}"
        )
        if descent not in self._matches:
            self._matches[descent] = self._by_descent.match(element)
        found = sorted(self._matches[descent] + self._by_place.match(element), key=itemgetter(0, 3))
        for _, _, pseudo, rule in found:
            matched.setdefault(pseudo, []).append(rule)
        if not _ATTRIBUTES.issuperset(attributes) or matched.keys() - {None, "after"}:
            raise NotUnderstoodError
        own = self._style(parent, tuple(matched[None]), attributes.get("style", ""))
        return own, self._style(own, tuple(matched["after"]), "") if "after" in matched else None

    def _style(self, *key: Any) -> Style:
        if key not in self._styles:
            parent, rules, inline = key
            sheets = sorted((self._declared[rule] for rule in rules), key=lambda each: each[0])
            declared = [each for _, own in sheets for each in own] + list(_declarations(inline))
            declared.sort(key=lambda each: each[0])
            self._styles[key] = _computed({name: value for _, name, value in declared}, parent)
        return self._styles[key]

    def _add(self, sheet: str, *, is_authors: bool) -> None:
        for rule in tinycss2.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                try:
                    selectors = compile_selector_list(rule.prelude)
                except SelectorError:
                    raise NotUnderstoodError from None
                plain = _BY_DESCENT.fullmatch(tinycss2.serialize(rule.prelude))
                for selector in selectors:
                    (self._by_descent if plain else self._by_place).add_selector(selector, len(self._declared))
                self._declared.append((is_authors, tuple(_declarations(rule.content))))
            elif rule.type == "at-rule" and rule.lower_at_keyword == "page":
                self.page_rules += rule.serialize()
            elif rule.type != "at-rule" or not re.match(r"@media screen\b[^,{]*\{", rule.serialize()):
                raise NotUnderstoodError


def _declarations(block: Any) -> Iterator[tuple[bool, str, str]]:
    for each in tinycss2.parse_blocks_contents(block, skip_comments=True, skip_whitespace=True):
        if each.type != "declaration":
            raise NotUnderstoodError
        longhands = _longhands(each.lower_name, tinycss2.serialize(each.value).strip())
        yield from ((each.important, name, value) for name, value in longhands.items())


def _longhands(name: str, value: str) -> dict[str, str]:
    if name in ("margin", "padding") and 0 < len(parts := value.split()) <= 4:
        order = ("0000", "0101", "0121", "0123")[len(parts) - 1]
        return {f"{name}-{side}": parts[int(place)] for side, place in zip(_SIDES, order, strict=True)}
    if name == "font" and (found := re.fullmatch(r"([\d.]+[a-z]+)(?:/([\d.]+))? (.+)", value)):
        plain = {"font-weight": "normal", "font-style": "normal"}
        return plain | {"font-size": found[1], "line-height": found[2] or "normal", "font-family": found[3]}
    return {} if _WITHOUT_EFFECT.fullmatch(name) else {name: value}


def _computed(declared: dict[str, str], parent: Style | None) -> Style:
    if declared.get("color") == "inherit":
        del declared["color"]
    if "display" not in declared or any(
        name not in _OTHERS and value not in _KEYWORDS.get(name, ()) for name, value in declared.items()
    ):
        raise NotUnderstoodError
    written = {name: parent.written[name] for name in _INHERITED if parent and name in parent.written} | declared
    outer, root = (parent.size, parent.root_size) if parent else (16.0, 16.0)
    size = _length(declared.get("font-size", "1em"), outer, root, outer)
    colour = parent.colour if parent else "0 0 0"
    colour = _colour(declared.get("color", "currentColor"), colour)

    def length(name: str, inherited: float = 0) -> float:
        return _length(declared[name], size, root) if name in declared else inherited

    spacing = written.get("line-height", "normal")
    borders = [_border(declared.get(f"border-{side}", "0")) for side in _SIDES]
    border = Sides(*(_length(width, size, root) for width, _ in borders))
    return Style(
        written,
        size,
        root if parent else size,
        colour,
        length("letter-spacing", parent.letter_spacing if parent else 0),
        length("text-indent", parent.indent if parent else 0),
        size * float(spacing) if re.fullmatch(r"\d*\.?\d+", spacing) else None,
        Sides(*(length(f"margin-{side}") for side in _SIDES)),
        border,
        Sides(*(width + length(f"padding-{side}") for side, width in zip(_SIDES, border, strict=True))),
        tuple(_colour(own, colour) for _, own in borders),
        _colour(declared["background"], colour) if "background" in declared else None,
    )


def _length(text: str, size: float, root_size: float, whole: float | None = None) -> float:
    found = re.fullmatch(r"(-?\d*\.?\d+)(px|pt|mm|em|rem|%)|(0)", text)
    scale = found and {**_PIXELS, "em": size, "rem": root_size, "%": whole and whole / 100}[found[2] or ""]
    if not found or scale is None:
        raise NotUnderstoodError
    return float(found[1] or 0) * scale


def _border(text: str) -> tuple[str, str]:
    if not (found := re.fullmatch(r"(\S+) solid(?: (\S+))?|0", text)):
        raise NotUnderstoodError
    return found[1] or "0", found[2] or "currentColor"


def _colour(text: str, current: str) -> str:
    return current if text == "currentColor" else colour_of(text)


def colour_of(text: str) -> str:
    """As a PDF takes it: red, green and blue."""
    colour = parse_color(text)
    if getattr(colour, "alpha", 0) != 1:
        raise NotUnderstoodError
    return " ".join(f"{part:.4f}" for part in colour[:3])
