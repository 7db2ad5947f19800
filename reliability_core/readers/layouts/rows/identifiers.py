"""Which rows of a defect log are about one and the same defect."""

import re

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask
from reliability_core.readers.layouts.rows.work_types import saying
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing.dates import DAY
from reliability_core.readers.parsing.vocabulary import FAILURE, WHOLE_HEADINGS, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.grid import Codes
from reliability_core.readers.tables.table import Column, Table

_OPENING = Words("open, opened, create*, new, submit*, report*, found, raised")
_LAST_NUMBER = re.compile(r"(\d{1,15})\D{0,10}$")
# Not yet numbered, or rounded by a spreadsheet.
NO_IDENTIFIER = re.compile(r"(?i)\W*(?:tb[acd]|n/?a|none|null|new)?\W*|\d[.,]?\d*e\+\d+")
_ROW_NUMBERS = ("", "row", "unnamed 0")
# So many rows in a run, each on another day, do not repeat earlier ones by chance.
_OVERLAP = 4


def defect_numbers(ledger: Ledger, opened: Column, stamps: Floats) -> Ints:
    """Returns a number for each row, which is the same for all rows of one defect."""
    table = ledger.table
    if not (identifiers := identifier_columns(table)):
        return _by_content(ledger, stamps)
    # "Defect ID" beats a plain "ID", which may number the rows or start again on each page.
    specific = [column for column in identifiers if FAILURE.within(fold(column.heading))]
    key = (specific or identifiers) + table.having(Role.PROJECT)
    # One of several merged files may lack a column.
    key = [column for column in key if _in_every_file(table, column)] or key
    numbers = combined(_unnamed(key[0]), *(column.codes for column in key))
    title = title_column(table)
    numbers = _joined_if_moved(ledger, numbers, identifiers, title, stamps)
    if numbers.max() + 1 == numbers.size or title is None or openings(ledger).any():
        return numbers
    apart = combined(numbers, _first_titles(table, title, numbers, stamps))
    if apart.max() == numbers.max() or (not specific and title.role == Role.TITLE):
        return apart
    # A defect is created once, but it may well be seen several times, and described each time.
    several = (np.bincount(numbers) > 1).mean() > 1 / 3
    if several and opened.role != Role.CREATED and _is_description(title):
        return numbers
    ledger.warn(
        f"Rows with the same {quoted(key[0].name)} but another {quoted(title.name)} were counted "
        f"as different defects: check {ledger.places(apart != apart[_firsts(numbers)])}."
    )
    return apart


def _joined_if_moved(
    ledger: Ledger, numbers: Ints, identifiers: list[Column], title: Column | None, stamps: Floats
) -> Ints:
    """Gives a moved issue's rows one number. In another project it has a new key, but the same id
    and time."""
    table = ledger.table
    keys = [column for column in identifiers if column.keyed and column.filled.all()]
    if not keys or len(projects := {text.rpartition("-")[0] for text in keys[0].distinct[0]}) < 2:
        return numbers
    places = {project: at for at, project in enumerate(projects)}
    texts, which = keys[0].distinct
    project = np.array([places[text.rpartition("-")[0]] for text in texts])[which]
    if ids := [column for column in identifiers if column.numeric and column.filled.all()]:
        same, telling = combined(ids[0].codes.astype(np.intp), stamps), np.isfinite(stamps)
    elif title and table.parts.any():
        same = combined(title.codes.astype(np.intp), stamps)
        telling = (stamps % DAY > 0) & title.filled
        telling &= np.bincount(each := combined(same, table.parts))[each] == 1
    else:
        return numbers
    firsts = _firsts(same)
    moved = telling & telling[firsts] & (project != project[firsts])
    if not moved.any():
        return numbers
    renumbered = np.arange(numbers.max() + 1)
    renumbered[numbers[moved]] = numbers[firsts[moved]]
    ledger.note(f"Moved from another project, and so counted once: {ledger.places(moved)}.")
    return combined(renumbered[numbers])


def serial_numbers(table: Table) -> Floats | None:
    """The number in each row's identifier, as in SHOP-412; NaN where it has none."""
    for column in identifier_columns(table):
        texts, which = column.distinct
        found = [_LAST_NUMBER.search(text[-30:]) for text in texts]
        if 2 * sum(map(bool, found)) > len(found):
            return np.array([float(each[1]) if each else np.nan for each in found])[which]
    return None


def openings(ledger: Ledger) -> Mask:
    """In a log of events, the rows that open a defect."""
    return saying(ledger, ledger.table.having(Role.EVENT), _OPENING.match)


def combined(first: Ints, *others: Ints | Codes | Floats) -> Ints:
    """A number from 0 up for each different combination of values."""
    numbers = np.unique(first, return_inverse=True)[1]
    for values in others:
        if numbers.max() + 1 < numbers.size:
            codes = np.unique(values, return_inverse=True)[1]
            numbers = np.unique(numbers * numbers.size + codes, return_inverse=True)[1]
    return numbers


