"""What a row's unread cells say, held against what the row itself gives."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Entries
from checker_welds.columns import Indices, Mask
from checker_welds.flaw_types import TYPE_SPELLINGS, UNFUSED
from checker_welds.log.alarms import METHODS, bare_number, names_a_stretch, stated_sizes, under
from checker_welds.log.fields import each_distinct
from checker_welds.log.inspectors_result import ACCEPTED, REJECTED, RESHOOT, is_incomplete
from checker_welds.log.layouts import ROUNDING
from checker_welds.log.life import Life
from checker_welds.log.passed_over import taken_as_buried
from checker_welds.log.phrases import Says

NOTE = "unread_cells"
_ONE_WORD = re.compile(r"(?i)(?:re[ -]?(?:shoot|take|scan|test)|repair|cut[ -]?out)\W*")
# The same size in the other unit may be this much greater.
_ROUNDED = 1.02
_OF_A_FLAW = (Says.SEVERAL, Says.LONGER, Says.SIZE, Says.OPEN)
_MEND = "Log what it says in the table's own columns, or map this one."


class _Remark(NamedTuple):
    header: str
    says: Says
    where: Mask
    texts: NDArray[Any]


class Remarks:
    def __init__(self, entries: Entries) -> None:
        self._entries, self._all = entries, list[_Remark]()
        notes = entries.values(NOTE)
        cells = {note: dict(line.partition("\t")[::2] for line in note.splitlines()) for note in set(notes) if note}
        for header in sorted({header for own in cells.values() for header in own}):
            texts = each_distinct(notes, lambda note: cells[note].get(header), None, object)  # noqa: B023
            said = each_distinct(texts, under(header, ("units",)), None, object)
            self._all += [_Remark(header, says, said == says, texts) for says in Says if (said == says).any()]

    def with_rejections(self, results: Indices) -> Indices:
        """Where the row has no result of its own. Beside a clean row, a bare `Repair` says what was examined."""
        for each in (each for each in self._all if each.says == Says.REJECTED):
            results = np.where(self._meant(each, results) & (results < ACCEPTED), REJECTED, results)
        return results

    def incomplete(self, results: Indices) -> Mask:
        found = [self._meant(each, results) for each in self._all if each.says in (Says.PARTIAL, Says.RESHOOT)]
        return np.asarray(np.any([is_incomplete(self._entries, results), *found], axis=0))

    def clock(self) -> NDArray[Any]:
        """Positions by the clock, if one column alone has them."""
        found = [np.where(each.where, each.texts, np.array(None)) for each in self._all if each.says == Says.CLOCK]
        return found[0] if len(found) == 1 else np.full(len(self._entries.ids), None)

    def methods(self) -> NDArray[Any]:
        """A clean row has no other way to show that it was examined by another method than the rest."""
        entries = self._entries
        methods = stated = entries.values("inspection_method")
        named = [
            (
                each.where & ~entries.is_feature & ~entries.own("inspection_method"),
                each_distinct(each.texts, _method, None, object),
            )
            for each in self._all
            if each.says == Says.METHOD
        ]
        for where, own in named:
            methods = np.where(where & stated.astype(bool), own, methods)
        for where, own in named:
            methods = np.where(where & (own == stated), stated, methods)
        return methods

    def doubt(self, life: Life, examined_again: Mask) -> None:
        entries, results, repaired = self._entries, life.results, life.is_followed()
        found_before = np.bincount(life.weld, repaired & entries.is_feature)[life.weld]
        types, methods = entries.values("flaw_type"), entries.values("inspection_method")
        is_open = ~(repaired & (results == REJECTED))
        unfinished = ~examined_again & ~is_incomplete(entries, results)
        is_shallow = ~(entries.values("flaw_depth") > entries.values("thickness") / 2)
        matters = {
            Says.CRACK: is_open & (types != "crack"),
            Says.UNFUSED: is_open & ~np.isin(types, ("crack", *UNFUSED)),
            Says.PARTIAL: unfinished,
            Says.RESHOOT: unfinished,
            Says.REJECTED: results == ACCEPTED,
            Says.SEVERAL: is_open & entries.is_feature & (types != "cluster_porosity") & (types != "crack"),
            Says.HEIGHT: is_open & entries.is_feature & (methods != "radiography"),
            Says.EXTENT: ~entries.is_feature & (life.stage > 0) & np.isnan(life.start) & (found_before > 1),
            Says.ROOT: (types == "undercut") & is_shallow,
        }
        for each in self._all:
            if each.says == Says.FINDING:
                matters[each.says] = is_open & (types != _type_named(each.header))
            elif each.says in (Says.LONGER, Says.SIZE, Says.OPEN):
                matters[each.says] = is_open & entries.is_feature & (types != "crack") & self._exceeds_its_row(each)
            elif each.says == Says.BARE_HEIGHT:
                is_too_great = each_distinct(each.texts, bare_number, np.nan) > 2 * entries.values("thickness")
                matters[each.says] = matters[Says.HEIGHT] & ~is_too_great
            # Beside a clean row, words about a flaw's size may give the part that was examined again.
            as_extent = matters[Says.EXTENT] & each_distinct(each.texts, names_a_stretch, False, bool)
            entries.doubt(
                self._meant(each, results) & (matters.get(each.says, False) | (as_extent & (each.says in _OF_A_FLAW))),
                NOTE,
                lambda at: f"the column '{each.header}' was not read, but “{each.texts[at]}” {each.says}",  # noqa: B023
                _MEND,
                options={"columns": {each.header: "-"}},
            )

    def _exceeds_its_row(self, remark: _Remark) -> Mask:
        entries = self._entries
        if remark.says == Says.OPEN:
            return taken_as_buried(entries)
        if remark.says == Says.LONGER:
            return np.asarray(~(entries.values("flaw_length") + ROUNDING >= entries.values("weld_length")))
        exceeds = np.zeros_like(remark.where)
        own = {name: entries.values(name) for name in ("flaw_length", "flaw_width", "flaw_height")}
        for index in np.flatnonzero(remark.where).tolist():
            sizes = stated_sizes(remark.texts[index]).items()
            exceeds[index] = not all(
                entries.quantity(size, name) <= _ROUNDED * own[name][index] for name, size in sizes
            )
        return exceeds

    def _meant(self, remark: _Remark, results: Indices) -> Mask:
        """One word, such as `Reshoot`, may name the examination itself. Its result or its name then says so."""
        entries, is_word = self._entries, each_distinct(remark.texts, _is_one_word, False, bool)
        if not is_word.any():
            return remark.where
        if remark.says == Says.REJECTED:
            is_named = ~entries.is_feature & each_distinct(entries.groups, _ends_in(r"R\d?"), False, bool)
        else:
            is_named = each_distinct(entries.groups, _ends_in(r"RS\d?"), False, bool)
        return np.asarray(remark.where & ~(is_word & (is_named | (results == ACCEPTED)) & (results != RESHOOT)))


def _type_named(header: str) -> str:
    name = re.sub(r"[(\[].*", "", header).strip(" ?").casefold()
    named = (kind for kind, own in TYPE_SPELLINGS.items() if name in (kind.replace("_", " "), *map(str.casefold, own)))
    return next(named, "")


def _is_one_word(text: str) -> bool:
    return bool(_ONE_WORD.fullmatch(text))


def _ends_in(suffix: str) -> Callable[[str], bool]:
    return lambda name: bool(re.search(rf"(?i){suffix}\)?$", name))


def _method(text: str) -> str | None:
    return next((name for name, words in METHODS.items() if re.match(rf"(?i)(?:{words})\b", text)), None)
