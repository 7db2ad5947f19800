"""Handles tables of counts that list a period several times: for each team, year or release."""

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.readers.detection.columns import year_column
from reliability_core.readers.detection.number_columns import likely_numbers
from reliability_core.readers.layouts.rows.filters import FILTERED_OUT, filtered_columns, passing
from reliability_core.readers.ledger import Ledger, quoted
from reliability_core.readers.parsing.periods import shape_of
from reliability_core.readers.parsing.vocabulary import RELEASE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import ReadError
from reliability_core.readers.tables.table import Column


def has_groups(ledger: Ledger, axis: Column) -> bool:
    """Whether a column such as a team's name explains why intervals are listed several times."""
    others = (column for column in ledger.table.columns if column is not axis)
    return any(_splits_rows(ledger, column) for column in others)


def choose_release(ledger: Ledger, axis: Column | None) -> None:
    """Leaves out the rows of releases that are filtered out, since each release has its own
    weeks."""
    releases = [c for c in ledger.table.columns if c is not axis and _names_release(c)]
    if not releases or axis is None:
        return
    if chosen := [column for column in filtered_columns(ledger) if column in releases]:
        ledger.leave_out(~passing(ledger, chosen), FILTERED_OUT)
    elif axis.role == Role.PERIOD and not axis.dated:
        periods = axis.codes[ledger.kept]
        for column in releases:
            sharing = np.unique(column.filled_down()[ledger.kept][periods == periods[:1]])
            if sharing.size > 1 and not year_column(ledger):
                passing(ledger)  # offers the filters
                raise ReadError(
                    f"{quoted(axis.name)} starts again for each {quoted(column.name)}. Filter "
                    f"{quoted(column.name)} to one of them, or to several to add them up.",
                    "filters",
                )


def years_of(ledger: Ledger, axis: Column) -> Floats | None:
    """The year of each row counted, from its own column or from a pivot table's rows of years."""
    if (column := year_column(ledger)) and column is not axis:
        stated = column.filled & ledger.kept
    elif not ledger.kept[0] and shape_of(axis.text(0)) == "<year>":
        column, stated = axis, ~ledger.kept & axis.where(lambda text: shape_of(text) == "<year>")
    else:
        return None
    above = np.maximum.accumulate(np.arange(stated.size) * stated)
    years = likely_numbers(ledger, column)[above][ledger.kept]
    return years if years.size and np.all((years > 1900) & (years < 2200)) else None


def _splits_rows(ledger: Ledger, column: Column) -> bool:
    if column.role == Role.SEVERITY or _names_release(column):
        return True
    codes = column.codes[ledger.kept]
    return bool(not column.numeric and codes.all() and 1 < np.unique(codes).size < codes.size)


def _names_release(column: Column) -> bool:
    named = RELEASE.within(fold(column.heading))
    return named and column.role in (Role.OTHER, Role.PROJECT, Role.UNKNOWN)
