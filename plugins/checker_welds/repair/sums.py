"""What the codes add up over the flaws of one weld: lengths, the pores' area, heights, and the gaps between flaws."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from checker.sdk import Derived, LimitTable
from checker_welds.columns import Floats, Mask
from checker_welds.flaw_types import INCLUSIONS, PORES
from checker_welds.repair.families import NONE, SLACK, Families, Sorting
from checker_welds.repair.line import PER_MM, Whole, greatest_of, whole
from checker_welds.repair.spacing import nearest_gaps
from checker_welds.repair.survey import Reasons, Survey, has_reason
from checker_welds.repair.windows import deepest_layers, window_sums

Added = Iterator[tuple[str, Derived]]
_SUMMING = "the lengths cannot be summed"
_SPACING = "the gaps cannot be told"
_STACKING = "it cannot be told which flaws lie over one another"
# A pore's diameter weights its length in steps of this many nanometres, up to 10 m, so that the sums stay whole.
_DIAMETER_STEP, _MOST_STEPS = 100, 10**8


def summed(survey: Survey, api_table: LimitTable, inch: bool) -> Added:
    sorting = Sorting(survey)
    mm_6, mm_150, mm_300 = (6.35, 152.4, 304.8) if inch else (6, 150, 300)
    rows, inclusions = sorting.api_rows(api_table, inch), Families.of(sorting.is_a(*INCLUSIONS))
    twelve_walls = 12 * greatest_of(survey.weld, whole(survey.mm["thickness"]))[survey.weld] / PER_MM
    for families, windows, least_count in (
        (sorting.in_100_mm(), {"flaw_length_in_100_mm": 100}, 1),
        (sorting.in_150_mm(), {"flaw_length_in_150_mm": mm_150}, 1),
        (rows, {"flaw_length_in_300_mm": mm_300, "flaw_length_in_weld": None}, 1),
        (sorting.accumulating(rows), {"all_flaws_in_300_mm": mm_300, "all_flaws_in_weld": None}, 2),
        (inclusions, {"flaw_length_in_12t": twelve_walls}, 1),
    ):
        yield from _lengths(survey, sorting, families, windows, least_count)
    yield "pore_area_in_100_mm", _pore_area(survey, sorting)
    yield "stacked_height", _stacked_height(survey, sorting)
    yield "flaw_gap", _gaps(survey, sorting, "flaw_gap", sorting.is_a(*PORES, *INCLUSIONS))
    long_beads = sorting.is_a("hollow_bead") & ~(survey.mm["flaw_length"] <= mm_6 * SLACK)
    yield "hollow_bead_gap", _gaps(survey, sorting, "hollow_bead_gap", long_beads)


def in_window(survey: Survey, owner: Whole, counted: Mask, size: Any, weights: Whole | None = None) -> Floats:
    """For each counted flaw, the most of its owner's in a window that touches it; with no `size`, their total."""
    lengths = whole(survey.mm["flaw_length"]) * counted
    weights = np.ones_like(lengths) if weights is None else weights
    sums = np.bincount(owner, lengths * weights.astype(float))[owner]
    if size is not None:
        size = np.broadcast_to(whole(size), owner.shape)
        # A window that goes all round the pipe holds the total.
        fits = (survey.girth == 0) | (survey.girth > size)
        if len(placed := np.flatnonzero(counted & fits & ~survey.unplaced(owner, counted))):
            _, start, length, girth = survey.stretches(placed)
            sums[placed] = window_sums(owner[placed], start, length, girth, size[placed], weights[placed])
    return np.where(counted, sums / PER_MM, np.nan)


def stricter(survey: Survey, name: str, values: Floats, reasons: Reasons, together: Whole, sign: int = 1) -> Derived:
    """The user's own value stands if it is stricter, so an empty one may hide a stricter and stays empty."""
    untold = has_reason(reasons)
    kept = untold | survey.empty(name) | (sign * survey.values(name) >= sign * values)
    return Derived(np.where(kept, np.nan, values), reasons if untold.any() else None, together)


def _lengths(
    survey: Survey, sorting: Sorting, families: Families, windows: Mapping[str, Any], least_count: int
) -> Added:
    first, second = families
    reasons = _without_a_type(survey, sorting, np.maximum(first, second) != NONE, _SUMMING)
    sums = {name: np.full(len(first), np.nan) for name in windows}
    together = np.full(len(first), -1)
    for owner, counted, takers, labels in _sets(survey, families):
        counted = counted & (np.bincount(owner, counted)[owner] >= least_count)
        takers = takers & counted
        survey.blame(reasons, owner, "flaw_length", counted & survey.lacks("flaw_length"), _SUMMING, among=takers)
        together = np.where(counted, labels, together)
        for name, size in windows.items():
            sums[name] = np.where(takers, in_window(survey, owner, counted, size), sums[name])
    for name, values in sums.items():
        yield name, stricter(survey, name, values, reasons, together)


