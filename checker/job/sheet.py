"""What a calculation sheet says beside its numbers. None of it changes a result."""

from collections.abc import Mapping
from typing import NamedTuple

from checker.files import Source
from checker.job.laws import Law
from checker.job.table import row_label


class Sketch(NamedTuple):
    """`name` is the file's, as the component gives it."""

    name: str
    caption: str | None
    source: Source


class RevisionEntry(NamedTuple):
    revision: str
    date: str | None
    description: str | None
    by: str | None
    checked: str | None
    approved: str | None


class Subject(NamedTuple):
    """A feature, a group, the defaults of a kind, or a load case of one of those. A group's has no `kind`."""

    kind: str | None = None
    group: str | None = None
    feature: str | None = None
    case: str | None = None

    @property
    def label(self) -> str:
        whole = self.group or f"every {(self.kind or '').replace('_', ' ')}"
        return row_label(self.feature, self.group, self.case) if self.feature else row_label(whole, None, self.case)


class Remarks(NamedTuple):
    """`notes` gives the source of fields, by name. `gives` names the fields that the subject itself sets."""

    description: str | None = None
    sketches: tuple[Sketch, ...] = ()
    notes: Mapping[str, str] = {}
    gives: frozenset[str] = frozenset()
    laws: Mapping[str, Law] = {}


class Sheet(NamedTuple):
    client: str | None = None
    description: str | None = None
    sketches: tuple[Sketch, ...] = ()
    revisions: tuple[RevisionEntry, ...] = ()
    remarks: Mapping[Subject, Remarks] = {}

    def all_sketches(self) -> list[Sketch]:
        return [*self.sketches, *(sketch for each in self.remarks.values() for sketch in each.sketches)]

    def files(self) -> dict[str, Source]:
        """Every sketch, by the name that the component gives it."""
        return {sketch.name: sketch.source for sketch in self.all_sketches()}

    def note(self, row: Subject, field: str, *, is_own: bool) -> str | None:
        """The nearest note on a row's field, but never one on a value that the row overrides.

        `is_own` says that the value is the feature's, which it may have from a log.
        """
        levels = (row, Subject(group=row.group) if row.group else None, Subject(row.kind))
        overridden = False
        for case in dict.fromkeys((row.case, None)):
            for level in filter(None, levels):
                remarks = self.remarks.get(level._replace(case=case), Remarks())
                if field in remarks.notes and not (overridden and field in remarks.gives):
                    return remarks.notes[field]
                overridden |= field in remarks.gives or (is_own and level is row and case is None)
        return None
