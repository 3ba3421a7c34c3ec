"""A project's register: each component's verdict, and the hash that binds its report."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, NamedTuple

from checker.assess.assessment import EXIT_CODES
from checker.errors import Problem
from checker.project.contents import UNREAD_LOG
from checker.render.attachments import FORMAT, MANIFEST, RESULT, sha256
from checker.render.labels import VERDICT_WORDS
from checker.rules.plugins import PRODUCT
from checker.units.printing import utilisation_text

if TYPE_CHECKING:
    from checker.render.report.templating import Templates

REGISTER = "register.pdf"
# The worst first.
COMPONENT_WORDS = {
    "error": "INTERNAL ERROR",
    "unreadable": "UNREADABLE",
    **{verdict: VERDICT_WORDS[verdict] for verdict in ("fail", "incomplete", "pass_with_waivers", "pass")},
}
_COUNTED = ("not checked", "unreadable", "failed", "incomplete", "passed with waivers", "passed")
_EXIT_CODES = {"error": 4, "unreadable": 2, **EXIT_CODES}


class Governing(NamedTuple):
    check: str
    label: str
    utilisation: float | None


class Binding(NamedTuple):
    """A report as it was issued. Signing only adds bytes, so its first `size` bytes keep this hash."""

    file: str
    size: int
    sha256: str
    manifest_sha256: str
    signed: bool


class ComponentEntry(NamedTuple):
    """One line of the register. Beside an assessment's verdicts there are `unreadable` and `error`, with `problems`.

    `reasons` holds the first causes of an incomplete verdict that no result shows: doubts, and what was not checked.
    """

    file: str
    verdict: str
    name: str | None = None
    revision: str | None = None
    document_number: str | None = None
    project: str | None = None
    client: str | None = None
    ruleset: str | None = None
    governing: Governing | None = None
    reasons: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()
    report: Binding | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            **self._asdict(),
            "governing": self.governing and self.governing._asdict(),
            "problems": list(map(str, self.problems)),
            "report": self.report and self.report._asdict(),
        }


@dataclass(frozen=True)
class Project:
    """What `check_folder` returns. `not_checked` gives the reason for each file that is no component."""

    name: str
    components: tuple[ComponentEntry, ...]
    not_checked: dict[str, str]
    register: str | None = None
    notices: tuple[str, ...] = ()

    @property
    def verdict(self) -> str:
        """A component that could not be checked leaves it incomplete, unless another fails."""
        verdicts = {each.verdict if each.verdict in EXIT_CODES else "incomplete" for each in self.components}
        return next(verdict for verdict in COMPONENT_WORDS if verdict in verdicts)

    @property
    def exit_code(self) -> int:
        return _EXIT_CODES[min((each.verdict for each in self.components), key=list(COMPONENT_WORDS).index)]

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "name": self.name,
            "components": [each.to_dict() for each in self.components],
            "not_checked": [{"file": file, "reason": reason} for file, reason in self.not_checked.items()],
            "register": self.register,
            "notices": list(self.notices),
        }


def tally_text(project: Project) -> str:
    counts = Counter(each.verdict for each in project.components)
    named = zip(COMPONENT_WORDS, _COUNTED, strict=True)
    return ", ".join(f"{counts[verdict]:,} {words}" for verdict, words in named if counts[verdict])


def governing_text(entry: ComponentEntry) -> tuple[str, str]:
    """The check with its place, and the utilisation."""
    if entry.governing is None:
        return "", ""
    check, label, utilisation = entry.governing
    return f"{check} on {label}", "" if utilisation is None else utilisation_text(utilisation)


def register_pdf(
    project: Project, roles: list[str], templates: Templates, *, signed: bool
) -> tuple[bytes, tuple[str, ...]]:
    """It has a report's manifest and result, so it is signed and verified as one is."""
    from checker.render.report.decision import signature_slots
    from checker.render.report.document import time_of_issue
    from checker.render.report.pdf import pdf_from

    result, issued = json.dumps(project.to_dict(), indent=1).encode(), time_of_issue()
    manifest = {
        "format": FORMAT,
        "files": {RESULT: sha256(result)},
        "signatures": roles,
        "templates": {name: sha256(data) for name, data in sorted(templates.own.items())},
        "product": {"name": PRODUCT, "version": version(PRODUCT)},
        "register": [each.report._asdict() for each in project.components if each.report],
    }
    readable = [each for each in project.components if each.name]
    shared = {
        key: values.pop() if len(values := {getattr(each, key) for each in readable}) == 1 else None
        for key in ("project", "client", "ruleset")
    }
    context = {
        "title": f"{project.name}: register of calculations",
        "form": "pdf",
        "issued": issued,
        "signed": signed,
        "register": project,
        "shared": shared,
        "unread_logs": [file for file, reason in project.not_checked.items() if reason == UNREAD_LOG],
        "verdict": project.verdict,
        "counts": tally_text(project),
        "words": COMPONENT_WORDS,
        "decision": {"slots": signature_slots(roles)},
        # A company's letterhead may print these.
        "component": dict.fromkeys(("revision", "document_number", "description"), "")
        | {"name": project.name, "project": shared["project"] or "", "client": shared["client"] or ""},
        "units": "si",
    }
    attached = {MANIFEST: json.dumps(manifest, indent=1).encode(), RESULT: result}
    return pdf_from(templates.render("register.html", context), attached, issued)
