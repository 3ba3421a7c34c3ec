"""What a cell's text is, whatever the kind of feature: a number, a blank, a unit, or the word that begins a total."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from checker.errors import BadValue
from checker.units.table import UNITS, Unit, is_unmistakable, parse_unit

# How a quantity begins, well written or not. Dates and times are not quantities.
NUMBER_LIKE = re.compile(r"(?!\d{1,4}([-./])\d\d?\1\d|\d\d?:\d\d)['<>≤≥~≈]? ?[-+−]?[.,]?[\d¼-¾⅐-⅞]")
# A spreadsheet's error, in any language. A formula that was never calculated is written as one.
BROKEN = re.compile(r"#(?:n/[adb]|nv|н/д|getting_data|[¡¿]?[^\W\d_]+(?:/0)?[!?])|Err:\d{3}", re.IGNORECASE)
UNCALCULATED = "#UNCALCULATED!"
NO_VALUE = re.compile(rf"[-–—_ /]*|n[/.]?a\.?|{BROKEN.pattern}", re.IGNORECASE)
TOTAL = re.compile(
    r"(?:(?:sub|grand)[ -]?)?(?:totals?|totale|totaal|sum|σ|average|count|number of|(?:zwischen)?summe|gesamt\w*"
    r"|anzahl|mittelwert|somme|suma|итого|всего|сумма)\b(?![-_.]?\d)",
    re.IGNORECASE,
)
# These mark a total only in the place of an id.
STATISTIC = re.compile(r"(?:max(?:imum)?|min(?:imum)?|mean|avg)\b(?![-_]\w|\.?\d)", re.IGNORECASE)
NOTE = re.compile(
    r"(?:[*#] ?[^\W\d]|//|(?:notes?|nb|remarks?|comments?|legend|date|page|sheet|report|project|client|procedure|end"
    r"|sign(?:ed|ature)|inspect(?:or|ed)|operator|technician|examine[rd]|(?:approv|check|review|witness|prepar)ed"
    r"|generated|exported|printed|bemerkung(?:en)?|hinweis|datum|seite|prüfer|unterschrift|примечание|дата|подпись)"
    r"\b(?![-_.]?\d))",
    re.IGNORECASE,
)
# With such a word, a note speaks of what is absent or allowed, and not of what was found.
DENIAL = re.compile(
    r"(?i)[=<>≤≥]|\b(?:not?|none|free|without|ruled out|keine?|нет|limits?|criteria|accept\w*|allow\w*|permit\w*|shall"
    r"|must|under|below|less|smaller|shorter|up to|threshold|calibrat\w*)\b"
)
PAGE = re.compile(r"(?:page|sheet|seite|blatt|лист|стр\.?)[ :]*\d+ ?(?:of|von|sur|de|из|/) ?\d+", re.IGNORECASE)
DITTO = re.compile(
    r"""-? ?(?:["″”〃„]|''|,,|//|do\.?|ditto|dto\.?|dito|same|(?:same )?as above|то же) ?-?""", re.IGNORECASE
)
_FIGURES = re.compile(r"^(?:[\d¼-¾⅐-⅞\s.,'’/<>≤≥~≈+−–-]|(?<=\d)[eEx×](?= ?[-+]?\d))+")
_LETTERS = re.compile(r"[A-Za-z]+")
_IGNORED = re.compile(r"[^\w#%^+]|_")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_OTHER_UNITS = {
    **{name.casefold(): name for name in ("MPa", "GPa", "kPa", "kN", "Hz", "kHz", "kW", "kJ", "degC", "degF")},
    **{name: name for name in UNITS if name.islower() and len(name) > 1},
    **dict.fromkeys(("мм", "mm.", "millimetre", "millimetres", "millimeter", "millimeters"), "mm"),
    **dict.fromkeys(("metre", "metres", "meter", "meters", "м"), "m"),
    **dict.fromkeys(("zoll", "ins", "''", "inch."), "in"),
    "см": "cm",
    "мпа": "MPa",
    "n/mm2": "MPa",
}


def narrowed(text: str) -> str:
    """Without the full-width forms of East Asian keyboards."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return _IGNORED.sub("", unicodedata.normalize("NFKD", text).casefold())


@lru_cache(maxsize=4096)
def unit_named(text: str) -> Unit | None:
    """A unit as logs write it: also in capitals, in brackets, or after `in`."""
    text = " ".join(text.split())
    if text[:1] in "([" and text[-1:] in ")]":
        text = text[1:-1].strip()
    text = re.sub(r"^(?:in|en|в) (?=.)", "", text)
    text = _OTHER_UNITS.get(text.casefold(), text)
    # `parse_unit` is slow to refuse, and most texts are no unit. Their first words are few.
    word = _LETTERS.search(text) if " " in text or has_digit(text) else None
    if not text or (text.isdecimal() and text != "1") or (word and not _parsed(word[0])):
        return None
    return _parsed(text)


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Unit | None:
    try:
        return unit if is_unmistakable(unit := parse_unit(text)) else None
    except BadValue:
        return None


def unit_after(text: str) -> Unit | None:
    """The unit of a cell such as `12.5 mm` or `1/2 in`."""
    return unit_named(text.lstrip("0123456789.,/-+ "))


def is_measurement(text: str) -> bool:
    """A quantity, well written or not, as against a sentence that begins with a number."""
    if len(text) > 60 or not NUMBER_LIKE.match(text):
        return False
    rest = _FIGURES.sub("", text).partition("(")[0].strip()
    return not rest or bool(unit_named(rest))


def has_digit(text: str) -> bool:
    return not text.isalpha() and any(map(str.isdigit, text))


def is_prose(text: str) -> bool:
    """Words, as against a name such as `UT-7` or `Ind 7`."""
    return ":" in text or len(text.split()) > 2 or (len(text) > 3 and not has_digit(text))
