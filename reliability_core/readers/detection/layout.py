"""Decides what a table holds and in which columns: by the headings, and else by the numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.column_kinds import KINDS, count_kind, time_kind
from reliability_core.readers.detection.columns import (
    date_column,
    interval_column,
    measures,
    one_row_a_day,
    time_column,
)
from reliability_core.readers.detection.count_columns import (
    count_column,
    headed_as_counts,
    sum_on_offer,
)
from reliability_core.readers.detection.date_columns import OUT_OF_RANGE
from reliability_core.readers.detection.evidence import (
    descriptions,
    failure_numbers,
    for_single_failures,
    is_share,
    lists_defects,
)
from reliability_core.readers.detection.number_columns import named_sum, sampled_numbers
from reliability_core.readers.detection.table_topics import paperwork
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import Kind
from reliability_core.readers.parsing.dates import is_out_of_range
from reliability_core.readers.parsing.vocabulary import FAILURE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.tables.table import Column

COUNTED: tuple[Kind, ...] = ("counts", "cumulative-counts")


@dataclass(frozen=True)
class Layout:
    """What a table holds. `values` has a log's dates, or gaps, times or counts. `axis` has the
    intervals."""

    kind: Kind
    values: Column
    axis: Column | None = None


def detect(ledger: Ledger, find: Callable[[Ledger], Layout]) -> Layout:
    _offer(ledger, None)
    layout = find(ledger)
    options = ledger.options
    told = options.kind or options.time_column or options.count_column
    if not told and layout.kind == "log" and (words := paperwork(ledger.table, ledger.table.title)):
        ledger.doubt(
            f"{quoted(words)} does not suggest a list of defects, and nothing else in the table "
            "does. Give the defect log, or say that this holds one defect a row.",
            "kind",
        )
    _offer(ledger, layout)
    return layout


def _offer(ledger: Ledger, layout: Layout | None) -> None:
    kind = layout.kind if layout else ledger.options.kind
    ledger.offer_choice("kind", "The file holds", kind, KINDS)
    numeric = [column for column in ledger.table.columns if column.numeric]
    dated = [column for column in ledger.table.columns if column.dated]
    values, axis = (layout.values, layout.axis) if layout else (None, None)
    time = axis if kind in COUNTED else values
    label, times = ("Date column", dated) if kind == "log" else ("Time column", dated + numeric)
    if choices := {column.name: column.name for column in filter(None, [*times, time])}:
        ledger.offer_choice("time_column", label, time.name if time else None, choices)
    ledger.controls.pop(("count_column", None), None)
    if kind is None or kind in COUNTED:
        chosen = values.name if values else None
        names = [*(column.name for column in numeric), sum_on_offer(ledger), chosen]
        if choices := {name: name for name in names if name}:
            ledger.offer_choice("count_column", "Failure count", chosen, choices)


def layout_of(ledger: Ledger) -> Layout:
    options, kind = ledger.options, ledger.options.kind
    time = ledger.column(options.time_column, "time_column") if options.time_column else None
    if kind == "log":
        return Layout(kind, time or date_column(ledger) or _nothing_usable(ledger))
    if kind is not None and kind not in COUNTED:
        return Layout(kind, time or time_column(ledger, kind) or _nothing_usable(ledger))
    named = options.count_column
    count = named_sum(ledger, named, "count_column") if named else count_column(ledger, time)
    if count is not None:
        return counted(ledger, count, time)
    if kind is not None:
        raise ReadError("Which column holds the failure counts? Choose it.", "count_column")
    outweighed = [column for column in headed_as_counts(ledger) if column is not time]
    if _doubt_shares(ledger) and outweighed:
        return counted(ledger, outweighed[0], time)
    return _without_counts(ledger, time)


def counted(ledger: Ledger, count: Column, time: Column | None) -> Layout:
    axis = time or date_column(ledger) or interval_column(ledger, count)
    return Layout(ledger.options.kind or count_kind(ledger, count), count, axis)


def _doubt_shares(ledger: Ledger) -> bool:
    """Raises a doubt about a table that gives only rates or percentages. Returns whether it did."""
    table = ledger.table
    single = for_single_failures(ledger) > 2 or descriptions(ledger) or ledger.options.time_column
    if single or table.having(Role.GAP, Role.FAILURE_TIME, Role.CREATED, Role.SEVERITY):
        return False
    for column in filter(is_share, table.columns):
        worded = (c for c in table.columns[1:] if not (c.numeric or c.dated or is_share(c)))
        if FAILURE.within(fold(column.heading)) or not any(worded):
            ledger.doubt(
                f"{quoted(column.name)} holds percentages or rates, which do not say how many "
                "failures there were. Add their number, or say what the file holds.",
                "kind",
            )
            return True
    return False


def _without_counts(ledger: Ledger, time: Column | None) -> Layout:
    table = ledger.table
    timed = any(column.numeric for column in table.having(Role.GAP, Role.FAILURE_TIME))
    if time is None and (not timed or table.having(Role.TYPE, Role.OUTCOME)):
        time = date_column(ledger)
    if time is not None and not time.numeric:
        _check_rows_are_defects(ledger, time)
        return Layout("log", time)
    numbered = failure_numbers(ledger) is not None
    time = time or time_column(ledger, None, numbered) or _nothing_usable(ledger)
    numbering = time.role == Role.PERIOD and sequences.is_numbering(sampled_numbers(ledger, time))
    if numbering and len(measures(ledger)) > 1:
        raise ReadError(
            f"{quoted(time.name)} only numbers the rows. Which column holds the failure counts? "
            "Choose it.",
            "count_column",
        )
    return Layout(time_kind(ledger, time), time)


def _check_rows_are_defects(ledger: Ledger, dates: Column) -> None:
    """Asks about a table with one row a day and only numbers, which may be counts."""
    table = ledger.table
    if table.having(Role.TITLE, Role.TYPE, Role.OUTCOME, Role.LABELS, Role.SEVERITY):
        return
    if lists_defects(ledger):
        return
    tallies = [
        column
        for column in table.columns
        if (column.role == Role.COUNT and not column.sample)
        or (column.numeric and column.role not in (Role.ID, Role.COUNT, Role.OTHER))
    ]
    tallies = [
        each for each in tallies if not sequences.is_numbering(sampled_numbers(ledger, each))
    ]
    if tallies and dates.role != Role.CREATED and one_row_a_day(ledger, dates):
        raise ReadError(
            f"Is each row one defect, or does a column such as {quoted(tallies[0].name)} count the "
            "failures? Say what the file holds.",
            "kind",
        )


def _nothing_usable(ledger: Ledger) -> NoReturn:
    if later := [column for column in ledger.table.having(Role.LATER) if column.dated]:
        raise ReadError(
            f"No column says when each defect was found: {quoted(later[0].name)} is a later date. "
            "Export the created date too, or choose the column to use.",
            "time_column",
        )
    for column in ledger.table.columns:
        if column.sample and is_out_of_range(column.sample[0]):
            cause = f"{OUT_OF_RANGE}. Correct the years."
            raise ledger.fault(int(column.filled.argmax()), column, cause)
    names = listed([quoted(column.name, 30) for column in ledger.table.columns], 8)
    numbering = failure_numbers(ledger)
    aside = f"{quoted(numbering.name)} only tells the rows apart. " if numbering else ""
    raise NoFailureDataError(
        f"No column holds dates, failure times or failure counts (there is {names}). {aside}"
        "Export the created date too, or choose the column to use.",
        "time_column",
    )
