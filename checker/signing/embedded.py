"""The files embedded in one revision of a PDF, read within bounds."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from typing import Any

from checker.errors import CheckerError, quoted
from checker.files import MAX_ATTACHED_BYTES

MAX_ATTACHMENTS = 10_000
MAX_TREE_DEPTH = 32
_PIECE_BYTES = 16_384


class Malformed(CheckerError):
    """A fault in a PDF's structure, as a clause in plain words."""


def tree_nodes(root: Any) -> Iterator[Any]:
    """The nodes of a name tree or a page tree, in order. A loop, or a node used twice, is refused."""
    seen: set[int] = set()
    pending = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        yield node
        kids = node["/Kids"] if "/Kids" in node else ()  # noqa: SIM401 (`get` would not follow a reference)
        for kid in reversed(list(kids)):
            if kid.idnum in seen or depth >= MAX_TREE_DEPTH:
                raise Malformed("a tree in its structure loops or is too deep")
            seen.add(kid.idnum)
            pending.append((kid.get_object(), depth + 1))


def named(catalog: Any, tree: str) -> Iterator[tuple[Any, Any]]:
    """The keys and values of one of the catalog's name trees. The values may be references."""
    if "/Names" not in catalog or tree not in catalog["/Names"]:
        return
    for node in tree_nodes(catalog["/Names"][tree]):
        if "/Names" in node:
            entries = list(node["/Names"])
            if len(entries) % 2:
                raise Malformed("a list of names in its structure is incomplete")
            yield from zip(entries[::2], entries[1::2], strict=True)


def embedded_files(catalog: Any) -> Iterator[tuple[str, bytes]]:
    """Each attachment's name and bytes, one at a time."""
    names: set[str] = set()
    room = MAX_ATTACHED_BYTES
    for _, entry in named(catalog, "/EmbeddedFiles"):
        specification = entry.get_object()
        text = specification["/UF" if "/UF" in specification else "/F"]
        name = str(text) if isinstance(text, str) else text.decode(errors="replace")
        if name in names:
            raise Malformed(f"two attachments have the name {quoted(name)}")
        names.add(name)
        if len(names) > MAX_ATTACHMENTS:
            raise Malformed(f"it has more than {MAX_ATTACHMENTS:,} attachments")
        streams = specification["/EF"]
        # Readers differ in which of several streams they hand over.
        if len({stream.idnum for stream in streams.values()}) != 1:
            raise Malformed(f"the attachment {quoted(name)} does not have exactly one content")
        data = _unpacked(streams[next(iter(streams))], name, room)
        room -= len(data)
        if room < 0:
            raise _too_large()
        yield name, data


def _unpacked(stream: Any, name: str, room: int) -> bytes:
    # Not pyHanko's decoder: its bound on the ratio would refuse a long, repetitive log.
    data: bytes = stream.encoded_data
    if "/Filter" not in stream:
        return data
    if stream["/Filter"] not in ("/FlateDecode", ["/FlateDecode"]) or "/DecodeParms" in stream:
        raise Malformed(f"the attachment {quoted(name)} is packed in a way that no report is")
    try:
        # Measured first, a piece at a time, so that a bomb is refused before it takes any memory.
        # With a buffer of any other size, zlib would copy it.
        return zlib.decompress(data, bufsize=_unpacked_size(data, name, room))
    except zlib.error:
        raise Malformed(f"the attachment {quoted(name)} is damaged") from None


def _unpacked_size(data: bytes, name: str, room: int) -> int:
    inflater, size = zlib.decompressobj(), 0
    # Deflate expands a piece by a factor of 1,032 at most.
    for start in range(0, len(data), _PIECE_BYTES):
        size += len(inflater.decompress(data[start : start + _PIECE_BYTES]))
        if size > room:
            raise _too_large()
        if inflater.eof:
            return size
    raise Malformed(f"the attachment {quoted(name)} is cut short")


def _too_large() -> Malformed:
    return Malformed(f"its attachments together exceed the limit of {MAX_ATTACHED_BYTES // 1_000_000:,} MB")
