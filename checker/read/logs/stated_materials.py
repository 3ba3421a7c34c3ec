"""Where a log says what its rows are made of: in a title, in a list of groups or in a column, read or not."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checker.formula.columns import Indices, Mask
from checker.job.table import Place
from checker.read.logs.cell_text import has_digit
from checker.read.logs.columns import TableColumns
from checker.read.logs.sheets import EQUIPMENT, GROUP_LIST, Sheet
from checker.read.logs.titles import heading_over
from checker.read.logs.vocabulary import GROUP, ID, Vocabulary
from checker.read.material_doubts import MATERIAL_WORD, StatedMaterial

_ENTRIES = re.compile(r"[;|\n]|(?:,|\s{2,}|\s[-–—/]\s)(?=[^:=,]*[:=])")
_LONGEST = 300


class _Title(NamedTuple):
    label: str
    text: str
    row: int
    column: int
    is_listed: bool = False


def stated_materials(sheet: Sheet, tables: Sequence[TableColumns]) -> Iterator[StatedMaterial]:
    """`tables` are all those of the sheet's file. Every grade has a digit, so a text with none is passed over."""
    if not tables or not any(field.material for field in tables[0].vocabulary.fields.values()):
        return
    vocabulary = tables[0].vocabulary
    titles = [each for each in _titles(sheet, vocabulary) if not _means_otherwise(each.label, vocabulary)]
    for title in titles:
        place = sheet.grid.place(title.row, title.column)
        yield StatedMaterial(title.label, title.text, place, _rows_under(title, titles, sheet, tables))
    for table in (each for each in tables if each.grid is sheet.grid):
        yield from _of_columns(table)


def _means_otherwise(label: str, vocabulary: Vocabulary) -> bool:
    """The user has mapped it, or it is a quantity's, as `Material thickness` is."""
    if entry := vocabulary.entry(label):
        vocabulary.matched.add(entry.entry or "")
    meaning = vocabulary.meaning(label)
    return bool(entry) or vocabulary.is_measured(meaning.field if meaning else None)


def _of_columns(table: TableColumns) -> Iterator[StatedMaterial]:
    vocabulary, grid = table.vocabulary, table.grid
    for name in (name for name, field in vocabulary.fields.items() if field.material and name in table.cells):
        cells = table.cells[name]
        for code, index in _first_with_a_digit(cells.codes, cells.texts):
            label = cells.heading.text if cells.heading else cells.stated[code].label.rstrip(":")
            rows = _rows_with(table, cells.codes, code)
            yield StatedMaterial(label, cells.texts[code], table.place(index, name), rows, name)
    for heading in (each for each in table.header.headings if not each.field and not each.meaning.entry):
        if MATERIAL_WORD.search(heading.text) and not vocabulary.equipment.search(heading.text):
            codes = grid.column(heading.column, table.rows).astype(np.intp)
            for code, index in _first_with_a_digit(codes, grid.texts):
                place = grid.place(int(table.rows[index]), heading.column)
                yield StatedMaterial(heading.text, grid.texts[code], place, _rows_with(table, codes, code))


def _first_with_a_digit(codes: Indices, texts: Sequence[str]) -> Iterator[tuple[int, int]]:
    found = zip(*(each.tolist() for each in np.unique(codes, return_index=True)), strict=True)
    return ((code, index) for code, index in found if code >= 0 and has_digit(texts[code]))


def _rows_with(table: TableColumns, codes: Indices, code: int) -> Iterator[Place]:
    yield from _places(table, codes == code)


def _places(table: TableColumns, rows: Mask) -> Iterator[Place]:
    return (table.place(index, ID) for index in np.flatnonzero(rows).tolist())


def _titles(sheet: Sheet, vocabulary: Vocabulary) -> list[_Title]:
    """One that follows a reference piece in its row is that piece's, if the sheet states a material elsewhere too."""
    grid, skipped, names_a_piece = sheet.grid, sheet.all_skipped(), vocabulary.reference_pieces.search
    found = []
    for row in () if names_a_piece(grid.sheet or "") else sorted(skipped):
        if skipped[row] == EQUIPMENT or not MATERIAL_WORD.search(" ".join(grid.row(row))):
            continue
        heading = heading_over(grid, row)
        if not names_a_piece(heading) or has_digit(heading) or ":" in heading[:-1]:
            found += [each for each in _in_row(sheet, row, skipped) if not vocabulary.equipment.search(each.label)]
    return [each for each in found if not any(map(names_a_piece, grid.row(each.row)[: each.column + 1]))] or found


def _in_row(sheet: Sheet, row: int, skipped: dict[int, str]) -> Iterator[_Title]:
    """The name stands in its label's cell, in the next one, or beneath."""
    grid = sheet.grid
    cells = grid.filled_cells(row)
    for (column, cell), (next_column, beside) in pairwise([*cells, (0, "")]):
        for label, text in _labelled(cell[:_LONGEST]):
            if has_digit(text):
                yield _Title(label, text, row, column)
            elif has_digit(beside) and ":" not in beside:
                yield _Title(label, beside, row, next_column)
            elif not text and not (beside and cell.endswith(":")):
                below = row + 1
                while below in skipped and (below == row + 1 or skipped[below] == GROUP_LIST):
                    if has_digit(name := grid.cell(below, column)) and ":" not in name:
                        yield _Title(label, name, below, column, skipped[below] == GROUP_LIST)
                    below += 1


def _labelled(cell: str) -> Iterator[tuple[str, str]]:
    for entry in _ENTRIES.split(re.sub(r"([:=])\s+", r"\1 ", cell)):
        parts = [part.strip() for part in re.split("[:=]", entry)]
        if len(parts) > 1:
            yield from ((label, text) for label, text in pairwise(parts) if MATERIAL_WORD.search(label))
        elif words := list(MATERIAL_WORD.finditer(re.split(r"\d", parts[0])[0])):
            rest = parts[0][words[-1].end() :].strip()
            yield (parts[0][: words[-1].end()], rest) if has_digit(rest) and len(rest) > 1 else (parts[0], "")


def _rows_under(
    title: _Title, titles: Sequence[_Title], sheet: Sheet, tables: Sequence[TableColumns]
) -> Iterator[Place]:
    """A list speaks for a group, a cover for the file, a footer for its sheet, and a title until its label recurs."""
    groups = {each.text for each in sheet.titles.all if each.row == title.row and each.meaning.field == GROUP}
    own = [each for each in tables if each.grid is sheet.grid]
    below = [int(each.rows[each.rows > title.row].min()) for each in own if (each.rows > title.row).any()]
    if groups and (not own or (title.is_listed and len(titles) > 1)):
        masks = {each: _in_groups(each, groups) for each in tables}
    elif below:
        later = (each.row for each in titles if each.row > below[0] and each.label == title.label)
        end = next(later, sheet.grid.height)
        masks = {each: (each.rows > title.row) & (each.rows < end) for each in own}
    else:
        masks = {each: np.ones(len(each.rows), dtype=bool) for each in own or tables}
    for table, rows in masks.items():
        yield from _places(table, rows)


def _in_groups(table: TableColumns, groups: set[str]) -> Mask:
    if not (cells := table.cells.get(GROUP)):
        return np.ones(len(table.rows), dtype=bool)
    return np.isin(cells.codes, [code for code, name in enumerate(cells.texts) if name in groups])
