"""A saved job, and sketches."""

import functools
import io
import struct
import zlib
from contextlib import suppress

from PIL import Image, PngImagePlugin

import checker
from checker.errors import BadValue
from checker.read.bundle import bundled, unbundled
from checker.read.component.sheet import _picture
from checker.render.report.sheet import _printable

JOB = checker.Source("c.yaml", b"name: x\nlogs: [a/log.csv]\n", beside={"a/log.csv": b"1,2\n", "r.yaml": b"version: 1"})
PNG = b"\x89PNG\r\n\x1a\n"


def bundles(data):
    """Whatever is read from a damaged archive is one of the files that were put in."""
    with suppress(checker.InputError):
        found = unbundled(checker.Source("fuzz.zip", data))
        assert {found.data, *found.beside.values()} <= {JOB.data, *JOB.beside.values(), b""}


def _with_checksums(png):
    """Or else no change would get past them."""
    mended, start = bytearray(png), len(PNG)
    while (end := start + 8 + int.from_bytes(png[start : start + 4])) + 4 <= len(png):
        struct.pack_into(">I", mended, end, zlib.crc32(png[start + 4 : end]))
        start = end + 4
    return bytes(mended)


def sketches(data):
    """A picture that the check accepts can be put into the report."""
    data = _with_checksums(data) if data.startswith(PNG) else data
    with suppress(Exception), Image.open(io.BytesIO(data)) as picture:
        # Large ones only take time. tests/promises/under_the_cap.py tries them.
        if picture.width * picture.height > 100_000:
            return
    with suppress(BadValue):
        _picture(checker.Source("fuzz.png", data), "fuzz.png")
        assert min(_printable(data)[1]) > 0


@functools.cache
def _pictures():
    def saved(mode, form, **options):
        stream = io.BytesIO()
        Image.linear_gradient("L").resize((6, 4)).convert(mode).save(stream, form, **options)
        return stream.getvalue()

    exif, texts = Image.Exif(), PngImagePlugin.PngInfo()
    exif.update({274: 6, 271: "Camera", 282: 72.0, 296: 2, 34665: {36867: "2020:01:02 03:04:05"}})
    texts.add_text("Title", "Weld", zip=True)
    texts.add_itxt("XML:com.adobe.xmp", '<x tiff:Orientation="3"/>')
    frames = {"save_all": True, "append_images": [Image.new("RGB", (6, 4), "red")]}
    return [
        *(saved(mode, "PNG") for mode in ("1", "LA", "I;16")),
        saved("P", "PNG", transparency=b"\0\x80", pnginfo=texts, dpi=(96, 96)),
        saved("RGB", "PNG", exif=exif, transparency=(1, 2, 3), icc_profile=b"profile", **frames),
        saved("RGB", "JPEG", exif=exif, optimize=True, icc_profile=b"profile"),
        saved("CMYK", "JPEG", progressive=True),
        saved("RGB", "MPO", exif=exif, optimize=True, **frames),
    ]


SEEDS = {bundles: lambda: [bundled(JOB)], sketches: _pictures}
