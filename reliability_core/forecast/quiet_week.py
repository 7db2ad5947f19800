"""Which days count towards a quiet week. A week is quiet only if it was tested."""

import numpy as np

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.data.pauses import current_pause
from reliability_core.data.stretches import week_of
from reliability_core.data.team_calendar import Breaks
from reliability_core.data.working_time import untested
from reliability_core.forecast.calendar_schedule import WithBreaks
from reliability_core.forecast.forecasting import Forecast
from reliability_core.forecast.scenarios import Scenarios

# With less than this share of the usual testing, a quiet week shows nothing.
_THIN = 0.5


def lookback(data: FailureData, horizons: Floats) -> Floats:
    """Returns how long a defect counts as new at each horizon: longer if there is less testing."""
    week, breaks, times = week_of(data), untested(data), data.end + horizons
    worked = breaks.worked(times)
    lengths = data.effort.lookback(worked, week) if data.effort else np.full(horizons.size, week)
    if not breaks:
        return lengths
    stretched = times - breaks.when(worked - lengths, resumed=True)
    return floats(np.where(np.isclose(stretched, lengths, 1e-9, 0), lengths, stretched))


def hardly_tested(data: FailureData, time: float) -> bool:
    """Whether the week up to `time` is known to have little testing or none."""
    week = week_of(data)
    first, last = untested(data).worked([time - week, time]).tolist()
    return last - first < _THIN * week or bool(data.effort and data.effort.thin(last, week))


def going_on(forecast: Forecast, data: FailureData) -> Forecast:
    """The forecast if testing went on at its recent pace, whatever is planned."""
    if data.effort:
        return forecast.scheduled(data.effort.going_on())
    futures = forecast.scenarios
    if isinstance(futures, WithBreaks):
        return Forecast(WithBreaks(futures.working, futures.today, Breaks()))
    return forecast


def week_tested(forecast: Forecast, horizons: Floats) -> Mask:
    """By scenario and horizon: whether the week up to then is tested, or falls in a pause."""
    futures, times = forecast.scenarios, forecast.scenarios.today + horizons
    if isinstance(futures, WithBreaks):
        times, futures = futures.worked(times), futures.working
    if not isinstance(futures, Scenarios) or futures.testing is None:
        return np.ones((1, horizons.size), bool)
    within = futures.tested_by(times) - futures.tested_by(times - futures.week)
    return np.asarray(within >= _THIN * futures.week)


def suspected_pause(data: FailureData) -> bool:
    """Whether today lies in a sudden silence that the team's calendar does not explain."""
    return current_pause(data) is not None
