"""Every figure in the acceptance codes' tables, on both sides of each step.

The limits are typed a second time here, from the statement of each method and not from the tables. In each function,
`m` turns a figure in mm into the one that the code gives in inches.
"""

import inspect
from itertools import product

import numpy as np
import pytest

import checker
from checker.assess.assessment import details

MM = (0.4, 0.8, 1, 1.5, 1.6, 2.5, 3, 4, 5, 6, 10, 13, 19, 20, 25, 38, 50, 57, 75, 300)
IN_64THS = (1, 2, 2, 4, 4, 6, 8, 10, 12, 16, 24, 32, 48, 48, 64, 96, 128, 144, 192, 768)
UNITS = {"metric": float, "inch": lambda figure: round(IN_64THS[MM.index(figure)] * 25.4 / 64, 9)}


def around(*steps):
    return [step * share for step in steps for share in (0.995, 1, 1.005)]


# For each symbol: its field, and the values that are tried if a limit depends on it.
VARIED = {
    "t": ("thickness", [3.2, 4, 10, 100, *around(6, 6.35, 12.7, 13, 19, 19.05, 25, 25.4, 50, 50.8, 57, 57.15)]),
    "W": ("weld_length", [40, 2000, *around(189, 300, 304.8)]),
    "g": ("flaw_gap", around(6, 25, 25.4)),
    "gap": ("hollow_bead_gap", around(50, 50.8)),
    "h": ("flaw_height", around(0.24, 25.4 / 64, 0.4)),
    "L": ("flaw_length", around(6, 6.35)),
    "w": ("flaw_width", [1, 40]),
    "b": ("cap_width", [8, 90]),
    "s": ("flaw_start", around(2)),
    "H": ("echo_db", [0, 0.1]),
}
# For each thing that is limited: its criterion, its field, and its value unless that is varied.
SIZES = {
    "h": ("height", "flaw_height", 0.1),
    "L": ("length", "flaw_length", 1),
    "D": ("greatest size", "flaw_length", 1),
    "w": ("width", "flaw_width", 0.2),
    "area": ("pore area", "pore_area_in_100_mm", 2),
    100: ("summed length in 100 mm", "flaw_length_in_100_mm", 8),
    150: ("summed length in 150 mm", "flaw_length_in_150_mm", 8),
    300: ("summed length in 300 mm", "flaw_length_in_300_mm", 8),
    "12t": ("summed length in 12 t", "flaw_length_in_12t", 8),
    "weld": ("summed length in the weld", "flaw_length_in_weld", 8),
    "all_300": ("length of all flaws in 300 mm", "all_flaws_in_300_mm", 8),
    "all": ("length of all flaws in the weld", "all_flaws_in_weld", 8),
}
USUAL = {field: size for _, field, size in SIZES.values()}
USUAL |= {"thickness": 20, "weld_length": 2000, "girth_weld": True, "inspection_method": "radiography"}
BANNED = None
OPEN, BURIED, UT = {"surface_breaking": True}, {"surface_breaking": False}, {"inspection_method": "ultrasonic"}
DARK, LIGHT = {"thinner_than_wall": True}, {"thinner_than_wall": False}
INF = np.inf


def api_1104(m):
    def every(W):
        return {"all_300": m(50), "all": 0.08 * W}

    def at_root(W):
        return {"L": m(25), 300: m(25), "weld": 0.08 * W if W < m(300) else INF} | every(W)

    def linear(most, W):
        return {"L": m(most), 300: m(most), "weld": 0.08 * W}

    def burnt(t, W):
        return BANNED if W < 189 else {"D": min(m(6), t), 300: m(13)} | every(W)

    def undercut(t, W, h):
        return {"h": min(m(0.8), t / 8)} | ({} if h <= min(m(0.4), 0.06 * t) else {300: m(50), "weld": W / 6})

    def elongated(t, W):
        return linear(50, W) | {"L": min(m(50), 3 * t if W < 189 else INF), "w": m(1.6)} | every(W)

    def isolated(t, W):
        width, total = (t / 2, 2 * t) if W < 189 else (INF, INF)
        return {"w": min(m(3), width), 300: m(13), "weld": min(0.08 * W, total)} | every(W)

    def hollow(W, L, gap):
        return BANNED if L > m(6) and gap < m(50) else linear(50, W) | {"L": m(13)} | every(W)

    return [
        ("incomplete_penetration", OPEN, at_root),
        ("incomplete_penetration", OPEN | {"high_low": True}, lambda: {"L": m(50), 300: m(75)}),
        ("incomplete_penetration", BURIED, lambda W: {"L": m(50), 300: m(50)} | every(W)),
        ("lack_of_fusion", OPEN, at_root),
        ("lack_of_fusion", BURIED, lambda W: linear(50, W) | every(W)),
        ("root_concavity", LIGHT, lambda t: {}),
        ("root_concavity", DARK, burnt),
        ("burn_through", {}, burnt),
        ("elongated_slag", {}, elongated),
        ("isolated_slag", {}, isolated),
        ("porosity", {}, lambda t, W: {"D": min(m(3), t / 4), "area": 2 * t} | every(W)),
        ("cluster_porosity", {}, lambda W: {"D": m(13), 300: m(13)} | every(W)),
        ("hollow_bead", {}, hollow),
        ("undercut", {}, undercut),
        ("lack_of_fusion", UT | OPEN, lambda t, W: linear(25, W) | {"h": t / 4} | every(W)),
        ("elongated_slag", UT | BURIED, lambda t, W: linear(50, W) | {"h": t / 4} | every(W)),
        ("porosity", UT, lambda t, W: {"D": m(3), "h": t / 4} | every(W)),
        ("undercut", UT, lambda t, W: linear(25, W) | {"h": min(m(0.8), t / 8)}),
        ("root_concavity", UT | LIGHT, lambda t: {"h": t / 4}),
    ]


