"""`checker check`."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import redirect_stdout

import checker
from checker import Assessment, InputError, Problem
from checker.cli import options as shared
from checker.cli.output import print_bytes, print_data, print_lines, say, terminal
from checker.for_shells import UnitSystem, details, printable, terminal_lines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_inputs(parser)
    shared.add_format(parser, "csv", "junit", "xlsx")
    parser.add_argument("--units", choices=("si", "us"), help="for text, reports and workbooks; else the logs'")
    parser.add_argument("--report", metavar="OUT.pdf|.html", help="write the report to this file")
    parser.add_argument("--reports", metavar="FOLDER", help="for a folder of components: their reports and a register")
    parser.add_argument(
        "--templates", metavar="FOLDER", help="a folder, or a set in the library, whose files replace the report's own"
    )
    parser.add_argument(
        "--working",
        choices=("paths", "full", "governing"),
        help="print each path through a rule once in full (the default), every result in full, or only the worst",
    )
    parser.add_argument("--previous", metavar="OLD.pdf", help="list what has changed since this report")
    shared.add_key(parser, "sign the report as `prepared` with this key")


def run(options: argparse.Namespace) -> int:
    if options.component and os.path.isdir(options.component):  # noqa: PTH112 (Path.is_dir may raise)
        from checker.cli import folder

        if options.format == "xlsx":
            raise InputError(Problem("a workbook is of one component", "Name one of its files.", field="--format"))
        return folder.check(options)
    _refuse_idle_options(options)
    key = shared.key_from(options)
    remarks: list[str] = []
    notices: list[str] = []
    # Whatever a plugin prints must not get into the result.
    with redirect_stdout(sys.stderr):
        assessment = shared.assessment_from(options)
        options.units = options.units or details(assessment).job.units
        revision = checker.diff(options.previous, assessment) if options.previous else None
        if revision:
            from checker.for_shells import revision_lines

            remarks += ["", *revision_lines(revision, terminal())]
        if options.report:
            shared.protect_inputs(options.report, options, assessment)
            notices += checker.write_report(
                assessment,
                options.report,
                units=options.units,
                key=key,
                timestamp_url=options.timestamp_url,
                templates=options.templates,
                revision=revision,
                working=options.working or "paths",
            )
            remarks.append(printable(f"Report: {options.report}, {f'signed by {key.name}' if key else 'unsigned'}"))
    if options.format == "text":
        print_lines([*terminal_lines(assessment, options.units, terminal()), *remarks])
    else:
        _print_data(assessment, options.format, options.units)
        say(remarks)
        say(f"not checked: {printable(gap)}" for gap in assessment.gaps)
        say(f"doubt: {printable(str(doubt))}" for doubt in assessment.doubts)
        notices[:0] = assessment.notices
    say(f"notice: {printable(notice)}" for notice in notices)
    return assessment.exit_code


def _print_data(assessment: Assessment, form: str, units: UnitSystem) -> None:
    if form == "xlsx":
        from checker.for_shells import workbook

        with redirect_stdout(sys.stderr):
            data = workbook(assessment, units)
        print_bytes([data])
    elif form == "csv":
        from checker.for_shells import csv_chunks

        print_data(csv_chunks(assessment))
    elif form == "junit":
        from checker.for_shells import junit_chunks

        print_data(junit_chunks(assessment))
    else:
        from checker.for_shells import json_chunks

        print_data(json_chunks(assessment))


def _refuse_idle_options(options: argparse.Namespace) -> None:
    problems = shared.report_problems(options)
    if options.reports is not None:
        mend = "Name a folder of components, or use --report OUT.pdf."
        raise InputError(Problem("this is for a folder, and none is named", mend, options.component, field="--reports"))
    if options.format == "xlsx" and sys.stdout is not None and sys.stdout.isatty():
        problems.append(Problem("a workbook cannot be shown here", "Add --output OUT.xlsx.", field="--format"))
    if options.templates and not options.report:
        problems.append(Problem("there is no report to use them for", "Add --report OUT.pdf.", field="--templates"))
    if options.working and not options.report:
        problems.append(Problem("there is no report to print it in", "Add --report OUT.pdf.", field="--working"))
    if problems:
        raise InputError(*problems)
