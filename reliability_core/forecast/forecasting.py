"""One predictive distribution of the failures to come."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, pdtr

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.data.effort import Effort
from reliability_core.data.pauses import pauses
from reliability_core.data.working_time import untested, while_testing
from reliability_core.errors import InputError
from reliability_core.forecast.calendar_schedule import WithBreaks
from reliability_core.forecast.diminishing_returns import levelled
from reliability_core.forecast.effort_schedule import Scheduled
from reliability_core.forecast.posterior import Design
from reliability_core.forecast.rounds import in_rounds
from reliability_core.forecast.scenarios import Scenarios
from reliability_core.lazy import lazy
from reliability_core.phrasing import plural
from reliability_core.short_repr import short_repr

LEVEL = 0.9
# No time or cost may exceed this, so that their products stay finite.
LARGEST = 1e30
_FEWEST_FAILURES = 5
_FEWEST_INTERVALS = 3
_NODES = 100
_NEAR_GUESS = 3
_NORMAL = ndtri((np.arange(15) + 0.5) / 15)
_NEIGHBOURS = np.linspace(-0.012, 0.012, 25)

Futures = Scenarios | Scheduled | WithBreaks


class Range(NamedTuple):
    low: float
    median: float
    high: float


class Band(NamedTuple):
    low: Floats
    median: Floats
    high: Floats


@short_repr("scenarios.today", "rate_now.median")
@dataclass(frozen=True, eq=False)
class Forecast:
    """What is to come. A horizon is a length of time from today; ranges hold 90% by default."""

    scenarios: Futures

    @property
    def tested_horizon(self) -> float:
        """The longest horizon that the back-test covers, which is as long as the data so far."""
        futures = self._working
        return futures.time_to_double if isinstance(futures, Scheduled) else futures.today

    def scheduled(self, effort: Effort) -> "Forecast":
        """Returns this forecast, which must be one by effort, on the calendar by this test plan."""
        futures = self._working
        by_effort = futures.by_effort if isinstance(futures, Scheduled) else futures
        return Forecast(Scheduled(by_effort, effort))

    def with_breaks(self, data: FailureData) -> "Forecast":
        """Returns this forecast laid out on the team's calendar, if the data has one."""
        if not (breaks := untested(data)):
            return self
        return Forecast(WithBreaks(self._working, data.end, breaks))

    def failures_in_use(self, time: float, period: float) -> Range:
        """Returns the failures in a period after a release at `time`. Days off do not apply to
        users."""
        futures = self.scenarios
        start = float(futures.worked(time)) if isinstance(futures, WithBreaks) else time
        after = np.diff(self._working.clustered_by([start, start + period]))
        return count_range(np.maximum(after, 0.0))

    def failures(self, horizon: float, level: float = LEVEL) -> Range:
        """New failures within the horizon, in whole numbers."""
        return self._failures(float(self._times(horizon)), level)

    def failures_band(self, horizons: ArrayLike) -> Band:
        return count_band(self.scenarios.clustered_by(self._times(horizons)))

    def rate_band(self, horizons: ArrayLike) -> Band:
        """The underlying failure rate, without passing bursts and lulls."""
        rates = self.scenarios.intensity(self._times(horizons))
        # A single rank would jump as scenarios overtake each other, so it is averaged with its
        # neighbours.
        return Band(*_ranked(rates, _chances(LEVEL)[:, None] + _NEIGHBOURS).mean(axis=1))

    def reliability(self, mission: float, horizons: ArrayLike) -> Band:
        """The chance of no failure in a mission that starts at each horizon."""
        return Band(*quantiles(self.scenarios.reliability(mission, self._times(horizons))))

    @lazy
    def rate_now(self) -> Range:
        return Range(*(float(rate[0]) for rate in self.rate_band([0.0])))

    @lazy
    def remaining(self) -> Range:
        """Faults still to find: infinite where the data sets no bound."""
        return count_range(self.scenarios.clustered_after(self.scenarios.today))

    @lazy
    def _failures(self) -> Callable[[float, float], Range]:
        """Remembers the latest answers, as the headline, its cards and the charts ask the same."""
        return lru_cache(8)(partial(_failures, self.scenarios))

    @property
    def _working(self) -> Scenarios | Scheduled:
        futures = self.scenarios
        return futures.working if isinstance(futures, WithBreaks) else futures

    def _times(self, horizons: ArrayLike) -> Floats:
        lengths = floats(horizons)
        if not np.all((lengths >= 0) & (lengths <= LARGEST)):
            raise InputError(f"The horizon cannot be used. Give a time from 0 to {LARGEST:g}.")
        return self.scenarios.today + lengths


