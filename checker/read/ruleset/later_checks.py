"""Checks that a shipped ruleset has gained, whose ids a ruleset that extends it may have been using all along."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from checker.job.ruleset import Check
from checker.read.ruleset.files import OpenFile


class Merged(NamedTuple):
    """A check of the first tier: as read, as written, and its file."""

    check: Check
    written: dict[str, Any]
    file: OpenFile


def with_ids_apart(entries: Sequence[Merged]) -> list[Merged]:
    """Both checks run: the one with `since` takes its file's name before its id."""

    def renamed(check: Check, written: dict[str, Any], file: OpenFile) -> tuple[Check, dict[str, Any]]:
        others = (each for entry in entries if entry.file is not file for each in (entry.check, *entry.check.fallback))
        if "since" in written and any(each.id == check.id for each in others):
            check = check._replace(id=f"{file.shipped or file.name}.{check.id}")
            written = {**written, "id": check.id}
        if check.fallback and len(check.fallback) == len(written["fallback"]):
            tiers = [renamed(*each, file) for each in zip(check.fallback, written["fallback"], strict=True)]
            check = check._replace(fallback=tuple(second for second, _ in tiers))
            written = {**written, "fallback": [tree for _, tree in tiers]}
        return check, written

    return [Merged(*renamed(*entry), entry.file) for entry in entries]