def identifier_columns(table: Table) -> list[Column]:
    """Returns the columns headed as identifiers, or else one in which each row has its own key."""
    named = table.having(Role.ID) + list(filter(_identifies, table.having(Role.COUNT)))
    keyed = (c for c in table.having(Role.UNKNOWN, Role.CREATED, Role.COUNT) if c.keyed)
    return named or [c for c in keyed if combined(table.parts, c.codes).max() + 1 == len(table)][:1]


def _unnamed(column: Column) -> Ints:
    """A number of its own for each row that has no real identifier, and 0 for the others."""
    shared = np.bincount(column.distinct[1])[column.distinct[1]] > 1
    rows = ~column.filled
    if (shared & ~rows).any():
        rows = rows | column.where(lambda text: NO_IDENTIFIER.fullmatch(text[:40]))
    return np.where(rows, np.arange(rows.size) + 1, 0)


def _identifies(column: Column) -> bool:
    """Whether a column headed just "Bug" holds numbers rather than descriptions."""
    named = fold(column.heading) in ("bug", "defect", "issue", "ticket", "incident")
    return named and all(re.fullmatch(r"\S*\d", text) for text in column.sample)


def _in_every_file(table: Table, column: Column) -> bool:
    return bool(np.isin(table.parts, table.parts[column.filled]).all())


def title_column(table: Table) -> Column | None:
    """The column headed as a title, or else as a description."""
    words = WHOLE_HEADINGS[Role.TITLE]
    titled = (c for c in table.columns if words.within(fold(c.heading)) and not c.numeric)
    filled = [each for each in [*table.having(Role.TITLE), *titled] if each.sample]
    # Jira's XML has a title as well as a summary, and starts it with the key in brackets.
    filled.sort(key=lambda each: each.heading == "title" and each.sample[0].startswith("["))
    return min(filled, key=_is_description, default=None)


def _is_description(column: Column) -> bool:
    return "description" in fold(column.heading).split()


def _firsts(numbers: Ints) -> Ints:
    """For each row, the first that has its number."""
    return np.asarray(np.unique(numbers, return_index=True)[1][numbers])


def _first_titles(table: Table, title: Column, numbers: Ints, stamps: Floats) -> Ints:
    """Each row's title code, taking reworded and blank titles as the first one."""
    moment = combined(numbers, stamps)
    once_a_file = np.bincount(moment)[moment] == 1
    once_a_file |= np.bincount(each := combined(moment, table.parts))[each] == 1
    codes = np.where(once_a_file | (stamps % DAY > 0), title.codes[_firsts(moment)], title.codes)
    return np.where(title.filled, codes, codes[_firsts(numbers)]).astype(np.intp)


def _by_content(ledger: Ledger, stamps: Floats) -> Ints:
    """Numbers the defects of a log without identifiers. Equal, detailed rows share one."""
    table, rows = ledger.table, np.arange(len(ledger.table))
    title = title_column(table)
    said = [c for c in table.columns if not (c.numeric and fold(c.heading) in _ROW_NUMBERS)]
    compared = [title] if title and table.parts.any() else said
    same = combined(np.zeros_like(rows), stamps, *(column.codes for column in compared))
    firsts = _firsts(same)
    repeated = (firsts != rows) & ledger.kept
    if not repeated.any():
        return rows
    clock = stamps[(firsts == rows) & ledger.kept] % DAY
    timed = (stamps[repeated] % DAY > 0).all() and np.unique(clock).size > max(3, clock.size / 2)
    overlap = _overlaps(firsts, stamps, 2 if timed else _OVERLAP)
    overlap |= timed and bool((np.bincount(firsts)[firsts] > 1)[ledger.kept].all())
    if (overlap and timed) or any(_describes(column, firsts == rows) for column in compared):
        if not ledger.options.keep_repeats:
            ledger.note(
                f"Without an identifier, these repeat an earlier row: {ledger.places(repeated)}."
            )
        return same
    if overlap:
        ledger.warn(
            "A run of rows repeats an earlier one, as when pages overlap, and all were counted: "
            f"check {ledger.places(repeated)}, or export each defect's identifier too."
        )
    return rows


def _describes(column: Column, distinct: Mask) -> bool:
    """Whether the column has words of its own for nearly every different row."""
    if column.numeric or column.dated or not column.sample:
        return False
    wordy = np.median([len(text.encode()) for text in column.sample]) >= 12
    texts = np.unique(column.codes[distinct & column.filled]).size
    return bool(wordy and texts >= max(3, 0.8 * distinct.sum()))


def _overlaps(firsts: Ints, stamps: Floats, least: int) -> bool:
    moves_on = np.diff(stamps) != 0
    repeated = firsts != np.arange(firsts.size)
    follows = repeated[1:] & repeated[:-1] & (np.diff(firsts) > 0)
    runs = np.cumsum(~(follows | (repeated[1:] & ~moves_on)))
    steps = np.bincount(runs, follows & moves_on)
    # Sorted by team, say, any list of days starts again; but then it is no copy, row for row.
    copied = np.bincount(runs, follows & (np.diff(firsts) == 1))
    return bool(((steps >= least) & (copied >= 0.8 * np.bincount(runs, follows))).any())
