"""Where the line from the origin through a flaw's point meets the curve."""

import numpy as np

from checker.sdk import Output, procedure
from checker_welds.columns import Floats, Mask
from checker_welds.fracture.on_columns import CURVE, compact, curve_heights

_HALVINGS = 30
# Just past the tolerance of a comparison.
_OUTSIDE = 1 - 3e-9


@procedure(
    inputs={"load_ratio": "", "fracture_ratio": "", "inside": bool, **CURVE},
    outputs={"reserve": Output("s", meaning="the point times s lies on the curve")},
    takes="rows",
)
def load_line(load_ratio: Floats, fracture_ratio: Floats, inside: Mask, **curve: Floats) -> dict[str, Floats]:
    """The greatest s for which s times the flaw's point lies inside the curve, by bisection."""
    same_steel = compact(curve)

    def within(scale: Floats) -> Mask:
        height: Floats = curve_heights(load_ratio=scale * load_ratio, **same_steel)["height"]
        return scale * fracture_ratio <= height

    # The curve is never above 1, and never below 0.5 before yield.
    high = np.minimum(curve["max_load_ratio"] / load_ratio, 1 / fracture_ratio)
    low = np.where(within(high), high, np.minimum(1 / load_ratio, 0.5 / fracture_ratio))
    for _ in range(_HALVINGS):
        middle = np.sqrt(low) * np.sqrt(high)
        holds = within(middle)
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    # The last digits must not put the utilisation on the other side of 1 from the verdict.
    return {"reserve": np.where(inside, np.maximum(low, 1), np.minimum(low, _OUTSIDE))}
