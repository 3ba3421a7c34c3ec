"""Gives the command each input that is too large, with 2 GB of memory, and sees that it is refused in clear words.

`python tests/promises/under_the_cap.py [NAME ...]`, on Linux. It takes some minutes, so it is no part of `make test`.
"""

import io
import os
import resource
import shutil
import struct
import sys
import tempfile
import zipfile
import zlib
from itertools import chain, repeat
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from logs.conftest import Logs
from logs.test_workbooks import HEADER, edited, ods
from support import EXAMPLES, ROOT, run_command

CAP = 2_000_000_000
SHEET = "xl/worksheets/sheet1.xml"
LOG = ["check", EXAMPLES / "repair-welds.yaml", "--ruleset", "weld-repair-structural", "--log"]
DETAIL = "name: x\nruleset: weld-fatigue\nfeatures: [{id: a, kind: fatigue_detail, thickness: 20 mm, %s}]\n"
REPORT = ROOT / "tests/promises/stored/report.pdf"


def written(name, data):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return name


def sparse(name, size=5_000_000_000):
    os.truncate(written(name, b""), size)
    return name


def book(edit=None):
    return Logs().workbook(edit=edit, UT=[HEADER, [1, "LOF", 1, 5]])


def swollen(source, member, before, filling, times):
    """With `filling` put `times` over into one member."""
    with (
        zipfile.ZipFile(io.BytesIO(source.data)) as old,
        zipfile.ZipFile(source.name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            head, mark, tail = old.read(name).partition(before)
            with new.open(name, "w") as stream:
                stream.writelines(chain([head], repeat(filling, times * (name == member)), [mark, tail]))
    return source.name


def ods_with(cell, row=""):
    filling = f"<table:table-row {row}><table:table-cell {cell}/></table:table-row>".encode()
    return [*LOG, swollen(ods(), "content.xml", b"</table:table>", filling, 1)]


def xlsx_with(*changes):
    return [*LOG, written("log.xlsx", edited(book(), *changes).data)]


def xls_far_cell():
    data = (ROOT / "tests/logs/two-flaws.xls").read_bytes()
    # The first record that names a shared string gets the last row and column that can be written.
    at = data.index(b"\xfd\x00\x0a\x00") + 4
    return [*LOG, written("log.xls", data[:at] + b"\xff" * 4 + data[at + 4 :])]


def history(data):
    load = "stress_history_file: h.txt, stress_history_unit: MPa, repeats: 1"
    written("h.txt", data)
    return ["check", written("c.yaml", DETAIL % load)]


def spectrum(data):
    written("s.csv", data)
    return ["check", written("c.yaml", DETAIL % "spectrum_file: s.csv")]


def sketch(side, text=b""):
    def chunk(name, body):
        return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))

    parts = [(b"IHDR", struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0))]
    parts += [(b"zTXt", b"a\0\0" + zlib.compress(text, 1))] * bool(text)
    parts += [(b"IDAT", zlib.compress(bytes((side // 8 + 1) * side), 1)), (b"IEND", b"")]
    written("s.png", b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts))
    return ["check", written("c.yaml", DETAIL % "sketch: s.png")]


def materials(rows):
    written("materials/own.yaml", f"materials:\n{rows}")
    return ["materials", "--library", "."]


def limits(rows):
    table = f"tables:\n  aws_d1_1_lengths:\n    source: s\n    rows: |\n      flaw|on|when|limit|clause|mark\n{rows}"
    return [*LOG[:3], written("r.yaml", f"name: r\nversion: 1\nextends: weld-repair-aws-static\n{table}")]


def folder():
    Path("job").mkdir()
    shutil.copy(EXAMPLES / "data-sheet.yaml", "job")
    sparse("job/vast.yaml")
    Path("job/again").symlink_to(".")
    return ["check", "job"]


def names(letter):
    return str([f"{letter}{number}" for number in range(1000)])


FAR = (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>')
FAR_ERROR = (FAR[0], FAR[1].replace(b"><v>1", b' t="e"><v>#REF!'))
WHOLE_ROW, NUMBER = 'table:number-columns-repeated="16384"', 'office:value-type="float" office:value="1"'
STUDY = ["study", EXAMPLES / "girth-weld.yaml", "--ruleset", "weld-lack-of-fusion-static", "--feature", "UT-001"]
ROW = "      class A|any size||%s|1|checked\n"

INPUTS = {
    "file of 5 GB": lambda: [*LOG, sparse("log.csv")],
    "log of 1,000,001 rows": lambda: [*LOG, written("log.csv", ",".join(HEADER) + "\n" + "1,LOF,1,5\n" * 1_000_001)],
    "log of one line": lambda: [*LOG, written("log.csv", "1," * 99_000_000)],
    "xlsx whole grid declared": lambda: xlsx_with(FAR, (b'ref="A1:D2"', b'ref="A1:XFD1048576"')),
    "xlsx far cell undeclared": lambda: xlsx_with(FAR),
    "xlsx far error": lambda: xlsx_with(FAR_ERROR),
    "xlsx that unpacks to 1.1 GB": lambda: [*LOG, swollen(book(), SHEET, FAR[0], b" " * 10**7, 110)],
    "xlsx 20 million styles": lambda: [
        *LOG,
        swollen(book(), "xl/styles.xml", b"</cellXfs>", b'<xf a=""/>' * 10**6, 20),
    ],
    "ods whole grid": lambda: ods_with(f"{WHOLE_ROW} {NUMBER}", 'table:number-rows-repeated="1048000"'),
    "ods grid of errors": lambda: ods_with(f'{WHOLE_ROW} table:formula="of:=1"', 'table:number-rows-repeated="1800"'),
    "ods merges": lambda: ods_with('table:number-columns-spanned="9"', 'table:number-rows-repeated="2000000000"'),
    "xls far cell": xls_far_cell,
    "history of 10,000,001 lines": lambda: history("1\n2\n" * 5_000_001),
    "history of one line": lambda: history("1," * 99_000_000),
    "history of 190 MB of words": lambda: history("not a number at all\n" * 9_500_000),
    "spectrum of 200,001 rows": lambda: spectrum("range (MPa),cycles\n" + "50,1\n" * 200_001),
    "spectrum of 190 MB": lambda: spectrum("range (MPa),cycles\n" + "50,1\n" * 38_000_000),
    "sketch of 2,500 million pixels": lambda: sketch(50_000),
    "sketch of 100 million pixels": lambda: sketch(10_000),
    "sketch with 500 MB of text": lambda: sketch(8, bytes(500_000_000)),
    "materials with 10^9 names": lambda: materials(
        f"- {{name: A, family: ferritic, source: s, also: {names('a')}, grades: {names('g')}, after: {names('z')}}}"
    ),
    "materials with 1,000 names in each of 20,000 rows": lambda: materials(
        "".join(
            f"- {{name: M{row}X, family: ferritic, source: s, grades: {list('abcdefghi')}, before: "
            f"{list('jklmnopqr')}, after: {list('stuvwxyz0')}}}\n"
            for row in range(20_000)
        )
    ),
    "limits of 1,000,000 rows": lambda: limits(ROW % "1 mm" * 1_000_000),
    "limits with one row of 190 MB": lambda: limits(ROW % ("|" * 190_000_000)),
    "study of 10^12 samples": lambda: [*STUDY, "--samples", 10**12],
    "acceptance table of 2,000 rows": lambda: [
        "acceptance",
        EXAMPLES / "pipeline-design.yaml",
        *(f"--at={length} mm" for length in range(1, 2001)),
    ],
    "revocation list of 5 GB": lambda: ["verify", REPORT, "--crl", sparse("a.crl")],
    "revocation list of 190 MB of lines": lambda: [
        *("verify", REPORT, "--crl"),
        written("a.crl", "-----BEGIN X509 CRL-----\n" + "AA\n" * 63_000_000),
    ],
    "folder with a file of 5 GB and a link to itself": folder,
}


def is_refused(name):
    with tempfile.TemporaryDirectory() as place:
        os.chdir(place)
        words, before = INPUTS[name](), sum(os.times()[2:4])
        done = run_command(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)))
    said = done.stderr or done.stdout
    refused = done.returncode == 2 and "Traceback" not in said
    outcome = "refused" if refused else f"NOT REFUSED: exit code {done.returncode}"
    print(f"{name}: {outcome}, {sum(os.times()[2:4]) - before:.1f} s of CPU\n    {said[:240]!r}", flush=True)
    return refused


if __name__ == "__main__":
    outcomes = [is_refused(name) for name in INPUTS if name.startswith(tuple(sys.argv[1:]) or "")]
    sys.exit(not all(outcomes))
