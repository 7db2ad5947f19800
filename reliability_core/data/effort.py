"""Test effort over time: what was spent, what is planned, and when each amount will be reached."""

import hashlib
import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import ROUNDING, Floats, floats, frozen
from reliability_core.data.clock import Clock
from reliability_core.lazy import lazy

# The recent pace is that of so many periods, or on a daily sheet of two whole weeks.
_RECENT_PERIODS = 4
_RECENT_DAYS = {"days": 14, "working days": 10}
# With less than this share of the recent pace, a quiet week shows nothing.
_THIN = 0.5


@dataclass(frozen=True, eq=False)
class Tally:
    """A running total of effort at each of `times`. It grows evenly between them."""

    times: Floats = field(default_factory=lambda: np.zeros(1))
    totals: Floats = field(default_factory=lambda: np.zeros(1))

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", frozen(self.times))
        object.__setattr__(self, "totals", frozen(self.totals))

    def by(self, times: ArrayLike) -> Floats:
        return floats(np.interp(floats(times), self.times, self.totals))

    def since(self, start: float) -> "Tally":
        """What comes after `start`, counted from there."""
        times = np.append(start, self.times[self.times > start * (1 + ROUNDING)])
        return Tally(times - start, self.by(times) - self.by(start))


@dataclass(frozen=True, eq=False)
class Effort:
    """Test effort. Times are on its `FailureData`'s clock, and amounts on `clock`, the effort's
    own.

    `spent` runs from time 0 to today, with an entry for each period's end. `planned` is the
    sheet's plan. From today on, testing goes at the user's `pace` (an amount a period), else by
    that plan, else at the recent pace, and stops when it has used up what is `left`.
    `sparse` effort is known only when a defect is reported, so a quiet day may not be an idle one.
    """

    name: str
    clock: Clock
    time_unit: str
    spent: Tally
    planned: Tally | None = None
    pace: float | None = None
    left: float | None = None
    sparse: bool = False

    @property
    def today(self) -> float:
        return float(self.spent.times[-1])

    @property
    def total(self) -> float:
        return float(self.spent.totals[-1])

    @lazy
    def period(self) -> float:
        """The usual length of a period."""
        lengths = np.sort(np.diff(self.spent.times))
        return float(lengths[lengths.size // 2])

    @property
    def recent_span(self) -> float:
        days = _RECENT_DAYS.get(self.time_unit, 0) if self.period == 1 else 0
        return min(days or _RECENT_PERIODS * self.period, self.today)

    @lazy
    def recent_rate(self) -> float:
        """Effort per unit of time, lately. After a long pause, it is the average so far."""
        length = self.recent_span
        lately = self.total - float(self.spent.by(self.today - length))
        return lately / length if lately > self.total * ROUNDING else self.total / self.today

    @property
    def follows_sheet(self) -> bool:
        """Whether the sheet's plan decides the coming effort."""
        if self.pace is not None or self.planned is None:
            return False
        return bool(self.planned.times[-1] > self.today * (1 + 1e-9))

    @property
    def final_rate(self) -> float:
        """Effort per unit of time where the sheet plans none, for as long as any is left."""
        return self.recent_rate if self.pace is None else self.pace / self.period

    @property
    def most(self) -> float:
        """The total at which testing stops: infinite if it never does."""
        if not self.final_rate:
            return self.total
        return math.inf if self.left is None else self.total + self.left

    def by(self, times: ArrayLike) -> Floats:
        """The effort spent by each time, past or to come."""
        course = self._course
        beyond = np.maximum(floats(times) - course.times[-1], 0) * self.final_rate
        return floats(np.minimum(course.by(times) + beyond, self.most))

    def when(self, amount: float) -> float:
        """The time from today on by which `amount` has been spent: infinite if it never is."""
        if amount <= self.total * (1 + ROUNDING):
            return self.today
        if amount > self.most * (1 + ROUNDING):
            return math.inf
        times, totals = self._course.times, self._course.totals
        after = int(np.searchsorted(totals, amount * (1 - ROUNDING)))
        if after == totals.size:
            return float(times[-1] + (amount - totals[-1]) / self.final_rate)
        return float(np.interp(amount, totals[after - 1 : after + 1], times[after - 1 : after + 1]))

    def turns(self, last: float) -> Floats:
        """Today, `last`, and the times between them at which the pace changes."""
        times = np.append(self._course.times, [last, self.when(self.most) if self.left else 0])
        return floats(np.unique(np.clip(times, self.today, last)))

    def thin(self, time: float, week: float) -> bool:
        """Whether the week up to `time` has little effort or none."""
        within = float(self._within(floats([time]), week)[0])
        return within < _THIN * self.recent_rate * min(week, self.today)

    def lookback(self, times: Floats, week: float) -> Floats:
        """Returns how far to look back: a week, or longer if needed to hold a recent week's effort.

        Today's week is taken as it was, unless it had little effort.
        """
        today, recent = floats([self.today]), self.recent_rate * week
        first = min(float(self._within(today, week)[0]), recent)
        if self.thin(self.today, week):
            first = recent = max(recent, self.total / self.today * week)
        wanted = np.interp(times, [self.today, self.today + week], [first, recent]) * (1 - 1e-9)
        turns = np.union1d(self.spent.times, self.turns(float(times.max())))
        start = np.interp(self.by(times) - wanted, self.by(turns), turns)
        return np.where(self._within(times, week) < wanted, np.maximum(times - start, week), week)

    def _within(self, times: Floats, week: float) -> Floats:
        since = np.maximum(times - week, self.today if self.sparse else 0)
        unrecorded = (since - times + week) * self.recent_rate * self.sparse
        return floats(self.by(times) - self.by(since) + unrecorded)

    def going_on(self) -> "Effort":
        """Returns the effort continuing at the recent pace, ignoring any plan."""
        return replace(self, planned=None, pace=None, left=None)

    def last_at(self, amount: float) -> float:
        """The end of the last period by which no more than `amount` had been spent."""
        periods = np.searchsorted(self.spent.totals, amount * (1 + 1e-9), "right")
        return float(self.spent.times[periods - 1])

    def extended(self, time: float, total: float) -> "Effort":
        """Returns the effort with one more period, which ends at `time` with `total` spent."""
        spent = Tally(np.append(self.spent.times, time), np.append(self.spent.totals, total))
        return replace(self, spent=spent)

    def as_of(self, time: float) -> "Effort":
        """What was known at an earlier time: the plan, if it had begun, but no later effort."""
        known = self.spent.times <= time * (1 + ROUNDING)
        begun = self.planned is not None and self.planned.times[0] <= time * (1 + ROUNDING)
        spent = Tally(self.spent.times[known], self.spent.totals[known])
        planned = self.planned if begun else None
        return replace(self, spent=spent, planned=planned, pace=None, left=None)

    def on_clock(self, origin: float) -> "Effort":
        """Returns the effort on a calendar that starts at `origin`, counted from there."""
        planned = self.planned
        if planned is not None:
            planned = Tally(planned.times - origin, planned.totals)
        clock = self.clock.restarted(float(self.spent.by(origin)))
        return replace(self, clock=clock, spent=self.spent.since(origin), planned=planned)

    def in_unit(self, clock: Clock, factor: float) -> "Effort":
        """Returns the effort in another unit, in which amounts are `factor` times as large."""
        spent, planned = self.spent, self.planned
        return replace(
            self,
            clock=clock,
            spent=Tally(spent.times, spent.totals * factor),
            planned=planned and Tally(planned.times, planned.totals * factor),
        )

    @lazy
    def digest(self) -> bytes:
        facts = self.name, self.clock, self.pace, self.left, self.sparse
        digest = hashlib.sha256(repr(facts).encode(errors="replace"))
        for tally in filter(None, (self.spent, self.planned)):
            digest.update(tally.times.tobytes() + tally.totals.tobytes())
        return digest.digest()

    @lazy
    def _course(self) -> Tally:
        """The effort spent, and after it the part of the sheet's plan that is followed."""
        if self.planned is None or not self.follows_sheet:
            return self.spent
        coming = self.planned.since(self.today)
        return Tally(
            np.append(self.spent.times, self.today + coming.times[1:]),
            np.append(self.spent.totals, self.total + coming.totals[1:]),
        )
