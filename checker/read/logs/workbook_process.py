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

_NUMBERS = {float, int}
_CELLS_AT_A_TIME = 2048
_MARKS = runpy.run_path(str(Path(__file__).with_name("workbook_marks.py")))
_PastLimit = _MARKS["PastLimit"]


def _sheets(data: bytes, most_bytes: int, most_cells: int) -> list[tuple[Any, ...]]:
    """For each sheet: its name, width, distinct values, the cells as indices into those, and then its `Marks`."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    archive = zipfile.ZipFile(io.BytesIO(data)) if data[:2] == b"PK" else None
    members = archive.infolist() if archive else []
    if sum(member.file_size for member in members) > most_bytes:
        raise _PastLimit("bytes")
    names = {member.filename for member in members}
    is_ods = "content.xml" in names and "xl/workbook.xml" not in names
    found = _marks(archive or data, most_cells, is_ods=is_ods)
    if archive:
        _test_checksums(archive, but=[marks.member for marks in found.values()])
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: list[tuple[Any, ...]] = []
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        marks = found.get(about.name) or _MARKS["Marks"](unseen=True)
        # To find the merges, calamine parses the whole sheet a second time.
        asks_for_merges = marks.may_merge and not is_ods
        sheet = workbook.get_sheet_by_index(index, load_merged_cells=asks_for_merges)
        height, width = (max(each) + 1 for each in zip(sheet.end or (-1, -1), *marks.broken, strict=True))
        if not height:
            sheets += [(about.name, 1, [""], bytes(4), [], {}, False, marks.asides)] * bool(marks.asides)
            continue
        most_cells -= height * width
        if most_cells < 0:
            raise _PastLimit("cells")
        values, codes = _cells(sheet, height, width, marks.broken)
        formats = {code: array("i", chain.from_iterable(own)).tobytes() for code, own in marks.formats.items()}
        merges = sheet.merged_cell_ranges if asks_for_merges else marks.merges
        sheets.append((about.name, width, values, codes, merges, formats, marks.unseen, marks.asides))
    return sheets


def _cells(sheet: Any, height: int, width: int, broken: dict[tuple[int, int], str]) -> tuple[list[Any], bytes]:
    bottom, right = sheet.end or (-1, -1)
    known: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
    codes = array("i")
    unread: Any = iter(sheet.iter_rows() if sheet.end else ())
    while rows := list(islice(unread, max(1, _CELLS_AT_A_TIME // width))):
        if min(map(len, rows)) < width:
            rows = [[*[""] * (right + 1 - len(row)), *row, *[""] * (width - right - 1)] for row in rows]
        cells = list(chain.from_iterable(rows))
        # As a key, True is the number 1.
        if bool in set(map(type, cells)):
            cells = [str(cell).upper() if type(cell) is bool else cell for cell in cells]
        codes.fromlist(list(map(known.__getitem__, cells)))
    above, below = (bottom + 1) * width - len(codes), (height - bottom - 1) * width
    codes = array("i", [0]) * above + codes + array("i", [0]) * below
    for (row_number, column), text in broken.items():
        codes[row_number * width + column] = known[text]
    return [value if type(value) in _NUMBERS else str(value) for value in known], codes.tobytes()


def _marks(book: zipfile.ZipFile | bytes, most_cells: int, *, is_ods: bool) -> dict[str, Any]:
    """By sheet. Whatever goes wrong here leaves a sheet out, and so unseen, unless it is a limit."""
    try:
        if isinstance(book, bytes):
            return dict(_MARKS["xls_marks"](book))
        if is_ods:
            return dict(_MARKS["OdsMarks"](book.open("content.xml"), most_cells).found)
        return dict(_MARKS["xlsx_marks"](book, most_cells))
    except (_PastLimit, MemoryError, ModuleNotFoundError):
        raise
    except Exception:
        return {}


def _test_checksums(archive: zipfile.ZipFile, but: list[zipfile.ZipInfo | None]) -> None:
    """Reading a member to its end tests it, and one that is longer than it says fails. `but` were read so already."""
    for member in set(archive.infolist()).difference(but):
        with archive.open(member) as stream:
            while stream.read(1 << 22):
                pass


def _main(most_memory: int, *limits: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (most_memory, most_memory))
    answer: Any
    try:
        answer = _sheets(sys.stdin.buffer.read(), *limits)
    except _PastLimit as limit:
        answer = str(limit)
    except MemoryError:
        answer = "memory"
    sys.stdout.buffer.write(marshal.dumps(answer))


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
