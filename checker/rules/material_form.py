"""How a field that names a material fills others. See `material`."""

from collections.abc import Mapping
from typing import Literal, NamedTuple


class Fill(NamedTuple):
    """The property of a table that fills a field. The property `family` is the row's family.

    With `pick` as "least", a list of names gives the least of their values. With "greatest" the value is the greatest
    that the row has, at any thickness and temperature.
    """

    property: str
    pick: Literal["least", "greatest"] | None = None


class MaterialForm(NamedTuple):
    families: tuple[str, ...]
    fills: Mapping[str, Fill]
    band_by: tuple[str, ...]
    temperature: str
    usual_temperature: float | None
    no_colder_than: tuple[str, ...]
    stands_for: tuple[str, ...]
    per: str | None
    other_names: bool

    @property
    def selectors(self) -> tuple[str, ...]:
        """The fields that choose among a row's values."""
        return (*self.band_by, self.temperature, *self.no_colder_than)
