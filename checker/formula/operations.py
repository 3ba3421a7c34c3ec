"""What each operation computes. The same table serves columns and the printed numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

TOLERANCE = 1e-9
# A difference this small beside its terms is rounding error. Left in, it would be compared with an exact 0.
CANCELLATION = 1e-13


def close(left: Any, right: Any) -> Any:
    return (left == right) | (abs(left - right) <= TOLERANCE * np.minimum(abs(left), abs(right)))


def at_most(left: Any, right: Any) -> Any:
    if np.ndim(right) > np.ndim(left):
        # Widening one value is cheaper than widening a column.
        return np.minimum(left / (1 + TOLERANCE), left / (1 - TOLERANCE)) <= right
    return left <= np.maximum(right * (1 + TOLERANCE), right * (1 - TOLERANCE))


def without_noise(result: Any, term: Any) -> Any:
    is_long = getattr(term, "size", 1) > 1000
    if is_long and result.min() >= CANCELLATION * np.maximum(term.max(), -term.min()):
        return result
    noise = abs(result) < CANCELLATION * abs(term)
    return np.where(noise, 0.0, result) if noise.any() else result


def _power(base: Any, exponent: Any) -> Any:
    """For a small whole exponent, squaring is many times quicker."""
    if np.ndim(exponent) or not 3 <= exponent <= 32 or exponent % 1:
        return base**exponent
    half = _power(base, exponent // 2) if exponent > 3 else base
    return half * half * base if exponent % 2 else half * half


def _times(left: Any, right: Any) -> Any:
    """A factor that is 1 in every row, as most defaults are, costs no new column."""
    if np.ndim(left) != np.ndim(right):
        factor, column = (right, left) if np.ndim(left) else (left, right)
        if factor == 1:
            return column
    return np.multiply(left, right)


def _ratio(demand: Any, capacity: Any) -> Any:
    """Demand over capacity; infinite where there is a demand and no capacity."""
    is_share = not np.ndim(capacity) and capacity == 1 and np.all(demand > 0)
    quotient = demand if is_share else np.maximum(demand, 0.0) / capacity
    if np.all(capacity > 0) and np.isfinite(quotient).all():
        return quotient
    usable = (capacity > 0) & np.isfinite(quotient)
    return np.where(usable, quotient, np.where(at_most(demand, capacity), 0.0, np.inf))


COMPARISONS: dict[str, Callable[..., Any]] = {
    "<=": at_most,
    ">=": lambda left, right: at_most(right, left),
    "<": lambda left, right: ~at_most(right, left),
    ">": lambda left, right: ~at_most(left, right),
    "==": close,
    "!=": lambda left, right: ~close(left, right),
}
OPPOSITE = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "==": "!=", "!=": "=="}

# Finite arguments give these a finite result, so it needs no check.
BOUNDED: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    "not": np.logical_not,
    "negative": np.negative,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "floor": lambda value: np.floor(value + TOLERANCE * abs(value)),
    "ceil": lambda value: np.ceil(value - TOLERANCE * abs(value)),
    "ratio": _ratio,
}
UNBOUNDED: dict[str, Callable[..., Any]] = {
    "+": lambda left, right: without_noise(left + right, left),
    "-": lambda left, right: without_noise(left - right, left),
    "*": _times,
    "/": np.divide,
    "^": _power,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
}
ELEMENTWISE = BOUNDED | UNBOUNDED

# Over the items of a list: the ufunc, and the result for a list with no items.
REDUCTIONS: dict[str, tuple[np.ufunc, Any]] = {
    "total": (np.add, 0.0),
    "least": (np.minimum, np.nan),
    "greatest": (np.maximum, np.nan),
    "every": (np.logical_and, True),
    "some": (np.logical_or, False),
}
