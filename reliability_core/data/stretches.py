"""Cutting the time observed into stretches, counted back from today."""

import math

import numpy as np

from reliability_core.arrays import Floats, floats
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.data.failure_data import FailureData

# With fewer busy weeks than this, there is too little data to merge days into weeks.
_FEWEST_WEEKS = 4


def edges_at(data: FailureData, ages: Floats) -> Floats:
    """Edges from 0 to the end, as near to these times before the end as the data allows.

    No count is split. Where the data has weeks, edges lie whole weeks before the end, so that
    quiet weekends are no lulls.
    """
    if data.clock.dated and busy_time(data) >= _FEWEST_WEEKS * (week := week_of(data)):
        ages = np.round(ages / week + 1e-6) * week
    edges = np.append(data.end - ages[ages < data.end * (1 - 1e-6)], [0.0, data.end])
    if data.kind == "times":
        return np.unique(edges)
    ends = np.append(0.0, data.times)
    # The nudge breaks ties the same way in every unit of time.
    nearest = np.round(np.interp(edges, ends, np.arange(ends.size)) + 1e-6).astype(int)
    return floats(ends[np.unique(nearest)])


def counts_between(data: FailureData, edges: Floats) -> Floats:
    """Counts the failures between each two edges. The first stretch includes any at time 0."""
    return np.diff(data.failures_by(edges[1:]), prepend=0.0)


def busy_time(data: FailureData) -> float:
    """The time that the middle 80% of the failures took, without a slow start or a long tail."""
    first, last = np.searchsorted(data.cumulative, floats([0.1, 0.9]) * data.failures)
    return float(data.times[last] - data.times[first] + (data.kind == "counts") * data.gaps[first])


def week_of(data: FailureData) -> float:
    """Returns the length of a week on the data's clock or, for counts without dates, the last
    interval."""
    clock = data.clock
    if clock.unit == WORKING_DAYS:
        return 5.0
    if clock.dated or (data.kind == "times" and clock.unit in ("days", "weeks", "months")):
        return 7 / clock.per("days")
    return float(data.gaps[-1]) if data.kind == "counts" else math.nan
