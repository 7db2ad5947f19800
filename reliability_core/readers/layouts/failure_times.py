"""Tables with one failure a row, given by its gap or by its time since testing began."""

import numpy as np

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.phrasing import figure
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.end_rows import (
    end_rows,
    latest,
    rises_for_each_system,
    system_column,
    systems_of,
)
from reliability_core.readers.detection.number_columns import numbers_in
from reliability_core.readers.detection.time_unit import unit_of
from reliability_core.readers.layouts.rows.filters import FILTERED_OUT, passing
from reliability_core.readers.ledger import Ledger, Reason, quoted
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

FAILURE_FREE = Reason("of failure-free time", "of failure-free time")


def from_gaps(ledger: Ledger, column: Column) -> FailureData:
    gaps = numbers_in(ledger, column, signed=True)
    last = np.arange(gaps.size) == np.flatnonzero(ledger.kept).max(initial=-1)
    ledger.refuse_unreadable((gaps < 0) & ~last, column, "is negative")
    gaps_kept, ends = np.abs(gaps) * ledger.kept, end_rows(ledger, column)
    times, systems = np.cumsum(gaps_kept), systems_of(ledger, column)
    if (gaps[last] < 0).any():
        ledger.note(f"The last gap, {figure(-gaps[last][0])}, is time without a failure.")
        ledger.leave_out(last, FAILURE_FREE)
    if not ends.any():
        return timed(ledger, column, times)
    order = np.argsort(systems, kind="stable")
    before = np.append(0, np.cumsum(np.bincount(systems, gaps_kept)))
    times[order] = np.cumsum(gaps_kept[order]) - before[systems[order]]
    return _with_ends(ledger, column, times, ends)


def from_times(ledger: Ledger, column: Column) -> FailureData:
    times = numbers_in(ledger, column)
    if (ends := end_rows(ledger, column)).any():
        return _with_ends(ledger, column, times, ends)
    read = times[ledger.kept]
    system = system_column(ledger, column)
    if system and rises_for_each_system(ledger, column):
        if np.unique(system.filled_down()[ledger.kept & passing(ledger)]).size > 1:
            ledger.warn(
                f"{quoted(column.name)} starts again for each {quoted(system.name)}, and all were "
                "read on one clock. If each has its own, add a row that ends each one's test."
            )
    elif not sequences.never_falls(read) and not sequences.newest_first(read):
        early = np.zeros(times.size, bool)
        early[ledger.kept] = np.diff(read, prepend=0) < 0
        ledger.note(
            f"The times under {quoted(column.name)} were sorted: they were out of order in "
            f"{ledger.places(early)}."
        )
    return timed(ledger, column, times)


def timed(ledger: Ledger, column: Column, times: Floats) -> FailureData:
    """The failures that pass the filters. Observation runs to the last time of any row."""
    ledger.leave_out(~passing(ledger), FILTERED_OUT)
    unit = unit_of(ledger, column)
    return FailureData.from_times(np.sort(times[ledger.kept]), end=times.max(), unit=unit)


def _with_ends(ledger: Ledger, column: Column, times: Floats, marked: Mask) -> FailureData:
    """Reads times with end rows. Systems tested side by side count as one, with their times
    summed."""
    system, systems = system_column(ledger, column), systems_of(ledger, column)
    if system:  # One that is filtered out was not observed.
        ledger.leave_out(~passing(ledger, [system]), FILTERED_OUT)
    marked, times = marked & ledger.kept, times * ledger.kept
    ends = latest(times, systems)
    earliest = ends - latest((ends[systems] - times) * ledger.kept, systems)
    closing = marked & (times == ends[systems])
    opening = marked & ~closing & np.isclose(times, earliest[systems])
    if (between := marked & ~closing & ~opening).any():
        ledger.warn(
            f"Marked as no failure, though failures follow: {ledger.places(between)}. If each row "
            "is the life of another unit, this is not the record of one system's growth."
        )
    if not (ledger.kept & ~marked & passing(ledger)).any():
        raise ReadError("No failure is left to count. Choose other filters.", "filters")
    if system and (tested := np.unique(systems[ledger.kept]).size) > 1:
        ledger.note(
            f"The test times of {tested} systems under {quoted(system.name)} were added up, as if "
            "they had run side by side."
        )
    ledger.leave_out(opening, Reason("start of a test", "starts of a test"))
    ledger.leave_out(marked, Reason("end of a test", "ends of a test"))
    return timed(ledger, column, _added_up(times, latest(times * opening, systems), ends))


def _added_up(times: Floats, starts: Floats, ends: Floats) -> Floats:
    """How long all the systems together had run at each of `times`."""

    def since(edges: Floats) -> Floats:
        passed = np.searchsorted(np.sort(edges), times)
        return floats(passed * times - np.append(0, np.cumsum(np.sort(edges)))[passed])

    return since(starts) - since(ends)
