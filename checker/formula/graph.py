"""The nodes of a traced formula."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from checker.units.dimensions import PLAIN, Dimension
from checker.units.printing import Rounding
from checker.units.table import Unit, as_stress, usual_unit

Sort = Literal["number", "condition", "text", "outputs"]

# Too costly to run on rows that do not need them.
ON_DEMAND = ("procedure", "limit")

_serials = itertools.count()


class Axis(NamedTuple):
    """What a list runs over. `source` is the procedure that makes its items, or None for a list that is input."""

    name: str
    source: Node | None = None


class Input(NamedTuple):
    """The detail of an `input` or `given` node. `part` picks one column of a list of records.

    With `from_table`, a `given` node asks whether the field was left to a table of materials.
    """

    name: str
    symbol: str
    default: Any = None
    is_param: bool = False
    part: int | None = None
    choices: tuple[str, ...] = ()
    derived: bool = False
    from_table: bool = False


class Constant(NamedTuple):
    """The detail of a `constant` node. `value` is in base units; a `bare` one is a unit with no number."""

    value: Any
    symbol: str = ""
    bare: bool = False


class Label(NamedTuple):
    """The detail of a `step` node: an expression that is printed on a line of its own."""

    name: str
    symbol: str
    ref: str = ""
    meaning: str = ""
    rounding: Rounding = "nearest"
    # A phrase only stands for its condition where there is no row at hand, and gets no line.
    is_phrase: bool = False


class Node:
    """One operation. A `dimension` of None fits any, as 0 and `unlimited` do."""

    __slots__ = (
        "arguments",
        "axis",
        "detail",
        "dimension",
        "hint",
        "lazy",
        "op",
        "readers",
        "serial",
        "sort",
        "unlimited",
    )

    def __init__(
        self,
        op: str,
        arguments: tuple[Node, ...] = (),
        *,
        sort: Sort = "number",
        dimension: Dimension | None = PLAIN,
        axis: Axis | None = None,
        detail: Any = None,
        unit: Unit | None = None,
        unlimited: bool = False,
    ) -> None:
        self.op = op
        self.arguments = arguments
        self.sort = sort
        self.dimension = dimension
        self.axis = axis
        self.detail = detail
        self.serial = next(_serials)
        # How many nodes are made from this one. A sum also reads its first term, which is its detail.
        self.readers = 0
        for argument in (*arguments, detail) if isinstance(detail, Node) else arguments:
            argument.readers += 1
        self.lazy: bool = op in ON_DEMAND or any(argument.lazy for argument in arguments)
        self.unlimited: bool = unlimited or any(argument.unlimited for argument in arguments)
        hints = (argument.hint for argument in arguments if argument.hint and argument.dimension == dimension)
        inherited = next(hints, None) if dimension != PLAIN else None
        # A pressure times a factor is as often a stress, so only a declared unit says that a step is a pressure.
        self.hint: Unit | None = unit or (inherited and (as_stress(inherited) if op == "step" else inherited))

    @property
    def unit(self) -> Unit:
        """The unit to print it in: its own, else that of an argument, else the usual one."""
        return self.hint or usual_unit(self.dimension or PLAIN)


def reachable(roots: Iterable[Node]) -> list[Node]:
    """The roots and all that they are made of, each after its arguments."""
    found: set[Node] = set()
    pending = list(roots)
    while pending:
        node = pending.pop()
        if node not in found:
            found.add(node)
            pending.extend(node.arguments)
    return sorted(found, key=lambda node: node.serial)


def readings(roots: Iterable[Node]) -> Counter[Node]:
    """How often each node is read, at most, when the roots are evaluated once."""
    counts = Counter(roots)
    for node in reachable(counts):
        counts.update(node.arguments)
        if node.op in ("+", "-") and node.detail:
            counts[node.detail] += 1
    return counts


def dependants(roots: Iterable[Node], changed: Iterable[Node]) -> set[Node]:
    """The nodes under `roots` whose value moves when those of `changed` do."""
    found = set(changed)
    for node in reachable(roots):
        if not found.isdisjoint(node.arguments):
            found.add(node)
    return found
