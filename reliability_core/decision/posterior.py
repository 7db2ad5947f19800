"""How well each account of the failures so far explains them.

An account is a growth curve, an amount of drift and an amount of clustering. The failure rate is
the curve times a level that drifts at random. A gamma filter follows that level through the
intervals, and the account's weight is the chance it gave each count before seeing it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, softmax

from reliability_core.arrays import Floats, Ints
from reliability_core.data import FailureData
from reliability_core.decision import shapes

INTERVALS = 24
DRIFTS = np.array([0.5, 1.0, 2.0])
CLUSTERINGS = np.geomspace(0.05, 50, 7)


@dataclass(frozen=True, eq=False)
class Posterior:
    """One entry for each account. Today's level is a gamma variable: `evidence` / `exposure`."""

    weight: Floats
    shape: Ints
    drift: Floats
    clustering: Floats
    evidence: Floats
    exposure: Floats


def posterior(data: FailureData) -> Posterior:
    edges = interval_edges(data, INTERVALS)
    counts = np.diff(data.failures_by(edges[1:]), prepend=0.0)
    shares = np.maximum(shapes.shares(edges / data.end), 1e-12)
    drift, clustering, shape = np.ix_(DRIFTS, CLUSTERINGS, np.arange(len(shares)))
    evidence, exposure = np.ones_like(drift), shares.sum(axis=1) / data.failures
    loglik = np.zeros(())
    for count, share, length in zip(counts, shares.T, np.diff(edges) / data.end, strict=True):
        kept = 1 / (1 + evidence * drift**2 * length)
        evidence, exposure = evidence * kept, exposure * kept
        mean = share * evidence / exposure
        loglik = loglik + _log_chance(count, mean, clustering + mean / evidence)
        evidence = evidence + count / (1 + clustering)
        exposure = exposure + share / (1 + clustering)
    columns = np.broadcast_arrays(softmax(loglik), shape, drift, clustering, evidence, exposure)
    return Posterior(*(column.ravel() for column in columns))


def interval_edges(data: FailureData, intervals: int) -> Floats:
    """Nearly equal intervals that split none of the data's own counts."""
    edges = np.linspace(0, data.end, intervals + 1)
    if data.kind == "times":
        return edges
    ends = np.append(0.0, data.times)
    nearest = np.round(np.interp(edges, ends, np.arange(ends.size)) + 1e-6).astype(int)
    return np.take(ends, np.unique(nearest))


def _log_chance(count: float, mean: Floats, excess: Floats) -> Floats:
    """Negative binomial with variance mean × (1 + excess), less the term that all share."""
    size = mean / excess
    orders = gammaln(count + size) - gammaln(size) if count else 0.0
    return np.asarray(orders + count * np.log(excess) - (count + size) * np.log1p(excess))
