"""The ultrasonic operator's table: where a flaw may lie in the wall, and how it keeps its place as it grows."""

from collections.abc import Callable, Mapping
from math import ceil

import numpy as np

from checker.sdk import SizeLimits, Zone
from checker_welds.columns import Floats
from checker_welds.flaw import NO_LIGAMENT

# In mm: as near to a face as a buried flaw is tried.
_LEAST_LIGAMENT = 0.01


def _zones(value: Callable[[str], float]) -> list[Zone]:
    t = value("thickness")
    clearances = sorted({ceil(2 * t / share) / 2 for share in (6, 4)})
    return [
        Zone("Surface, scanned face", None, t, [{"flaw_depth": (0, 0)}]),
        Zone("Surface, far face", None, t, [{"flaw_depth": (t, -1)}]),
        _buried("Buried, at any depth", t, _LEAST_LIGAMENT),
        *(_buried("Buried, {} or more from both faces", t, each) for each in clearances if 2 * each < t),
    ]


def _buried(name: str, t: float, ligament: float) -> Zone:
    """In even steps from that ligament at the far face, through the middle, to that ligament at the scanned one."""
    shares = (1, 0.75, 0.5, 0.25, 0)
    places = [{"flaw_depth": (ligament + share * (t - 2 * ligament), -share)} for share in shares]
    return Zone(name, ligament, t - 2 * ligament, places)


def _moves(values: Callable[[str], Floats], height: Floats) -> Mapping[str, Floats]:
    """A surface flaw stays at its face. Shrunk about its centre, it would pass as a buried one."""
    t, depth = values("thickness"), values("flaw_depth")
    at_far_face = np.abs(t - depth - values("flaw_height")) <= NO_LIGAMENT
    return {"flaw_depth": np.where(depth <= NO_LIGAMENT, depth, np.where(at_far_face, t - height, np.nan))}


FLAW_LIMITS = SizeLimits(
    "Greatest flaw height against length",
    size="flaw_height",
    against="flaw_length",
    unit="mm",
    step=0.1,
    rows=(10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 300),
    placed_by=("thickness",),
    zones=_zones,
    moves=_moves,
    # Slag up to three widths long is isolated, and has a stricter limit than longer slag.
    turns=lambda value: [3 * value("flaw_width")],
    conditions=(
        "Enter with the height and the length as measured. Any sizing allowance of the ruleset is already taken off.",
        "Between two lengths, use the longer. A buried flaw may use any buried column whose distance it keeps.",
        "Each entry is for one flaw, alone in its weld, of the type and with the misalignment of the design data. "
        "Flaws combine and their lengths add up, so check a weld with several flaws, or with high-low, from its log.",
    ),
)
