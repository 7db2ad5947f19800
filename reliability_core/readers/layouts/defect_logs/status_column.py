"""Which rows of a defect log have a status that counts as closed."""

from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data.categories import EMPTY
from reliability_core.readers.layouts.rows.work_types import saying
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import MAX_NAME, Control
from reliability_core.readers.parsing import statuses
from reliability_core.readers.parsing.statuses import CLOSED, NO, OPEN, RESOLVED, UNSETTLED, YES
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

_RESOLUTION = Words(
    "resolution, disposition, lösung, resolución, resolução, risoluzione, oplossing, rozwiązanie",
    "решение, резолюция, 解決状況, 解决结果, 解决方案, 해결책",
)
_CATEGORY = Words("status category, state category")
_NOT_THE_STATUS = Words("reason, grund, result, outcome, verdict, test, qa, merge, health, parent")
_ENDINGS = (statuses.INVALID, statuses.NO_FAULT, statuses.DUPLICATE, statuses.DROPPED)
_MOST_STATUSES = 100


class Statuses(NamedTuple):
    """A row that is neither `closed` nor `open` has a status that does not tell."""

    column: Column
    closed: Mask
    open: Mask


def statuses_in(ledger: Ledger, dated: Mask | None, final: bool) -> Statuses | None:
    """`dated` are the rows with a closing date. `final` says that it is no mere date of a fix."""
    table = ledger.table
    usable = [each for each in table.columns if _fitness(each) or _few_values(each)]
    detected = max(filter(_fitness, usable), key=_fitness, default=None)
    column = ledger.chosen_column("status_column", "Status column", detected, usable)
    if column is None:
        return None
    texts, which = column.distinct
    names, rows = [text[:MAX_NAME] or EMPTY for text in texts], np.bincount(which)
    verdicts = _chosen(ledger, column, names) or _detected(ledger, column, dated, final)
    shown = np.argsort(-rows, kind="stable")[:_MOST_STATUSES].tolist()
    choices = tuple((names[at], f"{names[at]} ({rows[at]:,})") for at in shown)
    ticked = tuple(names[at] for at in shown if verdicts[at])
    ledger.offer(
        Control("closed_statuses", "Statuses that count as closed", "values", ticked, choices)
    )
    closed, still_open = (np.array([each is v for each in verdicts])[which] for v in (True, False))
    return Statuses(column, closed, still_open)


def _few_values(column: Column) -> bool:
    if not column.sample or column.dated or column.role in (Role.ID, Role.TITLE):
        return False
    return len(set(column.sample)) <= _MOST_STATUSES / 4


def _fitness(column: Column) -> float:
    heading = fold(column.heading)
    if not column.sample or column.dated:
        return 0
    if _answers(column) is not None:
        return 2
    if column.role not in (Role.OUTCOME, Role.EVENT) or _NOT_THE_STATUS.within(heading):
        return 0
    if _RESOLUTION.within(heading):
        return 1
    known = any(_by_word(text) is not None for text in map(fold, set(column.sample)))
    return (3 if known else 0.5) + (column.role == Role.OUTCOME) / len(heading.split()) / 4


def _answers(column: Column) -> bool | None:
    """Whether "yes" means closed, under a heading such as "Fixed?" or "is_open"."""
    heading = fold(column.heading).removeprefix("is ")
    closed = CLOSED.match(heading) or RESOLVED.match(heading)
    asks = (closed or heading == "open") and all(
        YES.match(text) or NO.match(text) for text in map(fold, column.sample)
    )
    return closed if asks else None


def _by_word(status: str) -> bool | None:
    """The first word counts most: "Closed, not fixed" is closed and "Ready to close" is open."""
    if any(words.match(status) for words in _ENDINGS):
        return True
    status = status.lstrip("0123456789 已")
    if CLOSED.begins(status):
        return True
    if OPEN.begins(status) or statuses.UNDER_WAY.within(status):
        return False
    return RESOLVED.begins(status) or status.endswith(" closed") or None


def _chosen(ledger: Ledger, column: Column, names: list[str]) -> list[bool | None]:
    given = ledger.options.closed_statuses
    wanted, present = ({name.casefold() for name in each} for each in (given, names))
    if absent := [quoted(name) for name in given if name.casefold() not in present]:
        ledger.note(f"No row has {listed(absent)} under {quoted(column.name)}.")
    return [name.casefold() in wanted for name in names] if given else []


def _detected(ledger: Ledger, column: Column, dated: Mask | None, final: bool) -> list[bool | None]:
    """By the tracker's own category; by its word; or by whether its rows look closed."""
    texts, which = column.distinct
    folded = list(map(fold, texts))
    if (yes := _answers(column)) is not None:
        return [YES.match(text) == yes for text in folded]
    if _RESOLUTION.within(fold(column.heading)):
        return [_settles(text) or (False if dated is None else None) for text in folded]
    category = _category(ledger, column)
    signs = dated if dated is not None and (final or dated.any()) else _resolved(ledger)
    signs = signs if category is None else category
    if signs is None:
        return list(map(_by_word, folded))
    mostly = (2 * np.bincount(which, signs) > np.bincount(which)).tolist()
    verdicts = []
    for text, signed in zip(folded, mostly, strict=True):
        verdict = _by_word(text) if category is None else None
        # Azure DevOps and Redmine give "Resolved" no closing date: it has yet to be verified.
        unverified = verdict and final and RESOLVED.within(text) and not CLOSED.within(text)
        verdicts.append(signed if (verdict is None and text) or unverified else verdict)
    return verdicts


def _category(ledger: Ledger, status: Column) -> Mask | None:
    for column in ledger.table.having(Role.OUTCOME):
        if column is not status and _CATEGORY.match(fold(column.heading)) and column.filled.all():
            done = saying(ledger, [column], lambda text: bool(_by_word(text)))
            return done if done.any() else None
    return None


def _resolved(ledger: Ledger) -> Mask | None:
    columns = [c for c in ledger.table.having(Role.OUTCOME) if _RESOLUTION.match(fold(c.heading))]
    return saying(ledger, columns[:1], _settles) if columns else None


def _settles(resolution: str) -> bool:
    return bool(resolution) and not UNSETTLED.match(resolution)
