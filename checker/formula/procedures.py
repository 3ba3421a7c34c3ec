"""What is no formula, such as a solver: a numpy function with declared dimensions, called from the graph."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from checker.errors import CheckerError, RuleDefinitionError
from checker.formula.columns import Indices, Mask
from checker.formula.evaluation import ERROR, NOT_RUN, OUTSIDE_RANGE, Evaluation, Value, merged
from checker.formula.graph import Axis, Label, Node
from checker.formula.lists import Layout
from checker.formula.terms import Operand, Term, declared_unit, node_of
from checker.units.table import NO_UNIT, Unit, describe

Takes = Literal["row", "rows", "cases"]
Declared = str | type[bool] | type[str]


class OutsideRange(CheckerError):
    """Raise this in a procedure to leave its row not assessed, with the message as the reason."""


class Output(NamedTuple):
    """One output of a procedure. `unit` is `bool` for a flag. `per` makes it a list, on an input's axis or anew."""

    symbol: str
    unit: str | type[bool] = ""
    meaning: str = ""
    per: str | None = None
    may_be_unlimited: bool = False


class Procedure:
    """A function that a rule calls with terms, by keyword. It gives a term for each output, by name."""

    def __init__(
        self, function: Callable[..., Any], inputs: Mapping[str, Declared], outputs: Mapping[str, Output], takes: Takes
    ) -> None:
        if not function.__doc__:
            raise RuleDefinitionError(f"The procedure {function.__name__} needs a docstring: the report prints it.")
        if takes not in ("row", "rows", "cases"):
            raise RuleDefinitionError(f"`takes` is 'row', 'rows' or 'cases', not {takes!r}.")
        self.function = function
        self._call = Call(function, dict(inputs), dict(outputs), takes, [])

    def __call__(self, **arguments: Operand | str) -> dict[str, Term]:
        call = self._call._replace(results=[])
        if set(arguments) != set(call.inputs):
            raise RuleDefinitionError(f"{call.name} takes exactly these arguments: {', '.join(call.inputs)}.")
        nodes = tuple(_argument(name, arguments[name], declared) for name, declared in call.inputs.items())
        node = Node("procedure", nodes, sort="outputs", detail=call)
        axes = {argument.axis.name: argument.axis for argument in nodes if argument.axis}
        for name, output in call.outputs.items():
            unit = _unit(output.unit)
            result = Node(
                "output",
                (node,),
                sort="condition" if output.unit is bool else "number",
                dimension=unit.dimension,
                unit=unit,
                axis=axes.get(output.per, Axis(output.per, node)) if output.per else None,
                detail=Label(name, output.symbol, meaning=output.meaning),
            )
            result.unlimited = output.may_be_unlimited
            call.results.append(result)
        return {result.detail.name: Term(result) for result in call.results}


def procedure(
    *, inputs: Mapping[str, Declared], outputs: Mapping[str, Output], takes: Takes = "row"
) -> Callable[[Callable[..., Any]], Procedure]:
    """Declare a function as a procedure. It gets and returns plain values in the declared units.

    `inputs` gives each argument's unit, or `bool` or `str`. The function returns a mapping of its outputs.
    With `takes="row"` it gets one row: floats, and an array for a list. With "rows" it gets and returns an array
    with an entry for each row, and a list of arrays for a list. "cases" is like "rows", with all the load cases of
    each feature, and one more argument, `feature`, that numbers them.
    """
    return lambda function: Procedure(function, inputs, outputs, takes)


class Call(NamedTuple):
    """The detail of a `procedure` node."""

    function: Callable[..., Any]
    inputs: dict[str, Declared]
    outputs: dict[str, Output]
    takes: Takes
    results: list[Node]

    @property
    def name(self) -> str:
        return self.function.__name__.strip("_")

    def evaluate(self, evaluation: Evaluation, node: Node, demand: Mask) -> Value:
        run = evaluation.runs.get(node) or Run(node, evaluation)
        evaluation.runs[node] = run
        run.extend(demand)
        return run.columns, run.fault.copy()


