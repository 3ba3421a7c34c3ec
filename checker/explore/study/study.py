"""A study of one feature. It changes no verdict."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.assess.check_run import Progress
from checker.errors import InputError, Problem
from checker.explore.feature import lacking_cases, not_passing_as_given, rows_of
from checker.explore.study.chance import IMPORTANCE, Estimate, Probability, estimate
from checker.explore.study.life import Life, life_curve, life_field
from checker.explore.study.runs import Change, FeatureRuns
from checker.explore.study.sensitivity import Effect, effects
from checker.explore.study.uncertain import Uncertain, changes_at, uncertain_inputs
from checker.formula.columns import Floats, Mask

SAMPLES, FEWEST_SAMPLES, MOST_SAMPLES = 32_768, 1_000, 4_000_000
SAFETY_FACTORS = "The ruleset's safety factors are still in this study: not passing is not the same as breaking."


class Request(NamedTuple):
    """The arguments of `study`, with which it can be made again."""

    feature: str
    group: str | None
    uncertain: Mapping[str, str]
    seed: int
    samples: int
    over: str | None
    at: Sequence[str]
    target: float | None


@dataclass(frozen=True, kw_only=True)
class Study:
    """`verdict` and `utilisation` are the feature's as given, before any waiver.

    `sensitivity` has the greatest effect first. `probability` is None where no input is uncertain, and `life` where
    there is none of that or no life. `runs` counts the samples behind `probability`. `request` is not public.
    """

    label: str
    verdict: str
    utilisation: float | None
    sensitivity: tuple[Effect, ...]
    uncertain: tuple[Uncertain, ...]
    probability: Probability | None
    method: str | None
    runs: int
    life: Life | None
    notices: tuple[str, ...]
    request: Request
    assessment: Assessment

    def to_dict(self) -> dict[str, Any]:
        """What `study --format json` prints, and a report attaches."""
        life = self.life and {
            **self.life._asdict(),
            "points": [{"at": each.at, **each.probability._asdict()} for each in self.life.points],
        }
        return {
            "format": 1,
            "label": self.label,
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "sensitivity": [each._asdict() for each in self.sensitivity],
            "uncertain": [{"field": each.name, "case": each.case, "law": each.law.written} for each in self.uncertain],
            "probability": self.probability and self.probability._asdict(),
            "method": self.method,
            "runs": self.runs,
            "life": life,
            "notices": list(self.notices),
            "request": {**self.request._asdict(), "at": list(self.request.at)},
        }


def study(
    assessment: Assessment,
    feature: str,
    *,
    group: str | None = None,
    uncertain: Mapping[str, str] | None = None,
    seed: int = 0,
    samples: int = SAMPLES,
    over: str | None = None,
    at: Sequence[str] = (),
    target: float | None = None,
    progress: Progress | None = None,
) -> Study:
    """Rank a feature's inputs by their effect and, where some are uncertain, find the chance that it does not pass.

    `uncertain` gives a field, or `field@case`, a law such as "normal(150 MPa, 15 MPa)"; it adds to the component's.
    For a rule with a life, the chance is also found against that; `over` names the field where no rule declares one,
    and `at` gives its values. With `target`, a chance, the study says by when to inspect again.
    """
    request = Request(feature, group, dict(sorted((uncertain or {}).items())), seed, samples, over, tuple(at), target)
    if problems := list(_out_of_bounds(request)):
        raise InputError(*problems)
    job = details(assessment).job
    table, rows = rows_of(assessment, feature, group, None)
    runs = FeatureRuns(job, table, rows, progress)
    inputs, of_laws = uncertain_inputs(runs, job.component.sheet, request.uncertain)
    timed = life_field(runs, over)
    if (over or at or target is not None) and not (inputs and timed):
        mend = "Name the field that holds the life with --over." if inputs else "Give an input a law with --uncertain."
        raise InputError(Problem("there is no chance against time to find", mend))

    def chance(count: int, *fixed: Change) -> Estimate:
        def trial(scores: Floats) -> tuple[Mask, Mask]:
            held = (each._replace(values=np.repeat(each.values, len(scores))) for each in fixed)
            found = runs.outcomes([*changes_at(inputs, scores), *held], len(scores))
            return found.failed | found.unassessed, found.unassessed

        return estimate(trial, len(inputs), count, seed)

    failed, unassessed, used = (each[0] for each in runs.outcomes([], 1))
    ranked, of_ranking = effects(runs, used) if used > 0 else ((), ["As given, there is no utilisation to rank by."])
    found = chance(samples) if inputs else None
    life = None
    if found and timed:

        def chance_at(multiple: float) -> Probability:
            scaled = Change(timed, np.array([multiple]), scales=True)
            return (found if multiple == 1 else chance(max(samples // 8, 1024), scaled)).probability

        life = life_curve(runs, timed, inputs, chance_at, at, target)
    notices = [SAFETY_FACTORS, *_of_chance(found, len(inputs)), *of_laws, *of_ranking, *_as_given(assessment, runs)]
    return Study(
        label=table.label(int(rows[0]), with_case=False),
        verdict="fail" if failed else "not_assessed" if unassessed else "pass",
        utilisation=None if np.isnan(used) else float(used),
        sensitivity=ranked,
        uncertain=tuple(inputs),
        probability=found and found.probability,
        method=found and found.method,
        runs=found.samples if found else 0,
        life=life,
        notices=tuple(dict.fromkeys(notices)),
        request=request,
        assessment=assessment,
    )


def _out_of_bounds(request: Request) -> Iterator[Problem]:
    if not FEWEST_SAMPLES <= request.samples <= MOST_SAMPLES:
        yield Problem(f"a study takes {FEWEST_SAMPLES:,} to {MOST_SAMPLES:,} samples", "Change it.", field="--samples")
    if request.seed < 0:
        yield Problem("a seed is a whole number from 0 up", "Change it.", field="--seed")
    if request.target is not None and not 0 < request.target < 1:
        yield Problem("a target is a chance between 0 and 1", "Write it like 1e-4.", field="--target")


def _of_chance(found: Estimate | None, inputs: int) -> Iterator[str]:
    if found:
        independent = "The laws are taken as independent of each other, and as exact. " * (inputs > 1)
        yield f"{independent}The interval holds the error of sampling alone, and none of the laws or the rules."
    if found and not found.probability.value:
        yield "No sample failed. That does not make the chance 0: rely on the upper end of the interval."
    elif found and found.method == IMPORTANCE:
        yield "The samples were aimed at the failures that a search found. A narrow band that none met is left out."


def _as_given(assessment: Assessment, runs: FeatureRuns) -> Iterator[str]:
    if not runs.checks:
        yield "No check of the ruleset applies to the feature."
    for verdict, text in not_passing_as_given(assessment, runs.table, runs.rows):
        yield text + " Its waiver covers no sample." * (verdict == "waived")
    for case in lacking_cases(assessment, runs.table, runs.rows):
        yield f"The ruleset requires the load case {case}, which the feature lacks. The study is without it."
    if assessment.not_covered:
        yield f"Not covered by any check, nor by the study: {', '.join(assessment.not_covered)}."
    yield from (f"There is a doubt about {doubt}" for doubt in assessment.doubts)
    yield from assessment.notices
