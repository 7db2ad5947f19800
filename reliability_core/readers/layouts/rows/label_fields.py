"""Fields that GitHub and GitLab keep among the labels: "severity::2", "P1", "area/cart"."""

from dataclasses import replace

from reliability_core.data import Category
from reliability_core.data.categories import EMPTY
from reliability_core.readers.layouts.rows.cell_values import COMPONENT, values_in
from reliability_core.readers.parsing.severities import PRIORITY, is_severity_label, ranked
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.table import Table


def fields_in_labels(table: Table) -> list[Category]:
    """Returns the fields found in labels, each used like a column. GitLab's own "severity" is for
    incidents."""
    if not (columns := table.having(Role.LABELS)):
        return []
    labels = values_in(table, columns[0])
    levels = list(filter(is_severity_label, labels.values))
    priorities = {label for label in levels if PRIORITY.within(fold(label).rstrip("0123456789"))}
    fields = [
        _worst(labels, "Severity", ranked(label for label in levels if label not in priorities)),
        _worst(labels, "Priority", ranked(priorities)),
        _all(labels, "Component", set(filter(_names_component, labels.values))),
    ]
    return [
        replace(each, name=f"{each.name} label") if table.named(each.name) else each
        for each in fields
        if each.values != (EMPTY,)
    ]


def _names_component(label: str) -> bool:
    first, _, rest = fold(label).partition(" ")
    return bool(rest) and (COMPONENT.match(first) or first == "area")


def _worst(labels: Category, name: str, order: tuple[str, ...]) -> Category:
    places = {label: at for at, label in enumerate(order)}
    cells = (min(places.keys() & c, key=places.__getitem__, default=EMPTY) for c in labels.cells)
    return Category(name, "other", tuple((cell,) for cell in cells), labels.which, order)


def _all(labels: Category, name: str, family: set[str]) -> Category:
    cells = (tuple(filter(family.__contains__, cell)) or (EMPTY,) for cell in labels.cells)
    return Category(name, "other", tuple(cells), labels.which)
