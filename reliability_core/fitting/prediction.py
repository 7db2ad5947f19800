"""One-step predictions, each from a fit to the data before it."""

import math
from collections.abc import Callable

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, frozen
from reliability_core.data import FailureData
from reliability_core.fitting.applicability import obstacle, shifted_off_zero
from reliability_core.fitting.best_fit import search
from reliability_core.fitting.fits import Estimator, Predictions
from reliability_core.fitting.outcomes import PredictedOutcomes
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
    data, _ = shifted_off_zero(model, data)
    sizes = _refits(first, data.size)
    steps = np.arange(first, data.size)
    latest = sizes[np.searchsorted(sizes, steps, "right") - 1]
    found = search(model, data, sizes, data.times[sizes - 1], estimator, exact=False)
    parts = []
    for _, problem, points, answers in found:
        these = np.isin(latest, problem.sizes[answers])
        rows = np.searchsorted(problem.sizes, latest[these])
        parts.append((these, problem.predictions(points, rows, steps[these])))
    return _spliced(first, parts)


def _spliced(first: int, parts: list[tuple[Mask, PredictedOutcomes]]) -> Predictions:
    def gathered(values: Callable[[Mask, PredictedOutcomes], Floats]) -> Floats:
        result = np.empty(parts[0][0].size)
        for these, outlook in parts:
            result[these] = values(these, outlook)
        return result

    return Predictions(
        first,
        lambda x: gathered(lambda these, part: part.cdf(np.broadcast_to(x, these.shape)[these])),
        frozen(gathered(lambda _, part: part.log_density)),
        frozen(gathered(lambda _, part: part.median)),
    )


def _refits(first: int, size: int) -> Ints:
    refits = min(max(_MOST_WORK // size, _FEWEST_REFITS), _MOST_REFITS)
    stride = 1 if size <= _EVERY_STEP_UP_TO else math.ceil((size - first) / refits)
    return np.arange(first, size, stride)
