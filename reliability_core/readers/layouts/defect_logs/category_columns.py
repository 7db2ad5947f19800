"""The columns that sort defects into groups, and which are severity, component and version."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliability_core.arrays import Ints
from reliability_core.data import Category
from reliability_core.data.categories import EMPTY, Meaning
from reliability_core.readers.detection.pulled_columns import is_added
from reliability_core.readers.layouts.defect_logs.severity_column import MOST_LEVELS, in_order
from reliability_core.readers.layouts.rows.cell_values import (
    COMPONENT,
    VERSION,
    holds_lists,
    namesakes,
    tally,
    values_in,
)
from reliability_core.readers.layouts.rows.label_fields import fields_in_labels
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.options import NO_COLUMN
from reliability_core.readers.parsing.headings import role_of
from reliability_core.readers.parsing.severities import PRIORITY, are_severities, ranked
from reliability_core.readers.parsing.vocabulary import DATE, SEVERITY, Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

_IMPACT = Words("sev, prio, pri, impact, criticality, urgency, importance, kritikalität, 重大度")
_AREA = Words("area, area path, feature, functional area, bereich, 機能, カテゴリー名")
_AFFECTED = Words(
    "affect*, found, detected, reported, betrifft, betroffen*, affecté*, afectad*, afetad*",
    "затрон*, 影響, 影响, 発生, 发现, 영향",
)
_FIXED_IN = Words(
    "fix*, target*, resolved, planned, milestone, lösung*, ziel*, corrig*, cible, prevista",
    "correc*, исправ*, 修正, 対象, 修复, 解决, 目标, 수정, 목표",
)
_BUILD = Words("found in, found in build, build, milestone, microsoft vsts build found in")
_NOT_OURS = Words("os, browser, platform, notes, watermark")
_MOST_WORDS = 10
# In so few rows, even a real category may never repeat a value.
_FEW_ROWS = 30


def categories_of(
    ledger: Ledger, rows: Ints, siblings: Ints, status: Column | None
) -> tuple[Category, ...]:
    """Returns the categories of the defects in these rows. Meanings are judged on the whole file.

    A defect has the values of all its `siblings`, except for their statuses.
    """
    table = ledger.table
    columns = [column for column in table.columns if _groups_defects(ledger, column)]
    firsts = dict.fromkeys(namesakes(table, column)[0] for column in columns)
    found = {column.name: _ranked(values_in(table, column)) for column in firsts}
    found |= {each.name: each for each in fields_in_labels(table)}
    for name in found.keys() - {
        each.name for each in filter(None, [status, *table.having(Role.OUTCOME)])
    }:
        found[name] = _united(found[name], siblings)
    meant: dict[str, Category] = {}
    for meaning, fitness in _FITNESS.items():
        free = {name: each for name, each in found.items() if name not in meant}
        if chosen := _choose(ledger, meaning, free, fitness):
            chosen = in_order(ledger, chosen) if meaning == "severity" else chosen
            meant[chosen.name] = replace(chosen, meaning=meaning)
    return tuple(each.only(rows) for each in (meant | found | meant).values())


def _united(category: Category, siblings: Ints) -> Category:
    """Gives rows with the same sibling number one cell, with the values of them all."""
    differing = np.isin(siblings, siblings[category.which != category.which[siblings]])
    if not differing.any():
        return category
    values: defaultdict[int, dict[str, None]] = defaultdict(dict)
    for first, cell in zip(siblings[differing], category.which[differing], strict=True):
        values[first] |= dict.fromkeys(category.cells[cell])
    cells = {cell: at for at, cell in enumerate(dict.fromkeys(category.cells))}
    which = np.array([cells[cell] for cell in category.cells])[category.which]
    worst = {value: at for at, value in enumerate(category.order)}
    for first, named in values.items():
        cell = sorted((v for v in named if v != EMPTY), key=lambda v: worst.get(v, len(worst)))
        cell = cell[:1] if worst else cell
        which[first] = cells.setdefault(tuple(cell) or (EMPTY,), len(cells))
    return replace(category, cells=tuple(cells), which=np.where(differing, which[siblings], which))


def _groups_defects(ledger: Ledger, column: Column) -> bool:
    if (
        column.role in (Role.ID, Role.TITLE, Role.PULL_REQUEST)
        or not column.sample
        or is_added(column)
    ):
        return False
    if holds_lists(column):  # version 1.10.12 only looks like a date
        return not (column.dated and DATE.within(fold(column.heading)))
    if column.dated or column.name in ledger.used[:1]:
        return False
    filled = int(column.filled.sum())
    repeats = filled <= _FEW_ROWS or len(column.distinct[0]) < 0.95 * filled
    return column.role == Role.LABELS or (
        repeats and np.median(list(map(len, column.sample))) < 100
    )


def _ranked(category: Category) -> Category:
    """Adds an order to the category, if its heading or else its values show it to be a severity."""
    name, values = fold(category.name), list(tally(category))[:MOST_LEVELS]
    unknown = role_of(category.name) in (Role.UNKNOWN, Role.COUNT) and len(values) <= _MOST_WORDS
    unknown = unknown and are_severities(value for value in values if value != EMPTY)
    if not (SEVERITY.within(name) or _IMPACT.within(name) or unknown):
        return category
    return replace(category, order=ranked(values))


def _as_severity(category: Category) -> float:
    """Scores the category as the severity. Priority wins over a blank or uniform severity."""
    name = fold(category.name)
    if not (category.order or (SEVERITY.within(name) and len(category.cells) > 1)):
        return 0
    if not (SEVERITY.within(name) or _IMPACT.within(name)):
        return 0.5
    filled = category.having(category.order).mean()
    plain = SEVERITY.within(name) and not PRIORITY.within(name)
    return float(1 + 8 * (len(category.order) > 1) + 4 * (filled >= 0.5) + 2 * plain + filled / 2)


def _as_component(category: Category) -> float:
    name = fold(category.name)
    named = 3 * COMPONENT.within(name) or 2 * _AREA.match(name.removeprefix("system "))
    fitness = named or int(role_of(category.name) == Role.CATEGORY)
    return 0 if VERSION.within(name) else fitness and fitness - name.endswith(" id") / 2


def _as_version(category: Category) -> float:
    """Scores the category as the version. The affected version wins over the fix version."""
    name = fold(category.name)
    if _NOT_OURS.within(name) or not (VERSION.within(name) or _BUILD.match(name)):
        return 0
    if _FIXED_IN.within(name):
        return 1 + VERSION.within(name) / 2
    return 2 + VERSION.within(name) + 2 * _AFFECTED.within(name)


_FITNESS: dict[Meaning, Callable[[Category], float]] = {
    "severity": _as_severity,
    "component": _as_component,
    "version": _as_version,
}


def _choose(
    ledger: Ledger, meaning: Meaning, found: dict[str, Category], fit: Callable[[Category], float]
) -> Category | None:
    option, table = f"{meaning}_column", ledger.table
    name: str | None = getattr(ledger.options, option)
    chosen = max(filter(fit, found.values()), key=fit, default=None)
    choices = {each: each for each in [NO_COLUMN, *found]}
    label = f"{meaning.capitalize()} column"
    if name:
        ledger.offer_choice(option, label, None, choices)
        chosen = next((each for each in found.values() if fold(each.name) == fold(name)), None)
        if not chosen and name != NO_COLUMN:
            chosen = values_in(table, namesakes(table, ledger.column(name, option))[0])
    if found or name:
        value = chosen.name if chosen else NO_COLUMN
        ledger.offer_choice(option, label, value, choices | {value: value})
    return chosen
