"""Picks the column of dates, of counts, of times or of intervals. Asks if several would do."""

import re
from itertools import permutations

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection import shapes
from reliability_core.readers.detection.stamps import earliest
from reliability_core.readers.detection.values import glimpse
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import Kind
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.spelling.headings import (
    CUMULATIVE,
    ENDING,
    FAILURE,
    Role,
    date_role,
    is_unit,
)
from reliability_core.readers.spelling.words import fold
from reliability_core.readers.tables.arrangement import is_sequence
from reliability_core.readers.tables.table import Column

_TRACKER_ROLES = (Role.TITLE, Role.TYPE, Role.OUTCOME, Role.LABELS)
_NEVER_THE_DATE = (Role.LATER, Role.OTHER, Role.OUTCOME, Role.TITLE, Role.ID, Role.LABELS)
_SINGULARS = ("bug", "defect", "issue", "ticket", "incident", "error", "failure", "fault")
_MOST_MEASURES = 64
_MOST_COMPARED = 8


def measures(ledger: Ledger, *roles: Role) -> list[Column]:
    """The numeric columns; only those of `roles`, if any are given."""
    columns = ledger.table.having(*roles) if roles else ledger.table.columns
    return [column for column in columns if column.numeric][:_MOST_MEASURES]


def date_column(ledger: Ledger) -> Column | None:
    """When each failure was found: never when it was changed or closed."""
    dated = [c for c in ledger.table.columns if c.role not in _NEVER_THE_DATE and c.dated]
    for role in (Role.CREATED, Role.FOUND, Role.DATE, Role.UNKNOWN):
        found = [column for column in dated if date_role(fold(column.heading)) == role]
        if role == Role.CREATED and found:  # "Created" rather than "Parent created"
            fewest = min(len(fold(column.heading).split()) for column in found)
            found = [column for column in found if len(fold(column.heading).split()) == fewest]
        if len(found) > 1:
            first = earliest(found[:_MOST_COMPARED])
            found = [first] if first else found
            if first:
                ledger.note(f"Of several date columns, {quoted(first.name)} comes first in time.")
        if found:
            return _only(found, "the date on which each failure was found", "time_column")
    # A created date that cannot be read deserves an error that shows the cell.
    unread = (c for c in ledger.table.having(Role.CREATED) if not c.numeric)
    return next((column for column in unread if re.search(r"\d", column.sample[0])), None)


def count_column(ledger: Ledger, time: Column | None) -> Column | None:
    roles = (Role.COUNT, Role.CUMULATIVE_COUNT, Role.CREATED, Role.FOUND)
    named = [c for c in measures(ledger, *roles) if c is not time and _counts_failures(ledger, c)]
    if not named:
        return _unnamed_count_column(ledger, time)
    values = {column: glimpse(ledger, column) for column in named}
    totals = [column for column in named if column.role == Role.CUMULATIVE_COUNT]
    for part, total in permutations(named[:_MOST_COMPARED], 2):
        if total in totals and shapes.adds_up_to(values[part], values[total]):
            return part
    sums = [column for column in totals if not CUMULATIVE.within(fold(column.heading))]
    sums = [column for column in sums if not shapes.mostly_rises(values[column])]
    counts = [column for column in named if column not in totals]
    found = [column for column in counts if date_role(fold(column.heading)) != Role.UNKNOWN]
    failures = [column for column in counts if FAILURE.within(fold(column.heading))]
    if len(counts) == 1 and totals and (not sums or fold(counts[0].heading) == "fc"):
        ledger.note(
            f"{quoted(counts[0].name)} does not add up to {quoted(totals[0].name)}. "
            "The first was used."
        )
        return counts[0]
    candidates = sums or found or failures or counts or totals
    return _only(candidates, "the failure counts", "count_column")


