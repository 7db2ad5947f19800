"""Tests the whole history for growth: the running mean, the Laplace test, and where growth
begins."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliability_core.arrays import Floats, frozen
from reliability_core.data import FailureData
from reliability_core.data.working_time import untested, while_testing
from reliability_core.evaluation.trends.laplace import laplace_factor, laplace_of_counts
from reliability_core.evaluation.trends.recent import Direction, RecentTrend, recent_trend
from reliability_core.phrasing import plural
from reliability_core.short_repr import short_repr

Verdict = Literal["growth", "none", "worsening", "too-few"]

# Two-sided, at the 5% level.
LAPLACE_CRITICAL = 1.96
# The factor is taken to be normal, which a handful of failures cannot justify.
_FEWEST_FAILURES = 5
# The best of many windows looks good by luck. At a steady rate, few data sets pass this.
_SEARCH_CRITICAL = 3.3
# A suggested window must leave enough to fit, and show growth more clearly by this much.
_WINDOW_FAILURES = 15
_WINDOW_INTERVALS = 5
_WINDOW_GAIN = 1.0

_READINGS = {
    "growth": "Failures are slowing down: reliability is growing.",
    "none": "There is no clear sign that failures are slowing down.",
    "worsening": "Failures are coming faster: reliability is getting worse.",
}


@short_repr("now", "laplace", "verdict")
@dataclass(frozen=True, eq=False)
class Trend:
    """The trend tests. The Laplace factor is negative when failures slow down, and None if
    undefined.

    The series hold what was known at each of `times`: every observation, and the end of any
    failure-free time after the last. `laplace_series` is 0 until it has a value. `running_mean`
    is the mean gap for times, and the failures per unit of time for counts.
    """

    laplace: float | None
    verdict: Verdict
    reading: str
    times: Floats
    laplace_series: Floats
    running_mean: Floats
    suggested_start: float | None
    recent: RecentTrend

    @property
    def now(self) -> Direction:
        """The direction lately. `verdict` weighs the whole history."""
        return self.recent.now


def trend(data: FailureData) -> Trend:
    """Days off are left out. The times in the result are still those of `data`."""
    recent, breaks, today, data = recent_trend(data), untested(data), data.end, while_testing(data)
    times = data.times
    if data.kind == "times" and data.size and data.end > times[-1]:
        times = np.append(times, data.end)
    stops = times / data.end
    if data.kind == "times":
        # The failure that ends a stretch was bound to fall there, so it is no evidence.
        earlier = np.arange(float(times.size))
        series = laplace_factor(earlier, np.cumsum(stops) - stops, stops, stops**2 / 12)
        running_mean = times / np.minimum(earlier + 1, data.size)
        defined = times.size > 1
    else:
        series = laplace_of_counts(data.counts, stops)
        running_mean = data.cumulative / times
        defined = data.size > 1 and data.failures > 0
    laplace = float(series[-1]) if defined else None
    verdict = _verdict(laplace, data.failures)
    start = None if laplace is None else _start_of_growth(data, laplace)
    return Trend(
        laplace,
        verdict,
        _READINGS.get(verdict) or _shortage(data),
        frozen(np.minimum(breaks.when(times), today)),
        frozen(series),
        frozen(running_mean),
        start and float(breaks.when(start, resumed=True)),
        recent,
    )


def _verdict(laplace: float | None, failures: int) -> Verdict:
    if laplace is None or failures < _FEWEST_FAILURES:
        return "too-few"
    if abs(laplace) < LAPLACE_CRITICAL:
        return "none"
    return "growth" if laplace < 0 else "worsening"


def _shortage(data: FailureData) -> str:
    if data.failures >= _FEWEST_FAILURES:
        return "One interval cannot show a trend: at least two are needed."
    return (
        f"With {plural(data.failures, 'failure')} it is too early to tell a trend: "
        f"at least {_FEWEST_FAILURES} are needed."
    )


def _start_of_growth(data: FailureData, laplace: float) -> float | None:
    """The start that shows growth most clearly, if it beats both luck and the whole data."""
    starts, factors = _later_windows(data)
    if not starts.size or factors.min() > min(-_SEARCH_CRITICAL, laplace - _WINDOW_GAIN):
        return None
    return float(starts[factors.argmin()])


def _later_windows(data: FailureData) -> tuple[Floats, Floats]:
    """Each start that leaves enough data, with the Laplace factor from there to the end.

    Running the clock backwards turns these windows into prefixes, and flips the factor's sign.
    """
    starts = data.times[-2::-1]
    lengths = (data.end - starts) / data.end
    failures = np.cumsum(data.counts[:0:-1])
    usable = (failures >= _WINDOW_FAILURES) & (starts > 0)
    if data.kind == "counts":
        factors = laplace_of_counts(data.counts[:0:-1], lengths)
        usable[: _WINDOW_INTERVALS - 1] = False
    else:
        ages = (data.end - data.times[:0:-1]) / data.end
        free = failures - (data.times[-1] == data.end)
        factors = laplace_factor(free, np.cumsum(ages), lengths, lengths**2 / 12)
        # A window cannot start between two failures at the same time.
        usable &= ages < lengths
    return starts[usable], -factors[usable]
