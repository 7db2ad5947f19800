"""Phrases that the headline, its cards and the readings share."""

import math

from reliability_core.data import FailureData
from reliability_core.decision.forecasting import Range
from reliability_core.phrasing import figure


def about(data: FailureData, time: float) -> str:
    """An estimated moment, no finer than the data supports: "126,000 seconds"."""
    if time <= data.end:
        return "now"
    clock = data.clock
    rounded = round(clock.origin + time, -math.floor(math.log10(data.end / 50))) - clock.origin
    return clock.moment(time if clock.dated or rounded <= data.end else rounded)


def between(data: FailureData, early: float, late: float) -> str:
    """Two moments, with the words they share said once: "9 Jul to 13 Nov 2026", "day 60 to 90"."""
    first, last = about(data, early).split(), about(data, late).split()
    shared = [one == other for one, other in zip(first, last, strict=False)]
    if all(shared):
        return " ".join(first)
    first = first[: len(shared) - shared[::-1].index(False)]
    last = last if data.clock.dated else last[shared.index(False) :]
    return f"{' '.join(first)} to {' '.join(last)}"


def likely(count: Range) -> str:
    if count.low == count.high:
        return f"very likely {figure(count.low) if count.low else 'none'}"
    return f"likely {figure(count.low)} to {figure(count.high)}"


def coming_period(data: FailureData, horizon: float) -> str:
    return f"next {data.clock.span(horizon).removeprefix('1 ')}"


def capital(text: str) -> str:
    return text[0].upper() + text[1:]
