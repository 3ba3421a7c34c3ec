"""Several columns that give one field: notes that are joined, and one size in two units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from checker.errors import BadValue, Problem, quoted
from checker.formula.columns import Indices
from checker.read.logs.cell_text import NO_VALUE
from checker.read.logs.grid import Grid
from checker.read.logs.headers import Heading
from checker.read.logs.numbers import STORED, marks_shown, read_number, style_of
from checker.read.logs.titles import Stated
from checker.read.logs.vocabulary import Vocabulary, bracketed_unit
from checker.rules.fields import Field
from checker.units.table import Unit

NOTES_APART = " | "
# A converted size is rounded to its last digit, but never to more than this share of the larger unit.
_COARSEST, _ROUNDING = 0.05, 0.02
_MOST_FAULTS = 10


def joined_notes(
    grid: Grid, rows: Indices, headings: Sequence[Heading], vocabulary: Vocabulary
) -> tuple[Indices, list[str]]:
    """Each row's code, and the texts. A unit in the header goes after a text that ends in a digit."""
    combinations, codes = _combinations(grid, rows, headings)
    units = [bracketed_unit(each.text) or each.meaning.unit for each in headings]
    decoded = partial(vocabulary.decoded, headings[0].field or "")
    parts = (map(_with_unit, (decoded(grid.texts[code]) for code in each), units) for each in combinations)
    return codes, [NOTES_APART.join(dict.fromkeys(filter(None, each))) for each in parts]


def stated_note(stated: Stated, vocabulary: Vocabulary) -> str:
    return _with_unit(vocabulary.decoded(stated.meaning.field or "", stated.text), stated.stated_unit)


def _with_unit(text: str, unit: Unit | None) -> str:
    return f"{text} {unit.symbol}" if unit and text[-1:].isdigit() else text


def are_paired(headings: Sequence[Heading], vocabulary: Vocabulary) -> bool:
    """Whether two columns give a quantity, each in a unit of its own."""
    fitting = [each.units[0] for each in headings if len(each.units) == len(each.meaning.fields) == 1]
    fitting = [unit for unit in fitting if vocabulary.fits(unit, headings[0].field) and not unit.offset]
    return len(headings) == len(fitting) == 2 and fitting[0].factor != fitting[1].factor


def paired_sizes(
    grid: Grid, rows: Indices, headings: Sequence[Heading], field: Field, problems: list[Problem]
) -> tuple[Indices, list[str], list[bool]]:
    """The first column's texts, and which are stored numbers. The second fills its blanks, and must agree with it."""
    combinations, codes = _combinations(grid, rows, headings)
    typed = [grid.texts[code] for each in combinations for code in each if not grid.stored_numbers[code]]
    style, units = style_of(typed, marks_shown(typed), grid.separator), [each.units[0] for each in headings]
    coarsest = _COARSEST * float(max(unit.factor for unit in units))
    texts, stored, faults = [], [], 0
    for number, pair in enumerate(combinations):
        first, second = (grid.texts[code] for code in pair)
        takes_second = not first.strip("-–— ") and not NO_VALUE.fullmatch(second)
        texts.append(f"{second} {units[1].symbol}" if takes_second and second[-1:].isnumeric() else first or second)
        stored.append(bool(grid.stored_numbers[pair[takes_second]]))
        if NO_VALUE.fullmatch(first) or NO_VALUE.fullmatch(second) or faults >= _MOST_FAULTS:
            continue
        try:
            styles = (STORED if grid.stored_numbers[code] else style for code in pair)
            one, other = map(read_number, (first, second), (field, field), units, styles)
            steps = (_half_step(text) * float(unit.factor) for text, unit in zip((first, second), units, strict=True))
            if abs(one - other) > max(_ROUNDING * abs(one), sum(min(step, coarsest) for step in steps)):
                sizes = f"{quoted(first)} {units[0].symbol} and {quoted(second)} {units[1].symbol}"
                raise BadValue(f"{sizes} are not the same size", "Correct the wrong one, or leave a column out.")
        except BadValue as error:
            faults += 1
            place = grid.place(int(rows[np.argmax(codes == number)]), headings[1].column)
            problems.append(place.problem(headings[0].field, error.message, error.mend, (headings[1].text, "-")))
    return codes, texts, stored


def _half_step(text: str) -> float:
    """Half of the last digit. Fractions are taken to go by sixteenths."""
    if "/" in text or any(not sign.isdigit() and sign.isnumeric() for sign in text):
        return 1 / 32
    decimals = re.search(r"[.,](\d+)", text)
    return 0.5 * 10.0 ** -len(decimals[1] if decimals else "")


def _combinations(grid: Grid, rows: Indices, headings: Sequence[Heading]) -> tuple[list[tuple[int, ...]], Indices]:
    known: dict[tuple[int, ...], int] = {}
    cells = zip(*(grid.column(each.column, rows).tolist() for each in headings), strict=True)
    codes = np.array([known.setdefault(each, len(known)) for each in cells], dtype=np.intp)
    return list(known), codes
