"""Predictions of the next observation, from the failures that a model expects in it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, pdtr, xlogy

from reliability_core.arrays import Floats, floats

LOG_TWO = math.log(2)
_MEDIAN_STEPS = 80


class PredictedOutcomes(NamedTuple):
    """The fields of `Predictions`, for some of the steps."""

    cdf: Callable[[Floats], Floats]
    log_density: Floats
    median: Floats


def predicted_counts(means: Floats, counts: Floats) -> PredictedOutcomes:
    """Returns the predictions of Poisson counts with these means."""
    means = np.minimum(means, 1e15)

    def cdf(values: Floats) -> Floats:
        return np.where(floats(values) < 0, 0.0, pdtr(np.maximum(values, 0), means))

    # The median lies between mean − ln 2 and mean + 1/3.
    lowest = np.maximum(np.ceil(means - LOG_TWO), 0)
    log_density = xlogy(counts, means) - means - gammaln(counts + 1)
    return PredictedOutcomes(cdf, log_density, lowest + (cdf(lowest) < 0.5))


def predicted_gaps(
    hazard: Callable[[Floats], Floats], log_density: Floats, median: Floats
) -> PredictedOutcomes:
    """Returns the predictions of gaps that exceed x with chance exp(−hazard(x))."""

    @np.errstate(all="ignore")
    def cdf(values: Floats) -> Floats:
        return -np.expm1(-np.fmax(hazard(np.maximum(values, 0)), 0))

    return PredictedOutcomes(cdf, np.fmax(log_density, -np.inf), median)


def median_gaps(
    hazard: Callable[[Floats], Floats], log_rate: Callable[[Floats], Floats], scales: Floats
) -> Floats:
    """Solve hazard(x) = ln 2 by Newton's method on ln x, bisecting where that overshoots."""
    low, high = np.log(scales) - 40, np.log(scales) + 200
    reached = hazard(np.exp(high)) > LOG_TWO
    log_gaps = np.clip(math.log(LOG_TWO) - log_rate(np.zeros(())), low, np.log(scales))
    for _ in range(_MEDIAN_STEPS):
        gaps = np.exp(log_gaps)
        log_hazard = np.log(hazard(gaps))
        excess = log_hazard - math.log(LOG_TWO)
        low, high = np.where(excess < 0, log_gaps, low), np.where(excess > 0, log_gaps, high)
        newton = log_gaps - excess * np.exp(log_hazard - log_rate(gaps) - log_gaps)
        log_gaps = np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        if not np.any(reached & (np.abs(excess) > 1e-5)):
            break
    return np.where(reached, np.exp(log_gaps), np.inf)
