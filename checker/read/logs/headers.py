"""Finds a table's header, which may take up to three rows, and says what each column is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, pairwise, zip_longest
from operator import not_
from typing import NamedTuple

from checker.read.logs.cell_text import NO_VALUE, NUMBER_LIKE, folded, has_digit, unit_named
from checker.read.logs.grid import Grid, letters
from checker.read.logs.vocabulary import (
    GROUP,
    ID,
    KIND,
    OWN_NAME,
    SPELLING,
    UNITS,
    UNREAD,
    WEAK,
    Meaning,
    Vocabulary,
    bracketed_unit,
    without_unit,
)
from checker.units.table import Unit

_SEARCHED_ROWS = 200


class Heading(NamedTuple):
    """A column. `units` holds each different unit that its header states."""

    column: int
    text: str
    meaning: Meaning
    units: tuple[Unit, ...]

    @property
    def field(self) -> str | None:
        return self.meaning.field

    @property
    def key(self) -> str:
        """The name by which a mapping can always reach it."""
        return f"column {letters(self.column)}"


@dataclass(frozen=True)
class Header:
    """It takes up the rows from `top` to just before `end`."""

    top: int
    end: int
    headings: tuple[Heading, ...]

    @cached_property
    def fields(self) -> set[str]:
        return {heading.field for heading in self.headings if heading.field}

    @property
    def rows(self) -> range:
        return range(self.top, self.end)

    @property
    def gives_values(self) -> bool:
        return bool(self.fields - {ID, GROUP, KIND, UNITS})

    def column_of(self, field: str) -> int | None:
        return next((heading.column for heading in self.headings if heading.field == field), None)

    def lacks_a_unit(self, vocabulary: Vocabulary) -> bool:
        return any(vocabulary.is_measured(each.field) and not each.units for each in self.headings)

    def repeats(self, earlier: Header) -> bool:
        """A repeat may leave out the row of units."""
        if self.headings == earlier.headings:
            return True
        own = [(each.column, each.field, each.units) for each in self.headings if each.field]
        bare = [(each.column, each.field, ()) for each in earlier.headings if each.field]
        return len(self.rows) < len(earlier.rows) and own == bare


def header_at(grid: Grid, row: int, vocabulary: Vocabulary, *, free_above: bool, least: int = 2) -> Header | None:
    """The header that this row begins, if it names `least` fields. `free_above` lets it take in the row above."""
    rows = [grid.row(row)]
    known = sum(map(vocabulary.names_a_field, rows[0]))
    if known < min(least, 1) or (known < 4 and _has_labelled_value(rows[0], vocabulary)):
        return None
    is_blank_form = known < 3 and all(cell.endswith(":") for cell in rows[0] if cell)
    if is_blank_form or any(_is_value(cell, vocabulary) for cell in rows[0]):
        return None
    while len(rows) < 3 and _continues(rows, grid.row(row + len(rows)), vocabulary):
        rows.append(grid.row(row + len(rows)))
    top, end = row, row + len(rows)
    if free_above and _heads(grid.row(row - 1), rows, vocabulary):
        top -= 1
        rows.insert(0, grid.row(top))
    if _numbers_the_columns(grid.row(end), rows):
        end += 1
    header = Header(top, end, _headings(rows, vocabulary, spread=not grid.has_merges))
    # Columns that only their letter maps say nothing of whether this row is a header.
    sure = [each for each in header.headings if each.meaning.entry or each.field not in vocabulary.tentative]
    named = {each.field for each in sure if each.field and vocabulary.entry(each.key) is None}
    known = sum(map(vocabulary.makes_a_header, grid.row(row)))
    named -= set() if GROUP in named else vocabulary.notes
    return header if len(named) >= least or (known >= least + 1) else None


def likeliest_header(grid: Grid) -> int | None:
    """Where no row names two fields: the fullest row of words that has numbers soon below it."""
    rows = grid.filled_rows[:_SEARCHED_ROWS].tolist()
    numeric = [[bool(NUMBER_LIKE.match(cell)) for cell in grid.row(row) if cell] for row in rows]
    found = [index for index, own in enumerate(numeric) if not any(own) and any(map(any, numeric[index : index + 3]))]
    return rows[max(found, key=lambda index: len(numeric[index]))] if found else None


def _numbers_the_columns(cells: list[str], rows: list[list[str]]) -> bool:
    """Some forms have 1, 2, 3 and so on under their headings. Fewer than five could be measurements."""
    numbers = [cell.strip("()") for cell in cells if cell]
    counted = [str(number + 1) for number in range(len(numbers))]
    return len(numbers) > 4 and numbers == counted and len(cells) == max(map(len, rows))


def _is_value(cell: str, vocabulary: Vocabulary) -> bool:
    return any(field.choices and cell in field.choices for field in vocabulary.fields.values()) and (
        not vocabulary.names_a_field(cell)
    )


def _has_labelled_value(cells: Sequence[str], vocabulary: Vocabulary) -> bool:
    """As in `Thickness, 25 mm`: such a row belongs to a title block, or is a row of the table."""
    filled = [cell for cell in cells if cell]
    if sum(bool(NUMBER_LIKE.match(cell)) and not cell.endswith("°") for cell in filled) * 2 >= len(filled):
        return True
    for label, value in pairwise(filled):
        meaning = vocabulary.meaning(label)
        if meaning and meaning.fields and not vocabulary.meaning(value):
            is_name = (meaning.field == GROUP and has_digit(value)) or (meaning.field == UNITS and unit_named(value))
            if label.endswith(":") or is_name or (NUMBER_LIKE.match(value) and not value.endswith("°")):
                return True
    return False


def _is_wording(cells: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether a row has only what a header may have."""
    return any(cells) and not any(
        (NUMBER_LIKE.match(cell) and not unit_named(cell) and not cell.endswith("°"))
        or cell.endswith(":")
        or _is_value(cell, vocabulary)
        for cell in cells
    )


