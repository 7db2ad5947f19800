"""Decides what a table holds and in which columns: by the headings, and else by the numbers."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from reliability_core.readers import shapes
from reliability_core.readers.columns import (
    count_column,
    date_column,
    interval_column,
    measures,
    time_column,
)
from reliability_core.readers.headings import CUMULATIVE, Role, date_role, says_gaps
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import Kind
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.table import Column
from reliability_core.readers.values import glimpse
from reliability_core.readers.words import fold

KINDS = {
    "log": "One defect a row, with its date",
    "counts": "Failures in each interval",
    "cumulative-counts": "Running total of failures",
    "gaps": "Times between failures",
    "times": "Times since testing began",
}
COUNTED: tuple[Kind, ...] = ("counts", "cumulative-counts")
# Fewer numbers than this may well be in rising order by chance.
_ENOUGH_TO_TELL = 6


@dataclass(frozen=True)
class Layout:
    """`values` holds the dates of a log, or the gaps, times or counts. Counts run along `axis`."""

    kind: Kind
    values: Column
    axis: Column | None = None


def detect(ledger: Ledger) -> Layout:
    _offer(ledger, None)
    layout = _layout(ledger)
    _offer(ledger, layout)
    return layout


def _offer(ledger: Ledger, layout: Layout | None) -> None:
    kind = layout.kind if layout else ledger.options.kind
    ledger.offer_choice("kind", "The file holds", kind, KINDS)
    numeric = [column for column in ledger.table.columns if column.numeric]
    dated = [column for column in ledger.table.columns if column.dated]
    time = layout and (layout.axis if kind in COUNTED else layout.values)
    if kind == "log":
        ledger.offer_columns("time_column", "Date column", time, dated)
    else:
        ledger.offer_columns("time_column", "Time column", time, dated + numeric)
    ledger.controls.pop(("count_column", None), None)
    if kind is None or kind in COUNTED:
        ledger.offer_columns("count_column", "Failure count", layout and layout.values, numeric)


def _layout(ledger: Ledger) -> Layout:
    options, kind = ledger.options, ledger.options.kind
    time = ledger.column(options.time_column, "time_column") if options.time_column else None
    if kind == "log":
        return Layout(kind, time or date_column(ledger) or _nothing_usable(ledger))
    if kind is not None and kind not in COUNTED:
        return Layout(kind, time or time_column(ledger, kind) or _nothing_usable(ledger))
    if options.count_column:
        count: Column | None = ledger.column(options.count_column, "count_column")
    else:
        count = count_column(ledger, time)
    if count is not None:
        axis = time or date_column(ledger) or interval_column(ledger, count)
        return Layout(kind or _count_kind(ledger, count), count, axis)
    if kind is not None:
        raise ReadError("Which column holds the failure counts? Choose it.", "count_column")
    return _without_counts(ledger, time)


def _without_counts(ledger: Ledger, time: Column | None) -> Layout:
    table = ledger.table
    timed = any(column.numeric for column in table.having(Role.GAP, Role.FAILURE_TIME))
    if time is None and (not timed or table.having(Role.TYPE, Role.OUTCOME)):
        time = date_column(ledger)
    if time is not None and not time.numeric:
        return Layout("log", time)
    time = time or time_column(ledger, None) or _nothing_usable(ledger)
    return Layout(_time_kind(ledger, time), time)


def _count_kind(ledger: Ledger, column: Column) -> Kind:
    heading, values = fold(column.heading), glimpse(ledger, column)
    if CUMULATIVE.within(heading) or heading == "cfc":
        return "cumulative-counts"
    if column.role == Role.CUMULATIVE_COUNT:  # "Total" may also be one interval's total
        rising = shapes.mostly_rises(values)
        if not rising and np.unique(values).size > 3 and shapes.mostly_rises(values[::-1]):
            _ask_counts(column, "only falls")
        return "cumulative-counts" if rising else "counts"
    explicit = heading == "fc" or "per" in heading.split() or date_role(heading) == Role.FOUND
    if ledger.table.having(Role.INDICATOR) or not shapes.mostly_rises(values):
        return "counts"
    if any(shapes.adds_up_to(values, glimpse(ledger, other)) for other in measures(ledger)):
        return "counts"
    if column.role == Role.UNKNOWN and values.size >= _ENOUGH_TO_TELL:
        ledger.note(f"{quoted(column.name)} keeps rising, so it was read as a running total.")
        return "cumulative-counts"
    if values.size >= _ENOUGH_TO_TELL and np.unique(values).size >= _ENOUGH_TO_TELL - 1:
        steep = np.ptp(values) > 2.5 * values.size
        if shapes.levels_off(values) or (steep and not explicit):
            _ask_counts(column, "keeps rising")
    elif column.role == Role.UNKNOWN:
        _ask_counts(column, "keeps rising")
    if shapes.never_falls(values) and values.size > 2:
        ledger.note(f"{quoted(column.name)} keeps rising. Check that it is not a running total.")
    return "counts"


def _time_kind(ledger: Ledger, column: Column) -> Kind:
    if column.role == Role.GAP:
        return "gaps"
    values = glimpse(ledger, column)
    named = column.role == Role.FAILURE_TIME or bool(ledger.table.having(Role.CUMULATIVE_COUNT))
    if not named and any(map(says_gaps, ledger.table.prose)):
        return "gaps"
    ordered = shapes.never_falls(values) or shapes.newest_first(values)
    if named and (ordered or shapes.mostly_rises(values) or _is_per_defect(ledger)):
        return "times"
    if named or column.role == Role.PERIOD:
        if column.role == Role.PERIOD and (ordered or _is_per_defect(ledger)):
            return "times"
        _ask(column, "is not in rising order", "times between failures, or times since the start")
    rising = shapes.never_falls(values)
    if rising and values.size < _ENOUGH_TO_TELL:
        _ask(column, "has too few rows to tell", "times between failures, or times since the start")
    if not rising and (shapes.mostly_rises(values) or (ordered and values.size >= _ENOUGH_TO_TELL)):
        _ask(
            column, "is nearly or wholly sorted", "times between failures, or times since the start"
        )
    steps = np.diff(values, prepend=0) if rising else values
    if column.role == Role.UNKNOWN and not column.unit and shapes.could_be_counts(steps):
        if rising:
            _ask(column, "could be either", "failure times, or a running total of failures")
        _ask(column, "could be either", "times between failures, or failures in each interval")
    kind: Kind = "times" if rising else "gaps"
    ledger.note(
        f"{quoted(column.name)} {'only rises' if rising else 'goes up and down'}, "
        f"so it was read as {KINDS[kind].lower()}."
    )
    return kind


def _is_per_defect(ledger: Ledger) -> bool:
    """A list of defects may be sorted by anything."""
    return bool(ledger.table.having(Role.TITLE, Role.TYPE, Role.OUTCOME))


def _ask(column: Column, finding: str, alternatives: str) -> NoReturn:
    raise ReadError(
        f"Does {quoted(column.name)} hold {alternatives}? It {finding}. Say what the file holds.",
        "kind",
    )


def _ask_counts(column: Column, finding: str) -> NoReturn:
    _ask(column, finding, "the failures in each interval, or their running total")


def _nothing_usable(ledger: Ledger) -> NoReturn:
    if later := [column for column in ledger.table.having(Role.LATER) if column.dated]:
        raise ReadError(
            f"No column says when each defect was found: {quoted(later[0].name)} is a later date. "
            "Export the created date too, or choose the column to use.",
            "time_column",
        )
    names = listed([quoted(column.name, 30) for column in ledger.table.columns], 8)
    raise NoFailureDataError(
        f"No column holds dates, failure times or failure counts (there is {names}). "
        "Export the created date too, or choose the column to use.",
        "time_column",
    )
