"""Installing a plugin that the ruleset does not use changes no result."""

import checker
from checker.sdk import Inputs, Kind, LogReading, quantity
from logs.jobs import FLAWS, JOINT, as_csv
from support import plugin_of


class Thickness(Inputs, kind="weld_flaw"):
    thickness = quantity("t", "mm", "wall")


def test_its_reading_takes_no_field_from_the_rules_in_use():
    other = plugin_of(Kind("weld_flaw", reading=LogReading(settle=None, reads=Thickness)))
    component = {"name": "C", "defaults": {"weld_flaw": JOINT}}
    # A flaw 9 mm high fails in the log's wall of 10 mm, and would pass in the component's 25 mm.
    log = as_csv([FLAWS[0], ["W1", 1, "LOF", 10, 100, 6, 0.5, 9]])
    alone, beside = (
        checker.check(component, "weld-repair-structural", logs=[log], plugins=each) for each in ([], [other])
    )
    assert checker.to_csv(beside) == checker.to_csv(alone)
    assert beside.verdict == "fail"
