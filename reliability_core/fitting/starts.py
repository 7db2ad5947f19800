"""Global starting points for a Poisson model, for every prefix at the cost of one product.

Time from 0 to the end of a prefix is cut into fixed cells. The chance of each cell at each point
of a fine grid does not depend on the data, so it is worked out once. A prefix's histogram times
the table of log chances is close to its log-likelihood at every point of the grid.
"""

from functools import cache

import numpy as np

from reliability_core.arrays import Floats, Ints, floats, frozen
from reliability_core.data import FailureData
from reliability_core.fitting.problem import grid
from reliability_core.models.logs import log_difference
from reliability_core.models.poisson import PoissonModel

_EDGES = np.concatenate(
    [[0], np.geomspace(1e-8, 0.1, 28)[:-1], np.linspace(0.1, 0.97, 30), [0.985, 0.995, 1]]
)
# Grid points along each axis, by the number of axes.
_STEPS = {1: 120, 2: 33}
_NO_CHANCE = -1e4


def likely_starts(model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats) -> Floats:
    """Starts (prefixes × starts × axes) for maximum likelihood."""
    if data.kind == "counts":
        totals = np.interp(
            ends[:, None] * _EDGES, np.append(0, data.times), np.append(0, data.cumulative)
        )
    else:
        totals = floats(_observations_by_edge(data, sizes, ends))
    return _best(model, np.diff(totals) @ _tables(model)[0])


def close_starts(model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats) -> Floats:
    """Starts (prefixes × starts × axes) for least squares."""
    seen, heights = _observations_by_edge(data, sizes, ends), _tables(model)[1]
    observed = np.diff(np.append(0, np.cumsum(data.cumulative))[seen])
    return _best(model, np.nan_to_num((observed @ heights) ** 2 / (np.diff(seen) @ heights**2)))


def _observations_by_edge(data: FailureData, sizes: Ints, ends: Floats) -> Ints:
    seen = np.searchsorted(data.times, ends[:, None] * _EDGES, "right")
    seen[:, 0] = 0
    return np.minimum(seen, sizes[:, None])


def _best(model: PoissonModel, scores: Floats) -> Floats:
    """The best grid point in each band of the last axis, with a band for each possible peak."""
    points = _points(model)
    bands = np.arange(len(points)).reshape(-1, _STEPS[len(model.axes)])
    members = (band.ravel() for band in np.array_split(bands, model.peaks, axis=1))
    return points[np.column_stack([band[scores[:, band].argmax(axis=1)] for band in members])]


def _points(model: PoissonModel) -> Floats:
    return grid(model.axes, _STEPS[len(model.axes)])


@cache
def _tables(model: PoissonModel) -> tuple[Floats, Floats]:
    """The log chance of each cell, and the curve's mean height in it (cells × grid points)."""
    lines = zip(model.axes, _points(model).T, strict=True)
    log_cdf = model.log_cdf(_EDGES[1:, None], *model.shape(*(a.value(line) for a, line in lines)))
    upper = log_cdf - log_cdf[-1]
    lower = np.vstack([np.full_like(upper[0], -np.inf), upper[:-1]])
    log_chances = np.fmax(log_difference(upper, lower), _NO_CHANCE)
    return frozen(log_chances), frozen((np.exp(upper) + np.exp(lower)) / 2)
