"""The typeset formulas, read back as a person reads them: by their bars, brackets and raised figures."""

import math
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import checker
from checker.explain.explanation import explain
from checker.formula.equations import Equation
from checker.formula.expressions import Expression
from checker.formula.lines import Fact, Step
from checker.render.report.maths import equation_html, expression_html, facts_html, prose_html, symbol_html
from checker.render.report.notation import tidy, tidy_sentence, tidy_unit
from reading_back import calculated
from report.report_kit import Element, parsed
from support import EXAMPLES

UNRAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def seen(element):
    """What the eye sees, on one line. Only a bar, a root's rule or a raised position adds brackets of its own."""
    if not isinstance(element, Element):
        return element
    kind, inside = element.attributes.get("class"), "".join(map(seen, element.children))
    if element.tag == "svg":
        return element.attributes["aria-label"]
    if kind == "fraction":
        return "(({})/({}))".format(*map(seen, element.children))
    if kind == "tag":
        return ""
    return f"⟦{inside}⟧" if element.tag == "sup" else f"({inside})" if kind == "radicand" else inside


def as_arithmetic(html):
    text = re.sub(r"[\xa0\u2002\u2003]", " ", seen(parsed(html))).replace("\u2009", "")
    text = text.replace("⟧⟦", "").replace("⟦", "^(").replace("⟧", ")")
    text = re.sub(r"([\d.]+)×10\^\((−?\d+)\)", lambda found: f"{found[1]}e{found[2].replace('−', '-')}", text)
    text = re.sub(r"(?<=[A-Za-z])√([a-z]+)", r"*\1^0.5", text)
    text = re.sub(r"√([a-z]+)", r"\1^0.5", text)
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "^" + found[0].translate(UNRAISED), text)
    text = re.sub(r"(?<=[a-z])\^\(([\d.]+)\)", r"^\1", re.sub(r"(?<=[A-Za-z])·(?=[A-Za-z])", "*", text))
    # A bar closes where it follows a value, and opens anywhere else.
    text = re.sub(r"(?<=[\w)°⌋⌉])\|+", lambda found: ")" * len(found[0]), text).replace("|", "abs(")
    for printed, spelt in (("√", "sqrt"), ("log₁₀", "log10"), ("arc", "a"), ("°C", "degC"), ("°F", "degF")):
        text = text.replace(printed, spelt)
    return text.replace("°", " deg").replace("⌊", "floor(").replace("⌈", "ceil(").translate({8971: ")", 8969: ")"})


def number(text, unit=""):
    return Expression("number", text=text, unit=unit)


def applied(op, *arguments):
    return Expression(op, arguments)


def value_of(expression):
    if expression.op == "number":
        return float(expression.text)
    first, *rest = map(value_of, expression.arguments)
    if rest:
        ways = {"+": float.__add__, "-": float.__sub__, "*": float.__mul__, "/": float.__truediv__, "^": math.pow}
        return ways.get(expression.op, min)(first, rest[0])
    return {"negative": float.__neg__, "sqrt": math.sqrt, "abs": abs, "ln": math.log}[expression.op](first)


FORMULAS = st.recursive(
    st.sampled_from(["2", "3", "0.7", "-1.5", "11", "2.5e-3", "4e6", "2000000"]).map(number),
    lambda inner: (
        st.builds(applied, st.sampled_from(["+", "-", "*", "/", "/", "^", "min"]), inner, inner)
        | st.builds(applied, st.sampled_from(["negative", "sqrt", "abs", "ln"]), inner)
    ),
    max_leaves=10,
)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(FORMULAS, st.sampled_from([5.0, 12.0, 44.0]))
def test_any_formula_reads_as_its_value_however_narrow_the_line(formula, width):
    try:
        expected = value_of(formula)
    except (ArithmeticError, ValueError):
        assume(False)
    assume(math.isfinite(expected))
    code = as_arithmetic(expression_html(formula, width))
    code = code.replace("−", "-").replace("·", "*").replace("^", "**")
    read = eval(re.sub(r"(?<![\w.-])(\d+)(?![\w.])", r"\1.0", code), {"sqrt": math.sqrt, "ln": math.log})
    assert read == pytest.approx(expected, rel=1e-6, abs=1e-6), code


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize(
    ("example", "ruleset"),
    [("girth-weld", "weld-lack-of-fusion-static"), ("bellows-dn56", "bellows"), ("pulley-drive", "pulley-drive")],
)
def test_the_typeset_numbers_give_the_typeset_result(example, ruleset, units):
    assessment, checked = checker.check(EXAMPLES / f"{example}.yaml", ruleset), 0
    for result in assessment.results[:2]:
        explanation = explain(assessment, result, units, figures=False)
        for step in (*explanation.steps, *explanation.further):
            if isinstance(step, Step) and step.equation.numbers and "unlimited" not in str(step.equation):
                *_, numbers, printed = as_arithmetic(equation_html("x", step.equation)).split(" = ")
                if printed.split()[0] != "0":
                    assert float((calculated(numbers) / calculated(printed)).to("")) == pytest.approx(1, rel=2e-3), step
                    checked += 1
    assert checked >= 10


