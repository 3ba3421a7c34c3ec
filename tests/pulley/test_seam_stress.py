"""The stress rule, and the range and criteria that the life rule shares with it."""

import math
from functools import cache

import pytest

import checker
from checker_pulley import seams
from pulley.pulleys import HISTORY, LIFE, PULLEY, SHAFT, STRESS, assert_limit, checked
from support import value

BOTH = pytest.mark.parametrize("rule", [STRESS, LIFE])
KNEE = 80 * 0.2 ** (1 / 3)


def swing(size):
    return [f"{size} MPa", "0 MPa"]


@BOTH
def test_against_a_separate_implementation_of_the_solver(rule):
    along, around = checked(rule, PULLEY), checked(rule, PULLEY, seam="circumferential")
    assert value(along, "stress_range") == pytest.approx(30.0, abs=0.06)
    assert value(along, "shell_deflection") == pytest.approx(0.198, abs=0.001)
    assert value(around, "stress_range") == pytest.approx(37.1, abs=0.06)
    assert value(around, "shear_stress_range") == pytest.approx(11.4, abs=0.06)
    assert "The seam that is checked here: longitudinal" in along.notes


@BOTH
def test_the_concentration_factor_multiplies_the_range_but_not_the_shear(rule):
    plain, peaked = checked(rule, PULLEY), checked(rule, PULLEY, stress_concentration_factor=1.5)
    assert value(peaked, "stress_range") == pytest.approx(1.5 * value(plain, "stress_range"))
    assert value(peaked, "shear_stress_range") == pytest.approx(value(plain, "shear_stress_range"), rel=1e-9)
    assert value(checked(rule, HISTORY, stress_concentration_factor=1.5), "stress_range") == 120


@BOTH
def test_a_rigid_shaft_gives_no_pass_where_it_is_unsafe(rule):
    rigid, bending = (checked(rule, PULLEY | shaft, seam="circumferential") for shaft in ({}, SHAFT))
    assert value(bending, "stress_range") > 1.03 * value(rigid, "stress_range")  # the least seen in solids
    assert rigid.verdict == "not_assessed"
    assert "give shaft_diameter and bearing_offset" in rigid.reasons[0]


def test_the_range_must_lie_below_the_knee():
    assert checked(STRESS, HISTORY, stress_history=swing(KNEE)).verdict == "pass"
    assert checked(STRESS, HISTORY, stress_history=swing(KNEE * 1.0001)).verdict == "fail"
    params = {"safety_factor": 1.25, "knee_cycles": 5e6, "thickness_exponent": 0.3}
    allowed = value(checked(STRESS, HISTORY, params, shell_thickness="50 mm"), "allowable_stress_range")
    assert allowed == pytest.approx(80 * 0.5**0.3 * 0.4 ** (1 / 3) / 1.25)


@BOTH
def test_the_shear_range_has_its_own_limit(rule):
    limits = ({"allowable_shear_range": limit} for limit in ("11.5 MPa", "11.3 MPa"))
    # On its rigid shaft the seam can fail, but not pass.
    verdicts = [checked(rule, PULLEY, limit, seam="circumferential").verdict for limit in limits]
    assert verdicts == ["not_assessed", "fail"]


@BOTH
def test_yield_limits_a_pass_and_lets_a_failure_stand(rule):
    strong = HISTORY | {"fatigue_class": "900 MPa", "yield_strength": "100 MPa"}
    verdicts = [checked(rule, strong, stress_history=swing(size)).verdict for size in (150, 151, 3000)]
    assert verdicts == ["pass", "not_assessed", "fail"]


@BOTH
def test_a_history_sets_the_solver_and_its_range_aside(rule):
    result = checked(rule, PULLEY | HISTORY, slack_tension="900 kN", hub_diameter="2 m", stress_history=swing(20))
    assert (result.verdict, value(result, "stress_range")) == ("pass", 20)
    assert not {"shear_stress_range", "shell_deflection"} & set(result.values)


@BOTH
@pytest.mark.parametrize("field", ["seam", "fatigue_class", "slack_tension", "hub_diameter", "bearing_offset"])
def test_a_missing_field_is_named(rule, field):
    result = checked(rule, PULLEY | SHAFT, **{field: "absent"})
    assert result.cause == "missing"
    assert field in " ".join(result.reasons)


