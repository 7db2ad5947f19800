"""Test effort as the time axis, so that a week without testing is not mistaken for growth."""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData
from reliability_core.data.clock import UNKNOWN_UNIT
from reliability_core.data.effort import Effort, Tally
from reliability_core.phrasing import plural
from reliability_core.readers.layouts.axes.intervals import Rows
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column


def effort_column(ledger: Ledger, roles: tuple[Role, ...]) -> Column | None:
    """Offers the numeric columns of these roles, and returns the one chosen, if any."""
    name = ledger.options.effort_column
    columns = ledger.table.having(*roles)
    names = [column.name for column in columns if column.numeric and column.name not in ledger.used]
    if names or name:
        found = ledger.table.named(name) if name else None
        choices = {"": "None"} | {each: each for each in [*names, *([found.name] if found else [])]}
        value = found.name if found else None if name else ""
        ledger.offer_choice("effort_column", "Measure time by test effort", value, choices)
    return ledger.column(name, "effort_column") if name else None


def merged(column: Column, ends: Floats) -> tuple[Floats, Ints]:
    """The ends of the intervals that have a length, and which of them each row falls in.

    What is reported while nobody tests was most likely caused by the testing just before.
    """
    distinct = np.unique(ends[ends > 0])
    if not distinct.size:
        raise ReadError(f"{quoted(column.name)} shows no time at all. Choose another column.")
    return distinct, np.searchsorted(distinct, ends)


def by_period(
    ledger: Ledger, axis: Column | None, ends: Floats, counts: Floats
) -> tuple[FailureData, Floats]:
    """The calendar of an undated sheet, and the time at which each row is counted on it.

    The user's options for intervals and the unit apply to the effort, not to this calendar.
    """
    distinct, bins = np.unique(ends, return_inverse=True)
    numbered, unit = np.arange(1.0, distinct.size + 1), None
    if axis and axis.role != Role.EFFORT and distinct[0] > 0 and not ledger.options.intervals:
        unit = axis.unit if axis.numeric or axis.role == Role.PERIOD else None
    else:
        distinct, unit = numbered, axis.unit if axis and axis.role == Role.PERIOD else None
    unit = unit or ("intervals" if np.array_equal(distinct, numbered) else UNKNOWN_UNIT)
    data = FailureData.from_counts(np.bincount(bins, counts), ends=distinct, unit=unit)
    return data, distinct[bins]


def tally(calendar: FailureData, rows: Rows, ends: Floats) -> Tally:
    """The effort spent by the end of each of the calendar's intervals, given each row's."""
    totals = np.zeros(calendar.size + 1)
    np.maximum.at(totals, rows.intervals + 1, ends)
    return Tally(np.append(0.0, calendar.times), np.maximum.accumulate(totals))


def as_reported(calendar: FailureData, column: Column, by_effort: FailureData) -> FailureData:
    """Adds effort to a log's calendar. Each day has the effort that its latest defect reports."""
    totals = np.append(0.0, by_effort.times)[calendar.cumulative.astype(int)]
    spent = Tally(np.append(0.0, calendar.times), np.append(0.0, totals))
    return replace(
        calendar,
        effort=Effort(column.name, by_effort.clock, calendar.clock.unit, spent, sparse=True),
    )


def note_idle(ledger: Ledger, column: Column, idle: int) -> None:
    if idle:
        ledger.note(
            f"{plural(idle, 'interval')} without any {quoted(column.name)} "
            f"{'was' if idle == 1 else 'were'} merged with the nearest one before, or else after."
        )
