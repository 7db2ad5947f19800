"""Counts beside dates. A date may stand for a day, or begin or end a longer interval."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.layouts.axes.calendar_axis import (
    ONE_DAY,
    ONE_MONTH,
    Calendar,
    Dated,
    offer_last_day,
)
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing.vocabulary import ENDING, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import Days
from reliability_core.readers.tables.table import Column

# A daily sheet may skip a long weekend.
_LONGEST_BREAK = 4


def on_calendar(
    ledger: Ledger, axis: Column, days: Days, counts: Floats, last: np.datetime64, *, running: bool
) -> Dated:
    """Puts dated counts on a calendar. `running` means a running total, which is as of its date."""
    dates = np.unique(days)
    bounds = _months(dates) or _longer_intervals(ledger, axis, dates, running)
    if bounds is None:
        return Calendar(ledger, dates[0]).binned(days, counts, last, "day")
    opening, closing = bounds
    if ledger.options.observed_until:
        closing = np.append(np.minimum(closing, last), last)
    offer_last_day(ledger, closing.max())
    calendar = Calendar(ledger, opening[0])
    data, rows = calendar.counted(days, counts, np.append(opening[1:] - ONE_DAY, closing))
    return data, replace(rows, covered=(opening[0].item(), closing.max().item()))


def _months(dates: Days) -> tuple[Days, Days] | None:
    """The first and last day of each interval, if every date begins a month, or ends one."""
    months = dates.astype("datetime64[M]")
    at_end = bool(np.all((dates + ONE_DAY).astype("datetime64[M]") > months))
    if dates.size < 2 or not (at_end or np.all(dates == months)):
        return None
    span = np.diff(months).min()
    starts = months - (span - ONE_MONTH) * int(at_end)
    return starts.astype(dates.dtype), (starts + span).astype(dates.dtype) - ONE_DAY


def _longer_intervals(
    ledger: Ledger, axis: Column, dates: Days, running: bool
) -> tuple[Days, Days] | None:
    """The first and last day of each interval; None if each date is only its own day."""
    steps = np.diff(dates).astype(int)
    if not steps.size or (steps.max() if running else steps.min()) <= _LONGEST_BREAK:
        return None
    step = int(steps.min())
    ending = ENDING.within(fold(axis.heading)) or (running and axis.role != Role.PERIOD)
    if not ending and step > _LONGEST_BREAK and not (steps % step).any():
        ledger.note(f"Each date under {quoted(axis.name)} begins {step} days of testing.")
        return dates, dates + (step - 1) * ONE_DAY
    usual = int(np.median(steps)) * ONE_DAY
    if not ending and axis.role == Role.PERIOD:
        ledger.note(f"Each date under {quoted(axis.name)} begins an interval of testing.")
        return dates, np.append(dates[1:], dates[-1:] + usual) - ONE_DAY
    ledger.note(f"Each date under {quoted(axis.name)} ends an interval of testing.")
    return np.append(dates[:1] - usual, dates[:-1]) + ONE_DAY, dates
