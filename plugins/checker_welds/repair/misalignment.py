"""The misalignment that the log shows at each flaw."""

from collections.abc import Iterator, Mapping

import numpy as np

from checker.sdk import Derived, Features, Inputs, Missing, quantity
from checker_welds.columns import Floats, Indices, Mask

# In mm. Stretches this near each other touch.
_TOUCHING = 1e-6
_PAIRS_AT_A_TIME = 1_000_000


class LoggedMisalignment(Inputs, kind="weld_flaw"):
    logged_misalignment = quantity("e_log", "mm", "greatest misalignment that is logged at the flaw", derived=True)
    measured_misalignment = quantity("e_m", "mm", "the same, of those that have a height", derived=True)


def logged_misalignment(features: Features, combined: Mapping[str, Derived]) -> dict[str, Derived]:
    """`combined` has the start and the length of each combined flaw, which meets whatever any part of it does."""
    is_offset = features.values("flaw_type") == "misalignment"
    if not is_offset.any():
        return {}
    start, length = (_as_combined(features, combined, name) for name in ("start", "length"))
    closed = (features.values("girth_weld") == 1) | features.empty("girth_weld")
    girth = np.where(closed, features.values("weld_length"), 0)
    # An unmeasured misalignment may be the greatest.
    height = np.nan_to_num(features.values("flaw_height"), nan=np.inf, posinf=np.inf)

    measured = np.full(len(features), np.nan)
    governing = np.full(len(features), -1)
    for flaws, offsets in _pairs(features.group, is_offset, height):
        meet = _overlap(start, length, girth, flaws, offsets)
        flaws, offsets = flaws[meet], offsets[meet]
        np.fmax.at(measured, flaws, np.where(np.isinf(height[offsets]), np.nan, height[offsets]))
        met, first = np.unique(flaws, return_index=True)
        governing[met] = offsets[first]

    untold = np.flatnonzero((governing >= 0) & np.isinf(height[governing]))
    unknown = np.full(len(features), None, dtype=object)
    for flaw in untold.tolist():
        reason = f"the misalignment {features.ids[governing[flaw]]} lies at this flaw, and has no flaw_height"
        unknown[flaw] = Missing(reason, "flaw_height")
    logged, together = measured.copy(), governing.copy()
    logged[untold] = np.nan
    together[governing[governing >= 0]] = governing[governing >= 0]
    return {
        "logged_misalignment": Derived(logged, unknown if len(untold) else None, together),
        "measured_misalignment": Derived(measured, None, together),
    }


def _as_combined(features: Features, combined: Mapping[str, Derived], name: str) -> Floats:
    own = features.values(f"flaw_{name}")
    if (added := combined.get(f"combined_{name}")) is None:
        return own
    return np.where(np.isnan(added.values), own, added.values)


def _pairs(weld: Indices, is_offset: Mask, height: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Each flaw with every misalignment of its weld, the greatest first."""
    offsets, flaws = np.flatnonzero(is_offset), np.flatnonzero(~is_offset)
    offsets = offsets[np.lexsort((-height[offsets], weld[offsets]))]
    first = np.searchsorted(weld[offsets], weld[flaws])
    count = np.searchsorted(weld[offsets], weld[flaws], side="right") - first
    cuts = np.flatnonzero(np.diff(np.cumsum(count) // _PAIRS_AT_A_TIME)) + 1
    for some in np.split(np.arange(len(flaws)), cuts):
        owner = np.repeat(some, count[some])
        within = np.arange(len(owner)) - np.repeat(np.cumsum(count[some]) - count[some], count[some])
        yield flaws[owner], offsets[first[owner] + within]


def _overlap(start: Floats, length: Floats, girth: Floats, flaws: Indices, offsets: Indices) -> Mask:
    """`girth` is 0 on a straight weld. What cannot be placed, for want of a value, overlaps."""
    round_pipe = np.maximum(girth[flaws], girth[offsets])
    ahead = start[offsets] - start[flaws]
    behind = np.where(round_pipe > 0, -ahead % round_pipe, -ahead)
    ahead = np.where(round_pipe > 0, ahead % round_pipe, ahead)
    clear_ahead, clear_behind = ahead > length[flaws] + _TOUCHING, behind > length[offsets] + _TOUCHING
    apart = np.where(round_pipe > 0, clear_ahead & clear_behind, clear_ahead | clear_behind)
    placed = ~np.isnan(round_pipe + length[flaws] + length[offsets])
    return np.asarray(~(apart & placed & (np.abs(girth[flaws] - girth[offsets]) <= _TOUCHING)))
