"""A title block: values that are stated once, for the rows below them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from checker.job.table import Place
from checker.read.logs.cell_text import NO_VALUE, NUMBER_LIKE, has_digit, unit_named
from checker.read.logs.grid import Grid
from checker.read.logs.vocabulary import GROUP, OWN_NAME, SPELLING, UNITS, Meaning, Vocabulary, without_unit
from checker.units.table import Unit

_ALL_IN = re.compile(
    r"\b(?:dimensions?|dims|measurements?|sizes|values|units?|lengths|maße|masse|angaben|размеры)\b"
    r"(?: (?:are|given|stated|shown))*(?: ?[:=]| in| в) ?\(?([^\s,;()]+?)\.?(?:[\s,;)]|$)",
    re.IGNORECASE,
)
_PIECES = re.compile(r"\s{2,}|[;|\n]|,\s|\s[-–—/]\s")
_LONGEST, _LONGEST_SECTION = 300, 8


class Stated(NamedTuple):
    """`text` is empty where the label has no value. `rival` is another value that the same block states.

    `of_reference_piece` marks a value that may be that of a reference piece.
    """

    meaning: Meaning
    label: str
    text: str
    unit: Unit | None
    grid: Grid
    row: int
    column: int
    rival: Stated | None = None
    of_reference_piece: bool = False

    @property
    def address(self) -> str:
        return self.grid.address(self.row, self.column)

    @property
    def place(self) -> Place:
        return self.grid.place(self.row, self.column)

    @property
    def stated_unit(self) -> Unit | None:
        return self.unit or self.meaning.unit or self.meaning.mapped_unit

    def beside(self, other: Stated) -> Stated:
        """This value, given that the same field is also stated as the other."""
        if self.of_reference_piece != other.of_reference_piece and self.text and other.text:
            return other if self.of_reference_piece else self
        same = (self.text, self.stated_unit) == (other.text, other.stated_unit)
        return self if same or self.rival else self._replace(rival=other)


def state(values: dict[str, Stated], name: str, stated: Stated) -> None:
    """A second value of the same field becomes the first one's rival."""
    values[name] = values.get(name, stated).beside(stated)


def label_meaning(text: str, vocabulary: Vocabulary) -> Meaning | None:
    """A title's `Length` is not that of each row, so few spellings count there. Own names and mappings always do."""
    meaning = vocabulary.meaning(text)
    if meaning and meaning.entry and not meaning.fields:
        return meaning
    if not meaning or len(meaning.fields) != 1:
        return None
    if meaning.field in vocabulary.of_design and not meaning.entry:
        return None
    is_meant = meaning.rank <= OWN_NAME and meaning.field in vocabulary.fields
    return meaning if is_meant or (meaning.field in vocabulary.title_fields and not _is_bare_group(meaning)) else None


def _is_bare_group(meaning: Meaning) -> bool:
    return meaning.field == GROUP and meaning.rank == OWN_NAME


def statements(grid: Grid, row: int, vocabulary: Vocabulary) -> list[Stated]:
    """A value stands in the cell after its label, or in the label's own cell."""
    cells = grid.filled_cells(row)
    found, index = [], 0
    while index < len(cells):
        column, text = cells[index]
        index += 1
        if meaning := label_meaning(text, vocabulary):
            value, unit = _value_after([cell for _, cell in cells[index : index + 2]], meaning, vocabulary)
            beside = Stated(meaning, text, value, unit, grid, row, cells[index][0] if value else column)
            if below := _value_below(beside, column, vocabulary):
                found.append(Stated(meaning, text, below, None, grid, row + 1, column))
            else:
                found.append(beside)
                index += bool(value)
        elif len(text) <= _LONGEST:
            for meaning, label, value in _within(text, vocabulary):
                found.append(Stated(meaning, label, value, None, grid, row, column))
    found = [each._replace(text="") if NO_VALUE.fullmatch(each.text) else each for each in found if _is_apt(each)]
    return [with_its_context(each, vocabulary) for each in found]


