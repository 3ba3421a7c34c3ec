"""Results one by one, made from the columns only when they are asked for."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from checker.assess.check_run import CheckRun
from checker.assess.fingerprints import Fingerprints
from checker.assess.result_order import ResultOrder
from checker.assess.verdict_columns import CAUSES, VERDICTS, VerdictColumns, sentences_at
from checker.formula.columns import Floats, Indices
from checker.job.component import Waiver
from checker.job.table import SUMMED_CASE, row_label
from checker.rules.declarations import trace_of
from checker.units.table import UnitSystem

_AT_A_TIME = 8192


class Value(NamedTuple):
    """A reported value, in the unit that its rule declares."""

    value: float
    unit: str


class CriterionResult(NamedTuple):
    name: str
    holds: bool
    utilisation: float | None


class Result(NamedTuple):
    """One check on one feature in one load case. `number` is its place among the assessment's results.

    `words` holds the results that are in words.
    """

    feature: str
    group: str | None
    case: str | None
    check: str
    rule: str
    verdict: str
    utilisation: float | None
    cause: str | None
    reasons: tuple[str, ...]
    fingerprint: str | None
    criteria: tuple[CriterionResult, ...]
    values: Mapping[str, Value]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    fallback_of: str | None
    waiver: Waiver | None
    number: int
    words: Mapping[str, str] = {}

    @property
    def label(self) -> str:
        """The feature, with its group and its case."""
        return row_label(self.feature, self.group, self.case)


class Results(Sequence[Result]):
    """In the order of the input: row by row, each check and then its fallback, and last a feature's sums."""

    def __init__(
        self,
        runs: Sequence[CheckRun],
        order: ResultOrder,
        waived: Mapping[tuple[int, int], Waiver],
        fingerprints: Mapping[str, Fingerprints],
    ) -> None:
        self._runs, self._order, self._waived = runs, order, waived
        self._fingerprints = fingerprints

    def __len__(self) -> int:
        return sum(len(run.rows) for run in self._runs)

    def __iter__(self) -> Iterator[Result]:
        for start in range(0, len(self), _AT_A_TIME):
            yield from self[start : start + _AT_A_TIME]

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result]:
        if isinstance(index, slice):
            return self.take(np.arange(*index.indices(len(self))))
        return self.take([range(len(self))[index]])[0]

    @cached_property
    def verdicts(self) -> NDArray[np.str_]:
        """Every result's verdict, as one array."""
        return np.array(VERDICTS)[self._order.codes]

    @cached_property
    def utilisations(self) -> Floats:
        """Every result's utilisation, as one array; NaN where there is none."""
        return self._order.in_order([run.judgement.utilisation for run in self._runs], float)

    def values(self, name: str) -> Floats:
        """A reported value for every result, in its rule's unit; NaN where there is none, infinite for no limit."""
        columns = []
        for run in self._runs:
            values = run.judgement.values.get(name)
            unit = None if values is None else trace_of(run.check.rule).results[name].step.unit
            columns.append(np.full(len(run.rows), np.nan) if values is None or not unit else unit.from_base(values))
        return self._order.in_order(columns, float)

    def take(self, numbers: Sequence[int] | Indices, units: UnitSystem = "si") -> list[Result]:
        """The results with these numbers. `units` is the system that their reasons are worded in."""
        numbers = np.asarray(numbers, dtype=np.intp)
        owners, positions = (column[numbers] for column in self._order.places)
        found: list[Any] = [None] * len(numbers)
        for owner in np.flatnonzero(np.bincount(owners)).tolist():
            own = np.flatnonzero(owners == owner)
            for index, result in zip(
                own.tolist(), self._built(owner, positions[own], numbers[own], units), strict=True
            ):
                found[index] = result
        return found

    def _built(self, owner: int, positions: Indices, numbers: Indices, units: UnitSystem) -> Iterator[Result]:
        run, size = self._runs[owner], len(positions)
        table, judgement, rows = run.table, run.judgement, run.rows[positions]
        verdicts = judgement.verdict[positions]
        criteria: list[tuple[CriterionResult, ...]] = [()] * size
        for each in judgement.criteria:
            own = np.flatnonzero(each.applies[positions])
            columns = (
                own.tolist(),
                each.holds[positions[own]].tolist(),
                finite_or_none(each.utilisation[positions[own]]),
            )
            for index, holds, utilisation in zip(*columns, strict=True):
                criteria[index] += (CriterionResult(each.name, holds, utilisation),)
        values: list[dict[str, Value]] = [{} for _ in range(size)]
        for name, column in judgement.values.items():
            unit = trace_of(run.check.rule).results[name].step.unit
            for own_values, value in zip(values, finite_or_none(unit.from_base(column[positions])), strict=True):
                if value is not None:
                    own_values[name] = Value(value, unit.symbol)
        return map(
            Result,
            [table.ids[index] for index in table.feature[rows].tolist()],
            table.groups.of(rows),
            [SUMMED_CASE] * size if run.summed else table.cases.of(rows),
            [run.check.id] * size,
            [run.check.rule.id] * size,
            [VERDICTS[code] for code in verdicts.tolist()],
            finite_or_none(judgement.utilisation[positions]),
            [CAUSES[code] for code in judgement.cause[positions].tolist()],
            sentences_at(judgement.reasons, positions, units),
            self._fingerprints[table.kind].of_open(run, positions),
            criteria,
            values,
            sentences_at(judgement.notes, positions, units),
            sentences_at(judgement.warnings, positions, units),
            [run.fallback_of] * size,
            [self._waived.get((owner, position)) for position in positions.tolist()],
            numbers.tolist(),
            words_at(judgement, positions),
        )


def words_at(judgement: VerdictColumns, positions: Indices) -> list[dict[str, str]]:
    words = judgement.words.items()
    return [{name: str(each[at]) for name, each in words if each[at]} if words else {} for at in positions.tolist()]


def spelt(values: Floats, *, otherwise: str, before: str = "", after: str = "") -> NDArray[np.object_]:
    """Numbers with all their digits, for the writers of data. Each distinct one is spelt once."""
    distinct, inverse = np.unique(values + 0.0, return_inverse=True)
    digits = map(float.__repr__, distinct.tolist())
    texts = np.fromiter(
        (before + each + after for each in digits) if before or after else digits, object, len(distinct)
    )
    texts[~np.isfinite(distinct)] = otherwise
    return texts[inverse]


def finite_or_none(values: Floats) -> list[float | None]:
    finite = np.isfinite(values)
    listed: list[float | None] = (
        values + 0.0 if finite.all() else np.where(finite, values + 0.0, np.array(None))
    ).tolist()
    return listed
