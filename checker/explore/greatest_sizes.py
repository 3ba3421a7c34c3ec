"""The search behind an acceptance table. Every step of size is tried, in every row and at every place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checker.assess.check_run import Progress
from checker.explore.trials import Trials
from checker.formula.columns import Floats
from checker.job.ruleset import Ruleset
from checker.job.table import Table
from checker.rules.sizes import Zone
from checker.units.table import parse_unit

_STEPS_AT_A_TIME = 32
# Of the first row: a far smaller value is tried too, as it is said to pass.
_SMALLEST = 0.1


class Plan(NamedTuple):
    """What is tried: `size` in whole `step`s, for each of `rows` of `against`, in each zone. All are in `unit`.

    `between` are further values of `against`, which have no row of their own.
    """

    kind: str
    size: str
    against: str
    unit: str
    step: float
    rows: Sequence[float]
    zones: Sequence[Zone]
    between: Sequence[float]


def greatest_sizes(ruleset: Ruleset, table: Table, plan: Plan, progress: Progress | None = None) -> Floats:
    """For the table's first feature, by row and zone: the last size before one fails in that row or a row above it."""
    trials, unit = Trials(table, ruleset, table.rows_of_features(np.array([0])), progress), parse_unit(plan.unit)
    rows = np.union1d(plan.rows, plan.between)
    rows = np.append(_SMALLEST * rows[0], rows)
    places = [place for zone in plan.zones for place in zone.places]
    zone_of = np.repeat(np.arange(len(plan.zones)), [len(zone.places) for zone in plan.zones])
    placing = {name: np.array([place[name] for place in places], dtype=float).T for name in places[0]}
    most = np.tile([int(zone.room / plan.step + 1e-9) for zone in plan.zones], (len(rows), 1))

    done = 0
    while (most > done).any():
        steps = done + np.arange(1, _STEPS_AT_A_TIME + 1)
        row, place, step = np.nonzero(steps <= most[:, zone_of, None])
        size = np.round(steps[step] * plan.step, 9)
        values = {name: np.round(start[place] + rate[place] * size, 9) for name, (start, rate) in placing.items()}
        values |= {plan.against: rows[row], plan.size: size}
        fails = ~trials.tried({name: unit.to_base(each) for name, each in values.items()}, moving=False)[0]
        np.minimum.at(most, (row[fails], zone_of[place[fails]]), steps[step[fails]] - 1)
        most, done = np.minimum.accumulate(most), steps[-1]
    return np.asarray(np.round(most[np.searchsorted(rows, plan.rows)] * plan.step, 9))
