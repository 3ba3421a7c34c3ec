"""Which flaws are summed together. A flaw has two numbers in each grouping, which differ where it may be in either."""

from enum import IntEnum, auto
from typing import Any, NamedTuple

import numpy as np

from checker.sdk import LimitTable
from checker_welds.columns import Mask
from checker_welds.flaw import NO_LIGAMENT
from checker_welds.flaw_types import FLAW_TYPES, GROOVES, INCLUSIONS, PORES, UNDERCUTS, UNFUSED
from checker_welds.repair.api_1104 import LONGEST_ISOLATED
from checker_welds.repair.line import Whole
from checker_welds.repair.survey import Survey

NONE = -1
# The rules let equality pass with this tolerance, and a flaw must have the same row here as there.
SLACK = 1 + 1e-9


class Families(NamedTuple):
    first: Whole
    second: Whole

    @classmethod
    def of(cls, members: Mask) -> "Families":
        """One family."""
        return cls(*[np.where(members, 0, NONE)] * 2)


class ApiRow(IntEnum):
    SURFACE_CRACK = auto()
    BURIED_CRACK = auto()
    BURN_THROUGH = auto()
    LIGHT_CONCAVITY = auto()
    CLUSTER = auto()
    LINEAR_SURFACE = auto()
    LINEAR_BURIED = auto()
    VOLUMETRIC = auto()
    UNDERCUT = auto()
    SHALLOW_UNDERCUT = auto()
    INCOMPLETE_FUSION = auto()
    COLD_LAP = auto()
    INADEQUATE_PENETRATION = auto()
    HIGH_LOW = auto()
    CROSS_PENETRATION = auto()
    PORE = auto()
    HOLLOW_BEAD = auto()
    ISOLATED = auto()
    ELONGATED = auto()


