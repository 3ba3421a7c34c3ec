"""How much room text takes in a table, from the font's own widths. WeasyPrint's automatic tables are too slow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from checker.render.report.fonts import SANS, text_width

# In ems of a table's type.
TABLE_WIDTH = 67.0
_PADDING, _LONGEST_WORD = 1.1, 13.0
# In characters.
_LINE_LENGTH, _ROW_LENGTH = 130, 900


def column_widths(headers: Sequence[str], rows: Sequence[Sequence[str]], room: float = TABLE_WIDTH) -> list[float]:
    """Percentages of a whole table. Each column has room for its longest word, and the longest cells wrap first."""
    columns = [set(column) for column in zip(headers, *rows, strict=False)]
    words = ({word for cell in column for word in cell[:200].split(" ")} for column in columns)
    least = [_PADDING + min(max(map(_width, each)), _LONGEST_WORD) for each in words]
    cells = (column - {header} or {""} for header, column in zip(headers, columns, strict=False))
    whole = [_PADDING + max(map(_width, each)) for each in cells]
    for longest in range(int(room), 0, -1):
        widths = [max(low, min(high, longest)) for low, high in zip(least, whole, strict=True)]
        if sum(widths) <= room:
            break
    return [round(100 * room / TABLE_WIDTH * width / sum(widths), 2) for width in widths]


def lines(text: str | None, width: float) -> int:
    """How many it wraps to in a space `width` ems wide, erring on the high side."""
    length = _width(text or "")
    return 1 if length <= width else math.ceil(length / max(0.88 * width, 1))


def cell_lines(cells: Sequence[str], widths: Sequence[float]) -> int:
    spaces = (width * TABLE_WIDTH / 100 - 0.9 for width in widths)
    return max(map(lines, cells, spaces), default=1)


def in_rows(named_lines: Iterable[tuple[str, str]]) -> list[list[tuple[str, str]]]:
    """Lines of a list that stay on one page. A line with a name keeps the next with it."""
    rows: list[list[tuple[str, str]]] = []
    length = math.inf
    for name, text in named_lines:
        if length > _ROW_LENGTH and (name or not rows or not rows[-1][-1][0]):
            rows.append([])
            length = 0
        rows[-1].append((name, text))
        length += max(len(text), _LINE_LENGTH)
    return rows


def cut(text: str, length: int) -> str:
    """After a sentence or a word if there is one near, so that no number is left in part."""
    if len(text) <= length:
        return text
    ends = (text.rfind(mark, length // 2, length - 2) for mark in (". ", " "))
    return text[: next((end + 1 for end in ends if end > 0), length - 2)].rstrip() + " …"


def _width(text: str) -> float:
    return text_width(text[:1000], SANS)
