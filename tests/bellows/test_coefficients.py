"""Every row of the polynomials for Cp, Cf and Cd, against what the shell solver makes of the same convolution."""

import numpy as np
import pytest

from checker_bellows.codes.coefficients import CP, chart_polynomials
from checker_bellows.shell import solve_ply
from support import assess, value

DEPTH, MODULUS = 30, 200e3


def over_the_shell(sheet, c1, c2):
    """Each coefficient over the one that makes the code's S4, spring rate or S6 equal to the shell's."""
    pitch = 2 * DEPTH * c1
    # A high C2 on a deep convolution needs a very thin ply, if the bellows is to stay much wider than it is deep.
    formed = min(DEPTH / 70, (0.455 * pitch / c2) ** 2 / (50 * DEPTH))
    mean, ply = (0.455 * pitch / c2) ** 2 / formed, formed
    for _ in range(5):
        ply = formed / np.sqrt((mean - DEPTH - ply) / mean)
    joint = {
        "inside_diameter": f"{mean - DEPTH - ply} mm",
        "outside_diameter": f"{mean + DEPTH + ply} mm",
        "pitch": f"{pitch} mm",
        "ply_thicknesses": [f"{ply} mm"],
        "axial_compression": "0 mm",
    }
    shell = solve_ply(
        inner_radius=(mean - DEPTH) / 2,
        depth=DEPTH,
        root_radius=pitch / 4,
        crest_radius=pitch / 4,
        thickness=formed,
        elastic_modulus=MODULUS,
        poisson_ratio=0.3,
    )
    (result,) = assess("bellows.code_pressure", "bellows", [sheet | joint]).results
    return (
        value(result, "coefficient_cp") / (2 * shell.bending_stress * (formed / DEPTH) ** 2),
        value(result, "coefficient_cf") / (1.7 * mean * MODULUS * formed**3 / (DEPTH**3 * shell.stiffness)),
        value(result, "coefficient_cd") / (5 * MODULUS * formed / (3 * DEPTH**2 * shell.movement_bending_stress)),
    )


@pytest.mark.parametrize("c2", CP)
def test_a_row_agrees_with_the_shell(data_sheet, c2):
    # Up to C1 = 0.3 these read the second table of Cp.
    ratios = np.round([over_the_shell(data_sheet, c1, c2) for c1 in (0.15, 0.2, 0.3, 0.31, 0.4, 0.5)], 2)
    assert (ratios >= (0.93, 1.00, 0.94)).all(), ratios
    assert (ratios <= (1.04, 1.08, 1.04)).all(), ratios


@pytest.mark.parametrize("c2", CP)
def test_a_row_drifts_only_so_far_on_shallow_convolutions(data_sheet, c2):
    ratios = np.round([over_the_shell(data_sheet, c1, c2) for c1 in (0.75, 1)], 2)
    assert (ratios >= (0.92, 1.02, 0.95)).all(), ratios
    assert (ratios <= (1.03, 1.21, 1.22)).all(), ratios


# In thousandths, summed in exact fractions from the method's own table. For each C2: Cp, Cf and Cd at C1 = 1/2, and
# from 0.8 on, Cp at C1 = 1/4.
SUMMED = {
    0.2: (673.53125, 1811.5625, 1678.84375),
    0.4: (664.625, 1710.4375, 1700.375),
    0.6: (645.6875, 1630.21875, 1756.6875),
    0.8: (594.15625, 1465.3125, 1904.6875, 678.0126953125),
    1.0: (551.28125, 1245.59375, 1866.21875, 558.6201171875),
    1.2: (503.09375, 980.28125, 1628.0, 517.64453125),
    1.4: (452.5, 808.53125, 1384.53125, 495.3486328125),
    1.6: (408.09375, 666.78125, 1180.78125, 480.7265625),
    2.0: (342.03125, 523.0625, 950.34375, 480.7001953125),
}


def test_no_digit_of_the_coefficients_has_changed():
    for c2, expected in SUMMED.items():
        fitted = chart_polynomials.function(np.array([0.5, 0.25]), np.array([c2, c2]), np.array([False, True]))
        found = [*(fitted[f"fitted_{name}"][0] for name in ("cp", "cf", "cd")), fitted["fitted_cp"][1]]
        assert 1000 * np.array(found[: len(expected)]) == pytest.approx(expected, rel=1e-9), c2
