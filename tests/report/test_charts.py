"""Figures as SVG."""

import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest

from checker.render.report.charts import figure_svg
from checker.render.report.thinning import thinned_curve, thinned_points
from checker.render.report.working import figure_context
from checker.sdk import Annotation, Area, Band, Curve, Figure, Points, Scale

ROLES = ("main", "second", "limit", "demand", "safe", "unsafe", "context")


def drawn(*marks, x=None, y=None, units="si", **options):
    return figure_svg(Figure("Title", x or Scale("length", "mm"), y or Scale("y"), marks, **options), units)


def texts(svg):
    """Each label and where it stands. The SVG must be well formed."""
    found = ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    return {
        each.text.replace("\xa0", " "): (float(each.get("x", "nan")), float(each.get("y", "nan"))) for each in found
    }


def test_the_same_figure_gives_the_same_text_and_two_figures_share_no_id():
    first, again, other = (drawn(Area([0, 1, 1], [0, 0, top], "a", "unsafe")) for top in (1, 1, 2))
    assert first == again
    assert not set(re.findall(r' id="(.*?)"', first)) & set(re.findall(r' id="(.*?)"', other))


def test_a_figure_that_stands_alone_says_what_it_shows():
    figure = Figure("Title", Scale("x"), Scale("y"), [Curve([0, 1], [0, 1])], "The caption.")
    assert {"Title", "The caption."} <= set(texts(figure_svg(figure, "si", alone=True)))
    assert "Title" not in texts(figure_svg(figure, "si"))


def test_text_stays_text():
    label = r"_$\frac{1}$ <b> & Шов"
    assert label in texts(drawn(Curve([0, 1], [0, 1], label)))


def test_us_units_convert_axes_and_annotations():
    # 254 mm is 10 in, and 100 °C is 212 °F.
    marks = Curve([0, 254], [0, 100]), Annotation(254, 100, "at most {}", value=25.39, unit="mm", rounding="down")
    found = texts(drawn(*marks, y=Scale("heat", "degC"), units="us"))
    assert {"length (in)", "heat (°F)", "10", "200", "at most 0.9996 in"} <= set(found)


def test_a_drawing_is_to_scale_and_its_limits_may_be_inverted():
    notes = [Annotation(0, 0, "origin"), Annotation(10, 0, "across"), Annotation(0, 10, "down")]
    found = texts(drawn(Curve([0, 40], [0, 10]), *notes, y=Scale("depth", "mm", limits=(12, -2)), to_scale=True))
    assert found["down"][1] - found["origin"][1] == pytest.approx(found["across"][0] - found["origin"][0], rel=1e-3)


def test_a_depth_scale_has_no_tick_in_the_room_left_for_labels():
    def ticks(top):
        return set(texts(drawn(Curve([0, 90], [top, 25]), y=Scale("depth", "mm", limits=(26, -5)))))

    assert {"−5", "25"} & ticks(0) == {"25"}
    assert "−5" in ticks(-5)


def test_a_logarithmic_scale_leaves_out_what_it_cannot_show():
    marks = Curve([0, 1e3, 1e9, np.inf], [1, 2, 3, 4]), Band("x", 1e8, np.inf, "beyond"), Points([], [])
    assert {"10⁴", "10⁸", "beyond"} <= set(texts(drawn(*marks, x=Scale("cycles", log=True))))


def test_lines_differ_without_their_colours():
    svg = drawn(*(Curve([0, 1], [n, n], role, role) for n, role in enumerate(ROLES)), Curve([0, 1], [9, 9], "other"))
    styles = re.findall(r'fill="none" (stroke=[^>]*)', svg.partition("clip-path=")[2].partition("</g>")[0])
    assert len({re.sub(r"#\w{6}", "", style) for style in styles if "#e4e8ec" not in style}) == len(ROLES) + 1


def test_the_legend_lies_below_the_axes():
    found = texts(drawn(Curve([0, 1], [0, 1], "the curve")))
    assert found["the curve"][1] > found["length (mm)"][1]


def test_thinning_keeps_peaks_gaps_and_outliers():
    x = np.arange(1e6)
    y = np.sin(x / 1000)
    y[[123_457, 654_321, 800_001]] = 9, -7, np.nan
    kept_x, kept_y = thinned_curve(x, y)
    assert len(kept_x) < 4000
    assert {0, 123_457, 654_321, 800_000, 800_001, 800_002, 999_999} <= set(kept_x)
    assert np.isnan(kept_y).sum() == 1
    kept_x, _ = thinned_points(x, y, False, False)
    assert len(kept_x) < 4000
    assert {123_457, 654_321} <= set(kept_x)


def test_a_figure_that_cannot_be_drawn_says_so():
    figure = Figure("Odd", Scale("x"), Scale("y"), [Curve([1, 2, 3], [1, 2])])
    assert figure_context(figure, "si")["fault"].startswith("The figure “Odd” could not be drawn")


def test_labels_at_one_place_stand_apart():
    found = texts(drawn(Curve([0, 10], [0, 10]), *(Annotation(5, 5, f"UT-{n}", "above") for n in range(4))))
    heights = sorted(found[f"UT-{n}"][1] for n in range(4))
    # The type is 7.2 points.
    assert min(np.diff(heights)) > 7.2
