"""The data on a clock that stands still on days off."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from reliability_core.arrays import floats
from reliability_core.data.days import Days
from reliability_core.data.failure_data import FailureData
from reliability_core.data.team_calendar import Breaks, Span, TeamCalendar
from reliability_core.errors import InputError

Moment = float | date


def with_calendar(
    data: FailureData, off: Sequence[Days], testing_ends: Moment | None, tested: Sequence[Days]
) -> FailureData:
    """Attach the team's calendar to the data as it was read."""
    if not any(days.given for days in (*off, *tested)) and testing_ends is None:
        return data
    if data.calendar:
        return replace(data, calendar=with_calendar(data.calendar, off, testing_ends, tested))
    days_off, days_tested = (
        tuple(_span(data, days.given[0], days.given[-1]) for days in each if days.given)
        for each in (off, tested)
    )
    ends = math.inf if testing_ends is None else _file_time(data, testing_ends)
    return replace(data, team_calendar=TeamCalendar(days_off, ends, days_tested))


def days_of(data: FailureData, span: Span, unit: str) -> Days:
    """The first and last day of a span of analysis time, for the file's own `unit`."""
    clock = data.clock
    if clock.dated:
        return Days(first=clock.day(span.start, starting=True), last=clock.day(span.stop))
    first = span.start + _interval_at(data, span.start * (1 + 1e-9))
    first, last = (clock.shown([min(first, span.stop), span.stop]) * clock.per(unit)).tolist()
    return Days(first=float(f"{first:.12g}"), last=float(f"{last:.12g}"))


def days_off(data: FailureData) -> Breaks:
    """The days off, in analysis time."""
    return _breaks(data, data.team_calendar.days_off if data.team_calendar else ())


def days_tested(data: FailureData) -> Breaks:
    """The quiet days on which the user says that testing went on, in analysis time."""
    return _breaks(data, data.team_calendar.days_tested if data.team_calendar else ())


def testing_ends(data: FailureData) -> float:
    """Returns the analysis time at which testing ends: infinite if no end is planned."""
    return data.team_calendar.testing_ends - data.clock.origin if data.team_calendar else math.inf


def untested(data: FailureData) -> Breaks:
    """The days off, and all the time after testing ends.

    Where the effort is known, it already says when there was no testing in the past.
    """
    spans = *days_off(data).spans, Span(testing_ends(data), math.inf)
    return Breaks.of(spans, data.end if data.effort else 0.0)


def while_testing(data: FailureData) -> FailureData:
    """The failures on the clock of `untested(data).worked`."""
    return without(data, untested(data))


def without(data: FailureData, breaks: Breaks) -> FailureData:
    """The data with these breaks taken out, and with them the failures that came in them.

    A count that cannot be split stays with what is left of its interval.
    """
    if not breaks or breaks.spans[0].start >= data.end:
        return data
    end, defects = float(breaks.worked(data.end)), None
    if end <= data.end * 1e-9:
        return FailureData("counts", floats([data.end]), floats([0]), data.end, data.clock)
    times = breaks.worked(data.times)
    if data.kind == "times":
        kept = ~breaks.cover(data.times)
        return FailureData("times", times[kept], data.counts[kept], end, data.clock)
    kept = np.diff(times, prepend=0) > data.end * 1e-9
    counts = data.counts[kept]
    if data.defects and data.defects.individual:
        defects = data.defects.only(~breaks.cover(data.defects.found))
        defects = replace(defects, found=breaks.worked(defects.found))
        counts = np.diff(defects.found_by(np.append(0, times[kept])))
    return FailureData("counts", np.append(times[kept][:-1], end), counts, end, data.clock, defects)


def _breaks(data: FailureData, spans: Sequence[Span]) -> Breaks:
    origin = data.clock.origin
    return Breaks.of(Span(start - origin, stop - origin) for start, stop in spans)


def _span(data: FailureData, first: Moment, last: Moment) -> Span:
    if isinstance(first, date):
        start = _file_time(data, first - timedelta(days=first > date.min))
    else:
        start = _file_time(data, first)
        start -= _interval_at(data, (start - data.clock.origin) * (1 - 1e-9))
    return Span(start, _file_time(data, last))


def _file_time(data: FailureData, moment: Moment) -> float:
    """Returns the time on the file's clock at which a moment ends."""
    clock = data.clock
    if not isinstance(moment, date):
        return moment - clock.offset
    if not clock.dated:
        raise InputError(f"This data has no dates, so give its calendar in {clock.unit} instead.")
    return clock.time_of(moment) + clock.origin


def _interval_at(data: FailureData, time: float) -> float:
    """The length of the interval that holds a time. Exact failure times have no intervals."""
    if data.kind == "times":
        return 0.0
    gaps, at = data.finest.gaps, np.searchsorted(data.finest.times, time, "right")
    return float(gaps[at] if at < gaps.size else np.median(gaps))
