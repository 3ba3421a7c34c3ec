"""How each feature stands after all its checks and load cases, and one group as a plugin's summary sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.assess import coverage
from checker.assess.assessment import Assessment, details
from checker.assess.check_run import CheckRun
from checker.assess.feature_ranks import BEST_TO_WORST, row_ranks
from checker.assess.results import finite_or_none
from checker.assess.verdict_columns import OVERRULED, PASS, VERDICTS, Reason, sentences_at
from checker.errors import RuleDefinitionError, did_you_mean
from checker.formula.columns import ABSENT, Floats, Indices, Mask, Origin
from checker.formula.terms import declared_unit
from checker.job.component import waived_text
from checker.job.table import SUMMED_CASE, Table
from checker.rules.declarations import trace_of
from checker.rules.kinds import Finding
from checker.units.printing import DIGITS, Rounding, quantity_text
from checker.units.table import UnitSystem, describe


class FeatureVerdicts:
    """`ranks` gives each feature's place in BEST_TO_WORST. What no check looked at counts as not assessed."""

    def __init__(self, assessment: Assessment, table: Table) -> None:
        self.table = table
        self._runs = [(number, each) for number, each in enumerate(details(assessment).runs) if each.table is table]
        self._waivers = {use.at: use.waiver for use in details(assessment).waivers if use.status == "applied"}
        self._uncovered = ~coverage.covered(table, details(assessment).runs)
        ruleset = details(assessment).job.ruleset
        ranks = row_ranks(table, details(assessment).runs, ruleset)
        self._absent_cases = {
            case: np.bincount(table.feature[rows], minlength=len(table.ids)) > 0
            for case, rows in coverage.absent_cases(table, ruleset)
        }
        self._found: dict[tuple[int, UnitSystem], list[Finding]] = {}
        self._columns: dict[str, NDArray[Any]] = {}
        # A long list prints the same few sizes many times over.
        self.printed = lru_cache(maxsize=65_536, typed=True)(printed)
        self._first_rows = np.append(table.first_rows(), table.size)
        self.worst_rows = self._first_rows[:-1]
        if table.size > len(table.ids):
            self.worst_rows = np.lexsort((~ranks, table.feature))[self.worst_rows]
        self.ranks = ranks[self.worst_rows]
        self.groups = table.groups.codes[self.worst_rows]

    @cached_property
    def _by_group(self) -> tuple[Indices, Indices]:
        order = np.argsort(self.groups, kind="stable")
        return order, self.groups[order]

    def features_in(self, code: int) -> Indices:
        order, codes = self._by_group
        return order[np.searchsorted(codes, code) : np.searchsorted(codes, code, side="right")]

    def group_ranks(self) -> dict[int, int]:
        """For the code of each group that has features, the worst of their ranks."""
        worst = np.full(len(self.table.groups.names) + 1, -1)
        np.maximum.at(worst, self.groups + 1, self.ranks.astype(worst.dtype))
        return {code: rank for code, rank in enumerate(worst.tolist(), -1) if rank >= 0}

    def column(self, name: str) -> NDArray[Any]:
        """Each feature's value in its worst case, in base units. Where it has none, that is NaN or None."""
        if name not in self._columns:
            table = self.table
            if name not in table.fields:
                raise RuleDefinitionError(f"{table.kind} has no field {name!r}. {did_you_mean(name, table.fields)}")
            column = table.columns.get(name, ABSENT).take(self.worst_rows)
            lacking = np.array(np.nan if table.fields[name].holds_floats else None)
            values = np.where(column.origin >= Origin.DEFAULTS, column.data, lacking)
            self._columns[name] = np.broadcast_to(values, len(self.worst_rows))
        return self._columns[name]

    def rows_of(self, features: Indices) -> tuple[Indices, Indices]:
        """The rows of these features, and which of them each belongs to."""
        first = self._first_rows[features]
        counts = self._first_rows[features + 1] - first
        owner = np.repeat(np.arange(len(features)), counts)
        return (first - np.cumsum(counts) + counts)[owner] + np.arange(len(owner)), owner

    def checked_by(self, rule: str, features: Indices) -> Mask:
        first, past = self._first_rows[features], self._first_rows[features + 1]
        checked = np.zeros(len(features), dtype=bool)
        for run in (run for _, run in self._runs if run.check.rule.id == rule):
            checked |= np.searchsorted(run.rows, past) > np.searchsorted(run.rows, first)
        return checked

    def find_all_open(self, units: UnitSystem, most_undecided: int) -> None:
        """For a list that is not cut: all at once is far quicker than group by group."""
        undecided = self.ranks == BEST_TO_WORST.index("not_assessed")
        wanted = (self.ranks >= BEST_TO_WORST.index("waived")) & ~(undecided & (undecided.cumsum() > most_undecided))
        features = np.flatnonzero(wanted)
        self._found = dict(zip(zip(features.tolist(), repeat(units)), self.findings(features, units), strict=True))

    def findings(self, features: Indices, units: UnitSystem, *, passes: bool = False) -> list[list[Finding]]:
        if not passes and all((feature, units) in self._found for feature in features.tolist()):
            return [self._found[feature, units] for feature in features.tolist()]
        table, first = self.table, self._first_rows
        found: dict[int, list[Finding]] = {feature: [] for feature in features.tolist()}
        rows = np.array([row for feature in found for row in range(first[feature], first[feature + 1])], dtype=np.intp)
        for number, run in self._runs:
            positions = np.minimum(np.searchsorted(run.rows, rows), len(run.rows) - 1)
            verdicts = run.judgement.verdict[positions]
            wanted = passes | ((verdicts != PASS) & (verdicts != OVERRULED))
            positions = positions[(run.rows[positions] == rows) & wanted]
            if not len(positions):
                continue
            reasons = sentences_at(run.judgement.reasons, positions, units)
            for index, position in enumerate(positions.tolist()):
                if waiver := self._waivers.get((number, position)):
                    reasons[index] += (waived_text(waiver),)
            owners = table.feature[run.rows[positions]].tolist()
            for feature, finding in zip(owners, _findings(run, positions, reasons), strict=True):
                found[feature].append(finding)
        for row in rows[self._uncovered[rows]].tolist():
            found[table.feature[row]].append(_gap(table.cases.at(row), "no check of the ruleset applies"))
        for case, lacking in self._absent_cases.items():
            for feature in (feature for feature in found if lacking[feature]):
                found[feature].append(_gap(None, f"the required load case {case} is absent"))
        return [found[feature] for feature in features.tolist()]


