"""Runs a report's attached inputs again, and says whether its numbers still come out."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.audit.comparison import Difference, contradictions, differences, new_doubts
from checker.audit.corrections import (
    Correction,
    doubting_since,
    explaining,
    newly_read,
    readers_since,
    rules_since,
    rulesets_since,
)
from checker.audit.recall import Recall, recalled
from checker.audit.stored import StoredReport
from checker.errors import InputError, quoted
from checker.job.job import Job
from checker.read.editions import READER_CORRECTIONS
from checker.render.attachments import RESULT, provenance
from checker.render.json_result import json_chunks
from checker.rules.plugins import PRODUCT
from checker.rules.registry import Registry

MOST_LISTED = 200


class Recomputation(NamedTuple):
    """`differences` lists the first of `difference_count`. A rule can have changed and still give the same numbers.

    Where later editions explain the differences, the status is `corrected`, or `recalled` if something that the report
    accepted no longer is.
    """

    status: Literal["same", "corrected", "recalled", "different", "missing_plugin"]
    differences: tuple[str, ...] = ()
    difference_count: int = 0
    changed_rules: tuple[str, ...] = ()
    missing_plugins: tuple[str, ...] = ()
    corrections: tuple[Correction, ...] = ()
    recalled: tuple[Recall, ...] = ()


def recompute(report: StoredReport, registry: Registry) -> Recomputation:
    again = _results_again(report, registry)
    if "acceptance_table" in report.manifest and again.status in ("same", "corrected"):
        return _table_again(report, registry, again)
    if "study" in report.manifest and again.status in ("same", "corrected"):
        return _study_again(report, registry, again)
    return again


def _study_again(report: StoredReport, registry: Registry, again: Recomputation) -> Recomputation:
    """Its samples reach values that the report's own results do not, so a correction may change it alone."""
    from checker.audit.study import study_again

    texts, recalls = study_again(report, report.job(registry))
    since = [*again.corrections, *(each for own in rules_since(report, registry).values() for each in own)]
    if texts and not since:
        return Recomputation("different", tuple(texts), len(texts), again.changed_rules)
    if not recalls and (later := rulesets_since(report, registry)):
        more, recalls = study_again(report, report.job(registry, todays_rulesets=True))
        texts, since = more or texts, [*since, *later]
    if not texts:
        return again
    return again._replace(
        status="recalled" if recalls else "corrected",
        differences=(*again.differences, *texts),
        difference_count=again.difference_count + len(texts),
        corrections=tuple(dict.fromkeys(since)),
        recalled=tuple(recalls),
    )


def _table_again(report: StoredReport, registry: Registry, again: Recomputation) -> Recomputation:
    """An acceptance table also says that every smaller size passes, which its own results do not show."""
    from checker.audit.acceptance import entries_too_large

    too_large = entries_too_large(report, report.job(registry))
    since = [each for own in rules_since(report, registry).values() for each in own]
    if not too_large and (since := rulesets_since(report, registry)):
        too_large = entries_too_large(report, report.job(registry, todays_rulesets=True))
    if not too_large:
        return again
    if since:
        corrections = tuple(dict.fromkeys([*again.corrections, *since]))
        return again._replace(status="recalled", corrections=corrections, recalled=tuple(too_large))
    return Recomputation("different", tuple(each.text for each in too_large), len(too_large), again.changed_rules)


