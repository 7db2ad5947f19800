"""Models in which failures form a Poisson process with mean m(t) = a F(t)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData
from reliability_core.models.axes import ALMOST_ZERO
from reliability_core.models.curve import Curve
from reliability_core.models.logs import log_difference
from reliability_core.models.model import Model, Values
from reliability_core.models.units import Units

# A rate that grows without end is held here, so that sums and squares of it stay finite.
_LOG_MOST = 230.0


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class PoissonModel(Model):
    """`log_cdf` and `log_pdf` take scaled time and the shape: every parameter but the first.

    `shape` turns the axes' values into the shape. Where F is too small to work with, both
    formulas may add a constant to their result, which `lift` then gives. F rises to 1 if the
    model is `finite`. A model that is not `unit_free` gets ln(end) as its last axis value.
    """

    log_cdf: Callable[..., Floats]
    log_pdf: Callable[..., Floats]
    units: Units
    shape: Callable[..., Values] = lambda *values: values
    lift: Callable[..., Floats] = lambda *_: np.zeros(())
    finite: bool = True
    unit_free: bool = True

    def log_between(self, start: Floats, stop: Floats, shape: Values) -> Floats:
        """ln(F(stop) − F(start))."""
        before = np.where(start > 0, self.log_cdf(start, *shape), -math.inf)
        between = log_difference(self.log_cdf(stop, *shape), before)
        return np.where(stop > np.maximum(start, 0), between, -math.inf)

    def _curve(self, values: Values, data: FailureData) -> Curve:
        level, *shape = self.units.from_user(np.float64(data.end), *values)
        return PoissonCurve(self, float(np.log(level) - self.lift(*shape)), tuple(shape), data.end)


@dataclass(frozen=True, eq=False)
class PoissonCurve(Curve):
    model: PoissonModel
    log_level: float
    shape: Values
    end: float
    # A total above this is too far beyond the data to mean anything, and counts as unbounded.
    most: float = math.inf

    @property
    def total(self) -> float:
        if not self.model.finite:
            return math.inf
        with np.errstate(all="ignore"):
            total = float(np.exp(self.log_level + self.model.lift(*self.shape)))
        return total if total <= self.most else math.inf

    @property
    def parameters(self) -> Values:
        level = np.exp(self.log_level + self.model.lift(*self.shape))
        return self.model.units.to_user(np.float64(self.end), level, *self.shape)

    def mean(self, times: ArrayLike) -> Floats:
        return self.expected(0.0, times)

    @np.errstate(all="ignore")
    def intensity(self, times: ArrayLike) -> Floats:
        # Some models start at an infinite rate.
        scaled = np.maximum(floats(times) / self.end, ALMOST_ZERO)
        return self._failures(self.model.log_pdf(scaled, *self.shape)) / self.end

    @np.errstate(all="ignore")
    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        start, stop = floats(start) / self.end, floats(stop) / self.end
        return self._failures(self.model.log_between(start, stop, self.shape))

    def remaining(self, times: ArrayLike) -> Floats:
        if math.isinf(self.total):
            return np.full(np.shape(times), math.inf)
        return self.expected(times, math.inf)

    def _failures(self, log_share: Floats) -> Floats:
        return floats(np.exp(np.minimum(self.log_level + log_share, _LOG_MOST)))
