"""One rule on one frame. A row passes only if nothing is missing, it is in range, and every criterion holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from checker.assess.reasons import fault_reasons, missing_reasons, why_not
from checker.assess.verdict_columns import (
    FAIL,
    NOT_ASSESSED,
    PASS,
    CriterionColumns,
    Reason,
    VerdictColumns,
    reasons_by_text,
)
from checker.formula.columns import ABSENT, LEAST_GIVEN, NOT_THERE, Frame, Mask, Origin
from checker.formula.evaluation import ERROR, MISSING, NOT_FINITE, OUTSIDE_RANGE, Evaluation, both, sound
from checker.formula.graph import Node
from checker.formula.operations import TOLERANCE
from checker.rules.declarations import fields_of, trace_of, without_limits
from checker.rules.fields import Field
from checker.rules.rule import Rule
from checker.rules.trace import Condition, Criterion, Need
from checker.units.printing import quantity_text

# A fault's cause, by its bits: the first of missing, outside_range and not_finite, else rule_error.
_CAUSE = np.array(
    [0]
    + [
        next((n for n, bit in enumerate((MISSING, OUTSIDE_RANGE, NOT_FINITE), 1) if bits & bit), 4)
        for bits in range(1, 32)
    ],
    dtype=np.uint8,
)


class Wanted(NamedTuple):
    """A field that the ruleset asks for, whatever the rule does. One with `has_default` may be absent."""

    name: str
    why: str
    has_default: bool = False


class Judge:
    """`kind_fields` are the fields as the kind knows them, which may admit more than this rule does."""

    def __init__(
        self, rule: Rule, frame: Frame, kind_fields: Mapping[str, Field], wanted: Sequence[Wanted] = ()
    ) -> None:
        self._rule, self._trace, self._kind_fields, self._wanted = rule, trace_of(rule), kind_fields, wanted
        frame = _without_blanks(frame, self._trace.may_be_blank)
        self.evaluation = Evaluation(_with_stand_ins(frame, self._trace.needs), self._trace.lists)
        self._all = self.evaluation.all_rows
        self._fault = np.zeros(frame.size, dtype=np.uint8)
        self._roots: list[tuple[Node, Mask]] = []
        self._named: dict[str, Mask] = {}
        self._reasons: list[Reason] = []

    def in_range(self) -> Mask:
        """The rows that have their inputs, and are within the validity limits that need no procedure."""
        with np.errstate(all="ignore"):
            self._check_inputs()
            for condition in self._trace.validity:
                if not (condition.holds.lazy or (condition.when and condition.when.lazy)):
                    self._limit(condition, self._all)
        return self._sound(self._all)

    def judgement(self, *, with_values: bool = True) -> VerdictColumns:
        """Without values no limit is solved for. The rest are still worked out, as one that breaks stops a pass."""
        if not with_values:
            self._trace = trace_of(without_limits(self._rule))
        with np.errstate(all="ignore"):
            self._check_inputs()
            for condition in sorted(self._trace.validity, key=lambda each: each.holds.lazy):
                self._limit(condition, self._all)
            criteria = [self._criterion(criterion) for criterion in self._trace.criteria]
            if all(criterion.when for criterion in self._trace.criteria):
                unjudged = (self._fault == 0) & ~reduce(np.logical_or, (each.applies for each in criteria))
                self._stop(unjudged, OUTSIDE_RANGE, "no criterion of the rule applies to this row")
            judged = self._sound(self._all)
            failed = judged & reduce(np.logical_or, (each.applies & ~each.holds for each in criteria))
            for condition in self._trace.pass_limits:
                self._limit(condition, judged & ~failed)
            return self._concluded(criteria, failed, self._values(judged, failed))

    def _read(self, node: Node, rows: Mask) -> tuple[Any, Mask]:
        """A statement's value, and those of `rows` in which it is sound. Procedures run only where nothing is amiss."""
        data, fault = self.evaluation.value(node, self._sound(rows) if node.lazy else rows)
        if fault is None:
            return data, rows
        self._fault |= fault * rows
        self._roots.append((node, rows))
        return data, rows & (fault == 0)

    def _sound(self, rows: Mask) -> Mask:
        return rows & (self._fault == 0) if self._fault.any() else rows

    def _gated(self, when: Node | None, rows: Mask) -> Mask:
        if when is None:
            return rows
        holds, rows = self._read(when, rows)
        return both(rows, holds)

    def _stop(self, rows: Mask, fault: np.uint8, reason: str, fields: tuple[str, ...] = ()) -> None:
        if rows.any():
            self._fault |= rows * fault
            self._reasons.append(Reason(np.flatnonzero(rows), reason, fields=fields))

    def _check_inputs(self) -> None:
        columns = self.evaluation.frame.columns
        for name, why, has_default in self._wanted:
            column = columns.get(name, ABSENT)
            without = (column.origin < LEAST_GIVEN) & ~(has_default & (column.origin == NOT_THERE))
            if without.any():
                self._fault |= np.where(column.origin == Origin.FAILED, ERROR, MISSING) * without
                self._reasons += missing_reasons(
                    name, column, self._all & without & ~self._named.get(name, np.False_), why
                )
                self._named[name] = self._named.get(name, np.False_) | (self._all & without)
        for need in self._trace.needs:
            self._need(need)
        for name, field in fields_of(self._rule).items():
            if name in columns and (known := self._kind_fields[name]) is not field:
                refused = _refused(field, known, columns[name].data) & (columns[name].origin >= LEAST_GIVEN)
                allowed = ", ".join(field.choices) or field.bounds.text(field.unit) or "within its parts' bounds"
                self._stop(both(self._all, refused), OUTSIDE_RANGE, f"for this rule, {name} must be {allowed}")

    def _need(self, need: Need) -> None:
        rows = self._gated(need.when, self._all)
        if len(need.alternatives) == 1:
            for field in need.alternatives[0]:
                fault = self.evaluation.by_row(field, rows)
                if fault is not None:
                    self._fault |= fault * rows
                    self._roots.append((field, rows))
            return
        whole = reduce(np.logical_or, (_complete(self.evaluation, fields) for fields in need.alternatives))
        without = both(rows, ~whole)
        if not without.any():
            return
        names = [[field.detail.name for field in fields] for fields in need.alternatives]
        for name in (name for own in names for name in own):
            self._named[name] = self._named.get(name, np.False_) | without
        listed = [own[0] if len(own) == 1 else f"all of {', '.join(own[:-1])} and {own[-1]}" for own in names]
        self._stop(without, MISSING, f"an input is missing: give {', or '.join(listed)}", tuple(chain(*names)))

    def _limit(self, condition: Condition, rows: Mask) -> None:
        if not (rows := self._gated(condition.when, rows)).any():
            return
        holds, rows = self._read(condition.holds, rows)
        if not np.all(holds) and (outside := rows & ~holds).any():
            self._fault |= outside * OUTSIDE_RANGE
            self._reasons += why_not(self.evaluation, condition.holds, outside, condition.reason, with_excess=True)

    def _criterion(self, criterion: Criterion) -> CriterionColumns:
        applies = self._gated(criterion.when, self._all)
        holds: Any = np.False_
        utilisation: Any = np.nan
        if applies.any():
            holds = self._read(criterion.holds, applies)[0]
            if criterion.utilisation:
                utilisation = self._read(criterion.utilisation, applies)[0]
                # What holds within the tolerance must not print as over 1.
                if np.any(near := (utilisation > 1) & (utilisation <= 1 + 2 * TOLERANCE)):
                    utilisation = np.where(near & holds, 1.0, utilisation)
                if criterion.own_utilisation:
                    contrary = applies & holds & (utilisation > 1) & (self._fault == 0)
                    self._stop(contrary, ERROR, f"the rule contradicts itself: “{criterion.name}” holds at over 1")
                    utilisation = np.where(~holds & (utilisation < 1), np.inf, utilisation)
        size = applies.shape
        return CriterionColumns(
            criterion.name,
            criterion.cumulative,
            applies,
            np.broadcast_to(holds, size),
            np.broadcast_to(utilisation, size),
        )

    def _values(self, judged: Mask, failed: Mask) -> dict[str, Any]:
        """A value that cannot be had is left out. If its arithmetic broke, the row cannot pass; a failure stands."""
        values = {}
        for name, (step, when, _) in self._trace.results.items():
            rows = judged
            for node in (when, step) if when else (step,):
                data, fault = self.evaluation.value(node, rows)
                if fault is not None:
                    broken = rows & ~failed & (fault & MISSING == 0)
                    self._fault |= fault * broken
                    self._roots.append((node, broken))
                    rows = rows & (fault == 0)
                rows = both(rows, data) if node is when else rows
            values[name] = np.broadcast_to(data, rows.shape) if rows.all() else np.where(rows, data, np.nan)
        return values

    def _remarks(self, rows: Mask) -> tuple[list[Reason], list[Reason]]:
        """The notes, and the warnings."""
        notes: list[Reason] = []
        warnings: list[Reason] = []
        all_found = cache(lambda: np.flatnonzero(rows))
        for text, when, value, is_warning, numbers in self._trace.remarks:
            if when and not self.evaluation.value(when, rows)[0].any():
                continue
            own, remarks = self._having(rows, when, *numbers, value), warnings if is_warning else notes
            found = all_found() if own is rows else np.flatnonzero(own)
            if value is not None:
                words = np.broadcast_to(self.evaluation.value(value, own)[0], own.shape)[found]
                remarks += reasons_by_text(found, [f"{text}: {each}" for each in words])
            elif len(found) and numbers:
                printed = zip(*(self._printed(node, own) for node in numbers), strict=True)
                remarks += reasons_by_text(found, [text.format(*each) for each in printed])
            elif len(found):
                remarks.append(Reason(found, text))
        return notes, warnings

    def _having(self, rows: Mask, when: Node | None, *nodes: Node | None) -> Mask:
        """Those of the rows in which `when` holds, and each of the nodes is sound."""
        for node in filter(None, (when, *nodes)):
            data, fault = self.evaluation.value(node, rows)
            rows = both(both(rows, sound(fault)), data if node is when else True)
        return rows

    def _words(self, step: Node, when: Node | None, rows: Mask) -> Any:
        rows = self._having(rows, when, step)
        return np.where(rows, np.asarray(self.evaluation.value(step, rows)[0], dtype=object), "")

    def _printed(self, node: Node, rows: Mask) -> list[str]:
        values = np.broadcast_to(self.evaluation.value(node, rows)[0], rows.shape)[rows].tolist()
        texts = {each: quantity_text(each, node.unit) for each in set(values)}
        return [texts[each] for each in values]

    def _concluded(self, criteria: list[CriterionColumns], failed: Mask, values: dict[str, Any]) -> VerdictColumns:
        assessed = self._sound(self._all)
        verdict, cause = failed * FAIL + PASS, self._fault
        if not assessed.all():
            verdict, cause = np.where(assessed, verdict, NOT_ASSESSED), _CAUSE[self._fault]
            self._reasons[:0] = fault_reasons(self.evaluation, self._roots, self._fault, self._named)
            criteria = [each._replace(applies=each.applies & assessed) for each in criteria]
        for declared, columns in zip(self._trace.criteria, criteria, strict=True):
            broken = columns.applies & ~columns.holds
            text = declared.name if declared.holds.op == "constant" else f"“{declared.name}” is not met"
            self._reasons += why_not(self.evaluation, declared.holds, broken, text, with_excess=False)
        notes, warnings = self._remarks(assessed)
        words = {name: self._words(each.step, each.when, assessed) for name, each in self._trace.words.items()}
        return VerdictColumns(verdict, cause, worst(criteria), criteria, values, self._reasons, notes, warnings, words)


