"""Converts between analysis time and the user's moments: a day, or a time on the file's clock."""

import math
from datetime import date, timedelta

from reliability_core.arrays import ROUNDING
from reliability_core.data.clock import Clock
from reliability_core.data.failure_data import FailureData
from reliability_core.data.replay import with_reports_then_open


def start_time(clock: Clock, moment: float | date | None) -> float:
    """The analysis time at which a moment begins. Nothing begins before the data does."""
    if isinstance(moment, date) and moment > date.min:
        return max(clock.time_of(moment - timedelta(days=1)), 0.0)
    return max(moment - clock.origin, 0.0) if isinstance(moment, float | int) else 0.0


def end_time(clock: Clock, moment: float | date) -> float:
    """The analysis time at which a moment ends."""
    return clock.time_of(moment) if isinstance(moment, date) else moment - clock.origin


def coarse(data: FailureData, time: float) -> float:
    """Rounds a time so that it is a round number on the file's clock."""
    origin = data.clock.origin + data.clock.offset
    return round(origin + time, -math.floor(math.log10(data.end / 50))) - origin


def about(data: FailureData, time: float) -> str:
    """An estimated moment, no finer than the data supports: "126,000 seconds"."""
    if time <= data.end:
        return "now"
    clock, rounded = data.clock, coarse(data, time)
    if clock.periods and not clock.dated and data.gaps[-1] == 1:
        rounded = max(round(rounded), data.end + 1)  # Such data knows no part of a period.
    return clock.moment(time if clock.dated or rounded <= data.end else rounded)


def between(data: FailureData, early: float, late: float) -> str:
    """Two moments, with the words they share said once: "9 Jul to 13 Nov 2026", "day 60 to 90"."""
    first, last = about(data, early).split(), about(data, late).split()
    shared = [one == other for one, other in zip(first, last, strict=False)]
    if all(shared):
        return " ".join(first)
    first = first[: len(shared) - shared[::-1].index(False)]
    last = last if data.clock.dated else last[shared.index(False) :]
    return f"{' '.join(first)} to {' '.join(last)}"


def known_by(data: FailureData, other: FailureData) -> FailureData | None:
    """Dated data up to the moment at which other dated data ends. None if it begins later."""
    end = data.clock.time_of(other.clock.day(other.end))
    if data.clock.unit == other.clock.unit:
        end = min(end, data.clock.offset_of(other.clock) + other.end)
    data = data.finest
    if end <= 0 or (data.kind == "counts" and end < data.times[0] * (1 - ROUNDING)):
        return None
    return with_reports_then_open(data, data.until(min(end, data.end)))


def moment_at(clock: Clock, time: float) -> float | date:
    """The day in which an analysis time falls, or else that time by the file's own numbers."""
    return clock.day(time) if clock.dated else float(clock.shown(time))