def with_its_context(stated: Stated, vocabulary: Vocabulary) -> Stated:
    """Marks a quantity whose sheet or heading names a reference piece. For a one-word label, any entry near it may."""
    if not vocabulary.is_measured(stated.meaning.field) or stated.meaning.entry:
        return stated
    grid = stated.grid
    context, heading = [grid.sheet or ""], heading_over(grid, stated.row)
    if len(without_unit(stated.label).split()) == 1:
        context += [heading, *grid.row(stated.row)[: stated.column + 1]]
    elif not has_digit(heading) and ":" not in heading[:-1]:
        context.append(heading)
    return stated._replace(of_reference_piece=any(map(vocabulary.reference_pieces.search, context)))


def heading_over(grid: Grid, row: int) -> str:
    """The nearest row above that has one text alone, unless a blank row comes first."""
    for above in range(row - 1, row - 1 - _LONGEST_SECTION, -1):
        if len(texts := set(filter(None, grid.row(above)))) < 2:
            return "".join(texts)
    return ""


def _is_apt(stated: Stated) -> bool:
    # A `Unit` may also be a part of a plant.
    return stated.meaning.field != UNITS or bool(unit_named(stated.text))


def _value_after(cells: Sequence[str], meaning: Meaning, vocabulary: Vocabulary) -> tuple[str, Unit | None]:
    if not cells or cells[0].endswith(":") or label_meaning(cells[0], vocabulary):
        return "", None
    if not vocabulary.is_measured(meaning.field):
        return cells[0], None
    if not has_digit(cells[0]) and not NUMBER_LIKE.match(cells[0]):
        return "", None
    unit = unit_named(cells[1]) if len(cells) > 1 else None
    return cells[0], unit if vocabulary.fits(unit, meaning.field) else None


def _value_below(beside: Stated, column: int, vocabulary: Vocabulary) -> str:
    """Under a label with nothing beside it, a quantity with its unit. In a row of labels, any name or number."""
    labels, values = beside.grid.row(beside.row), beside.grid.row(beside.row + 1)
    below, field = beside.grid.cell(beside.row + 1, column), beside.meaning.field
    is_number = bool(NUMBER_LIKE.match(below))
    if is_number and not beside.text and vocabulary.fits(unit_named(below.split()[-1]), field):
        return below
    is_row_of_labels = (
        len(set(filter(None, labels))) > 2
        and list(map(bool, labels)) == list(map(bool, values))
        and not any(has_digit(cell) or ":" in cell for cell in labels)
        and not any(label_meaning(cell, vocabulary) for cell in values)
    )
    fits = has_digit(below) if field == GROUP else is_number and vocabulary.is_measured(field)
    return below if is_row_of_labels and fits else ""


def _within(text: str, vocabulary: Vocabulary) -> Iterator[tuple[Meaning, str, str]]:
    if (found := _ALL_IN.search(text)) and (unit := unit_named(found[1])):
        for word in (found[1], *_other_units(text[found.end(1) :], unit)):
            yield Meaning((UNITS,), OWN_NAME), found[0].strip(" ,;.)"), word
    for piece in _PIECES.split(re.sub(r"([:=])\s+", r"\1 ", text)):
        if pair := _pair(piece.strip(), vocabulary):
            yield pair


def _other_units(text: str, unit: Unit) -> list[str]:
    """The words of a sentence that name another unit of the same dimension, and follow no number."""
    words = re.findall(r"(?<![\w.])(?<!\d )[^\W\d]{2,}", text)
    named = ((word, unit_named(word)) for word in words if word.lower() != "in")
    return [word for word, other in named if other and other.dimension == unit.dimension and other != unit]


