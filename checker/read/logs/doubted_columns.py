"""Every column that was not read must be shown harmless. One that may be a field's is a doubt.

That can be told only once the component is read, as it matters most where the field took a value from elsewhere.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from checker.errors import quoted
from checker.job.doubts import Doubt, doubt_at
from checker.read.logs.cell_text import (
    BROKEN,
    DENIAL,
    NO_VALUE,
    NOTE,
    NUMBER_LIKE,
    is_measurement,
    unit_after,
)
from checker.read.logs.columns import TableColumns
from checker.read.logs.doubted_titles import OTHER_RULESET, doubted_titles
from checker.read.logs.doubted_units import ignored_units
from checker.read.logs.fields_in_use import FieldsInUse
from checker.read.logs.headers import Heading
from checker.read.logs.near_spellings import (
    is_symbol,
    is_taken_otherwise,
    is_worded_like,
    misspells,
    overlaps,
    qualifies,
    shares_a_word,
    words_of,
)
from checker.read.logs.sheets import Sheet
from checker.read.logs.vocabulary import UNREAD, WEAK, names_and_units
from checker.rules.fields import Field
from checker.units.table import Unit

_MOST_LOOKED_AT = 2000
# A short list is of common words, such as root and surface. A long one names what a feature is.
_MANY_CHOICES = 8
_COORDINATES = (["x"], ["y"], ["z"])
_HEDGE = re.compile(r"(?i)^(?:possibl[ey]|poss\.|probabl[ey]|suspect(?:ed)?|likely|may be|also|with|and)\W+")
_OF_A_SIGNAL = re.compile(r"[(\[][^)\]]*(?:%|\bdB\b)")
_LETTERED = re.compile(r"(?i)\b(?:rev\w*|side|zone|face|surface|area|grid|shift|bay|phase|welder|leg|gain)\b")


def doubted_columns(sheets: Sequence[tuple[Sheet, Sequence[TableColumns]]], in_use: FieldsInUse) -> list[Doubt]:
    """Each sheet comes with all the tables of its file. A column that many tables have is one doubt."""
    found: dict[tuple[str, str], Doubt] = {}
    for sheet, tables in sheets:
        of_columns = (each for table in tables if table.grid is sheet.grid for each in _of_table(table, in_use))
        for doubt in (*doubted_titles(sheet, tables, in_use), *of_columns):
            first = found.setdefault((doubt.file, doubt.message + doubt.mend), doubt)
            groups = tuple(dict.fromkeys((*first.groups, *doubt.groups)))
            found[doubt.file, doubt.message + doubt.mend] = first._replace(groups=groups)
    return list(found.values())


def _of_table(table: TableColumns, in_use: FieldsInUse) -> Iterator[Doubt]:
    if not len(table.rows):
        return
    for heading in (*table.header.headings, *past_the_header(table)):
        if heading.field:
            yield from ignored_units(table, heading)
        elif not _is_known(table, heading, in_use):
            column = _Unread(table, heading, in_use)
            if column.texts and (doubt := column.doubt()):
                yield doubt


def _is_known(table: TableColumns, heading: Heading, in_use: FieldsInUse) -> bool:
    """Whether its header alone shows it harmless."""
    vocabulary = table.vocabulary
    meaning = vocabulary.meaning(heading.text)
    if meaning and (name := meaning.field) and vocabulary.is_measured(name) and not heading.meaning.entry:
        # What an inspector measured says nothing against the design, but for a load that the design also gives.
        if name in vocabulary.not_logged:
            return name in vocabulary.of_design or not in_use.values(name)
        if name in vocabulary.tentative and name not in table.header.fields:
            return False
    return bool(heading.meaning.entry or heading.meaning.rank != WEAK or meaning)


def past_the_header(table: TableColumns) -> Iterator[Heading]:
    """The filled columns right of the last heading. A mapping can only leave one out."""
    grid, rows = table.grid, table.rows
    lengths = grid.starts[rows + 1] - grid.starts[rows]
    for column in range(len(table.header.headings), int(lengths.max(initial=0))):
        rows, lengths = rows[lengths > column], lengths[lengths > column]
        if grid.column(column, rows).any():
            heading = Heading(column, "", UNREAD, ())
            entry = table.vocabulary.entry(heading.key)
            yield heading._replace(meaning=entry) if entry and not entry.fields else heading


class _Unread:
    def __init__(self, table: TableColumns, heading: Heading, in_use: FieldsInUse) -> None:
        self._table, self._heading, self._in_use, self._vocabulary = table, heading, in_use, table.vocabulary
        self._codes = table.grid.column(heading.column, table.rows)
        distinct = (table.grid.texts[code] for code in np.flatnonzero(np.bincount(self._codes)).tolist())
        self.texts = [text for text in distinct if BROKEN.fullmatch(text) or not NO_VALUE.fullmatch(text)]
        self._words = words_of(heading.text)
        stated = (unit for name, unit, _ in names_and_units(heading.text[:120]) if unit and name[-4:] != " per")
        own = (unit_after(text) for text in self.texts[:5] if NUMBER_LIKE.match(text))
        self._unit: Unit | None = next(filter(None, (*heading.units, *stated, *own)), None)
        self._has_numbers = any(is_measurement(text) or BROKEN.fullmatch(text) for text in self.texts[:_MOST_LOOKED_AT])

    def doubt(self) -> Doubt | None:
        heading, table = self._heading, self._table
        is_headed = not NO_VALUE.fullmatch(heading.text)
        key = heading.text if is_headed else heading.key
        subject = f"the column {quoted(heading.text)}" if is_headed else f"{heading.key}, which has no header,"
        # Of several fields that it may be, one with a default is named last.
        names = sorted(self._vocabulary.fields, key=self._in_use.defaults.__contains__)
        fields = {name: self._vocabulary.fields[name] for name in names if name in self._in_use.names}
        # `Yield` may be one of two fields, and is harmless if it repeats either.
        like = [name for name in fields if self._has_numbers and self._is_like(name, fields[name])]
        named = [name for name in like if shares_a_word(self._words, name, "")]
        is_repeat = any(self._agrees(name, fields[name]) for name in named or like)
        reasons = (
            (name, reason)
            for test in (self._spells, self._holds, self._remarks_on, *[self._resembles] * (not is_repeat))
            for name in fields
            if (reason := test(name, fields[name]))
        )
        name, reason = next(reasons, ("FIELD", None))
        if not reason and not is_headed and self._has_numbers and not self._counts_the_rows():
            reason = "holds numbers"
        mend = f'If it is, correct its header, or map it: `columns: {{"{key}": {name}}}`.'
        mend = mend if is_headed else "If it is a field, give it its header."
        if objection := self._in_use.objection(heading.text, self.texts):
            reason, mend = objection, OTHER_RULESET
        if not reason:
            return None
        place = table.grid.place(table.header.end - 1, heading.column)
        entry = {"columns": {key: "-"}}
        groups = table.groups_of(self._codes > 0)
        return doubt_at(
            place, f"{subject} was not read, but {reason}", mend, groups=groups, entry=entry, if_so="If not"
        )

    def _spells(self, name: str, field: Field) -> str | None:
        spellings, cells = self._vocabulary.spellings_of(name), self._table.cells.get(name)
        if not self._could_be(name, field):
            return None
        is_near = any(misspells(self._words, each) or qualifies(self._words, each) for each in spellings)
        is_near |= field.type == "number" and any(is_taken_otherwise(self._heading.text, each) for each in spellings)
        if not is_near or self._agrees(name, field):
            return None
        source = "another column" if cells and cells.heading else "elsewhere" if self._in_use.values(name) else ""
        return f"may be {name}" + f", which was taken from {source}" * bool(source)

    def _resembles(self, name: str, field: Field) -> str | None:
        is_like = self._is_like(name, field) and not self._agrees(name, field)
        source = "another column" if name in self._table.header.fields else "elsewhere"
        return f"may be {name}, which was taken from {source}" if is_like else None

    def _is_like(self, name: str, field: Field) -> bool:
        """Less than a spelling is enough where the field has no column, and some other value was taken for it."""
        if not self._in_use.values(name) or not self._could_be(name, field):
            return False
        if self._vocabulary.equipment.search(self._heading.text) or self._counts_the_rows():
            return False
        if field.type == "choice" and self._vocabulary.is_common_word(self._heading.text):
            return False
        words, has_unit = self._words, bool(self._unit)
        if name in self._table.header.fields:
            return has_unit and words == name.split("_")[-1:]
        if overlaps(words, name, has_unit=has_unit):
            return True
        if field.type != "number" or words in _COORDINATES:
            return False
        is_default = name in self._in_use.first_defaults and has_unit >= bool(field.unit.symbol)
        # No column that was read has such a unit, so this one is hardly a mere companion of theirs.
        has_own_unit = bool(field.unit.symbol and has_unit) and not any(
            self._vocabulary.fits(self._unit, other) for other in self._table.header.fields
        )
        is_titled = name in self._vocabulary.title_fields
        return (
            has_own_unit
            or (is_default and shares_a_word(words, name, field.symbol))
            or is_symbol(words, field.symbol, has_unit=has_unit)
            or (is_titled and is_worded_like(words, self._vocabulary.spellings_of(name), has_unit=has_unit))
        )

    def _remarks_on(self, name: str, field: Field) -> str | None:
        """A remark that begins with another of the field's values than its row has, as `crack suspected` does."""
        vocabulary, cells = self._vocabulary, self._table.cells.get(name)
        if field.type != "choice" or not cells or not cells.heading or len(field.choices) < _MANY_CHOICES:
            return None
        named = {text: value for text in self.texts if (value := self._leading_choice(name, text))}
        pairs = np.unique(np.column_stack([self._codes, cells.codes]), axis=0).tolist() if named else []
        for text, own in ((self._table.grid.texts[remark], cells.texts[taken]) for remark, taken in pairs):
            if text in named and vocabulary.is_choice(name, own):
                ours, theirs = (str(field.parse(vocabulary.decoded(name, each))) for each in (own, named[text]))
                # `Porosity` says nothing against `cluster porosity`.
                if ours.rpartition("_")[2] != theirs.rpartition("_")[2] and not _ends_a_name(field, ours, named[text]):
                    return f"says {quoted(text)} in a row whose {name} is {quoted(own)}"
        return None

    def _leading_choice(self, name: str, text: str) -> str | None:
        if not self._vocabulary.begins_a_choice(text[:3]) and not _HEDGE.match(text):
            return None
        words = re.findall(r"[^\W\d_]+", _HEDGE.sub("", text[:100]))
        phrases = (" ".join(words[:size]) for size in (4, 3, 2, 1))
        found = next((each for each in phrases if len(each) > 2 and self._vocabulary.is_choice(name, each)), None)
        return None if DENIAL.search(text) else found

    def _holds(self, name: str, field: Field) -> str | None:
        if field.type != "choice" or not self._in_use.values(name):
            return None
        found = [text for text in self.texts if self._vocabulary.is_choice(name, text)]
        is_whole, has_column = len(found) == len(self.texts), name in self._table.header.fields
        if not found or (has_column and (not is_whole or NOTE.match(self._heading.text))):
            return None
        # A letter or a number can be anything.
        if all(len(text) < 2 or NUMBER_LIKE.match(text) for text in found):
            is_named = shares_a_word(self._words, name, "")
            if not is_named and (
                not is_whole or has_column or self._has_numbers or _LETTERED.search(self._heading.text)
            ):
                return None
        others = self._differing(name, field, found)
        return f"holds {quoted(others[0])}, and {name} was taken from elsewhere" if others else None

    def _differing(self, name: str, field: Field, texts: list[str]) -> list[str]:
        """The choices that are not the one taken for their row."""
        vocabulary, cells = self._vocabulary, self._table.cells.get(name)
        if not cells or not cells.heading:
            return [
                text for text in texts if {field.parse(vocabulary.decoded(name, text))} != self._in_use.values(name)
            ]
        pairs = np.unique(np.column_stack([self._codes, cells.codes]), axis=0).tolist()
        written = ((self._table.grid.texts[own], cells.texts[taken]) for own, taken in pairs)
        return [own for own, taken in written if own in texts and not vocabulary.are_one_choice(own, taken)]

    def _could_be(self, name: str, field: Field) -> bool:
        if field.type == "flag":
            return any(self._vocabulary.is_choice(name, text) or len(text) == 1 for text in self.texts[:20])
        if field.type != "number":
            return field.type == "choice" and not self._has_numbers
        if self._unit:
            return self._has_numbers and self._vocabulary.fits(self._unit, name)
        return self._has_numbers and not (field.unit.symbol and _OF_A_SIGNAL.search(self._heading.text))

    def _agrees(self, name: str, field: Field) -> bool:
        """It only says again what was taken."""
        cells = self._table.cells.get(name)
        if field.type == "choice":
            known = [text for text in self.texts if self._vocabulary.is_choice(name, text)]
            # Where the field has its column, words that are none of its values are something else.
            is_else = bool(cells and cells.heading) or len(known) == len(self.texts)
            return is_else and not self._differing(name, field, known)
        if cells and cells.heading:
            taken = self._table.grid.column(cells.heading.column, self._table.rows)
            is_copy = bool(((self._codes == taken) | (self._codes == 0)).all())
            return is_copy and (self._unit is None or (self._unit,) == cells.heading.units)
        return self._in_use.is_taken(name, field, self.texts, self._unit)

    def _counts_the_rows(self) -> bool:
        """As the index that a program writes before each row."""
        texts = [self._table.grid.texts[code] for code in self._codes[:50].tolist()]
        return self._heading.column == 0 and any(
            texts == [str(first + number) for number in range(len(texts))] for first in (0, 1)
        )


def _ends_a_name(field: Field, choice: str, phrase: str) -> bool:
    """Whether a spelling of the choice ends in the phrase, which then only says more of it."""
    names = (" ".join(re.findall(r"[^\W\d_]+", spelling)) for spelling, own in field.spellings if own == choice)
    return any(name.casefold().endswith(f" {phrase.casefold()}") for name in names)
