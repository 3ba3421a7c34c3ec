"""The report's fonts, for measuring text and for embedding the characters that were set."""

from __future__ import annotations

import hashlib
import io
import struct
import unicodedata
from itertools import groupby

import pydyf  # type: ignore[import-untyped]
from fontTools.subset import Options, Subsetter  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

from checker.render.report.direct_styles import NotUnderstoodError, Style
from checker.render.report.fonts import FACES, font_path, has_glyph, text_width

# In ems, and the same in every DejaVu font.
ASCENT, DESCENT = 0.928, 0.236
_FILES = {description: file for file, description in FACES.items()}
_UNUSED_TABLES = ["GSUB", "GPOS", "GDEF", "MATH", "kern", "FFTM"]
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def /CMapName /Adobe-Identity-UCS def
/CMapType 2 def 1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class Face:
    """`widths` holds the characters that have been asked for, in ems. A character's code in the PDF is its own."""

    def __init__(self, file: str) -> None:
        self._file, self.name = file, file.removesuffix(".ttf")
        self.widths: dict[str, float] = {}

    def has(self, text: str) -> bool:
        new = set(text) - self.widths.keys()
        if not all(_stands_alone(sign) and has_glyph(sign, self._file) for sign in new):
            return False
        self.widths |= {sign: text_width(sign, self._file) for sign in new}
        return True

    def embedded(self, pdf: pydyf.PDF) -> bytes:
        """Adds the font to the PDF, and gives its reference."""

        def added(item: pydyf.Object) -> bytes:
            pdf.add_object(item)
            return bytes(item.reference)

        codes = sorted(map(ord, self.widths))
        program = io.BytesIO()
        with TTFont(font_path(self._file), lazy=True, recalcBBoxes=False, recalcTimestamp=False) as font:
            subsetter = Subsetter(Options(hinting=False, drop_tables=_UNUSED_TABLES))
            subsetter.populate(unicodes=codes)
            subsetter.subset(font)
            font.save(program)
            glyphs = {code: font.getGlyphID(name) for code, name in font.getBestCmap().items()}
            head, slant = font["head"], font["post"].italicAngle
        data = program.getvalue()
        name = "/" + "".join(chr(65 + byte % 26) for byte in hashlib.sha256(data).digest()[:6]) + "+" + self.name
        bounds = [1000 * each // head.unitsPerEm for each in (head.xMin, head.yMin, head.xMax, head.yMax)]
        descriptor = {"Type": "/FontDescriptor", "FontName": name, "Flags": 4, "FontBBox": pydyf.Array(bounds)}
        descriptor |= {"Ascent": 1000 * ASCENT, "Descent": -1000 * DESCENT, "CapHeight": 729, "StemV": 80}
        descriptor |= {"ItalicAngle": slant, "FontFile2": added(_stream(data, Length1=len(data)))}
        places = struct.pack(f">{codes[-1] + 1}H", *(glyphs.get(code, 0) for code in range(codes[-1] + 1)))
        outlines = {
            "Type": "/Font",
            "Subtype": "/CIDFontType2",
            "BaseFont": name,
            "CIDSystemInfo": "<</Registry (Adobe) /Ordering (Identity) /Supplement 0>>",
            "CIDToGIDMap": added(_stream(places)),
            "W": pydyf.Array(f"{code} [{1000 * self.widths[chr(code)]:.2f}]" for code in codes),
            "FontDescriptor": added(pydyf.Dictionary(descriptor)),
        }
        # Every space reads as a plain one, so that a search for 5 mm finds it.
        read = (0x20 if chr(code).isspace() else code for code in codes)
        meanings = "\n".join(map("1 beginbfchar <{:04x}> <{:04x}> endbfchar".format, codes, read))
        whole = {"Type": "/Font", "Subtype": "/Type0", "BaseFont": name, "Encoding": "/Identity-H"}
        whole["DescendantFonts"] = pydyf.Array([added(pydyf.Dictionary(outlines))])
        return added(pydyf.Dictionary(whole | {"ToUnicode": added(_stream(_TO_UNICODE.format(meanings).encode()))}))


class Faces:
    """Those of one PDF."""

    def __init__(self) -> None:
        self.by_file = {file: Face(file) for file in FACES}
        self._by_style: dict[Style, list[Face]] = {}

    def parts(self, text: str, style: Style) -> list[tuple[Face, str]]:
        """Each character goes to the first of the style's fonts that has it."""
        if style not in self._by_style:
            self._by_style[style] = self._of(style)
        faces = self._by_style[style]
        if faces and faces[0].has(text):
            return [(faces[0], text)]
        parts = []
        for face, signs in groupby(text, lambda sign: next((face for face in faces if face.has(sign)), None)):
            if face is None:
                raise NotUnderstoodError
            parts.append((face, "".join(signs)))
        return parts

    def _of(self, style: Style) -> list[Face]:
        faces = []
        for family in style.written.get("font-family", "").split(","):
            file = _FILES.get((family.strip(" \"'"), style.keyword("font-weight"), style.keyword("font-style")))
            if file is None:
                break
            faces.append(self.by_file[file])
        return faces


def _stands_alone(sign: str) -> bool:
    """Latin, Greek, Cyrillic and symbols: none joins another, or runs from right to left."""
    category = unicodedata.category(sign)
    return (sign < "\u0530" or "\u1d00" <= sign < "\u2c00") and (category[0] in "LNPS" or category == "Zs")


def _stream(data: bytes, **extra: int) -> pydyf.Stream:
    return pydyf.Stream([data], extra, compress=True)
