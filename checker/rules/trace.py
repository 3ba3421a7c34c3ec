"""What tracing a rule leaves behind: its statements, as nodes of one graph."""

from functools import cached_property
from typing import NamedTuple

from checker.formula.graph import Node, reachable
from checker.rules.tables import LimitTable
from checker.units.printing import Rounding


class Condition(NamedTuple):
    """A validity limit or a limit on a pass. A `when` of None means every row."""

    holds: Node
    reason: str
    when: Node | None


class Criterion(NamedTuple):
    name: str
    holds: Node
    when: Node | None
    utilisation: Node | None
    cumulative: bool
    ref: str
    own_utilisation: bool = False


class Need(NamedTuple):
    """Fields that must be there: all of one of the alternatives."""

    alternatives: tuple[tuple[Node, ...], ...]
    when: Node | None
    stand_in: bool = True


class Reported(NamedTuple):
    step: Node
    when: Node | None
    headline: bool

    @property
    def rounding(self) -> Rounding:
        rounding: Rounding = (self.step.detail.label if self.step.op == "limit" else self.step.detail).rounding
        return rounding


class Remark(NamedTuple):
    text: str
    when: Node | None
    value: Node | None
    is_warning: bool
    numbers: tuple[Node, ...] = ()


class Refusal(NamedTuple):
    """Bad input that only several fields together can show."""

    holds: Node
    field: Node
    message: str
    mend: str


class Trace:
    def __init__(self) -> None:
        self.needs: list[Need] = []
        self.validity: list[Condition] = []
        self.criteria: list[Criterion] = []
        self.pass_limits: list[Condition] = []
        self.results: dict[str, Reported] = {}
        self.words: dict[str, Reported] = {}
        self.remarks: list[Remark] = []
        self.covered: list[tuple[str, Node]] = []
        self.refusals: list[Refusal] = []
        self.limits: list[Node] = []
        self.named: dict[str, Node] = {}
        self.inputs: dict[str, Node] = {}
        self.params: dict[str, Node] = {}
        self.tables: dict[str, LimitTable] = {}
        self.may_be_blank: list[str] = []
        self.lists: dict[str, tuple[str, ...]] = {}

    def deciding(self) -> list[Node]:
        """The nodes on which a verdict or a reported value rests."""
        statements = [*self.validity, *self.criteria, *self.pass_limits, *self.results.values(), *self.needs]
        roots = [part for statement in statements for part in statement if isinstance(part, Node)]
        roots += [field for need in self.needs for alternative in need.alternatives for field in alternative]
        return roots + [formula for limit in self.limits for formula in limit.detail.moves.values()]

    def nodes(self) -> list[Node]:
        remarked = [part for remark in self.remarks for part in (*remark, *remark.numbers) if isinstance(part, Node)]
        return reachable(self.deciding() + remarked + [when for _, when in self.covered])

    @cached_property
    def spans_cases(self) -> bool:
        """Whether a row's result rests on the values of its feature's other load cases."""
        return any(node.op == "procedure" and node.detail.takes == "cases" for node in self.nodes())
