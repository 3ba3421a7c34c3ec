"""`checker verify`."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import redirect_stdout

import checker
from checker.cli.options import add_format
from checker.cli.output import print_json, print_lines, terminal
from checker.cli.verification_text import report_lines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", metavar="REPORT.pdf", help="or a folder of reports")
    parser.add_argument(
        "--trust", action="append", default=[], metavar="CERT.pem", help="a signer's or an authority's; may be repeated"
    )
    parser.add_argument(
        "--crl", action="append", default=[], metavar="LIST.crl", help="a revocation list to check; may be repeated"
    )
    parser.add_argument("--recompute", action="store_true", help="also run the attached inputs again")
    add_format(parser)
    parser.epilog = "Exit codes: 0 verified, 1 not verified or recalled, 2 bad input, 3 intact but unconfirmed."


def run(options: argparse.Namespace) -> int:
    if os.path.isdir(options.report):  # noqa: PTH112 (Path.is_dir may raise)
        from checker.cli import folder

        return folder.verify(options)
    with redirect_stdout(sys.stderr):
        verification = checker.verify(
            options.report, trust=options.trust, revocation_lists=options.crl, recompute=options.recompute
        )
    if options.format == "json":
        print_json(verification.to_dict())
    else:
        print_lines(report_lines(verification, terminal()))
    return verification.exit_code
