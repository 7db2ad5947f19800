"""How closely a fitted curve follows the data it was fitted to."""

from dataclasses import dataclass

import numpy as np

from reliability_core.data import FailureData
from reliability_core.evaluation.kolmogorov import critical_distance, distance_from_uniform
from reliability_core.models.curve import Curve

KS_NOTE = (
    "The fit test is Kolmogorov-Smirnov at the 5% level. Its critical value treats the estimated "
    "parameters as known, which makes it lenient: failing is good evidence against a model, but "
    "passing is only weak evidence for it."
)


@dataclass(frozen=True)
class GoodnessOfFit:
    """`distance` is the widest gap between the fitted and the observed share of all failures.

    `mse` is Xiao's: the root of the summed squared errors of m(t), over their number.
    """

    distance: float
    critical: float
    mse: float

    @property
    def passed(self) -> bool:
        return self.distance <= self.critical


def goodness_of_fit(curve: Curve, data: FailureData) -> GoodnessOfFit | None:
    """None when the data could not contradict any curve: one observation, or no failure."""
    if data.size < 2 or not data.failures:
        return None
    means = curve.mean(np.append(data.times, data.end))
    fitted, by_end = means[:-1], means[-1]
    if not 0 < by_end < np.inf:
        return None
    observed = data.cumulative
    if data.kind == "counts":
        size = data.failures
        distance = float(np.abs(fitted / by_end - observed / size).max())
    else:
        # A failure that ends the observation lies at 1 whatever the curve.
        size = data.size - int(data.times[-1] == data.end)
        distance = distance_from_uniform(fitted[:size] / by_end)
    mse = float(np.linalg.norm(observed - fitted)) / data.size
    return GoodnessOfFit(distance, critical_distance(size), mse)
