"""Scores the evidence that a table's rows are single failures, or intervals with a count.

Each sign is worth points. Those for single failures are even and those for counts are odd, so one
reading always leads. The points also weigh one table against another.
"""

import re

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import (
    TRACKER_ROLES,
    has_clock_times,
    labels_periods,
    measures,
    running_pair,
)
from reliability_core.readers.detection.end_rows import ends_each_system
from reliability_core.readers.detection.number_columns import sampled_numbers
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing import dates
from reliability_core.readers.parsing.statuses import are_statuses
from reliability_core.readers.parsing.vocabulary import FAILURE, PERIOD, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

_SINGULARS = ("bug", "defect", "issue", "ticket", "incident", "error", "failure", "fault")
_TIMES = (Role.TIME, Role.FAILURE_TIME, Role.GAP, Role.PERIOD, Role.LENGTH, Role.EFFORT)
_SHARE = Words(
    "percent*, pct, share, fraction, proportion, rate, ratio, density, intensity, probability",
    "prozent*, anteil, quote, pourcent*, taux, porcent*, tasa, процент*, доля, 率",
    "kloc, ksloc, per 100*, per thousand, per million, per tester, per user, per test case",
)
_LONGEST_LABEL = 16
_LONGEST_TALLY = 2000
_PERCENTAGE = re.compile(r"[\d.,]+ ?%")


def for_single_failures(ledger: Ledger) -> int:
    """Returns the points of evidence that each row is one failure."""
    table, numbering = ledger.table, failure_numbers(ledger)
    identity = 2 * bool(table.having(Role.ID) or _defect_keys(ledger))
    if numbering is not None:
        identity = 6 if sequences.is_numbering(sampled_numbers(ledger, numbering)) else 4
    reported = any(c.dated for c in table.having(Role.CREATED)) and bool(table.having(Role.TITLE))
    # Beside a time and without an identifier, a status or a type may only split each count.
    described = descriptions(ledger) if identity or reported or not _has_times(ledger) else 0
    gaps = measures(ledger, Role.GAP)[:1]
    adding = gaps and running_pair(ledger, gaps + measures(ledger, Role.FAILURE_TIME, Role.TIME))
    periods = table.having(Role.PERIOD)
    within = gaps and periods and all(len(c.distinct[0]) < 0.8 * len(table) for c in periods)
    return identity + 2 * (described + reported + bool(adding)) + 6 * bool(within)


def for_counts(ledger: Ledger, column: Column) -> int:
    """The points for this column as the number of failures; 0 if it is something else."""
    table, heading, values = ledger.table, fold(column.heading), sampled_numbers(ledger, column)
    if heading == "fc" or table.having(Role.INDICATOR):  # the reliability tools' own layouts
        return 99
    if is_share(column) or _names_failures(ledger, column) or ends_each_system(ledger, column):
        return 0
    if _identifies_defects(ledger, column):
        return 0
    if len(table.columns) == 1 and len(heading.split()) > 3:  # perhaps a title, above gaps
        return 3 * (column.role == Role.CUMULATIVE_COUNT or sequences.could_be_counts(values))
    totals = (sampled_numbers(ledger, each) for each in measures(ledger, Role.CUMULATIVE_COUNT))
    # Zeros add up to anything, as in a tracker's unused "sub_issues_summary.total".
    adding = values[:-1].any() and any(sequences.adds_up_to(values, total) for total in totals)
    regular = _one_row_a_period(ledger) and descriptions(ledger) < 2
    return 3 + 2 * (FAILURE.within(heading) + bool(adding) + regular)


def lists_defects(ledger: Ledger) -> bool:
    """Whether the rows are dated defects by their shape, whatever the headings say."""
    dated = [column for column in ledger.table.columns if column.dated]
    if not dated or _one_row_a_period(ledger, 7 if _defect_keys(ledger) else 1):
        return False
    unknown = ledger.table.having(Role.UNKNOWN, Role.LATER)
    signs = (
        _defect_keys(ledger) is not None,
        any(column.wordy for column in ledger.table.columns),
        any(are_statuses(column.sample) for column in unknown),
        has_clock_times(dated[0]),
        any(not column.filled.all() for column in dated[1:]),
    )
    return sum(signs) > 1


def sign_of_a_log(ledger: Ledger, counts: Column) -> Column | None:
    """Returns a column of keys, ids or titles that suggests a defect log rather than `counts`."""
    table, heading = ledger.table, fold(counts.heading)
    if not any(column.dated for column in table.columns) or _one_row_a_period(ledger, 1):
        return None
    titles = [column for column in table.columns if column.wordy]
    if counts.role == Role.CUMULATIVE_COUNT or heading == "fc" or FAILURE.within(heading):
        reported = any(column.dated for column in table.having(Role.CREATED))
        return next((each for each in titles if reported and each.role == Role.TITLE), None)
    others = (each for each in measures(ledger, Role.UNKNOWN) if each is not counts)
    numbered = (c for c in others if sequences.is_numbering(sampled_numbers(ledger, c)))
    ids = [each for each in numbered if sequences.like_identifiers(sampled_numbers(ledger, each))]
    return _defect_keys(ledger) or next(iter((ids + titles) * (counts.role == Role.UNKNOWN)), None)


