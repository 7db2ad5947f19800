"""Round numbers that suit the data's scale, to stand in until the user gives their own."""

import math
from typing import Literal

import numpy as np

from reliability_core.data import FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast.forecasting import LARGEST
from reliability_core.release.costs import Costs, LifeCycleCost, RiskCost

# The examples price all the testing so far at about this much, in no particular currency.
_BUDGET = 100_000
_ROUND_WEEKS = (1, 2, 4, 8, 12, 26, 52)


def default_horizon(data: FailureData) -> float:
    """About a fifth of the time observed, and no less than an interval of counts."""
    interval = data.end / data.size if data.kind == "counts" else 0.0
    week = 7.0 if _in_calendar_days(data) and data.end >= 7 else 0.0
    return _round_time(data, max(data.end / 5, interval, week))


def near_horizon(data: FailureData, planned: float | None) -> float:
    """What a meeting looks at: up to the planned release, or else four weeks at most."""
    if planned is not None and planned > data.end:
        return planned - data.end
    return min(default_horizon(data), 4 * week_of(data) if data.clock.dated else math.inf)


def default_mission(data: FailureData) -> float:
    """About the average gap so far: a mission that only improved software is likely to survive."""
    return _round_time(data, _average_gap(data))


def example_costs(data: FailureData, kind: Literal["risk", "life-cycle"]) -> Costs:
    """Costs at which, if failures are slowing, testing pays for a while longer."""
    testing, gap = _round(_BUDGET / data.end), _average_gap(data)
    recent_gap = max(_recent_gap(data), gap)
    if kind == "risk":
        risk = -math.expm1(-default_mission(data) / recent_gap)
        return RiskCost(
            testing=testing,
            fixing=testing,
            failure=_round(2.5 * testing * data.end / risk, digits=2),
            fix_time=_round(gap / 10),
        )
    # The faster the rate has fallen so far, the further it can be asked to fall.
    further = min(max(math.sqrt(recent_gap / gap), 1.2), 2)
    return LifeCycleCost(
        testing=testing,
        fix_in_test=_round(testing * gap / 10),
        fix_in_field=_round(further * testing * recent_gap, digits=2),
        life=data.clock.origin + _round_time(data, 5 * data.end),
    )


def _average_gap(data: FailureData) -> float:
    return data.end / max(data.failures, 1)


def _recent_gap(data: FailureData) -> float:
    """The average gap in the last fifth of the time observed."""
    times, found = np.append(0.0, data.times), np.append(0.0, data.cumulative)
    recent = data.failures - float(np.interp(0.8 * data.end, times, found))
    return data.end / 5 / max(recent, 1)


def _in_calendar_days(data: FailureData) -> bool:
    return data.clock.dated and data.clock.unit == "days"


def _round_time(data: FailureData, time: float) -> float:
    if _in_calendar_days(data) and time >= 5:
        return 7 * _nearest(time / 7, _ROUND_WEEKS) if time < 500 else 364 * _round(time / 364)
    power = 10.0 ** math.floor(math.log10(time))
    return _round(power * _nearest(time / power, (1, 2, 5, 10)))


def _nearest(value: float, choices: tuple[int, ...]) -> float:
    return float(min(choices, key=lambda choice: abs(math.log(choice / value))))


def _round(value: float, digits: int = 1) -> float:
    return float(f"{min(value, LARGEST):.{digits}g}")
