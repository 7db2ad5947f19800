"""What is open today, and what will be."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast.closing import Closing
from reliability_core.forecast.draws import Counts
from reliability_core.forecast.forecasting import (
    LEVEL,
    Band,
    Forecast,
    Range,
    quantiles,
    why_no_forecast,
)
from reliability_core.forecast.paths import Paths, Simulate
from reliability_core.forecast.steps import FURTHEST_STEP, nearest, step_of, steps_to
from reliability_core.short_repr import short_repr


class WhatIf(NamedTuple):
    """What-ifs on closing: a factor on its pace, a number of open defects to defer, and fixes a
    week.

    `waived` holds the positions of the defects that count against no criterion.
    """

    fix_speed: float = 1.0
    deferred: int = 0
    fix_rate: float | None = None
    waived: tuple[int, ...] = ()


class Flow(NamedTuple):
    """Bands for the defects open, and for all those closed so far."""

    open: Band
    closed: Band


def why_no_closings(data: FailureData, forecast: Forecast | None, what_if: WhatIf) -> str | None:
    """Why the open defects cannot be forecast, if they cannot."""
    if forecast is None:
        return why_no_forecast(data)
    if not (data.defects and data.defects.closings_timed) and what_if.fix_rate is None:
        return "the file does not say when defects were closed, so a fix rate must be entered"
    return None


@short_repr("open")
@dataclass(frozen=True, eq=False)
class Backlog:
    """The open defects, with the waived ones. Those `put_off` are left out of the forecast.

    `steps` is the length of the paths that the exit criteria use, which it then shares.
    """

    data: FailureData
    defects: Defects
    forecast: Forecast | None
    closing: Closing | None
    what_if: WhatIf
    put_off: Mask
    simulate: Simulate | None
    steps: int = 0

    @property
    def open(self) -> int:
        return int(self.defects.open.sum())

    @property
    def deferred(self) -> int:
        return int(self.put_off.sum())

    @property
    def obstacle(self) -> str | None:
        return why_no_closings(self.data, self.forecast, self.what_if)

    def at_speed(self, speed: float) -> "Backlog":
        return replace(self, what_if=self.what_if._replace(fix_speed=speed), steps=0)

    def open_after(self, horizon: float, level: float = LEVEL) -> Range | None:
        counts = self.counts([horizon])
        return counts and Range(*quantiles(floats(counts[0][0]), level).tolist())

    def flow(self, horizons: ArrayLike) -> Flow | None:
        if (counts := self.counts(horizons)) is None:
            return None
        still_open, new = (floats(each.T) for each in counts)
        closed = self.defects.size - self.deferred + new - still_open
        return Flow(Band(*quantiles(still_open)), Band(*quantiles(closed)))

    def closed_a_week(self, horizon: float) -> float | None:
        """The average number of closings a week until then."""
        if (counts := self.counts([horizon])) is None:
            return None
        closed = self.open - self.deferred + float((counts[1] - counts[0]).mean())
        return max(closed, 0) / horizon * week_of(self.data)

    def chances_closed(self, horizon: float) -> Floats:
        """Returns each defect's chance of being closed by then: NaN if closed already, or without a
        forecast."""
        chances = np.full(self.defects.size, np.nan)
        if found := self._paths([horizon]):
            chances[self.defects.open] = found[0].chances_closed(int(found[1][0]), self.put_off)
        return chances

    def counts(self, horizons: ArrayLike) -> tuple[Counts, Counts] | None:
        """By horizon and path: the defects open, and those found since today."""
        if (found := self._paths(horizons)) is None:
            return None
        (paths, places), every = found, np.ones(self.defects.size, bool)
        return paths.open(every, ~every, self.put_off, places), paths.arrivals.total(every)[places]

    def _paths(self, horizons: ArrayLike) -> tuple[Paths, Ints] | None:
        ahead = floats(horizons) / step_of(self.data)
        if self.simulate is None or self.obstacle or ahead.max() > FURTHEST_STEP:
            return None
        steps = (
            self.steps if ahead.max() <= self.steps else steps_to(self.data, floats(horizons).max())
        )
        paths = self.simulate(steps or 1, self.what_if.fix_speed, self.what_if.fix_rate)
        return paths, nearest(paths.arrivals.ends, ahead)