def _defect_keys(ledger: Ledger) -> Column | None:
    """Returns a column with a key such as SHOP-412 for each dated row. "SPRINT-4" is only a
    period."""
    table = ledger.table
    if not any(column.dated for column in table.columns) or _one_row_a_period(ledger, 7):
        return None
    keyed = (c for c in table.columns if c.keyed and c.role != Role.PERIOD)
    keyed = (c for c in keyed if not PERIOD.begins(fold(c.sample[0])))
    return next((c for c in keyed if len(c.distinct[0]) > max(1, 0.8 * len(table))), None)


def _identifies_defects(ledger: Ledger, column: Column) -> bool:
    """Whether the column holds ids: large numbers, each used once, beside a date and a title or
    status."""
    table, values = ledger.table, sampled_numbers(ledger, column)
    if column.role == Role.CUMULATIVE_COUNT or np.unique(values).size < max(2, values.size):
        return False
    described = descriptions(ledger) > 1 or _defect_keys(ledger) or lists_defects(ledger)
    dated = any(each.dated for each in table.columns)
    return bool(described and dated and sequences.like_identifiers(values))


def descriptions(ledger: Ledger) -> int:
    """Counts how many of title, type, status and labels the table has."""
    return len({column.role for column in ledger.table.having(*TRACKER_ROLES)})


def failure_numbers(ledger: Ledger) -> Column | None:
    """The column that gives each failure its number or its identifier."""
    for column in ledger.table.having(Role.ID, Role.COUNT, Role.CUMULATIVE_COUNT):
        heading = fold(column.heading)
        named = FAILURE.within(heading) or heading == "fn"
        if column.role == Role.ID:
            if named and len(column.distinct[0]) > 0.8 * ledger.kept.sum():
                return column
        elif named and column.numeric and _names_failures(ledger, column):
            return column
    return None


def is_share(column: Column) -> bool:
    """Whether it holds percentages or rates."""
    if not column.numeric:
        return bool(column.sample) and all(map(_PERCENTAGE.fullmatch, column.sample))
    return "%" in column.heading + column.unit_cell or _SHARE.within(fold(column.heading))


def _names_failures(ledger: Ledger, column: Column) -> bool:
    """Whether the numbers under a heading such as "Bug" tell the failures apart."""
    values, singular = sampled_numbers(ledger, column), fold(column.heading) in _SINGULARS
    if not sequences.is_numbering(values):
        large = sequences.like_identifiers(values)
        columns, distinct = ledger.table.columns, np.unique(values).size > max(3, 0.8 * values.size)
        described = descriptions(ledger) > 1 or (len(columns) > 1 and not _has_times(ledger))
        return singular and ((large and any(c.dated for c in columns)) or (distinct and described))
    # Counts of 1, 2, 3, ... at uneven times are single failures, each with its time.
    times = measures(ledger, *_TIMES[:4], Role.FOUND, Role.UNKNOWN)
    uneven = any(np.unique(np.diff(sampled_numbers(ledger, each))).size > 1 for each in times)
    return (singular and values.size > 3) or (uneven and (singular or values.min() == 1))


def _has_times(ledger: Ledger) -> bool:
    columns = ledger.table.columns
    unnamed = any(not column.heading for column in columns) or len(measures(ledger)) == len(columns)
    short = (c for c in columns if c.sample and len(c.sample[0]) < _LONGEST_LABEL)
    labelled = any(labels_periods(ledger, column) for column in short)
    return unnamed or labelled or any(c.role in _TIMES or c.dated for c in columns)


def _one_row_a_period(ledger: Ledger, days: int | None = None) -> bool:
    """Whether the rows step evenly through the calendar: by any step, or by `days` or by weeks."""

    def step(run: Floats) -> float:
        return abs(run[1] - run[0]) if run.size > 3 and np.ptp(np.diff(run)) == 0 else 0

    if any(step(sampled_numbers(ledger, column)) for column in measures(ledger, Role.PERIOD)):
        return True
    dated = [each for each in ledger.table.columns if each.dated]
    if not dated or len(ledger.table) > _LONGEST_TALLY:
        return False
    runs = dates.parse(list(dated[0].texts[dated[0].codes[ledger.kept]])).T / dates.DAY
    return any(days in (None, each) or each % 7 == 0 for each in filter(None, map(step, runs)))
