"""Picks the column of dates, of times or of intervals. Asks if several would do."""

import re
from itertools import permutations

import numpy as np

from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.date_columns import earliest
from reliability_core.readers.detection.number_columns import sampled_numbers
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import Kind
from reliability_core.readers.parsing.headings import date_role
from reliability_core.readers.parsing.periods import IN_A_YEAR
from reliability_core.readers.parsing.vocabulary import ENDING, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.tables.arrangement import is_sequence
from reliability_core.readers.tables.table import Column, spread

TRACKER_ROLES = (Role.TITLE, Role.TYPE, Role.OUTCOME, Role.LABELS)
_NEVER_THE_DATE = (Role.LATER, Role.OTHER, Role.OUTCOME, Role.TITLE, Role.ID, Role.LABELS)
_SCALED = Words("normali*, scaled, relative, unitary")
_SAMPLE = 60
_MOST_MEASURES = 64
MOST_COMPARED = 8


def measures(ledger: Ledger, *roles: Role) -> list[Column]:
    """The numeric columns; only those of `roles`, if any are given."""
    columns = ledger.table.having(*roles) if roles else ledger.table.columns
    return [column for column in columns if column.numeric][:_MOST_MEASURES]


def date_column(ledger: Ledger) -> Column | None:
    """Returns the column of the dates on which failures were found, or None."""
    dated = [c for c in ledger.table.columns if c.role not in _NEVER_THE_DATE and c.dated]
    for role in (Role.CREATED, Role.FOUND, Role.DATE, Role.UNKNOWN):
        found = [column for column in dated if date_role(fold(column.heading)) == role]
        if role == Role.CREATED and found:  # "Created" rather than "Parent created"
            fewest = min(len(fold(column.heading).split()) for column in found)
            found = [column for column in found if len(fold(column.heading).split()) == fewest]
        if len(found) > 1:
            first = earliest(found[:MOST_COMPARED])
            found = [first] if first else found
            if first:
                ledger.note(f"Of several date columns, {quoted(first.name)} comes first in time.")
        if found:
            return _only(found, "the date on which each failure was found")
    # An unreadable created date should give an error that shows the cell.
    unread = (c for c in ledger.table.having(Role.CREATED) if not c.numeric)
    return next((column for column in unread if re.search(r"\d", column.sample[0])), None)


def time_column(ledger: Ledger, kind: Kind | None, numbered: bool = False) -> Column | None:
    """Returns the column of gaps or failure times. If failures are `numbered`, a rising one is the
    time."""
    gaps, times = measures(ledger, Role.GAP), measures(ledger, Role.FAILURE_TIME)
    exact = [column for column in times if column.heading.lower() == "ft"]
    if kind == "gaps" and gaps:
        return gaps[0]
    if gaps and not exact and kind is None and (gaps[0].filled.all() or not times):
        gap = _only(gaps, "the times between failures")
        return next((each for each in times[:1] if _rounded_from(ledger, gap, each)), gap)
    if times:
        return (exact or times)[0]
    loose = measures(ledger, Role.TIME, Role.LENGTH) or measures(ledger, Role.EFFORT)
    if not loose and (kind or not ledger.table.having(*TRACKER_ROLES)):
        roles = (Role.UNKNOWN, Role.FOUND, Role.DATE) if numbered else (Role.UNKNOWN,)
        loose = without_numbering(ledger, measures(ledger, *roles))
    loose = loose or without_numbering(ledger, measures(ledger, Role.PERIOD))
    if len(ledger.table.columns) == 1 and not ledger.table.having(Role.ID):
        loose = loose or without_numbering(ledger, measures(ledger))
    if pair := running_pair(ledger, loose):
        return pair[kind == "times"]
    if numbered and len(loose) > 1:
        rising = [each for each in loose if sequences.never_falls(sampled_numbers(ledger, each))]
        values = [sampled_numbers(ledger, each) for each in rising]
        if rising and all(sequences.in_proportion(values[0], each) for each in values):
            return min(rising, key=lambda each: _SCALED.within(fold(each.heading)))
    if not loose and kind:
        loose = gaps or measures(ledger, Role.COUNT, Role.UNKNOWN)[-1:]
    return _only(loose, "the failure times") if loose else None


