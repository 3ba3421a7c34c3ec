"""Shows a plugin all the words that were not read: in a row's other columns, in notes, comments and text boxes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np

from checker.errors import quoted
from checker.job.doubts import Doubt, doubt_at
from checker.read.logs.cell_text import NO_VALUE, is_measurement
from checker.read.logs.columns import Cells, TableColumns
from checker.read.logs.sheets import GROUP_LIST, REPEATED_HEADER, Sheet
from checker.read.logs.tables import shown_row
from checker.read.logs.vocabulary import GROUP, UNITS, Vocabulary
from checker.rules.log_reading import Alarms

_MOST_DOUBTS, _LONGEST = 20, 2000
_NUMBERS_IN_A_ROW = 3


def add_remarks(table: TableColumns, alarms: Alarms) -> None:
    """Gives each row its alarming cells as the plugin's note, a line for each: the header, a tab and the text."""
    lines, found = np.full(len(table.rows), "", dtype=object), []
    given = {*table.header.fields, *table.cells.keys() & {UNITS}}
    for heading in table.header.headings:
        if heading.field or heading.meaning.entry:
            continue
        key, codes = heading.text or heading.key, table.grid.column(heading.column, table.rows)
        says = alarms.under(key, given)
        texts = ((code, table.grid.texts[code]) for code in np.flatnonzero(np.bincount(codes)).tolist() if code)
        if own := {code: f"{key}\t{' '.join(text.split())}\n" for code, text in texts if says(text[:_LONGEST])}:
            lines += np.array([own.get(code, "") for code in codes.tolist()], dtype=object)
            found.append(heading)
    if found:
        known: dict[str, int] = {}
        rows = np.array([known.setdefault(each, len(known)) for each in lines.tolist()], dtype=np.intp)
        table.cells[alarms.note] = Cells(rows, list(known), np.zeros(len(known), dtype=bool), found[0])


def doubted_words(
    sheets: Sequence[Sheet],
    tables: Sequence[TableColumns],
    vocabulary: Vocabulary,
    options: Collection[str],
    of_rows: Sequence[Doubt],
) -> Iterator[Doubt]:
    """For one file. A row that is among `of_rows` is not doubted again."""
    doubted = {str(row) for each in of_rows for row in each.entry.get("skip_rows", ())}
    tests = [each.under("", options) for each in vocabulary.alarms]
    for sheet in sheets:
        for says in tests:
            yield from _of_notes(sheet, says, tables, doubted)
        yield from _of_asides(sheet, vocabulary, tests)


def _of_notes(
    sheet: Sheet, says: Callable[[str], str | None], tables: Sequence[TableColumns], doubted: Collection[str]
) -> Iterator[Doubt]:
    grid, found = sheet.grid, 0
    entries = {each.row for each in sheet.clean if each.header}
    read = {(each.row, each.text) for each in sheet.titles.all if each.meaning.field or each.meaning.entry}
    for row, why in sorted(sheet.all_skipped().items()):
        name = f"{grid.sheet}!{row + 1}" if grid.sheet else row + 1
        if row in entries or str(name) in doubted or why == REPEATED_HEADER:
            continue
        cells = [cell[:_LONGEST] for cell in dict.fromkeys(grid.row(row)) if cell and (row, cell) not in read]
        text = " ".join(cells)
        # The header of a list of groups, or one of the words that a form offers.
        if (why == GROUP_LIST or not sheet.tables) and tables and _are_known(cells, tables[0].vocabulary):
            continue
        if what := says(text):
            message = f"row {row + 1} was skipped ({why}), but {what}: {quoted(shown_row(grid.row(row)))}"
            mend, entry = "Log what it says in the table, or correct the note.", {"skip_rows": [name]}
            groups = _groups_named(text, sheet, tables)
            yield doubt_at(grid.place(row), message, mend, groups=groups, entry=entry, if_so="If it changes nothing")
            if (found := found + 1) >= _MOST_DOUBTS:
                rest = f"more than {_MOST_DOUBTS} notes may bear on the result, and no more of them are listed"
                yield doubt_at(grid.place(row), rest, "End those that are listed, to see the rest.")
                return


def _are_known(cells: list[str], vocabulary: Vocabulary) -> bool:
    choices = vocabulary.choice_fields
    return all(vocabulary.meaning(cell) or any(vocabulary.is_choice(name, cell) for name in choices) for cell in cells)


def _groups_named(text: str, sheet: Sheet, tables: Sequence[TableColumns]) -> list[str]:
    """None, which means every group, unless all that reads as a name in the text is a group's."""
    known = {each.group for each in sheet.clean}
    known.update(name for table in tables if GROUP in table.cells for name in table.cells[GROUP].texts)
    names = re.findall(r"\b[^\W\d][\w/-]*\d\w*", text)
    return names if known.issuperset(names) and not re.search(r"\d ?(?:to|[-–]) ?[^\W\d]+\d", text) else []


def _of_asides(sheet: Sheet, vocabulary: Vocabulary, alarms: list[Callable[[str], str | None]]) -> Iterator[Doubt]:
    """One doubt stands for all the comments and text boxes of a sheet."""
    grid, key = sheet.grid, f"comments {sheet.grid.sheet}"
    if not grid.asides or vocabulary.leaves_out(key):
        return
    for line in (line[:_LONGEST] for text in grid.asides for line in text.splitlines()):
        words = [word for word in re.split(r"[\s;|]+|,(?![0-9]+\b(?!,))", line) if not NO_VALUE.fullmatch(word)]
        numbers = sum(map(is_measurement, words))
        is_row = numbers >= _NUMBERS_IN_A_ROW and numbers * 2 >= len(words) and not vocabulary.equipment.search(line)
        is_row &= any(vocabulary.is_choice(name, word) for name in vocabulary.choice_fields for word in words) or (
            not vocabulary.open_choices or not words[0].rstrip(":.").isalpha()
        )
        said = (says(line) for says in alarms)
        if what := "holds numbers as a feature does" if is_row else next(filter(None, said), None):
            message = f"a comment or a text box of the sheet {quoted(grid.sheet or '')} {what}: {quoted(line)}"
            mend, entry = "Log what it says in the table, or delete it.", {"columns": {key: "-"}}
            yield doubt_at(grid.place(0), message, mend, entry=entry, if_so="If none of them changes anything")
            return
