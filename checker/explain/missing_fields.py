"""The fields for want of which some rows are not assessed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.results import Result
from checker.assess.verdict_columns import CAUSES
from checker.formula.columns import ABSENT, Mask, Origin, pick

_MOST_CELLS = 6


class MissingField(NamedTuple):
    """`absent` and `empty` count rows."""

    kind: str
    field: str
    groups: list[str]
    absent: int
    empty: int
    blank_cells: list[str]


class StalledTier(NamedTuple):
    """The results of one feature's second tier that lack inputs. `other_reasons` say what `needs` does not."""

    results: list[Result]
    needs: list[str]
    other_reasons: list[str]


def missing_fields(assessment: Assessment) -> Iterator[MissingField]:
    for kind, table in details(assessment).tables.items():
        wanted: dict[str, Mask] = {}
        for run in details(assessment).runs:
            missing = run.judgement.cause == CAUSES.index("missing")
            for reason in run.judgement.reasons if run.table is table and missing.any() else ():
                rows = run.rows[reason.rows[missing[reason.rows]]]
                for name in reason.fields:
                    wanted.setdefault(name, np.zeros(table.size, dtype=bool))[rows] = True
        for name in (name for name, field in table.fields.items() if name in wanted and not field.derived):
            origin = table.columns.get(name, ABSENT).origin
            absent, empty = (wanted[name] & (origin == state) for state in (Origin.ABSENT, Origin.EMPTY))
            if codes := np.unique(table.groups.codes[absent | empty]).tolist():
                groups = [table.groups.names[code] for code in codes if code >= 0]
                cells = (table.place(row, name).cell for row in np.flatnonzero(empty)[:_MOST_CELLS].tolist())
                yield MissingField(kind, name, groups, int(absent.sum()), int(empty.sum()), list(filter(None, cells)))


def stalled_tiers(assessment: Assessment, results: Sequence[Result]) -> Iterator[StalledTier]:
    """Among these results, since the checks of a second tier lack much the same inputs.

    Once the first tier is waived, each of them needs a waiver of its own, and so is not taken with the others.
    """
    applied = (use.waiver for use in details(assessment).waivers if use.status == "applied")
    waived = {(each.group, each.feature, each.check) for each in applied}
    tiers: dict[tuple[str | None, str, str], list[Result]] = {}
    for each in results:
        if each.fallback_of and each.verdict == "not_assessed" and each.cause == "missing":
            tiers.setdefault((each.group, each.feature, each.fallback_of), []).append(each)
    runs = details(assessment).runs if tiers else ()
    # Of several fields that would each do, the first stands for all.
    named = [{reason.text: reason.fields[0] for reason in run.judgement.reasons if reason.fields} for run in runs]
    for own in (own for key, own in tiers.items() if key not in waived):
        needs, others = set(), []
        for result in own:
            owner, position = (column[result.number] for column in details(assessment).order.places)
            table, row = runs[owner].table, runs[owner].rows[position]
            lacking = set()
            for reason in result.reasons:
                name = named[owner].get(reason)
                # The reason may name a field that a neighbour lacks.
                if name and pick(table.columns.get(name, ABSENT).origin, row) <= Origin.EMPTY:
                    lacking.add(name)
                elif reason not in others:
                    others.append(reason)
            # A check that may not apply needs only what would tell.
            needs |= lacking.intersection(runs[owner].check.applies_to) or lacking
        if len(needs) > 1:
            yield StalledTier(own, [name for name in table.fields if name in needs], others)
