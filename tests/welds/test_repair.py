"""The shipped repair rulesets, the repair list and the weld map."""

import re

import numpy as np
import pytest

import checker
from checker.assess.assessment import details
from checker.explain.summaries import summaries
from checker.read.component.arrays import Columns
from checker.sdk import Annotation, Curve, Points
from support import EXAMPLES, ROOT, run_command

STRUCTURAL, PIPELINE = "weld-repair-structural", "weld-repair-pipeline"
WELD = {
    "thickness": "20 mm",
    "girth_weld": True,
    "weld_length": "1000 mm",
    "weld_width": "14 mm",
    "inspection_method": "ultrasonic",
    "loading": "static",
    "membrane_stress": "120 MPa",
    "bending_stress": "20 MPa",
    "base_yield_strength": "355 MPa",
    "base_tensile_strength": "510 MPa",
    "weld_yield_strength": "420 MPa",
    "weld_tensile_strength": "530 MPa",
    "fracture_toughness": "150 MPa*m^0.5",
}
CYCLIC = {"loading": "cyclic", "membrane_stress_range": "40 MPa", "bending_stress_range": "0 MPa"}
both = pytest.mark.parametrize("ruleset", [STRUCTURAL, PIPELINE])


def flaw(start=100, length=55, depth=9, height=2, kind="lack_of_fusion", **more):
    """By default past both codes' limits, and harmless. `...` leaves a field out."""
    sizes = {"flaw_start": start, "flaw_length": length, "flaw_depth": depth, "flaw_height": height}
    fields = WELD | {name: size if size is ... else f"{size} mm" for name, size in sizes.items()} | more
    return {"kind": "weld_flaw", "flaw_type": kind} | {k: v for k, v in fields.items() if v is not ...}


def run(*flaws, ruleset=STRUCTURAL, **more):
    features = [{"id": str(number), **each} for number, each in enumerate(flaws, 1)]
    return checker.check({"name": "test", "features": features, **more}, ruleset)


def verdicts(assessment):
    return {result.check: result.verdict for result in assessment.results}


def weld_of(assessment, units="si", most_rows=20):
    (summary,) = summaries(assessment, units, most_groups=9, most_rows=most_rows, most_figures=9)
    (weld,) = summary.groups
    assert "could not" not in weld.remark
    return weld


@both
def test_a_harmless_flaw_is_accepted_by_the_checks_for_its_loading(ruleset):
    static, cyclic = run(flaw(), ruleset=ruleset), run(flaw(**CYCLIC, required_cycles=1000), ruleset=ruleset)
    guard = {"stated_loading": "pass"} if ruleset == PIPELINE else {}
    twins = guard and {"cyclic_fracture": "pass", "cyclic_growth": "pass"}
    assert verdicts(static) == guard | {
        "workmanship": "overruled",
        "fracture": "pass",
        "collapse": "pass",
        "no_cycling": "pass",
    }
    second_tier = dict.fromkeys(("fracture", "cyclic_collapse", "growth"), "pass")
    assert verdicts(cyclic) == guard | twins | second_tier | {"workmanship": "overruled"}
    assert (static.not_covered, cyclic.not_covered) == (("fatigue",), ())
    assert (weld_of(static).decision, weld_of(static).name, weld_of(static).rows) == ("accept", "Unnamed weld", ())


@both
@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"kind": "crack", "length": 1, "height": 0.1}, "a crack is not permitted"),
        ({"loading": ...}, "lacks .*loading"),
        ({"loading": None}, "lacks .*loading"),
        ({"loading": "cyclic"}, "lacks .*membrane stress range"),
        (CYCLIC | {"required_cycles": 1e9}, "Fails growth"),
        (CYCLIC | {"required_cycles": 1, "bending_stress_range": ...}, "lacks bending stress range"),
        ({"membrane_stress_range": "40 MPa"}, "a static case has no membrane stress range"),
        ({"bending_stress_range": "40 MPa"}, "a static case has no bending stress range"),
        ({"bending_stress": ...}, "lacks bending stress"),
        ({"girth_weld": ...}, "lacks girth weld|girth weld is missing"),
        ({"fracture_toughness": "25 MPa*m^0.5"}, "Fails fracture."),
        ({"fracture_toughness": ...}, "lacks fracture toughness"),
        ({"membrane_stress": "190 MPa", "depth": 0, "height": 5, "length": 30}, "Fails fracture, collapse."),
        ({"depth": 0, "height": ...}, "lacks flaw height"),
        ({"cases": {"design": {}, "storm": CYCLIC | {"required_cycles": 1e9}}}, r"\(case storm"),
    ],
)
def test_no_way_round_the_second_tier(ruleset, change, why):
    assessment = run(flaw(**change), ruleset=ruleset)
    assert assessment.verdict in ("fail", "incomplete")
    assert weld_of(assessment).decision in ("repair", "undecided")
    assert re.search(why, weld_of(assessment).rows[0][4])


