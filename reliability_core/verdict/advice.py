"""Whether the costs can name a release date, and the sentence that says so."""

import math
from typing import Literal, NamedTuple

from reliability_core.data import FailureData
from reliability_core.data.effort import Effort
from reliability_core.data.effort_calendar import reached
from reliability_core.data.moments import about, between
from reliability_core.evaluation import RecentTrend
from reliability_core.forecast.forecasting import Forecast, Range, shortage
from reliability_core.phrasing import capital
from reliability_core.release.timing import Release
from reliability_core.verdict.cards import TOO_LITTLE
from reliability_core.verdict.trend_words import change, state

Tone = Literal["ready", "wait", "warning", "unknown"]


class Advice(NamedTuple):
    """Advice on the release. `time` is the best one, if any. `detail` gives its range, or why there
    is none."""

    tone: Tone
    sentence: str
    detail: str
    time: float | None = None


def advice(
    data: FailureData, recent: RecentTrend, forecast: Forecast | None, release: Release | None
) -> Advice:
    """Returns the advice, on the clock of `data`. `release` is on the clock of `data.tested`."""
    if forecast is None or recent.now == "too-few":
        return Advice("unknown", too_little(data.tested, recent), TOO_LITTLE)
    if recent.now != "slowing":
        sentence = f"{state(data, recent.now)}, so no release date can be given."
        return Advice("warning", sentence, f"{capital(data.noun)}s must slow down first")
    if release is None or release.range is None:
        return Advice("unknown", f"{state(data, 'slowing')}.", "No costs to weigh")
    advised = _with_growth(data.tested, release, release.range)
    return _by_plan(data, data.effort, advised, release.range) if data.effort else advised


def too_little(data: FailureData, recent: RecentTrend) -> str:
    return f"Too little data to advise on a release: {shortage(data) or change(data, recent)}."


def _with_growth(data: FailureData, release: Release, best: Range) -> Advice:
    time, slowing = release.time, state(data, "slowing")
    if release.always_pays:
        sentence = "At your costs, keep testing: it is too early to say for how long."
        return Advice("wait", f"{sentence} {slowing}.", "More testing still pays")
    if time is None:
        return Advice("warning", f"{slowing}. {release.reading}", "No release is in reach")
    if release.futile:
        sentence = (
            f"{slowing}, but the software would probably still fail in use, and at "
            "your costs more testing does not pay."
        )
        return Advice("warning", sentence, "A failure in use is still likely")
    # A date set by the target has the user's confidence in it, however much the models disagree.
    by_target = time > data.end and math.isclose(time, release.target_time or 0, rel_tol=1e-4)
    if release.disputed and not by_target:
        sentence = f"{slowing}, but the models disagree too much to name the cheapest release."
        return Advice("unknown", sentence, "The models disagree")
    if time == data.end:
        detail = f"More testing {'is unlikely to' if best.high == time else 'could still'} pay"
        return Advice("ready", f"{slowing}: at your costs, release now.", detail, time)
    return _keep_testing(data, time, best)


def _by_plan(calendar: FailureData, effort: Effort, advised: Advice, best: Range) -> Advice:
    if advised.time is None:
        return advised
    if advised.tone == "ready":
        return advised._replace(time=calendar.end)
    if advised.time > effort.most:
        more = effort.clock.span(float(f"{advised.time - effort.total:.2g}"))
        sentence = f"At your costs, about {more} more of testing would pay: more than is planned."
        return Advice(
            "warning", f"{sentence} {state(calendar, 'slowing')}.", "Beyond the test plan"
        )
    time, *spread = (
        reached(calendar, effort, amount)
        if amount <= effort.most and amount < math.inf
        else math.inf
        for amount in (advised.time, *best)
    )
    return _keep_testing(calendar, time, Range(*spread))


def _keep_testing(data: FailureData, time: float, best: Range) -> Advice:
    when, spread = about(data, time), _spread(data, best)
    sentence = f"At your costs, keep testing until about {when} ({spread})."
    return Advice("wait", f"{sentence} {state(data, 'slowing')}.", capital(spread), time)


def _spread(data: FailureData, best: Range) -> str:
    if best.high == math.inf:
        return "perhaps much later"
    if best.low <= data.end < best.high:
        return f"probably no later than {about(data, best.high)}"
    return f"likely {between(data, best.low, best.high)}"
