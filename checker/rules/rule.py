"""A rule: a traced function, with what a reader must know before trusting it."""

import inspect
import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from checker.errors import RuleDefinitionError, did_you_mean
from checker.files import file_name
from checker.rules.calc import Calc
from checker.rules.fields import Field, Inputs, Params
from checker.rules.figures import Figure, Row
from checker.rules.tables import LimitTable
from checker.rules.trace import Trace

Drawing = TypeVar("Drawing", bound=Callable[[Row], Figure | None])
# Begins the id of a rule that a ruleset writes. No plugin's id can hold a colon.
WRITTEN = "ruleset:"
_CORE = Path(__file__).parent.parent


class Evidence(StrEnum):
    """How far a method has been confirmed."""

    REPRODUCES_SOURCE = "reproduces the source's figures"
    INDEPENDENT_SOLUTION = "checked against an independent solution"
    SECONDARY_SOURCES = "from secondary sources"
    UNCONFIRMED = "unconfirmed"


class SourceBy(NamedTuple):
    """A source for each choice of a param, such as the edition of a standard. A report cites the one that was used."""

    param: str
    sources: Mapping[str, str]


class Rule:
    """Made by the `rule` decorator."""

    def __init__(
        self,
        function: Callable[..., None],
        inputs: type[Inputs],
        params: type[Params] | None,
        *,
        id: str,
        title: str,
        source: str | SourceBy,
        evidence: Evidence,
        evidence_note: str = "",
        covers: Sequence[str] = (),
        leaves_out: Sequence[str] = (),
        assumptions: Sequence[str] = (),
        corrections: Sequence[str] = (),
    ) -> None:
        self._source_by = source if isinstance(source, SourceBy) else None
        source = _every_source(source, params) if isinstance(source, SourceBy) else source
        if not isinstance(source, str) or not source.strip() or not isinstance(evidence, Evidence):
            raise RuleDefinitionError(f"The rule {id} must state its `source`, and its `evidence` as an Evidence.")
        if any(isinstance(words, str) for words in (covers, leaves_out, assumptions)):
            raise RuleDefinitionError("`covers`, `leaves_out` and `assumptions` are lists. Put [ ] round the text.")
        if not inputs._kind:
            raise RuleDefinitionError(
                f'{inputs.__name__} names no kind. Write class {inputs.__name__}(Inputs, kind="…").'
            )
        self.id, self.title, self.source = id, title, source
        self.evidence, self.evidence_note = evidence, evidence_note
        self.covers, self.leaves_out, self.assumptions = tuple(covers), tuple(leaves_out), tuple(assumptions)
        self.description = inspect.cleandoc(function.__doc__ or "")
        self.kind, self.corrections = inputs._kind, checked_corrections(corrections)
        self._function, self._inputs, self._params = function, inputs, params
        self._copies: Mapping[str, LimitTable] = {}
        self._drawings: list[Callable[[Row], Figure | None]] = []

    def figure(self, draw: Drawing) -> Drawing:
        """Decorate a function that draws a figure for one assessed row, or gives None where it has none."""
        self._drawings.append(draw)
        return draw

    @property
    def _fields(self) -> dict[str, Field]:
        return self._inputs._fields

    @property
    def _param_fields(self) -> dict[str, Field]:
        return self._params._fields if self._params else {}

    @property
    def _place(self) -> str:
        return place_of(self._function)

    @cached_property
    def _trace(self) -> Trace:
        """Traced when a ruleset first names the rule, so that a check pays only for the rules that it uses."""
        calc, inputs = Calc(), self._inputs()
        params = self._params() if self._params else None
        trace, calc._copies = calc._trace, self._copies
        trace.inputs = {name: term._node for name, term in vars(inputs).items()}
        trace.params = {name: term._node for name, term in vars(params).items()} if params else {}
        for name, field in self._fields.items():
            if field.per:
                trace.lists[field.per] = (*trace.lists.get(field.per, ()), name)
        try:
            self._function(*((inputs, params, calc) if params else (inputs, calc)))
        except (Exception, SystemExit) as error:
            raise RuleDefinitionError(f"{authors_line(error) or self._place}: {explained(error)}") from error
        if not trace.criteria:
            raise RuleDefinitionError(
                f"{self._place}: The rule {self.id} has no criterion, so it could never fail. "
                "Add calc.require(name, demand <= capacity)."
            )
        return trace


