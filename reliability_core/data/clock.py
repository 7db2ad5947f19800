"""The clock of the data: its unit, where the window began, and its dates if it has any."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.arrays import Floats, floats
from reliability_core.errors import InputError
from reliability_core.phrasing import figure, rough

WORKING_DAYS = "working days"
UNKNOWN_UNIT = "time units"
SECONDS_IN = {
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": 86400.0,
    "weeks": 7 * 86400.0,
    "months": 365.25 / 12 * 86400.0,
    "years": 365.25 * 86400.0,
}
_DAY = SECONDS_IN["days"]
# Far extrapolation must stay within the years that a date can hold.
_FURTHEST_DAY = 1000 * 365.0
_NUMBERED = ("days", WORKING_DAYS, "weeks", "months", "intervals", "sprints", "builds")


@dataclass(frozen=True)
class Clock:
    """Turns analysis time, which starts at 0, into what the user's file would call it.

    `unit` is a plural noun. `origin` is the file's time at analysis time 0; a window moves it.
    `first_day` is the day whose midnight is the file's time 0, for dated data only.

    `periods` says that the data is counted by period, so "from week 16" includes week 16. A file
    that begins with week 31 has an `offset` of 30. It is added to whatever a person reads, while
    settings and the JSON count from 1.
    """

    unit: str = UNKNOWN_UNIT
    origin: float = 0.0
    first_day: date | None = None
    periods: bool = False
    offset: float = 0.0

    @property
    def dated(self) -> bool:
        return self.first_day is not None

    @property
    def singular(self) -> str:
        return self.unit.removesuffix("s")

    def restarted(self, at: float) -> "Clock":
        return replace(self, origin=self.origin + at)

    def per(self, unit: str) -> float:
        """How many of `unit` make one of this clock's unit."""
        if unit == self.unit:
            return 1.0
        if self.unit not in SECONDS_IN or unit not in SECONDS_IN:
            raise InputError(
                f"{self.unit.capitalize()} cannot be converted to {unit}. "
                f"Name the file's own unit first, as one of: {', '.join(SECONDS_IN)}."
            )
        return SECONDS_IN[self.unit] / SECONDS_IN[unit]

    def file_time(self, times: ArrayLike) -> Floats:
        return self.origin + floats(times)

    def shown(self, times: ArrayLike, starting: bool = False) -> Floats:
        """Analysis times by the file's own numbers. `starting` names the period that opens then."""
        numbers = self.file_time(times) + self.offset
        return numbers + self._opens_period(numbers) * starting

    def from_shown(self, number: float, starting: bool = False) -> float:
        """Converts a time that the user typed, in the file's numbering, to the value of a
        setting."""
        return number - self.offset - float(self._opens_period(floats(number)) * starting)

    def _opens_period(self, numbers: Floats) -> Floats:
        whole = np.abs(numbers - np.round(numbers)) < 1e-9
        return floats(whole & (self.periods and self._numbered))

    def instants(self, times: ArrayLike) -> NDArray[np.datetime64]:
        """Calendar instants of analysis times. Dated data only."""
        first = np.datetime64(self.first_day, "D")
        days = np.minimum(self.file_time(times) * self._days_per_unit, _FURTHEST_DAY)
        if self.unit == WORKING_DAYS:
            # The end of Friday belongs to Friday, not to Monday.
            whole = np.maximum(np.ceil(days) - 1, 0)
            midnights = np.busday_offset(first, whole.astype(int), roll="forward")
            return np.asarray(midnights + np.round((days - whole) * _DAY).astype("timedelta64[s]"))
        return np.asarray(first + np.round(days * _DAY).astype("timedelta64[s]"))

    def day(self, time: float, starting: bool = False) -> date:
        """The day that `time` falls in. At midnight, the day it closes or, if `starting`, opens."""
        second = 1 / (_DAY * self._days_per_unit)
        day = self.instants(time + second if starting else time - second).astype("datetime64[D]")
        return max(date.fromisoformat(str(day)), self.first_day or date.min)

    def time_of(self, day: date) -> float:
        """The analysis time at which `day` ends."""
        if self.first_day is None:
            raise InputError(f"This data has no dates. Give a time in {self.unit} instead.")
        if self.unit == WORKING_DAYS:
            days = float(
                np.busday_count(self.first_day, np.datetime64(day) + np.timedelta64(1, "D"))
            )
        else:
            days = (day - self.first_day).days + 1.0
        return days / self._days_per_unit - self.origin

    def offset_of(self, other: "Clock") -> float:
        """This clock's time when another, in the same unit, shows 0."""
        if self.first_day and other.first_day:
            return self.time_of(other.first_day - timedelta(days=1)) + other.origin
        return other.origin - self.origin

    def moment(self, time: float, starting: bool = False) -> str:
        """A point in time, in words: "9 Jun 2026", "week 31" or "88,682 seconds"."""
        if self.dated:
            day = self.day(time, starting)
            return f"{day.day} {day:%b %Y}"
        number = figure(float(self.shown(time, starting)))
        if self._numbered:
            return f"{self.singular} {number.replace(',', '') if self.offset else number}"
        return f"{number} {self.singular if number == '1' else self.unit}"

    def span(self, length: float) -> str:
        """A length of time, in words: "4 weeks", "22,000 seconds"."""
        unit = self.unit
        if self.dated and unit == "days" and length >= 14 and length % 7 == 0:
            length, unit = length / 7, "weeks"
        number = figure(length) if length < 1000 else rough(length, 3)
        return f"{number} {unit.removesuffix('s') if number == '1' else unit}"

    def period_for(self, rate: float) -> tuple[float, str]:
        """Returns a period in which `rate` gives an easily read number, and its name, such as "per
        week"."""
        if rate < 1 and self.dated and self.unit == "days":
            return 7.0, "per week"
        if rate >= 0.1 or rate <= 1e-300:
            return 1.0, f"per {self.singular}"
        length = 10.0 ** math.ceil(-math.log10(rate))
        return length, f"per {figure(length)} {self.unit}"

    @property
    def _numbered(self) -> bool:
        """Whether people say "week 3" rather than "3 weeks"."""
        return self.unit in _NUMBERED or bool(self.offset)

    @property
    def _days_per_unit(self) -> float:
        return 1.0 if self.unit == WORKING_DAYS else self.per("days")
