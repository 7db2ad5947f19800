"""Whether and when each defect of a log was closed."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.data.defects import Closing
from reliability_core.readers.detection.date_columns import later_stamps
from reliability_core.readers.layouts.axes.calendar_axis import days_of
from reliability_core.readers.layouts.defect_logs.closing_column import closing_columns
from reliability_core.readers.layouts.defect_logs.status_column import Statuses, statuses_in
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.parsing.dates import DAY
from reliability_core.readers.parsing.statuses import CLOSED, RESOLVED
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.table import Column

_SOME_LENGTH = 20
_FAR = 300 * DAY


@dataclass(frozen=True, eq=False)
class Closings:
    """Each row's closing. In `stamps` it is infinite if the defect is open, and NaN if the day is
    unknown.

    `seen` has the closing dates as they are written, whatever the status. `events` says that a
    defect has a row for each thing that happened to it. `latest` then gives for each row the one
    that shows its defect's state.
    """

    kind: Closing
    stamps: Floats
    seen: Floats
    status: Statuses | None = None
    events: bool = False
    latest: Ints | None = None

    @classmethod
    def unknown(cls, rows: int) -> "Closings":
        return cls("unknown", np.full(rows, np.inf), np.full(rows, np.nan))


def closings_in(ledger: Ledger, opened: Column, stamps: Floats, defects: Ints) -> Closings:
    """Reads whether and when each row was closed. `defects` gives one defect's rows the same
    number."""
    columns = closing_columns(ledger, opened, stamps)
    seen = np.full(len(ledger.table), np.nan)
    if columns:
        seen = _stamps(ledger, columns[0], stamps)
    heading = fold(columns[0].heading) if columns else ""
    inferred = bool(columns) and not (RESOLVED.within(heading) or ledger.options.closed_column)
    final = CLOSED.within(heading) or inferred
    status = statuses_in(ledger, np.isfinite(seen) if columns else None, final)
    if status and not np.isfinite(seen).any() and _lists_events(opened, status, stamps, defects):
        return _from_events(ledger, status, stamps, defects)
    if status and status.column.role == Role.EVENT:
        status = None
    closed = status.closed if status else np.zeros(seen.size, bool)
    for column in columns[1:2]:
        seen = np.where(closed & np.isnan(seen), _stamps(ledger, column, stamps), seen)
    if not columns or _mostly_undated(ledger, closed, seen):
        return _from_status(ledger, status, seen)
    still_open = (np.isnan(seen) & ~closed) | (status.open if status else False)
    return Closings("dates", np.where(still_open, np.inf, seen), seen, status)


def note_conflicts(ledger: Ledger, closings: Closings, opened: Floats) -> None:
    """Names the counted rows whose closing cannot be taken as it stands."""
    if closings.kind != "dates":
        return
    stamps = closings.stamps
    conflicts = {
        "Closed before the day it was found, and so taken as closed at once": (
            stamps < opened // DAY * DAY
        ),
        "Open despite a closing date, as after reopening, and so counted as open": (
            np.isinf(stamps) & np.isfinite(closings.seen)
        ),
        "Closed without a date, and so not counted as open on any day": np.isnan(stamps),
    }
    for words, rows in conflicts.items():
        if (counted := rows & ledger.kept).any():
            ledger.note(f"{words}: {ledger.places(counted)}.")


def _stamps(ledger: Ledger, column: Column, opened: Floats) -> Floats:
    ledger.used.append(column.name)
    stamps = later_stamps(ledger, column, opened)
    odd = ledger.kept & column.filled & ~_real(stamps, opened)
    if odd.any():
        texts = [quoted(text, 30) for text in column.texts[np.unique(column.codes[odd])[:4]]]
        ledger.note(
            f"Under {quoted(column.name)}, {listed(texts[:3])} was taken for no date: "
            f"{ledger.places(odd)}."
        )
    return np.where(odd, np.nan, stamps)


def _mostly_undated(ledger: Ledger, closed: Mask, seen: Floats) -> bool:
    """Whether too few closed defects have a date to show how fast the team closes."""
    dated, undated = np.isfinite(seen).sum(), (closed & np.isnan(seen)).sum()
    if dated and undated > max(2 * dated, _SOME_LENGTH / 2):
        ledger.note("Most closed defects have no closing date, so only the statuses were used.")
        return True
    return bool(undated and not dated)


def _real(stamps: Floats, opened: Floats) -> Mask:
    """Marks the real dates. An absurd year, or a New Year far from the rest, is a placeholder."""
    real = (stamps > 366 * DAY) & (stamps < 47_000 * DAY)
    morrows = days_of(np.where(real, stamps, 0) + DAY)
    turn = (morrows - morrows.astype("datetime64[Y]")).astype(int) <= 1
    others = np.append(opened, stamps[real & ~turn])
    first, last = np.fmin.reduce(others) - _FAR, np.fmax.reduce(others) + _FAR
    return np.asarray(real & ~(turn & ((stamps < first) | (stamps > last))))


def _from_status(ledger: Ledger, status: Statuses | None, seen: Floats) -> Closings:
    if not status or not (status.closed | status.open).any():
        return replace(Closings.unknown(seen.size), status=status)
    ledger.used.append(status.column.name)
    closed = status.closed | (np.isfinite(seen) & ~status.open)
    return Closings("status", np.where(closed, np.nan, np.inf), seen, status)


def _lists_events(opened: Column, status: Statuses, stamps: Floats, defects: Ints) -> bool:
    """Whether a defect's rows are dated one by one, as its status changes."""
    first = np.full(defects.max() + 1, np.inf)
    np.fmin.at(first, defects, stamps)
    later = stamps > first[defects]
    if status.column.role == Role.EVENT:
        return bool(np.bincount(defects).max() > 1 or not status.closed.any())
    return opened.role != Role.CREATED and bool(
        2 * (later & status.closed).sum() > status.closed.sum()
    )


def _from_events(ledger: Ledger, status: Statuses, stamps: Floats, defects: Ints) -> Closings:
    """Closings from a log of events: the first closing after a defect was last open."""
    ledger.used.append(status.column.name)
    known: Mask = np.isfinite(stamps)
    if until := ledger.options.observed_until:
        known &= stamps < (np.datetime64(until).astype(float) + 1) * DAY
    # Within a day, the rows are taken to run the way that the file does.
    forwards = np.nansum(np.sign(np.diff(stamps))) >= 0
    order = np.lexsort((np.arange(stamps.size) * (1 if forwards else -1), stamps))
    turn = np.argsort(order)
    last_open, closed = np.full(defects.max() + 1, -1), np.full(defects.max() + 1, np.inf)
    opens = known & status.open
    np.maximum.at(last_open, defects[opens], turn[opens])
    closes = known & status.closed & (turn > last_open[defects])
    np.minimum.at(closed, defects[closes], stamps[closes])
    last = np.zeros(defects.max() + 1, np.intp)
    np.maximum.at(last, defects[known], turn[known])
    unseen = np.full(stamps.size, np.nan)
    return Closings("dates", closed[defects], unseen, status, True, order[last][defects])