@BOTH
def test_the_reason_names_both_sources_of_stress(rule):
    assert "give stress_history, or all of" in " ".join(checked(rule, HISTORY, stress_history="absent").reasons)


@BOTH
def test_an_empty_history_does_not_hand_over_to_the_solver(rule):
    assert checked(rule, PULLEY, stress_history=None).cause == "missing"


LIGHT = PULLEY | {"tight_tension": "14 kN", "slack_tension": "6 kN"}
SLIPS_AT = 60 * math.exp(0.35 * math.pi)


@BOTH
@pytest.mark.parametrize(
    ("inputs", "field", "inside", "outside", "words"),
    [
        (PULLEY, "slack_tension", "140 kN", "141 kN", "must not exceed the tight tension"),
        (PULLEY, "tight_tension", f"{SLIPS_AT} kN", f"{SLIPS_AT + 0.01} kN", "must not slip"),
        (PULLEY, "wrap_angle", "270 deg", "271 deg", "5 to 270"),
        (LIGHT, "shell_thickness", "8 mm", "7.9 mm", "20 to 200"),
        (PULLEY | {"disc_thickness": "90 mm"}, "shell_thickness", "80 mm", "81 mm", "20 to 200"),
        (PULLEY | {"belt_width": "700 mm"}, "disc_spacing", "800 mm", "799 mm", "0.5 to 4"),
        (LIGHT | {"belt_width": "4 m"}, "disc_spacing", "6400 mm", "6401 mm", "0.5 to 4"),
        (PULLEY, "disc_thickness", "12 mm", "11.9 mm", "0.75 to 4"),
        (PULLEY, "disc_thickness", "64 mm", "64.1 mm", "0.75 to 4"),
        (PULLEY, "hub_diameter", "240 mm", "239 mm", "0.15 to 0.75"),
        (PULLEY | SHAFT | {"hub_width": "90 mm"}, "hub_diameter", "1200 mm", "1201 mm", "0.15 to 0.75"),
        (PULLEY, "belt_width", "650 mm", "649 mm", "0.5 to 1"),
        (PULLEY | {"face_width": "1700 mm"}, "belt_width", "1625 mm", "1626 mm", "0.5 to 1.25"),
        (PULLEY | SHAFT, "shaft_diameter", "400 mm", "401 mm", "fit in the hub"),
        # 0.198 mm at 210 GPa is 8 mm at 5.2 GPa.
        (PULLEY, "elastic_modulus", "5.3 GPa", "5.1 GPa", "half its thickness"),
        (PULLEY, "stress_concentration_factor", 1, 0.99, "at least 1"),
        (HISTORY, "stress_concentration_factor", 1, 0.99, "at least 1"),
        (HISTORY, "stress_history", swing(1), ["1 MPa"], "two values"),
        (HISTORY, "stress_history", swing(1), swing(0), "must differ"),
    ],
)
def test_each_limit_from_both_sides(rule, inputs, field, inside, outside, words):
    assert_limit(rule, inputs, {field: inside}, {field: outside}, words)


def test_one_solution_serves_both_rules_and_both_seams(monkeypatch):
    # More pulleys than the caches of whole solutions hold. The solver itself is not under test, so it runs once.
    solved = []

    def solve(drum, belt, real=cache(seams.PulleySolution)):  # noqa: B008
        solved.append((drum, belt))
        return real(*solved[0])

    seams.counted_pulley.cache_clear()
    monkeypatch.setattr(seams, "PulleySolution", solve)
    features = [
        PULLEY | SHAFT | {"id": f"{seam} {n}", "kind": "pulley", "seam": seam, "diameter": f"{1500 + n} mm"}
        for seam in ("longitudinal", "circumferential")
        for n in range(40)
    ]
    checks = [{"id": "stress", "rule": STRESS}, {"id": "life", "rule": LIFE}]
    try:
        results = checker.check({"name": "a", "features": features}, {"name": "a", "version": "1", "checks": checks})
        assert "not_assessed" not in results.results.verdicts
    finally:
        seams.counted_pulley.cache_clear()
        seams._recent_solution.cache_clear()
    assert len(solved) == 40
