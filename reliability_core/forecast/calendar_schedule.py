"""Scenarios on the clock of testing, laid out on the team's calendar."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data.team_calendar import Breaks
from reliability_core.forecast.effort_schedule import Scheduled
from reliability_core.forecast.scenarios import Scenarios


@dataclass(frozen=True, eq=False)
class WithBreaks:
    """Has the methods of `Scenarios`, for times on the calendar. Nothing is found during `breaks`.

    A break does not improve the software, so its rate and its faults stay as they are.
    """

    working: Scenarios | Scheduled
    today: float
    breaks: Breaks

    def intensity(self, times: ArrayLike) -> Floats:
        return self.working.intensity(self.worked(times))

    def mean(self, times: ArrayLike) -> Floats:
        return self.working.mean(self.worked(times))

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        return self.working.expected(self.worked(start), self.worked(stop))

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return self.working.reliability(mission, self.worked(times))

    def remaining(self, times: ArrayLike) -> Floats:
        return self.working.remaining(self.worked(times))

    def clustered_by(self, times: ArrayLike) -> Floats:
        return self.working.clustered_by(self.worked(times))

    def clustered_after(self, times: ArrayLike) -> Floats:
        return self.working.clustered_after(self.worked(times))

    def worked(self, times: ArrayLike) -> Floats:
        """The same moments on the clock of `working`."""
        ahead = self.breaks.worked(times) - self.breaks.worked(self.today)
        return floats(self.working.today + ahead)
