"""Repair rates, for each welder and for the job: by welds, and by length."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Entries, Schedule
from checker_welds.columns import Indices, Mask
from checker_welds.log.fields import each_distinct, is_blank
from checker_welds.log.life import Life
from checker_welds.log.stretches import Stretch, total_length

_HEADERS = ("Welder", "Welds", "Needed repair", "By welds (%)", "Undecided", "Weld length", "Rejected", "By length (%)")
_NOTE = (
    "A weld counts once, however often it was repaired, and for each of its welders. The rejected length is that of "
    "the indications that needed repair. Only welds of known length count in the lengths."
)


def welders_of(entries: Entries) -> NDArray[Any]:
    def split(note: str) -> tuple[str, ...]:
        names = (name.strip() for part in note.split(" | ") if not is_blank(part) for name in re.split("[/,;+&]", part))
        return tuple(dict.fromkeys(name for name in names if not is_blank(name)))

    return each_distinct(entries.values("welder"), split, (), object)


def repair_rates(
    life: Life,
    welders: NDArray[Any],
    to_cut: Mask,
    repairs: Mapping[str, int],
    decisions: Mapping[str | None, tuple[str, str]],
    printed: Callable[..., str],
) -> list[Schedule]:
    """A flaw is charged to the welders of its own row. One found after a repair, or with none, to all of the weld's."""
    names = life.names[np.unique(life.weld, return_index=True)[1]].tolist()
    if names == [None]:
        return []
    made: dict[str, set[int]] = {}
    for index in np.flatnonzero(welders.astype(bool) & (life.stage == 0)).tolist():
        for welder in welders[index]:
            made.setdefault(welder, set()).add(int(life.weld[index]))
    flaws: dict[int, list[int]] = {}
    for index in np.flatnonzero(to_cut).tolist():
        flaws.setdefault(int(life.weld[index]), []).append(index)
    lengths = np.full(len(names), np.nan)
    np.fmax.at(lengths, life.weld, life.entries.values("weld_length"))
    is_undecided = np.array([decisions.get(name, ("",))[0] == "not_assessed" for name in names])
    was_repaired = np.array([repairs.get(name, 0) > 0 for name in names])

    def row(welder: str | None, welds: Indices) -> tuple[str | float | None, ...]:
        repaired, rejected = int(np.count_nonzero(was_repaired[welds])), 0.0
        for weld in (weld for weld in welds.tolist() if weld in flaws):
            own = [at for at in flaws[weld] if welder in (None, *welders[at]) or life.stage[at] or not welders[at]]
            repaired += bool(own) - int(was_repaired[weld])
            if own and not np.isnan(lengths[weld]):
                stretches: list[Stretch] = list(map(life.stretch, own))
                rejected += min(total_length(stretches, life.girth[own[0]]), lengths[weld])
        whole, undecided = float(np.nansum(lengths[welds])), int(np.count_nonzero(is_undecided[welds]))
        counts = welder or "Whole job", len(welds), repaired, round(100 * repaired / len(welds), 1), undecided
        if not whole:
            return *counts, "not given", "", None
        sizes = (printed(size, "mm", "nearest", max(4, len(f"{size:.0f}"))) for size in (whole, rejected))
        return *counts, *sizes, round(100 * rejected / whole, 2)

    rows = [row(welder, np.array(sorted(made[welder]))) for welder in sorted(made)]
    return [Schedule("Repair rates", _HEADERS, [*rows, row(None, np.arange(len(names)))], _NOTE)]
