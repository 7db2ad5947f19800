"""What a model says once its parameters are known."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats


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
