"""Which rows of a defect log have a status that counts as closed."""

from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import MAX_NAME, Control
from reliability_core.readers.parsing import statuses
from reliability_core.readers.parsing.statuses import CLOSED, NO, RESOLVED, YES, says_closed
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.results import Basis
from reliability_core.readers.tables.table import Column, Table

_RESOLUTION = Words(
    "resolution, disposition, lösung, resolución, resolução, risoluzione, oplossing, rozwiązanie",
    "решение, резолюция, 解決状況, 解决结果, 解决方案, 해결책",
)
_CATEGORY = Words("status category, state category, statuskategorie")
_NOT_THE_STATUS = Words("reason, grund, result, outcome, verdict, test, qa, merge, health, parent")
_MAY_HIDE_A_STATUS = (Role.UNKNOWN, Role.LATER, Role.CATEGORY, Role.COUNT, Role.CREATED)
_MOST_STATUSES = 100
# The share of a status's rows that must agree for their closing dates to tell what it means.
_NEARLY_ALL = 0.9


class Statuses(NamedTuple):
    """Each row's status. A row that is neither `closed` nor `open` has a status of unknown meaning.

    `bases` says for each of the column's distinct texts how its meaning was found.
    """

    column: Column
    closed: Mask
    open: Mask
    bases: list[Basis]


def statuses_in(ledger: Ledger, dated: Mask | None, final: bool) -> Statuses | None:
    """Reads the statuses, or returns None without a status column.

    `dated` are the rows with a closing date. `final` says that it dates the closing, not the fix.
    """
    table = ledger.table
    usable = [each for each in table.columns if _fitness(table, each) or _few_values(each)]
    detected = likely_status(table) or _going_with(usable, dated)
    column = ledger.chosen_column("status_column", "Status column", detected, usable)
    if column is None:
        return None
    if column is detected and column.role in _MAY_HIDE_A_STATUS and _answers(column) is None:
        ledger.note(f"{quoted(column.name)} was taken as the status, going by its values.")
    status = _corrected(ledger, _detected(table, column, dated, final))
    texts, which = column.distinct
    names, rows = [text[:MAX_NAME] or EMPTY for text in texts], np.bincount(which)
    shown = np.argsort(-rows, kind="stable")[:_MOST_STATUSES].tolist()
    choices = tuple((names[at], f"{names[at]} ({rows[at]:,})") for at in shown)
    ticked = tuple(names[at] for at in shown if _shares(column, status.closed)[at] > 0.5)
    label = "Statuses that count as closed"
    ledger.offer(Control("closed_statuses", label, "values", ticked, choices))
    return status


def likely_status(table: Table) -> Column | None:
    """Returns the likeliest status column, by its heading or else by its values."""
    fitness = {column: _fitness(table, column) for column in table.columns}
    return max(filter(fitness.get, fitness), key=fitness.__getitem__, default=None)


def resolution_in(table: Table) -> Column | None:
    outcomes = table.having(Role.OUTCOME)
    return next((each for each in outcomes if _RESOLUTION.match(fold(each.heading))), None)


def _few_values(column: Column) -> bool:
    if not column.sample or column.dated or column.role in (Role.ID, Role.TITLE):
        return False
    return len(set(column.sample)) <= _MOST_STATUSES / 4


def _fitness(table: Table, column: Column) -> float:
    heading = fold(column.heading)
    if not column.sample or column.dated:
        return 0
    if _answers(column) is not None:
        return 2
    if _NOT_THE_STATUS.within(heading):
        return 0
    if column.role not in (Role.OUTCOME, Role.EVENT):
        return 1.5 * (column.role in _MAY_HIDE_A_STATUS and statuses.are_statuses(column.sample))
    if _RESOLUTION.within(heading):
        return 1
    known = any(says_closed(text) is not None for text in map(fold, set(column.sample)))
    known |= column.role == Role.OUTCOME and _category(table, column) is not None
    return (3 if known else 0.5) + (column.role == Role.OUTCOME) / len(heading.split()) / 4


def _going_with(columns: list[Column], dated: Mask | None) -> Column | None:
    """A column of unknown words which tell exactly which rows have a closing date."""
    if dated is None or min(dated.sum(), (~dated).sum()) < 5:
        return None
    unknown = (c for c in columns if c.role == Role.UNKNOWN and c.filled.all() and not c.numeric)
    telling = (c for c in unknown if np.isin(_shares(c, dated), (0, 1)).all())
    return next((c for c in telling if 3 * len(c.distinct[0]) < dated.size), None)


def _answers(column: Column) -> bool | None:
    """Whether "yes" means closed, under a heading such as "Fixed?" or "is_open"."""
    heading = fold(column.heading).removeprefix("is ")
    closed = CLOSED.match(heading) or RESOLVED.match(heading)
    asks = (closed or heading == "open") and all(
        YES.match(text) or NO.match(text) for text in map(fold, column.sample)
    )
    return closed if asks else None


def _shares(column: Column, rows: Mask) -> list[float]:
    """For each distinct text, the share of its rows that are among `rows`."""
    which = column.distinct[1]
    return list((np.bincount(which, rows) / np.bincount(which)).tolist())


def _by_value(column: Column, verdicts: list[bool | None], bases: list[Basis]) -> Statuses:
    which = column.distinct[1]
    closed, still_open = (np.array([each is v for each in verdicts])[which] for v in (True, False))
    return Statuses(column, closed, still_open, bases)


