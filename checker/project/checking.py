"""Every component of a folder, to its report and the register."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Literal, NamedTuple

from checker.api import check
from checker.assess.assessment import Assessment, details
from checker.assess.check_run import Progress
from checker.authoring.validation import whole_ruleset
from checker.errors import InputError, Problem
from checker.files import PathLike, refuse_overwriting
from checker.job.stored import free_name
from checker.project.contents import UNREAD_LOG, Contents, contents_of, has_component_keys
from checker.project.folders import pdfs_in, staged
from checker.project.register import REGISTER, Binding, ComponentEntry, Governing, Project, register_pdf
from checker.project.workers import outcomes
from checker.read.library import library_templates, registry_for
from checker.read.sources import Given
from checker.render.attachments import MANIFEST, sha256
from checker.reporting import refuse_unusable_options, unsigned_report
from checker.units.table import UnitSystem

if TYPE_CHECKING:
    from checker.signing import SigningKey

_MOST_REASONS = 3


class _Settings(NamedTuple):
    """What is the same for every component. The key is not among it, as that stays in one process."""

    folder: Path
    ruleset: Given | None
    library: PathLike | None
    with_report: bool
    signed: bool
    units: UnitSystem | None
    templates: PathLike | None
    working: Literal["paths", "full", "governing"]
    previous: PathLike | None


class _Checked(NamedTuple):
    entry: ComponentEntry
    paths: tuple[Path, ...] = ()
    roles: tuple[str, ...] = ()
    pdf: bytes = b""
    manifest: bytes = b""


def check_folder(
    folder: PathLike,
    ruleset: Given | None = None,
    *,
    reports: PathLike | None = None,
    key: SigningKey | None = None,
    timestamp_url: str | None = None,
    library: PathLike | None = None,
    units: UnitSystem | None = "si",
    templates: PathLike | None = None,
    working: Literal["paths", "full", "governing"] = "paths",
    previous: PathLike | None = None,
    workers: int = 1,
    progress: Progress | None = None,
) -> Project:
    """Check every component in and below a folder. One that cannot be read is listed, and stops no other.

    `reports` is a folder for each one's PDF and for register.pdf; `key` signs them all as `prepared`. If this raises,
    nothing there has changed. `previous` is the folder of an earlier issue, to list the changes since.
    With `units` as None, each report is in those of its logs.
    `workers` is the number of processes. `progress` is told each file's name, the number done and the number in all.
    """
    refuse_unusable_options("pdf", "si" if units is None else units, key, timestamp_url, working)
    _refuse_idle(reports, key=key, templates=templates, previous=previous)
    if previous is not None and reports is not None:
        refuse_overwriting(reports, [previous])
        if not pdfs_in(previous):
            raise InputError(Problem("the folder holds no report", "Check the path.", os.fspath(previous)))
    registry, root = registry_for(library), Path(folder)
    if ruleset is not None:
        whole_ruleset(ruleset, registry)
    contents = contents_of(root, {"the library": registry.library})
    if not contents.components:
        raise InputError(Problem("the folder holds no component", "Put each in a .yaml file.", os.fspath(folder)))
    settings = _Settings(
        root, ruleset, library, reports is not None, key is not None, units, templates, working, previous
    )
    if reports is None:
        return _project(root, contents, dict(_checked(settings, _report_names(contents), workers, progress)))

    from checker.render.report.pdf import require_weasyprint
    from checker.render.report.templating import Templates
    from checker.signing import sign_pdf

    require_weasyprint()
    own, names = Templates(library_templates(registry, templates) or templates), _report_names(contents)

    def issued(pdf: bytes, name: str) -> bytes:
        return sign_pdf(pdf, key, role="prepared", timestamp_url=timestamp_url, name=name) if key else pdf

    done = {}
    with staged(reports) as put, closing(_checked(settings, names, workers, progress)) as checked:
        for file, each in checked:
            if each.pdf:
                put(names[file], pdf := issued(each.pdf, names[file]))
                binding = Binding(names[file], len(pdf), sha256(pdf), sha256(each.manifest), key is not None)
                each = each._replace(entry=each.entry._replace(report=binding), pdf=b"")
            done[file] = each
        project = _project(root, contents, done)
        if not any(each.report for each in project.components) and Path(reports, REGISTER).exists():
            return replace(project, notices=("No report was written, so the earlier register is kept.",))
        project = replace(project, register=REGISTER)
        roles = list(dict.fromkeys(role for file in names for role in done[file].roles))
        pdf, notices = register_pdf(project, roles, own, signed=key is not None)
        put(REGISTER, issued(pdf, REGISTER))
    written = [REGISTER, *(each.report.file for each in project.components if each.report)]
    return replace(project, notices=(*notices, *left_over(reports, written)))


def left_over(folder: PathLike, written: list[str]) -> Iterator[str]:
    for path in sorted(Path(folder).iterdir()):
        if path.suffix.lower() == ".pdf" and path.name not in written and not path.name.startswith("._"):
            yield f"{path} is not in the register. Move it away, or the folder will not verify."


def _refuse_idle(reports: PathLike | None, **options: object) -> None:
    idle = [name for name, value in options.items() if value is not None and reports is None]
    if idle:
        mend = "Name a folder for them, with --reports."
        raise InputError(*(Problem("there are no reports to use it for", mend, field=f"--{name}") for name in idle))


def _report_names(contents: Contents) -> dict[str, str]:
    """By component. No two are the same, on a disk that ignores case too, and none is the register's."""
    names: dict[str, str] = {}
    for file in contents.components:
        wanted = "-".join(PurePosixPath(file).with_suffix(".pdf").parts)
        names[file] = free_name(wanted, {REGISTER, *names.values()})
    return names


