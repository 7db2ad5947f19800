"""Turns one table into a reading, which says what became of every row."""

from collections.abc import Callable, Sequence

import numpy as np

from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.phrasing import figure, plural
from reliability_core.readers.detection.cross_checks import (
    check_counts,
    check_export,
    check_files,
    check_gaps,
    check_last_row,
    refuse_error_cells,
)
from reliability_core.readers.detection.layout import Layout, detect, layout_of
from reliability_core.readers.detection.totals import check_totals, leave_out_totals
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.layouts.axes.calendar_axis import (
    spoken,
    warn_of_added_time,
    warn_of_future,
)
from reliability_core.readers.layouts.counts.interval_counts import from_counts
from reliability_core.readers.layouts.defect_logs.log import from_log
from reliability_core.readers.layouts.failure_times import from_gaps, from_times
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.results import DatedRows, ReadError, Reading
from reliability_core.readers.tables.table import Table, is_value

# Options that apply to some layouts only, and so may go unused.
_OPTIONAL = {
    "effort_column": "An effort column",
    "planned_column": "A column of planned effort",
    "fixed_column": "A fixed count",
    "period": "A period to count by",
    "exact_times": "Exact times",
    "working_days": "Working days",
    "observed_until": "A last day of observation",
}


def interpret(
    ledger: Ledger, sheets: Sequence[Sheet], find: Callable[[Ledger], Layout] = layout_of
) -> Reading:
    table, options = ledger.table, ledger.options
    try:
        leave_out_totals(ledger)
        layout = detect(ledger, find)
        check_files(ledger, layout)
        refuse_error_cells(ledger, layout)
        data, dated = _failures(ledger, layout)
        if layout.kind in ("gaps", "times"):
            check_last_row(ledger)
        check_export(ledger, layout, sheets)
    except InputError as fault:
        error = fault if isinstance(fault, ReadError) else ReadError(str(fault))
        error.controls = tuple(c for c in ledger.controls.values() if c.option != "meanings")
        error.preview = ledger.preview(finished=False)
        raise error from None
    for option, words in _OPTIONAL.items():
        if getattr(options, option) and (option, None) not in ledger.controls:
            ledger.note(f"{words} cannot apply to this file as it is read, and had no effect.")
    if dated:
        warn_of_future(ledger)
        warn_of_added_time(ledger, data.calendar or data)
    summary = "; ".join(filter(None, [_extent(data, dated), ledger.left_out()])) + "."
    notes = (*ledger.notes, *_blanks(table), *_outside(table))
    controls = tuple(ledger.controls.values())
    preview = ledger.preview(finished=True)
    doubts = tuple(ledger.warnings), tuple(ledger.cautions)
    return Reading(data, summary, notes, preview, controls, dated, *doubts, tuple(ledger.values))


def _failures(ledger: Ledger, layout: Layout) -> tuple[FailureData, DatedRows | None]:
    if layout.kind == "log":
        return from_log(ledger, layout.values)
    _refuse_overlong_rows(ledger)
    if layout.kind != "times":
        check_totals(ledger, layout.values, running=layout.kind == "cumulative-counts")
    if layout.kind == "gaps":
        check_gaps(ledger, layout.values)
        return from_gaps(ledger, layout.values), None
    if layout.kind == "times":
        return from_times(ledger, layout.values), None
    if layout.kind == "counts":
        check_counts(ledger, layout.values)
    return from_counts(ledger, layout)


def _refuse_overlong_rows(ledger: Ledger) -> None:
    """Refuses rows with more cells than headings, as when a comma splits 37,5."""
    table = ledger.table
    last = table.columns[-1]
    if table.body.separator == "," and not last.heading and table.columns[0].heading:
        spilled = last.filled & (table.body.widths > table.header_width) & last.where(is_value)
        cause = "lies beyond the last heading, so a comma may have split a number"
        ledger.refuse_unreadable(spilled, last, cause)


def _extent(data: FailureData, dated: DatedRows | None) -> str:
    failures = plural(data.failures, data.noun)
    if dated is None:
        counted = data.kind == "counts" and data.size != data.end
        intervals = f" ({plural(data.size, 'interval')})" if counted else ""
        unit = data.clock.singular if data.end == 1 else data.clock.unit
        return f"{failures} in {figure(data.end, 5)} {unit}{intervals}"
    first, last = dated.covered or (dated.days.min().item(), dated.days.max().item())
    if first == last:
        return f"{failures} on {spoken(last)}"
    return f"{failures} from {spoken(first, year=first.year != last.year)} to {spoken(last)}"


def _blanks(table: Table) -> list[str]:
    """A note on the empty rows in a single column, which may be missing numbers."""
    numbers = table.body.numbers
    blank = numbers[:-1][np.diff(numbers) > 1] + 1
    if len(table.columns) > 1 or not blank.size:
        return []
    return [f"Skipped as empty: {table.body.noun} {listed(list(blank))}."]


def _outside(table: Table) -> list[str]:
    if not table.outside:
        return []
    numbers = np.sort(np.concatenate([part.numbers for part in table.outside]))
    noun, example = table.outside[0].noun, " ".join(table.outside[0].cells(0))
    return [
        f"Outside the table, and so not counted: {noun}{'s' * (numbers.size > 1)} "
        f"{listed(list(numbers))} ({quoted(example, 40)})."
    ]
