"""Lateral modes of a bellows, as a shear-deformable beam clamped at both ends. Units are N, mm, s and tonne."""

import math
from functools import lru_cache

import numpy as np

from checker_bellows.shell import Floats

_MODES = 3


class Buckles(ValueError):
    """The pressure's thrust is past the beam's buckling load."""


def lateral_modes(
    *,
    length: float,
    bending_stiffness: float,
    shear_stiffness: float,
    pressure_thrust: float,
    mass_per_length: float,
    rotary_inertia: float,
    squeeze_inertia: float,
    elements: int = 60,
) -> tuple[float, float, float]:
    """The lowest three lateral frequencies in Hz, rising. Solutions are remembered.

    With deflection Y and section rotation R, the energies for each unit of length are

        stiffness:  bending_stiffness R'^2 + shear_stiffness (Y' - R)^2 - pressure_thrust Y'^2
        mass:       mass_per_length Y^2 + rotary_inertia R^2 + squeeze_inertia R'^2

    `squeeze_inertia` is that of the fluid which bending squeezes out of the convolutions.
    """
    if not all(0 < value < math.inf for value in (length, bending_stiffness, shear_stiffness, mass_per_length)):
        raise ValueError("a bellows' length, stiffnesses and mass must be finite and above zero")
    if not all(0 <= value < math.inf for value in (pressure_thrust, rotary_inertia, squeeze_inertia)):
        raise ValueError("a bellows' pressure thrust and inertias must be finite and not negative")
    if elements < 6 or elements % 2:
        raise ValueError("the beam needs an even number of elements, at least 6")
    stiffnesses = (float(bending_stiffness), float(shear_stiffness), float(pressure_thrust))
    inertias = (float(mass_per_length), float(rotary_inertia), float(squeeze_inertia))
    return _solve(float(length) / elements, stiffnesses, inertias, elements // 2)


@lru_cache(maxsize=16384)
def _solve(
    step: float, stiffnesses: tuple[float, float, float], inertias: tuple[float, float, float], elements: int
) -> tuple[float, float, float]:
    from scipy.linalg.lapack import dsygv

    bending, shear, thrust = stiffnesses
    mass, rotary, squeeze = inertias
    # The unknowns are Y / step and R, which leaves the patterns free of dimensions.
    curvature, shearing, slope, deflection, rotation = _patterns(elements)
    stiffness = bending / step**2 * curvature + shear * shearing - thrust * slope
    inertia = mass * step**2 * deflection + rotary * rotation + squeeze / step**2 * curvature

    # A mode is symmetric (no R at mid-span) or antisymmetric (no Y there): two small problems in place of a large one.
    inverse_squares: list[float] = []
    for free in (slice(1, None), slice(None, -1)):
        # With the stiffness on the right, the lowest modes are the greatest eigenvalues, and so the most accurate.
        values, _, failure = dsygv(inertia[free, free], stiffness[free, free], jobz="N")
        if failure:
            raise Buckles("the bellows buckles under its pressure, so it has no lateral modes")
        inverse_squares += values[-_MODES:].tolist()
    first, second, third = (1 / (2 * math.pi * math.sqrt(value)) for value in sorted(inverse_squares)[::-1][:_MODES])
    return first, second, third


@lru_cache(maxsize=2)
def _patterns(elements: int) -> tuple[Floats, ...]:
    """The matrices of R'^2, (Y' - R)^2, Y'^2, Y^2 and R^2 over half the beam, from the clamp to mid-span.

    R at mid-span is the first unknown and Y at mid-span the last, so that a slice holds either still.
    """
    unknowns = np.eye(2 * elements)
    clamp = np.zeros((1, 2 * elements))
    rotation = np.concatenate((clamp, unknowns[:elements][::-1]))
    deflection = np.concatenate((clamp, unknowns[elements:]))
    curvature, slope = np.diff(rotation, axis=0), np.diff(deflection, axis=0)
    shearing = slope - (rotation[1:] + rotation[:-1]) / 2
    lumped = np.ones((elements + 1, 1))
    lumped[-1] = math.sqrt(0.5)
    return tuple(term.T @ term for term in (curvature, shearing, slope, lumped * deflection, lumped * rotation))
