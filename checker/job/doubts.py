"""A place in the user's files that may hold something that was not assessed."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from checker.files import file_name
from checker.job.table import Place


class Doubt(NamedTuple):
    """It makes the verdict incomplete at best, and each of `groups` undecided unless that fails anyway.

    `file` has no folder, and `cell` is an address such as C7, or a line of a text file. None in `groups` stands for the
    features in no group. Where a reader names no group, the doubt bears on every group of its log.
    `entry` holds the keys that end it, under the log's entry in the component. If empty, only mending the file does.
    """

    file: str
    cell: str | None
    message: str
    mend: str
    groups: tuple[str | None, ...] = ()
    entry: Mapping[str, Any] = {}
    # The two halves of `mend` where there is an entry: how to mend the file, and when the entry is the way instead.
    either: tuple[str, str] | None = None

    def bears_on(self, group: str | None) -> bool:
        return not self.groups or group in self.groups

    @property
    def place(self) -> str:
        return f"{self.file}, {self.cell}" if self.cell else self.file

    def __str__(self) -> str:
        return f"{self.place}: {self.message}. {self.mend}"


def doubt_at(
    place: Place,
    message: str,
    mend: str,
    *,
    groups: Iterable[str | None] = (),
    entry: Mapping[str, Any] | None = None,
    if_so: str = "If it is right as it is",
) -> Doubt:
    """`mend` says how to mend the file. The words for `entry` are added to it, after `if_so`."""
    either = (mend, if_so) if entry else None
    if entry:
        import json

        keys = ", ".join(f"{key}: {json.dumps(value, ensure_ascii=False)}" for key, value in entry.items())
        mend = f"{mend} {if_so}, add `{keys}` to the file's entry under `logs` in the component.".strip()
    cell = place.cell or (f"line {place.line}" if place.line else None)
    return Doubt(file_name(place.file), cell, message, mend, tuple(dict.fromkeys(groups)), entry or {}, either)
