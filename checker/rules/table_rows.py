"""The text of a table of limits: a line of headings, then a line for each row, with `|` between the cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from checker.errors import BadValue, did_you_mean, quoted

WHEN, CLAUSE, MARK = "when", "clause", "mark"
NO_LIMIT, NOT_PERMITTED = "no limit", "not permitted"
MAX_ROWS = 120
_MOST_CHARACTERS = 1_000_000
_TWO_FIGURES = r"([0-9.]+ ?[A-Za-z]+) *\[([^\[\]]*)\]"
_FRACTION = r"(?<![\w.])(?:([0-9]{1,6})[ -])?([0-9]{1,6})/([1-9][0-9]{0,5})(?= ?in\b)"


class BadRow(BadValue):
    """`line` counts the table's lines from 0."""

    def __init__(self, line: int, message: str, mend: str = "") -> None:
        super().__init__(message, mend)
        self.line = line


class TableRow(NamedTuple):
    """A key with no values stands for all of them. `cells` holds every cell as it was written."""

    line: int
    keys: Mapping[str, tuple[str, ...]]
    cells: Mapping[str, str]

    def covers(self, choices: Mapping[str, Sequence[str]]) -> Iterator[tuple[str, ...]]:
        return product(*(self.keys[name] or choices[name] for name in choices))


def read_rows(text: str, keys: Sequence[str], limits: Sequence[str]) -> list[TableRow]:
    if len(text) > _MOST_CHARACTERS:
        raise BadRow(0, f"a table has up to {MAX_ROWS} rows and {_MOST_CHARACTERS:,} characters", "Shorten it.")
    lines = [(number, line) for number, line in enumerate(text.split("\n")) if line.strip()[:1] not in ("", "#")]
    known = [*keys, WHEN, *limits, CLAUSE, MARK]
    headings = _cells(lines[0][1]) if lines else []
    if sorted({*headings, WHEN}) != sorted(known) or len(set(headings)) < len(headings):
        raise BadRow(lines[0][0] if lines else 0, "these are not the table's headings", f"Write {' | '.join(known)}.")
    if not 0 < len(lines) - 1 <= MAX_ROWS:
        raise BadRow(lines[0][0], f"a table has from 1 to {MAX_ROWS} rows", "Write each on a line under the headings.")
    rows = []
    for number, line in lines[1:]:
        if len(own := _cells(line)) != len(headings):
            message = f"this row has {len(own)} cells, and there are {len(headings)} headings"
            raise BadRow(number, message, "Put | between the cells, also where one is blank.")
        cells = dict.fromkeys(known, "") | dict(zip(headings, own, strict=True))
        for name in (name for name in (*limits, CLAUSE, MARK) if not cells[name]):
            mend = f"Write a figure, `{NO_LIMIT}` or `{NOT_PERMITTED}`." if name in limits else "Fill it in."
            raise BadRow(number, f"this row has no {name}", mend)
        chosen = {name: tuple(filter(None, map(str.strip, cells[name].split(",")))) for name in keys}
        rows.append(TableRow(number, chosen, cells))
    return rows


def require_whole(copy: Sequence[TableRow], rows: Sequence[TableRow], choices: Mapping[str, Sequence[str]]) -> None:
    """A row that was forgotten must not read as no limit, and one that is never reached must not seem to count."""
    closed: set[tuple[str, ...]] = set()
    for row in copy:
        for name, value in ((name, value) for name, own in row.keys.items() for value in own):
            if value not in choices[name]:
                mend = did_you_mean(value, choices[name], listed=40)
                raise BadRow(row.line, f"{quoted(value)} is not known in the column {name}", mend)
        if closed.issuperset(row.covers(choices)):
            raise BadRow(row.line, "this row is never reached, as the first row that fits is taken", "Move it up.")
        closed.update(() if row.cells[WHEN] else row.covers(choices))
    held = {each for row in copy for each in row.covers(choices)}
    for row in rows:
        if absent := next((each for each in row.covers(choices) if each not in held), None):
            named = ", ".join(f"{name} {quoted(value)}" for name, value in zip(choices, absent, strict=True))
            raise BadRow(0, f"the table has no row for {named}", f"Add it. Write `{NO_LIMIT}` where there is none.")


def first_and_second(formula: str) -> tuple[str, str]:
    """`25 mm [1 in]` is one formula in each system. `1/32 in` is a length, as standards print it."""
    decimal = re.sub(_FRACTION, lambda found: repr(int(found[1] or 0) + int(found[2]) / int(found[3])), formula)
    return re.sub(_TWO_FIGURES, r"\1", decimal), re.sub(_TWO_FIGURES, r"\2", decimal)


def _cells(line: str) -> list[str]:
    return [" ".join(cell.split()) for cell in line.split("|")]
