"""The flaws that have a neighbour in their weld: where each lies, and what cannot be told of it."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Derived, Features, Missing
from checker_welds.columns import Mask
from checker_welds.flaw_types import SHAPES
from checker_welds.repair.line import LONGEST_MM, Whole, greatest_of, least_of, whole

Reasons = NDArray[np.object_]
_LENGTHS = ("flaw_start", "flaw_length", "flaw_depth", "flaw_height", "thickness", "weld_length")


class Survey:
    """Every array has an entry for each of `rows`, the features that take part. A shape does not."""

    def __init__(self, features: Features, among: Mask | bool = True) -> None:
        types = features.values("flaw_type")
        weld = features.group - features.group.min(initial=0)
        takes_part = np.logical_and.reduce([types != shape for shape in SHAPES]) & among
        self.rows = np.flatnonzero(takes_part & (np.bincount(weld, takes_part)[weld] > 1))
        self.weld, self.types = weld[self.rows], types[self.rows]
        self._features = features
        self.mm = {name: self.values(name) for name in _LENGTHS}
        self._too_large = {name: np.abs(values) > LONGEST_MM for name, values in self.mm.items()}
        for name, values in self.mm.items():
            values[self._too_large[name]] = np.nan
        self._find_girth()
        start, length = whole(self.mm["flaw_start"]), whole(self.mm["flaw_length"])
        self.start = np.where(self.girth > 0, start % np.maximum(self.girth, 1), start)
        self.length = np.where(self.girth > 0, np.minimum(length, self.girth), length)

    def values(self, name: str) -> NDArray[Any]:
        return self._features.values(name)[self.rows]

    def empty(self, name: str) -> Mask:
        return self._features.empty(name)[self.rows]

    def untold(self, name: str) -> Mask:
        return self._features.untold(name)[self.rows]

    def lacks(self, name: str) -> Mask:
        return np.asarray(np.isnan(self.mm[name]) if name in self.mm else ~self._features.given(name)[self.rows])

    def names(self, indices: Whole) -> list[str]:
        ids = self._features.ids
        return [ids[row] for row in self.rows[indices].tolist()]

    def no_reasons(self) -> Reasons:
        return np.full(len(self.rows), None, dtype=object)

    def blame(self, reasons: Reasons, owner: Whole, name: str, culprits: Mask, lead: str, among: Any = True) -> None:
        """Gives a reason to the flaws that have none yet and share an owner with a culprit, which lacks the field."""
        if not culprits.any():
            return
        indices = np.flatnonzero(culprits)
        states = np.where(self.empty(name), 1, 2 * self._too_large.get(name, np.False_))[indices]
        found: dict[int, list[tuple[str, int]]] = {}
        for number, flaw, state in zip(owner[indices].tolist(), self.names(indices), states.tolist(), strict=True):
            found.setdefault(number, []).append((flaw, state))
        texts = np.full(owner.max() + 1, None, dtype=object)
        for number, flaws in found.items():
            state = min(flaws)[1]
            alike = listed([flaw for flaw, own in flaws if own == state], 3)
            texts[number] = Missing(f"{lead}: {name} is {('missing', 'empty', 'too large')[state]} for {alike}", name)
        unexplained = ~has_reason(reasons) & among
        reasons[unexplained] = texts[owner[unexplained]]

    def blame_girth(self, reasons: Reasons, lead: str) -> None:
        for name, culprits in self._without_girth.items():
            self.blame(reasons, self.weld, name, culprits, lead)
        for name, welds in self._differing.items():
            reasons[welds & ~has_reason(reasons)] = f"{lead}: {name} differs between the flaws of this weld"

    def anywhere(self, owner: Whole, chosen: Mask) -> Mask:
        """Whether any flaw of the same owner is chosen."""
        return np.asarray(np.bincount(owner, chosen)[owner] > 0)

    def several(self, chosen: Mask) -> Mask:
        """Those of the chosen that have another in their weld."""
        return np.asarray(chosen & (np.bincount(self.weld, chosen)[self.weld] > 1))

    def unplaced(self, owner: Whole, counted: Mask) -> Mask:
        """Whether it cannot be told where one of the same owner's counted flaws lies."""
        return self.girth_untold | self.anywhere(owner, counted & self.lacks("flaw_start"))

    def stretches(self, indices: Whole) -> tuple[Whole, Whole, Whole, Whole]:
        return self.weld[indices], self.start[indices], self.length[indices], self.girth[indices]

    def spread(self, added: Sequence[tuple[str, Derived]]) -> dict[str, Derived]:
        """The added fields over all the features, with nothing for those that took no part."""

        def everywhere(values: NDArray[Any], nothing: Any) -> NDArray[Any]:
            column = np.full(len(self._features), nothing, dtype=values.dtype)
            column[self.rows] = values
            return column

        labels = {id(each.together): each.together for _, each in added}
        together = {key: everywhere(own, -1) for key, own in labels.items() if own is not None}
        return {
            name: Derived(
                everywhere(values, None if values.dtype == object else np.nan),
                None if reasons is None else everywhere(reasons, None),
                together.get(id(own)),
            )
            for name, (values, reasons, own) in added
        }

    def _find_girth(self) -> None:
        """`girth` is 0 on a straight weld, and where it cannot be told. An absent `girth_weld` is false."""
        closed = self.values("girth_weld") == 1
        girth = np.where(closed, np.maximum(whole(self.mm["weld_length"]), 1), 0)
        self._without_girth = {
            "girth_weld": self.empty("girth_weld"),
            "weld_length": closed & self.lacks("weld_length"),
        }
        greatest = greatest_of(self.weld, girth)
        self._differing = {
            "girth_weld": self.anywhere(self.weld, closed) & self.anywhere(self.weld, ~closed),
            "weld_length": (greatest - least_of(self.weld, girth) > 1)[self.weld],
        }
        doubts: Iterable[Mask] = (*self._without_girth.values(), *self._differing.values())
        self.girth_untold = self.anywhere(self.weld, np.logical_or.reduce(list(doubts)))
        self.girth = np.where(self.girth_untold, 0, greatest[self.weld])


def has_reason(reasons: Reasons) -> Mask:
    return reasons.astype(bool)


def listed(names: Sequence[str], most: int) -> str:
    """In an order that does not depend on that of the rows, with 9 before 10."""
    ordered = sorted(sorted(names), key=len)
    return ", ".join(ordered[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
