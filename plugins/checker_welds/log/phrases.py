"""What a sentence says against a weld. A phrase counts unless the words round it show that it is not of this weld."""

import re
from enum import StrEnum
from typing import cast

from checker_welds.flaw_types import TYPE_SPELLINGS


class Says(StrEnum):
    CRACK = "names a crack"
    UNFUSED = "names a lack of fusion or penetration"
    PARTIAL = "says that the examination is not complete"
    RESHOOT = "asks for a new examination"
    REJECTED = "states a rejection"
    SEVERAL = "makes one row stand for several flaws"
    LONGER = "says that the flaw runs further than its row"
    SIZE = "states a size that its row does not cover"
    OPEN = "opens to a surface a flaw that its row makes a buried one"
    FINDING = "may be a flaw that has no row"
    HEIGHT = "may be the flaw's height"
    BARE_HEIGHT = "may be the flaw's height, in the unit that the log states"
    DEPTH = "says that depths do not run to the flaw's top"
    ROOT = "puts the flaw at the root"
    EXTENT = "may be the only part that was examined again"
    CLOCK = "is a position by the clock"
    METHOD = "names a method"


class _Uncompiled:
    def __init__(self, pattern: str) -> None:
        self._pattern = pattern

    def __getattr__(self, name: str) -> object:
        setattr(self, name, method := getattr(re.compile(self._pattern, re.IGNORECASE), name))
        return method


def words(pattern: str) -> re.Pattern[str]:
    """Compiled when a log first needs it, so that the command starts no slower."""
    return cast("re.Pattern[str]", _Uncompiled(pattern))


_SPELT = [name for kind, spellings in TYPE_SPELLINGS.items() for name in (kind, *spellings, "Mismatch", "Hi-low")]
TYPES = "|".join(
    re.escape(name).replace("_", " ").replace(r"\-", "[-/ ]?") + "s?"
    for name in sorted(_SPELT, key=len, reverse=True)
    if (len(name) > 3 and not name.isdecimal()) or name in ("LOF", "LOP")
)
_EXAMINED = r"(?:scan|examin|inspect|test|radiograph|x-?ray|shot|access|interpret|evaluat|covered(?! by))\w*"
_PHRASES = {
    Says.CRACK: words(r"(?<!catalytic )\bcrack(?:s|ed|ing)?\b|\b(?:\w+[slrn]-)?risse?\b|\bfissur|\bgrieta|трещин"),
    Says.UNFUSED: words(r"\b(?:(?:lack of|incomplete|inadequate) (?:[\w-]+ ){0,2}(?:fusion|penetration)|lo[fp])\b"),
    Says.PARTIAL: words(
        rf"(?:\b(?:not|never|cannot|unable to|partly|partially|incompletely)|n't) (?:be |been |yet |fully )*{_EXAMINED}"
        rf"|\bun(?:scanned|examined|tested|inspected)|\b(?:partial|incomplete|limited|restricted) {_EXAMINED}"
        rf"|\b{_EXAMINED} (?:was |is )?(?:incomplete|limited|restricted|not possible|omitted|abort|abandon)"
        rf"|\bnot all\b[^.;]*\b{_EXAMINED}|\bno {_EXAMINED} possible|(?<![\d.])\d\d? ?% (?:only )?{_EXAMINED}"
        rf"|\b{_EXAMINED} (?:from )?\d[^.;]*\bonly\b|\b(?:[ur]t|\w*\d) not (?:done|performed|carried out)|\bobstructed"
        r"|\binaccessible|\bno access\b(?! (?:restri|limit|problem|issue))|\b(?:no|loss of|lost|poor) coupl(?:ing|ant)"
        r"|\b(?:iqi|wire|penetrameter) (?:is )?(?:not (?:visible|seen)|missing)|\bfogged|\bdensity (?:too|out)"
        r"|nicht (?:geprüft|prüfbar|zugänglich)|не (?:проконтролирован|контролировал)|нет доступа"
    ),
    Says.RESHOOT: words(
        r"\bre[ -]?(?:shoot|take|scan|test)\b(?! (?:ok|acc|pass|of\b))|\bto be re-?(?:shot|taken|scanned|test|examin)"
    ),
    Says.REJECTED: words(
        r"\b(?:rej(?:ect(?:ed|able)?)?|(?:not |un)accept(?:able|ed))\b(?! (?:level|rate|of|without|unless)\b)"
        r"|\bto be (?:repaired|cut)|\b(?:repair|cut[ -]?out) (?:required|needed)|\b(?:needs|requires) repair"
        r"|^(?:repair|fail(?:ed)?|cut[ -]?out|n\.? ?i\.? ?o|nok)\W*$"
    ),
}
# What denies a list of types denies each: `no cracks, LOF or LOP`.
_LIST = words(rf"\b(?:{TYPES})(?:[,/] ?(?:{TYPES}))*,? (?:and|or|nor) (?:{TYPES})\b")
_DENIED = words(r"(?:\b(?:no|without|free (?:of|from)|nor|keine?|нет) (?:\w+ ){0,2}|\bno[nt][ -](?:an? )?|= ?)$")
# What the procedure looks for, and what an examination follows.
_IN_GENERAL = words(r"\b(?:for|any|if|repair of|auf|after|on|below|accept(?:ed)? ?(?:/|or))(?: surface| the)? ?$")
_AFTER = words(
    r"[\s:,-]*(?:(?:is|are|was|were|has been) )?(?:(?:none|nil|no|n/?a|off|0 ?%?)\W*$|free\b|ruled out|removed"
    r"|repaired|ground out|not (?:permitted|allowed|found|seen|detected|observed|present|required|needed)"
    r"|detect(?:ion|or)\b|test(?:ing)?\b|arrest|growth|tip|criteri|limits?\b|shall|=|не обнаружен)"
    r"| are (?:unacceptable|not acceptable|rejectable)"
)
_A_RULE = words(r"\bregardless of\b|^\W*(?:criteria|acceptance|any|if)\b")
_LEGEND = words(r"\W*(?:legend|key|codes?|abbreviations?)\b")
_CLAUSES = re.compile(r"[;\n]|(?<=[a-z]{3})\. |\b(?:but|however|except)\b")
_EMPTY_BOX, _TICKED_BOX = r"(?:[☐□]|\[ ?\])", r"(?:[☑☒✓✔]|\[[xX]\])"


