"""What a header means: the fields' own names, the plugins' spellings, and the user's mapping."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from checker.errors import BadValue, Problem, did_you_mean, quoted
from checker.job.ruleset import Kinds
from checker.job.table import Place
from checker.read.logs.cell_text import folded, narrowed, unit_named
from checker.rules.declarations import declared_fields
from checker.rules.fields import Field
from checker.rules.kinds import Kind
from checker.units.parsing import require_dimension
from checker.units.table import NO_UNIT, Unit, parse_unit

ID, GROUP, KIND, UNITS = "id", "group", "kind", "units"
# Of several columns that could be one field, the lowest rank is taken. Equal ranks are ambiguous.
FLAGGED, MAPPED, OWN_NAME, SPELLING, YIELDING, WEAK = -1, 0, 1, 2, 999, 1000
_WEAK_IDS = ("#", "No.", "N°", "Number", "Item", "Item No.", "S/N", "Sr. No.", "Sl. No.", "Name")
_UNIT_HEADERS = ("Unit", "Units", "Unit of measure", "UoM", "Einheit", "Ед. изм.")
_LONGEST = 120
_BESIDE_PHRASE = re.compile(
    r"^(?:\w+[\s.:]+){1,2}\S*\d\S*[\s:,–-]+|^result\W+|(?<=s)(?: were)? (?:found|detected|observed|noted|recorded)\b"
    r"|(?<=n)(?: was)? (?:found|detected|observed|noted|recorded)\b|\W+accept(?:ed|able)?\W*$",
    re.IGNORECASE,
)
_COUNTING = re.compile(r"^(?:(?:total|number|no|qty|of|anzahl)\b\W*)+|\W+(?:count|found|qty)$", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:(?<=[^\W\d]{4})|(?<=[)\]])) ?[¹²³⁴-⁹][)⁾]?")
_BRACKETED = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]](.*)", re.DOTALL)


class Meaning(NamedTuple):
    """`fields` is empty for a header that is known to be no field, and has several where plugins share a spelling.

    `entry` is the entry of the user's mapping that gave it, and `mapped_unit` the unit that this states.
    """

    fields: tuple[str, ...]
    rank: int
    unit: Unit | None = None
    entry: str | None = None
    mapped_unit: Unit | None = None

    @property
    def field(self) -> str | None:
        return self.fields[0] if self.fields else None


UNREAD = Meaning((), WEAK)


class Vocabulary:
    """For some kinds. `matched` gathers the entries of the mapping that a log has used.

    `codes` gives, by field, what each of the site's own codes stands for.
    """

    def __init__(
        self,
        kinds: Kinds,
        about: Mapping[str, Sequence[Kind]],
        mapping: Mapping[str, Meaning],
        matched: set[str],
        codes: Mapping[str, Mapping[str, str]],
    ) -> None:
        self.kinds, self.matched, self.codes = kinds, matched, codes
        self.fields = {name: field for fields in kinds.values() for name, field in fields.items()}
        told = [each for kind in kinds for each in about.get(kind, ())]
        self.title_fields = {GROUP, UNITS, *(name for each in told for name in each.title_fields)}
        # A title's `Temperature` is that of the examination, and its `Base material` is seldom a table's name.
        forms = {name: field.material for name, field in self.fields.items() if field.material}
        self.of_design = {*forms, *(each.temperature for each in forms.values() if each.usual_temperature is not None)}
        self.tentative = {name for each in told for name in each.tentative_fields} | (self.of_design - forms.keys())
        self.not_logged = {name for each in told for name in each.design_fields}
        self.told_kinds = {name: each.name for each in told for name in each.telling_fields}
        readings = [each.reading for each in told if each.reading]
        notes = {name for each in readings for name in declared_fields(each.notes)}
        self.notes = {name for name in notes & self.fields.keys() if self.fields[name].type == "text"}
        self.alarms = [each.alarms for each in readings if each.alarms]
        self.ranges = {start: end for each in readings for start, end in each.ranges.items()}
        self.beside_nothing = {name for each in readings for name in each.beside_nothing}
        self.open_choices = {name for each in readings for name in each.open_choices}
        self._others = {folded(header) for each in told for header in each.other_headers}
        self._nothing_found = {folded(phrase) for each in told for phrase in each.nothing_found}
        self.reference_pieces = _any_of([word for each in told for word in each.reference_pieces])
        self.equipment = _any_of([word for each in told for word in (*each.equipment, *each.reference_pieces)])
        self.choice_fields = [
            name for name, field in self.fields.items() if field.type == "choice" and not field.derived
        ]
        self._choice_words = {
            folded(word) for field in self.fields.values() for word in (*field.choices, *dict(field.spellings))
        }
        self._choice_beginnings = {word[: end + 1] for word in self._choice_words for end in range(len(word))}
        self._mapping = mapping
        self._mapped = {folded(entry) or entry: meaning for entry, meaning in mapping.items()}
        self._spellings: dict[str, Meaning] = {}
        self._add(None, [header for each in told for header in each.other_headers], WEAK + 1)
        self._add(ID, _WEAK_IDS, WEAK)
        for name, headers in (pair for each in readings for pair in each.weak_headers.items()):
            self._add(name, headers if name in self.fields else (), YIELDING)
        self._add(UNITS, _UNIT_HEADERS, SPELLING)
        for each in told:
            self._add(GROUP, each.group_headers, SPELLING)
            for rank, header in enumerate(each.id_headers, SPELLING):
                self._add(ID, [header], rank)
        for fields in kinds.values():
            for name, field in fields.items():
                self._add(name, field.headers, SPELLING)
        for name in (ID, GROUP, KIND, *self.fields):
            self._add(name, [name], OWN_NAME)
        self.meaning = lru_cache(maxsize=65_536)(self._meaning)
        self.is_choice = lru_cache(maxsize=65_536)(self._is_choice)

    def spellings_of(self, name: str) -> list[str]:
        return [name.replace("_", " "), *self.fields[name].headers]

    def entry(self, key: str) -> Meaning | None:
        """The user's entry for a header, or for a name such as `column F` or `sheet Cover`."""
        return self._mapping.get(key) or self._mapped.get(folded(key) or key)

    def leaves_out(self, key: str) -> bool:
        """Whether the user has dismissed what is no column, such as `sheet Cover`. That entry then counts as used."""
        if (entry := self.entry(key)) and not entry.fields:
            self.matched.add(entry.entry or "")
            return True
        return False

    def decoded(self, name: str, text: str) -> str:
        """What a cell stands for, if it holds one of the site's codes."""
        return self.codes[name].get(code_key(text), text) if name in self.codes else text

    def names_a_field(self, text: str) -> bool:
        meaning = self.meaning(text)
        return bool(meaning and meaning.fields) and not (meaning and meaning.field in self.notes)

    def makes_a_header(self, text: str) -> bool:
        """A table of probes has an angle and an echo too."""
        meaning = self.meaning(text)
        return bool(meaning and self.names_a_field(text) and (meaning.entry or meaning.field not in self.tentative))

    def is_common_word(self, text: str) -> bool:
        """As `Location` is, which is a field's header only with a unit."""
        meaning = self._spellings.get(folded(text))
        return bool(meaning and meaning.rank == YIELDING)

    def only_heads(self, text: str) -> bool:
        """A note's header may also stand over other columns, as `Results` does, and take nothing from their meaning."""
        meaning = self.meaning(text)
        return bool(meaning and not meaning.entry and folded(text) not in self._others) and (
            bool(meaning and (meaning.field in self.notes or meaning.rank == YIELDING))
        )

    def counts_features(self, text: str) -> bool:
        """A header such as `No. of findings`, where `Finding No.` would be that of an id."""
        noun = _COUNTING.sub("", text)
        singular = re.sub(r"(?i)(?:s|(?<=e)n)$", "", noun)
        known = (self._spellings.get(folded(name)) for name in (singular, f"{singular} No."))
        return singular not in (text, "") and any(each and each.field == ID and each.rank < WEAK for each in known)

    def begins_a_choice(self, word: str) -> bool:
        return folded(word) in self._choice_beginnings

    def are_one_choice(self, text: str, other: str) -> bool:
        names = (name for name in self.choice_fields if self.is_choice(name, text) and self.is_choice(name, other))
        return any(
            len({self.fields[name].parse(self.decoded(name, each)) for each in (text, other)}) == 1 for name in names
        )

    def is_measured(self, name: str | None) -> bool:
        return name in self.fields and self.fields[name].type == "number"

    def says_nothing_found(self, text: str) -> bool:
        """The phrase must be all that the cell says, apart from naming a group: `none on side A` is not enough."""
        return len(text) <= _LONGEST and folded(_BESIDE_PHRASE.sub("", text.replace("☐", "not"))) in self._nothing_found

    def fits(self, unit: Unit | None, name: str | None) -> bool:
        try:
            return bool(unit and name and self.is_measured(name) and require_dimension(unit, self.fields[name].unit))
        except BadValue:
            return False

    def _add(self, name: str | None, headers: Sequence[str], rank: int) -> None:
        for key in map(folded, headers):
            known = self._spellings.get(key)
            if known is None or rank < known.rank:
                self._spellings[key] = Meaning((name,) if name else (), rank)
            elif name and rank == known.rank and name not in known.fields:
                self._spellings[key] = known._replace(fields=(*known.fields, name))

    def _is_choice(self, name: str, text: str) -> bool:
        """Whether a text is one of the values of a field that has few."""
        text = self.decoded(name, text)
        if name == KIND:
            return kind_named(text, self.kinds) is not None
        # Most texts are no choice, and `parse` is slow to say so.
        if name in self.choice_fields and folded(text) not in self._choice_words:
            return False
        try:
            self.fields[name].parse(text)
        except BadValue:
            return False
        return True

    def _meaning(self, text: str) -> Meaning | None:
        if not text or len(text) > _LONGEST:
            return self._mapping.get(text)
        readings = list(names_and_units(text))
        if (found := _BRACKETED.fullmatch(text)) and not unit_named(found[2]):
            meaning = self.entry(text) or self.entry(found[1].strip()) or self._spelt(found[1] + found[3])
            if meaning and meaning.field and (own_unit := unit_of(found[2], self.fields.get(meaning.field))):
                return meaning._replace(unit=own_unit)
        stated = next((unit for _, unit, bracketed in readings if bracketed), None)
        for name, _, _ in readings:
            if meaning := self.entry(name):
                loose = (unit for _, unit, _ in readings if self.fits(unit, meaning.field))
                own = self._spellings.get(folded(text))
                return meaning._replace(unit=None if own else stated or next(loose, None))
        for name, unit, bracketed in readings:
            meaning = self._spelt(name)
            if meaning and meaning.rank == YIELDING and self.is_measured(meaning.field):
                meaning = meaning if self.fits(unit, meaning.field) else None
            if meaning and (unit is None or bracketed or not meaning.fields or self.fits(unit, meaning.field)):
                return meaning._replace(unit=unit)
        return None

    def _spelt(self, name: str) -> Meaning | None:
        if meaning := self._spellings.get(folded(name)):
            return meaning
        # With its symbol, as in `Thickness t`.
        if found := re.fullmatch(r"(.{3,}?)[\s,(]+([^\W\d_])\)?\s*", name, re.DOTALL):
            meaning = self._spellings.get(folded(found[1]))
            if meaning and meaning.field and self.is_measured(meaning.field):
                symbols = (self.fields[meaning.field].symbol, found[1].split()[-1][0])
                return meaning if found[2].lower() in map(str.lower, symbols) else None
        # In two languages, which must agree.
        parts = [self._spellings.get(folded(part)) for part in re.split(r"[/\n]", name)]
        return parts[0] if all(parts) and len({part and part.fields for part in parts}) == 1 else None


