"""Are failures slowing or speeding up lately, judged against the data's own scatter?

Every window that ends today gets a Laplace factor, shrunk by how much more than Poisson counts the
data scatters. The shortest window with a clear factor gives the direction.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, stdtr

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.data.stretches import busy_time, counts_between, edges_at
from reliability_core.evaluation.trends.laplace import trailing_laplace

Direction = Literal["slowing", "steady", "speeding-up", "too-few"]

FEWEST_FAILURES = 5
FEWEST_MOMENTS = 4
# Stretches in the busy time. Exact times get fewer, as nothing says how long their bursts last.
_STRETCHES = {"counts": 26, "times": 13}
_MOST_STRETCHES = 400
_SHORTEST_WINDOW = 3
# One-sided, at the 5% level.
_CLEAR = 1.645
# What the fewest busy stretches reach when they are followed by five times as many empty ones.
_SILENT = 2.8
# The search makes a long window this many times as likely to look clear, and a short one more.
_TRIES = 4.5
# A shorter window that leans the other way by this much puts an end to a fall, or to a rise.
_ENDS_FALL, _ENDS_RISE = 2.5, 1.5
# The scatter is believed to be Poisson's as firmly as this many stretches would show it.
_PRIOR_STRETCHES = 2
# A rate is quoted from about this many failures' worth of evidence.
_ENOUGH = 20
_LEAST_CHANGE = 1.2
_TINY = 1e-300


@dataclass(frozen=True)
class RecentTrend:
    """`rate_then` is the rate round `since`, the peak or trough at which the trend began.

    `since` is 0 for a trend that was there from the start, and None without a trend. `strength`
    is negative for a fall and 0 without a trend. It allows for scatter and for the search among
    windows, so at a steady rate it passes z about as rarely as a standard normal number does.
    """

    now: Direction
    rate_now: float
    rate_then: float | None = None
    since: float | None = None
    strength: float = 0.0


def recent_trend(data: FailureData) -> RecentTrend:
    data = data.finest
    if data.failures < FEWEST_FAILURES or moments(data) < FEWEST_MOMENTS:
        return RecentTrend("too-few", data.failures / data.end)
    width = max(busy_time(data) / _STRETCHES[data.kind], data.end / _MOST_STRETCHES)
    edges = edges_at(data, np.arange(0, data.end - width / 2, width))
    counts, lengths = counts_between(data, edges), np.diff(edges)
    scatter = _scatter(counts, lengths)
    enough = min(_ENOUGH * scatter.ratio, data.failures / 2)
    steady = RecentTrend("steady", _latest_rate(counts, lengths, 3 * enough, _later_half(counts)))
    # A failure that ends the observation was bound to fall there, so it is no evidence.
    free = counts.copy()
    free[-1] -= data.kind == "times" and data.times[-1] == data.end
    factors = _factors(free, edges / data.end, scatter)
    tries = _TRIES * counts.size / np.arange(counts.size, 0, -1)
    strengths = _normal(tries * ndtr(-np.abs(factors)), factors)
    if (start := _window(counts, factors, strengths)) is None:
        return steady
    falling = factors[start] < 0
    now = _latest_rate(counts, lengths, enough, max((counts.size - start) // 3, 1))
    since, then = _turn(counts[start:], edges[start:], enough, falling)
    if (then < _LEAST_CHANGE * now) if falling else (now < _LEAST_CHANGE * then):
        return steady
    direction: Direction = "slowing" if falling else "speeding-up"
    return RecentTrend(direction, now, then, since, float(strengths[start]))


def moments(data: FailureData) -> int:
    """On how many different days, or at how many times, failures came."""
    return np.unique(data.finest.times[data.finest.counts > 0]).size


class _Scatter(NamedTuple):
    """The counts' variance over their mean: in all, and in the window from each stretch on."""

    ratio: float
    by_window: Floats
    freedom: float


