"""Fail-closed evaluation. Expected verdicts are those that docs/verdicts.md promises; numbers are worked by hand."""

import numpy as np
import pytest

import checker
from checker import sdk
from checker.explain.explanation import explain
from checker.sdk import Calc, Inputs, Output, flag, given, minimum, mm, number, quantity, unlimited, where
from reading_back import assert_working_reads_back
from support import assess, plugin_of, trial_rule, value


class Part(Inputs, kind="part"):
    a = number("a", "")
    b = number("b", "")
    c = number("c", "", default=5)
    on = flag("")
    size = quantity("s", "mm", "")
    layers = quantity("t", "mm", "", per="layer", above=0)
    weights = number("w", "", per="layer", one_for_all=True)


def run(body, *features):
    @trial_rule("trial.rule")
    def declared(part: Part, calc: Calc):
        body(part, calc)

    return assess("trial.rule", "part", features, plugins=[plugin_of(declared)])


def outcomes(body, *features):
    return [result.cause or result.verdict for result in run(body, *features).results]


def test_a_field_is_needed_only_on_the_branch_taken():
    def body(part, calc):
        calc.require("small", where(part.on, part.a, part.b) <= 1)

    results = run(body, {"on": True, "a": 1}, {"on": False, "a": 1}, {"on": False, "b": 2}, {"a": 1, "b": 1}).results
    assert [result.verdict for result in results] == ["pass", "not_assessed", "fail", "not_assessed"]
    assert (results[1].reasons, results[3].reasons) == (("b is missing",), ("on is missing",))


def test_and_and_or_short_circuit_by_row():
    features = {"a": 0}, {"a": 2}, {"a": 2, "b": 0}
    assert outcomes(lambda p, calc: calc.require("x", (p.a < 1) | (p.b < 1)), *features) == ["pass", "missing", "pass"]
    assert outcomes(lambda p, calc: calc.require("x", (p.a > 1) & (p.b < 1)), *features) == ["fail", "missing", "pass"]


def test_an_empty_field_takes_no_default_and_cannot_be_asked_about():
    assert outcomes(lambda p, calc: calc.require("x", p.c <= 5), {}, {"c": None}) == ["pass", "missing"]
    assert outcomes(lambda p, calc: calc.require("x", ~given(p.a)), {}, {"a": None}, {"a": 1}) == [
        "pass",
        "missing",
        "fail",
    ]


@pytest.mark.parametrize(("stand_in", "with_blank"), [(True, "pass"), (False, "missing")])
def test_a_declared_alternative_stands_in_for_an_empty_field(stand_in, with_blank):
    def body(part, calc):
        calc.needs_one_of(part.a, (part.b, part.size), stand_in=stand_in)
        calc.require("x", where(given(part.a), part.a, part.b) <= 1)

    assert outcomes(body, {"a": None, "b": 1, "size": "1 mm"}, {"a": None, "b": 1}) == [with_blank, "missing"]
    assert run(body, {}).results[0].reasons == ("an input is missing: give a, or all of b and size",)


@pytest.mark.parametrize(
    "formula",
    [
        lambda p: minimum(1 / p.a, 0.5) <= 1,
        lambda p: where(sdk.sqrt(p.a - 1) > 0, 2, 0) <= 1,
        lambda p: 1 / (1 / p.a) <= 1,
        lambda p: ~(p.a / p.a > 1),
        lambda p: (p.a - 8) ** 0.5 * 0 <= 1,
        lambda p: sdk.exp(1000 + p.a) >= 0,
        lambda p: sdk.interpolate(p.a, [(1, 0), (2, 0)]) <= 1,
        lambda p: where(p.a > 1, 0, unlimited) - unlimited <= 1,
    ],
)
def test_nothing_hides_a_value_that_is_not_finite(formula):
    assert outcomes(lambda part, calc: calc.require("x", formula(part)), {"a": 0}) == ["not_finite"]


def test_the_other_branch_may_divide_by_zero():
    def body(part, calc):
        calc.require("x", calc.let("inverse", "i", where(part.on, 1 / part.a, 0)) <= 1)

    results = run(body, {"a": 0, "on": False}, {"a": 2, "on": True}, {"a": 0, "on": True}).results
    assert [result.verdict for result in results] == ["pass", "pass", "not_assessed"]
    assert results[2].reasons == ("inverse is not a finite number",)


