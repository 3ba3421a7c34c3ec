"""What is told of each weld beside its decision: its repairs, its history, its welders, and what is to be cut out."""

from collections.abc import Iterator
from functools import cached_property
from math import isnan
from typing import Any

import numpy as np

from checker.sdk import Outcome, Overview, Schedule
from checker_welds.log import rates
from checker_welds.log.inspectors_result import ACCEPTED, REJECTED, WORDS
from checker_welds.log.life import Life
from checker_welds.repair.extents import along, combined_extents
from checker_welds.repair.open_items import ACTIONS, STATES, open_items
from checker_welds.repair.survey import listed

_TIMES = {1: "once", 2: "twice"}
_MOST_NAMED = 6
_HEADERS = ("Weld", "Examination", "Indication", "Found", "Inspector", "Decided", "What became of it")


def overview(life: Life, outcome: Outcome) -> Overview:
    history = History(life, outcome)
    return Overview(history.facts(), history.remarks(), history.schedules)


class History:
    """`last` is each entry's verdict when it was last assessed, and `to_cut` marks those that needed repair."""

    def __init__(self, life: Life, outcome: Outcome) -> None:
        self._life, self._outcome, size = life, outcome, len(life.stage)
        self.last, self._last_stage = np.full(size, "", dtype=object), np.zeros(size, dtype=np.intp)
        self.to_cut, self._counts = np.zeros(size, dtype=bool), np.zeros(size, dtype=bool)
        for stage, verdicts in enumerate(outcome.earlier, 1):
            then = verdicts != ""
            self.last[then], self._last_stage[then] = verdicts[then], stage
        self._counts[outcome.counted] = True
        if outcome.features:
            self.last[outcome.counted] = outcome.features.verdicts
        rejected = (self.last == "not_assessed") & (life.results == REJECTED)
        self.to_cut = (self.last == "fail") | (rejected & ~self._counts)
        self.repairs = {name: self._repairs_of(name) for name in life.members} | life.repaired_before
        self._welders = rates.welders_of(life.entries)

    def facts(self) -> dict[str | None, dict[str, Any]]:
        life, counts = self._life, np.bincount(self._life.weld, self._counts).tolist()
        facts: dict[str | None, dict[str, Any]] = {
            name: {
                "repairs": self.repairs.get(name or "", 0),
                "indications": 0,
                "welders": [],
                "repair_list": [],
                "history": [],
            }
            for name in self._outcome.decisions
        }
        for index in np.unique(life.weld, return_index=True)[1].tolist():
            facts.get(life.names[index], {})["indications"] = int(counts[life.weld[index]])
        for index in np.flatnonzero(self._welders.astype(bool) & (life.stage == 0)).tolist():
            own = facts.get(life.names[index], {}).get("welders", [])
            own += [welder for welder in self._welders[index] if welder not in own]
        for name, item in self._repair_list():
            facts[name]["repair_list"].append(item)
        for name in life.members.keys() & facts.keys():
            facts[name]["history"] = [self._examination(name, stage) for stage in range(len(life.members[name]))]
        return facts

    def remarks(self) -> dict[str | None, str]:
        life, said = self._life, dict[str | None, list[str]]()
        for name, count in self.repairs.items():
            said[name] = [f"Repaired {_TIMES.get(count, f'{count} times')}." if count else "Examined again."]
        for index in (index for index in self._fates if self._counts[index] and self.last[index] == "fail"):
            said[life.names[index]].append(f"Indication {life.ids[index]} {self._fates[index]}.")
        is_accepted = (self.last == "overruled") | (self.last == "waived")
        for differing, words in (
            (is_accepted & (life.results == REJECTED), "The inspector rejected {}, which is accepted here."),
            (
                (self.last == "fail") & (life.results == ACCEPTED),
                "The inspector accepted {}, which is not accepted here.",
            ),
        ):
            by_weld: dict[str | None, list[str]] = {}
            for index in np.flatnonzero(differing & self._counts).tolist():
                by_weld.setdefault(life.names[index], []).append(life.ids[index])
            for weld, ids in by_weld.items():
                said.setdefault(weld, []).append(words.format(listed(ids, _MOST_NAMED)))
        return {name: " ".join(sentences[: 2 * _MOST_NAMED]) for name, sentences in said.items()}

    def schedules(self) -> list[Schedule]:
        life, decisions = self._life, self._outcome.decisions
        rows = [self._row(name, index) for name, turns in life.members.items() for turn in turns for index in turn]
        found = [Schedule("History of the welds that were examined again", _HEADERS, rows)] if rows else []
        if "workmanship" in life.entries.covered:
            found += rates.repair_rates(
                life, self._welders, self.to_cut, self.repairs, decisions, self._outcome.printed
            )
        return found

    def _repairs_of(self, name: str) -> int:
        """A marked log follows a repair if something needed one, unless it only repeats the log before it."""
        life, count, is_repeat = self._life, 0, False
        for stage, turn in enumerate(life.later[name]):
            if turn.repair > count:
                count = turn.repair
            elif stage and turn.log and turn.follows_a_repair and not is_repeat:
                earlier, verdicts = (old for own in life.members[name][:stage] for old in own), self._outcome.earlier
                count += any(life.needed_repair(old, verdicts[stage - 1][old]) for old in earlier)
            is_repeat = bool(stage and life.incomplete[life.members[name][stage]].any())
        return count

    @cached_property
    def _fates(self) -> dict[int, str]:
        """Of each indication that a later examination followed."""
        life, fates = self._life, {}
        for index in np.flatnonzero(self._last_stage).tolist():
            name, stage = life.names[index], int(self._last_stage[index])
            if self._counts[index]:
                why = life.why_kept(name, stage, index, self._outcome.earlier[stage - 1][index])
                fates[index] = f"still counts: {why}"
            else:
                fates[index] = (
                    f"{'repaired' if self.to_cut[index] else 'logged anew'}, and replaced by {life.label(name, stage)}"
                )
        return fates

    def _repair_list(self) -> Iterator[tuple[str | None, dict[str, Any]]]:
        features, life, counted = self._outcome.features, self._life, self._outcome.counted
        if features is None:
            return
        extents, verdicts = combined_extents(features), features.verdicts
        items = open_items(verdicts, extents.start, features.texts("combined_with"), life.weld[counted])
        leaders, ids = [flaws[0] for flaws in items], features.ids
        sizes = (
            np.where(np.isnan(column), np.array(None), column.round(6))[leaders].tolist() for column in extents[:4]
        )
        about = zip(items, life.names[counted[leaders]].tolist(), verdicts[leaders].tolist(), *sizes, strict=True)
        for flaws, name, verdict, start, length, depth, height in about:
            item = {"action": ACTIONS[verdict], "indications": [ids[flaw] for flaw in flaws]}
            yield name, {**item, "start_mm": start, "length_mm": length, "depth_mm": depth, "height_mm": height}

    def _examination(self, name: str, stage: int) -> dict[str, Any]:
        life = self._life
        rows = [
            {
                "id": life.ids[index],
                "type": life.types[index] if life.entries.is_feature[index] else "nothing_found",
                "inspector": WORDS[life.results[index]] or None,
                "verdict": self.last[index] or None,
                "counts": bool(self._counts[index]),
            }
            for index in life.members[name][stage]
        ]
        return {"examination": life.label(name, stage), "rows": rows}

    def _row(self, name: str, index: int) -> tuple[str, ...]:
        life, printed = self._life, self._outcome.printed
        is_feature, (start, length) = life.entries.is_feature[index], life.stretch(index)
        found = [(life.types[index] or "unknown type").replace("_", " ") if is_feature else "nothing"]
        if not isnan(start):
            found.append(along(printed, start, length, life.girth[index]))
        elif not isnan(length):
            found.append(f"{printed(length, 'mm', 'up')} long")
        source = life.entries.file(index) if is_feature else life.ids[index]
        return (
            name,
            ", ".join(filter(None, (life.label(name, life.stage[index]), life.methods[index], source))),
            life.ids[index] if is_feature else "",
            ", ".join(found),
            WORDS[life.results[index]],
            STATES.get(self.last[index], ""),
            self._fates.get(index, ""),
        )
