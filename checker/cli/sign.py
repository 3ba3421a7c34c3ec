"""`checker sign`."""

from __future__ import annotations

import argparse
import os

import checker
from checker import InputError, Problem
from checker.cli import options as shared
from checker.cli.output import print_lines
from checker.for_shells import VERDICT_WORDS, printable, refuse_overwriting, write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", metavar="REPORT.pdf", help="or a folder of reports")
    parser.add_argument("--role", required=True, help="such as checked or approved")
    parser.add_argument(
        "--out", required=True, metavar="OUT.pdf", help="the report with this signature added, or a folder"
    )
    shared.add_key(parser, "the key to sign with")


def run(options: argparse.Namespace) -> int:
    if os.path.isdir(options.report):  # noqa: PTH112 (Path.is_dir may raise)
        from checker.cli import folder

        return folder.sign(options)
    if not options.out.lower().endswith(".pdf"):
        raise InputError(Problem("a signed report is a PDF", "End its name in .pdf.", field="--out"))
    refuse_overwriting(options.out, filter(None, (options.report, options.key)))
    key = shared.signing_key(options)
    signed = checker.sign(options.report, key, role=options.role, timestamp_url=options.timestamp_url)
    verification = checker.verify(checker.Source(options.out, signed))
    write_file(options.out, signed)
    lines = [f"Signed by {key.name} as {options.role}: {options.out}"]
    lines.append(f"The report's verdict is {VERDICT_WORDS.get(verification.verdict or '', 'unknown')}.")
    # Only now that `verify` has quietened pyHanko.
    from checker.for_shells import inspect_pdf, out_of_order

    required = inspect_pdf(signed, options.out).contents.required_roles
    lines += [f"Warning: {text}" for text in out_of_order([each.role for each in verification.signers], required)]
    print_lines(map(printable, [*lines, *verification.problems]))
    return 0