def _any_of(patterns: Sequence[str]) -> re.Pattern[str]:
    return re.compile("|".join(patterns) or "(?!)", re.IGNORECASE)


def kind_named(text: str, kinds: Kinds) -> str | None:
    return text if text in kinds else next((kind for kind in kinds if folded(kind) == folded(text)), None)


def unit_of(text: str, field: Field | None) -> Unit | None:
    """A unit that is known only beside a field that it fits, such as V, or a plugin's own."""
    if not (field and field.unit.symbol):
        return None
    try:
        return require_dimension(parse_unit(text.strip(), field.unit), field.unit)
    except BadValue:
        return None


def bracketed_unit(text: str) -> Unit | None:
    return next((unit for _, unit, bracketed in names_and_units(text[:_LONGEST]) if bracketed), None)


def without_unit(text: str) -> str:
    return next((name for name, _, bracketed in names_and_units(text[:_LONGEST]) if bracketed), text).strip()


def names_and_units(text: str) -> Iterator[tuple[str, Unit | None, bool]]:
    """The ways to read a header as a name and a unit, each with whether the unit stands in brackets."""
    text = _FOOTNOTE.sub("", narrowed(text)).rstrip(" :*")
    # Folding drops an inch mark.
    if '"' not in text[-2:] and "″" not in text[-2:]:
        yield text, None, False
    if (found := _BRACKETED.fullmatch(text)) and (unit := unit_named(found[2])):
        yield found[1] + found[3], unit, True
    for gap in re.finditer(r'[\s,_/-]+|(?=["″]$)', text):
        if gap.start() and (unit := unit_named(text[gap.end() :])):
            yield text[: gap.start()], unit, False


