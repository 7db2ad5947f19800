"""What each status, type and severity was taken for. A guess that matters gets a warning."""

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.layouts.defect_logs import failure_rows
from reliability_core.readers.layouts.defect_logs.closing_dates import Closings
from reliability_core.readers.layouts.defect_logs.status_column import resolution_in
from reliability_core.readers.layouts.rows.work_types import WorkTypes
from reliability_core.readers.ledger import SAY_MEANING, Ledger, listed, quoted
from reliability_core.readers.options import MAX_NAME, MEANINGS, Control, Means
from reliability_core.readers.parsing import statuses
from reliability_core.readers.parsing.vocabulary import ENGLISH, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import Basis, ValueReading
from reliability_core.readers.tables.table import Column

_MOST_SHOWN = 40


def add_values(ledger: Ledger, values: list[ValueReading]) -> list[ValueReading]:
    """Records the values of one column, offers to correct each, and returns the guesses."""
    guesses = [each for each in values if each.basis == "guess"]
    shown = set(sorted(values, key=lambda v: (v.basis != "guess", -v.rows))[:_MOST_SHOWN])
    for each in filter(shown.__contains__, values):
        ledger.values.append(each)
        choices = tuple(MEANINGS[each.field].items())
        ledger.offer(Control("meanings", each.value, "choice", each.means, choices, each.id))
    return guesses


def names_of(values: list[ValueReading]) -> str:
    names = [f"{quoted(each.value, 30)} ({each.rows:,})" for each in values]
    return f"{listed(names)} under {quoted(values[0].column)}"


def report_statuses(ledger: Ledger, closings: Closings, opened: Column) -> None:
    """Records what each status of the bugs in scope was taken for. In a log of events, each event
    counts."""
    if (status := closings.status) is None:
        return
    column, said = status.column, ledger.options.meant("status")
    dismissed = {
        "duplicate": ledger.left_out_as(failure_rows.DUPLICATES),
        "invalid": ledger.left_out_as(failure_rows.INVALIDS),
    }
    among = ledger.kept | dismissed["duplicate"] | dismissed["invalid"]
    among |= ledger.left_out_as(failure_rows.REPEAT) & closings.events
    still_open = status.open | ~status.closed & (closings.events | np.isinf(closings.stamps))
    rows, opens = _tally(column, among), _tally(column, among & still_open)
    out = {means: _tally(column, each) for means, each in dismissed.items()}
    values = []
    for at in _commonest(rows):
        name = column.distinct[0][at][:MAX_NAME] or EMPTY
        means: Means | None = "open" if opens[at] == rows[at] else None if opens[at] else "closed"
        ending = said.get(name.casefold()) or statuses.dismissal(fold(name))
        means = ending if ending in out and out[ending][at] else means
        basis = status.bases[at] if name != EMPTY or name in said else "rows"
        values.append(ValueReading("status", column.name, name, rows[at], means, basis))
    if guesses := add_values(ledger, _with_doubtful_endings(ledger, values, opened)):
        if closings.kind == "unknown" and len(values) < 2:
            return
        ledger.warn(
            f"The meaning of {names_of(guesses)} is not known, so the number of open defects may "
            f"be wrong: {SAY_MEANING}."
        )


def _with_doubtful_endings(
    ledger: Ledger, values: list[ValueReading], opened: Column
) -> list[ValueReading]:
    """Marks unknown closed statuses in another language as guesses, if there are several.

    One of them may mean rejected or reopened. A resolution column would settle that.
    """
    closed = [each for each in values if each.means == "closed" and each.value != EMPTY]
    if len(closed) < 2 or ENGLISH.within(fold(opened.heading)) or resolution_in(ledger.table):
        return values
    unknown = [v for v in closed if v.basis == "rows" and not statuses.says_closed(fold(v.value))]
    return [each._replace(basis="guess") if each in unknown else each for each in values]


def report_types(ledger: Ledger, types: WorkTypes, opened: Column) -> None:
    if (column := types.column) is None:
        return _warn_if_unread(ledger, opened)
    said = ledger.options.meant("type")
    among = ~ledger.left_out_as(failure_rows.REPEAT) & ~ledger.left_out_as(
        failure_rows.PULL_REQUESTS
    )
    others = ledger.left_out_as(failure_rows.NOT_BUGS)
    rows, out = _tally(column, among), _tally(column, others)
    unknown = _tally(column, types.unknown & (others | ledger.kept))
    values = []
    for at in _commonest(rows):
        name = column.distinct[0][at][:MAX_NAME] or EMPTY
        means: Means | None = "not-a-bug" if out[at] == rows[at] else None if out[at] else "bug"
        basis: Basis = "user" if name.casefold() in said else "guess" if unknown[at] else "name"
        values.append(ValueReading("type", column.name, name, rows[at], means, basis))
    if guesses := [each for each in add_values(ledger, values) if each.means == "bug"]:
        ledger.warn(
            f"Rows marked {names_of(guesses)} were counted, though no type in the file is known to "
            f"be a bug: {SAY_MEANING}."
        )
    return None


def _warn_if_unread(ledger: Ledger, opened: Column) -> None:
    """Warns that the type column may have been missed, if the headings are in an unknown
    language."""
    table = ledger.table
    unknown = [each for each in table.having(Role.UNKNOWN) if each.heading]
    foreign = opened in unknown or (
        len(unknown) > max(2, len(table.columns) / 2) and not ENGLISH.within(fold(opened.heading))
    )
    free = (c for c in unknown if not (c.numeric or c.dated or c.name in ledger.used))
    grouping = [c for c in free if 1 < len(c.distinct[0]) <= min(12, len(table) / 3)]
    if foreign and grouping and not ledger.options.type_column and not table.having(Role.LABELS):
        ledger.warn(
            f"Every row was counted as a bug, but {listed([quoted(c.name) for c in grouping])} "
            f"{'were' if grouping[1:] else 'was'} not understood: choose the type column, or "
            "none, and the status and severity columns."
        )


def _tally(column: Column, rows: Mask) -> list[int]:
    """How many of these rows have each of the column's distinct texts."""
    texts, which = column.distinct
    return list(np.bincount(which[rows], minlength=len(texts)).tolist())


def _commonest(rows: list[int]) -> list[int]:
    return sorted(filter(rows.__getitem__, range(len(rows))), key=lambda at: -rows[at])
