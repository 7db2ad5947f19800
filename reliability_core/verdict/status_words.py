"""The status in words: where a release stands, as the headline's first sentence and as a card."""

from reliability_core.data import FailureData
from reliability_core.phrasing import capital, figure, percent
from reliability_core.release.readiness import Readiness
from reliability_core.release.status import Status
from reliability_core.verdict.advice import Tone
from reliability_core.verdict.cards import UNKNOWN, Card
from reliability_core.verdict.odds_words import at_best, odds_words, why_no_odds
from reliability_core.verdict.wording import Period, day, on

TONES: dict[Status, Tone] = {
    Status.READY: "ready",
    Status.ON_TRACK: "wait",
    Status.IN_DOUBT: "unknown",
    Status.AT_RISK: "warning",
}
PENDING = "Pending"
_GOING_ON = "It supposes that testing and fixing go on as they have, but for your what-ifs."
_BY = (
    "By this day, your exit criteria will have been met together on at least one day, with the "
    f"confidence that you ask for. {_GOING_ON}"
)
_STILL = f"The chance that your exit criteria, met today, are met on that day too. {_GOING_ON}"


def status_sentence(data: FailureData, readiness: Readiness, period: Period, what_if: bool) -> str:
    """Returns a sentence like "At risk: 4 in 10 that you are ready on 12 Jun, with 4 waived"."""
    hopeful = readiness.status in (Status.READY, Status.ON_TRACK)
    mark = ", if the export is complete" * (hopeful and readiness.open_doubted)
    mark += " (a what-if)" * what_if
    waived = f", with {figure(readiness.waived)} waived" if readiness.waived else ""
    return f"{readiness.status.words}: {_standing(data, readiness, period)}{waived}{mark}."


def status_card(data: FailureData, readiness: Readiness) -> Card:
    status, label = readiness.status.words, f"First met by ({readiness.confidence:.0%} sure)"
    if (readiness.due and readiness.criteria_met) or not readiness.criteria:
        met = "All criteria are met" if readiness.met else "The checklist is open"
        return Card(
            "Status",
            status,
            met,
            "How your exit criteria stand today.",
        )
    said = status + "; checklist open" * bool(readiness.unchecked)
    if readiness.criteria_met and readiness.planned:
        chance = UNKNOWN if readiness.chance is None else capital(percent(readiness.chance))
        return Card(f"Still met {on(data, readiness.time)}", chance, f"{said}; met today", _STILL)
    if readiness.criteria_met and readiness.status is not Status.READY:
        doubt = "The export may be partial" if readiness.too_clean else "Testing may have paused"
        detail = "The checklist is open" if readiness.unchecked else doubt
        return Card("Status", status, detail, "How your exit criteria stand today.")
    if readiness.met:
        return Card(label, "Today", f"{status}; {_subject(readiness)} met", _BY)
    if readiness.curve_by is None:
        unmet = (each for each in readiness.criteria if not each.met)
        detail = (
            "not met today" if any(each.now is not None for each in unmet) else "cannot be judged"
        )
        return Card(label, UNKNOWN, f"{said}; {detail}", capital(f"{why_no_odds(readiness)}."))
    even, date = readiness.dates[0.5], readiness.date
    if date is None and readiness.pending:
        return Card(label, PENDING, said, _BY)
    detail = at_best(readiness.curve_by) if even is None else f"even odds {_by(data, even)}"
    if readiness.if_tested is not None:
        detail = "only because testing stops"
    elif may_not_last(readiness):
        detail = "may not last" + f" to {day(data, readiness.time)}" * (not readiness.unchecked)
    value = "Not in reach" if date is None else capital(day(data, date))
    return Card(label, value, f"{said}; {detail}", _BY)


def lasting_caveat(data: FailureData, readiness: Readiness) -> str | None:
    """Why the criteria are first met before a planned day that is not sure."""
    if readiness.criteria_met or readiness.due or not may_not_last(readiness):
        return None
    return (
        f"The chance that your criteria are met on some day by {day(data, readiness.time)} is "
        f"{percent(readiness.chance_by or 0)}, but new defects may undo that."
    )


def may_not_last(readiness: Readiness) -> bool:
    """Whether the criteria should be met on some day in time, but not surely on the planned one."""
    in_time = readiness.date is not None and readiness.date <= readiness.time
    return readiness.planned and in_time and not readiness.sure


def _standing(data: FailureData, readiness: Readiness, period: Period) -> str:
    subject, chance = _subject(readiness), readiness.chance
    if not readiness.criteria:
        return f"your checklist is {'done' if readiness.met else 'not done yet'}{_late(period)}"
    if not readiness.judged:
        return f"your criteria cannot be judged{_late(period)}"
    if readiness.criteria_met:
        return _met_today(data, readiness, period)
    if readiness.due:
        has = f"({period.passed}) has passed" if period.passed else "has come"
        return f"the planned day {has}, and {subject} not met"
    if chance is None or readiness.curve is None:
        return f"{subject} not met today, and no odds can be given"
    if readiness.if_tested is not None and (readiness.sure or not readiness.planned):
        when = on(data, readiness.time) if readiness.planned else _by(data, readiness.date or 0)
        return (
            f"{subject} likely to be met {when}, {_only_untested(readiness, readiness.if_tested)}"
        )
    if not readiness.planned:
        return f"{subject} not met today; {_dates(data, readiness)}"
    said = (
        f"{odds_words(chance, readiness.confidence)} that you are ready {on(data, readiness.time)}"
    )
    return said + ", if the checklist gets done" * bool(readiness.unchecked)


def _met_today(data: FailureData, readiness: Readiness, period: Period) -> str:
    subject, chance = _subject(readiness), readiness.chance
    said = f"{subject} met today"
    if readiness.due:
        said += _late(period) or ", the planned day"
    said = f"apart from the checklist, {said}" if readiness.unchecked else said
    if readiness.too_clean:
        return f"{said}, but perhaps only because the export lacks the open defects"
    if readiness.paused and (readiness.sure or not readiness.planned):
        return f"{said}, but perhaps only because testing has paused"
    if readiness.due:
        return said
    if chance is None:
        return f"{said}, but no odds can be given that this lasts"
    if readiness.if_tested is not None:
        return f"{said} and should stay so, {_only_untested(readiness, readiness.if_tested)}"
    when = on(data, readiness.time) if readiness.planned else period.at_end
    odds = odds_words(chance, readiness.confidence)
    return (
        f"{said}, {'and' if readiness.sure else 'but'} the odds that this holds {when} are {odds}"
    )


def _late(period: Period) -> str:
    return f", after the planned day ({period.passed})" if period.passed else ""


def _only_untested(readiness: Readiness, chance: float) -> str:
    return (
        f"but only because testing stops ({odds_words(chance, readiness.confidence)} if it went on)"
    )


def _subject(readiness: Readiness) -> str:
    if len(readiness.criteria) != 1:
        return "your criteria are"
    return f"your {'criterion' if readiness.criteria[0].criterion else 'target'} is"


def _dates(data: FailureData, readiness: Readiness) -> str:
    even, date, confidence = readiness.dates[0.5], readiness.date, readiness.confidence
    if even is None:
        return "no date is in reach"
    if date is None:
        first = f"first met by {day(data, even)} (even odds)"
        first = first if even > data.end else "even odds today"
        return f"{first}, but no date is {confidence:.0%} sure"
    sure = f"first met {_by(data, date)} ({confidence:.0%} sure)"
    return sure if even == date else f"{sure}, even odds {_by(data, even)}"


def _by(data: FailureData, time: float) -> str:
    return "today" if time <= data.end else f"by {day(data, time)}"