class GroupView:
    """What the SDK calls a `Group`."""

    def __init__(self, name: str, by_feature: FeatureVerdicts, features: Indices, units: UnitSystem) -> None:
        self.name = name
        self._by_feature, self._features, self._units = by_feature, features, units

    @cached_property
    def ids(self) -> Sequence[str]:
        ids = self._by_feature.table.ids
        return [ids[feature] for feature in self._features.tolist()]

    @cached_property
    def _rows(self) -> tuple[Indices, Indices]:
        return self._by_feature.rows_of(self._features)

    @property
    def verdicts(self) -> NDArray[Any]:
        return np.asarray(np.array(BEST_TO_WORST)[self._by_feature.ranks[self._features]])

    def numbers(self, name: str, unit: str = "") -> Floats:
        values, field = self._by_feature.column(name)[self._features], self._by_feature.table.fields[name]
        if not field.holds_floats or field.unit.dimension != declared_unit(unit).dimension:
            raise RuleDefinitionError(f"{name} is {field.description}, not {describe(declared_unit(unit).dimension)}.")
        return declared_unit(unit).from_base(values)

    def texts(self, name: str) -> NDArray[Any]:
        values = self._by_feature.column(name)[self._features]
        return values if values.dtype == object else np.where(np.isnan(values), np.array(None), values)

    def in_any_case(self, name: str, holds: Callable[[NDArray[Any]], Any]) -> Mask:
        table, (rows, owner) = self._by_feature.table, self._rows
        column, field = table.columns.get(name, ABSENT).take(rows), table.fields[name]
        met = (column.origin >= Origin.DEFAULTS) & holds(
            field.unit.from_base(column.data) if field.holds_floats else column.data
        )
        return np.bincount(owner, np.broadcast_to(met, len(rows)), len(self._features)) > 0

    def checked_by(self, rule: str) -> Mask:
        return self._by_feature.checked_by(rule, self._features)

    def findings(self, features: Indices, *, passes: bool = False) -> list[list[Finding]]:
        return self._by_feature.findings(self._features[features], self._units, passes=passes)

    def printed(self, value: float, unit: str, rounding: Rounding = "nearest", digits: int = DIGITS) -> str:
        return self._by_feature.printed(self._units, value, unit, rounding, digits)


def printed(units: UnitSystem, value: float, unit: str, rounding: Rounding = "nearest", digits: int = DIGITS) -> str:
    of = declared_unit(unit)
    return quantity_text(of.to_base(float(value)), of, units, digits, rounding)


def _findings(run: CheckRun, positions: Indices, reasons: Sequence[tuple[str, ...]]) -> Iterator[Finding]:
    judgement, check, size = run.judgement, run.check, len(positions)
    values: list[dict[str, tuple[float, str]]] = [{} for _ in range(size)]
    for name, column in judgement.values.items():
        unit, own = trace_of(check.rule).results[name].step.unit, np.flatnonzero(np.isfinite(column[positions]))
        for index, value in zip(own.tolist(), unit.from_base(column[positions[own]]).tolist(), strict=True):
            values[index][name] = value, unit.symbol
    unmet: list[tuple[str, ...]] = [()] * size
    for each in judgement.criteria:
        for index in np.flatnonzero(each.applies[positions] & ~each.holds[positions]).tolist():
            unmet[index] += (each.name,)
    # Of several fields that would each do, the first stands for all.
    lacking = [Reason(each.rows, each.fields[0]) for each in judgement.reasons if each.fields]
    return map(
        Finding,
        repeat(check.id),
        repeat(SUMMED_CASE) if run.summed else run.table.cases.of(run.rows[positions]),
        [VERDICTS[code] for code in judgement.verdict[positions].tolist()],
        reasons,
        values,
        repeat(run.fallback_of is not None),
        repeat(check.rule.id),
        finite_or_none(judgement.utilisation[positions]),
        unmet,
        sentences_at(lacking, positions, "si"),
    )


def _gap(case: str | None, reason: str) -> Finding:
    return Finding(None, case, "not_assessed", (reason,), {}, False)
