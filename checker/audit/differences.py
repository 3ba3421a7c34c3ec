"""What changed from one report to the next: inputs, verdicts, and failures that are no longer listed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from checker.assess.assessment import Assessment, details
from checker.audit.input_changes import NOT_THERE, component_changes, ruleset_changes, text_changes
from checker.audit.reports import GivenReport, report_source
from checker.audit.stored import Key, StoredReport, key_of
from checker.errors import InputError
from checker.explain.revision import Change, Revision
from checker.job.component import Component
from checker.job.table import row_label
from checker.render.attachments import provenance, sha256
from checker.rules.registry import Registry, installed_with
from checker.signing import intact_attachments

_OPEN = ("fail", "not_assessed", "waived")


class _Side(NamedTuple):
    """`verdicts` gives each result's verdict and its first tier. `component` is None where it cannot be read here."""

    title: str
    sha256: str
    verdict: str
    verdicts: Mapping[Key, tuple[str, str | None]]
    component: Component | None
    ruleset: Mapping[str, Any]
    rules: Mapping[str, str]
    notices: tuple[str, ...]


def diff(old: GivenReport, new: GivenReport | Assessment, *, plugins: Sequence[object] = ()) -> Revision:
    """Compare a report with a later report, or with an assessment. A report that was altered is refused."""
    registry = details(new).job.registry if isinstance(new, Assessment) else installed_with(plugins)
    before = _reported(old, registry, "earlier")
    after = _assessed(new) if isinstance(new, Assessment) else _reported(new, registry, "later")
    inputs = list(component_changes(before.component, after.component)) if before.component and after.component else []
    inputs += ruleset_changes(before.ruleset, after.ruleset)
    warnings = _unchanged_revision(before.component, after.component) if inputs else ()
    shared = before.rules.keys() & after.rules.keys()
    inputs += text_changes(
        "rule's fingerprint", *({name: side.rules[name][:12] for name in sorted(shared)} for side in (before, after))
    )
    return Revision(
        before.sha256,
        before.title,
        before.verdict,
        after.verdict,
        tuple(inputs),
        tuple(_changed_verdicts(before, after)),
        tuple(_vanished(before, after)),
        (*warnings, *before.notices, *after.notices),
    )


def _unchanged_revision(old: Component | None, new: Component | None) -> tuple[str, ...]:
    if not (old and new and new.revision) or (old.revision, old.document_number) != (new.revision, new.document_number):
        return ()
    return (f"The inputs have changed, but this is still revision {new.revision}. Give it a new revision.",)


def _changed_verdicts(before: _Side, after: _Side) -> Iterator[Change]:
    for key, (verdict, _) in after.verdicts.items():
        earlier = before.verdicts.get(key, (NOT_THERE, None))[0]
        if earlier != verdict:
            yield _change(key, earlier, verdict)


def _vanished(before: _Side, after: _Side) -> Iterator[Change]:
    for key, (verdict, first_tier) in before.verdicts.items():
        # A fallback is not run once its first tier passes, and that pass is listed as a changed verdict.
        mended = first_tier and after.verdicts.get((*key[:3], first_tier), ("",))[0] == "pass"
        if verdict in _OPEN and key not in after.verdicts and not mended:
            yield _change(key, verdict, NOT_THERE)


def _change(key: Key, old: str, new: str) -> Change:
    group, feature, case, check = key
    return Change(row_label(feature, group, case), check, old, new)


def _assessed(assessment: Assessment) -> _Side:
    job = details(assessment).job
    verdicts = {
        (each.group, each.feature, each.case, each.check): (each.verdict, each.fallback_of)
        for each in assessment.results
    }
    rules = {name: rule["fingerprint"] for name, rule in provenance(job)["rules"].items()}
    return _Side("", "", assessment.verdict, verdicts, job.component, job.ruleset.resolved, rules, ())


def _reported(report: GivenReport, registry: Registry, which: str) -> _Side:
    source = report_source(report)
    attachments, signed = intact_attachments(source.data, name=source.name)
    stored = StoredReport(attachments, source.name)
    result, component = stored.result, None
    notices = [] if signed else [f"The {which} report is unsigned, so nothing shows that it is as it was issued."]
    try:
        component = stored.job(registry).component
    except InputError as error:
        notices.append(
            f"The component's inputs were not compared: the {which} report's cannot be read here. {error.problems[0]}"
        )
    name, revision = result["component"]["name"], result["component"]["revision"]
    return _Side(
        f"{name}, revision {revision}" if revision else name,
        sha256(source.data),
        result["verdict"],
        {key_of(each): (each["verdict"], each.get("fallback_of")) for each in result["checks"]},
        component,
        stored.ruleset,
        {name: rule["fingerprint"] for name, rule in stored.manifest["rules"].items()},
        tuple(notices),
    )
