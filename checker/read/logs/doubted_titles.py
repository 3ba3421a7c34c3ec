"""A title that may state a field is a doubt, if the log gives no such field and another value was taken for it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from checker.errors import quoted
from checker.job.doubts import Doubt, doubt_at
from checker.read.logs.cell_text import is_measurement, unit_after
from checker.read.logs.columns import TableColumns
from checker.read.logs.fields_in_use import FieldsInUse
from checker.read.logs.near_spellings import (
    misspells,
    overlaps,
    qualifies,
    words_of,
)
from checker.read.logs.sheets import Sheet
from checker.read.logs.vocabulary import Vocabulary, bracketed_unit

OTHER_RULESET = "If that holds, use a ruleset that allows for it."
_MOST_ROWS = 2000
_SHORTEST_CHOICE = 5


def doubted_titles(sheet: Sheet, tables: Sequence[TableColumns], in_use: FieldsInUse) -> Iterator[Doubt]:
    """`tables` are all those of the sheet's file."""
    if not tables or tables[0].vocabulary.reference_pieces.search(sheet.grid.sheet or ""):
        return
    grid, vocabulary = sheet.grid, tables[0].vocabulary
    given = {name for each in tables for name in each.cells}
    names = [name for name in vocabulary.fields if name in in_use.names - given and in_use.values(name)]
    for row in sorted(sheet.all_skipped())[:_MOST_ROWS] if names else ():
        pieces = [piece.strip() for cell in dict.fromkeys(grid.row(row)) for piece in re.split("[:=]", cell)]
        for label, text in pairwise(filter(None, pieces)):
            if vocabulary.meaning(label) or vocabulary.equipment.search(label):
                continue
            suspected = _number_field if is_measurement(text) else _choice_field
            objection = in_use.objection(label, [text])
            if (name := suspected(label, text, names, vocabulary, in_use)) or objection:
                reason = objection or f"may be {name}, which was taken from elsewhere"
                message = f"{quoted(label)} was not read, but {reason}"
                mend = f'If it is, correct the label, or map it: `columns: {{"{label}": {name}}}`.'
                mend = OTHER_RULESET if objection else mend
                groups = [name for each in tables for name in each.groups_of(each.rows >= 0)]
                # Not `skip_rows`, which would also take away what the rest of the row states.
                entry = {"columns": {label: "-"}}
                yield doubt_at(grid.place(row), message, mend, groups=groups, entry=entry, if_so="If not")


def _number_field(label: str, text: str, names: list[str], vocabulary: Vocabulary, in_use: FieldsInUse) -> str | None:
    words, stated = words_of(label), bracketed_unit(label)
    unit = stated or unit_after(text)

    def is_near(name: str) -> bool:
        spellings, fits = vocabulary.spellings_of(name), vocabulary.fits(unit, name)
        if unit and not fits:
            return False
        # As with the labels that are read, the spellings of a column count only for what a title may state.
        spellings = spellings if name in vocabulary.title_fields or fits else spellings[:1]
        if any(misspells(words, each) or qualifies(words, each) for each in spellings):
            return True
        return fits and len(words) < 5 and overlaps(words, name, has_unit=True)

    near = [name for name in names if vocabulary.is_measured(name) and is_near(name)]
    is_repeat = any(in_use.is_taken(name, vocabulary.fields[name], [text], stated) for name in near)
    return near[0] if near and not is_repeat else None


def _choice_field(label: str, text: str, names: list[str], vocabulary: Vocabulary, in_use: FieldsInUse) -> str | None:
    """In a legend, and in a row of boxes to tick, the label is a choice too."""
    for name in (name for name in names if name in vocabulary.choice_fields and len(text) >= _SHORTEST_CHOICE):
        if vocabulary.is_choice(name, text) and not vocabulary.is_choice(name, label):
            chosen = vocabulary.fields[name].parse(vocabulary.decoded(name, text))
            return None if chosen in in_use.values(name) else name
    return None
