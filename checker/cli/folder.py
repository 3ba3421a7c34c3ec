"""`checker check`, `sign` and `verify`, where they are given a folder."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

import checker
from checker import InputError, Problem
from checker.cli import options as shared
from checker.cli.output import print_json, print_lines, say, terminal
from checker.cli.progress import progress_line
from checker.for_shells import COMPONENT_WORDS, Terminal, cores, governing_text, printable, registry_for, tally_text

if TYPE_CHECKING:
    from checker import Project

_KEY_OPTIONS = ("key", "pkcs11_module", "token_label", "key_label", "timestamp_url")
_CHECK_OPTIONS = ("ruleset", "library", "reports", "units", "templates", "working", "previous", "format", "output")
_NOTICES_SHOWN = 3


def check(options: argparse.Namespace) -> int:
    _refuse_others(options, "component", *_CHECK_OPTIONS, *_KEY_OPTIONS)
    if options.format not in ("text", "json"):
        mend = "Use text or json, or check one component."
        raise InputError(Problem(f"a folder has no result as {options.format}", mend, field="--format"))
    for folder in filter(None, (options.component, registry_for(options.library).library)):
        _protect_inputs(options.output, folder)
    key = shared.key_from(options)
    with redirect_stdout(sys.stderr), progress_line("components") as progress:
        project = checker.check_folder(
            options.component,
            options.ruleset,
            reports=options.reports,
            key=key,
            timestamp_url=options.timestamp_url,
            library=options.library,
            units=options.units,
            templates=options.templates,
            working=options.working or "paths",
            previous=options.previous,
            workers=cores(),
            progress=progress,
        )
    remarks = []
    if project.register:
        count = sum(bool(each.report) for each in project.components)
        signed = f"signed by {key.name}" if key else "unsigned"
        remarks = [printable(f"Register: {Path(options.reports, project.register)}, with {_reports(count)}, {signed}")]
    if options.format == "json":
        print_json(project.to_dict())
        say([*(printable(f"not checked: {file}: {why}") for file, why in project.not_checked.items()), *remarks])
    else:
        print_lines([*_project_lines(project, terminal()), *remarks])
    for each in project.components:
        notices = list(each.notices)
        if len(notices) > _NOTICES_SHOWN + 1:
            notices[_NOTICES_SHOWN:] = [f"and {len(notices) - _NOTICES_SHOWN:,} more, which --format json lists."]
        say(printable(f"notice: {each.file}: {notice}") for notice in notices)
    say(printable(f"notice: {notice}") for notice in project.notices)
    say(printable(f"error: {problem}") for each in project.components for problem in each.problems)
    return project.exit_code


def sign(options: argparse.Namespace) -> int:
    _refuse_others(options, "report", "role", "out", *_KEY_OPTIONS)
    if options.out.lower().endswith(".pdf"):
        raise InputError(Problem("a folder's reports are signed into a folder", "Name one.", field="--out"))
    key = shared.signing_key(options)
    with progress_line("files") as progress:
        signed = checker.sign_folder(
            options.report,
            key,
            role=options.role,
            out=options.out,
            timestamp_url=options.timestamp_url,
            workers=cores(),
            progress=progress,
        )
    rows = [(name, COMPONENT_WORDS.get(verdict or "", "unknown")) for name, verdict in signed.verdicts.items()]
    lines = [f"Signed by {key.name} as {options.role}: {options.out}", *(f"Warning: {text}" for text in signed.notices)]
    print_lines([*terminal().table_lines(("File", "Verdict"), rows), "", *map(printable, lines)])
    if signed.problems:
        raise InputError(*signed.problems)
    return 0


def verify(options: argparse.Namespace) -> int:
    from checker.cli.verification_text import folder_lines

    _refuse_others(options, "report", "trust", "crl", "recompute", "format", "output")
    _protect_inputs(options.output, options.report)
    with redirect_stdout(sys.stderr), progress_line("files") as progress:
        verification = checker.verify_folder(
            options.report,
            trust=options.trust,
            revocation_lists=options.crl,
            recompute=options.recompute,
            workers=cores(),
            progress=progress,
        )
    if options.format == "json":
        print_json(verification.to_dict())
    else:
        print_lines(folder_lines(verification, terminal()))
    return verification.exit_code


def _refuse_others(options: argparse.Namespace, *known: str) -> None:
    given = {*vars(options).get("_seen", ()), *(name for name, value in vars(options).items() if value is True)}
    given |= {name for name, value in vars(options).items() if value and isinstance(value, list)}
    mends = {"report": "Use --reports FOLDER.", "log": "List each log in its component, under `logs`."}
    problems = [
        Problem(
            "this is for one file, not a folder", mends.get(name, "Leave it out."), field=f"--{name}".replace("_", "-")
        )
        for name in sorted(given.difference(known))
    ]
    if problems:
        raise InputError(*problems)


def _protect_inputs(output: str | None, folder: str | Path) -> None:
    """Which files of the folder are read is known only afterwards, so only an earlier output may be replaced."""
    if output and Path(output).is_file() and Path(output).resolve().is_relative_to(Path(folder).resolve()):
        with Path(output).open("rb") as stream:
            opening = stream.read(60)
        if b'"verdict":' not in opening and b'"verified":' not in opening:
            raise InputError(Problem("this file may be an input", "Remove it, or choose another name.", output))


def _project_lines(project: Project, terminal: Terminal) -> Iterator[str]:
    yield terminal.styled(printable(project.name), "1")
    yield ""
    rows = [
        (COMPONENT_WORDS[each.verdict], each.file, (each.name or "")[:40], each.revision or "", *governing_text(each))
        for each in project.components
    ]
    heading, cells = terminal.table(("Verdict", "File", "Component", "Rev.", "Governing", "Utilisation"), rows)
    yield heading
    for each, (word, *rest) in zip(project.components, cells, strict=True):
        yield (terminal.verdict("incomplete" if each.problems else each.verdict, word) + "".join(rest)).rstrip()
        for reason in each.reasons:
            yield from terminal.wrapped(reason, "    ")
    yield ""
    for file, reason in project.not_checked.items():
        yield from terminal.wrapped(f"{file} ({reason})", "Not checked: ", "  ")
    yield f"{terminal.verdict(project.verdict)}: {tally_text(project)}"


def _reports(count: int) -> str:
    return f"{count:,} report{'s' * (count != 1)}"
