"""One table to a reading, with its account of every row."""

import re

import numpy as np

from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.phrasing import figure, plural
from reliability_core.readers.detection import shapes
from reliability_core.readers.detection.layout import detect
from reliability_core.readers.detection.values import glimpse
from reliability_core.readers.layouts.calendar_axis import spoken
from reliability_core.readers.layouts.defect_log import from_log
from reliability_core.readers.layouts.failure_times import from_gaps, from_times
from reliability_core.readers.layouts.interval_counts import from_counts
from reliability_core.readers.ledger import Ledger, Reason, listed, quoted
from reliability_core.readers.options import ReadOptions
from reliability_core.readers.results import DatedRows, ReadError, Reading
from reliability_core.readers.spelling.headings import TOTAL
from reliability_core.readers.spelling.words import Words, fold
from reliability_core.readers.tables.table import Table, is_value

_DIGIT = re.compile(r"\d")
_MOST_SUMMED = 50
_TOTAL_ROW = Reason("total", "totals")
_STATISTIC = Words("average, avg, mean, median, min, max, count, mittelwert, durchschnitt, moyenne")
# Options that apply to some layouts only, and so may go unused.
_OPTIONAL = {
    "effort_column": "An effort column",
    "period": "A period to count by",
    "exact_times": "Exact times",
    "working_days": "Working days",
    "observed_until": "A last day of observation",
}


def interpret(table: Table, options: ReadOptions) -> Reading:
    ledger = Ledger(table, options)
    try:
        data, dated = _failures(ledger)
    except InputError as fault:
        error = fault if isinstance(fault, ReadError) else ReadError(str(fault))
        error.controls = tuple(ledger.controls.values())
        error.preview = ledger.preview(finished=False)
        raise error from None
    for option, words in _OPTIONAL.items():
        if getattr(options, option) and (option, None) not in ledger.controls:
            ledger.note(f"{words} cannot apply to this file as it is read, and had no effect.")
    summary = "; ".join(filter(None, [_extent(data, dated), ledger.left_out()])) + "."
    notes = (*ledger.notes, *_blanks(table), *_outside(table))
    controls = tuple(ledger.controls.values())
    return Reading(data, summary, notes, ledger.preview(finished=True), controls, dated)


def _failures(ledger: Ledger) -> tuple[FailureData, DatedRows | None]:
    _leave_out_totals(ledger)
    layout = detect(ledger)
    if layout.kind == "log":
        return from_log(ledger, layout.values)
    _refuse_overlong_rows(ledger)
    if layout.kind == "gaps":
        return from_gaps(ledger, layout.values), None
    if layout.kind == "times":
        return from_times(ledger, layout.values), None
    return from_counts(ledger, layout)


def _leave_out_totals(ledger: Ledger) -> None:
    """Rows that say "Total" and have no date, and a last row that is the sum without saying so."""
    table = ledger.table
    undated = np.ones(len(table), bool)
    for column in table.columns:
        if column.dated:
            undated &= ~column.where(_DIGIT.search)
    rows = np.flatnonzero(undated)
    for column in table.columns if rows.size else ():
        codes = np.unique(column.codes[rows])
        totals = [code for code in codes if _says_total(column.texts[code])]
        ledger.leave_out(undated & np.isin(column.codes, totals), _TOTAL_ROW)
    if ledger.kept[-1] and undated[-1] and _ends_with_sums(ledger):
        ledger.leave_out(np.arange(len(table)) == len(table) - 1, _TOTAL_ROW)


def _ends_with_sums(ledger: Ledger) -> bool:
    """One sum may be chance: it takes a second, a missing row number, or a long column."""
    columns = ledger.table.columns[:_MOST_SUMMED]
    last = {column: column.text(-1) for column in columns if column.numeric}
    numbers = [glimpse(ledger, column) for column, text in last.items() if is_value(text)]
    sums = [each for each in numbers if shapes.ends_with_sum(each)]
    unnumbered = len(numbers) < len(last) or not columns[0].filled[-1]
    long = len(sums) == len(numbers) == 1 and sums[0][-1] > 3 * sums[0][:-1].max()
    return len(sums) + unnumbered + long > 1 and bool(sums)


def _says_total(text: str) -> bool:
    if not text or len(text) > 30 or text[0].isdigit() or is_value(text):
        return False
    words = fold(text)
    return _STATISTIC.match(words) or (len(words.split()) <= 3 and TOTAL.within(words))


def _refuse_overlong_rows(ledger: Ledger) -> None:
    """An unquoted 37,5 between commas shifts every cell after it."""
    table = ledger.table
    last = table.columns[-1]
    if table.body.separator == "," and not last.heading and table.columns[0].heading:
        spilled = last.filled & (table.body.widths > table.header_width) & last.where(is_value)
        cause = "lies beyond the last heading, so a comma may have split a number"
        ledger.refuse_unreadable(spilled, last, cause)


def _extent(data: FailureData, dated: DatedRows | None) -> str:
    failures = plural(data.failures, "failure")
    if dated is None:
        counted = data.kind == "counts" and data.size != data.end
        intervals = f" ({plural(data.size, 'interval')})" if counted else ""
        unit = data.clock.singular if data.end == 1 else data.clock.unit
        return f"{failures} in {figure(data.end, 5)} {unit}{intervals}"
    first, last = dated.days.min().item(), dated.days.max().item()
    if first == last:
        return f"{failures} on {spoken(last)}"
    return f"{failures} from {spoken(first, year=first.year != last.year)} to {spoken(last)}"


def _blanks(table: Table) -> list[str]:
    """In a single column, a missing number looks just like an empty row."""
    numbers = table.body.numbers
    blank = numbers[:-1][np.diff(numbers) > 1] + 1
    if len(table.columns) > 1 or not blank.size:
        return []
    return [f"Skipped as empty: {table.body.noun} {listed(list(blank))}."]


def _outside(table: Table) -> list[str]:
    if not table.outside:
        return []
    numbers = np.sort(np.concatenate([part.numbers for part in table.outside]))
    noun, example = table.outside[0].noun, " ".join(table.outside[0].cells(0))
    return [
        f"Outside the table, and so not counted: {noun}{'s' * (numbers.size > 1)} "
        f"{listed(list(numbers))} ({quoted(example, 40)})."
    ]
