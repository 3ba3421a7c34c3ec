"""The closed, case-sensitive table of units, and the units that results are printed in."""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from checker.errors import BadValue, UnknownUnit, did_you_mean
from checker.units import dimensions as d
from checker.units.dimensions import Dimension

UnitSystem = Literal["si", "us"]
Numbers = TypeVar("Numbers", float, NDArray[np.float64])


class Unit(NamedTuple):
    """A value in base units is `value * factor + offset`. Factors are exact, so that 0.3 in is 7.62 mm."""

    symbol: str
    dimension: Dimension
    factor: Fraction
    offset: Fraction = Fraction(0)

    def to_base(self, value: Numbers) -> Numbers:
        scaled = value if self.factor == 1 else value * float(self.factor)
        return scaled + float(self.offset) if self.offset else scaled

    def from_base(self, value: Numbers) -> Numbers:
        shifted = value - float(self.offset) if self.offset else value
        return shifted if self.factor == 1 else shifted / float(self.factor)


class OwnSymbol(str):
    """The symbol of a plugin's own unit, which it carries: the table stays closed."""

    unit: Unit


_INCH = Fraction(254, 10)
_POUND = Fraction(45359237, 10**11)
_GRAVITY = Fraction(980665, 100)
_POUND_FORCE = _POUND * _GRAVITY
_PSI = _POUND_FORCE / _INCH**2
_MILLI = Fraction(1, 1000)

