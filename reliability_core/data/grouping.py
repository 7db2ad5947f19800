"""Defects sorted into the groups of one column. A defect that lists two values is in both."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data.categories import Category
from reliability_core.data.failure_data import FailureData


@dataclass(frozen=True, eq=False)
class Grouping:
    """Defects in groups. Each defect is in exactly one cell, `which`, and each group has some
    `cells`.

    Whatever is shared among the cells adds up to the whole, even where groups overlap.
    """

    names: tuple[str, ...]
    cells: tuple[Ints, ...]
    which: Ints

    @classmethod
    def of(cls, category: Category) -> "Grouping":
        """Groups the defects by a column. Values that differ only in case are one group, as in a
        filter."""
        present, which = np.unique(category.which, return_inverse=True)
        names: dict[str, str] = {}
        for value in category.values:
            names.setdefault(value.casefold(), value)
        cells: dict[str, set[int]] = {key: set() for key in names}
        for place, cell in enumerate(present.tolist()):
            for value in category.cells[cell]:
                cells[value.casefold()].add(place)
        listed = tuple(np.array(sorted(each), np.intp) for each in cells.values())
        return cls(tuple(names.values()), listed, which)

    @classmethod
    def single(cls, name: str, members: Mask) -> "Grouping":
        """One group in one cell, and all other defects in another."""
        return cls((name,), (np.ones(1, np.intp),), members.astype(np.intp))

    def merged(self, name: str, names: Iterable[str]) -> "Grouping":
        """One group, of the defects that are in any of these."""
        cells = dict(zip(self.names, self.cells, strict=True))
        union = np.unique(np.concatenate([cells[each] for each in names]))
        return replace(self, names=(name,), cells=(union,))

    def members(self, group: int) -> Mask:
        return np.isin(np.arange(self.which.max() + 1), self.cells[group])[self.which]

    def summed(self, by_cell: Floats) -> Floats:
        """Sums a row for each cell into a row for each group."""
        starts = np.cumsum([0, *map(len, self.cells[:-1])])
        return floats(np.add.reduceat(by_cell[np.concatenate(self.cells)], starts))

    def count(self, defects: Mask) -> Ints:
        """How many of these defects each group has."""
        return self.summed(floats(np.bincount(self.which, defects))).astype(np.intp)

    def largest(self, values: Floats) -> Floats:
        """Returns each group's largest value, given a value of 0 or more for each defect."""
        by_cell = np.zeros(self.which.max() + 1)
        np.maximum.at(by_cell, self.which, values)
        return floats([by_cell[cells].max() for cells in self.cells])

    def count_between(self, places: Ints) -> Floats:
        """Counts each group's defects (rows) from each of `places` to the next (columns)."""
        cells = self.which.max() + 1
        runs = [np.bincount(self.which[a:b], minlength=cells) for a, b in pairwise(places)]
        return self.summed(floats(runs).T)

    def overlap(self) -> int:
        """The number of defects that are in more than one group."""
        return int((np.bincount(np.concatenate(self.cells)) > 1)[self.which].sum())


def divides(category: Category) -> bool:
    """Whether the column splits the defects. It does not if all share a value, as after a
    filter."""
    cells = [category.cells[cell] for cell in np.flatnonzero(np.bincount(category.which))]
    return bool(cells) and not any(all(value in cell for cell in cells) for value in cells[0])


def part_of(data: FailureData, members: Mask) -> FailureData:
    """Just the failures of some of the defects, on the same clock and up to the same end."""
    assert data.defects
    chosen, days = members[in_window(data)], data.team_calendar
    if data.kind == "times":
        times = data.defects.found[in_window(data)][chosen]
        return FailureData(
            "times", times, np.ones_like(times), data.end, data.clock, team_calendar=days
        )
    so_far = np.append(0, np.cumsum(chosen))[data.cumulative.astype(np.intp)]
    return FailureData(
        "counts", data.times, np.diff(so_far, prepend=0), data.end, data.clock, team_calendar=days
    )


def in_window(data: FailureData) -> Mask:
    """The defects that are among the data's failures. Earlier ones only count while open."""
    assert data.defects
    return np.arange(data.defects.size) >= data.defects.size - data.failures


def found_between(data: FailureData, grouping: Grouping, edges: Floats) -> Floats:
    """Each group's failures in each stretch, for edges from 0 to the end."""
    earlier = grouping.which.size - data.failures
    places = earlier + np.append(0, data.finest.failures_by(edges[1:])).astype(np.intp)
    return grouping.count_between(places)