def forecast(data: FailureData, design: Design | None = None) -> Forecast | None:
    """Returns the forecast, or None when there is too little data."""
    if shortage(data):
        return None
    # Where time is test effort, the plan says whether the work winds down.
    design = design or (Design(winding_down=0) if data.calendar else Design())
    tested = while_testing(data)
    futures = replace(in_rounds(levelled(tested), pauses(data), design), today=tested.end)
    return Forecast(futures).with_breaks(data)


def shortage(data: FailureData) -> str | None:
    """Why the data is too little for a forecast, if it is."""
    found, data = data.tested.failures, while_testing(data.tested)
    if data.failures < _FEWEST_FAILURES:
        seen = plural(data.failures, data.noun) if data.failures else f"no {data.noun}s"
        when = "so far" if data.failures == found else "on days of testing"
        return f"{seen} {when}, and a forecast needs at least {_FEWEST_FAILURES}"
    if data.size < _FEWEST_INTERVALS:
        return f"{plural(data.size, 'interval')}, and a forecast needs at least {_FEWEST_INTERVALS}"
    if np.ptp(data.times[data.counts > 0]) == 0:
        when = "at one time" if data.kind == "times" else "in one interval"
        return f"all {data.noun}s came {when}"
    return None


def why_no_forecast(data: FailureData) -> str:
    return f"there is too little data ({shortage(data)})"


def quantiles(values: Floats, level: float = LEVEL) -> Floats:
    """Low, median and high over the scenarios. The values may be infinite."""
    return _ranked(values, _chances(level))


def count_range(means: Floats, level: float = LEVEL) -> Range:
    """The range of one count, given its Poisson mean in each scenario."""
    return Range(*_count_quantiles(means, level).ravel().tolist())


def count_band(means: Floats) -> Band:
    """The range of each column's count, given its Poisson mean in each scenario."""
    return Band(*_count_quantiles(means, LEVEL))


def chance_of_at_most(count: float, means: Floats) -> Floats:
    return _at_most(np.floor(count), _nodes(means))


def _failures(futures: Futures, time: float, level: float) -> Range:
    return count_range(futures.clustered_by(time), level)


def _count_quantiles(means: Floats, level: float) -> Floats:
    """Searches the Poisson mixture of each column: first beside a guess, then by bisection."""
    chances, nodes = _chances(level), _nodes(means)
    centre = _ranked(nodes, chances)
    bounded = np.isfinite(centre)
    centre = np.where(bounded, centre, 0.0)
    spread = _poisson_reach(centre)
    below, enough = np.maximum(np.floor(centre - spread), -1), np.ceil(centre + spread)
    guess = _rough_quantiles(nodes, chances)
    for turn in range(_NEAR_GUESS + int(np.log2(np.max(enough - below, initial=1))) + 1):
        row, column = np.nonzero(enough - below > 1)
        if not row.size:
            break
        tried = (
            np.clip(guess, below + 1, enough - 1) if turn < _NEAR_GUESS else (below + enough) // 2
        )
        middle = tried[row, column]
        reached = _at_most(middle, nodes[:, column]) >= chances[row]
        enough[row[reached], column[reached]] = middle[reached]
        below[row[~reached], column[~reached]] = middle[~reached]
    return np.where(bounded, enough, np.inf)


def _rough_quantiles(means: Floats, chances: Floats) -> Floats:
    """The square root of a Poisson count is nearly normal, with a standard deviation of a half."""
    roots = np.concatenate(np.sqrt(means.clip(0)) + _NORMAL[:, None, None] / 2)
    return floats(np.floor(_ranked(roots, chances).clip(0) ** 2 + 0.25))


def _at_most(counts: ArrayLike, means: Floats) -> Floats:
    """A Poisson mixture's distribution function, worked out only where it is not clearly 0 or 1."""
    counts = np.broadcast_to(floats(counts), means.shape)
    chances = floats(means < counts)
    near = np.abs(means - counts) < _poisson_reach(counts)
    chances[near] = pdtr(counts[near], means[near])
    return floats(chances.mean(axis=0))


def _poisson_reach(size: Floats) -> Floats:
    """A Poisson count and its mean are further apart than this less than once in 100,000."""
    return floats(5 * np.sqrt(size) + 12)


def _nodes(means: Floats) -> Floats:
    """Returns a few evenly ranked means to stand for all, as the Poisson distribution is slow to
    evaluate."""
    return _ranked(means, (np.arange(_NODES) + 0.5) / _NODES)


def _ranked(values: Floats, chances: Floats) -> Floats:
    return floats(np.sort(values, axis=0)[(chances * (len(values) - 1)).round().astype(int)])


def _chances(level: float) -> Floats:
    if not 0 < level < 1:
        raise InputError(f"A range cannot hold {level:g} of outcomes. Give a level such as 0.9.")
    return floats([(1 - level) / 2, 0.5, (1 + level) / 2])