def time_column(ledger: Ledger, kind: Kind | None) -> Column | None:
    """The gaps or the failure times."""
    gaps, times = measures(ledger, Role.GAP), measures(ledger, Role.FAILURE_TIME)
    exact = [column for column in times if column.heading.lower() == "ft"]
    if kind == "gaps" and gaps:
        return gaps[0]
    if gaps and not exact and kind is None and (gaps[0].filled.all() or not times):
        return _only(gaps, "the times between failures", "time_column")
    if times:
        return (exact or times)[0]
    loose = measures(ledger, Role.TIME, Role.LENGTH) or measures(ledger, Role.EFFORT)
    if not loose and (kind or not ledger.table.having(*_TRACKER_ROLES)):
        loose = _without_numbering(ledger, measures(ledger, Role.UNKNOWN))
    loose = loose or _without_numbering(ledger, measures(ledger, Role.PERIOD))
    if len(ledger.table.columns) == 1 and not ledger.table.having(Role.ID):
        loose = loose or _without_numbering(ledger, measures(ledger))
    if pair := _running_pair(ledger, loose):
        return pair[kind == "times"]
    if not loose and kind:
        loose = gaps or measures(ledger, Role.COUNT, Role.UNKNOWN)[-1:]
    return _only(loose, "the failure times", "time_column") if loose else None


def interval_column(ledger: Ledger, count: Column) -> Column | None:
    """What the counts run along. None: each row is one interval."""
    periods = [column for column in ledger.table.having(Role.PERIOD) if column is not count]
    # A week is a time; an interval or a round only numbers the rows.
    calendar = [column for column in periods if column.unit]
    by_preference = (
        measures(ledger, Role.LENGTH, Role.GAP),
        sorted(calendar, key=lambda column: -_intervals_in_order(ledger, column)),
        measures(ledger, Role.FAILURE_TIME),
        measures(ledger, Role.TIME),
        periods,
        [column for column in ledger.table.columns if _labels_periods(column)],
    )
    for columns in by_preference:
        if others := [column for column in columns if column is not count]:
            return _closing_first(others)[0]
    unnamed = _closing_first([c for c in measures(ledger, Role.UNKNOWN) if c is not count])
    if unnamed and (not unnamed[0].heading or shapes.mostly_rises(glimpse(ledger, unnamed[0]))):
        totals = shapes.adds_up_to(glimpse(ledger, count), glimpse(ledger, unnamed[0]))
        return None if totals else unnamed[0]
    first = ledger.table.columns[0]
    if not first.numeric and first.sample and not ledger.options.kind:
        raise NoFailureDataError(
            f"{quoted(count.name)} is counted by {quoted(first.name)}, which is not a time. Add a "
            "column of dates, or say that the file holds failures in each interval.",
            "kind",
        )
    return next(iter(measures(ledger, Role.EFFORT)), None)


def _only(columns: list[Column], what: str, option: str) -> Column:
    if len(columns) > 1:
        names = listed([quoted(column.name, 30) for column in columns], 8)
        raise ReadError(f"Which column holds {what}? Choose one of {names}.", option)
    return columns[0]


def _closing_first(columns: list[Column]) -> list[Column]:
    """Of "From" and "To", the second says where an interval ends."""
    return sorted(columns, key=lambda column: not ENDING.within(fold(column.heading)))


def _intervals_in_order(ledger: Ledger, column: Column) -> int:
    """Of year, month and day, the finest that does not keep starting again."""
    values = glimpse(ledger, column)
    return len(column.distinct[0]) if shapes.mostly_rises(values) or not column.numeric else 0


def _labels_periods(column: Column) -> bool:
    unnamed = column.role in (Role.UNKNOWN, Role.DATE, Role.TIME, Role.OTHER)
    return unnamed and not column.numeric and is_sequence(column.sample[:-1] or column.sample)


def _counts_failures(ledger: Ledger, column: Column) -> bool:
    """False for a column that counts something about each failure, or that numbers them."""
    table, heading = ledger.table, fold(column.heading)
    descriptions = len({each.role for each in table.having(*_TRACKER_ROLES)})
    if table.having(Role.ID) and descriptions > (1 if FAILURE.within(heading) else 0):
        return False
    if len(table.columns) == 1 and len(heading.split()) > 3:  # perhaps a title, above gaps
        running = column.role == Role.CUMULATIVE_COUNT
        return running or shapes.could_be_counts(glimpse(ledger, column))
    by_convention = heading == "fc" or bool(table.having(Role.INDICATOR))
    return by_convention or not _numbers_failures(ledger, column)


