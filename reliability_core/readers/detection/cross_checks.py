"""Checks the chosen reading against the rest of the file: rows set aside, and other columns."""

import re
from collections.abc import Sequence

import numpy as np

from reliability_core.phrasing import figure
from reliability_core.readers.detection.columns import measures
from reliability_core.readers.detection.evidence import failure_numbers, sign_of_a_log
from reliability_core.readers.detection.layout import COUNTED, Layout
from reliability_core.readers.detection.number_columns import likely_numbers, sampled_numbers
from reliability_core.readers.detection.pulled_columns import pulled_on
from reliability_core.readers.formats import paging
from reliability_core.readers.formats.sheet import Sheet
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column, is_value

ERROR_CELL = "is a spreadsheet error, not a value"
# The row counts at which Redmine, Jira, Bugzilla and Azure DevOps silently cut an export.
_CAPS = (500, 1000, 10_000, 20_000)
_DECIDING = (Role.TYPE, Role.OUTCOME, Role.LABELS)
_MOST_SET_ASIDE = 200


def refuse_error_cells(ledger: Ledger, layout: Layout) -> None:
    """Refuses cells such as #REF! in the columns that the failures come from."""
    added = ledger.table.addends(layout.values.name)
    for column in filter(None, [*added, layout.axis]):
        ledger.refuse_unreadable(column.wrong, column, ERROR_CELL)


def check_files(ledger: Ledger, layout: Layout) -> None:
    """Checks that merged files have the same columns, and that counts do not overlap."""
    table = ledger.table
    if len(table.files) < 2:
        return

    def lacking(*columns: Column) -> str:
        having = table.parts[np.any([column.filled for column in columns], axis=0)]
        return listed([quoted(name) for at, name in enumerate(table.files) if at not in having])

    if files := lacking(layout.values):
        raise ReadError(
            f"There is no column {quoted(layout.values.name)} in {files}. Export all the files "
            "with the same columns, or read them one at a time."
        )
    if layout.kind != "log":
        codes = layout.axis.codes[ledger.kept] if layout.axis else np.zeros(ledger.kept.sum())
        pairs = np.unique([codes, table.parts[ledger.kept]], axis=1)
        if pairs.shape[1] > np.unique(codes).size:
            raise ReadError(
                "Only defect logs, or counts for different periods, can be read as one export. "
                "Read these files one at a time."
            )
    for role in (Role.ID, Role.TYPE, Role.OUTCOME):
        if (columns := table.having(role)) and (files := lacking(*columns)):
            ledger.warn(
                f"There is no column {quoted(columns[0].name)} in {files}, so its rows may be "
                "counted wrongly: export all the files with the same columns."
            )


def check_gaps(ledger: Ledger, column: Column) -> None:
    """Warns of a missing gap, going by the running time or else the failures' numbers."""
    gaps, numbering = np.abs(sampled_numbers(ledger, column)), failure_numbers(ledger)
    if times := measures(ledger, Role.FAILURE_TIME):
        witness, steps = times[0], gaps[1:]
    elif numbering and numbering.text(0) == "1" and "id" not in fold(numbering.name).split():
        witness, steps = numbering, np.ones(gaps.size)[1:]
    else:
        return
    totals = sampled_numbers(ledger, witness)
    if totals.size == ledger.kept.sum() == gaps.size > 1:
        off = np.abs(np.diff(totals) - steps) > 0.01 * steps + _rounding(witness)
        if 0 < off.mean() <= 0.2:
            row = int(np.flatnonzero(ledger.kept)[1 + off.argmax()])
            cause = "does not follow from the row before: look for a row that is missing."
            ledger.warn(str(ledger.fault(row, witness, cause)))


def check_last_row(ledger: Ledger) -> None:
    """Warns of a last failure time without a number, which may only end the test."""
    numbering, rows = failure_numbers(ledger), int(ledger.kept.sum())
    if numbering is None or not numbering.numeric or not ledger.kept.all():
        return
    if np.array_equal(likely_numbers(ledger, numbering), [*range(1, rows), np.nan], equal_nan=True):
        ledger.warn(
            f"The last row has no {quoted(numbering.name)}, but was counted as a failure. "
            "If it only ends the test, write “End” there."
        )


