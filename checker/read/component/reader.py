"""Reads a component, and joins to it the features of logs and arrays."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np

from checker.errors import Problem, did_you_mean, quoted
from checker.files import Source
from checker.job.component import Component, Waiver
from checker.job.consistency import MOST_SHOWN
from checker.job.ruleset import Kinds
from checker.job.table import MAX_ROWS, Batch, Level
from checker.read.component.assembly import NO_LEVEL, Assembly, joined, too_many_rows
from checker.read.component.identities import lookalike_groups, repeated_ids
from checker.read.component.levels import read_defaults, read_features, read_level
from checker.read.component.sheet import COMPONENT_KEYS, read_sheet
from checker.read.document import Document
from checker.read.series.files import SeriesFiles
from checker.read.tree import Keys, Tree

_TEXTS = ("name", "revision", "document_number", "project")
_KEYS = (*_TEXTS, "assumptions", "references", "defaults", "groups", "features", "waivers", "ruleset", "logs")
_WAIVER_NEEDS = ("feature", "check", "fingerprint", "reason", "by")
_NO_RECORD = r"(?i)true|false|yes|no|on|off|y|n|ok|none|nil|n/?a|tb[acd]|todo|pending|x+|0|\W*"


def open_component(source: Source, problems: list[Problem]) -> tuple[Document, Keys]:
    document = Document(source, problems, [])
    return document, document.root("component", (*_KEYS, *COMPONENT_KEYS), ("name",))


def read_component(
    document: Document,
    keys: Keys,
    kinds: Kinds,
    added: Sequence[Sequence[Batch]],
    advice: str = "",
    *,
    check_ids: bool = True,
) -> Component:
    """`added` holds the features of each other source, such as a log. `advice` is for a kind that is not known."""
    source, problems, entries = document.source, document.problems, keys.entries
    defaults = read_defaults(document, entries.get("defaults"), kinds)
    declared = document.keys(entries.get("groups"), "groups")
    groups = {name: document.keys(tree, f"group {name}") for name, tree in declared.entries.items()}
    records = {name: _nothing_found(document, group) for name, group in groups.items()}

    own = read_features(document, entries.get("features"), kinds, advice)
    batches = _in_order([own, *added])
    if sum(len(batch.ids) for batch in batches) > MAX_ROWS:
        raise too_many_rows(source.name)
    problems.extend(repeated_ids(batches) if check_ids else ())
    for index, batch in enumerate(batches):
        problems.extend(_misplaced(batch, records, may_stand_alone=index < len(own)))
    problems.extend(islice(lookalike_groups(batches[len(own) :] if groups else batches), MOST_SHOWN))

    levels = _group_levels(document, groups, batches, kinds)
    series = SeriesFiles(document)
    tables = {}
    for kind in dict.fromkeys(batch.kind for batch in batches):
        batch = joined([batch for batch in batches if batch.kind == kind], kinds[kind])
        assembly = Assembly(batch, kinds[kind], defaults.get(kind, NO_LEVEL), levels.get(kind, {}), source.name)
        tables[kind] = series.filled(assembly.table(problems))
    if sum(table.size for table in tables.values()) > MAX_ROWS:
        raise too_many_rows(source.name)

    name, revision, document_number, project = (document.text(keys, key) for key in _TEXTS)
    return Component(
        name or "",
        revision,
        document_number,
        project,
        tuple(text for text, _ in document.texts(entries.get("assumptions"), "assumptions")),
        tuple(text for text, _ in document.texts(entries.get("references"), "references")),
        {
            group: records.get(group)
            for names in (records, *(batch.groups.names for batch in batches))
            for group in names
        },
        tables,
        tuple(_waiver(document, tree) for tree in document.items(entries.get("waivers"), "waivers")),
        source,
        series.sources,
        tuple(document.notices),
        sheet=read_sheet(document, keys, kinds, tables),
    )


def _in_order(sources: Sequence[Sequence[Batch]]) -> list[Batch]:
    batches, start = [], 0
    for source in sources:
        filled = [batch for batch in source if len(batch.ids)]
        batches += [batch._replace(order=batch.order + start) for batch in filled]
        start += max((int(batch.order[-1]) + 1 for batch in filled), default=0)
    return batches


def _nothing_found(document: Document, group: Keys) -> str | None:
    record = document.text(group, "nothing_found")
    if "nothing_found" in group.entries and re.fullmatch(_NO_RECORD, record or ""):
        message = "this must name the record of the examination that found nothing"
        document.note(group.key_lines["nothing_found"], "nothing_found", message, "Give its number, or remove the key.")
    return record


def _misplaced(batch: Batch, declared: Mapping[str, str | None], *, may_stand_alone: bool) -> Iterator[Problem]:
    """Where some groups are declared, a misspelt name must not make a new one that lacks their fields."""
    if not declared:
        return
    faults = {} if may_stand_alone else {-1: ("no group is named", f"Name one of: {', '.join(list(declared)[:12])}.")}
    for code, name in enumerate(batch.groups.names):
        if name not in declared and len(faults) < MOST_SHOWN:
            mend = did_you_mean(name, declared, listed=0) + " Declare it under `groups`, or correct the name."
            faults[code] = f"the group {quoted(name)} is not declared", mend.strip()
        elif declared.get(name):
            faults[code] = f"the group {quoted(name)} has `nothing_found`", "Remove that, or correct the group."
    for index in np.flatnonzero(np.isin(batch.groups.codes, list(faults)))[:MOST_SHOWN].tolist():
        yield batch.place(index, "group").problem("group", *faults[batch.groups.codes[index]])


def _group_levels(
    document: Document, groups: Mapping[str, Keys], batches: Sequence[Batch], kinds: Kinds
) -> dict[str, dict[str, Level]]:
    """A group's fields are read as those of its features' kinds; with none, as those of the kind that fits best."""
    members: dict[str, list[str]] = {}
    for batch in batches:
        for name in groups.keys() & batch.groups.names:
            members.setdefault(name, []).append(batch.kind)
    levels: dict[str, dict[str, Level]] = {}
    for name, keys in groups.items():
        if name not in members and keys.entries.keys() <= {"nothing_found"}:
            continue
        own = members.get(name) or sorted(kinds, key=lambda kind: -len(kinds[kind].keys() & keys.entries))
        for kind in dict.fromkeys(members.get(name, own[:1])):
            level = read_level(document, keys, kind, kinds, ("nothing_found",), own)
            levels.setdefault(kind, {})[name] = level
    return levels


def _waiver(document: Document, tree: Tree) -> Waiver:
    keys = document.keys(tree, "waiver", Waiver._fields, _WAIVER_NEEDS)
    text = {key: document.text(keys, key) for key in Waiver._fields}
    feature, check, fingerprint, reason, by = (text[key] or "" for key in _WAIVER_NEEDS)
    return Waiver(feature, text["group"], text["case"], check, fingerprint.lower(), reason, by, text["reference"])
