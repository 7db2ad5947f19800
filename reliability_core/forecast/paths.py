"""Simulated paths of the defects found and closed. Every chance, date and band comes from them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast import closing_days, draws
from reliability_core.forecast.arrivals import Arrivals
from reliability_core.forecast.closing import Closing, severities
from reliability_core.forecast.closing_days import Places
from reliability_core.forecast.draws import Counts
from reliability_core.forecast.fixing_capacity import capacity, left_in_queue, shares_kept
from reliability_core.forecast.forecasting import Forecast
from reliability_core.forecast.steps import step_ends, step_of
from reliability_core.lazy import lazy

# The paths for so many steps, at a fix speed, and with fixes a week if these were entered.
Simulate = Callable[[int, float, float | None], "Paths"]


def simulator(
    data: FailureData, forecast: Forecast, closing: Closing | None, part_of: Ints
) -> Simulate:
    """Simulate paths on request, and remember the latest. All share their random numbers."""

    @lru_cache(3)
    def arrivals(last: int) -> Arrivals:
        return Arrivals(data, forecast, part_of, step_ends(data, last))

    return lru_cache(8)(partial(_paths, arrivals, closing))


def _paths(
    arrivals: Callable[[int], Arrivals],
    closing: Closing | None,
    last: int,
    speed: float,
    rate: float | None,
) -> "Paths":
    return Paths(arrivals(last), closing, speed, rate)


@dataclass(frozen=True, eq=False)
class Paths:
    """Simulated paths. Each defect is closed by its age and severity, or else as part of a queue.

    A queue is worked off at a `rate` a week, in no particular order. `speed` multiplies that rate,
    or every hazard of closing. A place is one of the times in `arrivals.horizons`.
    """

    arrivals: Arrivals
    closing: Closing | None
    speed: float
    rate: float | None

    def open(self, among: Mask, waived: Mask, deferred: Mask, places: Ints) -> Counts:
        """By place and path: the open defects `among` these and the new ones like them.

        Neither the waived nor the deferred count, but the waived keep their turn in a queue.
        """
        left_out, in_queue = among & (waived | deferred), self._queue[0]
        counts = np.zeros((places.size, in_queue.size), np.float32)
        if not in_queue.all():
            counts = draws.sum_of(self._open_by_part[:, places], self.arrivals.parts(among))
            counts -= self._still_open(left_out, places)
        if in_queue.any():
            today = int((self._defects.open & among & ~left_out).sum())
            queue = left_in_queue(today, self.arrivals.total(among), self._kept(deferred))
            counts = np.where(in_queue, draws.rounded(queue[places]), counts)
        return counts

    def counted(self, place: int) -> Mask:
        """By open defect and path: whether leaving it out lowers the count at this place."""
        in_queue = self._queue[0]
        if in_queue.all():
            return np.ones((self._defects.open.sum(), in_queue.size), bool)
        return (self._closed > place) | in_queue

    def chances_closed(self, place: int, deferred: Mask) -> Floats:
        """For each open defect: the chance that it has been closed by this place."""
        in_queue, closed = self._queue[0], np.zeros(self._defects.open.sum())
        if not in_queue.all():
            closed += ((self._closed <= place) & ~in_queue).sum(axis=1)
        if in_queue.any():
            closed += (1 - self._kept(deferred)[:place].prod(axis=0)) @ in_queue
        return floats(closed / in_queue.size)

    @property
    def _defects(self) -> Defects:
        assert self.arrivals.data.defects is not None
        return self.arrivals.data.defects

    @lazy
    def _hazards(self) -> Closing:
        assert self.closing is not None
        return replace(self.closing, hazards=self.closing.hazards * self.speed)

    @lazy
    def _clocks(self) -> Ints:
        return self._hazards.clocks(self.arrivals.ends)

    @lazy
    def _closed(self) -> Places:
        """By open defect and path: the place at which it is closed."""
        data, defects = self.arrivals.data, self._defects
        ages = (data.end - defects.found[defects.open]) / step_of(data) + 1
        severity, paths = severities(defects)[defects.open], self._queue[0].size
        return closing_days.of_open(self._hazards, self._clocks, ages, severity, paths)

    @lazy
    def _open_by_part(self) -> Counts:
        arrivals, counts = self.arrivals, self.arrivals.found.copy()
        for part, mix in enumerate(arrivals.mix(severities(self._defects))):
            counts[part] -= closing_days.of_new(
                self._hazards, self._clocks, arrivals.ends, arrivals.found[part], mix, part
            )
            counts[part] += self._still_open(arrivals.part_of == part, np.arange(counts.shape[1]))
        return counts

    def _still_open(self, defects: Mask, places: Ints) -> Counts:
        closed = self._closed[defects[self._defects.open]]
        if places.size == 1 or not closed.size:
            return np.array([(closed > places[0]).sum(axis=0)], np.float32)
        return closing_days.still_open(closed, self.arrivals.ends.size)[places]

    @lazy
    def _queue(self) -> tuple[Mask, Floats]:
        """For each path: whether the defects form a queue, and the fixes in a unit of time."""
        data, paths = self.arrivals.data, self.arrivals.found.shape[-1]
        if self.rate is not None:
            return np.ones(paths, bool), np.full(paths, self.rate * self.speed / week_of(data))
        if self._defects.individual:
            return np.zeros(paths, bool), np.zeros(paths)
        limited, rates = capacity(data, self._defects, paths)
        paces = self._hazards.paces
        return limited, floats(self.speed * rates * np.resize(paces / np.median(paces), paths))

    def _kept(self, deferred: Mask) -> Floats:
        fixes = np.diff(self.arrivals.horizons)[:, None] * self._queue[1]
        today = int((self._defects.open & ~deferred).sum())
        return shares_kept(today, self.arrivals.found.sum(axis=0), fixes)
