"""The damage of a revolution, against Miner's sums and moments worked out in the tests."""

import math

import numpy as np
import pytest

from checker_pulley.damage import count_revolution, load_variation_factor, revolution_damage
from checker_rainflow import closed_loop_ranges, count_closed_loop

CURVE = {"stress_factor": 1, "knee_range": 40, "knee_cycles": 1e7, "slope_above": 3, "slope_below": 5}
HISTORY = np.array([25, -20, 10, -25])  # one cycle of 50 MPa, and one of 30 MPa


def damage_of(histories, **curve):
    return revolution_damage(count_revolution(histories), **curve)


def test_each_cycle_takes_its_own_slope():
    assert damage_of(HISTORY, **CURVE).greatest * 1e7 == pytest.approx(1.25**3 + 0.75**5)


def test_the_factor_acts_before_the_slope_is_chosen():
    assert damage_of(HISTORY, **CURVE | {"stress_factor": 2}).greatest * 1e7 == pytest.approx(2.5**3 + 1.5**3)


def test_each_station_keeps_its_worse_surface():
    histories = np.array([[0.4, 0.2], [0.1, 0.8], [0, 0]])[..., None] * HISTORY
    damage = damage_of(histories, **CURVE)
    assert damage.greatest * 1e7 == pytest.approx(1 + 0.6**5)
    assert damage.worst_ranges == pytest.approx([40, 24])
    assert damage.by_station / damage.greatest == pytest.approx([1 / 32, 1, 0])
    assert damage.effective_length(np.array([100, 200, 100]), 2) == pytest.approx(2 * (50 / 32**2 + 100))


def test_an_evenly_stressed_seam_counts_in_full():
    damage = damage_of(np.tile(HISTORY, (41, 2, 1)), **CURVE)
    assert damage.effective_length(np.full(41, 30), 2.5) == pytest.approx(1230)


@pytest.mark.parametrize("size", [1, 2, 3, 7, 60, 360])
def test_loops_counted_together_are_as_counted_alone(size):
    # Whole numbers give ties, plateaus and level rows.
    random = np.random.default_rng(size)
    histories = np.concatenate((random.integers(-2, 3, (150, size)), random.normal(size=(50, size))))
    for history, ranges in zip(histories, closed_loop_ranges(histories), strict=True):
        assert sorted(ranges) == pytest.approx(sorted(count_closed_loop(history).ranges))


def test_what_has_no_answer_is_refused():
    with pytest.raises(ValueError, match="finite"):
        damage_of([1, math.nan], **CURVE)
    with pytest.raises(ValueError, match="by station, surface and angle"):
        damage_of([HISTORY, HISTORY], **CURVE)
    with pytest.raises(ValueError, match="above zero"):
        damage_of(HISTORY, **CURVE | {"knee_range": 0})
    with pytest.raises(ValueError, match="no damage"):
        damage_of(np.zeros((2, 2, 4)), **CURVE).effective_length(np.ones(2), 2)


@pytest.mark.parametrize("variation", [0, 0.05, 0.3])
@pytest.mark.parametrize("exponent", [10, 30])
def test_the_load_factor_against_the_moments_of_a_normal_variable(variation, exponent):
    even = range(0, exponent + 1, 2)
    moment = sum(math.comb(exponent, power) * variation**power * math.prod(range(1, power, 2)) for power in even)
    assert load_variation_factor(variation, exponent) == pytest.approx(moment ** (1 / exponent))
