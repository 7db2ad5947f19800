"""The headline's figures, each short enough for a small card."""

from dataclasses import dataclass

from reliability_core.data import FailureData
from reliability_core.forecast.backlog import Backlog
from reliability_core.forecast.forecasting import Forecast
from reliability_core.phrasing import capital, either, figure, plural, rough
from reliability_core.verdict.wording import Period, likely

OPEN_NOW = "Open now"
UNKNOWN = "Not known"
TOO_LITTLE = "Too little data"
_VALUE_LENGTH = 18
# Failures in as long again as has been observed, below which the rate's digits mean nothing.
_NEARLY_NONE = 0.1


@dataclass(frozen=True)
class Card:
    label: str
    value: str
    detail: str
    explanation: str

    @property
    def line(self) -> str:
        """The value and its detail on one line. A rate too long for the card runs on into it."""
        runs_on = self.detail.startswith("Per ")
        return f"{self.value}{' ' if runs_on else '; '}{self.detail[0].lower()}{self.detail[1:]}"


def open_card(backlog: Backlog, period: Period) -> Card:
    defects, then = backlog.defects, backlog.open_after(period.horizon)
    value, explanation = plural(backlog.open, "defect"), ["Defects found and not closed yet."]
    if backlog.open and defects.severe_values:
        value = f"{figure(backlog.open)} ({figure((defects.severe & defects.open).sum())} severe)"
        explanation.append(f"Severe means {either(defects.severe_values)}.")
    explanation.append(
        "The range allows for new defects, and for how this team closes them by age and severity."
        if then
        else f"They cannot be forecast: {backlog.obstacle or 'the period is too long'}."
    )
    detail = capital(f"{likely(then)} {period.at_end}") if then else "No forecast"
    label = OPEN_NOW
    if waived := int(defects.open[list(backlog.what_if.waived)].sum()):
        label += f" ({figure(backlog.open - waived)} + {figure(waived)} waived)"
    return Card(label, value, detail, " ".join(explanation))


def failures_card(data: FailureData, forecast: Forecast | None, period: Period) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        failures = forecast.failures(period.horizon)
        value, detail = plural(failures.median, data.noun), capital(likely(failures))
    explanation = (
        f"New {data.noun}s if testing goes on as it has, or by its plan. The real number should "
        "fall in the range about 9 times in 10."
    )
    return Card(f"New {period.within}", value, detail, explanation)


def rate_card(data: FailureData, forecast: Forecast | None) -> Card:
    value, detail = UNKNOWN, TOO_LITTLE
    if forecast:
        value, detail = _rate(data, forecast)
    explanation = (
        "The forecast's rate for today, with passing bursts and lulls evened out. The trend gives "
        "an average of the latest stretch instead, which lags behind a rise or a fall."
    )
    return Card(f"{capital(data.noun)} rate now", value, detail, explanation)


def release_card(when: str | None, detail: str) -> Card:
    explanation = (
        "The release with the lowest expected cost. The range shows where the best date may turn "
        "out to lie as more data comes in."
    )
    return Card("Cheapest release", capital(when or "no date yet"), detail, explanation)


def in_weeks(data: FailureData) -> bool:
    """Whether rates are better quoted by the week than by the day."""
    return data.clock.dated and data.clock.unit == "days" and data.end >= 21


def rate_period(data: FailureData, forecast: Forecast | None) -> tuple[float, str]:
    """The length of time that failure rates are quoted for, and its name."""
    if in_weeks(data):
        return 7.0, "per week"
    rate = forecast.rate_now.median if forecast else data.failures / data.end
    return data.clock.period_for(max(rate, _NEARLY_NONE / data.end))


def close_to_zero(data: FailureData, forecast: Forecast) -> bool:
    return forecast.rate_now.median * data.end < _NEARLY_NONE


def _rate(data: FailureData, forecast: Forecast) -> tuple[str, str]:
    rate = forecast.rate_now
    if close_to_zero(data, forecast):
        rarest = 1 / max(rate.high, 1 / data.end)
        return "Close to zero", f"Likely under 1 in {data.clock.span(float(f'{rarest:.2g}'))}"
    length, period = rate_period(data, forecast)
    least = rate.low if rate.low > rate.high / 100 else 0.0
    low, median, high = (rough(value * length) for value in (least, rate.median, rate.high))
    if len(f"{median} {period}") <= _VALUE_LENGTH:
        return f"{median} {period}", f"Forecast for today; likely {low} to {high}"
    return median, capital(f"{period} ({low} to {high})")
