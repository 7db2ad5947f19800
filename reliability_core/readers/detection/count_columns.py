"""Picks the column that counts the failures, if there is one. Asks if several would do."""

from itertools import permutations

import numpy as np

from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import (
    MOST_COMPARED,
    TRACKER_ROLES,
    has_clock_times,
    labels_periods,
    measures,
    one_row_a_day,
    running_pair,
    without_numbering,
)
from reliability_core.readers.detection.end_rows import marks_end
from reliability_core.readers.detection.evidence import (
    failure_numbers,
    for_counts,
    for_single_failures,
    is_share,
    lists_defects,
)
from reliability_core.readers.detection.number_columns import sampled_numbers
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import MAX_NAME
from reliability_core.readers.parsing.headings import date_role
from reliability_core.readers.parsing.units import is_unit
from reliability_core.readers.parsing.vocabulary import CUMULATIVE, FAILURE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

_COUNTING = (Role.COUNT, Role.CREATED, Role.FOUND)


def count_column(ledger: Ledger, time: Column | None) -> Column | None:
    """Returns the column of failure counts, or None unless the evidence is for counts."""
    against = for_single_failures(ledger)
    named = [c for c in headed_as_counts(ledger) if c is not time]
    named = [column for column in named if for_counts(ledger, column) > against]
    if not named:
        return _unnamed_count_column(ledger, time)
    values = {column: sampled_numbers(ledger, column) for column in named}
    totals = [column for column in named if column.role == Role.CUMULATIVE_COUNT]
    for part, total in permutations(named[:MOST_COMPARED], 2):
        if total in totals and sequences.adds_up_to(values[part], values[total]):
            return part
    sums = [column for column in totals if not CUMULATIVE.within(fold(column.heading))]
    sums = [column for column in sums if not sequences.mostly_rises(values[column])]
    counts = [column for column in named if column not in totals]
    found = [column for column in counts if date_role(fold(column.heading)) != Role.UNKNOWN]
    failures = [column for column in counts if FAILURE.within(fold(column.heading))]
    if len(counts) == 1 and totals and (not sums or fold(counts[0].heading) == "fc"):
        ledger.warn(
            f"{quoted(counts[0].name)} was counted, but does not add up to "
            f"{quoted(totals[0].name)}: correct the file, or choose the other column."
        )
        return counts[0]
    chosen = _only(ledger, sums or found or failures or counts or totals)
    if not sums and (others := [quoted(each.name) for each in failures if each is not chosen]):
        ledger.warn(
            f"{quoted(chosen.name)} was counted, but not {listed(others)}: "
            "choose another failure count if that is wrong."
        )
    return chosen


def headed_as_counts(ledger: Ledger) -> list[Column]:
    return measures(ledger, *_COUNTING, Role.CUMULATIVE_COUNT)


def sum_on_offer(ledger: Ledger) -> str | None:
    """Returns a sum to offer, such as "Critical + Major + Minor", if counts may be split over
    columns."""
    for roles in (_COUNTING, (Role.CUMULATIVE_COUNT,), (Role.UNKNOWN,)):
        columns = without_numbering(ledger, measures(ledger, *roles))
        names = [each.name for each in columns if sequences.whole(sampled_numbers(ledger, each))]
        if len(names) > 1 and len(name := " + ".join(names)) <= MAX_NAME:
            return name
    return None


def _only(ledger: Ledger, columns: list[Column]) -> Column:
    if len(columns) == 1:
        return columns[0]
    names = listed([quoted(column.name, 30) for column in columns], 8)
    if name := sum_on_offer(ledger):
        names += f", or add them up with {quoted(name, MAX_NAME)}"
    question = f"Which column holds the failure counts? Choose one of {names}."
    raise ReadError(question, "count_column")


def _unnamed_count_column(ledger: Ledger, time: Column | None) -> Column | None:
    """Finds a count column without a known heading: whole numbers beside a column of intervals."""
    table, told = ledger.table, ledger.options.kind is not None
    single = table.having(*TRACKER_ROLES, Role.GAP, Role.FAILURE_TIME) or failure_numbers(ledger)
    if not told and (single or lists_defects(ledger)):
        return None
    unknown = measures(ledger, Role.UNKNOWN)
    unnamed = [c for c in unknown if c is not time and not marks_end(c.heading)]
    whole = [c for c in unnamed if sequences.whole(sampled_numbers(ledger, c)) and not is_share(c)]
    candidates = without_numbering(ledger, whole) or (whole[-1:] if told else [])
    pair = running_pair(ledger, candidates)
    axes = [c for c in table.columns if c.dated or c is time or labels_periods(ledger, c)]
    axes += table.having(Role.PERIOD, Role.TIME, Role.LENGTH, Role.EFFORT)
    rest = without_numbering(ledger, unnamed)
    if not axes and not pair and len(rest) == 2 and len(unnamed) <= 3:
        first = sampled_numbers(ledger, rest[0])
        if told or np.all(np.diff(first) > 0) or np.unique(first[:-1]).size == 1:
            axes, candidates = rest[:1], [column for column in candidates if column is rest[1]]
    if not candidates or not (told or (axes and _are_tallies(ledger, axes[0], candidates[0]))):
        return None
    if pair:
        return pair[ledger.options.kind == "cumulative-counts"]
    column = _only(ledger, candidates)
    ledger.note(f"{quoted(column.name)} was taken as the number of failures.")
    return column


def _are_tallies(ledger: Ledger, axis: Column, column: Column) -> bool:
    """Whether the column can hold counts. It cannot if the rows are single failures."""
    values = sampled_numbers(ledger, column)
    if axis.dated:
        identifiers = np.unique(values).size == values.size and sequences.like_identifiers(values)
        if identifiers or has_clock_times(axis):
            return False
        if not one_row_a_day(ledger, axis) and len(ledger.table.columns) == 2:
            raise ReadError(
                f"Is each row one defect, or does {quoted(column.name)} count the failures? "
                "Say what the file holds.",
                "kind",
            )
        return one_row_a_day(ledger, axis) and not ledger.table.having(Role.ID, Role.SEVERITY)
    if axis.numeric and axis.role == Role.TIME:
        times = sampled_numbers(ledger, axis)
        if sequences.adds_up_to(values, times) or sequences.adds_up_to(times, values):
            return sequences.is_numbering(times)
        return is_unit(axis.heading) or sequences.mostly_rises(times)
    return True
