"""The numerical kernels as procedures, which the rules call and the report describes."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from checker.sdk import Output, OutsideRange, procedure
from checker_pulley.belt import Belt, Floats
from checker_pulley.damage import (
    CURVE_INPUTS,
    Revolution,
    RevolutionDamage,
    count_revolution,
    load_variation_factor,
    revolution_damage,
)
from checker_pulley.drum import Drum, ElasticHub, Shaft
from checker_pulley.mesh import Indices
from checker_pulley.reliability import SeamLife, initiation_scale_factor
from checker_pulley.seams import CountedPulley, CountedSeam, counted_offset_seam, counted_pulley

# Fields by name, each with the unit that the kernels take it in.
BELT_INPUTS = {
    "diameter": "mm",
    "belt_width": "mm",
    "tight_tension": "N",
    "slack_tension": "N",
    "wrap_angle": "rad",
    "friction_coefficient": "",
    "friction_pressure_coefficient": "",
    "friction_pressure_exponent": "",
}
# A hub's width of 0 stands for a rigid hub, and a face width of 0 for a shell that ends at the discs.
DRUM_INPUTS = {
    "shell_thickness": "mm",
    "disc_spacing": "mm",
    "face_width": "mm",
    "disc_thickness": "mm",
    "disc_thickness_at_hub": "mm",
    "hub_diameter": "mm",
    "hub_width": "mm",
    "shaft_diameter": "mm",
    "bearing_offset": "mm",
    "elastic_modulus": "MPa",
    "poisson_ratio": "",
}
PULLEY_INPUTS: dict[str, str | type[bool] | type[str]] = {**BELT_INPUTS, **DRUM_INPUTS, "rigid_shaft": bool}
_SEAM_INPUTS: dict[str, str | type[bool] | type[str]] = {"seam": str, "seam_offset": "mm", **PULLEY_INPUTS}
_DEFLECTION = {"solved_deflection": Output("w_s", "mm", "greatest deflection of the shell, from the disc")}
# Beyond these, the powers that turn a damage into a life leave the range of floating point.
_LEAST_DAMAGE, _GREATEST_DAMAGE = 1e-150, 1e150


def belt_of(values: Mapping[str, Any]) -> Belt:
    """From the values of `BELT_INPUTS`."""
    return Belt(width=values["belt_width"], **{name: values[name] for name in BELT_INPUTS if name != "belt_width"})


def drum_of(values: Mapping[str, Any]) -> Drum:
    """From the values of `PULLEY_INPUTS`."""
    shaft = None
    if not values["rigid_shaft"]:
        shaft = Shaft(diameter=values["shaft_diameter"], bearing_offset=values["bearing_offset"])
    hub = ElasticHub(width=values["hub_width"], bore=values["shaft_diameter"]) if values["hub_width"] else None
    placed = ("shaft_diameter", "bearing_offset", "hub_width", "face_width")
    own = {name: values[name] for name in DRUM_INPUTS if name not in placed}
    return Drum(diameter=values["diameter"], shaft=shaft, hub=hub, face_width=values["face_width"] or None, **own)


@procedure(
    inputs=_SEAM_INPUTS,
    outputs={
        "solved_stress_range": Output("Δσ_s", "MPa", "greatest range across the weld, on either surface"),
        "solved_shear_range": Output("Δτ_s", "MPa", "greatest range of shear along the weld"),
        **_DEFLECTION,
    },
)
def shell_solution(**pulley: Any) -> dict[str, float]:
    """Shear-deformable shell and discs on a bending shaft, under the belt's pressure and traction: 61 Fourier
    harmonics round the pulley, and cubic elements along it. Stress is read at the seam's points at each degree. A hub
    width of 0 is a rigid hub, and a face width of 0 a shell that ends at the discs."""
    solved, seam = _solved(pulley)
    return {
        "solved_stress_range": seam.stress_range,
        "solved_shear_range": seam.shear_stress_range,
        "solved_deflection": solved.shell_deflection,
    }


@procedure(
    inputs=PULLEY_INPUTS,
    outputs={
        "solved_hub_range": Output("Δσ_1", "MPa", "radial range in the disc at the hub"),
        "solved_rim_range": Output("Δσ_2", "MPa", "radial range in the disc at the shell"),
        "solved_disc_range": Output("Δσ_3", "MPa", "greatest radial range in the disc, or at an elastic hub's bore"),
        "solved_shell_range": Output("Δσ_4", "MPa", "greatest axial or hoop range in the shell"),
        **_DEFLECTION,
    },
)
def disc_solution(**pulley: Any) -> dict[str, float]:
    """Shear-deformable shell and discs on a bending shaft, under the belt's pressure and traction: 61 Fourier
    harmonics round the pulley, and cubic elements along it. Stress is read at each degree, on both faces, at 21 radii
    and along the shell. A hub width of 0 is a rigid hub, and a face width of 0 a shell that ends at the discs."""
    solved = counted_pulley(drum_of(pulley), belt_of(pulley))
    ranges = {f"solved_{place}_range": getattr(solved.steel, place) for place in ("hub", "rim", "disc", "shell")}
    return {**ranges, "solved_deflection": solved.shell_deflection}


@procedure(
    inputs={**_SEAM_INPUTS, **CURVE_INPUTS, "weibull_shape": ""},
    outputs={
        "solved_ranges": Output("Δσ_i", "MPa", "cycles of one revolution, at the worst point", per="cycle"),
        "solved_length": Output("l_s", "mm", "length along the shell, weighted by its damage; 0 for a seam round it"),
    },
)
def solved_cycles(*, weibull_shape: float, **values: Any) -> dict[str, Any]:
    """In the same solution, the revolution of each point of the seam is rainflow counted as a closed loop. The worst
    point is the one whose cycles do the most damage on the fatigue curve."""
    _, seam = _solved(values)
    damage = _damage(seam.revolution, values)
    return {"solved_ranges": damage.worst_ranges, "solved_length": damage.effective_length(seam.lengths, weibull_shape)}


@procedure(
    inputs={"stress_history": "MPa", **CURVE_INPUTS},
    outputs={"history_ranges": Output("Δσ_i", "MPa", "cycles of one revolution", per="counted cycle")},
)
def history_cycles(*, stress_history: Floats, **curve: float) -> dict[str, Floats]:
    """The revolution is rainflow counted as a closed loop. Its damage must be near enough to the curve for a life."""
    return {"history_ranges": _damage(count_revolution(stress_history), curve).worst_ranges}


@procedure(
    inputs={"in_range": bool, "range_over_knee": "", "tension_variation": "", "starts_per_day": "", "runs": bool},
    outputs={
        "every_case_in_range": Output("", bool, "every load case has a valid stress range"),
        "greatest_ratio": Output("r_m", "", "greatest range over the knee's, of all the load cases"),
        "every_case_steady": Output("", bool, "the tension varies in no load case"),
        "some_case_starts": Output("", bool, "a load case has starts"),
        "some_case_runs": Output("", bool, "a load case has running hours"),
    },
    takes="cases",
)
def over_load_cases(
    feature: Indices,
    in_range: Any,
    range_over_knee: Floats,
    tension_variation: Floats,
    starts_per_day: Floats,
    runs: Any,
) -> dict[str, Any]:
    """Looks at all the load cases of this seam, whichever of them the check applies to."""
    _, first, own = np.unique(feature, return_index=True, return_inverse=True)
    return {
        "every_case_in_range": np.logical_and.reduceat(in_range, first)[own],
        "greatest_ratio": np.maximum.reduceat(range_over_knee, first)[own],
        "every_case_steady": np.logical_and.reduceat(tension_variation == 0, first)[own],
        "some_case_starts": np.logical_or.reduceat(starts_per_day > 0, first)[own],
        "some_case_runs": np.logical_or.reduceat(runs, first)[own],
    }


@procedure(
    inputs={"tension_variation": "", "exponent": ""},
    outputs={"equivalent_load": Output("s_e", "", "the steady load, over the mean, that is as likely to crack")},
)
def varying_tension(tension_variation: float, exponent: float) -> dict[str, float]:
    """The mean of max(0, 1 + tension_variation · Z)^exponent over a standard normal Z, to the power 1 / exponent,
    by 40-point Gauss-Hermite quadrature."""
    return {"equivalent_load": load_variation_factor(tension_variation, exponent)}


@procedure(
    inputs={"initiation_shape": "", "growth_fraction": "", "growth_scatter": ""},
    outputs={"scale_factor": Output("κ", "", "Weibull scale over the fatigue curve's life")},
)
def pin_to_fatigue_class(initiation_shape: float, growth_fraction: float, growth_scatter: float) -> dict[str, float]:
    """Finds the Weibull scale at which 2.3 % of welds of the reference length fail within the fatigue curve's life,
    as its fatigue class says."""
    try:
        return {"scale_factor": initiation_scale_factor(initiation_shape, growth_fraction, growth_scatter)}
    except ValueError as error:
        raise OutsideRange(str(error)) from error


@procedure(
    inputs=dict.fromkeys(
        ("initiation_scale", "initiation_shape", "median_growth", "growth_scatter", "service_cycles", "reliability"), ""
    ),
    outputs={
        "reliable_cycles": Output("N_R", "", "revolutions that the required share of seams survives"),
        "failed_share": Output("F", "", "share of seams that fail within the service cycles"),
        "normal_score": Output("z", "", "standard normal quantile of 1 − reliability"),
    },
)
def life_distribution(*, service_cycles: float, reliability: float, **distribution: float) -> dict[str, float]:
    """A seam's life is a Weibull life to start a crack plus a Birnbaum-Saunders life to grow it. Their convolution
    (eq. 11, 19) is integrated at 200 Gauss points, and solved for the life at the required reliability."""
    from scipy.special import ndtri

    try:
        life = SeamLife(**distribution)
        return {
            "reliable_cycles": life.median_growth * _reliable_cycles(life.over_median_growth(), reliability),
            "failed_share": life.failure_probability(service_cycles),
            "normal_score": -float(ndtri(reliability)),
        }
    except ValueError as error:
        raise OutsideRange(str(error)) from error


# A change of stress or of service mostly leaves the distribution's shape, so a search asks for the same root again.
_reliable_cycles = lru_cache(maxsize=256)(SeamLife.cycles_at)


def _solved(pulley: Mapping[str, Any]) -> tuple[CountedPulley, CountedSeam]:
    drum, belt, offset = drum_of(pulley), belt_of(pulley), pulley["seam_offset"]
    solved = counted_pulley(drum, belt)
    return solved, counted_offset_seam(drum, belt, offset) if offset else solved.seam(pulley["seam"])


def _damage(revolution: Revolution, values: Mapping[str, float]) -> RevolutionDamage:
    damage = revolution_damage(revolution, **{name: values[name] for name in CURVE_INPUTS})
    if not _LEAST_DAMAGE < damage.greatest < _GREATEST_DAMAGE:
        raise OutsideRange("the stress lies too far from the fatigue curve to give a life; check the units of both")
    return damage
