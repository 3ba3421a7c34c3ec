"""Turns round each comparison in the group steps and in re-examination, one at a time, and sees that a test fails.

`python tests/mutating/turn_steps_round.py [FILE[:LINE] ...]`, on Linux. It also moves each of their figures, such as a
window's length, by 2 % either way. The modules are compiled with a switch in each place, which also shows the tests
that reach it. Only those run with the change.
"""

import ast
import builtins
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from functools import partial
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
import pytest
from running import apart, on_tests, passes

STEPS = "neighbours merging sums families windows spacing line survey misalignment echo_groups"
FILES = (
    *(f"checker_welds/repair/{name}.py" for name in STEPS.split()),
    *(f"checker_welds/log/{name}.py" for name in ("life", "names", "stretches")),
    "checker/assess/reexamination.py",
)
# The figures in the other files decide no result: they are units, and the sizes of batches.
WITH_FIGURES = ("sums.py", "families.py", "echo_groups.py")
NAMED_FIGURES = ("_RECORDED_DB", "LONGEST_ISOLATED")
TESTS = (
    *(f"welds/test_{name}.py" for name in ("neighbours", "step_limits", "weld_life", "acceptance_codes")),
    "audit/test_lasting_waivers.py",
)
EITHER_WAY = (0.98, 1.02)
# A loop that no longer ends, or fills the memory, fails its test.
MOST_SECONDS, MOST_BYTES = 5, 2**32


class Change(NamedTuple):
    """`factor` is None for a comparison."""

    file: str
    line: int
    text: str
    factor: float | None

    def __str__(self):
        return f"{self.file}:{self.line}: {self.text} {f'times {self.factor}' if self.factor else 'turned round'}"


class Switches(ast.NodeTransformer):
    def __init__(self):
        self.changes, self.reached, self.thrown, self._file = [], set(), None, ""

    def __call__(self, numbers, value):
        if np.size(value):
            self.reached.update(numbers)
        if self.thrown not in numbers:
            return value
        if factor := self.changes[self.thrown].factor:
            return value * factor
        return not value if isinstance(value, bool) else ~value

    def compiled(self, path):
        self._file = Path(path).name
        tree = self.visit(ast.parse(Path(path).read_text(encoding="utf-8")))
        return compile(ast.fix_missing_locations(tree), path, "exec")

    def visit_Module(self, node):
        """What runs on import cannot be switched afterwards."""
        node.body = [each if isinstance(each, ast.Assign) else self.visit(each) for each in node.body]
        return node

    def visit_Name(self, node):
        return self._switched(node, EITHER_WAY) if node.id in NAMED_FIGURES else node

    def visit_Compare(self, node):
        return self._switched(node, [None])

    def visit_Constant(self, node):
        is_figure = type(node.value) in (int, float) and node.value > 0.1 and node.value not in (1, 2)
        return self._switched(node, EITHER_WAY) if is_figure and self._file in WITH_FIGURES else node

    def _switched(self, node, factors):
        numbers = tuple(range(len(self.changes), len(self.changes) + len(factors)))
        self.changes += [Change(self._file, node.lineno, ast.unparse(node), each) for each in factors]
        call = ast.Call(ast.Name("_switch", ast.Load()), [ast.Constant(numbers), self.generic_visit(node)], [])
        return ast.copy_location(call, node)


def reach(switches, tests):
    """For each change, the numbers of the tests that reach it, quickest first."""
    seconds, reached = [], defaultdict(list)
    for number, test in enumerate(tests):
        switches.reached.clear()
        start = time.process_time()
        if not passes(test):
            raise SystemExit(f"This fails as it stands: {test}")
        seconds.append(time.process_time() - start)
        for change in switches.reached:
            reached[change].append(number)
    return {change: sorted(own, key=seconds.__getitem__) for change, own in reached.items()}


def first_to_fail(switches, change, tests, order):
    switches.thrown = change
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, lambda *_: pytest.fail("it does not end"))
    for number in order:
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS, 0.5)
        passed = passes(tests[number])
        signal.setitimer(signal.ITIMER_PROF, 0)
        if not passed:
            return number
    return None


def main(switches, places, tests):
    reached, failed, tried, caught = reach(switches, tests), Counter(), Counter(), Counter()
    for number, change in enumerate(switches.changes):
        if places and not {change.file, f"{change.file}:{change.line}"} & set(places):
            continue
        order = sorted(reached.get(number, ()), key=lambda test: -failed[test])
        tried[change.file] += 1
        if (test := apart(first_to_fail, switches, number, tests, order)) is None:
            print(f"{change}: {'nothing fails' if order else 'no test reaches it'}", flush=True)
        else:
            failed[test] += 1
            caught[change.file] += 1
    for file, count in tried.items():
        print(f"{file}: {caught[file]} of {count} changes made a test fail")
    return int(caught != tried)


if __name__ == "__main__":
    builtins._switch = switches = Switches()
    plain = SourceFileLoader.get_code

    def get_code(loader, name):
        return switches.compiled(loader.path) if loader.path.endswith(FILES) else plain(loader, name)

    with mock.patch.object(SourceFileLoader, "get_code", get_code):
        sys.exit(on_tests(partial(main, switches, sys.argv[1:]), *TESTS))
