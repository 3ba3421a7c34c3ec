"""One check on a table: the rows that it selects, its judgement, its sum over load cases and its fallback."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checker.assess.judge import Judge, Wanted, worst
from checker.assess.verdict_columns import (
    FAIL,
    NOT_ASSESSED,
    OVERRULED,
    PASS,
    CriterionColumns,
    Figures,
    Reason,
    VerdictColumns,
    concatenated,
    restricted,
)
from checker.formula.columns import Frame, Indices, Mask
from checker.formula.operations import at_most
from checker.job.ruleset import SELECTORS, Check
from checker.job.selection import selected
from checker.job.table import Table
from checker.rules.declarations import fields_of, trace_of
from checker.units.table import NO_UNIT

# Rows at a time. Joining chunks copies every result, so they are large, unless a rule solves for a limit:
# that goes over the same columns many times, and is faster while they stay in the processor's cache.
CHUNK, SOLVING_CHUNK = 131_072, 32_768
Progress = Callable[[str, int, int], None]


class CheckRun(NamedTuple):
    """`rows` are rows of `table`. A `summed` run has one result a feature, at the feature's last row."""

    check: Check
    table: Table
    rows: Indices
    judgement: VerdictColumns
    summed: bool = False
    fallback_of: str | None = None


def run_tiers(check: Check, table: Table, progress: Progress | None, *, with_values: bool = True) -> list[CheckRun]:
    """The check's runs, and then those of its fallback on the rows that failed."""
    first = _run(check, table, np.flatnonzero(selected(check, table)), progress, with_values)
    if not first or not check.fallback:
        return first
    rows = first[0].rows
    failed = _marked(table, rows[first[0].judgement.verdict == FAIL])
    failed_sum = _marked(table, rows) & _by_feature(first[-1], first[-1].summed & (first[-1].judgement.verdict == FAIL))
    tried, summed, objected = (np.zeros(table.size, dtype=bool) for _ in range(3))
    adds_up = any(map(is_cumulative, check.fallback))
    runs = list(first)
    for second in check.fallback:
        applies = selected(second, table)
        asked = np.flatnonzero(applies & (failed | failed_sum if adds_up else failed))
        if is_cumulative(second):
            asked = table.rows_of_features(asked)
            asked = asked[applies[asked]]
            # One sum must span all the cases that the first tier added up.
            left_out = table.feature[rows[~applies[rows]]]
            summed[asked[~np.isin(table.feature[asked], left_out)]] = True
        tried[asked] = True
        for run in _run(second, table, asked, progress, with_values):
            not_passed = run.judgement.verdict != PASS
            objected |= applies & _by_feature(run, not_passed) if run.summed else _marked(table, asked[not_passed])
            runs.append(run._replace(fallback_of=check.id))
    cleared = tried & ~objected
    first[0].judgement.verdict[failed[rows] & cleared[rows]] = OVERRULED
    if first[-1].summed:
        # Damage that adds up past its limit is answered only by a fallback that adds up too.
        unanswered = table.feature[rows[~(cleared & summed)[rows]]]
        verdict = first[-1].judgement.verdict
        verdict[(verdict == FAIL) & ~np.isin(table.feature[first[-1].rows], unanswered)] = OVERRULED
    return runs


def frame_for(check: Check, table: Table) -> Frame:
    return table.frame([*fields_of(check.rule), *check.needs, *check.applies_to], check.params)


def judge_for(check: Check, table: Table, frame: Frame) -> Judge:
    fields = fields_of(check.rule)
    wanted = [Wanted(name, ", and the ruleset needs it") for name in check.needs]
    for name in check.applies_to:
        if name not in SELECTORS:
            has_default = name in fields and fields[name].default is not None
            wanted.append(Wanted(name, ", so it cannot be told whether this check applies", has_default))
    return Judge(check.rule, frame, table.fields, wanted)


def is_cumulative(check: Check) -> bool:
    return any(criterion.cumulative for criterion in trace_of(check.rule).criteria)


def _run(check: Check, table: Table, rows: Indices, progress: Progress | None, with_values: bool) -> list[CheckRun]:
    if not len(rows):
        return []
    evaluated = table.rows_of_features(rows) if trace_of(check.rule).spans_cases else rows
    frame, whole = frame_for(check, table), len(evaluated) == table.size
    features = table.feature if whole else table.feature[evaluated]
    size = SOLVING_CHUNK if with_values and trace_of(check.rule).limits else CHUNK
    cuts = [*dict.fromkeys(np.searchsorted(features, features[::size]).tolist()), len(evaluated)]
    parts = []
    for start, stop in pairwise(cuts):
        chunk = frame.take(slice(start, stop) if whole else evaluated[start:stop])
        parts.append(judge_for(check, table, chunk).judgement(with_values=with_values))
        if progress:
            progress(check.id, stop, len(evaluated))
    judgement = concatenated(parts)
    if len(evaluated) > len(rows):
        judgement = restricted(judgement, np.isin(evaluated, rows))
    run = CheckRun(check, table, rows, judgement)
    if is_cumulative(check) and table.several_cases.any() and table.several_cases[rows].any():
        return [run, _summed(run)]
    return [run]


def _summed(run: CheckRun) -> CheckRun:
    """Damage adds up. If one case is not assessed, neither is the sum, unless the others already exceed it."""
    table = run.table
    several = table.several_cases[run.rows]
    cases, feature = restricted(run.judgement, several), table.feature[run.rows[several]]
    starts = np.flatnonzero(np.diff(feature, prepend=-1))
    criteria, reasons = [], []
    for each in (each for each in cases.criteria if each.cumulative):
        total = np.add.reduceat(np.where(each.applies, each.utilisation, 0.0), starts)
        holds = at_most(total, 1.0) & np.logical_and.reduceat(each.holds | ~each.applies, starts)
        criteria.append(
            CriterionColumns(each.name, True, np.ones_like(holds), holds, np.where(holds, np.minimum(total, 1), total))
        )
        text = f"“{each.name}” is not met over all the load cases"
        over = ~holds & np.isfinite(total) & (total > 1)
        figures = Figures("the sum ", total[over], ">", "", np.ones(over.sum()), NO_UNIT, False)
        reasons += [Reason(np.flatnonzero(over), text, figures), Reason(np.flatnonzero(~holds & ~over), text)]
    failed = np.logical_or.reduce([~each.holds for each in criteria])
    cause = np.minimum.reduceat(np.where(cases.cause > 0, cases.cause, np.uint8(255)), starts)
    unknown = (cause < 255) & ~failed
    reasons.append(Reason(np.flatnonzero(unknown), "a load case is not assessed, so neither is the sum"))
    criteria = [each._replace(applies=~unknown) for each in criteria]
    verdict = np.where(unknown, NOT_ASSESSED, np.where(failed, FAIL, PASS))
    judgement = VerdictColumns(verdict, cause * unknown, worst(criteria), criteria, {}, reasons, [], [])
    last_rows = np.searchsorted(table.feature, feature[starts], side="right") - 1
    return CheckRun(run.check, table, last_rows, judgement, summed=True)


def _marked(table: Table, rows: Indices) -> Mask:
    marks = np.zeros(table.size, dtype=bool)
    marks[rows] = True
    return marks


def _by_feature(run: CheckRun, chosen: Mask) -> Mask:
    """Every row of the features whose results are chosen."""
    return np.isin(run.table.feature, run.table.feature[run.rows[chosen]])
