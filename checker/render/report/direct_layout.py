"""A row's cells, and the blocks in them, laid out as CSS says."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from cssselect2 import ElementWrapper  # type: ignore[import-untyped]

from checker.render.report.direct_drawing import Drawing, framed, stroked
from checker.render.report.direct_fonts import Faces
from checker.render.report.direct_lines import Level, Paragraph, rise_of
from checker.render.report.direct_styles import Cascade, NotUnderstoodError, Style

_BREAKS = {"br": "\n", "wbr": "\u200b"}
_LOWERED = {"top": 0, "middle": 0.5, "bottom": 1}


class Node(NamedTuple):
    """An element, or with none an ::after."""

    element: ElementWrapper | None
    style: Style
    after: Style | None = None

    @property
    def display(self) -> str:
        return self.style.written["display"]

    def get(self, attribute: str) -> str | None:
        return self.element and self.element.etree_element.get(attribute)


class _Block(NamedTuple):
    """`top` and `bottom` are the margins that meet there."""

    drawing: Drawing
    top: Sequence[float] = ()
    bottom: Sequence[float] = ()


def inner_width(style: Style, room: float) -> float:
    """That of a block's content."""
    width, inset = style.length("width", room), style.inset
    if width is None:
        return room - style.margin.left - style.margin.right - inset.left - inset.right
    return width - (inset.left + inset.right) * (style.keyword("box-sizing") == "border-box")


