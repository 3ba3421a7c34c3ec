"""Gives a component's tables the values of the materials that they name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from checker.errors import InputError, Problem, quoted
from checker.files import Source, file_name, read_file
from checker.formula.columns import ABSENT, Origin
from checker.job.component import Component
from checker.job.job import Job
from checker.job.materials import is_logged_for_all, named_in, overridden_from_afar, with_materials
from checker.job.ruleset import Ruleset
from checker.job.selection import is_read
from checker.job.table import Table
from checker.materials.filling import naming_fields, rows_named
from checker.materials.rows import Material, Materials, folded, names_in
from checker.read.library import library_sources
from checker.read.material_doubts import MaterialDoubts, StatedMaterial
from checker.read.material_tables import read_table
from checker.rules.kinds import Kind
from checker.rules.registry import Registry
from checker.units.printing import quantity_text


def materials_of(kinds: Iterable[Kind], registry: Registry) -> Materials:
    """The tables that these offers bring, and then the library's."""
    paths = dict.fromkeys(Path(path) for kind in kinds for path in kind.material_tables)
    problems: list[Problem] = []
    files = library_sources(registry, "materials")
    own = [row for source in files for row in read_table(source, problems)]
    shipped = [row for path in paths for row in _shipped(path)]
    if problems := [*problems, *_named_twice(shipped), *_named_twice(own)]:
        raise InputError(*problems)
    return Materials([*shipped, *own], files)


def with_materials_named(
    component: Component, ruleset: Ruleset, registry: Registry, attached: Source | None, problems: list[Problem]
) -> Component:
    """`attached` holds the rows that a report carries. No other table then counts."""
    tables, notices = dict(component.tables), list(component.notices)
    for kind, table in component.tables.items():
        if any(name not in ruleset.spare.get(kind, ()) for name, _ in naming_fields(table.fields, table.columns)):
            tables[kind] = with_materials(table, _in_force(ruleset, registry, attached, problems))
            problems.extend(overridden_from_afar(tables[kind]))
            notices += _remarks(tables[kind])
        notices += _idle_temperatures(table, ruleset)
    return component._replace(tables=tables, notices=tuple(notices))


def held_to_the_logs(job: Job, stated: Sequence[StatedMaterial], attached: Source | None) -> Job:
    """With a doubt wherever a log states another material than its rows are assessed with."""
    for table in job.component.tables.values() if stated else ():
        materials = table.materials or _in_force(job.ruleset, job.registry, attached, [])
        held = MaterialDoubts(table, job.ruleset, materials)
        doubts = tuple(held.of(stated))
        job = job._replace(
            component=job.component._replace(notices=(*job.component.notices, *dict.fromkeys(held.notices))),
            doubts=(*job.doubts, *doubts),
            logged_materials=(*job.logged_materials, *held.consulted),
        )
    return job


def _in_force(ruleset: Ruleset, registry: Registry, attached: Source | None, problems: list[Problem]) -> Materials:
    if attached:
        return Materials(read_table(attached, problems))
    return materials_of((each for own in ruleset.about.values() for each in own), registry)


@cache
def _shipped(path: Path) -> list[Material]:
    problems: list[Problem] = []
    rows = list(read_table(Source(str(path), read_file(path)), problems))
    if problems:
        raise InputError(*problems)
    return rows


def _named_twice(rows: Sequence[Material]) -> Iterator[Problem]:
    first: dict[str, Material] = {}
    for row in rows:
        taken = [name for name in row.spellings() if first.setdefault(folded(name), row) is not row]
        for name in taken[:1]:
            other = first[folded(name)]
            message = f"{quoted(name)} names two materials"
            yield Problem(
                message, "Rename one.", row.file, row.line, "name", other_place=(other.file, other.line, None)
            )


def _remarks(table: Table) -> Iterator[str]:
    assert table.materials
    for name, form, text, rows in named_in(table):
        if not rows_named(text, form, table.materials):
            yield f"No table has {quoted(text)} for {name}, so that name gives no value."
            continue
        own = [each for each in (*form.fills, *form.stands_for) if _is_shared(table, each)]
        if own and is_logged_for_all(table, name, rows):
            yield f"The log names {quoted(text)}, and the component's {', '.join(own)} is used. Check that they agree."
        for each in names_in(text):
            for hidden in table.materials.all_named(each)[1:]:
                yield f"{quoted(each)} means the shipped material, not that of {file_name(hidden.file)} in the library."
        stated, *origins = (
            np.broadcast_to(table.columns.get(each, ABSENT).origin, table.size)[rows]
            for each in (form.temperature, *(each for each in form.fills if each in table.fields))
        )
        assumed = (stated == Origin.ABSENT) & np.any([origin == Origin.TABLE for origin in origins], axis=0)
        if form.usual_temperature is not None and assumed.any():
            usual = quantity_text(form.usual_temperature, table.fields[form.temperature].unit)
            warmer = "".join(
                f", or at {each} if that is higher" for each in form.no_colder_than if each in table.columns
            )
            yield f"Where no {form.temperature} is given, a named material is assumed to be at {usual}{warmer}."


def _is_shared(table: Table, name: str) -> bool:
    return bool(np.isin(table.columns.get(name, ABSENT).origin, (Origin.DEFAULTS, Origin.GROUP)).any())


def _idle_temperatures(table: Table, ruleset: Ruleset) -> Iterator[str]:
    """One that only chooses among a table's values does nothing in a row that names no material."""
    forms = {name: form for name, field in table.fields.items() if (form := field.material)}
    for name in {form.temperature for form in forms.values() if form.usual_temperature is not None} & {*table.columns}:
        idle = table.columns[name].origin >= Origin.DEFAULTS
        for naming in forms:
            idle = idle & (table.columns.get(naming, ABSENT).origin < Origin.DEFAULTS)
        if idle.any() and not is_read(name, table.kind, ruleset):
            label = table.label(int(np.argmax(idle)))
            yield f"{name} is not used where no material is named, as for {label}: it only chooses a table's values."
