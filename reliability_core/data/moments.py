"""Moments as a user gives them, a day or a time on the file's clock, in analysis time."""

from datetime import date, timedelta

from reliability_core.data.clock import Clock


def start_time(clock: Clock, moment: float | date | None) -> float:
    """The analysis time at which a moment begins. Nothing begins before the data does."""
    if isinstance(moment, date) and moment > date.min:
        return max(clock.time_of(moment - timedelta(days=1)), 0.0)
    return max(moment - clock.origin, 0.0) if isinstance(moment, float | int) else 0.0


def end_time(clock: Clock, moment: float | date) -> float:
    """The analysis time at which a moment ends."""
    return clock.time_of(moment) if isinstance(moment, date) else moment - clock.origin
