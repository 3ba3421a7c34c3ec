"""YAML and JSON as a tree in which every scalar is still the text that was typed, with its line."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from checker.errors import InputError, Problem, quoted

MAX_DEPTH = 32
MAX_VALUES = 3_000_000
MAX_ALIASED_VALUES = 500_000

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels", "Check the brackets."
_NOTHING = ("", "~", "null", "Null", "NULL")
# No-break spaces come with pasted text. Only those that indent or follow a key are made plain: others may be in a name.
_PASTED_SPACES = r"(?m)^(?:[ \xa0\u202f]|-(?=\s))++(?:\w+:[\xa0\u202f])?|(?:^|[{,]\s*+)\w+:[\xa0\u202f]"
# JSON writes a character past U+FFFF as two escapes, which YAML does not join.
_ESCAPES = r"\\\\|\\u([dD][89abAB][0-9a-fA-F]{2})\\u([dD][c-fC-F][0-9a-fA-F]{2})"


class Scalar(NamedTuple):
    """`text` is None where nothing was written. `column` is that of the text's first character, from 1."""

    text: str | None
    line: int
    column: int = 1


class Items(NamedTuple):
    items: list["Tree"]
    line: int


class Keys(NamedTuple):
    entries: dict[str, "Tree"]
    key_lines: dict[str, int]
    line: int


Tree = Scalar | Items | Keys


def parse_tree(text: str, file: str, problems: list[Problem]) -> Tree:
    """The file's one document. What leaves the rest readable goes to `problems`; the rest is raised."""
    if text.lstrip().startswith("{"):
        text = re.sub(_ESCAPES, _joined, text).replace("\t", " ")
    text = text.rstrip("\x1a")
    if not text.isascii():
        text = re.sub(_PASTED_SPACES, lambda found: found[0].replace("\xa0", " ").replace("\u202f", " "), text)
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER), file, problems).document()
    except yaml.YAMLError as error:
        raise InputError(*problems, _syntax_problem(error, text, file)) from None


def plain(tree: Tree) -> Any:
    """The tree as dicts, lists and text."""
    if isinstance(tree, Scalar):
        return tree.text
    if isinstance(tree, Items):
        return [plain(item) for item in tree.items]
    return {key: plain(entry) for key, entry in tree.entries.items()}


class _Builder:
    def __init__(self, events: Iterator[Any], file: str, problems: list[Problem]) -> None:
        self._events, self._file, self._problems = events, file, problems
        self._anchors: dict[str, tuple[Tree, int, int]] = {}
        self._values = self._aliased = self._deepest = 0

    def document(self) -> Tree:
        documents = []
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                tree = self._node(next(self._events), 1)
                if not isinstance(tree, Scalar) or tree.text is not None:
                    documents.append(tree)
            if len(documents) > 1:
                self._stop("a second document begins here", "Keep one in each file.", event.start_mark.line + 1)
        return documents[0] if documents else Scalar(None, 1)

    def _node(self, event: Any, depth: int) -> Tree:
        line, column = event.start_mark.line + 1, event.start_mark.column + 1
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), depth, line)
        before, deepest_before = self._values, self._deepest
        self._deepest = depth
        self._count(1, depth, line)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            self._problems.append(Problem(f"the tag {quoted(event.tag)} is not read", "Remove it.", self._file, line))
        tree: Tree
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.value.strip() or (not event.style and event.value in _NOTHING)
            tree = Scalar(None if empty else event.value.strip(), line, column + bool(event.style))
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = Items([], line)
            while not isinstance(inner := next(self._events), yaml.SequenceEndEvent):
                tree.items.append(self._node(inner, depth + 1))
        else:
            tree = self._mapping(depth, line)
        if event.anchor:
            self._anchors[event.anchor] = tree, self._values - before, self._deepest - depth
        self._deepest = max(self._deepest, deepest_before)
        return tree

    def _mapping(self, depth: int, line: int) -> Keys:
        keys = Keys({}, {}, line)
        merged: list[Tree] = []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key, value = self._node(event, depth + 1), self._node(next(self._events), depth + 1)
            if not isinstance(key, Scalar) or key.text is None:
                self._problems.append(Problem("a key must be a name", "Write `name: value`.", self._file, key.line))
            elif key.text == "<<":
                merged += value.items if isinstance(value, Items) else [value]
            elif key.text in keys.entries:
                message = f"given twice, here and on line {keys.key_lines[key.text]}"
                self._problems.append(Problem(message, "Remove one.", self._file, key.line, key.text))
            else:
                keys.entries[key.text], keys.key_lines[key.text] = value, key.line
        for other in merged:
            if not isinstance(other, Keys):
                self._problems.append(Problem("`<<` merges only mappings", "Write `<<: *anchor`.", self._file, line))
                continue
            for name in (name for name in other.entries if name not in keys.entries):
                keys.entries[name], keys.key_lines[name] = other.entries[name], other.key_lines[name]
        return keys

    def _alias(self, anchor: str, depth: int, line: int) -> Tree:
        if anchor not in self._anchors:
            self._stop(f"the alias {quoted(anchor)} has no complete anchor above it", "Define the anchor first.", line)
        tree, size, height = self._anchors[anchor]
        self._aliased += size
        if self._aliased > MAX_ALIASED_VALUES:
            message = f"aliases expand to more than the limit of {MAX_ALIASED_VALUES:,} values"
            self._stop(message, "Put shared values in `defaults` or a group.", line)
        self._count(size, depth + height, line)
        self._deepest = max(self._deepest, depth + height)
        return tree

    def _count(self, values: int, depth: int, line: int) -> None:
        self._values += values
        if depth > MAX_DEPTH:
            self._stop(*_TOO_DEEP, line)
        if self._values > MAX_VALUES:
            self._stop(f"more than the limit of {MAX_VALUES:,} keys and values", "Give many features as a log.", line)

    def _stop(self, message: str, mend: str, line: int) -> None:
        raise InputError(*self._problems, Problem(message, mend, self._file, line))


def _joined(found: re.Match[str]) -> str:
    return bytes.fromhex(found[1] + found[2]).decode("utf-16-be") if found[1] else found[0]


def _syntax_problem(error: yaml.YAMLError, text: str, file: str) -> Problem:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        found = re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, found.start() if found else 0) + 1
        return Problem("there is a control character in the text", "Remove it, or save as plain UTF-8.", file, line)
    line = error.problem_mark.line + 1
    if "nesting depth" in str(error.problem):
        return Problem(*_TOO_DEEP, file, line)
    written = "".join(text.split("\n", line)[line - 1 : line])
    mend = "Check the indentation and the brackets, and put quotes round text that holds `:` or begins with a sign."
    if re.match(r" *[\t\xa0]", written):
        mend = "Indent with ordinary spaces, not tabs."
    begun = f" ({error.context}, begun on line {error.context_mark.line + 1})" if error.context_mark else ""
    return Problem(f"this is not valid YAML or JSON: {error.problem}{begun}", mend, file, line)
