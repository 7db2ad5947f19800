"""The fewest open defects to close or waive, and the odds that this brings."""

from typing import NamedTuple

import numpy as np

from reliability_core.data import FailureData
from reliability_core.forecast.backlog import Backlog
from reliability_core.release.criteria import Criterion, marked
from reliability_core.release.odds import Odds
from reliability_core.release.readiness import Readiness
from reliability_core.release.remedies import least
from reliability_core.release.shortfall import Shortfall, mildest_first

# Where the confidence is out of reach, defects that add less than this together are left alone.
_NEGLIGIBLE = 0.02
# A step must then raise the chance by so much, and to a higher tenth from the second on.
_WORTHWHILE = 0.05


class Fewest(NamedTuple):
    """The defects to close or waive: `positions`, of the `out_of` open ones under `criterion`.

    `chance` is what it brings on the planned day, and `coming` the new defects like them that are
    expected until then. Both are None where the aim is to meet the limits today.
    """

    positions: tuple[int, ...]
    criterion: Criterion
    out_of: int
    chance: float | None = None
    coming: int | None = None


def fewest_defects(readiness: Readiness, backlog: Backlog | None) -> Fewest | None:
    """Returns the fewest defects to close or waive, or None if none is needed or it would hardly
    help."""
    limits = tuple(
        each.criterion
        for each in readiness.criteria
        if each.criterion and each.on_open and each.now is not None
    )
    if backlog is None or not limits:
        return None
    data, odds = backlog.data, readiness.odds
    if odds and readiness.planned and not readiness.due:
        positions, chance = ([], None) if readiness.sure else _for_the_day(odds, backlog)
    else:
        left_out = marked(data, backlog.what_if.waived) | readiness.deferred
        today = Shortfall.today(data, limits, left_out)
        positions, chance = today.needed(today.order(mildest_first(backlog.defects), 1), 1), None
    if not positions:
        return None
    criterion = _narrowest(data, limits, positions)
    out_of = criterion.now(data, marked(data, backlog.what_if.waived) | readiness.deferred)
    coming = odds.expected_new(criterion) if odds and chance is not None else None
    return Fewest(tuple(positions), criterion, out_of, chance, coming)


def _for_the_day(odds: Odds, backlog: Backlog) -> tuple[list[int], float]:
    """Returns the defects to waive for the planned day, and the chance. Those least likely to be
    closed in time help most."""
    what_if, confidence, shortfall = odds.what_if, odds.question.confidence, odds.shortfall

    def chance(positions: list[int]) -> float:
        if not backlog.defects.individual:  # A sheet's defects have no keys: they are deferred.
            return odds.assuming(
                what_if._replace(deferred=what_if.deferred + len(positions))
            ).chance
        return odds.assuming(what_if._replace(waived=(*what_if.waived, *positions))).chance

    # The shortfall knows the answer at once, unless a waiver changes more than its own defect.
    simple = backlog.defects.individual and what_if.fix_rate is None and not what_if.deferred
    estimate = shortfall.chance_without if simple and not odds.question.target else chance
    mildest = mildest_first(backlog.defects)
    rank = backlog.chances_closed(odds.horizon) + mildest * 1e-4 / mildest.size
    order = shortfall.order(rank, confidence)
    # In a queue, a waiver helps less than the shortfall reckons, so more may be needed.
    rest = np.setdiff1d(shortfall.positions[shortfall.among.any(axis=1)], order)
    order += rest[np.argsort(rank[rest])].tolist()
    best = estimate(order)
    aim = confidence if best >= confidence else best - _NEGLIGIBLE
    worthwhile = aim >= odds.chance + _WORTHWHILE and int(10 * aim) > max(int(10 * odds.chance), 1)
    if best < confidence and not worthwhile:
        return [], odds.chance
    order = order[: least(range(len(order) + 1), lambda count: estimate(order[:count]) >= aim)]
    fewer = shortfall.needed(order, aim)
    return (fewer, reached) if (reached := chance(fewer)) >= aim else (order, chance(order))


def _narrowest(data: FailureData, limits: tuple[Criterion, ...], positions: list[int]) -> Criterion:
    """The narrowest criterion that all these defects fall under."""
    holding = (each for each in (*limits, Criterion()) if each.among(data)[positions].all())
    return min(holding, key=lambda each: each.now(data))
