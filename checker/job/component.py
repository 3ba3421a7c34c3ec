"""A component: who and what it is, its groups and waivers, and a table of rows for each kind of feature."""

from collections.abc import Mapping
from typing import NamedTuple

from checker.files import Source
from checker.job.sheet import Sheet
from checker.job.table import Table


class Waiver(NamedTuple):
    feature: str
    group: str | None
    case: str | None
    check: str
    fingerprint: str
    reason: str
    by: str
    reference: str | None


def waived_text(waiver: Waiver) -> str:
    reference = f" ({waiver.reference})" if waiver.reference else ""
    return f"waived by {waiver.by}{reference}: {waiver.reason}"


class Component(NamedTuple):
    """`groups` maps every group, declared or only named, to the record that found it clean, or None.

    `named_files` holds the files that the component names, by the name that it gives them.
    """

    name: str
    revision: str | None
    document_number: str | None
    project: str | None
    assumptions: tuple[str, ...]
    references: tuple[str, ...]
    groups: Mapping[str, str | None]
    tables: Mapping[str, Table]
    waivers: tuple[Waiver, ...]
    source: Source
    named_files: Mapping[str, Source]
    notices: tuple[str, ...]
    sheet: Sheet = Sheet()
