"""Finds a quiet spell that may have been days off, so that the user can be asked about it."""

from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from reliability_core.data.clock import SECONDS_IN, WORKING_DAYS
from reliability_core.data.failure_data import FailureData
from reliability_core.data.pauses import current_pause, pauses
from reliability_core.data.stretches import week_of
from reliability_core.data.team_calendar import Breaks, Span
from reliability_core.data.working_time import days_tested, untested

# A lull of long ago hardly affects the forecast. A short one is soon made up for.
_LONG_AGO_WEEKS, _RECENT_WEEKS, _LONG_WEEKS = 26, 8, 2
# The turn of the year is compared with so many weeks before it. It is a lull with less than this
# share of their rate, if that rate would have brought so many failures.
_USUAL_WEEKS, _LULL, _EXPECTED = 6, 0.7, 8


class Lull(NamedTuple):
    """A quiet spell, in analysis time. A "silence" lasts until today, and a "pause" has ended."""

    kind: Literal["silence", "new-year", "pause"]
    span: Span


def unexplained_lull(data: FailureData) -> Lull | None:
    """Returns the most important quiet spell that the team's calendar does not explain, or None."""
    if data.effort or data.calendar:
        return None
    if silence := current_pause(data):
        return Lull("silence", silence)
    if new_year := _turn_of_the_year(data):
        return Lull("new-year", new_year)
    if data.clock.unit not in (*SECONDS_IN, WORKING_DAYS):
        return None
    found, breaks = pauses(data), untested(data)
    for start, stop in found.past[::-1]:
        long = stop - start >= _LONG_WEEKS * found.week
        if found.end - stop <= (_LONG_AGO_WEEKS if long else _RECENT_WEEKS) * found.week:
            span = Span(float(breaks.when(start, resumed=True)), float(breaks.when(stop)))
            return Lull("pause", span)
    return None


def _turn_of_the_year(data: FailureData) -> Span | None:
    """21 December to 3 January, or the file's nearest intervals, if they were quiet."""
    clock, data = data.clock, data.finest
    if not clock.dated or (today := clock.day(data.end)).year in (date.min.year, date.max.year):
        return None
    year, week = today.year + (today.month == 12), week_of(data)
    start, stop = clock.time_of(date(year - 1, 12, 20)), clock.time_of(date(year, 1, 3))
    if not 2 * week <= start < data.end - week / 2 or data.end - stop > _RECENT_WEEKS * week:
        return None
    if data.kind == "counts":
        ends = np.append(0.0, data.times)
        start, near = (float(ends[np.abs(ends - each).argmin()]) for each in (start, stop))
        stop = near if stop < data.end else stop
    seen, first = min(stop, data.end), max(start - _USUAL_WEEKS * week, 0.0)
    answered = Breaks.of([*untested(data).spans, *days_tested(data).spans])
    if not first < start < seen or np.diff(answered.worked([start, seen])) < 0.99 * (seen - start):
        return None
    before, during = np.diff(data.failures_by([first, start, seen]))
    expected = before / (start - first) * (seen - start)
    return Span(start, stop) if expected >= _EXPECTED and during < _LULL * expected else None
