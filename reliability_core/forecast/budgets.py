"""What more activity would find, by the covariate model, and what it takes to find so many.

Without limits, the model puts everything on its largest coefficient, far outside the data, and
finds faults in periods without any activity. So each activity, and their sum, stays within what the
periods so far have seen, and no more periods are used than the budget needs.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from reliability_core.arrays import Floats, floats
from reliability_core.fitting.covariate_fits import CovariateFit
from reliability_core.forecast.forecasting import Range, count_range

# A budget may take this many times as many periods as the data has.
_REACH = 3
_RANKS = (np.arange(200) + 0.5) / 200


@dataclass(frozen=True)
class Allocation:
    """`each_period` of each activity for `periods`, `spent` in all, should find `expected`."""

    periods: int
    each_period: dict[str, float]
    spent: float
    expected: float
    likely: Range


@dataclass(frozen=True)
class Limits:
    """For one period: the least and most of each activity, and of their sum."""

    low: Floats
    high: Floats
    least: float
    most: float
    periods: int


def limits_seen(fit: CovariateFit) -> Limits | None:
    """Returns the limits seen in the data, or None if no activity helps or one has negative
    amounts."""
    amounts = fit.amounts
    if not (fit.parameters[1:] > 0).any() or amounts.min() < 0:
        return None
    sums, low = amounts.sum(axis=1), amounts.min(axis=0)
    high = np.where(fit.parameters[1:] > 0, amounts.max(axis=0), low)
    most = float(min(sums.max(), high.sum()))
    return Limits(low, high, min(float(sums[sums > 0].min()), most), most, _REACH * sums.size)


def spend(fit: CovariateFit, budget: float, limits: Limits) -> Allocation | None:
    """The best use of a budget. None if it is too small for one period, or too large."""
    periods = math.ceil(budget / limits.most * (1 - 1e-12))
    if periods > limits.periods:
        return None
    # One period fewer at full strength can find more than the whole budget spread thin.
    ways = [
        _allocation(fit, limits, each, min(budget / each, limits.most))
        for each in (periods - 1, periods)
        if each and budget / each >= limits.least * (1 - 1e-12)
    ]
    return max(ways, key=lambda way: way.expected, default=None)


def to_find(fit: CovariateFit, faults: float, limits: Limits) -> Allocation | None:
    """Returns the least activity that should find `faults`, in the fewest periods, or None if none
    does."""
    found = np.cumsum(fit.expected(_rows(fit, limits, limits.periods, limits.most)))
    if found[-1] < faults:
        return None
    periods, short, enough = int(np.searchsorted(found, faults)) + 1, limits.least, limits.most
    for _ in range(40):
        middle = (short + enough) / 2
        if fit.expected(_rows(fit, limits, periods, middle)).sum() < faults:
            short = middle
        else:
            enough = middle
    return _allocation(fit, limits, periods, enough)


def _rows(fit: CovariateFit, limits: Limits, periods: int, amount: float) -> Floats:
    """Splits each period's amount among the activities, the largest coefficient first."""
    split = limits.low.copy()
    for place in np.argsort(-fit.parameters[1:], kind="stable"):
        split[place] += np.clip(amount - split.sum(), 0, limits.high[place] - split[place])
    return np.tile(split, (periods, 1))


def _allocation(fit: CovariateFit, limits: Limits, periods: int, amount: float) -> Allocation:
    rows = _rows(fit, limits, periods, amount)
    expected = float(fit.expected(rows).sum())
    # The count's mean is uncertain, and the count scatters round it as much as the past ones did.
    spread = fit.dispersion * fit.log_variance(rows) + (fit.dispersion - 1) / max(expected, 0.1)
    means = floats(gammaincinv(1 / spread, _RANKS) * spread * expected)
    each_period = dict(zip(fit.columns, rows[0].tolist(), strict=True))
    return Allocation(
        periods, each_period, float(rows.sum()), expected, count_range(means[:, None])
    )


@dataclass(frozen=True)
class Budgets:
    """What the user's `budget` would buy, and what is needed to find the faults `wanted`.

    An allocation is None where nothing was asked, or the data cannot answer within its `limits`.
    """

    limits: Limits | None
    budget: float | None
    bought: Allocation | None
    wanted: float | None
    needed: Allocation | None


def budgets(fit: CovariateFit, budget: float | None, wanted: float | None) -> Budgets:
    limits = limits_seen(fit)
    bought = spend(fit, budget, limits) if limits and budget else None
    needed = to_find(fit, wanted, limits) if limits and wanted else None
    return Budgets(limits, budget, bought, wanted, needed)
