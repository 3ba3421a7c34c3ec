"""Breaks each criterion and limit of each built-in rule, one at a time, and sees that a reference case or a test fails.

`python tests/mutating/turn_round.py [RULE_PREFIX ...]`, on Linux or macOS. Each statement is turned round; then it is
dropped, one side at a time where it has several, which is the fault that gives a wrong pass.

The cases and tests run once as they stand, to see which of them each change reaches. Only those run with the change.
"""

import contextlib
import sys
import time
from collections import Counter, defaultdict
from functools import partial
from typing import NamedTuple
from unittest import mock

import scipy.linalg
import scipy.optimize
import scipy.special  # noqa: F401 (imported once here, and not in each child)
from running import apart, on_tests, passes

from checker.assess.judge import Judge
from checker.formula.functions import where
from checker.formula.graph import Node
from checker.formula.outline import outline
from checker.formula.terms import Term, node_of
from checker.rules.declarations import trace_of
from checker.rules.registry import installed
from checker.testing import run_cases, shipped_cases

FOLDERS = {"weld": "welds", "bellows": "bellows", "pulley": "pulley"}
ALWAYS = node_of(True, "condition")


class Mutant(NamedTuple):
    rule: str
    statements: list
    index: int
    holds: Node
    words: str

    @contextlib.contextmanager
    def in_place(self):
        sound = self.statements[self.index]
        self.statements[self.index] = sound._replace(holds=self.holds)
        try:
            yield
        finally:
            self.statements[self.index] = sound


def without_one_side(node):
    """Each way to drop one comparison of a condition, with the comparison dropped."""
    if node.op == "and":
        left, right = node.arguments
        yield from ((side, (Term(rest) & Term(right))._node) for side, rest in without_one_side(left))
        yield from ((side, (Term(left) & Term(rest))._node) for side, rest in without_one_side(right))
    elif node.op == "every":
        (items,) = node.arguments
        for side, rest in without_one_side(items):
            yield side, Node("every", (where(Term(items), True, Term(rest))._node,), sort="condition")
    else:
        yield node, ALWAYS


def mutants(rule):
    trace = trace_of(installed().rule(rule))
    for statements in (trace.validity, trace.pass_limits, trace.criteria):
        for index, statement in enumerate(statements):
            words = getattr(statement, "reason", None) or statement.name
            yield Mutant(rule, statements, index, (~Term(statement.holds))._node, f"turned round: {words}")
            for side, rest in without_one_side(statement.holds) if statement.holds.op != "constant" else ():
                yield Mutant(rule, statements, index, rest, f"dropped: {outline(side)} ({words})")


def reach(changes, trials, passes):
    """For each change, the numbers of the trials in which it gives a row another answer, quickest first."""
    watched, reached, read = defaultdict(list), defaultdict(set), Judge._read
    for number, change in enumerate(changes):
        watched[change.rule, change.statements[change.index].holds].append(number)

    def watching(judge, node, rows):
        holds, sound = read(judge, node, rows)
        for number in watched.get((judge._rule.id, node), ()):
            asked = sound & (judge._fault == 0) if node.lazy else sound
            if (asked & (judge.evaluation.value(changes[number].holds, asked)[0] != holds)).any():
                reached[number].add(current)
        return holds, sound

    seconds = []
    with mock.patch.object(Judge, "_read", watching):
        for current, trial in enumerate(trials):  # noqa: B007 (`watching` reads it)
            start = time.process_time()
            if not passes(trial):
                raise SystemExit(f"This fails as it stands: {trial}")
            seconds.append(time.process_time() - start)
    return [sorted(reached[number], key=seconds.__getitem__) for number in range(len(changes))]


def left_by_cases(changes):
    def is_met(case):
        return run_cases([case]).verdict == "pass"

    cases = [case for case in shipped_cases() if case.rule in {change.rule for change in changes}]
    reached = reach(changes, cases, is_met)
    for number, change in enumerate(changes):
        with change.in_place():
            survives = all(is_met(cases[each]) for each in reached[number])
        yield from [change] * survives


def left_by_tests(changes, tests):
    """The numbers of the changes with which no test fails."""

    def survives(change, numbers):
        with change.in_place():
            return all(passes(tests[each]) for each in numbers)

    reached = apart(reach, changes, tests, passes)
    return [n for n, change in enumerate(changes) if not reached[n] or apart(survives, change, reached[n])]


def main(*prefixes):
    survived = 0
    for family, folder in FOLDERS.items():
        rules = [rule for rule in installed().rules if rule.startswith(family) and rule.startswith(prefixes or "")]
        changes = [change for rule in rules for change in mutants(rule)]
        left = list(left_by_cases(changes))
        survivors = [left[each] for each in apart(on_tests, partial(left_by_tests, left), folder)] if left else []
        for change in survivors:
            print(f"{change.rule}: nothing fails with this {change.words}")
        missed = Counter(change.rule for change in survivors)
        for rule, tried in Counter(change.rule for change in changes).items():
            print(f"{rule}: {tried - missed[rule]} of {tried} changes made a case or a test fail", flush=True)
        survived += len(survivors)
    return int(survived > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
