"""`--report` and its key, for the commands whose report is led by pages of their own."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from checker import InputError
from checker.cli import options as shared
from checker.for_shells import report_form, write_file

if TYPE_CHECKING:
    from checker import Assessment, Report, SigningKey


def add_report(parser: argparse.ArgumentParser, subject: str) -> None:
    parser.add_argument("--report", metavar="OUT.pdf|.html", help=f"write the {subject} as a report")
    shared.add_key(parser, "sign the report as `prepared` with this key")


def report_key(options: argparse.Namespace) -> SigningKey | None:
    if problems := shared.report_problems(options):
        raise InputError(*problems)
    return shared.key_from(options)


def write_report(
    options: argparse.Namespace, assessment: Assessment, key: SigningKey | None, render: Callable[..., Report]
) -> list[str]:
    """With the lines that tell of it."""
    shared.protect_inputs(options.report, options, assessment)
    report = render(form=report_form(options.report), units=options.units, key=key, timestamp_url=options.timestamp_url)
    write_file(options.report, report.data)
    signer = f"signed by {key.name}" if key else "unsigned"
    return [*(f"notice: {notice}" for notice in report.notices), f"Report: {options.report}, {signer}"]
