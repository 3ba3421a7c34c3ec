"""What a plugin says of a kind whose features have a size that an operator holds against a table."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from checker.formula.columns import Floats


class Zone(NamedTuple):
    """A column of an acceptance table: where a feature may lie. `{}` in `name` takes `value`.

    `room` is the greatest size that fits there. Each of `places` is tried, the severest first. It gives each field
    that places the feature as a pair: its value at a size of 0, and how much it changes for each unit of size.
    """

    name: str
    value: float | None
    room: float
    places: Sequence[Mapping[str, tuple[float, float]]]


class SizeLimits(NamedTuple):
    """A limit on `size` or on `against` counts only if every smaller feature passes too. All numbers are in `unit`.

    An acceptance table gives the greatest `size`, in whole `step`s, for each of `rows` of `against` and for each zone.
    `zones` and `moves` get a function that gives a field's values, NaN where it has none; `zones` needs `placed_by`.
    `moves` also gets trial values of `size`. It gives the fields that move with them, NaN where the rules may say.
    `conditions` are printed under the table. `turns` gives the values of `against`, beside `rows`, past which a
    feature may fare better again, as where a code changes rows. They are tried too.
    """

    title: str
    size: str
    against: str
    unit: str
    step: float
    rows: Sequence[float]
    placed_by: Sequence[str]
    zones: Callable[[Callable[[str], float]], Sequence[Zone]]
    moves: Callable[[Callable[[str], Floats], Floats], Mapping[str, Floats]]
    conditions: Sequence[str] = ()
    turns: Callable[[Callable[[str], float]], Sequence[float]] | None = None
