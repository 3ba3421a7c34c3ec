"""What a plugin knows of a kind of feature, beyond its fields: a log's headers, and a summary of each group."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from numpy.typing import NDArray

from checker.formula.columns import Floats, Indices, Mask
from checker.rules.figures import Figure
from checker.rules.log_reading import LogReading
from checker.rules.sizes import SizeLimits
from checker.units.printing import DIGITS, Rounding


class Finding(NamedTuple):
    """A result that failed, is not assessed or is waived. Its values are (number, unit), in the rule's own units.

    `check` is None for what no check looked at, such as a required load case that is absent.
    `unmet` names the criteria that do not hold, and `missing` the fields for want of which it is not assessed.
    """

    check: str | None
    case: str | None
    verdict: str
    reasons: tuple[str, ...]
    values: Mapping[str, tuple[float, str]]
    is_fallback: bool
    rule: str | None = None
    utilisation: float | None = None
    unmet: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()


class Group(Protocol):
    """One group's features of one kind, as its summary sees them. Each array has an entry for each feature."""

    @property
    def name(self) -> str:
        """The group's name, or the summary's `ungrouped`."""

    @property
    def ids(self) -> Sequence[str]:
        """In the order of the input."""

    @property
    def verdicts(self) -> NDArray[Any]:
        """The worst over a feature's checks and cases: fail, not_assessed, waived, overruled or pass."""

    def numbers(self, name: str, unit: str = "") -> Floats:
        """A field in `unit`, as given or derived, in the feature's worst case. A flag is 0 or 1; none is NaN."""

    def texts(self, name: str) -> NDArray[Any]:
        """A choice or a text field; None where there is none."""

    def in_any_case(self, name: str, holds: Callable[[NDArray[Any]], Any]) -> Mask:
        """Whether a field is given, in some load case, with a value for which `holds`. A number is in its own unit."""

    def checked_by(self, rule: str) -> Mask:
        """Whether a check with this rule has a result on the feature."""

    def findings(self, features: Indices, *, passes: bool = False) -> list[list[Finding]]:
        """For each of these features, why it did not simply pass; with `passes`, every result.

        Ask only for those that will be printed.
        """

    def printed(self, value: float, unit: str, rounding: Rounding = "nearest", digits: int = DIGITS) -> str:
        """A value that is in `unit`, as text in the reader's system of units."""


class Listing(NamedTuple):
    """What a summary says of one group. Each row has a cell for each of the summary's headers.

    `measures` gives each row numbers with their units, by which a workbook can be sorted.
    """

    remark: str
    rows: Sequence[Sequence[str]] = ()
    rows_left_out: int = 0
    measures: Sequence[Mapping[str, tuple[float, str]]] = ()


class GroupSummary(NamedTuple):
    """A table of decisions, one for each group, that comes first in the terminal and the report.

    A group's verdict is the core's, and `decisions` only gives a word for each of pass, waived, not_assessed and fail.
    `listing` gets a group and the most rows that it may give. It and `figure` run only for groups that are printed
    and have features. `ungrouped` names the features that are in no group, which are taken together.
    `decided_by` names failure modes. If no check of the ruleset covers any of them, a group that passes gets no word of
    acceptance: it “passes these checks”. `nouns` are the words for a group and for a feature, which are then counted.
    """

    title: str
    headers: Sequence[str]
    decisions: Mapping[str, str]
    listing: Callable[[Group, int], Listing]
    figure: Callable[[Group], Figure | None] | None = None
    ungrouped: str = "(no group)"
    decided_by: Sequence[str] = ()
    nouns: Sequence[str] = ()


class Kind(NamedTuple):
    """Offered with a plugin's rules. Several plugins may each offer one for the same kind.

    `id_headers`, the surest first, and `group_headers` are spellings of those columns in a log. `other_headers` look
    like a field's but are none. `title_fields` may be stated once, in a title block, for the rows below it.
    `nothing_found` holds the phrases by which a row says that a group was examined and is clean.
    `equipment` and `reference_pieces` are regular expressions. A short table above the log with a header that matches
    either is not of features. A title value under words that match the second may be a reference piece's.
    `page_one_fields` are stated for each feature on page one of a report, such as its material and temperature.
    A log with no `kind` column is of this kind if it has a column of one of the `telling_fields`.
    `material_tables` are the files in which a `material` field finds its names.
    `size_limits` says which fields are sizes, for solving and for acceptance tables.
    `reading` settles what the rows mean before any rule runs. Of several for one kind, a built-in plugin's counts.
    The header of one of `tentative_fields` often means something else, so a column with no value of it is not read.
    `design_fields` are not an inspector's to state. They are read if mapped, or if all headers are our own names.
    `objection(header, texts, params)` says why an unread column or title speaks against a check with these params.
    """

    name: str
    id_headers: Sequence[str] = ()
    group_headers: Sequence[str] = ()
    summary: GroupSummary | None = None
    other_headers: Sequence[str] = ()
    title_fields: Sequence[str] = ()
    nothing_found: Sequence[str] = ()
    equipment: Sequence[str] = ()
    reference_pieces: Sequence[str] = ()
    page_one_fields: Sequence[str] = ()
    telling_fields: Sequence[str] = ()
    size_limits: SizeLimits | None = None
    material_tables: Sequence[Path] = ()
    reading: LogReading | None = None
    tentative_fields: Sequence[str] = ()
    design_fields: Sequence[str] = ()
    objection: Callable[[str, Sequence[str], Mapping[str, Any]], str | None] | None = None
