"""Models in which failures form a Poisson process with mean m(t) = a F(t)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import FailureData
from reliability_core.models.axes import ALMOST_ZERO
from reliability_core.models.logs import log_difference, log_rise
from reliability_core.models.model import Model, ModelCurve, Values
from reliability_core.models.scaling import Units

# A rate that grows without end is held here, so that sums and squares of it stay finite.
_LOG_MOST = 230.0
# Below this a chance starts to lose digits to underflow.
_LOG_LEAST = -690.0
_SHORT = 1e-8


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class PoissonModel(Model):
    """A Poisson model. `log_cdf` and `log_pdf` take scaled time and the shape: all parameters but
    the first.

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
    # How many peaks the likelihood may have along the last axis. Each gets its own search.
    peaks: int = 1

    def log_between(self, start: Floats, stop: Floats, shape: Values) -> Floats:
        """ln(F(stop) − F(start))."""
        before = np.where(start > 0, self.log_cdf(start, *shape), -math.inf)
        between = log_difference(self.log_cdf(stop, *shape), before)
        return np.where(stop > np.maximum(start, 0), between, -math.inf)

    def log_intervals(self, ends: Floats, counted: Mask, shape: Values) -> Floats:
        """ln of F's rise over consecutive intervals from 0, finite wherever they are `counted`."""
        log_cdf = self.log_cdf(ends, *shape)
        rises = log_cdf.copy()
        rises[..., 1:] = log_difference(log_cdf[..., 1:], log_cdf[..., :-1])
        if not (lost := counted & ~(rises > _LOG_LEAST)).any():
            return rises
        lost &= ~np.isfinite(rises) | (np.abs(log_cdf) < 1e-280)
        parts = np.broadcast_arrays(ends - np.diff(ends, prepend=0), ends, *shape, lost)
        start, stop, *shape_there = (part[lost] for part in parts[:-1])
        rises[lost] = self._log_far_rise(start, stop, tuple(shape_there))
        return rises

    def _log_far_rise(self, start: Floats, stop: Floats, shape: Values) -> Floats:
        """Returns ln(F(stop) − F(start)) where F underflows, by taking the density for an
        exponential."""
        falling = self.log_pdf(start, *shape) > self.log_pdf(stop, *shape)
        nearer = np.where(falling, start, stop)
        step = np.minimum(stop - start, nearer / 1000)
        height = self.log_pdf(nearer, *shape)
        decay = (height - self.log_pdf(nearer + np.where(falling, step, -step), *shape)) / step
        return floats(height + log_rise(decay * (stop - start)) - np.log(decay))

    def _curve(self, values: Values, data: FailureData) -> ModelCurve:
        level, *shape = self.units.from_user(np.float64(data.end), *values)
        return PoissonCurve(self, float(np.log(level) - self.lift(*shape)), tuple(shape), data.end)


@dataclass(frozen=True, eq=False)
class PoissonCurve(ModelCurve):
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

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        """Returns R(x | t). A very short mission uses the rate, as adding it to its start would
        round it away."""
        mission, times = floats(mission), floats(times)
        at_this_rate = self.intensity(times) * np.minimum(mission, _SHORT * times)
        short = mission < _SHORT * times
        return np.where(short, np.exp(-at_this_rate), super().reliability(mission, times))

    def remaining(self, times: ArrayLike) -> Floats:
        if math.isinf(self.total):
            return np.full(np.shape(times), math.inf)
        return self.expected(times, math.inf)

    @np.errstate(all="ignore")
    def log_terms(self, data: FailureData) -> Floats:
        scaled = data.times / self.end
        if data.kind == "counts":
            return self.log_level + self.model.log_intervals(scaled, data.counts > 0, self.shape)
        return self.log_level + self.model.log_pdf(scaled, *self.shape) - math.log(self.end)

    def _failures(self, log_share: Floats) -> Floats:
        return floats(np.exp(np.minimum(self.log_level + log_share, _LOG_MOST)))
