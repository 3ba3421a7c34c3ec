"""What the page can ask for. Each call takes one kind of request, and answers with plain data."""

from __future__ import annotations

import base64
from collections.abc import Mapping
from typing import Any

import checker
from checker import InputError, Problem, SigningKey, Source
from checker.for_shells import (
    MAX_FILE_BYTES,
    SHORT_PASSPHRASE,
    VERDICT_WORDS,
    bundled,
    figure_context,
    installed,
    opened,
    option_forms,
    registry_for,
    ruleset_form,
    template_sets,
    unbundled,
    whole_ruleset,
    workbook,
)
from checker.web import requests
from checker.web.cache import Cache
from checker.web.examples import examples
from checker.web.previews import previewed
from checker.web.problems import described
from checker.web.results_page import Shown, summary_described
from checker.web.turns import LAYING_OUT, stop_if_abandoned
from checker.web.working import without_styles, working

Answer = dict[str, Any]
_HELD_BYTES, _HELD_ASSESSMENTS = 5 * MAX_FILE_BYTES, 3


class Calls:
    def __init__(self) -> None:
        self.uploads: Cache[bytes] = Cache(_HELD_BYTES)
        self.assessments: Cache[Shown] = Cache(_HELD_ASSESSMENTS)

    def start(self, _: requests.Request) -> Answer:
        catalogue, summarised = checker.list_installed(), {each.name for _, each in installed().kinds if each.summary}
        return {
            "rulesets": [
                {**page._asdict(), "has_summary": not summarised.isdisjoint(page.kinds)}
                for page in catalogue.rulesets.values()
            ],
            "faults": described(catalogue.faults),
            "examples": examples(),
            "verdict_words": VERDICT_WORDS,
            "most_bytes": MAX_FILE_BYTES,
            "short_passphrase": SHORT_PASSPHRASE,
            "file_fields": [name for own in installed().fields.values() for name in own if own[name].type == "file"],
            "log_options": option_forms(installed()),
            "templates": template_sets(registry_for()),
        }

    def form(self, request: requests.Ruled) -> Answer:
        """For the user's own ruleset, `files` has each one under the name by which a job must hold it, itself first."""
        rules = request.rules(self.uploads)
        files = {rules.name: rules.data, **(rules.beside or {})} if isinstance(rules, Source) else {}
        return {**ruleset_form(whole_ruleset(rules, registry_for()), registry_for()), "files": _sent(files)}

    def open(self, request: requests.File) -> Answer:
        """Of a saved job, `files` has the component and then the others."""
        source = request.source(self.uploads)
        if not source.name.lower().endswith(".zip"):
            return opened(source)
        component = unbundled(source)
        return {**opened(component), "files": _sent({component.name: component.data, **(component.beside or {})})}

    def save(self, request: requests.Written) -> Answer:
        return {"data": encoded(request.source(self.uploads).data)}

    def bundle(self, request: requests.Written) -> Answer:
        return {"data": encoded(bundled(request.source(self.uploads)))}

    def preview(self, request: requests.Logs) -> Answer:
        return previewed(request, self.uploads)

    def check(self, request: requests.Job) -> Answer:
        component, rules = request.component.source(self.uploads), request.rules(self.uploads)
        logs = [log.source(self.uploads) for log in request.logs]
        try:
            assessment = checker.check(component, rules, logs=logs, mapping=request.mapping, progress=stop_if_abandoned)
        except InputError as error:
            is_own_text = request.component.original or request.component.began_as
            if is_own_text and any(problem.file == component.name for problem in error.problems):
                # In the user's own file one line may hold many fields, or an alias stand for several places.
                plain = request.component.model_copy(
                    update={"original": None, "began_as": None, "tree": opened(component).get("tree")}
                )
                if (again := self.check(request.model_copy(update={"component": plain})))["problems"]:
                    return again
            return {"problems": described(error.problems, component)}
        shown = Shown(assessment)
        overview = shown.overview()
        stop_if_abandoned()
        return {"problems": [], "id": self.assessments.add(shown), **overview}

    def results(self, request: requests.Page) -> Answer:
        with self.assessments[request.assessment] as shown:
            return shown.page(request)

    def working(self, request: requests.Row) -> Answer:
        with self.assessments[request.assessment] as shown:
            return working(shown, request)

    def summaries(self, request: requests.Groups) -> Answer:
        with self.assessments[request.assessment] as shown:
            found = shown.summaries(request.units, request.most)
        return {"summaries": [summary_described(summary, request.most) for summary in found]}

    def figure(self, request: requests.GroupFigure) -> Answer:
        with self.assessments[request.assessment] as shown:
            found = shown.summaries(request.units, request.most)[request.summary :]
        groups = found[0].groups[request.group :] if found else ()
        if not groups or not groups[0].figure:
            raise InputError(Problem("there is no such figure", "Load the page again."))
        drawn = figure_context(groups[0].figure, request.units)
        return {**drawn, "svg": without_styles(str(drawn["svg"]))}

    def export(self, request: requests.Export) -> Answer:
        with self.assessments[request.assessment] as shown:
            if request.form == "xlsx":
                return {"data": encoded(workbook(shown.assessment, request.units))}
            write = checker.to_csv if request.form == "csv" else checker.to_json
            return {"data": encoded(write(shown.assessment).encode())}

    def report(self, request: requests.Reporting) -> Answer:
        if request.templates is not None and request.templates not in template_sets(registry_for()):
            raise InputError(Problem("the library has no such set of templates", "Load the page again."))
        key = request.key.opened() if request.key else None
        earlier = request.previous.source(self.uploads) if request.previous else None
        with LAYING_OUT, self.assessments[request.assessment] as shown:
            stop_if_abandoned()
            report = checker.render_report(
                shown.assessment,
                form=request.form,
                units=request.units,
                key=key,
                templates=request.templates,
                working=request.working,
                revision=checker.diff(earlier, shown.assessment) if earlier else None,
            )
        return {"data": encoded(report.data), "notices": report.notices, **signed_with(request.key, key)}


def signed_with(given: requests.Key | None, key: SigningKey | None) -> Answer:
    """With the certificate, so that the page can offer to trust the key."""
    if not (given and key):
        return {"signer": None}
    return {"signer": key.name, "fingerprint": key.fingerprint, "certificate": encoded(given.certificate())}


def _sent(files: Mapping[str, bytes]) -> list[dict[str, str]]:
    return [{"name": name, "data": encoded(data)} for name, data in files.items()]


def encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()
