"""Inputs as numpy columns, each value with where it came from."""

from __future__ import annotations

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Floats = NDArray[np.float64]


class Origin(IntEnum):
    """Where a value came from. From `DEFAULTS` up there is one."""

    ABSENT = 0
    EMPTY = 1
    UNKNOWN = 2  # a group step, or a table of materials, could not tell
    FAILED = 3  # a group step raised
    DEFAULTS = 4
    GROUP = 5
    FEATURE = 6
    CASE = 7
    DERIVED = 8
    TABLE = 9  # of materials


# For comparing with a column of origins, which numpy does many times slower with a member of an enum.
NOT_THERE, LEAST_GIVEN = np.uint8(Origin.ABSENT), np.uint8(Origin.DEFAULTS)


class Column(NamedTuple):
    """One field over the rows. An array with no dimensions is one value for all of them.

    Numbers, in base units, and flags, as 0 and 1, are floats, with NaN for no value. Choices and lists are
    objects, with None. `reasons` says why, for the origins UNKNOWN and FAILED, and from which band for TABLE.
    An EMPTY cell has one if it holds an error.
    """

    data: NDArray[Any]
    origin: NDArray[np.uint8]
    reasons: NDArray[np.object_] | None = None

    def take(self, rows: Indices | slice) -> Column:
        return Column(pick(self.data, rows), pick(self.origin, rows), pick(self.reasons, rows))

    @property
    def is_error(self) -> Any:
        """Empty because a spreadsheet's formula broke: a value was meant, so it is no blank to be passed over."""
        if self.reasons is None:
            return np.False_
        return (self.origin == Origin.EMPTY) & np.not_equal(self.reasons, np.array(None))


def single(value: Any, origin: Origin) -> Column:
    """One value for every row."""
    data = np.empty((), dtype=float if isinstance(value, float) else object)
    data[()] = value
    return Column(data, np.array(origin, dtype=np.uint8))


def pick(values: Any, rows: Any) -> Any:
    """Some rows of an array, where one value may stand for all."""
    return values[rows] if getattr(values, "ndim", 0) else values


def item(values: Any, row: int) -> Any:
    """One row of an array, where one value may stand for all."""
    return values[row] if values.ndim else values[()]


ABSENT = single(np.nan, Origin.ABSENT)


class Frame(NamedTuple):
    """What a rule is evaluated on. The rows of one feature, its load cases, lie together."""

    size: int
    columns: Mapping[str, Column]
    params: Mapping[str, Any]
    feature: Indices
    several_cases: Mask

    def take(self, rows: Indices | slice) -> Frame:
        columns = {name: column.take(rows) for name, column in self.columns.items()}
        feature = self.feature[rows]
        return Frame(len(feature), columns, self.params, feature, pick(self.several_cases, rows))
