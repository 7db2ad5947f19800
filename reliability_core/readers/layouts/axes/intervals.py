"""Where each row's interval ends, from a column of periods, running times or lengths."""

import re
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.phrasing import figure
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.number_columns import numbers_in, sampled_numbers
from reliability_core.readers.layouts.axes.repeated_periods import has_groups, years_of
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.options import Intervals
from reliability_core.readers.parsing.periods import IN_A_YEAR
from reliability_core.readers.parsing.vocabulary import CUMULATIVE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

_CHOICES = {"ends": "The running total at each interval's end", "lengths": "Each interval's length"}
_STATED_LENGTH = re.compile(r"interval length ?[=:] ?([1-9]\d{0,12}(?:\.\d+)?)", re.I)


class Rows(NamedTuple):
    """The rows observed, in order of time, and the interval of the data that each falls in."""

    order: Ints
    intervals: Ints


def stated_length(ledger: Ledger) -> float:
    """The intervals' length where the text above the table gives it, and else 1."""
    stated = filter(None, map(_STATED_LENGTH.search, ledger.table.prose))
    return next((float(length[1]) for length in stated), 1.0)


def along(ledger: Ledger, column: Column, counts: Floats) -> Floats:
    """The ends from a numeric column, whether it holds ends or lengths."""
    values = numbers_in(ledger, column)
    if holds_lengths(ledger, column, values[ledger.kept]):
        return _summed(ledger, values)
    if column.role == Role.PERIOD or _numbers_from_zero(values[ledger.kept], counts[ledger.kept]):
        return _from_period_numbers(ledger, column, values)
    if not sequences.newest_first(values[ledger.kept]):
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
    """Raises an error at the first of `rows`, taken in that order, where a running total goes
    down."""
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


def _meaning(ledger: Ledger, column: Column, values: Floats) -> Intervals | None:
    if column.role == Role.FAILURE_TIME or CUMULATIVE.within(fold(column.heading)):
        return "ends"
    if column.role in (Role.LENGTH, Role.GAP) or ledger.table.having(Role.INDICATOR):
        return "lengths"
    distinct = np.unique(values).size
    if distinct == 1:
        return "lengths"
    if column.role == Role.PERIOD:
        counting = 2 * np.count_nonzero(np.abs(np.diff(values)) == 1) > values.size and distinct > 3
        repeats_explained = has_groups(ledger, column) or years_of(ledger, column) is not None
        return "ends" if distinct > 0.6 * values.size or counting or repeats_explained else None
    if sequences.newest_first(values) and distinct == values.size > 4:
        return "ends"
    if sequences.never_falls(values):
        return "ends" if distinct > 0.6 * values.size else None
    return "ends" if sequences.mostly_rises(values) and distinct > 0.8 * values.size else "lengths"


def _summed(ledger: Ledger, lengths: Floats) -> Floats:
    """Adds up the lengths into interval ends. An interval listed once per severity counts once."""
    rows = np.flatnonzero(ledger.kept)
    starts_anew = np.ones(rows.size, bool)
    for column in ledger.table.having(Role.PERIOD)[:1]:
        periods = sampled_numbers(ledger, column) if column.numeric else column.codes[rows]
        if periods.size == rows.size and column.name not in ledger.used:
            starts_anew[1:] = np.diff(periods) != 0
    return ledger.per_row(np.cumsum(lengths[rows] * starts_anew))


def _numbers_from_zero(values: Floats, counts: Floats) -> bool:
    return values.size > 1 and values[0] == 0 < counts[0] and np.ptp(np.diff(values)) == 0


def _from_period_numbers(ledger: Ledger, column: Column, values: Floats) -> Floats:
    """Interval ends from period numbers, which may start late or restart at New Year."""
    numbers = values[ledger.kept]
    if numbers.size and numbers.min() > 190_000:  # 202552, 202601
        return floats(np.searchsorted(np.unique(numbers), values) + 1)
    if cycle := IN_A_YEAR.get(column.unit or ""):
        numbers = _across_years(ledger, column, numbers, cycle)
    elif (years := years_of(ledger, column)) is not None:  # sprints, numbered anew each year
        return ledger.per_row(
            np.unique(years + numbers / (numbers.max() + 1), return_inverse=True)[1] + 1
        )
    distinct = np.unique(numbers)
    runs = 1 + np.count_nonzero(np.diff(numbers))
    if runs > distinct.size > 0 and not has_groups(ledger, column):
        later = np.setdiff1d(np.arange(numbers.size), np.unique(numbers, return_index=True)[1])
        row = np.flatnonzero(ledger.kept)[later[0]]
        raise ledger.fault(row, column, "comes a second time. Give each interval its own number.")
    step = np.diff(distinct).min() if distinct.size > 1 else 1.0
    evenly = distinct.size > 1 and np.median(np.diff(distinct)) == step
    shift = distinct[0] - step if evenly and not 0 < distinct[0] <= step else 0.0
    if shift:
        ledger.note(f"{column.name} {distinct[0]:g} is the first interval. The command calls it 1.")
    return ledger.per_row(numbers - shift)


def _across_years(ledger: Ledger, column: Column, numbers: Floats, cycle: int) -> Floats:
    """Numbers that carry on past New Year, going by the rows' order or else by their years."""
    years, margin = years_of(ledger, column), cycle // 20 + (cycle > 4)
    for way in (1, -1):
        run = numbers[::way]
        steps = np.diff(run)
        new_years = (steps < 0) & (run[:-1] >= cycle - margin) & (run[1:] <= 1 + margin)
        carried = run + np.append(0, np.cumsum(new_years * np.maximum(run[:-1], cycle)))
        unbroken = np.all((steps >= 0) | new_years) and np.all(np.diff(carried) < cycle / 2)
        forwards = years is None or sequences.never_falls(years[::way])
        restarts = has_groups(ledger, column) and years is None and run[:1].tolist() == [1]
        if new_years.any() and unbroken and forwards and not restarts:
            return floats(carried[::way])
    if years is not None and numbers.max() <= cycle + 1:
        long_years = np.unique(years[numbers > cycle])  # with a week 53
        earlier = (years - years.min()) * cycle + np.searchsorted(long_years, years)
        return floats(numbers + earlier)
    if np.diff(np.unique(numbers)).max(initial=0) > cycle / 2 and numbers.max() <= cycle + 1:
        ledger.warn(
            f"{quoted(column.name)} skips over half a year: if testing passed New Year, "
            "add a column with the year."
        )
    return numbers
