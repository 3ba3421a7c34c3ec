"""`--output FILE`, for every command that prints a result. PowerShell's `>` would change its encoding."""

import argparse
import io
from collections.abc import Callable, Collection
from contextlib import redirect_stdout
from pathlib import Path

from checker import InputError, Problem
from checker.cli.output import say
from checker.for_shells import printable, refuse_overwriting, write_file

_FORMATS = {".json": "json", ".csv": "csv", ".xml": "junit", ".xlsx": "xlsx"}
# Every argument of any command that names a file which is read, or written otherwise.
_FILES = (
    *("component", "ruleset", "log", "key", "previous", "trust", "crl", "old", "new"),
    *("report", "chart", "life_chart"),
)


def run_into_file(
    run: Callable[[argparse.Namespace], int], options: argparse.Namespace, formats: Collection[str]
) -> int:
    """`formats` are those that the file's ending may choose. Nothing is written unless the command ends well."""
    named = [getattr(options, name, None) for name in _FILES]
    others = [file for each in named for file in (each if isinstance(each, list) else [each]) if file]
    refuse_overwriting(options.output, others)
    if Path(options.output).resolve() in [Path(file).resolve() for file in others]:
        raise InputError(Problem("another output has this name", "Choose another name.", options.output))
    if (implied := _FORMATS.get(Path(options.output).suffix.lower())) in formats:
        options.format = implied
    written = io.BytesIO()
    with redirect_stdout(text := io.TextIOWrapper(written, encoding="utf-8")):
        code = run(options)
    text.flush()
    write_file(options.output, written.getvalue())
    say([f"Written: {printable(options.output)}"])
    return code
