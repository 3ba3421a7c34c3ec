"""The options that several commands share."""

from __future__ import annotations

import argparse
import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING

import checker
from checker import InputError, Problem
from checker.cli.progress import progress_line
from checker.for_shells import details, quoted, refuse_overwriting, report_form

if TYPE_CHECKING:
    from checker import Assessment, SigningKey

PASSPHRASE_VARIABLE = "CHECKER_KEY_PASSPHRASE"


def add_inputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "component",
        nargs="?",
        help="in YAML or JSON, or a saved job (.zip); with --log it may be left out. `check` also takes a folder",
    )
    parser.add_argument("--ruleset", metavar="NAME_OR_PATH", help="a name or a file, in place of the component's")
    parser.add_argument("--log", action="append", default=[], help="a CSV, TSV, XLSX, XLS or ODS file; may be repeated")
    parser.add_argument(
        "--map", action="append", default=[], metavar="COLUMN=FIELD", help="read a log's column as this field"
    )
    add_library(parser)


def add_library(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--library", metavar="FOLDER", help="your own rulesets, materials and templates; by default CHECKER_LIBRARY"
    )


def add_units(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--units", choices=("si", "us"), default="si", help="for text and reports; data stays in SI")


def add_format(parser: argparse.ArgumentParser, *others: str) -> None:
    parser.add_argument("--format", choices=("text", "json", *others), default="text", help="of the output")
    parser.set_defaults(formats=("json", *others))
    add_output(parser)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--output", metavar="FILE", help="write the output here, in UTF-8; its ending sets the format")


def add_key(parser: argparse.ArgumentParser, purpose: str) -> None:
    group = parser.add_argument_group("signing", f"The passphrase or PIN comes from a prompt or {PASSPHRASE_VARIABLE}.")
    source = group.add_mutually_exclusive_group()
    source.add_argument("--key", metavar="KEY.p12", help=purpose)
    source.add_argument("--pkcs11-module", metavar="LIBRARY", help="sign with a token, through its PKCS#11 library")
    group.add_argument("--token-label", metavar="LABEL", help="the token's label")
    group.add_argument("--key-label", metavar="LABEL", help="the label of the key on the token")
    group.add_argument("--timestamp-url", metavar="URL", help="ask this RFC 3161 server for a time stamp")


def assessment_from(options: argparse.Namespace) -> Assessment:
    if options.component is None and not options.log:
        raise InputError(Problem("there is nothing to check", "Name a component file, a log with --log, or both."))
    with progress_line() as progress:
        assessment = checker.check(
            options.component,
            options.ruleset,
            logs=options.log,
            mapping=_mapping(options),
            progress=progress,
            library=options.library,
        )
    if options.output:
        protect_inputs(options.output, options, assessment)
    return assessment


def protect_inputs(output: str, options: argparse.Namespace, assessment: Assessment) -> None:
    named = (getattr(options, name, None) for name in ("key", "previous", "component"))
    refuse_overwriting(output, [*filter(None, named), *details(assessment).job.paths()])


def key_from(options: argparse.Namespace) -> SigningKey | None:
    labels = (options.token_label, options.key_label)
    if bool(options.pkcs11_module) != all(labels) or (any(labels) and not all(labels)):
        raise InputError(
            Problem("a token needs all of --pkcs11-module, --token-label and --key-label", "Give all three.")
        )
    if options.pkcs11_module:
        pin = passphrase(f"PIN for {options.token_label}")
        return checker.open_token(options.pkcs11_module, token_label=labels[0], key_label=labels[1], pin=pin)
    if options.key is not None:
        return checker.load_key(options.key, passphrase=passphrase(f"Passphrase for {options.key}"))
    if options.timestamp_url:
        raise InputError(Problem("a time stamp belongs to a signature", "Add --key.", field="--timestamp-url"))
    return None


def signing_key(options: argparse.Namespace) -> SigningKey:
    if (key := key_from(options)) is None:
        raise InputError(Problem("there is nothing to sign with", "Give --key, or a token with --pkcs11-module."))
    return key


def report_problems(options: argparse.Namespace) -> list[Problem]:
    """Found before the work begins, so that a slip costs no wait."""
    try:
        form = None if options.report is None else report_form(options.report)
    except InputError as error:
        return [replace(each, file=None, field="--report") for each in error.problems]
    if (options.key or options.pkcs11_module) and form != "pdf":
        return [Problem("only a PDF report can be signed", "Add --report OUT.pdf.", field="--key")]
    return []


def passphrase(prompt: str, *, confirm: bool = False) -> str:
    """Never an argument: those show in the list of processes and in the shell's history."""
    if PASSPHRASE_VARIABLE in os.environ:
        return os.environ[PASSPHRASE_VARIABLE]
    missing = InputError(Problem("a passphrase is needed", f"Run this in a terminal, or set {PASSPHRASE_VARIABLE}."))
    if sys.stdin is None or not sys.stdin.isatty():
        raise missing
    from getpass import getpass

    try:
        typed = getpass(f"{prompt}: ")
        if confirm and getpass("Once more: ") != typed:
            raise InputError(Problem("the two passphrases differ", "Run the command again."))
    except EOFError:
        raise missing from None
    return typed


def _mapping(options: argparse.Namespace) -> dict[str, str]:
    mapping: dict[str, str] = {}
    problems = []
    for entry in options.map:
        column, sign, field = (part.strip() for part in entry.rpartition("="))
        if not sign or not column:
            problems.append(Problem(f"{quoted(entry)} names no column", 'Write it as "COLUMN=FIELD".', field="--map"))
        elif mapping.setdefault(column, field) != field:
            problems.append(Problem(f"the column {quoted(column)} is mapped twice", "Remove one.", field="--map"))
    if problems:
        raise InputError(*problems)
    return mapping
