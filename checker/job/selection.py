"""The rows that a check applies to."""

from __future__ import annotations

import numpy as np

from checker.formula.columns import ABSENT, Mask, Origin
from checker.formula.operations import close
from checker.job.ruleset import SELECTORS, Check, Ruleset
from checker.job.table import Table
from checker.rules.declarations import fields_of, reads_of, trace_of


def selected(check: Check, table: Table) -> Mask:
    """A row whose field has no value cannot be ruled out: it is selected, and will not be assessed."""
    chosen = np.ones(table.size, dtype=bool)
    for name, values in check.applies_to.items():
        if name == "id":
            wanted = set(values)
            chosen &= np.fromiter(map(wanted.__contains__, table.ids), bool, len(table.ids))[table.feature]
        elif name in SELECTORS:
            chosen &= (table.groups if name == "group" else table.cases).among(values)
        else:
            column, own = table.columns.get(name, ABSENT), fields_of(check.rule).get(name)
            if table.fields[name].holds_floats:
                with np.errstate(all="ignore"):
                    matches = np.logical_or.reduce([close(column.data, value) for value in values])
            else:
                texts = np.ravel(column.data).tolist()
                matches = np.fromiter(map(set(values).__contains__, texts), bool, len(texts))
            matches = np.where(column.origin >= Origin.DEFAULTS, matches, True)
            if name in check.if_given:
                # A cell that could not be read may hold the value.
                matches = matches & ((column.origin > Origin.EMPTY) | column.is_error)
            elif own and own.default is not None:
                matches = np.where(column.origin == Origin.ABSENT, own.default in values, matches)
            chosen &= matches
    return chosen


def rows_reading(name: str, table: Table, ruleset: Ruleset) -> Mask:
    """The rows for which a check, its fallback or a group step may read this field. No step need have run."""
    rows = np.full(table.size, _a_step_reads(name, table.kind, ruleset))
    for check in (check for check in ruleset.checks if check.rule.kind == table.kind):
        for each in (each for each in (check, *check.fallback) if _reads(each, name)):
            rows |= _selected_as_given(check, table) & _selected_as_given(each, table)
    return rows


def is_read(name: str, kind: str, ruleset: Ruleset) -> bool:
    """By any check or group step, in any row."""
    checks = (check for check in ruleset.all_checks() if check.rule.kind == kind)
    return _a_step_reads(name, kind, ruleset) or any(_reads(check, name) for check in checks)


def _a_step_reads(name: str, kind: str, ruleset: Ruleset) -> bool:
    return any(name in reads_of(each.step) for each in ruleset.derive if each.step.kind == kind)


def _reads(check: Check, name: str) -> bool:
    nodes = trace_of(check.rule).nodes()
    return name in check.applies_to or any(node.op == "input" and node.detail.name == name for node in nodes)


def _selected_as_given(check: Check, table: Table) -> Mask:
    known = {name: own for name, own in check.applies_to.items() if name in SELECTORS or not table.fields[name].derived}
    return selected(check._replace(applies_to=known), table)
