"""The templates: ours, and a user's folder that overrides them file by file. All of them run in jinja's sandbox."""

from __future__ import annotations

import base64
import os
import traceback
from collections.abc import Mapping
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from jinja2 import FunctionLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from checker.errors import InputError, Problem, did_you_mean, quoted
from checker.files import PathLike, Source, read_file
from checker.read.sources import decoded
from checker.render.labels import VERDICT_WORDS, printable
from checker.render.report import fitting, maths, notation, value_lists, wording
from checker.render.report.compiled import CompiledTemplates
from checker.units.printing import utilisation_text

# Before a name, this reaches our own template from the one that overrides it.
STANDARD = "standard/"
_TEXTS = (".html", ".css")
_PICTURES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
_FILTERS = {
    "capital": notation.capital,
    "spaced": notation.spaced,
    "tidy": notation.tidy,
    "tidy_sentence": notation.tidy_sentence,
    "plain": wording.plain,
    "when_met": wording.when_met,
    "prose": maths.prose_html,
    "symbol": maths.symbol_html,
    "expression": maths.expression_html,
    "facts": maths.facts_html,
    "brief_facts": maths.brief_facts_html,
    "equation": lambda equation, symbol, tag="", because=(): maths.equation_html(
        symbol, equation, tag=tag, because=because
    ),
    "in_rows": fitting.in_rows,
    "values": value_lists.values_html,
    "verdict": VERDICT_WORDS.__getitem__,
    "utilisation": lambda value: notation.tidy_number(utilisation_text(value)),
    "lines": lambda text: Markup("<br>").join(map(printable, text.strip().splitlines())),
    "thousands": "{:,}".format,
}


class Templates:
    """`own` holds the user's files by name. `more` adds templates that belong to some other document."""

    def __init__(self, folder: PathLike | None = None, more: Mapping[str, str] | None = None) -> None:
        self._folder = None if folder is None else Path(folder)
        self.own: Mapping[str, bytes] = {} if self._folder is None else _files_in(self._folder)
        self._standard = {**_standard_files(), **(more or {})}
        self._used: set[str] = set()
        self._environment = ImmutableSandboxedEnvironment(
            loader=FunctionLoader(lambda name: (self._text(name), self._place(name), None)),
            autoescape=True,
            undefined=StrictUndefined,
            finalize=_plain,
            bytecode_cache=CompiledTemplates(__file__),
            # Folding constants takes longer than it saves.
            optimized=False,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._environment.filters.update(_FILTERS)
        self._environment.tests.update(one_line=lambda text, width: fitting.lines(str(text), width) == 1)
        self._environment.globals.update(stylesheet=lambda name: Markup(self._text(name)), picture=self._picture)

    def render(self, name: str, context: Mapping[str, Any]) -> str:
        try:
            return self._environment.get_template(name).render(context)
        except InputError:
            raise
        except Exception as error:
            if not self.own:
                raise
            raise InputError(self._problem(error)) from None

    def notices(self) -> list[str]:
        """After rendering: a file that nothing read most likely has a misspelt name."""
        unused = [name for name in self.own if name not in self._used and name != "register.html"]
        mends = ("" if name in self._standard else did_you_mean(name, self._standard, listed=0) for name in unused)
        return [
            f"The template {quoted(name)} was not used. {mend}".strip()
            for name, mend in zip(unused, mends, strict=True)
        ]

    @property
    def prints_rows(self) -> bool:
        """A company's own calculations.html may know nothing of the results that follow a calculation as rows."""
        own = self.own.get("calculations.html")
        return own is None or any(mark in own for mark in (b"rows.html", b".rows", b"standard/calculations.html"))

    def _place(self, name: str) -> str:
        return str(self._folder / name) if self._folder and name in self.own else f"<{name}>"

    def _text(self, name: str) -> str:
        if name in self.own:
            self._used.add(name)
            return decoded(Source(self._place(name), self.own[name]), [])
        if name.removeprefix(STANDARD) not in self._standard:
            raise TemplateNotFound(name, f"there is no template {quoted(name)}")
        return self._standard[name.removeprefix(STANDARD)]

    def _picture(self, name: str) -> str:
        kind = _PICTURES.get(Path(name).suffix.lower())
        if name not in self.own or not kind:
            raise TemplateNotFound(name, f"there is no PNG, JPEG or SVG picture {quoted(name)} in the folder")
        self._used.add(name)
        return f"data:{kind};base64,{base64.b64encode(self.own[name]).decode()}"

    def _problem(self, error: Exception) -> Problem:
        places = {self._place(name) for name in self.own}
        frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        if isinstance(error, TemplateSyntaxError):
            frames.append((error.filename or "", error.lineno))
        file, line = next((frame for frame in reversed(frames) if frame[0] in places), (str(self._folder), None))
        message = "it includes itself" if isinstance(error, RecursionError) else getattr(error, "message", None)
        mend = "Fix it, or remove the file to use the standard one."
        return Problem(f"the template cannot be used: {message or error}", mend, file, line)


@cache
def standard_templates() -> Templates:
    return Templates()


@cache
def _standard_files() -> dict[str, str]:
    files = resources.files("checker_templates").iterdir()
    return {file.name: file.read_text(encoding="utf-8") for file in files if file.name.endswith(_TEXTS)}


def _files_in(folder: Path) -> dict[str, bytes]:
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    except (OSError, ValueError):
        raise InputError(Problem("this is not a folder that can be read", "Check the path.", str(folder))) from None
    files = {path.name: read_file(path) for path in paths if path.suffix.lower() in (*_TEXTS, *_PICTURES)}
    if not files:
        mend = "Put in it the files to override, such as custom.css or letterhead.html."
        raise InputError(Problem("the folder holds no template", mend, os.fspath(folder)))
    return files


def _plain(value: Any) -> Any:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
