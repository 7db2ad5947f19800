"""Global starting points for a Poisson model, for every prefix at the cost of one product.

Time from 0 to the end of a prefix is cut into fixed cells. The chance of each cell at each point
of a fine grid does not depend on the data, so it is worked out once. A prefix's histogram times
the table of log chances is close to its log-likelihood at every point of the grid.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats, frozen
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
# The grid can understate a peak by about this much, plus this much for each failure.
_DOUBT, _DOUBT_PER_FAILURE = 3.0, 0.15


class _Tables(NamedTuple):
    """For each cell and grid point: the cell's log chance, and the curve's mean height in it."""

    log_chances: Floats
    heights: Floats


def likely_starts(model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats) -> Floats:
    """Starts (prefixes × rivals × axes) for maximum likelihood: NaN for a hopeless rival."""
    if data.kind == "counts":
        edges = ends[:, None] * _EDGES
        totals = np.interp(edges, np.append(0, data.times), np.append(0, data.cumulative))
    else:
        totals = floats(_observations_by_edge(data, sizes, ends))
    scores = [np.diff(totals[rows]) @ each.log_chances for rows, each in _tables_for(model, ends)]
    return _best(model, np.vstack(scores), _DOUBT + _DOUBT_PER_FAILURE * totals[:, -1:])


def close_starts(model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats) -> Floats:
    """Starts (prefixes × rivals × axes) for least squares."""
    seen = _observations_by_edge(data, sizes, ends)
    weights, observed = np.diff(seen), np.diff(np.append(0, np.cumsum(data.cumulative))[seen])
    explained = [
        (observed[rows] @ each.heights) ** 2 / (weights[rows] @ each.heights**2)
        for rows, each in _tables_for(model, ends)
    ]
    return _best(model, np.nan_to_num(np.vstack(explained)), floats(np.inf))


def _observations_by_edge(data: FailureData, sizes: Ints, ends: Floats) -> Ints:
    seen = np.searchsorted(data.times, ends[:, None] * _EDGES, "right")
    seen[:, 0] = 0
    return np.asarray(np.minimum(seen, sizes[:, None]))


def _best(model: PoissonModel, scores: Floats, doubt: Floats) -> Floats:
    """The best grid point in each band of the last axis, with a band for each possible peak."""
    points = _points(model)
    if model.peaks == 1:
        return floats(points[scores.argmax(axis=1), None])
    bands = np.arange(len(points)).reshape(-1, _STEPS[len(model.axes)])
    members = (band.ravel() for band in np.array_split(bands, model.peaks, axis=1))
    chosen = np.column_stack([band[scores[:, band].argmax(axis=1)] for band in members])
    peaks = np.take_along_axis(scores, chosen, axis=1)
    hopeless = peaks < peaks.max(axis=1, keepdims=True) - doubt
    return np.where(hopeless[..., None], np.nan, points[chosen])


def _points(model: PoissonModel) -> Floats:
    return grid(model.axes, _STEPS[len(model.axes)])


def _tables_for(model: PoissonModel, ends: Floats) -> list[tuple[Mask | slice, _Tables]]:
    """A model that depends on the unit of time has tables for each rough size of the end."""
    if model.unit_free:
        return [(slice(None), _tables(model))]
    log_ends = np.round(np.log(ends))
    return [(log_ends == each, _tables(model, each)) for each in np.unique(log_ends)]


@lru_cache(maxsize=64)
def _tables(model: PoissonModel, *log_end: float) -> _Tables:
    values = (axis.value(line) for axis, line in zip(model.axes, _points(model).T, strict=True))
    log_cdf = model.log_cdf(_EDGES[1:, None], *model.shape(*values, *log_end))
    upper = log_cdf - log_cdf[-1]
    lower = np.vstack([np.full_like(upper[0], -np.inf), upper[:-1]])
    log_chances = np.fmax(log_difference(upper, lower), _NO_CHANCE)
    return _Tables(frozen(log_chances), frozen((np.exp(upper) + np.exp(lower)) / 2))
