"""The verdicts of one check on its rows, as columns."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.formula.columns import Floats, Indices, Mask
from checker.rules.steps import Missing
from checker.units.printing import Rounding, digits_apart, number_text
from checker.units.table import Unit, UnitSystem, in_system

VERDICTS = ("pass", "fail", "not_assessed", "overruled", "waived")
PASS, FAIL, NOT_ASSESSED, OVERRULED, WAIVED = map(np.uint8, range(len(VERDICTS)))
# In order of precedence.
CAUSES = (None, "missing", "outside_range", "not_finite", "rule_error")


class Figures(NamedTuple):
    """The two sides of a comparison that went the wrong way, in base units, for each row of its reason."""

    left_name: str
    left: Floats
    relation: str
    right_name: str
    right: Floats
    unit: Unit
    with_excess: bool
    roundings: tuple[Rounding, Rounding] = ("nearest", "nearest")


class Reason(NamedTuple):
    """Words for some rows, which are in rising order. They are put together only for rows that are printed."""

    rows: Indices
    text: str
    figures: Figures | None = None
    fields: tuple[str, ...] = ()

    def sentences(self, positions: Indices, system: UnitSystem) -> list[str]:
        if self.figures is None:
            return [self.text] * len(positions)
        left_name, lefts, relation, right_name, rights, unit, with_excess, roundings = self.figures
        unit = in_system(unit, system)
        suffix = f" {unit.symbol}" if unit.symbol else ""

        # Rows share their figures often enough to make this worth while.
        @cache
        def worded(left: float, right: float) -> str:
            texts = text_of(left, rounding=roundings[0]), text_of(right, rounding=roundings[1])
            if texts[0] == texts[1] and relation in ("<", ">", "≠", "!="):
                texts = number_text(left, digits := digits_apart(left, right)), number_text(right, digits)
            excess = f", by {number_text(abs(left - right), 3)}{suffix}" if with_excess and relation in "<>" else ""
            sentence = f"{self.text}: {left_name}{texts[0]}{suffix} {relation} {right_name}{texts[1]}{suffix}{excess}"
            return sentence.replace(f"unlimited{suffix}", "unlimited")

        text_of = cache(number_text)
        return list(map(worded, *(unit.from_base(side[positions]).tolist() for side in (lefts, rights))))


class CriterionColumns(NamedTuple):
    """`utilisation` is NaN where there is none, and infinite where a demand meets no capacity."""

    name: str
    cumulative: bool
    applies: Mask
    holds: Mask
    utilisation: Floats


class VerdictColumns(NamedTuple):
    """`verdict` and `cause` index VERDICTS and CAUSES. Values are in base units; NaN is no value, infinity no limit."""

    verdict: NDArray[np.uint8]
    cause: NDArray[np.uint8]
    utilisation: Floats
    criteria: list[CriterionColumns]
    values: dict[str, Floats]
    reasons: list[Reason]
    notes: list[Reason]
    warnings: list[Reason]
    words: Mapping[str, NDArray[np.object_]] = {}


def concatenated(parts: Sequence[VerdictColumns]) -> VerdictColumns:
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.verdict) for part in parts)])

    def joined(arrays: Any) -> Any:
        return np.concatenate(list(arrays))

    def shifted(lists: Any) -> list[Reason]:
        return [
            each._replace(rows=each.rows + start) for start, own in zip(starts, lists, strict=False) for each in own
        ]

    criteria = [
        CriterionColumns(*same[0][:2], *(joined(each[index] for each in same) for index in (2, 3, 4)))
        for same in zip(*(part.criteria for part in parts), strict=True)
    ]
    return VerdictColumns(
        joined(part.verdict for part in parts),
        joined(part.cause for part in parts),
        joined(part.utilisation for part in parts),
        criteria,
        {name: joined(part.values[name] for part in parts) for name in parts[0].values},
        shifted(part.reasons for part in parts),
        shifted(part.notes for part in parts),
        shifted(part.warnings for part in parts),
        {name: joined(part.words[name] for part in parts) for name in parts[0].words},
    )


def restricted(judgement: VerdictColumns, kept: Mask) -> VerdictColumns:
    """The same judgement on some of its rows."""
    new_row = np.cumsum(kept) - 1

    def narrowed(reasons: list[Reason]) -> list[Reason]:
        result = []
        for rows, text, figures, fields in reasons:
            own = kept[rows]
            if own.any():
                sides = figures and figures._replace(left=figures.left[own], right=figures.right[own])
                result.append(Reason(new_row[rows[own]], text, sides, fields))
        return result

    return VerdictColumns(
        judgement.verdict[kept],
        judgement.cause[kept],
        judgement.utilisation[kept],
        [
            CriterionColumns(*each[:2], each.applies[kept], each.holds[kept], each.utilisation[kept])
            for each in judgement.criteria
        ],
        {name: values[kept] for name, values in judgement.values.items()},
        narrowed(judgement.reasons),
        narrowed(judgement.notes),
        narrowed(judgement.warnings),
        {name: words[kept] for name, words in judgement.words.items()},
    )


def sentences_at(reasons: Sequence[Reason], rows: Indices, system: UnitSystem) -> list[tuple[str, ...]]:
    """What the reasons say of each of these rows."""
    found: list[tuple[str, ...]] = [()] * len(rows)
    first, last = (rows.min(), rows.max()) if len(rows) else (0, -1)
    for reason in reasons:
        if not len(reason.rows) or reason.rows[0] > last or reason.rows[-1] < first:
            continue
        positions = np.minimum(np.searchsorted(reason.rows, rows), len(reason.rows) - 1)
        hits = np.flatnonzero(reason.rows[positions] == rows)
        for index, sentence in zip(hits.tolist(), reason.sentences(positions[hits], system), strict=True):
            if sentence not in found[index]:
                found[index] += (sentence,)
    return found


def reasons_by_text(rows: Indices, texts: Sequence[str]) -> list[Reason]:
    """Reasons for rows that each have words of their own."""
    grouped: dict[str, list[int]] = {}
    for row, text in zip(rows.tolist(), texts, strict=True):
        grouped.setdefault(text, []).append(row)
    return [
        Reason(np.array(own), text, fields=text.fields if isinstance(text, Missing) else ())
        for text, own in grouped.items()
    ]
