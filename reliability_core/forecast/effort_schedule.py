"""Scenarios on the clock of test effort, laid out on the calendar by the test plan."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data.effort import Effort
from reliability_core.forecast.diminishing_returns import worth_ahead
from reliability_core.forecast.scenarios import Scenarios


@dataclass(frozen=True, eq=False)
class Scheduled:
    """Has the methods of `Scenarios`, for times on the calendar. A period with no effort finds
    nothing.

    Time without testing does not improve the software. So `intensity` is for a unit of effort, a
    mission is an amount of effort, and `remaining` and `clustered_after` count past the end of the
    plan.
    """

    by_effort: Scenarios
    effort: Effort

    @property
    def today(self) -> float:
        return self.effort.today

    @property
    def time_to_double(self) -> float:
        """How long it takes to spend as much effort again."""
        return self.effort.when(2 * self.effort.total) - self.today

    def intensity(self, times: ArrayLike) -> Floats:
        return self.by_effort.intensity(self._spent(times))

    def mean(self, times: ArrayLike) -> Floats:
        return self.by_effort.mean(self._spent(times))

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        return self.by_effort.expected(self._spent(start), self._spent(stop))

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return self.by_effort.reliability(floats(mission), self._spent(times))

    def remaining(self, times: ArrayLike) -> Floats:
        return self.by_effort.remaining(self._spent(times))

    def clustered_by(self, times: ArrayLike) -> Floats:
        return self.by_effort.clustered_by(self._spent(times))

    def clustered_after(self, times: ArrayLike) -> Floats:
        return self.by_effort.clustered_after(self._spent(times))

    def _spent(self, times: ArrayLike) -> Floats:
        """Returns the effort's clock at these times, counted from the forecast's own today, which
        whole intervals may have moved."""
        return self.by_effort.today + worth_ahead(self.effort, floats(times))
