"""Rows that add up other rows: they are left out, and checked against what was read."""

import re
from itertools import product

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import Floats, Mask
from reliability_core.phrasing import figure
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.number_columns import likely_numbers, sampled_numbers
from reliability_core.readers.ledger import Ledger, Reason, quoted
from reliability_core.readers.parsing.periods import shape_of
from reliability_core.readers.parsing.vocabulary import TOTAL
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column, is_value

_DIGIT = re.compile(r"\d")
_MOST_SUMMED = 50
_TOTAL_ROW = Reason("total", "totals")
_STATISTIC = Words("average, avg, mean, median, min, max, count, mittelwert, durchschnitt, moyenne")
_LONGEST_PIVOT = 5000
_MOST_LEVELS = 6


def leave_out_totals(ledger: Ledger) -> None:
    """Leaves out undated rows that say "Total", and an unlabelled last row that is the sum."""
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
    _leave_out_subtotals(ledger)
    if ledger.kept[-1] and undated[-1] and _ends_with_sums(ledger):
        ledger.leave_out(np.arange(len(table)) == len(table) - 1, _TOTAL_ROW)


def _ends_with_sums(ledger: Ledger) -> bool:
    """Whether the last row sums the others, with a second sign to rule out chance."""
    columns = ledger.table.columns[:_MOST_SUMMED]
    last = {column: column.text(-1) for column in columns if column.numeric}
    numbers = [sampled_numbers(ledger, column) for column, text in last.items() if is_value(text)]
    sums = [each for each in numbers if sequences.ends_with_sum(each)]
    unnumbered = len(numbers) < len(last) or not columns[0].filled[-1]
    long = len(sums) == len(numbers) == 1 and sums[0][-1] > 3 * sums[0][:-1].max()
    return len(sums) + unnumbered + long > 1 and bool(sums)


def _says_total(text: str) -> bool:
    if not text or len(text) > 30 or (text[0] + text[-1]).isdigit() or is_value(text):
        return False
    words = fold(text)
    return _STATISTIC.match(words) or (len(words.split()) <= 3 and TOTAL.within(words))


def _leave_out_subtotals(ledger: Ledger) -> None:
    """Leaves out a pivot table's rows for years and quarters among the months."""
    labels, *others = ledger.table.columns
    if len(ledger.table) > _LONGEST_PIVOT or not ledger.kept.any():
        return
    texts, which = labels.distinct
    levels = np.array([shape_of(text) for text in texts])[which]
    for column in others[:_MOST_SUMMED]:
        if column.numeric:
            _keep_one_level(ledger, levels, np.nan_to_num(likely_numbers(ledger, column)))


def _keep_one_level(ledger: Ledger, levels: NDArray[np.str_], values: Floats) -> None:
    """Keeps the finest periods of a pivot table, or the outer ones if those are split by, say,
    severity."""
    present = list(dict.fromkeys(levels[ledger.kept]))
    periods = [level for level in present if re.search("[#<]", level)]
    for outer, inner in product(present, periods) if len(present) <= _MOST_LEVELS else ():
        sums, parts = ledger.kept & (levels == outer), ledger.kept & (levels == inner)
        if any(_head_groups(values[::way], sums[::way], parts[::way]) for way in (1, -1)):
            ledger.leave_out(sums, _TOTAL_ROW)
    dated = np.isin(levels, periods)
    if _head_groups(values, ledger.kept & dated, ledger.kept & ~dated):
        ledger.leave_out(~dated, Reason("part of a period's count", "parts of a period's count"))


def _head_groups(values: Floats, sums: Mask, parts: Mask) -> bool:
    """Whether each of `sums` is the sum of the `parts` between it and the next."""
    groups = np.cumsum(sums)[parts]
    added = np.bincount(groups, values[parts], sums.sum() + 1)
    beyond_chance = np.count_nonzero(values[parts]) > sums.sum() > 0
    return bool(beyond_chance and groups.min() > 0 and np.allclose(added[1:], values[sums]))


def check_totals(ledger: Ledger, column: Column, *, running: bool) -> None:
    """Warns of a total that matches neither the rows above it nor those below."""
    totals = ledger.left_out_as(_TOTAL_ROW)
    if not totals.any():
        return
    values = likely_numbers(ledger, column)
    parts = np.where(ledger.kept & np.isfinite(values), np.abs(values), 0)
    so_far = np.cumsum(parts)
    bounds = np.concatenate([[0], so_far[totals], so_far[-1:]])
    for row in np.flatnonzero(totals & np.isfinite(values))[-_MOST_SUMMED:][::-1].tolist():
        if any(_STATISTIC.match(fold(each.text(row))) for each in ledger.table.columns):
            continue
        highest = [parts[:row].max(initial=0), parts.max()] if running else []
        if not np.isclose([*np.abs(bounds - so_far[row]), *highest], values[row], 1e-4).any():
            ledger.warn(
                f"The total in {ledger.table.place(row)} is {figure(values[row], 6)}, but the rows "
                f"under {quoted(column.name)} come to "
                f"{figure(parts.max() if running else so_far[-1], 6)} in all: "
                "look for a row that is missing or counted twice."
            )
            return