def _checked(
    settings: _Settings, names: dict[str, str], workers: int, progress: Progress | None
) -> Generator[tuple[str, _Checked], None, None]:
    files = list(names)
    with closing(outcomes(partial(_check_one, settings), list(names.items()), workers)) as ready:
        for count, (number, outcome) in enumerate(ready, 1):
            file = files[number]
            yield file, outcome or _crashed(file, "its process ended, perhaps for lack of memory")
            if progress:
                progress(file, count, len(files))


def _check_one(settings: _Settings, task: tuple[str, str]) -> _Checked:
    file, report_name = task
    try:
        return _assessed(settings, file, report_name)
    except InputError as error:
        inside = os.path.join(settings.folder, "")  # noqa: PTH118 (with the separator at its end)
        # The register goes to others, and where the folder lies is not their business.
        problems = (replace(each, file=(each.file or file).removeprefix(inside)) for each in error.problems)
        return _Checked(ComponentEntry(file, "unreadable", problems=tuple(problems)))
    except (Exception, SystemExit) as error:
        return _crashed(file, repr(error))


def _assessed(settings: _Settings, file: str, report_name: str) -> _Checked:
    if not (settings.folder / file).is_file():
        raise InputError(Problem("this is not an ordinary file", "Fix or remove the link."))
    assessment = check(settings.folder / file, settings.ruleset, library=settings.library)
    job, entry = details(assessment).job, _entry(file, assessment)
    checked = _Checked(entry, tuple(path.resolve() for path in job.paths()), job.ruleset.signatures)
    if not settings.with_report:
        return checked
    revision = None
    if settings.previous is not None and (earlier := Path(settings.previous, report_name)).exists():
        from checker.audit.differences import diff

        revision = diff(earlier, assessment)
    units = settings.units or job.units
    report, attached = unsigned_report(
        assessment, "pdf", units, settings.templates, revision, settings.working, to_sign=settings.signed
    )
    notices = (*entry.notices, *(revision.notices if revision else ()), *report.notices)
    return checked._replace(entry=entry._replace(notices=notices), pdf=report.data, manifest=attached[MANIFEST])


def _entry(file: str, assessment: Assessment) -> ComponentEntry:
    component, ruleset = details(assessment).job.component, details(assessment).job.ruleset
    worst = assessment.results[int(assessment.governing()[0])] if len(assessment.results) else None
    reasons = [*(f"Doubt: {doubt}" for doubt in assessment.doubts), *assessment.gaps]
    if len(reasons) > _MOST_REASONS:
        reasons[_MOST_REASONS:] = [f"And {len(reasons) - _MOST_REASONS:,} more."]
    return ComponentEntry(
        file,
        assessment.verdict,
        component.name,
        component.revision,
        component.document_number,
        component.project,
        component.sheet.client,
        f"{ruleset.name}, version {ruleset.version}",
        worst and Governing(worst.check, worst.label, worst.utilisation),
        tuple(reasons),
        assessment.notices,
    )


def _crashed(file: str, cause: str) -> _Checked:
    problem = Problem(f"internal error: {cause}", "Check this file alone to see more.", file)
    return _Checked(ComponentEntry(file, "error", problems=(problem,)))


def _project(folder: Path, contents: Contents, done: dict[str, _Checked]) -> Project:
    readers = {path: file for file in reversed(contents.components) for path in done[file].paths}
    entries, others = [], dict(contents.others)
    for file in contents.components:
        entry, reader = done[file].entry, readers.get((folder / file).resolve())
        if entry.verdict == "unreadable" and reader and not has_component_keys(folder / file):
            others[file] = f"read by {reader}"
        else:
            entries.append(entry)
    others |= {file: UNREAD_LOG for file in contents.logs if (folder / file).resolve() not in readers}
    projects = {entry.project for entry in entries if entry.name}
    return Project((len(projects) == 1 and projects.pop()) or folder.resolve().name, tuple(entries), others)
