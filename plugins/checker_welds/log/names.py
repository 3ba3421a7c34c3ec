"""How a later examination is named: G30R1 or G30R after the first repair of G30, and G30RS after a reshoot."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

_GAP = r"[ _/.(-]*"
_SUFFIX = re.compile(
    rf"(.+?)(?:{_GAP}R(?:EP(?:AIR)?[. ]*|-)?(0?[1-9]|))?(?:{_GAP}(RS)([1-9])?)?\)?", re.IGNORECASE | re.DOTALL
)
_CONTINUED = re.compile(rf"(.+?){_GAP}(?:cont(?:['’]?d|inued)?|ctd|forts)\.?\)?", re.IGNORECASE | re.DOTALL)
_LETTERS_AND_NUMBER = re.compile(r"([^\W\d_]+)[ _-]?0*([0-9]+)")


class Name(NamedTuple):
    first: str
    repair: int = 0
    reshoot: int = 0


def later_names(names: Sequence[str]) -> dict[str, Name]:
    """Only where the weld's first name is among them."""
    distinct, found = dict.fromkeys(names), {}
    for name in (name for name in distinct if "r" in name[-12:].lower()):
        parts = _SUFFIX.fullmatch(name)
        if parts and parts[1] != name and parts[1] in distinct and (parts[2] != "" or _is_a_repair(parts[1], distinct)):
            repair = 0 if parts[2] is None else int(parts[2] or 1)
            found[name] = Name(parts[1], repair, int(parts[4] or 1) if parts[3] else 0)
    # G30R1R2 is no name that anybody means.
    return {name: each for name, each in found.items() if each.first not in found}


def _is_a_repair(first: str, names: Collection[str]) -> bool:
    """A bare R means the right side where there is a left, and cannot be the first repair beside an R1."""
    others = (f"{first}{gap}{end}" for gap in ("", *" _/.-") for end in ("L", "l", "R1", "r1"))
    return first[-1].isdigit() and not any(other in names for other in others)


def continuations(names: Collection[str]) -> dict[str, str]:
    """Such as `G30 (cont.)`, at the top of a page, with the weld that it goes on with."""
    found = (_CONTINUED.fullmatch(name) for name in names if not name[-1].isdigit())
    return {each[0]: each[1] for each in found if each and each[1] in names}


def respellings(names: Collection[str]) -> dict[str, str]:
    """Such as `G-01` beside `G1`, with the first of them. Names of several numbers are left, as 1.1 is not 1.01."""
    first: dict[tuple[str, str], str] = {}
    found = filter(None, map(_LETTERS_AND_NUMBER.fullmatch, sorted(names)))
    pairs = ((each[0], first.setdefault((each[1].casefold(), each[2]), each[0])) for each in found)
    return {name: other for name, other in pairs if name != other}


def first_names(names: Sequence[str]) -> dict[str, str]:
    return {name: each.first for name, each in later_names(names).items()}