def check_counts(ledger: Ledger, column: Column) -> None:
    counts, numbering = sampled_numbers(ledger, column), failure_numbers(ledger)
    if ledger.options.count_column or ledger.options.kind:
        return
    if sign := sign_of_a_log(ledger, column):
        ledger.warn(
            f"{quoted(column.name)} was added up as the number of failures, but "
            f"{quoted(sign.name)} suggests one defect a row: say what the file holds."
        )
    if numbering is None or sign:
        return
    numbers = sampled_numbers(ledger, numbering)
    if np.array_equal(numbers, np.arange(1, counts.size + 1)) and counts.sum() != numbers.size:
        ledger.warn(
            f"{quoted(column.name)} adds up to {figure(counts.sum(), 6)}, but "
            f"{quoted(numbering.name)} counts {numbers.size:,}: say what the file holds."
        )


def check_export(ledger: Ledger, layout: Layout, sheets: Sequence[Sheet]) -> None:
    """Warns of missing pages, capped exports, error cells and rows that were set aside."""
    table = ledger.table
    pages = [page for sheet in sheets for page in sheet.pages]
    sizes = np.bincount(table.parts)
    capped = np.isin(sizes, _CAPS).all() and not pulled_on(table)
    # Beside counts, a total is more likely to be their sum.
    if layout.kind not in COUNTED and pages and (shortfall := paging.shortfall(pages)):
        ledger.warn(f"{shortfall} {paging.REMEDY}")
    elif layout.kind in COUNTED and pages and all(page.more for page in pages):
        ledger.warn(f"The tracker says that more pages follow. {paging.REMEDY}")
    elif layout.kind == "log" and capped and not paging.is_complete(pages):
        which = "Each file" if sizes.size > 1 else "The file"
        ledger.suspect(
            f"{which} has exactly {sizes.max():,} rows, which is where trackers cut an export "
            f"short. {paging.REMEDY}"
        )
    _check_rows_set_aside(ledger)
    for column in table.columns:
        matters = column.name in ledger.used or (layout.kind == "log" and column.role in _DECIDING)
        read = column in (layout.axis, *table.addends(layout.values.name))
        if matters and not read and (rows := column.wrong & ledger.kept).any():
            ledger.warn(
                f"{quoted(column.name)} has a spreadsheet error in {ledger.places(rows)}, which "
                "was taken as blank: correct it."
            )
    hidden = np.zeros(len(table), bool)
    for part, sheet in enumerate(each for each in sheets if len(each.grid)):
        hidden |= (table.parts == part) & np.isin(table.body.numbers, sheet.hidden)
    if table.body.noun == "row" and (hidden := hidden & ledger.kept).any():
        ledger.note(
            f"Hidden in the sheet, as by a filter, but counted: {ledger.places(hidden)}. "
            "To leave rows out, use the filters here."
        )


def _rounding(column: Column) -> float:
    """Returns the tolerance for a difference of two rounded times: two units of the last digit."""
    decimals = max(len(re.sub(r"^[^.,]*[.,]?", "", text)) for text in column.sample)
    return 0.0 if column.role != Role.FAILURE_TIME else 2 * 10.0**-decimals


def _check_rows_set_aside(ledger: Ledger) -> None:
    """Warns of rows outside the table that look like data in one cell."""
    table, lost = ledger.table, []
    for part in table.outside:
        for row in np.flatnonzero(part.numbers > table.body.numbers[0] - 2)[:_MOST_SET_ASIDE]:
            for mark in ",;\t":
                pieces = " ".join(part.cells(row)).split(mark)
                tight = sum(piece[:1] != " " for piece in pieces)
                remark = ": " in pieces[0] or tight < max(2, len(table.columns) - 1)
                if not remark and any(map(is_value, pieces)):
                    lost.append(part.numbers[row])
                    break
    if lost and len(table.columns) > 1:
        ledger.warn(
            f"Not counted, though they look like data that is not split into columns: "
            f"{table.body.noun}{'s' * (len(lost) > 1)} {listed(lost)}. Export the file again."
        )