@pytest.mark.parametrize("kind", ["crack", "undercut", "misalignment", "excess_weld_metal"])
def test_these_types_get_no_second_tier(kind):
    assert verdicts(run(flaw(kind=kind, depth=0, height=2.5, length=3, membrane_stress="9 MPa"))) == {
        "workmanship": "fail"
    }


def test_a_pipes_seam_weld_gets_no_second_tier_without_its_pressure():
    found = verdicts(run(flaw(girth_weld=False), ruleset=PIPELINE))
    assert (found["workmanship"], found["shell"]) == ("fail", "not_assessed")


def test_every_check_of_the_second_tier_has_the_steps_sizing_allowance():
    for ruleset in (details(run(flaw(), ruleset=name)).job.ruleset for name in (STRUCTURAL, PIPELINE)):
        sized = [each for each in ruleset.all_checks() if each.id.endswith(("fracture", "collapse", "growth"))]
        assert len({each.params["sizing_allowance"] for each in (*sized, *ruleset.derive)}) == 1


@both
def test_two_flaws_that_pass_alone_are_one_repair_across_the_datum(ruleset):
    one, other = (flaw(start, 55, depth, 2, membrane_stress="160 MPa") for start, depth in ((960, 7), (20, 11)))
    assert [run(each, ruleset=ruleset).verdict for each in (one, other)] == ["pass", "pass"]
    weld = weld_of(run(one, other, ruleset=ruleset))
    (row,) = weld.rows
    assert row[:4] == ("repair", "1, 2", "960 mm to 75 mm, across the datum", "7 mm to 13 mm")
    assert row[4].startswith("Lack of fusion, 6 mm high, 115 mm long, combined.")
    assert weld.remark == "2 indications: 2 to repair."


def test_lengths_that_pass_alone_fail_summed():
    one, other = (flaw(start, 15, 0, 1, loading=...) for start in (900, 100))
    assert run(one, ruleset=PIPELINE).verdict == "pass"
    assert "30 mm > sum in 300 mm limit 25 mm" in weld_of(run(one, other, ruleset=PIPELINE)).rows[0][4]


def test_a_repair_takes_in_an_accepted_neighbour():
    (row,) = weld_of(run(flaw(100, 10, kind="crack"), flaw(112, 8, kind="slag"))).rows
    assert row[1:3] == ("1, 2", "100 mm to 120 mm")


def test_extents_round_outwards_and_limits_down_in_the_chosen_units():
    # 100 mm is 3.9370 in, 130 mm 5.1181 in, 9 mm 0.35433 in, 12 mm 0.47244 in, 2 mm 0.078740 in, 20 mm 0.78740 in.
    (row,) = weld_of(run(flaw(100, 30, 9, 3, "slag", loading=...)), "us").rows
    assert row[2:4] == ("3.937 in to 5.119 in", "0.3543 in to 0.4725 in")
    assert row[5] == "workmanship: height 0.07874 in, length 0.7874 in"
    assert weld_of(run(flaw(12345.6, 0.1, kind="crack", girth_weld=False))).rows[0][2] == "12345.6 mm to 12345.7 mm"


def test_the_height_that_is_printed_as_allowed_passes_and_a_little_more_does_not():
    allowed = weld_of(run(flaw(depth=6, height=11))).rows[0][5]
    assert allowed.count("height") == 1
    height = float(allowed.rpartition("height ")[2].removesuffix(" mm"))
    found = [run(flaw(depth=17 - each, height=each)).verdict for each in (height, height + 0.01)]
    assert found == ["pass", "fail"]


