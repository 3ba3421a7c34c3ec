"""Additions that pyHanko takes for a renewal or a signature, and in which a viewer can find another document.

With a hidden document and an unknown row or a vast size, Poppler 22.12 showed that document in place of the report.
"""

import io
import re

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

from checker.signing import sign_pdf, verify_pdf
from signing.lasting_kit import with_data
from signing.signing_kit import force_signature, report

OBJECT = re.compile(rb"^([0-9]+) 0 obj\b.*?endobj\n", re.DOTALL | re.MULTILINE)
HIDDEN = b"\n100 0 obj\n<</Type/Catalog/Pages 101 0 R>>\nendobj\n"


@pytest.fixture(scope="module")
def signed(engineer):
    return sign_pdf(report(), engineer.key, role="trailer")


@pytest.fixture(scope="module")
def renewed(signed, authority):
    """Adds the authority's certificate, under a table that is written here."""
    added = with_data(signed, authority).removeprefix(signed)
    objects = {int(each[1]): each[0] for each in OBJECT.finditer(added) if b"/XRef" not in each[0]}
    certificate, own = next(key for key in objects if b"stream\n0" in objects[key]), max(objects) + 1
    trailer = PdfFileReader(io.BytesIO(signed)).trailer
    root, information = (trailer.raw_get(key).idnum for key in ("/Root", "/Info"))
    kept = b"/Root %d 0 R/Info %d 0 R/Prev %b" % (root, information, signed.split()[-2])
    kept += re.findall(rb"/ID \[.*?\]", signed)[-1]

    def write(in_table=b"", in_certificate=b"", unknown_row=False, size=own + 1):
        pdf, rows = signed, {1: b"\3" + bytes(5)} if unknown_row else {}
        for number in (*sorted(objects), own):
            rows[number] = b"\1" + (start := len(pdf)).to_bytes(4) + b"\0"
            pdf += objects.get(number, b"").replace(b"<<", b"<<" + in_certificate * (number == certificate), 1)
        index, data = b" ".join(b"%d 1" % number for number in rows), b"".join(rows.values())
        table = b"<</Type/XRef/W[1 4 1]/Index[%b]/Size %d/Length %d%b%b>>" % (index, size, len(data), kept, in_table)
        return pdf + b"%d 0 obj\n%b\nstream\n%b\nendstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % (
            own,
            table,
            data,
            start,
        )

    return write


def test_a_plain_table_is_accepted(renewed, engineer):
    assert verify_pdf(renewed(in_table=b"/Note(a trailer of 1 2 objects)"), trust=[engineer.pem]).verified


@pytest.mark.parametrize(
    "trick",
    [
        {"in_table": b"/Note(%b)" % HIDDEN},
        {"in_certificate": b"/Note(%b)" % HIDDEN},
        {"in_table": b"/Note(\ntrailer\n<</Root 9 0 R>>)"},
        {"in_certificate": b"/Type/ObjStm/N 1/First 90"},
        {"in_certificate": b"/Type/XRef/W[1 1 1]"},
        {"in_table": b"/Prev#00 1"},
        {"in_certificate": b"/Note[<</Rect#00[0 0 500 800]>>]"},
        {"in_table": b"/XRefStm 12"},
        {"unknown_row": True},
        {"size": 2**31},
    ],
)
def test_a_renewal_may_hide_nothing(renewed, engineer, trick):
    verification = verify_pdf(renewed(**trick), trust=[engineer.pem])
    assert not verification.intact
    assert "something was added after the signature" in verification.problems[0]


def test_a_further_signature_may_hide_nothing(signed, engineer, approver):
    def hide(writer):
        writer.add_object(generic.StreamObject(stream_data=HIDDEN))

    verification = verify_pdf(
        force_signature(signed, approver, "approved", change=hide), trust=[engineer.pem, approver.pem]
    )
    assert not verification.intact
    assert "by more than a further signature" in verification.problems[0]
