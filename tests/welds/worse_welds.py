"""Random welds, each beside one that is worse in one way. Run it for a long search: `worse_welds.py PAIRS [SEED]`."""

import json
import sys
from random import Random

import numpy as np

import checker
from support import ROOT

RULESETS = sorted(file.stem for file in (ROOT / "rulesets").glob("weld-repair-*.yaml"))
PLANAR = ("lack_of_fusion", "incomplete_penetration")
GROOVES = ("undercut", "root_undercut", "root_concavity")
# Plain slag is left out: its row depends on its length.
OTHERS = ("elongated_slag", "isolated_slag", "porosity", "cluster_porosity", "hollow_bead", "burn_through")
UNITS = {
    "mm": "thickness weld_length weld_width cap_width outside_diameter misalignment ctod "
    "flaw_start flaw_length flaw_depth flaw_height flaw_width",
    "MPa": "membrane_stress bending_stress pressure membrane_stress_range bending_stress_range pressure_range "
    "base_yield_strength base_tensile_strength weld_yield_strength weld_tensile_strength",
}
UNIT_OF = {name: unit for unit, names in UNITS.items() for name in names.split()}
LOADS = ("membrane_stress", "bending_stress", "pressure", "misalignment")
RANGES = ("membrane_stress_range", "bending_stress_range", "pressure_range", "required_cycles")
MILDEST_FIRST = ("accept", "undecided", "repair")


def spread(random, least, most):
    return least * (most / least) ** random.random()


def design(random, ruleset):
    t, yields, cyclic = random.uniform(8, 45), random.uniform(280, 550), random.random() < 0.35
    diameter = t * random.uniform(14, 70)
    pressure = random.uniform(0, 0.5) * yields * 2 * t / diameter
    by_echo = "aws" in ruleset or random.random() < 0.7
    return {
        "thickness": t,
        "outside_diameter": diameter,
        "girth_weld": random.random() < 0.7,
        "weld_length": np.pi * diameter,
        "weld_width": random.uniform(0.3, 0.8) * t,
        "cap_width": random.uniform(0.8, 1.5) * t,
        "misalignment": random.choice([0, random.uniform(0, 0.08) * t]),
        "inspection_method": "ultrasonic" if by_echo else "radiography",
        "probe_angle": "70",
        "at_weld_toe": random.random() < 0.5,
        "thinner_than_wall": True,
        "ctod": spread(random, 0.02, 0.5),
        "base_yield_strength": yields,
        "base_tensile_strength": yields + 120,
        "weld_yield_strength": yields + 50,
        "weld_tensile_strength": yields + 160,
        "loading": "cyclic" if cyclic else "static",
        "membrane_stress": random.uniform(0.02, 0.45) * yields,
        "bending_stress": random.choice([0, random.uniform(0, 0.2) * yields]),
        "pressure": pressure,
        "membrane_stress_range": cyclic * spread(random, 5, 70),
        "bending_stress_range": cyclic * random.uniform(0, 20),
        "pressure_range": cyclic * random.uniform(0, 0.3) * pressure,
        "required_cycles": spread(random, 1e3, 1e6),
    }


def flaw(random, weld, ruleset):
    t = weld["thickness"]
    planar_share = 0.6 if "structural" in ruleset or "pipeline" in ruleset else 0.05
    kind = random.choice(PLANAR if random.random() < planar_share else (*OTHERS, *OTHERS, *GROOVES, "misalignment"))
    height = spread(random, 0.1, 1.2) if kind in GROOVES else spread(random, 0.3, 0.45 * t)
    depth = random.choice([0, t - height, *(random.uniform(0, t - height) for _ in range(3))])
    return {
        "flaw_type": kind,
        "flaw_start": random.uniform(0, 150),
        "flaw_length": spread(random, 1, 100 if kind in PLANAR else 30),
        "flaw_height": height,
        "flaw_depth": 0 if kind in (*GROOVES, "misalignment") else depth,
        "flaw_width": spread(random, 0.3, 3),
        "echo_db": random.uniform(-18, 2),
        "indication_rating": random.randint(2, 16),
    }


