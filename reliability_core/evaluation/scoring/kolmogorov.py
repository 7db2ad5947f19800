"""The Kolmogorov-Smirnov test against the uniform distribution, at the 5% level."""

import math

import numpy as np

from reliability_core.arrays import Floats

_LEVEL = 0.05


def distance_from_uniform(ordered: Floats) -> float:
    """The widest gap, above or below, between the values' step function and the diagonal."""
    above = np.arange(1, ordered.size + 1) / ordered.size - ordered
    return float(max(above.max(), 1 / ordered.size - above.min()))


def critical_distance(size: int, tests: int = 1) -> float:
    """Returns the critical distance by Stephens's formula, nearly exact from 5 values. `tests`
    share the level."""
    root = math.sqrt(size)
    return min(math.sqrt(math.log(2 * tests / _LEVEL) / 2) / (root + 0.12 + 0.11 / root), 1.0)
