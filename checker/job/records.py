"""What a plugin's reading made of the entries of one kind."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from numpy.typing import NDArray

from checker.formula.columns import Indices, Mask
from checker.rules.log_reading import Examinations


class Objection(NamedTuple):
    """Against these entries, where a first tier that covers `mode` would pass them."""

    entries: Mask
    mode: str
    text: str


class Record(NamedTuple):
    """`counted` gives the entry of each feature in the job's table, and `clean` each group's last record of nothing.

    `inferred` names the fields that the reading gave, and `regrouped` the groups that it joined to others.
    `earlier` is None until the features that later examinations replace have been taken out of the table.
    """

    examinations: Examinations
    counted: Indices
    objections: tuple[Objection, ...]
    clean: Mapping[str, str]
    inferred: frozenset[str]
    regrouped: Mapping[str, str]
    earlier: tuple[NDArray[Any], ...] | None = None

    @property
    def changes_the_input(self) -> bool:
        return bool(self.objections or self.inferred or self.regrouped or self.examinations.stage.any())
