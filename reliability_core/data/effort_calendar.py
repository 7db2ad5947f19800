"""Converts between the calendar and the clock of test effort.

A number that the user gives is an amount of effort, and a date is a day on the calendar.
"""

import math
from dataclasses import replace
from datetime import date

import numpy as np

from reliability_core.data.effort import Effort
from reliability_core.data.failure_data import FailureData
from reliability_core.data.moments import end_time, start_time
from reliability_core.errors import InputError


def on_effort(calendar: FailureData, effort: Effort) -> FailureData:
    """The same failures against the effort spent, with `calendar` beside them.

    What is reported while nobody tests was most likely caused by the testing just before.
    """
    spent = effort.spent.by(calendar.times)
    ends = np.unique(spent[spent > 0])
    if not ends.size:
        raise InputError(f"“{effort.name}” shows no effort in this window. Choose a longer one.")
    counts = np.bincount(np.searchsorted(ends, spent), calendar.counts, ends.size).astype(float)
    return FailureData("counts", ends, counts, ends[-1], effort.clock, calendar=calendar)


def since_moment(data: FailureData, moment: float | date | None) -> FailureData:
    cut = _placing(data, moment)
    later = cut.since(start_time(cut.clock, moment))
    return later if cut is data else _following(data, later)


def until_moment(data: FailureData, moment: float | date) -> FailureData:
    cut = _placing(data, moment)
    if (end := end_time(cut.clock, moment)) <= 0:
        raise InputError("Observation must end after the window starts. Choose a later end.")
    return data.until(end) if cut is data else _following(data, cut.until(end))


def time_by_plan(
    data: FailureData, moment: float | date, pace: float | None = None, left: float | None = None
) -> float:
    """The analysis time at which a moment ends. By effort, a day to come depends on the plan."""
    given_on = _placing(data, moment)
    time = end_time(given_on.clock, moment)
    if given_on is data or not given_on.effort:
        return time
    return float(replace(given_on.effort, pace=pace, left=left).by(time))


def on_day(calendar: FailureData, effort: Effort, moment: float | date) -> float:
    """The time on the calendar at which a moment ends."""
    if isinstance(moment, date):
        return end_time(calendar.clock, moment)
    return reached(calendar, effort, end_time(effort.clock, moment))


def reached(calendar: FailureData, effort: Effort, amount: float) -> float:
    """The end of the day or period in which so much has been spent, or else testing stops."""
    if amount < effort.total * (1 - 1e-9):
        return effort.last_at(max(amount, 0))
    step = 1.0 if calendar.clock.dated else effort.period
    ahead = effort.when(min(amount, effort.most)) - effort.today
    return effort.today + step * math.ceil(ahead / step - 1e-9)


def _placing(data: FailureData, moment: float | date | None) -> FailureData:
    """The data on whose clock a moment is given."""
    calendar = data.calendar
    return calendar if calendar and calendar.clock.dated and isinstance(moment, date) else data


def _following(data: FailureData, calendar: FailureData) -> FailureData:
    """`data`, cut as its calendar has been."""
    assert calendar.effort
    by_effort = on_effort(calendar, calendar.effort)
    if data.kind == "counts":
        return by_effort
    later = data.since(by_effort.clock.origin - data.clock.origin)
    return replace(later.first(calendar.failures).until(by_effort.end), calendar=calendar)
