"""Phrases that the headline, its cards and the readings share."""

from typing import NamedTuple

from reliability_core.data import Defects, FailureData
from reliability_core.data.moments import about
from reliability_core.forecast.forecasting import Range
from reliability_core.phrasing import either, figure


class Period(NamedTuple):
    """How far the headline looks ahead.

    `within` is "by 12 Jun" or "in the next 4 weeks", and `at_end` "on 12 Jun" or "in 4 weeks".
    `passed` names the planned day, with its year, if that lies in the past.
    """

    horizon: float
    planned: bool
    within: str
    at_end: str
    passed: str = ""


def period_ahead(data: FailureData, horizon: float, planned: float | None) -> Period:
    if planned is not None and planned > data.end:
        return Period(planned - data.end, True, f"by {day(data, planned)}", on(data, planned))
    within = f"in the {coming_period(data, horizon)}"
    return Period(horizon, False, within, f"in {data.clock.span(horizon)}")


def coming_period(data: FailureData, horizon: float) -> str:
    return f"next {data.clock.span(horizon).removeprefix('1 ')}"


def day(data: FailureData, time: float) -> str:
    """Formats a future moment, without its year if that is the current one."""
    clock = data.clock
    if time <= data.end:
        return "today"
    if not clock.dated:
        return clock.moment(time) if float(f"{time:.4g}") == time else about(data, time)
    return clock.moment(time).removesuffix(f" {clock.day(data.end).year}")


def on(data: FailureData, time: float) -> str:
    if time <= data.end:
        return "today"
    return f"{'on' if data.clock.dated else 'at'} {day(data, time)}"


def likely(count: Range) -> str:
    if count.low == count.high:
        return f"very likely {figure(count.low) if count.low else 'none'}"
    return f"likely {figure(count.low)} to {figure(count.high)}"


def severe_open(defects: Defects) -> str | None:
    """Counts the severe open defects in words, such as "7 Blocker or Critical"."""
    severity, values = defects.meaning("severity"), defects.severe_values
    if severity is None or not values:
        return None
    count = int((defects.severe & defects.open).sum())
    named = either(values) if values[0][0].isalpha() else f"of {severity.name} {either(values)}"
    return f"{figure(count) if count else 'none'} {named}"
