"""The cycles that a flaw lasts under one load case, until any of its feature's load cases would break it."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Output, procedure
from checker_welds.columns import Floats, Indices, Mask
from checker_welds.fracture.growth import CYCLING, grow
from checker_welds.fracture.load_cases import LoadCases
from checker_welds.fracture.on_columns import ELLIPSE, LOAD_CASE, WALL, Arrays, compact, take

# Cracks at a time: the formulas keep some 400 columns, which bounds it above, and each step has a fixed cost.
_AT_A_TIME = 32_768


def _survived(cases: LoadCases, rows: Indices, some: Indices, crack: Arrays) -> Mask:
    return cases.survived(rows[some], crack)


@procedure(
    inputs={
        "in_range": bool,
        "inside": bool,
        "below_threshold": bool,
        "growth_per_cycle": "mm",
        **ELLIPSE,
        **CYCLING,
        **LOAD_CASE,
    },
    outputs={
        "every_case_in_range": Output("", bool),
        "same_flaw_in_every_case": Output("", bool),
        "inside_in_every_case": Output("", bool),
        "below_threshold_in_every_case": Output("", bool),
        "ended_by_validity": Output("", bool, "the flaw left the range of the formulas before it became critical"),
        "breaks_surface": Output("", bool, "an embedded flaw came within half its height of a face"),
        "grows_fast": Output("", bool, "the flaw outran the Paris law before its life ended"),
        "cycles": Output("N_g", meaning="cycles to the last size that passes", may_be_unlimited=True),
        "last_height": Output("d_g", "mm", "height of that flaw"),
        "last_half_length": Output("c_g", "mm", "half its length"),
    },
    takes="cases",
)
def paris_growth(
    feature: Indices, in_range: Mask, inside: Mask, below_threshold: Mask, growth_per_cycle: Floats, **columns: Any
) -> dict[str, NDArray[Any]]:
    """Integrates the growth rate at points A and C under this load case's ranges, by Runge-Kutta steps in size. It
    stops at the last size that is in range and inside the assessment diagram in every load case of the feature.
    An embedded flaw grows about its centre, and goes on as a surface flaw once its ligament is under half its height.
    """
    cases = LoadCases(feature, columns)
    sizes = (columns[name] for name in ("thickness", "inner_radius", "axial", "a", "c", "ligament"))
    same = np.logical_and.reduce([np.isclose(size, size[cases.first], rtol=1e-9, atol=0) for size in sizes])
    in_range, same, inside, spared = map(cases.every, (in_range, same, inside, below_threshold))

    cycles = np.where(inside, np.inf, 0.0)
    last = {name: columns[name].copy() for name in ELLIPSE}
    ended_by_validity, breaks_surface, grows_fast = np.zeros((3, len(feature)), dtype=bool)
    growing = np.flatnonzero(in_range & same & inside & ~spared & (growth_per_cycle > 0))
    for start in range(0, len(growing), _AT_A_TIME):
        rows = growing[start : start + _AT_A_TIME]
        setting = compact({name: columns[name][rows] for name in WALL | CYCLING})
        grown = grow(take(last, rows), setting, partial(_survived, cases, rows))
        cycles[rows] = grown.cycles
        ended_by_validity[rows] = ~cases.in_range(rows, grown.beyond)
        grows_fast[rows] = grown.fast
        breaks_surface[rows] = last["embedded"][rows] & ~grown.beyond["embedded"]
        for name in ELLIPSE:
            last[name][rows] = grown.last[name]
    return {
        "every_case_in_range": in_range,
        "same_flaw_in_every_case": same,
        "inside_in_every_case": inside,
        "below_threshold_in_every_case": spared,
        "ended_by_validity": ended_by_validity,
        "breaks_surface": breaks_surface,
        "grows_fast": grows_fast,
        "cycles": cycles,
        "last_height": np.where(last["embedded"], 2, 1) * last["a"],
        "last_half_length": last["c"],
    }
