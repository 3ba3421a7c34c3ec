"""The numbers: a graph evaluated over columns, with a fault code beside every value.

A fault follows the branch that a row takes and no other, so a missing field or a division by zero counts only
where it is used, and no later `minimum` or comparison can hide it.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from checker.formula.columns import ABSENT, LEAST_GIVEN, NOT_THERE, Column, Frame, Mask, Origin, item, pick, single
from checker.formula.graph import Axis, Input, Node
from checker.formula.lists import Layout
from checker.formula.operations import BOUNDED, ELEMENTWISE, REDUCTIONS, without_noise

MISSING, OUTSIDE_RANGE, NOT_FINITE, ERROR, NOT_RUN = (np.uint8(1 << bit) for bit in range(5))
_MANY_ROWS = 10_000

# The data, and the fault bits or None. Either may be one value for all rows.
Value = tuple[Any, Any]


def merged(*faults: Any) -> Any:
    result = None
    for fault in faults:
        if fault is not None:
            result = fault if result is None else result | fault
    return result


def both(rows: Mask, holds: Any) -> Mask:
    """`rows & holds`, which numpy is slow at where one value stands for all. The result may be `rows` itself."""
    return rows & holds if np.ndim(holds) else rows if holds else np.zeros(rows.shape, dtype=bool)


def flagged(rows: Any, fault: np.uint8) -> Any:
    return rows * fault if rows.any() else None


def sound(fault: Any) -> Any:
    """The rows with no fault."""
    return np.True_ if fault is None else fault == 0


class Evaluation:
    """The values of nodes on one frame, each computed once. Use it under `np.errstate(all="ignore")`."""

    def __init__(self, frame: Frame, lists: Mapping[str, tuple[str, ...]]) -> None:
        """`lists` names the input fields that run over each axis."""
        self.frame = frame
        self.lists = lists
        self.all_rows: Mask = np.ones(frame.size, dtype=bool)
        self.values: dict[Node, Value] = {}
        # Procedures and limits keep their own progress here.
        self.runs: dict[Node, Any] = {}
        self._frees_memory = frame.size >= _MANY_ROWS
        self._lazy: dict[Node, tuple[Value, Mask]] = {}
        self._layouts: dict[Axis, Layout] = {}
        self._equal: dict[Node, tuple[Any, dict[str, Mask]]] = {}

    def value(self, node: Node, demand: Mask) -> Value:
        """A node's value. Outside the rows in `demand` it may carry the fault NOT_RUN."""
        known = self.values.get(node)
        if known is not None:
            return known
        if not node.lazy:
            known = self.values[node] = self._compute(node, self.all_rows)
            return known
        if node in self._lazy:
            known, done = self._lazy[node]
            if done is demand or not (demand & ~done).any():
                return known
            demand = demand | done
        if node.axis and node.axis.source:
            # The number of items must be settled before any argument is laid out by it.
            self.value(node.axis.source, demand)
        known = self._compute(node, demand)
        self._lazy[node] = known, demand
        return known

    def forget_lazy(self) -> None:
        """A procedure has run on more rows, so what was computed from it is out of date."""
        self._lazy.clear()

    def layout(self, axis: Axis) -> Layout:
        if axis.source:
            layout: Layout = self.runs[axis.source].layouts[axis.name]
            return layout
        if axis not in self._layouts:
            counts = np.zeros(self.frame.size, dtype=np.intp)
            for name in self.lists.get(axis.name, ()):
                column = self.frame.columns.get(name, ABSENT)
                lengths = [len(items) if isinstance(items, np.ndarray) else 0 for items in column.data.ravel()]
                counts = np.maximum(counts, np.array(lengths, dtype=np.intp))
            self._layouts[axis] = Layout(counts)
        return self._layouts[axis]

    def column(self, source: Input) -> Column:
        if not source.is_param:
            return self.frame.columns.get(source.name, ABSENT)
        value = self.frame.params.get(source.name)
        return ABSENT if value is None else single(value, Origin.FEATURE)

    def by_row(self, node: Node, demand: Mask) -> Any:
        """The fault of each row, for a list too."""
        fault = self.value(node, demand)[1]
        if node.axis is None:
            return fault
        layout = self.layout(node.axis)
        own = None if fault is None else layout.reduce(np.bitwise_or, fault, 0)
        return merged(own, self._fault_without_items(node, layout, demand))

    def rows_of(self, node: Node, chosen: Any) -> Any:
        """The rows in which a mask holds, or holds for some item."""
        return self.layout(node.axis).reduce(np.logical_or, chosen, False) if node.axis else chosen

    def _fault_without_items(self, node: Node, layout: Layout, demand: Mask) -> Any:
        """A list that is missing has no items to carry its fault, and must not pass for a list of none."""
        itemless = layout.counts == 0
        if not itemless.any():
            return None
        if node.op == "input":
            column = self.column(node.detail)
            listed = np.array([isinstance(items, np.ndarray) for items in column.data.ravel()])
            if isinstance(node.detail.default, np.ndarray):
                listed = listed | (column.origin == NOT_THERE)
            fault = flagged(~listed, MISSING)
        else:
            lists = (argument for argument in node.arguments if argument.axis)
            fault = merged(layout.fault, *(self._fault_without_items(each, layout, demand) for each in lists))
            if node.op == "output":
                fault = merged(fault, self.value(node.arguments[0], demand)[1])
        return None if fault is None else fault * itemless

    def _compute(self, node: Node, demand: Mask) -> Value:
        function = ELEMENTWISE.get(node.op)
        if function is None:
            method = "_reduction" if node.op in REDUCTIONS else f"_{node.op}"
            result: Value = getattr(self, method)(node, demand)
            return result
        arguments, fault = [], None
        for argument in node.arguments:
            data, own = self._argument(node, argument, demand)
            arguments.append(data)
            fault = own if fault is None else merged(fault, own)
        data = function(*arguments)
        if node.detail is not None:
            data = without_noise(data, self._argument(node, node.detail, demand)[0])
        if self._frees_memory and node.sort == "number":
            self._free_arguments(node)
        return (data, fault) if node.op in BOUNDED else _checked(node, data, fault, arguments)

    def _free_arguments(self, node: Node) -> None:
        """What only one formula reads is dropped, so that its memory is used again. If asked for, it is recomputed."""
        kept = self._lazy if node.lazy else self.values
        for argument in node.arguments:
            if argument.readers == 1 and argument.op in ELEMENTWISE:
                kept.pop(argument, None)

    def _argument(self, node: Node, argument: Node, demand: Mask) -> Value:
        value = self.value(argument, demand)
        if node.axis is None or argument.axis:
            return value
        owner = self.layout(node.axis).owner
        return pick(value[0], owner), pick(value[1], owner)

    def _constant(self, node: Node, demand: Mask) -> Value:
        value = node.detail.value
        if node.sort == "text":
            return single(value, Origin.FEATURE).data, None
        return np.array(value)[()], NOT_FINITE if value != value else None

    def _input_fault(self, source: Input) -> Any:
        origin = self.column(source).origin
        if not origin.ndim:
            own = int(origin)
            is_sound = own >= LEAST_GIVEN or (own == NOT_THERE and source.default is not None)
            return None if is_sound else ERROR if own == Origin.FAILED else MISSING
        lacking = origin < LEAST_GIVEN
        if source.default is not None:
            lacking &= origin != NOT_THERE
        return np.where(origin == Origin.FAILED, ERROR, MISSING) * lacking if lacking.any() else None

    def _input(self, node: Node, demand: Mask) -> Value:
        source: Input = node.detail
        column, fault = self.column(source), self._input_fault(source)
        if node.axis:
            layout = self.layout(node.axis)
            data = _laid_out(column, source, layout)
            fault = pick(fault, layout.owner)
            return data, merged(fault, flagged(np.isnan(data) & sound(fault), MISSING))
        data = column.data
        if source.default is not None and (absent := column.origin == NOT_THERE).any():
            default = single(source.default, Origin.DEFAULTS).data
            data = default if absent.all() else np.where(absent, default, data)
        if node.sort == "text":
            return data, fault
        return (data[()] == 1 if node.sort == "condition" else data[()]), fault

    def _given(self, node: Node, demand: Mask) -> Value:
        if node.detail.from_table:
            origin = self.column(node.detail).origin
            return (origin == Origin.TABLE) | (origin == Origin.UNKNOWN), None
        # With a stand-in default, an absent field is no fault, and an empty one still is.
        return self.column(node.detail).origin >= LEAST_GIVEN, self._input_fault(node.detail._replace(default=0))

    def _several_cases(self, node: Node, demand: Mask) -> Value:
        return self.frame.several_cases, None

    def _step(self, node: Node, demand: Mask) -> Value:
        return self.value(node.arguments[0], demand)

    def _is(self, node: Node, demand: Mask) -> Value:
        data, fault = self.value(node.arguments[0], demand)
        if not np.ndim(data):
            return np.bool_(np.asarray(data)[()] in node.detail), fault
        # Comparing objects is slow, and a table asks the same of one column many times.
        held, masks = self._equal.get(node.arguments[0], (None, {}))
        if held is not data:
            _, masks = self._equal[node.arguments[0]] = data, {}
        masks.update({choice: data == choice for choice in node.detail if choice not in masks})
        return reduce(np.logical_or, map(masks.__getitem__, node.detail)), fault

    def _where(self, node: Node, demand: Mask) -> Value:
        return self._choose(node, demand, *node.arguments)

    def _and(self, node: Node, demand: Mask) -> Value:
        return self._choose(node, demand, node.arguments[0], node.arguments[1], None)

    def _or(self, node: Node, demand: Mask) -> Value:
        return self._choose(node, demand, node.arguments[0], None, node.arguments[1])

    def _choose(self, node: Node, demand: Mask, condition: Node, *branches: Node | None) -> Value:
        """A branch of None stands for the condition's own value, which is how & and | short-circuit."""
        holds, fault = self._argument(node, condition, demand)
        if fault is None and node.axis is None and (answer := _one_answer(holds)) is not None:
            only = branches[0] if answer else branches[1]
            return (holds, None) if only is None else self.value(only, demand)
        masks = (holds, ~holds) if fault is None else (holds & (fault == 0), ~holds & (fault == 0))
        taken: list[tuple[Any, Any, Any]] = []
        for branch, rows in zip(branches, masks, strict=True):
            if not rows.any():
                continue
            if branch is None:
                taken.append((rows, holds, None))
            else:
                wanted = demand & self.rows_of(node, rows) if branch.lazy else demand
                taken.append((rows, *self._argument(node, branch, wanted)))
        if len(taken) == 2 and node.sort == "condition":
            data = (holds & taken[0][1]) | (~holds & taken[1][1])
        elif len(taken) == 2:
            data = np.where(holds, taken[0][1], taken[1][1])
        else:
            data = taken[0][1] if taken else holds if node.sort == "condition" else np.float64("nan")
        fault = merged(fault, *(own * rows for rows, _, own in taken if own is not None))
        if node.axis:
            data = np.broadcast_to(data, self.layout(node.axis).owner.shape)
        return data, fault if fault is not None and fault.any() else None

    def _over_items(self, node: Node, demand: Mask) -> tuple[Layout, list[Any], Any]:
        data = [self.value(argument, demand)[0] for argument in node.arguments]
        fault = merged(*(self.by_row(argument, demand) for argument in node.arguments))
        assert node.arguments[0].axis
        return self.layout(node.arguments[0].axis), data, fault

    def _reduction(self, node: Node, demand: Mask) -> Value:
        layout, (items,), fault = self._over_items(node, demand)
        ufunc, without_items = REDUCTIONS[node.op]
        data = layout.reduce(ufunc, items, without_items)
        return (data, fault) if node.sort == "condition" else _checked(node, data, fault, [data])

    def _count(self, node: Node, demand: Mask) -> Value:
        layout, _, fault = self._over_items(node, demand)
        return layout.counts.astype(float), fault

    def _position(self, node: Node, demand: Mask) -> Value:
        layout, _, fault = self._over_items(node, demand)
        return layout.positions(), pick(fault, layout.owner)

    def _running_total(self, node: Node, demand: Mask) -> Value:
        layout, (items,), fault = self._over_items(node, demand)
        return _checked(node, layout.running_total(items), pick(fault, layout.owner), [items])

    def _first(self, node: Node, demand: Mask) -> Value:
        layout, (items, chosen), fault = self._over_items(node, demand)
        data = layout.first(items, chosen)
        return _checked(node, data, fault, [data])

    def _procedure(self, node: Node, demand: Mask) -> Value:
        result: Value = node.detail.evaluate(self, node, demand)
        return result

    _limit = _procedure

    def _output(self, node: Node, demand: Mask) -> Value:
        outputs, fault = self.value(node.arguments[0], demand)
        data = outputs[node.detail.name]
        fault = pick(fault, self.layout(node.axis).owner) if node.axis else fault
        return (data, fault) if node.sort == "condition" else _checked(node, data, fault, [data])


