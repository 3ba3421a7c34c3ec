"""What a plugin makes of the rows that users give, before any rule runs, and how it accounts for them afterwards."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from numpy.typing import NDArray

from checker.formula.columns import Indices, Mask
from checker.rules.fields import Field, Inputs, Params

if TYPE_CHECKING:
    from checker.rules.kinds import Group

# Words for the entry with this index.
Wording = Callable[[int], str]


class Entries(Protocol):
    """Every feature of a kind, and then every record that nothing was found. Each array has an item for each entry."""

    @property
    def ids(self) -> Sequence[str]:
        """A feature's id, or the name of a record."""

    @property
    def groups(self) -> NDArray[Any]:
        """The name of each entry's group, or None."""

    @property
    def is_feature(self) -> Mask:
        """False for a record that nothing was found."""

    @property
    def log(self) -> Indices:
        """The number of each entry's log, or -1 for the component and arrays."""

    @property
    def covered(self) -> frozenset[str]:
        """The failure modes that the ruleset's first tier covers."""

    def file(self, index: int) -> str:
        """The name of an entry's file."""

    def option(self, name: str) -> NDArray[Any]:
        """What the entry's log has under `logs`, or None."""

    def values(self, name: str) -> NDArray[Any]:
        """A field in its declared unit. A flag is 0 or 1. Missing is NaN, or None for a choice or a text."""

    def written(self, name: str) -> NDArray[Any]:
        """A choice as the user spelt it."""

    def own(self, name: str) -> Mask:
        """Where the entry itself gives a value, and not its group or `defaults`."""

    def untold(self, name: str) -> Mask:
        """Where something was given that could not be read."""

    def is_in_row(self, index: int, name: str) -> bool:
        """False for a value that a log states in a title block."""

    def quantity(self, text: str, name: str) -> float:
        """A text such as `24 in` as a value of this field, or NaN."""

    def printed(self, value: float, name: str) -> str:
        """A value of this field as text, in the system of units of the logs."""

    def infer(self, name: str, where: Mask, values: Any, source: str) -> None:
        """Gives a field values that follow from the field `source`. NaN leaves it empty."""

    def doubt(self, where: Mask, name: str, message: Wording, mend: str, *, options: Mapping[str, Any] = ...) -> None:
        """A doubt about this field's cells, which leaves their groups undecided. `options` would end it."""

    def refuse(self, where: Mask, name: str, message: Wording, mend: str) -> None:
        """Bad input in this field's cells."""

    def object_to(self, where: Mask, mode: str, objection: str) -> None:
        """These features are not assessed where a first tier that covers `mode` would pass them."""


class Schedule(NamedTuple):
    """A table of the report and the workbook. A cell is a text, a number or None."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    note: str = ""


class Outcome(NamedTuple):
    """What became of the entries. `features` holds all that still count, and `counted` the entry of each.

    `earlier` has the entries' verdicts before each stage after the first, with "" for those not assessed then.
    `decisions` gives each group its verdict and its decision.
    """

    features: Group | None
    counted: Indices
    earlier: Sequence[NDArray[Any]]
    decisions: Mapping[str | None, tuple[str, str]]
    printed: Callable[..., str]


class Overview(NamedTuple):
    """By group, `facts` join its entry in JSON, and `remarks` the core's own. `schedules` makes tables."""

    facts: Mapping[str | None, Mapping[str, Any]]
    remarks: Mapping[str | None, str]
    schedules: Callable[[], Sequence[Schedule]]


class Examinations(NamedTuple):
    """Each entry's group and id from now on, and its `stage`: 0, or the number of a later examination of its group.

    The core assesses what counts before a stage. `replaced(stage, verdicts)` says which of that no longer does.
    """

    groups: NDArray[Any]
    ids: Sequence[str]
    stage: Indices
    replaced: Callable[[int, NDArray[Any]], Mask]
    overview: Callable[[Outcome], Overview]


class Alarms(NamedTuple):
    """`under(header, given)` gives the test of an unread column's cells, or of notes if the header is empty.

    `given` holds the table's fields, with `units` if one is stated for all, or the log's options. The test returns what
    a text says, as in "names a crack", or None. A note with such a text is a doubt. A row gets such cells in the field
    `note`, for `settle` to judge: a line for each, with the header, a tab and the text.
    """

    note: str
    under: Callable[[str, Collection[str]], Callable[[str], str | None]]


class LogReading(NamedTuple):
    """`settle` gets all the entries at once, with the fields of `reads` and `notes`. `options` are keys under `logs`.

    `notes` are texts about an examination. They make no row a feature, several columns of one are joined by ` | `,
    and no waiver depends on them. The fields `beside_nothing` may stand in a row that says that nothing was found.
    An unknown word for one of `open_choices` leaves its row not assessed, and is no error.
    `weak_headers` yield to every other header, and count for a quantity only with a unit.
    `continued` maps those of the names that stand for a later examination of another group to that group.
    `alarms` is shown every text that was not read.
    `ranges` maps a field to the one that takes the second number of a cell such as `100-140`.
    """

    settle: Callable[[Entries], Examinations]
    reads: type[Inputs]
    notes: type[Inputs] = Inputs
    options: type[Params] = Params
    beside_nothing: Sequence[str] = ()
    open_choices: Sequence[str] = ()
    weak_headers: Mapping[str, Sequence[str]] = {}
    continued: Callable[[Sequence[str]], Mapping[str, str]] | None = None
    alarms: Alarms | None = None
    ranges: Mapping[str, str] = {}


def fields_read(reading: LogReading) -> dict[str, Field]:
    return reading.reads._fields | reading.notes._fields
