"""A ruleset, resolved: everything that it extends is merged in, and every override is recorded."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from checker.files import Source
from checker.rules.declarations import source_of
from checker.rules.fields import Field
from checker.rules.kinds import Kind
from checker.rules.log_reading import LogReading
from checker.rules.rule import Rule
from checker.rules.steps import GroupStep

Kinds = Mapping[str, Mapping[str, Field]]
SELECTORS = ("id", "group", "case")


class Check(NamedTuple):
    """`params` holds those that were given, in base units. A row without a field of `if_given` is not selected."""

    id: str
    rule: Rule
    params: Mapping[str, Any]
    applies_to: Mapping[str, tuple[Any, ...]]
    needs: tuple[str, ...]
    fallback: tuple["Check", ...]
    if_given: tuple[str, ...] = ()


class Derivation(NamedTuple):
    step: GroupStep
    params: Mapping[str, Any]


class RulesetFile(NamedTuple):
    """`shipped` is the name by which a plugin offers it. `corrections` has a line for each edition after the first."""

    source: Source
    title: str
    shipped: str | None
    corrections: tuple[str, ...]

    @property
    def edition(self) -> int:
        return len(self.corrections) + 1


class Ruleset(NamedTuple):
    """`resolved` is the same ruleset as one file that extends nothing. `files` begins with the one that was named.

    `fields` holds each kind's fields, of which the `spare` ones are of plugins that the ruleset does not use.
    `about` holds what the plugins that it does use know of each kind.
    """

    name: str
    version: str
    description: str
    checks: tuple[Check, ...]
    derive: tuple[Derivation, ...]
    required_cases: Mapping[str, tuple[str, ...]]
    signatures: tuple[str, ...]
    extends: tuple[str, ...]
    overrides: tuple[str, ...]
    fields: Mapping[str, Mapping[str, Field]]
    resolved: Mapping[str, Any]
    files: tuple[RulesetFile, ...]
    notices: tuple[str, ...]
    spare: Mapping[str, frozenset[str]]
    about: Mapping[str, Sequence[Kind]]

    def all_checks(self) -> list[Check]:
        """Each check, followed by its fallback."""
        return [each for check in self.checks for each in (check, *check.fallback)]

    def covered(self, kind: str) -> frozenset[str]:
        """The failure modes that the first tier covers."""
        return frozenset(mode for check in self.checks if check.rule.kind == kind for mode in check.rule.covers)

    def readings(self) -> dict[str, LogReading]:
        """For the kinds that are checked."""
        offers = ((kind, each) for kind in self.kinds() for each in reversed(self.about.get(kind, ())))
        return {kind: each.reading for kind, each in offers if each.reading}

    def source_of(self, rule: Rule) -> str:
        """The rule's source, for the params that this ruleset gives it."""
        return source_of(rule, *(check.params for check in self.all_checks() if check.rule.id == rule.id))

    def kinds(self) -> list[str]:
        return list(dict.fromkeys(check.rule.kind for check in self.checks))