def loggable(field: Field) -> bool:
    """Whether one cell can hold it."""
    return (
        not field.derived
        and field.type != "file"
        and (field.per is None or (field.one_for_all and field.type == "number"))
    )


def read_mapping(
    mapping: Mapping[str, str], kinds: Kinds, problems: list[Problem], place: Place | None = None
) -> dict[str, Meaning]:
    """Each entry is `field`, `field [unit]`, or `-` or nothing to leave a column out. A flag has no `place`."""
    fields = {name: field for own in kinds.values() for name, field in own.items() if loggable(field)}
    known = [ID, GROUP, KIND, UNITS, *fields]
    read = {}
    for column, target in mapping.items():
        name, _, stated = (part.strip(" ])") for part in (target or "").replace("(", "[", 1).partition("["))
        name, unit = re.sub(r"\s+", "_", name.lower()), NO_UNIT if stated == "-" else unit_named(stated)
        unit = unit or unit_of(stated, fields.get(name))
        try:
            if name not in (*known, "", "-"):
                mend = did_you_mean(name, known, listed=0) or "Name a field of one of its rules."
                raise BadValue(f"{quoted(name)} is not a field that a log can give to this ruleset", mend)
            if stated and (unit is None or name not in fields):
                raise BadValue(f"{quoted(stated)} is not a unit of {name}", 'Write it like "COLUMN=FIELD [mm]".')
            if unit:
                require_dimension(unit, fields[name].unit)
            read[column] = Meaning((name,) if name in known else (), MAPPED if place else FLAGGED, None, column, unit)
        except BadValue as error:
            problems.append(mapping_problem(f"for the column {quoted(column)}, {error.message}", error.mend, place))
    return read


def mapping_problem(message: str, mend: str, place: Place | None) -> Problem:
    return place.problem("columns", message, mend) if place else Problem(message, mend, field="--map")


def code_key(text: str) -> str:
    """Signs are kept, as `+` and `-` may be two codes."""
    return " ".join(text.casefold().split())