# The first spelling of each is the one printed.
_SPELLINGS: dict[Dimension, dict[str, Fraction | int]] = {
    d.PLAIN: {"%": Fraction(1, 100)},
    d.LENGTH: {
        "mm": 1,
        "cm": 10,
        "m": 1000,
        "km": 10**6,
        "µm μm um": _MILLI,
        'in inch inches in. " ″ ”': _INCH,
        "ft foot feet": 12 * _INCH,
        "thou mil": _INCH / 1000,
    },
    d.FORCE: {
        "N": 1,
        "kN": 1000,
        "MN": 10**6,
        "lbf": _POUND_FORCE,
        "kip kips": 1000 * _POUND_FORCE,
        "kgf": _GRAVITY / 1000,
    },
    d.STRESS: {
        "MPa": 1,
        "GPa": 1000,
        "kPa": _MILLI,
        "Pa": _MILLI**2,
        "bar": Fraction(1, 10),
        "mbar": Fraction(1, 10**4),
        "psi": _PSI,
        "ksi": 1000 * _PSI,
    },
    d.TIME: {
        "s": 1,
        "ms": _MILLI,
        "min": 60,
        "h hr hour hours": 3600,
        "day days": 86400,
        "year years yr": 31_557_600,
    },
    d.FREQUENCY: {"Hz": 1, "kHz": 1000, "rpm": Fraction(1, 60)},
    d.MASS: {"kg": _MILLI, "g": _MILLI**2, "tonne": 1, "lb lbm": _POUND},
    d.ENERGY: {"J": 1000, "kJ": 10**6},
    d.POWER: {"W": 1000, "kW": 10**6, "MW": 10**9},
    d.ANGLE: {"rad": 1, "deg ° degree degrees": Fraction(math.pi) / 180},
    d.TEMPERATURE_DIFFERENCE: {"K": 1, "degR": Fraction(5, 9)},
}
# These are also the symbols of lengths and areas, or words on a form. They are a unit only where one must stand.
_WHERE_EXPECTED: dict[Dimension, dict[str, Fraction | int]] = {
    d.CURRENT: {"A amp amps": 1, "mA": _MILLI, "kA": 1000},
    d.VOLTAGE: {"V volt volts": 1000, "mV": 1, "kV": 10**6},
    d.RESISTANCE: {"ohm ohms \u03a9 \u2126": 1000, "mohm m\u03a9 m\u2126": 1, "kohm k\u03a9 k\u2126": 10**6},
    d.VOLUME: {
        "L l litre litres liter liters": 10**6,
        "mL ml": 1000,
        "gal USgal": 231 * _INCH**3,
        "impgal": 4_546_090,
    },
    d.FLOW: {"gpm": 231 * _INCH**3 / 60},
    d.POWER: {"hp": 550 * 12 * _INCH * _POUND_FORCE, "VA": 1000, "kVA": 10**6},
    d.ENERGY: {"kWh": 3600 * 10**6, "MJ": 10**9, "Btu": Fraction("1055055.85262")},
}
ONLY_WHERE_EXPECTED = frozenset(" ".join(name for units in _WHERE_EXPECTED.values() for name in units).split())
UNITS = {
    spelling: Unit(spellings.split()[0], dimension, Fraction(factor))
    for dimension, units in (*_SPELLINGS.items(), *_WHERE_EXPECTED.items())
    for spellings, factor in units.items()
    for spelling in spellings.split()
}
NO_UNIT = Unit("", d.PLAIN, Fraction(1))
KELVIN_SCALE = Unit("K", d.TEMPERATURE, Fraction(1), Fraction(-27315, 100))
_SCALES = {
    **dict.fromkeys(("degC", "°C", "℃"), Unit("degC", d.TEMPERATURE, Fraction(1))),
    **dict.fromkeys(("degF", "°F", "℉"), Unit("degF", d.TEMPERATURE, Fraction(5, 9), Fraction(-160, 9))),
}
_SHORTHANDS = {
    **{
        f"{force}{sign}{length}": f"{force}*{length}"
        for force, length in (("N", "m"), ("kN", "m"), ("MN", "m"), ("N", "mm"))
        for sign in ("", "-", ".", " ")
    },
    **{
        spelling: f"{length}*{force}"
        for length in ("ft", "in")
        for written, force in (("lb", "lbf"), ("lbf", "lbf"), ("kip", "kip"))
        for spelling in (f"{length}-{written}", f"{written}-{length}")
    },
    # A gauge pressure is the difference that loads a wall.
    **{name + gauge: name for name in ("bar", "mbar", "psi", "kPa", "MPa") for gauge in ("g", " g", "(g)", " (g)")},
    **dict.fromkeys(("µε", "με", "uε", "ue", "µe", "uE", "microstrain", "µstrain", "μstrain", "ustrain"), "µm/m"),
    "strain": "m/m",
    "fpm": "ft/min",
    "sec": "s",
    "Mpa": "MPa",
}
_ABSOLUTE = r"(?:m?bar|psi|[kM]Pa) ?\(?a(?:bs)?\)?"
_ROOT = r" ?(/?)[*.]? ?(?:√ ?\(([^\W\d_]+)\)|√ ?([^\W\d_]+)|sqrt\(([^\W\d_]+)\))"
_DIVISORS = r"/ ?\(([^\W\d_][^()/]*)\)$"
_FACTOR = re.compile(r"([^\W\d_]+|1)(?:\^(-?[0-9](?:\.[0-9]{1,3})?)|\^\((-?[0-9]{1,2}/[1-9][0-9]?)\)|([234]))?")
_TYPOGRAPHY = str.maketrans({"¹": "^1", "²": "^2", "³": "^3", "⁴": "^4", "⁻": "^-", "½": "^0.5", "·": "*", "⋅": "*"})

