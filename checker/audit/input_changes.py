"""The inputs that differ between two assessments, value by value, however they were written."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from checker.explain.explanation import value_text
from checker.explain.revision import Change
from checker.formula.columns import ABSENT, Column, Indices, Mask, Origin, item
from checker.job.component import Component
from checker.job.sheet import Sheet
from checker.job.table import Table, row_label
from checker.units.printing import digits_apart, quantity_text

NOT_THERE, THERE = "absent", "present"
_SAME = 1e-12


def component_changes(old: Component, new: Component) -> Iterator[Change]:
    yield from text_changes("component", _particulars(old), _particulars(new))
    for kind in dict.fromkeys([*old.tables, *new.tables]):
        before, after = _rows(old.tables.get(kind)), _rows(new.tables.get(kind))
        shared = [key for key in after if key in before]
        if shared:
            rows = np.array([before[key] for key in shared]), np.array([after[key] for key in shared])
            yield from _field_changes(old.tables[kind], new.tables[kind], *rows)
        yield from (Change(row_label(*key), kind, THERE, NOT_THERE) for key in before if key not in after)
        yield from (Change(row_label(*key), kind, NOT_THERE, THERE) for key in after if key not in before)


def ruleset_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    return text_changes("ruleset", *(dict(_flattened({**each, "format": {}}, "")) for each in (old, new)))


def text_changes(subject: str, old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[Change]:
    for name in dict.fromkeys([*old, *new]):
        if old.get(name) != new.get(name):
            yield Change(subject, name, old.get(name, NOT_THERE), new.get(name, NOT_THERE))


def _particulars(component: Component) -> dict[str, str]:
    texts = {name: getattr(component, name) for name in ("name", "revision", "document_number", "project")}
    texts |= {name: " | ".join(getattr(component, name)) for name in ("assumptions", "references")}
    texts |= {f"nothing_found in {group}": record for group, record in component.groups.items()}
    for waiver in component.waivers:
        name = f"waiver of {waiver.check} on {row_label(waiver.feature, waiver.group, waiver.case)}"
        texts[name] = ", ".join(filter(None, (waiver.fingerprint, waiver.by, waiver.reference, waiver.reason)))
    texts |= _sheet_texts(component.sheet)
    return {name: text for name, text in texts.items() if text}


def _sheet_texts(sheet: Sheet) -> Iterator[tuple[str, str | None]]:
    yield from (("client", sheet.client), ("description", sheet.description))
    for subject, remarks in sheet.remarks.items():
        yield f"description of {subject.label}", remarks.description
        yield from ((f"note on {field} of {subject.label}", text) for field, text in remarks.notes.items())
        yield from ((f"law of {field} of {subject.label}", law.written) for field, law in remarks.laws.items())
    for name, source in sheet.files().items():
        yield f"sketch {name}", f"SHA-256 {hashlib.sha256(source.data).hexdigest()[:12]}"


def _flattened(value: Any, path: str) -> Iterator[tuple[str, str]]:
    """Checks and steps go by their ids, so that a new order is no change."""
    if isinstance(value, list) and value and all(isinstance(each, dict) for each in value):
        value = {
            str(each.get("id", each.get("step", number))): {**each, "id": {}} for number, each in enumerate(value, 1)
        }
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _flattened(inner, f"{path}.{key}" if path else key)
    else:
        yield path, ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _rows(table: Table | None) -> dict[tuple[str, str | None, str | None], int]:
    if table is None:
        return {}
    rows, ids = np.arange(table.size), list(table.ids)
    keys = zip(
        (ids[index] for index in table.feature.tolist()), table.groups.of(rows), table.cases.of(rows), strict=True
    )
    return {key: row for row, key in enumerate(keys)}


def _field_changes(old: Table, new: Table, old_rows: Indices, new_rows: Indices) -> Iterator[Change]:
    for name in dict.fromkeys([*old.columns, *new.columns]):
        before, after = old.columns.get(name, ABSENT).take(old_rows), new.columns.get(name, ABSENT).take(new_rows)
        differing = np.flatnonzero(np.broadcast_to(_differs(before, after), len(new_rows))).tolist()
        texts = [_texts(old, new, name, before, after, index) for index in differing]
        if len(differing) == len(new_rows) > 1 and len(set(texts)) == 1:
            yield Change(f"every {new.kind}", name, *texts[0])
        else:
            yield from (
                Change(new.label(new_rows[index]), name, *pair) for index, pair in zip(differing, texts, strict=True)
            )


def _differs(old: Column, new: Column) -> Mask:
    states = [np.minimum(column.origin, Origin.DEFAULTS) for column in (old, new)]
    if object in (old.data.dtype, new.data.dtype):
        same = np.frompyfunc(_same, 2, 1)(np.atleast_1d(old.data), np.atleast_1d(new.data)).astype(bool)
    else:
        same = np.isclose(old.data, new.data, rtol=_SAME, atol=0)
    differs: Mask = (states[0] != states[1]) | ((states[0] == Origin.DEFAULTS) & ~same)
    return differs


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, np.ndarray | float) and isinstance(new, np.ndarray | float):
        return np.shape(old) == np.shape(new) and bool(np.allclose(old, new, rtol=_SAME, atol=0))
    # A choice is the same however it was spelt.
    return not isinstance(old, np.ndarray) and not isinstance(new, np.ndarray) and bool(old == new)


def _texts(old: Table, new: Table, name: str, before: Column, after: Column, index: int) -> tuple[str, str]:
    def text(table: Table, column: Column) -> str:
        origin = item(column.origin, index)
        if origin < Origin.DEFAULTS:
            return {Origin.ABSENT: NOT_THERE, Origin.EMPTY: "empty"}.get(origin, "not known")
        return value_text(table.fields[name], item(column.data, index), "si")

    texts = text(old, before), text(new, after)
    if texts[0] != texts[1]:
        return texts
    if new.fields[name].per:
        return texts[0], f"{texts[1]}, with other values"
    unit, values = new.fields[name].unit, [float(item(column.data, index)) for column in (before, after)]
    digits = digits_apart(*map(unit.from_base, values))
    return quantity_text(values[0], unit, digits=digits), quantity_text(values[1], unit, digits=digits)