def _results_again(report: StoredReport, registry: Registry) -> Recomputation:
    if absent := report.absent_rules(registry):
        return Recomputation("missing_plugin", missing_plugins=tuple(_needed(report, name) for name in absent))
    today = _assessed(report, registry)
    if isinstance(today, InputError):
        # The input may hold fields or kinds that only a plugin which ran no rule declares.
        installed = {plugin.name for plugin in registry.plugins}
        if gone := [_plugin_text(report, name) for name in report.manifest["plugins"] if name not in installed]:
            return Recomputation("missing_plugin", missing_plugins=tuple(gone))
        changed, is_same = tuple[str, ...](), False
        found = [Difference(f"the attached input is now refused: {each}") for each in today.problems]
    else:
        changed = _changed_rules(report, details(today).job)
        is_same = "".join(json_chunks(today)).encode() == report.attachments.get(RESULT)
        found = [] if is_same else list(differences(report.result, today))
    corrections: list[Correction] | None = []
    recalls: list[Recall] = []
    if not is_same:
        impossible = list(map(Difference, contradictions(report.result)))
        found += impossible
        corrections = None if impossible else _explained(report, registry, today, found) if found else []
        recalls = recalled(report.result, today, same_checks=True) if found else []
    texts = tuple(each.text for each in found[:MOST_LISTED])
    if corrections is None or (isinstance(today, InputError) and not recalls and not readers_since(report, None)):
        if later := tuple(_later_editions(report, registry)):
            return Recomputation("missing_plugin", missing_plugins=later)
        return Recomputation("different", texts, len(found), changed)
    if since := rulesets_since(report, registry):
        latest = _assessed(report, registry, todays_rulesets=True)
        named = {each[:2] for each in recalls}
        more = [each for each in recalled(report.result, latest, same_checks=False) if each[:2] not in named]
        if more or isinstance(latest, InputError) or (not isinstance(today, InputError) and _differ(today, latest)):
            corrections, recalls = corrections + since, recalls + more
    status: Literal["recalled", "corrected", "same"] = "recalled" if recalls else "corrected" if corrections else "same"
    return Recomputation(status, texts, len(found), changed, (), tuple(corrections), tuple(recalls))


def _assessed(
    report: StoredReport, registry: Registry, *, todays_rulesets: bool = False, unread: Collection[str] = ()
) -> Assessment | InputError:
    try:
        return Assessment(report.job(registry, todays_rulesets=todays_rulesets, unread=unread))
    except InputError as error:
        return error


def _explained(
    report: StoredReport, registry: Registry, today: Assessment | InputError, found: list[Difference]
) -> list[Correction] | None:
    job = None if isinstance(today, InputError) else details(today).job
    rules, readers = rules_since(report, registry), readers_since(report, job)
    every_rule = [each for own in rules.values() for each in own]
    if readers:
        return readers + every_rule
    doubting = []
    if isinstance(today, Assessment) and new_doubts(report.result, today) and not (doubting := doubting_since(report)):
        return None
    spelt = []
    if unread := newly_read(report, job):
        # A new spelling of a header needs no edition: the report says how it read its logs, so that can be done again.
        as_then = _assessed(report, registry, unread=unread)
        if isinstance(as_then, Assessment):
            job, found = details(as_then).job, list(differences(report.result, as_then))
            spelt = [Correction("the log's headers", f"The column {quoted(header)} was not read.") for header in unread]
    if job is None:
        return every_rule or None
    # A doubt explains the verdict, and no result.
    corrections = explaining([each for each in found if each.check or not doubting], job.ruleset, rules)
    return None if corrections is None else doubting + spelt + corrections


def _differ(one: Assessment, other: Assessment) -> bool:
    ours, theirs = one.results, other.results
    return not (
        np.array_equal(ours.verdicts, theirs.verdicts)
        and np.array_equal(ours.utilisations, theirs.utilisations, equal_nan=True)
    )


def _changed_rules(report: StoredReport, job: Job) -> tuple[str, ...]:
    now, then = provenance(job)["rules"], report.manifest["rules"]
    return tuple(name for name, rule in then.items() if now.get(name, {}).get("fingerprint") != rule["fingerprint"])


def _later_editions(report: StoredReport, registry: Registry) -> Iterator[str]:
    """A report that is newer than what is installed must not look forged either."""
    for each in registry.offered():
        if (
            each.id in report.manifest["rules"]
            and (edition := report.manifest["rules"][each.id].get("edition", 1)) > len(each.corrections) + 1
        ):
            yield f"{_needed(report, each.id)} in edition {edition}"
    for name, edition in report.manifest.get("readers", {}).items():
        if edition > len(READER_CORRECTIONS.get(name, ())) + 1:
            yield f"a later {PRODUCT}, for the {name} reader in edition {edition}"


def _needed(report: StoredReport, rule: str) -> str:
    return f"{_plugin_text(report, report.manifest['rules'][rule]['plugin'] or '')}, for {rule}"


def _plugin_text(report: StoredReport, name: str) -> str:
    plugin = report.manifest["plugins"].get(name)
    return f"{name} (package {plugin['package']} {plugin['version']})" if plugin else name
