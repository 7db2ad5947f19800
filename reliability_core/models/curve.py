"""The interface of a model's curve, once its parameters are known."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats

# Missions from far shorter to far longer than the median gap, evenly spaced in their logarithm.
_LOG_STEP = 0.25
_MISSIONS = np.exp(np.arange(-24.0, 40.0, _LOG_STEP))
# Bisection of the median's logarithm.
_STRIDES = 2.0 ** np.arange(7, -1, -1)
_BATCH = 200


class Curve(ABC):
    """A model's account of the past and the future, in the data's own unit.

    Every method takes times of any shape, before or after the end of observation.
    """

    @property
    @abstractmethod
    def total(self) -> float:
        """Failures expected if testing never ended: infinite when the model sets no bound."""

    @abstractmethod
    def mean(self, times: ArrayLike) -> Floats:
        """Failures expected by each time, m(t)."""

    @abstractmethod
    def intensity(self, times: ArrayLike) -> Floats:
        """Failures per unit of time, the slope of `mean`."""

    def typical_rate(self, times: ArrayLike) -> Floats:
        """The intensity without any rise and fall within a gap, for drawing."""
        return self.intensity(times)

    @np.errstate(divide="ignore", over="ignore")
    def mtbf(self, times: ArrayLike) -> Floats:
        """The instantaneous mean time between failures: one over the rate."""
        return 1 / self.intensity(times)

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        """Failures expected between two times."""
        return self.mean(stop) - self.mean(start)

    def remaining(self, times: ArrayLike) -> Floats:
        """Faults still to find: infinite when `total` is."""
        return np.maximum(self.total - self.mean(times), 0.0)

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        """The chance of no failure in a mission that starts at each time, R(x | t)."""
        return np.exp(-self.expected(times, floats(times) + floats(mission)))

    def mean_gap(self, times: ArrayLike) -> Floats:
        """The mean time from each time to the next failure: infinite where no mean exists.

        With a finite total the next failure may never come, so there is no mean.
        """
        times = floats(times)
        if math.isfinite(self.total) or not times.size:
            return np.full(times.shape, math.inf)
        batches = np.array_split(times.reshape(-1, 1), 1 + times.size // _BATCH)
        return np.concatenate([self._area(batch) for batch in batches]).reshape(times.shape)

    @np.errstate(all="ignore")
    def _area(self, starts: Floats) -> Floats:
        """The area under R(x | t), for a column of starts."""
        log_median = np.zeros_like(starts)
        for stride in _STRIDES:
            longer = self.reliability(np.exp(log_median), starts) > 0.5
            log_median += np.where(longer, stride, -stride)
        missions = _MISSIONS * np.exp(log_median)
        areas = self.reliability(missions, starts) * missions * _LOG_STEP
        # A tail that falls like a power of the mission goes on as a geometric series.
        before, last = areas[:, -2], areas[:, -1]
        tail = np.where(last < before * (1 - 1e-9), last * last / (before - last), math.inf)
        return floats(areas.sum(axis=1) + np.where(last > 0, tail, 0.0))
