"""Moves each figure in the tables of limits and of the bellows' coefficients, and sees that a test fails.

`python tests/mutating/move_figures.py [TABLE ...]`, on Linux or macOS. A limit moves to the unsafe side, by 2 % or by
1 dB. A figure in a row's condition moves both ways, and a coefficient by one in its last digit.
"""

import re
import sys
from functools import partial

from running import apart, on_tests, passes

from checker.rules.declarations import trace_of
from checker.rules.registry import installed
from checker.rules.table_rows import WHEN
from checker_bellows.codes import coefficients
from checker_welds.repair.api_1104 import API_1104
from checker_welds.repair.asme_b31_3 import ASME_B31_3
from checker_welds.repair.aws_ultrasonic import AWS_LENGTHS, AWS_RATINGS
from checker_welds.repair.guards import HEIGHT_GUARD
from checker_welds.repair.iso_ultrasonic import ISO_11666
from checker_welds.repair.vessel_workmanship import ASME_VIII
from checker_welds.repair.workmanship import ISO_5817

# Each table, and a rule that reads it.
LIMITS = {
    API_1104: "weld.pipeline_workmanship",
    ASME_B31_3: "weld.pipeline_workmanship",
    ASME_VIII: "weld.vessel_workmanship",
    AWS_RATINGS: "weld.aws_ultrasonic",
    AWS_LENGTHS: "weld.aws_ultrasonic",
    HEIGHT_GUARD: "weld.workmanship",
    ISO_11666: "weld.iso_ultrasonic",
    ISO_5817: "weld.workmanship",
}
# A figure, which may be a fraction of an inch; or a wall that is the whole limit.
_FIGURE = re.compile(r"(?<![\w.])-?\d+(?:\.\d+|/\d+)?|(?<![\w*])t(?=\)|,|$)")
_SHARE = 1.02


def moved(cell, ways, is_limit):
    for found in _FIGURE.finditer(cell):
        before, after = cell[: found.start()], cell[found.end() :]
        above, _, below = found[0].replace("t", "1").partition("/")
        figure = float(above) / float(below or 1)
        for way in ways:
            if re.fullmatch(r"-?\d+", cell) or not figure:
                other = f"{figure + way * (1 if is_limit else 0.1):g}"
            else:
                other = f"{figure * _SHARE ** (-way if before.endswith('/') else way):.6g}"
            yield before + other + "*t" * (found[0] == "t") + after


def changes_to_limits(table):
    # A lower rating is a louder echo.
    unsafe = -1 if table is AWS_RATINGS else 1
    for row in table._rows:
        for column in (WHEN, *table.limits):
            for cell in moved(row.cells[column], (1, -1) if column == WHEN else (unsafe,), column != WHEN):
                yield f"line {row.line + 1}: {cell}", partial(_set_cell, table, row, column, cell)


def _set_cell(table, row, column, cell):
    row.cells[column] = cell
    for rule in installed().rules.values():
        vars(rule).pop("_trace", None)
    # A cell that cannot be read must stop the script, and not count as caught.
    trace_of(installed().rule(LIMITS[table]))


def changes_to_coefficients():
    for name in ("CP", "CP_DEEP", "CF", "CD"):
        table = getattr(coefficients, name)
        for c2, row in table.items():
            for power, figure in enumerate(row):
                other = (*row[:power], figure + 1, *row[power + 1 :])
                yield f"{name}, C2 = {c2}: {other}", partial(table.__setitem__, c2, other)


def survivors(changes, tests):
    def first_to_fail(change, order):
        change()
        return next((number for number in order if not passes(tests[number])), None)

    if not tests or not all(map(passes, tests)):
        raise SystemExit("The tests fail as they stand.")
    failed = [0]
    for words, change in changes:
        # The tests are in the order of the table, so the one that fails is near those that just did.
        order = sorted(range(len(tests)), key=lambda number: min(abs(number - each) for each in failed[-6:]))
        if (number := apart(first_to_fail, change, order)) is None:
            yield words
        else:
            failed = [*(each for each in failed if each != number), number]


def main(names, tests):
    tables = {table.name: list(changes_to_limits(table)) for table in LIMITS}
    tables["coefficients"] = list(changes_to_coefficients())
    survived = 0
    for name in names or tables:
        left = list(survivors(tables[name], [test for test in tests if name in test.name]))
        for words in left:
            print(f"{name}: nothing fails with {words}")
        print(f"{name}: {len(tables[name]) - len(left)} of {len(tables[name])} changes made a test fail", flush=True)
        survived += len(left)
    return int(survived > 0)


if __name__ == "__main__":
    sys.exit(on_tests(partial(main, sys.argv[1:]), "welds/test_code_limits.py", "bellows/test_coefficients.py"))
