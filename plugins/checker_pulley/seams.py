"""The stress in a pulley's seams, discs and shell over one revolution. Units are mm, MPa and rad.

The belt's load stands still while the steel turns through it, so a history is the stress round a circle.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from checker_pulley.belt import Belt, Floats, load_harmonics
from checker_pulley.damage import Revolution, count_revolution
from checker_pulley.drum import Drum
from checker_pulley.solver import HIGHEST_HARMONIC, UnitResponse, unit_response

SEAMS = ("longitudinal", "circumferential", "hub")
ANGLES = 360  # one for each degree, from where the belt leaves the pulley
_STATIONS, _OUTER_STATIONS, _RADII = 41, 11, 21
# The first is axial in the shell, and radial in the disc.
_MERIDIONAL, _HOOP, _SHEAR = range(3)


@dataclass(frozen=True, eq=False, slots=True)
class SeamStress:
    """One seam's stress, with no factor."""

    histories: Floats  # across the weld, by point, surface and degree of the revolution
    shear_stress_range: float
    lengths: Floats  # of weld in the whole pulley, for which each point stands; 0 for a seam round the axis

    @property
    def stress_range(self) -> float:
        return _greatest_range(self.histories)

    def worst_history(self) -> Floats:
        """The history with the greatest range."""
        histories = self.histories.reshape(-1, ANGLES)
        worst: Floats = histories[np.ptp(histories, axis=1).argmax()]
        return worst


@dataclass(frozen=True, slots=True)
class SteelRanges:
    """The greatest stress ranges in the steel, welded or not. The disc's are radial; the shell's axial or hoop."""

    hub: float
    rim: float
    disc: float
    shell: float


class PulleySolution:
    """A pulley under one belt load. `highest` and `refinement` are for studies of convergence."""

    def __init__(self, drum: Drum, belt: Belt, highest: int = HIGHEST_HARMONIC, refinement: int = 1) -> None:
        if not math.isclose(drum.diameter, belt.diameter):
            raise ValueError("the belt and the drum must have the same diameter")
        if not 1 <= highest < ANGLES // 2:
            raise ValueError(f"the highest harmonic must be from 1 to {ANGLES // 2 - 1}")
        self._drum = drum
        pressure, traction = load_harmonics(belt, highest)
        # The transform adds each harmonic's mirror image, which the mean does not have.
        share = np.where(np.arange(highest + 1), 0.5, 1)
        # The unit traction is a sine, a quarter of a wave behind the cosine that the amplitudes refer to.
        self._loads = np.array([share * pressure, share * 1j * traction])
        self._response = unit_response(drum, belt.width, highest, refinement)
        self._unit = _at_points(drum, self._response)

    def seam(self, name: str, offset: float = 0) -> SeamStress:
        """`offset` is from the disc's inner face to the centre of a circumferential seam."""
        unit = self._unit
        if name == "longitudinal":
            return SeamStress(self._hoop, self._shear_range(unit.shell), unit.lengths)
        if name == "hub":
            across, stress = self._radial[:1], unit.disc[:1]
        elif offset > 0:
            centre = self._drum.disc_thickness / 2 + offset
            stress = self._response.shell_stress(centre + self._drum.shell_thickness / 2 * np.array([-1, 0, 1]))
            across = self._histories(stress[:, :, _MERIDIONAL])
        else:
            stress = unit.shell[::_STATIONS]
            across = np.concatenate((self._axial[::_STATIONS], self._radial[_RADII - 1 : _RADII]))
        return SeamStress(across, self._shear_range(stress), np.zeros(len(across)))

    def steel_ranges(self) -> SteelRanges:
        radial = np.ptp(self._radial, axis=-1).max(axis=1).tolist()
        shell = max(_greatest_range(self._axial), _greatest_range(self._hoop))
        return SteelRanges(radial[0], radial[_RADII - 1], max(radial), shell)

    def shell_deflection(self) -> float:
        """The greatest, measured from the shell at the disc's inner face."""
        return float(np.abs(self._histories(self._unit.deflection)).max())

    @cached_property
    def _axial(self) -> Floats:
        return self._histories(self._unit.shell[:, :, _MERIDIONAL])

    @cached_property
    def _hoop(self) -> Floats:
        return self._histories(self._unit.shell[:, :, _HOOP])

    @cached_property
    def _radial(self) -> Floats:
        return self._histories(self._unit.disc[:, :, _MERIDIONAL])

    def _shear_range(self, unit_stress: Floats) -> float:
        return _greatest_range(self._histories(unit_stress[:, :, _SHEAR], phase=-1j))

    def _histories(self, response: Floats, phase: complex = 1) -> Floats:
        """Re sum(c[n] exp(i n a)) at each degree, from a response whose last axes are the load and n."""
        pressure, traction = phase * self._loads
        harmonics = response[..., 0, :] * pressure + response[..., 1, :] * traction
        histories = np.fft.irfft(harmonics, ANGLES, norm="forward")
        histories.flags.writeable = False
        return histories


