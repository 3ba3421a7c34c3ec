"""What a text that was not read may say against a weld, by the header that it stands under."""

import re
from collections.abc import Callable, Collection
from functools import partial

from checker_welds.log.phrases import TYPES, Says, is_affirmed, phrase_in, words

_TYPES = words(TYPES)
_ITEMS = words(rf"\b(?:{TYPES}|(?:acc|rej|repair|re-?shoot)\w*)")
_COUNT = words(r"qty|quantity|count|(?:no|number) off|off|(?:no|number) of (?:pores|inclusions)|anzahl|количество")
_COUNTED = words(r"(?<![\w.,] )(?<![\w.,])(?-i:[x×]) ?(?:[2-9]|[1-9]\d)$|\b(?:[2-9]|[1-9]\d) ?(?:off|no\.|nos\.?|pcs)$")
_COVERAGE = words(r"(?:scan )?coverage|extent of (?:examination|test(?:ing)?|inspection)|examined|scanned|prüfumfang")
_COVERED = words(r"\bcoverage(?: achieved)?[ :=]*(\d[\d.,]*) ?%")
_CONFORMS = words(r"ok|conforms?|conforming|complies|compliant|pass(?:ed)?|accept(?:ed|able)?|within (?:code|spec)")
_NOTHING = words(r"[-–—/ ]*|[0.,]+ ?\w*|n/?a|n|no|none|nil|false|ok|acc\w*|pass\w*|sat\w*|nein|нет|[☐□]")
_HEIGHT = words(r"(?:vertical|through (?:wall|thickness))(?: (?:extent|size|dimension))?|tw[ed]?")
_MAY_BE_HEIGHT = words(r"h|a|2a|.*\b(?:size|extent|height|ht|hgt)")
_LENGTH_UNIT = words(r"(?<!/)\b(?:mm|cm|in|inch(?:es)?|мм)\W*$|[\"″]\W*$")
_A_LENGTH = words(r"\d*[.,]?\d+ ?(?:mm|in|\")")
_IN_DEPTH = words(r"\btip\b|\bdepth (?:extent|range|size)|(?:size|extent) in (?:depth|thickness)|through")
_OF_THE_WALL = words(r"% ?(?:of )?(?:w\.?t|wall|t)\b")
_OTHER_LENGTH = words(
    r"path|off ?set|stand|index|dist|range|pos|locat|chain|elev|dia|scan|examin|probe|crystal|element|wedge|sdh|fbh"
    r"|reflector|notch|cap|width|thick|thk|plate|depth|leg|skip|pcs|foc|len|start|stop|limit|allow|echo|peak|pipe|gap"
    r"|weg|abstand|ligament|weld|root|film|\b(?:[xyzt]|da|pa|sa|[usi] ?[mr]|od|id|wt|from|to|end|sfd|ffd|sd|bpl)\b"
)
_NO_LENGTH = words(
    r"gain|amp|level|rating|atten|factor|correct|sensit|angle|freq|hz|temp|press|date|time|shift|day|page|sheet|rev"
    r"|report|item|line|group|channel|gate|beam|zone|side|face|class|categ|grade|pass|run|layer|operator|inspector|tech"
    r"|spool|batch|lot|heat|serial|number|law|skew|snr|[#°(\[]|\b(?:no|nr|ref|db|dac|fsh|wps|column)\b|^[\W\d]*$"
)
_DEPTHS_TO = words(r"\bdepths?\b[^.;\d]*\b(?:to|at|of) (?:the )?(?:flaw'?s? )?(?:bottom|lower|cent[er]{2}|mid|peak)")
_AT_THE_ROOT = words(r"(?:(?:at|in) (?:the )?)?(?:root|id|internal|inside|bore)(?: side| surface)?")
_PLACE = words(r"(?:circ\w* |flaw |defect )?(?:position|pos|location|orientation|clock|o clock)")
_BY_THE_CLOCK = words(r"(?:(?:0?\d|1[0-2])(?::[0-5]\d(?::00)?|(?= ?o))(?: ?o['’ ]?clock)?(?: ?[-–] ?)?){1,2}")
_WORDED = words(r"remark|comment|note|descri|extent|area|bemerk")
_A_REMARK = words(r"remark|comment|note|descri|bemerk")
_MORE_OF_THEM = words(
    r"^(?:multiple|several|numerous)(?: \w+)?\W*$|^(?:in |at )?(?:[2-9]|[1-9]\d) (?:places|locations|spots)\b"
    r"|\b(?:also|another(?: one)?|additional) (?:at \d|(?-i:[A-Z]{1,3}) (?:at )?\d)"
)
_RUNS_ON = words(
    r"^(?:(?:scattered|intermittent(?:ly)?|continuous|runs|extends),? )?(?:all a?round|throughout|360 ?(?:°|deg)"
    r"|(?:the )?(?:full|whole|entire) (?:circ\w*|weld|length))\W*$|^(?:continues|extends) (?:on|in|past|beyond)"
)
_OPEN = words(r"\b(?:surface[ -]breaking|(?:surface|[io]d)[ -]connected|open to (?:the )?(?:surface|[io]d|root|cap))\b")
_WITH_UNIT = r"(?<![\w.,/-])(\d+(?:\.\d+)?(?:[ -]\d+/\d+|/\d+)? ?(?:mm|in))"
_SIZES = {
    "flaw_length": words(rf"{_WITH_UNIT} long\b|\b(?:length|over|cluster) {_WITH_UNIT}\b"),
    "flaw_width": words(rf"{_WITH_UNIT} wide\b|\bwidth {_WITH_UNIT}\b"),
    "flaw_height": words(rf"{_WITH_UNIT} high\b|\bheight {_WITH_UNIT}\b"),
}
_OF_SOMETHING_ELSE = words(
    r"\b(?:cap|bead|gap|hi-?/?lo|mismatch|reinforce|repair|excavat|gr[io]u?nd|film|scan|weld|allow|limit|max|under|no\b)"
)
_STRETCH = words(r"(?<![\w./-])\d+(?:\.\d+)? ?(?:mm )?(?:[-–]|to) ?\d+(?![\d/-])")
METHODS = {
    "ultrasonic": "ut|paut|aut|tofd|ultrasonic",
    "radiography": "rt|radiography",
    "visual": "vt|visual",
    "surface": "mt|mpi|pt|dpi|lpi|et",
}
_METHOD = words(rf"(?:{'|'.join(METHODS.values())})(?: only)?")
_NUMBER = re.compile(r"[<>~]? ?(\d*[.,]?\d+)")


