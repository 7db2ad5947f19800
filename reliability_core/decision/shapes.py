"""The growth curves that the forecast weighs. Time is scaled so that today is 1."""

import numpy as np

from reliability_core.arrays import Floats

_SPEEDS = np.geomspace(0.3, 10, 16)[:, None]


def rates(times: Floats) -> Floats:
    x = _SPEEDS * times
    return np.concatenate(
        [np.exp(-x), 1 / (1 + x**1.0 * 3), x * np.exp(-x), x * np.exp(-((x / 3) ** 2))]
    )


def shares(edges: Floats) -> Floats:
    fine = np.linspace(0, 1, 201)
    steps = rates((fine[1:] + fine[:-1]) / 2)
    means = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1)
    return np.diff([np.interp(edges, fine, mean) for mean in means]) / 200
