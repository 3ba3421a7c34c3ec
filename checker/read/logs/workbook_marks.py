"""What calamine does not give: number formats, errors, formulas that were never calculated, and merges in ODS.

It runs in the workbook's process, and so imports nothing of the product.
"""

from __future__ import annotations

import io
import posixpath
import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile, ZipInfo

UNCALCULATED = "#UNCALCULATED!"
Cell = tuple[int, int]

_BUILT_IN = {2: "0.00", 4: "0.00", 9: "0%", 10: "0.00%"}
_ASIDES = {"comments": "comment", "drawing": "txBody"}
_ODS_ASIDES = ("office:annotation", "draw:text-box", "draw:custom-shape")
_TELLING = re.compile(r'[%"\\]|\[\$[^-]|00|\.0|[0#],(?![0#])|[^\x00-\x7f]')
_CELL = rb"<(?:\w+:)?c(?=[\s>])"
_ADDRESS = rb"(?:(?=[^>]*?\sr=.([A-Z]+)([0-9]+))|)"
# These two begin with a rare letter, which is searched for far faster than a bracket or a quote.
_ANY_FORMULA = re.compile(rb"f[\s>/](?<=[<:]..)")
_ANY_ERROR = re.compile(rb"e[\"'](?<=[\"']..)")
_WITH_FORMULA = re.compile(
    _CELL
    + _ADDRESS
    + rb"([^>]*+)(?<!/)>\s*+<(?:\w+:)?f\b[^>]*+(?:(?<=/)>|>[^<]*+<[^>]*+>)\s*+(<(?:\w+:)?(?:v>[^<]|is>))?"
)
_IN_ERROR = re.compile(
    _CELL + _ADDRESS + rb"(?=[^>]*?\st=.e[\"'])[^>]*+>\s*+(?:(?:<[^>]*f\b[^>]*>[^<]*)*<(?:\w+:)?v>([^<]+))?"
)
_LOOSE_EQUALS = re.compile(rb"=(?:\s|(?<=\s=))")
_FILLED = re.compile(_CELL + _ADDRESS + rb"[^>]*+(?<!/)>")
_DIMENSION = re.compile(rb"<(?:\w+:)?dimension ref=.(?:[A-Z]+[0-9]+:)?([A-Z]+)([0-9]+)")
_SHOWN_NUMBER = re.compile(r"(\D*?)(?<![.,])-?([0-9]*(?:[ ,.'\xa0\u202f]?[0-9]+)+(?:[eE][+-]?[0-9]+)?)(\D.*)?")


class PastLimit(Exception):
    pass


@dataclass
class Marks:
    """One sheet's. `formats` gives the cells of each format that may show more than a plain number.

    `broken` gives the text of each error. `unseen` says that some of these could not be found out. `asides` holds
    the texts of comments and text boxes. `member` is the part of an XLSX archive that was read for it, to its end.
    """

    formats: dict[str, list[Cell]] = field(default_factory=lambda: defaultdict(list))
    broken: dict[Cell, str] = field(default_factory=dict)
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)
    unseen: bool = False
    asides: list[str] = field(default_factory=list)
    member: ZipInfo | None = None
    may_merge: bool = True


