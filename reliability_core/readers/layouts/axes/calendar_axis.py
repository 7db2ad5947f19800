"""Puts dated failures on a clock of days from the first midnight, or of working days."""

from datetime import date

import numpy as np

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.data.quiet_time import added_time_warning
from reliability_core.readers.layouts.axes.stray_dates import warn_of_strays
from reliability_core.readers.ledger import Ledger, Reason
from reliability_core.readers.options import Control, Period
from reliability_core.readers.parsing.dates import DAY
from reliability_core.readers.results import DatedRows, Days, ReadError

Dated = tuple[FailureData, DatedRows]

ONE_DAY, ONE_MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
AFTER_THE_END = Reason("after the last day", "after the last day")

_PERIODS = {"day": "Day", "week": "Week", "month": "Month"}
_LONGEST_BY_DAY = 70
_LONGEST_BY_WEEK = 3 * 365


def days_of(stamps: Floats) -> Days:
    return (np.nan_to_num(stamps) // DAY).astype("datetime64[D]")


def spoken(day: date, year: bool = True) -> str:
    return f"{day.day} {day:%b}" + (f" {day.year}" if year else "")


def offer_last_day(ledger: Ledger, day: np.datetime64) -> None:
    ledger.offer(Control("observed_until", "Observed until", "date", str(day)))


def last_observed(
    ledger: Ledger, days: Days, among: Mask | None = None, end: np.datetime64 | None = None
) -> np.datetime64:
    """The day on which observation ends. Rows after it are left out.

    A log gives its own `end`, and the rows `among` which a stray date is judged.
    """
    chosen = ledger.options.observed_until
    ledger.last_entry = days[ledger.kept].max() if end is None else end
    last = np.datetime64(chosen) if chosen else ledger.last_entry
    offer_last_day(ledger, last)
    first = days[ledger.kept].min()
    if last >= np.datetime64("2200-01-01"):
        raise ReadError(
            "Observation cannot end after the year 2199. Choose the last day of testing.",
            "observed_until",
        )
    if last < first:
        raise ReadError(
            f"Observation cannot end on {spoken(date.fromisoformat(str(last)))}: the data begins "
            f"on {spoken(first.item())}. Choose the last day of testing.",
            "observed_until",
        )
    ledger.leave_out(days > last, AFTER_THE_END)
    warn_of_strays(ledger, days, ledger.kept if among is None else among & (days <= last))
    return last


def warn_of_future(ledger: Ledger) -> None:
    """Warns of data past today. The data stays as it is, so that it reopens the same."""
    last = date.fromisoformat(str(ledger.controls["observed_until", None].value))
    if (last - date.today()).days > 1:  # it may be tomorrow in the user's time zone
        ledger.warn(
            f"The data runs to {spoken(last)}, so days still to come count as tested: "
            "set “Observed until” to the last day of testing."
        )


def warn_of_added_time(ledger: Ledger, data: FailureData) -> None:
    if ledger.options.observed_until and ledger.last_entry is not None and data.clock.dated:
        recorded_end = data.clock.time_of(date.fromisoformat(str(ledger.last_entry)))
        if warning := added_time_warning(data, recorded_end):
            ledger.warn(warning)


class Calendar:
    """Measures time from the midnight that begins `first`."""

    def __init__(self, ledger: Ledger, first: np.datetime64) -> None:
        self._ledger = ledger
        self._working = ledger.switch("working_days", "Working days only")
        self._first = self._counted_on(np.array([first]))[0]
        self._unit = WORKING_DAYS if self._working else "days"
        if ledger.options.unit not in (None, self._unit) and not ledger.options.effort_column:
            ledger.note(f"Dated data is measured in {self._unit}, whatever unit is given.")

    def binned(
        self, days: Days, counts: Floats, last: np.datetime64, period: Period | None
    ) -> Dated:
        """Counts per day, week or month. The last interval ends with the day `last`."""
        span = (last - self._first).astype(int) + 1
        suitable = (
            "day" if span <= _LONGEST_BY_DAY else "week" if span <= _LONGEST_BY_WEEK else "month"
        )
        chosen = self._ledger.options.period or period or suitable
        self._ledger.offer_choice("period", "Count per", chosen, _PERIODS)
        if chosen == "month":
            months = np.arange(
                self._first.astype("datetime64[M]"), last.astype("datetime64[M]"), ONE_MONTH
            )
            closing = (months + ONE_MONTH).astype("datetime64[D]") - ONE_DAY
        else:
            step = ONE_DAY * (7 if chosen == "week" else 1)
            closing = np.arange(self._first + step - ONE_DAY, last, step)
        self._note_weekends(days, counts)
        return self.counted(days, counts, np.append(closing, last))

    def counted(self, days: Days, counts: Floats, closing: Days) -> Dated:
        """Counts in the intervals that end with each of the `closing` days."""
        ends = np.unique(self._end_of(closing))
        bins = np.searchsorted(ends, self._end_of(days))
        totals = np.bincount(bins, counts, ends.size)
        first = self._first.item()
        data = FailureData.from_counts(totals, ends=ends, unit=self._unit, first_day=first)
        return data, DatedRows(days, ends[bins])

    def exact(self, stamps: Floats, last: np.datetime64) -> Dated:
        """Returns dated data with each failure at its own time. `stamps` must be sorted, and rows
        keep their order."""
        days, into_day = days_of(stamps), stamps % DAY / DAY
        if (into_day == 0).mean() > 0.5:
            self._ledger.note("Failures without a time of day were spread evenly over their day.")
            _, first, which, sizes = np.unique(days, True, True, True)
            spread = (np.arange(days.size) - first[which] + 0.5) / sizes[which]
            into_day = np.where(into_day == 0, spread, into_day)
        self._note_weekends(days, np.ones(days.size))
        times = self._end_of(days) - 1 + np.maximum(into_day, 1 / DAY)
        end, first_day = float(self._end_of(np.array([last]))[0]), self._first.item()
        data = FailureData.from_times(np.sort(times), end=end, unit=self._unit, first_day=first_day)
        return data, DatedRows(days, times)

    def times_of(self, stamps: Floats, exact: bool) -> Floats:
        """Returns each stamp's time: its day's end, unless it is `exact` and has a time. Infinity
        and NaN stay."""
        known = np.isfinite(stamps)
        moments = np.where(known, stamps, 0)
        rest_of_day = -moments % DAY / DAY if exact else 0
        return np.where(known, self._end_of(days_of(moments)) - rest_of_day, stamps)

    def _counted_on(self, days: Days) -> Days:
        return np.busday_offset(days, 0, roll="backward") if self._working else days

    def _end_of(self, days: Days) -> Floats:
        if self._working:
            return floats(np.busday_count(self._first, days + ONE_DAY))
        return floats((days - self._first).astype(int) + 1)

    def _note_weekends(self, days: Days, counts: Floats) -> None:
        if moved := int(counts[self._counted_on(days) != days].sum()):
            self._ledger.note(
                f"Failures dated on a weekend ({moved:,}) count for the Friday before."
            )
