"""Problems and doubts for the page: each with its place in the form, and worded for someone who sees no file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from checker import Problem, Source
from checker.for_shells import Doubt, Places, capital, place_text

# A message quotes a component's keys between backticks. The page shows each of these under a name of its own.
_SHOWN_AS = {
    "logs": "Log",
    "groups": "Groups",
    "defaults": "Defaults",
    "cases": "the load cases",
    "nothing_found": "a record that nothing was found",
    "skip_rows": "Your corrections",
}
_AN_ENTRY = re.compile(r"(?::| under `logs`, as in) `(?:columns|values): \{[^`]*`")


def worded(text: str) -> str:
    def shown(quote: re.Match[str]) -> str:
        key, _, value = quote[1].partition(": ")
        name = _SHOWN_AS.get(key, key.replace("_", " "))
        return f"{name} “{ {'true': 'Yes', 'false': 'No'}.get(value, value) }”" if value.strip("…") else name

    return re.sub(r"`([a-z_]+(?:: [^`{]+)?)`", shown, _AN_ENTRY.sub(" under Columns", text))


def described(problems: Sequence[Problem], component: Source | None = None) -> list[dict[str, Any]]:
    places = Places(component) if component else None
    found = []
    for problem in problems:
        is_in_form = places and component and problem.file == component.name
        path = places.path(problem.line, problem.field) if places and is_in_form else None
        message, mend = problem.message, problem.mend + " Do that under Columns." * bool(problem.columns)
        # The user has not seen the lines of the form's file.
        if problem.other_place and not (component and problem.other_place[0] == component.name):
            message += f" (see {place_text(*problem.other_place)})"
        place = (
            problem.file,
            f"cell {problem.cell}" if problem.cell else problem.line and f"line {problem.line}",
            None if problem.field == "--map" else problem.field,
        )
        text = f"{capital(message).rstrip('.')}. {mend}".strip()
        found.append(
            {
                # Without a component the problem is in a file that could not be opened, which only an editor can mend.
                "text": worded(text) if component else text,
                "place": ", ".join(part for part in place if part),
                "file": problem.file,
                "field": problem.field,
                "path": path,
            }
        )
    return found


def doubt_described(doubt: Doubt) -> dict[str, Any]:
    """`if_so` says when the user may end it with `entry`."""
    mend, if_so = doubt.either or (doubt.mend, None)
    return {
        "file": doubt.file,
        "entry": doubt.entry,
        "text": str(doubt),
        "place": doubt.place,
        "words": worded(f"{capital(doubt.message)}. {mend}"),
        "if_so": if_so,
    }
