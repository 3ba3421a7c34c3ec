"""Group steps: what is worked out over all the features of a group, and added to each as fields."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from checker.errors import RuleDefinitionError
from checker.formula.columns import ABSENT, Column, Indices, Mask, Origin, single
from checker.rules.fields import Field, Inputs, Params
from checker.rules.rule import Evidence, checked_corrections, require_id
from checker.rules.tables import LimitTable


class Features:
    """The features of one kind, as columns. `group` numbers their groups; those in none share one number."""

    def __init__(
        self, ids: Sequence[str], group: Indices, fields: Mapping[str, Field], columns: Mapping[str, Column]
    ) -> None:
        self.ids = ids
        self.group = group
        self._fields, self._columns = fields, columns

    def __len__(self) -> int:
        return len(self.group)

    def values(self, name: str) -> NDArray[Any]:
        """A field in its declared unit, with its default. A flag is 0 or 1. Missing is NaN, or None for a choice."""
        field, column = self._fields[name], self._columns.get(name, ABSENT)
        lacking = single(np.nan if field.holds_floats else None, Origin.ABSENT).data
        default = lacking if field.default is None else single(field.default, Origin.ABSENT).data
        data = np.where(column.origin >= Origin.DEFAULTS, column.data, lacking)
        data = np.broadcast_to(np.where(column.origin == Origin.ABSENT, default, data), len(self)).copy()
        return field.unit.from_base(data) if field.holds_floats else data

    def given(self, name: str) -> Mask:
        """Where a value was given."""
        return np.broadcast_to(self._columns.get(name, ABSENT).origin >= Origin.DEFAULTS, len(self))

    def empty(self, name: str) -> Mask:
        """Where the field was left blank, which is not the same as absent."""
        origin = self._columns.get(name, ABSENT).origin
        return np.broadcast_to((origin > Origin.ABSENT) & (origin < Origin.DEFAULTS), len(self))

    def untold(self, name: str) -> Mask:
        """Those of `empty` that are no mere blank: a cell that could not be read, or what a step could not tell."""
        column = self._columns.get(name, ABSENT)
        unknown = (column.origin > Origin.EMPTY) & (column.origin < Origin.DEFAULTS)
        return np.broadcast_to(unknown | column.is_error, len(self))


class Missing(str):
    """A reason for `Derived.unknown` that says which fields would settle it, so that a form can ask for them."""

    fields: tuple[str, ...]

    def __new__(cls, reason: str, *fields: str) -> Self:
        made = super().__new__(cls, reason)
        made.fields = fields
        return made


class Derived(NamedTuple):
    """A field that a step adds, in its declared unit. NaN or None leaves a feature as it was.

    `unknown` holds a reason for each feature whose value cannot be told, and None for the others.
    A rule that reads the field is not assessed on those, with that reason.
    `together` gives one number to the features that were combined or summed, and -1 to the others. A change to one of
    them voids the waivers of all. Without it, a feature that gets a value is taken together with its whole group.
    """

    values: NDArray[Any]
    unknown: NDArray[np.object_] | None = None
    together: Indices | None = None


StepFunction = Callable[[Features, Mapping[str, Any]], Mapping[str, Derived]]


class GroupStep:
    """Made by the `group_step` decorator."""

    def __init__(
        self,
        function: StepFunction,
        id: str,
        title: str,
        source: str,
        evidence: Evidence,
        reads: type[Inputs],
        adds: type[Inputs],
        params: type[Params] | None,
        corrections: Sequence[str] = (),
        tables: Sequence[LimitTable] = (),
    ) -> None:
        if not reads._kind or adds._kind not in ("", reads._kind):
            raise RuleDefinitionError("A group step reads and adds the fields of one kind. Name it on `reads`.")
        if any(field.per for field in adds._fields.values()):
            raise RuleDefinitionError("A group step adds single values, not lists.")
        self.id, self.title, self.source, self.evidence, self.kind = id, title, source, evidence, reads._kind
        self.description = inspect.cleandoc(function.__doc__ or "")
        self.corrections = checked_corrections(corrections)
        self._function, self._reads, self._adds = function, reads._fields, adds._fields
        self._tables = {table.name: table for table in tables}
        self._fields = self._reads | self._adds
        self._param_fields = params._fields if params else {}


def group_step(
    id: str,
    *,
    title: str,
    source: str,
    evidence: Evidence,
    reads: type[Inputs],
    adds: type[Inputs],
    params: type[Params] | None = None,
    corrections: Sequence[str] = (),
    tables: Sequence[LimitTable] = (),
) -> Callable[[StepFunction], GroupStep]:
    """Declare a group step: `def name(features: Features, params: Mapping[str, Any]) -> Mapping[str, Derived]`.

    It gets every feature of its kind at once, so that it can work on columns, and must keep the groups apart.
    Each of `tables`, or the ruleset's copy of it, is in `params` under its name.
    """
    require_id(id)
    return lambda function: GroupStep(function, id, title, source, evidence, reads, adds, params, corrections, tables)
