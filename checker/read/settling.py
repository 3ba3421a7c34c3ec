"""Lets a plugin's reading settle what the rows of its kind mean, once the component and the logs are joined."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from checker.errors import Problem, quoted
from checker.formula.columns import Indices
from checker.job.component import Component, Waiver
from checker.job.doubts import Doubt
from checker.job.logs import GivenLog
from checker.job.records import Record
from checker.job.ruleset import Ruleset
from checker.job.table import Batch, Names, Place, Table, names_of
from checker.read.component.identities import repeated_ids
from checker.read.component.reader import read_component
from checker.read.document import Document
from checker.read.entries import EntriesView
from checker.read.tree import Keys
from checker.rules.declarations import declared_fields, fields_of
from checker.rules.log_reading import Examinations, LogReading
from checker.rules.rule import with_authors_line

if TYPE_CHECKING:
    from checker.read.logs.reader import LogReader


class Settled(NamedTuple):
    component: Component
    records: Mapping[str, Record]
    doubts: tuple[Doubt, ...]


def settled_component(
    document: Document,
    keys: Keys,
    ruleset: Ruleset,
    reader: LogReader | None,
    logs: Sequence[GivenLog],
    arrays: Sequence[Batch] = (),
    advice: str = "",
) -> Settled:
    readings, problems = ruleset.readings(), document.problems
    added = [*(reader.batches if reader else ()), *([each] for each in arrays)]
    named = [*(name for batches in added for batch in batches for name in batch.groups.names)]
    keys = _with_continued_groups(keys, readings, [*named, *(reader.groups if reader else ())])
    component = read_component(document, keys, ruleset.fields, added, advice, check_ids=not readings)
    declared = _groups(keys)
    stated = {name: record for name, record in component.groups.items() if record}
    component = reader.added_to(component, declared) if reader else component
    doubts, records = list(reader.doubts if reader else ()), {}
    problems += _idle_options(logs, readings)
    for kind, reading in readings.items():
        clean = [_stated_clean(kind, stated, keys, document), *(reader.clean.get(kind, ()) if reader else ())]
        tables = component.tables.get(kind), _assembled(document, keys, ruleset, [batch for batch, _ in clean])
        if not any(tables):
            continue
        features, nothing = (table or _no_rows(kind, ruleset) for table in tables)
        sources = zip(added, [*(reader.log_of_batches if reader else ()), *[-1] * len(arrays)], strict=True)
        numbered = [(batch, log) for batches, log in sources for batch in batches if batch.kind == kind]
        log = np.concatenate([_logs_of(numbered, len(features.ids)), _logs_of(clean, len(nothing.ids))])
        as_read = (reader.logs, reader.units()) if reader else ()
        entries = EntriesView(reading, features, nothing, log, logs, ruleset.covered(kind), *as_read)
        try:
            examinations = reading.settle(entries)
        except (Exception, SystemExit) as error:
            cause = with_authors_line(error)
            problems.append(Problem(f"the plugin could not read the rows of {kind}: {cause}", "Tell its author."))
            continue
        problems += entries.problems
        record = records[kind] = _record(entries, examinations)
        component = _regrouped(component, ruleset, reading, entries, record)
        doubts = [
            each._replace(groups=tuple(dict.fromkeys(record.regrouped.get(name or "", name) for name in each.groups)))
            for each in (*doubts, *entries.doubts)
        ]
    if readings:
        problems += repeated_ids([_identities(table) for table in component.tables.values()])
    return Settled(component, records, _one_for_a_column(doubts))


def _one_for_a_column(doubts: Sequence[Doubt]) -> tuple[Doubt, ...]:
    """The core and a plugin may each doubt an unread column, and one entry ends both."""
    found: dict[object, Doubt] = {}
    for number, each in enumerate(doubts):
        key = (each.file, *each.entry["columns"].items()) if "columns" in each.entry else number
        first = found.setdefault(key, each)
        found[key] = first._replace(groups=tuple(dict.fromkeys((*first.groups, *each.groups))))
    return tuple(found.values())


def _groups(keys: Keys) -> Mapping[str, object]:
    return getattr(keys.entries.get("groups"), "entries", {})


def _with_continued_groups(keys: Keys, readings: Mapping[str, LogReading], named: Sequence[str]) -> Keys:
    """A later examination has the fields of its group, and need not be declared."""
    groups = keys.entries.get("groups")
    if not isinstance(groups, Keys):
        return keys
    entries, lines = dict(groups.entries), dict(groups.key_lines)
    for reading in readings.values():
        for name, first in (reading.continued([*entries, *named]) if reading.continued else {}).items():
            if first in entries:
                inherited, own = (
                    each if isinstance(each := entries.get(key), Keys) else Keys({}, {}, lines[first])
                    for key in (first, name)
                )
                values = {key: tree for key, tree in inherited.entries.items() if key != "nothing_found"}
                entries[name] = Keys(values | own.entries, inherited.key_lines | own.key_lines, own.line)
                lines.setdefault(name, lines[first])
    return keys._replace(entries={**keys.entries, "groups": Keys(entries, lines, groups.line)})


def _idle_options(logs: Sequence[GivenLog], readings: Mapping[str, LogReading]) -> Iterator[Problem]:
    known = {name for reading in readings.values() for name in declared_fields(reading.options)}
    for log in logs:
        for name in log.options.keys() - known if log.place else ():
            assert log.place
            yield log.place.problem(name, f"nothing that this ruleset checks reads {quoted(name)}", "Remove it.")


def _stated_clean(kind: str, records: Mapping[str, str], keys: Keys, document: Document) -> tuple[Batch, int]:
    """The groups that the component itself gives `nothing_found`."""
    names, lines = list(records), getattr(keys.entries.get("groups"), "key_lines", {})

    def place(index: int, _: str | None) -> Place:
        return Place(document.source.name, lines[names[index]])

    return Batch(kind, list(records.values()), names_of(names), np.arange(len(names)), {}, place), -1


def _assembled(document: Document, keys: Keys, ruleset: Ruleset, batches: Sequence[Batch]) -> Table | None:
    """With the values of their groups and of `defaults`, whose faults have been noted already."""
    if not any(batch.ids for batch in batches):
        return None
    shared = keys._replace(entries={key: keys.entries[key] for key in ("defaults", "groups") if key in keys.entries})
    if isinstance(groups := keys.entries.get("groups"), Keys):
        named = {name for batch in batches for name in batch.groups.names}
        own = groups._replace(entries={name: tree for name, tree in groups.entries.items() if name in named})
        shared = shared._replace(entries={**shared.entries, "groups": own})
    quiet = Document(document.source, [], [])
    component = read_component(quiet, shared, ruleset.fields, [[batch] for batch in batches], check_ids=False)
    return component.tables[batches[0].kind]


def _no_rows(kind: str, ruleset: Ruleset) -> Table:
    none = np.empty(0, dtype=np.intp)
    nameless = Names(none, [])
    return Table(kind, ruleset.fields[kind], [], none, none, nameless, nameless, np.array(False), {}, _nowhere)


def _nowhere(_: int, __: str | None) -> Place:
    return Place("")


def _logs_of(batches: Sequence[tuple[Batch, int]], count: int) -> Indices:
    """The component's own features come first."""
    sizes = [len(batch.ids) for batch, _ in batches]
    return np.repeat([-1, *(log for _, log in batches)], [count - sum(sizes), *sizes])


