"""The decision on every group that a plugin summarises."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.feature_ranks import BEST_TO_WORST
from checker.explain.feature_verdicts import FeatureVerdicts, GroupView, printed
from checker.job.doubts import Doubt
from checker.job.records import Record
from checker.rules.kinds import GroupSummary
from checker.rules.log_reading import Outcome, Overview
from checker.rules.rule import fault
from checker.units.table import UnitSystem

URGENCY = {"fail": 0, "not_assessed": 1, "waived": 2, "pass": 3}
_SHORT_OF_ACCEPTANCE = {"pass": "passes these checks", "waived": "passes these checks with waiver"}


class Standing(NamedTuple):
    """`group` is None for the features in no group. `code` is that of its features in their table, if it has any."""

    group: str | None
    verdict: str
    code: int | None
    remark: str


class Decided(NamedTuple):
    """One kind's groups, in the component's order."""

    kind: str
    offer: GroupSummary
    by_feature: FeatureVerdicts | None
    groups: list[Standing]
    record: Record | None

    def word(self, verdict: str) -> str:
        return str(self.offer.decisions.get(verdict) or verdict.replace("_", " "))

    def overview(self, units: UnitSystem) -> Overview:
        """The decisions are settled before the plugin runs, so its fault costs only its own part."""
        if self.record is None:
            return Overview({}, {}, tuple)
        features = np.arange(len(self.record.counted))
        everything = GroupView("", self.by_feature, features, units) if self.by_feature else None
        decisions = {each.group: (each.verdict, self.word(each.verdict)) for each in self.groups}
        earlier = self.record.earlier or ()
        try:
            outcome = Outcome(everything, self.record.counted, earlier, decisions, partial(printed, units))
            return self.record.examinations.overview(outcome)
        except (Exception, SystemExit) as error:
            return Overview({}, dict.fromkeys(decisions, fault("Its history could not be told", error)), tuple)


def decided(assessment: Assessment) -> Iterator[Decided]:
    job, tables, *_ = details(assessment)
    offers = [
        (kind, each.summary)
        for kind in dict.fromkeys([*job.ruleset.kinds(), *tables])
        for each in job.ruleset.about.get(kind, ())
        if each.summary
    ]
    by_kind = {kind: FeatureVerdicts(assessment, table) for kind, table in tables.items()} if offers else {}
    for kind, offer in offers:
        if offer.decided_by and job.ruleset.covered(kind).isdisjoint(offer.decided_by):
            offer = offer._replace(decisions={**offer.decisions, **_SHORT_OF_ACCEPTANCE})
        if groups := _doubted(_standings(job.component.groups, by_kind, kind), job.doubts):
            yield Decided(kind, offer, by_kind.get(kind), groups, job.records.get(kind))


def group_records(assessment: Assessment) -> Iterator[dict[str, Any]]:
    """Every group as data, with what its plugin adds."""
    for each in decided(assessment):
        words, facts = {verdict: each.word(verdict).replace(" ", "_") for verdict in URGENCY}, each.overview("si").facts
        for group, verdict, _, _ in each.groups:
            own = {"group": group, "decision": words[verdict], "kind": each.kind, "verdict": verdict}
            yield {**own, **facts.get(group, {}), **own}


def _standings(records: Mapping[str, str | None], by_kind: Mapping[str, FeatureVerdicts], kind: str) -> list[Standing]:
    """Every group but those whose features are all of other kinds."""
    own: dict[str | None, tuple[int, str]] = {}
    others: dict[str | None, int] = {}
    for name, by_feature in by_kind.items():
        for code, rank in by_feature.group_ranks().items():
            group = by_feature.table.groups.names[code] if code >= 0 else None
            if name == kind:
                own[group] = code, "pass" if BEST_TO_WORST[rank] == "overruled" else BEST_TO_WORST[rank]
            else:
                others[group] = max(rank, others.get(group, 0))
    found = []
    for group in dict.fromkeys([*records, *own]):
        if group in own:
            code, verdict = own[group]
            troubled = group is not None and others.get(group, 0) > BEST_TO_WORST.index("waived")
            remark = "A feature of another kind in this group does not pass." if troubled else ""
            found.append(Standing(group, verdict, code, remark))
        elif group is not None and group not in others:
            if records[group]:
                found.append(Standing(group, "pass", None, f"Examined, and nothing found ({records[group]})."))
            else:
                found.append(Standing(group, "not_assessed", None, "Neither a feature nor `nothing_found` is given."))
    return found


def _doubted(groups: list[Standing], doubts: Sequence[Doubt]) -> list[Standing]:
    """A group that fails is decided, whatever else may be in it."""
    general = next((doubt for doubt in doubts if not doubt.groups), None)
    own = {group: doubt for doubt in reversed(doubts) for group in doubt.groups}
    for number, each in enumerate(groups) if doubts else ():
        if doubt := own.get(each.group, general):
            why = f": {doubt.message}" if len(doubt.groups) == 1 else ""
            remark = f"{each.remark} There is a doubt about {doubt.place}{why}.".strip()
            groups[number] = each._replace(verdict="fail" if each.verdict == "fail" else "not_assessed", remark=remark)
    return groups
