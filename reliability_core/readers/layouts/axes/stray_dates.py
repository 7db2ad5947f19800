"""Finds dates that are probably mistyped. Even one stretches the time axis and changes every
result."""

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.readers.layouts.rows.identifiers import serial_numbers
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.results import Days

_FEWEST_ROWS = 6
_YEAR = 365
# The days, around that of its neighbour by identifier, which a date may have been meant for.
_NEARBY = np.arange(-7, 8)


def warn_of_strays(ledger: Ledger, days: Days, among: Mask) -> None:
    """Warns of counted dates far from those `among` these rows, so that a filter creates no
    outlier."""
    if among.sum() < _FEWEST_ROWS:
        return
    strays = np.zeros(among.size, bool)
    strays[among] = _strays(ledger, floats(days[among].astype(int)), among)
    if (counted := strays & ledger.kept).any():
        ledger.warn(
            f"A date such as {days[counted][0]} lies far from all the others, which stretches the "
            f"time observed: check the date in {ledger.places(counted)}."
        )


def _strays(ledger: Ledger, days: Floats, among: Mask) -> Mask:
    first, last = _bulk(days)
    span, distance = last - first, np.maximum(first - days, days - last)
    outside = distance > span / 2
    if not outside.any():
        return outside
    serials = serial_numbers(ledger.table)
    by_id = None if serials is None else _against_order(serials[among], days, distance, span)
    if by_id is not None:
        return outside & by_id
    # A file sorted by date has its stray dates in order too, so row order cannot clear a date.
    by_row = _against_order(floats(np.arange(days.size)), days, distance, span)
    far = distance >= max(span, min(max(3 * span, 30), _YEAR / 2))
    return far if by_row is None else far | (outside & by_row)


def _bulk(days: Floats) -> tuple[float, float]:
    """Returns the first and last day of the main body of dates, up to a long gap on either side."""
    ordered = np.sort(days)
    few = max(days.size // 10, 1 + (days.size >= 12))
    silences = np.flatnonzero(np.diff(ordered) > max(14, (ordered[-few - 1] - ordered[few]) / 2))
    first = silences[silences < few].max(initial=-1) + 1
    last = silences[silences >= days.size - few - 1].min(initial=days.size - 1)
    return ordered[first], ordered[last]


def _against_order(places: Floats, days: Floats, distance: Floats, span: float) -> Mask | None:
    """Marks the dates that conflict with their place in the order. None if places do not follow
    dates."""
    known = np.flatnonzero((distance <= 0) & np.isfinite(places))
    known = known[np.lexsort((days[known], places[known]))]
    agreement = _agreement(days[known]) if np.unique(places[known]).size > 2 else 0
    if abs(agreement) < 0.6:
        return None
    at = np.searchsorted(places[known], places)
    late = (days > days[known[0]]) == (agreement > 0)
    passed = np.where(late, known.size - at, at)
    rows = np.flatnonzero((distance > 0) & np.isfinite(places))
    neighbours = days[known[np.clip(at[rows, None] + [-1, 0], 0, known.size - 1)]]
    year, month = np.zeros((2, days.size), bool)
    year[rows], month[rows] = _one_slip_from(days[rows], neighbours)
    # An issue that was moved from another project is out of order too, but is not mistyped.
    misplaced = (passed > 1) & (year | month | (distance > 3 * span))
    # The first row and the last keep to the order in any year.
    alone = np.where(late, (late & (distance > 0)).sum(), (~late & (distance > 0)).sum()) == 1
    misplaced |= alone & year & (distance > 3 * span)
    return np.asarray(misplaced | (distance > 8 * _YEAR + 10 * span))


def _agreement(days: Floats) -> float:
    """Returns the rank correlation of the days with their order, or 1 if all are the same day."""
    ordered = np.sort(days)
    ranks = np.searchsorted(ordered, days) + np.searchsorted(ordered, days, "right")
    return float(np.corrcoef(ranks, np.arange(days.size))[0, 1]) if np.ptp(days) else 1.0


def _one_slip_from(days: Floats, neighbours: Floats) -> tuple[Mask, Mask]:
    """Whether another year would bring each day close to a neighbour; and whether another month."""
    year, month, day = _fields(days[:, None, None])
    near_year, near_month, near_day = _fields(neighbours[:, :, None] + _NEARBY)
    swapped = (month == near_day) & (day == near_month)
    by_year = (month == near_month) & (day == near_day)
    by_month = (year == near_year) & ((day == near_day) | swapped)
    return by_year.any(axis=(1, 2)), by_month.any(axis=(1, 2))


def _fields(days: Floats) -> tuple[Ints, Ints, Ints]:
    """The year, and the month and day counted from 0."""
    dates = days.astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    return months.astype(int) // 12, months.astype(int) % 12, (dates - months).astype(int)
