"""The validation manual: each case with its origin, what was expected, what was computed, and the difference."""

from __future__ import annotations

import platform
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any, NamedTuple

from checker.authoring.validation import CaseResult, Comparison, Validation, computed_text, range_text, tally
from checker.files import PathLike, refuse_overwriting, report_form, write_file
from checker.rules.fingerprints import code_fingerprint
from checker.units.printing import number_text


class _Line(NamedTuple):
    """`position` is that of the computed value in the expected range, from 0 to 1, if it has one."""

    what: str
    expected: str
    computed: str
    difference: str
    position: float | None
    met: bool


class _Entry(NamedTuple):
    name: str
    lines: list[_Line]
    missed: bool


def write_manual(validation: Validation, path: PathLike) -> tuple[str, ...]:
    """Write the validation manual as a .pdf or an .html file, and give what its reader should be told."""
    from checker.render.report.document import document

    form = report_form(path)
    files = dict.fromkeys(each.case.file for each in validation.results)
    refuse_overwriting(path, filter(None, files))
    data, notices = document("validation.html", _context(validation), form)
    write_file(path, data)
    return notices


def _context(validation: Validation) -> dict[str, Any]:
    by_rule: dict[str, list[CaseResult]] = {}
    for each in sorted(validation.results, key=lambda each: each.case.rule):
        by_rule.setdefault(each.case.rule, []).append(each)
    rules = [
        {
            "id": name,
            "rule": (rule := validation.rules.get(name)),
            "fingerprint": rule and code_fingerprint(rule),
            "tally": tally(results),
            "parts": _parts(results),
        }
        for name, results in by_rule.items()
    ]
    return {
        "title": "Validation manual",
        "validation": validation,
        "whole": tally(validation.results),
        "rules": rules,
        "python": f"Python {platform.python_version()} on {platform.system()} {platform.machine()}",
        "versions": {
            **{name: version(name) for name in ("design-code-checker", "numpy", "scipy")},
            **validation.plugins,
        },
    }


def _parts(results: Sequence[CaseResult]) -> dict[str, dict[str, list[_Entry]]]:
    """By what they show, and then by origin. A case whose values are of both sorts stands in both parts."""
    parts: dict[str, dict[str, list[_Entry]]] = {"outside": {}, "method": {}, "unstated": {}}
    for each in results:
        outside, lines = each.case.outside, dict[str, list[_Line]]()
        for name, line in _lines(each):
            is_outside = name in outside if isinstance(outside, tuple) else outside
            part = "unstated" if outside is None else "outside" if is_outside else "method"
            lines.setdefault(part, []).append(line)
        for part, own in lines.items():
            parts[part].setdefault(each.case.origin, []).append(_Entry(each.case.name, own, bool(each.misses)))
    return {part: origins for part, origins in parts.items() if origins}


def _lines(each: CaseResult) -> Iterator[tuple[str | None, _Line]]:
    for comparison in each.comparisons:
        name, (lo, hi, _), value = comparison
        position = None if value is None else (value - lo) / (hi - lo) if hi > lo else 0.5 + value - lo
        texts = range_text(comparison.expected), computed_text(comparison), _difference_text(comparison)
        yield name, _Line(name.replace("_", " "), *texts, position, comparison.met)
    for what in ("verdict", "cause"):
        if expected := getattr(each.case, what):
            got = getattr(each.result, what, None) or "none"
            yield None, _Line(what, expected.replace("_", " "), got.replace("_", " "), "", None, got == expected)


def _difference_text(comparison: Comparison) -> str:
    """As a share of the range's middle, unless the range holds zero."""
    difference, (lo, hi, unit) = comparison.difference, comparison.expected
    if difference is None:
        return ""
    if lo <= 0 <= hi or unit in ("degC", "degF"):
        return f"{number_text(difference, 2)} {unit}".strip()
    share = round(200 * difference / abs(lo + hi), 2)
    return f"{share:+.2f} %" if share else "0.00 %"
