"""For one input of one feature, the values for which every check passes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.check_run import Progress
from checker.errors import BadValue, InputError, Problem, did_you_mean, quoted
from checker.explore.feature import lacking_cases, not_passing_as_given, rows_of
from checker.explore.ranges import Cost, Range, Search, bounds_in, from_zero, grid, passing_ranges
from checker.explore.trials import AS_GIVEN, Trials, values_of, vouched_for
from checker.formula.columns import ABSENT, Floats, Indices, Origin, item
from checker.job.table import Table
from checker.rules.declarations import fields_of, reads_of, trace_of
from checker.rules.fields import Field
from checker.rules.sizes import SizeLimits
from checker.units.table import Unit, parse_unit

_LADDER = np.outer(10.0 ** np.arange(-12, 13), [1, 1.5, 2, 3, 4, 5, 6, 8]).ravel()


class CurvePoint(NamedTuple):
    value: float
    ranges: tuple[Range, ...]


class Over(NamedTuple):
    """The ranges at each of several values of a second field."""

    field: str
    unit: str
    present: float | None
    points: tuple[CurvePoint, ...]


class Solution(NamedTuple):
    """Every number is in `unit`. `present` is the value as given, and `moved` names the fields that move with it."""

    label: str
    field: str
    unit: str
    present: float | None
    ranges: tuple[Range, ...]
    moved: tuple[str, ...]
    over: Over | None
    notices: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `solve --format json` prints."""

        def listed(ranges: Sequence[Range]) -> list[dict[str, Any]]:
            return [each._asdict() for each in ranges]

        over = self.over and {
            **self.over._asdict(),
            "points": [{"value": point.value, "ranges": listed(point.ranges)} for point in self.over.points],
        }
        return {"format": 1, **self._asdict(), "ranges": listed(self.ranges), "over": over}


def solve(
    assessment: Assessment,
    feature: str,
    field: str,
    *,
    group: str | None = None,
    case: str | None = None,
    over: str | None = None,
    at: Sequence[str] = (),
    progress: Progress | None = None,
) -> Solution:
    """Without `case` the value changes in every load case. `at` gives the values of `over`, each with its unit.

    Either input may be a param of the ruleset. For a size, only the range in which all smaller ones pass is given.
    `progress` is called as each batch of trials ends, and may raise to stop the search.
    """
    table, rows = rows_of(assessment, feature, group, case)
    trials = Trials(table, details(assessment).job.ruleset, rows, progress)
    declared, present = _solvable(table, rows, field, trials, "--for")
    unit = declared.unit
    second = _solvable(table, rows, over, trials, "--over") if over else None
    if over == field or (at and not over):
        raise InputError(
            Problem("a second field is needed, other than the one solved for", "Name one.", field="--over")
        )
    coarse, bounds = field not in table.fields, bounds_in(declared.bounds, unit)
    landmarks = () if coarse else map(unit.from_base, _landmarks(table, rows, field, trials))
    points = grid(bounds, present, landmarks, coarse=coarse)
    cost: Cost = "solver" if trials.runs_a_solver(field) and not coarse else "run" if coarse else "row"
    sizes = (trials.limits.size, trials.limits.against) if trials.limits else ()
    nested = field in sizes and over in sizes

    # The first problem is the feature as given. All are searched together, so that they share a solver's solutions.
    held: dict[str, Floats] = {}
    others = seconds = np.empty(0)
    if over and second:
        others = seconds = _second_values(over, *second, at)
        if nested and over in sizes[1:]:
            seconds = _with_smaller(others, second[0].unit, trials.limits, table, rows[0])
        held[over] = np.append(AS_GIVEN, second[0].unit.to_base(seconds))

    def values_for(numbers: Indices, values: Floats) -> dict[str, Floats]:
        return {**{name: each[numbers] for name, each in held.items()}, field: unit.to_base(values)}

    search = Search(lambda *at: trials.tried(values_for(*at)), lambda *at: trials.in_range(values_for(*at)), cost)
    found, *each_found = passing_ranges(search, points, 1 + len(seconds), bounds)
    ranges = from_zero(found, points) if field in sizes else tuple(found)
    kept = _closed(each_found, points, nested) if field in sizes else list(map(tuple, each_found))
    listed = np.flatnonzero(np.isin(seconds, others)).tolist()
    dropped = list(ranges) != found or any(list(kept[number]) != each_found[number] for number in listed)
    table_rows = tuple(CurvePoint(float(seconds[number]), kept[number]) for number in listed)
    curve = Over(over, second[0].unit.symbol, second[1], table_rows) if over and second else None
    label = table.label(int(rows[0]), with_case=len(rows) == 1)
    notices = [*_param_notices(trials, field, over), *_notices(assessment, table, rows, trials, field, bool(ranges))]
    if dropped:
        notices.insert(0, "Some larger sizes pass where a smaller one does not. They are left out.")
    return Solution(label, field, unit.symbol, present, ranges, trials.moved_by(field), curve, tuple(notices))


