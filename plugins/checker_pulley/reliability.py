"""A seam's life as the sum of two random lives: a Weibull one to start a crack, a Birnbaum-Saunders one to grow it."""

import math
import sys
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from checker_pulley.quadrature import gauss_legendre

Floats = NDArray[np.float64]

# A fatigue class is the stress range that 97.7 % of specimens survive.
_FATIGUE_CLASS_FAILURES = 0.023
# Standard deviations of the growth life that the convolution covers, on each side.
_TAIL = 8.0


@dataclass(frozen=True, kw_only=True, slots=True)
class SeamLife:
    """The distribution of a seam's life, in revolutions."""

    initiation_scale: float  # eta
    initiation_shape: float  # beta
    median_growth: float  # M
    growth_scatter: float  # alpha; zero if every crack grows alike

    def __post_init__(self) -> None:
        if not all(
            0 < value < math.inf for value in (self.initiation_scale, self.initiation_shape, self.median_growth)
        ):
            raise ValueError(
                "the lives to start and to grow a crack, and the Weibull shape, must be finite and above 0"
            )
        if not 0 <= self.growth_scatter < math.inf:
            raise ValueError("the scatter of crack growth must not be negative")

    def over_median_growth(self) -> "SeamLife":
        """The same distribution, with the median growth life as its unit."""
        return replace(self, initiation_scale=self.initiation_scale / self.median_growth, median_growth=1.0)

    def failure_probability(self, cycles: float) -> float:
        """The probability that a crack has started and grown to its critical size within `cycles`."""
        if not 0 <= cycles < math.inf:
            raise ValueError(f"the number of cycles must be finite and not negative, not {cycles:g}")
        if cycles == 0 or self.growth_scatter == 0:
            return float(self._started(cycles - self.median_growth))
        root = math.sqrt(cycles) / math.sqrt(self.median_growth)
        slowest = min(_TAIL, (root - 1 / root) / self.growth_scatter)
        if slowest <= -_TAIL:
            return 0.0
        scores, weights = gauss_legendre(-_TAIL, slowest, 200)
        density = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)
        return min(1.0, float(weights @ (density * self._started(cycles - self._growth(scores)))))

    def cycles_at(self, reliability: float) -> float:
        """The life that this share of seams reaches."""
        from scipy.optimize import brentq

        if not 0 < reliability < 1:
            raise ValueError(f"a reliability must be above 0 and below 1, not {reliability:g}")

        # Nearly straight in log N, so the root is found in few steps.
        @cache
        def excess(log_cycles: float) -> float:
            failed = self.failure_probability(math.exp(log_cycles))
            return math.log(max(failed, sys.float_info.min) / (1 - reliability))

        shortest = math.log(self._growth(-_TAIL) / 2)
        longest = math.log(self._growth(_TAIL) + self.initiation_scale * 40 ** max(1, 1 / self.initiation_shape)) + 1
        if excess(longest) <= 0:
            raise ValueError(f"a reliability of {reliability:g} is too near zero to give a life")
        # The life to a crack alone is shorter, and mostly near.
        cracked = math.log(self.initiation_scale) + math.log(-math.log(reliability)) / self.initiation_shape
        if cracked > shortest and excess(cracked) < 0:
            shortest = cracked
        return math.exp(brentq(excess, shortest, longest, xtol=1e-13))

    def _started(self, cycles: ArrayLike) -> Floats:
        # A power that overflows is a certain crack, which is what the infinity gives.
        with np.errstate(over="ignore", under="ignore"):
            started: Floats = -np.expm1(-((np.maximum(cycles, 0.0) / self.initiation_scale) ** self.initiation_shape))
        return started

    def _growth(self, scores: ArrayLike) -> Floats:
        # M (x + sqrt(1 + x^2))^2, in a form that loses no digits when x is negative.
        growth: Floats = self.median_growth * np.exp(2 * np.arcsinh(np.multiply(scores, self.growth_scatter / 2)))
        return growth


@lru_cache(maxsize=256)
def initiation_scale_factor(initiation_shape: float, growth_fraction: float, growth_scatter: float) -> float:
    """Kappa: the Weibull scale, over a fatigue curve's life, at which 2.3 % of seams fail within that life.

    `growth_fraction` is the median growth life over the curve's life.
    """
    from scipy.optimize import brentq

    def excess(log_scale: float) -> float:
        life = SeamLife(
            initiation_scale=math.exp(log_scale),
            initiation_shape=initiation_shape,
            median_growth=growth_fraction,
            growth_scatter=growth_scatter,
        )
        return life.failure_probability(1) - _FATIGUE_CLASS_FAILURES

    least, greatest = -40.0, 40.0
    if not excess(least) > 0 > excess(greatest):
        raise ValueError("with this shape, growth fraction and scatter, no initiation life meets the fatigue curve")
    return math.exp(brentq(excess, least, greatest, xtol=1e-13))
