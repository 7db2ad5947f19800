"""The user's own choice of rows, by the values of any column."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.readers.ledger import Ledger, Reason, listed, quoted
from reliability_core.readers.options import MAX_NAME, Control
from reliability_core.readers.results import ReadError
from reliability_core.readers.spelling.vocabulary import RELEASE, Role
from reliability_core.readers.spelling.words import fold
from reliability_core.readers.tables.table import Column

FILTERED_OUT = Reason("filtered out", "filtered out")
EMPTY = "(empty)"

_MOST_VALUES = 300
_MOST_CONTROLS = 40
_LISTS = re.compile(r"component|version|keyword|assignees")
_FIRST = (Role.SEVERITY, Role.TYPE, Role.LABELS, Role.OTHER, Role.CATEGORY, Role.OUTCOME)


def parts_of(text: str) -> list[str]:
    """The labels in a cell that lists several."""
    return [part for part in map(str.strip, re.split(r"[,;\n]", text)) if part]


def namesakes(ledger: Ledger, column: Column) -> list[Column]:
    """Jira gives a field with several values one column for each, all under one heading."""
    same = [each for each in ledger.table.columns if each.heading == column.heading]
    return same if column.heading else [column]


def filtered_columns(ledger: Ledger) -> list[Column]:
    named = (ledger.column(each.column, "filters") for each in ledger.options.filters)
    return [each for column in named for each in namesakes(ledger, column)]


def passing(ledger: Ledger, only: Sequence[Column] = ()) -> Mask:
    """Offers the filters, and returns the rows that pass those in force, or those on `only`."""
    _offer(ledger)
    rows = np.ones(len(ledger.table), bool)
    for chosen in ledger.options.filters:
        column = ledger.column(chosen.column, "filters")
        if only and column not in only:
            continue
        matching = _matching(namesakes(ledger, column), chosen.values)
        present = list(_tally(ledger, column))
        known = {text.casefold() for text in [*present, *column.distinct[0]]}
        absent = [value for value in chosen.values if value.casefold() not in known]
        if not matching.any():
            raise ReadError(
                f"No row has {listed(list(map(quoted, chosen.values)))} under "
                f"{quoted(column.name)}. Choose from {listed(list(map(quoted, present)), 12)}.",
                "filters",
            )
        if absent:
            ledger.note(
                f"No row has {listed(list(map(quoted, absent)))} under {quoted(column.name)}."
            )
        rows &= matching
    return rows


def _matching(columns: list[Column], values: tuple[str, ...]) -> Mask:
    wanted = {value.casefold() for value in values}
    rows = ~np.any([column.filled for column in columns], axis=0) & (EMPTY in wanted)
    for column in columns:
        texts = column.distinct[0]
        matches = {t for t in texts if wanted & {v.casefold() for v in [t, *_values(column, t)]}}
        rows |= column.where(matches.__contains__)
    return np.asarray(rows)


def _values(column: Column, text: str) -> list[str]:
    if column.role == Role.LABELS or ("," in text and _LISTS.search(fold(column.heading))):
        return [part[:MAX_NAME] for part in parts_of(text)]
    return [text[:MAX_NAME]] if text else []


def _tally(ledger: Ledger, column: Column) -> dict[str, int]:
    columns = namesakes(ledger, column)
    tally: Counter[str] = Counter()
    for each in columns:
        texts, which = each.distinct
        for text, rows in zip(texts, np.bincount(which).tolist(), strict=True):
            tally.update(dict.fromkeys(_values(each, text), rows))
    tally[EMPTY] = int((~np.any([each.filled for each in columns], axis=0)).sum())
    return dict((+tally).most_common())


def _offer(ledger: Ledger) -> None:
    in_force = {each.column: each.values for each in ledger.options.filters}
    for name, values in in_force.items():
        column = ledger.table.named(name)
        _offer_one(ledger, name, values, _tally(ledger, column) if column else {})
    seen = {fold(name) for name in [*in_force, *ledger.used]}
    columns = [column for column in ledger.table.columns if _groups_rows(column)]
    columns.sort(key=lambda each: _FIRST.index(each.role) if each.role in _FIRST else len(_FIRST))
    for column in columns[:_MOST_CONTROLS]:
        if fold(column.heading or column.name) not in seen:
            seen.add(fold(column.heading or column.name))
            if 1 < len(tally := _tally(ledger, column)) <= _MOST_VALUES:
                _offer_one(ledger, column.name, (), tally)


def _offer_one(ledger: Ledger, name: str, values: tuple[str, ...], tally: dict[str, int]) -> None:
    shown = dict(list(tally.items())[:_MOST_VALUES]) | {v: tally.get(v, 0) for v in values}
    choices = tuple((value, f"{value} ({rows:,})") for value, rows in shown.items())
    ledger.offer(Control("filters", name, "values", values, choices, name))


def _groups_rows(column: Column) -> bool:
    if column.role in (Role.ID, Role.TITLE, Role.PULL_REQUEST) or not column.sample:
        return False
    if column.role in _FIRST or RELEASE.within(fold(column.heading)):
        return not column.dated
    return len(set(column.sample)) < 0.8 * len(column.sample) and not (
        column.numeric or column.dated
    )
