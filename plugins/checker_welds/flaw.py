"""A flaw in a weld: the fields that its rules share, and its size where neighbours have been taken together."""

from checker.sdk import PRESSURE, Calc, Inputs, Term, choice, flag, given, number, quantity, text, where
from checker_welds.flaw_types import FLAW_TYPES, TYPE_SPELLINGS, spelt

# A ligament of no more than this, in mm, is none.
NO_LIGAMENT = 1e-6


def _of_a_flaw(name: str) -> list[str]:
    return [f"{owner} {name}" for owner in ("Flaw", "Defect", "Indication", "Ind.", "Discontinuity", "Imperfection")]


_TYPE = [
    *_of_a_flaw("Type"),
    *spelt("Type, Type of Defect, Type of Flaw, Type of Indication, Type of Discontinuity, Nature of Defect"),
    *spelt("Fehlerart, Fehlertyp, Type de défaut, Tipo de defecto, Тип, Тип дефекта, Вид дефекта"),
]
_THICKNESS = spelt(
    "Thickness, Thk, Wall Thickness, Wall Thk, Wall, WT, Material thickness, Material Thk, Plate thickness,"
    "Part thickness, Pipe thickness, Weld thickness, Nominal thickness, Nominal wall thickness, Wanddicke, Wandstärke,"
    "Blechdicke, Dicke, Épaisseur, Espesor, Толщина, Толщина стенки"
)
_HEIGHT = [
    *_of_a_flaw("Height"),
    *spelt("Height, Ht, Through-wall Height, Through-wall Extent, Through-wall Size, Through-thickness Height"),
    *spelt("U(m-r), Höhe, Hoehe, Fehlerhöhe, Hauteur, Altura, Высота, Высота дефекта"),
]
_DEPTH = [
    *_of_a_flaw("Depth"),
    *spelt('Depth, Depth to Top, Depth Top, Top Depth, Depth from "A" surface, Depth from surface, U(r)'),
    *spelt("Depth below surface, Tiefenlage, Tiefe, Profondeur, Profundidad, Глубина, Глубина залегания"),
]
_LENGTH = [
    *_of_a_flaw("Length"),
    *spelt("Length, Len, S(m-r), Länge, Laenge, Fehlerlänge, Longueur, Longitud, Длина, Протяжённость"),
]
_START = [
    *_of_a_flaw("Start"),
    *spelt("Start, Scan Start, Start Position, Position Start, Scan, From Y, From datum, Distance from datum"),
    *spelt("Lage x, Начало"),
]
_WIDTH = [*_of_a_flaw("Width"), "Width"]
# Never without dB: a bare echo height is a share of the screen.
_ECHO = spelt("Echo height (dB), Echo height (dB to DAC)")
_RATING = spelt("Indication rating d, Indication rating, Indication rating (dB), Indication rating d (dB), Rating (dB)")


class Flaw(Inputs, kind="weld_flaw"):
    flaw_type = choice("what the inspector found", FLAW_TYPES, spellings=TYPE_SPELLINGS, headers=_TYPE)
    thickness = quantity("t", "mm", "wall thickness", above=0, headers=_THICKNESS)
    flaw_height = quantity(
        "h", "mm", "size of the flaw through the wall, which is not its depth", at_least=0, headers=_HEIGHT
    )
    flaw_depth = quantity(
        "p", "mm", "from the scanned surface to the flaw's nearer edge; 0 if it breaks it", at_least=0, headers=_DEPTH
    )
    flaw_length = quantity("L", "mm", "size of the flaw along the weld", at_least=0, headers=_LENGTH)


class Weld(Inputs, kind="weld_flaw"):
    flaw_start = quantity("s", "mm", "position along the weld of the flaw's near end", headers=_START)
    girth_weld = flag("the weld runs round a pipe, and so closes on itself")
    weld_length = quantity("L_w", "mm", "length of the whole weld", above=0, headers=("Length of weld", "Nahtlänge"))


class Pipe(Inputs, kind="weld_flaw"):
    outside_diameter = quantity(
        "D_o", "mm", "outside diameter of the pipe or shell", above=0, headers=("OD", "Outside diameter", "Pipe OD")
    )


class Loaded(Inputs, kind="weld_flaw"):
    loading = choice("how the joint is loaded", ("static", "cyclic"))
    membrane_stress_range = quantity("Δσ_m", "MPa", "whole range of the membrane stress", at_least=0)
    bending_stress_range = quantity("Δσ_b", "MPa", "whole range of the bending stress", at_least=0)
    pressure_range = quantity("Δp_i", PRESSURE, "whole range of the pressure", at_least=0)


class Appearance(Inputs, kind="weld_flaw"):
    """What a film or the eye shows, where there may be no depth and no height."""

    surface_breaking = flag("the flaw is open to a surface; read where its depth and height do not tell")
    flaw_width = quantity("w", "mm", "size of the flaw across the weld", at_least=0, headers=_WIDTH)
    thinner_than_wall = flag("a root concavity is darker on the film than the parent metal", headers=("Darker",))


class Echo(Inputs, kind="weld_flaw"):
    echo_db = number("H", "height of the echo, in dB above the reference level", headers=_ECHO)
    indication_rating = number("d", "indication rating of AWS D1.1, in dB", headers=_RATING)
    probe_angle = choice(
        "angle of the probe, in degrees",
        ("45", "60", "70"),
        spellings={angle: (f"{angle}°", f"{angle} deg") for angle in ("45", "60", "70")},
        headers=("Transducer angle", "Angle", "Beam angle"),
    )


class Combined(Inputs, kind="weld_flaw"):
    combined_height = quantity("h_c", "mm", "height of the flaw combined with its neighbours", derived=True)
    combined_depth = quantity("p_c", "mm", "depth of the flaw combined with its neighbours", derived=True)
    combined_length = quantity("L_c", "mm", "length of the flaw combined with its neighbours", derived=True)
    combined_with = text("the flaws that are taken as one", derived=True)


def as_assessed(own: Term, combined: Term) -> Term:
    """The size of the combined flaw where there is one, else the flaw's own."""
    return where(given(combined), combined, own)


def name_members(flaw: Combined, calc: Calc) -> None:
    calc.note("Assessed as one combined flaw", when=given(flaw.combined_with), value=flaw.combined_with)
