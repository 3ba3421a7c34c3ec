"""Workbooks, made here. `two-flaws.xls` was written with xlwt, and has the cells of the ODS file below."""

import datetime
import io
import zipfile
from pathlib import Path

import pytest

import checker
from checker.assess.assessment import details
from checker.read.logs import workbooks

HEADER = ["Ind. No.", "Type", "Height (mm)", "Depth (mm)"]
ODS = """<?xml version="1.0"?><office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
><office:body><office:spreadsheet><table:table table:name="UT">{}</table:table></office:spreadsheet></office:body>
</office:document-content>"""


def zipped(name, members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, data in members.items():
            archive.writestr(member, data)
    return checker.Source(name, stream.getvalue())


def unzipped(source):
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(source, *changes):
    members = unzipped(source)
    for old, new in changes:
        assert old in members["xl/worksheets/sheet1.xml"]
        members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(old, new)
    return zipped(source.name, members)


def ods():
    def cell(value, more=""):
        if isinstance(value, str):
            return f'<table:table-cell {more} office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = [
        "".join(map(cell, ["Weld", *HEADER])),
        cell("W1", 'table:number-rows-spanned="2"') + "".join(map(cell, ["01", "LOF", 1.125, 5])),
        "<table:covered-table-cell/>" + "".join(map(cell, [2, "LOF", 2, 6])),
    ]
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    content = ODS.format("".join(f"<table:table-row>{row}</table:table-row>" for row in rows))
    return zipped("log.ods", {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def test_merged_cells_fill_their_range_in_every_format(logs):
    xlsx = logs.workbook(["A2:A3"], UT=[["Weld", *HEADER], ["W1", "01", "LOF", 1.125, 5], [None, 2, "LOF", 2, 6]])
    xls = checker.Source("log.xls", Path(__file__).with_name("two-flaws.xls").read_bytes())
    for source in (xlsx, xls, ods()):
        assert logs.read(source) == [("W1", "01", "absent", 1.125, 5), ("W1", "2", "absent", 2, 6)]


def test_a_cover_sheet_and_a_sheet_for_each_weld(logs):
    source = logs.workbook(
        Cover=[["UT report"], ["Wall thickness (mm)", 20]],
        First=[["Weld", "W1"], HEADER, [1, "LOF", 1, 5]],
        Calibration=[["Thickness", "38 mm"], ["Gain", 42, 44]],
        Second=[["Weld", "W2", "Thickness", "30 mm"], HEADER, [1, "LOF", 2, 6]],
        Third=[["Weld", "W3"], HEADER, [1, "LOF", 3, 7]],
        Blank=[],
    )
    assert logs.read(source) == [("W1", "1", 20, 1, 5), ("W2", "1", 30, 2, 6), ("W3", "1", 20, 3, 7)]
    tables = details(logs.check(source)).job.logs
    assert [(each.sheet, each.rows) for each in tables[:3]] == [("Cover", 0), ("First", 1), ("Calibration", 0)]
    assert all(each.source is source for each in tables)


def test_a_sheet_that_goes_on_without_a_header_is_refused_until_it_is_left_out(logs):
    source = logs.workbook(One=[HEADER, [1, "LOF", 1, 5]], Two=[[2, "LOF", 9, 5]])
    assert '--map "sheet Two=-"' in logs.refusal(source)
    assert len(logs.read(source, mapping={"sheet Two": "-"})) == 1


def test_a_sheet_that_has_lost_its_weld_is_refused(logs):
    source = logs.workbook(One=[["Weld", "W1"], HEADER, [1, "LOF", 1, 5]], Two=[HEADER, [2, "LOF", 9, 5]])
    assert "Two!A2: group: this table names no group" in logs.refusal(source)


def test_hidden_rows_count_and_error_cells_are_no_blanks(logs):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = True

    rows = [HEADER, [1, "LOF", 0.1 + 0.2, 5], [2, "LOF", "#DIV/0!", "=1+1"]]
    assert [row[3:] for row in logs.read(logs.workbook(edit=hide, UT=rows))] == [(0.3, 5), ("error", "error")]


def test_columns_merged_across_are_one(logs):
    rows = [["Ind. No.", "Height (mm)", None, "Type"], [1, 2, None, "LOF"], ["Checked by 2 inspectors"]]
    assert logs.read(logs.workbook(["B1:C1", "B2:C2", "A3:D3"], UT=rows)) == [(None, "1", "absent", 2, "absent")]


def test_dates_and_flags_are_not_numbers(logs):
    rows = [[], [None, *HEADER], [None, 1, "LOF", datetime.date(2025, 1, 2), True]]
    first, second = logs.problems(logs.workbook(UT=rows))
    assert (first.cell, second.cell) == ("UT!D3", "UT!E3")
    assert "is a date" in first.message


def in_inches(logs):
    return logs.workbook(
        UT=[HEADER, [1, "LOF", 1, 5]], edit=lambda sheet: setattr(sheet["C2"], "number_format", '0" in"')
    )


@pytest.mark.parametrize("style", [b's = "1"', b's=\n"1"', b"s='01'"])
def test_a_format_is_seen_however_xml_writes_it(logs, style):
    assert logs.read(edited(in_inches(logs), (b's="1"', style)))[0][3] == pytest.approx(25.4)


def test_a_format_is_seen_whatever_the_parts_are_named(logs):
    members = unzipped(in_inches(logs))
    renamed = {
        name.replace("styles.", "styles2."): data.replace(b"styles.", b"styles2.") for name, data in members.items()
    }
    decoys = {"a/styles.xml": "<a/>", "a/xl/worksheets/sheet1.xml": "<a/>"}
    for each in (renamed, decoys | members):
        assert logs.read(zipped("log.xlsx", each))[0][3] == pytest.approx(25.4)


@pytest.mark.parametrize("cell", [b't="e">\n <v>#REF!', b't = "e"><v>#REF!', b't="e"><v>'])
def test_an_error_is_seen_however_xml_writes_it(logs, cell):
    assert logs.read(edited(logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]]), (b't="n"><v>5', cell)))[0][4] == "error"


