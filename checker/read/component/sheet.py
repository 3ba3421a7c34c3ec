"""Reads the client, the revisions, and the descriptions, notes, sketches and laws of each level."""

from __future__ import annotations

import io
import struct
import warnings
from collections.abc import Collection, Iterator, Mapping

from checker.errors import BadValue, quoted
from checker.files import Source
from checker.job.laws import Law, parse_law
from checker.job.ruleset import Kinds
from checker.job.sheet import Remarks, RevisionEntry, Sheet, Sketch, Subject
from checker.job.table import Table
from checker.read.document import Document
from checker.read.sources import named_by
from checker.read.tree import Keys, Scalar, Tree
from checker.rules.fields import Field

COMPONENT_KEYS = ("client", "description", "sketch", "revisions")
# Where a rule has a field of one of these names, the key is that field.
LEVEL_KEYS = ("description", "notes", "sketch", "uncertain")
Fields = Mapping[str, Field]
MOST_SKETCHES = 100
MOST_PIXELS = 80_000_000


def read_sheet(document: Document, keys: Keys, kinds: Kinds, tables: Mapping[str, Table]) -> Sheet:
    reader = _Reader(document)
    levels = list(_levels(keys, kinds, tables))
    # Which level gives which field matters only to notes and laws.
    has_notes = any(level.entries.keys() & {"notes", "uncertain"} for _, level, _ in levels)
    remarks = {
        subject: reader.remarks(level, fields)
        for subject, level, fields in levels
        if has_notes or level.entries.keys() & LEVEL_KEYS
    }
    sheet = Sheet(
        document.text(keys, "client"),
        document.text(keys, "description"),
        reader.sketches(keys.entries.get("sketch")),
        _revisions(document, keys),
        remarks,
    )
    if len(sheet.all_sketches()) > MOST_SKETCHES:
        document.note(keys.line, "sketch", f"there are more than {MOST_SKETCHES} sketches", "Put several in one.")
    return sheet


def _levels(root: Keys, kinds: Kinds, tables: Mapping[str, Table]) -> Iterator[tuple[Subject, Keys, Fields]]:
    """Each level with the fields that it may give. The reader of the levels has named any that is malformed."""
    found: list[tuple[Subject, Tree, Fields]] = [
        (Subject(kind), tree, kinds[kind]) for kind, tree in _entries(root, "defaults").items() if kind in kinds
    ]
    members = {kind: set(table.groups.names) for kind, table in tables.items()}
    for name, tree in _entries(root, "groups").items():
        gives_fields = isinstance(tree, Keys) and tree.entries.keys() - {"nothing_found"}
        own = [kind for kind in members if name in members[kind]] or (kinds if gives_fields else ())
        found.append((Subject(group=name), tree, {key: each for kind in own for key, each in kinds[kind].items()}))
    for tree in getattr(root.entries.get("features"), "items", ()):
        if isinstance(tree, Keys):
            subject = Subject(*(getattr(tree.entries.get(key), "text", None) for key in ("kind", "group", "id")))
            found += [(subject, tree, kinds[subject.kind])] if subject.kind and subject.kind in kinds else []
    for subject, tree, fields in found:
        if isinstance(tree, Keys):
            yield subject, tree, fields
            for case, values in _entries(tree, "cases").items():
                if isinstance(values, Keys):
                    yield subject._replace(case=case), values, fields


