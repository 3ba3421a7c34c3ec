"""Which flaws the group steps take together, and the sizes at which that changes. All is worked by hand."""

import math

import pytest

from welds.test_neighbours import ROUND, derive, flaw

OPEN, BURIED = {"surface_breaking": True}, {"surface_breaking": False}
# In a wall of 25 mm: a flaw's type, its length, its other fields; and its row of API 1104 on film and by ultrasound.
ROWS = [
    ("lack_of_fusion", 1.01, OPEN, "IF", "surface"),
    ("lack_of_fusion", 1.02, {"flaw_depth": 0.99, "flaw_height": 2}, "IF", "surface"),
    ("lack_of_fusion", 1.04, {"flaw_depth": 1, "flaw_height": 2}, "IFD", "buried"),
    ("lack_of_fusion", 1.08, BURIED, "IFD", "buried"),
    ("incomplete_penetration", 1.16, OPEN, "IP", "surface"),
    ("incomplete_penetration", 1.32, OPEN | {"high_low": True}, "IPD", "surface"),
    ("incomplete_penetration", 1.64, BURIED, "ICP", "buried"),
    ("burn_through", 2.1, {}, "BT", "BT"),
    ("root_concavity", 2.2, {"thinner_than_wall": True}, "BT", "BT"),
    ("root_concavity", 2.4, {"thinner_than_wall": False}, "light", "light"),
    ("isolated_slag", 3.1, BURIED, "ISI", "volumetric"),
    ("slag", 6, BURIED | {"flaw_width": 2}, "ISI", "volumetric"),
    ("slag", 6.05, BURIED | {"flaw_width": 2}, "ESI", "buried"),
    ("slag", 10, BURIED, "ISI", "buried"),
    ("slag", 10.05, BURIED, "ESI", "buried"),
    ("porosity", 0.7, {}, "P", "volumetric"),
    ("cluster_porosity", 4.3, {}, "CP", "CP"),
    ("undercut", 5.1, {"flaw_height": 0.4}, "shallow", "surface"),
    ("undercut", 5.2, {"flaw_height": 0.41}, "EU", "surface"),
    ("root_undercut", 5.4, {}, "EU", "surface"),
]


def sized(kind, start, length, **more):
    return flaw(start, length, ..., ..., flaw_type=kind) | more


def values(flaws, name, **params):
    return [added.get(name) for added in derive(flaws, names=[name], **params)]


@pytest.mark.parametrize(("method", "column"), [("radiography", 3), ("ultrasonic", 4)])
def test_flaws_are_summed_by_their_row_of_api_1104(method, column):
    flaws = [sized(kind, 0, length, inspection_method=method, **more) for kind, length, more, *_ in ROWS]
    expected = [sum(other[1] for other in ROWS if other[column] == row[column]) for row in ROWS]
    assert values(flaws, "flaw_length_in_weld") == pytest.approx(expected)
    counts = ["undercut" not in row[0] and row[column] not in ("IPD", "light") for row in ROWS]
    total = sum(row[1] for row, counted in zip(ROWS, counts, strict=True) if counted)
    assert values(flaws, "all_flaws_in_weld") == pytest.approx([total if counted else None for counted in counts])


@pytest.mark.parametrize(("method", "sums"), [("visual", [3, 3, 4]), ("radiography", [7, 2, 4])])
def test_with_no_depth_the_method_may_tell_a_flaws_class(method, sums):
    classes = {1: {}, 2: OPEN, 4: BURIED}
    flaws = [sized("lack_of_fusion", 0, length, inspection_method=method, **more) for length, more in classes.items()]
    assert values(flaws, "flaw_length_in_100_mm") == sums


def test_on_film_slag_is_buried_and_by_ultrasound_it_may_be_either():
    def beside_both(method):
        slag = [sized("elongated_slag", 0, length, **more) for length, more in ((2, OPEN), (4, BURIED))]
        flaws = [sized("elongated_slag", 0, 1), *slag]
        return values([each | {"inspection_method": method} for each in flaws], "flaw_length_in_weld")

    assert (beside_both("radiography"), beside_both("ultrasonic")) == ([7, 7, 7], [7, 2, 4])


def test_a_lone_flaw_gets_nothing_from_the_pair_in_another_weld():
    flaws = [flaw(0, 10, 5, 2), flaw(5, 10, 5, 2), flaw(0, 10, 5, 2, group="B")]
    assert values(flaws, "combined_with") == ["1, 2", "1, 2", None]


def test_a_concavity_that_may_be_dark_is_summed_with_both_rows():
    flaws = [sized("root_concavity", 0, 1), sized("burn_through", 0, 2)]
    assert values([*flaws, sized("root_concavity", 0, 4, thinner_than_wall=False)], "flaw_length_in_weld") == [7, 2, 4]


def test_an_undercut_past_half_the_wall_is_at_the_root():
    flaws = [sized("undercut", 0, 1, flaw_depth=12.5), sized("undercut", 0, 2, flaw_depth=12.6)]
    assert values([*flaws, sized("root_undercut", 0, 4)], "flaw_length_in_100_mm") == [1, 6, 6]


def test_an_echo_with_no_type_is_in_no_sum():
    flaws = [sized(..., 0, 1, echo_db="-3"), sized("slag", 0, 2), sized("slag", 0, 4)]
    assert values(flaws, "flaw_length_in_100_mm") == [None, 6, 6]


