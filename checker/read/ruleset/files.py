"""Finds the files of a ruleset: the one that is named, and all that it extends."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, cast

from checker.errors import BadValue, InputError, Problem
from checker.files import Source, read_file
from checker.job.ruleset import RulesetFile
from checker.read.document import Document
from checker.read.library import library_paths, library_source, unknown_ruleset
from checker.read.sources import Given, named_by, source_of
from checker.read.tree import MAX_DEPTH, Keys
from checker.rules.registry import Registry

_KEYS = (
    *("name", "version", "description", "extends", "requires", "required_cases", "signatures"),
    *("fields", "tables", "params", "derive", "checks", "corrections"),
)


class OpenFile(NamedTuple):
    document: Document
    keys: Keys
    name: str
    version: str
    shipped: str | None

    @property
    def title(self) -> str:
        return f"{self.name} {self.version}"

    def closed(self) -> RulesetFile:
        lines = self.document.texts(self.keys.entries.get("corrections"), "corrections")
        return RulesetFile(self.document.source, self.title, self.shipped, tuple(text for text, _ in lines))


def open_files(
    given: Given | Sequence[Source | str], registry: Registry, problems: list[Problem], notices: list[str]
) -> list[OpenFile]:
    """Each file after all that it extends. In a list, which a report holds, they are already in that order."""
    files: dict[object, OpenFile] = {}
    if not isinstance(given, list):
        _gather(located(cast(Given, given), registry), registry, problems, notices, files, ())
    for each in given if isinstance(given, list) else ():
        if isinstance(each, str):
            _gather(located(each, registry), registry, problems, notices, files, ())
        else:
            files[each.name] = _opened(each, registry, problems, notices)
    return list(files.values())


def located(given: Given, registry: Registry, named_in: Source | None = None) -> Source:
    """A shipped name means the shipped ruleset, whatever lies in the library or the working folder."""
    if isinstance(given, str) and (offered := _offered(given, registry)):
        return source_of(offered, "ruleset")._replace(name=offered.name)
    if isinstance(given, str) and (own := library_source(registry, "rulesets", given)):
        return own
    if isinstance(given, str) and named_in:
        if not _looks_like_path(given):
            raise unknown_ruleset(registry, given)
        return named_by(named_in, given)
    if isinstance(given, str) and not _looks_like_path(given) and not os.path.exists(given):  # noqa: PTH110
        error = unknown_ruleset(registry, given)
        raise InputError(Problem(error.message + ", and there is no such file", error.mend))
    return source_of(given, "ruleset")


def _offered(name: str, registry: Registry) -> Path | None:
    return registry.offering([name]).rulesets.get(name)


def _looks_like_path(name: str) -> bool:
    return "/" in name or "\\" in name or name.lower().endswith((".yaml", ".yml", ".json"))


def _gather(
    source: Source,
    registry: Registry,
    problems: list[Problem],
    notices: list[str],
    files: dict[object, OpenFile],
    chain: tuple[object, ...],
) -> None:
    """Add a file after all that it extends. One that is reached twice is read once."""
    identity = source.path.resolve() if source.path else source.name
    if identity in chain or len(chain) > MAX_DEPTH:
        cause = "extends itself" if identity in chain else f"lies deeper than the limit of {MAX_DEPTH} rulesets"
        raise BadValue(f"{source.name} {cause}", "Remove it from `extends`.")
    if identity in files:
        return
    file = _opened(source, registry, problems, notices)
    for name, line in file.document.texts(file.keys.entries.get("extends"), "extends"):
        with file.document.noting(line, "extends"):
            _gather(located(name, registry, source), registry, problems, notices, files, (*chain, identity))
    files[identity] = file


def _opened(source: Source, registry: Registry, problems: list[Problem], notices: list[str]) -> OpenFile:
    document, offered = Document(source, problems, notices), _offered(Path(source.name).stem, registry)
    keys = document.root("ruleset", _KEYS, ("name", "version"))
    shipped = offered.stem if offered and offered.is_file() and offered.read_bytes() == source.data else None
    for own in library_paths(registry, "rulesets") if shipped else ():
        if own.stem == shipped and read_file(own) != source.data:
            notices.append(f"The library's {own.name} was not used, as a shipped ruleset has that name. Rename it.")
    return OpenFile(document, keys, document.text(keys, "name") or "", document.text(keys, "version") or "", shipped)