def phrase_in(text: str, *, in_a_note: bool = False) -> Says | None:
    for says, phrase in () if _LEGEND.match(text) else _PHRASES.items():
        for clause in _CLAUSES.split(text) if phrase.search(text) else ():
            for found in phrase.finditer(clause) if not _A_RULE.search(clause) else ():
                listed = (each for each in _LIST.finditer(clause) if each.start() <= found.start() < each.end())
                whole = next(listed, found)
                before, after = clause[: whole.start()], clause[whole.end() :]
                is_general = says != Says.PARTIAL and _IN_GENERAL.search(before)
                is_denied = _DENIED.search(before) or _AFTER.match(after)
                if not (is_general or is_denied or _is_unticked(before, after)) and not (
                    in_a_note and _is_of_a_form(says, before, after)
                ):
                    return says
    return None


def is_affirmed(phrase: re.Pattern[str], text: str) -> bool:
    return any(
        not (_DENIED.search(text[: found.start()]) or _AFTER.match(text[found.end() :]))
        for found in phrase.finditer(text)
    )


def _is_unticked(before: str, after: str) -> bool:
    """A form has its boxes all before their words, or all after them."""
    if re.match(rf" ?(?:{_EMPTY_BOX}|{_TICKED_BOX})", before):
        return bool(re.search(rf"{_EMPTY_BOX} ?$", before))
    return bool(re.match(rf" ?{_EMPTY_BOX}", after) or (not after and re.search(rf"{_EMPTY_BOX} ?$", before)))


def _is_of_a_form(says: Says, before: str, after: str) -> bool:
    """A legend gives a type's code before it, and a form counts its rejections or lists the words to choose from."""
    if says in (Says.RESHOOT, Says.REJECTED):
        return bool(re.search(r"/ ?$", before) or re.match(r"[ :]*\d+(?: \D|$)", after))
    code = re.search(r"(\w+) ?[-–:]? $", before)
    return bool(code and code[1] in _SPELT and (code[1].isupper() or code[1].isdecimal()) and not after[1:2].islower())
