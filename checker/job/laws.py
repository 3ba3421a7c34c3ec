"""How an input scatters, as in `normal(150 MPa, 15 MPa)`. Only a study reads a law."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from checker.errors import BadValue, did_you_mean, quoted
from checker.rules.fields import Field
from checker.units.dimensions import PLAIN, TEMPERATURE
from checker.units.parsing import parse_quantity
from checker.units.printing import quantity_text
from checker.units.table import NO_UNIT, Unit, UnitSystem, parse_unit

PARAMETERS = {
    "normal": ("mean", "deviation"),
    "lognormal": ("mean", "deviation"),
    "uniform": ("low", "high"),
    "weibull": ("scale", "shape", "location"),
}
SHAPES = (0.1, 1000)


class Law(NamedTuple):
    """`parameters` are in base units. `written` is the user's own text."""

    name: str
    parameters: Mapping[str, float]
    written: str

    def text(self, unit: Unit, system: UnitSystem) -> str:
        units = {key: _unit_of(key, unit) for key in self.parameters}
        parts = (f"{key} {quantity_text(value, units[key], system)}" for key, value in self.parameters.items())
        return f"{self.name}: {', '.join(parts)}"


def parse_law(text: str, field: Field) -> Law:
    if field.type != "number" or field.derived:
        raise BadValue("only a number or a quantity that you give can have a law", "Remove the law.")
    found = re.fullmatch(r"(\w+) ?\((.*)\)", " ".join(text.split()))
    if not found:
        mend = f"Write it like {_example('normal', field.unit)}."
        if text.count("(") > text.count(")"):
            mend += " Between { and } in a file, put quotes round it."
        raise BadValue(f"{quoted(text)} is not a law", mend)
    name = found[1].lower()
    if name not in PARAMETERS:
        mend = f"{did_you_mean(name, PARAMETERS, listed=0)} The laws are {', '.join(PARAMETERS)}."
        raise BadValue(f"{quoted(found[1])} is not a known law", mend.strip())
    texts = _by_parameter(name, [each.strip() for each in found[2].split(",")], field.unit)
    values = {key: _value(key, texts[key], field.unit) for key in PARAMETERS[name] if key in texts}
    _refuse_impossible(name, values, field)
    return Law(name, values, found[0])


def _by_parameter(name: str, parts: list[str], unit: Unit) -> dict[str, str]:
    keys, mend = PARAMETERS[name], f"Write it like {_example(name, unit)}, with a point for decimals."
    if name == "weibull" and len(parts) > 1 and not any("=" in each for each in parts[:2]):
        # Books differ on the order, so only a unit can tell the scale from the shape.
        if unit.dimension == PLAIN:
            raise BadValue("either number could be the shape", mend)
        if re.fullmatch(r"[-+0-9.eE]+", parts[0]):
            keys = ("shape", "scale", "location")
    pairs = [each.rpartition("=") for each in parts]
    texts = {key.strip() or usual: value.strip() for (key, _, value), usual in zip(pairs, keys, strict=False)}
    if len(texts) != len(parts) or not {*keys[:2]} <= texts.keys() <= {*keys}:
        raise BadValue(f"{name} takes its {keys[0]} and its {keys[1]}", mend)
    return texts


def _unit_of(key: str, unit: Unit) -> Unit:
    if key == "shape":
        return NO_UNIT
    return parse_unit("K") if unit.dimension == TEMPERATURE and key in ("deviation", "scale") else unit


def _value(key: str, text: str, unit: Unit) -> float:
    own = _unit_of(key, unit)
    if unit.dimension == TEMPERATURE and own.symbol == "K":
        # A scatter of 5 degC is a difference, whatever it is called.
        text = re.sub(r"degF|°F|℉", "degR", re.sub(r"degC|°C|℃", "K", text))
    try:
        return parse_quantity(text, own)
    except BadValue as error:
        raise BadValue(f"in the {key}, {error.message}", error.mend) from None


def _refuse_impossible(name: str, values: Mapping[str, float], field: Field) -> None:
    if values.get("deviation", 0) < 0:
        raise BadValue("the deviation is negative", "Give the standard deviation, without a sign.")
    if values.get("low", 0) > values.get("high", 0):
        raise BadValue("the low end is above the high end", "Give the low end first.")
    if values.get("scale", 1) <= 0 or not SHAPES[0] <= values.get("shape", 1) <= SHAPES[1]:
        raise BadValue(f"the scale must be above 0, and the shape from {SHAPES[0]} to {SHAPES[1]}", "Correct them.")
    if field.unit.dimension == TEMPERATURE and name in ("lognormal", "weibull") and "location" not in values:
        raise BadValue("this law begins at 0, which means nothing for a temperature", "Use normal or uniform.")
    if name == "lognormal" and values["mean"] <= 0:
        raise BadValue("the mean of a lognormal law must be above 0", "Give the mean of the value, not of its log.")
    middle = values.get("mean", (values["low"] + values["high"]) / 2 if name == "uniform" else None)
    bounds = field.bounds._replace(whole=False)
    if middle is not None and not bounds.allow(middle):
        message = f"a mean of {quantity_text(middle, field.unit)} is not possible"
        raise BadValue(message, f"It must be {bounds.text(field.unit)}.")


def _example(name: str, unit: Unit) -> str:
    def written(number: int) -> str:
        return f"{number} {unit.symbol}".strip()

    if name == "weibull":
        return f"weibull(scale={written(150)}, shape=4)"
    return f"{name}({written(150)}, {written(180 if name == 'uniform' else 15)})"
