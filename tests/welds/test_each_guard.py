"""Each guard and ban, by one change to a feature that passes. The verdicts are those that the method pages state."""

import pytest

import checker
from checker.assess.assessment import details
from checker.render.attachments import provenance
from checker.rules.registry import installed
from support import result_of

STEEL = {"base_yield_strength": "360 MPa", "base_tensile_strength": "460 MPa"}
STEEL |= {"weld_yield_strength": "420 MPa", "weld_tensile_strength": "520 MPa"}
CRACK = {"flaw_type": "lack_of_fusion", "thickness": "20 mm", "flaw_height": "2 mm", "flaw_length": "20 mm"}
CRACK |= {"flaw_depth": "0 mm", "membrane_stress": "60 MPa", "at_weld_toe": False, **STEEL}
TOUGH = {"fracture_toughness": "150 MPa*m^0.5"}
ECHO = {"thickness": "20 mm", "flaw_length": "8 mm", "flaw_start": "200 mm", "weld_length": "500 mm"}
FILM = {"thickness": "20 mm", "inspection_method": "radiography", "flaw_type": "slag", "flaw_length": "4 mm"}
FILM |= {"flaw_width": "1 mm", "weld_length": "1900 mm", "girth_weld": True}
DETAIL = {"thickness": "20 mm", "base_yield_strength": "355 MPa", "stress_range": "40 MPa", "cycles": 100}
GROOVE = {"thickness": "14 mm", "groove_depth": "0.15 mm", "required_gain": "50 MPa"}
STATIC = {"static_only": True}

# The rule, its params, and a feature that passes.
PASSING = {
    "aws": ("aws_ultrasonic", {"connection": "static", **STATIC}, {**ECHO, "probe_angle": 70, "indication_rating": 20}),
    "cyclic": ("aws_ultrasonic", {"connection": "cyclic"}, {**ECHO, "probe_angle": 70, "indication_rating": 20}),
    "iso": ("iso_ultrasonic", {"acceptance_level": "2", **STATIC}, {**ECHO, "echo_db": -12}),
    "vessel": ("vessel_workmanship", STATIC, FILM),
    "5817": ("workmanship", {"quality_level": "D", **STATIC}, FILM),
    "api": ("pipeline_workmanship", {"code": "api_1104"}, FILM),
    "b31": ("pipeline_workmanship", {"code": "asme_b31_3"}, FILM),
    "severe": ("pipeline_workmanship", {"code": "asme_b31_3", "fluid_service": "severe_cyclic"}, FILM),
    "fracture": ("fracture", {"envelope": True}, CRACK | TOUGH),
    "growth": ("crack_growth", {}, CRACK | TOUGH | {"membrane_stress_range": "10 MPa", "required_cycles": 100}),
    "fusion": (
        "lack_of_fusion",
        {},
        CRACK | {"loading": "static", "weld_width": "4 mm", "flaw_depth": "9 mm", "flaw_location": "weld_centre"},
    ),
    "fatigue": ("fatigue", {"code": "en_1993_1_9"}, DETAIL | {"detail": "longitudinal_automatic"}),
    "peened": (
        "hfmi_class",
        {},
        DETAIL
        | {"groove_depth": "0.3 mm", "groove_width": "4 mm", "stress_ratio": 0.1, "toe_line_removed": True}
        | {"detail": "transverse_attachment", "attachment_length": "30 mm", "attachment_thickness": "10 mm"},
    ),
    "groove": ("hfmi_groove", {"safety_factor": 1}, GROOVE),
}
PIPE = {"girth_weld": True, "outside_diameter": "600 mm", "pressure": "1 MPa", "pressure_range": "0 MPa"}
CHARPY = {"fracture_toughness": None, "charpy_energy": "100 J", "upper_shelf": True}
CONCAVE = {"flaw_type": "root_concavity", "thinner_than_wall": True, "flaw_height": "0.5 mm"}
UNFUSED = {"flaw_height": "0.5 mm", "surface_breaking": True}
NEAR_END = {"flaw_start": "10 mm", "ends_in_tension": True, "girth_weld": False}
CODES, ECHOES, DEEP = "aws iso vessel 5817", "aws iso", "fracture growth"

