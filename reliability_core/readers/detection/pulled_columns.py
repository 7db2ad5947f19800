"""The columns that `faultcast pull` adds to an export: the day, and each severity's rank."""

from datetime import date

import numpy as np

from reliability_core.readers.parsing.words import fold
from reliability_core.readers.tables.table import Column, Table


def is_added(column: Column) -> bool:
    return fold(column.heading) in ("pulled", "severity rank")


def pulled_on(table: Table) -> date | None:
    """Returns the day of the pull that wrote the file (the latest, if several were merged), or
    None."""
    column = table.named("Pulled")
    if not column or not column.filled.all() or len(column.distinct[0]) > max(1, len(table.files)):
        return None
    try:
        return max(map(date.fromisoformat, column.distinct[0]))
    except ValueError:  # A spreadsheet has respelled it, and so may have changed the rows too.
        return None


def severity_ranks(table: Table, severity: str) -> dict[str, float]:
    """Each severity's place in the tracker's own list, where 1 is the worst."""
    values, ranks = table.named(severity), table.named("Severity rank")
    if not values or not ranks or fold(severity) != "severity":
        return {}
    places = ranks.as_numbers("point")
    rows = np.unique(values.codes, return_index=True)[1].tolist()
    return {values.text(row).casefold(): places[row] for row in rows if places[row] >= 1}