def test_a_passing_checks_limit_is_not_offered_for_a_flaw_that_grows():
    allowed = weld_of(run(flaw(**CYCLIC, required_cycles=1e9))).rows[0][5]
    assert "growth: a life of" in allowed
    assert "height" not in allowed


def test_repairs_come_before_what_is_undecided_and_the_rest_is_counted():
    flaws = [flaw(50, 5, kind="porosity", thickness="2 mm"), flaw(600, 5, kind="crack"), flaw(300, 5, kind="crack")]
    weld = weld_of(run(*flaws), most_rows=2)
    assert ([row[1] for row in weld.rows], weld.rows_left_out) == (["3", "2"], 1)
    assert weld.remark.startswith("3 indications: 2 to repair, 1 undecided.")


def test_a_waiver_is_said():
    crack = flaw(kind="crack")
    waiver = {"feature": "1", "check": "workmanship", "reason": "to be cut off", "by": "Design engineer"}
    weld = weld_of(run(crack, waivers=[waiver | {"fingerprint": run(crack).results[0].fingerprint}]))
    assert (weld.decision, weld.rows[0][0]) == ("accept with waiver", "waived")
    assert "waived by Design engineer: to be cut off" in weld.rows[0][4]


def test_the_map_shows_every_indication_even_with_no_place():
    flaws = [flaw(990, 30, kind="crack"), flaw(..., kind="crack"), flaw(400, 10, ..., ..., "crack")]
    assessment = run(*flaws)
    figure = weld_of(assessment).figure
    assert [mark.text for mark in figure.marks if isinstance(mark, Annotation)] == ["1", "2", "3"]
    (points,) = (mark for mark in figure.marks if isinstance(mark, Points))
    assert sorted(zip(points.x, points.y, strict=True)) == [(-30, 10), (10, 10), (405, -2), (995, 10)]
    assert {row[1]: row[2:4] for row in weld_of(assessment).rows}["2"] == ("not given", "9 mm to 11 mm")
    assert weld_of(run(flaws[1])).figure is None


def test_the_map_of_a_crowd_is_small_and_touches_every_indication():
    random = np.random.default_rng(1)
    start, depth = random.uniform(0, 400, 3000), random.uniform(2, 15, 3000)
    start[0], depth[0] = 900, 17
    fields = {"flaw_start": (start, "mm"), "flaw_depth": (depth, "mm")}
    shared = {k: v for k, v in flaw(..., 1, ..., 1, "crack").items() if k != "kind"}
    component = {"name": "test", "defaults": {"weld_flaw": shared}}
    weld = weld_of(checker.check(component, STRUCTURAL, columns=[Columns("weld_flaw", fields)]))
    (curve,) = (mark for mark in weld.figure.marks if isinstance(mark, Curve))
    (left, right, _), (level, _, _) = curve.x.reshape(-1, 3).T, curve.y.reshape(-1, 3).T
    assert len(level) < 200
    on_stroke = (left <= start[:, None] + 1e-6) & (start[:, None] <= right) & (abs(level - depth[:, None]) < 0.3)
    assert on_stroke.any(axis=1).all()
    assert not ((left < 800) & (right > 500)).any()


def test_the_example_runs_as_its_first_line_says():
    words = (EXAMPLES / "repair-welds.yaml").read_text(encoding="utf-8").splitlines()[0].split()[2:]
    done = run_command(*words, cwd=ROOT)
    decisions = [line.split()[:2] for line in done.stdout.splitlines() if line[2:10] in ("  ACCEPT", "  REPAIR")]
    assert done.returncode == 1
    assert dict(decisions) == dict.fromkeys(["W1", "W4", "W6"], "ACCEPT") | dict.fromkeys(["W2", "W3", "W5"], "REPAIR")
    assert "1880 mm to 40 mm, across the datum" in done.stdout


def test_what_the_second_tier_lacks_is_said_once():
    log = b"id,flaw_type,thickness [mm],flaw_length [mm],flaw_depth [mm]\n1,LOF,25,6,12\n2,LOF,25,9,6\n"
    text = " ".join(
        checker.to_text(checker.check(None, "weld-repair-structural", logs=[checker.Source("x.csv", log)])).split()
    )
    why = text.split("Why: ")[1].split("Allowed:")[0]
    assert [why.count(name) for name in ("flaw height", "flaw start", "the engineer's data")] == [1, 1, 1]
