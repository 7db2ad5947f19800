"""The column that says when each defect was closed, by its heading or else by its rows."""

import re

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection.date_columns import later_stamps
from reliability_core.readers.layouts.defect_logs.status_column import likely_status
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing import dates
from reliability_core.readers.parsing.statuses import CLOSED, RESOLVED, says_closed
from reliability_core.readers.parsing.vocabulary import DATE, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

_NOTHING = Words("0, none, null, nan, nat, n a, tbd, open")
_FILLER = Words(
    "at, on, of, utc, time, ts, dt, actual, last, cf, custom field, system, microsoft vsts common",
    "bug, defect, issue, am, le, de, el, em, il, op, 日, 時間, 时间, 일",
)
_ANOTHER_DATE = Words(
    "plan*, target*, expect*, estimat*, due, deadline, eta, by, version*, milestone, sprint",
    "parent, epic, sla, first, updat*, modif*, chang*, released, geplant*, prévu*, previst*",
    "план*, срок, 予定, 期限, 计划, 预计, 예정, 기한",
)
# What databases write for "never".
_NEVER = re.compile(r"\b(?:0000|0001|1753|1899|1900|1970|2099|2[1-9]\d\d|4712|999\d)(?![\d:])")
_MOST_TRIED = 8


def closing_columns(ledger: Ledger, opened: Column, stamps: Floats) -> list[Column]:
    """The closing date, and then any that can stand in for it, such as the date resolved."""
    others = [each for each in ledger.table.columns if each is not opened]
    fitness = {column: _fitness(column) for column in others}
    named = sorted(filter(fitness.get, others), key=fitness.__getitem__, reverse=True)
    if len(named) > 1 and fitness[named[0]] == fitness[named[1]] > 2:
        named[:2] = sorted(named[:2], key=lambda column: -_agreement(ledger, column))
    offered = [each for each in others if each in named or each.dated]
    inferred = None if any(each.sample for each in named) else _inferred(ledger, offered, stamps)
    named = [inferred] if inferred else named
    detected = named[0] if named else None
    chosen = ledger.chosen_column("closed_column", "Closing date column", detected, offered)
    if chosen and chosen is not detected and chosen.sample and not _holds_dates(chosen):
        raise ReadError(
            f"{quoted(chosen.name)} holds no dates, but {quoted(chosen.sample[0])}. "
            "Choose the column that says when each defect was closed.",
            "closed_column",
        )
    if inferred and not ledger.options.closed_column:
        taken = f"{quoted(inferred.name)} was taken as the closing date, going by the statuses"
        if _agreement(ledger, inferred):
            ledger.note(f"{taken}.")
        else:
            ledger.warn(f"{taken}: choose the closing date column to confirm or correct that.")
    return named if chosen is detected else [chosen] if chosen else []


def _inferred(ledger: Ledger, columns: list[Column], opened: Floats) -> Column | None:
    """Finds a column of later dates, under an unknown heading, that only the closed defects
    have."""
    unknown = (c for c in columns if c.role in (Role.UNKNOWN, Role.DATE) and c.dated)
    partial = [c for c in unknown if not (c.filled.all() or _ANOTHER_DATE.within(fold(c.heading)))]
    partial = sorted(partial[:_MOST_TRIED], key=lambda column: -_agreement(ledger, column))
    for column in partial[:1] if partial and _agreement(ledger, partial[0]) else partial:
        early = later_stamps(ledger, column, opened) < opened - dates.DAY
        agreement = _agreement(ledger, column)
        fits = agreement >= 0.85 if agreement else _goes_with_status(ledger, column)
        if fits and early.sum() <= 0.1 * column.filled.sum():
            return column
    return None


def _agreement(ledger: Ledger, column: Column) -> float:
    """The share of rows that have a date just if their status is a known word for closed.

    It is 0 where no status is such a word. "Resolved" may or may not have a date.
    """
    if (status := likely_status(ledger.table)) is None:
        return 0.0
    closed = status.where(lambda text: says_closed(fold(text)))
    final = status.where(lambda text: CLOSED.begins(fold(text)))
    closed = final if final.any() else closed
    still_open = status.where(lambda text: says_closed(fold(text)) is False)
    if not closed.any():
        return 0.0
    return max(float((column.filled == closed)[closed | still_open].mean()), 0.01)


def _goes_with_status(ledger: Ledger, column: Column) -> bool:
    """Whether each status's rows nearly all have a date, or nearly all have none."""
    if (status := likely_status(ledger.table)) is None:
        return False
    which = status.distinct[1]
    rows, dated = np.bincount(which), np.bincount(which, column.filled)
    return bool(np.maximum(dated, rows - dated).sum() >= 0.95 * which.size > 2 * rows.size)


def _fitness(column: Column) -> int:
    heading = fold(column.heading)
    if not (CLOSED.within(heading) or RESOLVED.within(heading)) or _ANOTHER_DATE.within(heading):
        return 0
    plain = not _FILLER.removed(DATE.removed(CLOSED.removed(RESOLVED.removed(heading))))
    if _holds_dates(column):
        return 4 + 2 * plain + CLOSED.within(heading)
    return plain * all(map(_says_nothing, column.sample)) * (1 + CLOSED.within(heading))


def _holds_dates(column: Column) -> bool:
    texts = column.distinct[0]
    written = [text for text in texts[:: len(texts) // 200 + 1] if re.search(r"\d", text)]
    written = [text for text in written if not _says_nothing(text)]
    return bool(written) and 2 * sum(map(_is_date, written)) >= len(written)


def _is_date(text: str) -> bool:
    number = re.fullmatch(r"\d{5,16}(?:[.,]\d+)?", text)
    return dates.is_date(text) or bool(
        number and dates.from_number(float(text.replace(",", "."))) > 0
    )


def _says_nothing(text: str) -> bool:
    return bool(_NEVER.search(text[:11])) or not fold(text) or _NOTHING.match(fold(text))