def at_surface(each, t):
    return min(each["flaw_depth"], t - each["flaw_depth"] - each["flaw_height"]) < each["flaw_height"] / 2


def grown(random, each, t):
    """A box that holds this one. It stays a surface flaw or an embedded one, as a code has rows for each."""

    def some(most):
        return random.choice([0, spread(random, 0.01, 1)]) * most

    height, length, depth = each["flaw_height"], each["flaw_length"], each["flaw_depth"]
    up, down = min(some(height), depth), min(some(height), max(t - depth - height, 0))
    back = min(some(length), each["flaw_start"])
    longer = each | {"flaw_start": each["flaw_start"] - back, "flaw_length": length + back + some(length)}
    louder = random.choice([0, 0, 1, 3])
    longer |= {"echo_db": each["echo_db"] + louder, "indication_rating": each["indication_rating"] - louder}
    higher = longer | {"flaw_depth": depth - up, "flaw_height": height + up + down}
    return higher if at_surface(higher, t) == at_surface(each, t) else longer


def pair(random, ruleset):
    """The way in which the second is worse, and the rows of both welds."""
    weld = design(random, ruleset)
    flaws = [flaw(random, weld, ruleset) for _ in range(random.choice([1, 1, 1, 2, 2, 4]))]
    way = random.choice(["larger flaw", "larger flaw", "higher load", "one more flaw", "a small range"])
    worse_weld, worse_flaws = weld, flaws
    if way == "larger flaw":
        worse_flaws = [grown(random, flaws[0], weld["thickness"]), *flaws[1:]]
    elif way == "higher load":
        worse_weld = weld | {
            name: weld[name] * (1 + spread(random, 0.01, 1)) for name in random.sample(LOADS + RANGES, 3)
        }
    elif way == "a small range":
        worse_weld = weld | {"loading": "cyclic", "membrane_stress_range": weld["membrane_stress_range"] + 1}
    else:
        worse_flaws = [*flaws, flaw(random, weld, ruleset)]
    return way, [weld | each for each in flaws], [worse_weld | each for each in worse_flaws]


def assessed(welds, ruleset):
    rows = [row for weld in welds for row in weld]
    columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    fields = {name: (values, UNIT_OF[name]) if name in UNIT_OF else values for name, values in columns.items()}
    groups = [f"W{number}" for number, weld in enumerate(welds) for _ in weld]
    return checker.check({"name": "Pairs"}, ruleset, columns=[checker.Columns("weld_flaw", fields, groups=groups)])


def decided_pairs(ruleset, count, seed):
    """For each pair: its way, the two decisions, and the two welds."""
    random = Random(f"{ruleset} {seed}")
    pairs = [pair(random, ruleset) for _ in range(count)]
    groups = json.loads(checker.to_json(assessed([weld for _, *both in pairs for weld in both], ruleset)))["groups"]
    decision = {each["group"]: each["decision"] for each in groups}
    return [(way, decision[f"W{2 * n}"], decision[f"W{2 * n + 1}"], *both) for n, (way, *both) in enumerate(pairs)]


def is_beyond_the_formulas(weld, ruleset):
    """Whether a flaw, with its neighbours, is so deep that the fracture rule has no answer."""
    results = assessed([weld], ruleset).results
    return any(
        "0.8 of the wall at most" in reason for each in results if not each.fallback_of for reason in each.reasons
    )


def favoured(decided, ruleset):
    """The pairs whose worse weld has the milder decision."""
    milder = [each for each in decided if MILDEST_FIRST.index(each[2]) < MILDEST_FIRST.index(each[1])]
    return [each for each in milder if each[2] == "accept" or not is_beyond_the_formulas(each[4], ruleset)]


if __name__ == "__main__":
    from collections import Counter

    found = 0
    for name in RULESETS:
        decided = decided_pairs(name, int(sys.argv[1]), sys.argv[2:])
        print(name, dict(Counter(f"{each[1]} to {each[2]}" for each in decided)), flush=True)
        for each in favoured(decided, name):
            found += 1
            print(*each)
    sys.exit(found > 0)
