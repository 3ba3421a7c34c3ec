"""`checker test`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path

from checker.cli.output import print_lines
from checker.for_shells import EXIT_CODES, VERDICT_WORDS, printable, refuse_overwriting, report_form, tally
from checker.testing import Validation, read_cases, run_cases, shipped_cases, write_manual


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", nargs="*", metavar="CASES.jsonl", help="without any, every installed plugin's own")
    parser.add_argument("--ruleset", metavar="NAME_OR_PATH", help="for cases of the rules that a ruleset writes")
    parser.add_argument("--report", metavar="OUT.pdf|.html", help="write the validation manual to this file")
    parser.epilog = "Exit codes: 0 every case is met, 1 one is missed, 2 bad input, 3 there is no case."


def run(options: argparse.Namespace) -> int:
    if options.report is not None:
        report_form(options.report)
        refuse_overwriting(options.report, [*options.cases, *filter(None, [options.ruleset])])
    with redirect_stdout(sys.stderr):
        cases = read_cases(*options.cases) if options.cases else shipped_cases()
        validation = run_cases(cases, ruleset=options.ruleset, qualify=not options.cases)
        for notice in write_manual(validation, options.report) if options.report else ():
            print(f"notice: {printable(notice)}", file=sys.stderr)
    written = [f"Validation manual: {options.report}"] if options.report else []
    print_lines(map(printable, [*_lines(validation), *written]))
    return EXIT_CODES[validation.verdict]


def _lines(validation: Validation) -> Iterator[str]:
    rules = sorted({each.case.rule for each in validation.results})
    width = max(map(len, [*rules, "Rule"]))
    if rules:
        yield f"{'Rule':{width}}  Cases  Missed  Outside evidence  Pin the method  Not stated"
    for rule in rules:
        own = tally([each for each in validation.results if each.case.rule == rule])
        yield f"{rule:{width}}  {own.cases:5}  {own.missed:6}  {own.outside:16}  {own.method:14}  {own.unstated:10}"
    if rules:
        yield ""
    for case, _, _, misses in validation.results:
        place = f"{Path(case.file).name}:{case.line}: " if case.file else ""
        yield from (f"MISSED {place}{case.name}: {miss}" for miss in misses)
    yield from (f"FAULT {fault}" for fault in validation.faults)
    if validation.rules_without_cases:
        yield f"Rules with no case: {', '.join(validation.rules_without_cases)}."
    whole = tally(validation.results)
    summary = f"{whole.cases - whole.missed} of {whole.cases} cases met" if whole.cases else "there is no case to run"
    yield f"{VERDICT_WORDS[validation.verdict]}: {summary}{', and not every plugin loads' * bool(validation.faults)}."