def _sets(survey: Survey, families: Families) -> Iterator[tuple[Whole, Mask, Mask, Whole]]:
    """Each way to sum: the owners, the flaws that count, those that take the sum, and labels for what is joined.

    A flaw that may be in either of two families is left out of the others' sums. Its own takes all that may be in both.
    """
    (first, second), weld = families, survey.weld
    count = max(first.max(), second.max()) + 2
    sure, owner = (first == second) & (first != NONE), weld * count + first + 1
    yield owner, sure, sure, owner
    pairs = np.where(first != second, (first + 1) * count + second + 1, 0)
    for pair in np.flatnonzero(np.bincount(pairs)[1:]) + 1:
        either, takers = [each - 1 for each in divmod(pair, count) if each], pairs == pair
        counted = (np.isin(first, either) | np.isin(second, either)) & survey.anywhere(weld, takers)
        yield weld, counted, takers, weld * count


def _pore_area(survey: Survey, sorting: Sorting) -> Derived:
    """Each pore's area is spread evenly along its length."""
    pores, diameter = sorting.is_a("porosity"), survey.mm["flaw_length"]
    reasons = _without_a_type(survey, sorting, pores, _SUMMING)
    pores = survey.several(pores)
    survey.blame(reasons, survey.weld, "flaw_length", pores & survey.lacks("flaw_length"), _SUMMING, among=pores)
    steps = np.minimum(-(-whole(diameter) // _DIAMETER_STEP), _MOST_STEPS)
    squares = in_window(survey, survey.weld, pores, 100, steps) * _DIAMETER_STEP / PER_MM
    own = np.minimum(diameter, 100) * steps * _DIAMETER_STEP / PER_MM
    area = np.where(squares > own * (1 + 1e-6), np.pi / 4 * squares, np.nan)
    return stricter(survey, "pore_area_in_100_mm", area, reasons, np.where(pores, survey.weld, -1))


def _stacked_height(survey: Survey, sorting: Sorting) -> Derived:
    """Each flaw is first lengthened by its height at both ends."""
    weld, height, reasons = survey.weld, whole(survey.mm["flaw_height"]), survey.no_reasons()
    sized = survey.several(~survey.lacks("flaw_height") & ~sorting.is_a("cluster_porosity"))
    matters = sized & ~(np.bincount(weld, height * sized)[weld] / PER_MM <= 0.2 * survey.mm["thickness"] * SLACK)
    for name in ("flaw_start", "flaw_length"):
        survey.blame(reasons, weld, name, sized & survey.lacks(name), _STACKING, among=matters)
    survey.blame_girth(reasons, _STACKING)
    reasons[~matters] = None

    stacked = np.zeros_like(height)
    unplaced = survey.unplaced(weld, sized) | survey.anywhere(weld, sized & survey.lacks("flaw_length"))
    if len(placed := np.flatnonzero(sized & ~unplaced)):
        start, length = (survey.start - height)[placed], (survey.length + 2 * height)[placed]
        stacked[placed] = deepest_layers(weld[placed], start, length, survey.girth[placed], height[placed])
    over = sized & (stacked > height)
    together = np.where(over | has_reason(reasons), weld, -1)
    return stricter(survey, "stacked_height", np.where(over, stacked / PER_MM, np.nan), reasons, together)


def _gaps(survey: Survey, sorting: Sorting, name: str, among: Mask) -> Derived:
    """Flaws that cannot be placed may touch."""
    reasons, among = _without_a_type(survey, sorting, among, _SPACING), survey.several(among)
    survey.blame(reasons, survey.weld, "flaw_length", among & survey.lacks("flaw_length"), _SPACING, among=among)
    gaps = np.where(among, 0.0, np.nan)
    if len(placed := np.flatnonzero(among & ~survey.unplaced(survey.weld, among))):
        gaps[placed] = nearest_gaps(*survey.stretches(placed)) / PER_MM
    return stricter(survey, name, gaps, reasons, np.where(among, survey.weld, -1), sign=-1)


def _without_a_type(survey: Survey, sorting: Sorting, among: Mask, lead: str) -> Reasons:
    reasons = survey.no_reasons()
    survey.blame(reasons, survey.weld, "flaw_type", sorting.untyped, lead, among=among | sorting.untyped)
    return reasons