def test_unlimited_passes_and_zero_capacity_fails():
    def body(part, calc):
        calc.require("x", part.a <= calc.result("capacity", "R", where(part.on, unlimited, 0)))

    endless, none, idle = run(body, {"a": 1, "on": True}, {"a": 1, "on": False}, {"a": 0, "on": False}).results
    assert (endless.verdict, endless.utilisation, endless.values) == ("pass", 0, {})
    assert (none.verdict, none.utilisation) == ("fail", None)
    assert (idle.verdict, idle.utilisation) == ("pass", 0)


def test_exact_geometry_is_not_lost_to_rounding():
    pairs = [(a, total - a, total) for total in (3, 7, 254) for a in range(1, min(total, 60))]
    features = [{"a": a / 10, "b": b / 10, "c": total / 10} for a, b, total in pairs]
    assert any(each["a"] + each["b"] > each["c"] for each in features)
    assert set(outcomes(lambda p, calc: calc.require("x", p.a + p.b <= p.c), *features)) == {"pass"}
    assert set(outcomes(lambda p, calc: calc.require("x", p.c - p.a - p.b >= 0), *features)) == {"pass"}
    assert set(outcomes(lambda p, calc: calc.require("x", p.a + p.b < p.c), *features)) == {"fail"}


def test_a_near_miss_fails_and_prints_enough_digits():
    result = run(lambda p, calc: calc.require("x", p.a <= 1), {"a": "1.00000001"}).results[0]
    assert result.verdict == "fail"
    assert "1.00000001 > 1" in result.reasons[0]


def test_precedence_of_causes():
    def body(part, calc):
        calc.valid_if(part.a <= 10, "a is small")
        calc.pass_only_if(part.a <= 5, "a is very small")
        calc.require("x", 1 / part.b <= 1)

    features = {"a": 11}, {"a": 11, "b": 0}, {"a": 11, "b": 0.5}, {"a": 6, "b": 0.5}, {"a": 6, "b": 2}, {"a": 5, "b": 2}
    assert outcomes(body, *features) == ["missing", "outside_range", "outside_range", "fail", "outside_range", "pass"]
    assert run(body, features[2]).results[0].reasons == ("a is small: a 11 > 10, by 1",)


def test_a_row_with_no_criterion_does_not_pass():
    def body(part, calc):
        calc.require("x", part.a <= 1, when=part.on)

    assert outcomes(body, {"a": 0, "on": False}, {"a": 0}) == ["outside_range", "missing"]


def test_what_is_forbidden_has_no_utilisation():
    def body(part, calc):
        calc.require("x", part.a <= 1)
        calc.forbid("never", when=part.on)

    result = run(body, {"a": 0.5, "on": True}).results[0]
    assert (result.verdict, result.utilisation, result.reasons) == ("fail", None, ("never",))


def test_lists_of_different_lengths():
    def body(part, calc):
        middle = calc.let("middle", "x", sdk.running_total(part.layers) - part.layers / 2)
        moment = calc.let("moment", "m", where(part.layers > 1 * mm, middle, 2 * middle) * part.weights)
        calc.result("worst", "i", sdk.first(sdk.position(moment), moment >= sdk.greatest(moment)))
        calc.valid_if(part.layers <= 5 * mm, "thin layers")
        calc.require("x", calc.result("sum", "M", sdk.total(moment)) <= 10 * mm)

    assessment = run(
        body,
        {"layers": ["1 mm", "2 mm", "4 mm"], "weights": [1, 3, 0.5]},
        {"layers": ["4 mm"], "weights": 6},
        {"weights": 1},
        {"layers": ["1 mm"]},
        {"layers": ["1 mm", "7 mm"], "weights": 1},
    )
    three, one, no_layers, no_weights, thick = assessment.results
    assert (value(three, "sum"), value(three, "worst"), value(one, "sum")) == (1 + 6 + 2.5, 2, 12)
    assert "layers is missing" in no_layers.reasons
    assert no_weights.reasons == ("weights is missing",)
    assert thick.reasons == ("thin layers, layer 2: layers 7 mm > 5 mm, by 2 mm",)
    assert_working_reads_back(assessment)


