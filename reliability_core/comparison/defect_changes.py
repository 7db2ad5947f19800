"""Which defects differ between two snapshots of one project, matched by key."""

from dataclasses import dataclass
from itertools import repeat
from typing import Literal
from weakref import ref

import numpy as np

from reliability_core.arrays import Ints, Mask
from reliability_core.data import Category, Defects
from reliability_core.data.label_cache import remembered
from reliability_core.lazy import lazy
from reliability_core.readers.parsing.severities import ranked

Change = Literal["new", "closed", "reopened", "gone", "more_severe", "less_severe"]


@dataclass(frozen=True, eq=False)
class DefectChanges:
    """Two snapshots' defects. `earlier` gives each `after` defect's position in `before`, or -1 if
    new."""

    before: Defects
    after: Defects
    earlier: Ints

    @lazy
    def lists(self) -> dict[Change, Ints]:
        """The defects with each kind of change, as positions in `after` (in `before` for "gone").

        A defect that was found and closed in between is both new and closed. A list that the
        files cannot tell is left out.
        """
        new, gone = self.earlier < 0, np.ones(self.before.size, bool)
        gone[self.earlier[~new]] = False
        masks: dict[Change, Mask] = {"new": new}
        if "unknown" not in (self.before.closing, self.after.closing):
            was_closed = self.carried_over(~self.before.open)
            masks["closed"] = ~self.after.open & ~was_closed
            masks["reopened"] = self.after.open & was_closed
        masks["gone"] = gone
        if (steps := self._severity_steps()) is not None:
            masks |= {"more_severe": steps > 0, "less_severe": steps < 0}
        return {change: np.flatnonzero(mask) for change, mask in masks.items()}

    def keys(self, change: Change) -> list[str]:
        labels = (self.before if change == "gone" else self.after).labels
        assert labels
        return list(labels.keys[self.lists[change]].tolist())

    def carried_over(self, mask: Mask) -> Mask:
        """Converts a mask over the earlier defects to one over today's. A new defect is False."""
        return np.append(mask, False)[self.earlier]

    def edited(self, name: str) -> Mask:
        """The defects in both snapshots whose cell in this column differs."""
        then, now = self.before.category(name), self.after.category(name)
        if then is None or now is None:
            return np.zeros(self.after.size, bool)
        places = {frozenset(cell): place for place, cell in enumerate(then.cells + now.cells)}
        was, is_now = (
            np.array([places[frozenset(cell)] for cell in each.cells], np.intp)[each.which]
            for each in (then, now)
        )
        return np.asarray((self.earlier >= 0) & (np.append(was, -1)[self.earlier] != is_now))

    def _severity_steps(self) -> Ints | None:
        """Positive for each defect that became more severe, and negative for less."""
        then, now = self.before.meaning("severity"), self.after.meaning("severity")
        if then is None or now is None:
            return None
        order = joint_order(then.order, now.order)
        was, is_now = (
            np.append(severity_ranks(then, order), -1)[self.earlier],
            severity_ranks(now, order),
        )
        # Without a rank on one side, only entering or leaving the severe ones is a clear move.
        entered = self.after.severe.astype(np.intp) - self.carried_over(self.before.severe)
        steps = np.where((was < 0) | (is_now < 0), entered * (was != is_now), was - is_now)
        return np.where(self.earlier < 0, 0, steps)


def compare_defects(before: Defects | None, after: Defects | None) -> DefectChanges | None:
    """Matches two snapshots' defects by key. Returns None unless both have keys."""
    if not (before and after and before.labels and after.labels):
        return None
    then, now = before.labels, after.labels
    if not (then.keyed and now.keyed):
        return None

    def matched() -> Ints:
        positions = dict(zip(then.keys, range(before.size), strict=True))
        return np.fromiter(map(positions.get, now.keys, repeat(-1)), np.intp, after.size)

    return DefectChanges(before, after, remembered(now, ref(then), matched))


def joint_order(then: tuple[str, ...], now: tuple[str, ...]) -> tuple[str, ...]:
    """The severities of two snapshots, worst first. Each may lack some that the other has."""
    order = list(now)
    for value in then:
        if value in order:
            continue
        # The order in its own snapshot decides a value's place, and then its name does.
        worse = [order.index(each) for each in then[: then.index(value)]]
        milder = [order.index(each) for each in then[then.index(value) :] if each in order]
        place, last = max(worse, default=-1) + 1, min(milder, default=len(order))
        while place < last and ranked([value, order[place]]) == (order[place], value):
            place += 1
        order.insert(place, value)
    return tuple(order)


def severity_ranks(severity: Category, order: tuple[str, ...]) -> Ints:
    """The place in `order` of each defect's worst value, or -1 without a ranked one."""
    places = {value.casefold(): place for place, value in enumerate(order)}
    ranks = [
        min((places[value] for value in map(str.casefold, cell) if value in places), default=-1)
        for cell in severity.cells
    ]
    return np.array(ranks, np.intp)[severity.which]