def _with_smaller(values: Floats, unit: Unit, limits: SizeLimits | None, table: Table, row: int) -> Floats:
    assert limits
    own = parse_unit(limits.unit)
    smaller = vouched_for(limits, values_of(table, row, limits), own.from_base(unit.to_base(values.max())))
    return np.union1d(values, unit.from_base(own.to_base(np.array(smaller))))


def _closed(found: Sequence[Sequence[Range]], points: Floats, nested: bool) -> list[tuple[Range, ...]]:
    """Where the second input is a size too, no limit exceeds that at a smaller value of it."""
    kept: list[tuple[Range, ...]] = []
    for ranges in found:
        ceiling = (kept[-1][0].hi if kept[-1] else 0) if nested and kept else None
        kept.append(from_zero(ranges, points, ceiling))
    return kept


def _param_notices(trials: Trials, *names: str | None) -> Iterator[str]:
    for param in (trials.params[name] for name in names if name in trials.params):
        text = f"{param.name} is a parameter of the ruleset. It changes in: {', '.join(param.owners)}."
        if len(set(param.values)) > 1:
            text += " They differ now, and each takes the trial value."
            text += f" For one alone, write {param.owners[0]}.{param.name}."
        yield text


def _solvable(table: Table, rows: Indices, name: str, trials: Trials, option: str) -> tuple[Field, float | None]:
    """The field, and its value in its own unit."""
    if param := trials.params.get(name):
        now = max((value for value in param.values if value is not None), default=None)
        return param.field, None if now is None else float(f"{param.field.unit.from_base(now):.15g}")
    numbers = [each for each, field in table.fields.items() if field.type == "number" and not field.derived]
    if name not in numbers:
        message = f"{quoted(name)} is not a number or a quantity that a {table.kind} can be given, nor a parameter"
        raise InputError(Problem(message, did_you_mean(name, [*numbers, *trials.params], listed=40), field=option))
    field, column = table.fields[name], table.columns.get(name, ABSENT)
    given = [item(column.data, row) if item(column.origin, row) >= Origin.DEFAULTS else None for row in rows.tolist()]
    values = [[None] if value is None else np.unique(value).tolist() for value in given]
    if field.per and (any(len(each) != 1 for each in values) or ([None] in values and not field.one_for_all)):
        message = f"{name} is a list, which can be solved for only where its items are given and equal"
        raise InputError(Problem(message, "Solve for another field.", field=option))
    if any(each != values[0] for each in values):
        names = ", ".join(filter(None, table.cases.of(rows)))
        raise InputError(Problem(f"{name} differs between the load cases", f"Name one of: {names}.", field="--case"))
    defaults = (fields_of(check.rule)[name].default for check in trials.checks if name in fields_of(check.rule))
    value = next((each for each in (values[0][0], *defaults) if isinstance(each, float)), None)
    return field, None if value is None else float(f"{field.unit.from_base(value):.15g}")


