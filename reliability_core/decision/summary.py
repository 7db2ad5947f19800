"""The headline: one sentence that a meeting can act on, and the figures behind it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from reliability_core.data import FailureData
from reliability_core.decision import cards
from reliability_core.decision.cards import Card
from reliability_core.decision.forecasting import FEWEST_FAILURES, FEWEST_INTERVALS, Forecast
from reliability_core.decision.release import Release
from reliability_core.evaluation import Trend
from reliability_core.phrasing import figure, plural

Tone = Literal["ready", "wait", "warning", "unknown"]

# A range of dates wider than this many times the test so far is no advice.
_WIDEST = 3.0
_NO_DATE = "No date yet"


@dataclass(frozen=True)
class Headline:
    sentence: str
    tone: Tone
    cards: tuple[Card, ...]
    caveats: tuple[str, ...]
    date_given: bool


class _Advice(NamedTuple):
    tone: Tone
    sentence: str
    detail: str
    value: str = _NO_DATE


def headline(
    data: FailureData,
    trend: Trend,
    forecast: Forecast | None,
    release: Release | None,
    horizon: float,
    examples: bool,
) -> Headline:
    """`release` is the forecast's. `examples` says that the user gave no costs and no target."""
    if forecast is None or trend.verdict == "too-few":
        advice = _too_little(data)
    elif trend.verdict != "growth":
        advice = _no_growth(data, trend, forecast, horizon)
    else:
        advice = _with_growth(data, release, examples)
    date_given = advice.value != _NO_DATE
    shown = (
        cards.trend_card(trend),
        cards.failures_card(data, forecast, horizon),
        cards.rate_card(data, forecast),
        cards.remaining_card(forecast),
        cards.release_card(advice.value, advice.detail),
    )
    caveats = _caveats(data, trend, forecast, release if date_given else None, horizon, examples)
    return Headline(advice.sentence, advice.tone, shown, caveats, date_given)


def _too_little(data: FailureData) -> _Advice:
    seen = plural(data.failures, "failure") if data.failures else "no failures"
    if data.failures < FEWEST_FAILURES:
        why = f"{seen} so far, and a forecast needs at least {FEWEST_FAILURES}"
    elif data.size < FEWEST_INTERVALS:
        why = f"{plural(data.size, 'interval')}, and a forecast needs at least {FEWEST_INTERVALS}"
    else:
        why = f"{seen} cannot show a trend"
    return _Advice("unknown", f"Too little data to advise on a release: {why}.", cards.TOO_LITTLE)


def _no_growth(data: FailureData, trend: Trend, forecast: Forecast, horizon: float) -> _Advice:
    state = "speeding up" if trend.verdict == "worsening" else "not clearly slowing"
    failures = forecast.failures(horizon)
    sentence = (
        f"Failures are {state}, so there is no release date yet. Expect about "
        f"{figure(failures.median)} more in the next "
        f"{data.clock.span(horizon).removeprefix('1 ')} ({cards.likely(failures)})."
    )
    return _Advice("warning", sentence, "Failures must slow down first")


def _with_growth(data: FailureData, release: Release | None, examples: bool) -> _Advice:
    if release is None or release.range is None:
        return _Advice("unknown", "Failures are slowing.", "No costs to weigh")
    if release.time is None:
        return _Advice("warning", f"Failures are slowing. {release.reading}", "None is in reach")
    costs = "example costs" if examples else "these costs"
    if release.futile:
        sentence = (
            f"Failures are slowing, but the mission would probably still fail, and at {costs} "
            "more testing does not pay."
        )
        return _Advice("warning", sentence, "The mission would probably fail")
    low, _, high = release.range
    if high - low > _WIDEST * data.end:
        sentence = (
            "Failures are slowing, but the models disagree too much about how fast to give a "
            "release date. Keep testing."
        )
        return _Advice("unknown", sentence, "The models disagree")
    basis = "At example costs, " if examples else ""
    if release.time == data.end:
        advice = _capital(f"{basis}releasing now is best.")
        detail = f"Could be up to {_when(data, high)}" if high > data.end else "In 9 cases of 10"
        return _Advice("ready", f"Failures are slowing. {advice}", detail, "Now")
    when, span = _when(data, release.time), f"{_when(data, low)} to {_when(data, high)}"
    advice = _capital(f"{basis}keep testing until about {when} (likely {span}).")
    return _Advice("wait", f"{advice} Failures are slowing.", f"Likely {span}", _capital(when))


def _caveats(
    data: FailureData,
    trend: Trend,
    forecast: Forecast | None,
    advised: Release | None,
    horizon: float,
    examples: bool,
) -> tuple[str, ...]:
    caveats = []
    if advised and examples:
        caveats.append("The date rests on example costs. Enter your own, or a target.")
    if forecast:
        reach = forecast.tested_horizon
        if advised and advised.range and advised.range.high > data.end + reach:
            what = "date" if (advised.time or 0) > data.end + reach else "end of the date's range"
            caveats.append(f"The {what} lies further ahead than the forecast was back-tested.")
        if horizon > reach:
            caveats.append("The coming period is longer than the forecast was back-tested for.")
    if trend.verdict != "growth" and trend.suggested_start:
        start = data.clock.moment(trend.suggested_start)
        caveats.append(f"Failures have slowed since {start}. Try starting the window there.")
    return tuple(caveats)


def _when(data: FailureData, time: float) -> str:
    return "now" if time <= data.end else data.clock.moment(time)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
