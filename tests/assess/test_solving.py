"""Limits that can be worked by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import checker
from checker import sdk
from parts import SIZE, WEAR, Part, check, part
from support import plugin_of, trial_rule

WINDOW = {"id": "window", "rule": "part.window"}


def ranges(assessment, field="size", feature="a", **options):
    return [tuple(each) for each in checker.solve(assessment, feature, field, **options).ranges]


def test_one_range_several_and_none():
    assert ranges(check([part("a", size="3 mm")])) == [(0, 10)]
    assert ranges(check([part("a", size="3 mm")], [SIZE, WINDOW])) == [
        (0, pytest.approx(4, abs=1e-5)),
        (pytest.approx(6, abs=1e-5), 10),
    ]
    assert ranges(check([part("a", size="3 mm", wear=2)], [SIZE, WEAR])) == []


def test_an_unbounded_end_and_what_a_rule_refuses():
    assert ranges(check([part("a", size="3 mm")]), "extra") == [(None, 3)]


def test_a_whole_number_and_a_field_that_is_not_given():
    assert ranges(check([part("a", size="1 mm")], [WINDOW]), "count") == [(1, 7)]
    assert ranges(check([part("a")])) == [(0, 10)]


def test_the_sum_over_cases_limits_each_case():
    assessment = check([part("a", cases={"x": {"wear": 0.2}, "y": {"wear": 0.3}})], [WEAR])
    assert ranges(assessment, "wear", case="x") == [(0, 0.7)]
    with pytest.raises(checker.InputError, match=r"--case: wear differs.*x, y"):
        ranges(assessment, "wear")
    assert ranges(check([part("a", wear=0.1, cases={"x": {}, "y": {}})], [WEAR]), "wear") == [(0, 0.5)]


def test_a_fallback_widens_the_range_and_a_waiver_does_not():
    looser = {"id": "looser", "rule": "part.size", "params": {"limit": "20 mm"}}
    assert ranges(check([part("a", size="3 mm")], [{**SIZE, "fallback": [looser]}])) == [(0, 20)]
    fingerprint = check([part("a", size="12 mm")]).results[0].fingerprint
    waiver = {"feature": "a", "check": "size", "fingerprint": fingerprint, "reason": "x", "by": "y"}
    assert ranges(check([part("a", size="12 mm")], waivers=[waiver])) == [(0, 10)]


def test_a_group_step_is_run_again_and_a_neighbour_must_go_on_passing():
    features = [part("a", group="G", size="1 mm"), part("b", group="G", size="4 mm"), part("a", group="H", size="1 mm")]
    checks = [SIZE, {"id": "together", "rule": "part.together", "applies_to": {"id": "b"}}]
    assessment = check(features, checks, {"derive": [{"step": "part.sum"}]})
    assert (ranges(assessment, group="G"), ranges(assessment, group="H")) == ([(0, 6)], [(0, 10)])
    with pytest.raises(checker.InputError, match="several groups"):
        ranges(assessment)


def test_over_a_second_field():
    over = checker.solve(check([part("a", size="3 mm")]), "a", "size", over="extra", at=["1 mm", "0.1 in", "6 mm"]).over
    assert [(point.value, [tuple(each) for each in point.ranges]) for point in over.points] == [
        (1, [(1, 9)]), (2.54, [(2.54, 7.46)]), (6, []),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("feature", "field", "words"),
    [("z", "size", "no feature"), ("a", "sise", "Did you mean 'size'"), ("a", "grade", "not a number")],
)
def test_bad_requests(feature, field, words):
    with pytest.raises(checker.InputError, match=words):
        ranges(check([part("a", size="3 mm")]), field, feature)


@settings(max_examples=15)
@given(st.floats(0.01, 1e4), st.floats(1e-3, 1e5))
def test_a_solved_limit_passes_and_a_little_past_it_does_not(limit, size):
    def assessed(size):
        return check([part("a", size=f"{size!r} mm")], [{**SIZE, "params": {"limit": f"{limit!r} mm"}}])

    ((_, high),) = ranges(assessed(size))
    assert (assessed(high).verdict, assessed(high * 1.00001).verdict) == ("pass", "fail")


@pytest.mark.parametrize("shared", [{"size": "3 mm"}, {"cases": {"x": {"size": "3 mm"}}}])
def test_it_says_when_other_features_share_the_value(shared):
    features = [part("a", group="G"), part("b", group="G"), part("c", group="H", size="1 mm")]
    assessment = check(features, groups={"G": shared, "H": {}})
    assert "written once for 2 features" in checker.solve(assessment, "a", "size").notices[0]
    assert checker.solve(assessment, "c", "size").notices == ()


def alone(rule, **fields):
    ruleset = {"name": "rules", "version": "1", "checks": [{"id": "only", "rule": rule.id}]}
    return checker.check({"name": "thing", "features": [part("a", **fields)]}, ruleset, plugins=[plugin_of(rule)])


def test_a_value_that_is_only_reported_limits_the_range_where_it_breaks():
    @trial_rule("part.reported")
    def reported(part: Part, calc: sdk.Calc):
        calc.require("small enough", part.size <= 10 * sdk.mm)
        calc.result("root", "r", sdk.sqrt(7 - part.size / sdk.mm))

    assert alone(reported, size="8 mm").verdict == "incomplete"
    assert ranges(alone(reported, size="3 mm")) == [(0, pytest.approx(7))]


def solver_rule(load, calls):
    """A part of 1 to 47 mm, whose utilisation only a procedure knows."""

    @sdk.procedure(inputs={"size": "mm", "extra": "mm"}, outputs={"load": sdk.Output("q")})
    def solution(size, extra):
        """A stand-in for a solver."""
        calls.append(size)
        return {"load": load(size, extra)}

    @trial_rule("part.solved")
    def solved(part: Part, calc: sdk.Calc):
        calc.valid_if(sdk.between(3 * part.size, 3 * sdk.mm, 141 * sdk.mm), "the solver covers it")
        calc.require("holds", solution(size=part.size, extra=part.extra)["load"] <= 1)

    return solved


def test_a_solver_is_called_a_few_times_for_each_edge():
    calls = []
    assessment = alone(solver_rule(lambda size, extra: (10 + extra) / size**2, calls), size="10 mm", extra="1 mm")
    solution = checker.solve(assessment, "a", "size", over="extra", at=["3 mm", "7 mm"])
    found = [solution.ranges, *(point.ranges for point in solution.over.points)]
    # (10 + extra) / size² = 1
    assert found == [((pytest.approx(square**0.5, rel=1e-6), pytest.approx(47)),) for square in (11, 13, 17)]
    assert all(each.lo**2 >= square for (each,), square in zip(found, (11, 13, 17), strict=True))
    # The steps of 2.3 % are the same for all three, and halving would take 20 sizes for each lower edge.
    assert len({size for size in calls if 3 < size < 4.5}) <= 18 + 3 * 7


@pytest.mark.parametrize(
    "load",
    [
        lambda size, _: 0.5 if size > 3.21 else 2.0,
        lambda size, _: 0.999999 if size > 3.21 else 1e30,
        lambda size, _: 0.0 if size > 3.21 else 1.000001,
        lambda size, _: 0.5 if size > 3.21 else float("nan"),
    ],
)
def test_an_edge_is_found_where_the_utilisation_jumps_or_there_is_none(load):
    ((low, high),) = ranges(alone(solver_rule(load, []), size="10 mm"))
    assert (low, high) == pytest.approx((3.21, 47), rel=1e-6)
    assert low > 3.21


def test_an_edge_just_inside_a_validity_limit_is_not_passed_over():
    rule = solver_rule(lambda size, _: size / 46.999, [])
    assert ranges(alone(rule, size="10 mm")) == [pytest.approx((1, 46.999), rel=1e-6)]


def test_it_says_when_the_inspector_rejected_the_indication():
    log = "Weld No.,Ind. No.,Type,Start (mm),Length (mm),Depth (mm),Height (mm),Result\n"
    log += "A,1,LOF,100,10,6,2,REJ\nB,2,LOF,100,10,6,2,ACC\n"
    line = {"inspection_method": "ultrasonic", "girth_weld": True, "weld_length": "1596 mm", "thickness": "16 mm"}
    component = {"name": "Line", "defaults": {"weld_flaw": line}}
    assessment = checker.check(component, "weld-repair-pipeline", logs=[checker.Source("log.csv", log.encode())])
    told = [" ".join(checker.solve(assessment, feature, "flaw_length").notices) for feature in "12"]
    assert ["leave out that the inspector rejected" in each for each in told] == [True, False]