def by_wall(m, t):
    """E, of UW-51."""
    return m(6) if t <= m(19) else t / 3 if t <= m(57) else m(19)


def rounded(m, t, g):
    return min(t / 4, m(4)) if g < m(25) else min(t / 3, m(10 if t > m(50) else 6))


def asme_viii(m):
    return [
        *((kind, {}, lambda: BANNED) for kind in ("lack_of_fusion", "incomplete_penetration", "burn_through")),
        ("elongated_slag", {}, lambda t, g: {"L": by_wall(m, t), "12t": INF if g > 6 else t}),
        ("porosity", {}, lambda t, g: {"D": rounded(m, t, g), "area": t}),
        ("cluster_porosity", {}, lambda t: {"L": min(m(25), 2 * t), 150: m(25)}),
        ("porosity", UT, lambda t, H: {"L": INF if H <= 0 else by_wall(m, t)}),
        ("undercut", {}, lambda t: {"h": min(m(0.8), 0.1 * t)}),
        ("root_concavity", LIGHT, lambda t: {}),
    ]


def asme_b31_3(m, service):
    def either(normal, severe_cyclic, category_d):
        return {"normal": normal, "severe_cyclic": severe_cyclic, "category_d": category_d}[service]

    def unfused(height, W):
        return {"h": height, 150: min(m(38), W / 4)}

    def as_in_vessels(t, limits):
        more = {on: (1.5 if t > m(6) else 1) * limit for on, limit in limits.items()}
        return either(more, limits, {})

    def penetration(t, W):
        return either(unfused(min(m(1), 0.2 * t), W), BANNED, unfused(0.2 * t, W))

    def undercut(t):
        return either({"h": min(m(1), t / 4)}, BANNED, {"h": min(m(1.5), max(t / 4, m(1)))})

    def elongated(t):
        normal = {"L": 2 * t, "w": min(m(3), t / 2), 150: 4 * t}
        return either(normal, {"L": t / 3, "w": min(m(2.5), t / 3), "12t": t}, {})

    def cap(t):
        return {"h": either(1, 1, 2) * m(1.5 if t <= m(6) else 3 if t <= m(13) else 4 if t <= m(25) else 5)}

    return [
        ("lack_of_fusion", {}, lambda t, W: either(BANNED, BANNED, unfused(0.2 * t, W))),
        ("incomplete_penetration", {}, penetration),
        ("undercut", {}, undercut),
        ("porosity", {}, lambda t, g: as_in_vessels(t, {"D": rounded(m, t, g), "area": t})),
        ("cluster_porosity", {}, lambda t: as_in_vessels(t, {"L": min(m(25), 2 * t), 150: m(25)})),
        ("elongated_slag", {}, elongated),
        ("porosity", UT | BURIED, lambda t: {"L": by_wall(m, t)}),
        ("excess_weld_metal", {}, cap),
    ]


