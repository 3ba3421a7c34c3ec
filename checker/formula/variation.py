"""An evaluation in which a few nodes take other values, for the trials of a solver."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from checker.formula.columns import Column, Frame, Indices, Mask, pick
from checker.formula.evaluation import Evaluation, Value
from checker.formula.graph import Axis, Input, Node
from checker.formula.lists import Layout


class Variation(Evaluation):
    """Some rows of an evaluation, repeats allowed, in which a few nodes are given other values.

    Only the nodes in `varying` are computed again.
    """

    def __init__(self, parent: Evaluation, rows: Indices, varying: set[Node]) -> None:
        frame = parent.frame
        super().__init__(Frame(len(rows), {}, frame.params, frame.feature[rows], np.array(False)), parent.lists)
        self._parent, self._rows, self._varying = parent, rows, varying
        # It drops values by its own count, as it must keep those that do not move.
        self._frees_memory = False
        self._unread: dict[Node, int] = {}

    def value(self, node: Node, demand: Mask) -> Value:
        known = self.values.get(node) or super().value(node, demand)
        left = self._unread.get(node)
        if left:
            self._unread[node] = left - 1
            if left == 1:
                del self.values[node]
        return known

    def set(self, values: Mapping[Node, Value], readings: Mapping[Node, int] | None = None) -> None:
        """A value is dropped after its `readings`, so that its memory is used again while still in the cache."""
        self._unread = dict(readings or {})
        for node in self._varying:
            self.values.pop(node, None)
        self.runs.clear()
        self.forget_lazy()
        self.values.update(values)

    def column(self, source: Input) -> Column:
        return self._parent.column(source).take(self._rows)

    def layout(self, axis: Axis) -> Layout:
        if axis.source in self._varying:
            return super().layout(axis)
        if axis not in self._layouts:
            whole = self._parent.layout(axis)
            self._layouts[axis] = Layout(whole.counts[self._rows], pick(whole.fault, self._rows))
        return self._layouts[axis]

    def _compute(self, node: Node, demand: Mask) -> Value:
        if node in self._varying:
            return super()._compute(node, demand)
        wanted = self._parent.all_rows
        if node.lazy:
            wanted = np.zeros_like(wanted)
            wanted[self._rows[demand]] = True
        if node.op == "procedure":
            self._layouts.clear()
            self.forget_lazy()
        data, fault = self._parent.value(node, wanted)
        rows = self._parent.layout(node.axis).items(self._rows) if node.axis else self._rows
        return (None if node.sort == "outputs" else pick(data, rows)), pick(fault, rows)