def _corrected(ledger: Ledger, status: Statuses) -> Statuses:
    """Applies the user's list of closed statuses, and then their meanings for single ones."""
    column, given = status.column, ledger.options.closed_statuses
    texts, which = column.distinct
    names = [(text[:MAX_NAME] or EMPTY).casefold() for text in texts]
    if absent := [quoted(name) for name in given if name.casefold() not in names]:
        ledger.note(f"No row has {listed(absent)} under {quoted(column.name)}.")
    wanted = {name.casefold() for name in given}
    said = {name: name in wanted for name in names if given}
    said |= {name: means != "open" for name, means in ledger.options.meant("status").items()}
    chosen = _by_value(column, list(map(said.get, names)), [])
    others = ~np.array([name in said for name in names])[which]
    bases = ["user" if n in said else basis for n, basis in zip(names, status.bases, strict=True)]
    closed, still_open = chosen.closed | status.closed & others, chosen.open | status.open & others
    return Statuses(column, closed, still_open, bases)


def _detected(table: Table, column: Column, dated: Mask | None, final: bool) -> Statuses:
    """Decides which rows are closed: by the tracker's category, the word, or whether the rows look
    closed."""
    texts, which = column.distinct
    folded = list(map(fold, texts))
    if (yes := _answers(column)) is not None:
        return _by_value(column, [YES.match(t) == yes for t in folded], ["name"] * len(texts))
    if _RESOLUTION.within(fold(column.heading)):
        status = _by_resolution(column, None, dated)
    else:
        status = _by_status(table, column, dated, final)
    if (category := _category(table, column)) is None:
        return status
    told = category.filled
    done = category.where(lambda text: says_closed(fold(text)))
    bases = [
        "rows" if all_told else basis
        for all_told, basis in zip(np.bincount(which, ~told) == 0, status.bases, strict=True)
    ]
    return Statuses(column, done | status.closed & ~told, told & ~done | status.open & ~told, bases)


def _category(table: Table, status: Column) -> Column | None:
    """Returns the tracker's column of status categories, if its words are understood."""
    for column in table.having(Role.OUTCOME):
        if column is not status and _CATEGORY.match(fold(column.heading)):
            verdicts = {says_closed(fold(text)) for text in column.distinct[0] if text}
            return column if True in verdicts or verdicts == {False} else None
    return None


def _by_status(table: Table, column: Column, dated: Mask | None, final: bool) -> Statuses:
    texts, which = column.distinct
    folded = list(map(fold, texts))
    verdicts = list(map(says_closed, folded))
    bases: list[Basis] = ["guess" if v is None else "name" for v in verdicts]
    signs, unsure = dated, np.zeros(which.size, bool)
    if dated is None or not (final or dated.any()):
        if (resolution := resolution_in(table)) is None:
            usual = (statuses.USUALLY_OPEN.match(text.lstrip("已")) for text in folded)
            bases = ["name" if known else basis for known, basis in zip(usual, bases, strict=True)]
            return _by_value(column, verdicts, bases)
        resolved = _by_resolution(resolution, _by_value(column, verdicts, bases), None)
        signs = resolved.closed
        unsure = np.array([basis == "guess" for basis in resolved.bases])[resolution.distinct[1]]
    assert signs is not None
    by_row = np.zeros(len(texts), bool)
    shares = zip(folded, _shares(column, signs), _shares(column, unsure), strict=True)
    for at, (text, share, doubtful) in enumerate(shares):
        # Azure DevOps and Redmine give "Resolved" no closing date: it has yet to be verified.
        if verdicts[at] and final and RESOLVED.within(text) and not CLOSED.within(text):
            verdicts[at], bases[at] = share > 0.5, "rows"
        elif verdicts[at] is None:
            clear = max(share, 1 - share) >= _NEARLY_ALL and not doubtful
            by_row[at], bases[at] = (
                share > 0.5 or not text,
                "rows" if clear or not text else "guess",
            )
            verdicts[at] = False if text else None
    status, signed = _by_value(column, verdicts, bases), by_row[which] & signs & column.filled
    return status._replace(closed=status.closed | signed, open=status.open & ~signed)


def _by_resolution(column: Column, status: Statuses | None, dated: Mask | None) -> Statuses:
    """Reads the statuses from resolutions. An unknown word may mean "open", so it needs another
    sign."""
    folded = list(map(fold, column.distinct[0]))
    verdicts = list(map(statuses.settles, folded))
    bases: list[Basis] = ["name"] * len(folded)
    nobody = np.zeros(column.codes.size, bool)
    closed, still_open = (status.closed, status.open) if status else (nobody, nobody)
    if dated is not None and dated.any():
        closed = dated
    # Where the file has its own way to say "unresolved", any other word is a resolution.
    otherwise = False in verdicts
    shares = zip(_shares(column, closed), _shares(column, still_open), strict=True)
    for at, (with_closed, with_open) in enumerate(shares):
        if verdicts[at] is None:
            undated = closed is dated and not with_closed and not otherwise
            signed = with_closed > 0.5 or with_open > with_closed or undated
            verdicts[at] = with_closed > with_open if signed else otherwise
            bases[at] = "rows" if signed or otherwise else "guess"
    # Beside a closing date, a blank resolution does not reopen the defect.
    return _by_value(column, [v or (False if dated is None else None) for v in verdicts], bases)