def rule(
    id: str,
    *,
    title: str,
    source: str | SourceBy,
    evidence: Evidence,
    evidence_note: str = "",
    covers: Sequence[str],
    leaves_out: Sequence[str],
    assumptions: Sequence[str] = (),
    corrections: Sequence[str] = (),
) -> Callable[[Callable[..., None]], Rule]:
    """Declare a rule: `def name(inputs: MyInputs, params: MyParams, calc: Calc)`, where `params` may be left out.

    `covers` and `leaves_out` name failure modes; a mode that another check on the feature covers, by the same name,
    is not listed as left out. `assumptions` are printed with the rule. The docstring describes it.
    `corrections` has a line for each edition after the first, which says what was wrong in the one before.
    """
    require_id(id)

    def declare(function: Callable[..., None]) -> Rule:
        inputs, params = _declared_classes(function)
        return Rule(
            function,
            inputs,
            params,
            id=id,
            title=title,
            source=source,
            evidence=evidence,
            evidence_note=evidence_note,
            covers=covers,
            leaves_out=leaves_out,
            assumptions=assumptions,
            corrections=corrections,
        )

    return declare


def _every_source(by: SourceBy, params: type[Params] | None) -> str:
    field = params._fields.get(by.param) if params and isinstance(by.param, str) else None
    if not field or field.type != "choice":
        raise RuleDefinitionError(
            'A source follows a parameter that is a choice. Name it, as in SourceBy("edition", …).'
        )
    if set(by.sources) != set(field.choices) or not all(isinstance(each, str) and each for each in by.sources.values()):
        raise RuleDefinitionError(f"Give a source for each {by.param}, and for no other: {', '.join(field.choices)}.")
    return " ".join(f"With {by.param} {name}: {by.sources[name].rstrip('.')}." for name in field.choices)


def checked_corrections(lines: Sequence[str]) -> tuple[str, ...]:
    if isinstance(lines, str) or not all(isinstance(line, str) and line.strip() for line in lines):
        raise RuleDefinitionError("`corrections` is a list, with a line of text for each edition after the first.")
    return tuple(lines)


def require_id(id: str) -> None:
    if not isinstance(id, str) or not re.fullmatch(r"[a-z][a-z0-9_]*(\.[a-z0-9_]+)*", id):
        raise RuleDefinitionError(f"{id!r} cannot be an id. Use lower case and dots, such as 'pipe.wall_thickness'.")


def place_of(function: Callable[..., Any]) -> str:
    return f"{function.__code__.co_filename}:{function.__code__.co_firstlineno}"


def place_of_field(name: str, field: Field) -> str:
    """The file and line that declare a field, or nothing where its source cannot be read."""
    classes: list[type] = [Inputs]
    for declaring in classes:
        classes += declaring.__subclasses__()
        if vars(declaring).get(name) is field:
            with suppress(OSError, TypeError):
                lines, first = inspect.getsourcelines(declaring)
                own = (number for number, line in enumerate(lines, first) if re.match(rf"\s+{name}\s*[:=]", line))
                return f"{inspect.getsourcefile(declaring)}:{next(own, first)}"
    return ""


def authors_line(error: BaseException) -> str:
    """The innermost file and line of an error that is not the core's own."""
    if isinstance(error, SyntaxError) and error.filename:
        return f"{error.filename}:{error.lineno}"
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    for file, line in reversed(places):
        foreign = file.startswith("<") or {"importlib", "pluggy", "numpy"} & set(Path(file).parts)
        if not foreign and not Path(file).is_relative_to(_CORE):
            return f"{file}:{line}"
    return ""


def with_authors_line(error: BaseException) -> str:
    """For the plugin's author, who can open the file."""
    return ": ".join(filter(None, (authors_line(error), explained(error))))


def fault(what: str, error: BaseException) -> str:
    """For a report, whose reader is not told where the plugin is installed."""
    return ": ".join(filter(None, (what, file_name(authors_line(error)), explained(error).rstrip(".")))) + "."


def explained(error: BaseException) -> str:
    if isinstance(error, AttributeError) and isinstance(error.obj, Inputs | Params) and error.name:
        mend = did_you_mean(error.name, error.obj._fields) or "Declare it there."
        return f"{type(error.obj).__name__} declares no field {error.name}. {mend}"
    return str(error) if isinstance(error, RuleDefinitionError) else f"{type(error).__name__}: {error}"


def _declared_classes(function: Callable[..., None]) -> tuple[type[Inputs], type[Params] | None]:
    names = function.__code__.co_varnames[: function.__code__.co_argcount]
    annotations = [function.__annotations__.get(name) for name in names[:-1]]
    classes: list[Any] = [function.__globals__.get(each) if isinstance(each, str) else each for each in annotations]
    if len(classes) in (1, 2):
        pairs = zip(classes, (Inputs, Params), strict=False)
        if all(isinstance(declared, type) and issubclass(declared, base) for declared, base in pairs):
            return classes[0], classes[1] if len(classes) == 2 else None
    raise RuleDefinitionError(
        "A rule's arguments are (inputs: MyInputs, params: MyParams, calc: Calc), or the same without params. "
        "Annotate them with classes that are defined above the rule."
    )
