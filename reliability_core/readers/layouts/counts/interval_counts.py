"""Tables with the failures of one interval a row, as counts or as a running total."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import MAX_INTERVALS, FailureData
from reliability_core.data.effort import Effort
from reliability_core.readers import limits
from reliability_core.readers.detection.date_columns import stamps_in
from reliability_core.readers.detection.layout import Layout
from reliability_core.readers.detection.number_columns import NOT_FILLED_IN, numbers_in
from reliability_core.readers.detection.time_unit import unit_of
from reliability_core.readers.layouts.axes import effort_axis, intervals
from reliability_core.readers.layouts.axes.calendar_axis import days_of, last_observed
from reliability_core.readers.layouts.axes.intervals import Rows
from reliability_core.readers.layouts.axes.repeated_periods import choose_release
from reliability_core.readers.layouts.counts.dated_counts import on_calendar
from reliability_core.readers.layouts.counts.fixed_counts import defects_of
from reliability_core.readers.layouts.counts.other_measures import activity_of
from reliability_core.readers.layouts.counts.own_numbers import with_own_numbers
from reliability_core.readers.layouts.counts.period_labels import by_label
from reliability_core.readers.layouts.counts.planned_effort import plan_of
from reliability_core.readers.layouts.failure_times import FAILURE_FREE, timed
from reliability_core.readers.layouts.rows.filters import FILTERED_OUT, passing
from reliability_core.readers.ledger import Ledger, Reason
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.results import DatedRows, Days, ReadError
from reliability_core.readers.tables.table import Column

Counted = tuple[FailureData, DatedRows | None]

_EFFORT_ROLES = (Role.EFFORT, Role.TIME, Role.FAILURE_TIME, Role.LENGTH, Role.UNKNOWN)


class _Sheet(NamedTuple):
    """A sheet of counts. `rows` (in time order) and `counts` cover the observed rows, the rest all
    rows."""

    layout: Layout
    rows: Ints
    counts: Floats
    position: Floats
    days: Days | None
    last: np.datetime64 | None


def from_counts(ledger: Ledger, layout: Layout) -> Counted:
    axis, column = layout.axis, layout.values
    choose_release(ledger, axis)
    days = _days(ledger, axis, column) if axis and axis.dated else None
    counts = numbers_in(ledger, column)
    ledger.refuse_unreadable(counts != np.round(counts), column, "is not a whole number")
    _require_rows(ledger)
    last = None if days is None else last_observed(ledger, days)
    if days is not None:
        position = days.astype(float)
    elif axis and axis.numeric:
        position = intervals.along(ledger, axis, counts)
    else:
        position = by_label(ledger, axis)
    effort = effort_axis.effort_column(ledger, _EFFORT_ROLES)
    spent = numbers_in(ledger, effort) if effort else position
    for indicator in ledger.table.having(Role.INDICATOR)[:1]:
        at_end = numbers_in(ledger, indicator)
        ledger.refuse_unreadable(~np.isin(at_end, (0, 1)), indicator, "is neither 0 nor 1")
        if axis and not counts.any() and days is None:
            ledger.leave_out(at_end == 0, FAILURE_FREE)
            return timed(ledger, axis, position), None
        if at_end.any():
            ledger.note("Failures at the very end of an interval were added to its count.")
        counts = counts + at_end
    _require_rows(ledger)
    # Rows that are filtered out lose their failures, but their time was still observed.
    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(position[rows], kind="stable")]
    ledger.leave_out(~passing(ledger), FILTERED_OUT)
    if layout.kind == "cumulative-counts":
        counts = _differences(ledger, column, counts, rows[ledger.kept[rows]])
    counts = (counts * ledger.kept)[rows]
    sheet = _Sheet(layout, rows, counts, position, days, last)
    data, dated, observed = _by_calendar(ledger, sheet, effort)
    return _by_effort(ledger, sheet, data, observed, effort, spent) if effort else (data, dated)


def _by_calendar(
    ledger: Ledger, sheet: _Sheet, effort: Column | None
) -> tuple[FailureData, DatedRows | None, Rows]:
    layout, rows, counts, position, days, last = sheet
    axis, running = layout.axis, layout.kind == "cumulative-counts"
    dated, ends = None, position[rows] * intervals.stated_length(ledger)
    if axis and days is not None and last is not None:
        data, dated = on_calendar(ledger, axis, days[rows], counts, last, running=running)
        times = dated.times
    elif effort:
        data, times = effort_axis.by_period(ledger, None if axis is effort else axis, ends, counts)
    else:
        data, times = _on_axis(ledger, axis, ends, counts, "intervals")
    data = with_own_numbers(data, None if axis is effort else axis, rows, times)
    observed = Rows(rows, np.searchsorted(data.times, times))
    defects = defects_of(ledger, data, observed, running)
    activity = activity_of(ledger, layout, data, observed)
    return replace(data, defects=defects, activity=activity), dated, observed


def _by_effort(
    ledger: Ledger, sheet: _Sheet, data: FailureData, observed: Rows, column: Column, spent: Floats
) -> Counted:
    """Returns the counts against effort, with `data` attached as their calendar."""
    layout, rows, counts, position, days, _ = sheet
    running = not intervals.holds_lengths(ledger, column, spent[rows])
    if running:
        intervals.refuse_falls(ledger, column, spent, rows)
        ends = spent[rows]
    else:  # Several rows of one interval all end where its last row does.
        ends = np.cumsum(spent[rows])[np.searchsorted(position[rows], position[rows], "right") - 1]
    by_effort, times = _on_axis(ledger, column, ends, counts, "effort units")
    totals = effort_axis.tally(data, observed, ends)
    effort = Effort(column.name, by_effort.clock, data.clock.unit, totals)
    plan = plan_of(ledger, layout, data, effort, observed, days, running)
    calendar = replace(data, effort=replace(effort, planned=plan))
    dated = None if days is None else DatedRows(days[rows], times)
    return replace(by_effort, calendar=calendar), dated


def _require_rows(ledger: Ledger) -> None:
    if not ledger.kept.any():
        raise ReadError(f"No row is left to count; {ledger.left_out()}. Check the columns chosen.")


def _days(ledger: Ledger, axis: Column, counts: Column) -> Days:
    days = days_of(stamps_in(ledger, axis, required=counts.filled))
    if (filled := counts.filled & ledger.kept).any():
        planned = ~counts.filled & (days > days[filled].max())
        ledger.leave_out(planned, NOT_FILLED_IN)
        if np.median(np.diff(np.unique(days[ledger.kept]), prepend=days.min()).astype(int)) <= 1:
            weekend = ~counts.filled & ~np.is_busday(days)
            ledger.leave_out(weekend, Reason("blank weekend day", "blank weekend days"))
    return days


def _differences(ledger: Ledger, column: Column, totals: Floats, rows: Ints) -> Floats:
    intervals.refuse_falls(ledger, column, totals, rows)
    counts = np.zeros(totals.size)
    counts[rows] = np.diff(totals[rows], prepend=0)
    return counts


def _on_axis(
    ledger: Ledger, column: Column | None, ends: Floats, counts: Floats, unit: str
) -> tuple[FailureData, Floats]:
    """The data, and the time at which each row is counted."""
    if column is None:
        distinct, bins = np.unique(ends, return_inverse=True)
    else:
        distinct, bins = effort_axis.merged(column, ends)
        if column.role in (Role.PERIOD, Role.LENGTH) and unit == "intervals":
            if distinct.size < (ends > 0).sum():
                ledger.note("The counts of rows for the same interval were added up.")
        else:
            idle = ends.size - distinct.size - int(ends[0] == counts[0] == 0)
            effort_axis.note_idle(ledger, column, idle)
    limits.check(distinct.size, MAX_INTERVALS, "intervals")
    if unit == "intervals" and not np.array_equal(distinct, np.arange(1, distinct.size + 1)):
        unit = "time units"
    totals = np.bincount(bins, counts, distinct.size)
    data = FailureData.from_counts(totals, ends=distinct, unit=unit_of(ledger, column, unit))
    return data, distinct[bins]
