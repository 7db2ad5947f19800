"""Tests of the shape of a series of numbers, for files whose headings do not say what it is."""

import numpy as np

from reliability_core.arrays import Floats


def whole(values: Floats) -> bool:
    return bool(np.all(values == np.round(values)))


def never_falls(values: Floats) -> bool:
    return bool(np.all(np.diff(values) >= 0))


def mostly_rises(values: Floats) -> bool:
    """Whether the values rise like a running total, allowing for a few mistakes."""
    steps, half = np.diff(values), values.size // 2
    if (steps > 0).sum() < max(1, 6 * (steps < 0).sum()):
        return False
    return bool(np.quantile(values[half:], 0.25) >= np.quantile(values[:half], 0.75))


def newest_first(values: Floats) -> bool:
    return values.size > 2 and never_falls(values[::-1]) and values[0] > values[-1]


def is_numbering(values: Floats) -> bool:
    steps = set(np.diff(values))
    return values.size > 1 and steps in ({1}, {-1}) and whole(values)


def adds_up_to(parts: Floats, totals: Floats) -> bool:
    return parts.size == totals.size > 1 and np.allclose(np.cumsum(parts), totals, rtol=1e-3)


def ends_with_sum(values: Floats) -> bool:
    parts = values[:-1]
    return bool(np.count_nonzero(parts) > 2 and np.isclose(parts.sum(), values[-1], rtol=1e-9))


def could_be_counts(values: Floats) -> bool:
    """Whether the values may be counts. Large ones, or widely spread and rising ones, are gaps."""
    if not values.size or not whole(values) or values.min() < 0:
        return False
    half = values.size // 2
    rising = half > 0 and values[half:].mean() > values[:half].mean()
    return bool(values.max() <= 20 or (not rising and np.median(values) <= 100))


def levels_off(totals: Floats) -> bool:
    thirds = [part.mean() for part in np.array_split(np.diff(totals), 3)]
    return bool(thirds[-1] < 0.6 * max(thirds))


def like_identifiers(values: Floats) -> bool:
    return bool(values.size and values.min() > 0 and np.median(values) > 99)


def in_proportion(first: Floats, second: Floats) -> bool:
    """Whether two series are the same measure in different units, allowing for rounding."""
    if first.size != second.size or not first.any() or not second.any():
        return False
    return np.allclose(first / np.abs(first).max(), second / np.abs(second).max(), atol=0.01)
