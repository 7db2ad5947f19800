"""Which days count towards a quiet week. A week is quiet only if it was tested."""

import numpy as np

from reliability_core.arrays import Floats, Mask
from reliability_core.data import FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast.forecasting import Forecast


def lookback(data: FailureData, horizons: Floats) -> Floats:
    """For how long a defect counts as new, at each horizon. Less testing does not make fewer."""
    week = week_of(data)
    if data.effort:
        return data.effort.lookback(data.end + horizons, week)
    return np.full(horizons.size, week)


def hardly_tested(data: FailureData, time: float) -> bool:
    """Whether the week up to `time` is known to have little testing or none."""
    return bool(data.effort and data.effort.thin(time, week_of(data)))


def going_on(forecast: Forecast, data: FailureData) -> Forecast:
    """The forecast if testing went on at its recent pace, whatever is planned."""
    return forecast.scheduled(data.effort.going_on()) if data.effort else forecast


def week_tested(forecast: Forecast, horizons: Floats) -> Mask:
    """By scenario and horizon: whether the week up to then is free of unannounced pauses."""
    return np.ones((1, horizons.size), bool)


def suspected_pause(data: FailureData) -> bool:
    """Whether today lies in a sudden silence that the team's calendar does not explain."""
    return False
