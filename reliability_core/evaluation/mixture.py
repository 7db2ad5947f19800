"""Weighted mixtures of curves and of one-step predictions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.data import Kind
from reliability_core.evaluation.roots import root, whole_root
from reliability_core.fitting.fits import Predictions
from reliability_core.models.curve import Curve
from reliability_core.short_repr import short_repr

# A median that lies 16^20 times beyond the nearest component's is as good as infinite.
_STRIDE = 16.0
_MOST_STRIDES = 20


@short_repr("total")
@dataclass(frozen=True)
class Mixture(Curve):
    """A weighted mixture of curves. Each positive weight is the chance that its curve is the true
    one."""

    parts: tuple[tuple[float, Curve], ...]

    @property
    def total(self) -> float:
        return sum(weight * curve.total for weight, curve in self.parts)

    def mean(self, times: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.mean(times))

    def intensity(self, times: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.intensity(times))

    def typical_rate(self, times: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.typical_rate(times))

    @np.errstate(divide="ignore", over="ignore")
    def mtbf(self, times: ArrayLike) -> Floats:
        return 1 / self.average(lambda curve: 1 / curve.mtbf(times))

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.expected(start, stop))

    def remaining(self, times: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.remaining(times))

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return np.minimum(self.average(lambda curve: curve.reliability(mission, times)), 1.0)

    def mean_gap(self, times: ArrayLike) -> Floats:
        return self.average(lambda curve: curve.mean_gap(times))

    def average(self, measure: Callable[[Curve], Floats]) -> Floats:
        return floats(sum(weight * measure(curve) for weight, curve in self.parts))


def mix_predictions(parts: Sequence[Predictions], weights: Floats, kind: Kind) -> Predictions:
    """Mixes predictions. `weights` has a row for each part, and a column that sums to 1 for each
    step."""

    def cdf(outcomes: Floats) -> Floats:
        return floats(sum(w * part.cdf(outcomes) for w, part in zip(weights, parts, strict=True)))

    with np.errstate(divide="ignore"):
        terms = np.log(weights) + [part.log_density for part in parts]
    medians = _medians(cdf, floats([part.median for part in parts]), kind)
    return Predictions(parts[0].first, cdf, frozen(np.logaddexp.reduce(terms)), frozen(medians))


def _medians(cdf: Callable[[Floats], Floats], of_parts: Floats, kind: Kind) -> Floats:
    """Returns each step's median, which lies between the least and greatest of the parts'
    medians."""

    def excess(outcomes: Floats) -> Floats:
        # The cumulative hazard, less ln 2: almost a straight line, so its root is found quickly.
        return -np.log(np.maximum(2 - 2 * cdf(outcomes), 1e-16))

    known = np.isfinite(of_parts)
    high = np.where(known, of_parts, 0.0).max(axis=0)
    low = np.minimum(of_parts.min(axis=0), high)
    unbounded = ~known.all(axis=0)
    for _ in range(_MOST_STRIDES):
        if not (unbounded & (high > 0)).any():
            break
        unbounded &= excess(high) < 0
        low, high = np.where(unbounded, high, low), np.where(unbounded, high * _STRIDE, high)
    solve = root if kind == "times" else whole_root
    return np.where(unbounded, np.inf, solve(excess, np.where(unbounded, high, low), high))
