"""Finds the installed plugins, and asks one what it offers."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import pluggy

from checker.errors import RuleDefinitionError, did_you_mean
from checker.rules import hooks
from checker.rules.kinds import Kind
from checker.rules.rule import Rule, place_of
from checker.rules.steps import GroupStep

_OFFERS: dict[str, tuple[type, ...]] = {
    "checker_rules": (Rule, Kind),
    "checker_steps": (GroupStep,),
    "checker_rulesets": (Path,),
}
PRODUCT = "design-code-checker"


@dataclass(eq=False)
class Plugin:
    name: str
    module: Any
    distribution: metadata.Distribution | None
    is_built_in: bool = False

    @property
    def package(self) -> str:
        return self.distribution.name if self.distribution else self.name

    @property
    def version(self) -> str:
        return self.distribution.version if self.distribution else str(getattr(self.module, "__version__", "0"))


def entry_points() -> tuple[metadata.EntryPoint, ...]:
    return tuple(sorted(metadata.entry_points(group=hooks.PROJECT), key=lambda entry: (entry.name, entry.value)))


@cache
def built_in() -> frozenset[metadata.EntryPoint]:
    return frozenset(entry for product in metadata.distributions(name=PRODUCT) for entry in product.entry_points)


def offers_of(plugin: Plugin) -> list[Any]:
    """Its rules, kinds, steps and rulesets. It has a manager of its own, so that a fault stops no other plugin."""
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    _refuse_misspelt_hooks(manager, plugin)
    manager.register(plugin.module, plugin.name)
    manager.check_pending()
    offers = [offer for hook in _OFFERS for offer in _called(manager, hook)]
    if not offers:
        raise RuleDefinitionError(f"It offers nothing. Implement one of {', '.join(_OFFERS)}, under @hookimpl.")
    return offers


def _called(manager: pluggy.PluginManager, hook: str) -> list[Any]:
    caller, wanted = getattr(manager.hook, hook), _OFFERS[hook][0].__name__
    if not caller.get_hookimpls():
        return []
    function, answers = caller.get_hookimpls()[0].function, caller()
    if not answers or not isinstance(answers[0], Iterable) or isinstance(answers[0], str | Kind):
        raise _mistake(function, f"{hook} returns no list. End it with return [...], with each {wanted} in it.")
    offers = [offer for offered in answers for offer in offered]
    for offer in offers:
        if not isinstance(offer, _OFFERS[hook]):
            mend = " Put @rule(...) above that function." if callable(offer) and hook == "checker_rules" else ""
            raise _mistake(function, f"{hook} gave {getattr(offer, '__name__', offer)!r}, which is no {wanted}.{mend}")
    return offers


def _refuse_misspelt_hooks(manager: pluggy.PluginManager, plugin: Plugin) -> None:
    """pluggy passes over a hook that is not marked, and whatever it offers would be lost without a word."""
    for name in dir(plugin.module):
        function = getattr(plugin.module, name, None)
        if not inspect.isroutine(function):
            continue
        marks = manager.parse_hookimpl_opts(plugin.module, name)
        hook = (marks["specname"] if marks else None) or name
        if hook in _OFFERS and marks is None:
            raise _mistake(function, f"{name} is not marked as a hook. Put @hookimpl above it.")
        if hook not in _OFFERS and (marks is not None or name.startswith(f"{hooks.PROJECT}_")):
            raise _mistake(function, f"{hook} is not a hook. {did_you_mean(hook, _OFFERS)}")


def _mistake(function: Callable[..., Any], message: str) -> RuleDefinitionError:
    return RuleDefinitionError(f"{place_of(function)}: {message}" if hasattr(function, "__code__") else message)
