"""What is open today, and what will be."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast import open_counts
from reliability_core.forecast.closing import Closing, severities, step_of
from reliability_core.forecast.fixing_capacity import capacity
from reliability_core.forecast.forecasting import (
    LEVEL,
    Band,
    Forecast,
    Range,
    quantiles,
    why_no_forecast,
)
from reliability_core.forecast.open_counts import FURTHEST_STEP, Counts, Parts
from reliability_core.lazy import lazy


class WhatIf(NamedTuple):
    """A factor on the pace of closing, a number of open defects to put off, and fixes a week."""

    fix_speed: float = 1.0
    deferred: int = 0
    fix_rate: float | None = None


class Flow(NamedTuple):
    """Bands for the defects open, and for all those closed so far."""

    open: Band
    closed: Band


@dataclass(frozen=True, eq=False)
class Backlog:
    """The open defects. `deferrable` marks those that it would help to put off."""

    data: FailureData
    defects: Defects
    forecast: Forecast | None
    closing: Closing | None
    what_if: WhatIf
    deferrable: Mask

    @property
    def open(self) -> int:
        return int(self.defects.open.sum())

    @property
    def obstacle(self) -> str | None:
        """Why the open defects cannot be forecast, if they cannot."""
        if self.forecast is None:
            return why_no_forecast(self.data)
        if self.closing is None and self.what_if.fix_rate is None:
            return "the file does not say when defects were closed, so a fix rate must be entered"
        return None

    @lazy
    def waiting(self) -> Mask:
        """The open defects that are not deferred. The mildest go first, and of those the oldest."""
        waiting = self.defects.open.copy()
        candidates = np.flatnonzero(waiting & self.deferrable)
        severity = self.defects.meaning("severity")
        ranked = sum(value in severity.order for value in severity.values) if severity else 0
        places = severities(self.defects)[candidates]
        # A defect that nobody has ranked is not known to be mild.
        mildness = np.where(places < ranked, places, (ranked - 1) / 2)
        waiting[candidates[np.argsort(-mildness, kind="stable")][: self.what_if.deferred]] = False
        return waiting

    @property
    def deferred(self) -> int:
        return self.open - int(self.waiting.sum())

    def assuming(self, what_if: WhatIf) -> "Backlog":
        return replace(self, what_if=what_if)

    def open_after(self, horizon: float, level: float = LEVEL) -> Range | None:
        counts = self.counts([horizon])
        return counts and Range(*quantiles(counts.open[0], level)[:, 0].tolist())

    def flow(self, horizons: ArrayLike) -> Flow | None:
        if (counts := self.counts(horizons)) is None:
            return None
        closed = self.defects.size - self.deferred + counts.new[0] - counts.open[0]
        return Flow(Band(*quantiles(counts.open[0])), Band(*quantiles(closed)))

    def closed_a_week(self, horizon: float) -> float | None:
        """The average number of closings a week until then."""
        if (counts := self.counts([horizon])) is None:
            return None
        closed = self.waiting.sum() + (counts.new - counts.open).mean()
        return float(max(closed, 0) / horizon * week_of(self.data))

    def counts(
        self, horizons: ArrayLike, parts: Ints | None = None, week: float | Floats = math.inf
    ) -> Counts | None:
        """By default of all defects together, and with every new one since today."""
        data, (speed, _, rate) = self.data, self.what_if
        if self.forecast is None or floats(horizons).max() > FURTHEST_STEP * step_of(data):
            return None
        split = Parts(
            np.zeros(self.defects.size, np.intp) if parts is None else parts, self.waiting
        )
        scenarios = self.forecast.scenarios
        if rate is not None:
            rate *= speed / week_of(data)
            return open_counts.by_rate(data, scenarios, rate, split, horizons, week)
        if self.closing is None:
            return None
        closing = replace(self.closing, hazards=self.closing.hazards * speed)
        each = open_counts.by_hazard(data, self.defects, scenarios, closing, split, horizons, week)
        if self.defects.individual:
            return each
        limited, rates = capacity(data, self.defects, each.open.shape[1])
        rates = speed * rates * np.resize(closing.paces / np.median(closing.paces), rates.size)
        queued = open_counts.by_rate(data, scenarios, rates, split, horizons, week)
        return Counts(*np.where(limited[:, None], queued, each))
