"""Input fields and params: their units, what is impossible for them, and how their text is read."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, NamedTuple, Self, overload

import numpy as np

from checker.errors import BadValue, RuleDefinitionError, did_you_mean, quoted
from checker.formula.graph import Axis, Input, Node, Sort
from checker.formula.terms import Term
from checker.rules.figures import Sketch
from checker.rules.material_form import MaterialForm
from checker.units.parsing import parse_quantity
from checker.units.printing import quantity_text
from checker.units.table import NO_UNIT, Unit, UnitSystem, describe

FieldType = Literal["number", "flag", "choice", "text", "records", "file"]
RESERVED = ("id", "kind", "group", "case", "cases", "nothing_found")
_FLAGS = {"true": 1.0, "yes": 1.0, "false": 0.0, "no": 0.0}


class Bounds(NamedTuple):
    """What is physically possible, in base units. Past these a value is bad input, not merely out of range."""

    low: float = -np.inf
    high: float = np.inf
    low_open: bool = False
    high_open: bool = False
    whole: bool = False

    def allow(self, value: Any) -> Any:
        above = value > self.low if self.low_open else value >= self.low
        below = value < self.high if self.high_open else value <= self.high
        return above & below & (value % 1 == 0) if self.whole else above & below

    def text(self, unit: Unit, system: UnitSystem = "si") -> str:
        parts = ["a whole number"] if self.whole else []
        if self.low > -np.inf:
            parts.append(f"{'above' if self.low_open else 'at least'} {quantity_text(self.low, unit, system, 6)}")
        if self.high < np.inf:
            parts.append(f"{'below' if self.high_open else 'at most'} {quantity_text(self.high, unit, system, 6)}")
        return " and ".join(parts)

    def widened(self, other: "Bounds") -> "Bounds":
        low, low_open = min((self.low, self.low_open), (other.low, other.low_open))
        high, high_closed = max((self.high, not self.high_open), (other.high, not other.high_open))
        return Bounds(low, high, low_open, not high_closed, self.whole and other.whole)


ANY_VALUE = Bounds()


class Spelt(str):
    """A choice, with the spelling in which it was `written`, which may say more than the choice does."""

    written: str

    @classmethod
    def of(cls, choice: str, written: str) -> Self:
        made = cls(choice)
        made.written = written
        return made


class Unlisted(str):
    """A word in a log that is none of its field's choices."""


class FileForm(NamedTuple):
    """How a field's file is read. See `series_file` and `records_file`."""

    column_field: str | None = None
    factor_field: str | None = None
    quantities: Mapping[str, Sequence[str]] = {}
    fills: str | None = None
    passed_over: tuple[str, ...] = ()


PLAIN_FILE = FileForm()


