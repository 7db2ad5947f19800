"""Scenarios on the clock of testing, laid out on the team's calendar."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data.team_calendar import Breaks
from reliability_core.forecast.effort_schedule import Scheduled
from reliability_core.forecast.scenarios import Scenarios


@dataclass(frozen=True, eq=False)
class WithBreaks:
    """Answers like `Scenarios`, for times on the calendar. Nothing is found during `breaks`.

    The software is no better for going untested, so its rate and its faults stay as they are.
    Costs ask when testing should end. So `mean` and `expected` skip only the `days_off`, and take
    no notice of a planned end.
    """

    working: Scenarios | Scheduled
    today: float
    breaks: Breaks
    days_off: Breaks

    def intensity(self, times: ArrayLike) -> Floats:
        return self.working.intensity(self.worked(times))

    def mean(self, times: ArrayLike) -> Floats:
        return self.working.mean(self._skipping(self.days_off, times))

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        first, last = (self._skipping(self.days_off, each) for each in (start, stop))
        return self.working.expected(first, last)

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
        return self._skipping(self.breaks, times)

    def _skipping(self, breaks: Breaks, times: ArrayLike) -> Floats:
        return floats(self.working.today + (breaks.worked(times) - breaks.worked(self.today)))
