"""How a log was read: which column became which field, and which rows were skipped."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from checker.errors import Problem
from checker.files import Source
from checker.job.table import Place


class Reading(NamedTuple):
    """A column, or a cell of the title block. `field` is None where it is not used, and `unit` where none is stated."""

    place: str
    header: str
    field: str | None
    unit: str | None = None


class Skipped(NamedTuple):
    place: str
    text: str
    why: str


class Log(NamedTuple):
    """One table of a log file. `sheet` is None for a text file."""

    source: Source
    sheet: str | None
    rows: int
    readings: tuple[Reading, ...]
    skipped: tuple[Skipped, ...]


class LogPreview(NamedTuple):
    """How a log would be read. A reading's `header`, or its `place` if that is a column, is a key for a mapping.

    `groups` gives, for each group (None for the rows in none), the fields that the log settles for all its rows: a
    component cannot fill those in, even where a cell is blank. `nothing_found` gives the row that found a group clean.
    `fields` are the names that a column can be mapped to, and `kinds` the kinds of its rows.
    """

    tables: tuple[Log, ...]
    groups: Mapping[str | None, tuple[str, ...]]
    nothing_found: Mapping[str, str]
    kinds: tuple[str, ...]
    fields: tuple[str, ...]
    problems: tuple[Problem, ...]
    notices: tuple[str, ...]
    # By field, the words in its column that are none of its choices.
    unknown_words: Mapping[str, tuple[str, ...]] = {}


class GivenLog(NamedTuple):
    """A log, with what the component says of it under `logs`. It does so at `place`, by the name `listed_as`.

    `values` gives, by field, what the site's own codes stand for. `skip_rows` holds each dismissed row's sheet, if it
    is named, and its number. A log `of_arrays` is a report's copy of features that were given as `Columns`.
    `options` holds the keys that a plugin reads.
    """

    source: Source
    columns: Mapping[str, str] = {}
    values: Mapping[str, Mapping[str, str]] = {}
    skip_rows: tuple[tuple[str | None, int], ...] = ()
    place: Place | None = None
    listed_as: str | None = None
    of_arrays: bool = False
    reasons: tuple[str, ...] = ()
    options: Mapping[str, Any] = {}
