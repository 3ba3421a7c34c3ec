"""Physical dimensions. Inside the product every number is in N, mm, s, degC, rad and A."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

Exponent = Fraction | int


class Dimension(NamedTuple):
    """Exponents of the base dimensions. `level` marks a temperature on its scale, as against a difference."""

    force: Exponent = 0
    length: Exponent = 0
    time: Exponent = 0
    temperature: Exponent = 0
    angle: Exponent = 0
    level: Exponent = 0
    current: Exponent = 0


@cache
def product(left: Dimension, right: Dimension, power: Exponent = 1) -> Dimension:
    """The dimension of `left * right ** power`."""
    exponents = (a + b * power for a, b in zip(left, right, strict=True))
    return Dimension(*(int(exponent) if exponent == int(exponent) else exponent for exponent in exponents))


PLAIN = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TIME = Dimension(time=1)
ANGLE = Dimension(angle=1)
TEMPERATURE = Dimension(level=1)
TEMPERATURE_DIFFERENCE = Dimension(temperature=1)
STRESS = Dimension(force=1, length=-2)
FREQUENCY = Dimension(time=-1)
MASS = Dimension(force=1, length=-1, time=2)
ENERGY = Dimension(force=1, length=1)
POWER = Dimension(force=1, length=1, time=-1)
SPEED = Dimension(length=1, time=-1)
DENSITY = Dimension(force=1, length=-4, time=2)
STRESS_INTENSITY = Dimension(force=1, length=Fraction(-3, 2))
VOLUME = Dimension(length=3)
FLOW = Dimension(length=3, time=-1)
CURRENT = Dimension(current=1)
VOLTAGE = product(POWER, CURRENT, -1)
RESISTANCE = product(VOLTAGE, CURRENT, -1)

NAMES = {
    PLAIN: "a plain number",
    FORCE: "a force",
    LENGTH: "a length",
    TIME: "a time",
    ANGLE: "an angle",
    TEMPERATURE: "a temperature",
    TEMPERATURE_DIFFERENCE: "a temperature difference",
    STRESS: "a stress or pressure",
    FREQUENCY: "a frequency",
    MASS: "a mass",
    ENERGY: "an energy or moment",
    POWER: "a power",
    SPEED: "a speed",
    DENSITY: "a density",
    STRESS_INTENSITY: "a stress intensity",
    Dimension(length=2): "an area",
    VOLUME: "a volume",
    FLOW: "a flow",
    CURRENT: "a current",
    VOLTAGE: "a voltage",
    RESISTANCE: "a resistance",
}
