"""What a plugin makes of each group's results, such as a list of what to repair."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from checker.assess.assessment import Assessment
from checker.errors import RuleDefinitionError
from checker.explain.feature_verdicts import GroupView
from checker.explain.group_decisions import URGENCY, Decided, Standing, decided
from checker.job.table import MAX_ROWS
from checker.rules.figures import Figure
from checker.rules.kinds import Listing
from checker.rules.log_reading import Overview, Schedule
from checker.rules.rule import fault
from checker.units.table import UnitSystem


class GroupDecision(NamedTuple):
    """`verdict` is pass, waived, not_assessed or fail, and `decision` the plugin's word for it.

    `measures` has the numbers of each of `rows`, and `facts` what the plugin says of the group as data.
    """

    name: str
    verdict: str
    decision: str
    remark: str
    rows: tuple[tuple[str, ...], ...]
    rows_left_out: int
    figure: Figure | None
    measures: Sequence[Mapping[str, tuple[float, str]]] = ()
    facts: Mapping[str, Any] = {}


class Summary(NamedTuple):
    """One kind's groups. `headers` head each group's `rows`.

    `tally` holds each verdict, its decision and its number of groups, with those left out, the most urgent first.
    `counted` says how many groups and features there are, if the plugin has words for them.
    """

    title: str
    headers: tuple[str, ...]
    groups: tuple[GroupDecision, ...]
    groups_left_out: int
    tally: tuple[tuple[str, str, int], ...] = ()
    counted: str = ""
    schedules: tuple[Schedule, ...] = ()
    noun: str = "group"

    @property
    def counts(self) -> str:
        decisions = ", ".join(f"{count:,} {decision}" for _, decision, count in self.tally)
        return decisions + f" ({self.counted})" * bool(self.counted)


def summaries(
    assessment: Assessment, units: UnitSystem, *, most_groups: int, most_rows: int, most_figures: int
) -> list[Summary]:
    """Past `most_groups`, the most urgent groups are kept. `most_rows` and `most_figures` count over all the groups."""
    found = []
    for kind in decided(assessment):
        groups, overview = kind.groups, kind.overview(units)
        urgent = _by_urgency(groups)[:most_groups]
        decisions, rows_left, figures_left = {}, most_rows, most_figures
        for place, number in enumerate(urgent):
            # One long list must leave a row for each of the other groups that need one.
            waiting = sum(groups[later].verdict != "pass" for later in urgent[place + 1 : place + 1 + rows_left])
            share = max(rows_left - waiting, min(rows_left, 1))
            made = decisions[number] = _decision(kind, groups[number], overview, units, share, figures_left > 0)
            rows_left, figures_left = rows_left - len(made.rows), figures_left - (made.figure is not None)
        found.append(_summary(kind, decisions, overview))
    return found


def whole_summaries(
    assessment: Assessment, units: UnitSystem, *, most_told: int = MAX_ROWS, most_figures: int = 0
) -> list[Summary]:
    """Every group, and every row of each that fails or is waived.

    The groups that are not assessed share `most_told` rows, but have one each at least. Past the `most_told` most
    urgent groups, one that simply passes has only what its history says.
    """
    found = []
    for kind in decided(assessment):
        overview, decisions, figures_left, rows_left = kind.overview(units), {}, most_figures, most_told
        ranks = kind.by_feature.group_ranks() if kind.by_feature else {}
        if kind.by_feature:
            kind.by_feature.find_all_open(units, most_told)
        for place, number in enumerate(_by_urgency(kind.groups)):
            group = kind.groups[number]
            if place >= most_told and group.verdict == "pass" and (group.code is None or not ranks[group.code]):
                group = group._replace(code=None, remark=group.remark * (group.code is not None))
            most_rows = max(rows_left, 1) if group.verdict == "not_assessed" else MAX_ROWS
            with_figure = figures_left > 0 and place < most_told
            made = decisions[number] = _decision(kind, group, overview, units, most_rows, with_figure)
            rows_left -= len(made.rows) * (group.verdict == "not_assessed")
            figures_left -= made.figure is not None
        found.append(_summary(kind, decisions, overview))
    return found


def _by_urgency(groups: Sequence[Standing]) -> list[int]:
    return sorted(range(len(groups)), key=lambda number: URGENCY[groups[number].verdict])


def _summary(kind: Decided, decisions: Mapping[int, GroupDecision], overview: Overview) -> Summary:
    offer, verdicts = kind.offer, Counter(group.verdict for group in kind.groups)
    counts = len(kind.groups), len(kind.by_feature.ranks) if kind.by_feature else 0
    try:
        schedules = tuple(overview.schedules())
    except (Exception, SystemExit) as error:
        schedules = (Schedule("Tables", (), (), fault("They could not be made", error)),)
    return Summary(
        offer.title,
        tuple(offer.headers),
        tuple(decisions[number] for number in sorted(decisions)),
        len(kind.groups) - len(decisions),
        tuple((each, kind.word(each), verdicts[each]) for each in URGENCY if verdicts[each]),
        ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for count, noun in zip(counts, offer.nouns, strict=False)),
        schedules,
        *offer.nouns[:1],
    )


def _decision(
    kind: Decided, group: Standing, overview: Overview, units: UnitSystem, most_rows: int, with_figure: bool
) -> GroupDecision:
    """The verdict is settled before the plugin runs, so a fault of the plugin costs only its own part."""
    offer, view, name = kind.offer, None, kind.offer.ungrouped if group.group is None else group.group
    listing, figure, remarks = Listing(""), None, [group.remark, overview.remarks.get(group.group, "")]
    if kind.by_feature and group.code is not None:
        view = GroupView(name, kind.by_feature, kind.by_feature.features_in(group.code), units)
        try:
            listing = _checked(offer.listing(view, most_rows), len(offer.headers), most_rows)
        except (Exception, SystemExit) as error:
            remarks.append(fault("The list could not be made", error))
    if view and with_figure and offer.figure:
        try:
            figure = offer.figure(view)
            if not isinstance(figure, Figure | None):
                raise RuleDefinitionError("A summary's figure is a Figure, or None.")
        except (Exception, SystemExit) as error:
            figure = None
            remarks.append(fault("The figure could not be drawn", error))
    remark, rows = " ".join(filter(None, [listing.remark, *remarks])), tuple(map(tuple, listing.rows))
    decision, facts = kind.word(group.verdict), overview.facts.get(group.group, {})
    return GroupDecision(
        name, group.verdict, decision, remark, rows, listing.rows_left_out, figure, listing.measures, facts
    )


def _checked(listing: Listing, columns: int, most_rows: int) -> Listing:
    rows = [tuple(map(str, row)) for row in listing.rows]
    if any(len(row) != columns for row in rows):
        raise RuleDefinitionError(f"Each row needs {columns} cells, one for each header.")
    left_out = int(listing.rows_left_out) + len(rows[most_rows:])
    return Listing(str(listing.remark), rows[:most_rows], left_out, list(listing.measures)[:most_rows])
