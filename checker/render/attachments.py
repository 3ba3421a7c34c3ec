"""The files inside a report: all that it takes to compute it again, and a manifest of their hashes."""

from __future__ import annotations

import hashlib
import io
import json
import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import PureWindowsPath
from typing import Any

from checker.assess.assessment import Assessment, details
from checker.assess.hashing import reading_digest
from checker.errors import InputError, Problem
from checker.explain.revision import Revision
from checker.files import MAX_ATTACHED_BYTES, Source
from checker.job.job import Job
from checker.job.stored import free_name, stored_inputs
from checker.read.editions import READER_CORRECTIONS
from checker.render.json_result import json_chunks
from checker.rules.fingerprints import code_fingerprint
from checker.rules.rule import WRITTEN, Rule
from checker.rules.steps import GroupStep

FORMAT = 1
MANIFEST, RESULT, RULESET = "manifest.json", "result.json", "resolved-ruleset.json"
MAPPING, REVISION = "column-mapping.json", "revision.json"


def attachments(
    assessment: Assessment,
    templates: Mapping[str, bytes] | None = None,
    revision: Revision | None = None,
    *,
    with_templates: bool = False,
) -> dict[str, bytes]:
    """By file name. `templates` holds the user's overriding templates, whose hashes the manifest records.

    `with_templates` attaches the templates themselves.
    """
    job = details(assessment).job
    files = {
        RESULT: _result(assessment, MAX_ATTACHED_BYTES - sum(len(source.data) for source in job.sources())),
        RULESET: _json(job.ruleset.resolved),
    }
    if job.logs:
        files[MAPPING] = _json(column_mapping(job))
    if revision:
        files[REVISION] = _json(revision_dict(revision))
    inputs, roles = stored_inputs(job, {MANIFEST, MAPPING, REVISION, *files})
    files |= inputs
    for name, data in (templates or {}).items() if with_templates else ():
        files[free_name(f"template-{name}", {MANIFEST, *files})] = data
    rulesets = zip(roles["rulesets"], job.ruleset.files, strict=True)
    manifest = {
        "format": FORMAT,
        "files": {name: sha256(data) for name, data in files.items()},
        "signatures": list(job.ruleset.signatures),
        "inputs": roles,
        "templates": {name: sha256(data) for name, data in sorted((templates or {}).items())},
        "previous": revision and revision.previous_sha256,
        **provenance(job),
        "readers": {name: len(lines) + 1 for name, lines in READER_CORRECTIONS.items()},
        "reading": reading_digest(job.component.tables),
        "shipped_rulesets": {
            name: {"name": each.shipped, "edition": each.edition} for name, each in rulesets if each.shipped
        },
    }
    return {MANIFEST: _json(manifest), **files}


def with_leading_data(
    attached: Mapping[str, bytes], sort: str, data: Mapping[str, Any], sources: Sequence[Source] = ()
) -> tuple[dict[str, bytes], str]:
    """With the data of a report's leading pages, whose file the manifest names under `sort`; and that name."""
    name = free_name(f"{sort.replace('_', '-')}.json", {*attached})
    added = {name: _json(data)}
    for source in sources:
        added[free_name(source.name, {*attached, *added})] = source.data
    manifest: dict[str, Any] = json.loads(attached[MANIFEST])
    manifest["files"] |= {each: sha256(content) for each, content in added.items()}
    return {**attached, **added, MANIFEST: _json(manifest | {sort: name})}, name


def provenance(job: Job) -> dict[str, Any]:
    """What computed the result: the product, the plugins that were used, and a fingerprint of each rule and step."""
    registry, ruleset = job.registry, job.ruleset
    declared: list[Rule | GroupStep] = [check.rule for check in ruleset.all_checks()]
    declared += [derivation.step for derivation in ruleset.derive]
    # A rule that the ruleset itself writes has no plugin.
    owners = {each.id: registry.owners[each.id] for each in declared if not each.id.startswith(WRITTEN)}
    return {
        "product": {"name": "design-code-checker", "version": version("design-code-checker")},
        "python": platform.python_version(),
        "libraries": {name: version(name) for name in ("numpy", "scipy")},
        "plugins": {plugin.name: {"package": plugin.package, "version": plugin.version} for plugin in registry.plugins},
        "rules": {
            each.id: {
                "plugin": owners[each.id].name if each.id in owners else None,
                "fingerprint": code_fingerprint(each),
                "edition": len(each.corrections) + 1,
            }
            for each in declared
        },
    }


def revision_dict(revision: Revision) -> dict[str, Any]:
    lists = ("changed_inputs", "changed_verdicts", "vanished_failures")
    return {
        "format": FORMAT,
        **revision._asdict(),
        **{name: [change._asdict() for change in getattr(revision, name)] for name in lists},
    }


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _result(assessment: Assessment, room: int) -> bytes:
    """A report that no verifier would open is not written."""
    text = io.BytesIO()
    for chunk in json_chunks(assessment):
        text.write(chunk.encode())
        if text.tell() > room:
            message = f"the report's attachments would exceed the limit of {MAX_ATTACHED_BYTES // 1_000_000:,} MB"
            raise InputError(Problem(message, "Check the component in parts, with a report for each."))
    return text.getvalue()


def column_mapping(job: Job) -> list[dict[str, Any]]:
    return [
        {
            "file": PureWindowsPath(log.source.name).name,
            "sheet": log.sheet,
            "rows": log.rows,
            "columns": [reading._asdict() for reading in log.readings],
            "skipped": [row._asdict() for row in log.skipped],
        }
        for log in job.logs
    ]


def _json(value: Any) -> bytes:
    return (json.dumps(value, indent=1) + "\n").encode()