@pytest.mark.parametrize(
    ("name", "metric", "inch"),
    [
        ("flaw_length_in_100_mm", 100, 100),
        ("flaw_length_in_150_mm", 150, 152.4),
        ("flaw_length_in_300_mm", 300, 304.8),
        ("all_flaws_in_300_mm", 300, 304.8),
        ("flaw_length_in_12t", 240, 240),
    ],
)
def test_a_window_has_its_length(name, metric, inch):
    for units, window in (("metric", metric), ("inch", inch)):
        flaws = [sized("elongated_slag", start, 20, thickness=20) for start in (0, window - 10)]
        assert values(flaws, name, limit_units=units) == pytest.approx([30, 30])


def test_the_area_of_pores_is_summed_in_100_mm():
    # The window holds the first pore, and half of the second.
    pores = [sized("porosity", start, size) for start, size in ((0, 4), (99, 2), (500, 3))]
    area = math.pi / 4 * (4**2 + 2**2 / 2)
    assert values(pores, "pore_area_in_100_mm") == pytest.approx([area, area, None])
    # No window holds more than 100 mm of a longer one.
    long, small = sized("porosity", 0, 110), sized("porosity", 50, 2)
    assert values([long, small], "pore_area_in_100_mm") == pytest.approx([math.pi / 4 * (110 * 100 + 2**2)] * 2)
    assert values([long, small | {"flaw_start": 500}], "pore_area_in_100_mm") == [None, None]


@pytest.mark.parametrize(("units", "short"), [("metric", 6), ("inch", 6.35)])
def test_the_gap_is_between_hollow_beads_over_6_mm(units, short):
    beads = [sized("hollow_bead", start, length) for start, length in ((0, 10), (20, short), (40, short + 0.01))]
    assert values(beads, "hollow_bead_gap", limit_units=units) == [30, None, 30]


def test_the_users_gap_stands_if_smaller():
    assert values([sized("porosity", 0, 2, flaw_gap=5), sized("slag", 12, 2, flaw_gap=11)], "flaw_gap") == [5, 10]


def test_with_no_start_a_stack_is_unknown_only_over_a_fifth_of_the_wall():
    low, high = (values([flaw(..., 9, 5, 2), flaw(300, 9, 15, height)], "stacked_height") for height in (3, 3.01))
    assert (low, [each[0] for each in high]) == ([None, None], ["unknown", "unknown"])


def rated(start, length, rating, **more):
    """In a static wall of 25 mm, 2 is class A, 3 is B, 4 is C and 5 is D."""
    return sized(..., start, length, indication_rating=str(rating), probe_angle="70") | more


@pytest.mark.parametrize(
    ("flaws", "spans"),
    [
        ([rated(0, 10, 3), rated(29.99, 4, 4.9)], [33.99, 33.99]),
        ([rated(0, 4, 3), rated(23.99, 10, 4)], [33.99, 33.99]),
        ([rated(0, 10, 3), rated(30, 4, 4)], [None, None]),
        ([rated(0, 4, 3), rated(24, 10, 4)], [None, None]),
        ([rated(0, 10, 3), rated(12, 4, 2.9), rated(18, 4, 5)], [None, None, None]),
        ([rated(0, 10, 3), rated(12, 4, 3, inspection_method="radiography")], [None, None]),
        ([rated(0, 10, 3, inspection_method="ultrasonic"), rated(12, 4, 3)], [16, 16]),
        ([rated(990, 8, 3, **ROUND), rated(5, 4, 3, **ROUND), rated(500, 4, 3, **ROUND)], [19, 19, None]),
    ],
)
def test_indications_of_classes_b_and_c_chain_within_twice_the_longer(flaws, spans):
    assert values(flaws, "grouped_length", step="weld.aws_groups", connection="static") == pytest.approx(spans)


def test_an_echo_is_recorded_from_4_db_below_its_level():
    # Up to half of a 25 mm wall long, level 2 allows 0 dB.
    flaws = [sized(..., start, 10, echo_db=echo) for start, echo in ((0, "0"), (95, "-4"), (50, "-4.05"), (400, "0"))]
    found = values(flaws, "echo_length_in_window", step="weld.iso_groups", acceptance_level="2")
    assert found == pytest.approx([15, 15, None, None])


def offset(start, length, height, **more):
    return flaw(start, length, 0, height, flaw_type="misalignment", **more)


@pytest.mark.parametrize(
    ("start", "shape", "expected"),
    [
        *((start, {}, expected) for start, expected in ((600, 2), (601, None), (90, 2), (89, None), (295, 3))),
        *((start, ROUND, expected) for start, expected in ((600, 2), (601, None), (1090, 2), (1089, None))),
        (..., {}, 3),
    ],
)
def test_a_flaw_gets_the_greatest_misalignment_that_touches_it(start, shape, expected):
    flaws = [flaw(start, 10, 5, 2, **shape), offset(100, 500, 2, **shape), offset(300, 50, 3, **shape)]
    assert values(flaws, "logged_misalignment") == [expected, None, None]


def test_a_misalignment_with_no_height_is_unknown_at_its_flaw_alone():
    here, away, _ = values([flaw(0, 10, 5, 2), flaw(500, 10, 5, 2), offset(0, 50, ...)], "logged_misalignment")
    assert (here[0], away) == ("unknown", None)