def _landmarks(table: Table, rows: Indices, name: str, trials: Trials) -> Iterator[float]:
    """The rules' constants, their params and the row's other inputs of the same dimension."""
    dimension = table.fields[name].unit.dimension
    for check in trials.checks:
        for node in trace_of(check.rule).nodes():
            if node.dimension == dimension and node.sort == "number" and not node.axis:
                if node.op == "constant":
                    yield node.detail.value
                elif node.op == "input":
                    column = table.columns.get(node.detail.name, ABSENT)
                    value = check.params.get(node.detail.name) if node.detail.is_param else item(column.data, rows[0])
                    yield from (each for each in (value, node.detail.default) if isinstance(each, float))


def _second_values(name: str, field: Field, present: float | None, at: Sequence[str]) -> Floats:
    bounds = bounds_in(field.bounds, field.unit)
    if at:
        try:
            return np.unique([float(f"{field.unit.from_base(float(field.parse(text))):.15g}") for text in at])
        except BadValue as error:
            raise InputError(Problem(error.message, error.mend, field="--at")) from None
    if not present:
        mend = f'Give each of its values, as in --at "{f"10 {field.unit.symbol}".strip()}".'
        raise InputError(Problem(f"{name} has no value to centre a table on", mend, field="--over"))
    ladder = np.array(
        [float(f"{value:.3g}") for value in _LADDER[(_LADDER >= abs(present) / 5) & (_LADDER <= abs(present) * 5)]]
    )
    values = np.unique([present, *np.copysign(ladder, present)])
    possible: Floats = values[bounds.allow(values)]
    return possible


def _notices(
    assessment: Assessment, table: Table, rows: Indices, trials: Trials, field: str, found: bool
) -> Iterator[str]:
    ruleset, label = details(assessment).job.ruleset, table.label(int(rows[0]), with_case=False)
    readers = [*(fields_of(check.rule) for check in trials.checks), *(reads_of(each.step) for each in ruleset.derive)]
    if not trials.checks:
        yield f"No check of the ruleset applies to {label}."
    elif field in table.fields and not any(field in fields for fields in readers):
        yield f"No rule that applies to {label} reads {field}."
    if sharers := _sharers(table, int(rows[0]), field):
        yield (
            f"{field} is written once for {sharers + 1:,} features, and these limits are for {label} alone. "
            "Solve for each of the others before you change it there."
        )
    if trials.neighbours_fail:
        yield "Another feature of the group does not pass as given, and was left out."
    if trials.others_fail:
        yield f"Another load case of {label} does not pass as given, and was left out."
    if record := details(assessment).job.records.get(table.kind):
        for objection in (each for each in record.objections if each.entries[record.counted[table.feature[rows[0]]]]):
            yield (
                f"These limits leave out that {objection.text}. While that stands, "
                f"a value that passes the first tier for {objection.mode} is not assessed."
            )
    for case in lacking_cases(assessment, table, rows):
        yield f"The ruleset requires the load case {case}, which {label} lacks."
    if not found:
        yield from (text for _, text in not_passing_as_given(assessment, table, rows))
    yield from (f"There is a doubt about {doubt}" for doubt in assessment.doubts)
    yield from assessment.notices


def _sharers(table: Table, row: int, name: str) -> int:
    """How many other features take the field from the same line of a group or of `defaults`."""
    origin = np.broadcast_to(table.columns.get(name, ABSENT).origin, table.size)
    alike = (origin == origin[row]) & (table.feature != table.feature[row])
    if origin[row] == Origin.GROUP:
        alike &= table.groups.codes == table.groups.codes[row]
    elif origin[row] == Origin.CASE:
        others = np.flatnonzero(alike & (table.cases.codes == table.cases.codes[row])).tolist()
        alike[:] = False
        alike[[other for other in others if table.place(other, name) == table.place(row, name)]] = True
    elif origin[row] != Origin.DEFAULTS:
        return 0
    return len(set(table.feature[alike].tolist()))
