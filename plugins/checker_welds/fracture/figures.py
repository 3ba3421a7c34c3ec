"""The assessment diagram, and a flaw's size against cycles."""

import numpy as np

from checker.sdk import Annotation, Area, Band, Curve, Figure, Mark, Points, Row, Scale
from checker_welds.columns import Floats, Indices, Mask
from checker_welds.fracture.growth import grow
from checker_welds.fracture.inputs import TOUGHNESS
from checker_welds.fracture.load_line import load_line
from checker_welds.fracture.on_columns import CURVE, Arrays, curve_heights

# Just past a vertical step of the curve.
_PAST = 1 + 1e-6


def assessment_diagram(row: Row) -> Figure:
    curve = {name: row.number(name) for name in CURVE}
    end = curve["max_load_ratio"]
    along = np.concatenate([np.linspace(0, 1, 60), np.geomspace(min(_PAST, end), end, 40)])
    along, height = np.append(along, end), np.append(curve_heights(load_ratio=along, **curve)["height"], 0)
    point = np.array([row.number("load_ratio"), row.number("fracture_ratio")])
    inside = row.choice("inside_diagram")
    one_row = {name: np.array([value]) for name, value in curve.items()}
    crossing = point * load_line.function(point[:1], point[1:], np.array([inside]), **one_row)["reserve"]
    far = np.maximum(point, crossing)
    marks: list[Mark] = [
        Area(np.append(along, 0), np.append(height, 0), "acceptable", "safe"),
        Curve(along, height, "assessment curve", "limit"),
        Curve([0, far[0]], [0, far[1]], "load line", "second"),
        Points([crossing[0]], [crossing[1]], "utilisation of 1", "limit"),
        Points([point[0]], [point[1]], "this flaw", "demand" if inside else "unsafe"),
    ]
    return Figure(
        "Failure assessment diagram, after BS 7910",
        Scale("load ratio Lr", limits=(0, 1.08 * max(end, far[0]))),
        Scale("fracture ratio Kr", limits=(0, 1.1 * max(1, far[1]))),
        marks,
        "The utilisation is the flaw's distance from the origin over the curve's, along the load line. "
        "With residual stress, its inverse is not a factor on the load alone.",
    )


def size_against_cycles(row: Row) -> Figure | None:
    """A flaw that is critical as found has no life to draw. The case that breaks it shows its diagram."""
    if not row.choice("inside_in_every_case"):
        return None if row.choice("inside_diagram") else assessment_diagram(row)
    life, needed = row.number("remaining_cycles"), row.number("factored_cycles")
    thickness = row.number("thickness", "mm")
    final = [row.number("final_height", "mm"), row.number("final_length", "mm")]
    if np.isinf(life):
        cycles, heights, lengths = np.array([[0, 1.2 * needed or 1], [final[0]] * 2, [final[1]] * 2])
    else:
        cycles, heights, lengths = np.array([*_path(row, life), (life, *final)]).T
    marks: list[Mark] = [
        Curve(cycles, heights, "height", "main"),
        Curve(cycles, lengths, "length", "second"),
        Band("y", thickness, thickness, "wall thickness", "context"),
        Band("x", needed, needed, "required cycles", "demand"),
    ]
    if np.isinf(life):
        caption = "The flaw does not grow under this load case."
    else:
        ending = "end of the formulas' range" if row.choice("ended_by_validity") else "critical size"
        marks += [
            Points([life] * 2, final, ending, "limit"),
            Annotation(life, final[0], "height {}", "right", final[0], "mm"),
        ]
        caption = "Sizes are those of the ellipse that is assessed."
        if row.choice("breaks_surface"):
            caption += " The embedded flaw becomes a surface flaw when its ligament is down to half its height."
    return Figure(
        "Flaw size against cycles",
        Scale("cycles", limits=(0, 1.2 * max(cycles[-1], needed) or 1)),
        Scale("size", "mm", limits=(0, 1.12 * max(final[1], thickness))),
        marks,
        caption,
    )


def _path(row: Row, life: float) -> list[tuple[float, float, float]]:
    """The cycles, height and length at each step. The growth is run again, as far as the size at which it ended."""
    if not life:
        return []
    path = []
    final_length, final_height = row.number("final_length", "mm"), row.number("final_height", "mm")

    def sizes(crack: Arrays) -> tuple[Floats, Floats]:
        return np.where(crack["embedded"], 2, 1) * crack["a"], 2 * crack["c"]

    def not_yet_final(_: Indices, crack: Arrays) -> Mask:
        height, length = sizes(crack)
        return (height <= final_height) & (length <= final_length)

    def watch(cycles: Floats, crack: Arrays) -> None:
        height, length = sizes(crack)
        path.append((min(cycles[0], life), height[0], length[0]))

    start = {
        "embedded": row.choice("embedded"),
        "a": row.number("crack_depth", "mm"),
        "c": row.number("half_length", "mm"),
        "ligament": row.number("assessed_ligament", "mm"),
    }
    cylinder = row.has("outside_diameter")
    setting = {
        "thickness": row.number("thickness", "mm"),
        "at_toe": row.choice("at_toe"),
        "cylinder": cylinder,
        "axial": cylinder and row.choice("axial"),
        "inner_radius": row.number("inner_radius", "mm") if cylinder else 0.0,
        "membrane_range": row.number("primary_membrane_range", "MPa"),
        "bending_range": row.number("primary_bending_range", "MPa"),
        "face_pressure_range": row.number("pressure_range", "MPa") if row.has("pressure_range") else 0.0,
        "fast_growth_above": row.number("fast_growth_above", TOUGHNESS),
        **{name: row.choice(name) for name in ("envelope", "sea_water")},
        **{name: row.number(name) for name in ("paris_coefficient", "paris_exponent")},
    }
    for name in ("plate_width", "cap_width"):
        setting |= {f"has_{name}": row.has(name), name: row.number(name, "mm") if row.has(name) else 0.0}
    setting["has_plate_width"] = row.has("plate_width") and not cylinder
    one_row = {name: np.array([value]) for name, value in start.items()}
    grow(one_row, {name: np.array(value) for name, value in setting.items()}, not_yet_final, watch)
    return path
