"""The ductile limit load of a soft weld with a lack of fusion, and the flaw height that it allows."""

from checker.sdk import (
    Annotation,
    Area,
    Calc,
    Evidence,
    Figure,
    Mark,
    Params,
    Row,
    Scale,
    Term,
    between,
    choice,
    clamp,
    flag,
    given,
    maximum,
    minimum,
    number,
    quantity,
    rule,
    sqrt,
    where,
)
from checker_welds.flaw import Combined, Flaw, as_assessed, name_members
from checker_welds.flaw_types import INCLUSIONS, PORES, UNFUSED
from checker_welds.fracture.ellipse import TOUCHING
from checker_welds.fracture.stresses import HIGH_LOW_IGNORED, Stressed, shell_of
from checker_welds.metals import NamedMetals, limit_to_real_strengths, warn_of_relieved_filler


class Joint(Flaw, Combined, Stressed, NamedMetals):
    # The paper's symbols.
    thickness = Flaw.thickness.but(symbol="B")
    flaw_height = Flaw.flaw_height.but(symbol="d")
    combined_height = Combined.combined_height.but(symbol="d_c")

    loading = choice("how the joint is loaded; cyclic loading is assessed only with cyclic_peak", ("static", "cyclic"))
    weld_width = quantity(
        "h", "mm", "width of the weld metal along the load; in a V or X groove, the greatest", above=0
    )
    flaw_opening = quantity("Δ", "mm", "the flaw's gap along the load", default=0, at_least=0)
    flaw_location = choice("where the flaw lies across the weld", ("fusion_face", "weld_centre"), default="fusion_face")
    weld_tensile_strength = quantity("σ_w", "MPa", "tensile strength of the weld metal", above=0)
    base_tensile_strength = quantity("σ_1", "MPa", "tensile strength of the plate", above=0)
    other_base_tensile_strength = quantity("σ_o", "MPa", "that of the plate on the other side, if it differs", above=0)
    biaxiality = number("n", "stress along the weld over stress across it; leave it out for plane strain")


class JointParams(Params):
    criterion = choice(
        "the joint carries its load, or is as strong as the weaker plate",
        ("applied_stress", "equal_strength"),
        default="applied_stress",
    )
    safety_factor = number("γ", "on tensile strength, for applied_stress", default=2.4, above=0)
    plane_strain_factor = number(
        "β", "above 1 only where the plate can neck freely and the weld cannot", default=1, at_least=1, at_most=1.15
    )
    lateral_contraction = number("μ", "ratio of lateral contraction", default=0.5, at_least=0.25, at_most=0.5)
    sizing_allowance = quantity(
        "Δ_d", "mm", "added to the measured height, about the flaw's centre", default=0, at_least=0
    )
    model = choice("paper drops the guard against yield of the plates", ("guarded", "paper"), default="guarded")
    cyclic_peak = flag("assess a cyclic case too, for collapse at its peak stress", default=False)


