"""The team's calendar: its days off, and the day on which testing ends."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.lazy import lazy

# Two times that differ by less than this share are the same moment.
_SAME = 1e-9


class Span(NamedTuple):
    """The time after `start`, up to and including `stop`."""

    start: float
    stop: float

    @property
    def length(self) -> float:
        return self.stop - self.start


@dataclass(frozen=True)
class TeamCalendar:
    """Days off and the end of testing. Times are on the file's clock, so a window does not change
    them.

    `days_tested` are quiet days on which the user has confirmed that testing went on.
    """

    days_off: tuple[Span, ...] = ()
    testing_ends: float = math.inf
    days_tested: tuple[Span, ...] = ()

    def scaled(self, factor: float) -> "TeamCalendar":
        """Returns the calendar for a clock on which every time is `factor` times as large."""
        off, tested = (
            tuple(Span(start * factor, stop * factor) for start, stop in spans)
            for spans in (self.days_off, self.days_tested)
        )
        return TeamCalendar(off, self.testing_ends * factor, tested)


@dataclass(frozen=True)
class Breaks:
    """Spans without work, in order and apart, on a clock that starts at 0. Build it with `of`."""

    spans: tuple[Span, ...] = ()

    @classmethod
    def of(cls, spans: Iterable[Span], since: float = 0.0) -> "Breaks":
        """Joins spans that touch or overlap, and drops what lies before `since`."""
        joined: list[Span] = []
        for start, stop in sorted(spans):
            if stop <= max(start, since):
                continue
            if joined and start <= joined[-1].stop * (1 + _SAME):
                joined[-1] = Span(joined[-1].start, max(joined[-1].stop, stop))
            else:
                joined.append(Span(max(start, since), stop))
        return cls(tuple(joined))

    def __bool__(self) -> bool:
        return bool(self.spans)

    def worked(self, times: ArrayLike) -> Floats:
        """The working time up to each time. It stands still during a break."""
        times = floats(times)
        starts, stops, done = self._table
        last = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
        return floats(done[last] + np.maximum(times - stops[last], 0) + np.minimum(times, 0))

    def when(self, worked: ArrayLike, resumed: bool = False) -> Floats:
        """The time at which so much has been worked: infinite if work ends before that.

        Where a break begins just then, it is the break's start, or its end if `resumed`.
        """
        worked = floats(worked)
        _, stops, done = self._table
        nudged = worked * (1 + (_SAME if resumed else -_SAME))
        last = np.maximum(np.searchsorted(done, nudged, "right" if resumed else "left") - 1, 0)
        return floats(np.where(worked < 0, worked, stops[last] + worked - done[last]))

    def cover(self, times: ArrayLike) -> Mask:
        """Whether each time falls in a break."""
        times = floats(times) * (1 - _SAME)
        starts, stops, _ = self._table
        return np.asarray(np.searchsorted(starts, times) > np.searchsorted(stops, times))

    @lazy
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """Each break's start and stop, and the time worked before it, after an empty one at 0."""
        starts, stops = floats([(0.0, 0.0), *self.spans]).T
        return starts, stops, np.append(0.0, np.cumsum(starts[1:] - stops[:-1]))
