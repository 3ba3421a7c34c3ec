"""A strict grammar for numbers and quantities: what could be read two ways is refused."""

from __future__ import annotations

import re
from fractions import Fraction

from checker.errors import BadValue, MissingUnit, quoted
from checker.units import dimensions
from checker.units.table import KELVIN_SCALE, NO_UNIT, Unit, describe, parse_unit

LARGEST = 1e30
SMALLEST = 1e-30

_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_FRACTION = r"(?P<sign>[+-]?)(?:(?P<whole>[0-9]+)[ -])?(?P<above>[0-9]+)/(?P<below>[0-9]+)"
_QUANTITY = re.compile(rf"(?:{_FRACTION}|(?P<decimal>{_DECIMAL})) ?(?P<unit>.*)")
_GROUPED = r"[0-9][,_' ’][0-9]"


def parse_quantity(text: str, expected: Unit, *, written_in: Unit | None = None) -> float:
    """The value in base units of text such as `2.1 mm` or `1 1/4 in`.

    `expected` gives the dimension. `written_in` is the unit of a bare number, as a column's header gives it.
    """
    tidy = " ".join(text.replace("−", "-").split())
    example = f"Write it like {f'2.5 {expected.symbol}'.strip()}."
    found = _QUANTITY.fullmatch(tidy) if len(tidy) <= 100 else None
    if not found:
        raise BadValue(f"{quoted(text)} is not a number", example)
    if found["unit"][:1] in tuple("0123456789,._'’") and not found["unit"].startswith("1/"):
        if re.search(_GROUPED, tidy):
            mend = "Use a point for decimals, and nothing between the thousands."
            raise BadValue(f"{quoted(text)} has a separator inside its number", mend)
        raise BadValue(f"{quoted(text)} is not a number", example)
    unit = parse_unit(found["unit"], expected) if found["unit"] else written_in or NO_UNIT
    if unit is NO_UNIT and expected.dimension != dimensions.PLAIN:
        raise MissingUnit(f"{quoted(text)} has no unit", f"Add the unit, as in {tidy} {expected.symbol}.")
    if not found["unit"] and written_in is None and expected.symbol == "%" and abs(exact := _exact(found, text)) > 1:
        mend = f"Write {tidy} %, or {float(_in_bounds(exact, text)) * 100:g} % if it is that many times the whole."
        raise MissingUnit(f"{quoted(text)} has no unit, where a percentage is needed", mend)
    unit = require_dimension(unit, expected)
    if found["decimal"] and unit.factor == 1 and not unit.offset and "e" not in found["decimal"].lower():
        return _in_bounds(float(found["decimal"]), text) + 0.0
    exact = _exact(found, text)
    _in_bounds(exact, text)
    return float(exact * unit.factor + unit.offset)


def require_dimension(unit: Unit, expected: Unit) -> Unit:
    """The unit, if it measures what `expected` does. K is a scale where a temperature is expected."""
    if unit.symbol == "K" and expected.dimension == dimensions.TEMPERATURE:
        return KELVIN_SCALE
    if unit.dimension != expected.dimension:
        message = f"{unit.symbol or 'no unit'} measures {describe(unit.dimension)}, not {describe(expected.dimension)}"
        raise BadValue(message, f"Use a unit such as {expected.symbol}." if expected.symbol else "Leave the unit out.")
    return unit


def _exact(found: re.Match[str], text: str) -> Fraction:
    if found["decimal"]:
        return Fraction(found["decimal"])
    above, below = int(found["above"]), int(found["below"])
    # 11/4 is most likely 1 1/4 with its space lost.
    if not above < below:
        raise BadValue(f"{quoted(text)} is not a proper fraction", "Write it like 1 1/4, or as a decimal.")
    return (int(found["whole"] or 0) + Fraction(above, below)) * (-1 if found["sign"] == "-" else 1)


def _in_bounds(value: float | Fraction, text: str) -> float:
    if value and not SMALLEST <= float(min(max(value, -value), 2 * LARGEST)) <= LARGEST:
        raise BadValue(f"{quoted(text)} is too large or too small to be real", "Check the number and its exponent.")
    return float(value)
