"""A weld's life: examined, repaired, examined again. Which earlier rows a later examination replaces."""

import re
from collections import Counter
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Entries
from checker_welds.columns import Indices, Mask
from checker_welds.log.fields import each_distinct, is_blank
from checker_welds.log.inspectors_result import ACCEPTED, REJECTED, RESHOOT
from checker_welds.log.layouts import ROUNDING, girths
from checker_welds.log.names import Name, later_names
from checker_welds.log.stretches import Stretch, holds

_NUMBERED = re.compile(r"(?:r|rep\.?|repair)?[ -]?0?(\d)(?:st|nd|rd|th)?(?: repair)?")
_ORIGINAL = re.compile(r"n|no|none|nil|false|o|orig(?:inal|\.)?|new|initial")
_YES = re.compile(r"y|yes|true|x|r|[✓✔]")
_RANGE = re.compile(r"\d+-\d+|[a-z]-[a-z]")
_UNREAD, _SAYS_YES = -1, -2


class Turn(NamedTuple):
    """In the order of time. `log` counts the logs that are marked `reexamination: true`, from 1."""

    repair: int
    log: int
    reshoot: int

    @property
    def follows_a_repair(self) -> bool:
        return not self.reshoot


class Life:
    """`later` gives the turns of each weld that has several, and `members` the entries of each of those turns."""

    def __init__(self, entries: Entries, results: Indices, incomplete: Mask, methods: NDArray[Any]) -> None:
        self.entries, self.results, self.incomplete = entries, results, incomplete
        self.start, self.length, self.girth = (
            entries.values("flaw_start"),
            entries.values("flaw_length"),
            girths(entries),
        )
        self.types, self.methods = entries.values("flaw_type"), methods
        self._depth, self._height = entries.values("flaw_depth"), entries.values("flaw_height")
        self._films = each_distinct(entries.values("film_position"), _film, None, object)
        named = later_names([name for name in set(entries.groups.tolist()) if name])
        self.names = entries.groups
        if named:
            self.names = each_distinct(self.names, lambda name: named.get(name, Name(name)).first, None, object)
        codes = {name: code for code, name in enumerate(dict.fromkeys(self.names.tolist()))}
        self.weld: Indices = each_distinct(self.names, codes.__getitem__, codes.get(None), np.intp)
        self.stage = np.zeros(len(entries.ids), dtype=np.intp)
        self.later: dict[str, list[Turn]] = {}
        self.members: dict[str, list[list[int]]] = {}
        # The welds whose log begins after a repair.
        self.repaired_before: dict[str, int] = {}
        self._find_turns(named)
        self.ids = self._distinct_ids()

    def label(self, name: str, stage: int) -> str:
        """As R1 or RS1 for what the log names so; a marked log's turn is its place in the weld's life."""
        turn = self.later[name][stage]
        if not stage:
            return "first"
        if turn.log:
            return f"E{stage + 1}"
        return f"R{turn.repair}" * bool(turn.repair) + f"RS{turn.reshoot}" * bool(turn.reshoot)

    def replaced(self, stage: int, verdicts: NDArray[Any]) -> Mask:
        gone = np.zeros(len(self.stage), dtype=bool)
        for name, turns in self.members.items():
            for old in (old for earlier in turns[:stage] for old in earlier if verdicts[old]) if turns[stage:] else ():
                gone[old] = not self.why_kept(name, stage, old, verdicts[old])
        return gone

    def needed_repair(self, index: int, verdict: str) -> bool:
        return verdict == "fail" or (verdict == "not_assessed" and self.results[index] == REJECTED)

    def why_kept(self, name: str, stage: int, old: int, verdict: str) -> str:
        """Nothing, if the examination at this stage replaces the row."""
        alike, obstacle = self._alike(name, stage, old)
        if obstacle:
            return obstacle
        if any(self._covers(new, old) for new in alike):
            return ""
        if not self.needed_repair(old, verdict):
            return "it needed no repair" if verdict != "not_assessed" else "it was undecided, and not rejected"
        if not self.later[name][stage].follows_a_repair:
            return "a reshoot follows no repair"
        if self.results[old] == ACCEPTED:
            return "the inspector had accepted it, so it was not cut out"
        return "" if self._reaches(alike, old) else "it is not shown to lie in the part that was examined again"

    def examined_again(self) -> Mask:
        """The incomplete examinations that a later one has made good."""
        done = np.zeros(len(self.stage), dtype=bool)
        for old in np.flatnonzero(self.incomplete).tolist():
            name = self.names[old]
            for stage in range(self.stage[old] + 1, len(self.later.get(name, ()))):
                alike, obstacle = self._alike(name, stage, old)
                done[old] |= not obstacle and self._reaches(alike, old)
        return done

    def is_followed(self) -> Mask:
        """The entries of every examination but a weld's last."""
        followed = np.zeros(len(self.stage), dtype=bool)
        followed[[index for turns in self.members.values() for own in turns[:-1] for index in own]] = True
        return followed

    def doubt_second_logs(self) -> None:
        entries = self.entries
        unmarked = (
            (entries.log >= 0) & self.names.astype(bool) & np.equal(entries.option("reexamination"), np.array(None))
        )
        if not _are_several(entries.log[unmarked]):
            return
        first: dict[tuple[int, int, Any], int] = {}
        earlier, order = np.full(len(self.stage), -1), np.argsort(entries.log, kind="stable")
        for index in order[unmarked[order]].tolist():
            other = first.setdefault(self._examination(index), index)
            earlier[index] = other if entries.log[other] != entries.log[index] else -1
        entries.doubt(
            earlier >= 0,
            "group",
            lambda at: f"{entries.file(earlier[at])} also has {self.names[at]}, by the same method",
            "If this log examines such welds again after a repair, give it `reexamination: true` under `logs`.",
            options={"reexamination": False},
        )

    def refuse_contradictions(self) -> None:
        """Nothing found and something found, in one examination of one part."""
        entries = self.entries
        whole = ~entries.is_feature & ~self.incomplete & np.isnan(self.start + self.length)
        whole &= np.isin(self.weld, self.weld[entries.is_feature]) & (entries.log >= 0)
        others = np.flatnonzero(entries.is_feature & np.isin(self.weld, self.weld[whole])).tolist()
        found: dict[tuple[int, int], set[tuple[int, Any, Any]]] = {}
        for index in others:
            part = entries.log[index], self.methods[index], self._films[index]
            found.setdefault((self.weld[index], self.stage[index]), set()).add(part)
        for index in np.flatnonzero(whole).tolist():
            method, film = self.methods[index], self._films[index]
            whole[index] = any(
                log in (entries.log[index], -1) and not _differ(method, its_method) and not _differ(film, its_film)
                for log, its_method, its_film in found.get((self.weld[index], self.stage[index]), ())
            )
        entries.refuse(
            whole,
            "group",
            lambda at: f"this row says that nothing was found in {entries.groups[at]!r}, but that group has features",
            "Correct the group, or delete the row.",
        )

    def _examination(self, index: int) -> tuple[int, int, Any]:
        return int(self.weld[index]), int(self.stage[index]), self.methods[index]

    def _find_turns(self, named: dict[str, Name]) -> None:
        entries = self.entries
        groups = entries.groups if named else np.broadcast_to(np.array(None), len(self.stage))
        repair = each_distinct(groups, lambda name: named.get(name, Name(name)).repair, 0, np.intp)
        reshoot = each_distinct(groups, lambda name: named.get(name, Name(name)).reshoot, 0, np.intp)
        repair = np.where(repair > 0, repair, self._repair_numbers())
        marked = entries.option("reexamination") == 1
        rank = np.where(marked, np.searchsorted(sorted(set(entries.log[marked].tolist())), entries.log) + 1, 0)
        # Numbers with no first examination before them may count the repairs to be made.
        has_first = np.isin(self.weld, self.weld[repair == 0]) & self.names.astype(bool)
        for index in np.flatnonzero(~has_first & self.names.astype(bool) & ~entries.is_feature).tolist():
            self.repaired_before[self.names[index]] = int(repair[index])
        by_weld: dict[str, list[int]] = {}
        for index in np.flatnonzero(has_first & np.isin(self.weld, self.weld[repair + reshoot + rank > 0])).tolist():
            by_weld.setdefault(self.names[index], []).append(index)
        out_of_order = np.zeros(len(self.stage), dtype=bool)
        for name, own in by_weld.items():
            turns: dict[Turn, list[int]] = {}
            for index in own:
                # A marked log follows every repair that the logs before it name.
                before = (repair[each] for each in own if entries.log[each] < entries.log[index])
                number = repair[index] or (max(before, default=0) if rank[index] else 0)
                turns.setdefault(Turn(int(number), int(rank[index]), int(reshoot[index])), []).append(index)
            if any(not turn.log and (turn.repair or turn.reshoot) for turn in turns):
                first_log = min(entries.log[turns.get(Turn(0, 0, 0), own)])
                out_of_order[own] = marked[own] & (repair[own] == 0) & (entries.log[own] < first_log)
            if len(turns) > 1:
                self.later[name] = sorted(turns)
                self.members[name] = [turns[turn] for turn in self.later[name]]
                for stage, members in enumerate(self.members[name]):
                    self.stage[members] = stage
        entries.doubt(
            out_of_order,
            "group",
            lambda at: f"this log is before the first of {self.names[at]}, so its place among the repairs is unknown",
            "List all the logs under `logs`, in the order of time.",
        )

    def _repair_numbers(self) -> Indices:
        """Beside an indication, `yes` may as well mean that it is to be repaired."""
        entries, notes = self.entries, self.entries.values("repair_number")
        numbers: Indices = each_distinct(notes, _repair_number, 0, np.intp)
        numbers[(numbers == _SAYS_YES) & ~entries.is_feature] = 1
        unread = numbers < 0
        for index in np.flatnonzero(numbers == _UNREAD).tolist():
            unread[index] = entries.is_in_row(index, "repair_number")
        entries.doubt(
            unread,
            "repair_number",
            lambda at: f"“{notes[at]}” does not say after which repair this was examined",
            "Write R1, R2 or 0. If the column says what is to be repaired, map it to marked_rejected.",
        )
        return np.maximum(numbers, 0)

    def _distinct_ids(self) -> list[str]:
        """Each examination, and each log, numbers its indications from 1 again."""
        entries, ids = self.entries, list(self.entries.ids)
        for index in np.flatnonzero(entries.is_feature & (self.stage > 0)).tolist():
            ids[index] = f"{self.label(self.names[index], self.stage[index])}/{ids[index]}"
        logged = entries.is_feature & (entries.log >= 0) & self.names.astype(bool)
        several_methods = len(set(self.methods[logged].tolist())) > 1
        if _are_several(entries.log[logged]) or several_methods:
            indices = np.flatnonzero(logged).tolist()
            counts = Counter((self.weld[index], ids[index]) for index in indices)
            first: dict[tuple[int, str], int] = {}
            for index in (index for index in indices if counts[self.weld[index], ids[index]] > 1):
                other = first.setdefault((self.weld[index], ids[index]), index)
                if entries.log[other] != entries.log[index]:
                    twins = entries.file(other) == entries.file(index)
                    ids[index] = f"{f'log {entries.log[index] + 1}' if twins else entries.file(index)}/{ids[index]}"
                elif self.methods[index] and self.methods[other] != self.methods[index]:
                    ids[index] = f"{self.methods[index]}/{ids[index]}"
        return ids

    def _alike(self, name: str, stage: int, old: int) -> tuple[list[int], str]:
        """The entries of a stage by the method of an earlier row, and what keeps them from replacing anything."""
        alike = [new for new in self.members[name][stage] if self.methods[new] == self.methods[old]]
        if not alike:
            return alike, "the weld was examined again by another method"
        unusable = any(self.incomplete[new] or self.results[new] > RESHOOT for new in alike)
        return alike, "that examination is to be made again" * unusable

    def stretch(self, index: int) -> Stretch:
        return Stretch(float(self.start[index]), float(self.length[index]))

    def _covers(self, new: int, old: int) -> bool:
        """Along the weld, and not at a depth apart."""
        if not (self.entries.is_feature[new] and self.types[new] and self.types[new] == self.types[old]):
            return False
        tops, heights = self._depth[[new, old]], np.nan_to_num(self._height[[new, old]])
        is_apart = tops.max() - (tops + heights).min() > ROUNDING
        return not is_apart and holds([self.stretch(new)], self.stretch(old), self.girth[old])

    def _reaches(self, alike: list[int], old: int) -> bool:
        """An examination that states no extent is taken to hold whatever was to be examined again."""
        parts = [self.stretch(new) for new in alike if not self.entries.is_feature[new]]
        if parts := [part for part in parts if not np.isnan(part.start)]:
            own = self.stretch(old)
            if np.isnan(own.start) and not self.entries.is_feature[old]:
                own = Stretch(0, self.entries.values("weld_length")[old])
            return holds(parts, own, self.girth[old])
        films = {self._films[new] for new in alike}
        return not films <= self._film_positions or self._films[old] in films

    @cached_property
    def _film_positions(self) -> set[str]:
        """As against a film's serial number, a position is a range, or is one of a first examination."""
        first = set(self._films[self.stage == 0].tolist())
        return {film for film in set(self._films.tolist()) if film and (film in first or _RANGE.fullmatch(film))}


def _are_several(logs: Indices) -> bool:
    return bool((logs != logs[:1]).any())


def _differ(one: str | None, other: str | None) -> bool:
    return bool(one and other and one != other)


def _film(note: str) -> str | None:
    return None if is_blank(note) else "".join(note.casefold().replace("–", "-").split())


def _repair_number(note: str) -> int:
    word = note.casefold().strip()
    if is_blank(word) or _ORIGINAL.fullmatch(word):
        return 0
    found = _NUMBERED.fullmatch(word)
    return int(found[1]) if found else _SAYS_YES if _YES.fullmatch(word) else _UNREAD
