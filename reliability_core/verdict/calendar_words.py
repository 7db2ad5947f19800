"""What the team's calendar means for the verdict, and the question about a lull."""

import math

from reliability_core.arrays import floats
from reliability_core.data import FailureData
from reliability_core.data.lulls import Lull, unexplained_lull
from reliability_core.data.stretches import week_of
from reliability_core.data.team_calendar import Span
from reliability_core.data.working_time import testing_ends, while_testing
from reliability_core.forecast.quiet_week import lookback
from reliability_core.phrasing import plural
from reliability_core.release.readiness import Readiness
from reliability_core.verdict.wording import on

# So many failures, at this share of the rate on days of testing, put days off in doubt.
_MANY, _BUSY = 5, 0.75


def calendar_caveats(data: FailureData, readiness: Readiness | None) -> list[str]:
    """Returns the calendar's caveats. Any question comes last, as its answers follow it on the
    page."""
    said = []
    if data.team_calendar:
        said = [_end_of_testing(data), _quiet_week(data, readiness), _busy_days_off(data)]
    lull = unexplained_lull(data)
    return list(filter(None, [*said, lull and question(data, lull)]))


def question(data: FailureData, lull: Lull) -> str:
    days = in_words(data, Span(lull.span.start, min(lull.span.stop, data.end)))
    if lull.kind == "new-year":
        return f"Few were found over the turn of the year ({days}). Were those days off?"
    if lull.kind == "pause":
        return f"Testing seems to have paused ({days}). Were those days off?"
    return f"Reports stopped suddenly ({days}), which may be only a pause. Were those days off?"


def in_words(data: FailureData, span: Span) -> str:
    """Formats a span, such as "9 Feb to 22 Mar 2026", or "week 6 to week 12"."""
    first, last = data.clock.moment(span.start, starting=True), data.clock.moment(span.stop)
    if first == last:
        return last
    return f"{first.removesuffix(last[-5:]) if data.clock.dated else first} to {last}"


def _end_of_testing(data: FailureData) -> str | None:
    if (end := testing_ends(data)) == math.inf:
        return None
    when = f"ends {on(data, end)}" if end > data.end else "has ended"
    return (
        f"Testing {when}, so nothing new is forecast after that. "
        "The faults that it has not found are still there."
    )


def _quiet_week(data: FailureData, readiness: Readiness | None) -> str | None:
    if readiness is None or data.effort:
        return None
    if readiness.if_tested is not None:
        return "To show that testing has done its work, add a criterion on new defects or a target."
    if not any(each.criterion and each.criterion.measure == "new" for each in readiness.criteria):
        return None
    if lookback(data, floats([0, readiness.time - data.end])).max() > week_of(data):
        return "Days without testing do not count towards a quiet week."
    return None


def _busy_days_off(data: FailureData) -> str | None:
    tested = while_testing(data)
    found, length = data.failures - tested.failures, data.end - tested.end
    if found < _MANY or found * tested.end < _BUSY * tested.failures * length:
        return None
    return (
        f"{plural(found, data.noun)} came on days without testing. "
        "The trend and the forecast leave them out, so check the calendar."
    )