def iso_5817(level):
    def of(*by_level):
        return by_level["BCD".index(level)]

    def lesser(size, *by_level, plus=0):
        share, most = of(*by_level)
        return min(plus + share * size, most)

    def at_d(height, W):
        return of(BANNED, BANNED, {"h": height, 100: min(25, W / 4)})

    def pore(t, b, *by_level):
        return dict.fromkeys("hL", lesser(t, *by_level)) | {"area": of(1, 1.5, 2.5) * b} if of(*by_level) else BANNED

    def inclusion(t):
        return {"h": lesser(t, (0.2, 2), (0.3, 3), (0.4, 4))} | dict.fromkeys(("L", 100), min(t, of(25, 50, 75)))

    return [
        ("lack_of_fusion", OPEN, lambda: BANNED),
        ("lack_of_fusion", BURIED, lambda t, W: at_d(min(0.4 * t, 4), W)),
        ("incomplete_penetration", {}, lambda t, W: at_d(min(0.2 * t, 2), W)),
        ("undercut", {}, lambda t: {"h": lesser(t, (0.05, 0.5), (0.1, 0.5), (0.2, 1))}),
        ("root_undercut", {}, lambda t, W: {"h": lesser(t, (0.05, 0.5), (0.1, 1), (0.2, 2)), 100: min(25, W / 4)}),
        ("excess_weld_metal", {}, lambda b: {"h": lesser(b, (0.1, 5), (0.15, 7), (0.25, 10), plus=1)}),
        ("excess_penetration", {}, lambda w: {"h": lesser(w, (0.2, 3), (0.45, 4), (1, 5), plus=1)}),
        ("misalignment", {"girth_weld": False}, lambda t: {"h": lesser(t, (0.1, 3), (0.15, 4), (0.25, 5))}),
        ("misalignment", {}, lambda t: {"h": min(0.5 * t, of(2, 3, 4))}),
        ("porosity", OPEN, lambda t, b: pore(t, b, BANNED, (0.2, 2), (0.3, 3))),
        ("porosity", BURIED, lambda t, b: pore(t, b, (0.2, 3), (0.3, 4), (0.4, 5))),
        ("cluster_porosity", {}, lambda b: dict.fromkeys(("L", 100), lesser(b, (0.5, 15), (1, 20), (1, 25)))),
        ("elongated_slag", {}, inclusion),
    ]


def aws_d1_1_lengths(m):
    def rated(rating, depth):
        return UT | {"girth_weld": False, "probe_angle": "70", "indication_rating": rating, "flaw_depth": depth}

    # Under cyclic load, in a wall of 20 mm: classes A, B, C, C near a face, and D.
    return [
        ("slag", rated(10, 9), lambda s: BANNED),
        ("slag", rated(11, 9), lambda s: BANNED if s < 2 else {"L": m(20)}),
        ("slag", rated(12, 9), lambda s: BANNED if s < 2 else {"L": m(50)}),
        ("slag", rated(12, 2), lambda s: BANNED if s < 2 else {"L": m(20)}),
        ("slag", rated(13, 2), lambda s: {}),
    ]


def judged(rule, params, fields):
    """One rule's verdicts on columns, in which a plain value stands for all rows."""

    def column(name, values):
        values = np.broadcast_to(values, max(map(np.size, fields.values()))).copy()
        is_plain = values.dtype.kind in "bU" or name in ("echo_db", "indication_rating")
        return values if is_plain else (values.astype(float), "mm^2" if "area" in name else "mm")

    columns = checker.Columns("weld_flaw", {name: column(name, values) for name, values in fields.items()})
    ruleset = {"name": "r", "version": "1", "checks": [{"id": "c", "rule": f"weld.{rule}", "params": params}]}
    return details(checker.check({"name": "Limits"}, ruleset, columns=[columns])).runs[0].judgement


def limit_of(judgement, name, size):
    """From the utilisation, so that no other limit hides this one."""
    limits = np.full(len(judgement.verdict), INF)
    for each in (each for each in judgement.criteria if each.name == name):
        np.divide(size, each.utilisation, out=limits, where=each.applies)
    return limits


def codes():
    for units, m in UNITS.items():
        own = {"limit_units": units}
        yield "api_1104", "pipeline_workmanship", own | {"code": "api_1104"}, api_1104(m)
        for service in ("normal", "severe_cyclic", "category_d"):
            params = own | {"code": "asme_b31_3", "fluid_service": service}
            yield "asme_b31_3", "pipeline_workmanship", params, asme_b31_3(m, service)
        yield "asme_viii", "vessel_workmanship", own, asme_viii(m)
        yield "aws_d1_1_lengths", "aws_ultrasonic", own | {"connection": "cyclic"}, aws_d1_1_lengths(m)
    for level in "BCD":
        yield "iso_5817", "workmanship", {"quality_level": level}, iso_5817(level)