def interval_column(ledger: Ledger, count: Column) -> Column | None:
    """Returns the column that gives each count's interval, or None if each row is one interval."""
    periods = [column for column in ledger.table.having(Role.PERIOD) if column is not count]
    # A week is a time; an interval or a round only numbers the rows.
    calendar = [column for column in periods if column.unit]
    year = year_column(ledger)
    finer = [column for column in periods if year and column is not year]
    by_preference = (
        measures(ledger, Role.LENGTH, Role.GAP),
        [column for unit in IN_A_YEAR for column in finer if column.unit == unit] or finer,
        sorted(calendar, key=lambda column: -_intervals_in_order(ledger, column)),
        measures(ledger, Role.FAILURE_TIME),
        measures(ledger, Role.TIME),
        periods,
        [column for column in ledger.table.columns if labels_periods(ledger, column)],
    )
    for columns in by_preference:
        if others := [column for column in columns if column is not count]:
            return _closing_first(others)[0]
    counted = [count.name, *ledger.used]
    unnamed = _closing_first([c for c in measures(ledger, Role.UNKNOWN) if c.name not in counted])
    if unnamed and (
        not unnamed[0].heading or sequences.mostly_rises(sampled_numbers(ledger, unnamed[0]))
    ):
        totals = sequences.adds_up_to(
            sampled_numbers(ledger, count), sampled_numbers(ledger, unnamed[0])
        )
        return None if totals else unnamed[0]
    first = ledger.table.columns[0]
    if not first.numeric and first.sample and not ledger.options.kind:
        raise NoFailureDataError(
            f"{quoted(count.name)} is counted by {quoted(first.name)}, which is not a time. Add a "
            "column of dates, or say that the file holds failures in each interval.",
            "kind",
        )
    return next(iter(measures(ledger, Role.EFFORT)), None)


def year_column(ledger: Ledger) -> Column | None:
    """The column that tells in which of several years each period lies."""
    for column in ledger.table.having(Role.PERIOD):
        years = np.unique(sampled_numbers(ledger, column))
        if column.unit == "years" and years.size > 1 and years[0] > 1900:
            return column
    return None


def _rounded_from(ledger: Ledger, gaps: Column, times: Column) -> bool:
    """Whether the gaps are rounded differences of the times."""
    parts, totals = sampled_numbers(ledger, gaps), sampled_numbers(ledger, times)
    return sequences.adds_up_to(parts, totals) and not np.isclose(parts.sum(), totals[-1], 1e-9)


def _only(columns: list[Column], what: str) -> Column:
    if len(columns) > 1:
        names = listed([quoted(column.name, 30) for column in columns], 8)
        raise ReadError(f"Which column holds {what}? Choose one of {names}.", "time_column")
    return columns[0]


def _closing_first(columns: list[Column]) -> list[Column]:
    """Sorts the columns that end an interval, such as "To", first."""
    return sorted(columns, key=lambda column: not ENDING.within(fold(column.heading)))


def _intervals_in_order(ledger: Ledger, column: Column) -> int:
    """Returns the number of periods in a column, or 0 if its numbers do not mostly rise."""
    values = sampled_numbers(ledger, column)
    return len(column.distinct[0]) if sequences.mostly_rises(values) or not column.numeric else 0


def labels_periods(ledger: Ledger, column: Column) -> bool:
    codes = column.codes[ledger.kept & column.filled]
    labels = list(column.texts[codes[spread(codes.size, _SAMPLE)]])
    unnamed = column.role in (Role.UNKNOWN, Role.DATE, Role.TIME, Role.OTHER)
    return unnamed and not column.numeric and is_sequence(labels[:-1] or labels)


def one_row_a_day(ledger: Ledger, dates: Column) -> bool:
    codes = dates.codes[ledger.kept & dates.filled]
    return not has_clock_times(dates) and np.unique(codes).size == codes.size


def has_clock_times(dates: Column) -> bool:
    clocks = (re.search(r"\d:\d\d", text) for text in dates.sample)
    return len({clock[0] for clock in clocks if clock}) > 2


def without_numbering(ledger: Ledger, columns: list[Column]) -> list[Column]:
    return [
        column for column in columns if not sequences.is_numbering(sampled_numbers(ledger, column))
    ]


def running_pair(ledger: Ledger, columns: list[Column]) -> tuple[Column, Column] | None:
    """A column, and another that is its running total."""
    values = {column: sampled_numbers(ledger, column) for column in columns[:MOST_COMPARED]}
    pairs = permutations(values, 2)
    return next(((a, b) for a, b in pairs if sequences.adds_up_to(values[a], values[b])), None)
