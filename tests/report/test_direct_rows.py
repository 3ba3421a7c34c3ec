"""Rows that we set ourselves look as they would if WeasyPrint set them, which is the reference throughout."""

import io
import re
import subprocess
from pathlib import Path
from xml.etree.ElementTree import canonicalize, tostring

import numpy as np
import pypdfium2
import pytest
import tinyhtml5
from pyhanko.pdf_utils.reader import PdfFileReader

import checker
from checker.render.report.direct_rows import DirectRows
from checker.render.report.document import document
from checker.render.report.fitting import in_rows
from checker.render.report.templating import Templates
from checker.render.report.tree import head_and_body
from report.report_kit import html_of, tool

DEMO = Path(__file__).parents[2] / "examples" / "girth-weld.yaml"
# We set no kerning and no ligatures.
PLAIN_TYPE = "html { font-kerning: none; font-variant-ligatures: none }"
PAGE = """{% extends "base.html" %}{% import "parts.html" as parts %}{% block body %}
<table class="grid">{{ parts.columns([20, 30, 50]) }}
<thead><tr><th>Name</th><th>Verdict</th><th>Remark</th></tr></thead>
{% for name in names %}<tr><td>{{ name }}</td><td>{{ parts.verdict("fail") }} {{ parts.bar(1.1, "fail") }}</td>
<td>A remark <b>so long that</b> it has to wrap, with a <a href="#end">link</a> in it, and<br>a break</td></tr>
{% endfor %}</table><p id="end">End</p>{% endblock %}"""


def both_ways(monkeypatch, make):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    ours = make()
    monkeypatch.setattr(DirectRows, "take_from", lambda *_: None)
    return ours, make()


def table(folder, css="", names=("B1", "Балка 2", "<b>&")):
    (folder / "custom.css").write_text(PLAIN_TYPE + css)
    return document(
        "page.html", {"title": "T", "names": names}, "pdf", templates=Templates(folder, {"page.html": PAGE})
    )[0]


def sets_rows(pdf):
    return "/DejaVuSans" in PdfFileReader(io.BytesIO(pdf)).root["/Pages"]["/Kids"][0]["/Resources"]["/Font"]


def links(pdf):
    pages = PdfFileReader(io.BytesIO(pdf)).root["/Pages"]["/Kids"]
    found = [(n, link.get_object()) for n, page in enumerate(pages) for link in page.get_object().get("/Annots", ())]
    return sorted((n, link["/Dest"], *map(float, link["/Rect"])) for n, link in found)


def assert_alike(ours, theirs):
    def signs(pdf):
        text = subprocess.run([tool("pdftotext"), "-raw", "-", "-"], input=pdf, capture_output=True).stdout.decode()
        return [sorted(re.sub(r"\s", "", page)) for page in text.split("\f")]

    def pictures(pdf):
        with pypdfium2.PdfDocument(pdf) as pages:
            return [page.render(scale=3).to_numpy().astype(np.int16) for page in pages]

    assert signs(ours) == signs(theirs)
    for one, other in zip(links(ours), links(theirs), strict=True):
        assert one[:2] == other[:2]
        assert one[2:] == pytest.approx(other[2:], abs=2)
    for pair in zip(pictures(ours), pictures(theirs), strict=True):
        for one, other in (pair, pair[::-1]):
            # Whatever is dark in one is so in the other, a pixel away at most. Smoothing takes up to 140 of 255.
            down, across, colour = np.unravel_index(np.flatnonzero(other - one >= 150), one.shape)
            near = [other[down + y, across + x, colour] for y in (-1, 0, 1) for x in (-1, 0, 1)]
            assert (np.min(near, axis=0) - one[down, across, colour] < 150).all()


@pytest.fixture(scope="module")
def demo():
    return checker.check(DEMO, "weld-lack-of-fusion-static")


def test_a_report_looks_the_same(demo, monkeypatch, tmp_path):
    (tmp_path / "custom.css").write_text(PLAIN_TYPE)
    ours, theirs = both_ways(monkeypatch, lambda: checker.render_report(demo, templates=tmp_path).data)
    assert (sets_rows(ours), sets_rows(theirs)) == (True, False)
    assert_alike(ours, theirs)


@pytest.mark.parametrize(
    ("css", "is_understood"),
    [
        ("tbody tr:nth-child(even) td { color: red; background: #eee } td + td { padding-left: 1em !important }", True),
        ("@page { size: letter landscape; margin: 30mm }", True),
        ("@page :left { margin-left: 50mm } tr + tr { break-before: page }", False),
        ("@media print { td { color: red } }", False),
        ("body { font-family: serif }", False),
        ("main { opacity: .5 }", False),
        ("tr > *::before { content: 'No. ' }", False),
        ("html { line-height: 14pt }", False),
    ],
)
def test_a_users_styles_are_followed_or_the_rows_are_left_to_weasyprint(monkeypatch, tmp_path, css, is_understood):
    ours, theirs = both_ways(monkeypatch, lambda: table(tmp_path, css))
    assert sets_rows(ours) == is_understood
    assert_alike(ours, theirs)


def test_text_that_must_be_shaped_or_split_is_left_to_weasyprint(monkeypatch, tmp_path):
    names = ["B1", "שלום", "e\u0301", "W" * 60, "tall " * 500]
    assert_alike(*both_ways(monkeypatch, lambda: table(tmp_path, names=names)))


def test_the_quick_parser_gives_the_tree_that_an_html_parser_does(demo):
    def plain(body):
        text = re.sub(r' xmlns(:\w+)?="[^"]*"| \w+:xmlns="[^"]*"', "", tostring(body, encoding="unicode"))
        return canonicalize(re.sub(r"<(/?)\w+:", r"<\1", text), strip_text=True)

    html = html_of(demo)
    assert plain(head_and_body(html)[1]) == plain(tinyhtml5.parse(html, namespace_html_elements=False).find("body"))
    assert head_and_body("<body><p>open</body></html>") == ("<body><p>open</body></html>", None)


def test_a_long_list_keeps_every_line_and_never_ends_a_row_with_a_name():
    lines = [line for weld in range(30) for line in [(f"W{weld}", "remark"), *[("", "item " * 90)] * (1 + weld % 5)]]
    rows = in_rows(lines)
    assert [line for row in rows for line in row] == lines
    assert len(rows) > 30
    assert not any(row[-1][0] for row in rows)
