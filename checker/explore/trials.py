"""One feature with other values in a field or a param: whether every check would then pass."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.assess.check_run import Progress, frame_for, judge_for, run_tiers
from checker.assess.coverage import covered
from checker.assess.group_steps import derived
from checker.assess.verdict_columns import OVERRULED, PASS
from checker.explore.params import Param, numeric_params
from checker.formula.columns import ABSENT, Floats, Indices, Mask, Origin, item
from checker.formula.evaluation import Evaluation, sound
from checker.formula.graph import Node
from checker.job.refusals import refused_rows
from checker.job.ruleset import Check, Ruleset
from checker.job.selection import selected
from checker.job.table import Table
from checker.job.what_if import copies, with_numbers, with_param
from checker.rules.declarations import reads_of, trace_of
from checker.rules.sizes import SizeLimits
from checker.units.table import parse_unit

_ROWS_AT_A_TIME = 100_000
# In place of a trial value: the field or param is left as it is.
AS_GIVEN = np.inf


def size_limits(ruleset: Ruleset, kind: str) -> SizeLimits | None:
    return next((each.size_limits for each in ruleset.about.get(kind, ()) if each.size_limits), None)


def values_of(table: Table, row: int, limits: SizeLimits) -> Callable[[str], float]:
    """A row's fields as a plugin's `SizeLimits` reads them."""

    def value(name: str) -> float:
        column, unit = table.columns.get(name, ABSENT), parse_unit(limits.unit)
        return float(unit.from_base(item(column.data, row))) if item(column.origin, row) >= Origin.DEFAULTS else np.nan

    return value


def vouched_for(limits: SizeLimits, value: Callable[[str], float], greatest: float) -> list[float]:
    """The smaller values of `against` to try, as a size that is offered at `greatest` answers for all below it."""
    turns = limits.turns(value) if limits.turns else ()
    return sorted({float(each) for each in (*limits.rows, *turns) if 0 < each < greatest})


class Trials:
    """Each trial is a copy of the feature, and of its group where a group step joins them.

    `varied` are the rows of `table` that take the trial values. The feature's results in those rows must pass, with
    its sums; any other result that passed as given must still pass.
    """

    def __init__(self, table: Table, ruleset: Ruleset, varied: Indices, progress: Progress | None = None) -> None:
        self._table, self._progress = table, progress
        self.limits = size_limits(ruleset, table.kind)
        checks = tuple(check for check in ruleset.checks if check.rule.kind == table.kind)
        steps = tuple(each for each in ruleset.derive if each.step.kind == table.kind)
        self._ruleset = ruleset._replace(checks=checks, derive=steps)
        self._ids = [check.id for check in self._ruleset.all_checks()]
        self._read_by_steps = {name for each in steps for name in reads_of(each.step)}
        group = table.groups.codes[varied[0]]
        self._rows = np.flatnonzero(table.groups.codes == group) if steps else table.rows_of_features(varied)
        self._varied = np.isin(self._rows, varied)
        self._own = table.feature[self._rows] == table.feature[varied[0]]
        as_given = self._judged(copies(table, self._rows, 1), self._ruleset)[0]
        self._counted = self._varied | as_given
        self.others_fail = bool((self._own & ~self._varied & ~as_given).any())
        self.neighbours_fail = bool((~self._own & ~as_given).any())

    @cached_property
    def checks(self) -> list[Check]:
        """The checks of both tiers that apply to a varied row."""
        table = copies(self._table, self._rows, 1)
        first = [check for check in self._ruleset.checks if selected(check, table)[self._varied].any()]
        return [
            each for check in first for each in (check, *check.fallback) if selected(each, table)[self._varied].any()
        ]

    @cached_property
    def params(self) -> dict[str, Param]:
        """Those of the checks that apply, and of the group steps. A field of the same name comes first."""
        found = numeric_params(self._ruleset, self.checks, self._table.kind)
        return {name: param for name, param in found.items() if name not in self._table.fields}

    def limit_of(self, name: str) -> tuple[Check, Node] | None:
        """The first rule that solves for this field, and so says what moves with it."""
        limits = ((check, limit) for check in self.checks for limit in trace_of(check.rule).limits)
        return next((each for each in limits if each[1].detail.target is trace_of(each[0].rule).inputs.get(name)), None)

    def runs_a_solver(self, name: str) -> bool:
        """Whether each value of this field needs a call of its own to a procedure."""
        for trace in (trace_of(check.rule) for check in self.checks):
            reached = {trace.inputs.get(name)}
            for node in trace.nodes():
                if not reached.isdisjoint(node.arguments):
                    if node.op == "procedure" and node.detail.takes == "row":
                        return True
                    reached.add(node)
        return False

    def moved_by(self, name: str) -> tuple[str, ...]:
        """The fields that move with this one, in the feature as given."""
        table = copies(self._table, self._rows, 1)
        if name not in table.fields:
            return ()
        moved = dict.fromkeys(self._moving_with(name), True)
        for other, data, placed in self._placed(table, name, np.full(table.size, np.pi)):
            if placed[self._varied].all():
                moved[other] = bool((data != table.columns[other].data)[self._varied].any())
        return tuple(other for other, moves in moved.items() if moves)

    def _moving_with(self, name: str) -> dict[str, Node]:
        found = self.limit_of(name)
        moves = found[1].detail.moves if found else {}
        given = (node for node in moves if node.op == "input" and not node.detail.derived and not node.detail.is_param)
        return {node.detail.name: moves[node] for node in given if node.detail.name != name}

    def tried(self, values: Mapping[str, Floats], *, moving: bool = True) -> tuple[Mask, Floats]:
        """For each trial, whether it passes, and its greatest utilisation in each check.

        `values` are in base units, and the fields among them are set in order. Without `moving`, no other field moves
        with them.
        """
        count = len(next(iter(values.values())))
        passing, utilisations, done = np.zeros(count, dtype=bool), np.empty((count, len(self._ids))), 0
        for some, table, ruleset, possible in self._batches(values, moving):
            passed, found = self._judged(table, ruleset)
            passing[some] = self._counted_rows(passed & possible).all(axis=1)
            utilisations[some] = np.fmax.reduce(self._counted_rows(found), axis=1)
            if self._progress:
                self._progress("trials", done := done + len(some), count)
        return passing, utilisations

    def in_range(self, values: Mapping[str, Floats]) -> Mask:
        """Whether each trial is within those validity limits of the first tier that need no procedure."""
        within = np.zeros(len(next(iter(values.values()))), dtype=bool)
        for some, table, ruleset, possible in self._batches(values, moving=True):
            table = reduce(derived, ruleset.derive, table)
            for check in ruleset.checks:
                possible &= ~selected(check, table) | judge_for(check, table, frame_for(check, table)).in_range()
            within[some] = self._counted_rows(possible).all(axis=1)
        return within

    def _counted_rows(self, by_row: NDArray[Any]) -> NDArray[Any]:
        """By copy and row."""
        return by_row.reshape(len(by_row) // len(self._rows), len(self._rows), *by_row.shape[1:])[:, self._counted]

    def _batches(self, values: Mapping[str, Floats], moving: bool) -> Iterator[tuple[Indices, Table, Ruleset, Mask]]:
        """The numbers of some trials, their table and ruleset, and the rows whose fields may take their values."""
        count, at_a_time = len(next(iter(values.values()))), max(1, _ROWS_AT_A_TIME // len(self._rows))
        fields = {name: column for name, column in values.items() if name in self._table.fields}
        for ruleset, alike in self._rulesets({name: values[name] for name in values if name not in fields}, count):
            for some in np.split(alike, range(at_a_time, len(alike), at_a_time)):
                table, possible = self._copies({name: each[some] for name, each in fields.items()}, len(some), moving)
                yield some, table, ruleset, possible

    def _rulesets(self, params: Mapping[str, Floats], count: int) -> Iterator[tuple[Ruleset, Indices]]:
        """A param is one value for all the rows of a run, so each setting of them is a run of its own."""
        settings, which = np.unique(np.array([np.zeros(count), *params.values()]), axis=1, return_inverse=True)
        for number, setting in enumerate(settings[1:].T.tolist()):
            ruleset = self._ruleset
            for name, value in zip(params, setting, strict=True):
                if value != AS_GIVEN:
                    ruleset = with_param(ruleset, self.params[name].name, self.params[name].owners, value)
            yield ruleset, np.flatnonzero(which.ravel() == number)

    def _copies(self, values: Mapping[str, Floats], count: int, moving: bool) -> tuple[Table, Mask]:
        table, possible = copies(self._table, self._rows, count), np.ones(count * len(self._rows), dtype=bool)
        for name, column in values.items():
            is_set = np.repeat(column != AS_GIVEN, len(self._rows))
            trial = np.where(is_set, np.repeat(column, len(self._rows)), np.nan)
            moves = [*self._moved(table, name, trial), *self._placed(table, name, trial)] if moving else []
            for changed, data, usable in [(name, trial, np.True_), *moves]:
                rows = np.tile(self._own if changed in self._read_by_steps else self._varied, count) & is_set & usable
                possible &= ~rows | table.fields[changed].bounds.allow(data)
                table = with_numbers(table, changed, np.flatnonzero(rows), np.broadcast_to(data, rows.shape)[rows])
        return table, possible

    def _moved(self, table: Table, name: str, trial: Floats) -> Iterator[tuple[str, Any, Any]]:
        if found := self.limit_of(name):
            check, limit = found
            evaluation = Evaluation(frame_for(check, table), trace_of(check.rule).lists)
            evaluation.values[limit.detail.trial] = trial, None
            for other, formula in self._moving_with(name).items():
                with np.errstate(all="ignore"):
                    data, fault = evaluation.value(formula, evaluation.all_rows)
                yield other, data, sound(fault)

    def _placed(self, table: Table, name: str, trial: Floats) -> Iterator[tuple[str, Any, Any]]:
        """How the plugin says that a size moves its feature, which goes before what a rule says."""
        if not self.limits or name != self.limits.size:
            return
        unit = parse_unit(self.limits.unit)

        def values(field: str) -> Floats:
            column = table.columns.get(field, ABSENT)
            data = np.where(column.origin >= Origin.DEFAULTS, column.data, np.nan)
            return np.broadcast_to(unit.from_base(data), table.size)

        for other, data in self.limits.moves(values, unit.from_base(trial)).items():
            yield other, unit.to_base(data), ~np.isnan(data)

    def _judged(self, table: Table, ruleset: Ruleset) -> tuple[Mask, Floats]:
        """Whether each row passes, and its utilisations. A sum that does not pass counts against all its cases."""
        refused = np.zeros(table.size, dtype=bool)
        for check in ruleset.all_checks():
            for _, rows in refused_rows(check.rule, frame_for(check, table)):
                refused[rows] = True
        table = reduce(derived, ruleset.derive, table)
        runs = [run for check in ruleset.checks for run in run_tiers(check, table, None, with_values=False)]
        passing, utilisations = covered(table, runs) & ~refused, np.full((table.size, len(self._ids)), np.nan)
        for run in runs:
            rows = run.rows[(run.judgement.verdict != PASS) & (run.judgement.verdict != OVERRULED)]
            passing[table.rows_of_features(rows) if run.summed else rows] = False
            utilisations[run.rows, self._ids.index(run.check.id)] = run.judgement.utilisation
        return passing, utilisations
