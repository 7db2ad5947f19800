"""The number fixed in each period, beside the number found: together they give what is open."""

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import Defects, FailureData
from reliability_core.phrasing import figure
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import measures
from reliability_core.readers.detection.number_columns import (
    likely_numbers,
    named_sum,
    sampled_numbers,
)
from reliability_core.readers.layouts.axes import intervals
from reliability_core.readers.layouts.axes.intervals import Rows
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import NO_COLUMN
from reliability_core.readers.parsing import numbers, vocabulary
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

# Each defect takes an entry, and a count may be any size.
MOST_DEFECTS = 500_000

_FIXED = Words(
    "fixed, fixes, closed, closures, resolved, solved, corrected, repaired, removed, behoben*",
    "geschlossen*, gelöst*, erledigt*, corrigé*, résolu*, fermé*, clôturé*, corregid*, resuelt*",
    "cerrad*, corrigid*, resolvid*, fechados, corretti, risolt*, chius*, opgelost, gesloten",
    "naprawion*, исправлен*, закрыт*, решен*",
    "修正, 解決, 改修, クローズ, 修复, 解决, 关闭, 수정, 해결",
)
_NOT_A_FIX_COUNT = Words(
    "not, un, non, nicht, yet, to be, days, hour*, lines, loc, files, stor*, task*, target*",
    "expected, forecast*, estimat*, predict*, 未, 残, 待, 미해결",
)
_KINDS = {"counts": "The number in each interval", "cumulative-counts": "A running total"}


def defects_of(ledger: Ledger, data: FailureData, rows: Rows, running: bool) -> Defects | None:
    """The defects, if the sheet counts fixes. `running` says that it counts finds as a total."""
    if not (column := _column(ledger)):
        return None
    try:
        fixed = _fixed(ledger, column, rows.order, data.failures, running)
    except ReadError as error:
        if ledger.options.fixed_column:
            raise
        ledger.warn(f"{error} Until then, open defects are left out.")
        return None
    if data.failures > MOST_DEFECTS:
        ledger.note(f"Open defects are followed only for up to {MOST_DEFECTS:,} failures.")
        return None
    totals = np.cumsum(np.bincount(rows.intervals, fixed, data.size))
    if (excess := totals - data.cumulative).max() > 0:
        at = int((excess > 0).argmax())
        ledger.warn(
            f"By {data.clock.moment(data.times[at])}, {quoted(column.name)} adds up to "
            f"{figure(totals[at])}, but only {figure(data.cumulative[at])} had been found. A fix "
            "counts only once there is a defect for it: if some were open before the first row, "
            "add them to it."
        )
    # The oldest are taken to be fixed first.
    each, ends = np.arange(1.0, data.failures + 1), np.append(data.times, np.inf)
    found = ends[np.searchsorted(data.cumulative, each)]
    return Defects(found, np.maximum(ends[np.searchsorted(totals, each)], found), "counts")


def counts_fixes(column: Column) -> bool:
    heading = fold(column.heading)
    others = (vocabulary.OTHER, vocabulary.EFFORT, vocabulary.TIME, vocabulary.PLANNED)
    return (
        _FIXED.within(heading)
        and "%" not in column.heading
        and not any(words.within(heading) for words in (*others, _NOT_A_FIX_COUNT))
    )


def _column(ledger: Ledger) -> Column | None:
    unused = (c for c in measures(ledger) if c.name not in ledger.used)
    name = ledger.options.fixed_column
    free = [column for column in unused if column.role not in (Role.ID, Role.PERIOD)]
    choices = {NO_COLUMN: "None"} | {column.name: column.name for column in free}
    if free or name:
        ledger.offer_choice("fixed_column", "Fixed count", NO_COLUMN, choices)
    if name == NO_COLUMN:
        return None
    if name:
        column = named_sum(ledger, name, "fixed_column")
    elif likely := [column for column in free if counts_fixes(column)]:
        column = _likeliest(ledger, likely)
    else:
        return None
    choices[column.name] = column.name
    ledger.offer_choice("fixed_column", "Fixed count", column.name, choices)
    ledger.used.append(column.name)
    return column


def _likeliest(ledger: Ledger, columns: list[Column]) -> Column:
    """Picks the column of fixes. It prefers counts to running totals, and a whole to its parts."""
    plain = [each for each in columns if not _says_running(each)] or columns
    chosen = max(plain, key=lambda column: sampled_numbers(ledger, column).sum())
    values = sampled_numbers(ledger, chosen)
    totals = [
        c
        for c in plain
        if c is not chosen and sequences.adds_up_to(sampled_numbers(ledger, c), values)
    ]
    if totals:
        return totals[0]
    if others := [quoted(each.name) for each in plain if each is not chosen]:
        ledger.warn(
            f"{quoted(chosen.name)} was taken as the number fixed, but not {listed(others)}: "
            "choose another fixed count, or a sum such as “A + B”, if that is wrong."
        )
    return chosen


def _fixed(ledger: Ledger, column: Column, order: Ints, found: int, running: bool) -> Floats:
    """The number fixed in each of the rows. A blank cell, or a dash, is none."""
    values = likely_numbers(ledger, column)
    stated = column.filled & ~column.where(numbers.is_placeholder) & ledger.kept
    sound = (values >= 0) & (values <= numbers.LARGEST) & (values == np.round(values))
    if (wrong := stated & ~sound).any():
        cause = "is not a number of fixes. Correct it, or choose another fixed count."
        raise ledger.fault(int(wrong.argmax()), column, cause, "fixed_column")
    rows, fixed = order[stated[order]], np.zeros(values.size)
    kind = ledger.options.fixed_kind or _kind(column, values[rows], found, running)
    ledger.offer_choice("fixed_kind", f"{quoted(column.name, 30)} gives", kind, _KINDS)
    fixed[rows] = values[rows]
    if kind == "cumulative-counts":
        intervals.refuse_falls(ledger, column, values, rows)
        fixed[rows] = np.diff(values[rows], prepend=0)
    return fixed[order]


def _kind(column: Column, values: Floats, found: int, running: bool) -> str:
    rising = sequences.never_falls(values) or sequences.mostly_rises(values)
    total = vocabulary.TOTAL.within(fold(column.heading))
    too_many = values.sum() > 1.5 * found >= values.max(initial=0)
    as_total = _says_running(column) or (rising and (total or too_many or running))
    return "cumulative-counts" if as_total else "counts"


def _says_running(column: Column) -> bool:
    return vocabulary.CUMULATIVE.within(fold(column.heading))
