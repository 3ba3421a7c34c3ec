"""Numbers as text, with as many digits as it takes to show a verdict."""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Literal

from checker.units.table import Unit, UnitSystem, in_system, parse_unit

DIGITS = 4
MOST_DIGITS = 15
Rounding = Literal["nearest", "down", "up"]


def number_text(value: float, digits: int = DIGITS, rounding: Rounding = "nearest") -> str:
    """`digits` significant digits without trailing zeros. A limit is rounded `down` or `up`, to its safe side."""
    if math.isinf(value):
        return "unlimited"
    if rounding != "nearest":
        # The noise of a unit conversion must not turn 4 into 3.999.
        context = Context(prec=digits, rounding=ROUND_FLOOR if rounding == "down" else ROUND_CEILING)
        value = float(context.plus(Decimal(f"{value:.13g}")))
    text = f"{value + 0.0:.{digits}g}"
    if "e" not in text:
        return text
    if 1 <= abs(value) < 999_999.5:
        return f"{value:.0f}"
    mantissa, exponent = text.split("e")
    return f"{mantissa}e{int(exponent)}"


def quantity_text(
    value: float, unit: Unit, system: UnitSystem = "si", digits: int = DIGITS, rounding: Rounding = "nearest"
) -> str:
    """A value in base units, printed in `unit` or its counterpart in `system`."""
    unit = in_system(unit, system)
    text = number_text(unit.from_base(value), digits, rounding)
    return f"{text} {unit.symbol}" if unit.symbol and math.isfinite(value) else text


def stated_text(
    value: float, symbol: str, system: UnitSystem, rounding: Rounding = "nearest", digits: int = DIGITS
) -> str:
    """Like `quantity_text`, for a value that is in the unit `symbol`."""
    unit = parse_unit(symbol)
    return quantity_text(unit.to_base(value), unit, system, digits, rounding)


def digits_apart(left: float, right: float) -> int:
    """The fewest digits at which two values print differently."""
    for digits in range(DIGITS, MOST_DIGITS):
        if number_text(left, digits) != number_text(right, digits):
            return digits
    return DIGITS


def utilisation_text(utilisation: float) -> str:
    """Two decimals, or more where two would hide which side of 1 it lies on."""
    if utilisation >= 1000 or 0 < utilisation < 0.005:
        return number_text(utilisation, 2)
    decimals = 2
    while abs(utilisation - 1) > 1e-12 and float(f"{utilisation:.{decimals}f}") == 1:
        decimals += 1
    return f"{utilisation:.{decimals}f}"
