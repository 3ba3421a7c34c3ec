"""Reads a ruleset and all that it extends, and merges them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from checker.errors import BadValue, Problem, did_you_mean, quoted
from checker.files import Source
from checker.job.ruleset import Ruleset
from checker.read.document import FORMAT, Document
from checker.read.ruleset.checks import CheckReader
from checker.read.ruleset.files import OpenFile, open_files
from checker.read.ruleset.later_checks import Merged, with_ids_apart
from checker.read.ruleset.own_tables import own_tables
from checker.read.ruleset.scope import Scope, lenders, scope_of
from checker.read.ruleset.shared_params import names_of, with_params
from checker.read.sources import Given
from checker.read.tree import Keys, Tree, plain
from checker.rules.fields import Field
from checker.rules.plugins import Plugin
from checker.rules.registry import Registry
from checker.rules.rule import Rule
from checker.rules.shared_fields import clashes
from checker.rules.steps import GroupStep


def read_ruleset(given: Given | Sequence[Source | str], registry: Registry, problems: list[Problem]) -> Ruleset:
    """Problems that leave the rest readable go to `problems`, so that the component's can join them."""
    notices: list[str] = []
    files = open_files(given, registry, problems, notices)
    top, used = files[-1], _named_rules(files, registry)
    for _, problem in clashes(used):
        top.document.note(top.keys.line, "checks", f"{problem.message}, so one ruleset cannot use both", problem.mend)
    requires: dict[str, str] = {}
    for package, versions in (each for file in files for each in _requirements(file, registry).items()):
        requires[package] = ",".join(filter(None, (requires.get(package), versions)))
    plugins = set(filter(None, (plugin_named(package, registry) for package in requires)))
    checks, steps = _Merger("check", "id"), _Merger("group step", "step")
    overrides: list[str] = []
    scope = scope_of(registry, used, plugins, {})
    declared, written = _own_fields(files, scope, overrides)
    scope = scope_of(registry, used, plugins, declared) if declared else scope
    required_cases: dict[str, tuple[str, ...]] = {}
    signatures: list[str] = []
    for file in files:
        document, entries = file.document, file.keys.entries
        reader = CheckReader(document, registry, scope, declared)
        for tree in document.items(entries.get("derive"), "derive"):
            if derivation := reader.derivation(tree):
                overrides += steps.add(derivation.step.id, derivation, tree, file)
        for tree in document.items(entries.get("checks"), "checks"):
            if check := reader.check(tree):
                overrides += checks.add(check.id, check, tree, file)
        if "params" in entries:
            overrides += _share_params(file, ((steps, reader.derivation), (checks, reader.check)))
        for kind, names in _required_cases(file, scope.fields).items():
            required_cases[kind] = tuple(dict.fromkeys(required_cases.get(kind, ()) + names))
        signatures += [role for role, _ in document.texts(entries.get("signatures"), "signatures")]
    merged = with_ids_apart([Merged(check, plain(tree), file) for check, tree, file in checks.entries.values()])
    _refuse_shared_ids(merged, [tree.line for _, tree, _ in checks.entries.values()])
    tiers = (each for check, _, _ in checks.entries.values() for each in (check, *check.fallback))
    if borrowed := lenders(registry, tiers, scope.spare):
        scope = scope_of(registry, used, plugins | borrowed, declared)
    if not checks.entries and not problems:
        top.document.note(top.keys.line, "checks", "the ruleset has no check", "Add one, or extend another ruleset.")

    tables = own_tables(
        files,
        [each.rule for check, _, _ in checks.entries.values() for each in (check, *check.fallback)]
        + [derivation.step for derivation, _, _ in steps.entries.values()],
    )
    description = top.document.text(top.keys, "description") or ""
    resolved = {
        "format": FORMAT,
        "name": top.name,
        "version": top.version,
        "description": description,
        "requires": requires,
        "required_cases": {kind: list(names) for kind, names in required_cases.items()},
        "signatures": list(dict.fromkeys(signatures)),
        "fields": written,
        "tables": tables.written,
        "derive": [plain(tree) for _, tree, _ in steps.entries.values()],
        "checks": [each.written for each in merged],
    }
    return Ruleset(
        top.name,
        top.version,
        description,
        tuple(tables.in_check(each.check) for each in merged),
        tuple(tables.in_step(step) for step, _, _ in steps.entries.values()),
        required_cases,
        tuple(dict.fromkeys(signatures)),
        tuple(file.title for file in files if file is not top),
        (*overrides, *tables.overrides),
        scope.fields,
        {key: value for key, value in resolved.items() if value},
        tuple(file.closed() for file in reversed(files)),
        tuple(notices),
        scope.spare,
        scope.about,
    )


def _named_rules(files: Sequence[OpenFile], registry: Registry) -> list[Rule | GroupStep]:
    """Those that stay once the overrides are made. It only looks: faults are noted when the checks are read."""
    quiet = Document(files[-1].document.source, [], [])

    def entries(tree: Tree | None) -> list[dict[str, Any]]:
        return [plain(item) for item in quiet.items(tree, "") if isinstance(item, Keys)]

    checks = {str(each.get("id")): each for file in files for each in entries(file.keys.entries.get("checks"))}
    tiers = [tier for each in checks.values() if isinstance(second := each.get("fallback"), list) for tier in second]
    names = {str(each.get("rule")) for each in (*checks.values(), *tiers) if isinstance(each, dict)}
    names |= {str(each.get("step")) for file in files for each in entries(file.keys.entries.get("derive"))}
    return [each for each in registry.offering(names).offered() if each.id in names]