def under(header: str, given: Collection[str]) -> Callable[[str], Says | None]:
    """The test for the cells of a column, or for notes if `header` is empty."""
    if not header:
        return partial(_in_a_note, given)
    name = " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]|\b(?:mm|in)$", "", header)))
    if _TYPES.fullmatch(name):
        return lambda text: None if _NOTHING.fullmatch(text) else Says.FINDING
    if _COUNT.fullmatch(name):
        return lambda text: Says.SEVERAL if _number(text) > 1 else _in_a_cell(text)
    if _COVERAGE.fullmatch(name):
        return lambda text: Says.PARTIAL if "%" in header + text and _number(text) < 100 else _in_a_cell(text)
    if _CONFORMS.fullmatch(name):
        return lambda text: Says.REJECTED if text.casefold() in ("n", "no", "false") else _in_a_cell(text)
    if _PLACE.fullmatch(name):
        return lambda text: Says.CLOCK if _BY_THE_CLOCK.fullmatch(text) else _with_extent(text)
    if _HEIGHT.fullmatch(name) or ("flaw_height" not in given and not _is_other_length(header)):
        is_length = _LENGTH_UNIT.search(header) or _MAY_BE_HEIGHT.fullmatch(name) or _HEIGHT.fullmatch(name)
        if is_length or _OF_THE_WALL.search(header):
            return lambda text: Says.HEIGHT if _number(text) > 0 or text.startswith("#") else _in_a_cell(text)
        if "units" in given and not _WORDED.search(name) and not _NO_LENGTH.search(header):
            return _in_the_logs_unit
        if not _WORDED.search(name):
            return lambda text: Says.HEIGHT if _A_LENGTH.fullmatch(text) else _in_a_cell(text)
    if _A_REMARK.search(name):
        return lambda text: _of_its_flaw(text, _with_extent(text))
    return _with_extent if _WORDED.search(name) else _in_a_cell


def bare_number(text: str) -> float:
    return _number(text) if _NUMBER.fullmatch(text) else float("nan")


def stated_sizes(text: str) -> dict[str, str]:
    """By their fields, as `40 mm long`."""
    found = {} if _OF_SOMETHING_ELSE.search(text) else {name: each.search(text) for name, each in _SIZES.items()}
    return {name: each[1] or each[2] for name, each in found.items() if each}


def _of_its_flaw(text: str, otherwise: Says | None) -> Says | None:
    """A remark that makes its row's flaw worse. A rejection, a crack and the like come first."""
    if otherwise not in (None, Says.EXTENT):
        return otherwise
    if _MORE_OF_THEM.search(text):
        return Says.SEVERAL
    if _RUNS_ON.search(text):
        return Says.LONGER
    return Says.OPEN if is_affirmed(_OPEN, text) else Says.SIZE if stated_sizes(text) else otherwise


def _in_the_logs_unit(text: str) -> Says | None:
    return Says.BARE_HEIGHT if bare_number(text) > 0 else Says.HEIGHT if _A_LENGTH.fullmatch(text) else _in_a_cell(text)


def names_a_stretch(text: str) -> bool:
    return bool(_STRETCH.search(text))


def _with_extent(text: str) -> Says | None:
    return _in_a_cell(text) or (Says.EXTENT if names_a_stretch(text) else None)


def _is_other_length(header: str) -> bool:
    if _IN_DEPTH.search(header) or _OF_THE_WALL.search(header):
        return False
    return bool(_OTHER_LENGTH.search(header.replace("(", " ").replace("_", " ")) or re.search(r"%|dB", header))


def _number(text: str) -> float:
    return float(found[1].replace(",", ".")) if (found := _NUMBER.match(text)) else float("nan")


def _in_a_cell(text: str) -> Says | None:
    if not text.strip("0123456789.,:-+ "):
        return None
    for says, pattern in ((Says.METHOD, _METHOD), (Says.ROOT, _AT_THE_ROOT)):
        if pattern.fullmatch(text):
            return says
    return phrase_in(text) or (Says.SEVERAL if _COUNTED.search(text) else None)


def _in_a_note(given: Collection[str], text: str) -> Says | None:
    """Several types with no other word are a list to choose from, and a result alone is a label."""
    if "depth_to" not in given and _DEPTHS_TO.search(text):
        return Says.DEPTH
    if (found := _COVERED.search(text)) and _number(found[1]) < 100:
        return Says.PARTIAL
    rest, items = _ITEMS.subn("", text)
    is_list = not rest.strip(" ,;:/") and (items > 1 or not _TYPES.search(text))
    return None if is_list else phrase_in(text, in_a_note=True)
