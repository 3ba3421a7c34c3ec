"""`checker rules`."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from typing import Any

from checker import InputError, Problem, list_installed
from checker.cli.options import add_format
from checker.cli.output import print_json, print_lines, terminal
from checker.for_shells import Clause, FieldPage, RulePage, Terminal, did_you_mean, quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("rule", nargs="?", help="describe this rule or group step")
    add_format(parser)


def run(options: argparse.Namespace) -> int:
    """What did load is listed. What did not is then named, as bad input."""
    rules, _, faults = list_installed()
    if options.rule is not None and options.rule not in rules:
        message = f"there is no rule {quoted(options.rule)}"
        raise InputError(
            Problem(message, did_you_mean(options.rule, rules, listed=0) or "`checker rules` lists them."), *faults
        )
    if options.format == "json":
        print_json(_plain(rules[options.rule] if options.rule else list(rules.values())))
    else:
        print_lines(
            _page(rules[options.rule], terminal()) if options.rule else _listing(list(rules.values()), terminal())
        )
    if faults and not options.rule:
        raise InputError(*faults)
    return 0


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        return {name: _plain(part) for name, part in value._asdict().items()}
    return [_plain(part) for part in value] if isinstance(value, tuple | list) else value


def _listing(pages: list[RulePage], terminal: Terminal) -> Iterator[str]:
    rows = [(page.id, page.kind, page.title + " (a group step)" * page.is_group_step) for page in pages]
    yield from terminal.table_lines(("Rule", "Kind", "What it checks"), rows)
    yield ""
    yield "`checker rules RULE` gives a rule's fields, parameters, source, validity and evidence."


def _page(page: RulePage, terminal: Terminal) -> Iterator[str]:
    yield terminal.styled(f"{page.id}: {page.title}", "1")
    sort, edition = "group step" if page.is_group_step else "rule", len(page.corrections) + 1
    yield f"A {sort} of the plugin {page.plugin}, on the kind {page.kind}. Edition {edition}."
    sections: dict[str, Iterable[str | Clause]] = {
        "Method": page.description.split("\n\n") if page.description else [],
        "Source": [page.source],
        "Evidence": [f"{page.evidence.capitalize()}. {page.evidence_note}"],
        "Assumptions": page.assumptions,
        "Covers": [", ".join(page.covers)] if page.covers else [],
        "Leaves out": [", ".join(page.leaves_out)] if page.leaves_out else [],
        "Fields": map(_field, page.fields),
        "Parameters": map(_field, page.params),
        "Validity: outside it, a row is not assessed": page.validity,
        "Limits on a pass: outside them, a failure stands and a pass is not assessed": page.pass_limits,
        "Criteria": page.criteria,
        "Adds" if page.is_group_step else "Values": [
            f"{name} [{unit}]" if unit else name for name, unit in page.values.items()
        ],
        "Corrections": [f"Edition {number}: {text}" for number, text in enumerate(page.corrections, 2)],
    }
    for title, texts in sections.items():
        lines = [line for text in texts for line in _paragraph(text, terminal)]
        if lines:
            yield from ("", terminal.styled(title, "1"), *lines)
    for table in page.tables:
        yield from ("", terminal.styled(f"Table {table.name}: {table.title}", "1"))
        legend = "; ".join(f"{symbol}: {meaning}" for symbol, meaning in table.symbols.items())
        yield from terminal.wrapped(f"{table.source}. The first row that fits is taken. {legend}.", "  ", "      ")
        # Never wrapped, so that it can be copied into a ruleset.
        widths = [max(map(len, column)) for column in zip(*table.cells, strict=True)]
        yield from ("  " + " | ".join(map(str.ljust, row, widths)).rstrip() for row in table.cells)


def _field(field: FieldPage) -> str:
    symbol, default = (
        f" ({field.symbol})" if field.symbol else "",
        f"; default {field.default}" if field.default else "",
    )
    return f"{field.name}{symbol}: {field.meaning} [{field.takes}{default}]"


def _paragraph(text: str | Clause, terminal: Terminal) -> Iterator[str]:
    """A clause has its words first, and under them its test and where it applies."""
    if isinstance(text, str):
        yield from terminal.wrapped(" ".join(text.split()), "  ", "      ")
        return
    yield from _paragraph(text.words, terminal)
    for label, formula in (("test: ", text.formula), ("where:", text.when)):
        if formula:
            yield from terminal.wrapped(formula, f"      {label} ", " " * 13)
