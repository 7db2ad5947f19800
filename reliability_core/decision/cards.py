"""The headline's figures, each short enough for a small card."""

import math
from dataclasses import dataclass

from reliability_core.data import Clock, FailureData
from reliability_core.decision.forecasting import Forecast, Range
from reliability_core.evaluation import Trend
from reliability_core.phrasing import figure, plural, rough

UNKNOWN = "Not known"
TOO_LITTLE = "Too little data"
_TRENDS = {
    "growth": ("Improving", "Failures are slowing down"),
    "none": ("No clear growth", "Failures are not clearly slowing"),
    "worsening": ("Getting worse", "Failures are speeding up"),
    "too-few": (UNKNOWN, TOO_LITTLE),
}


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str
    explanation: str


def trend_card(trend: Trend) -> Card:
    return Card("Trend", *_TRENDS[trend.verdict], trend.reading)


def failures_card(data: FailureData, forecast: Forecast | None, horizon: float) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        failures = forecast.failures(horizon)
        value, detail = plural(failures.median, "failure"), likely(failures).capitalize()
    explanation = (
        "New failures if testing goes on as it has. The real number should fall in the range "
        "about 9 times in 10."
    )
    return Card(f"Next {data.clock.span(horizon).removeprefix('1 ')}", value, detail, explanation)


def rate_card(data: FailureData, forecast: Forecast | None) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        low, median, high = (float(rate[0]) for rate in forecast.rate_band([0.0]))
        length, period = _period(data.clock, max(median, high / 100))
        value = f"{rough(median * length)} {period}"
        detail = f"Likely {rough(low * length)} to {rough(high * length)}"
        if len(value) > 18:
            value, detail = rough(median * length), f"{detail} {period}"
    explanation = "How often failures come at present, with passing bursts and lulls evened out."
    return Card("Failure rate now", value, detail, explanation)


def remaining_card(forecast: Forecast | None) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        low, median, high = forecast.remaining
        if high < math.inf:
            value, detail = f"About {rough(median)}", f"Likely {rough(low)} to {rough(high)}"
        else:
            value = f"At least {rough(low)}" if 0 < low < math.inf else UNKNOWN
            detail = "The data sets no upper bound"
    explanation = (
        "Faults that this kind of testing would find if it never stopped. Faults that it cannot "
        "reach are not counted. This looks far ahead, so it could not be back-tested."
    )
    return Card("Faults still to find", value, detail, explanation)


def release_card(value: str, detail: str) -> Card:
    explanation = (
        "The release with the lowest expected cost that meets your target, if you set one. The "
        "range shows where the best date may turn out to lie as more failures come in."
    )
    return Card("Best release", value, detail, explanation)


def likely(count: Range) -> str:
    if count.low == count.high:
        return f"very likely {figure(count.low) if count.low else 'none'}"
    return f"likely {figure(count.low)} to {figure(count.high)}"


def _period(clock: Clock, rate: float) -> tuple[float, str]:
    """A length of time in which the rate is a number that people can picture."""
    if rate < 1 and clock.dated and clock.unit == "days":
        return 7.0, "per week"
    if rate >= 0.1 or rate == 0:
        return 1.0, f"per {clock.singular}"
    length = 10.0 ** math.ceil(-math.log10(rate))
    return length, f"per {figure(length)} {clock.unit}"
