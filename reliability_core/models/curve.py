"""What a model says once its parameters are known."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats

# Missions from far shorter to far longer than the current gap, evenly spaced in their logarithm.
_LOG_STEP = 0.25
_MISSIONS = np.exp(np.arange(-24.0, 40.0, _LOG_STEP))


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
        starts = floats(times)[..., None]
        if math.isfinite(self.total):
            return np.full(starts.shape[:-1], math.inf)
        rate = self.intensity(starts)
        missions = _MISSIONS / np.where(rate > 0, rate, 1.0)
        areas = self.reliability(missions, starts) * missions * _LOG_STEP
        # A tail that falls like a power of the mission goes on as a geometric series.
        before, last = areas[..., -2], areas[..., -1]
        with np.errstate(all="ignore"):
            tail = np.where(last < before * (1 - 1e-9), last * last / (before - last), math.inf)
        return floats(areas.sum(axis=-1) + np.where(last > 0, tail, 0.0))
