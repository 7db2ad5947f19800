"""One-step predictions, each from a fit to the data before it."""

import math

import numpy as np

from reliability_core.arrays import Ints
from reliability_core.data import FailureData
from reliability_core.fitting.posing import obstacle, off_zero, pose
from reliability_core.fitting.results import Estimator, Predictions
from reliability_core.models import Model

_EVERY_STEP_UP_TO = 500
_FEWEST_REFITS, _MOST_REFITS = 25, 200
# Refits × observations. Some models have no summary, so each refit reads every observation.
_MOST_WORK = 1_000_000


@np.errstate(all="ignore")
def predict(
    model: Model, data: FailureData, first: int, estimator: Estimator = "ml"
) -> Predictions | None:
    """Predict every observation after the `first` ones: None if those are too few to fit.

    Above 500 observations the model is refitted at 200 points at most, and each observation is
    predicted from the latest refit before it.
    """
    if not 0 < first < data.size or not data.times[first - 1] or obstacle(model, data.first(first)):
        return None
    data, _ = off_zero(model, data)
    sizes = _refits(first, data.size)
    problem = pose(model, data, sizes, data.times[sizes - 1], estimator, exact=False)
    latest = np.searchsorted(sizes, np.arange(first, data.size), "right") - 1
    return problem.predictions(problem.solve().points, latest)


def _refits(first: int, size: int) -> Ints:
    refits = min(max(_MOST_WORK // size, _FEWEST_REFITS), _MOST_REFITS)
    stride = 1 if size <= _EVERY_STEP_UP_TO else math.ceil((size - first) / refits)
    return np.arange(first, size, stride)