NOT_ASSESSED = [
    ("aws", {"thickness": "210 mm"}, "7.9 to 203.2 mm"),
    ("iso", {"inspection_method": "radiography"}, "must be ultrasonic"),
    (CODES, {"flaw_depth": "19 mm", "flaw_height": "2 mm"}, "inside the wall"),
    (CODES, {"flaw_depth": "21 mm"}, "begin inside the wall"),
    (f"{CODES} api", {"flaw_type": "undercut", "flaw_depth": "3 mm", "flaw_height": "0.2 mm"}, "how deep a groove is"),
    (CODES, {"loading": "cyclic"}, "for static loading"),
    (CODES, {"membrane_stress_range": "10 MPa"}, "for static loading"),
    (CODES, {"bending_stress_range": "10 MPa"}, "for static loading"),
    (CODES, {"pressure_range": "1 MPa"}, "for static loading"),
    ("vessel", {"flaw_type": "excess_weld_metal", "flaw_height": "1 mm"}, "outline is not assessed"),
    (f"{DEEP} fusion", {"high_low": True}, "high-low"),
    (DEEP, {"flaw_type": "burn_through"}, "burn-through are not assessed"),
    (DEEP, {**CHARPY, "base_material": "316L"}, "for ferritic steel"),
    (f"{DEEP} fusion", {**PIPE, "pressure": "-1 MPa"}, "pressure from outside"),
    (DEEP, {"stress_concentration_factor": 0.9}, "may not be under 1"),
    (DEEP, {"misalignment": "11 mm"}, "half the wall at most"),
    (DEEP, {**PIPE, "girth_weld": False, "outside_diameter": "230 mm"}, "12 walls or more"),
    (DEEP, {**PIPE, "outside_diameter": "115 mm"}, "6 walls or more"),
    (DEEP, {**PIPE, "pressure": "27 MPa"}, "hoop stress may reach yield"),
    ("fusion", {**PIPE, "outside_diameter": "39 mm"}, "exceed two walls"),
    ("fracture", {"flaw_type": "undercut", "flaw_depth": "8 mm"}, "undercut lies at a face"),
    ("fatigue", {"shear_stress_range": "5 MPa", "shear_spectrum": [{"range": "5 MPa", "cycles": 1}]}, "one shear load"),
    # 1.5 * 355 / sqrt(3) is 307 MPa.
    ("fatigue", {"shear_stress_range": "315 MPa"}, "yield in shear"),
    ("peened", {"attachment_length": "85 mm"}, "up to 80 mm"),
    ("groove", {"heated_after_peening": True}, "does not survive heating"),
    ("groove", {"spectrum": [{"range": "5 MPa", "cycles": 1}]}, "constant amplitude"),
    ("groove", {"stress_concentration_factor": 1.2}, "no further stress concentration"),
    ("groove", {"detail": "lap_joint"}, "butt joints"),
]
FAILING = [
    (CODES, {"flaw_type": "crack"}, "a crack is not permitted"),
    (CODES, {"flaw_height": "20 mm"}, "through the whole wall"),
    (ECHOES, {"flaw_height": "12 mm"}, "“height leaves enough of the wall"),
    ("5817", {"flaw_type": "cluster_porosity", "flaw_height": "12 mm"}, "“height leaves enough of the wall"),
    (CODES, {"flaw_height": "1 mm", "stacked_height": "12 mm"}, "stacked height leaves enough of the wall"),
    # On a 20 mm wall at 70 degrees, a rating of 6 is class B under static load, and one of 12 class C under cyclic.
    ("aws", {**NEAR_END, "indication_rating": 6}, "class B is not permitted where distance_to_end < 2*L"),
    ("cyclic", {**NEAR_END, "indication_rating": 12, "flaw_depth": "1 mm"}, "near a face is not permitted where"),
    ("vessel", {"flaw_type": "cluster_porosity", "flaw_length_in_150_mm": "26 mm"}, "in 150 mm"),
    ("api", {**CONCAVE, "weld_length": "150 mm", "flaw_length_in_weld": "8 mm"}, "dark concavity is not permitted"),
    ("b31", CONCAVE, "dark concavity is not permitted"),
    ("b31", {"thickness": "4 mm", "surface_breaking": True}, "thin wall is not permitted"),
    ("b31", {**UNFUSED, "flaw_type": "lack_of_fusion", "girth_weld": False}, "where longitudinal_weld"),
    ("b31", {**UNFUSED, "flaw_type": "incomplete_penetration", "girth_weld": False}, "where longitudinal_weld"),
    ("severe", {**UNFUSED, "flaw_type": "lack_of_fusion"}, "where service is severe_cyclic"),
    ("severe", {**UNFUSED, "flaw_type": "incomplete_penetration"}, "where service is severe_cyclic"),
    ("groove", {"toe_line_removed": False}, "trace of the toe line"),
]


def changed(name, changes, **more_params):
    rule, params, fields = PASSING[name]
    given = {key: value for key, value in (fields | changes).items() if value is not None}
    return result_of(f"weld.{rule}", installed().rules[f"weld.{rule}"].kind, given, params | more_params)


def each(table, verdict):
    return [(name, changes, verdict, words) for names, changes, words in table for name in names.split()]


@pytest.mark.parametrize("name", PASSING)
def test_the_feature_passes_unchanged(name):
    assert changed(name, {}).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "changes", "verdict", "words"), each(NOT_ASSESSED, "not_assessed") + each(FAILING, "fail")
)
def test_one_change_stops_the_pass(name, changes, verdict, words):
    result = changed(name, changes)
    assert (result.verdict, words in "; ".join(result.reasons)) == (verdict, True), result.reasons


@pytest.mark.parametrize("metal", ["weld", "base"])
def test_equal_strength_needs_both_strengths_measured(metal):
    named = {"weld": "E7018", "base": "S355J2"}[metal]
    result = changed("fusion", {f"{metal}_material": named, f"{metal}_tensile_strength": None}, model="paper")
    assert result.verdict == "not_assessed"
    assert "give the measured tensile strengths" in "; ".join(result.reasons)


@pytest.mark.parametrize(("length", "verdict"), [("8 mm", "pass"), ("12 mm", "not_assessed")])
def test_a_gap_in_a_rulesets_own_table_is_not_read_as_no_limit(length, verdict):
    rows = """flaw | on | when | limit | clause | mark
        class A, class B, class C, class C near a face, class D | any size | | no limit | 1 | checked
        class B, class C, class C near a face | grouped length | L < 10 mm | 20 mm | 2 | checked"""
    _, params, fields = PASSING["aws"]
    flaw = {"id": "1", "kind": "weld_flaw", **fields, "indication_rating": 6, "flaw_length": length}
    ruleset = {"name": "r", "version": 1, "checks": [{"id": "a", "rule": "weld.aws_ultrasonic", "params": params}]}
    ruleset["tables"] = {"aws_d1_1_lengths": {"source": "Our own", "rows": rows}}
    assessment = checker.check({"name": "x", "features": [flaw]}, ruleset)
    assert assessment.results[0].verdict == verdict
    # With a table replaced, it is still the plugin's rule, which an audit must find installed.
    assert provenance(details(assessment).job)["rules"]["weld.aws_ultrasonic"]["plugin"] == "welds"
