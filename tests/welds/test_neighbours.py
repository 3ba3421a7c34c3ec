"""The step against worked examples, and against a brute-force version written from the rule's statement."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import checker
from checker.assess.assessment import details
from checker.formula.columns import Origin
from checker_welds.repair import merging

COMBINED = ("combined_height", "combined_length", "combined_depth")
SUMS = tuple(f"flaw_length_in_{end}" for end in ("100_mm", "150_mm", "300_mm", "weld"))
ALL = ("all_flaws_in_300_mm", "all_flaws_in_weld")
ADDED = (*COMBINED, "combined_start", "combined_with", *SUMS, *ALL)
SPACING = ("stacked_height", "flaw_gap")
ROUND = {"girth_weld": True, "weld_length": 1000}


def flaw(start, length, depth, height, **more):
    sizes = {"flaw_start": start, "flaw_length": length, "flaw_depth": depth, "flaw_height": height}
    return {"flaw_type": "lack_of_fusion", "thickness": 25, **sizes, **more}


def derive(flaws, allowance=0, names=ADDED, step="weld.neighbours", **params):
    """For each flaw its added fields: a value, or ("unknown", reason). `...` leaves a field out, and None empty."""

    def written(value):
        return f"{value} mm" if type(value) in (int, float) else value

    features = [
        {"id": str(number), "kind": "weld_flaw", **{k: written(v) for k, v in each.items() if v is not ...}}
        for number, each in enumerate(flaws, 1)
    ]
    ruleset = {
        "name": "test",
        "version": "1",
        "derive": [{"step": step, "params": params or {"sizing_allowance": f"{allowance} mm"}}],
        "checks": [{"id": "check", "rule": "weld.workmanship", "params": {"quality_level": "D"}}],
    }
    table = details(checker.check({"name": "test", "features": features}, ruleset)).tables["weld_flaw"]
    found = [{} for _ in flaws]
    for name in table.columns.keys() & set(names):
        data, origin, reasons = (np.broadcast_to(part, len(flaws)) for part in table.columns[name])
        assert not (origin == Origin.FAILED).any(), reasons
        for row, own in enumerate(found):
            if origin[row] == Origin.UNKNOWN:
                own[name] = "unknown", reasons[row]
            elif origin[row] >= Origin.DEFAULTS:
                own[name] = data[row] if name == "combined_with" else table.fields[name].unit.from_base(data[row])
    return found


def combined(added):
    return tuple(added.get(name) for name in COMBINED)


# Worked by hand from the rule's statement.
@pytest.mark.parametrize(
    ("places", "expected", "start"),
    [
        ([(100, 40, 18, 3), (110, 40, 13, 4)], (8, 50, 13), 100),
        ([(970, 25, 10, 2), (5, 20, 11, 2)], (3, 55, 10), 970),
        ([(-30, 25, 10, 2), (1005, 20, 11, 2)], (3, 55, 10), 970),
        ([(0, 40, 10, 2), (75, 40, 10, 2), (170, 10, 10, 2)], (2, 180, 10), 0),
        ([(0, 600, 10, 2), (500, 600, 10, 2)], (2, 1000, 10), 0),
    ],
    ids=["stacked", "across the datum", "positions past a turn", "a chain", "all round"],
)
def test_flaws_merge(places, expected, start):
    for added in derive([flaw(*place, **ROUND) for place in places]):
        assert (combined(added), added["combined_start"]) == (expected, start)
        assert added["combined_with"] == ", ".join(map(str, range(1, len(places) + 1)))


def test_flaws_apart_are_only_summed():
    for added in derive([flaw(start, 20, 0, 2, **ROUND) for start in (100, 200, 390)]):
        assert combined(added) == (None, None, None)
        assert (added["flaw_length_in_300_mm"], added["flaw_length_in_weld"]) == (50, 60)


@pytest.mark.parametrize(
    ("second", "past", "allowance"),
    [
        ((35.3, 10.2, 10, 2), (35.301, 10.2, 10, 2), 0),  # the gap is the mean length, 15.1
        ((26, 0, 10, 20), (44.201, 0, 10, 20), 1),  # the heights and twice the allowance, 24
        ((0, 5, 20, 3), (0, 5, 20.001, 3), 1),  # through the wall, 2 + 3 + 3
    ],
)
def test_a_gap_on_the_limit_merges_and_one_past_it_does_not(second, past, allowance):
    first = flaw(0.2, 20, 10, 2)
    assert "combined_with" in derive([first, flaw(*second)], allowance)[0]
    assert "combined_with" not in derive([first, flaw(*past)], allowance)[0]


def test_a_straight_weld_does_not_wrap():
    flaws = [flaw(970, 25, 10, 2, weld_length=1000), flaw(5, 20, 11, 2, weld_length=1000)]
    assert [each.get("combined_with") for each in derive(flaws)] == [None, None]


def test_a_flaw_alone_needs_nothing_and_gets_nothing():
    alone = flaw(..., ..., ..., ..., girth_weld=True)
    shapes = [flaw(0, 10, 0, 1, flaw_type=kind) for kind in ("misalignment", "excess_weld_metal")]
    assert derive([alone, *shapes, {**alone, "group": "other"}]) == [{}] * 4


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"flaw_start": ...}, "flaw_start is missing for 1"),
        ({"flaw_start": None}, "flaw_start is empty for 1"),
        ({"flaw_start": 1e12}, "flaw_start is too large for 1"),
        ({"flaw_length": ...}, "flaw_length is missing for 1"),
        ({"girth_weld": None}, "girth_weld is empty for 1"),
        ({"girth_weld": False}, "girth_weld differs"),
        ({"weld_length": ...}, "weld_length is missing for 1"),
        ({"weld_length": 900}, "weld_length differs"),
    ],
)
def test_without_a_place_nothing_in_the_weld_can_be_told(change, words):
    here, far = flaw(100, 20, 10, 2, **ROUND), flaw(600, 15, 10, 2, **ROUND)
    found = derive([here | change, far, here | {"group": "B"}, far | {"group": "B"}])
    for added in found[:2]:
        assert all(words in added[name][1] for name in COMBINED)
        assert all(words in added[name][1] if "flaw_length" in change else added[name] == 35 for name in SUMS + ALL)
    assert found[2:] == derive([here, far])


@pytest.mark.parametrize("name", ["flaw_height", "flaw_depth"])
def test_a_missing_size_casts_doubt_only_on_what_it_could_reach(name):
    # The third is reached only once the first two have merged.
    places = (0, 40), (75, 40), (170, 10), (600, 9)
    flaws = [flaw(start, length, 10, 2, flaw_type="elongated_slag") for start, length in places]
    flaws[0] |= {name: ..., "flaw_type": "lack_of_fusion"}
    found = derive(flaws)
    assert all(f"{name} is missing for 1" in added["combined_height"][1] for added in found[:3])
    assert combined(found[3]) == (None, None, None)
    assert [added["flaw_length_in_weld"] for added in found] == [40, 59, 59, 59]


def test_a_missing_depth_does_not_lengthen_the_reach():
    assert combined(derive([flaw(0, 10, ..., 2), flaw(21, 10, 5, 2)])[1]) == (None, None, None)


def test_a_flaw_of_unknown_type_leaves_the_sums_unknown():
    found = derive([flaw(0, 10, 8, 2, flaw_type=None), flaw(500, 10, 0, 2)])
    assert all("flaw_type is empty for 1" in found[1][each][1] for each in SUMS)


@pytest.mark.parametrize("name", ["flaw_depth", "flaw_height"])
def test_a_flaw_of_unknown_class_is_summed_with_both_classes(name):
    found = derive([flaw(0, 10, 8, 2) | {name: None}, flaw(500, 12, 0, 2), flaw(700, 15, 9, 2)])
    assert [added["flaw_length_in_weld"] for added in found] == [37, 12, 15]


def test_a_depth_of_zero_is_surface_without_a_height():
    assert derive([flaw(0, 10, 0, ...), flaw(200, 15, 23, 2)])[0]["flaw_length_in_300_mm"] == 25


def test_the_users_sum_stands_if_greater_and_an_empty_one_stays_empty():
    found = derive([flaw(100 * n, 10, 0, 2, flaw_length_in_weld=own) for n, own in enumerate((45, 12, None))])
    assert [added.get("flaw_length_in_weld") for added in found] == [45, 30, None]


@pytest.mark.parametrize(
    ("method", "expected"), [("radiography", [None, None, 7, 7]), ("ultrasonic", [None, 47, 47, 47])]
)
def test_all_flaws_leave_out_undercut_and_radiographed_high_low(method, expected):
    kinds = {"undercut": 50, "incomplete_penetration": 40, "slag": 5, "lack_of_fusion": 2}
    shared = {"high_low": True, "inspection_method": method}
    found = derive([flaw(0, length, 0, 1, flaw_type=kind, **shared) for kind, length in kinds.items()])
    assert [added.get("all_flaws_in_weld") for added in found] == expected


def test_a_flaw_that_may_be_high_low_is_summed_with_all_flaws():
    found = derive([flaw(0, 9, 0, 1, flaw_type="incomplete_penetration", high_low=None), flaw(400, 9, 9, 1)])
    assert found[0]["all_flaws_in_weld"] == 18


def brute_boxes(places, girth, x):
    """Merges the first pair that may, until none may. Gives [start, length, depth, height, members] for each box."""
    boxes = [[*place, {number}] for number, place in enumerate(places)]
    while True:
        for a, b in itertools.combinations(boxes, 2):
            starts = [b[0] + turn * girth for turn in ((-1, 0, 1) if girth else (0,))]
            along = min(max(start - a[0] - a[1], a[0] - start - b[1], 0) for start in starts)
            through = max(b[2] - a[2] - a[3], a[2] - b[2] - b[3], 0)
            if along <= max((a[1] + b[1]) / 2, a[3] + b[3] + 2 * x) and through - x <= a[3] + b[3] + 2 * x:
                length, start = min((max(a[0] + a[1], s + b[1]) - min(a[0], s), min(a[0], s)) for s in starts)
                depth = min(a[2], b[2])
                box = [start % girth if girth else start, length, depth, max(a[2] + a[3], b[2] + b[3]) - depth]
                boxes = [each for each in boxes if each is not a and each is not b] + [[*box, a[4] | b[4]]]
                break
        else:
            return boxes


def shortest_arc(places, girth):
    return min(girth, *(max((s - first) % girth + length for s, length, *_ in places) for first, *_ in places))


def brute_window(own, alike, size, girth):
    """Tries the window at every whole millimetre."""
    if girth and girth <= size:
        return sum(length for _, length, *_ in alike)
    low = np.arange(own[0] - size, own[0] + own[1] + 1)
    shifts = [turn * girth for turn in range(-3, 4)] if girth else [0]
    parts = (np.minimum(s + d + length, low + size) - np.maximum(s + d, low) for s, length, *_ in alike for d in shifts)
    return sum(np.maximum(part, 0) for part in parts).max()


@st.composite
def welds(draw):
    girth = draw(st.sampled_from([0, 0, 120, 310, 1000]))
    longest, highest = draw(st.sampled_from([5, 30, 110])), draw(st.sampled_from([1, 3, 12]))
    place = st.tuples(
        st.integers(0, (girth or 700) - 1), st.integers(0, longest), st.integers(0, 13), st.integers(0, highest)
    )
    kind = st.sampled_from(["lack_of_fusion", "lack_of_fusion", "elongated_slag", "root_undercut"])
    return girth, draw(st.lists(st.tuples(place, kind), min_size=2, max_size=12))


@settings(derandomize=True, deadline=None, max_examples=60, phases=[Phase.generate])
@given(st.lists(welds(), min_size=1, max_size=3), st.sampled_from([0, 0.5, 1]), st.randoms(use_true_random=False))
def test_equal_to_brute_force_in_any_order_and_beside_any_group(drawn, allowance, random):
    cases = []
    for group, (girth, flaws) in enumerate(drawn):
        places = [place for place, _ in flaws]
        # Only lack of fusion is split by class, and not in 150 mm.
        classes = [
            (kind, kind != "lack_of_fusion" or (p := min(d, 25 - d - h)) == 0 or p < h / 2)
            for (_, _, d, h), kind in flaws
        ]
        counted = [place for place, kind in flaws if kind != "root_undercut"]
        boxes = brute_boxes(places, girth, allowance)
        for number, (place, kind) in enumerate(flaws):
            alike = [other for other, own in zip(places, classes, strict=True) if own == classes[number]]
            of_type = [other for other, own in flaws if own == kind]
            # API 1104 has a row of its own for shallow undercut.
            of_row = [other for other in alike if kind != "root_undercut" or bool(other[3]) == bool(place[3])]
            windows = (alike, 100), (of_type, 150), (of_row, 300)
            sums = [brute_window(place, family, size, girth) for family, size in windows]
            expected = dict(zip(SUMS, [*sums, sum(each[1] for each in of_row)], strict=True))
            if kind != "root_undercut" and len(counted) > 1:
                expected |= {ALL[0]: brute_window(place, counted, 300, girth), ALL[1]: sum(e[1] for e in counted)}
            start, length, depth, height, members = next(box for box in boxes if number in box[4])
            if len(members) > 1:
                expected |= {"combined_depth": depth, "combined_height": height, "combined_length": length}
                expected["combined_with"] = ", ".join(map(str, sorted(members)))
                if girth and length >= girth / 2:
                    # Pair by pair, the arc could depend on the order. The shortest that holds them all does not.
                    expected["combined_length"] = shortest_arc([places[each] for each in members], girth)
                else:
                    expected["combined_start"] = start
            shape = {"girth_weld": True, "weld_length": girth} if girth else {}
            cases.append((flaw(*place, flaw_type=kind, group=f"W{group}", id=str(number), **shape), expected))
    random.shuffle(cases)
    for added, (_, expected) in zip(derive([each for each, _ in cases], allowance), cases, strict=True):
        assert added.keys() - {"combined_start"} == expected.keys() - {"combined_start"}
        assert {name: added[name] for name in expected} == expected


@pytest.mark.parametrize("girth", [0, 200])
def test_stacked_heights_and_gaps_equal_brute_force(girth):
    welds = np.random.default_rng(girth).integers([0, 1, 0, 1], [200, 30, 20, 5], (30, 5, 4)).tolist()
    shape = {"girth_weld": True, "weld_length": girth} if girth else {}
    flaws = [flaw(*each, flaw_type="slag", group=f"W{n}", **shape) for n, weld in enumerate(welds) for each in weld]
    turns, expected = (-girth, 0, girth) if girth else (0,), []
    for weld in welds:
        for number, (start, length, _, height) in enumerate(weld):
            points = np.arange(start - height, start + length + height + 1)
            layers = (h * ((s + d - h <= points) & (points <= s + d + n + h)) for s, n, _, h in weld for d in turns)
            stacked, others = sum(layers).max(), weld[:number] + weld[number + 1 :]
            gap = min(max(s + d - start - length, start - s - d - n, 0) for s, n, *_ in others for d in turns)
            expected.append({"flaw_gap": gap} | ({"stacked_height": stacked} if stacked > height else {}))
    assert derive(flaws, names=SPACING) == [pytest.approx(each) for each in expected]


def as_boxes(places, girth):
    start, length, top, height = (np.array(places) * 1000).T
    return merging.Boxes(0 * start, 0 * start + 1000 * girth, start, length, top, top + height, height)


@pytest.mark.parametrize("nearest", [1, 3, 12])
@pytest.mark.parametrize("seed", range(12))
def test_crowded_thin_layers_equal_brute_force(seed, nearest, monkeypatch):
    """Many overlap along the weld and few through the wall, which takes the thorough search."""
    monkeypatch.setattr(merging, "_NEAREST", nearest)
    girth, random = 900 * (seed % 2), np.random.default_rng(seed)
    places = random.integers(0, [900, 200, 1500, 3 + 2 * seed], (70, 4)).tolist()
    numbers, _ = merging.merged(as_boxes(places, girth), 1000 * (seed % 3))
    found = {frozenset(np.flatnonzero(numbers == number).tolist()) for number in numbers}
    assert found == {frozenset(box[4]) for box in brute_boxes(places, girth, seed % 3)}


def test_a_crowd_in_one_weld_does_not_cut_short_the_search_in_another():
    crowd = [flaw(0, 10, 5, 1, group="A") for _ in range(20)]
    # The long flaw passes over five at the far face before it meets the last.
    below = [flaw(start, 1, 24, 1, group="B") for start in range(100, 350, 50)]
    long, last = flaw(0, 500, 0, 1, group="B"), flaw(450, 1, 1, 1, group="B")
    assert combined(derive([*crowd, *below, long, last])[-1]) == (2, 500, 0)


@pytest.mark.parametrize("layout", ["one heap", "thin layers", "a growing chain"])
def test_the_pairs_looked_at_grow_no_faster_than_the_flaws(layout, monkeypatch):
    count, seen, components = 20_000, [], merging._components
    places = {
        "one heap": [(0, 10, 0, 1)] * count,
        "thin layers": [(n % 7, 50, n // 2, 0) for n in range(count)],
        "a growing chain": [(0, 40, 0, 0)] + [(50 + 10 * n, 1, 0, 0) for n in range(count - 1)],
    }[layout]
    monkeypatch.setattr(merging, "_components", lambda *given: seen.append(len(given[1])) or components(*given))
    _, boxes = merging.merged(as_boxes(places, 0), 0)
    assert len(boxes.start) == (count // 2 if layout == "thin layers" else 1)
    assert sum(seen) <= 20 * count
    assert len(seen) <= 3 * math.log2(count)
