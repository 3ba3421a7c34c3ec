"""Reference cases: one JSON object a line, each with the origin of its expected numbers."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from checker.errors import BadValue, InputError, Problem, did_you_mean, quoted
from checker.files import PathLike
from checker.read.sources import decoded, source_of
from checker.rules.plugins import Plugin
from checker.rules.registry import installed
from checker.units.table import parse_unit

_NEEDED = {"name": str, "origin": str, "rule": str, "kind": str, "inputs": dict}
_TYPES: dict[str, type | tuple[type, ...]] = {
    **_NEEDED,
    **{"params": dict, "verdict": str, "cause": str, "expect": dict, "outside": (bool, list)},
}
_TYPE_WORDS: dict[object, str] = {str: "text", dict: "an object, in { }", (bool, list): "true, false or a list"}
_CHOICES = {"verdict": ("pass", "fail", "not_assessed"), "cause": ("missing", "outside_range")}
_NOT_FIELDS = ("id", "kind", "group", "cases")


class Expected(NamedTuple):
    """The closed range that a value must lie in."""

    lo: float
    hi: float
    unit: str


class Case(NamedTuple):
    """One rule on one feature, and what must come out.

    `outside` says what is evidence from outside the rule: all, nothing, or the values named. None is not stated.
    """

    name: str
    origin: str
    rule: str
    kind: str
    inputs: Mapping[str, Any]
    params: Mapping[str, Any] = {}
    verdict: str | None = None
    cause: str | None = None
    expect: Mapping[str, Expected] = {}
    outside: bool | tuple[str, ...] | None = None
    file: Path | None = None
    line: int | None = None


def read_cases(*paths: PathLike) -> list[Case]:
    """The cases of these files, or of the `.jsonl` files in these folders. Bad input raises `InputError`."""
    problems: list[Problem] = []
    files: dict[Path, Path] = {}
    for path in map(Path, paths):
        files |= {file.resolve(): file for file in (sorted(path.glob("*.jsonl")) if path.is_dir() else [path])}
    cases: dict[str, Case] = {}
    for file in files.values():
        try:
            text = decoded(source_of(file, "cases"), [])
        except InputError as error:
            problems += error.problems
            continue
        for case in _cases_of(text, file, problems):
            if (other := cases.setdefault(case.name, case)) is not case:
                message = f"{quoted(case.name)} is already the name of the case at {other.file}:{other.line}"
                problems.append(Problem(message, "Rename one.", str(file), case.line, "name"))
    if problems:
        raise InputError(*problems)
    return list(cases.values())


def shipped_cases(*plugins: str) -> list[Case]:
    """The cases in `cases/*.jsonl` of the installed plugins with these entry-point names, or of them all."""
    registry = installed()
    known = [plugin.name for plugin in registry.plugins]
    if unknown := [name for name in plugins if name not in known]:
        mends = (" ".join([did_you_mean(name, known) or "Install it.", *map(str, registry.faults)]) for name in unknown)
        messages = (f"the plugin {quoted(name)} is not installed or did not load" for name in unknown)
        raise InputError(*map(Problem, messages, mends))
    chosen = [plugin for plugin in registry.plugins if not plugins or plugin.name in plugins]
    return [case for folder in dict.fromkeys(_folders(chosen)) for case in read_cases(folder)]


def _folders(plugins: Iterable[Plugin]) -> Iterator[Path]:
    for plugin in plugins:
        # A module that is in no package has only site-packages beside it.
        if getattr(plugin.module, "__package__", None) and (file := getattr(plugin.module, "__file__", None)):
            yield from filter(Path.is_dir, [Path(file).parent / "cases"])


def _cases_of(text: str, file: Path, problems: list[Problem]) -> Iterator[Case]:
    for number, line in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        if not line.strip():
            continue
        try:
            written = json.loads(line, object_pairs_hook=_without_repeats)
            faults = list(_faults(written))
        except BadValue as error:
            faults = [(None, error.message, error.mend)]
        except (ValueError, RecursionError) as error:
            cause = f": {error.msg.lower()} at column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
            faults = [(None, f"this is not valid JSON{cause}", "Write each case as one object on one line.")]
        problems += [Problem(message, mend, str(file), number, key) for key, message, mend in faults]
        if not faults:
            ranges = written.get("expect", {}).items()
            written["expect"] = {name: Expected(own["lo"], own["hi"], own["unit"]) for name, own in ranges}
            if isinstance(written.get("outside"), list):
                written["outside"] = tuple(written["outside"])
            yield Case(**written, file=file, line=number)


def _without_repeats(pairs: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadValue(f"{quoted(key)} is given twice", "Remove one.")
        found[key] = value
    return found


def _faults(case: Any) -> Iterator[tuple[str | None, str, str]]:
    if not isinstance(case, dict):
        raise BadValue("this is not a case", f"Write one object on each line, with {', '.join(_NEEDED)}.")
    yield from ((key, "the case needs this", "Add it.") for key in _NEEDED if case.get(key, "") == "")
    sound = {}
    for key, value in case.items():
        if key not in _TYPES:
            yield key[:80], "this is not a key of a case", did_you_mean(key, _TYPES)
        elif not isinstance(value, _TYPES[key]):
            yield key, f"this must be {_TYPE_WORDS[_TYPES[key]]}", ""
        elif key in _CHOICES and value not in _CHOICES[key]:
            yield key, f"{quoted(case[key])} cannot be expected", f"Use one of: {', '.join(_CHOICES[key])}."
        else:
            sound[key] = case[key]
    if not case.get("verdict") and not case.get("expect"):
        yield "expect", "the case expects nothing, so it could never be missed", "Give a `verdict`, `expect` or both."
    for key in (key for key in _NOT_FIELDS if key in sound.get("inputs", ())):
        yield f"inputs.{key}", "a case gives only the fields of one feature in one load case", "Remove it."
    for name, own in sound.get("expect", {}).items():
        try:
            _require_range(own)
        except BadValue as error:
            yield f"expect.{name[:80]}", error.message, error.mend
    named = sound["outside"] if isinstance(sound.get("outside"), list) else []
    for name in (name for name in named if name not in list(sound.get("expect", ()))):
        yield "outside", f"{quoted(str(name))} is not among the expected values", "Name values of `expect`."


def _require_range(own: Any) -> None:
    mend = 'Write it like {"lo": 2.4, "hi": 2.5, "unit": "mm"}, with "" as the unit of a plain number.'
    if not isinstance(own, dict) or own.keys() != set(Expected._fields) or not isinstance(own["unit"], str):
        raise BadValue("a range with its unit is needed here", mend)
    if not all(type(own[end]) in (int, float) and -math.inf < own[end] < 1e308 for end in ("lo", "hi")):
        raise BadValue("the ends of the range must be finite numbers", mend)
    if own["lo"] > own["hi"]:
        raise BadValue("`lo` is above `hi`, so no value could lie between them", "Swap them.")
    parse_unit(own["unit"])
