"""Where each row's interval ends, from a column of periods, running times or lengths."""

import re

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.phrasing import figure
from reliability_core.readers.detection import shapes
from reliability_core.readers.detection.values import glimpse, numbers_in
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.options import Intervals
from reliability_core.readers.results import ReadError
from reliability_core.readers.spelling.headings import CUMULATIVE, Role
from reliability_core.readers.spelling.words import fold
from reliability_core.readers.tables.table import Column

_CHOICES = {"ends": "The running total at each interval's end", "lengths": "Each interval's length"}
_STATED_LENGTH = re.compile(r"interval length ?[=:] ?([1-9]\d{0,12}(?:\.\d+)?)", re.I)


def stated_length(ledger: Ledger) -> float:
    """The intervals' length where the text above the table gives it, and else 1."""
    stated = filter(None, map(_STATED_LENGTH.search, ledger.table.prose))
    return next((float(length[1]) for length in stated), 1.0)


def in_file_order(ledger: Ledger, column: Column | None) -> Floats:
    """One interval for each label, such as "Sprint 4", or for each row."""
    if column is None:
        return floats(np.cumsum(ledger.kept))
    ledger.used.append(column.name)
    # A blank label under a merged cell belongs to the label above it.
    labelled = np.maximum.accumulate(np.where(column.filled, np.arange(column.codes.size), 0))
    codes = column.codes[labelled][ledger.kept]
    if _has_groups(ledger, column):
        _, first, which = np.unique(codes, return_index=True, return_inverse=True)
        order = np.argsort(np.argsort(first))[which] + 1
    else:  # a second "Jan" is another year's
        order = np.cumsum(np.diff(codes, prepend=-1) != 0)
    labels = column.texts[codes[np.unique(order, return_index=True)[1]]]
    keys = [tuple(map(int, re.findall(r"\d{1,9}", label))) for label in labels]
    newest_first = len(keys) > 2 and all(keys) and keys == sorted(set(keys), reverse=True)
    return _per_row(ledger, len(keys) + 1 - order if newest_first else order)


def along(ledger: Ledger, column: Column, counts: Floats) -> Floats:
    """The ends from a numeric column, whether it holds ends or lengths."""
    values = numbers_in(ledger, column)
    if holds_lengths(ledger, column, values[ledger.kept]):
        return _summed(ledger, values)
    if column.role == Role.PERIOD or _numbers_from_zero(values[ledger.kept], counts[ledger.kept]):
        return _from_period_numbers(ledger, column, values)
    if not shapes.newest_first(values[ledger.kept]):
        refuse_falls(ledger, column, values, np.flatnonzero(ledger.kept))
    return values


def holds_lengths(ledger: Ledger, column: Column, values: Floats) -> bool:
    meaning = ledger.options.intervals or _meaning(ledger, column, values)
    ledger.offer_choice("intervals", f"{quoted(column.name, 30)} gives", meaning, _CHOICES)
    if meaning is None:
        raise ReadError(
            f"Does {quoted(column.name)} give each interval's length, or the running total at its "
            "end? Its numbers could be either. Say which.",
            "intervals",
        )
    return meaning == "lengths"


def refuse_falls(ledger: Ledger, column: Column, totals: Floats, rows: Ints) -> None:
    """Stops at the first of `rows`, taken in that order, where a running total goes down."""
    falls = np.flatnonzero(np.diff(totals[rows]) < 0)
    if falls.size:
        before, row = rows[falls[0]], rows[falls[0] + 1]
        first = ledger.table.columns[0]
        where = "" if first is column else f" (at {first.name} {quoted(first.text(row), 20)})"
        raise ledger.fault(
            row,
            column,
            f"is less than the {figure(totals[before], 6)} before it{where}, but a cumulative "
            "value cannot fall. Correct one of the two.",
        )


def _per_row(ledger: Ledger, values: ArrayLike) -> Floats:
    """Values for the rows that are counted, set out over all rows."""
    spread = np.zeros(len(ledger.table))
    spread[ledger.kept] = values
    return spread


def _has_groups(ledger: Ledger, axis: Column) -> bool:
    """Whether a column such as a team's name explains why intervals are listed several times."""
    others = (column for column in ledger.table.columns if column is not axis)
    return any(
        c.role == Role.SEVERITY or (c.filled[ledger.kept].all() and not c.numeric) for c in others
    )


def _meaning(ledger: Ledger, column: Column, values: Floats) -> Intervals | None:
    if column.role == Role.FAILURE_TIME or CUMULATIVE.within(fold(column.heading)):
        return "ends"
    if column.role in (Role.LENGTH, Role.GAP) or ledger.table.having(Role.INDICATOR):
        return "lengths"
    distinct = np.unique(values).size
    if distinct == 1:
        return "lengths"
    if column.role == Role.PERIOD:
        return "ends" if distinct > 0.6 * values.size or _has_groups(ledger, column) else None
    if shapes.newest_first(values) and distinct == values.size > 4:
        return "ends"
    if shapes.never_falls(values):
        return "ends" if distinct > 0.6 * values.size else None
    return "ends" if shapes.mostly_rises(values) and distinct > 0.8 * values.size else "lengths"


def _summed(ledger: Ledger, lengths: Floats) -> Floats:
    """An interval that is listed once for each severity has its length counted once."""
    rows = np.flatnonzero(ledger.kept)
    starts_anew = np.ones(rows.size, bool)
    for column in ledger.table.having(Role.PERIOD)[:1]:
        periods = glimpse(ledger, column) if column.numeric else column.codes[rows]
        if periods.size == rows.size and column.name not in ledger.used:
            starts_anew[1:] = np.diff(periods) != 0
    return _per_row(ledger, np.cumsum(lengths[rows] * starts_anew))


def _numbers_from_zero(values: Floats, counts: Floats) -> bool:
    return values.size > 1 and values[0] == 0 < counts[0] and np.ptp(np.diff(values)) == 0


def _from_period_numbers(ledger: Ledger, column: Column, values: Floats) -> Floats:
    """Week 14 may be the first of testing, and week 1 may follow week 52."""
    numbers = values[ledger.kept]
    if numbers.size and numbers.min() > 190_000:  # 202552, 202601
        return floats(np.searchsorted(np.unique(numbers), values) + 1)
    steps = np.diff(numbers)
    cycle = {"weeks": 52, "months": 12}.get(column.unit or "", np.inf)
    new_years = (steps < 0) & (numbers[:-1] >= cycle - 2) & (numbers[1:] <= 3)
    if new_years.any() and np.all((steps >= 0) | new_years):
        numbers = numbers + np.append(0, np.cumsum(new_years * np.maximum(numbers[:-1], cycle)))
    distinct = np.unique(numbers)
    runs = 1 + np.count_nonzero(np.diff(numbers))
    if runs > distinct.size > 0 and not _has_groups(ledger, column):
        later = np.setdiff1d(np.arange(numbers.size), np.unique(numbers, return_index=True)[1])
        row = np.flatnonzero(ledger.kept)[later[0]]
        raise ledger.fault(row, column, "comes a second time. Give each interval its own number.")
    step = np.diff(distinct).min() if distinct.size > 1 else 1.0
    evenly = distinct.size > 1 and np.median(np.diff(distinct)) == step
    shift = distinct[0] - step if evenly and not 0 < distinct[0] <= step else 0.0
    if shift:
        ledger.note(f"{column.name} {distinct[0]:g} is the first interval, and is numbered from 1.")
    return _per_row(ledger, numbers - shift)
