"""What a weld's line in the repair list must add about flaws that were accepted."""

from collections.abc import Iterator

import numpy as np

from checker.sdk import Group
from checker_welds.columns import Mask
from checker_welds.flaw_types import SHAPES
from checker_welds.repair.survey import listed

_MOST_NAMED = 6


def cautions(weld: Group) -> Iterator[str]:
    verdicts = weld.verdicts

    def named(flaws: Mask) -> str:
        return listed([weld.ids[flaw] for flaw in np.flatnonzero(flaws).tolist()], _MOST_NAMED)

    cycled = weld.in_any_case("loading", lambda loading: loading == "cyclic")
    for name in ("membrane_stress_range", "bending_stress_range", "pressure_range"):
        cycled |= weld.in_any_case(name, lambda size: size > 0)
    is_shape = np.logical_or.reduce([weld.texts("flaw_type") == shape for shape in SHAPES])
    accepted = (verdicts == "pass") | (verdicts == "overruled")
    if (ungrown := accepted & cycled & ~is_shape & ~weld.checked_by("weld.crack_growth")).any():
        yield f"The load is cyclic, and the growth of {named(ungrown)} was not checked."

    unstated = (verdicts == "overruled") & weld.checked_by("weld.fracture") & (weld.numbers("girth_weld") == 0)
    unstated &= ~weld.in_any_case("pressure", np.isfinite)
    if unstated.any():
        shape = "a flat plate" if np.isnan(weld.numbers("outside_diameter", "mm")[unstated]).any() else "a cylinder"
        yield f"No pressure is given, so for {named(unstated)} the weld was taken as {shape} under no pressure."
