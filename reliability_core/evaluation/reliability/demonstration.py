"""Musa's reliability demonstration chart: a sequential test of a constant failure rate."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData

Decision = Literal["accept", "continue", "reject"]


class Risks(NamedTuple):
    """The risks that the sequential test allows.

    `supplier` is the chance of rejecting software that just meets the objective. `user` is that of
    accepting software that fails `ratio` times as often.
    """

    ratio: float = 2.0
    supplier: float = 0.1
    user: float = 0.1

    def accept_line(self, expected: ArrayLike) -> Floats:
        """Returns the most failures that lead to acceptance, given the number that the objective
        expects."""
        return self._line(math.log(self.user / (1 - self.supplier)), expected)

    def reject_line(self, expected: ArrayLike) -> Floats:
        """Returns the fewest failures that lead to rejection."""
        return self._line(math.log((1 - self.user) / self.supplier), expected)

    def expected_to_accept(self, failures: int) -> float:
        """Returns the expected number of failures at which the accept line reaches `failures`."""
        short = failures - float(self.accept_line(0))
        return short * math.log(self.ratio) / (self.ratio - 1)

    def _line(self, threshold: float, expected: ArrayLike) -> Floats:
        return (threshold + (self.ratio - 1) * floats(expected)) / math.log(self.ratio)


@dataclass(frozen=True)
class Demonstration:
    """The test's result. `objective` is in failures per unit of time. Without it, only `strictest`
    is set.

    `decision` is where the window stands today, and `time_to_accept` the failure-free time that it
    still needs. A strictly sequential test stops at the `first` line it meets, at `first_time`.
    """

    risks: Risks
    strictest: float
    objective: float | None = None
    decision: Decision | None = None
    time_to_accept: float | None = None
    first: Decision | None = None
    first_time: float | None = None


def demonstration(data: FailureData, objective: float | None, risks: Risks) -> Demonstration:
    needed = risks.expected_to_accept(data.failures)
    if objective is None:
        return Demonstration(risks, needed / data.end)
    wait = needed / objective - data.end
    decision: Decision = "continue"
    if wait <= data.end * 1e-12:
        decision, wait = "accept", 0.0
    elif data.failures >= risks.reject_line(objective * data.end):
        decision = "reject"
    first = _first_line_met(data, objective, risks)
    return Demonstration(risks, needed / data.end, objective, decision, wait, *first)


def _first_line_met(
    data: FailureData, objective: float, risks: Risks
) -> tuple[Decision | None, float | None]:
    times, found = np.append(data.times, data.end), np.append(data.cumulative, data.failures)
    # Between exact times the count is known; within an interval it is not.
    before = np.append(0.0, data.cumulative) if data.kind == "times" else found
    accepts = before <= risks.accept_line(objective * times)
    met = accepts | (found >= risks.reject_line(objective * times))
    if not met.any():
        return None, None
    at = int(met.argmax())
    if not accepts[at]:
        return "reject", float(times[at])
    exact = risks.expected_to_accept(int(before[at])) / objective
    return "accept", exact if data.kind == "times" else float(times[at])