def _pair(piece: str, vocabulary: Vocabulary) -> tuple[Meaning, str, str] | None:
    """`Thickness: 25 mm`, or without the colon if the rest is plainly a value."""
    label, *value = re.split(r"[:=]", piece, maxsplit=1)
    if value and vocabulary.says_nothing_found(value[0].strip()):
        piece = label
    elif value:
        meaning = label_meaning(label.strip(), vocabulary) or _by_symbol(label.strip(), vocabulary)
        return (meaning, label.strip(), value[0].strip()) if meaning and meaning.field != UNITS else None
    words = piece.split()
    for size in range(min(len(words) - 1, 4), 0, -1):
        label, rest = " ".join(words[:size]), " ".join(words[size:])
        is_name, is_number = " " not in rest and has_digit(rest), NUMBER_LIKE.match(rest)
        meaning = label_meaning(label, vocabulary) if is_name or is_number else None
        if meaning and (is_name if meaning.field == GROUP else is_number and vocabulary.is_measured(meaning.field)):
            return meaning, label, rest
    return None


def _by_symbol(label: str, vocabulary: Vocabulary) -> Meaning | None:
    """As in `t = 25 mm`."""
    names = [
        name for name in vocabulary.title_fields & vocabulary.fields.keys() if vocabulary.fields[name].symbol == label
    ]
    return Meaning((names[0],), SPELLING) if label and len(names) == 1 else None


def mentioned(text: str, vocabulary: Vocabulary, in_force: Mapping[str, Stated]) -> set[str]:
    """The fields whose label a row has before what may be a value, whether or not that can be made out."""
    text = text[:_LONGEST]
    words = re.findall(r"\w+", text)
    figures = list(map(has_digit, words))
    is_heading = len(words) < 4 and ":" not in text
    fields: set[str] = set()
    for end in range(1, len(words)):
        before_a_figure = any(figures[end : end + 3])
        for start in range(max(end - 3, 0), end):
            may_be_label = (before_a_figure or (is_heading and not start)) and not any(figures[start:end])
            meaning = label_meaning(" ".join(words[start:end]), vocabulary) if may_be_label else None
            if meaning and meaning.field != UNITS:
                fields.update(meaning.fields)
    unit = unit_named(in_force[UNITS].text) if UNITS in in_force else None
    return fields | {UNITS} if unit and _other_units(text, unit) else fields


class Titles:
    """The values in force, as a sheet is read from the top. A block ends at a header or a row of the table."""

    def __init__(self, inherited: dict[str, Stated]) -> None:
        self.in_force = dict(inherited)
        self.all: list[Stated] = []
        self.since_last_row: dict[str, Stated] = {}
        self._block: dict[str, Stated] = {}
        self._of_the_group = inherited.keys() - {UNITS} if GROUP in inherited else set()

    def add(self, stated: Stated) -> None:
        name = stated.meaning.field
        self.all.append(stated)
        if name is None or (not stated.text and (name not in self.in_force or name in self._block)):
            return
        earlier = self._block.get(name)
        if (
            earlier
            and name == GROUP
            and earlier.label != stated.label
            and has_digit(earlier.text) != has_digit(stated.text)
        ):
            # Beside a number, a word under another label describes the group and does not name it.
            stated, described = (earlier, stated) if has_digit(earlier.text) else (stated, earlier)
            self.all = [each for each in self.all if each is not described]
        elif earlier and earlier.text:
            stated = earlier.beside(stated)
        self._block[name] = self.since_last_row[name] = stated

    def end_block(self) -> dict[str, Stated]:
        """What a block states together with a group does not pass on to another group."""
        if self._block:
            kept = dict(self.in_force)
            if GROUP in self._block:
                if GROUP not in kept or kept[GROUP].text != self._block[GROUP].text:
                    kept = {name: each for name, each in kept.items() if name not in self._of_the_group}
                    self._of_the_group = set()
                self._of_the_group |= self._block.keys() - {UNITS}
            self.in_force, self._block = kept | self._block, {}
        return self.in_force
