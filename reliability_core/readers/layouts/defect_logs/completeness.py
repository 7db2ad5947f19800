"""Warnings that a defect log is partial, or that its dates are not what they seem."""

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection.pulled_columns import pulled_on
from reliability_core.readers.layouts.axes.calendar_axis import days_of, spoken
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.rows.identifiers import serial_numbers
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing.dates import DAY

_SOME_LENGTH = 20
# In seconds. It takes longer to report ten defects, but not to import them.
_AT_ONCE, _FEWEST_IMPORTED = 600.0, 10


def warn_if_one_state(ledger: Ledger, closings: Closings, opened: Floats) -> bool:
    """Warns if nothing is closed, or nothing is open: exports are often limited by status.

    Returns whether it warned that the open defects may be missing.
    """
    table, status = ledger.table, closings.status
    if closings.kind == "unknown" or len(table) < _SOME_LENGTH or pulled_on(table):
        return False
    still_open = np.isinf(closings.stamps[np.isfinite(opened)])
    none_closed = still_open.all() and not (status and status.closed.any())
    if still_open.any() and (not none_closed or ledger.options.closed_statuses):
        return False
    # Where no number is missing, nothing was left out, unless the closed ones come before them.
    if (serials := serial_numbers(table)) is not None:
        gapless = (np.diff(np.unique(serials[np.isfinite(serials)])) == 1).all()
        if gapless and not (none_closed and status and np.ptp(status.column.codes[ledger.kept])):
            return False
    elif not none_closed and _had_time_to_close(closings.stamps, opened):
        return False
    if none_closed:
        ledger.suspect(
            "No defect in the file is closed, so the export may have left the closed ones out: "
            "export every status, or say which statuses count as closed."
        )
    else:
        ledger.suspect(
            "No defect in the file is open, so the export may have left the open ones out: "
            "export every status, or say that the export is complete."
        )
    return not (none_closed or ledger.options.complete)


def _had_time_to_close(closed: Floats, opened: Floats) -> bool:
    """Whether even the last report came long enough before the last closing for most fixes."""
    delays = (closed - opened)[np.isfinite(closed - opened)]
    quiet = closed[np.isfinite(closed)].max(initial=0) - np.nanmax(opened)
    return bool(delays.size and quiet >= np.quantile(delays, 0.9))


def warn_if_swapped(ledger: Ledger, closings: Closings, opened: Floats) -> None:
    dated = np.isfinite(closings.stamps) & ledger.kept
    early = int((dated & (closings.stamps < opened // DAY * DAY)).sum())
    if early >= max(2, dated.sum() / 2) or early >= max(10, dated.sum() / 4):
        ledger.warn(
            f"{early:,} of the {dated.sum():,} closing dates lie before the day on which the "
            "defect was found: check that the two columns are not swapped, and the date order."
        )


def warn_if_imported(ledger: Ledger, opened: Floats) -> None:
    """Warns where a large share of the defects was created at once, which fakes a trend."""
    stamps = np.sort(opened[ledger.kept])
    days = stamps // DAY
    timed = bool((stamps % DAY > 0).mean() > 0.5)
    sizes = np.searchsorted(stamps, stamps + _AT_ONCE) - np.arange(stamps.size)
    peak, size = int(sizes.argmax()), int(sizes.max())
    other_days = np.unique(days[days != days[peak]], return_counts=True)[1]
    # A day of intense testing differs from an import only in its times, or else in its size.
    outstanding = other_days.size >= 3 and size >= (2 if timed else 5) * other_days.max()
    if outstanding and size >= max(_FEWEST_IMPORTED, (0.1 if timed else 0.2) * stamps.size):
        day = spoken(days_of(stamps)[peak].item())
        ledger.suspect(
            f"{size:,} of the {stamps.size:,} defects were created at once on {day}, as in a bulk "
            "import, which sets the trend: use the dates on which they were found, or set “From” "
            "to a later day and say that the export is complete."
        )