class Layout:
    def __init__(self, cascade: Cascade, faces: Faces) -> None:
        self._cascade, self._faces = cascade, faces

    def node(self, element: ElementWrapper, parent: Style | None) -> Node:
        return Node(element, *self._cascade.styles(element, parent))

    def table(self, table: Node, width: float) -> tuple[list[float], list[Node]]:
        """The widths of its columns, and its rows."""
        parts = self._parts(table, "table-column-group", "table-header-group", "table-row-group")
        columns = [each for part in parts[:1] if "column" in part.display for each in self._parts(part, "table-column")]
        rows = [row for part in parts[bool(columns) :] for row in self._parts(part, "table-row")]
        is_plain = table.style.keyword("table-layout") == "fixed" and "width" in table.style.written
        if not (is_plain and columns) or any(table.style.inset) or any(each.style.background for each in columns):
            raise NotUnderstoodError
        if table.element and any(cell.get("rowspan") for cell in table.element.etree_element.iter()):
            raise NotUnderstoodError
        given = [column.style.length("width", width) for column in columns]
        spare = max(width - sum(filter(None, given)), 0)
        if None in given:
            return [spare / given.count(None) if each is None else each for each in given], rows
        return [(each or 0) + spare / len(given) for each in given], rows

    def cells(self, row: Node, columns: Sequence[float]) -> list[tuple[Node, float]]:
        """Each with its width."""
        cells, start = [], 0
        for cell in self._parts(row, "table-cell"):
            span = cell.get("colspan") or "1"
            if not span.isdecimal() or not start < start + int(span) <= len(columns):
                raise NotUnderstoodError
            cells.append((cell, sum(columns[start : start + int(span)])))
            start += int(span)
        return cells

    def row(self, row: Node, columns: Sequence[float]) -> Drawing:
        cells = []
        for cell, width in self.cells(row, columns):
            style, inset = cell.style, cell.style.inset
            align = style.written.get("vertical-align")
            if align not in (*_LOWERED, "baseline") or {"width", "height"} & style.written.keys() or cell.get("id"):
                raise NotUnderstoodError
            content = self._contained(cell, width - inset.left - inset.right)
            baseline = inset.top + (content.baselines or [content.height])[0] if align == "baseline" else 0
            cells.append((style, width, content, inset.top + content.height + inset.bottom, baseline))
        level = max((baseline for *_, baseline in cells), default=0)
        heights = [own + (level - baseline if baseline else 0) for *_, own, baseline in cells]
        drawing, left = Drawing(max(heights, default=0)), 0.0
        for style, width, content, own, baseline in cells:
            share = _LOWERED.get(style.written["vertical-align"])
            lowered = level - baseline if share is None else share * (drawing.height - own)
            drawing.put(framed(content, style, width, drawing.height, lowered), left, 0)
            left += width
        return drawing

    def _parts(self, node: Node, *displays: str) -> list[Node]:
        parts = [each for each in self._children(node) if not isinstance(each, str) or each.strip(" \n")]
        nodes = [each for each in parts if not isinstance(each, str) and each.display in displays]
        if len(nodes) != len(parts):
            raise NotUnderstoodError
        return nodes

    def _children(self, node: Node) -> Iterator[Node | str]:
        if node.element:
            if len(node.element.etree_element) != len(node.element.etree_children):
                raise NotUnderstoodError
            yield node.element.etree_element.text or ""
            for child in node.element.iter_children():
                yield self.node(child, node.style)
                yield child.etree_element.tail or ""
        if node.after and node.after.keyword("content") != "normal":
            yield Node(None, node.after)

    def _contained(self, node: Node, width: float) -> Drawing:
        """The content of a cell or an inline block, which keeps its margins within it."""
        content, top, bottom = self._stacked(node, width)
        return _moved_down(content, _collapsed(top), _collapsed(bottom))

    def _stacked(self, node: Node, width: float) -> _Block:
        blocks: list[tuple[float, _Block]] = []
        paragraph = Paragraph(node.style, self._faces)
        for child in self._children(node):
            if isinstance(child, str) or child.display not in ("block", "table"):
                self._add(paragraph, child, node.style, paragraph.level)
                continue
            if (lines := paragraph.set(width)).baselines:
                blocks.append((0, _Block(lines)))
                paragraph = Paragraph(node.style, self._faces)
            blocks.append((child.style.margin.left, self._block(child, width)))
        if (lines := paragraph.set(width)).baselines:
            blocks.append((0, _Block(lines)))
        if len(blocks) == 1 and not blocks[0][0]:
            return blocks[0][1]
        drawing = Drawing()
        for place, (left, block) in enumerate(blocks):
            top = drawing.height + (_collapsed([*blocks[place - 1][1].bottom, *block.top]) if place else 0)
            drawing.put(block.drawing, left, top)
            drawing.baselines += [top + each for each in block.drawing.baselines]
            drawing.height = top + block.drawing.height
        return _Block(drawing, blocks[0][1].top, blocks[-1][1].bottom) if blocks else _Block(drawing)

    def _block(self, node: Node, room: float) -> _Block:
        style, inset, width = node.style, node.style.inset, inner_width(node.style, room)
        if node.get("id"):
            raise NotUnderstoodError
        content, top, bottom = self._rows(node, width) if node.display == "table" else self._stacked(node, width)
        # Margins within it meet its own, unless a border or padding parts them.
        content = _moved_down(content, _collapsed(top) * bool(inset.top), _collapsed(bottom) * bool(inset.bottom))
        return _Block(
            _boxed(content, style, width),
            [style.margin.top, *(() if inset.top else top)],
            [style.margin.bottom, *(() if inset.bottom else bottom)],
        )

    def _rows(self, table: Node, width: float) -> _Block:
        drawing = Drawing()
        columns, rows = self.table(table, width)
        for row in rows:
            if row.style.background or row.get("id"):
                raise NotUnderstoodError
            drawing.put(own := self.row(row, columns), 0, drawing.height)
            drawing.height += own.height
        return _Block(drawing)

    def _add(self, paragraph: Paragraph, node: Node | str, parent: Style, level: Level) -> None:
        if isinstance(node, str):
            paragraph.add_text(node, parent, level)
            return
        style, name, link = node.style, node.element and node.element.local_name, node.get("href")
        if node.get("id") or (link and not (name == "a" and link.startswith("#"))):
            raise NotUnderstoodError
        if name in _BREAKS:
            paragraph.add_box(None, 0, style, level, _BREAKS[name])
        elif name == "svg" or node.display == "inline-block":
            self._add_box(paragraph, node, level)
        elif node.display != "inline" or style.background or any(style.border) or style.inset.left or style.inset.right:
            raise NotUnderstoodError
        else:
            inner = level.within(style, link and unquote(link[1:]))
            if style.margin.left:
                paragraph.add_box(None, style.margin.left, style, level)
            for child in self._children(node):
                self._add(paragraph, child, style, inner)
            if style.margin.right:
                paragraph.add_box(None, style.margin.right, style, level)

    def _add_box(self, paragraph: Paragraph, node: Node, level: Level) -> None:
        """It stands on its last line, or else on its lower edge."""
        style, inset, margin = node.style, node.style.inset, node.style.margin
        if not style.length("width") or margin.top or margin.bottom:
            raise NotUnderstoodError
        width = inner_width(style, 0)
        if node.element and node.element.local_name == "svg":
            content = stroked(node.element.etree_element, width, style.length("height"))
        else:
            content = self._contained(node, width)
        box, rise = _boxed(content, style, width), level.rise + rise_of(style)
        above = (box.baselines or [box.height])[-1]
        level = Level(rise, max(above + rise, level.above), max(box.height - above - rise, level.below), level.link)
        outer = margin.left + inset.left + width + inset.right + margin.right
        paragraph.add_box(_moved_down(box, -above, 0), outer, style, level)


def _boxed(content: Drawing, style: Style, width: float) -> Drawing:
    height, inset = style.length("height"), style.inset
    edges = 0 if height is not None and style.keyword("box-sizing") == "border-box" else inset.top + inset.bottom
    return framed(
        content, style, inset.left + width + inset.right, edges + (content.height if height is None else height)
    )


def _collapsed(margins: Sequence[float]) -> float:
    return max([0, *margins]) + min([0, *margins])


def _moved_down(content: Drawing, above: float, below: float) -> Drawing:
    if not above and not below:
        return content
    moved = Drawing(above + content.height + below, baselines=[above + each for each in content.baselines])
    moved.put(content, 0, above)
    return moved