@dataclass(frozen=True, eq=False, slots=True)
class CountedSeam:
    """All that a rule needs of a seam's stress, in a small part of its memory."""

    stress_range: float
    shear_stress_range: float
    lengths: Floats
    revolution: Revolution


class CountedPulley:
    """What the rules need of a solution. The seams that a pulley need not have are counted when one is asked for."""

    def __init__(self, drum: Drum, belt: Belt) -> None:
        solution = _recent_solution(drum, belt)
        self.steel, self.shell_deflection = solution.steel_ranges(), solution.shell_deflection()
        self._drum, self._belt = drum, belt
        self._seams = {"circumferential": _counted(solution.seam("circumferential"))}

    def seam(self, name: str) -> CountedSeam:
        """The circumferential one is at the corner of disc and shell."""
        if name not in self._seams:
            solution = _recent_solution(self._drum, self._belt)
            self._seams.update({each: _counted(solution.seam(each)) for each in SEAMS if each not in self._seams})
        return self._seams[name]


# Each rule goes over all the rows before the next begins, so a whole log's pulleys must fit. About 10 kB each.
counted_pulley = lru_cache(maxsize=20_000)(CountedPulley)


@lru_cache(maxsize=20_000)
def counted_offset_seam(drum: Drum, belt: Belt, offset: float) -> CountedSeam:
    """A circumferential seam that is set away from the disc."""
    return _counted(_recent_solution(drum, belt).seam("circumferential", offset))


# The seams of one pulley come close together, each with its load cases.
@lru_cache(maxsize=4)
def _recent_solution(drum: Drum, belt: Belt) -> PulleySolution:
    return PulleySolution(drum, belt)


def _stretches(drum: Drum) -> list[Floats]:
    """The shell's stations. Each stretch begins at a face of the disc."""
    face = drum.disc_thickness / 2
    stretches = [np.linspace(face, drum.disc_spacing / 2, _STATIONS)]
    if drum.face_width is not None:
        stretches.append(np.linspace(-face, (drum.disc_spacing - drum.face_width) / 2, _OUTER_STATIONS))
    return stretches


class _AtPoints(NamedTuple):
    """The response to unit loads where it is read. The disc's is from hub to rim, and last at an elastic hub's bore."""

    shell: Floats
    disc: Floats
    deflection: Floats
    lengths: Floats


# The load cases of one pulley share these.
@lru_cache(maxsize=4)
def _at_points(drum: Drum, unit: UnitResponse) -> _AtPoints:
    stretches, radii = _stretches(drum), np.linspace(drum.hub_diameter / 2, drum.rim_radius, _RADII)
    stations = np.concatenate(stretches)
    deflection = unit.deflection(stations)
    return _AtPoints(
        unit.shell_stress(stations),
        unit.disc_stress(np.append(radii, drum.held_radius) if drum.hub else radii),
        deflection - deflection[0],
        2 * np.concatenate([_trapezoid_weights(each) for each in stretches]),
    )


def _counted(seam: SeamStress) -> CountedSeam:
    return CountedSeam(seam.stress_range, seam.shear_stress_range, seam.lengths, count_revolution(seam.histories))


def _greatest_range(histories: Floats) -> float:
    return float(np.ptp(histories, axis=-1).max())


def _trapezoid_weights(stations: Floats) -> Floats:
    weights = np.full(stations.size, abs(stations[1] - stations[0]))
    weights[[0, -1]] /= 2
    return weights
