"""What the test plan should take and find."""

import math
from dataclasses import dataclass

from reliability_core.data import FailureData
from reliability_core.data.effort import Effort
from reliability_core.data.effort_calendar import reached
from reliability_core.data.team_calendar import Breaks
from reliability_core.data.working_time import days_off
from reliability_core.evaluation import RecentTrend, recent_trend
from reliability_core.forecast.forecasting import Forecast, Range
from reliability_core.short_repr import short_repr


@short_repr("amount", "finish")
@dataclass(frozen=True, eq=False)
class EffortPlan:
    """`amount` is the effort left, or else what the sheet still plans; None if neither is known.

    It lasts until the time `finish` on the calendar, and `finds` so many failures.
    `only_less_testing` says that failures slow on the calendar, but not for the effort spent.
    """

    effort: Effort
    amount: float | None
    finish: float | None
    finds: Range | None
    only_less_testing: bool


def plan_effort(
    calendar: FailureData, effort: Effort, forecast: Forecast | None, recent: RecentTrend
) -> EffortPlan:
    """Works out the remaining test plan and what it finds. `recent` is the trend against effort."""
    amount, finish = 0.0 if effort.most == effort.total else effort.left, None
    if amount is not None:
        finish = reached(calendar, effort, effort.total + amount)
    elif effort.planned and effort.follows_sheet:
        finish = float(effort.planned.times[-1])
        amount = float(effort.by(finish)) - effort.total
    if finish is not None:
        finish = float(Breaks.of(days_off(calendar).spans, calendar.end).when(finish))
    finds = forecast.failures(finish - calendar.end) if forecast and finish is not None else None
    return EffortPlan(effort, amount, finish, finds, _only_less_testing(calendar, effort, recent))


def _only_less_testing(calendar: FailureData, effort: Effort, recent: RecentTrend) -> bool:
    seen = recent_trend(calendar)
    if recent.now == "slowing" or seen.now != "slowing":
        return False
    peak = seen.since or 0.0
    middle = (peak + effort.today) / 2
    start, half, end = effort.by([peak, middle, effort.today]).tolist()
    return not math.isclose(end - half, half - start) and end - half < half - start
