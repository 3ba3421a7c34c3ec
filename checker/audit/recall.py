"""What a report accepted, and would not be accepted today."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.coverage import absent_cases, covered
from checker.audit.comparison import PASSING, new_doubts
from checker.audit.stored import Key, StoredResult, key_of
from checker.errors import InputError
from checker.explain.missing_fields import stalled_tiers
from checker.job.doubts import Doubt
from checker.job.table import row_label

_ACCEPTED = ("pass", "overruled", "waived")
_Feature = tuple[str | None, str]


class Recall(NamedTuple):
    """`was` and `now` are verdicts. With no `feature` it is the whole report, and with no `check` every check.

    For a check of a second tier that lacks inputs, `needs` names all that the tier lacks.
    """

    group: str | None
    feature: str | None
    case: str | None
    check: str | None
    was: str
    now: str
    reason: str = ""
    needs: tuple[str, ...] = ()

    @property
    def _subject(self) -> str:
        return row_label(self.feature, self.group, self.case) if self.feature else self.group or "The component"

    @property
    def short_text(self) -> str:
        """The same for all the checks of a second tier that lacks inputs."""
        if not self.needs:
            return self.text
        more = f" and {len(self.needs) - 2} more" * (len(self.needs) > 2)
        return f"{self._subject}: no second tier is possible without {', '.join(self.needs[:2])}{more}."

    @property
    def text(self) -> str:
        was, now = (verdict.replace("_", " ") for verdict in (self.was, self.now))
        check, reason = f", {self.check}" if self.check else "", f": {self.reason}" if self.reason else ""
        return f"{self._subject}{check}: it was “{was}”, and is now “{now}”{reason.rstrip('.')}."


def recalled(stored: StoredResult, today: Assessment | InputError, *, same_checks: bool) -> list[Recall]:
    """With the `same_checks`, one that passed is recalled even where its feature failed another."""
    earlier = {key_of(each): each["verdict"] for each in stored["checks"]}
    accepted: dict[_Feature, bool] = {}
    for (group, feature, _, _), verdict in earlier.items():
        accepted[group, feature] = accepted.get((group, feature), True) and verdict in _ACCEPTED
    clean = list(stored.get("nothing_found", ()))
    if isinstance(today, InputError):
        reason = f"its input is now refused: {today.problems[0]}"
        found = [Recall(*key, None, None, "pass", "not_assessed", reason) for key, was in accepted.items() if was]
        found += [Recall(name, None, None, None, "pass", "not_assessed", reason) for name in clean]
    else:
        found = list(_no_longer_accepted(earlier, accepted, list(_open_results(today)), same_checks))
        found += _doubted(accepted, clean, new_doubts(stored, today), {each[:2] for each in found})
    if not found and stored["verdict"] in PASSING and (isinstance(today, InputError) or today.verdict not in PASSING):
        now, reasons = (
            ("incomplete", map(str, today.problems)) if isinstance(today, InputError) else (today.verdict, today.gaps)
        )
        return [Recall(None, None, None, None, stored["verdict"], now, next(iter(reasons), ""))]
    return found


def _doubted(
    accepted: Mapping[_Feature, bool], clean: Sequence[str], doubts: Sequence[Doubt], named: Collection[object]
) -> Iterator[Recall]:
    """Each group that was accepted as a whole, and each accepted feature that is in no group."""
    rejected = {group for (group, _), was in accepted.items() if not was}
    subjects = [
        (None, feature) if group is None else (group, None) for (group, feature), was in accepted.items() if was
    ]
    for group, feature in dict.fromkeys([*subjects, *((name, None) for name in clean)]) if doubts else ():
        doubt = next((each for each in doubts if each.bears_on(group)), None)
        if doubt and (group is None or group not in rejected) and (group, feature) not in named:
            reason = f"there is a doubt about {doubt.place}: {doubt.message}"
            yield Recall(group, feature, None, None, "pass", "not_assessed", reason)


def _no_longer_accepted(
    earlier: Mapping[Key, str], accepted: Mapping[_Feature, bool], open_now: Sequence[Recall], same_checks: bool
) -> Iterator[Recall]:
    # A feature that the report does not list was overlooked, unless it is a rejected one under another name.
    rejected = Counter(group for (group, _), was in accepted.items() if not was)
    rejected.subtract(group for group, _ in {(each.group, each.feature) for each in open_now})
    for each in open_now:
        assert each.feature is not None
        was = earlier.get((each.group, each.feature, each.case, each.check or ""))
        feature = accepted.get((each.group, each.feature))
        if feature and each.check and was is None:
            yield each._replace(was="pass", reason=f"the report accepted it without this check; {each.reason}")
        elif feature or (same_checks and was in _ACCEPTED):
            yield each._replace(was=was or "pass")
        elif feature is None and each.check and rejected[each.group] < 0:
            yield each._replace(was="not_listed")


def _open_results(assessment: Assessment) -> Iterator[Recall]:
    numbers = np.flatnonzero(np.isin(assessment.results.verdicts, _ACCEPTED, invert=True))
    results = assessment.results.take(numbers)
    needs = {each.number: tuple(tier.needs) for tier in stalled_tiers(assessment, results) for each in tier.results}
    for each in results:
        reason = "; ".join(each.reasons)
        yield Recall(
            each.group, each.feature, each.case, each.check, "", each.verdict, reason, needs.get(each.number, ())
        )
    made = details(assessment)
    for table in made.tables.values():
        gaps = [(np.flatnonzero(~covered(table, made.runs)), "no check of the ruleset applies")]
        gaps += [
            (rows, f"the required load case {case} is absent") for case, rows in absent_cases(table, made.job.ruleset)
        ]
        for row, reason in ((row, reason) for rows, reason in gaps for row in rows.tolist()):
            yield Recall(
                table.groups.at(row),
                table.ids[table.feature[row]],
                table.cases.at(row),
                None,
                "",
                "not_assessed",
                reason,
            )