def _entries(keys: Keys, name: str) -> Mapping[str, Tree]:
    tree = keys.entries.get(name)
    return tree.entries if isinstance(tree, Keys) else {}


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._pictures: dict[str, Source] = {}

    def remarks(self, level: Keys, fields: Fields) -> Remarks:
        description, notes, sketch, laws = (None if key in fields else level.entries.get(key) for key in LEVEL_KEYS)
        return Remarks(
            self._document.scalar(description, "description"),
            self.sketches(sketch),
            self._notes(notes, fields),
            frozenset(name for name in level.entries if name in fields),
            self._laws(laws, fields),
        )

    def _laws(self, tree: Tree | None, fields: Fields) -> dict[str, Law]:
        document, laws = self._document, {}
        keys = document.keys(tree, "uncertain")
        for name in keys.entries:
            if name in fields:
                with document.noting(keys.key_lines[name], name):
                    laws[name] = parse_law(document.text(keys, name) or "", fields[name])
            # Between { and }, a law's comma begins a key. The law before it is then refused, with the mend.
            elif not name.endswith(")") or keys.entries.keys() & fields.keys() == laws.keys():
                document.unknown_key(keys, name, "a field, so it cannot have a law", fields)
        return laws

    def sketches(self, tree: Tree | None) -> tuple[Sketch, ...]:
        document, found = self._document, []
        for item in [tree] if isinstance(tree, Keys) else document.items(tree, "sketch"):
            if isinstance(item, Keys):
                keys = document.keys(item, "sketch", ("file", "caption"), ("file",))
                name, caption = document.text(keys, "file"), document.text(keys, "caption")
            else:
                name, caption = document.scalar(item, "sketch"), None
            with document.noting(item.line, "sketch"):
                if name and name not in self._pictures:
                    self._pictures[name] = _picture(named_by(document.source, name), name)
                found += [Sketch(name, caption, self._pictures[name])] if name else []
        return tuple(found)

    def _notes(self, tree: Tree | None, fields: Collection[str]) -> dict[str, str]:
        document = self._document
        if isinstance(tree, Scalar) and tree.text:
            mend = "Write `notes: {FIELD: its source}`, or put this text under `description`."
            document.note(tree.line, "notes", "a note belongs to a field", mend)
            return {}
        keys = document.keys(tree, "notes")
        for name in keys.entries:
            if name not in fields:
                document.unknown_key(keys, name, "a field, so it cannot have a note", fields)
        return {name: text for name in keys.entries if name in fields and (text := document.text(keys, name))}


def _picture(source: Source, name: str) -> Source:
    """Decoded once here, so that a damaged file is named with its line, and not when the report is written."""
    from PIL import Image, ImageFile, ImageOps

    # WeasyPrint turns this on for the whole process.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(source.data), formats=("PNG", "JPEG")) as it,
        ):
            too_large = it.width * it.height > MOST_PIXELS
            if not too_large:
                it.load()
                # Its orientation and its transparency are read only when they are used.
                (ImageOps.exif_transpose(it) or it).crop((0, 0, 1, 1)).convert("RGBA")
    except Image.DecompressionBombError:
        too_large = True
    except (OSError, SyntaxError, ValueError, TypeError, struct.error):
        raise BadValue(f"{quoted(name)} is not a whole PNG or JPEG picture", "Save it as one of those.") from None
    if too_large:
        raise BadValue(f"{quoted(name)} has more than {MOST_PIXELS // 10**6} million pixels", "Save it smaller.")
    return source


def _revisions(document: Document, root: Keys) -> tuple[RevisionEntry, ...]:
    entries: dict[str, RevisionEntry] = {}
    for tree in document.items(root.entries.get("revisions"), "revisions"):
        keys = document.keys(tree, "revision", RevisionEntry._fields, ("revision",))
        name, *rest = (document.text(keys, key) for key in RevisionEntry._fields)
        if name in entries:
            document.note(keys.line, "revisions", f"revision {quoted(name)} is listed twice", "Give each its own name.")
        elif name:
            entries[name] = RevisionEntry(name, *rest)
    current = getattr(root.entries.get("revision"), "text", None)
    if entries and current not in entries:
        message = f"revision {quoted(current)} is not among them" if current else "which of them this is, is not said"
        mend = "Add it, or correct `revision`." if current else f"Add `revision: {list(entries)[-1]}` beside `name`."
        document.note(root.key_lines["revisions"], "revisions", message, mend)
    return tuple(entries.values())
