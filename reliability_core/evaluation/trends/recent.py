"""Tests whether failures are slowing or speeding up lately, allowing for the data's own scatter.

Every window that ends today gets a Laplace factor, shrunk by how much more than Poisson counts the
data scatters. The shortest window with a clear factor gives the direction. Days off are left out,
and so is a sudden silence at the end that is probably a pause.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, stdtr

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.data.pauses import pauses
from reliability_core.data.stretches import busy_time, counts_between, edges_at, week_of
from reliability_core.data.working_time import untested, while_testing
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
# The weight, in stretches, of the prior belief that the scatter is Poisson's.
_PRIOR_STRETCHES = 2
# A rate is quoted from about this many failures' worth of evidence.
_ENOUGH = 20
_LEAST_CHANGE = 1.2
_TINY = 1e-300
# “Lately” is so many weeks, as in the charts of defects found and closed.
LATELY_WEEKS = 4
# For so many weeks, a sudden silence is no fall, even if the team has never paused before.
_FIRST_PAUSE_WEEKS = 2


@dataclass(frozen=True)
class RecentTrend:
    """The recent trend. `rate_then` is the rate around `since`, the peak or trough where it began.

    `since` is 0 for a trend that was there from the start, and None without a trend. `strength`
    is negative for a fall and 0 without a trend. It allows for scatter and for the search among
    windows, so at a steady rate it passes z about as rarely as a standard normal number does.

    `rate_now` is the average over the latest `stretch` of testing, which ends at `until`: today,
    or the start of days off or of a pause.
    """

    now: Direction
    rate_now: float
    rate_then: float | None = None
    since: float | None = None
    strength: float = 0.0
    stretch: float | None = None
    until: float | None = None


def recent_trend(data: FailureData) -> RecentTrend:
    breaks, tested = untested(data), judged(data)
    found = _with_usual_stretch(tested, _trend(tested))
    since = found.since and float(breaks.when(found.since))
    return replace(found, since=since, until=min(float(breaks.when(tested.end)), data.end))


def judged(data: FailureData) -> FailureData:
    """Returns the failures that the trend is judged from, without days off or a likely pause at the
    end."""
    tested, found = while_testing(data).finest, pauses(data)
    if found.now is None:
        return tested
    if not found.past and found.now.span.length > _FIRST_PAUSE_WEEKS * found.week * (1 + 1e-9):
        return tested
    return tested.until(found.now.span.start).finest


def usual_stretch(data: FailureData) -> float | None:
    """The last four weeks, in whole intervals. None for data that is not shown by the week."""
    if not (data.clock.dated or data.defects) or math.isnan(week_of(data)):
        return None
    start = max(data.end - LATELY_WEEKS * week_of(data), 0.0)
    if data.kind == "counts":
        ends = data.finest.times
        start = float(ends[ends <= start * (1 + 1e-9)].max(initial=0))
    return data.end - start


def _with_usual_stretch(data: FailureData, found: RecentTrend) -> RecentTrend:
    """Quote the rate that the charts show, unless the trend is too young to show in it."""
    if found.now == "too-few" or (stretch := usual_stretch(data)) is None:
        return found
    start = data.end - stretch
    rate = float(data.failures - (data.failures_by(start) if start else 0)) / stretch
    if found.rate_then is not None and found.since is not None:
        low, high = (rate, found.rate_then) if found.now == "slowing" else (found.rate_then, rate)
        if found.since >= start or high < _LEAST_CHANGE * low:
            return found
    return replace(found, rate_now=rate, stretch=stretch)


def _trend(data: FailureData) -> RecentTrend:
    if data.failures < FEWEST_FAILURES or moments(data) < FEWEST_MOMENTS:
        return RecentTrend("too-few", data.failures / data.end)
    width = max(busy_time(data) / _STRETCHES[data.kind], data.end / _MOST_STRETCHES)
    edges = edges_at(data, np.arange(0, data.end - width / 2, width))
    counts, lengths = counts_between(data, edges), np.diff(edges)
    scatter = _scatter(counts, lengths)
    enough = min(_ENOUGH * scatter.ratio, data.failures / 2)
    rate, stretch = _latest_rate(counts, lengths, 3 * enough, _later_half(counts))
    steady = RecentTrend("steady", rate, stretch=stretch)
    # A failure that ends the observation was bound to fall there, so it is no evidence.
    free = counts.copy()
    free[-1] -= data.kind == "times" and data.times[-1] == data.end
    factors = _factors(free, edges / data.end, scatter)
    tries = _TRIES * counts.size / np.arange(counts.size, 0, -1)
    strengths = _normal(tries * ndtr(-np.abs(factors)), factors)
    if (start := _window(counts, factors, strengths)) is None:
        return steady
    falling = factors[start] < 0
    now, stretch = _latest_rate(counts, lengths, enough, max((counts.size - start) // 3, 1))
    since, then = _turn(counts[start:], edges[start:], enough, falling)
    if (then < _LEAST_CHANGE * now) if falling else (now < _LEAST_CHANGE * then):
        return steady
    direction: Direction = "slowing" if falling else "speeding-up"
    return RecentTrend(direction, now, then, since, float(strengths[start]), stretch)


def moments(data: FailureData) -> int:
    """On how many different days, or at how many times, failures came."""
    return np.unique(data.finest.times[data.finest.counts > 0]).size


class _Scatter(NamedTuple):
    """The counts' variance over their mean: in all, and in the window from each stretch on."""

    ratio: float
    by_window: Floats
    freedom: float


def _scatter(counts: Floats, lengths: Floats) -> _Scatter:
    """Measures scatter by comparing each stretch with its two neighbours, so a smooth trend adds
    none."""
    rates = counts / lengths
    bends = np.diff(rates, 2) ** 2 / (1 / lengths[:-2] + 4 / lengths[1:-1] + 1 / lengths[2:])
    nearby = counts[:-2] + counts[1:-1] + counts[2:]
    levels = nearby / (lengths[:-2] + lengths[1:-1] + lengths[2:])
    # Nearly empty stretches cannot show scatter, so they get little weight.
    say = nearby / (nearby + 6)
    total = say @ (bends / np.maximum(levels, _TINY)) + _PRIOR_STRETCHES
    ratio = max(float(total / (say.sum() + _PRIOR_STRETCHES)), 1.0)
    # One large burst must not decide a trend, so a window's own scatter counts where it is larger.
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


def _latest_rate(counts: Floats, lengths: Floats, enough: float, most: int) -> tuple[float, float]:
    """The rate in as few of the last stretches as hold enough failures, and their length."""
    taken = min(int(np.searchsorted(np.cumsum(counts[::-1]), enough)) + 1, most)
    length = float(lengths[-taken:].sum())
    return float(counts[-taken:].sum()) / length, length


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
    # Take the last of equal rates, so that rounding cannot choose differently in another unit.
    at = np.flatnonzero(np.isclose(rates, rates.max() if peak else rates.min(), 1e-6, 0))[-1]
    return float(edges[at + (width + 1) // 2]) if edges[at] else 0.0, float(rates[at])


def _normal(by_luck: Floats, signs: Floats) -> Floats:
    return floats(-np.sign(signs) * ndtri(np.clip(by_luck, _TINY, 0.5)))


def _from_each(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]
