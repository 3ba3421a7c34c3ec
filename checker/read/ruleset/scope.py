"""The fields and header spellings in scope, so that installing another plugin changes no result."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from checker.job.ruleset import Check, Kinds
from checker.rules.declarations import fields_of
from checker.rules.field_makers import text
from checker.rules.fields import Field
from checker.rules.kinds import Kind
from checker.rules.log_reading import fields_read
from checker.rules.plugins import Plugin
from checker.rules.registry import Registry
from checker.rules.rule import Rule
from checker.rules.shared_fields import clash, merged
from checker.rules.steps import GroupStep

Own = TypeVar("Own")
_Declared = defaultdict[str, list[tuple[str, Field]]]


class Scope(NamedTuple):
    """`fields` also holds the `spare` ones: those of other plugins, which a component may give and nothing reads."""

    fields: Kinds
    spare: Mapping[str, frozenset[str]]
    about: Mapping[str, Sequence[Kind]]

    def without_spare(self) -> Kinds:
        return {
            kind: {name: field for name, field in fields.items() if name not in self.spare.get(kind, ())}
            for kind, fields in self.fields.items()
        }


class _ByKind(Mapping[str, Own]):
    """`near` answers for the `kinds` of the plugins in use. Any other question loads the rest, for `whole`."""

    def __init__(self, kinds: Collection[str], near: Mapping[str, Own], whole: Callable[[], Mapping[str, Own]]) -> None:
        self._kinds, self._near, self._whole = kinds, near, whole

    def __getitem__(self, kind: str) -> Own:
        return (self._near if kind in self._kinds else self._whole())[kind]

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole())

    def __len__(self) -> int:
        return len(self._whole())


def scope_of(registry: Registry, used: Sequence[Rule | GroupStep], plugins: Collection[Plugin], own: Kinds) -> Scope:
    """That of the rules in use, of `plugins`, and of the built-in ones, which are on every machine.

    `own` holds the fields that the ruleset declares.
    """
    part = registry.offering(each.id for each in used)
    if plugins or own:
        return _scope(registry, used, plugins, own)
    near, whole = _plain_scope(part, tuple(used)), cache(lambda: _plain_scope(registry, tuple(used)))
    if part is registry:
        return near
    return Scope(
        _ByKind(near.fields, near.fields, lambda: whole().fields),
        _ByKind(near.fields, near.spare, lambda: whole().spare),
        _ByKind(near.fields, near.about, lambda: whole().about),
    )


@lru_cache(maxsize=16)
def _plain_scope(registry: Registry, used: tuple[Rule | GroupStep, ...]) -> Scope:
    """A program that checks in a loop asks for the same one every time."""
    return _scope(registry, used, (), {})


def _scope(registry: Registry, used: Sequence[Rule | GroupStep], plugins: Collection[Plugin], own: Kinds) -> Scope:
    plugins = {*plugins, *(registry.owners[each.id] for each in used)}
    plugins |= {plugin for plugin in registry.plugins if plugin.is_built_in}
    in_use = {(each.kind, name): field for each in used for name, field in fields_of(each).items()}
    wanted: _Declared = defaultdict(list)
    others: _Declared = defaultdict(list)
    for each in registry.offered():
        for name, field in fields_of(each).items():
            # A rule that is not used must not take a name from one that is.
            agrees = each in used or not clash(in_use.get((each.kind, name), field), field)
            (wanted if agrees and registry.owners[each.id] in plugins else others)[each.kind].append((name, field))
    for kind, declared in own.items():
        wanted[kind] += declared.items()
    for plugin, offer in registry.kinds:
        if offer.reading:
            (wanted if plugin in plugins else others)[offer.name] += fields_read(offer.reading).items()
    fields = {kind: merged(wanted[kind]) for kind in dict.fromkeys([*wanted, *others])}
    spare = {kind: _spare(others[kind], known) for kind, known in fields.items()}
    about: dict[str, list[Kind]] = {}
    for plugin, offer in sorted(registry.kinds, key=lambda each: not each[0].is_built_in):
        if plugin in plugins:
            about.setdefault(offer.name, []).append(offer)
    return Scope(
        {kind: known | spare[kind] for kind, known in fields.items()},
        {kind: frozenset(extra) for kind, extra in spare.items()},
        about,
    )


def _spare(declarations: Sequence[tuple[str, Field]], known: Collection[str]) -> dict[str, Field]:
    fields = merged((name, field) for name, field in declarations if name not in known)
    disputed = (name for name, field in declarations if name in fields and clash(fields[name], field))
    return fields | dict.fromkeys(disputed, text("declared in different ways by plugins that the ruleset does not use"))


def lenders(registry: Registry, checks: Iterable[Check], spare: Mapping[str, frozenset[str]]) -> set[Plugin]:
    """The plugins whose fields a check names, though the ruleset runs none of their rules."""
    borrowed = {
        (check.rule.kind, name)
        for check in checks
        for name in (*fields_of(check.rule), *check.needs, *check.applies_to)
        if name in spare.get(check.rule.kind, ())
    }
    if not borrowed:
        return set()
    return {
        registry.owners[each.id]
        for each in registry.offered()
        if any((each.kind, name) in borrowed for name in fields_of(each))
    }