class Sorting:
    """Each flaw's type and class, as the rules take them."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        numbers = {name: number for number, name in enumerate(FLAW_TYPES)} | {None: NONE}
        self._type = np.fromiter(map(numbers.__getitem__, survey.types.tolist()), np.int64, len(survey.types))
        depth, height, wall = (survey.mm[name] for name in ("flaw_depth", "flaw_height", "thickness"))
        self._type[self.is_a("undercut") & (depth > wall / 2 * SLACK)] = numbers["root_undercut"]
        has_echo = ~survey.lacks("echo_db") | ~survey.lacks("indication_rating")
        self.untyped: Mask = (self._type == NONE) & (~has_echo | survey.untold("flaw_type"))

        method, flagged = survey.values("inspection_method"), survey.values("surface_breaking")
        self._ultrasonic = method == "ultrasonic"
        ligament = np.minimum(depth, wall - depth - height)
        by_evidence = [
            (self.is_a(*GROOVES, "burn_through") | (depth <= NO_LIGAMENT), 1),
            (~np.isnan(ligament), (ligament <= NO_LIGAMENT) | (ligament * SLACK < height / 2)),
            (~np.isnan(flagged), flagged),
            (method == "visual", 1),
            ((method == "radiography") & self.is_a(*PORES, *INCLUSIONS), 0),
        ]
        surface = _first(by_evidence, np.nan)
        self._surface = surface != 0, surface == 1

    def is_a(self, *types: str) -> Mask:
        return np.array([*(name in types for name in FLAW_TYPES), False])[self._type]

    def in_100_mm(self) -> Families:
        by_type, unfused = self._by_type(), self.is_a(*UNFUSED)
        return Families(*(by_type + len(FLAW_TYPES) * (unfused & surface) for surface in self._surface))

    def in_150_mm(self) -> Families:
        return Families(*[np.where(self.is_a(*UNFUSED), FLAW_TYPES.index(UNFUSED[0]), self._by_type())] * 2)

    def api_rows(self, table: LimitTable, inch: bool) -> Families:
        survey, is_a, ultrasonic = self._survey, self.is_a, self._ultrasonic
        length, width, thinner = (
            survey.mm["flaw_length"],
            survey.values("flaw_width"),
            survey.values("thinner_than_wall"),
        )
        isolated = is_a("isolated_slag", "tungsten_inclusion") | (is_a("slag") & (length <= 3 * width * SLACK))
        short = is_a("slag") & np.isnan(width) & (length <= LONGEST_ISOLATED * SLACK)
        linear = ultrasonic & is_a(*UNFUSED, *INCLUSIONS, *UNDERCUTS) & ~isolated
        shallow, high_low = self._shallow(table, inch), survey.values("high_low")

        def rows(surface: Mask, dark: Mask, mismatched: Mask) -> Any:
            open_root = np.where(mismatched, ApiRow.HIGH_LOW, ApiRow.INADEQUATE_PENETRATION)
            by_type = [
                (is_a("crack"), np.where(surface, ApiRow.SURFACE_CRACK, ApiRow.BURIED_CRACK)),
                (is_a("burn_through"), ApiRow.BURN_THROUGH),
                (is_a("root_concavity"), np.where(dark, ApiRow.BURN_THROUGH, ApiRow.LIGHT_CONCAVITY)),
                (is_a("cluster_porosity"), ApiRow.CLUSTER),
                (linear, np.where(surface, ApiRow.LINEAR_SURFACE, ApiRow.LINEAR_BURIED)),
                (ultrasonic & is_a("porosity", *INCLUSIONS), ApiRow.VOLUMETRIC),
                (is_a(*UNDERCUTS), np.where(shallow, ApiRow.SHALLOW_UNDERCUT, ApiRow.UNDERCUT)),
                (is_a("lack_of_fusion"), np.where(surface, ApiRow.INCOMPLETE_FUSION, ApiRow.COLD_LAP)),
                (is_a("incomplete_penetration"), np.where(surface, open_root, ApiRow.CROSS_PENETRATION)),
                (is_a("porosity"), ApiRow.PORE),
                (is_a("hollow_bead"), ApiRow.HOLLOW_BEAD),
                (isolated | short, ApiRow.ISOLATED),
                (is_a(*INCLUSIONS), ApiRow.ELONGATED),
            ]
            return _first(by_type, NONE)

        return Families(
            rows(self._surface[0], thinner != 0, high_low == 1), rows(self._surface[1], thinner == 1, high_low != 0)
        )

    def accumulating(self, api_rows: Families) -> Families:
        """Those that API 1104 adds up whatever their type."""
        outside, undercut = (NONE, ApiRow.HIGH_LOW, ApiRow.LIGHT_CONCAVITY), self.is_a(*UNDERCUTS)
        return Families(*(np.where(undercut | np.isin(rows, outside), NONE, 0) for rows in api_rows))

    def _by_type(self) -> Whole:
        return np.where(self.is_a(*INCLUSIONS), FLAW_TYPES.index("slag"), self._type)

    def _shallow(self, table: LimitTable, inch: bool) -> Mask:
        """An undercut whose length the table does not limit."""
        shallow = self.is_a(*UNDERCUTS) & ~self._survey.lacks("flaw_height")
        if shallow.any():
            names = {"t": "thickness", "h": "flaw_height", "L": "flaw_length", "W": "weld_length"}
            sizes = {symbol: self._survey.mm[name][shallow] for symbol, name in names.items()}
            fixed = {"flaw": "undercut", "S": np.nan, "g": np.nan, "ultrasonic": False, "in_inches": inch}
            limits = [
                table.on_columns("limit", "mm", on=on, **sizes, **fixed) for on in ("sum in 300 mm", "sum in weld")
            ]
            shallow[shallow] = np.isinf(limits).all(axis=0)
        return shallow


def _first(choices: list[tuple[Any, Any]], otherwise: Any) -> Any:
    conditions, values = zip(*choices, strict=True)
    return np.select(conditions, values, otherwise)
