"""The u-plot and the y-plot: were the predicted chances right, and did they stay right?

A gap's u is the chance that was given to a gap as short or shorter. A count has no single u, but
a range: from the chance of more failures to the chance of as many or more. It is spread evenly
over that range (Czado, Gneiting and Held's non-randomised transform). Either way a small u means
that things went worse than predicted, so a plot above the diagonal shows optimism.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.evaluation.scoring.kolmogorov import critical_distance, distance_from_uniform

# Narrower ranges would lose their digits in the running sum of slopes.
_NARROWEST = 1e-8
# A chance computed as 1 - u is known no better than this.
_SMALLEST_CHANCE = 1e-16
_MOST_POINTS = 1000


@dataclass(frozen=True, eq=False)
class Calibration:
    """A line from (0, 0) to (1, 1), to be drawn straight from point to point, and its test."""

    x: Floats
    y: Floats
    distance: float
    critical: float

    @property
    def passed(self) -> bool:
        return self.distance <= self.critical


def staircase(values: Floats) -> Calibration:
    """The plot of values that should be uniform."""
    ordered = np.sort(values)
    x = np.concatenate(([0.0], np.repeat(ordered, 2), [1.0]))
    y = np.repeat(np.arange(ordered.size + 1) / ordered.size, 2)
    return _drawn(x, y, distance_from_uniform(ordered), ordered.size)


def ramps(low: Floats, high: Floats) -> Calibration:
    """The plot of values that are each spread evenly from `low` to `high`."""
    low = np.minimum(low, 1 - _NARROWEST)
    high = np.maximum(high, low + _NARROWEST)
    slopes = 1 / (high - low)
    knots = np.concatenate(([0.0], low, high, [1.0]))
    order = np.argsort(knots, kind="stable")
    x = knots[order]
    slope = np.cumsum(np.concatenate(([0.0], slopes, -slopes, [0.0]))[order])
    rises = np.maximum(slope[:-1], 0.0) * np.diff(x)
    y = np.append(0.0, np.cumsum(rises))
    y /= y[-1]
    return _drawn(x, y, float(np.abs(y - x).max()), low.size)


def y_values(low: Floats, high: Floats) -> Floats:
    """The running share of Σ -ln(1 - u), each term averaged over its range of u."""
    near, far = 1 - high, 1 - low
    terms = -np.log(np.maximum((near + far) / 2, _SMALLEST_CHANCE))
    wide = far - near > _NARROWEST * far
    near, far = near[wide], far[wide]
    terms[wide] = 1 - (xlogy(far, far) - xlogy(near, near)) / (far - near)
    # The floor makes a run of u = 0 come out as no drift, where it would be 0 / 0.
    sums = np.cumsum(np.maximum(terms, _SMALLEST_CHANCE))
    return floats(sums / sums[-1])


def _drawn(x: Floats, y: Floats, distance: float, size: int) -> Calibration:
    if x.size > _MOST_POINTS:
        # Even steps along the line, so that neither a flat nor a steep stretch is lost.
        along = x + y
        reached = np.searchsorted(along, np.linspace(0, along[-1], _MOST_POINTS // 2))
        kept = np.unique([*reached, *np.maximum(reached - 1, 0), np.abs(y - x).argmax()])
        x, y = x[kept], y[kept]
    return Calibration(frozen(x), frozen(y), distance, critical_distance(size))