def xlsx_marks(archive: ZipFile, most_cells: int) -> dict[str, Marks]:
    book = _member(archive, "workbook.xml")
    related = _tags(archive, "workbook.xml.rels", "Relationship")
    links = {each.get("Id"): each.get("Target", "") for each in related}
    styles = next((each.get("Target", "") for each in related if each.get("Type", "").endswith("/styles")), "")
    # A program that cannot calculate asks for it, and stores nothing, a zero, or what was there before.
    is_stale = any(
        each.get("fullCalcOnLoad") in ("1", "true") or each.get("calcCompleted") in ("0", "false")
        for each in _tags(archive, "workbook.xml", "calcPr")
    )
    codes, found = _telling_styles(archive, posixpath.basename(styles) or "styles.xml"), {}
    for sheet in _tags(archive, "workbook.xml", "sheet"):
        target = links[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        name = posixpath.normpath(posixpath.join(posixpath.dirname(book), target)).lstrip("/")
        with archive.open(member := archive.getinfo(_member(archive, name))) as stream:
            marks = found[sheet.get("name", "")] = _sheet_marks(stream, codes, most_cells, is_stale=is_stale)
        marks.member = member
        parts = _tags(archive, f"{posixpath.basename(name)}.rels", "Relationship")
        for part in parts:
            if tag := _ASIDES.get(posixpath.basename(part.get("Type", ""))):
                marks.asides += filter(
                    None, map(_words, _tags(archive, posixpath.basename(part.get("Target", "")), tag))
                )
    return found


def _words(aside: ElementTree.Element) -> str:
    """A text box has a paragraph for each line."""
    lines = aside.findall("{*}p") or [aside]
    return "\n".join("".join(each.text or "" for each in line.findall(".//{*}t")) for line in lines).strip()


def _member(archive: ZipFile, ending: str) -> str:
    """Of several, the one in its usual place, which calamine reads."""
    names = [name for name in archive.namelist() if f"/{name}".lower().endswith(f"/{ending}".lower())]
    return min(names, key=lambda name: (not name.lower().startswith("xl/"), len(name)), default="")


def _tags(archive: ZipFile, ending: str, tag: str) -> list[ElementTree.Element]:
    name = _member(archive, ending)
    return ElementTree.fromstring(archive.read(name)).findall(f".//{{*}}{tag}") if name else []


def _telling_styles(archive: ZipFile, part: str) -> dict[bytes, str]:
    own = _tags(archive, part, "numFmts/{*}numFmt")
    codes = _BUILT_IN | {int(each.get("numFmtId", -1)): each.get("formatCode", "") for each in own}
    styles = (codes.get(int(each.get("numFmtId", 0)), "") for each in _tags(archive, part, "cellXfs/{*}xf"))
    return {b"%d" % number: code for number, code in enumerate(styles) if _TELLING.search(code)}


def _sheet_marks(stream: IO[bytes], codes: dict[bytes, str], most_cells: int, *, is_stale: bool) -> Marks:
    """Each search runs only on a part that has something for it, so a plain sheet costs almost nothing."""
    marks, is_vast, last = Marks(may_merge=False), None, (0, 0)
    styled = re.compile(_CELL + rb"(?=[^>]*?\ss=.0*(%b)[\"'])" % b"|".join(codes) + _ADDRESS + rb"[^>]*+(?<!/)>")
    columns = {b"": -1}

    def cell(letters: bytes, row: bytes) -> Cell:
        if letters not in columns:
            columns[letters] = sum((sign - 64) * 26**power for power, sign in enumerate(reversed(letters))) - 1
        return int(row or 0) - 1, columns[letters]

    for part in _whole_rows(stream):
        if is_vast is None:
            if b"\0" in part[:4]:
                raise ValueError("calamine would take a sheet in UTF-16 for an empty one")
            row, column = cell(*declared.groups()) if (declared := _DIMENSION.search(part[:4096])) else (0, 0)
            is_vast = (row + 1) * (column + 1) > most_cells
        marks.may_merge |= b"mergeCell" in part
        has_errors, has_formulas = _ANY_ERROR.search(part), _ANY_FORMULA.search(part)
        if (codes or has_errors) and _LOOSE_EQUALS.search(part):
            part = b"=".join(map(bytes.strip, part.split(b"=")))
        for row, column in (cell(*address) for address in _FILLED.findall(part)) if is_vast else ():
            last = max(last[0], row), max(last[1], column)
        for style, letters, number in styled.findall(part) if codes else ():
            marks.formats[codes[style]].append(cell(letters, number))
        for letters, number, text in _IN_ERROR.findall(part) if has_errors else ():
            marks.broken[cell(letters, number)] = text.decode() or "#VALUE!"
        for letters, number, attributes, value in _WITH_FORMULA.findall(part) if has_formulas else ():
            if is_stale or not (value or re.search(rb"\st=.str", attributes)):
                marks.broken[cell(letters, number)] = UNCALCULATED
        if b"0" in codes and re.search(_CELL + rb"(?![^>]*?\ss=)", part):
            # A cell that names no style has the first.
            bare = re.findall(_CELL + rb"(?![^>]*?\ss=)" + _ADDRESS, part)
            marks.formats[codes[b"0"]] += [cell(*address) for address in bare]
    if (last[0] + 1) * (last[1] + 1) > most_cells:
        raise PastLimit("cells")
    # A cell need not give its address.
    marks.unseen = any((-1, -1) in cells for cells in (marks.broken, *marks.formats.values()))
    return Marks(unseen=True) if marks.unseen else marks


def _whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while block := stream.read(1 << 22):
        whole, end, rest = (rest + block).rpartition(b"row>")
        yield from [whole + end] if end else ()
    yield rest


def xls_marks(data: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    styles = (book.format_map.get(style.format_key) for style in book.xf_list)
    codes = [code if style and _TELLING.search(code := style.format_str) else None for style in styles]
    found = {}
    for sheet in book.sheets():
        marks = found[sheet.name] = Marks(asides=[note.text for note in sheet.cell_note_map.values()])
        for row in range(sheet.nrows):
            for column, sort in enumerate(sheet.row_types(row)):
                if sort == xlrd.XL_CELL_ERROR:
                    marks.broken[row, column] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
                elif sort == xlrd.XL_CELL_NUMBER and (own := codes[sheet.cell_xf_index(row, column)]):
                    marks.formats[own].append((row, column))
    formulas = list(_xls_formulas(data))
    # The format has no sure sign of it. A program that cannot calculate leaves every result blank or zero.
    if all(is_idle for _, _, is_idle in formulas):
        for number, cell, _ in formulas:
            found[book.sheet_by_index(number).name].broken[cell] = UNCALCULATED
    return found


def _xls_formulas(data: bytes) -> Iterator[tuple[int, Cell, bool]]:
    """Each with the number of its worksheet, and whether its result is blank or zero."""
    from xlrd.compdoc import CompDoc

    document = CompDoc(data, logfile=io.StringIO())
    stream, start, sheet = document.get_named_stream("Workbook") or document.get_named_stream("Book"), 0, -1
    while start + 4 <= len(stream):
        record, length = struct.unpack_from("<HH", stream, start)
        body, start = stream[start + 4 : start + 4 + length], start + 4 + length
        if record == 0x0809 and body[2:4] == b"\x10\x00":
            sheet += 1
        elif record == 0x0006:
            result = body[6:14]
            yield sheet, struct.unpack_from("<HH", body), not any(result) or (result[0], result[6:]) == (3, b"\xff\xff")


class OdsMarks:
    """ODS keeps each cell's text as it was shown, from which its format is told."""

    def __init__(self, stream: IO[bytes], most_cells: int) -> None:
        self.found: dict[str, Marks] = {}
        self._marks, self._room, self._most_cells = Marks(), most_cells, most_cells
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._in_note = self._is_shown = False
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(stream)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell, self._text, self._is_shown, left = attributes, [], False, self._columns.stop
            self._columns = range(left, left + int(attributes.get("table:number-columns-repeated", 1)))
            down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            # calamine would call such a file damaged.
            is_used = down * across > 1 or "office:value-type" in attributes
            if is_used and self._rows.stop * self._columns.stop > self._most_cells:
                raise PastLimit("cells")
            if down * across > 1:
                self._marks.merges += (((top, left), (top + down - 1, left + across - 1)) for top in self._rows)
        elif tag == "text:p":
            self._is_shown |= not self._in_note
        elif tag == "table:table-row":
            top, self._columns = self._rows.stop, range(0)
            self._rows = range(top, top + int(attributes.get("table:number-rows-repeated", 1)))
        elif tag == "table:table":
            self._marks, self._rows = self.found.setdefault(attributes.get("table:name", ""), Marks()), range(0)
        elif tag in _ODS_ASIDES:
            self._in_note = True
            self._marks.asides.append("")

    def _characters(self, text: str) -> None:
        if self._in_note:
            self._marks.asides[-1] += text
        else:
            self._text.append(text)

    def _end(self, tag: str) -> None:
        if self._in_note and tag in ("text:p", "dc:date", "dc:creator", "text:s", "text:tab"):
            self._marks.asides[-1] += " " if tag in ("text:s", "text:tab") else "\n"
        self._in_note &= tag not in _ODS_ASIDES
        if tag not in ("table:table-cell", "table:covered-table-cell"):
            return
        cell, text = self._cell, "".join(self._text).strip()
        sort, is_formula = cell.get("office:value-type"), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and re.match(r"#\w|Err:\d", text)):
            self._marks.broken |= dict.fromkeys(self._cells(), text if text[:1] == "#" else "#VALUE!")
        elif is_formula and not (self._is_shown or sort == "string" or float(cell.get("office:value") or 0)):
            self._marks.broken |= dict.fromkeys(self._cells(), UNCALCULATED)
        elif sort in ("float", "percentage", "currency") and (code := _format_of(text, cell, sort)):
            self._marks.formats[code] += self._cells()

    def _cells(self) -> list[Cell]:
        self._room -= len(self._rows) * len(self._columns)
        if self._room < 0:
            raise PastLimit("cells")
        return [(row, column) for row in self._rows for column in self._columns]


def _format_of(text: str, cell: dict[str, Any], sort: str) -> str | None:
    if sort == "percentage":
        return "0%"
    if text == cell.get("office:value") or not (found := _SHOWN_NUMBER.fullmatch(text)):
        return None
    before, digits, after = found[1], found[2].replace(",", "."), re.sub(r"^/[0-9]+", "", found[3] or "")
    is_exact = re.fullmatch(r"[0-9]+(\.[0-9]+)?", digits) and float(digits) == float(cell.get("office:value") or 0)
    places = re.sub(r"[0-9]", "0", digits) if is_exact else "#"
    if "e" not in digits.lower() and abs(float(cell.get("office:value") or 0)) > 10 ** len(re.sub(r"\D", "", digits)):
        return "#,"
    before, after = ("".join(f"\\{sign}" for sign in part.strip("()-−")) for part in (before, after))
    return code if _TELLING.search(code := before + places + after) else None
