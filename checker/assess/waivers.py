"""Applies each waiver to the one result that it names, if its fingerprint still matches."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Literal, NamedTuple

import numpy as np

from checker.assess.check_run import CheckRun
from checker.assess.fingerprints import Fingerprints
from checker.assess.verdict_columns import OVERRULED, PASS, WAIVED
from checker.job.component import Waiver
from checker.job.job import Job
from checker.job.table import SUMMED_CASE, row_label

Status = Literal["applied", "stale", "unmatched", "not_needed"]
_NOTICES = {
    "stale": "is stale, and is not applied: the result, a parameter or an input has changed since it was given",
    "unmatched": "matches no result: check its feature, group, case and check",
    "not_needed": "is not needed: the check does not fail",
}


class WaiverUse(NamedTuple):
    """`at` is the number of the run and the position in it, where the waiver names a result."""

    waiver: Waiver
    status: Status
    at: tuple[int, int] | None

    @property
    def notice(self) -> str | None:
        waiver = self.waiver
        label = row_label(waiver.feature, waiver.group, waiver.case)
        return None if self.status == "applied" else f"The waiver of {waiver.check} on {label} {_NOTICES[self.status]}."


def apply_waivers(
    job: Job, runs: Sequence[CheckRun], fingerprints: Mapping[str, Fingerprints]
) -> tuple[WaiverUse, ...]:
    """Runs last, so that a waived fallback overrules nothing and a waived case still counts in its sum."""
    if not (waivers := job.component.waivers):
        return ()
    from checker.assess.earlier_fingerprints import EarlierFingerprints

    places, spelt, uses = _places(waivers, runs), _spelt_fields(job), []
    earlier = {run.table.kind: EarlierFingerprints(run.table, spelt) for run in runs}
    for waiver in waivers:
        at = places.get((waiver.check, waiver.feature, waiver.group, waiver.case))
        status: Status = "unmatched"
        if at:
            run, position = runs[at[0]], at[1]
            if run.judgement.verdict[position] in (PASS, OVERRULED):
                status = "not_needed"
            elif waiver.fingerprint in chain(
                fingerprints[run.table.kind].of(run, np.array([position])), earlier[run.table.kind].of(run, position)
            ):
                status = "applied"
                run.judgement.verdict[position] = WAIVED
            else:
                status = "stale"
        uses.append(WaiverUse(waiver, status, at))
    return tuple(uses)


def _spelt_fields(job: Job) -> set[str]:
    """Those that a log's column gave by a plugin's spelling: not by the field's own name, nor by the user's word."""
    targets = (target for own in (job.mapping, *(log.columns for log in job.given_logs)) for target in own.values())
    mapped = {word for target in targets for word in re.findall(r"\w+", target or "")}
    readings = (each for log in job.logs for each in log.readings)
    inferred = {name for record in job.records.values() for name in record.inferred}
    return ({each.field for each in readings if each.field and each.field not in each.header} - mapped) | inferred


def _places(
    waivers: Sequence[Waiver], runs: Sequence[CheckRun]
) -> dict[tuple[str, str, str | None, str | None], tuple[int, int]]:
    places = {}
    for number, run in enumerate(runs):
        table, named = run.table, {waiver.feature for waiver in waivers if waiver.check == run.check.id}
        features = [index for index, name in enumerate(table.ids) if name in named] if named else []
        for position in np.flatnonzero(np.isin(table.feature[run.rows], features)).tolist():
            row = run.rows[position]
            case = SUMMED_CASE if run.summed else table.cases.at(row)
            places[run.check.id, table.ids[table.feature[row]], table.groups.at(row), case] = number, position
    return places