def test_a_fraction_is_stacked_and_its_brackets_grow():
    html = expression_html(applied("^", applied("/", number("1"), number("2")), number("3")))
    assert [each.text for each in parsed(html).one(kind="fraction").children] == ["1", "2"]
    assert [each.attributes["aria-label"] for each in parsed(html).all("svg")] == ["(", ")"]
    assert parsed(html).one("sup").text == "3"


def test_a_power_of_a_quantity_takes_in_its_unit():
    assert as_arithmetic(expression_html(applied("^", number("5", "mm"), number("2")))) == "(5 mm)^(2)"


def test_a_fraction_too_wide_for_the_page_is_broken_into_lines():
    total = number("1234.5", "MPa")
    for _ in range(29):
        total = applied("+", total, number("1234.5", "MPa"))
    html = equation_html("σ", Equation(applied("/", total, number("30")), None, None))
    assert all(len(line.text) < 80 for line in parsed(html).all("div"))
    assert calculated(as_arithmetic(html).split(" = ")[1]).to("MPa").magnitude == pytest.approx(1234.5)


def test_symbols_have_subscripts_and_names_stay_words():
    assert parsed(symbol_html("σ_max")).one("sub").text == "max"
    assert parsed(symbol_html("safety_factor")).text == "safety factor"
    assert parsed(prose_html("L_1 of flaw_length <b>")).text == "L 1 of flaw length <b>"


def test_a_lower_and_an_upper_limit_make_one_statement():
    value, low, high = (Equation(number(text), None, None) for text in ("2", "1", "3"))
    assert parsed(facts_html([Fact("", value, ">", low), Fact("", value, "≤", high)])).text == "1 < 2 ≤ 3"
    assert parsed(facts_html([Fact("", value, ">", low), Fact("", low, "≤", high)])).text == "2 > 1; 1 ≤ 3"


@pytest.mark.parametrize(
    ("symbol", "printed"),
    [("degC", "°C"), ("MPa*m^0.5", "MPa√m"), ("kg/m^3", "kg/m³"), ("ft*lbf", "ft·lbf"), ("N/mm^1.5", "N/mm^1.5")],
)
def test_units_are_tidy(symbol, printed):
    assert tidy_unit(symbol) == printed


def test_numbers_are_tidied_but_names_are_not():
    assert tidy("life 2.5e-6 h, -20 degC").replace("\xa0", " ") == "life 2.5 × 10⁻⁶ h, −20 °C"
    assert tidy_sentence("its neighbour 1e5 has no size") == "its neighbour 1e5 has no size"


def number(text, unit=""):
    return Expression("number", text=text, unit=unit)


@pytest.mark.parametrize(
    ("formula", "result", "printed"),
    [
        (number("1.732050808"), number("1.732"), "k = 1.732"),
        (Expression("*", (number("143"), number("", "MPa"))), number("143", "MPa"), "k = 143 MPa"),
        (number("2", "in"), number("50.8", "mm"), "k = 2 in = 50.8 mm"),
    ],
)
def test_a_tables_entry_is_printed_once_unless_it_is_converted(formula, result, printed):
    assert parsed(equation_html("k", Equation(formula, None, result))).text == printed


def test_a_tables_key_is_printed_once():
    size = number("12", "mm")
    key = Fact("", Equation(Expression("symbol", text="d"), None, size), "=", Equation(size, None, None))
    assert parsed(facts_html([key])).text == "d = 12 mm"
