"""The failures that were observed, as exact times or as counts per interval."""

import hashlib
import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import ROUNDING, Floats, floats, frozen
from reliability_core.data.activity import Activity
from reliability_core.data.clock import UNKNOWN_UNIT, Clock
from reliability_core.data.defects import Defects
from reliability_core.data.effort import Effort
from reliability_core.data.team_calendar import TeamCalendar
from reliability_core.errors import InputError
from reliability_core.lazy import lazy
from reliability_core.phrasing import figure, plural
from reliability_core.short_repr import short_repr

Kind = Literal["times", "counts"]

MAX_INTERVALS = 500_000


@short_repr("kind", "failures", "end", "clock.unit")
@dataclass(frozen=True, eq=False)
class FailureData:
    """Failures observed from time 0 to `end`. Build it with one of the `from_` constructors.

    For times, `times` holds each failure's time and every count is 1. For counts, `times` holds
    the end of each interval, and the last one is `end`. `defects` are there when the file lists
    them: every cut of the data cuts them too, so no result can see past the end. So it is with
    `activity`, a sheet's other measures. Data whose time is test effort has a `calendar`: the same
    failures by date or period, which carries those two and the `effort`. Once a calendar has its
    test plan, it points back to that data as `by_effort`. `team_calendar` has the days off.
    """

    kind: Kind
    times: Floats
    counts: Floats
    end: float
    clock: Clock
    defects: Defects | None = None
    activity: Activity | None = None
    effort: Effort | None = None
    calendar: "FailureData | None" = None
    by_effort: "FailureData | None" = None
    team_calendar: TeamCalendar | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", frozen(self.times))
        object.__setattr__(self, "counts", frozen(self.counts))
        object.__setattr__(self, "end", float(self.end))
        if not 0 < self.end < math.inf:
            raise InputError("No time was observed. The data must cover a time greater than 0.")

    @classmethod
    def from_times(
        cls,
        times: ArrayLike,
        *,
        end: float | None = None,
        unit: str = UNKNOWN_UNIT,
        first_day: date | None = None,
    ) -> "FailureData":
        """Failure times since testing began.

        Args:
            times: The time of each failure, in rising order.
            end: When observation ended. By default, at the last failure.
            unit: The unit of time, as a plural noun.
            first_day: The day whose start is time 0, to show times as dates.

        Raises:
            InputError: A time is negative, is not a number, or is out of order.

        Example:
            >>> FailureData.from_times([3, 33, 146], end=200, unit="hours")
            <FailureData kind='times', failures=3, end=200, clock.unit='hours'>
        """
        values = _checked(times, "Failure time")
        _refuse(np.diff(values, prepend=0) < 0, values, "Failure time", "is before the last one")
        last = float(values.max(initial=0))
        if end is not None and end < last:
            raise InputError(
                f"Observation ends at {figure(end)}, before the failure at {figure(last)}. "
                "Move the end, or leave the later failures out."
            )
        clock = Clock(unit, first_day=first_day)
        return cls("times", values, np.ones_like(values), last if end is None else end, clock)

    @classmethod
    def from_gaps(
        cls, gaps: ArrayLike, *, failure_free: float = 0.0, unit: str = UNKNOWN_UNIT
    ) -> "FailureData":
        """Times between failures, and the failure-free time after the last.

        Args:
            gaps: The time from each failure to the next. The first counts from the start.
            failure_free: How long testing went on after the last failure.
            unit: The unit of time, as a plural noun.

        Raises:
            InputError: A gap is negative, or is not a number.

        Example:
            >>> FailureData.from_gaps([3, 30, 113], failure_free=54).times.tolist()
            [3.0, 33.0, 146.0]
        """
        times = np.cumsum(_checked(gaps, "Gap"))
        return cls.from_times(times, end=float(times.max(initial=0)) + failure_free, unit=unit)

    @classmethod
    def from_counts(
        cls,
        counts: ArrayLike,
        *,
        ends: ArrayLike | None = None,
        unit: str = UNKNOWN_UNIT,
        first_day: date | None = None,
    ) -> "FailureData":
        """Failures per interval.

        Args:
            counts: The failures in each interval. These are not running totals.
            ends: The time at which each interval ends. By default 1, 2, 3 and so on.
            unit: The unit of time, as a plural noun.
            first_day: The day whose start is time 0, to show times as dates.

        Raises:
            InputError: A count is negative or not whole, or the ends do not rise.

        Example:
            >>> FailureData.from_counts([12, 8, 3], ends=[7, 14, 28], unit="days")
            <FailureData kind='counts', failures=23, end=28, clock.unit='days'>
        """
        values = _checked(counts, "Count")
        _refuse(values != np.round(values), values, "Count", "is not a whole number")
        times = np.arange(1.0, values.size + 1) if ends is None else _checked(ends, "Interval end")
        if times.size != values.size:
            raise InputError(
                f"The data has {plural(values.size, 'count')} but "
                f"{plural(times.size, 'interval end')}. Give one end for each count."
            )
        _refuse(np.diff(times, prepend=0) <= 0, times, "Interval end", "is not after its start")
        clock = Clock(unit, first_day=first_day, periods=True)
        return cls("counts", times, values, times.max(initial=0), clock)

    @property
    def size(self) -> int:
        """The number of observations: failures for times, intervals for counts."""
        return self.times.size

    @property
    def tested(self) -> "FailureData":
        """The failures on the clock by which growth is judged: the effort, where it is known."""
        return self.by_effort or self

    @property
    def noun(self) -> str:
        """The word for one event: "defect" for a tracker's rows, and "failure" for times and
        counts."""
        return "defect" if (self.calendar or self).defects else "failure"

    @lazy
    def failures(self) -> int:
        return int(self.counts.sum())

    @lazy
    def gaps(self) -> Floats:
        """Times between failures, or the intervals' lengths."""
        return frozen(np.diff(self.times, prepend=0.0))

    @lazy
    def cumulative(self) -> Floats:
        return frozen(np.cumsum(self.counts))

    def failures_by(self, times: ArrayLike) -> Floats:
        """Failures known by each time. An interval counts once it has ended."""
        return floats(np.append(0.0, self.cumulative)[self._observations_by(times)])

    @lazy
    def finest(self) -> "FailureData":
        """The failures in as much detail as the file gives: a log's counts day by day."""
        if not (defects := self._behind_counts):
            return self
        days = np.arange(1.0, math.ceil(self.end / defects.day * (1 - ROUNDING))) * defects.day
        ends = np.append(days, self.end)
        counts = np.diff(defects.found_by(np.append(0.0, ends)))
        return replace(self, times=ends, counts=counts)

    def first(self, size: int) -> "FailureData":
        """The failures known at the moment observation number `size` came in."""
        times = self.times[:size]
        return FailureData(self.kind, times, self.counts[:size], times.max(initial=0), self.clock)

    def until(self, time: float) -> "FailureData":
        """End observation at `time`: drop later data, or add failure-free time.

        A count cannot be split, so a time inside an interval falls back to that interval's start.
        A log of defects falls back only to the start of the day.
        """
        cut = self._failures_until(time)
        defects, activity, effort = self.defects, self.activity, self.effort
        if cut.end < self.end * (1 - ROUNDING):
            defects = defects and defects.as_of(cut.end)
            activity = activity and activity.as_of(cut.end)
            effort = effort and effort.as_of(cut.end)
        elif effort and cut.size > self.size:
            effort = effort.extended(cut.end, effort.total)
        calendar = self.calendar and self.calendar._until_spent(cut.end)
        carried = defects, activity, effort, calendar, None, self.team_calendar
        return FailureData(cut.kind, cut.times, cut.counts, cut.end, cut.clock, *carried)

    def _until_spent(self, amount: float) -> "FailureData | None":
        """Cuts the calendar at an amount of effort. Any more than was spent goes at the recent
        pace.

        Returns None within the first day of a log, which has no calendar yet.
        """
        assert self.effort
        if (more := amount - self.effort.total) <= amount * 1e-9:
            end = self.effort.last_at(amount)
            return self.until(end) if self.effort.spent.by(end) else None
        end = self.end + max(more / self.effort.recent_rate, self.end * 1e-9)
        return replace(self.until(end), effort=self.effort.extended(end, amount))

    def _failures_until(self, time: float) -> "FailureData":
        kept = int(self._observations_by(time))
        if self.kind == "times":
            times = self.times[:kept]
            end = max(time, times.max(initial=0))
            return replace(self, times=times, counts=self.counts[:kept], end=end)
        if time > self.end * (1 + ROUNDING):
            times, counts = np.append(self.times, time), np.append(self.counts, 0)
            return replace(self, times=times, counts=counts, end=time)
        if defects := self._behind_counts:
            midnight = math.floor(time / defects.day * (1 + ROUNDING)) * defects.day
            if midnight > self.times[:kept].max(initial=0) * (1 + ROUNDING):
                ends = np.append(self.times[:kept], midnight)
                counts = np.diff(defects.found_by(np.append(0.0, ends)))
                return replace(self, times=ends, counts=counts, end=midnight)
        if not kept:
            raise InputError(
                f"The first interval ends at {self.clock.moment(self.times[0])}. "
                "End the observation there or later."
            )
        return self.first(kept)

    def since(self, start: float) -> "FailureData":
        """Keep what came after `start`, and restart the clock there.

        For counts, a start inside an interval falls back to that interval's start.
        A log of defects falls back only to the start of the day.
        """
        if start <= 0:
            return self
        if start * (1 + ROUNDING) >= self.end:
            raise InputError(
                f"The window starts at {self.clock.moment(start, starting=True)}, but observation "
                f"ends at {self.clock.moment(self.end)}. Start it earlier."
            )
        dropped = int(self._observations_by(start))
        if self.kind == "counts":
            start = float(
                self.finest.times[self.finest.times <= start * (1 + ROUNDING)].max(initial=0)
            )
        times, counts = self.times[dropped:] - start, self.counts[dropped:]
        if log := self._behind_counts:
            counts = np.diff(log.found_by(np.append(start, self.times[dropped:])))
        clock, defects = self.clock.restarted(start), self.defects and self.defects.on_clock(start)
        activity = self.activity and self.activity.on_clock(start)
        effort = self.effort and self.effort.on_clock(start)
        if (calendar := self.calendar) and calendar.effort and start:
            calendar = calendar.since(calendar.effort.last_at(start))
        carried = defects, activity, effort, calendar, None, self.team_calendar
        return FailureData(self.kind, times, counts, self.end - start, clock, *carried)

    def binned(self, width: float) -> "FailureData":
        """Counts over (0, width], (width, 2 width], ..., the last interval whole.

        With `defects` it ends with the data instead: days that are made up would look quiet.
        """
        if not 0 < width < math.inf or self.end / width > MAX_INTERVALS:
            raise InputError(
                f"Intervals of {self.clock.span(width)} cannot be used: there may be at most "
                f"{MAX_INTERVALS:,}. Choose a width above {figure(self.end / MAX_INTERVALS)}."
            )
        size = math.ceil(self.end / width * (1 - ROUNDING))
        ends = width * np.arange(1.0, size + 1)
        bins = np.maximum(np.ceil(self.times / width * (1 - ROUNDING)) - 1, 0).astype(int)
        if self.kind == "counts":
            starts = np.floor((self.times - self.gaps) / width + 1e-9)
            if np.any((starts != bins) & (self.counts > 0)):
                raise InputError(
                    f"Intervals of {self.clock.span(width)} would split counts that the "
                    "data gives only as a whole. Choose a multiple of the data's own interval."
                )
        if self.defects:
            ends[-1] = self.end
        counts = floats(np.bincount(bins, self.counts, minlength=size))
        return replace(self, kind="counts", times=ends, counts=counts, end=ends[-1])

    def in_unit(self, unit: str) -> "FailureData":
        """The same failures on a clock in another unit, such as seconds to hours."""
        factor = self.clock.per(unit)
        origin, offset = self.clock.origin * factor, self.clock.offset * factor
        clock = replace(self.clock, unit=unit, origin=origin, offset=offset)
        defects = self.defects and self.defects.on_clock(factor=factor)
        activity = self.activity and self.activity.on_clock(factor=factor)
        if (calendar := self.calendar) and calendar.effort:
            calendar = replace(calendar, effort=calendar.effort.in_unit(clock, factor))
        times, end = self.times * factor, self.end * factor
        days = self.team_calendar and self.team_calendar.scaled(factor)
        carried = defects, activity, None, calendar, None, days
        return FailureData(self.kind, times, self.counts, end, clock, *carried)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FailureData) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @lazy
    def _identity(self) -> tuple[Kind, float, Clock, bytes, "FailureData | None"]:
        digest = hashlib.sha256(self.times.tobytes() + self.counts.tobytes()).digest()
        carried = (self.defects, self.activity, self.effort)
        digest += b"".join(each.digest for each in carried if each)
        digest += repr(self.team_calendar).encode() if self.team_calendar else b""
        return self.kind, self.end, self.clock, digest, self.calendar or self.by_effort

    @property
    def _behind_counts(self) -> Defects | None:
        """The defects, where their dates can split a count."""
        splits = self.kind == "counts" and self.defects and self.defects.individual
        return self.defects if splits else None

    def _observations_by(self, times: ArrayLike) -> np.ndarray:
        return np.asarray(np.searchsorted(self.times, floats(times) * (1 + ROUNDING), "right"))


def _checked(values: ArrayLike, noun: str) -> Floats:
    try:
        array = floats(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"Each {noun.lower()} must be a number: {error}.") from error
    if array.ndim != 1:
        raise InputError(f"Give each {noun.lower()} once, in a flat list of numbers.")
    _refuse(~np.isfinite(array), array, noun, "is not a finite number")
    _refuse(array < 0, array, noun, "is negative")
    return array


def _refuse(wrong: np.ndarray, values: Floats, noun: str, fault: str) -> None:
    if wrong.any():
        at = int(wrong.argmax())
        raise InputError(f"{noun} number {at + 1} ({values[at]:g}) {fault}. Correct or remove it.")