def worst(criteria: Sequence[CriterionColumns]) -> Any:
    """The greatest utilisation; none where a criterion fails that has none, as a number under 1 would mislead."""
    if len(criteria) == 1 and criteria[0].applies.all() and np.isfinite(criteria[0].utilisation).all():
        return criteria[0].utilisation
    greatest: Any = np.nan
    for each in criteria:
        own = each.utilisation
        if np.isnan(own).any():
            own = np.where(np.isnan(own) & ~each.holds, np.inf, own)
        greatest = np.fmax(greatest, own if each.applies.all() else np.where(each.applies, own, np.nan))
    greatest[np.isinf(greatest)] = np.nan
    return greatest


def _complete(evaluation: Evaluation, fields: Sequence[Node]) -> Any:
    """The rows that give an alternative: one of its fields at least, and every one that has no default."""
    origins = [evaluation.column(field.detail).origin for field in fields]
    given = [origin >= LEAST_GIVEN for origin in origins]
    defaulted = [
        (origin == NOT_THERE) & (field.detail.default is not None)
        for field, origin in zip(fields, origins, strict=True)
    ]
    return reduce(np.logical_and, map(np.logical_or, given, defaulted)) & reduce(np.logical_or, given)


def _without_blanks(frame: Frame, names: Sequence[str]) -> Frame:
    columns = dict(frame.columns)
    for name in (name for name in names if name in columns):
        column = columns[name]
        blank = (column.origin == Origin.EMPTY) & ~column.is_error
        columns[name] = column._replace(origin=np.where(blank, np.uint8(Origin.ABSENT), column.origin))
    return frame._replace(columns=columns)


