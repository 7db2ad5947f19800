"""The rate at which failures were seen, in stretches long enough to show a pattern."""

import math

import numpy as np

from reliability_core.arrays import Floats
from reliability_core.data.clock import Clock
from reliability_core.data.failure_data import FailureData
from reliability_core.phrasing import figure

_MOST_STRETCHES = 60


def observed_rates(data: FailureData) -> tuple[Floats, Floats]:
    """The middle of each stretch, and its failures per unit of time."""
    if data.kind == "counts":
        merged = math.ceil(data.size / _MOST_STRETCHES)
        ends = data.times[::-merged][::-1]
        lengths = np.diff(ends, prepend=0.0)
        # A day or two of an unfinished week would show as a wild rate: join it to the week before.
        if ends.size > 1 and lengths[-1] < np.median(lengths) / 2:
            ends = np.delete(ends, -2)
    else:
        stretches = min(1 + round(1.5 * math.sqrt(data.size)), _MOST_STRETCHES)
        ends = np.linspace(0, data.end, stretches + 1)[1:]
    lengths = np.diff(ends, prepend=0.0)
    return ends - lengths / 2, np.diff(data.failures_by(ends), prepend=0.0) / lengths


def rate_in_words(clock: Clock, rate: float, digits: int = 3) -> str:
    """Formats a rate, such as "0.02 failures per day (0.14 per week)"."""
    length, period = clock.period_for(rate)
    same = "" if length == 1 else f" ({figure(rate * length)} {period})"
    number = figure(rate, digits)
    return f"{number} {'failure' if number == '1' else 'failures'} per {clock.singular}{same}"
