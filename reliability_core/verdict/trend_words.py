"""The trend of now in words, and why the Laplace test may say otherwise."""

import math

from reliability_core.data import FailureData
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.data.moments import coarse
from reliability_core.data.working_time import untested, while_testing
from reliability_core.evaluation import RecentTrend, Trend
from reliability_core.evaluation.trends.recent import (
    FEWEST_FAILURES,
    FEWEST_MOMENTS,
    judged,
    moments,
    usual_stretch,
)
from reliability_core.phrasing import capital, figure, plural, rough
from reliability_core.verdict.cards import TOO_LITTLE, UNKNOWN, Card, in_weeks

STATES = {
    "slowing": "Failures are slowing",
    "steady": "Failures are not clearly slowing",
    "speeding-up": "Failures are speeding up",
    "too-few": "It is too early to tell a trend",
}
TRENDS = {"slowing": "Slowing", "steady": "Steady", "speeding-up": "Speeding up"}
_AGREEING = {"growth": "slowing", "none": "steady", "worsening": "speeding-up"}
_EXPLANATION = (
    "How the rate of finding has moved. “Lately” is the average of the last 4 weeks, or without "
    "dates of the latest stretch, so the forecast's rate for today can differ. A change counts "
    "only if it is larger than this data's usual ups and downs. A rate that has fallen and stays "
    "low counts as slowing. Days off are left out."
)


def trend_card(data: FailureData, recent: RecentTrend) -> Card:
    if recent.now == "too-few":
        return Card("Trend", UNKNOWN, TOO_LITTLE, trend_sentence(data, recent))
    return Card("Trend", TRENDS[recent.now], capital(change(data, recent, True)), _EXPLANATION)


def trend_sentence(data: FailureData, recent: RecentTrend) -> str:
    return f"{state(data, recent.now)}: {change(data, recent)}."


def state(data: FailureData, now: str) -> str:
    """Names the trend, as in "Failures are slowing", or for a tracker's rows "New defects are
    slowing"."""
    return STATES[now].replace("Failures", "New defects") if data.noun == "defect" else STATES[now]


def change(data: FailureData, recent: RecentTrend, brief: bool = False) -> str:
    """Returns a text such as "2 a week lately, down from a peak of 34 in March", or why no trend
    can be told. The `brief` one fits a card."""
    if recent.now == "too-few":
        return _shortage(data)
    highest = max(recent.rate_now, recent.rate_then or 0.0)
    length, period = _period(data, highest, recent.rate_now or highest)
    now = _amount(recent.rate_now * length, recent.rate_now * length)
    lately = f"{now if recent.rate_now else 0} {period} {_lately(data, recent)}"
    if recent.rate_then is None or recent.since is None:
        return f"about {lately}" if recent.rate_now else lately
    then, when = _amount(recent.rate_then * length, highest * length), _when(data, recent.since)
    if recent.now == "slowing" and recent.since:
        return f"{lately}{';' if brief else ', down from a'} peak of {then} {when}"
    return f"{lately}, {'down' if recent.now == 'slowing' else 'up'} from {then} {when}"


def turning_point(recent: RecentTrend) -> list[tuple[str, float]]:
    """A chart's mark for where the trend began, unless that is the start."""
    label = "Slowing since" if recent.now == "slowing" else "Rising since"
    return [(label, recent.since)] if recent.since else []


def why_laplace_differs(trend: Trend) -> str | None:
    if trend.verdict == "too-few" or _AGREEING[trend.verdict] == trend.now:
        return None
    if trend.now == "too-few":
        return "The Laplace test takes each failure for separate evidence, even on the same day."
    if trend.recent.until is not None and trend.recent.until < trend.times[-1] * (1 - 1e-9):
        return "The Laplace test takes the latest silence for evidence, though it may be a pause."
    finding = {"growth": "a fall", "none": "no trend", "worsening": "a rise"}[trend.verdict]
    why = {
        "slowing": "the quieter time before the peak offsets the fall since",
        "speeding-up": "the busier time early on offsets the recent rise",
        "steady": "it counts short bursts as a trend. Lately the ups and downs are normal",
    }[trend.now]
    return f"The Laplace test finds {finding}, because it weighs the whole history, and {why}."


def _lately(data: FailureData, recent: RecentTrend) -> str:
    """The time that the rate is for. It is named wherever it is not the charts' last 4 weeks."""
    clock, breaks, usual = data.clock, untested(data), usual_stretch(data)
    if recent.until is None or recent.stretch is None:
        return "lately"
    if breaks.worked(recent.until) < breaks.worked(data.end) * (1 - 1e-9):
        return "before the silence"
    start = data.end - recent.stretch
    if breaks.worked(data.end) - breaks.worked(start) < recent.stretch * (1 - 1e-9):
        return "on the latest days of testing"
    if usual is None or math.isclose(recent.stretch, usual):
        return "lately"
    return f"in the last {clock.span(round(recent.stretch, 6)).removeprefix('1 ')}"


def _shortage(data: FailureData) -> str:
    tested = judged(data)
    if tested.failures < FEWEST_FAILURES:
        when = "so far" if while_testing(data).failures == data.failures else "on days of testing"
        return f"{plural(tested.failures, data.noun)} {when}, and a trend needs {FEWEST_FAILURES}"
    place, moment = ("at", "time") if data.kind == "times" else ("in", "interval")
    if data.finest is not data:
        place, moment = "on", "day"
    seen = plural(moments(tested), moment)
    return f"{data.noun}s came {place} only {seen}, and a trend needs {FEWEST_MOMENTS}"


def _period(data: FailureData, rate: float, now: float) -> tuple[float, str]:
    """Returns the period to quote rates for, chosen by the highest `rate`. A period of several
    units is chosen by `now` instead, as on the failure rate's card."""
    clock = data.clock
    if in_weeks(data):
        return (7.0, "a week") if rate * 7 >= 1 else (365.25 / 12, "a month")
    if data.calendar and rate < 1:
        return clock.period_for(min(rate, 0.05))
    length, name = clock.period_for(rate if rate >= 0.1 else now)
    if length == 1 and clock.singular in ("day", WORKING_DAYS[:-1], "week", "month", "year"):
        return length, f"a {clock.singular}"
    return length, name


def _amount(rate: float, highest: float) -> str:
    if not rate:
        return "none"
    if highest >= 10 and 1 <= rate < 100:
        return figure(round(rate))
    return rough(rate, 2 if rate >= 1 or rate > highest / 3 else 1)


def _when(data: FailureData, time: float) -> str:
    clock = data.clock
    if not time:
        return "at first"
    if data.calendar and data.calendar.effort:
        return _when(data.calendar, data.calendar.effort.last_at(time))
    if not clock.dated:
        moment = clock.moment(time if data.kind == "counts" else coarse(data, time))
        return f"{'at' if moment[0].isdigit() else 'around'} {moment}"
    day, today = clock.day(time), clock.day(data.end)
    if (today - day).days < 45:
        return f"around {day.day} {day:%b}"
    return f"in {day:%B}" if (today - day).days < 300 else f"in {day:%b %Y}"