def _record(entries: EntriesView, examinations: Examinations) -> Record:
    clean = np.flatnonzero(~entries.is_feature)
    clean = clean[np.argsort(examinations.stage[clean], kind="stable")]
    renamed = np.flatnonzero(entries.groups != examinations.groups)
    return Record(
        examinations,
        np.flatnonzero(entries.is_feature),
        tuple(entries.objections),
        {examinations.groups[index]: entries.ids[index] for index in clean.tolist()},
        frozenset(entries.inferred),
        dict(zip(entries.groups[renamed].tolist(), examinations.groups[renamed].tolist(), strict=True)),
    )


def _regrouped(
    component: Component, ruleset: Ruleset, reading: LogReading, entries: EntriesView, record: Record
) -> Component:
    """With the new names, and without the notes that no check reads."""
    table, tables, waivers = entries.features, dict(component.tables), component.waivers
    groups, ids = record.examinations.groups, record.examinations.ids[: len(table.ids)]
    if table.ids:
        read = {
            name for each in ruleset.all_checks() for name in (*fields_of(each.rule), *each.needs, *each.applies_to)
        }
        notes = declared_fields(reading.notes).keys() - read
        columns = {name: table.columns[name] for name in table.fields if name in table.columns and name not in notes}
        names = names_of(groups[: len(ids)].tolist()).take(table.feature) if record.regrouped else table.groups
        tables[table.kind] = table._replace(ids=ids, groups=names, columns=columns)
    if waivers and (record.regrouped or ids != table.ids):
        now = {(entries.groups[index], table.ids[index]): (groups[index], ids[index]) for index in range(len(ids))}
        kept = set(now.values())
        waivers = tuple(each if (each.group, each.feature) in kept else _renamed(each, now) for each in waivers)
    populated = {name for each in tables.values() for name in each.groups.names}
    found = {
        name: None if name in populated else record.clean.get(name, own)
        for name, own in component.groups.items()
        if name not in record.regrouped or name in populated
    }
    return component._replace(tables=tables, groups=found, waivers=waivers)


def _renamed(waiver: Waiver, now: Mapping[tuple[str | None, str], tuple[str | None, str]]) -> Waiver:
    """A waiver may name a feature as its log does."""
    group, feature = now.get((waiver.group, waiver.feature), (waiver.group, waiver.feature))
    return waiver._replace(group=group, feature=feature)


def _identities(table: Table) -> Batch:
    rows = table.first_rows()

    def place(feature: int, name: str | None) -> Place:
        return table.place(int(rows[feature]), name)

    groups = table.groups.take(rows)
    in_groups = zip(table.ids, groups.codes.tolist(), strict=True)
    unique = len(set(table.ids)) == len(rows) or len(set(in_groups)) == len(rows)
    return Batch(table.kind, table.ids, groups, table.order, {}, place, ids_are_unique=unique)
