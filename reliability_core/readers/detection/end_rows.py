"""Rows that start or end a test rather than report a failure, and tests of several systems."""

import re

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.detection.number_columns import likely_numbers
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

_SYSTEM = Words(
    "system, sys, unit, machine, device, vehicle, server, node, instance, serial, rig, prototype",
    "asset, equipment, gerät, anlage, système, sistema, система",
)
_QUALIFIER = Words("id, no, nr, num, number, name, #, test, under test")
_FAILED = Words("f, fail*, fault, defect, bug, crash, error, event, ausfall, fehler, отказ")
_LETTER = Words("e, s, c, t, end, stop, start, begin")
_NO_FAILURE = Words(
    "end, ended, test end*, testing end*, test stop*, testing stop*, stop of test",
    "test complete*, test start*, suspen*, censor*, right censor*, truncat*",
    "terminated, termination, test terminat*, time terminat*, retire*, no failure*, survived",
    "testende, ende, fin, конец",
)
_END_OF = Words("test*, the test*, observation*, data, run, trial")
_FLAGS = ({"0", "1"}, {"", "1"}, {"yes", "no"}, {"y", "n"}, {"true", "false"})
_ENDING = Words("censor*, retire*, suspen*, end of test, test end")
_FLAG = Words("status, state, event, fail*, indicator, flag, end*", *_ENDING.entries)


def system_column(ledger: Ledger, times: Column) -> Column | None:
    for column in ledger.table.columns:
        named = _SYSTEM.match(_QUALIFIER.removed(fold(column.heading)))
        if named and column is not times and column.sample:
            return column if np.unique(column.filled_down()[ledger.kept]).size > 1 else None
    return None


def systems_of(ledger: Ledger, times: Column) -> Ints:
    """Returns the number of each row's system, counting from 0."""
    if column := system_column(ledger, times):
        return np.unique(column.filled_down(), return_inverse=True)[1]
    return np.zeros(len(ledger.table), np.intp)


def rises_for_each_system(ledger: Ledger, column: Column) -> bool:
    """Whether the times start again for each system, in too many rows for that to be chance."""
    if not system_column(ledger, column):
        return False
    systems, values = systems_of(ledger, column)[ledger.kept], likely_numbers(ledger, column)
    order = np.argsort(systems, kind="stable")
    steps = np.diff(values[ledger.kept][order])[np.diff(systems[order]) == 0]
    restarts = (np.diff(values[ledger.kept]) < 0).any()
    return bool(restarts and (steps > 0).sum() >= 5 and not (steps < 0).any())


def end_rows(ledger: Ledger, times: Column) -> Mask:
    """The rows that some other column marks as no failure."""
    marked = np.zeros(len(ledger.table), bool)
    for column in ledger.table.columns:
        if column is not times and column.sample and not column.dated:
            marked |= _flagged(ledger, column, times) | _worded(ledger, column, times)
    return marked & ledger.kept


def ends_each_system(ledger: Ledger, column: Column) -> bool:
    """Whether a column of 0 and 1, such as "Failure", only marks each system's last row."""
    times = ledger.table.having(Role.TIME, Role.FAILURE_TIME)[:1]
    return any(system_column(ledger, t) and _flagged(ledger, column, t).any() for t in times)


def marks_end(text: str) -> bool:
    return _ENDING.within(fold(text))


def latest(values: Floats, systems: Ints) -> Floats:
    """Each system's greatest value."""
    greatest = np.zeros(systems.max() + 1)
    np.maximum.at(greatest, systems, values)
    return greatest


def _worded(ledger: Ledger, column: Column, times: Column) -> Mask:
    """The rows with a word such as "End". A single letter counts only among rows that say F."""

    def says_so(text: str) -> bool:
        words = fold(text) if text[:1].isalpha() and len(text) < 50 else ""
        if words.startswith(("end of ", "start of ")):
            return _END_OF.begins(words.partition(" of ")[2])
        return _NO_FAILURE.match(words) or (failed and _LETTER.match(words))

    if column.numeric and np.isfinite(likely_numbers(ledger, column)).all():
        return np.zeros(len(ledger.table), bool)
    failed = _FAILED.match(fold(max(column.sample, key=column.sample.count)))
    rows = column.where(says_so) & ledger.kept
    if not rows.any() or rows.sum() == ledger.kept.sum():
        return rows & False
    # A defect may be "Suspended" and a program "terminated", but then the others are not "Failed".
    if not failed and not column.numeric and (column.filled & ledger.kept & ~rows).any():
        rows &= column.where(lambda text: "test" in text.lower())
    outermost = _outermost(ledger, times, -1) | _outermost(ledger, times, 1)
    return rows & (outermost | column.where(lambda text: len(text) == 1 or marks_end(text)))


def _flagged(ledger: Ledger, column: Column, times: Column) -> Mask:
    """Returns the rows marked by a 0/1 or yes/no column whose rarer value is on each system's last
    row."""
    codes, rows = np.unique(column.codes[ledger.kept], return_counts=True)
    pair = {re.sub(r"[.,]0+$", "", text.lower()) for text in column.texts[codes[:3]]}
    # Under any heading, a 0 after a run of 1s says that nothing failed.
    ones = pair == {"0", "1"} and column.texts[codes[rows.argmin()]][0] == "0" and rows.max() > 3
    ones = ones and column.role in (Role.UNKNOWN, Role.COUNT, Role.FOUND, Role.OUTCOME, Role.TYPE)
    if pair not in _FLAGS or not (ones or _FLAG.within(fold(column.heading))):
        return np.zeros(len(ledger.table), bool)
    ends = ledger.kept & (column.codes == codes[rows.argmin()])
    once = np.bincount(systems_of(ledger, times)[ends]).max() == 1
    return np.asarray(ends & once & _outermost(ledger, times, 1)[ends].all())


def _outermost(ledger: Ledger, times: Column, way: int) -> Mask:
    """Each system's last row, by its place or by its time. With `way` -1, its first."""
    systems, found = systems_of(ledger, times), np.zeros(len(ledger.table), bool)
    for order in (
        np.arange(found.size),
        np.nan_to_num(likely_numbers(ledger, times), posinf=0, neginf=0),
    ):
        rank = (way * order + np.abs(order).max()) * ledger.kept
        found |= rank == latest(rank, systems)[systems]
    return found