@pytest.mark.parametrize(
    ("rule", "params", "flaw", "limits"),
    [
        pytest.param(rule, params, {"flaw_type": kind, **fields}, limits, id=f"{table} {kind} {number}")
        for table, rule, params, rows in codes()
        for number, (kind, fields, limits) in enumerate(rows)
    ],
)
def test_the_limits_of_a_row(rule, params, flaw, limits):
    symbols = list(inspect.signature(limits).parameters)
    points = list(product(*(VARIED[symbol][1] for symbol in symbols)))
    varied = {
        VARIED[symbol][0]: np.array(values) for symbol, values in zip(symbols, zip(*points, strict=True), strict=True)
    }
    fields = USUAL | flaw | varied
    judgement, expected = judged(rule, params, fields), [limits(*point) for point in points]
    banned = judgement.values.get("allowable_length", np.ones(len(points))) == 0
    assert banned.tolist() == [each is BANNED for each in expected]
    for on, (words, field, _) in SIZES.items():
        found = limit_of(judgement, f"{words} is within the limit", fields[field])
        np.testing.assert_allclose(found, [(each or {}).get(on, INF) for each in expected], 1e-9, err_msg=words)


# Up to each wall: the highest ratings of classes A, B and C, for probes of 70, 60 and 45 degrees.
RATINGS = {
    "static": {
        20: [(5, 6, 7)],
        38.1: [(2, 3, 4)],
        65: [(-2, 0, 2), (1, 3, 5), (3, 5, 7)],
        101.6: [(-5, -3, 2), (-2, 0, 2), (0, 2, 4)],
        203.2: [(-7, -5, 2), (-4, -2, 2), (-1, 1, 3)],
    },
    "cyclic": {
        20: [(10, 11, 12)],
        38.1: [(8, 9, 10)],
        65: [(4, 6, 8), (7, 9, 11), (9, 11, 13)],
        101.6: [(1, 3, 5), (4, 6, 8), (6, 8, 10)],
        203.2: [(-2, 0, 2), (1, 3, 5), (3, 5, 7)],
    },
}


@pytest.mark.parametrize("connection", RATINGS)
def test_aws_d1_1_ratings(connection):
    def length(t, probe, rating):
        by_probe = next(own for wall, own in RATINGS[connection].items() if t <= wall)
        if probe >= len(by_probe):
            return np.nan
        return next((most for most, top in zip((0, 20, 50), by_probe[probe], strict=True) if rating <= top), np.nan)

    points = list(product(around(*RATINGS[connection])[:-1], range(3), range(-8, 15)))
    t, probe, rating = np.array(points).T
    fields = {"thickness": t, "probe_angle": np.array(["70", "60", "45"])[probe.astype(int)], "flaw_depth": t / 2}
    fields |= {"indication_rating": rating, "flaw_length": 1, "girth_weld": True}
    found = judged("aws_ultrasonic", {"connection": connection}, fields).values["allowable_length"]
    np.testing.assert_allclose(found, [length(*point) for point in points])


@pytest.mark.parametrize(("level", "higher", "share"), [("2", 0, 0.2), ("3", 4, 0.3)])
def test_iso_11666(level, higher, share):
    t, in_walls = np.array(list(product(around(15), around(0.5, 1)))).T
    fields = {"thickness": t, "flaw_length": in_walls * t, "echo_db": -20, "echo_length_in_window": 16}
    judgement = judged("iso_ultrasonic", {"acceptance_level": level}, fields)
    echo = np.select([in_walls > 1, t < 15, in_walls > 0.5], [-10, -4, -6], 0)
    np.testing.assert_allclose(judgement.values["allowable_echo_db"], echo + higher)
    summed = limit_of(judgement, "summed length of the echoes is within the limit", 16)
    np.testing.assert_allclose(summed, share * np.where(t < 15, 6 * t, 100))


@pytest.mark.parametrize(
    ("rule", "params", "field", "share"),
    [
        ("vessel_workmanship", {}, "flaw_height", 0.4),
        ("vessel_workmanship", {}, "stacked_height", 0.4),
        ("workmanship", {"quality_level": "B"}, "stacked_height", 0.2),
        ("workmanship", {"quality_level": "C"}, "stacked_height", 0.3),
        ("workmanship", {"quality_level": "D"}, "stacked_height", 0.4),
    ],
)
def test_height_guard(rule, params, field, share):
    fields = USUAL | {"flaw_type": "cluster_porosity", field: np.array(around(share * 20))}
    assert (judged(rule, params, fields).utilisation > 1).tolist() == [False, False, True]
