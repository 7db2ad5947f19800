"""Weighs possible explanations ("accounts") of the current wave of failures by how well they fit.

An account is a growth curve, an amount of drift and an amount of burstiness. The failure rate is
the curve, times a level that drifts, times bursts and lulls that pass. A gamma filter follows the
level from interval to interval, and the account is weighed by the chance it gave each count
before seeing it, the latest counts most.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import FailureData
from reliability_core.data.stretches import counts_between, edges_at
from reliability_core.forecast.growth_curves import growth_curves

# Below this a curve's share of an interval is rounding error.
_LEAST_SHARE = 1e-12
# A wave has at least this many observations, so that one large batch of reports is not a wave.
_FEWEST_OBSERVATIONS = 4
_SHORTEST_WAVE = 1 / 40
_FEW_FAILURES = 20


@dataclass(frozen=True)
class Design:
    """The forecast's constants. `python -m tests.backtests.new_defects` tries others.

    docs/forecast.md explains the method. Lengths of time are shares of the current wave.
    """

    # The wave's length, in ages of the median failure.
    reach: float = 2.0
    intervals: int = 40
    # A forecast of a count weighs e times less for each such time that has passed since.
    memory: float = 1.0
    # Relative standard deviations over the wave: of the level, and of the failure count.
    # No drift is 0, as no curve is exact.
    drifts: tuple[float, ...] = (0.15, 0.55, 1.25, 2.5)
    bursts: tuple[float, ...] = (0.005, 0.025, 0.055, 0.12, 0.25)
    # Each doubt about a family of curves multiplies its weight by this.
    doubt: float = 1 / 3
    # The weights of the largest drift and of the smallest bursts, against 1 for the others.
    upheaval: float = 0.4
    calm: float = 0.03
    # At this drift, a curve is only half trusted.
    half_trust: float = 0.4
    # The share of its drift so far that the level keeps up in future.
    lasting: float = 0.8
    # The chance that work which follows no curve ever winds down, and the share of the rate left.
    # Without it, releases too often fall below the range.
    winding_down: float = 0.85
    left: float = 0.05


@dataclass(frozen=True, eq=False)
class Posterior:
    """The weight of each account. Today's level is gamma, with shape `evidence` and rate
    `exposure`.

    `wave` is the length of time explained. `curve` and `burst` are indexes.
    """

    wave: float
    weight: Floats
    curve: Ints
    drift: Floats
    burst: Ints
    evidence: Floats
    exposure: Floats


def posterior(data: FailureData, design: Design) -> Posterior:
    curves, edges = growth_curves(), wave_edges(data, design)
    counts, wave = counts_between(data, edges), float(data.end - edges[0])
    if edges[0]:
        counts[0] -= data.failures_by(edges[0])
    edges = (edges - edges[0]) / wave
    shares = np.maximum(curves.expected(edges), _LEAST_SHARE)
    says = np.exp(((edges[:-1] + edges[1:]) / 2 - 1) / design.memory)
    # One axis for each part of an account.
    curve = np.arange(curves.doubts.size)
    burst = np.arange(len(design.bursts))[:, None]
    drift = floats(design.drifts)[:, None, None]
    scatter = floats(design.bursts)[burst] ** 2
    # The level starts at the right size, with the weight of a single failure.
    evidence, exposure = floats(1), floats(1 / counts.sum())
    weight = np.log(curves.share_of_family * design.doubt**curves.doubts)
    weight = weight + np.log(np.where(drift == drift.max(), design.upheaval, 1))
    weight = weight + np.log(np.where(burst == 0, design.calm, 1))
    for count, share, length, say in zip(counts, shares, np.diff(edges), says, strict=True):
        kept = 1 / (1 + evidence * (drift**2 * length))
        mean = share * evidence / exposure
        noise = scatter / length
        weight = weight + say * _log_chance(count, mean, noise + 1 / (evidence * kept))
        # Failures that come in bursts say less about the level than their number suggests.
        worth = 1 / (1 + noise * mean)
        evidence, exposure = evidence * kept + worth * count, exposure * kept + worth * share
    columns = np.broadcast_arrays(softmax(weight), curve, drift, burst, evidence, exposure)
    return Posterior(wave, *(column.ravel() for column in columns))


def wave_edges(data: FailureData, design: Design) -> Floats:
    """Intervals over the current wave, shortest near today.

    At a steady or falling rate the wave is all the time observed. After a slow start it is less.
    """
    middle = int(np.searchsorted(data.cumulative, data.failures / 2))
    age = data.end - data.times[middle] + (data.kind == "counts") * data.gaps[middle] / 2
    fewest = data.end - np.append(0.0, data.times)[max(data.size - _FEWEST_OBSERVATIONS, 0)]
    wave = min(max(design.reach * age, fewest, _SHORTEST_WAVE * data.end), data.end)
    ages = wave * np.linspace(0, 1, design.intervals + 1) ** 1.5
    edges = edges_at(data, ages)
    # The first edge is always 0. It stays only if the wave begins nearer to it than to the next.
    return edges[1:] if edges[1] < 2 * (data.end - wave) and edges.size > 2 else edges


def _log_chance(count: float, mean: Floats, spread: Floats) -> Floats:
    """Negative binomial with variance mean + spread × mean², without the count's factorial."""
    size, excess = 1 / spread, mean * spread
    orders = _log_rising(size, count) + count * np.log(excess) if count else 0.0
    return floats(orders - (count + size) * np.log1p(excess))


def _log_rising(size: Floats, count: float) -> Floats:
    """ln Γ(size + count) − ln Γ(size). For a few whole failures, a product is much quicker."""
    if count % 1 or count > _FEW_FAILURES:
        return floats(gammaln(count + size) - gammaln(size))
    product = size.copy()
    for step in range(1, int(count)):
        product *= size + step
    return floats(np.log(product))
