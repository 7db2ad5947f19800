"""The other numbers on a sheet of counts, which may explain when faults are found."""

import numpy as np

from reliability_core.arrays import floats
from reliability_core.data import FailureData
from reliability_core.data.activity import Activity
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import measures
from reliability_core.readers.detection.layout import Layout
from reliability_core.readers.detection.number_columns import likely_numbers, sampled_numbers
from reliability_core.readers.layouts.axes.intervals import Rows
from reliability_core.readers.layouts.counts.fixed_counts import counts_fixes
from reliability_core.readers.ledger import Ledger
from reliability_core.readers.parsing import numbers, vocabulary
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.tables.table import Column

MOST_PERIODS = 2_000

_NEVER = (Role.ID, Role.PERIOD, Role.INDICATOR)
_COUNTS_FAILURES = (Role.COUNT, Role.CUMULATIVE_COUNT, Role.SEVERITY, Role.OUTCOME)
# These follow from the failures, or only label the period.
_NO_CAUSE = Words(
    "open, backlog, remaining, left, net, reopen*, duplicate*, rejected, deferred, passed, blocked",
    "rate, ratio, density, mtbf, mttf, version, build, release, expected, predict*, forecast*",
    "critical, blocker, major, minor, trivial, high, medium, low, p0, p1, p2, p3, p4, s1, s2, s3",
    "s4, offen*, ouvert*, abiert*, 残, 率",
)


def activity_of(ledger: Ledger, layout: Layout, data: FailureData, rows: Rows) -> Activity | None:
    listed, periods = np.unique(rows.intervals, return_inverse=True)
    if listed.size > MOST_PERIODS:
        return None
    columns = [column for column in measures(ledger) if _measures_more(ledger, layout, column)]
    if not columns:
        return None
    cells = np.array([likely_numbers(ledger, column)[rows.order] for column in columns])
    cells[np.abs(cells) > numbers.LARGEST] = np.nan
    amounts = floats([np.bincount(periods, each) for each in cells]).T
    return Activity(
        data.times[listed],
        data.counts[listed],
        amounts,
        tuple(column.name for column in columns),
        tuple(column.name for column in columns if _may_be_a_cause(ledger, layout, column)),
    )


def _measures_more(ledger: Ledger, layout: Layout, column: Column) -> bool:
    """Whether the column measures something other than the counts or their periods, in any form."""
    if column is layout.values or column.role in _NEVER:
        return False
    if column is layout.axis:
        return column.role in (Role.EFFORT, Role.LENGTH)
    ours, counts = sampled_numbers(ledger, column), sampled_numbers(ledger, layout.values)
    return not (sequences.adds_up_to(counts, ours) or sequences.adds_up_to(ours, counts))


def _may_be_a_cause(ledger: Ledger, layout: Layout, column: Column) -> bool:
    heading, options = fold(column.heading), ledger.options
    if column.name == options.effort_column:
        return True
    named = [layout.values.name, options.fixed_column or "", options.planned_column or ""]
    return not (
        not heading
        or any(column in ledger.table.addends(name) for name in named if name)
        or column.role in (*_COUNTS_FAILURES, Role.GAP, Role.FAILURE_TIME)
        or counts_fixes(column)
        or vocabulary.FOUND.match(heading)
        or vocabulary.CREATED.match(heading)
        or any(each.within(heading) for each in (_NO_CAUSE, vocabulary.FAILURE, vocabulary.PLANNED))
        or sequences.is_numbering(sampled_numbers(ledger, column))
    )