def _numbers_failures(ledger: Ledger, column: Column) -> bool:
    values, singular = glimpse(ledger, column), fold(column.heading) in _SINGULARS
    if not shapes.is_numbering(values):
        dated = any(each.dated for each in ledger.table.columns)
        return singular and dated and _like_identifiers(values)
    # Counts of 1, 2, 3, ... at uneven times are single failures, each with its time.
    times = measures(ledger, Role.TIME, Role.FAILURE_TIME, Role.GAP, Role.PERIOD, Role.UNKNOWN)
    uneven = any(np.unique(np.diff(glimpse(ledger, each))).size > 1 for each in times)
    return (singular and values.size > 3) or (uneven and (singular or values.min() == 1))


def _like_identifiers(values: Floats) -> bool:
    return bool(values.size and values.min() > 0 and np.median(values) > 99)


def _unnamed_count_column(ledger: Ledger, time: Column | None) -> Column | None:
    """Whole numbers without a known heading, beside what can only be the intervals."""
    table, told = ledger.table, ledger.options.kind is not None
    if not told and table.having(*_TRACKER_ROLES, Role.GAP, Role.FAILURE_TIME):
        return None
    unnamed = [column for column in measures(ledger, Role.UNKNOWN) if column is not time]
    whole = [column for column in unnamed if shapes.whole(glimpse(ledger, column))]
    candidates = _without_numbering(ledger, whole) or (whole[-1:] if told else [])
    pair = _running_pair(ledger, candidates)
    axes = [c for c in table.columns if c.dated or c is time or _labels_periods(c)]
    axes += table.having(Role.PERIOD, Role.TIME, Role.LENGTH, Role.EFFORT)
    rest = _without_numbering(ledger, unnamed)
    if not axes and not pair and len(rest) == 2 and len(unnamed) <= 3:
        first = glimpse(ledger, rest[0])
        if told or np.all(np.diff(first) > 0) or np.unique(first[:-1]).size == 1:
            axes, candidates = rest[:1], [column for column in candidates if column is rest[1]]
    if not candidates or not (told or (axes and _are_tallies(ledger, axes[0], candidates[0]))):
        return None
    if pair:
        return pair[ledger.options.kind == "cumulative-counts"]
    column = _only(candidates, "the failure counts", "count_column")
    ledger.note(f"{quoted(column.name)} was taken as the number of failures.")
    return column


def _are_tallies(ledger: Ledger, axis: Column, column: Column) -> bool:
    """False where the rows are single failures, so that the numbers beside them count nothing."""
    values = glimpse(ledger, column)
    if axis.dated:
        identifiers = np.unique(values).size == values.size and _like_identifiers(values)
        if identifiers or _has_clock_times(axis):
            return False
        if not one_row_a_day(ledger, axis) and len(ledger.table.columns) == 2:
            raise ReadError(
                f"Is each row one defect, or does {quoted(column.name)} count the failures? "
                "Say what the file holds.",
                "kind",
            )
        return one_row_a_day(ledger, axis) and not ledger.table.having(Role.ID, Role.SEVERITY)
    if axis.numeric and axis.role == Role.TIME:
        times = glimpse(ledger, axis)
        if shapes.adds_up_to(values, times) or shapes.adds_up_to(times, values):
            return shapes.is_numbering(times)
        return is_unit(axis.heading) or shapes.mostly_rises(times)
    return True


def one_row_a_day(ledger: Ledger, dates: Column) -> bool:
    codes = dates.codes[ledger.kept & dates.filled]
    return not _has_clock_times(dates) and np.unique(codes).size == codes.size


def _has_clock_times(dates: Column) -> bool:
    clocks = (re.search(r"\d:\d\d", text) for text in dates.sample)
    return len({clock[0] for clock in clocks if clock}) > 2


def _without_numbering(ledger: Ledger, columns: list[Column]) -> list[Column]:
    return [column for column in columns if not shapes.is_numbering(glimpse(ledger, column))]


def _running_pair(ledger: Ledger, columns: list[Column]) -> tuple[Column, Column] | None:
    """A column, and another that is its running total."""
    values = {column: glimpse(ledger, column) for column in columns[:_MOST_COMPARED]}
    pairs = permutations(values, 2)
    return next(((a, b) for a, b in pairs if shapes.adds_up_to(values[a], values[b])), None)
