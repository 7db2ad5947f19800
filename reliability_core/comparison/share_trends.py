"""Finds the groups whose share of the new defects is rising or falling by more than chance.

Shares ignore whatever all groups have in common, such as a holiday or a test campaign. Each gets
Cochran and Armitage's test for a trend, against its own scatter, over all the defects and over
the later ones. The bar rises with the number of groups and windows tried (Bonferroni).
"""

import numpy as np
from scipy.special import stdtr

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import FailureData
from reliability_core.data.grouping import Grouping, found_between
from reliability_core.data.stretches import counts_between, edges_at

# The chance that any group of a file is picked out when all behave alike. Bursts double it.
_BY_LUCK = 0.04
_STRETCHES = 32
_WINDOWS = (1, 1 / 2, 1 / 4)
_FEWEST_STRETCHES = 4
_STILL_RISING, _LEANING = 1.0, 2.0
_LATEST_PART = 12
_FEWEST_FAILURES = 5
# The weight, in stretches, of the prior belief that a group scatters like the others.
_PRIOR_STRETCHES = 8


def shifts(data: FailureData, grouping: Grouping) -> Ints:
    """For each group: 1 if its share is clearly rising, -1 if falling, or else 0."""
    signs = np.zeros(len(grouping.names), np.intp)
    if data.failures < _FEWEST_FAILURES:
        return signs
    edges = _equally_busy(data)
    totals = counts_between(data, edges)
    counts, totals = found_between(data, grouping, edges)[:, totals > 0], totals[totals > 0]
    tested = counts.sum(axis=1) >= _FEWEST_FAILURES
    sizes = [size for part in _WINDOWS if (size := int(part * totals.size)) >= _FEWEST_STRETCHES]
    if not sizes or not tested.any():
        return signs
    scatter, freedom = _scatter(counts[tested], totals)
    for size in sizes:  # The latest clear window has the last word.
        score = _trend_in_share(counts[tested, -size:], totals[-size:]) / np.sqrt(scatter)
        clear = 2 * stdtr(freedom, -np.abs(score)) * tested.sum() * len(sizes) < _BY_LUCK
        # A share that rose and then stayed level, as for a component added later, is not reported.
        lately = _trend_in_share(counts[tested, -size // 2 :], totals[-size // 2 :])
        clear &= (score < 0) | (lately > _STILL_RISING * np.sqrt(scatter))
        signs[tested] = np.where(clear, np.sign(score), signs[tested])
    return signs


def leanings(data: FailureData, grouping: Grouping) -> Ints:
    """Like `shifts`, but for the latest defects only, and with no allowance for luck or bursts."""
    earlier, latest = grouping.which.size - data.failures, data.failures // _LATEST_PART
    places = np.array([earlier, grouping.which.size - latest, grouping.which.size])
    counts = grouping.count_between(places)
    share = counts.sum(axis=1) / max(data.failures, 1)
    score = _ratio(counts[:, 1] - share * latest, np.sqrt(latest * share * (1 - share)))
    return np.asarray(np.sign(score) * (np.abs(score) > _LEANING), np.intp)


def _equally_busy(data: FailureData) -> Floats:
    """Returns edges with about equal failures between them, so that quiet stretches weigh
    little."""
    reached = np.searchsorted(
        data.cumulative, np.arange(1, _STRETCHES) / _STRETCHES * data.failures
    )
    return edges_at(data, data.end - data.times[reached])


def _trend_in_share(counts: Floats, totals: Floats) -> Floats:
    """Returns a score that is standard normal while a share is constant, and positive when it
    rises."""
    order = np.cumsum(totals) - totals / 2 - totals.sum() / 2
    share = counts.sum(axis=1) / totals.sum()
    return _ratio(counts @ order, np.sqrt(share * (1 - share) * (totals @ order**2)))


def _scatter(counts: Floats, totals: Floats) -> tuple[Floats, Floats]:
    """Each share's variance over the binomial one, at least 1, and its degrees of freedom.

    Neighbouring stretches are compared, so that a smooth trend is not taken for scatter.
    """
    both = counts[:, 1:] + counts[:, :-1]
    share = both / (totals[1:] + totals[:-1])
    by_chance = share * (1 - share) * (1 / totals[1:] + 1 / totals[:-1])
    ratios = _ratio(np.diff(counts / totals) ** 2, by_chance)
    # A pair with one defect cannot show scatter, and one with few shows little.
    say = np.maximum(1 - _ratio(np.ones_like(both), both), 0) * (by_chance > 0)
    own, weight = (say * ratios).sum(axis=1), say.sum(axis=1)
    usual = _ratio(own.sum(), weight.sum())
    scatter = np.maximum((own + _PRIOR_STRETCHES * usual) / (weight + _PRIOR_STRETCHES), 1)
    # Neighbouring pairs overlap, so three of them are worth two.
    return scatter, 2 / 3 * weight + _PRIOR_STRETCHES


def _ratio(above: Floats, below: Floats) -> Floats:
    return floats(np.divide(above, below, out=np.zeros_like(above), where=below > 0))
