"""Half a pulley (one end disc on its shaft, and the shell to mid-span), solved one harmonic at a time.

Units are N, mm and MPa. The answer is the response to unit loads, so one solution serves every belt tension.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from checker_pulley import elements
from checker_pulley.drum import Drum, Shaft
from checker_pulley.elements import AXIAL, HOOP_ROTATION, RADIAL, ROTATION, TANGENTIAL, Floats
from checker_pulley.mesh import Indices, Mesh, located, mesh_of

HIGHEST_HARMONIC = 60

# The disc keeps the shell over it from bending. Fitted to solid finite elements; without it the weld's stress is low.
_JOINT_STIFFENING = 10
_ROWS, _COLUMNS = np.indices((20, 20)).reshape(2, -1)


@dataclass(frozen=True, eq=False, slots=True)
class UnitResponse:
    """The pulley's response to each harmonic n of the belt's load.

    The last two axes of each answer are the load and n. The loads are a pressure of cos(n a) MPa, and a traction of
    sin(n a) MPa towards greater a, both on the outside of the shell under the belt. Shear goes as sin(n a), the rest
    as cos(n a).
    """

    _drum: Drum
    _mesh: Mesh
    _shell_strains: Floats
    _disc_strains: Floats
    _solved: Floats  # by unknown, load and harmonic

    def shell_stress(self, stations: Floats) -> Floats:
        """By station (from the disc's mid-plane), surface (inner, outer) and component (axial, hoop, shear)."""
        thickness = np.full(stations.size, self._drum.shell_thickness)
        return self._stress(self._mesh.shell_edges, self._mesh.shell_unknowns, self._shell_strains, stations, thickness)

    def disc_stress(self, radii: Floats) -> Floats:
        """By radius, face and component (radial, hoop, shear)."""
        thickness = self._drum.end_thickness(radii)
        return self._stress(self._mesh.disc_edges, self._mesh.disc_unknowns, self._disc_strains, radii, thickness)

    def deflection(self, stations: Floats) -> Floats:
        """Of the shell, outward, by station."""
        element, place = located(self._mesh.shell_edges, stations)
        nodal = self._solved[self._mesh.shell_unknowns[element, RADIAL::5]].reshape(stations.size, 4, -1)
        cubic = elements.interpolation(elements.NODES, place)
        deflection: Floats = (cubic[:, None] @ nodal).reshape(stations.size, 2, -1)
        return deflection

    def _stress(self, edges: Floats, unknowns: Indices, strains: Floats, points: Floats, thickness: Floats) -> Floats:
        element, place = located(edges, points)
        # Strains are most accurate at the Gauss points, so they are read from the parabola through those.
        parabolas = np.zeros((points.size, len(unknowns), 3))
        parabolas[np.arange(points.size), element] = elements.interpolation(elements.GAUSS_POINTS, place)
        elasticity = elements.plane_stress(self._drum.elastic_modulus, self._drum.poisson_ratio)
        steady, by_order = (elasticity @ strains[..., :6, :].reshape(2, -1, 3, 20)).reshape(2, -1, 18, 20)
        nodal = self._solved[unknowns].reshape(len(unknowns), 20, -1)
        at_gauss = by_order @ nodal
        at_gauss *= np.tile(np.arange(self._solved.shape[-1]), 2)
        at_gauss += steady @ nodal
        stress: Floats = parabolas.reshape(points.size, -1) @ at_gauss.reshape(3 * len(unknowns), -1)
        stress = stress.reshape(points.size, 2, 3, 2, -1)
        membrane, bending = stress[:, 0], stress[:, 1] * (thickness / 2)[:, None, None, None]
        stress[:, 1] = membrane + bending
        membrane -= bending
        return stress


# About 700 kB each. The seams and load cases of one pulley, and a search over its tensions, come close together.
@lru_cache(maxsize=32)
def unit_response(drum: Drum, belt_width: float, highest: int = HIGHEST_HARMONIC, refinement: int = 1) -> UnitResponse:
    """Solve harmonics 0 to `highest`. `refinement` cuts each element into that many, to study convergence."""
    if not 0 < belt_width <= (drum.face_width or drum.disc_spacing) * (1 + 1e-7):
        raise ValueError("the belt's width must be above zero, and no more than the shell's")
    mesh = mesh_of(drum, belt_width, refinement)
    shell_strains = elements.shell_strains(mesh.shell_edges, drum.radius)
    disc_strains = elements.disc_strains(mesh.disc_edges)
    disc = _disc_stiffness(drum, mesh.disc_edges, disc_strains)
    bands = _assemble(np.concatenate((disc, _shell_stiffness(drum, mesh.shell_edges, shell_strains)), axis=1), mesh)
    loads = _belt_loads(drum, belt_width, mesh)

    solved = _solve_harmonics(bands, range(highest + 1), loads)
    if drum.shaft is not None:
        solved[..., 1] += _shaft_bending(drum, drum.shaft, belt_width, mesh, bands, disc[:, 0].sum(axis=0), loads)
    if not np.isfinite(solved).all():
        raise ValueError("the pulley's shell solution is not finite")
    return UnitResponse(drum, mesh, shell_strains, disc_strains, solved)


def _disc_stiffness(drum: Drum, edges: Floats, strains: Floats) -> Floats:
    radii = elements.gauss_positions(edges)
    sections = elements.section_stiffness(drum.end_thickness(radii), drum.elastic_modulus, drum.poisson_ratio)
    return elements.element_stiffness(strains, sections, edges, radii)


def _shell_stiffness(drum: Drum, edges: Floats, strains: Floats) -> Floats:
    thickness = np.full((edges.size - 1, 1), drum.shell_thickness, dtype=np.float64)
    sections = elements.section_stiffness(thickness, drum.elastic_modulus, drum.poisson_ratio)
    over_disc = np.abs(edges[:-1] + edges[1:]) < drum.disc_thickness
    for strain in (elements.CURVATURE, elements.TRANSVERSE_SHEAR):
        sections[over_disc, :, strain, strain] *= _JOINT_STIFFENING
    return elements.element_stiffness(strains, sections, edges, drum.radius)


def _belt_loads(drum: Drum, belt_width: float, mesh: Mesh) -> Floats:
    """The nodal forces of unit pressure and of unit traction, for each radian."""
    lengths, unknowns = np.diff(mesh.shell_edges), mesh.shell_unknowns
    forces = lengths[:, None] * elements.load_shares(np.clip((mesh.belt_start - mesh.shell_edges[:-1]) / lengths, 0, 1))
    # Scaled so that half the belt's load is carried, even where a shell with no overhang has the belt over its disc.
    forces *= belt_width / 2 * drum.diameter / 2 / forces.sum()
    loads = np.zeros((unknowns.max() + 1, 2))
    np.add.at(loads[:, 0], unknowns[:, RADIAL::5], -forces)
    np.add.at(loads[:, 1], unknowns[:, TANGENTIAL::5], forces)
    np.add.at(loads[:, 1], unknowns[:, HOOP_ROTATION::5], forces * drum.shell_thickness / 2)
    return loads


def _assemble(stiffness: Floats, mesh: Mesh) -> Floats:
    """K0, K1 and K2 by column and distance below the diagonal, with the hub held and symmetry at mid-span."""
    unknowns = np.concatenate((mesh.disc_unknowns, mesh.shell_unknowns))
    size, band = int(unknowns.max()) + 1, int(np.ptp(unknowns, axis=1).max()) + 1
    held = np.concatenate((unknowns[0, :5], unknowns[-1, [15 + AXIAL, 15 + ROTATION]]))
    rows, columns = unknowns[:, _ROWS].ravel(), unknowns[:, _COLUMNS].ravel()
    free = np.ones(size, dtype=np.bool_)
    free[held] = False
    stored = np.flatnonzero((rows >= columns) & free[rows] & free[columns])
    places = (columns * band + rows - columns)[stored]
    bands = np.array([np.bincount(places, part.take(stored), size * band) for part in stiffness], dtype=np.float64)
    bands = bands.reshape(3, size, band)
    bands[0, held, 0] = 1
    return bands


def _solve_harmonics(bands: Floats, orders: Sequence[int], loads: Floats) -> Floats:
    """By unknown, load and harmonic."""
    from scipy.linalg.lapack import dpbsv

    solved, band, loads = np.empty((*loads.shape, len(orders))), np.empty(bands.shape[1:]), np.asfortranarray(loads)
    for number, powers in enumerate(np.vander(np.array(orders, dtype=np.float64), 3, increasing=True)):
        np.dot(powers, bands.reshape(3, -1), out=band.ravel())
        _, solved[..., number], failure = dpbsv(band.T, loads, lower=True, overwrite_ab=True)
        if failure:
            raise ValueError(f"the pulley's stiffness is singular in harmonic {orders[number]}")
    return solved


def _shaft_bending(
    drum: Drum, shaft: Shaft, belt_width: float, mesh: Mesh, bands: Floats, hub_element: Floats, loads: Floats
) -> Floats:
    """What the first harmonic gains when the bending shaft tilts the hub, against the disc's resistance."""
    unknowns, at_hub = mesh.disc_unknowns[0], np.zeros(5)
    at_hub[[AXIAL, ROTATION, HOOP_ROTATION]] = -drum.held_radius, -1, -1
    from_hub = np.zeros((len(loads), 1))
    from_hub[unknowns[5:], 0] = -hub_element[5:, :5] @ at_hub
    tilt = _solve_harmonics(bands, [1], from_hub).ravel()
    tilt[unknowns[:5]] = at_hub
    drum_stiffness = at_hub @ hub_element[:5] @ tilt[unknowns]
    second_moment = math.pi * shaft.diameter**4 / 64
    shaft_stiffness = 2 * drum.elastic_modulus * second_moment / (math.pi * drum.disc_spacing)
    # Unit pressure and unit traction have the same resultant, which the bearing takes at its offset.
    bearing_moment = -drum.diameter / 2 * belt_width / 2 * shaft.bearing_offset
    return np.outer(tilt, (bearing_moment + tilt @ loads) / (drum_stiffness + shaft_stiffness))
