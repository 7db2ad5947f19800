"""Global starting points for a Poisson model, for every prefix at the cost of one product.

Time from 0 to the end of a prefix is cut into fixed cells. The log chance of each cell at each
point of a fine grid does not depend on the data, so it is worked out once. A prefix's histogram
times that table is close to its log-likelihood at every point of the grid.
"""

from functools import cache

import numpy as np

from reliability_core.arrays import Floats, Ints, frozen
from reliability_core.data import FailureData
from reliability_core.fitting.problem import grid
from reliability_core.models.logs import log_difference
from reliability_core.models.poisson import PoissonModel

_EDGES = np.concatenate(
    [[0], np.geomspace(1e-8, 0.1, 28)[:-1], np.linspace(0.1, 0.97, 30), [0.985, 0.995, 1]]
)
_STEPS = {1: 120, 2: 32}
_NO_CHANCE = -1e4


def likely_starts(
    model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats
) -> tuple[Floats, Ints]:
    points = grid(model.axes, _STEPS[len(model.axes)])
    scores = _histograms(data, sizes, ends) @ _log_chances(model)
    return points[scores.argmax(axis=1)], np.arange(ends.size)


def _histograms(data: FailureData, sizes: Ints, ends: Floats) -> Floats:
    edges = ends[:, None] * _EDGES
    if data.kind == "counts":
        return np.diff(np.interp(edges, np.append(0, data.times), np.append(0, data.cumulative)))
    return np.diff(
        np.minimum(np.searchsorted(data.times, edges[:, 1:], "right"), sizes[:, None]), prepend=0.0
    )


@cache
def _log_chances(model: PoissonModel) -> Floats:
    """Cells × grid points."""
    points = grid(model.axes, _STEPS[len(model.axes)])
    shape = model.shape(
        *(axis.value(line) for axis, line in zip(model.axes, points.T, strict=True))
    )
    log_cdf = model.log_cdf(_EDGES[1:, None], *shape)
    log_cells = np.vstack([log_cdf[:1], log_difference(log_cdf[1:], log_cdf[:-1])])
    return frozen(np.fmax(log_cells - log_cdf[-1], _NO_CHANCE))
