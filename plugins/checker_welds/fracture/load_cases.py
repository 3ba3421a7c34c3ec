"""Whether a crack survives every load case of its feature, without trying each of them.

The cases are sorted into nested sets of like loads. A crack that survives a bound on a whole set survives each case in
it, and one that fails a set's severest case is done with. Only the sets between the two are opened, so the answer is
exactly that of trying them all.
"""

from typing import NamedTuple

import numpy as np

from checker_welds.columns import Indices, Mask
from checker_welds.fracture.on_columns import LOAD_CASE, LOADS, Arrays, bounded, compact, judged, take

_TOUGHNESSES = ("toughness_ceiling", "toughness_scale", "shelf_scale")
# A set has a bound only if its cases agree in all of these.
_SETTING = [name for name in LOAD_CASE if name not in (*LOADS, *_TOUGHNESSES)]
# So many cases are cheaper to try than to bound. A larger set is cut into as many parts.
_FEW = 6
# Pairs of a crack and a set. The formulas keep some 400 columns, so this bounds the memory.
_AT_A_TIME = 16_384


class _Sets(NamedTuple):
    """One level: sets of cases that lie together, and where each set of the level above begins among them."""

    first_part: Indices
    several: Mask
    has_bound: Mask
    bound: Arrays
    severest: Indices


class LoadCases:
    """The load cases of each row's feature. They lie together, and a row is one of them."""

    def __init__(self, feature: Indices, columns: Arrays) -> None:
        self._starts = np.flatnonzero(np.diff(feature, prepend=-1))
        counts = np.diff(self._starts, append=len(feature))
        self._feature = np.repeat(np.arange(len(counts)), counts)
        self.first = self._starts[self._feature]
        self._columns = compact({name: columns[name] for name in LOAD_CASE})
        width = np.where(columns["has_plate_width"], columns["plate_width"], np.inf)
        self._narrowest = np.lexsort((width, self._feature))[self.first]
        self._levels = _levels(self._starts, len(feature), self._columns)

    def every(self, holds: Mask) -> Mask:
        everywhere: Mask = np.logical_and.reduceat(holds, self._starts)[self._feature]
        return everywhere

    def in_range(self, rows: Indices, crack: Arrays) -> Mask:
        """Whether each row's crack is within the formulas' range in all the cases."""
        return self._judged(self._narrowest[rows], crack)["in_range"]

    def survived(self, rows: Indices, crack: Arrays) -> Mask:
        """Whether each row's crack is in range, and inside the diagram, in all the cases."""
        survives = np.ones(len(rows), dtype=bool)
        pending = self._parts(0, np.arange(len(rows)), self._feature[rows])
        while pending:
            depth, cracks, sets = pending.pop()
            level, alive = self._levels[depth], survives[cracks]
            cracks, sets = cracks[alive], sets[alive]
            unsettled = np.ones(len(cracks), dtype=bool)
            if (some := level.has_bound[sets]).any():
                own = take(crack, cracks[some])
                unsettled[some] = ~bounded(**take(level.bound, sets[some]), **own, length=2 * own["c"])["survives"]
            if not unsettled.any():
                continue
            cracks, sets = cracks[unsettled], sets[unsettled]
            verdicts = self._judged(level.severest[sets], take(crack, cracks))
            survives[cracks[~(verdicts["in_range"] & verdicts["inside"])]] = False
            if (opened := level.several[sets] & survives[cracks]).any():
                pending += self._parts(depth + 1, cracks[opened], sets[opened])
        return survives

    def _judged(self, cases: Indices, crack: Arrays) -> dict[str, Mask]:
        return judged(**take(self._columns, cases), **crack, length=2 * crack["c"])

    def _parts(self, depth: int, cracks: Indices, sets: Indices) -> list[tuple[int, Indices, Indices]]:
        """Each crack with each part of its set, in batches."""
        first_part = self._levels[depth].first_part
        count = first_part[sets + 1] - first_part[sets]
        parts = np.repeat(first_part[sets] - np.cumsum(count) + count, count) + np.arange(count.sum())
        cracks = np.repeat(cracks, count)
        batches = (slice(start, start + _AT_A_TIME) for start in range(0, len(parts), _AT_A_TIME))
        return [(depth, cracks[batch], parts[batch]) for batch in batches]


def _levels(features: Indices, count: int, columns: Arrays) -> list[_Sets]:
    """From whole features down to single cases. Each set is cut across the load that varies most within it."""
    settings = [columns[name] for name in _SETTING if columns[name].ndim]
    setting = np.unique(settings, axis=1, return_inverse=True)[1].ravel() if settings else np.zeros(count, dtype=int)
    loads = [columns[name] for name in LOADS]
    severity = np.broadcast_to(sum(loads) - sum(columns[name] for name in _TOUGHNESSES), count)
    varying = np.array([severity, *(columns[name] for name in (*LOADS, *_TOUGHNESSES) if columns[name].ndim)])
    varying = varying[1:] if len(varying) > 1 else varying

    levels: list[_Sets] = []
    order, above = np.arange(count), features
    while not levels or levels[-1].several.any():
        sizes = np.diff(above, append=count)
        owner = np.repeat(np.arange(len(above)), sizes)
        spread = np.maximum.reduceat(varying[:, order], above, 1) - np.minimum.reduceat(varying[:, order], above, 1)
        order = order[np.lexsort((varying[spread.argmax(axis=0)[owner], order], setting[order], owner))]
        parts = np.where(sizes <= _FEW, sizes, _FEW if levels else 1)
        part = (np.arange(count) - above[owner]) * parts[owner] // sizes[owner]
        starts = np.flatnonzero(np.diff(owner * _FEW + part, prepend=-1))
        ends = np.append(starts[1:], count) - 1
        several = ends > starts
        has_bound = several & (setting[order[starts]] == setting[order[ends]])
        severest = order[np.lexsort((severity[order], owner * _FEW + part))[ends]]
        bound = _bound(take(columns, order), starts) if has_bound.any() else {}
        levels.append(_Sets(np.searchsorted(starts, np.append(above, count)), several, has_bound, bound, severest))
        above = starts
    return levels


def _bound(columns: Arrays, starts: Indices) -> Arrays:
    """For each set, its greatest and least loads and its least toughness."""

    def extreme(ufunc: np.ufunc, name: str) -> np.ndarray:
        return ufunc.reduceat(columns[name], starts) if columns[name].ndim else columns[name]

    return {
        **take({name: columns[name] for name in _SETTING}, starts),
        **{name: extreme(np.maximum, name) for name in LOADS},
        **{f"least_{name}": extreme(np.minimum, name) for name in LOADS},
        **{name: extreme(np.minimum, name) for name in _TOUGHNESSES},
    }
