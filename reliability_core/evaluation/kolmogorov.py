"""The Kolmogorov-Smirnov test against the uniform distribution, at the 5% level."""

import math

import numpy as np

from reliability_core.arrays import Floats


def distance_from_uniform(ordered: Floats) -> float:
    """The widest gap, above or below, between the values' step function and the diagonal."""
    above = np.arange(1, ordered.size + 1) / ordered.size - ordered
    return float(max(above.max(), 1 / ordered.size - above.min()))


def critical_distance(size: int) -> float:
    """Stephens's formula: within 0.5% of the exact value from 5 values on."""
    root = math.sqrt(size)
    return min(1.358 / (root + 0.12 + 0.11 / root), 1.0)
