"""Loads the plugins one by one. What cannot be loaded is named, and whatever needs it is refused."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from checker.errors import BadValue, Problem, RuleDefinitionError, did_you_mean, quoted
from checker.rules.fields import Field
from checker.rules.kinds import Kind
from checker.rules.log_reading import fields_read
from checker.rules.plugins import Plugin, built_in, entry_points, offers_of
from checker.rules.rule import Rule, place_of, with_authors_line
from checker.rules.shared_fields import clashes, merged
from checker.rules.steps import GroupStep


class Registry:
    """Everything that the plugins offer, sorted by name so that nothing depends on the order of loading."""

    def __init__(self, extra: Sequence[object] = (), entries: Sequence[metadata.EntryPoint] | None = None) -> None:
        self.plugins: list[Plugin] = []
        self.faults: list[Problem] = []
        self.rules: dict[str, Rule] = {}
        self.steps: dict[str, GroupStep] = {}
        self.rulesets: dict[str, Path] = {}
        self.owners: dict[str, Plugin] = {}
        self.library: Path | None = None
        self._refused: dict[str, Problem] = {}

        offers: list[tuple[Plugin, Any]] = []
        for entry in entry_points() if entries is None else entries:
            offers += self._load(entry.name, entry.load, entry.dist, is_built_in=entry in built_in())
        for module in extra:
            offers += self._load(getattr(module, "__name__", type(module).__name__), lambda m=module: m, None)
        self.kinds = [(plugin, offer) for plugin, offer in offers if isinstance(offer, Kind)]
        self.rulesets = self._unique(
            "ruleset", [(path.stem, *offer) for offer in offers if isinstance(path := offer[1], Path)]
        )
        declared = [(offer.id, plugin, offer) for plugin, offer in offers if isinstance(offer, Rule | GroupStep)]
        self.owners = {name: plugin for name, plugin, _ in declared}
        self._admit(self._unique("rule", declared))
        self.owners = {name: plugin for name, plugin in self.owners.items() if name not in self._refused}

    def offering(self, names: Iterable[str]) -> Registry:
        """Enough of it to look up these rules, steps or rulesets, and to know their kinds whole."""
        return self

    @property
    def faults_met(self) -> list[Problem]:
        """`faults`, without loading a built-in plugin that nothing has needed."""
        return self.faults

    def rule(self, name: str) -> Rule:
        """A rule, traced and so dimension-checked."""
        if name not in self.rules:
            raise self.unknown("rule", name, self.rules)
        try:
            self.rules[name]._trace  # noqa: B018
        except RuleDefinitionError as error:
            raise BadValue(
                f"the rule {name} of the plugin {self.owners[name].name} cannot be loaded: {error}"
            ) from None
        return self.rules[name]

    def offered(self) -> list[Rule | GroupStep]:
        """The rules and the steps, by id."""
        both: dict[str, Rule | GroupStep] = {**self.rules, **self.steps}
        return [both[name] for name in sorted(both)]

    def unknown(self, what: str, name: str, known: Iterable[str]) -> BadValue:
        """Why a name cannot be used."""
        if name in self._refused:
            return BadValue(self._refused[name].message, self._refused[name].mend)
        mend = did_you_mean(name, known) or "Install the plugin that offers it."
        broken = " ".join(str(fault) for fault in self.faults)
        return BadValue(f"no installed plugin offers the {what} {quoted(name)}", f"{mend} {broken}".strip())

    def all_faults(self) -> list[Problem]:
        """The faults of loading, and those that tracing every rule brings out."""
        faults = list(self.faults)
        for name in self.rules:
            try:
                self.rule(name)
            except BadValue as error:
                faults.append(Problem(error.message, error.mend))
        return faults

    def _load(
        self,
        name: str,
        load: Callable[..., object],
        distribution: metadata.Distribution | None,
        *,
        is_built_in: bool = False,
    ) -> list[tuple[Plugin, Any]]:
        try:
            plugin = Plugin(name, load(), distribution, is_built_in)
            offers = offers_of(plugin)
        except (Exception, SystemExit) as error:
            package = f" (package {distribution.name})" if distribution else ""
            message = f"the plugin {name}{package} failed to load: {with_authors_line(error)}"
            self.faults.append(Problem(message, "Fix or uninstall it."))
            return []
        self.plugins.append(plugin)
        return [(plugin, offer) for offer in offers]

    def _unique(self, what: str, offers: list[tuple[str, Plugin, Any]]) -> dict[str, Any]:
        found: dict[str, tuple[Plugin, Any]] = {}
        for name, plugin, offer in sorted(offers, key=lambda offer: offer[0]):
            if name in found:
                owners = " and ".join(
                    f"{each.name} (package {each.package}, {own if isinstance(own, Path) else place_of(own._function)})"
                    for each, own in (found[name], (plugin, offer))
                )
                message = f"the {what} {name} is offered twice, by the plugins {owners}, so neither is used"
                self._refuse([name], Problem(message, "Rename one, or uninstall its plugin."))
            found[name] = plugin, offer
        return {name: offer for name, (_, offer) in found.items() if name not in self._refused}

    def _admit(self, declared: dict[str, Rule | GroupStep]) -> None:
        """Admit those whose fields agree with the rest of their own plugin's. Another plugin cannot disable them."""
        for plugin in self.plugins:
            for users, problem in clashes([each for name, each in declared.items() if self.owners[name] is plugin]):
                self._refuse(users, replace(problem, message=f"{problem.message}, so no rule may use it"))
        for name, each in declared.items():
            if name in self._refused:
                continue
            if isinstance(each, Rule):
                self.rules[name] = each
            else:
                self.steps[name] = each

    @cached_property
    def fields(self) -> dict[str, dict[str, Field]]:
        """Every plugin's, by kind, for where there is no ruleset to set the scope."""
        declared: dict[str, list[tuple[str, Field]]] = {}
        for each in sorted(self.offered(), key=lambda each: not self.owners[each.id].is_built_in):
            declared.setdefault(each.kind, []).extend(each._fields.items())
        for _, offer in self.kinds:
            if offer.reading:
                declared.setdefault(offer.name, []).extend(fields_read(offer.reading).items())
        return {kind: merged(own) for kind, own in declared.items()}

    @cached_property
    def log_options(self) -> dict[str, Field]:
        """The keys that plugins add to a component's entry for a log."""
        readings = (offer.reading for _, offer in self.kinds if offer.reading)
        return {name: field for reading in readings for name, field in reading.options._fields.items()}

    def _refuse(self, names: Iterable[str], problem: Problem) -> None:
        self.faults.append(problem)
        self._refused.update(dict.fromkeys(names, problem))


