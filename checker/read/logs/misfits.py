"""A header such as `Detail` or `Width` is a field's only if its column holds values of that field."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from checker.formula.columns import Indices
from checker.read.logs.cell_text import BROKEN, NO_VALUE, is_measurement
from checker.read.logs.headers import Header, Heading
from checker.read.logs.tables import LogTable
from checker.read.logs.vocabulary import UNITS, UNREAD, Vocabulary


def without_misfits(table: LogTable, rows: Indices, vocabulary: Vocabulary) -> Header:
    """The other such columns are left unread, and so must be shown harmless like any other."""
    has_units = UNITS in table.header.fields or any(UNITS in run.titles for run in table.runs)

    def is_misfit(heading: Heading) -> bool:
        name = heading.field or ""
        if name not in vocabulary.tentative or heading.meaning.entry:
            return False
        field, codes = vocabulary.fields[name], np.bincount(table.grid.column(heading.column, rows))
        texts = [table.grid.texts[code] for code in np.flatnonzero(codes).tolist()]
        texts = [text for text in texts if BROKEN.fullmatch(text) or not NO_VALUE.fullmatch(text)]
        if field.type != "number":
            return bool(texts) and not any(vocabulary.is_choice(name, text) or BROKEN.fullmatch(text) for text in texts)
        needs_a_unit = bool(field.unit.symbol) and not heading.units and not has_units
        return bool(texts) and not any(_is_value(text, needs_a_unit=needs_a_unit) for text in texts)

    headings = (each._replace(meaning=UNREAD) if is_misfit(each) else each for each in table.header.headings)
    return replace(table.header, headings=tuple(headings))


def _is_value(text: str, *, needs_a_unit: bool) -> bool:
    if BROKEN.fullmatch(text):
        return True
    return is_measurement(text) and text[0] not in "<>≤≥~≈" and not (needs_a_unit and text[-1].isnumeric())
