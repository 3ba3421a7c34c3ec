"""Sets the rows of a PDF's tables directly, formulas and all, many times faster than WeasyPrint does.

WeasyPrint is given an empty row of the same height, and still decides where the pages break. A row with any element,
style or character that is not understood here is left to it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import isclose
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement

import pydyf  # type: ignore[import-untyped]
from cssselect2 import ElementWrapper  # type: ignore[import-untyped]

from checker.render.report.direct_drawing import Drawing
from checker.render.report.direct_fonts import Faces
from checker.render.report.direct_layout import Layout, Node, inner_width
from checker.render.report.direct_styles import Cascade, NotUnderstoodError, Style

# In CSS pixels. A taller row might have to be split over pages.
_TALLEST = 500
_POINTS = 0.75


class _Row(NamedTuple):
    element: Element
    columns: Sequence[float]
    drawing: Drawing


class DirectRows:
    def __init__(self) -> None:
        self._faces = Faces()
        self._rows: dict[str, _Row] = {}
        self._pages: dict[int, Drawing] = {}

    def take_from(self, root: Element, text_width: Callable[[str], float]) -> None:
        """Empties each row that can be set here and may not be split. `text_width` is given the @page rules."""
        page = ElementWrapper.from_html_root(root)
        with suppress(NotUnderstoodError):
            self._layout = Layout(cascade := Cascade(page), self._faces)
            self._search(page, None, text_width(cascade.page_rules))
        for name, (row, columns, drawing) in self._rows.items():
            del row[:]
            # No style sheet has a rule for an element of this name.
            style = f"display:table-cell;height:{drawing.height:.4f}px"
            SubElement(row, "set-row", id=name, colspan=str(len(columns)), style=style)
        for table in list(root.iter("table")):
            if all(row.find("set-row") is not None for row in table.iter("tr")):
                # With no columns to work out, WeasyPrint is quicker still.
                table[:] = [part for part in table if part.tag != "colgroup"]
                for cell in table.iter("set-row"):
                    del cell.attrib["colspan"]

    def find_places(self, document: Any) -> bool:
        """Whether each row has the room that it was set for. A user's styles may have given it another."""
        unplaced = set(self._rows)
        for number, page in enumerate(document.pages):
            for name in [name for name in page.anchors if name in self._rows]:
                (left, top, right, bottom), (_, columns, drawing) = page.anchors.pop(name), self._rows[name]
                if not isclose(right - left, sum(columns), abs_tol=0.5) or bottom - top < drawing.height - 0.01:
                    return False
                self._pages.setdefault(number, Drawing(page.height)).put(drawing, left, top)
                unplaced.discard(name)
        return not unplaced

    def draw(self, document: Any, pdf: pydyf.PDF) -> None:
        def at(reference: bytes) -> Any:
            return pdf.objects[int(reference.split()[0])]

        pages = [at(reference) for reference in pdf.page_references]
        anchors = {name for page in document.pages for name in page.anchors}
        for number, drawing in self._pages.items():
            page, top = pages[number], _POINTS * drawing.height
            content = at(page["Contents"]).stream
            content.insert(0, b"q")
            content += [f"Q q {_POINTS} 0 0 {-_POINTS} 0 {top:.4f} cm", *drawing.operators, "Q"]
            for target, *box in drawing.links:
                if target in anchors:
                    corners = [top - _POINTS * each if place % 2 else _POINTS * each for place, each in enumerate(box)]
                    link = {
                        "Type": "/Annot",
                        "Subtype": "/Link",
                        "F": 4,
                        "BS": "<</W 0>>",
                        "Dest": pydyf.String(target),
                    }
                    pdf.add_object(annotation := pydyf.Dictionary(link | {"Rect": pydyf.Array(corners)}))
                    page.setdefault("Annots", pydyf.Array()).append(annotation.reference)
        fonts = at(at(pages[0]["Resources"])["Font"])
        fonts |= {face.name: face.embedded(pdf) for face in self._faces.by_file.values() if face.widths}

    def _search(self, element: ElementWrapper, parent: Style | None, room: float) -> None:
        if next(element.etree_element.iter("table"), None) is None:
            return
        with suppress(NotUnderstoodError):
            node = self._layout.node(element, parent)
            width = inner_width(node.style, room)
            if node.display == "table":
                columns, rows = self._layout.table(node, width)
                for row in rows:
                    self._take(row, columns)
            elif node.display == "block":
                self._search_in(node, width)

    def _search_in(self, node: Node, width: float) -> None:
        for child in node.element.iter_children() if node.element else ():
            self._search(child, node.style, width)

    def _take(self, row: Node, columns: list[float]) -> None:
        with suppress(NotUnderstoodError):
            if row.style.keyword("break-inside") == "avoid" and row.element:
                drawing = self._layout.row(row, columns)
                if 0 < drawing.height < _TALLEST:
                    self._rows[f"set row {len(self._rows)}"] = _Row(row.element.etree_element, columns, drawing)
                    return
        with suppress(NotUnderstoodError):
            for cell, width in self._layout.cells(row, columns):
                self._search_in(cell, width - cell.style.inset.left - cell.style.inset.right)
