"""Runs reference cases by the same way as a user's component, and sets what came out beside what was expected."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from checker.assess.assessment import Assessment, details
from checker.assess.results import Result
from checker.authoring.cases import Case, Expected
from checker.errors import BadValue, InputError, Problem, did_you_mean
from checker.job.ruleset import Ruleset
from checker.read.job import read_job
from checker.read.ruleset.reader import read_ruleset
from checker.read.sources import Given, source_of
from checker.rules.declarations import trace_of
from checker.rules.registry import Registry, installed_with
from checker.rules.rule import WRITTEN, Rule
from checker.units.parsing import require_dimension
from checker.units.printing import digits_apart, number_text
from checker.units.table import parse_unit

_SELECTING = ("applies_to", "fallback")


class Comparison(NamedTuple):
    """One expected value beside the computed one, which is in the same unit, or None where there is none."""

    name: str
    expected: Expected
    computed: float | None

    @property
    def met(self) -> bool:
        return self.computed is not None and self.expected.lo <= self.computed <= self.expected.hi

    @property
    def difference(self) -> float | None:
        """The computed value less the middle of the range."""
        return None if self.computed is None else self.computed - (self.expected.lo + self.expected.hi) / 2


class CaseResult(NamedTuple):
    """`result` is None where the case could not be run. `misses` says in words what was not as expected."""

    case: Case
    result: Result | None
    comparisons: tuple[Comparison, ...]
    misses: tuple[str, ...]


class Validation(NamedTuple):
    """A run of cases. `rules` holds those that were run, and `faults` whatever kept a plugin or a rule from loading."""

    results: tuple[CaseResult, ...]
    rules: Mapping[str, Rule]
    plugins: Mapping[str, str]
    rules_without_cases: tuple[str, ...]
    faults: tuple[str, ...]

    @property
    def verdict(self) -> str:
        """pass, fail, or incomplete where there was no case."""
        if self.faults or any(each.misses for each in self.results):
            return "fail"
        return "pass" if self.results else "incomplete"


class Tally(NamedTuple):
    """Cases in all and missed, then by what they show. One with any outside evidence counts as `outside`."""

    cases: int
    missed: int
    outside: int
    method: int
    unstated: int


def tally(results: Sequence[CaseResult]) -> Tally:
    outside, unstated = sum(bool(e.case.outside) for e in results), sum(e.case.outside is None for e in results)
    missed = sum(bool(each.misses) for each in results)
    return Tally(len(results), missed, outside, len(results) - outside - unstated, unstated)


def run_cases(
    cases: Iterable[Case], *, ruleset: Given | None = None, plugins: Sequence[object] = (), qualify: bool = False
) -> Validation:
    """Run each case. A case of a rule with no Python, `ruleset:CHECK_ID`, needs the `ruleset` that writes it.

    `plugins` are modules to load beside the installed ones. With `qualify`, the whole installation is on trial:
    every rule is loaded, a fault in any is a failure, and the rules that have no case are listed.
    """
    registry = installed_with(plugins)
    written = None if ruleset is None else whole_ruleset(ruleset, registry)
    results, rules = [], {}
    for case in cases:
        try:
            assessment = assess_case(case, registry, written)
        except InputError as error:
            unplaced = (Problem(each.message, each.mend, field=each.field) for each in error.problems)
            results.append(CaseResult(case, None, _uncomputed(case), tuple(map(str, unplaced))))
        else:
            rules[case.rule] = details(assessment).job.ruleset.checks[0].rule
            results.append(_compared(case, assessment.results[0], rules[case.rule]))
    named = {each.case.rule for each in results}
    return Validation(
        tuple(results),
        rules,
        {plugin.package: plugin.version for plugin in registry.plugins},
        tuple(name for name in registry.rules if qualify and name not in named),
        tuple(map(str, registry.all_faults())) if qualify else (),
    )


def whole_ruleset(given: Given, registry: Registry) -> Ruleset:
    problems: list[Problem] = []
    ruleset = read_ruleset(given, registry, problems)
    if problems:
        raise InputError(*problems)
    return ruleset


def assess_case(case: Case, registry: Registry, written: Ruleset | None = None) -> Assessment:
    check: dict[str, Any] = {"id": "case", "rule": case.rule}
    ruleset: dict[str, Any] = {"name": "case", "version": "1"}
    if case.rule.startswith(WRITTEN):
        check = _written_check(case.rule, written)
        ruleset["fields"] = written and written.resolved.get("fields")
    ruleset["checks"] = [{**check, "params": case.params} if case.params else check]
    component = {"name": "case", "features": [{**case.inputs, "id": case.name, "kind": case.kind}]}
    # A file that the case names lies beside the file of cases.
    source = source_of(component, "component")._replace(path=case.file)
    assessment = Assessment(read_job(source, ruleset, registry))
    if not assessment.results:
        kind = details(assessment).job.ruleset.checks[0].rule.kind
        raise InputError(Problem(f"{case.rule} checks the kind {kind}, not {case.kind}", field="kind"))
    return assessment


def range_text(expected: Expected) -> str:
    digits = max(6, digits_apart(expected.lo, expected.hi))
    ends = dict.fromkeys(number_text(end, digits) for end in (expected.lo, expected.hi))
    return f"{' to '.join(ends)} {expected.unit}".strip()


def computed_text(comparison: Comparison) -> str:
    """With enough digits to show on which side of each end it lies."""
    value, (lo, hi, unit) = comparison.computed, comparison.expected
    if value is None:
        return "none"
    digits = 6 if comparison.met else max(6, digits_apart(value, lo), digits_apart(value, hi))
    return f"{number_text(value, digits)} {unit}".strip()


def _written_check(rule: str, written: Ruleset | None) -> dict[str, Any]:
    if written is None:
        raise InputError(Problem(f"{rule} is written in a ruleset", "Name that ruleset with --ruleset."))
    checks: dict[str, dict[str, Any]] = {}
    for first in written.resolved["checks"]:
        checks |= {WRITTEN + each["id"]: each for each in (first, *(first.get("fallback") or ())) if "kind" in each}
    if rule not in checks:
        raise InputError(Problem(f"the ruleset writes no rule {rule}", did_you_mean(rule, checks)))
    return {key: value for key, value in checks[rule].items() if key not in _SELECTING}


def _uncomputed(case: Case) -> tuple[Comparison, ...]:
    return tuple(Comparison(name, expected, None) for name, expected in case.expect.items())


def _compared(case: Case, result: Result, rule: Rule) -> CaseResult:
    misses = list(_verdict_misses(case, result))
    values: dict[str, tuple[float | None, str]] = {**result.values, "utilisation": (result.utilisation, "")}
    comparisons = []
    for comparison in _uncomputed(case):
        name, (value, unit) = comparison.name, values.get(comparison.name, (None, ""))
        try:
            if value is None:
                known = [*trace_of(rule).results, "utilisation"]
                raise BadValue("no value was computed", "" if name in known else did_you_mean(name, known))
            if unit != comparison.expected.unit:
                wanted = require_dimension(parse_unit(comparison.expected.unit), parse_unit(unit))
                value = wanted.from_base(parse_unit(unit).to_base(value))
            comparison = comparison._replace(computed=value)
            if not comparison.met:
                misses.append(f"{name} is {computed_text(comparison)}, not {range_text(comparison.expected)}.")
        except BadValue as error:
            misses.append(str(Problem(error.message, error.mend, field=name)))
        comparisons.append(comparison)
    return CaseResult(case, result, tuple(comparisons), tuple(misses))


def _verdict_misses(case: Case, result: Result) -> Iterator[str]:
    reasons = f": {'; '.join(result.reasons)}" if result.reasons else ""
    if result.cause in ("not_finite", "rule_error"):
        yield f"the rule broke down ({result.cause}){reasons}."
    elif case.verdict not in (None, result.verdict):
        yield f"the verdict is {result.verdict}, not {case.verdict}{reasons}."
    elif case.cause not in (None, result.cause):
        yield f"the cause is {result.cause or 'none'}, not {case.cause}{reasons}."
