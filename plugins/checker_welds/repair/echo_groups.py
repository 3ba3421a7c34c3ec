"""Ultrasonic indications that lie close together, taken as one of their whole span."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from checker.sdk import Derived, Evidence, Features, group_step
from checker_welds.columns import Mask
from checker_welds.flaw import Echo, Flaw, Weld
from checker_welds.repair.aws_ultrasonic import AWS_RATINGS, Connection
from checker_welds.repair.echoes import Grouped
from checker_welds.repair.imperfection import Inspection
from checker_welds.repair.iso_ultrasonic import ISO_11666, Echoing, Level
from checker_welds.repair.line import PER_MM, greatest_of, whole
from checker_welds.repair.spacing import chain_spans
from checker_welds.repair.sums import in_window, stricter
from checker_welds.repair.survey import Reasons, Survey, has_reason

_GROUPING = "it cannot be told which indications are grouped"
_SOURCE = (
    "The spacing is from memory of {}, and is unconfirmed. That links chain, whatever the depth, is our own choice."
)
# An echo no more than this far below its acceptance level is recorded.
_RECORDED_DB = 4


class Placed(Flaw, Weld, Grouped):
    inspection_method = Inspection.inspection_method


class PlacedRating(Placed):
    indication_rating = Echo.indication_rating
    probe_angle = Echo.probe_angle


class InWindow(Grouped):
    echo_length_in_window = Echoing.echo_length_in_window


class PlacedEcho(Placed, InWindow):
    echo_db = Echo.echo_db


@group_step(
    "weld.aws_groups",
    title="Close indications of classes B and C taken as one",
    source=_SOURCE.format("AWS D1.1"),
    evidence=Evidence.UNCONFIRMED,
    reads=PlacedRating,
    adds=Grouped,
    params=Connection,
    tables=[AWS_RATINGS],
)
def aws_groups(features: Features, params: Mapping[str, Any]) -> Mapping[str, Derived]:
    """Two ultrasonic indications of class B or C are linked if their clear gap is under twice the longer's length.
    Each member of a chain gets its span. On a girth weld, chains go round the datum."""
    survey = _of_ultrasonic(features)
    if not len(survey.rows):
        return {}
    keys = {
        "connection": params["connection"],
        "probe_angle": survey.values("probe_angle"),
        "t": survey.mm["thickness"],
    }
    class_a, class_c = (params[AWS_RATINGS.name].on_columns(name, "", **keys) for name in ("class A", "class C"))
    rating = np.floor(survey.values("indication_rating") + 1e-9)
    possible = survey.several(~((rating <= class_a) | (rating > class_c)))
    reasons = _doubts(survey, possible, ("indication_rating", "probe_angle", "thickness"))
    unlisted = survey.anywhere(survey.weld, possible & np.isnan(class_a))
    reasons[possible & unlisted & ~has_reason(reasons)] = f"{_GROUPING}: the table gives no class for one of them"
    return survey.spread([("grouped_length", _chains(survey, possible, reasons))])


@group_step(
    "weld.iso_groups",
    title="Close recordable echoes taken as one, and their lengths summed",
    source=_SOURCE.format("ISO 11666"),
    evidence=Evidence.UNCONFIRMED,
    reads=PlacedEcho,
    adds=InWindow,
    params=Level,
    tables=[ISO_11666],
)
def iso_groups(features: Features, params: Mapping[str, Any]) -> Mapping[str, Derived]:
    """An echo is recordable from 4 dB below the level that its own length allows. Two such are linked if their clear
    gap is under twice the longer's length, and each member of a chain gets its span. Their lengths are also summed in
    the worst window. On a girth weld, both go round the datum."""
    survey = _of_ultrasonic(features)
    if not len(survey.rows):
        return {}
    length, table = survey.mm["flaw_length"], params[ISO_11666.name]
    keys = {"level": params["acceptance_level"], "t": survey.mm["thickness"], "G": length}
    allowed, window = (
        table.on_columns("limit", "", on="echo", **keys),
        table.on_columns("limit", "mm", on="window", **keys),
    )
    possible = survey.several(~(survey.values("echo_db") < allowed - _RECORDED_DB - 1e-9))
    reasons = _doubts(survey, possible, ("echo_db", "thickness"))
    chains = _chains(survey, possible, reasons)
    widest = greatest_of(survey.weld, whole(window) * possible)[survey.weld] / PER_MM
    sums = in_window(survey, survey.weld, possible, widest)
    sums[sums <= length + 1 / PER_MM] = np.nan
    together = np.where(possible, survey.weld, -1)
    name = "echo_length_in_window"
    return survey.spread([("grouped_length", chains), (name, stricter(survey, name, sums, reasons, together))])


def _of_ultrasonic(features: Features) -> Survey:
    return Survey(
        features, ~features.given("inspection_method") | (features.values("inspection_method") == "ultrasonic")
    )


def _doubts(survey: Survey, possible: Mask, names: tuple[str, ...]) -> Reasons:
    reasons = survey.no_reasons()
    for name in (*names, "flaw_length", "flaw_start"):
        survey.blame(reasons, survey.weld, name, possible & survey.lacks(name), _GROUPING)
    survey.blame_girth(reasons, _GROUPING)
    reasons[~possible] = None
    return reasons


def _chains(survey: Survey, possible: Mask, reasons: Reasons) -> Derived:
    spans = np.zeros(len(possible))
    if len(placed := np.flatnonzero(possible & ~has_reason(reasons))):
        spans[placed] = chain_spans(*survey.stretches(placed)) / PER_MM
    together = np.where(possible, survey.weld, -1)
    return stricter(survey, "grouped_length", np.where(spans > 0, spans, np.nan), reasons, together)
