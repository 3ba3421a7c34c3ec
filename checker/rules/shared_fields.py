"""Fields that several rules of one kind declare: whether they agree, and the one field that stands for them all."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, reduce

from checker.errors import Problem
from checker.rules.fields import Bounds, Field
from checker.rules.rule import Rule, place_of, place_of_field
from checker.rules.steps import GroupStep


def clash(one: Field, other: Field) -> bool:
    return one is not other and one.description != other.description


def clashes(declared: Iterable[Rule | GroupStep]) -> Iterator[tuple[list[str], Problem]]:
    """Each field that these declare in two ways, with the ids of all that declare it."""
    users: dict[tuple[str, str], list[Rule | GroupStep]] = {}
    for each in declared:
        for name in each._fields:
            users.setdefault((each.kind, name), []).append(each)
    for (kind, name), sharing in users.items():
        if other := next((each for each in sharing if clash(sharing[0]._fields[name], each._fields[name])), None):
            accounts = (
                f"{each._fields[name].description} in {each.id} "
                f"({place_of_field(name, each._fields[name]) or place_of(each._function)})"
                for each in (sharing[0], other)
            )
            message = f"the field {name} of the kind {kind} is {' and '.join(accounts)}"
            yield [each.id for each in sharing], Problem(message, "Rename one, or make them agree.")


def merged(declarations: Iterable[tuple[str, Field]]) -> dict[str, Field]:
    """Of two declarations that clash, the first stays, unless it names a material."""
    agreeing: dict[str, list[Field]] = {}
    for name, field in dict.fromkeys(declarations):
        if name in agreeing and clash(agreeing[name][0], field):
            if not all(each.material for each in agreeing[name]):
                continue
            del agreeing[name]
        agreeing.setdefault(name, []).append(field)
    return {name: _widest(*fields) for name, fields in agreeing.items()}


@lru_cache(maxsize=4096)
def _widest(*fields: Field) -> Field:
    """The field as its kind knows it: it takes whatever any of the rules would, and has no default."""
    first = fields[0]
    if len(fields) == 1 and first.default is None and not first.parts:
        return first
    parts = zip(*(each.parts for each in fields), strict=True)
    return replace(
        first,
        default=None,
        bounds=reduce(Bounds.widened, (each.bounds for each in fields)),
        choices=tuple(dict.fromkeys(name for each in fields for name in each.choices)),
        spellings=tuple(dict.fromkeys(pair for each in fields for pair in each.spellings)),
        sketches=tuple(dict(pair for each in reversed(fields) for pair in each.sketches).items()),
        headers=tuple(dict.fromkeys(header for each in fields for header in each.headers)),
        prefixes=tuple(dict.fromkeys(prefix for each in fields for prefix in each.prefixes)),
        one_for_all=any(each.one_for_all for each in fields),
        parts=tuple((same[0][0], _widest(*(part for _, part in same))) for same in parts),
        derived=any(each.derived for each in fields),
        life=any(each.life for each in fields),
        # Whoever declares the name as plain text has a meaning of their own for it.
        material=first.material if all(each.material for each in fields) else None,
    )
