"""Reads a workbook, in a process of its own: on a damaged file, calamine can panic or abort.

Run as a script, so it imports nothing of the product. The file comes on standard input, and the sheets, or the name of
the limit that was passed, go to standard output in the form of `marshal`.
"""

from __future__ import annotations

import io
import marshal
import runpy
import sys
import zipfile
from array import array
from collections import defaultdict
from contextlib import suppress
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

_MOST_MEMORY = 1_800_000_000
_CELLS_AT_A_TIME = 2048
_MARKS = runpy.run_path(str(Path(__file__).with_name("workbook_marks.py")))
_PastLimit = _MARKS["PastLimit"]


def _sheets(data: bytes, most_bytes: int, most_cells: int) -> list[tuple[Any, ...]]:
    """For each sheet: its name, width, distinct values, the cells as indices into those, and then its `Marks`."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    archive = zipfile.ZipFile(io.BytesIO(data)) if data[:2] == b"PK" else None
    if archive:
        _hold_to_size(archive, most_bytes)
    found = _marks(data, archive, most_cells)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[tuple[Any, ...]] = []
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, marks = workbook.get_sheet_by_index(index), found.get(about.name) or _MARKS["Marks"](unseen=True)
        end = sheet.end or (-1, -1)
        height, width = (max(each) + 1 for each in zip(end, *marks.broken, strict=True))
        if not height:
            sheets += [(about.name, 1, [""], bytes(4), [], {}, False, marks.asides)] * bool(marks.asides)
            continue
        most_cells -= height * width
        if most_cells < 0:
            raise _PastLimit("cells")
        known: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
        codes = array("i")
        unread: Any = iter(sheet.iter_rows() if sheet.end else ())
        while rows := list(islice(unread, max(1, _CELLS_AT_A_TIME // width))):
            if min(map(len, rows)) < width:
                rows = [[*[""] * (end[1] + 1 - len(row)), *row, *[""] * (width - end[1] - 1)] for row in rows]
            cells = list(chain.from_iterable(rows))
            # As a key, True is the number 1.
            if bool in set(map(type, cells)):
                cells = [str(cell).upper() if type(cell) is bool else cell for cell in cells]
            codes.fromlist(list(map(known.__getitem__, cells)))
        above, below = (end[0] + 1) * width - len(codes), (height - end[0] - 1) * width
        codes = array("i", [0]) * above + codes + array("i", [0]) * below
        for (row_number, column), text in marks.broken.items():
            codes[row_number * width + column] = known[text]
        values = [value if isinstance(value, float | int | str) else str(value) for value in known]
        formats = {code: array("i", chain.from_iterable(own)).tobytes() for code, own in marks.formats.items()}
        merges = marks.merges if archive and _is_ods(archive) else sheet.merged_cell_ranges
        sheets.append((about.name, width, values, codes.tobytes(), merges, formats, marks.unseen, marks.asides))
    return sheets


def _is_ods(archive: zipfile.ZipFile) -> bool:
    return "content.xml" in archive.namelist() and "xl/workbook.xml" not in archive.namelist()


def _marks(data: bytes, archive: zipfile.ZipFile | None, most_cells: int) -> dict[str, Any]:
    """By sheet. Whatever goes wrong here leaves a sheet out, and so unseen, unless it is a limit."""
    try:
        if archive is None:
            return dict(_MARKS["xls_marks"](data))
        if _is_ods(archive):
            return dict(_MARKS["OdsMarks"](archive.open("content.xml"), most_cells).found)
        return dict(_MARKS["xlsx_marks"](archive, most_cells))
    except (_PastLimit, MemoryError, ModuleNotFoundError):
        raise
    except Exception:
        return {}


def _hold_to_size(archive: zipfile.ZipFile, most_bytes: int) -> None:
    if sum(member.file_size for member in archive.infolist()) > most_bytes:
        raise _PastLimit("bytes")
    for member in archive.infolist():
        with archive.open(member) as stream:
            # A member that is longer than it says fails its checksum.
            while stream.read(1 << 22):
                pass


def _main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    answer: Any
    try:
        answer = _sheets(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))
    except _PastLimit as limit:
        answer = str(limit)
    except MemoryError:
        answer = "cells"
    sys.stdout.buffer.write(marshal.dumps(answer))


if __name__ == "__main__":
    _main()
