"""The user's own choice of rows, by the values of any column."""

from collections.abc import Sequence

import numpy as np

from reliability_core.arrays import Mask
from reliability_core.data import Category
from reliability_core.readers.detection.pulled_columns import is_added
from reliability_core.readers.layouts.rows.cell_values import (
    holds_lists,
    namesakes,
    parts_of,
    tally,
    values_in,
)
from reliability_core.readers.layouts.rows.label_fields import fields_in_labels
from reliability_core.readers.ledger import Ledger, Reason, listed, quoted
from reliability_core.readers.options import MAX_NAME, Control, Filter
from reliability_core.readers.parsing.severities import ranked
from reliability_core.readers.parsing.vocabulary import RELEASE, SEVERITY, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column, Table

FILTERED_OUT = Reason("filtered out", "filtered out")

_MOST_VALUES = 300
_MOST_CONTROLS = 40
_FIRST = (Role.SEVERITY, Role.TYPE, Role.LABELS, Role.OTHER, Role.CATEGORY, Role.OUTCOME)


def filtered_columns(ledger: Ledger) -> list[Column]:
    table = ledger.table
    overruling = (each for each in ledger.options.filters if not each.among_counted)
    named = filter(None, (table.named(each.column) for each in overruling))
    return [each for column in named for each in namesakes(table, column)]


def passing(ledger: Ledger, only: Sequence[Column] = ()) -> Mask:
    """Offers the filters, and returns the rows that pass those in force, or those on `only`."""
    _offer(ledger)
    rows = np.ones(len(ledger.table), bool)
    for chosen in ledger.options.filters:
        if not only or ledger.table.named(chosen.column) in only:
            rows &= matching(ledger, chosen)
    return rows


def _values_under(table: Table, name: str) -> Category | None:
    if column := table.named(name):
        return values_in(table, column)
    return next((each for each in fields_in_labels(table) if fold(each.name) == fold(name)), None)


def matching(ledger: Ledger, chosen: Filter) -> Mask:
    table = ledger.table
    found = _values_under(table, chosen.column)
    found = found or values_in(table, ledger.column(chosen.column, "filters"))
    rows, known = found.having(chosen.values), {value.casefold() for value in found.values}
    unlisted = {value.casefold() for value in chosen.values} - known
    named = table.named(chosen.column)
    for column in namesakes(table, named) if named and unlisted else ():
        # A filter may also name a whole cell, or a part of what was taken for one name.
        split = holds_lists(column)
        names = {t: {t[:MAX_NAME], *(parts_of(t) if split else ())} for t in column.distinct[0]}
        hits = {text: unlisted.intersection(map(str.casefold, names[text])) for text in names}
        rows |= column.where(hits.get)
        known.update(*hits.values())
    absent = listed([quoted(value) for value in chosen.values if value.casefold() not in known])
    if not rows.any():
        present = listed(list(map(quoted, tally(found))), 12)
        raise ReadError(
            f"No row has {absent} under {quoted(found.name)}. Choose from {present}.", "filters"
        )
    if absent:
        ledger.note(f"No row has {absent} under {quoted(found.name)}.")
    return rows


def _offer(ledger: Ledger) -> None:
    table = ledger.table
    in_force = {each.column: each.values for each in ledger.options.filters}
    for name, values in in_force.items():
        found = _values_under(table, name)
        _offer_one(ledger, name, values, tally(found) if found else {})
    statuses = {column.name for column in table.having(Role.OUTCOME, Role.EVENT)}
    seen = {fold(name) for name in [*in_force, *(set(ledger.used) - statuses)]}
    columns = [column for column in table.columns if _groups_rows(column)]
    columns.sort(key=lambda each: _FIRST.index(each.role) if each.role in _FIRST else len(_FIRST))
    for column in columns[:_MOST_CONTROLS]:
        if fold(column.heading or column.name) not in seen:
            seen.add(fold(column.heading or column.name))
            if 1 < len(rows := tally(values_in(table, column))) <= _MOST_VALUES:
                _offer_one(ledger, column.name, (), rows)


def _offer_one(ledger: Ledger, name: str, values: tuple[str, ...], rows: dict[str, int]) -> None:
    common = list(rows)[:_MOST_VALUES]
    worst_first = ranked(common) if SEVERITY.within(fold(name)) else ()
    shown = {value: rows.get(value, 0) for value in [*worst_first, *common, *values]}
    choices = tuple((value, f"{value} ({count:,})") for value, count in shown.items())
    ledger.offer(Control("filters", name, "values", values, choices, name))


def _groups_rows(column: Column) -> bool:
    if column.role in (Role.ID, Role.TITLE, Role.PULL_REQUEST) or not column.sample:
        return False
    if is_added(column):
        return False
    if column.role in _FIRST or RELEASE.within(fold(column.heading)):
        return not column.dated
    return len(set(column.sample)) < 0.8 * len(column.sample) and not (
        column.numeric or column.dated
    )
