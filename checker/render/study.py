"""A study as text and as charts."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checker.explore.study.chance import Probability
from checker.explore.study.life import Life
from checker.explore.study.sensitivity import Effect
from checker.explore.study.study import Study
from checker.formula.columns import Floats
from checker.render.labels import printable
from checker.render.terminal import Terminal
from checker.rules.figures import Annotation, Area, Band, Curve, Figure, Mark, Points, Role, Scale
from checker.units.printing import Rounding, number_text, quantity_text, stated_text, utilisation_text
from checker.units.table import UnitSystem

MOST_BARS = 12
EFFECT_HEADINGS = ("Input", "As given", "Elasticity", "10 % less", "10 % more")
LAW_HEADINGS = ("Uncertain input", "As given", "Law")
_VERDICTS = {"pass": "passes", "fail": "fails", "not_assessed": "is not assessed"}


def study_charts(study: Study, *, units: UnitSystem = "si") -> dict[str, str]:
    """As SVG, each with its title: `tornado` where an input has an effect, and `life` where there is a life."""
    from checker.render.report.charts import figure_svg

    return {name: figure_svg(figure, units, alone=True) for name, figure in study_figures(study).items()}


def study_figures(study: Study) -> dict[str, Figure]:
    figures = {}
    if study.utilisation and (shown := with_effect(study)[:MOST_BARS]):
        figures["tornado"] = _tornado(shown, study.utilisation)
    if study.life:
        figures["life"] = _against_life(study.life)
    return figures


def study_words(study: Study, units: UnitSystem) -> dict[str, object]:
    """For a report and for the page. Each table is its headings and its rows."""
    life = study.life
    return {
        "label": study.label,
        "as_given": as_given_text(study),
        "chance": study.probability and chance_text(study.probability),
        "sampling": study.probability and sampling_text(study),
        "laws": (LAW_HEADINGS, law_rows(study, units)),
        "effects": (EFFECT_HEADINGS, effect_rows(study, units)),
        "without_effect": without_effect_text(study),
        "life": life and (life_headings(life), life_rows(life, units)),
        "inspection": life and life.target and inspection_text(life, units),
        "notices": study.notices,
    }


def study_lines(study: Study, units: UnitSystem, terminal: Terminal) -> Iterator[str]:
    def table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> list[str]:
        return ["", *terminal.table_lines(headings, rows)] if rows else []

    yield terminal.styled(printable(as_given_text(study)), "1")
    yield from table(EFFECT_HEADINGS, effect_rows(study, units))
    if idle := without_effect_text(study):
        yield from terminal.wrapped(idle, "", "")
    yield from table(LAW_HEADINGS, law_rows(study, units))
    if study.probability:
        yield from ("", terminal.styled(f"Chance of not passing: {chance_text(study.probability)}", "1"))
        yield from terminal.wrapped(sampling_text(study), "", "")
    if study.life:
        yield from table(life_headings(study.life), life_rows(study.life, units))
        yield from terminal.wrapped(inspection_text(study.life, units), "", "")
    yield ""
    for notice in study.notices:
        yield from terminal.wrapped(notice, "Notice: ", "  ")


def as_given_text(study: Study) -> str:
    used = "" if study.utilisation is None else f", at a utilisation of {utilisation_text(study.utilisation)}"
    return f"{study.label} {_VERDICTS[study.verdict]} as given{used}."


def with_effect(study: Study) -> list[Effect]:
    """An input that does nothing here may still govern when it is a tenth different."""

    def moves(used: float | None) -> bool:
        return used is None or not np.isclose(used, study.utilisation or 0, rtol=1e-5, atol=0)

    return [each for each in study.sensitivity if each.elasticity or moves(each.less) or moves(each.more)]


def without_effect_text(study: Study) -> str:
    names = sorted({each.field for each in study.sensitivity} - {each.field for each in with_effect(study)})
    return f"No effect within 10 %: {', '.join(names)}." if names else ""


def effect_rows(study: Study, units: UnitSystem) -> list[tuple[str, ...]]:
    return [
        (
            each.field,
            "several" if each.value is None else stated_text(each.value, each.unit, units),
            f"{each.elasticity:+.2f}" if abs(each.elasticity) >= 0.005 else "0.00",
            *("none" if used is None else utilisation_text(used) for used in (each.less, each.more)),
        )
        for each in with_effect(study)
    ]


def law_rows(study: Study, units: UnitSystem) -> list[tuple[str, ...]]:
    return [
        (
            each.label,
            "none" if each.given is None else quantity_text(each.given, each.unit, units),
            each.law.text(each.unit, units),
        )
        for each in study.uncertain
    ]


def chance_text(chance: Probability) -> str:
    if not chance.value:
        return f"below {_chance(chance.hi, 'up')}"
    odds = f", or 1 in {float(f'{1 / chance.value:.2g}'):,.0f}" if 1e-12 < chance.value <= 0.1 else ""
    return f"{_chance(chance.value)}{odds}"


def sampling_text(study: Study) -> str:
    assert study.probability
    chance = study.probability
    text = f"95 % interval: {_interval(chance)}. By {study.method}: {study.runs:,} runs, seed {study.request.seed}."
    return f"{text} Of this chance, {_share(chance)} is outside the rules' range." if chance.value else text


def life_headings(life: Life) -> tuple[str, ...]:
    return life.field, "Chance", "95 % interval", "Outside the range"


def life_rows(life: Life, units: UnitSystem) -> list[tuple[str, ...]]:
    return [
        (_life_text(life, at, units), _chance(each.value) if each.value else "none seen", _interval(each), _share(each))
        for at, each in life.points
    ]


def inspection_text(life: Life, units: UnitSystem) -> str:
    if life.target is None:
        return "Give a target for the chance, and the study says by when to inspect again."
    target = _chance(life.target)
    if life.inspect_by is None:
        return f"At no {life.field} that was tried is the chance shown to be within {target}."
    longest = " That is the longest that was tried." * (life.inspect_by == life.points[-1].at)
    reached = _life_text(life, life.inspect_by, units)
    return f"Inspect again by {life.field} = {reached}: until then the chance is within {target}.{longest}"


def _life_text(life: Life, value: float, units: UnitSystem) -> str:
    return stated_text(value, life.unit, units, "down") + " × as given" * life.in_multiples


def _chance(value: float, rounding: Rounding = "nearest") -> str:
    text = number_text(value, 6 if 0.99 < value < 1 else 3, rounding)
    return f"{float(text):.2e}".replace("e-0", "e-") if 0 < value < 1e-3 else text


def _interval(chance: Probability) -> str:
    return f"{_chance(chance.lo, 'down')} to {_chance(chance.hi, 'up')}"


def _share(chance: Probability) -> str:
    share = 100 * chance.not_assessed
    return "none" if not share else "under 0.1 %" if share < 0.1 else f"{number_text(share, 3)} %"


def _tornado(effects: list[Effect], utilisation: float) -> Figure:
    marks: list[Mark] = []
    ends = [utilisation]
    sides: tuple[tuple[str, Role, float], ...] = (("10 % less", "second", 0.36), ("10 % more", "main", -0.36))
    for place, each in enumerate(effects):
        for used, (label, role, width) in zip((each.less, each.more), sides, strict=True):
            if used is None:
                marks.append(Points([utilisation], [width / 2 - place], "no utilisation there", "unsafe"))
            else:
                heights = np.array([0, 0, width, width]) - place
                marks.append(Area([utilisation, used, used, utilisation], heights, label, role))
                ends.append(used)
    room = 0.08 * (max(ends) - min(ends)) or 0.1 * utilisation
    limits = (min(ends) - room, max(ends) + room)
    marks.append(Band("x", utilisation, utilisation, "as given", "context"))
    marks += [Band("x", 1, 1, "limit")] if limits[0] < 1 < limits[1] else []
    ticks = {-float(place): each.field.replace("_", " ") for place, each in enumerate(effects)}
    return Figure(
        "What the utilisation is sensitive to",
        Scale("governing utilisation", limits=limits),
        Scale("", limits=(0.4 - len(effects), 0.6), ticks=ticks),
        marks,
        "Each input is changed by a tenth, with the others as given.",
    )


def _against_life(life: Life) -> Figure:
    columns: Floats = np.array([(each.at, *each.probability) for each in life.points])
    at, value, lo, hi = (columns[:, index] for index in range(4))
    seen = value > 0
    floor = max(min(np.where(seen, lo, hi).min(), life.target or 1) / 3, min(1e-10, hi.max() / 100))
    marks: list[Mark] = [Band("x", life.given, life.given, "as given", "context")]
    if seen.any():
        marks += [
            Area([*at[seen], *at[seen][::-1]], np.maximum([*lo[seen], *hi[seen][::-1]], floor), "95 % interval"),
            Curve(at, np.where(seen, value, np.nan), "chance of not passing"),
            Points(at[seen], value[seen], role="main"),
        ]
    marks += [Points(at[~seen], hi[~seen], "no sample failed: the chance is below this", "second")] * (not seen.all())
    if life.target:
        marks.append(Band("y", life.target, life.target, "target"))
    if life.target and life.inspect_by:
        marks.append(Points([life.inspect_by], [life.target], "inspect again"))
        marks.append(Annotation(life.inspect_by, life.target, "{}", "above", life.inspect_by, life.unit, "down"))
    label = life.field.replace("_", " ")
    return Figure(
        f"Chance of not passing against {label}",
        Scale(label + ", as a multiple of that given" * life.in_multiples, life.unit, log=True),
        Scale("chance", log=True, limits=(floor, min(1.5, 3 * max(hi.max(), life.target or 0)))),
        marks,
        "Each point is a study of its own. No inspection or repair on the way is credited.",
    )