class _Merger:
    """Entries by id. One from a later file takes the place of an earlier file's."""

    def __init__(self, what: str, key: str) -> None:
        self._what, self._key = what, key
        self.entries: dict[str, tuple[Any, Tree, OpenFile]] = {}

    def add(self, name: str, entry: Any, tree: Tree, file: OpenFile) -> list[str]:
        earlier = self.entries.get(name)
        self.entries[name] = entry, tree, file
        if earlier and earlier[2] is file:
            message = f"the {self._what} {quoted(name)} is already given on line {earlier[1].line}"
            file.document.note(tree.line, self._key, message, "Rename or remove one.")
        return [f"The {self._what} {name} of {earlier[2].title} is overridden by {file.title}."] if earlier else []


def _share_params(file: OpenFile, mergers: Iterable[tuple[_Merger, Callable[[Tree], Any]]]) -> list[str]:
    shared, known = file.document.keys(file.keys.entries["params"], "params"), set[str]()
    for merger, read in mergers:
        for name, (entry, tree, origin) in merger.entries.items():
            known |= names_of(entry)
            if names_of(entry) & shared.entries.keys():
                tree = with_params(tree, entry, shared)
                merger.entries[name] = read(tree) or entry, tree, origin
    for name in (name for name in shared.entries if name not in known):
        file.document.unknown_key(shared, name, "a parameter of any check or step of this ruleset", known)
    return [f"The parameter {name} is set by {file.title} wherever it is used." for name in shared.entries]


def _own_fields(
    files: Iterable[OpenFile], scope: Scope, overrides: list[str]
) -> tuple[dict[str, dict[str, Field]], dict[str, dict[str, Any]]]:
    """The fields that the files declare, by kind: as read, and as written. A later file overrides an earlier."""
    merger = _Merger("field", "fields")
    for file in (file for file in files if "fields" in file.keys.entries):
        from checker.read.ruleset.declared_fields import declared_fields

        in_scope = scope.without_spare()
        for kind, name, field, tree in declared_fields(file.document, file.keys.entries["fields"], in_scope):
            earlier = merger.entries.get(f"{kind}.{name}")
            if earlier and earlier[0].description != field.description:
                message = f"this is {field.description} here, but {earlier[0].description} in {earlier[2].title}"
                file.document.note(tree.line, name, message, "Give it another name, or make them agree.")
            else:
                overrides += merger.add(f"{kind}.{name}", field, tree, file)
    declared: dict[str, dict[str, Field]] = {}
    written: dict[str, dict[str, Any]] = {}
    for key, (field, tree, _) in merger.entries.items():
        kind, name = key.split(".")
        declared.setdefault(kind, {})[name], written.setdefault(kind, {})[name] = field, plain(tree)
    return declared, written


def _refuse_shared_ids(merged: Sequence[Merged], lines: Sequence[int]) -> None:
    seen = {each.check.id for each in merged}
    for (check, _, file), line in zip(merged, lines, strict=True):
        for second in check.fallback:
            if second.id in seen:
                mend = "Give it an id of its own. To change a fallback, override its first tier."
                file.document.note(line, "id", f"the fallback {quoted(second.id)} has another check's id", mend)
            seen.add(second.id)


def _required_cases(file: OpenFile, fields: Mapping[str, object]) -> dict[str, tuple[str, ...]]:
    document = file.document
    keys = document.keys(file.keys.entries.get("required_cases"), "required_cases")
    for kind in keys.entries:
        if kind not in fields:
            document.unknown_key(keys, kind, "a known kind", fields)
    return {kind: tuple(name for name, _ in document.texts(tree, kind)) for kind, tree in keys.entries.items()}


def _requirements(file: OpenFile, registry: Registry) -> dict[str, str]:
    keys = file.document.keys(file.keys.entries.get("requires"), "requires")
    requirements = {}
    for package, tree in keys.entries.items():
        requirements[package] = file.document.scalar(tree, package) or ">=0"
        with file.document.noting(tree.line, package):
            _require(package, requirements[package], registry)
    return requirements


def plugin_named(package: str, registry: Registry) -> Plugin | None:
    from packaging.utils import canonicalize_name

    named = {canonicalize_name(name): plugin for plugin in registry.plugins for name in (plugin.name, plugin.package)}
    return named.get(canonicalize_name(package))


def _require(package: str, versions: str, registry: Registry) -> None:
    from packaging.specifiers import InvalidSpecifier, SpecifierSet

    try:
        wanted = SpecifierSet(versions)
    except InvalidSpecifier:
        raise BadValue(f"{quoted(versions)} is not a range of versions", 'Write it like ">=1.2" or "==1.2".') from None
    plugin = plugin_named(package, registry)
    if plugin is None:
        known = (name for each in registry.plugins for name in (each.name, each.package))
        mend = " ".join([did_you_mean(package, known, listed=0) or "Install it.", *map(str, registry.faults)])
        raise BadValue("the ruleset requires this plugin, which is not installed or did not load", mend)
    if not wanted.contains(plugin.version, prereleases=True):
        raise BadValue(f"version {plugin.version} is installed, not {versions}", "Install a version in that range.")
