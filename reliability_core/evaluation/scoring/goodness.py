"""How closely a fitted curve follows the data it was fitted to."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.data import FailureData
from reliability_core.evaluation.scoring.kolmogorov import critical_distance, distance_from_uniform
from reliability_core.models.curve import Curve

KS_NOTE = (
    "The fit test is Kolmogorov-Smirnov at the 5% level. Its critical value treats the estimated "
    "parameters as known, which makes it lenient: failing is good evidence against a model, but "
    "passing is only weak evidence for it."
)


@dataclass(frozen=True)
class GoodnessOfFit:
    """A fit's test. `distance` is the widest gap between the fitted and observed share of all
    failures.

    For times it is the gaps' distance from their fitted distributions, if that is wider.
    `mse` is Xiao's: the root of the summed squared errors of m(t), over their number.
    """

    distance: float
    critical: float
    mse: float

    @property
    def passed(self) -> bool:
        return self.distance <= self.critical


def goodness_of_fit(curve: Curve, data: FailureData) -> GoodnessOfFit | None:
    """Tests the fit. Returns None if the data cannot contradict any curve: one observation, or no
    failure."""
    if data.size < 2 or not data.failures:
        return None
    means = curve.mean(np.append(data.times, data.end))
    fitted, by_end = means[:-1], means[-1]
    if not 0 < by_end < np.inf:
        return None
    observed = data.cumulative
    mse = float(np.linalg.norm(observed - fitted)) / data.size
    if data.kind == "times":
        return GoodnessOfFit(*_test_of_times(fitted, by_end, data), mse)
    distance = float(np.abs(fitted / by_end - observed / data.failures).max())
    return GoodnessOfFit(distance, critical_distance(data.failures), mse)


def _test_of_times(fitted: Floats, by_end: float, data: FailureData) -> tuple[float, float]:
    """Test both the curve and the gaps, as each is nearly blind to what the other sees."""
    # A failure that ends the observation lies at 1 whatever the curve.
    size = data.size - int(data.times[-1] == data.end)
    of_curve = distance_from_uniform(fitted[:size] / by_end)
    critical = critical_distance(size, tests=2)
    # Times so coarsely rounded would fail the test of gaps whatever the model.
    if np.mean(data.gaps == 0) > critical / 2:
        return of_curve, critical_distance(size)
    of_gaps = distance_from_uniform(np.sort(-np.expm1(-np.diff(fitted, prepend=0.0))))
    return max(of_curve, of_gaps), critical
