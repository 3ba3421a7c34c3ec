"""A figure as plain data. A rule says what to draw; the report decides how, and in which system of units."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from checker.formula.columns import Floats

# What a mark means. The report gives each a colour, and a dash or hatch that survives black and white.
Role = Literal["main", "second", "limit", "demand", "safe", "unsafe", "context"]


class Scale(NamedTuple):
    """One axis. The marks' numbers are in `unit`. `ticks` puts names in place of numbers."""

    label: str
    unit: str = ""
    log: bool = False
    limits: tuple[float, float] | None = None
    ticks: Mapping[float, str] | None = None
    hidden: bool = False


class Curve(NamedTuple):
    """A line through points; NaN leaves a gap. A label puts it in the legend."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    role: Role = "main"


class Points(NamedTuple):
    """Markers."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    role: Role = "demand"


class Area(NamedTuple):
    """A filled polygon."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    role: Role = "context"


class Band(NamedTuple):
    """A stretch of one axis, across the whole figure; a single line where `low` equals `high`."""

    axis: Literal["x", "y"]
    low: float
    high: float
    label: str = ""
    role: Role = "limit"


class Annotation(NamedTuple):
    """Text beside a point. `{}` in it takes `value`, which is in `unit` and is printed in the report's units."""

    x: float
    y: float
    text: str
    side: Literal["centre", "left", "right", "above", "below"] = "centre"
    value: float | None = None
    unit: str = ""
    rounding: Literal["nearest", "down", "up"] = "nearest"


Mark = Curve | Points | Area | Band | Annotation


class Figure(NamedTuple):
    """`to_scale` keeps a length the same along both axes, as in a drawing."""

    title: str
    x: Scale
    y: Scale
    marks: Sequence[Mark]
    caption: str = ""
    to_scale: bool = False


class Sketch(NamedTuple):
    """A small drawing of what a choice means, with no axes. Its marks are drawn in order, to any one scale."""

    marks: Sequence[Area | Curve | Annotation]
    caption: str = ""


class Row(Protocol):
    """One assessed row, as a figure sees it. A name is that of a step, a procedure's output, a field or a param."""

    @property
    def passed(self) -> bool:
        """Whether every criterion holds."""

    def has(self, name: str) -> bool:
        """Whether the value can be had in this row."""

    def number(self, name: str, unit: str = "") -> float:
        """A single value, in `unit`. The name `utilisation` gives the row's."""

    def items(self, name: str, unit: str = "", *, part: str | None = None) -> Floats:
        """A list, or one part of a list of records, in `unit`."""

    def choice(self, name: str) -> Any:
        """A choice as text, or a flag as a bool."""

    def sweep(self, field: str, values: ArrayLike, unit: str, *, of: str, of_unit: str = "") -> Floats:
        """The value `of`, or the `utilisation`, as one field takes other values; NaN where it is not assessed."""
