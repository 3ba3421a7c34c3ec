"""Integration of the Paris law at two points of a crack's front, for many cracks at once.

The variable of integration is ln(a c), so a step is a fixed share of the size, however slowly either point moves.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from checker.sdk import Calc, Term, maximum, mm, on_arrays, unit, where
from checker_welds.columns import Floats, Indices, Mask
from checker_welds.fracture.ellipse import Ellipse, Point, Wall, front_of
from checker_welds.fracture.inputs import TOUGHNESS
from checker_welds.fracture.on_columns import ELLIPSE, WALL, Arrays, Units, among, ellipses, take

CYCLING: Units = {
    "membrane_range": "MPa",
    "bending_range": "MPa",
    "face_pressure_range": "MPa",
    "sea_water": bool,
    "paris_coefficient": "",
    "paris_exponent": "",
    "fast_growth_above": TOUGHNESS,
}
_STEP = 0.15
# The share of a step that is taken where growth is fast: the law is steeper there, and begins with a kink.
_FAST_SHARE = 0.25
# A flaw may pass again past a size that fails, so it is judged more often than the integration needs.
_CHECKS = 2
_HALVINGS = 16
_TRIALS_A_CALL = 1024

# Of some rows and their ellipses: whether each is still acceptable.
Acceptable = Callable[[Indices, Arrays], Mask]
# Told the cycles and the ellipses that each step reaches.
Watcher = Callable[[Floats, Arrays], None]


class Cycling(NamedTuple):
    membrane_range: Term
    bending_range: Term
    face_pressure_range: Term
    sea_water: Term
    paris_coefficient: Term
    paris_exponent: Term
    fast_growth_above: Term


class Grown(NamedTuple):
    """The last acceptable ellipses, the cycles taken to reach them, and the first that are not acceptable.

    `fast` says which of them outran the Paris law on the way.
    """

    cycles: Floats
    last: Arrays
    beyond: Arrays
    fast: Mask


def growth_rate(calc: Calc, point: Point, cycling: Cycling) -> tuple[Term, Term]:
    """The range of K at a point, and how far the point moves in one cycle."""
    name = point.name
    intensity = point.intensity(cycling.membrane_range, cycling.bending_range, cycling.face_pressure_range)
    swing = calc.let(f"intensity_range_at_{name}", f"ΔK_{name}", intensity, unit=TOUGHNESS)
    plain = swing / unit("N/mm^1.5")
    own = cycling.paris_coefficient * plain**cycling.paris_exponent
    paris = where(cycling.sea_water, maximum(own, 2.3e-12 * plain**3), own) * mm
    rate = where(swing > cycling.fast_growth_above, paris * (swing / cycling.fast_growth_above) ** 6, paris)
    return swing, calc.let(f"growth_per_cycle_at_{name}", f"g_{name}", rate, unit="mm", ref="Paris law")


def _rates(calc: Calc, **terms: Term) -> dict[str, Term]:
    crack, cycling = Ellipse(**among(terms, ELLIPSE)), Cycling(**among(terms, CYCLING))
    points = front_of(calc, Wall(**among(terms, WALL)), crack).points
    swings, (deeper, longer) = zip(*(growth_rate(calc, point, cycling) for point in points), strict=True)
    return {"A": deeper, "C": longer, "fast": maximum(*swings) > cycling.fast_growth_above}


rates = on_arrays(_rates, inputs=WALL | CYCLING | ELLIPSE, outputs={"A": "mm", "C": "mm", "fast": bool})


def grow(start: Arrays, setting: Arrays, acceptable: Acceptable, watch: Watcher | None = None) -> Grown:
    """Grow acceptable ellipses for as long as they stay so. `setting` holds the columns of WALL and CYCLING."""
    cycles, fast = np.zeros(len(start["a"])), np.zeros(len(start["a"]), dtype=bool)
    last = {name: np.array(start[name]) for name in ELLIPSE}
    beyond = {name: np.array(start[name]) for name in ELLIPSE}

    def run(rows: Indices, embedded: bool) -> None:
        stage = _Stage(rows, embedded, take(last, rows), take(setting, rows), acceptable, watch)
        grown = stage.grow(cycles[rows])
        cycles[rows] = grown.cycles
        fast[rows] |= grown.fast
        _put(last, rows, grown.last)
        _put(beyond, rows, grown.beyond)

    surface = ~start["embedded"]
    rows = np.flatnonzero(start["embedded"])
    if len(rows):
        run(rows, True)
        opened = _recharacterised(take(beyond, rows), take(setting, rows)["envelope"])
        rows, opened = rows[~opened["embedded"]], dict(take(opened, ~opened["embedded"]))
        _put(beyond, rows, opened)
        survives = acceptable(rows, opened) if len(rows) else np.zeros(0, dtype=bool)
        _put(last, rows[survives], take(opened, survives))
        surface[rows[survives]] = True
    if surface.any():
        run(np.flatnonzero(surface), False)
    return Grown(cycles, last, beyond, fast)


def _recharacterised(crack: Arrays, envelope: Mask | bool) -> Arrays:
    """An embedded ellipse as it is, or as a surface crack if it has come too near a face."""
    return ellipses(height=2 * crack["a"], length=2 * crack["c"], ligament=crack["ligament"], envelope=envelope)


def _put(columns: Arrays, rows: Indices, values: Arrays) -> None:
    for name, column in columns.items():
        column[rows] = values[name]


class _Stage:
    """Cracks that are all embedded, or all at the surface. A state has the rows ln a, ln c and cycles."""

    def __init__(
        self,
        rows: Indices,
        embedded: bool,
        start: Arrays,
        setting: Arrays,
        acceptable: Acceptable,
        watch: Watcher | None,
    ) -> None:
        self._rows, self._embedded, self._start, self._setting = rows, embedded, start, setting
        self._acceptable, self._watch = acceptable, watch
        self._centre = start["a"] + start["ligament"]
        # A steeper law changes faster over the same step.
        self._step = _STEP * min(1.0, 3 / float(np.max(setting["paris_exponent"])))

    def grow(self, cycles: Floats) -> Grown:
        everyone = np.arange(len(self._rows))
        state = np.array([np.log(self._start["a"]), np.log(self._start["c"]), cycles])
        last_slopes, share = np.zeros((4, *state.shape)), np.zeros(len(everyone))
        stations = np.arange(1, _CHECKS + 1)[:, None] / _CHECKS
        active, fast = everyone, np.zeros(len(everyone), dtype=bool)
        while len(active):
            here = state[:, active]
            slopes, is_fast = self._slopes(active, here)
            fast[active] |= is_fast
            holds = self._holds(active, here, slopes, stations)
            goes_on = holds.all(axis=0)
            passed = np.where(goes_on, _CHECKS, holds.argmin(axis=0))
            self._show(active, here, slopes, np.minimum(np.arange(_CHECKS)[:, None], passed) / _CHECKS)
            ended, active = active[~goes_on], active[goes_on]
            last_slopes[:, :, ended], share[ended] = slopes[:, :, ~goes_on], passed[~goes_on] / _CHECKS
            state[:, active] = self._along(here[:, goes_on], slopes[:, :, goes_on], 1.0)

        share, width = self._bisect(everyone, state, last_slopes, share)
        self._show(everyone, state, last_slopes, share[None])
        last = np.where(share > 0, self._along(state, last_slopes, share), state)
        beyond = self._along(state, last_slopes, share + width)
        fast |= self._slope(everyone, last, self._setting)[1]
        return Grown(last[2], self._ellipses(everyone, last), self._ellipses(everyone, beyond), fast)

    def _bisect(self, which: Indices, state: Floats, slopes: Floats, share: Floats) -> tuple[Floats, float]:
        """Few cracks share a call among several halvings. The trials that decide are the same either way."""
        width, left = 1 / _CHECKS, _HALVINGS
        while left:
            levels = min(left, max(1, int(np.log2(_TRIALS_A_CALL / len(which)))))
            width, left = width / 2**levels, left - levels
            holds = self._holds(which, state, slopes, share + width * np.arange(1, 2**levels)[:, None])
            offset = np.zeros(len(which), dtype=np.intp)
            for level in reversed(range(levels)):
                offset += 2**level * holds[offset + 2**level - 1, np.arange(len(which))]
            share = share + width * offset
        return share, width

    def _show(self, which: Indices, state: Floats, slopes: Floats, shares: Floats) -> None:
        if self._watch:
            for share in shares:
                reached = self._along(state, slopes, share)
                self._watch(reached[2], self._ellipses(which, reached))

    def _ellipses(self, which: Indices, state: Floats) -> Arrays:
        a = np.exp(state[0])
        return {
            "embedded": np.array(self._embedded),
            "a": a,
            "c": np.maximum(np.exp(state[1]), a),
            "ligament": self._centre[which] - a if self._embedded else np.array(0.0),
        }

    def _holds(self, which: Indices, state: Floats, slopes: Floats, shares: Floats) -> Mask:
        """Whether each crack may go on, with one row of the answer for each row of `shares`."""
        reached = self._along(state[:, None], slopes[:, :, None], shares).reshape(3, -1)
        which = np.tile(which, len(shares))
        crack = self._ellipses(which, reached)
        holds = self._acceptable(self._rows[which], crack) & np.isfinite(reached).all(axis=0)
        if self._embedded:
            holds &= _recharacterised(crack, False)["embedded"]
        return holds.reshape(len(shares), -1)

    def _slopes(self, which: Indices, state: Floats) -> tuple[Floats, Mask]:
        """The four slopes of the next step, and whether growth is fast at its start."""
        slopes, fast = self._runge_kutta(which, state, 1.0)
        if (shortened := fast.any(axis=0)).any():
            slopes[:, :, shortened] = self._runge_kutta(which[shortened], state[:, shortened], _FAST_SHARE)[0]
        return slopes, fast[0]

    def _runge_kutta(self, which: Indices, state: Floats, length: float) -> tuple[Floats, Mask]:
        """The slopes of a step that is `length` of the usual one are scaled by that."""
        setting = take(self._setting, which)
        stages = [self._slope(which, state, setting)]
        for share in (0.5, 0.5, 1.0):
            stages.append(self._slope(which, state + share * length * self._step * stages[-1][0], setting))
        slopes, fast = map(np.array, zip(*stages, strict=True))
        return length * slopes, fast

    def _slope(self, which: Indices, state: Floats, setting: Arrays) -> tuple[Floats, Mask]:
        crack = self._ellipses(which, state)
        rate = rates(**setting, **crack)
        deeper, longer = rate["A"] / crack["a"], rate["C"] / crack["c"]
        longer = np.where(state[1] <= state[0], np.maximum(longer, deeper), longer)
        return np.array([deeper, longer, np.ones_like(deeper)]) / (deeper + longer), rate["fast"]

    def _along(self, state: Floats, slopes: Floats, share: Floats | float) -> Floats:
        """The state at a share of the step, by the cubic that the four slopes of a Runge-Kutta step define."""
        cubic = 2 / 3 * share**3
        change = (share - 1.5 * share**2 + cubic) * slopes[0] + (share**2 - cubic) * (slopes[1] + slopes[2])
        reached: Floats = state + self._step * (change + (cubic - 0.5 * share**2) * slopes[3])
        return reached