def _continues(rows: list[list[str]], below: list[str], vocabulary: Vocabulary) -> bool:
    """Whether the row below belongs to the header: it gives units, or names that are known."""
    if not _is_wording(below, vocabulary) or _has_labelled_value(below, vocabulary):
        return False
    gains = 0
    for upper, lower in zip_longest(rows[-1], below, fillvalue=""):
        if not lower or lower == upper or NO_VALUE.fullmatch(lower.strip("[]()")):
            continue
        above = vocabulary.meaning(upper) or UNREAD
        joined, alone = vocabulary.meaning(f"{without_unit(upper)} {lower}"), vocabulary.meaning(lower)
        # A name such as W2 also spells a unit.
        if above.field in (ID, GROUP) and not alone and _is_entry(lower, above.field, vocabulary):
            return False
        if joined or alone or (unit_named(lower) and (len(lower) > 1 or vocabulary.is_measured(above.field))):
            gains += 1
        elif _is_entry(lower, above.field, vocabulary):
            return False
        elif above.field in (ID, GROUP):
            # It may be a name with no digit in it, so more must speak for a header.
            gains -= 1
    return gains > 0 and below != rows[-1] and not _stands_alone(below, rows[-1], vocabulary)


def _stands_alone(cells: list[str], above: list[str], vocabulary: Vocabulary) -> bool:
    """Whether a row is a whole header, which owes nothing to a line such as `Line, North run` right above it."""
    if sum(map(vocabulary.names_a_field, cells)) < 2 or not all(dropwhile(not_, cells)):
        return False
    pairs = [(upper, lower) for upper, lower in zip(above, cells, strict=False) if upper and lower]
    # A title begins where the table does; a heading over some of the columns does not.
    if not pairs or pairs[0][1] != next(filter(None, cells)):
        return False
    return not any(upper == lower or _completes(upper, lower, vocabulary) for upper, lower in pairs)


def _completes(upper: str, lower: str, vocabulary: Vocabulary) -> bool:
    """Whether the cell above gives a name its unit, or its first word."""
    own = vocabulary.meaning(lower) or UNREAD
    if own.unit is None and vocabulary.fits(unit_named(upper) or bracketed_unit(upper), own.field):
        return True
    return vocabulary.meaning(f"{without_unit(upper)} {lower}") is not None


def _is_entry(text: str, field: str | None, vocabulary: Vocabulary) -> bool:
    if field in (ID, GROUP):
        return has_digit(text) or vocabulary.says_nothing_found(text)
    return field is not None and (field == KIND or field in vocabulary.fields) and vocabulary.is_choice(field, text)


