"""The global minimum of a function of time that may have several."""

from collections.abc import Callable

import numpy as np

from reliability_core.arrays import Floats

_VALLEYS = 3
_ZOOMS = 4
_OFFSETS = np.linspace(-1, 1, 17)


def lowest(function: Callable[[Floats], Floats], grid: Floats) -> float | None:
    """Zoom in on the grid's deepest valleys. Infinity rules a time out; None if all are."""
    values = function(grid)
    walled = np.concatenate([[np.inf], values, [np.inf]])
    valleys = np.flatnonzero((values < walled[:-2]) & (values <= walled[2:]))
    if not valleys.size:
        return None
    deepest = valleys[np.argsort(values[valleys], kind="stable")[:_VALLEYS]]
    # Places are fractional indices into the grid, which need not be even.
    best, offsets = deepest.astype(float), _OFFSETS
    for _ in range(_ZOOMS):
        places = best[:, None] + offsets
        times = np.interp(places.ravel(), np.arange(grid.size), grid)
        values = function(times)
        best = places[np.arange(best.size), values.reshape(places.shape).argmin(axis=1)]
        offsets = offsets * (_OFFSETS[1] - _OFFSETS[0])
    return float(times[values.argmin()])