def _scatter(counts: Floats, lengths: Floats) -> _Scatter:
    """Each stretch is compared with its two neighbours, so that a smooth trend is not scatter."""
    rates = counts / lengths
    bends = np.diff(rates, 2) ** 2 / (1 / lengths[:-2] + 4 / lengths[1:-1] + 1 / lengths[2:])
    nearby = counts[:-2] + counts[1:-1] + counts[2:]
    levels = nearby / (lengths[:-2] + lengths[1:-1] + lengths[2:])
    # Nearly empty stretches cannot show scatter, so they have little say.
    say = nearby / (nearby + 6)
    total = say @ (bends / np.maximum(levels, _TINY)) + _PRIOR_STRETCHES
    ratio = max(float(total / (say.sum() + _PRIOR_STRETCHES)), 1.0)
    # One great burst must not carry a window, so a window's own scatter counts where it is larger.
    own = _from_each(np.pad(bends, 1)[: rates.size]) / np.maximum(_from_each(rates), _TINY)
    # Neighbouring comparisons overlap. But the Poisson part of the scatter is hardly in doubt.
    freedom = (say.sum() / 2 + _PRIOR_STRETCHES) * (ratio / (ratio - 0.5)) ** 2
    return _Scatter(ratio, np.maximum(own, ratio), float(freedom))


def _factors(counts: Floats, edges: Floats, scatter: _Scatter) -> Floats:
    """The trend from the start of each stretch to today, as a standard normal number."""
    scaled = trailing_laplace(counts, edges) / np.sqrt(scatter.by_window)
    factors = _normal(floats(stdtr(scatter.freedom, -np.abs(scaled))), scaled)
    # However wild the counts were, a long silence after them is a fall.
    silences = trailing_laplace(floats(counts > 0), edges)
    factors = np.where(silences < -np.maximum(np.abs(factors), _SILENT), silences, factors)
    factors[1 - _SHORTEST_WINDOW :] = 0
    return factors


def _window(counts: Floats, factors: Floats, strengths: Floats) -> int | None:
    """The first stretch of the window that shows the latest trend best, if that still goes on."""
    clear = np.flatnonzero(np.abs(strengths) >= _CLEAR)
    if not clear.size:
        return None
    sign = np.sign(factors[clear[-1]])
    if np.min(sign * factors[clear[-1] :]) < -(_ENDS_FALL if sign < 0 else _ENDS_RISE):
        return None
    clear = clear[clear > clear[sign * factors[clear] < 0].max(initial=-1)]
    start = int(clear[np.argmax(sign * factors[clear])])
    # A rate that fell and stays low is still slowing. One that rose and stays is only steady.
    so_far = np.cumsum(counts[start:])
    under_way = start + int(np.searchsorted(so_far, so_far[-1] / 4))
    lately = min(max((start + factors.size) // 2, under_way), factors.size - _SHORTEST_WINDOW)
    return None if sign > 0 and factors[lately] < 1 else start


def _latest_rate(counts: Floats, lengths: Floats, enough: float, most: int) -> float:
    """Over as few of the last stretches as hold enough failures."""
    taken = min(int(np.searchsorted(np.cumsum(counts[::-1]), enough)) + 1, most)
    return float(counts[-taken:].sum() / lengths[-taken:].sum())


def _later_half(counts: Floats) -> int:
    """How many of the last stretches hold up to half of the failures, and at least one of them.

    A rate taken from further back could be that of a slow start, or of one great batch.
    """
    back = np.cumsum(counts[::-1])
    return max(int(np.sum(back <= back[-1] / 2)), int(np.sum(back == 0)) + 1)


def _turn(counts: Floats, edges: Floats, enough: float, peak: bool) -> tuple[float, float]:
    """The time and rate of a window's peak or trough, evened out over enough failures."""
    typical = counts @ counts / counts.sum() if peak else counts[: counts.size // 2].mean()
    width = max(math.ceil(min(enough / max(typical, _TINY), counts.size // 3)), 1)
    totals = np.append(0.0, np.cumsum(counts))
    rates = ((totals[width:] - totals[:-width]) / (edges[width:] - edges[:-width]))[:-width]
    # Of equals, the last: rounding must not choose differently in another unit.
    at = np.flatnonzero(np.isclose(rates, rates.max() if peak else rates.min(), 1e-6, 0))[-1]
    return float(edges[at + (width + 1) // 2]) if edges[at] else 0.0, float(rates[at])


def _normal(by_luck: Floats, signs: Floats) -> Floats:
    return floats(-np.sign(signs) * ndtri(np.clip(by_luck, _TINY, 0.5)))


def _from_each(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]
