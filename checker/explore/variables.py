"""What can be varied in one feature: the choices from which a question for `solve` or `study` is put together."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from checker.assess.assessment import Assessment, details
from checker.errors import InputError
from checker.explore.feature import rows_of
from checker.explore.study.life import life_field
from checker.explore.study.runs import FeatureRuns
from checker.explore.study.uncertain import uncertain_inputs
from checker.explore.trials import Trials
from checker.rules.fields import Field
from checker.units.printing import quantity_text
from checker.units.table import UnitSystem, in_system


def variables(assessment: Assessment, feature: str, group: str | None, units: UnitSystem) -> dict[str, Any]:
    """`fields` are the numbers that its rules read, and `single` those with one value in every load case and item.

    `laws` are the component's own, and `rows_by` is the field of an acceptance table's rows.
    """
    job = details(assessment).job
    table, rows = rows_of(assessment, feature, group, None)
    runs, trials = FeatureRuns(job, table, rows), Trials(table, job.ruleset, rows)
    numbers = {name: field for name, field in table.fields.items() if field.type == "number" and not field.derived}
    read = [_described(name, field, runs.given(name), units) for name, field in numbers.items() if name in runs.read]
    laws = []
    # A law that does not fit is for the study to refuse.
    with suppress(InputError):
        written, _ = uncertain_inputs(runs, job.component.sheet, {})
        laws = [(each.label, each.law.text(each.unit, units)) for each in written]
    return {
        "kind": table.kind,
        "cases": list(filter(None, runs.cases)),
        "fields": sorted(read, key=lambda each: (not each["given"], each["name"])),
        "params": [_described(name, each.field, each.values, units) for name, each in trials.params.items()],
        "single": [each["name"] for each in read if runs.single(each["name"]) is not None],
        "laws": laws,
        "life": life_field(runs, None),
        "rows_by": trials.limits and _described(trials.limits.against, numbers[trials.limits.against], [], units),
    }


def _described(name: str, field: Field, values: list[Any], units: UnitSystem) -> dict[str, Any]:
    """`given` has each value that it takes, in any load case or item."""
    given = {float(number) for each in values if each is not None for number in np.ravel(each)}
    return {
        "name": name,
        "unit": in_system(field.unit, units).symbol,
        "given": [quantity_text(each, field.unit, units) for each in sorted(given)[:4]],
    }
