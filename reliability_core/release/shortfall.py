"""Which open defects to take out of the way first, so that the fewest will do."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast.closing import severities
from reliability_core.release.criteria import Criterion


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
        excess, rank = self.excess.copy(), rank[self.positions]
        left, taken = self.among.sum(axis=0), dict[int, None]()
        queues: dict[tuple[int, bytes], Iterator[int]] = {}
        while self._chance(excess) < chance:
            chances = (excess <= 0).mean(axis=1)
            short, useful = chances < chance, np.flatnonzero((chances < 1) & (left > 0))
            if not useful.size:
                break
            worst = min(
                useful, key=lambda at: (not short[at], left[at] if short[at] else chances[at])
            )
            if (state := (int(worst), short.tobytes())) not in queues:
                rows = np.flatnonzero(self.among[:, worst])
                helped = self.among[rows][:, short].sum(axis=1)
                queues[state] = iter(rows[np.lexsort([rank[rows], -helped])].tolist())
            row = next(each for each in queues[state] if each not in taken)
            taken[row] = None
            excess[self.among[row]] -= self.counted[row]
            left -= self.among[row]
        return [int(self.positions[row]) for row in taken]

    def needed(self, positions: list[int], chance: float) -> list[int]:
        """These positions, without any that the chance can be reached without."""
        rows, kept = np.searchsorted(self.positions, positions), []
        excess = self.excess - [self.counted[rows[each]].sum(axis=0) for each in self.among[rows].T]
        for position, row in zip(positions[::-1], rows[::-1], strict=True):
            with_it = excess + np.outer(self.among[row], self.counted[row])
            if self._chance(with_it) >= chance:
                excess = with_it
            else:
                kept.append(position)
        return kept[::-1]

    def _chance(self, excess: Floats) -> float:
        return float(((excess <= 0).all(axis=0) & self.others_met).mean())


def mildest_first(defects: Defects) -> Floats:
    """A rank for each defect: the mildest come first, and of those the oldest."""
    severity, places = defects.meaning("severity"), severities(defects)
    ranked = sum(value in severity.order for value in severity.values) if severity else 0
    # A defect that nobody has ranked is not known to be mild.
    mildness = np.where(places < ranked, places, (ranked - 1) / 2)
    return floats(np.argsort(-mildness, kind="stable").argsort())


def to_defer(
    data: FailureData,
    criteria: tuple[Criterion, ...],
    waived: Mask,
    count: int,
    first: list[int],
) -> Mask:
    """So many open defects: these `first`, then those in the way today, then the mildest."""
    deferred = np.zeros(waived.size, bool)
    if not (count and data.defects):
        return deferred
    limits = tuple(each for each in criteria if each.measure == "open" and not each.problem(data))
    today, rank = (
        Shortfall.today(data, limits or (Criterion(),), waived),
        mildest_first(data.defects),
    )
    rest = today.positions[today.among.any(axis=1)]
    order = [*first, *today.order(rank, 1), *rest[np.argsort(rank[rest])].tolist()]
    deferred[list(dict.fromkeys(order))[:count]] = True
    return deferred
