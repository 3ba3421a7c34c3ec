"""Rainflow counts against the example of ASTM E1049, and against its stack written out step by step."""

from collections import Counter
from fractions import Fraction
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checker_rainflow import closing, count_closed_loop, count_history, count_repeated, count_with_ends, counting

ASTM_EXAMPLE = [-2, 1, -3, 5, -1, 3, -4, 4, -2]

quick = settings(derandomize=True, deadline=None, max_examples=200, database=None)
histories = st.one_of(
    st.lists(st.integers(-3, 3), max_size=60),
    st.lists(st.floats(-1e3, 1e3), max_size=60),
    st.lists(st.tuples(st.integers(-4, 4), st.integers(-4, 4), st.integers(1, 25)), max_size=6).map(
        lambda blocks: [value for low, high, cycles in blocks for value in [low, high] * cycles]
    ),
)


def literal_count(history):
    """(range, count) of each cycle, by the standard's steps. Give it integers or fractions, which do not round."""
    values = [value for value, _ in groupby(history)]
    last = len(values) - 1
    points = [v for i, v in enumerate(values) if i in (0, last) or (v > values[i - 1]) == (v > values[i + 1])]
    stack, cycles = [], []
    for point in points:
        stack.append(point)
        while len(stack) >= 3:
            newest, before = abs(stack[-1] - stack[-2]), abs(stack[-2] - stack[-3])
            if newest < before:
                break
            if len(stack) == 3:
                cycles.append((float(before), 0.5))
                del stack[0]
            else:
                cycles.append((float(before), 1.0))
                del stack[-3:-1]
    return cycles + [(float(abs(second - first)), 0.5) for first, second in pairwise(stack)]


def exact(history):
    return [Fraction(value) for value in history]


def listed(cycles):
    return list(zip(cycles.ranges.tolist(), cycles.counts.tolist(), strict=True))


def totals(pairs):
    total = Counter()
    for size, count in pairs:
        total[size] += count
    return dict(total)


def test_the_standards_example():
    assert listed(count_history(ASTM_EXAMPLE).spectrum()) == [(9, 0.5), (8, 1), (6, 0.5), (4, 1.5), (3, 0.5)]


def test_the_standards_example_as_a_repeating_history():
    assert listed(count_closed_loop(ASTM_EXAMPLE).spectrum()) == [(9, 1), (7, 1), (4, 1), (3, 1)]


@quick
@given(histories, st.sampled_from([(128, 1 << 16), (3, 1 << 16), (3, 5), (3, 16), (3, 97)]))
def test_every_path_gives_the_literal_count(history, sizes):
    # Small thresholds send short histories through the passes and the cuts that long ones take.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(counting, "_FEW_POINTS", sizes[0])
        patch.setattr(counting, "_PIECE", sizes[1])
        assert sorted(listed(count_history(history))) == sorted(literal_count(exact(history)))


@quick
@given(histories.filter(len), st.integers(0, 60))
def test_a_closed_loop_is_whole_cycles_wherever_it_is_cut(history, shift):
    top = history.index(max(history))
    cycles = count_closed_loop(np.roll(history, shift))
    assert totals(listed(cycles)) == totals(literal_count(exact(history[top:] + history[: top + 1])))
    assert (cycles.counts == 1).all()


@quick
@given(histories, st.integers(1, 4))
def test_a_repeated_history_counts_as_if_written_out(history, repeats):
    assert totals(listed(count_repeated(history, repeats))) == totals(literal_count(exact(history) * repeats))


def waists(random):
    """Peaks and valleys that each draw in and spread out at a pace of their own, with ties and shocks."""
    history = []
    for _ in range(random.integers(1, 5)):
        points, step = random.integers(1, 30, 2), random.choice([2, 4, 30], 2)
        shrinking = random.integers(random.integers(2), step + 1, (points[0], 2)).cumsum(axis=0)[::-1]
        growing = random.integers(0, step[::-1] ** random.integers(1, 3), (points[1], 2)).cumsum(axis=0)
        history += (np.concatenate((shrinking, growing)) * [1, -1] + random.integers(-3, 4)).ravel().tolist()
    return history[random.integers(2) : len(history) - random.integers(2)]


@pytest.mark.parametrize(("piece", "long_run"), [(1 << 16, 1000), (1 << 16, 0), (41, 1000)])
def test_whole_waists_close_as_on_the_stack(piece, long_run, monkeypatch):
    for name, value in {"_FEW_POINTS": 3, "_PIECE": piece, "_POINTS_PER_WAIST": 0}.items():
        monkeypatch.setattr(counting, name, value)
    monkeypatch.setattr(closing, "_LONG_RUN", long_run)
    random = np.random.default_rng(piece + long_run)
    for history in (waists(random) for _ in range(60)):
        assert sorted(listed(count_history(history))) == sorted(literal_count(history))
        found = count_with_ends(history, 1)
        with monkeypatch.context() as patch:
            patch.setattr(counting, "_FEW_POINTS", 10**6)
            patch.setattr(counting, "_PIECE", 10**6)
            on_stack = count_with_ends(history, 1)
        assert (listed(found[0]), found[1].tolist()) == (listed(on_stack[0]), on_stack[1].tolist())


STEP = np.arange(140_000)
ALTERNATING = 1 - 2 * (STEP % 2)
LONG = {
    "noise": np.random.default_rng(1).integers(-(10**9), 10**9, STEP.size),
    "ties": np.random.default_rng(2).integers(-2, 3, STEP.size),
    "blocks": ALTERNATING * np.random.default_rng(3).integers(1, 9, STEP.size // 175).repeat(175),
    "constant amplitude": ALTERNATING,
    "growing": ALTERNATING * STEP,
    "shrinking, then a shock": np.append(ALTERNATING * STEP[::-1], 10**6),
    "in, then out": ALTERNATING * (abs(STEP - 70_000) + 1),
    "beats": ALTERNATING * (abs(STEP % 100 - 50) + 1),
    "long beats": ALTERNATING * (abs(STEP % 1000 - 500) + 1) + STEP // 300,
    "ramp": STEP,
}


@pytest.mark.parametrize("name", LONG)
def test_long_and_awkward_histories(name):
    assert Counter(listed(count_history(LONG[name]))) == Counter(literal_count(LONG[name].tolist()))


@pytest.mark.parametrize("history", [[], [5], [5, 5, 5]])
def test_a_history_that_never_moves_has_no_cycles(history):
    for cycles in count_history(history), count_closed_loop(history), count_repeated(history, 3):
        assert listed(cycles) == listed(cycles.spectrum()) == []


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
def test_a_value_that_is_not_finite_is_refused(value):
    for count in count_history, count_closed_loop, lambda history: count_repeated(history, 2):
        with pytest.raises(ValueError, match="value 3 of the history"):
            count([0, 1, value, 2])


def test_a_table_is_refused():
    with pytest.raises(ValueError, match="one list"):
        count_history([[0, 1], [1, 5]])


@pytest.mark.parametrize("repeats", [0, 0.5, -1, np.nan, np.inf])
def test_impossible_repeats_are_refused(repeats):
    with pytest.raises(ValueError, match="at least once"):
        count_repeated(ASTM_EXAMPLE, repeats)


def test_the_history_is_left_as_it_was():
    history = np.array(ASTM_EXAMPLE, dtype=float)
    count_repeated(history, 2)
    assert history.tolist() == ASTM_EXAMPLE
    assert history.flags.writeable
