"""The chart of a rule that draws none."""

from checker.explain.explanation import explain
from checker.sdk import Calc, Inputs, number, quantity
from support import assess, plugin_of, trial_rule


class Pin(Inputs, kind="pin"):
    planes = number("n", "shear planes", whole=True, at_least=1)
    force = quantity("F", "kN", "force")
    capacity = quantity("R", "kN", "capacity of one plane")


@trial_rule("pin.shear")
def shear(pin: Pin, calc: Calc):
    calc.require("holds", pin.force <= pin.planes * pin.capacity)


def test_it_is_not_drawn_against_a_count():
    pin = {"planes": 1, "force": "8 kN", "capacity": "10 kN"}
    assessment = assess("pin.shear", "pin", [pin], plugins=[plugin_of(shear)])
    (figure,) = explain(assessment, assessment.results[0]).figures
    # The utilisation is F/(nR). Two per cent more force adds 2 %, and as much capacity takes off only 1.96 %.
    assert figure.title == "Utilisation against force"
