"""A release's history since testing really began, so that several can be compared at one age."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data import Clock, FailureData
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.data.grouping import part_of
from reliability_core.data.stretches import busy_time
from reliability_core.errors import InputError

Measure = Literal["found", "open", "severe", "severe-open"]

# A pace is taken over four weeks, or over a third of the busy time if that is less.
_PACE_DAYS = 28
# The shares of a release's busiest pace that count as under way, and as only a few early reports.
_UNDER_WAY, _TRICKLE = 1 / 2, 1 / 4


@dataclass(frozen=True, eq=False)
class ReleaseHistory:
    """One release's data, and the `start` of its real testing, on its own clock.

    Ages are in a unit that all histories share, of which `factor` make one of its own. What was
    found before the start counts from age 0.
    """

    name: str
    data: FailureData
    start: float
    factor: float = 1.0

    @classmethod
    def of(cls, name: str, data: FailureData, unit: str) -> "ReleaseHistory":
        if not data.failures:
            raise InputError(f"“{name}” has no failures yet.")
        data = data.finest
        return cls(name, data, got_going(data), _factor(name, data, unit))

    @classmethod
    def of_versions(cls, name: str, whole: FailureData, values: Iterable[str]) -> "ReleaseHistory":
        versions = whole.defects and whole.defects.meaning("version")
        assert whole.defects
        assert versions
        members = versions.having(values)
        part = replace(part_of(whole.finest, members), defects=whole.defects.only(members))
        return cls.of(name, part, whole.clock.unit)

    @property
    def age(self) -> float:
        return (self.data.end - self.start) * self.factor

    def at(self, measure: Measure, ages: ArrayLike) -> Floats | None:
        """Returns the measure at each age (NaN if not reached yet), or None if the file does not
        have it."""
        times = self.start + floats(ages) / self.factor + self.data.end * 1e-9
        counts = _count(self.data, measure, times)
        reached = floats(ages) <= self.age * (1 + 1e-9)
        return None if counts is None else np.where(reached, counts, np.nan)


def got_going(data: FailureData) -> float:
    """Returns the time at which testing really began, after the few early reports.

    That is the last time before the first busy spell at which the release lay furthest behind a
    slow, steady rate.
    """
    busy = data.counts > 0
    starts = (data.times - data.gaps * (data.kind == "counts"))[busy]
    before = (data.cumulative - data.counts)[busy]
    width = max(busy_time(data) / 3, float(np.median(data.gaps)), data.end * 1e-6)
    if data.clock.dated:
        width = min(width, _PACE_DAYS / _factor("", data, "days"))
    paces = (data.failures_by(np.maximum(starts + width, data.times[busy])) - before) / width
    under_way = starts[np.argmax(paces >= _UNDER_WAY * paces.max())] + width
    lead = np.where(starts < under_way, before - _TRICKLE * paces.max() * starts, np.inf)
    start = float(starts[np.argmin(lead)])
    # Observation that began with testing needs no aligning.
    return 0.0 if data.kind == "times" and start == starts[0] and start < width else start


def _count(data: FailureData, measure: Measure, times: Floats) -> Floats | None:
    if measure == "found":
        return data.failures_by(times)
    if (defects := data.defects) is None:
        return None
    if measure != "open":
        if not defects.severe_values:
            return None
        defects = defects.only(defects.severe)
    if measure == "severe":
        return defects.found_by(times) - defects.found_by(0.0)
    return defects.open_at(times) if defects.closings_timed else None


def _factor(name: str, data: FailureData, unit: str) -> float:
    """Returns how many of `unit` make one of the data's unit. Five working days count as a week."""
    (own, days), (other, other_days) = (
        ("days", 7 / 5) if each == WORKING_DAYS else (each, 1.0) for each in (data.clock.unit, unit)
    )
    try:
        return Clock(own).per(other) * days / other_days
    except InputError:
        raise InputError(
            f"“{name}” is measured in {data.clock.unit}, and this analysis in {unit}. "
            "Name the same unit for both under Data."
        ) from None
