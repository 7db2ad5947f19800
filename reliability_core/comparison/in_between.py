"""Made-up snapshots between two real ones, each with one more kind of change applied."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from reliability_core.arrays import ROUNDING, Floats, Ints, Mask
from reliability_core.comparison.defect_changes import DefectChanges, joint_order
from reliability_core.data import Category, Defects, FailureData
from reliability_core.data.categories import EMPTY
from reliability_core.data.labels import Labels
from reliability_core.release.criteria import Criterion

DataCause = Literal[
    "new data",
    "time passing",
    "defects found",
    "defects closed",
    "defects reopened",
    "defects gone",
    "changes of severity",
    "other changes to the data",
]
Step = tuple[DataCause, FailureData]


def steps_between(
    before: FailureData,
    after: FailureData,
    changes: DefectChanges | None,
    criteria: tuple[Criterion, ...],
) -> list[Step]:
    """The data after each kind of change that took place. The last step is `after` itself."""
    if before.calendar or after.calendar:  # Time that passes without test effort means nothing.
        return [] if before == after else [("new data", after)]
    then = after.clock.offset_of(before.clock) + before.end
    steps: list[Step] = []
    if after.end > then * (1 + ROUNDING):
        steps.append(("time passing", before.until(before.end + after.end - then)))
    steps += _by_key(before, after, changes, criteria) if changes else _by_date(after, then)
    if not steps and before == after:
        return []
    if not steps or (not changes and len(steps) == 1 and before.failures != after.failures):
        steps.append(("other changes to the data", after))
    return [*steps[:-1], (steps[-1][0], after)]


def _by_date(after: FailureData, then: float) -> Iterator[Step]:
    """Yields the steps for data without keys, where only the dates tell what happened in
    between."""
    defects, undone = after.defects, after
    if defects:
        closed = np.where(defects.closed > then * (1 + ROUNDING), np.inf, defects.closed)
        undone = replace(after, defects=replace(defects, closed=closed))
    if after.finest.failures_by(then) < after.failures:
        yield "defects found", undone
    if undone != after:
        yield "defects closed", after


def _by_key(
    before: FailureData, after: FailureData, changes: DefectChanges, criteria: tuple[Criterion, ...]
) -> Iterator[Step]:
    """Yields the steps by key. Each defect starts as its earlier row, and is updated in its own
    step."""
    old, now = changes.before.on_clock(-after.clock.offset_of(before.clock)), changes.after
    both, lists, known = _joined(now, old), changes.lists, changes.earlier >= 0
    rows = np.append(
        np.where(known, now.size + changes.earlier, np.arange(now.size)), now.size + lists["gone"]
    )
    closed, kept = np.where(rows < now.size, np.inf, both.closed[rows]), np.ones(rows.size, bool)

    def snapshot() -> FailureData:
        return _with_defects(after, both, rows[kept], closed[kept])

    if lists["new"].size:
        yield "defects found", snapshot()
    for change, cause in _CLOSINGS:
        if (which := lists.get(change)) is not None and which.size:
            closed[which] = now.closed[which]
            yield cause, snapshot()
    if lists["gone"].size:
        kept[now.size :] = False
        yield "defects gone", snapshot()
    severity = now.meaning("severity")
    regraded = changes.edited(severity.name) if severity else np.zeros(now.size, bool)
    if regraded.any():
        rows[: now.size][regraded] = np.flatnonzero(regraded)
        yield "changes of severity", snapshot()
    if (_moved(before, after, changes, criteria) & ~regraded).any():
        yield "other changes to the data", after


_CLOSINGS: tuple[tuple[Literal["closed", "reopened"], DataCause], ...] = (
    ("closed", "defects closed"),
    ("reopened", "defects reopened"),
)


def _moved(
    before: FailureData, after: FailureData, changes: DefectChanges, criteria: tuple[Criterion, ...]
) -> Mask:
    """The defects that came under a criterion, or left it, by an edit."""
    moved = np.zeros(changes.after.size, bool)
    for criterion in criteria:
        moved |= changes.carried_over(criterion.among(before)) != criterion.among(after)
    return moved & (changes.earlier >= 0)


def _joined(first: Defects, second: Defects) -> Defects:
    """The rows of both, with the first one's columns. They are not in the order found."""
    assert first.labels
    assert second.labels
    return replace(
        first,
        found=np.append(first.found, second.found),
        closed=np.append(first.closed, second.closed),
        categories=tuple(_joined_column(each, second) for each in first.categories),
        labels=Labels.of([*first.labels.keys, *second.labels.keys]),
    )


def _joined_column(column: Category, defects: Defects) -> Category:
    other = defects.category(column.name) or Category.of("", "other", [EMPTY] * defects.size)
    return replace(
        column,
        cells=column.cells + other.cells,
        which=np.append(column.which, other.which + len(column.cells)),
        order=joint_order(other.order, column.order),
    )


def _with_defects(data: FailureData, pool: Defects, rows: Ints, closed: Floats) -> FailureData:
    """`data`, with these rows of the pool as its defects and its failures."""
    order = np.argsort(pool.found[rows], kind="stable")
    order = order[pool.found[rows[order]] <= data.end * (1 + ROUNDING)]
    defects = pool.only(rows[order])
    defects = replace(defects, closed=np.maximum(closed[order], defects.found))
    if data.kind == "times":
        times = defects.found[defects.found >= 0]
        return replace(data, times=times, counts=np.ones(times.size), defects=defects)
    counts = np.diff(defects.found_by(np.append(0.0, data.times)))
    return replace(data, counts=counts, defects=defects)
