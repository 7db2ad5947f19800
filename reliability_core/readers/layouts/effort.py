"""Test effort as the time axis, so that a week without testing is not mistaken for growth."""

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.phrasing import plural
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.results import ReadError
from reliability_core.readers.spelling.vocabulary import Role
from reliability_core.readers.tables.table import Column


def effort_column(ledger: Ledger, roles: tuple[Role, ...]) -> Column | None:
    """Offers the numeric columns of these roles, and returns the one chosen, if any."""
    name = ledger.options.effort_column
    columns = ledger.table.having(*roles)
    names = [column.name for column in columns if column.numeric and column.name not in ledger.used]
    if names or name:
        found = ledger.table.named(name) if name else None
        choices = {"": "None"} | {each: each for each in [*names, *([found.name] if found else [])]}
        value = found.name if found else None if name else ""
        ledger.offer_choice("effort_column", "Measure time by test effort", value, choices)
    return ledger.column(name, "effort_column") if name else None


def merged(column: Column, ends: Floats) -> tuple[Floats, Ints]:
    """The ends of the intervals that have a length, and which of them each row falls in.

    What is reported while nobody tests was most likely caused by the testing just before.
    """
    distinct = np.unique(ends[ends > 0])
    if not distinct.size:
        raise ReadError(f"{quoted(column.name)} shows no time at all. Choose another column.")
    return distinct, np.searchsorted(distinct, ends)


def note_idle(ledger: Ledger, column: Column, idle: int) -> None:
    if idle:
        ledger.note(
            f"{plural(idle, 'interval')} without any {quoted(column.name)} "
            f"{'was' if idle == 1 else 'were'} merged with the nearest one before, or else after."
        )
