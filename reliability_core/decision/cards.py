"""The headline's figures, each short enough for a small card."""

import math
from dataclasses import dataclass

from reliability_core.data import Clock, FailureData
from reliability_core.decision.forecasting import Forecast, Range
from reliability_core.phrasing import figure, plural, rough

UNKNOWN = "Not known"
TOO_LITTLE = "Too little data"
_VALUE_LENGTH = 18


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str
    explanation: str


def failures_card(data: FailureData, forecast: Forecast | None, horizon: float) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        failures = forecast.failures(horizon)
        value, detail = plural(failures.median, "failure"), capital(likely(failures))
    explanation = (
        "New failures if testing goes on as it has. The real number should fall in the range "
        "about 9 times in 10."
    )
    return Card(capital(coming_period(data, horizon)), value, detail, explanation)


def rate_card(data: FailureData, forecast: Forecast | None) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        low, median, high = (float(rate[0]) for rate in forecast.rate_band([0.0]))
        length, period = _period(data.clock, max(median, high / 100))
        value, detail = (
            rough(median * length),
            f"likely {rough(low * length)} to {rough(high * length)}",
        )
        if len(f"{value} {period}") <= _VALUE_LENGTH:
            value, detail = f"{value} {period}", capital(detail)
        else:
            detail = capital(f"{period}; {detail}")
    explanation = "How often failures come at present, with passing bursts and lulls evened out."
    return Card("Failure rate now", value, detail, explanation)


def remaining_card(forecast: Forecast | None) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        low, median, high = forecast.remaining
        if high < math.inf:
            value, detail = f"About {figure(median)}", capital(likely(forecast.remaining))
        else:
            value = f"At least {figure(low)}" if 0 < low < math.inf else UNKNOWN
            detail = "The data sets no upper bound"
    explanation = (
        "Faults that this kind of testing would find if it never stopped. Faults that it cannot "
        "reach are not counted. This looks far ahead, so it could not be back-tested."
    )
    return Card("Faults still to find", value, detail, explanation)


def release_card(when: str | None, detail: str) -> Card:
    explanation = (
        "The release with the lowest expected cost that meets your target, if you set one. The "
        "range shows where the best date may turn out to lie as more failures come in."
    )
    return Card("Best release", capital(when or "no date yet"), detail, explanation)


def coming_period(data: FailureData, horizon: float) -> str:
    return f"next {data.clock.span(horizon).removeprefix('1 ')}"


def capital(text: str) -> str:
    return text[0].upper() + text[1:]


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