class _OnDemand(Registry):
    """Loads the plugins at the first question, and for `offering` only those that it needs.

    That is safe among the built-in ones: they share no kind, and each name begins with its plugin's. Any other plugin
    may offer anything, so beside one all are loaded.
    """

    def __init__(self) -> None:
        self.library, self._entries = None, entry_points()
        self._all_built_in = built_in().issuperset(self._entries)
        self._loaded: dict[tuple[metadata.EntryPoint, ...], Registry] = {}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(self._part(self._entries), name)

    def offering(self, names: Iterable[str]) -> Registry:
        if self._is_needed_whole():
            return self
        names = list(names)
        own = (each for each in self._entries if any(name.startswith(each.name.removesuffix("s")) for name in names))
        part = self._part(tuple(own))
        return self if self._is_needed_whole() else part

    @property
    def faults_met(self) -> list[Problem]:
        return self.faults if self._is_needed_whole() else []

    def _is_needed_whole(self) -> bool:
        loaded = self._loaded.copy()
        return not self._all_built_in or self._entries in loaded or any(each.faults for each in loaded.values())

    def _part(self, entries: tuple[metadata.EntryPoint, ...]) -> Registry:
        return self._loaded.get(entries) or self._loaded.setdefault(entries, Registry(entries=entries))


@cache
def installed() -> Registry:
    return _OnDemand()


def installed_with(plugins: Sequence[object]) -> Registry:
    """The installed plugins, and these modules beside them."""
    return Registry(plugins) if plugins else installed()