@dataclass(eq=False, repr=False)
class Field:
    """A declaration. On an instance of `Inputs` or `Params`, its name gives a `Term`."""

    type: FieldType
    meaning: str
    symbol: str = ""
    unit: Unit = NO_UNIT
    default: Any = None
    bounds: Bounds = ANY_VALUE
    choices: tuple[str, ...] = ()
    spellings: tuple[tuple[str, str], ...] = ()
    per: str | None = None
    one_for_all: bool = False
    parts: tuple[tuple[str, "Field"], ...] = ()
    unit_field: str | None = None
    headers: tuple[str, ...] = ()
    optional: bool = False
    derived: bool = False
    file: FileForm = PLAIN_FILE
    prefixes: tuple[str, ...] = ()
    sketches: tuple[tuple[str, Sketch], ...] = ()
    material: MaterialForm | None = None
    life: bool = False

    @overload
    def __get__(self, instance: None, owner: Any) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: Any) -> Term: ...
    def __get__(self, instance: object, owner: Any) -> Self | Term:
        return self

    def but(self, *, symbol: str | None = None, meaning: str | None = None, default: float | str | None = None) -> Self:
        """The same field for another rule, with that rule's own symbol, meaning or default."""
        changed = replace(self, symbol=symbol or self.symbol, meaning=meaning or self.meaning)
        if default is not None:
            try:
                changed.default = self.parse(str(default), written_in=self.unit)
            except BadValue as error:
                raise RuleDefinitionError(f"The default {error.message}. {error.mend}") from None
        return changed

    @property
    def holds_floats(self) -> bool:
        """Whether its column is of floats, as against objects."""
        return self.type in ("number", "flag") and self.per is None

    @property
    def companions(self) -> tuple[str, ...]:
        """The fields that say how its file is read."""
        return tuple(filter(None, (self.unit_field, self.file.column_field, self.file.factor_field)))

    @property
    def description(self) -> str:
        """What sort of value it takes. Two declarations of one name must agree on this."""
        if self.type == "records":
            return "a list of " + ", ".join(f"{name} ({part.description})" for name, part in self.parts)
        if self.file.fills:
            return f"a file with the {self.file.fills}"
        single = describe(self.unit.dimension) if self.type in ("number", "file") else f"a {self.type}"
        return f"{'a file with ' * (self.type == 'file')}{single} for each {self.per}" if self.per else single

    def parse(self, text: str, *, written_in: Unit | None = None) -> float | str:
        """One value, or one item of a list, from the text that the user wrote."""
        if self.type in ("number", "file"):
            prefix = next((each for each in self.prefixes if text.casefold().startswith(each.casefold())), None)
            if prefix:
                value = parse_quantity(text[len(prefix) :].lstrip(" -"), self.unit, written_in=self.unit)
            else:
                value = parse_quantity(text, self.unit, written_in=written_in)
            if not self.bounds.allow(value):
                raise BadValue(f"{quoted(text)} is not possible", f"It must be {self.bounds.text(self.unit)}.")
            return value
        if self.type == "flag":
            if _folded(text) not in _FLAGS:
                raise BadValue(f"{quoted(text)} is not a flag", "Write true or false.")
            return _FLAGS[_folded(text)]
        if self.type == "text" or text in self.choices:
            return text
        known = {_folded(spelling): name for spelling, name in self.spellings}
        known |= {_folded(name): name for name in self.choices}
        if _folded(text) not in known:
            raise BadValue(f"{quoted(text)} is not one of the choices", did_you_mean(text, self.choices, listed=30))
        return Spelt.of(known[_folded(text)], text)

    def node(self, name: str, *, is_param: bool = False) -> Node:
        axis = Axis(self.per) if self.per else None
        if self.type == "records":
            parts = {
                part: Node(
                    "input",
                    dimension=field.unit.dimension,
                    unit=field.unit,
                    axis=axis,
                    detail=Input(name, field.symbol, self.default, is_param, index),
                )
                for index, (part, field) in enumerate(self.parts)
            }
            return Node("records", detail=parts)
        is_text = self.type in ("choice", "text") or self.file.fills
        sort: Sort = "condition" if self.type == "flag" else "text" if is_text else "number"
        detail = Input(name, self.symbol, self.default, is_param, choices=self.choices, derived=self.derived)
        return Node("input", sort=sort, dimension=self.unit.dimension, unit=self.unit, axis=axis, detail=detail)


class _Declarations:
    _fields: ClassVar[dict[str, Field]] = {}
    _are_params: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        members = {name: value for base in reversed(cls.__mro__) for name, value in vars(base).items()}
        cls._fields = {name: value for name, value in members.items() if isinstance(value, Field)}
        for name, field in cls._fields.items():
            if name in RESERVED or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                raise RuleDefinitionError(f"{name!r} cannot name a field. Use lower case, and none of {RESERVED}.")
            if field.unit_field and field.unit_field not in cls._fields:
                raise RuleDefinitionError(f"{name} takes its unit from {field.unit_field}, which is not declared.")
            for other in filter(None, (*field.companions, field.file.fills)):
                if other not in cls._fields:
                    raise RuleDefinitionError(f"{name} is read with {other}, which is not declared.")
            if field.file.fills and cls._fields[field.file.fills].type != "records":
                raise RuleDefinitionError(f"{name} fills {field.file.fills}, which must be a list of records.")
            if field.file.factor_field and cls._fields[field.file.factor_field].unit.dimension != field.unit.dimension:
                raise RuleDefinitionError(f"{field.file.factor_field} must measure what {name} does.")
            if field.material and field.material.temperature not in cls._fields:
                raise RuleDefinitionError(f"{name} is read with {field.material.temperature}, which is not declared.")
            if cls._are_params and field.per:
                raise RuleDefinitionError(f"The parameter {name} cannot be a list. Make it an input field.")

    def __init__(self) -> None:
        for name, field in self._fields.items():
            vars(self)[name] = Term(field.node(name, is_param=self._are_params))


class Inputs(_Declarations):
    """The fields that a rule reads from a feature: `class Pipe(Inputs, kind="pipe")`, with a field on each line."""

    _kind: ClassVar[str] = ""

    def __init_subclass__(cls, kind: str = "") -> None:
        super().__init_subclass__()
        cls._kind = kind or cls._kind


class Params(_Declarations):
    """The settings that a ruleset gives a rule. One with no default must be given, unless it is `optional`."""

    _are_params = True


def read_with(names: Collection[str], fields: Mapping[str, Field]) -> set[str]:
    """The fields that say how the files of these are read, and those whose files or materials fill one of these."""
    companions = {other for name in names if name in fields for other in fields[name].companions}
    for name, field in fields.items():
        if field.material and any(each in names for each in field.material.fills):
            companions |= {name, field.material.temperature}
    return companions | {name for name, field in fields.items() if field.file.fills in names}


def _folded(text: str) -> str:
    return re.sub(r"[\s_-]+", "_", text.strip().casefold())
