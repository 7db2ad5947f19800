"""Which open defects to take out of the way first, so that the fewest will do."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast.closing import severities
from reliability_core.release.criteria import Criterion

_LITTLE = 0.005


@dataclass(frozen=True, eq=False)
class Shortfall:
    """How the criteria on open defects stand at one time, in each path.

    `excess` is each criterion's count less its limit. For each of the open `positions`, `among`
    marks the criteria that it falls under, and `counted` the paths in which it is still open.
    `others_met` marks the paths in which all other criteria are met.
    """

    excess: Floats
    positions: Ints
    among: Mask
    counted: Mask
    others_met: Mask

    @classmethod
    def today(
        cls, data: FailureData, criteria: tuple[Criterion, ...], left_out: Mask
    ) -> "Shortfall":
        assert data.defects is not None
        positions = np.flatnonzero(data.defects.open & ~left_out)
        among = np.array([each.among(data)[positions] for each in criteria]).T
        excess = floats(among.sum(axis=0) - [each.at_most for each in criteria])[:, None]
        return cls(excess, positions, among, np.ones((positions.size, 1), bool), np.ones(1, bool))

    def order(self, rank: Floats, chance: float) -> list[int]:
        """The positions to take out, in turn, until the criteria have this chance together.

        The narrowest criterion that is in the way goes first, since its defects may help the wider
        ones too. Within a criterion, the defect with the lowest `rank` goes first.
        """
        excess, waiting = self.excess.copy(), np.argsort(rank[self.positions])
        taken: list[int] = []
        while self._chance(excess) < chance:
            chances, left = (excess <= 0).mean(axis=1), self.among[waiting].sum(axis=0)
            short, useful = chances < chance, np.flatnonzero((chances < 1) & (left > 0))
            if not useful.size:
                break
            worst = np.lexsort([np.where(short, left, chances)[useful], ~short[useful]])[0]
            rows = waiting[self.among[waiting, useful[worst]]]
            rows = rows[np.argsort(-self.among[rows][:, short].sum(axis=1), kind="stable")]
            # Where only the joint chance is short, each criterion gains a little in turn.
            aim = chance if short[useful[worst]] else min(chances[useful[worst]] + _LITTLE, 1)
            rows = rows[: self._enough(excess[useful[worst]], rows, aim)]
            excess -= self._removed(rows)
            taken += self.positions[rows].tolist()
            waiting = waiting[~np.isin(waiting, rows)]
        return taken

    def chance_without(self, positions: list[int]) -> float:
        return self._chance(self.excess - self._removed(np.searchsorted(self.positions, positions)))

    def needed(self, positions: list[int], chance: float) -> list[int]:
        """Returns these positions, less any that are not needed to reach the chance."""
        rows, kept = np.searchsorted(self.positions, positions), []
        excess = self.excess - self._removed(rows)
        for position, row in zip(positions[::-1], rows[::-1], strict=True):
            with_it = excess + (self.among[row, :, None] & self.counted[row])
            if self._chance(with_it) >= chance:
                excess = with_it
            else:
                kept.append(position)
        return kept[::-1]

    def _enough(self, excess: Floats, rows: Ints, chance: float) -> int:
        """Returns how many of these rows one criterion needs for this chance, or all if that is not
        enough."""

        def enough(count: int) -> bool:
            return bool(
                (excess <= self.counted[rows[:count]].sum(axis=0, dtype=np.int32)).mean() >= chance
            )

        return bisect_left(range(rows.size), True, lo=1, key=enough)

    def _removed(self, rows: Ints) -> Floats:
        return floats(
            [self.counted[rows[each]].sum(axis=0, dtype=np.int32) for each in self.among[rows].T]
        )

    def _chance(self, excess: Floats) -> float:
        return int(np.count_nonzero((excess.max(axis=0) <= 0) & self.others_met)) / len(excess[0])


def mildest_first(defects: Defects) -> Floats:
    """Ranks the defects: the mildest come first, and of those the oldest."""
    severity, places = defects.meaning("severity"), severities(defects)
    ranked = sum(value in severity.order for value in severity.values) if severity else 0
    # A defect that nobody has ranked is not known to be mild.
    mildness = np.where(places < ranked, places, (ranked - 1) / 2)
    return floats(np.argsort(-mildness, kind="stable").argsort())


def deferral_order(
    data: FailureData, criteria: tuple[Criterion, ...], waived: Mask, first: Sequence[int] = ()
) -> list[int]:
    """The defects that can be deferred: these `first`, those in the way today, and the mildest."""
    if data.defects is None:
        return []
    limits = tuple(each for each in criteria if each.measure == "open" and not each.problem(data))
    today, rank = (
        Shortfall.today(data, limits or (Criterion(),), waived),
        mildest_first(data.defects),
    )
    rest = today.positions[today.among.any(axis=1)]
    order = [*first, *today.order(rank, 1), *rest[np.argsort(rank[rest])].tolist()]
    return list(dict.fromkeys(order))