def _with_stand_ins(frame: Frame, needs: Sequence[Need]) -> Frame:
    """Where one alternative is whole, the empty fields of the others count as absent."""
    columns = dict(frame.columns)
    evaluation = Evaluation(frame, {})
    for alternatives, _, stand_in in needs:
        for index, fields in enumerate(alternatives if stand_in and len(alternatives) > 1 else ()):
            for name in (field.detail.name for field in fields if field.detail.name in columns):
                empty = columns[name].origin == Origin.EMPTY
                if empty.any():
                    others = (
                        _complete(evaluation, other) for other in alternatives[:index] + alternatives[index + 1 :]
                    )
                    excused = empty & reduce(np.logical_or, others)
                    origin = np.where(excused, np.uint8(Origin.ABSENT), columns[name].origin)
                    columns[name] = columns[name]._replace(origin=origin)
    return frame._replace(columns=columns)


def _refused(field: Field, known: Field, data: Any) -> Any:
    """Values that the kind admits, for another rule's sake, and this rule does not."""
    if field.type == "choice" and len(field.choices) < len(known.choices):
        return ~np.logical_or.reduce([data == name for name in field.choices])
    bounds = [part.bounds for _, part in field.parts] or [field.bounds]
    if bounds == ([part.bounds for _, part in known.parts] or [known.bounds]):
        return np.False_
    if not field.per:
        return ~field.bounds.allow(data)
    lists = (
        np.reshape(np.nan if items is None else items, (-1, 1 if items is None else len(bounds)))
        for items in data.ravel()
    )
    return np.array(
        [not all(each.allow(part).all() for each, part in zip(bounds, items.T, strict=False)) for items in lists]
    )
