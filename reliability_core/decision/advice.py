"""Whether a release date can be given, and the sentence that says so."""

import math
from typing import Literal, NamedTuple

from reliability_core.data import FailureData
from reliability_core.decision.cards import TOO_LITTLE, coming_period, likely
from reliability_core.decision.forecasting import FEWEST_FAILURES, FEWEST_INTERVALS, Forecast, Range
from reliability_core.decision.release import Release
from reliability_core.phrasing import figure, plural

Tone = Literal["ready", "wait", "warning", "unknown"]

# A range of dates wider than this many times the test so far is no advice.
_WIDEST = 3.0


class Advice(NamedTuple):
    """`when` and `detail` fill the release card. `on_costs` says that costs set the date."""

    tone: Tone
    sentence: str
    detail: str
    when: str | None = None
    on_costs: bool = False


def too_little(data: FailureData) -> Advice:
    if data.failures < FEWEST_FAILURES:
        seen = plural(data.failures, "failure") if data.failures else "no failures"
        why = f"{seen} so far, and a forecast needs at least {FEWEST_FAILURES}"
    elif data.size < FEWEST_INTERVALS:
        why = f"{plural(data.size, 'interval')}, and a forecast needs at least {FEWEST_INTERVALS}"
    else:
        why = "the failures all came at one time"
    return Advice("unknown", f"Too little data to advise on a release: {why}.", TOO_LITTLE)


def without_growth(data: FailureData, state: str, forecast: Forecast, horizon: float) -> Advice:
    failures = forecast.failures(horizon)
    sentence = (
        f"{state}, so no release date can be given. Expect {figure(failures.median)} more "
        f"({likely(failures)}) in the {coming_period(data, horizon)}."
    )
    return Advice("warning", sentence, "Failures must slow down first")


def with_growth(data: FailureData, release: Release | None, examples: bool) -> Advice:
    if release is None or release.range is None:
        return Advice("unknown", "Failures are slowing.", "No costs to weigh")
    costs = "example costs" if examples else "your costs"
    if release.time is None:
        sentence = f"Failures are slowing. {release.reading}".replace("these costs", costs)
        return Advice("warning", sentence, "No release is in reach")
    if release.futile:
        sentence = (
            "Failures are slowing, but the software would probably still fail in use, and at "
            f"{costs} more testing does not pay."
        )
        return Advice("warning", sentence, "A failure in use is still likely")
    target_time = release.target_time
    if target_time is not None and math.isclose(release.time, target_time, rel_tol=1e-4):
        return _set_by_target(data, release.time, release.range, costs)
    if release.range.high - release.range.low > _WIDEST * data.end:
        met = "" if target_time is None else f" {_target_met(data, target_time)}."
        state = "Failures are slowing, but the models disagree too much to name the cheapest date."
        return Advice("unknown", state + (met or " Keep testing."), "The models disagree")
    return _set_by_costs(data, release.time, release.range, target_time, costs)


def _set_by_target(data: FailureData, time: float, best: Range, costs: str) -> Advice:
    """The date already has the user's confidence in it, however much the models disagree."""
    if time == data.end:
        sentence = f"Failures are slowing and your target is met. At {costs}, release now."
        return Advice("ready", sentence, _until(data, best.high), "Now", on_costs=True)
    when, span = data.clock.moment(time), _between(data, best)
    sentence = f"Keep testing until about {when} to meet your target. Failures are slowing."
    return Advice("wait", sentence, f"Likely {span}", when)


def _set_by_costs(
    data: FailureData, time: float, best: Range, target_time: float | None, costs: str
) -> Advice:
    if time == data.end:
        sentence = f"Failures are slowing. At {costs}, releasing now is best."
        return Advice("ready", sentence, _until(data, best.high), "Now", on_costs=True)
    when, span = data.clock.moment(time), _between(data, best)
    if target_time is None:
        sentence = (
            f"At {costs}, keep testing until about {when} (likely {span}). Failures are slowing."
        )
    else:
        sentence = (
            f"{_target_met(data, target_time)}, but at {costs} testing pays until about {when}."
        )
    return Advice("wait", sentence, f"Likely {span}", when, on_costs=True)


def _target_met(data: FailureData, time: float) -> str:
    if time == data.end:
        return "Your target is met"
    return f"Your target should be met by {data.clock.moment(time)}"


def _until(data: FailureData, latest: float) -> str:
    if latest == data.end:
        return "More testing is unlikely to pay"
    return f"Likely {_between(data, Range(data.end, data.end, latest))}"


def _between(data: FailureData, times: Range) -> str:
    """Two moments, with the words they share said once: "9 Jul to 13 Nov 2026", "day 60 to 90"."""
    first = ["now"] if times.low == data.end else data.clock.moment(times.low).split()
    if times.high == math.inf:
        return f"{' '.join(first)} or later"
    last = data.clock.moment(times.high).split()
    if first == last:
        return " ".join(first)
    shared = [one == other for one, other in zip(first, last, strict=False)]
    first = first[: len(shared) - shared[::-1].index(False)]
    last = last if data.clock.dated else last[shared.index(False) :]
    return f"{' '.join(first)} to {' '.join(last)}"