_SI_UNITS = {
    d.PLAIN: "",
    d.STRESS: "MPa",
    d.FREQUENCY: "Hz",
    d.MASS: "kg",
    d.POWER: "kW",
    d.SPEED: "m/s",
    d.DENSITY: "kg/m^3",
    d.ANGLE: "deg",
    d.VOLTAGE: "V",
    d.RESISTANCE: "ohm",
    Dimension(length=-2, current=1): "A/mm^2",
    d.TEMPERATURE: "degC",
    d.STRESS_INTENSITY: "MPa*m^0.5",
    Dimension(force=1, length=-3): "MPa/mm",
}
_US_UNITS = {
    **dict.fromkeys(("mm", "cm", "µm"), "in"),
    **dict.fromkeys(("MPa", "GPa"), "ksi"),
    **dict.fromkeys(("kPa", "Pa", "bar", "mbar"), "psi"),
    **dict.fromkeys(("kN", "MN"), "kip"),
    **dict.fromkeys(("kg", "g", "tonne"), "lb"),
    **dict.fromkeys(("m", "km"), "ft"),
    **dict.fromkeys(("J", "kJ"), "ft*lbf"),
    "N": "lbf",
    "L": "gal",
    "K": "degR",
    "degC": "degF",
    "MPa*m^0.5": "ksi*in^0.5",
}


class _Pressure(str):
    """A unit's symbol that says, wherever it is passed, that the value is a pressure and no stress."""


# MPa in every respect, except that its US counterpart is psi.
PRESSURE: str = _Pressure("MPa")


def parse_unit(text: str, like: Unit = NO_UNIT) -> Unit:
    """A unit of the table, or a product of them such as `kg/m^3`. `like` is known too, though it be a plugin's own."""
    if isinstance(text, OwnSymbol):
        return text.unit
    return like if isinstance(like.symbol, OwnSymbol) and text == like.symbol else _of_the_table(text)


def is_unmistakable(unit: Unit) -> bool:
    """Whether text that spells it may be taken for a unit, where none is expected."""
    return not any(name in ONLY_WHERE_EXPECTED for name, _ in _factors(unit))


@lru_cache(maxsize=1024, typed=True)
def _of_the_table(text: str) -> Unit:
    if isinstance(text, _Pressure):
        return UNITS[text]._replace(symbol=text)
    if not text:
        return NO_UNIT
    if text in UNITS or text in _SCALES:
        return UNITS.get(text) or _SCALES[text]
    parts = re.split(r" ?(\*|/(?![0-9]+\))) ?", _in_plain_signs(_SHORTHANDS.get(text, text)[:61]))
    # A product after a stroke, as in N/mm*s, can be read two ways.
    if len(text) > 60 or len(parts) > 11 or re.search(r"/.*\*", "".join(parts[1::2])):
        raise _unknown(text)
    dimension, factor, symbol = d.PLAIN, Fraction(1), ""
    for sign, part in zip(["", *parts[1::2]], parts[::2], strict=True):
        found = _FACTOR.fullmatch(part)
        if not found or not (found[1] in UNITS or (part == "1" and not sign and len(parts) > 1)):
            raise _unknown(text)
        unit = UNITS.get(found[1], NO_UNIT._replace(symbol="1"))
        exponent = Fraction(found[2] or found[3] or found[4] or 1)
        symbol += sign + _raised(unit.symbol, exponent)
        exponent *= -1 if sign == "/" else 1
        dimension = d.product(dimension, unit.dimension, exponent)
        factor *= Fraction(unit.factor**exponent)
    return Unit(symbol, dimension, factor)


def _in_plain_signs(text: str) -> str:
    """With * for every product, ^ for every power, and brackets round a fraction."""
    text = text.translate(_TYPOGRAPHY).replace("**", "^").replace("^-^", "^-").replace("^^", "^")
    text = re.sub(_ROOT, lambda root: f"{root[1] or '*'}{root[2] or root[3] or root[4]}^0.5", text)
    text = re.sub(r"\^(-?[0-9]/[2-9])", r"^(\1)", text)
    text = re.sub(_DIVISORS, lambda found: "/" + re.sub(r" ?\* ?| |\.(?![0-9])", "/", found[1].strip()), text)
    # Before a power, a space, a point or a hyphen can only be a product.
    return re.sub(r"(?<=[^\W\d_])[ .-](?=[^\W\d_]+\^)", "*", text).replace(" *", "*")