def test_one_value_for_all_items_is_no_list_by_itself():
    assert outcomes(lambda p, calc: calc.require("x", sdk.total(p.weights) <= 1), {"weights": 5}) == ["missing"]


@pytest.mark.parametrize("takes", ["row", "rows"])
def test_a_procedure_gets_only_valid_rows_and_its_fault_stays_in_its_row(takes):
    seen = []

    @sdk.procedure(inputs={"size": "m"}, outputs={"twice": Output("y", "m")}, takes=takes)
    def doubled(size):
        """Doubles."""
        seen.extend(np.atleast_1d(size).tolist())
        if np.any(size == 3):
            raise ValueError("three")
        if np.any(size == 4):
            raise sdk.OutsideRange("four is too many")
        return {"twice": np.where(size == 5, np.nan, 2 * size)}

    def body(part, calc):
        calc.require("x", where(part.on, doubled(size=part.size)["twice"], 0) <= 2000 * mm)
        calc.valid_if(part.size < 9000 * mm, "short")

    features = [{"size": f"{size} m", "on": size != 6} for size in (1, 2, 3, 4, 5, 6, 9)]
    assert outcomes(body, *features) == [
        "pass",
        "fail",
        "rule_error",
        "outside_range",
        "not_finite",
        "pass",
        "outside_range",
    ]
    assert set(seen) == {1, 2, 3, 4, 5}


def test_a_procedure_may_make_a_list_for_rows_that_ask_at_different_times():
    @sdk.procedure(inputs={"n": ""}, outputs={"numbers": Output("k", per="number")})
    def counted(n):
        """Counts."""
        return {"numbers": np.arange(1.0, n + 1)}

    def body(part, calc):
        squares = sdk.total(counted(n=part.a)["numbers"] ** 2)
        calc.require("early", squares <= 100, when=part.on)
        calc.require("late", calc.result("squares", "S", squares) <= 20)

    results = run(body, {"a": 3, "on": False}, {"a": 4, "on": True}, {"a": 0, "on": False}, {"on": False}).results
    assert [result.verdict for result in results] == ["pass", "fail", "pass", "not_assessed"]
    assert [value(result, "squares") for result in results[:3]] == [14, 30, 0]


def test_a_procedure_across_cases_sees_those_that_are_not_selected():
    @sdk.procedure(inputs={"a": ""}, outputs={"worst": Output("w")}, takes="cases")
    def worst_of(a, feature):
        """The greatest."""
        return {"worst": np.array([a[feature == each].max() for each in feature])}

    @trial_rule("trial.rule")
    def declared(part: Part, calc: Calc):
        calc.require("x", worst_of(a=part.a)["worst"] <= 1)

    features = [{"cases": {"one": {"a": 0}, "two": other}} for other in ({"a": 1}, {"a": 2}, {})]
    results = assess("trial.rule", "part", features, plugins=[plugin_of(declared)], applies_to={"case": "one"}).results
    assert [result.verdict for result in results] == ["pass", "fail", "not_assessed"]
    assert results[2].reasons == ("a is missing in another load case",)


def test_a_limit_is_the_first_turn_and_the_same_alone_or_among_many():
    def body(part, calc):
        calc.require("x", (part.a <= part.b) | (part.a >= 8))
        calc.solve("greatest", "a_max", part.a, start=0, end=10, steps=20)

    limits = [-1, 0.123456789, 4, 7.3, 11]
    together = [
        value(result, "greatest") for result in run(body, *({"a": 0, "b": b} for b in limits * 1000)).results[:5]
    ]
    assert together == [value(run(body, {"a": 0, "b": b}).results[0], "greatest") for b in limits]
    assert together == [0, pytest.approx(0.123456789, abs=1e-6), 4, pytest.approx(7.3, abs=1e-12), 10]
    assert together[1] <= 0.123456789


