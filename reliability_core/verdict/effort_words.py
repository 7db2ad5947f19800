"""The test plan in words."""

from reliability_core.arrays import floats
from reliability_core.data import FailureData
from reliability_core.data.effort import Effort
from reliability_core.data.stretches import week_of
from reliability_core.evaluation import RecentTrend
from reliability_core.forecast.effort_plan import EffortPlan
from reliability_core.forecast.quiet_week import lookback
from reliability_core.phrasing import figure, rough
from reliability_core.release.readiness import Readiness
from reliability_core.verdict.trend_words import trend_sentence
from reliability_core.verdict.wording import day, likely

LESS_TESTING = "The slowing on the calendar is only less testing: the same effort finds no fewer."
_MONTH = (28, 31)


def plan_sentences(calendar: FailureData, plan: EffortPlan) -> list[str]:
    """What the forecast supposes of the coming effort, and what that should bring."""
    effort, amount = plan.effort, plan.amount
    if effort.most == effort.total:
        return ["No more testing is planned, so nothing more is found. The faults are still there."]
    pace = effort.clock.span(float(f"{effort.final_rate * effort.period:.3g}"))
    pace = f"{pace} {a_period(calendar)}"
    pace = f"the recent pace of {pace}" if effort.pace is None else pace
    if amount is None or plan.finish is None:
        return [f"Testing is taken to go on at {pace}."]
    what, finish = f"The {effort.clock.span(amount)}", day(calendar, plan.finish)
    finds = plan.finds and f"find about {figure(plan.finds.median)} more ({likely(plan.finds)})"
    if effort.left is None:
        said = f"{what} planned up to {finish} should {finds}." if finds else ""
        said = said if amount else f"The file plans no testing up to {finish}."
        return [*filter(None, [said]), f"After the file's plan, testing goes on at {pace}."]
    said = f"{what} left should take until {finish}{f' and {finds}' if finds else ''}."
    return [
        said,
        "That follows the file's plan." if effort.follows_sheet else f"That is at {pace}.",
    ]


def trend_by_effort(data: FailureData, recent: RecentTrend, plan: EffortPlan | None) -> str:
    said = trend_sentence(data, recent)
    return f"{said} {LESS_TESTING}" if plan and plan.only_less_testing else said


def hardly_tested_caveat(calendar: FailureData, readiness: Readiness) -> str | None:
    measures = {each.criterion.measure for each in readiness.criteria if each.criterion}
    if readiness.if_tested is not None:
        return "To show that testing has done its work, add a criterion on new defects or a target."
    ahead = floats([0, readiness.time - calendar.end])
    if "new" in measures and lookback(calendar, ahead).max() > week_of(calendar):
        return "Testing less does not help: new defects are counted over the usual effort."
    return None


def against_plan(calendar: FailureData, effort: Effort) -> str:
    said, planned = f"{effort.clock.span(effort.total)} so far", effort.planned
    if (
        planned
        and planned.times[0] <= 0
        and (due := float(planned.by(effort.today) - planned.by(0)))
    ):
        said += f", {effort.total / due:.0%} of the {figure(due)} planned"
    return f"{said}; lately {rough(effort.recent_rate * effort.period)} {a_period(calendar)}."


def a_period(calendar: FailureData) -> str:
    """Returns the period that a pace is given for, such as "a week"."""
    clock, length = calendar.clock, calendar.effort.period if calendar.effort else 1.0
    if clock.dated and clock.unit == "days" and _MONTH[0] < length <= _MONTH[1]:
        return "a month"
    span = "1 week" if clock.dated and clock.unit == "days" and length == 7 else clock.span(length)
    if not span.startswith("1 "):
        return f"every {span}"
    return f"{'an' if span[2] in 'aeiouh' else 'a'} {span[2:]}"
