"""Reads whole logs: every sheet and table of each file, with what must hold across them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import product
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from checker.errors import InputError, Problem, did_you_mean, quoted
from checker.files import Source
from checker.formula.columns import Origin
from checker.job.component import Component
from checker.job.doubts import Doubt
from checker.job.logs import GivenLog, Log, LogPreview, Skipped
from checker.job.ruleset import Ruleset
from checker.job.table import MAX_ROWS, Batch, Place
from checker.read.component.assembly import too_many_rows
from checker.read.logs.alarms import add_remarks, doubted_words
from checker.read.logs.batches import Batches
from checker.read.logs.cell_text import folded
from checker.read.logs.clean_rows import clean_batches
from checker.read.logs.columns import TableColumns
from checker.read.logs.doubted_columns import doubted_columns, past_the_header
from checker.read.logs.doubted_rows import doubted_rows
from checker.read.logs.fields_in_use import FieldsInUse
from checker.read.logs.files import read_grids
from checker.read.logs.grid import Grid, too_many_cells
from checker.read.logs.group_lists import Register
from checker.read.logs.numbers import marks_shown
from checker.read.logs.pages import Pages
from checker.read.logs.sheets import Sheet, read_sheets
from checker.read.logs.stated_materials import stated_materials
from checker.read.logs.tables import headless, skipped_rows
from checker.read.logs.unit_system import system_of
from checker.read.logs.unknown_words import unknown_words
from checker.read.logs.users_word import entry_notices, site_codes, with_dismissed, without_dismissed
from checker.read.logs.vocabulary import GROUP, ID, KIND, Vocabulary, loggable, mapping_problem, read_mapping
from checker.read.material_doubts import StatedMaterial
from checker.units.table import UnitSystem


class Named(NamedTuple):
    """A group that a log names. `record` is the row that found it clean, if one did."""

    record: str | None
    place: Place


class LogReader:
    """`batches` holds each table's features. `groups` holds the groups that are named apart from any feature."""

    def __init__(self, ruleset: Ruleset, mapping: Mapping[str, str], problems: list[Problem]) -> None:
        self._ruleset, self._problems = ruleset, problems
        self._checked = {kind: ruleset.fields[kind] for kind in ruleset.kinds()}
        self._flagged = read_mapping(mapping, self._checked, problems)
        self._mapping, self._codes = self._flagged, dict[str, dict[str, str]]()
        self._matched: set[str] = set()
        self._options: set[str] = set()
        self._vocabulary = self._vocabulary_of(ruleset.kinds())
        self._rows, self._all_read = 0, True
        self._named_here: list[str] = []
        self._sheets: list[tuple[Sheet, list[TableColumns]]] = []
        self._pages = Pages()
        self.logs: list[Log] = []
        self.batches: list[list[Batch]] = []
        self.groups: dict[str, Named] = {}
        # For a plugin's reading: the number of the log of each of `batches`, and the rows that found nothing.
        self.log_of_batches: list[int] = []
        self.clean: dict[str, list[tuple[Batch, int]]] = {}
        self._number = -1
        self.notices: list[str] = []
        self.doubts: list[Doubt] = []
        self.materials: list[StatedMaterial] = []

    def read(self, log: GivenLog, *, one_of_several: bool = False) -> None:
        source, first, self._number = log.source, len(self.logs), self._number + 1
        first_batch, first_doubt, self._named_here = len(self.batches), len(self.doubts), []
        own, flagged = (
            read_mapping(log.columns, self._checked, self._problems, log.place),
            set(map(folded, self._flagged)),
        )
        own = {entry: meaning for entry, meaning in own.items() if folded(entry) not in flagged}
        self._mapping = {} if log.of_arrays else own | self._flagged
        self._codes = site_codes(log, self._checked, self._problems)
        self._options = set(log.options)
        self._matched -= own.keys()
        self._vocabulary = self._vocabulary_of(self._ruleset.kinds())
        try:
            grids = read_grids(source, self._vocabulary.names_a_field, self.notices)
            grids, dismissed = without_dismissed(log, grids, self._vocabulary)
            self._read_grids(source, grids, f"{PurePath(source.name).name} " * one_of_several)
            self.logs[first:] = with_dismissed(source, self.logs[first:], dismissed)
            self.notices += [
                f"{_record(source, f'sheet {sheet}, ' * bool(sheet) + row.place)} is dismissed: {quoted(row.text)}."
                for sheet, rows in dismissed.items()
                for row in rows
            ]
            self.notices += entry_notices(log)
            self._refuse_unmatched(own, self.logs[first:], log.place)
            self._spread_doubts(first_doubt, first_batch)
        except (InputError, MemoryError) as error:
            self._all_read = False
            self._problems += (error if isinstance(error, InputError) else too_many_cells(source.name)).problems
        self.log_of_batches += [-1 if log.of_arrays else self._number] * (len(self.batches) - first_batch)

    def _spread_doubts(self, first_doubt: int, first_batch: int) -> None:
        """A doubt that names no group bears on every group of its log."""
        groups: list[str | None] = [*self._named_here]
        for batch in (batch for batches in self.batches[first_batch:] for batch in batches):
            groups += [*batch.groups.names, *[None] * bool((batch.groups.codes < 0).any())]
        every = tuple(dict.fromkeys(groups))
        self.doubts[first_doubt:] = [each._replace(groups=each.groups or every) for each in self.doubts[first_doubt:]]

    def finish(self) -> None:
        """What can be told only once every log is read."""
        if self._all_read and self.logs:
            self._refuse_unmatched(self._flagged, self.logs, None)

    def _refuse_unmatched(self, mapping: Collection[str], logs: Sequence[Log], place: Place | None) -> None:
        headers = {reading.header for log in logs for reading in log.readings if reading.header}
        for entry in (entry for entry in mapping if entry not in self._matched):
            message = f"{'this log has no' if place else 'no log has a'} column {quoted(entry)}"
            self._problems.append(mapping_problem(message, did_you_mean(entry, headers, listed=30), place))

    def added_to(self, component: Component, declared: Collection[str]) -> Component:
        """With the groups that the logs name apart from any feature, and with the logs' notices.

        Only with the component can it be told which unread columns are doubts.
        """
        self.doubts += doubted_columns(self._sheets, FieldsInUse(self._ruleset, component))
        self.doubts += self._pages.doubts()
        groups = dict(component.groups)
        unsettled = (table for kind, table in component.tables.items() if kind not in self.clean)
        populated = {name for table in unsettled for name in table.groups.names}
        for name, (record, place) in self.groups.items():
            if record and name in populated:
                message = f"this row says that nothing was found in {quoted(name)}, but that group has features"
                self._problems.append(place.problem(GROUP, message, "Correct the group, or delete the row."))
            elif declared and name not in groups:
                mend = did_you_mean(name, declared, listed=0) + " Declare it under `groups`, or correct the name."
                self._problems.append(place.problem(GROUP, f"the group {quoted(name)} is not declared", mend.strip()))
            groups[name] = groups.get(name) or record
        return component._replace(groups=groups, notices=(*component.notices, *self.notices))

    def units(self) -> UnitSystem:
        return system_of(table for sheet, tables in self._sheets for table in tables if table.grid is sheet.grid)

    def preview(self) -> LogPreview:
        settled: dict[str | None, list[str]] = {}
        batches = [batch for batches in self.batches for batch in batches]
        for batch in batches:
            codes = batch.groups.codes
            absent = {name: set(codes[own.origin == Origin.ABSENT].tolist()) for name, own in batch.columns.items()}
            for code in dict.fromkeys(codes.tolist()):
                group, given = batch.groups.names[code] if code >= 0 else None, absent.keys()
                settled[group] = [name for name in settled.get(group, given) if code not in absent.get(name, [code])]
        fields = (name for name, field in self._vocabulary.fields.items() if loggable(field))
        return LogPreview(
            tuple(self.logs),
            {group: tuple(settled.get(group, ())) for group in (*settled, *self.groups)},
            {name: record for name, (record, _) in self.groups.items() if record},
            tuple(dict.fromkeys(batch.kind for batch in batches)),
            (ID, GROUP, KIND, *fields),
            (),
            tuple(self.notices),
            unknown_words([table for _, tables in self._sheets for table in tables]),
        )

    def _vocabulary_of(self, kinds: list[str]) -> Vocabulary:
        """A plugin that the ruleset does not use gives no field, unless the user maps a column to it."""
        mapped, fields = {meaning.field for meaning in self._mapping.values()}, {}
        for kind in kinds:
            unused = self._ruleset.spare.get(kind, frozenset()) - mapped if kind in self._checked else ()
            fields[kind] = {name: field for name, field in self._ruleset.fields[kind].items() if name not in unused}
        return Vocabulary(fields, self._ruleset.about, self._mapping, self._matched, self._codes)

    def _read_grids(self, source: Source, grids: list[Grid], id_prefix: str) -> None:
        grids = [grid for grid in grids if not self._is_left_out(source, grid) and (grid.codes.any() or grid.asides)]
        # A `kind` column may name a kind that the ruleset does not check: its rows are then reported as not covered.
        named = [
            kind
            for grid in grids
            if KIND in grid.texts
            for kind in self._ruleset.fields
            if kind not in self._vocabulary.kinds and kind in grid.texts
        ]
        vocabulary = self._vocabulary_of([*self._vocabulary.kinds, *named]) if named else self._vocabulary
        register: Register = {}
        sheets = read_sheets(grids, vocabulary, register)
        tables = [table for sheet in sheets for table in sheet.tables]
        self._rows += sum(len(run.rows) for table in tables for run in table.runs)
        if self._rows > MAX_ROWS:
            raise too_many_rows(source.name)
        columns = {table: TableColumns(table, vocabulary, register, self._problems) for table in tables}
        for each, alarms in product(columns.values(), vocabulary.alarms):
            add_remarks(each, alarms)
        measured = (
            cells for each in columns.values() for name, cells in each.cells.items() if vocabulary.is_measured(name)
        )
        marks = marks_shown(text for cells in measured for text in cells.typed())
        first = len(self.batches)
        for sheet in sheets:
            self._read_sheet(source, sheet, list(columns.values()))
            for kind in self._ruleset.readings() if sheet.clean else ():
                rows = [each._replace(record=_record(source, each.record)) for each in sheet.clean]
                clean = clean_batches(sheet.grid, rows, vocabulary, register, marks, kind, self._problems)
                self.clean.setdefault(kind, []).extend((batch, self._number) for batch in clean)
            prefix = id_prefix + (f"{sheet.grid.sheet} " if len(tables) > len(sheet.tables) else "")
            for table in sheet.tables:
                own = columns[table]
                self.logs.append(
                    Log(source, sheet.grid.sheet, len(own.rows), tuple(own.readings()), table.skipped_rows())
                )
                self._matched.update(
                    each.meaning.entry or "" for each in (*table.header.headings, *past_the_header(own))
                )
                if table.header.gives_values:
                    self.batches.append(list(Batches(own, marks, self._ruleset.kinds(), self._problems).read(prefix)))
                elif len(own.rows) or len(table.header.fields) < 2:
                    self._problems.append(_no_header(source, table.grid.place(table.header.top)))
        of_rows = list(doubted_rows(sheets, columns, vocabulary))
        self.doubts += [*of_rows, *doubted_words(sheets, list(columns.values()), vocabulary, self._options, of_rows)]
        self._pages.add(sheets, vocabulary)
        self.materials += (each for sheet in sheets for each in stated_materials(sheet, list(columns.values())))
        self._sheets += [(sheet, list(columns.values())) for sheet in sheets]
        self._refuse_some_ungrouped([batch for batches in self.batches[first:] for batch in batches])
        if not any(sheet.clean for sheet in sheets) and not any(table.runs for table in tables):
            if not tables:
                self._problems.append(_no_header(source, Place(source.name)))
            self.notices.append(
                f"{PurePath(source.name).name} has no rows, which does not show that nothing was found."
            )

    def _is_left_out(self, source: Source, grid: Grid) -> bool:
        if not grid.sheet or not self._vocabulary.leaves_out(f"sheet {grid.sheet}"):
            return False
        self.logs.append(Log(source, grid.sheet, 0, (), (Skipped("every row", "", "the mapping leaves it out"),)))
        return True

    def _read_sheet(self, source: Source, sheet: Sheet, tables: list[TableColumns]) -> None:
        self._problems += sheet.problems
        self._matched.update(stated.meaning.entry or "" for stated in sheet.titles.all)
        self._named_here += [*sheet.groups_named(), *(clean.group for clean in sheet.clean)]
        for name, place in sheet.groups_named().items():
            self.groups.setdefault(name, Named(None, place))
        for doubt, row in sheet.suspects.items():
            where = _record(source, sheet.grid.row_name(row))
            self.notices.append(f"{where} was skipped {doubt}: see that it is no feature.")
        for clean in sheet.clean:
            self.groups[clean.group] = Named(_record(source, clean.record), clean.place)
        if not sheet.tables:
            if not sheet.problems and (first := _continued_at(sheet, tables)) is not None:
                self._problems.append(headless(sheet.grid, first))
            shown = dict(list(sheet.skipped.items())[:200])
            more = len(sheet.skipped) - len(shown)
            rest = [Skipped(f"{more:,} more rows", "", "no table")] if more else []
            self.logs.append(Log(source, sheet.grid.sheet, 0, (), (*skipped_rows(sheet.grid, shown), *rest)))

    def _refuse_some_ungrouped(self, batches: list[Batch]) -> None:
        """Rows that have lost their group would not be taken together with the rest of it."""
        for batch in batches if any(batch.groups.names for batch in batches) else ():
            if not batch.groups.names:
                message = "this table names no group, though another in the file does"
                self._problems.append(
                    batch.place(0, ID).problem(GROUP, message, "Name it in a column, or above the table.")
                )


def _continued_at(sheet: Sheet, tables: list[TableColumns]) -> int | None:
    """The first row of a sheet with no header that has numbers wherever a table of the file has them."""
    rows = np.fromiter(sheet.skipped, np.intp)
    for table in tables:
        measured = [cells.heading for name, cells in table.cells.items() if table.vocabulary.is_measured(name)]
        like = [sheet.grid.number_like[sheet.grid.column(heading.column, rows)] for heading in measured if heading]
        if len(like) > 2 and len(found := rows[np.logical_and.reduce(like)]):
            return int(found[0])
    return None


def _record(source: Source, row: str) -> str:
    return f"{PurePath(source.name).name}, {row}"


def _no_header(source: Source, place: Place) -> Problem:
    message = "no header names a field that the ruleset knows" if source.data.strip() else "the file is empty"
    return place.problem(None, message, "Head each column with its field, or say which it is.", ("COLUMN", "FIELD"))
