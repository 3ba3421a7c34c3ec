"""Features as columns: in batches as they are read, and then as a table with a row for each load case."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from checker.errors import Problem
from checker.formula.columns import Column, Frame, Indices, Mask
from checker.rules.fields import Field

if TYPE_CHECKING:
    from checker.materials.rows import Materials

MAX_ROWS = 1_000_000
SUMMED_CASE = "all"


class Place(NamedTuple):
    """Where something was written."""

    file: str
    line: int | None = None
    cell: str | None = None

    def problem(
        self, field: str | None, message: str, mend: str, *columns: tuple[str, str], other_place: Self | None = None
    ) -> Problem:
        return Problem(message, mend, self.file, self.line, field, self.cell, columns, other_place=other_place)


class Written(NamedTuple):
    """A value as the component gives it; None where it is empty."""

    value: Any
    line: int


class Level(NamedTuple):
    """What `defaults`, a group or a feature gives: plain values, and values for each load case."""

    values: Mapping[str, Written]
    cases: Mapping[str, Mapping[str, Written]]


class Names(NamedTuple):
    """A column of names, each kept once. The code -1 is no name."""

    codes: Indices
    names: Sequence[str]

    def at(self, index: int) -> str | None:
        code = self.codes[index]
        return self.names[code] if code >= 0 else None

    def of(self, indices: Indices) -> list[str | None]:
        """Costs as much as there are indices, however many names there are."""
        names = self.names
        return [names[code] if code >= 0 else None for code in self.codes[indices].tolist()]

    def among(self, wanted: Sequence[str]) -> Mask:
        return np.isin(self.codes, [code for code, name in enumerate(self.names) if name in wanted])

    def take(self, indices: Indices) -> "Names":
        return Names(self.codes[indices], self.names)


def names_of(texts: Sequence[str | None]) -> Names:
    codes = {text: code for code, text in enumerate(text for text in dict.fromkeys(texts) if text is not None)}
    lookup: dict[str | None, int] = {None: -1, **codes}  # type: ignore[dict-item]
    return Names(np.fromiter(map(lookup.__getitem__, texts), np.intp, len(texts)), list(codes))


class Batch(NamedTuple):
    """Features of one kind from one source, a feature a row.

    `order` places them among the source's other features. A column's origins are FEATURE, EMPTY or ABSENT.
    `place` gives where a feature, or one of its fields, `id` and `group` too, was written.
    """

    kind: str
    ids: Sequence[str]
    groups: Names
    order: Indices
    columns: Mapping[str, Column]
    place: Callable[[int, str | None], Place]
    cases: Mapping[int, Mapping[str, Mapping[str, Written]]] = {}
    ids_are_unique: bool = False


class StepsRun(NamedTuple):
    """The columns before the group steps, the params that were set for each step, and the features that they joined.

    Each of `together` gives one number to the features that were combined or summed, and -1 to the others.
    """

    given: Mapping[str, Column]
    params: Mapping[str, Mapping[str, Any]] = {}
    together: tuple[Indices, ...] = ()


class Table(NamedTuple):
    """Every row of one kind, in the order of the input. `feature` gives each row's index into `ids` and `order`.

    `steps` is set once a group step has added to `columns`, and `materials` where a row names one.
    For a value of a load case, `case_levels` has the origin of the level that holds that case.
    """

    kind: str
    fields: Mapping[str, Field]
    ids: Sequence[str]
    order: Indices
    feature: Indices
    groups: Names
    cases: Names
    several_cases: Mask
    columns: Mapping[str, Column]
    place: Callable[[int, str | None], Place]
    steps: StepsRun | None = None
    case_levels: Mapping[str, Any] = {}
    materials: "Materials | None" = None

    @property
    def given(self) -> Mapping[str, Column]:
        """The columns as the user gave them, with what a material's name filled."""
        return self.steps.given if self.steps else self.columns

    @property
    def size(self) -> int:
        return len(self.feature)

    def first_rows(self) -> Indices:
        """The first row of each feature."""
        return np.flatnonzero(np.diff(self.feature, prepend=-1))

    def rows_of_features(self, rows: Indices) -> Indices:
        """These rows, and the other load cases of their features."""
        if not self.several_cases.any():
            return rows
        return np.flatnonzero(np.isin(self.feature, self.feature[rows]))

    def label(self, row: int, *, with_case: bool = True) -> str:
        return row_label(self.ids[self.feature[row]], self.groups.at(row), self.cases.at(row) if with_case else None)

    def frame(self, names: Sequence[str] | Mapping[str, object], params: Mapping[str, Any]) -> Frame:
        columns = {name: self.columns[name] for name in names if name in self.columns}
        return Frame(self.size, columns, params, self.feature, self.several_cases)


def row_label(feature: str, group: str | None, case: str | None) -> str:
    return feature + (f" of {group}" if group else "") + (f" ({case})" if case else "")