@rule(
    "weld.lack_of_fusion",
    title="Ductile strength of a joint with a lack of fusion",
    source=(
        "A. A. Ostsemin, on the strength of asymmetric strength-mismatched welded joints with a lack of fusion in the "
        "weld's centre under biaxial load. A research paper, not a code. The guard, the fusion-face case and the "
        "off-centre case are additions to it."
    ),
    evidence=Evidence.INDEPENDENT_SOLUTION,
    evidence_note=(
        "Over 108 plane-strain finite-element limit analyses, the rule gave 0.87 to 1.014 of the true limit load for a "
        "centred flaw, 0.76 to 0.94 on the fusion face, and 0.52 to 0.81 off centre. Unguarded, it gave up to 1.67."
    ),
    covers=["plastic collapse"],
    leaves_out=["brittle fracture", "fatigue"],
    assumptions=["The joint fails in a ductile way, under static load.", "The flaw is planar and infinitely long."],
    corrections=[
        HIGH_LOW_IGNORED,
        "A combined flaw that ended exactly at the far face could be rounded past it, and was then not assessed.",
    ],
)
def lack_of_fusion(joint: Joint, params: JointParams, calc: Calc) -> None:
    """A soft weld is held by the stronger plates beside it and carries more than its own strength, so a flaw of some
    size costs nothing. The rule gives the joint's limit load, and the greatest flaw height that passes."""
    thickness = joint.thickness
    height = as_assessed(joint.flaw_height, joint.combined_height)
    depth = as_assessed(joint.flaw_depth, joint.combined_depth)
    name_members(joint, calc)
    calc.needs(joint.flaw_height, joint.flaw_depth)
    calc.valid_if(
        joint.flaw_type.is_in(*UNFUSED, *INCLUSIONS, *PORES),
        "only lack of fusion, incomplete penetration, slag and porosity are assessed",
    )
    at_peak = params.cyclic_peak & (joint.loading == "cyclic")
    calc.valid_if(joint.loading == "static", "only static loading is assessed", when=~at_peak)
    calc.note("The peak of the cyclic load is assessed as a static load. That says nothing of fatigue.", when=at_peak)
    # A weld of any width is at least as strong as one that the plates do not restrain.
    has_width = ~at_peak | given(joint.weld_width)
    calc.note("With no `weld_width`, restraint by the plates earns no credit.", when=~has_width)
    calc.valid_if(
        joint.weld_width / thickness >= 0.05, "the weld must be at least 0.05 of the thickness wide", when=has_width
    )
    calc.valid_if(depth + height <= thickness + TOUCHING, "the flaw must lie inside the wall")

    other = joint.other_base_tensile_strength
    first = joint.base_tensile_strength
    second = calc.let("second_plate_strength", "σ_2", where(given(other), other, first))
    strength = _joint_strength(joint, params, calc, height, depth, (first, second), has_width)

    applied = params.criterion == "applied_stress"
    limit_to_real_strengths(calc, joint.weld_tensile_strength, first, when=~applied | (params.model == "paper"))
    warn_of_relieved_filler(calc, joint.stress_relieved, joint.weld_tensile_strength)
    demand = calc.let("factored_stress", "σ_d", params.safety_factor * _applied_stress(joint, calc, applied))
    calc.require("joint carries the load", demand <= minimum(strength, first, second), when=applied)
    calc.require("joint is as strong as the weaker plate", minimum(first, second) <= strength, when=~applied)
    calc.warn(
        "The model `paper` has no guard and can be unsafe: it gave up to 1.67 times a narrow weld's limit load.",
        when=params.model == "paper",
    )

    def centred(own_depth: Term, own_height: Term, trial: Term) -> Term:
        return clamp(own_depth + (own_height - trial) / 2, 0, thickness - trial)

    calc.solve(
        "allowable_height",
        "d_max",
        joint.flaw_height,
        start=0,
        end=thickness,
        moves={
            joint.flaw_depth: lambda trial: centred(joint.flaw_depth, joint.flaw_height, trial),
            joint.combined_height: lambda trial: trial,
            joint.combined_depth: lambda trial: centred(joint.combined_depth, joint.combined_height, trial),
        },
        # The joint's strength falls steadily as the flaw grows.
        steps=1,
        ref="eq. 20, 21",
    )


def _applied_stress(joint: Joint, calc: Calc, applied: Term) -> Term:
    """Secondary bending and a stress concentration have no part in a limit load."""
    shell = shell_of(joint, calc, when=applied)
    calc.valid_if(shell.pressure >= 0, "a pressure from outside is not assessed", when=applied)
    calc.valid_if(shell.inner_radius > 0, "the diameter must exceed two walls", when=applied & shell.cylinder)
    membrane = abs(shell.membrane(calc, "total_membrane", "σ_t", joint.membrane_stress, shell.pressure))
    stress = membrane + abs(joint.bending_stress)
    from_offset = calc.let("misalignment_bending", "σ_e", shell.offset_ratio * membrane)
    return where(shell.bends_as("primary"), stress + from_offset, stress)


