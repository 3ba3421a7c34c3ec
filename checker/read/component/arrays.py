"""Features that a program already holds in numpy arrays."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, overload

import numpy as np

from checker.errors import BadValue, Problem, did_you_mean, quoted
from checker.formula.columns import Column, Origin, single
from checker.job.table import Batch, Names, Place, names_of
from checker.rules.fields import Field
from checker.units.parsing import LARGEST, require_dimension
from checker.units.table import parse_unit


class Columns(NamedTuple):
    """Features of one kind, one for each entry of the arrays.

    A field is `(array, unit)` for a quantity, or an array of plain numbers, flags or choices. NaN and None are empty.
    Without `ids`, the features are numbered from 1.
    """

    kind: str
    fields: Mapping[str, Any]
    ids: Sequence[str] | None = None
    groups: Sequence[str] | None = None


class _Numbered(Sequence[str]):
    """The ids 1, 2, 3 and so on, made only when they are asked for."""

    def __init__(self, size: int) -> None:
        self._numbers = range(1, size + 1)

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[str]:
        return map(str, self._numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        return list(map(str, self._numbers[index])) if isinstance(index, slice) else str(self._numbers[index])


def read_columns(
    given: Columns, name: str, kinds: Mapping[str, Mapping[str, Field]], problems: list[Problem]
) -> Batch | None:
    if given.kind not in kinds:
        problems.append(Problem(f"{quoted(given.kind)} is not a known kind", did_you_mean(given.kind, kinds), name))
        return None
    fields, columns = kinds[given.kind], {}
    for key, entry in given.fields.items():
        try:
            if key not in fields or fields[key].per or fields[key].derived or fields[key].type == "file":
                raise BadValue(
                    f"this is not a single-valued input of {given.kind}", did_you_mean(key, fields, listed=0)
                )
            columns[key] = _column(fields[key], *_split(entry))
        except BadValue as error:
            problems.append(Problem(error.message, error.mend, name, field=key))
    sizes = {len(each) for each in (given.ids, given.groups, *(c.data for c in columns.values())) if each is not None}
    if len(sizes) != 1:
        problems.append(Problem("the arrays are not all of one length", "Give one entry for each feature.", name))
        return None
    size = sizes.pop()

    def place(index: int, _: str | None) -> Place:
        return Place(name, index + 1)

    def texts(key: str, entries: Sequence[object]) -> list[str]:
        found = ["" if _is_blank(each) else str(each).strip() for each in entries]
        if "" in found:
            problems.append(place(found.index(""), key).problem(key, "this entry is blank", "Give every feature one."))
        return found

    ids = _Numbered(size) if given.ids is None else texts("id", given.ids)
    groups = (
        Names(np.broadcast_to(np.intp(-1), size), [])
        if given.groups is None
        else names_of(texts("group", given.groups))
    )
    return Batch(given.kind, ids, groups, np.arange(size), columns, place, ids_are_unique=given.ids is None)


def _is_blank(entry: object) -> bool:
    """None, NaN, or pandas' missing value, which will not even say whether it equals itself."""
    return entry is None or not isinstance(same := entry == entry, bool | np.bool_) or not same


def _split(entry: Any) -> tuple[Any, str]:
    with_unit = isinstance(entry, tuple) and len(entry) == 2 and isinstance(entry[1], str) and not np.isscalar(entry[0])
    values, unit = entry if with_unit else (entry, "")
    with suppress(ValueError):
        # A mask would be lost, and with it the word that an entry is missing.
        if np.ndim(values) == 1 and (type(values) is np.ndarray or not np.ma.isMaskedArray(values)):
            return values, unit
    raise BadValue("a plain array with one dimension is needed", "Put a shared value in the component's `defaults`.")


def _column(field: Field, values: Any, unit: str) -> Column:
    if field.type != "number":
        parsed = {each: None if _is_blank(each) else field.parse(str(each)) for each in set(values)}
        data = np.array([parsed.get(each) for each in values], dtype=float if field.holds_floats else object)
        empty = np.array([parsed.get(each) is None for each in values], dtype=bool)
    else:
        of = require_dimension(parse_unit(unit, field.unit), field.unit)
        if np.asarray(values).dtype.kind not in "fiu":
            raise BadValue("the array does not hold real numbers", 'Give a quantity as (array, "unit").')
        data = of.to_base(np.array(values, dtype=float))
        if not unit and field.unit.symbol == "%" and (np.abs(data) > 1).any():
            raise BadValue("the array has no unit, where a percentage is needed", 'Give it as (array, "%").')
        empty = np.isnan(data)
        with np.errstate(all="ignore"):
            possible = empty | (field.bounds.allow(data) & (data <= LARGEST) & (data >= -LARGEST))
        if not possible.all():
            index = int(np.argmin(possible))
            mend = f"It must be {field.bounds.text(field.unit) or 'finite'}."
            raise BadValue(f"entry {index}, {np.asarray(values)[index]}, is not possible", mend)
    given = single(None, Origin.FEATURE).origin
    return Column(data, np.where(empty, np.uint8(Origin.EMPTY), given) if empty.any() else given)