def _heads(above: list[str], rows: list[list[str]], vocabulary: Vocabulary) -> bool:
    """Whether the row above belongs to the header: it gives a unit, or changes what a name means."""
    if not _is_wording(above, vocabulary) or _has_labelled_value(above, vocabulary):
        return False
    pairs = [(upper, lower) for upper, lower in zip(above, rows[0], strict=False) if upper and lower]
    if len({upper for upper, _ in pairs}) == 1 and above[0] and not unit_named(above[0]):
        return False
    changes = (_meaning_of(pair, vocabulary).fields != _meaning_of(pair[1:], vocabulary).fields for pair in pairs)
    if any(_completes(*pair, vocabulary) for pair in pairs):
        return True
    return any(changes) and not _stands_alone(rows[0], above, vocabulary)


def _headings(rows: list[list[str]], vocabulary: Vocabulary, *, spread: bool) -> tuple[Heading, ...]:
    headings = []
    carried: Unit | None = None
    for column, cells in enumerate(zip_longest(*rows, fillvalue="")):
        parts = list(dict.fromkeys(filter(None, cells)))
        bare = [part for part in parts if len(rows) > 1 and unit_named(part) and not vocabulary.meaning(part)]
        names = [part for part in parts if part not in bare and not NO_VALUE.fullmatch(part.strip("[]()"))]
        heading = Heading(column, " ".join(" ".join(parts).split()), _meaning_of(names, vocabulary), ())
        own = heading.meaning.unit
        mapped = vocabulary.entry(heading.key) or (len(parts) > 1 and vocabulary.entry(heading.text))
        if mapped:
            heading = heading._replace(meaning=mapped)
            own = own or bracketed_unit(names[-1] if names else "")
        over = bracketed_unit(names[0]) if len(names) > 1 else None
        # Saved as text, a merged cell keeps its words in its first column only.
        carried = over if cells[0] or not names else carried if spread else None
        units = [own, *map(unit_named, bare)] if own or bare else [over or carried]
        if not vocabulary.is_measured(heading.field) and heading.field:
            units = []
        stated = dict.fromkeys(filter(None, (*units, heading.meaning.mapped_unit)))
        headings.append(heading._replace(units=tuple(stated)))
    return _without_losers(headings, vocabulary)


def _meaning_of(names: Sequence[str], vocabulary: Vocabulary) -> Meaning:
    """Names one above another: `Wall` over `Thickness` is one name, and `Size` over `Height` is the lower one."""
    if len(names) < 2:
        return (vocabulary.meaning(names[0]) if names else None) or UNREAD
    if whole := vocabulary.meaning(" ".join([*map(without_unit, names[:-1]), names[-1]])):
        return whole
    upper, lower = vocabulary.meaning(names[0]), _meaning_of(names[1:], vocabulary)
    if lower.entry or upper is None or upper.field == ID or vocabulary.only_heads(names[0]):
        return lower
    return lower if upper.fields == lower.fields else upper._replace(unit=None) if upper.entry else UNREAD


def _without_losers(headings: list[Heading], vocabulary: Vocabulary) -> tuple[Heading, ...]:
    """Where several columns claim a field, those with the weaker claim are not used."""
    # Instruments have a `Group` of their own, so only a log that uses our names has ours.
    ours = any(folded(heading.text) == ID for heading in headings)

    read = [each for each in headings if each.field and not each.meaning.entry]
    is_designers = all(without_unit(each.text) == each.field for each in read)

    def claim(heading: Heading) -> tuple[bool, int]:
        rank = heading.meaning.rank
        misfit = bool(heading.units) and not vocabulary.fits(heading.units[0], heading.field)
        if heading.field == GROUP and rank == OWN_NAME and heading.text != GROUP:
            rank = WEAK
        return misfit and not heading.meaning.entry, SPELLING if rank == OWN_NAME and heading.field != ID else rank

    best: dict[str | None, tuple[bool, int]] = {}
    for heading in headings:
        best[heading.field] = min(claim(heading), best.get(heading.field, (True, WEAK)))

    def loses(heading: Heading) -> bool:
        if heading.field in vocabulary.not_logged and not heading.meaning.entry and not is_designers:
            return True
        return (claim(heading) > best[heading.field] and heading.field not in vocabulary.notes) or (
            heading.field == GROUP and claim(heading)[1] == WEAK and not ours
        )

    return tuple(each._replace(meaning=each.meaning._replace(fields=())) if loses(each) else each for each in headings)
