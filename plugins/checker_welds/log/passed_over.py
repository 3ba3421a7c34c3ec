"""Values of a row that are read, but that the acceptance rules would pass over."""

import numpy as np

from checker.sdk import Entries
from checker_welds.columns import Indices, Mask
from checker_welds.flaw import NO_LIGAMENT
from checker_welds.flaw_types import GROOVES, SHAPES


def said_to_be_open(entries: Entries) -> Mask:
    """To be asked before an abbreviation implies it."""
    return np.asarray(entries.own("surface_breaking") & (entries.values("surface_breaking") == 1))


def doubt_the_buried(entries: Entries, is_open: Mask) -> None:
    """A depth and a height go before the word, and an embedded flaw has the milder limits."""
    if not is_open.any():
        return
    depth, height = entries.values("flaw_depth"), entries.values("flaw_height")
    ligament = np.minimum(depth, entries.values("thickness") - depth - height)
    in_wall = ~np.isin(entries.values("flaw_type"), (*GROOVES, *SHAPES, "burn_through", "crack"))
    entries.doubt(
        is_open & in_wall & (ligament > NO_LIGAMENT) & (ligament + NO_LIGAMENT >= height / 2),
        "surface_breaking",
        lambda at: f"the flaw is said to break a surface, but its depth and height put it {ligament[at]:.3g} mm inside",
        "Correct one of them.",
    )


def doubt_misalignment(entries: Entries, weld: Indices) -> None:
    """The field only adds to a stress. It is harmless within ISO 5817's level B, or where a row of its weld has it."""
    logged = entries.own("misalignment") & (entries.log >= 0)
    if "workmanship" not in entries.covered or not logged.any():
        return
    offset, wall = entries.values("misalignment"), entries.values("thickness")
    strictest = np.where(entries.values("girth_weld") == 1, np.fmin(0.5 * wall, 2), np.fmin(0.1 * wall, 3))
    in_a_row = np.zeros(weld.max() + 1)
    np.fmax.at(
        in_a_row, weld, np.where(entries.values("flaw_type") == "misalignment", entries.values("flaw_height"), 0)
    )
    entries.doubt(
        logged & (offset > np.maximum(strictest, in_a_row[weld]) + NO_LIGAMENT),
        "misalignment",
        lambda at: f"a misalignment of {offset[at]:.3g} mm may exceed the code's limit, and no row holds it to that",
        "Add a row of the type misalignment, with the offset as its height.",
    )
