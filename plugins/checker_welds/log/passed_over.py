"""Values of a row that are read, but that the acceptance rules would pass over."""

import numpy as np

from checker.sdk import Entries
from checker_welds.columns import Floats, Indices, Mask
from checker_welds.flaw import NO_LIGAMENT
from checker_welds.flaw_types import GROOVES, INCLUSIONS, PORES, SHAPES
from checker_welds.log.fields import each_distinct
from checker_welds.log.names import continuations, respellings

_NOT_BY_CLASS = (*GROOVES, *SHAPES, "burn_through", "crack")


def said_to_be_open(entries: Entries) -> Mask:
    """To be asked before an abbreviation implies it."""
    return np.asarray(entries.own("surface_breaking") & (entries.values("surface_breaking") == 1))


def taken_as_buried(entries: Entries) -> Mask:
    """By its depth and height, else by its own word, else as a pore or an inclusion on film."""
    types, said = entries.values("flaw_type"), entries.values("surface_breaking")
    on_film = (entries.values("inspection_method") == "radiography") & np.isin(types, (*PORES, *INCLUSIONS))
    is_unplaced = np.isnan(_ligaments(entries)) & ~(entries.values("flaw_depth") <= NO_LIGAMENT)
    by_word = is_unplaced & ((said == 0) | (np.isnan(said) & on_film))
    return np.asarray(_lies_inside(entries) | (by_word & ~np.isin(types, _NOT_BY_CLASS)))


def doubt_the_buried(entries: Entries, is_open: Mask) -> None:
    """A depth and a height go before the word, and an embedded flaw has the milder limits."""
    if not is_open.any():
        return
    ligament = _ligaments(entries)
    entries.doubt(
        is_open & _lies_inside(entries),
        "surface_breaking",
        lambda at: (
            "the flaw is said to break a surface, "
            f"but its depth and height put it {entries.printed(ligament[at], 'flaw_depth')} inside"
        ),
        "Correct one of them.",
    )


def doubt_second_names(entries: Entries) -> None:
    """Under two names, one weld's flaws would not be summed."""
    groups = entries.groups
    names = {name for name in set(groups.tolist()) if name}
    if first := continuations(names) | respellings(names):
        other = first | {name: later for later, name in first.items()}
        entries.doubt(
            each_distinct(groups, other.__contains__, False, bool),
            "group",
            lambda at: f"“{groups[at]}” and “{other[groups[at]]}” seem to be one weld, but would be checked as two",
            "Give all its rows the same name or, if they are two, names that differ by more.",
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
        lambda at: (
            f"a misalignment of {entries.printed(offset[at], 'flaw_height')} may exceed the code's limit, "
            "and no row holds it to that"
        ),
        "Add a row of the type misalignment, with the offset as its height.",
    )


def _ligaments(entries: Entries) -> Floats:
    depth = entries.values("flaw_depth")
    return np.asarray(np.minimum(depth, entries.values("thickness") - depth - entries.values("flaw_height")))


def _lies_inside(entries: Entries) -> Mask:
    ligament, height = _ligaments(entries), entries.values("flaw_height")
    in_wall = ~np.isin(entries.values("flaw_type"), _NOT_BY_CLASS)
    return np.asarray(in_wall & (ligament > NO_LIGAMENT) & (ligament + NO_LIGAMENT >= height / 2))
