"""A log in an XLSX, XLS or ODS workbook: a grid for each sheet, hidden ones too, with its cells as they are shown."""

from __future__ import annotations

import marshal
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from checker.errors import InputError, Problem, quoted
from checker.files import Source, file_name
from checker.read.logs.grid import MOST_CELLS, Codes, Grid, tidied, too_many_cells
from checker.read.logs.number_formats import shown

MOST_UNPACKED_BYTES = 1_000_000_000
_MOST_MEMORY = 1_800_000_000
_MOST_SECONDS = 300
_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def is_workbook(source: Source) -> bool:
    """By its content: exports often bear the wrong ending."""
    return source.data.startswith(_MARKS)


def read_workbook(source: Source, notices: list[str]) -> list[Grid]:
    import subprocess

    from checker.read.interpreter import interpreter, run_script

    if (python := interpreter()) is None:
        message = "a workbook is read by a second Python, and the program that runs this one has none"
        raise InputError(Problem(message, "Save the sheet as CSV, or use the command `checker`.", source.name))
    script = Path(__file__).with_name("workbook_process.py")
    limits = _MOST_MEMORY, MOST_UNPACKED_BYTES, MOST_CELLS
    try:
        done = run_script(python, script, list(map(str, limits)), source.data, _MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise _unreadable(source, f"it takes more than {_MOST_SECONDS} seconds") from None
    if done.returncode:
        raise _failure(source, done.stderr)
    if isinstance(answer := marshal.loads(done.stdout), str):
        raise _past_limit(source, answer)
    if names := ", ".join(quoted(sheet[0]) for sheet in answer if sheet[-1]):
        notices.append(f"In {file_name(source.name)}, the comments or text boxes of {names} gave no values.")
    return [replace(_grid(source.name, *sheet[:-1]), asides=sheet[-1]) for sheet in answer]


def _grid(
    file: str,
    sheet: str,
    width: int,
    values: list[Any],
    cells: bytes,
    merges: Sequence[Any],
    formats: Mapping[str, bytes],
    unseen: bool,
) -> Grid:
    # A spreadsheet shows 15 digits; any more are the noise of its arithmetic.
    texts = [value if isinstance(value, str) else f"{value:.15g}" for value in values]
    codes = np.frombuffer(cells, dtype=np.int32).copy()
    for code, addresses in formats.items():
        _apply_format(
            code, np.frombuffer(addresses, dtype=np.int32).reshape(-1, 2), codes.reshape(-1, width), values, texts
        )
    texts, codes = tidied(texts, codes)
    square, room = codes.reshape(-1, width), MOST_CELLS
    blank = ~square.any(axis=1)
    for (top, left), (bottom, right) in merges:
        span = square[top : bottom + 1, left : right + 1]
        if (room := room - span.size) < 0:
            raise too_many_cells(file)
        if span.size:
            span[:] = span[0, 0]
    # A row that only merged cells reach into is part of the row above.
    square[blank] = 0
    numbers = np.array([not isinstance(value, str) for value in values])
    starts = np.arange(len(square) + 1) * width
    return Grid(file, sheet, texts, codes, starts, numbers, has_merges=bool(merges), formats_unseen=unseen)


def _apply_format(code: str, cells: Codes, square: Codes, values: list[Any], texts: list[str]) -> None:
    """Each number that the format shows otherwise is added to `values` and `texts`."""
    rows, columns = cells[(cells < square.shape).all(axis=1)].T
    distinct, inverse = np.unique(square[rows, columns], return_inverse=True)
    for index, own in enumerate(distinct.tolist()):
        if not isinstance(values[own], str) and (text := shown(values[own], code)) != texts[own]:
            distinct[index] = len(texts)
            values.append(values[own])
            texts.append(text)
    square[rows, columns] = distinct[inverse]


def _failure(source: Source, last_words: bytes) -> InputError:
    """Where calamine ends the process, only what it printed tells why."""
    if b"memory allocation" in last_words:
        return _past_limit(source, "memory")
    if b"limit exceeded" in last_words:
        return _past_limit(source, "cells")
    if b"ModuleNotFoundError" in last_words:
        return _unreadable(source, "the package python-calamine or xlrd is not installed")
    return _unreadable(source, "it is damaged, has a password, or is no workbook")


def _past_limit(source: Source, limit: str) -> InputError:
    if limit == "cells":
        return too_many_cells(source.name)
    if limit == "bytes":
        message = f"unpacked, the workbook is larger than the limit of {MOST_UNPACKED_BYTES // 1_000_000:,} MB"
        return InputError(Problem(message, "Save the sheet as CSV, or split it.", source.name))
    message = f"reading the workbook takes more than the limit of {_MOST_MEMORY // 1_000_000:,} MB of memory"
    mend = "Delete the rows, columns and styles that are not used, or save the sheet as CSV."
    return InputError(Problem(message, mend, source.name))


def _unreadable(source: Source, cause: str) -> InputError:
    mend = "Open it in a spreadsheet, and save it again as XLSX or CSV."
    return InputError(Problem(f"the workbook cannot be read: {cause}", mend, source.name))