def _joint_strength(
    joint: Joint, params: JointParams, calc: Calc, height: Term, depth: Term, plates: tuple[Term, Term], has_width: Term
) -> Term:
    thickness = joint.thickness
    # A weld that is stronger than the plates earns no credit.
    soft = calc.let("soft_strength", "σ_s", minimum(joint.weld_tensile_strength, *plates))
    first, second = (
        calc.let(f"mismatch_{side}", f"α_{side}", minimum(plate / soft, 1.5) - 1, ref="eq. 2")
        for side, plate in enumerate(plates, 1)
    )
    mismatch = calc.let("least_strength_ratio", "K", 1 + minimum(first, second))
    both = calc.let("summed_mismatch", "S", first + second)
    biaxial = _biaxial_factor(joint, params, calc)

    offset = calc.let("flaw_offset", "e_f", abs(thickness / 2 - depth - height / 2))
    size = calc.let("assessed_height", "x", height + params.sizing_allowance)
    ligament = calc.let("ligament", "L", thickness - size - 2 * offset)
    layer = where(joint.flaw_location == "weld_centre", joint.weld_width, 2 * joint.weld_width)
    chi = calc.let("relative_width", "χ", (layer + joint.flaw_opening) / ligament, ref="eq. 13")
    hardening = calc.let(
        "contact_hardening",
        "P",
        1
        - (first**2 - first * second + second**2) / 6
        + both / (8 * chi)
        - (maximum(first, second) ** 2 + 0.2) * chi / (2 * both),
        ref="eq. 18",
    )
    # The load of a 45° shear band from the flaw's tip through weld and plate.
    guard = calc.let("shear_band_limit", "G", mismatch - (mismatch - 1) * chi)
    held = where(params.model == "paper", maximum(1, hardening), maximum(1, minimum(hardening, guard)))
    restrained = has_width & (ligament > 0) & (mismatch > 1) & (chi < 1)
    constraint = calc.result("constraint_factor", "C", where(restrained, held, 1))
    share = maximum(where(ligament > 0, constraint * ligament / thickness, 0), 1 - 2 * size / thickness, 0)
    return calc.result("joint_strength", "σ_j", params.plane_strain_factor * biaxial * soft * share, ref="eq. 19")


def _biaxial_factor(joint: Joint, params: JointParams, calc: Calc) -> Term:
    n, mu, biaxial = joint.biaxiality, params.lateral_contraction, given(joint.biaxiality)
    calc.valid_if(between(n, 0, 1), "the biaxiality must be from 0 to 1", when=biaxial)
    calc.valid_if((1 - mu) * n < 2 * mu, "the biaxiality must be low enough for the lateral contraction", when=biaxial)
    factor = 2 / (1 + mu) * sqrt((1 - mu) * (1 + n) * (2 * mu - (1 - mu) * n))
    return calc.result("biaxial_factor", "A", where(biaxial, factor, 1), ref="eq. 7")


@lack_of_fusion.figure
def flaw_in_its_wall(row: Row) -> Figure:
    prefix = "combined" if row.has("combined_height") else "flaw"
    thickness = row.number("thickness", "mm")
    weld = row.number("weld_width", "mm") if row.has("weld_width") else 0
    height, depth = row.number(f"{prefix}_height", "mm"), row.number(f"{prefix}_depth", "mm")
    allowed = row.number("allowable_height", "mm")
    allowed_depth = min(max(depth + (height - allowed) / 2, 0), thickness - allowed)
    half = max(0.85 * thickness, 1.1 * weld)
    across = 0 if row.choice("flaw_location") == "weld_centre" else weld / 2
    drawn = max(row.number("flaw_opening", "mm"), thickness / 28) / 2

    def box(left: float, right: float, top: float, size: float) -> tuple[list[float], list[float]]:
        return [left, right, right, left], [top, top, top + size, top + size]

    marks: list[Mark] = []
    panels = ((0.0, depth, height, "as found"), (2.2 * half, allowed_depth, allowed, "largest allowed"))
    for centre, top, size, name in panels:
        found = not centre
        flaw = box(centre + across - drawn, centre + across + drawn, top, size)
        metal = box(centre - weld / 2, centre + weld / 2, 0, thickness)
        marks += [
            Area(*box(centre - half, centre + half, 0, thickness), "plate" if found else "", "context"),
            *[Area(*metal, "weld metal" if found else "", "second")] * (weld > 0),
            Area(*flaw, "", ("demand" if row.passed else "unsafe") if found else "safe"),
            Annotation(centre, 0, f"{name}: {{}}", "above", size, "mm", "nearest" if found else "down"),
        ]
    return Figure(
        "The flaw in its wall, beside the largest allowed",
        Scale("across the weld", "mm", hidden=True),
        Scale("depth", "mm", limits=(1.04 * thickness, -0.2 * thickness)),
        marks,
        "Heights and depths are to scale, and the flaw's opening is drawn wide enough to be seen.",
        to_scale=True,
    )
