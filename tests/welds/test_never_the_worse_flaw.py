"""A larger flaw, a higher load, a stress range or one more flaw never makes a weld's decision milder."""

from collections import Counter

import pytest

import checker
from support import value
from welds.worse_welds import RULESETS, decided_pairs, favoured


@pytest.mark.parametrize("ruleset", RULESETS)
def test_a_worse_weld_is_never_favoured(ruleset):
    decided = decided_pairs(ruleset, 200, seed=1)
    assert favoured(decided, ruleset) == []
    # The pairs must lie on both sides of the limits, or this could not fail.
    outcomes = Counter((first, second) for _, first, second, *_ in decided)
    assert min(outcomes[each] for each in [("accept", "accept"), ("accept", "repair"), ("repair", "repair")]) >= 3


PLATE = {
    "kind": "weld_flaw",
    "flaw_type": "lack_of_fusion",
    "inspection_method": "ultrasonic",
    "thickness": "20 mm",
    "girth_weld": True,
    "weld_length": "2000 mm",
    "weld_width": "20 mm",
    "at_weld_toe": False,
    "base_yield_strength": "450 MPa",
    "base_tensile_strength": "500 MPa",
    "weld_yield_strength": "450 MPa",
    "weld_tensile_strength": "500 MPa",
    "fracture_toughness": "300 MPa*m^0.5",
    "loading": "static",
    "membrane_stress": "240 MPa",
    "bending_stress": "0 MPa",
}
RIPPLE = {"loading": "cyclic", "membrane_stress_range": "1 MPa", "bending_stress_range": "0 MPa", "required_cycles": 10}


def checked(ruleset, *flaws, without=None):
    """Each flaw is its start, length, depth and height in mm, and its other fields."""
    names = ("flaw_start", "flaw_length", "flaw_depth", "flaw_height")
    design = {name: each for name, each in PLATE.items() if name != without}
    features = [
        {"id": str(number), **design, **{name: f"{size} mm" for name, size in zip(names, sizes, strict=True)}, **more}
        for number, (*sizes, more) in enumerate(flaws, 1)
    ]
    return checker.check({"name": "Pair", "features": features}, ruleset)


@pytest.mark.parametrize("without", [None, "weld_width"])
@pytest.mark.parametrize(
    ("ruleset", "factor"),
    [("weld-repair-structural", 1.25), ("weld-repair-pipeline", 1), ("weld-repair-pipeline-inch", 1)],
)
def test_a_small_range_does_not_rescue_a_flaw_from_collapse(ruleset, factor, without):
    # By hand: a surface flaw in a matched weld leaves 500 MPa × (1 − 2 (h + 1 mm) / 20 mm).
    allowed = 10 * (1 - factor * 240 / 500) - 1
    for height, verdict in ((allowed - 0.05, "pass"), (allowed + 0.05, "fail")):
        assert checked(ruleset, (0, 30, 0, height, {})).verdict == verdict
        cycled = checked(ruleset, (0, 30, 0, height, RIPPLE), without=without)
        second_tier = {each.check: each for each in cycled.results if each.fallback_of}
        assert (cycled.verdict, second_tier["cyclic_collapse"].verdict) == (verdict, verdict)
        assert second_tier["fracture"].verdict == second_tier["growth"].verdict == "pass"
        assert value(second_tier["cyclic_collapse"], "allowable_height") == pytest.approx(allowed, abs=1e-3)


def test_the_report_says_when_the_weld_has_no_width():
    cycled = checked("weld-repair-structural", (0, 30, 0, 2, RIPPLE), without="weld_width")
    page = checker.render_report(cycled, form="html").data.decode()
    assert "restraint by the plates earns no credit" in page
    assert "The flaw in its wall" in page


def test_rounding_does_not_put_a_combined_flaw_outside_the_wall():
    # Combined sizes are whole nanometres, and both of these round up.
    wall = {"thickness": "20.0000012 mm", "membrane_stress": "100 MPa"}
    at_far_face = (0, 10, 18.0000006, 2.0000006, wall)
    assert checked("weld-repair-structural", at_far_face, (12, 10, 18.5, 1, wall)).verdict == "pass"


def test_a_flaw_too_deep_for_the_formulas_is_undecided_and_says_why():
    load = RIPPLE | {"membrane_stress_range": "150 MPa", "required_cycles": 1e6}
    at_cap, below = (0, 10, 0, 3, load), (12, 10, 11, 4.5, load)
    assert checked("weld-repair-pipeline", at_cap).verdict == "fail"
    both = checked("weld-repair-pipeline", at_cap, below)
    assert both.verdict == "incomplete"
    assert "a surface flaw may reach 0.8 of the wall at most" in " ".join(checker.to_text(both).split())