class Run:
    """One procedure's results so far on one frame. A row is computed once, and only if it is asked for."""

    def __init__(self, node: Node, evaluation: Evaluation) -> None:
        self.call: Call = node.detail
        self.node, self.evaluation = node, evaluation
        size = evaluation.frame.size
        self.done = np.zeros(size, dtype=bool)
        self.fault = np.full(size, NOT_RUN)
        self.messages: dict[int, str] = {}
        self.axes = {argument.axis.name: argument.axis for argument in node.arguments if argument.axis}
        self.columns: dict[str, Any] = {}
        self.layouts: dict[str, Layout] = {}
        self._output_units = {name: _unit(output.unit) for name, output in self.call.outputs.items()}
        self._lists: dict[str, dict[int, Any]] = {name: {} for name, output in self.call.outputs.items() if output.per}

    def extend(self, demand: Mask) -> None:
        evaluation, feature = self.evaluation, self.evaluation.frame.feature
        together = self.call.takes == "cases"
        wanted = (np.isin(feature, feature[demand]) if together else demand) & ~self.done
        if self.columns and not wanted.any():
            return
        faults = merged(*(evaluation.by_row(argument, wanted) for argument in self.node.arguments))
        faults = np.broadcast_to(np.uint8(0) if faults is None else faults, wanted.shape)
        if together:
            starts = np.flatnonzero(np.diff(feature, prepend=-1))
            faults = np.repeat(np.bitwise_or.reduceat(faults, starts), np.diff(starts, append=len(feature)))
        self.fault = np.where(self.done, self.fault, np.where(wanted, faults, faults | NOT_RUN))
        self.done |= wanted
        for name, output in self.call.outputs.items():
            self.columns[name] = self.columns.get(name, np.zeros(len(wanted), bool if output.unit is bool else float))
        self._arguments = [evaluation.value(argument, wanted)[0] for argument in self.node.arguments]
        rows = np.flatnonzero(wanted & (faults == 0))
        if len(rows) and self.call.takes != "row":
            self._attempt(rows, self._of_rows(rows))
        elif len(rows):
            for alike, inputs in self._alike(rows):
                self._attempt(alike, inputs)
        self._lay_out()
        evaluation.forget_lazy()

    def _alike(self, rows: Indices) -> Iterator[tuple[Indices, dict[str, Any]]]:
        """Rows with the same inputs share one call: a search repeats most of them in every trial."""
        if self.axes:
            # One at a time, as a list may be long.
            yield from ((row, _entry(self._of_rows(row), 0)) for row in rows[:, None])
            return
        columns = self._of_rows(rows)
        varying = [column.tolist() for column in columns.values() if (column != column[0]).any()]
        sets: dict[tuple[Any, ...], list[int]] = {}
        for number, key in enumerate(zip(*varying, strict=True) if varying else [()] * len(rows)):
            sets.setdefault(key, []).append(number)
        yield from ((rows[numbers], _entry(columns, numbers[0])) for numbers in sets.values())

    def _attempt(self, rows: Indices, inputs: Mapping[str, Any]) -> None:
        """Call the function. If it raises on many rows, halve them until the row at fault stands alone."""
        try:
            self._store(rows, self.call.function(**inputs))
        except MemoryError:
            # It says nothing of the row, and a second tier that is not assessed would leave a failure standing.
            raise
        except (Exception, SystemExit) as error:
            keys = self.evaluation.frame.feature[rows] if self.call.takes == "cases" else rows
            cuts = np.flatnonzero(np.diff(keys)) + 1
            if len(cuts) and self.call.takes != "row":
                for half in np.split(rows, [cuts[len(cuts) // 2]]):
                    self._attempt(half, self._of_rows(half))
                return
            refused = isinstance(error, OutsideRange)
            self.fault[rows] = OUTSIDE_RANGE if refused else ERROR
            message = str(error) if refused else f"the procedure {self.call.name} raised {error!r}"
            self.messages.update(dict.fromkeys(rows.tolist(), message))

    def _of_rows(self, rows: Indices) -> dict[str, Any]:
        """Each input in its declared unit: an array, or for a list a list of arrays."""
        inputs: dict[str, Any] = {}
        for (name, declared), node, data in zip(
            self.call.inputs.items(), self.node.arguments, self._arguments, strict=True
        ):
            convert = _unit(declared).from_base
            if node.axis:
                inputs[name] = [convert(data[self.evaluation.layout(node.axis).span(row)].copy()) for row in rows]
            else:
                inputs[name] = convert(np.broadcast_to(data, self.done.shape)[rows])
        if self.call.takes == "cases":
            inputs["feature"] = self.evaluation.frame.feature[rows]
        return inputs

    def _store(self, rows: Indices, results: Mapping[str, Any]) -> None:
        lengths: dict[tuple[str, int], int] = {}
        shared = self.call.takes == "row"
        for name, output in self.call.outputs.items():
            values = [results[name]] if shared else results[name]
            if not shared and len(values) != len(rows):
                raise ValueError(f"{name} has {len(values)} entries for {len(rows)} rows")
            convert = self._output_units[name].to_base
            if not output.per:
                self.columns[name][rows] = convert(_numbers(name, values, output))
                continue
            lists = [convert(_numbers(name, items, output)) for items in values]
            for row, items in zip(rows.tolist(), lists * len(rows) if shared else lists, strict=True):
                if output.per in self.axes:
                    lengths[output.per, row] = int(self.evaluation.layout(self.axes[output.per]).counts[row])
                if len(items) != lengths.setdefault((output.per, row), len(items)):
                    raise ValueError(f"{name} does not have one item for each {output.per}")
                self._lists[name][row] = items

    def _lay_out(self) -> None:
        for name, lists in self._lists.items():
            output = self.call.outputs[name]
            assert output.per
            good = {row: items for row, items in lists.items() if not self.fault[row]}
            if output.per in self.axes:
                layout = self.evaluation.layout(self.axes[output.per])
            else:
                counts = np.zeros(len(self.done), dtype=np.intp)
                counts[list(good)] = [len(items) for items in good.values()]
                layout = self.layouts[output.per] = Layout(counts, self.fault.copy())
            self.columns[name] = np.zeros(len(layout.owner), bool if output.unit is bool else float)
            if good:
                self.columns[name][layout.items(np.array(list(good)))] = np.concatenate(list(good.values()))


def _entry(inputs: Mapping[str, Any], number: int) -> dict[str, Any]:
    """One row's inputs, as plain values."""
    return {name: each[number] if isinstance(each, list) else each.item(number) for name, each in inputs.items()}


def _numbers(name: str, values: Any, output: Output) -> Any:
    if type(values) is list and len(values) == 1 and output.unit is not bool and _is_finite_float(values[0]):
        return np.array(values)
    if type(values) is not np.ndarray and (np.ma.is_masked(values) or any(map(np.ma.is_masked, values))):
        raise ValueError(f"{name} is masked")
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in ("b" if output.unit is bool else "fiu")):
        raise TypeError(f"{name} is not {'a flag' if output.unit is bool else 'a real number'}")
    # Only a positive infinity can stand for `unlimited`.
    return array if output.unit is bool else np.where(array == -np.inf, np.nan, array)


def _is_finite_float(value: object) -> bool:
    return isinstance(value, float) and math.isfinite(value)


def _unit(declared: Declared) -> Unit:
    return declared_unit(declared) if isinstance(declared, str) else NO_UNIT


def _argument(name: str, value: Operand | str, declared: Declared) -> Node:
    node = node_of(value, "condition" if declared is bool else "text" if declared is str else "number")
    expected = _unit(declared).dimension
    if node.dimension is not None and node.dimension != expected:
        raise RuleDefinitionError(f"The argument {name} must be {describe(expected)}, not {describe(node.dimension)}.")
    return node