def combine(*powers: tuple[Unit, d.Exponent]) -> Unit:
    """The product of units, each to its power. With a plugin's own among them, the product is its own too."""
    exponents: dict[str, d.Exponent] = {}
    for unit, power in powers:
        for name, own in _factors(unit):
            exponents[name] = exponents.get(name, 0) + own * power
    above = "*".join(_raised(name, exponent) for name, exponent in exponents.items() if exponent > 0)
    below = "".join("/" + _raised(name, -exponent) for name, exponent in exponents.items() if exponent < 0)
    dimension, factor = d.PLAIN, Fraction(1)
    for unit, power in powers:
        dimension = d.product(dimension, unit.dimension, power)
        factor *= Fraction(unit.factor**power)
    symbol = (above or ("1" if below else "")) + below
    if not symbol or not any(isinstance(unit.symbol, OwnSymbol) for unit, _ in powers):
        return Unit(symbol, dimension, factor)
    return own_unit(symbol, dimension, factor)


def own_unit(symbol: str, dimension: Dimension, factor: Fraction) -> Unit:
    own = OwnSymbol(symbol)
    own.unit = Unit(own, dimension, factor)
    return own.unit


@lru_cache(maxsize=1024)
def usual_unit(dimension: Dimension) -> Unit:
    """The SI unit in which a dimension is printed where no other is declared."""
    if dimension in _SI_UNITS:
        return parse_unit(_SI_UNITS[dimension])
    if dimension.current:
        # Electrical quantities are known by the watt and the metre.
        force, length, time = dimension[:3]
        powers = (force, length - force, time + force, dimension.temperature, dimension.angle, dimension.current)
        return combine(*zip(map(parse_unit, ("W", "m", "s", "K", "rad", "A")), powers, strict=True))
    return combine(*zip(map(parse_unit, ("N", "mm", "s", "K", "rad")), dimension[:5], strict=True))


def as_stress(unit: Unit) -> Unit:
    return UNITS[unit.symbol] if isinstance(unit.symbol, _Pressure) else unit


def in_system(unit: Unit, system: UnitSystem) -> Unit:
    """The unit to print in place of this one."""
    if system == "si" or isinstance(unit.symbol, OwnSymbol):
        return unit
    return UNITS["psi"] if isinstance(unit.symbol, _Pressure) else _in_us(unit)


@lru_cache(maxsize=1024)
def _in_us(unit: Unit) -> Unit:
    if unit.symbol in _US_UNITS:
        return parse_unit(_US_UNITS[unit.symbol])
    if unit.dimension == d.TEMPERATURE or not unit.symbol:
        return unit
    return combine(*((parse_unit(_US_UNITS.get(name, name)), power) for name, power in _factors(unit)))


def describe(dimension: Dimension) -> str:
    return d.NAMES.get(dimension) or f"a quantity in {usual_unit(dimension).symbol}"


def _factors(unit: Unit) -> list[tuple[str, Fraction]]:
    """The units of the table that a printed symbol is made of, each with its exponent."""
    found = re.findall(r"([*/]?)([^\W\d_]+|%)(?:\^(-?[0-9.]+)|\^\((-?[0-9]+/[0-9]+)\))?", unit.symbol)
    return [
        (name, Fraction(decimal or ratio or 1) * (-1 if sign == "/" else 1)) for sign, name, decimal, ratio in found
    ]


def _raised(symbol: str, exponent: d.Exponent) -> str:
    if exponent == 1:
        return symbol
    decimal = f"{float(exponent):g}"
    return f"{symbol}^{decimal}" if Fraction(decimal) == exponent else f"{symbol}^({exponent})"


def _unknown(text: str) -> BadValue:
    near = did_you_mean(text, [*UNITS, *_SCALES], listed=0)
    if re.fullmatch(_ABSOLUTE, text):
        near = "Give the gauge pressure: the absolute one, less that of the air."
    return UnknownUnit(text, near or "Use a unit such as mm, in, MPa, ksi or kg/m^3.")
