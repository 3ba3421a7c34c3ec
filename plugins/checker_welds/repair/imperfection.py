"""What the acceptance rules share: the fields that neighbours add, a flaw's class, and what no code permits."""

from collections.abc import Callable

from checker.sdk import (
    Calc,
    Inputs,
    Params,
    Term,
    cases,
    choice,
    flag,
    given,
    maximum,
    minimum,
    mm,
    quantity,
    unlimited,
    where,
    worded,
)
from checker_welds.flaw import NO_LIGAMENT, Appearance, Flaw
from checker_welds.flaw_types import GROOVES, INCLUSIONS, PORES, SHAPES

EVIDENCE_NOTE = "Each result names the rows of the table that it used, each with a mark for how far it is confirmed."
NO_STRESS_CHECK = (
    "The weld is of steel, and was designed for its loads: these limits look at no stress and no toughness."
)
SURFACE_RULE = "A flaw whose ligament is under half its height counts as a surface flaw."


class Sums(Inputs, kind="weld_flaw"):
    flaw_length_in_100_mm = quantity("L_100", "mm", "summed length of such flaws in the worst 100 mm", at_least=0)
    flaw_length_in_150_mm = quantity("L_150", "mm", "summed length of such flaws in the worst 150 mm", at_least=0)
    flaw_length_in_300_mm = quantity("L_300", "mm", "summed length of such flaws in the worst 300 mm", at_least=0)
    flaw_length_in_weld = quantity("L_sum", "mm", "summed length of such flaws in the whole weld", at_least=0)
    all_flaws_in_300_mm = quantity("A_300", "mm", "summed length of flaws of all types in the worst 300 mm", at_least=0)
    all_flaws_in_weld = quantity("A_sum", "mm", "summed length of flaws of all types in the whole weld", at_least=0)
    flaw_length_in_12t = quantity("L_12t", "mm", "summed length of inclusions in the worst 12 walls", at_least=0)
    pore_area_in_100_mm = quantity("A_p", "mm^2", "summed area of the pores in the worst 100 mm", at_least=0)
    stacked_height = quantity("h_s", "mm", "summed height of the flaws that lie over one another", at_least=0)


class Gaps(Inputs, kind="weld_flaw"):
    flaw_gap = quantity("g_f", "mm", "clear distance to the nearest other pore or inclusion", at_least=0)
    hollow_bead_gap = quantity("g_h", "mm", "clear distance to the nearest other hollow bead over 6 mm", at_least=0)


class Inspection(Inputs, kind="weld_flaw"):
    inspection_method = choice(
        "how the weld was examined",
        ("radiography", "ultrasonic", "visual"),
        spellings={
            "radiography": ("RT", "radiographic"),
            "ultrasonic": ("UT", "PAUT", "AUT", "TOFD"),
            "visual": ("VT",),
        },
        headers=("Inspection method", "NDT method", "NDE method"),
    )
    high_low = flag(
        "the root is unfused because of mismatch; for surface incomplete penetration", default=False, headers=("Hi-lo",)
    )


class Indication(Flaw):
    """What every acceptance rule reads."""

    inspection_method = Inspection.inspection_method
    stacked_height = Sums.stacked_height


class Seen(Indication, Appearance):
    """What a rule reads that goes by a flaw's type and size."""

    pore_area_in_100_mm = Sums.pore_area_in_100_mm


class Units(Params):
    limit_units = choice("which of the code's two sets of figures is read", ("metric", "inch"), default="metric")


IN_INCHES = flag("limit_units is inch, which takes the figures in brackets")


def refuse_the_gross(flaw: Indication, calc: Calc, is_a: Callable[..., Term] | None = None) -> Term:
    """Forbids a crack, and a flaw as high as the wall, and says where that is so. `is_a` tells a flaw's type."""
    is_a = is_a or flaw.flaw_type.is_in
    height, depth, thickness = flaw.flaw_height, flaw.flaw_depth, flaw.thickness
    calc.blank_is_absent(height, depth)
    crack = worded("the flaw is a crack", is_a("crack"))
    through = worded("flaw_height ≥ thickness", ~is_a("crack", *SHAPES) & given(height) & (height >= thickness))
    inside = worded(
        "it is no crack, groove or shape, and has a depth", ~is_a("crack", *GROOVES, *SHAPES) & given(depth)
    )
    calc.valid_if(
        depth + height <= thickness + NO_LIGAMENT * mm,
        "the flaw must lie inside the wall",
        when=inside & given(height) & (height < thickness),
    )
    calc.valid_if(depth <= thickness, "the flaw must begin inside the wall", when=inside & ~given(height) & (depth > 0))
    calc.pass_only_if(
        (depth <= 0) | (depth > thickness / 2),
        "how deep a groove is belongs in flaw_height, and flaw_depth is 0 at the cap or over half the wall at the root",
        when=worded("it is an undercut or a concavity, and has a depth", is_a(*GROOVES) & given(depth)),
    )
    calc.forbid("a crack is not permitted", when=crack)
    calc.note("That a crack is not permitted is confirmed by two independent secondary sources.", when=crack)
    calc.forbid("a flaw through the whole wall is not permitted", when=through)
    calc.note("That a flaw through the whole wall is not permitted is this program's own rule.", when=through)
    return calc.let("crack_or_through_wall", "", crack | through)


def class_of(flaw: Seen, calc: Calc) -> Term:
    """Surface, embedded or unknown. A depth of 0 says surface without a height, as in the log of a radiograph."""
    kind, depth, height, method = flaw.flaw_type, flaw.flaw_depth, flaw.flaw_height, flaw.inspection_method
    calc.blank_is_absent(flaw.surface_breaking)
    ligament = calc.let("ligament", "l", minimum(depth, flaw.thickness - depth - height))
    near_a_face = (ligament < height / 2) | (ligament <= NO_LIGAMENT * mm)
    by_evidence: list[tuple[Term, Term | str]] = [
        (kind.is_in(*GROOVES, "burn_through"), "surface"),
        (given(depth) & (depth <= NO_LIGAMENT * mm), "surface"),
        (given(depth) & given(height), where(near_a_face, "surface", "embedded")),
        (given(flaw.surface_breaking), where(flaw.surface_breaking, "surface", "embedded")),
        (given(method) & (method == "visual"), "surface"),
        (given(method) & (method == "radiography") & kind.is_in(*PORES, *INCLUSIONS), "embedded"),
    ]
    return calc.let("flaw_class", "", cases(by_evidence, "unknown"))


def is_isolated(flaw: Seen) -> Term:
    """An inclusion that is no more than three times as long as it is wide."""
    stubby = (flaw.flaw_type == "slag") & given(flaw.flaw_width) & (flaw.flaw_length <= 3 * flaw.flaw_width)
    return flaw.flaw_type.is_in("isolated_slag", "tungsten_inclusion") | stubby


def at_least(summed: Term, least: Term) -> Term:
    """A summed length holds the flaw itself, so `least` is both its default and its least value."""
    return where(given(summed), maximum(summed, least), least)


def or_unlimited(field: Term) -> Term:
    return where(given(field), field, unlimited)
