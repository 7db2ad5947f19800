"""Scores how likely a table is to be the one with the failures."""

import math
from dataclasses import dataclass

from reliability_core.readers.detection.evidence import descriptions, failure_numbers
from reliability_core.readers.detection.layout import COUNTED, Layout, layout_of
from reliability_core.readers.detection.number_columns import sampled_numbers
from reliability_core.readers.detection.table_topics import (
    is_secondary,
    names_failures,
    names_the_log,
    paperwork,
)
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.options import ReadOptions
from reliability_core.readers.parsing.vocabulary import FAILURE, Role
from reliability_core.readers.parsing.words import fold
from reliability_core.readers.results import NoFailureDataError, ReadError
from reliability_core.readers.tables.table import Table

EARNED = 4

_OF_FAILURES = (Role.GAP, Role.FAILURE_TIME, Role.COUNT, Role.CUMULATIVE_COUNT)


@dataclass(frozen=True)
class TableScore:
    """A table's score. Counts and times reach EARNED at most, and only a defect log can score more.

    `plausible` tells a real table from the date or the few numbers on a cover sheet.
    """

    points: int
    plausible: bool = False
    failures: float = 0
    headings: frozenset[str] = frozenset()

    @property
    def decisive(self) -> bool:
        return self.points >= 2 * EARNED + 1 and self.failures >= 1000

    def beats(self, earlier: "TableScore") -> bool:
        """Whether to prefer this table. A good earlier one yields only to a much better one."""
        if earlier.points < EARNED:
            return self.points > earlier.points
        if self.points >= earlier.points + 2 + (self.headings == earlier.headings):
            return 2 * self.failures >= earlier.failures or earlier.points > EARNED
        much_longer = self.failures > 3 * earlier.failures and self.headings != earlier.headings
        return self.points >= earlier.points > EARNED and much_longer

    def rivals(self, best: "TableScore") -> bool:
        """Whether this table is of another kind than `best`, and scores as well."""
        alike = 2 * len(self.headings & best.headings) > len(self.headings | best.headings)
        smaller = 2 * self.failures < best.failures
        return self.plausible and self.points == best.points < EARNED and not (alike or smaller)


def without_data(name: str, otherwise: int) -> TableScore:
    """The score of a table without data: high if it is named as the log, to report it."""
    return TableScore(EARNED - 1 if names_the_log(name) else otherwise)


def score_table(table: Table, name: str) -> TableScore:
    ledger, layout = Ledger(table, ReadOptions()), None
    try:
        layout = layout_of(ledger)
    except NoFailureDataError:
        return without_data(name if descriptions(ledger) else "", -1)
    except ReadError:  # It holds something, though it takes an answer to read it.
        pass
    known = any(column.role != Role.UNKNOWN for column in table.columns)
    plausible = len(table) >= (4 if known else 10)
    named = any(map(names_failures, [name, *table.prose[:3]]))
    points = 2 + 2 * named + _signs(ledger, layout)
    if paperwork(table, name):
        points = 0
    elif layout is None or layout.kind != "log":
        points = min(EARNED, points) - is_secondary(name)
    else:
        points = max(1, points - 3 * is_secondary(name))
    headings = frozenset(fold(column.heading) for column in table.columns)
    return TableScore(
        points if plausible else points // 2, plausible, _failures(ledger, layout), headings
    )


def _signs(ledger: Ledger, layout: Layout | None) -> int:
    table = ledger.table
    if layout is not None and layout.kind != "log":
        return 2 * any(column.numeric for column in table.having(*_OF_FAILURES, Role.FOUND))
    if layout is None:
        return 2 * bool(table.having(*_OF_FAILURES, Role.SEVERITY, Role.CREATED))
    signs = (
        2 * (failure_numbers(ledger) is not None) or bool(table.having(Role.ID)),
        2 * (layout.values.role in (Role.CREATED, Role.FOUND)),
        any(FAILURE.within(fold(column.heading)) for column in table.columns),
        2 * bool(table.having(Role.SEVERITY)),
        descriptions(ledger) > 1,
    )
    return sum(signs)


def _failures(ledger: Ledger, layout: Layout | None) -> float:
    if layout is None or layout.kind == "log":
        return len(ledger.table)
    if layout.kind not in COUNTED:  # Failure times are no summary of a log, so none replaces them.
        return math.inf
    values = sampled_numbers(ledger, layout.values)
    return float(values.sum() if layout.kind == "counts" else values.max(initial=0))
