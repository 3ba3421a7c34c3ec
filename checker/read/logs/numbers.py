"""Numbers as logs write them: with either decimal mark, with thousands set apart, or as fractions."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from checker.errors import BadValue, UnclearMark, quoted
from checker.formula.columns import Floats
from checker.read.logs.cell_text import NUMBER_LIKE, narrowed, unit_named
from checker.rules.fields import Field
from checker.units.table import Unit

_EITHER_WAY = r"[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])"
_PLAIN = re.compile(r"-?(?=\.?[0-9])[0-9]{0,15}\.?[0-9]{0,15}")
_PARTS = re.compile(r"([+-]?)([0-9.,]+(?:[ '’][0-9]{3}(?![0-9/])[0-9.,]*)*)(.*)", re.DOTALL)
_SHOWS = {
    mark: re.compile(
        rf"^[+−-]?(?:(?!{_EITHER_WAY})[0-9 '’]*[{mark}][0-9]+(?![0-9.,])"
        rf"|[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})+[{mark}][0-9])",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}
_LARGE = re.compile(r"^[+−-]?(?:[1-9][0-9]{2}(?![0-9]*[.,][0-9]{3}$)|[0-9]+[.,][0-9]{3}[.,])", re.MULTILINE)
_IN_TWO_UNITS = re.compile(r'([^()\[\]]*\d[^()\[\]\d]*?) ?[(\[](\.?\d[\d .,/-]*(?:[a-zA-Z]+\.?|"))[)\]]')
_ROUNDING = 0.02
_VULGAR = re.compile(r" ?-?([¼-¾⅐-⅞])")


class Style(NamedTuple):
    """How to read `1,250` and `1.250`. `mark` is the decimal mark, or empty if that cannot be told."""

    mark: str
    has_thousands: bool


STORED = Style(".", has_thousands=False)


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some text shows beyond doubt."""
    lines = "\n".join(texts)
    return {mark for mark, pattern in _SHOWS.items() if mark in lines and pattern.search(lines)}


def style_of(texts: Sequence[str], in_file: set[str], separator: str) -> Style:
    """A column's own cells count first. Thousands are believed only where the column has other large numbers."""
    shown = marks_shown(texts) or in_file or ({"."} if separator in ("", ",") else set())
    lines = "\n".join(texts)
    return Style(next(iter(shown)) if len(shown) == 1 else "", bool(_LARGE.search(lines)))


def read_number(text: str, field: Field, unit: Unit | None, style: Style) -> float:
    """The value in base units. Of `25.4 mm (1 in)` it is the first, if the other differs only by rounding."""
    twice = _IN_TWO_UNITS.fullmatch(text)
    value = _read_one(twice[1] if twice else text, field, unit, style)
    if twice and not math.isclose(value, _read_one(twice[2], field, None, style), rel_tol=_ROUNDING):
        raise BadValue(f"{quoted(text)} gives two values that differ", "Keep the right one.")
    return value


def _read_one(text: str, field: Field, unit: Unit | None, style: Style) -> float:
    tidy = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKC", found[1]), narrowed(text).lstrip("'Ø⌀"))
    tidy = " ".join(tidy.replace("⁄", "/").replace("−", "-").split())
    if not NUMBER_LIKE.match(tidy) and tidy[:1].isdigit():
        mend = "A spreadsheet makes dates of entries such as 1/2 and 1.5. Format the column as text, and type it again."
        raise BadValue(f"{quoted(text)} is a date or a time, not a number", mend)
    if found := _PARTS.fullmatch(tidy):
        sign, digits, rest = found.groups()
        exponent, word = re.findall(r"^([0-9/ -]*/[0-9]+|[eE][+-]?[0-9]+|)(.*)", rest)[0]
        named = unit_named(word)
        word = "" if not named and is_own_word(word, field) else word
        tidy = sign + _with_point(digits, text, style) + exponent + (f" {named.symbol}" if named else word)
    return float(field.parse(tidy, written_in=unit))


def is_own_word(word: str, field: Field) -> bool:
    """A plain number may be followed by what it counts, as in `500 cycles`, if its declaration has that word."""
    declared = re.findall(r"\w+", " ".join((field.meaning, *field.headers)))
    word = word.strip()
    return not field.unit.symbol and (
        word in declared if len(word) < 4 else word.casefold() in map(str.casefold, declared)
    )


def _with_point(digits: str, text: str, style: Style) -> str:
    if re.fullmatch(_EITHER_WAY, digits):
        if digits[-4] == style.mark:
            return digits.replace(",", ".")
        whole = digits[:-4] + digits[-3:]
        if style.mark and style.has_thousands:
            return whole
        decimal = f"{digits[:-4]}.{digits[-3:]}".rstrip("0").rstrip(".")
        mend = f"The other cells do not settle its decimal mark. Write {whole}, or {digits}0 for the decimal."
        raise UnclearMark(f"{quoted(text)} could be {decimal} or {whole}", mend)
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(r"([1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?", digits)
    if not grouped:
        raise BadValue(f"{quoted(text)} is not a number", "Write one number, with one decimal mark.")
    return grouped[1].replace(grouped[2], "") + "." + (grouped[3] or "0")


def plain_numbers(texts: Sequence[str], field: Field, unit: Unit | None, style: Style) -> Floats:
    """What `read_number` gives for the possible values among bare decimals, but quickly. NaN for all else."""
    values = np.full(len(texts), np.nan)
    unit = unit or (None if field.unit.symbol else field.unit)
    if unit is None or unit.offset or unit.dimension != field.unit.dimension or not style.mark:
        return values
    if style.mark == ",":
        texts = ["" if "." in text else text.replace(",", ".") for text in texts]
    plain = [index for index, text in enumerate(texts) if _PLAIN.fullmatch(text)]
    if unit.factor == 1:
        values[plain] = [float(texts[index]) for index in plain]
    else:
        # A quotient of whole numbers is rounded once, so 0.3 in is 7.62 mm.
        above, below = unit.factor.as_integer_ratio()
        parts = (texts[index].partition(".") for index in plain)
        values[plain] = [int(whole + tail) * above / (below * 10 ** len(tail)) for whole, _, tail in parts]
    with np.errstate(invalid="ignore"):
        return np.where(field.bounds.allow(values), values + 0.0, np.nan)
