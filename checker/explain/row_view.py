"""One row as a rule's figure sees it, and the chart for a rule that draws none."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from checker.assess.check_run import frame_for, judge_for
from checker.errors import RuleDefinitionError, did_you_mean
from checker.formula.columns import Floats, Indices, item
from checker.formula.evaluation import sound
from checker.formula.graph import Node, reachable
from checker.formula.terms import declared_unit
from checker.formula.working import Writer
from checker.job.ruleset import Check
from checker.job.table import Table
from checker.job.what_if import copies, with_numbers
from checker.rules.declarations import drawings_of, fields_of, trace_of
from checker.rules.figures import Band, Curve, Figure, Points, Scale
from checker.rules.rule import fault
from checker.units.table import Unit, describe

_CHART_POINTS = 61
_CHART_POINTS_WITH_PROCEDURE = 13


class RowView:
    def __init__(
        self, check: Check, table: Table, rows: Indices, index: int, writer: Writer, passed: bool, utilisation: float
    ) -> None:
        self._check, self._table, self._rows = check, table, rows
        self._index, self._writer, self._passed, self._utilisation = index, writer, passed, utilisation
        self._trace = trace_of(check.rule)
        outputs = {
            node.detail.name: node
            for each in self._trace.nodes()
            if each.op == "procedure"
            for node in each.detail.results
        }
        self._nodes = self._trace.params | self._trace.inputs | outputs | self._trace.named

    @property
    def passed(self) -> bool:
        return self._passed

    def has(self, name: str) -> bool:
        if name == "utilisation":
            return bool(np.isfinite(self._utilisation))
        node = self._node(name)
        return self._writer.is_sound(next(iter(node.detail.values())) if node.op == "records" else node)

    def number(self, name: str, unit: str = "") -> float:
        if name == "utilisation":
            return self._utilisation
        node = self._sound(name, self._node(name))
        return _unit_of(node, unit).from_base(float(self._writer.value(node)))

    def items(self, name: str, unit: str = "", *, part: str | None = None) -> Floats:
        node = self._sound(name, self._node(name).detail[part] if part else self._node(name))
        return _unit_of(node, unit).from_base(np.array(self._writer.value(node), dtype=float))

    def choice(self, name: str) -> Any:
        node = self._sound(name, self._node(name))
        return self._writer.value(node) if node.sort == "text" else bool(self._writer.value(node))

    def sweep(self, field: str, values: ArrayLike, unit: str, *, of: str, of_unit: str = "") -> Floats:
        trials = _unit_of(self._trace.inputs[field], unit).to_base(np.asarray(values, dtype=float))
        cases = len(self._rows)
        table, tried = copies(self._table, self._rows, len(trials)), np.repeat(trials, cases)
        table = with_numbers(table, field, np.arange(table.size), tried)
        judge = judge_for(self._check, table, frame_for(self._check, table))
        judgement = judge.judgement(with_values=False)
        usable = (judgement.cause == 0) & fields_of(self._check.rule)[field].bounds.allow(tried)
        data = judgement.utilisation
        if of != "utilisation":
            data, faults = judge.evaluation.value(self._node(of), usable)
            data, usable = _unit_of(self._node(of), of_unit).from_base(data), usable & sound(faults)
        return np.where(usable, data, np.nan)[self._index :: cases]

    def _node(self, name: str) -> Node:
        if name not in self._nodes:
            raise RuleDefinitionError(f"The rule has no value named {name!r}. {did_you_mean(name, self._nodes)}")
        return self._nodes[name]

    def _sound(self, name: str, node: Node) -> Node:
        if not self._writer.is_sound(node):
            raise RuleDefinitionError(f"{name} has no value in this row. Ask row.has({name!r}) first.")
        return node


def figures_for(view: RowView) -> tuple[tuple[Figure, ...], tuple[str, ...]]:
    """A figure that raises costs only itself: the fault is printed in its place."""
    figures, faults = [], []
    drawings: list[Callable[[RowView], Figure | None]] = [*drawings_of(view._check.rule)] or [_utilisation_chart]
    for draw in drawings:
        try:
            if figure := draw(view):
                figures.append(figure)
        except (Exception, SystemExit) as error:
            faults.append(fault("A figure could not be drawn", error))
    return tuple(figures), tuple(faults)


def _utilisation_chart(view: RowView) -> Figure | None:
    """Utilisation against the input that the rule solves for, or else the one to which it is most sensitive."""
    trace, fields = view._trace, fields_of(view._check.rule)
    used = {
        node.detail.name
        for node in reachable(each.utilisation for each in trace.criteria if each.utilisation)
        if node.op == "input"
    }
    values = {
        name: fields[name].unit.from_base(float(item(column.data, view._rows[view._index])))
        for name, column in view._table.columns.items()
        if name in used and name in fields and fields[name].type == "number" and not fields[name].per
    }
    values = {name: value for name, value in values.items() if value > 0 and not fields[name].unit.dimension.level}
    if not values or not view.has("utilisation"):
        return None
    here = view.number("utilisation")

    def swept(name: str, factors: ArrayLike) -> tuple[Floats, Floats]:
        trials = values[name] * np.asarray(factors)
        trials = np.unique(np.ceil(trials)) if fields[name].bounds.whole else trials
        return trials, view.sweep(name, trials, fields[name].unit.symbol, of="utilisation")

    solved = [limit.detail.target.detail.name for limit in trace.limits if limit.detail.target.detail.name in values]
    # A count moves only by a whole one, which would always seem to matter most.
    smooth = [name for name in values if not fields[name].bounds.whole] or list(values)
    name = solved[0] if solved else max(smooth, key=lambda name: np.nan_to_num(abs(swept(name, [1.02])[1][0] - here)))
    costly = any(criterion.holds.lazy for criterion in trace.criteria)
    trials, utilisation = swept(name, np.linspace(0.5, 2, _CHART_POINTS_WITH_PROCEDURE if costly else _CHART_POINTS))
    marks = (
        Curve(trials, utilisation, "utilisation"),
        Band("y", 1, 1, "limit"),
        Points([values[name]], [here], "as checked"),
    )
    has_gaps = bool(np.isnan(utilisation).any())
    label = name.replace("_", " ")
    return Figure(
        f"Utilisation against {label}",
        Scale(label, fields[name].unit.symbol),
        Scale("utilisation", limits=(0, max(1.6, 1.3 * here))),
        marks,
        "Every other input is held." + " The curve has a gap where the rule gives no utilisation." * has_gaps,
    )


def _unit_of(node: Node, symbol: str) -> Unit:
    unit = declared_unit(symbol)
    if node.dimension is not None and node.dimension != unit.dimension:
        raise RuleDefinitionError(f"This value is {describe(node.dimension)}. Ask for it in {node.unit.symbol!r}.")
    return unit
