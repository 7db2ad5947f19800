"""The effort that a sheet plans: in a column of its own, or in rows that have no count yet."""

import numpy as np

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData
from reliability_core.data.effort import Effort, Tally
from reliability_core.readers.detection import sequences
from reliability_core.readers.detection.columns import measures
from reliability_core.readers.detection.layout import Layout
from reliability_core.readers.detection.number_columns import NOT_FILLED_IN, likely_numbers
from reliability_core.readers.layouts.axes.calendar_axis import AFTER_THE_END
from reliability_core.readers.layouts.axes.intervals import Rows
from reliability_core.readers.ledger import Ledger, listed, quoted
from reliability_core.readers.options import NO_COLUMN
from reliability_core.readers.parsing import numbers, vocabulary
from reliability_core.readers.parsing.vocabulary import Role
from reliability_core.readers.parsing.words import Words, fold
from reliability_core.readers.results import Days
from reliability_core.readers.tables.table import Column

_ACTUAL = Words("actual*, real, ist, réel*, факт*, 実績, 实际, 실적")


def plan_of(
    ledger: Ledger,
    layout: Layout,
    data: FailureData,
    effort: Effort,
    rows: Rows,
    days: Days | None,
    running: bool,
) -> Tally | None:
    """Returns the planned effort over time, or None. `running` means that effort is a running
    total."""
    actual = ledger.column(effort.name, "effort_column")
    later, starts, ends = _later_rows(ledger, layout, data, effort, rows, days)
    order = np.append(rows.order, later)
    starts = np.append((data.times - data.gaps)[rows.intervals], starts)
    ends = np.append(data.times[rows.intervals], ends)
    if column := _column(ledger, actual):
        amounts = _amounts(ledger, column, order)
        heading = fold(column.heading)
        running = vocabulary.CUMULATIVE.within(heading) or (
            running and sequences.never_falls(amounts[np.isfinite(amounts)])
        )
    else:
        # Beside a count, effort was really spent, and a replay must not know of it.
        column, unspent = actual, later[~layout.values.filled[later]]
        amounts = np.append(
            np.full(rows.order.size, np.nan),
            np.where(np.isin(later, unspent), _amounts(ledger, actual, later), np.nan),
        )
    if not (stated := np.flatnonzero(np.isfinite(amounts))).size:
        return None
    amounts, starts, ends = amounts[stated], starts[stated], ends[stated]
    if running:
        before = min(float(effort.spent.by(starts[0])), amounts[0])
        amounts = np.diff(np.maximum.accumulate(amounts), prepend=before)
    if ends[-1] > data.end:
        ledger.note(f"{quoted(column.name)} plans the effort up to {data.clock.moment(ends[-1])}.")
    times = np.union1d(starts, ends)
    return Tally(times, np.cumsum(np.bincount(np.searchsorted(times, ends), amounts, times.size)))


def _column(ledger: Ledger, actual: Column) -> Column | None:
    name = ledger.options.planned_column
    free = [c for c in measures(ledger) if c.name not in ledger.used and c.role != Role.PERIOD]
    column = None
    if free or name:
        choices = {NO_COLUMN: "None"} | {each.name: each.name for each in free}
        ledger.offer_choice("planned_column", "Planned effort", NO_COLUMN, choices)
        if name != NO_COLUMN:
            column = (
                ledger.column(name, "planned_column") if name else _likely(ledger, actual, free)
            )
    if column:
        choices[column.name] = column.name
        ledger.offer_choice("planned_column", "Planned effort", column.name, choices)
        ledger.used.append(column.name)
    return column


def _likely(ledger: Ledger, actual: Column, columns: list[Column]) -> Column | None:
    """Finds the column that plans the same thing: “Planned hours” does not plan “Test cases”."""
    plans = [each for each in columns if vocabulary.PLANNED.within(fold(each.heading))]
    alike = [each for each in plans if _subject(each) == _subject(actual)]
    alike = alike or [each for each in plans if _in_same_unit(each, actual)]
    if plans and not alike:
        names = listed([quoted(each.name) for each in plans])
        ledger.note(
            f"{names} may not plan {quoted(actual.name)}: choose it as the plan if it does."
        )
    return next(iter(alike), None)


def _subject(column: Column) -> str:
    heading = fold(column.heading)
    for words in (vocabulary.PLANNED, _ACTUAL, vocabulary.CUMULATIVE):
        heading = words.removed(heading)
    return heading


def _in_same_unit(plan: Column, actual: Column) -> bool:
    if vocabulary.FAILURE.within(fold(plan.heading)) or "%" in plan.heading or "率" in plan.heading:
        return False
    return not _subject(plan) or (plan.unit is not None and plan.unit == actual.unit)


def _amounts(ledger: Ledger, column: Column, rows: Ints) -> Floats:
    """Returns the planned amounts, with NaN where a row plans nothing."""
    values = likely_numbers(ledger, column)
    wrong = np.zeros(values.size, bool)
    wrong[rows] = ~((values >= 0) & (values <= numbers.LARGEST))[rows]
    if (unread := wrong & column.filled & ~column.where(numbers.is_placeholder)).any():
        ledger.warn(
            f"{quoted(column.name)} is no amount of effort in {ledger.places(unread)}, so none "
            "is planned there: correct it."
        )
    return np.where(wrong, np.nan, values)[rows]


def _later_rows(
    ledger: Ledger, layout: Layout, data: FailureData, effort: Effort, rows: Rows, days: Days | None
) -> tuple[Ints, Floats, Floats]:
    """The rows for periods after the data, in order, and where each starts and ends."""
    unseen = ledger.left_out_as(NOT_FILLED_IN) | ledger.left_out_as(AFTER_THE_END)
    if days is None:
        later = np.flatnonzero(unseen & (np.arange(unseen.size) > rows.order.max()))
        labels = layout.axis.filled_down()[later] if _has_labels(layout) and layout.axis else later
        ends = data.end + effort.period * np.cumsum(np.diff(labels, prepend=-1) != 0)
        return later, ends - effort.period, ends
    last = days[rows.order[-1]]
    later = np.flatnonzero(unseen & (days > last))
    later = later[np.argsort(days[later], kind="stable")]
    dates, which = np.unique(np.append(last, days[later]), return_inverse=True)
    ends = np.array([data.clock.time_of(day) for day in dates.tolist()])
    steps = np.diff(ends)
    if (
        not later.size or min(steps.min(), effort.period) <= 1
    ):  # A daily sheet may skip days, on which nothing is planned.
        starts = ends - 1
    elif data.times[rows.intervals[-1]] > ends[0]:  # Each date begins its period.
        starts, ends = ends - 1, np.append(ends[1:], ends[-1] + np.median(steps)) - 1
    else:
        starts = np.append(ends[0], ends[:-1])
    starts, ends = starts[which[1:]], ends[which[1:]]
    ahead = ends > data.end
    return later[ahead], np.maximum(starts[ahead], data.end), ends[ahead]


def _has_labels(layout: Layout) -> bool:
    axis = layout.axis
    return axis is not None and (axis.role == Role.PERIOD or not axis.numeric)
