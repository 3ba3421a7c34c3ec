"""Whether a revision holds just what its table of objects lists, so that every viewer finds in it what we find.

A viewer that stumbles over a table searches the whole file for objects, in texts and streams too, and shows the last
that it finds. Anyone can add a renewal, and can choose what a viewer stumbles over.
"""

from __future__ import annotations

import io
import re
from collections import Counter
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.xref import ObjStreamRef, parse_xref_stream

# PDF/A's own limit.
_MOST_OBJECTS = 8_388_607
_SPACE = re.compile(rb"\s*")
_OBJECT = re.compile(rb"\d+\s+\d+\s+obj\s*")
_END_OF_OBJECT = re.compile(rb"\s*endobj")
_END_OF_REVISION = re.compile(rb"\s*(?:endobj\s*)?startxref\s+\d+\s+%%EOF(?:\r\n|\r|\n)?")
_LIKE_AN_OBJECT = re.compile(rb"\d[\s\0]++\d++[\s\0]*+obj(?![A-Za-z])")
_LIKE_A_TRAILER = re.compile(rb"trailer[\s\0]*+(?:<<|%)")


def end_of(reader: PdfFileReader, pdf: bytes, number: int, start: int) -> int | None:
    """Where a revision ends, or None if anything lies between its objects."""
    table = reader.xrefs.get_xref_container_info(number)
    references = {place: reference for reference, place in _places(reader, number).items() if isinstance(place, int)}
    source, position = io.BytesIO(pdf), start
    for place in sorted(references):
        opening = _OBJECT.match(pdf, _after_space(pdf, place))
        if opening is None or opening.start() != _after_space(pdf, position):
            return None
        source.seek(opening.end())
        generic.read_object(source, references[place])
        if (closing := _END_OF_OBJECT.match(pdf, source.tell())) is None:
            return None
        position = closing.end()
    ending = _END_OF_REVISION.match(pdf, table.end_location)
    follows = _after_space(pdf, position) == _after_space(pdf, table.declared_startxref)
    return ending.end() if ending and follows else None


def hides_nothing(reader: PdfFileReader, pdf: bytes, number: int, start: int, end: int) -> bool:
    places = _places(reader, number)
    objects = {key.idnum: reader.get_historical_resolver(number)(key) for key, place in places.items() if place}
    streams = {own: each for own, each in objects.items() if isinstance(each, generic.StreamObject)}
    packed = Counter(place.obj_stream_id for place in places.values() if isinstance(place, ObjStreamRef))
    trailer = _trailer(reader, pdf, number)
    is_stream = isinstance(trailer, generic.StreamObject)
    return (
        len(_LIKE_AN_OBJECT.findall(pdf, start, end)) == len(objects) - packed.total() + is_stream
        and len(_LIKE_A_TRAILER.findall(pdf, start, end)) == (not is_stream)
        # By these keys, a viewer takes a stream for a pack of objects, or for a table.
        and all(each.get("/N") == packed[own] for own, each in streams.items() if "/First" in each)
        and not any("/W" in each for each in streams.values())
        and not any(map(_has_a_cut_key, (trailer, *objects.values())))
        and _is_plain(trailer)
    )


def _places(reader: PdfFileReader, number: int) -> dict[generic.Reference, int | ObjStreamRef | None]:
    listed = reader.xrefs.explicit_refs_in_revision(number) - {reader.xrefs.get_xref_container_info(number).stream_ref}
    return {each: reader.xrefs.get_historical_ref(each, number) for each in listed}


def _trailer(reader: PdfFileReader, pdf: bytes, number: int) -> Any:
    table = reader.xrefs.get_xref_container_info(number)
    if table.stream_ref is None:
        return reader.trailer.flatten(number)
    source = io.BytesIO(pdf)
    source.seek(next(_OBJECT.finditer(pdf, table.declared_startxref)).end())
    return generic.read_object(source, table.stream_ref)


def _is_plain(trailer: Any) -> bool:
    """pyHanko passes over a row of an unknown type. To a viewer, that row removes its object."""
    if isinstance(trailer, generic.StreamObject):
        rows = sum(list(trailer.get("/Index", [0, trailer["/Size"]]))[1::2])
        if "/XRefStm" in trailer or sum(1 for _ in parse_xref_stream(trailer)) != rows:
            return False
    return bool(trailer["/Size"] <= _MOST_OBJECTS)


def _has_a_cut_key(value: Any) -> bool:
    """Poppler ends a name at a zero byte, and so takes `/Rect#00` for `/Rect`."""
    if isinstance(value, dict):
        return any("\0" in key or _has_a_cut_key(each) for key, each in value.items())
    return isinstance(value, list) and any(map(_has_a_cut_key, value))


def _after_space(pdf: bytes, position: int) -> int:
    space = _SPACE.match(pdf, position)
    return space.end() if space else position
