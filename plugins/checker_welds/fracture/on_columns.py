"""The same formulas on numpy columns, for the iterations."""

from collections.abc import Mapping
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Calc, Term, on_arrays
from checker_welds.columns import Indices, Mask
from checker_welds.fracture.diagram import FailureCurve, Load, curve_height, placed
from checker_welds.fracture.ellipse import Ellipse, Wall, idealised
from checker_welds.fracture.inputs import TOUGHNESS
from checker_welds.fracture.toughness import Steel

Arrays = Mapping[str, NDArray[Any]]
Units = dict[str, str | type[bool]]

WALL: Units = {
    "thickness": "mm",
    "at_toe": bool,
    "has_plate_width": bool,
    "plate_width": "mm",
    "has_cap_width": bool,
    "cap_width": "mm",
    "cylinder": bool,
    "axial": bool,
    "inner_radius": "mm",
    "envelope": bool,
}
LOADS: Units = dict.fromkeys(("membrane", "bending", "secondary_bending", "face_pressure", "residual"), "MPa")
LOAD = LOADS | {"bending_restrained": bool}
STEEL: Units = {
    "yield_strength": "MPa",
    "toughness_measured": bool,
    "toughness_ceiling": TOUGHNESS,
    "toughness_scale": TOUGHNESS,
    "shelf_scale": TOUGHNESS,
}
CURVE: Units = dict.fromkeys(FailureCurve._fields, "")
LOAD_CASE = WALL | LOAD | STEEL | CURVE
ELLIPSE: Units = {"embedded": bool, "a": "mm", "c": "mm", "ligament": "mm"}


def among(terms: Mapping[str, Term], names: Units) -> dict[str, Term]:
    return {name: terms[name] for name in names}


def take(columns: Arrays, rows: Indices | Mask) -> Arrays:
    return {name: column[rows] if column.ndim else column for name, column in columns.items()}


def compact(columns: Arrays) -> Arrays:
    """Keep a column that is the same in every row as one value, so that what follows from it is computed once."""
    return {name: np.asarray(each[0]) if (each == each[0]).all() else each for name, each in columns.items()}


def _judged(calc: Calc, length: Term, mildest: Load | None = None, **terms: Term) -> dict[str, Term]:
    point = placed(
        calc,
        calc.let,
        Wall(**among(terms, WALL)),
        Load(**among(terms, LOAD)),
        Steel(**among(terms, STEEL)),
        FailureCurve(**among(terms, CURVE)),
        Ellipse(**among(terms, ELLIPSE)),
        length,
        mildest,
    )
    in_range = reduce(and_, (~when | condition for condition, _, when in point.size_limits))
    return {"in_range": in_range, "inside": point.inside}


def _bounded(calc: Calc, length: Term, **terms: Term) -> dict[str, Term]:
    mildest = Load(**among(terms, LOAD))._replace(**{name: terms[f"least_{name}"] for name in LOADS})
    verdicts = _judged(calc, length, mildest, **terms)
    return {"survives": verdicts["in_range"] & verdicts["inside"]}


def _curve_height(calc: Calc, load_ratio: Term, **curve: Term) -> dict[str, Term]:
    return {"height": curve_height(FailureCurve(**curve), load_ratio)}


def _ellipse(calc: Calc, height: Term, length: Term, ligament: Term, envelope: Term) -> dict[str, Term]:
    """A flaw that grows to a face is treated alike at either."""
    return idealised(calc, height, length, ligament, ligament, envelope)._asdict()


judged = on_arrays(_judged, inputs=LOAD_CASE | ELLIPSE | {"length": "mm"}, outputs={"in_range": bool, "inside": bool})
bounded = on_arrays(
    _bounded,
    inputs=LOAD_CASE | ELLIPSE | {"length": "mm"} | {f"least_{name}": "MPa" for name in LOADS},
    outputs={"survives": bool},
)
curve_heights = on_arrays(_curve_height, inputs=CURVE | {"load_ratio": ""}, outputs={"height": ""})
ellipses = on_arrays(
    _ellipse, inputs={"height": "mm", "length": "mm", "ligament": "mm", "envelope": bool}, outputs=ELLIPSE
)
