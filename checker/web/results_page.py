"""An assessment as the page shows it: the verdict, what is lacking, and the results a page at a time."""

from __future__ import annotations

import re
import threading
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from checker import Assessment, Result
from checker.for_shells import (
    Indices,
    Summary,
    UnitSystem,
    capital,
    counts_text,
    details,
    headline,
    missing_fields,
    rules_by_check,
    summaries,
    tidy,
    tidy_number,
    tidy_sentence,
    utilisation_text,
)
from checker.web.problems import doubt_described, worded
from checker.web.requests import Page

PAGE_ROWS = 50
_MOST_NOTICES = 100
_ROWS_PER_GROUP = 10


class Shown:
    """An assessment, with what is kept between the requests about it. They take turns, by `with`."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.rules = assessment, rules_by_check(assessment)
        self._ranks: dict[str, Indices] = {}
        self._summaries: dict[tuple[str, int], list[Summary]] = {}
        self._turn = threading.Lock()
        self._waivers = {use.at: (index, use) for index, use in enumerate(details(assessment).waivers) if use.at}

    def __enter__(self) -> Self:
        self._turn.acquire()
        return self

    def __exit__(self, *error: object) -> None:
        self._turn.release()

    def overview(self) -> dict[str, Any]:
        assessment = self.assessment
        job, tables, *_ = details(assessment)
        # A group in which nothing was found has a decision, and no table.
        kinds = [*tables, *(job.ruleset.kinds() if job.component.groups else ())]
        offers = (each.summary for kind in kinds for each in job.ruleset.about.get(kind, ()))
        populated = {name for table in tables.values() for name in table.groups.names}
        return {
            "name": job.component.name,
            "verdict": assessment.verdict,
            "counts": assessment.counts,
            "counts_text": counts_text(assessment),
            "gaps": list(map(worded, assessment.gaps)),
            "doubts": list(map(doubt_described, assessment.doubts)),
            "not_covered": assessment.not_covered,
            "unmatched_checks": assessment.unmatched_checks,
            "notices": list(map(worded, assessment.notices[:_MOST_NOTICES])),
            "notices_left_out": len(assessment.notices[_MOST_NOTICES:]),
            "lacking": [each._asdict() for each in missing_fields(assessment)],
            "summary_title": next((offer.title for offer in offers if offer), None),
            "empty_groups": [name for name, clean in job.component.groups.items() if not (clean or name in populated)],
            "waivers": [{"status": use.status, "number": self._number(use.at)} for use in details(assessment).waivers],
            "units": job.units,
        }

    def page(self, request: Page) -> dict[str, Any]:
        results = self.assessment.results
        order, kept = self._sorted(request.sort, request.descending), np.ones(len(results), dtype=bool)
        if request.verdicts:
            kept &= np.isin(results.verdicts, request.verdicts)
        for column, name in (("check", request.check), ("group", request.group)):
            if name:
                kept &= self.names[column] == name
        for word in request.search.casefold().split():
            kept &= np.fromiter((word in text for text in self._searched), bool, len(results))
        order = order[kept[order]]
        start = min(request.start, max(len(order) - 1, 0) // PAGE_ROWS * PAGE_ROWS)
        rows = [
            self.row(result, request.units) for result in results.take(order[start : start + PAGE_ROWS], request.units)
        ]
        return {"rows": rows, "start": start, "count": len(order), "page_rows": PAGE_ROWS}

    def row(self, result: Result, units: UnitSystem) -> dict[str, Any]:
        plain = ("number", "feature", "group", "case", "check", "verdict", "utilisation", "fallback_of", "fingerprint")
        run, position = (int(column[result.number]) for column in details(self.assessment).order.places)
        index, use = self._waivers.get((run, position), (None, None))
        return {
            **{name: getattr(result, name) for name in plain},
            "label": result.label,
            "utilisation_text": "" if result.utilisation is None else tidy_number(utilisation_text(result.utilisation)),
            "headline": tidy(headline(self.rules[result.check], result, units)),
            "reasons": [capital(tidy_sentence(worded(reason))).rstrip(".") + "." for reason in result.reasons],
            "waiver": use and {"index": index, "status": use.status},
        }

    def summaries(self, units: UnitSystem, most: int) -> list[Summary]:
        if (units, most) not in self._summaries:
            caps = {"most_groups": most, "most_rows": most * _ROWS_PER_GROUP, "most_figures": most}
            self._summaries = {(units, most): summaries(self.assessment, units, **caps)}
        return self._summaries[units, most]

    @property
    def names(self) -> dict[str, NDArray[Any]]:
        return details(self.assessment).order.names

    @cached_property
    def _searched(self) -> list[str]:
        return [" ".join(names).casefold() for names in zip(*self.names.values(), strict=True)]

    def _number(self, at: tuple[int, int] | None) -> int | None:
        runs, positions = details(self.assessment).order.places
        return int(np.argmax((runs == at[0]) & (positions == at[1]))) if at else None

    def _sorted(self, by: str, descending: bool) -> Indices:
        results = self.assessment.results
        if by in ("urgency", "input"):
            order = self.assessment.governing() if by == "urgency" else np.arange(len(results))
            return order[::-1] if descending else order
        if by != "utilisation" and by not in self._ranks:
            ranks = {name: rank for rank, name in enumerate(sorted(set(self.names[by]), key=_natural))}
            self._ranks[by] = np.array([ranks[name] for name in self.names[by]], dtype=np.intp)
        keys = results.utilisations if by == "utilisation" else self._ranks[by]
        return np.argsort(-keys if descending else keys, kind="stable")


def summary_described(summary: Summary, most: int) -> dict[str, Any]:
    groups = (
        group._replace(remark=worded(group.remark), rows=tuple(tuple(map(worded, row)) for row in group.rows))
        for group in summary.groups
    )
    most_rows = most * _ROWS_PER_GROUP
    return {
        **summary._asdict(),
        "groups": [{**group._asdict(), "figure": bool(group.figure)} for group in groups],
        "schedules": [
            {**each._asdict(), "rows": each.rows[:most_rows], "rows_left_out": len(each.rows[most_rows:])}
            for each in summary.schedules
        ],
    }


def _natural(name: str) -> list[tuple[int, str]]:
    """2 comes before 10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [(len(part.lstrip("0")), part.lstrip("0")) if odd % 2 else (0, part) for odd, part in enumerate(parts)]
