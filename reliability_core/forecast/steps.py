"""The steps in which the future is simulated: day by day at first, and later in whole weeks."""

import math

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Ints, floats
from reliability_core.data import FailureData
from reliability_core.data.clock import WORKING_DAYS

FURTHEST_STEP = 150_000
# Single steps are taken this far. Later, whole weeks make up a share of the time ahead.
_SINGLE = 140
_LONGEST_SHARE = 0.06
_TWO_YEARS = 728
# Dates are sought over this many times the time observed, and on a calendar for at least so long.
_REACH = 10
_FEWEST_DAYS = 84
_STEPS_OBSERVED = 200


def step_of(data: FailureData) -> float:
    """A day, or without dates an interval, or else a small part of the time observed."""
    clock = data.clock
    if clock.dated:
        return 1.0 if clock.unit == WORKING_DAYS else 1 / clock.per("days")
    usual_gap = float(np.median(data.gaps)) if data.kind == "counts" or data.defects else 0.0
    return usual_gap or data.end / _STEPS_OBSERVED


def steps_in_reach(data: FailureData) -> int:
    """How many steps ahead a ready date is sought."""
    steps = round(_REACH * data.end / step_of(data))
    return (
        min(max(steps, _FEWEST_DAYS), _TWO_YEARS) if data.clock.dated else min(steps, FURTHEST_STEP)
    )


def steps_to(data: FailureData, horizon: float) -> int:
    """Enough steps to reach the horizon, rounded up so that similar horizons share their paths."""
    steps = min(horizon / step_of(data), FURTHEST_STEP)
    months = max(math.ceil(steps / 28 - 1e-9), 1)
    return 28 * (months if months <= 6 else 1 << (months - 1).bit_length())


def step_ends(data: FailureData, last: int) -> Ints:
    """The numbers of steps after which a path is counted, from 0 to `last` or just past it."""
    week, ends = 5 if data.clock.unit == WORKING_DAYS else 7, list(range(min(last, _SINGLE) + 1))
    while (end := ends[-1]) < last:
        later = end + week * int(_LONGEST_SHARE * end / week)
        ends.append(min(later, _TWO_YEARS) if end < _TWO_YEARS else later)
    return np.array(ends, np.intp)


def nearest(ends: Ints, steps: ArrayLike) -> Ints:
    """Returns the nearest place in `ends` to each number of steps. A time after today never gets
    today's place."""
    places = np.ceil(np.interp(floats(steps), ends, np.arange(ends.size)) - 0.5)
    return np.maximum(places, floats(steps) > 1e-9).astype(np.intp)