def _one_answer(holds: Any) -> bool | None:
    """What all the rows agree on, as they do on a param. No mask is then needed."""
    if not holds.ndim:
        return bool(holds)
    count = int(np.count_nonzero(holds))
    return None if not holds.size or 0 < count < holds.size else count > 0


def _checked(node: Node, data: Any, fault: Any, arguments: list[Any]) -> Value:
    """Mark what is not finite, unless it is `unlimited` carried on from an argument."""
    if isinstance(data, float) and math.isfinite(data):
        return data, fault
    finite = np.isfinite(data)
    if finite.all():
        return data, fault
    if node.unlimited:
        for argument in arguments:
            finite = finite | (np.isinf(data) & np.isinf(argument))
    return data, merged(fault, flagged(~finite & sound(fault), NOT_FINITE))


def _laid_out(column: Column, source: Input, layout: Layout) -> Any:
    """A list field's items end to end. One value stands for every item; a list of another length gives NaN."""
    data = np.full(len(layout.owner), np.nan)
    for row in np.flatnonzero(layout.counts).tolist():
        origin = item(column.origin, row)
        items = item(column.data, row) if origin >= LEAST_GIVEN else None if origin else source.default
        if isinstance(items, np.ndarray):
            if len(items) == layout.counts[row]:
                data[layout.span(row)] = items if source.part is None else items[:, source.part]
        elif items is not None:
            data[layout.span(row)] = items
    return data
