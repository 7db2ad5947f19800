"""Whether and when each defect of a log was closed."""

import re
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.data.defects import Closing
from reliability_core.readers.detection.date_columns import later_stamps
from reliability_core.readers.layouts.axes.calendar_axis import days_of
from reliability_core.readers.layouts.defect_logs.status_column import Statuses, statuses_in
from reliability_core.readers.layouts.rows.identifiers import serial_numbers
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.parsing import dates
from reliability_core.readers.parsing.dates import DAY
from reliability_core.readers.parsing.statuses import CLOSED, RESOLVED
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
_SOME_LENGTH = 20
_FAR = 300 * DAY
# What databases write for "never".
_NEVER = re.compile(r"\b(?:0000|0001|1753|1899|1900|1970|2099|2[1-9]\d\d|4712|999\d)(?![\d:])")


@dataclass(frozen=True, eq=False)
class Closings:
    """`stamps` has each row's closing: infinite if it is open, NaN if the day is not known.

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
    """`defects` has the same number for the rows of one defect."""
    columns = _columns(ledger, opened)
    seen = np.full(len(ledger.table), np.nan)
    if columns:
        seen = _stamps(ledger, columns[0], stamps)
    final = bool(columns) and CLOSED.within(fold(columns[0].heading))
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


def warn_if_none_closed(ledger: Ledger, closings: Closings) -> None:
    """Warns if nothing is closed, as most trackers export only open defects by default."""
    table, status = ledger.table, closings.status
    if closings.kind == "unknown" or len(table) < _SOME_LENGTH or ledger.options.closed_statuses:
        return
    if not np.isinf(closings.stamps).all() or (status and status.closed.any()):
        return
    # Where no status was ever changed and no number is missing, nothing was left out.
    if (serials := serial_numbers(table)) is not None:
        gapless = (np.diff(np.unique(serials[np.isfinite(serials)])) == 1).all()
        if gapless and not (status and np.ptp(status.column.codes[ledger.kept])):
            return
    ledger.warn(
        "No defect in the file is closed, so the export may have left the closed ones out: "
        "export every status, or say which statuses count as closed."
    )


def _columns(ledger: Ledger, opened: Column) -> list[Column]:
    """The closing date, and then any that can stand in for it, such as the date resolved."""
    others = [each for each in ledger.table.columns if each is not opened]
    named = sorted(filter(_fitness, others), key=_fitness, reverse=True)
    offered = [each for each in others if each in named or each.dated]
    detected = named[0] if named else None
    chosen = ledger.chosen_column("closed_column", "Closing date column", detected, offered)
    if chosen and chosen is not detected and chosen.sample and not _holds_dates(chosen):
        raise ReadError(
            f"{quoted(chosen.name)} holds no dates, but {quoted(chosen.sample[0])}. "
            "Choose the column that says when each defect was closed.",
            "closed_column",
        )
    return named if chosen is detected else [chosen] if chosen else []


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
    """The dates that are no placeholders: an absurd year, or a New Year far from the rest."""
    real = (stamps > 366 * DAY) & (stamps < 47_000 * DAY)
    days = days_of(np.where(real, stamps, 0))
    turn = (days + 1 - (days + 1).astype("datetime64[Y]")).astype(int) <= 1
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
