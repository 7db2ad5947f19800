"""What a fitted curve says about the faults that are left.

Each measure is None for a model that sets no limit on the number of faults.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.evaluation.mixture import Mixture
from reliability_core.models.curve import Curve
from reliability_core.models.stepwise import HistoryCurve


def chance_none_left(curve: Curve, times: ArrayLike) -> Floats | None:
    """The chance that every fault has been found by each time."""
    return None if math.isinf(curve.total) else np.maximum(1 - _some_left(curve, times), 0.0)


def detection_rate(curve: Curve, times: ArrayLike) -> Floats | None:
    """How fast each fault that is left gets found, λ(t) / (a - m(t)). It is 0 once none is."""
    if math.isinf(curve.total):
        return None
    left = _left(curve, times)
    return floats(np.divide(curve.intensity(times), left, out=np.zeros_like(left), where=left > 0))


def normalised_reliability(curve: Curve, missions: ArrayLike, t: float) -> Floats:
    """The chance of no failure in each mission from `t`, given that another failure will come.

    Without a limit on the faults that is certain, and this is plain R(x | t). The same is returned
    when no fault is left.
    """
    plain = curve.reliability(missions, t)
    if math.isinf(curve.total) or not _some_left(curve, t) > 0:
        return plain
    return np.minimum(_spared_for_now(curve, floats(missions), t) / _some_left(curve, t), 1.0)


def _left(curve: Curve, times: ArrayLike) -> Floats:
    """The faults left. A curve that follows the history loses one at each observed failure."""
    if isinstance(curve, Mixture):
        return curve.average(lambda part: _left(part, times))
    if isinstance(curve, HistoryCurve):
        found_later = curve.data.failures - curve.data.failures_by(times)
        return floats(curve.remaining(np.maximum(times, curve.data.end)) + found_later)
    return curve.remaining(times)


def _some_left(curve: Curve, times: ArrayLike) -> Floats:
    if isinstance(curve, Mixture):
        return curve.average(lambda part: _some_left(part, times))
    left = _left(curve, times)
    if not isinstance(curve, HistoryCurve):
        return -np.expm1(-left)
    # Such a model counts the faults left today exactly, and each is found independently.
    today = float(curve.remaining(curve.data.end))
    if today == 0:
        return floats(left > 0)
    with np.errstate(divide="ignore"):
        return -np.expm1(today * np.log1p(-np.minimum(left / today, 1.0)))


def _spared_for_now(curve: Curve, missions: Floats, t: float) -> Floats:
    """The chance of no failure in the mission, but one after it."""
    if isinstance(curve, Mixture):
        return curve.average(lambda part: _spared_for_now(part, missions, t))
    # Where the rate holds until the next failure, waiting uses up no fault.
    after = t if isinstance(curve, HistoryCurve) else t + missions
    return curve.reliability(missions, t) * _some_left(curve, after)