def test_a_sheet_in_utf_16_is_not_passed_over(logs):
    members = unzipped(logs.workbook(First=[HEADER, [1, "LOF", 1, 5]], Second=[HEADER, [2, "LOF", 9, 5]]))
    members["xl/worksheets/sheet2.xml"] = members["xl/worksheets/sheet2.xml"].decode().encode("utf-16")
    assert logs.check(zipped("log.xlsx", members)).doubts


def test_a_sheet_may_declare_the_whole_grid(logs):
    source = edited(logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]]), (b'ref="A1:D2"', b'ref="A1:XFD1048576"'))
    assert logs.read(source) == [(None, "1", "absent", 1, 5)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([(b'ref="A1:D2"', b'ref="A1:XFD1048576"'), (b'r="D2"', b'r="XFD1048576"')], "limit of 30,000,000 cells"),
        ([(b'<row r="2"', b'<row r="1048576"'), (b'r="D2"', b'r="XFD1048576"')], "limit of 30,000,000 cells"),
        ([(b"</sheetData>", b"<row><c")], "damaged"),
    ],
)
def test_a_workbook_cannot_bring_the_process_down(logs, changes, words):
    assert words in logs.refusal(edited(logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]]), *changes))


def test_damaged_files_and_the_unpacked_size(logs, monkeypatch):
    source = logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]])
    for data in (source.data[:900], b"\xd0\xcf\x11\xe0" + bytes(2000), zipped("a", {"a": "b"}).data):
        assert "the workbook cannot be read" in logs.refusal(source._replace(data=data))
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 5000)
    assert "unpacked" in logs.refusal(source)


@pytest.mark.parametrize("change", [(b"<v>5</v>", b"<v>6</v>"), (b"<workbookPr", b"<workbookPq")])
def test_a_changed_byte_fails_its_checksum(logs, change):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_STORED) as archive:
        for name, data in unzipped(logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]])).items():
            archive.writestr(name, data)
    assert "damaged" in logs.refusal(checker.Source("log.xlsx", stream.getvalue().replace(*change)))


def test_running_out_of_memory_is_not_blamed_on_the_cells(logs, monkeypatch):
    monkeypatch.setattr(workbooks, "_MOST_MEMORY", 150_000_000)
    members = unzipped(logs.workbook(UT=[HEADER, [1, "LOF", 1, 5]]))
    members["xl/styles.xml"] = members["xl/styles.xml"].replace(b"</cellXfs>", b'<xf a=""/>' * 10**6 + b"</cellXfs>")
    assert "limit of 150 MB of memory" in logs.refusal(zipped("log.xlsx", members))


@pytest.mark.parametrize("cell", ['office:value-type="float" office:value="1"', 'table:number-columns-spanned="9"'])
def test_an_ods_file_that_fills_the_grid_is_too_large_and_not_damaged(logs, cell):
    row = f'<table:table-row table:number-rows-repeated="2000000000"><table:table-cell {cell}/></table:table-row>'
    assert "limit of 30,000,000 cells" in logs.refusal(zipped("log.ods", {"content.xml": ODS.format(row)}))
