"""Inputs past each limit, and just inside it. Each function writes its files, and returns the command's words."""

import io
import os
import shutil
import struct
import zipfile
import zlib
from itertools import chain, repeat
from pathlib import Path

from logs.conftest import Logs
from logs.test_workbooks import HEADER, edited, ods, unzipped, zipped
from signing.lasting_kit import with_data
from signing.signing_kit import attachments, force_signature, identity, render, report
from support import EXAMPLES, ROOT

SHEET = "xl/worksheets/sheet1.xml"
LOG = ["check", EXAMPLES / "repair-welds.yaml", "--ruleset", "weld-repair-structural", "--log"]
DETAIL = """name: x
ruleset: weld-fatigue
features: [{id: a, kind: fatigue_detail, thickness: 20 mm, detail: butt_both_sides, %s}]
"""
JOINT = (EXAMPLES / "titanium-joint.yaml").read_text(encoding="utf-8").partition("features:")[0]
FLAW = "- {id: F%d, kind: weld_flaw, flaw_height: 0.1 mm, flaw_depth: 12.45 mm}\n"
STRENGTH = ["--ruleset", "weld-equal-strength-static"]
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


def sketch(side, text=b"", *, in_colour=False):
    def chunk(name, body):
        return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))

    parts = [(b"IHDR", struct.pack(">IIBBBBB", side, side, *((8, 6) if in_colour else (1, 0)), 0, 0, 0))]
    parts += [(b"zTXt", b"a\0\0" + zlib.compress(text, 1))] * bool(text)
    parts += [(b"IDAT", zlib.compress(bytes(((4 * side if in_colour else side // 8) + 1) * side), 1)), (b"IEND", b"")]
    written("s.png", b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts))
    return [
        "check",
        written("c.yaml", DETAIL % "sketch: s.png, stress_range: 50 MPa, cycles: 1000"),
        "--report",
        "r.pdf",
    ]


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


def joint(more=""):
    return ["check", written("c.yaml", JOINT + more), *STRENGTH]


def features(count):
    """Nine keys and values each."""
    return joint("features:\n" + "".join(FLAW % number for number in range(count)))


def aliased(count):
    """Each alias adds five values."""
    first = "features:\n- {id: F, kind: weld_flaw, <<: &a {flaw_height: 0.1 mm, flaw_depth: 12.45 mm}}\n"
    return joint(first + "".join(f"- {{id: F{number}, kind: weld_flaw, <<: *a}}\n" for number in range(count)))


def extending(count):
    for number in range(count):
        base = f"r{number + 1}.yaml" if number + 1 < count else STRENGTH[1]
        written(f"r{number}.yaml", f"name: r{number}\nversion: 1\nextends: {base}\n")
    return [*features(1)[:2], "--ruleset", "r0.yaml"]


def flaws(count, gains=0, remark=0):
    """The rows of a log, with so many unread columns, and a remark of its own in each row."""
    yield [*HEADER, *(f"Gain {number}" for number in range(gains)), *["Remarks"] * bool(remark)]
    for number in range(count):
        yield [
            f"F{number}",
            "LOF",
            "0.1",
            "12.45",
            *["40"] * gains,
            *[f"seen {number}".ljust(remark, "x")] * bool(remark),
        ]


def log(rows):
    return [*joint(), "--log", written("log.csv", "".join(",".join(row) + "\n" for row in rows))]


def xlsx(rows):
    def cell(text):
        return f"<c><v>{text}</v></c>" if text[0].isdigit() else f'<c t="inlineStr"><is><t>{text}</t></is></c>'

    members = unzipped(Logs().workbook(UT=[]))
    body = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    members[SHEET] = f"<worksheet><sheetData>{body}</sheetData></worksheet>"
    return [*joint(), "--log", written("log.xlsx", zipped("", members).data)]


def saved_job(megabytes, declared=None):
    """Five further files make up the size."""
    with zipfile.ZipFile("job.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(features(1)[1])
        for number in range(5):
            with archive.open(f"{number}.bin", "w") as stream:
                stream.writelines(repeat(bytes(200_000), megabytes))
            archive.filelist[-1].file_size = declared or archive.filelist[-1].file_size
    return ["check", "job.zip", *STRENGTH]


def signed(signatures=1, additions=0, megabytes=0):
    files = attachments(inputs={"log.csv": bytes(megabytes * 1_000_000)})
    pdf, signers = render(files) if megabytes else report(), [identity(f"S{number}") for number in range(signatures)]
    for number, signer in enumerate(signers):
        pdf = force_signature(pdf, signer, f"role {number}")
    for _ in range(additions):
        pdf = with_data(pdf, identity("Authority", ca=True))
    return ["verify", written("r.pdf", pdf), "--trust", written("t.pem", b"".join(each.pem for each in signers))]


def names(letter):
    return str([f"{letter}{number}" for number in range(1000)])


FAR = (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>')
FAR_ERROR = (FAR[0], FAR[1].replace(b"><v>1", b' t="e"><v>#REF!'))
WHOLE_ROW, NUMBER = 'table:number-columns-repeated="16384"', 'office:value-type="float" office:value="1"'
STUDY = ["study", EXAMPLES / "girth-weld.yaml", "--ruleset", "weld-lack-of-fusion-static", "--feature", "UT-001"]
ROW = "      class A|any size||%s|1|checked\n"

PAST = {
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
    # These two are inside the limits of cells and of size, but past that of memory.
    "xlsx of 1,000,000 rows and 29 million cells": lambda: xlsx(flaws(1_000_000, gains=25)),
    "xlsx of 1,000,000 rows and 990 MB unpacked": lambda: xlsx(flaws(1_000_000, remark=820)),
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
    "yaml of over 3,000,000 values": lambda: features(333_400),
    "yaml of 190 MB in one list": lambda: joint("references: [" + "a," * 95_000_000 + "]"),
    "yaml aliases that add over 500,000 values": lambda: aliased(100_001),
    "yaml aliases that add 10^30 values": lambda: joint(
        "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(30))
    ),
    "yaml nested 33 deep": lambda: joint("references: " + "[" * 32 + "]" * 32),
    "yaml nested 100 million deep": lambda: joint("references: " + "[" * 100_000_000),
    "yaml chain of 33 rulesets": lambda: extending(33),
    "yaml with 100,000 errors": lambda: joint("features:\n" + "- {id: F, kind: weld_flaw, flaw_height: x}\n" * 100_000),
    "job that unpacks to 1,005 MB": lambda: saved_job(1005),
    "job that unpacks to 5 GB and declares 5 kB": lambda: saved_job(5000, declared=1000),
    "report with 21 signatures": lambda: signed(21),
    "report of 201 saved versions": lambda: signed(additions=199),
}
INSIDE = {
    "log of 1,000,000 rows": lambda: log(flaws(1_000_000)),
    "log of 1,000,000 rows and 29 million cells": lambda: log(flaws(1_000_000, gains=25)),
    "log of 1,000,000 rows and 198 MB": lambda: log(flaws(1_000_000, remark=175)),
    "log of 16,384 columns and 29 million cells": lambda: log(flaws(1800, gains=16_380)),
    "log with 9,990 rows above its header": lambda: log([*repeat(["Report"], 9990), *flaws(1)]),
    "log with 99,990 notes": lambda: log([*flaws(1), *repeat(["Note: ground flush"], 99_990)]),
    "xlsx of 1,000,000 rows": lambda: xlsx(flaws(1_000_000)),
    "xlsx of 1,000,000 rows and 16 million cells": lambda: xlsx(flaws(1_000_000, gains=12)),
    "history of 10,000,000 lines": lambda: history("17.5\n-12.25\n40.0\n3.5\n" * 2_500_000),
    "spectrum of 200,000 rows": lambda: spectrum("range (MPa),cycles\n" + "50,1\n" * 200_000),
    "sketch of 79 million pixels, in a report": lambda: sketch(8900, in_colour=True),
    "yaml of 3,000,000 values": lambda: features(333_300),
    "yaml of 198 MB": lambda: joint(f"# {'x' * 96}\n" * 2_000_000 + "features:\n" + FLAW % 1),
    "yaml aliases that add 500,000 values": lambda: aliased(100_000),
    "yaml chain of 32 rulesets": lambda: extending(31),
    "job that unpacks to 995 MB": lambda: saved_job(995),
    "report with 20 signatures": lambda: signed(20),
    "report of 200 saved versions": lambda: signed(additions=198),
    "report with 995 MB attached": lambda: signed(megabytes=995),
}
