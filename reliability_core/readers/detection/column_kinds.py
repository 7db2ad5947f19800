"""Whether a column holds counts or their running total, gaps or times. Asks if it cannot tell."""

from typing import NoReturn

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import measures
from reliability_core.readers.detection.end_rows import rises_for_each_system
from reliability_core.readers.detection.evidence import descriptions
from reliability_core.readers.detection.number_columns import sampled_numbers
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.options import Kind
from reliability_core.readers.parsing.headings import date_role, says_gaps
from reliability_core.readers.parsing.vocabulary import CUMULATIVE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

KINDS = {
    "log": "One defect a row, with its date",
    "counts": "Failures in each interval",
    "cumulative-counts": "Running total of failures",
    "gaps": "Times between failures",
    "times": "Times since testing began",
}
# Fewer numbers than this may well be in rising order by chance.
_ENOUGH_TO_TELL = 6
_IF_NOT = ": if that is wrong, say what the file holds."
_EACH_OR_TOTAL = "the failures in each interval, or their running total"
_GAPS_OR_TIMES = "times between failures, or times since the start"


def count_kind(ledger: Ledger, column: Column) -> Kind:
    heading, values = fold(column.heading), sampled_numbers(ledger, column)
    if CUMULATIVE.within(heading) or heading == "cfc":
        return "cumulative-counts"
    if column.role == Role.CUMULATIVE_COUNT:  # "Total" may also be one interval's total
        rising = sequences.mostly_rises(values)
        if not rising and np.unique(values).size > 3 and sequences.mostly_rises(values[::-1]):
            _ask(column, "only falls", _EACH_OR_TOTAL)
        return "cumulative-counts" if rising else "counts"
    explicit = heading == "fc" or "per" in heading.split() or date_role(heading) == Role.FOUND
    if ledger.table.having(Role.INDICATOR) or not sequences.mostly_rises(values):
        return "counts"
    if any(
        sequences.adds_up_to(values, sampled_numbers(ledger, other)) for other in measures(ledger)
    ):
        return "counts"
    if column.role == Role.UNKNOWN and values.size >= _ENOUGH_TO_TELL:
        ledger.warn(
            f"{quoted(column.name)} keeps rising, so it was read as a running total{_IF_NOT}"
        )
        return "cumulative-counts"
    if values.size >= _ENOUGH_TO_TELL and np.unique(values).size >= _ENOUGH_TO_TELL - 1:
        steep = np.ptp(values) > 2.5 * values.size
        if sequences.levels_off(values) or (steep and not explicit):
            _ask(column, "keeps rising", _EACH_OR_TOTAL)
    elif column.role == Role.UNKNOWN:
        _ask(column, "keeps rising", _EACH_OR_TOTAL)
    if sequences.never_falls(values) and values.size > 2:
        ledger.warn(
            f"{quoted(column.name)} keeps rising, but was not read as a running total{_IF_NOT}"
        )
    return "counts"


def time_kind(ledger: Ledger, column: Column) -> Kind:
    if column.role == Role.GAP:
        return "gaps"
    values = sampled_numbers(ledger, column)
    if rises_for_each_system(ledger, column):
        return "times"
    ordered = sequences.never_falls(values) or sequences.newest_first(values)
    week_of_failure = column.role == Role.PERIOD and column.unit is not None
    if (
        column.role == Role.FAILURE_TIME
        or week_of_failure
        or ledger.table.having(Role.CUMULATIVE_COUNT)
    ):
        if not (ordered or sequences.mostly_rises(values) or descriptions(ledger)):
            _ask(column, "is not in rising order", _GAPS_OR_TIMES)
        return "times"
    if any(map(says_gaps, ledger.table.prose)):
        return "gaps"
    return _time_kind_by_shape(ledger, column, values)


def _time_kind_by_shape(ledger: Ledger, column: Column, values: Floats) -> Kind:
    rising, enough = sequences.never_falls(values), values.size >= _ENOUGH_TO_TELL
    if rising and not enough:
        _ask(column, "has too few rows to tell", _GAPS_OR_TIMES)
    if not rising and (
        sequences.mostly_rises(values) or (enough and sequences.newest_first(values))
    ):
        _ask(column, "is nearly sorted, or sorted backwards", _GAPS_OR_TIMES)
    steps = np.diff(values, prepend=0) if rising else values
    says_time = column.role in (Role.TIME, Role.PERIOD, Role.LENGTH) or column.unit
    if not says_time and sequences.could_be_counts(steps):
        if rising:
            _ask(column, "could be either", "failure times, or a running total of failures")
        _ask(column, "could be either", "times between failures, or failures in each interval")
    kind: Kind = "times" if rising else "gaps"
    guess = (
        f"{quoted(column.name)} {'only rises' if rising else 'goes up and down'}, "
        f"so it was read as {KINDS[kind].lower()}"
    )
    # In a tracker's list, a time may as well be that spent on the fix.
    if says_time and (rising or descriptions(ledger) < 2):
        ledger.note(f"{guess}.")
    else:
        ledger.warn(guess + _IF_NOT)
    return kind


def _ask(column: Column, finding: str, alternatives: str) -> NoReturn:
    raise ReadError(
        f"Does {quoted(column.name)} hold {alternatives}? It {finding}. Say what the file holds.",
        "kind",
    )
