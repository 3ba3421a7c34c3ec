"""The one feature that is solved for or studied: its rows, and how it stands as given."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.coverage import absent_cases
from checker.errors import InputError, Problem, did_you_mean, quoted
from checker.formula.columns import Indices
from checker.job.table import Table


def rows_of(assessment: Assessment, feature: str, group: str | None, case: str | None) -> tuple[Table, Indices]:
    tables = details(assessment).job.component.tables.values()
    found = [
        (table, np.flatnonzero(table.feature == index))
        for table in tables
        for index, name in enumerate(table.ids)
        if name == feature
    ]
    if not found:
        known = [name for table in tables for name in table.ids[:1000]]
        raise InputError(
            Problem(f"there is no feature {quoted(feature)}", did_you_mean(feature, known), field="--feature")
        )
    groups = [table.groups.at(rows[0]) or "" for table, rows in found]
    chosen = [each for each, name in zip(found, groups, strict=True) if group in (None, name)]
    if len(chosen) != 1:
        message = f"{quoted(feature)} is in several groups" if chosen else f"{quoted(feature)} is not in that group"
        raise InputError(Problem(message, f"Use one of: {', '.join(map(quoted, groups[:12]))}.", field="--group"))
    table, rows = chosen[0]
    names = [name for name in table.cases.of(rows) if name]
    if case is not None and case not in names:
        mend = did_you_mean(case, names) or "Leave it out."
        raise InputError(Problem(f"{quoted(feature)} has no load case {quoted(case)}", mend, field="--case"))
    return table, rows if case is None else rows[names.index(case) :][:1]


def not_passing_as_given(assessment: Assessment, table: Table, rows: Indices) -> Iterator[tuple[str, str]]:
    """The verdict of each such result, and a sentence on it."""
    owners, positions = details(assessment).order.places
    for number, run in enumerate(details(assessment).runs):
        own = np.flatnonzero(np.isin(run.rows, rows) & (run.table.kind == table.kind))
        for result in assessment.results.take(np.flatnonzero((owners == number) & np.isin(positions, own))):
            if result.verdict in ("fail", "not_assessed", "waived"):
                yield result.verdict, f"As given, {result.check} does not pass: {'; '.join(result.reasons)}."


def lacking_cases(assessment: Assessment, table: Table, rows: Indices) -> list[str]:
    """The load cases that the ruleset requires, and the feature does not have."""
    absent = absent_cases(table, details(assessment).job.ruleset)
    return [case for case, lacking in absent if table.feature[rows[0]] in table.feature[lacking]]
