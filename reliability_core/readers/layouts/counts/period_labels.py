"""The order in time of periods that have labels, such as "Sprint 4" or "Nov"."""

from collections import Counter

import numpy as np

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.readers.layouts.axes.repeated_periods import has_groups, years_of
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.options import PeriodOrder
from reliability_core.readers.parsing.periods import Key, cycles_of, keys_of, shape_of
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column

_CHOICES = {"oldest-first": "Oldest first", "newest-first": "Newest first"}
_SORTABLE = {"by-name": "Mixed: sort them by number or month"}


def by_label(ledger: Ledger, column: Column | None) -> Floats:
    """Each row's interval, from 1: one for each label, or without labels one for each row."""
    if column is None:
        return floats(np.cumsum(ledger.kept))
    ledger.used.append(column.name)
    if not has_groups(ledger, column):  # else the blanks lie under merged cells
        alone = ~column.filled & ledger.kept
        ledger.refuse_unreadable(alone & (alone.sum() == 1), column, "is empty")
    labels = list(column.texts[column.filled_down()[ledger.kept]])
    if (years := years_of(ledger, column)) is not None:
        labels = [f"{label} {year:.0f}" for label, year in zip(labels, years, strict=True)]
    if not labels:
        return ledger.per_row([])
    texts, first, which = np.unique(np.array(labels, object), True, True)
    if has_groups(ledger, column):
        periods, names = np.argsort(np.argsort(first))[which], texts[np.argsort(first)]
    else:  # a second "Jan" is another year's
        begins = np.diff(which, prepend=-1) != 0
        periods, names = np.cumsum(begins) - 1, texts[which[begins]]
    order = _in_time(ledger, column, list(names))
    _warn_of_holes(ledger, column, list(names[order]))
    return ledger.per_row(np.argsort(order)[periods] + 1)


def _warn_of_holes(ledger: Ledger, column: Column, labels: list[str]) -> None:
    """Warns of missing weeks or months, which a pivot table drops if they are empty."""
    if len(labels) < 3 or len(set(map(shape_of, labels))) > 1 or "<weekday>" in shape_of(labels[0]):
        return
    for cycle in cycles_of(labels, column.unit)[:1]:
        steps = np.diff(cycle) % 1
        if steps.min() > 1 / 60 and steps.max() > 1.75 * np.median(steps):
            ledger.warn(
                f"A period seems to be missing after {quoted(labels[steps.argmax()])}: "
                "if it was tested, add it with a count of 0."
            )


def _in_time(ledger: Ledger, column: Column, labels: list[str]) -> Ints:
    """The positions of the labels, oldest first."""
    shapes = list(map(shape_of, labels))
    usual = Counter(shapes).most_common(1)[0][0]
    series = [label for label, shape in zip(labels, shapes, strict=True) if shape == usual]
    keys, cycles = keys_of(series), cycles_of(series, column.unit)
    sortable = bool(keys) and len(set(keys[0])) == len(labels)
    order = ledger.options.period_order or ("oldest-first" if len(labels) < 2 else None)
    order = order or (_direction(keys, cycles) if 2 * len(series) >= len(labels) else None)
    start = _start_of_cycle(cycles[0]) if cycles and sortable else 0
    if not order and sortable and len(keys) == 1 and start is not None:
        order = "by-name"
    if order == "by-name" and not sortable:
        order = None
    choices = _CHOICES | (_SORTABLE if sortable else {})
    ledger.offer_choice("period_order", "The periods are listed", order, choices)
    if order is None:
        raise ReadError(
            f"In what order are the periods under {quoted(column.name)} listed? Their names do "
            "not settle it. Choose the order, or give each period its date.",
            "period_order",
        )
    places = np.arange(len(labels))
    if order == "oldest-first":
        return places
    by_name = sorted(range(len(labels)), key=keys[0].__getitem__) if sortable else places
    places = np.roll(by_name, -(start or 0)) if order == "by-name" else places[::-1]
    ledger.note(
        f"The periods under {quoted(column.name)} were put in order, from "
        f"{quoted(labels[places[0]])} to {quoted(labels[places[-1]])}."
    )
    return places


def _direction(keys: list[list[Key]], cycles: list[list[float]]) -> PeriodOrder | None:
    """Which way the labels run, if they keep to one. January may follow December."""
    for cycle in cycles:
        steps = (np.diff(cycle) + 0.5) % 1 - 0.5
        if steps.any() and np.abs(steps).max() < 0.45 and (steps.min() >= 0 or steps.max() <= 0):
            return "oldest-first" if steps.max() > 0 else "newest-first"
    for each in keys:
        if each == sorted(each):
            return "oldest-first"
        if each == sorted(each, reverse=True):
            return "newest-first"
    return None


def _start_of_cycle(cycle: list[float]) -> int | None:
    """Returns the position of the sorted label after the longest gap, or None, as for all 12
    months."""
    ordered = np.sort(cycle)
    breaks = np.diff(ordered, prepend=ordered[-1] - 1)
    return int(breaks.argmax()) if np.sum(breaks > breaks.max() / 1.5) == 1 else None
