"""Tables with one dated defect a row, as trackers export them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import Defects, FailureData
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.date_columns import stamps_in
from reliability_core.readers.detection.number_columns import numbers_in
from reliability_core.readers.detection.time_unit import unit_of
from reliability_core.readers.layouts.axes.calendar_axis import Calendar, Dated, days_of
from reliability_core.readers.layouts.axes.effort_axis import as_reported, effort_column
from reliability_core.readers.layouts.defect_logs.category_columns import categories_of
from reliability_core.readers.layouts.defect_logs.closing_dates import (
    Closings,
    closings_in,
    note_conflicts,
)
from reliability_core.readers.layouts.defect_logs.completeness import (
    warn_if_imported,
    warn_if_one_state,
    warn_if_swapped,
)
from reliability_core.readers.layouts.defect_logs.failure_rows import (
    choose_failures,
    dismissed_rows,
)
from reliability_core.readers.layouts.defect_logs.label_columns import labels_of
from reliability_core.readers.layouts.defect_logs.log_end import end_of_log
from reliability_core.readers.layouts.defect_logs.repeated_rows import joint_closings, sibling_rows
from reliability_core.readers.layouts.defect_logs.value_table import report_statuses, report_types
from reliability_core.readers.layouts.rows.filters import passing
from reliability_core.readers.layouts.rows.identifiers import defect_numbers
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.results import DatedRows, ReadError
from reliability_core.readers.tables.table import Column

_REMEDIES = ("filters", "keep_non_bugs", "keep_pull_requests", "keep_duplicates", "keep_invalid")


class _Log(NamedTuple):
    """A defect log. `dismissed` are the rows of duplicate and invalid reports. The rest covers
    every row."""

    stamps: Floats
    closings: Closings
    siblings: Ints
    dismissed: Ints
    dismissed_at: Floats
    last: np.datetime64
    open_doubted: bool


def from_log(ledger: Ledger, column: Column) -> Dated:
    stamps = stamps_in(ledger, column)
    if column.role not in (Role.CREATED, Role.FOUND):
        ledger.note(f"{quoted(column.name)} was taken as the date on which each defect was found.")
    stamps = np.where(ledger.kept, stamps, np.nan)
    numbers = defect_numbers(ledger, column, stamps)
    closings = closings_in(ledger, column, stamps, numbers)
    wanted, siblings = passing(ledger), sibling_rows(ledger, column, numbers, stamps, closings)
    closings = joint_closings(closings, siblings, wanted)
    types = choose_failures(ledger, stamps, numbers, siblings, closings, wanted)
    if not ledger.kept.any():
        offered = {option for option, _ in ledger.controls if option != "filters"}
        offered |= {"filters"} if ledger.options.filters else set()
        raise ReadError(
            f"No failure is left to count; {ledger.left_out()}. Count some of them too.",
            next((option for option in _REMEDIES if option in offered), None),
        )
    effort = effort_column(ledger, (Role.EFFORT, Role.FAILURE_TIME, Role.TIME))
    report_statuses(ledger, closings, column)
    report_types(ledger, types, column)
    # What earlier versions of Faultcast stored keeps the status that it had.
    open_doubted = warn_if_one_state(ledger, closings, stamps) and not ledger.options.outdated
    warn_if_swapped(ledger, closings, stamps)
    dismissed = dismissed_rows(ledger, stamps, numbers, np.isin(siblings, siblings[wanted]))
    # Without a closing date, it is not known when a report was found to be no defect.
    dismissed_at = np.where(np.isinf(closings.stamps), np.nan, closings.stamps)[dismissed]
    last, closings = end_of_log(ledger, stamps, closings)
    log = _Log(stamps, closings, siblings, dismissed, dismissed_at, last, open_doubted)
    note_conflicts(ledger, closings, stamps)
    warn_if_imported(ledger, stamps)
    if not effort:
        exact = ledger.switch("exact_times", "Exact times instead of counts")
        return _on_calendar(ledger, log, exact)
    data, dated = _by_effort(ledger, effort, stamps)
    calendar = _on_calendar(ledger, log, exact=False)[0].finest
    return replace(data, calendar=as_reported(calendar, effort, data)), dated


def _on_calendar(ledger: Ledger, log: _Log, exact: bool) -> Dated:
    stamps, last = log.stamps, log.last
    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.argsort(stamps[rows], kind="stable")]
    days = days_of(stamps[rows])
    calendar = Calendar(ledger, days[0])
    if exact:
        data, dated = calendar.exact(stamps[rows], last)
        order = np.argsort(dated.times, kind="stable")
        rows, found = rows[order], dated.times[order]
    else:
        found = calendar.times_of(stamps[rows], exact)
        data = calendar.binned(days, np.ones(rows.size), last, None)[0]
        dated = DatedRows(days, found)
    return replace(data, defects=_defects(ledger, log, calendar, rows, found, exact)), dated


def _defects(
    ledger: Ledger, log: _Log, calendar: Calendar, rows: Ints, found: Floats, exact: bool
) -> Defects:
    """Returns the defects in `rows`, with the dismissed reports beside them."""
    closings, every = log.closings, np.append(rows, log.dismissed)
    found = np.append(found, calendar.times_of(log.stamps[log.dismissed], exact))
    closed = calendar.times_of(np.append(closings.stamps[rows], log.dismissed_at), exact)
    status = closings.status.column if closings.status else None
    latest = np.arange(log.stamps.size) if closings.latest is None else closings.latest
    categories = categories_of(ledger, every, log.siblings, status)
    labels = labels_of(ledger, every, status, latest)
    whole = Defects(
        found,
        np.maximum(closed, found),
        closings.kind,
        categories,
        labels=labels,
        # Read up to an earlier day, the same export may well show open defects.
        open_doubted=log.open_doubted and not np.isinf(closed[: rows.size]).any(),
    )
    counted = np.arange(every.size) < rows.size
    return replace(whole.only(counted), dismissed=None if counted.all() else whole.only(~counted))


def _by_effort(ledger: Ledger, column: Column, stamps: Floats) -> Dated:
    effort = numbers_in(ledger, column)
    rows = np.flatnonzero(ledger.kept)
    rows = rows[np.lexsort((effort[rows], stamps[rows]))]
    if not sequences.never_falls(effort[rows]):
        raise ledger.fault(
            rows[1:][np.diff(effort[rows]) < 0][0],
            column,
            "is less than for an earlier defect. In a defect log, effort must be the total "
            "spent so far. Choose another column, or none.",
            "effort_column",
        )
    data = FailureData.from_times(effort[rows], unit=unit_of(ledger, column, "effort units"))
    return data, DatedRows(days_of(stamps[rows]), effort[rows])