def test_brackets_and_digits_of_the_working():
    def body(part, calc):
        a, b, c = part.a, part.b, part.c
        formulas = [
            a - (b - c),
            a / (b * c),
            a / b / c,
            (a + b) * c,
            -(a + b),
            (-a) ** 2,
            -(a**2),
            2 ** (a - b),
            (a**2) ** c,
        ]
        formulas += [a * -b, a - -b, 1 / (c - 4.9999), c ** (1 / 3), part.size / mm, (part.size * part.size) ** 0.5]
        formulas += [a / part.size**2, 146 * sdk.MPa / (1 - 2 * (1.89 * mm) / part.size)]
        for index, formula in enumerate(formulas):
            calc.result(f"value_{index}", f"v_{index}", formula)
        calc.require("x", a <= c)

    assessment = run(body, {"a": -1.23456789, "b": 3e-7, "size": "0.77 in"}, {"a": 5.00001, "b": -2, "size": "20 mm"})
    for units in ("si", "us"):
        assert assert_working_reads_back(assessment, units) >= 30


def test_a_long_input_list_is_printed_beside_the_first_step_that_reads_it():
    def body(part, calc):
        doubled = calc.let("doubled", "d", 2 * part.layers)
        calc.require("x", sdk.total(calc.let("tripled", "e", doubled + part.layers)) <= 1000 * mm)

    assessment = run(body, {"layers": [f"{n} mm" for n in range(1, 11)]})
    doubled, tripled = explain(assessment, assessment.results[0]).steps
    ((label, listed),) = doubled.given_lists
    assert (label.symbol, listed.items[-1].text, doubled.listed.items[-1].text, tripled.given_lists) == (
        "t",
        "10",
        "20",
        (),
    )


@pytest.mark.parametrize("takes", ["row", "rows"])
@pytest.mark.parametrize(
    ("kernel", "expected"),
    [
        (lambda a: np.ma.sqrt(-a), "rule_error"),
        (lambda a: a * -np.inf, "not_finite"),
        (lambda a: a * np.inf, "fail"),
        (lambda a: a * 1j, "rule_error"),
        (lambda a: None, "rule_error"),
    ],
)
def test_what_a_procedure_may_not_return(kernel, expected, takes):
    @sdk.procedure(inputs={"a": ""}, outputs={"y": Output("y", may_be_unlimited=True)}, takes=takes)
    def misbehaving(a):
        """Gives something odd."""
        return {"y": kernel(a)}

    assert outcomes(lambda part, calc: calc.require("x", misbehaving(a=part.a)["y"] <= 1), {"a": 1}) == [expected]


def test_a_utilisation_never_contradicts_its_verdict():
    def body(part, calc):
        calc.require("x", part.a <= 1, utilisation=part.b)

    over, under = run(body, {"a": 0, "b": 1.8}, {"a": 2, "b": 0.7}).results
    assert (over.cause, under.verdict, under.utilisation) == ("rule_error", "fail", None)


def test_a_long_column_gives_what_its_rows_give_alone():
    # A long column drops its intermediate values and screens its sums for rounding error; a short one does neither.
    @trial_rule("trial.rule")
    def declared(part: Part, calc: Calc):
        gap = calc.result("gap", "g", part.a - (part.b + 0.2))
        calc.require("small", calc.result("power", "p", sdk.sqrt(part.a + 1) ** 12 / gap * 2) <= 200)

    def results(times):
        fields = {"a": np.tile([0.3, 1, 2, -2], times), "b": np.tile([0.1, 0, 0, 0], times)}
        ruleset = {"name": "a", "version": "1", "checks": [{"id": "check", "rule": "trial.rule"}]}
        columns = [checker.Columns("part", fields)]
        return checker.check({"name": "a"}, ruleset, columns=columns, plugins=[plugin_of(declared)]).results

    few, many = results(1), results(3000)
    assert [result.cause or result.verdict for result in many.take(range(4))] == [
        "not_finite", "pass", "fail", "not_finite",
    ]  # fmt: skip
    assert many.values("power")[1:3] == pytest.approx([2**6 / 0.8 * 2, 3**6 / 1.8 * 2])
    assert [result.reasons for result in many.take(range(4))] == [result.reasons for result in few]
