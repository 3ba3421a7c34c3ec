"""The company's library: a folder with its own `rulesets/`, `materials/` and `templates/`, usable by name.

A job's registry carries the folder. The registry that recomputes a report has none, so only attachments count there.
"""

from __future__ import annotations

import copy
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from checker.errors import BadValue, InputError, Problem, did_you_mean, quoted
from checker.files import PathLike, Source, read_file
from checker.rules.registry import Registry, installed_with

LIBRARY_VARIABLE = "CHECKER_LIBRARY"
DATA_SUFFIXES = (".yaml", ".yml", ".json")
_SHELVES = ("rulesets", "materials", "templates")

Shelf = Literal["rulesets", "materials"]


def registry_for(library: PathLike | None = None, plugins: Sequence[object] = ()) -> Registry:
    """The installed plugins and `plugins`, with the library that is given, or else the one in CHECKER_LIBRARY."""
    registry = installed_with(plugins)
    if library is None and not os.environ.get(LIBRARY_VARIABLE):
        return registry
    name, field = (os.environ[LIBRARY_VARIABLE], LIBRARY_VARIABLE) if library is None else (library, "--library")
    if not name or not os.path.isdir(name):  # noqa: PTH112
        raise InputError(Problem("there is no such folder", "Check the path.", os.fspath(name), field=field))
    if not any(Path(name, shelf).is_dir() for shelf in _SHELVES):
        mend = "Name the folder that holds rulesets/, materials/ or templates/."
        raise InputError(Problem("this is not a library", mend, os.fspath(name), field=field))
    return with_library(registry, Path(name))


def with_library(registry: Registry, folder: Path | None) -> Registry:
    if registry.library != folder:
        registry = copy.copy(registry)
        registry.library = folder
    return registry


def library_paths(registry: Registry, shelf: Shelf) -> list[Path]:
    """The YAML and JSON files on one shelf, by name. Without a library there are none."""
    return [path for path in _entries(registry, shelf) if path.suffix.lower() in DATA_SUFFIXES and not path.is_dir()]


def library_sources(registry: Registry, shelf: Shelf) -> list[Source]:
    """Those files, read. Whoever takes something from one puts that file among the job's, so that it is attached."""
    return [Source(str(path), read_file(path), path) for path in library_paths(registry, shelf)]


def library_source(registry: Registry, shelf: Shelf, name: str) -> Source | None:
    """The file that has this name before its ending."""
    found = [path for path in library_paths(registry, shelf) if path.stem == name]
    if len(found) > 1:
        message = f"{quoted(name)} may be {' or '.join(path.name for path in found)} in the library"
        raise InputError(Problem(message, "Rename or remove one.", str(found[0].parent)))
    return Source(str(found[0]), read_file(found[0]), found[0]) if found else None


def ruleset_names(registry: Registry) -> list[str]:
    """The shipped ones, and then the library's."""
    return list(dict.fromkeys([*registry.rulesets, *(path.stem for path in library_paths(registry, "rulesets"))]))


def unknown_ruleset(registry: Registry, name: str) -> BadValue:
    error = registry.unknown("ruleset", name, ruleset_names(registry))
    if registry.library:
        return BadValue(f"{error.message}, nor does the library {registry.library}", error.mend)
    return BadValue(error.message, f"{error.mend} If it is your company's, give --library or set {LIBRARY_VARIABLE}.")


def library_templates(registry: Registry, given: PathLike | None) -> Path | None:
    """The folder under templates/ that `given` names. With nothing given, templates/ itself, if it holds any."""
    entries = _entries(registry, "templates")
    if given is None:
        return next((path.parent for path in entries if path.suffix.lower() in (".html", ".css")), None)
    sets = {path.name: path for path in entries if path.is_dir()}
    if isinstance(given, str) and sets and given not in sets and not os.path.exists(given):  # noqa: PTH110
        message = "this is neither a folder nor a set of templates in the library"
        raise InputError(Problem(message, did_you_mean(given, sets) or "Check the path.", given))
    return sets.get(given) if isinstance(given, str) else None


def template_sets(registry: Registry) -> list[str]:
    return [path.name for path in _entries(registry, "templates") if path.is_dir()]


def _entries(registry: Registry, shelf: str) -> list[Path]:
    if registry.library is None or not (registry.library / shelf).exists():
        return []
    try:
        return sorted(path for path in (registry.library / shelf).iterdir() if not path.name.startswith("."))
    except OSError as error:
        message = f"cannot be read: {str(error.strerror).lower()}"
        raise InputError(Problem(message, "Check the library.", str(registry.library / shelf))) from None
