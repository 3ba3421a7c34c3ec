"""Workbooks: one member of an XLSX or ODS file, the ZIP container around them, and XLS files."""

import functools
import io
import marshal
import re
import zipfile
from contextlib import suppress
from subprocess import CompletedProcess
from unittest import mock

import checker
from checker.read.logs import workbook_marks, workbook_process
from checker.read.logs.number_formats import shown
from checker.read.logs.workbooks import read_workbook
from fuzzing.sampling import checked
from logs.test_workbooks import HEADER, ods, zipped
from support import ROOT

MEMBERS = ("xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/workbook.xml", "content.xml")
FORMATS = ("0.00%", '0.0" in"', "000-00", "#,##0,", '[>=100]0;[Red](0.0);"nil"', "[$€-407] 0.0E+00", "# ?/16\\ \\i\\n")
# The product leaves these to a process that may run out of memory. tests/promises/under_the_cap.py tries them.
_VAST = re.compile(rb"""\s(?:r|ref)=.[^"']*(?:[A-Za-z]{3}|[0-9]{4})|(?:repeated|spanned)=.[0-9]{3}""")


@functools.cache
def _books():
    import openpyxl

    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (["Weld", *HEADER], ["W1", 1, "LOF", 1.5, 5], [None, 2, "LOF", "=1+1", "#REF!"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active["B2"].number_format, book.active["D2"].number_format = "000", '0.0" mm"'
    book.save(stream)
    archives = (zipfile.ZipFile(each) for each in (stream, io.BytesIO(ods().data)))
    return [{name: each.read(name) for name in each.namelist() if "theme" not in name} for each in archives]


def _in_this_process(python, script, arguments, data, seconds):
    """As the second Python would answer, but quickly, and where the fuzzer sees which lines ran."""
    with mock.patch.multiple(workbook_process, _MARKS=vars(workbook_marks), _PastLimit=workbook_marks.PastLimit):
        try:
            answer = workbook_process._sheets(data, *map(int, arguments[1:]))
        except workbook_marks.PastLimit as limit:
            answer = str(limit)
        except BaseException as error:
            # A panic of calamine is no Exception.
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            return CompletedProcess([], 1, b"", b"")
    return CompletedProcess([], 0, marshal.dumps(answer), b"")


def _in_process():
    return mock.patch("checker.read.interpreter.run_script", _in_this_process)


def workbooks(data):
    """A changed byte in a ZIP file only fails its checksum, so this is one member, which the first byte picks."""
    if data and not _VAST.search(data):
        member = MEMBERS[data[0] % len(MEMBERS)]
        source = zipped("fuzz.xlsx", {**_books()[member == "content.xml"], member: data[1:]})
        with _in_process():
            checked(data, None, "weld-lack-of-fusion-static", [source])


def _cells(data):
    with _in_process():
        grids = read_workbook(checker.Source("fuzz.xlsx", data), [])
    return [[grid.row(row) for row in range(grid.height)] for grid in grids if not grid.formats_unseen]


@functools.cache
def _whole():
    return {(data := zipped("", book).data): _cells(data) for book in _books()}


def containers(data):
    """A damaged archive is refused, or gives the cells that were put in, or says that it could not see them all."""
    with suppress(checker.InputError):
        assert _cells(data) in ([], *_whole().values())


def xls(data):
    with _in_process():
        checked(data, None, "weld-lack-of-fusion-static", [checker.Source("fuzz.xls", data)])


def number_formats(data):
    for value in (0, 7, -0.25, 1234567.5, 1e-300, 1e300):
        assert isinstance(shown(value, data.decode(errors="replace")), str)


SEEDS = {
    workbooks: lambda: [bytes([n]) + _books()[name == "content.xml"][name] for n, name in enumerate(MEMBERS)],
    containers: lambda: list(_whole()),
    xls: lambda: [(ROOT / "tests/logs/two-flaws.xls").read_bytes()],
    number_formats: lambda: [code.encode() for code in FORMATS],
}
