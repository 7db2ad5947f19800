"""Odds in words, what is in the way, and what is assumed."""

from reliability_core.arrays import Floats
from reliability_core.data import FailureData
from reliability_core.forecast.backlog import Backlog
from reliability_core.phrasing import figure, percent, plural
from reliability_core.release.criteria import a_week
from reliability_core.release.open_defects import UNLIKELY
from reliability_core.release.readiness import Readiness, Standing
from reliability_core.verdict.wording import day

_CLOSING = {0.1: "very unlikely", UNLIKELY: "unlikely", 1 - UNLIKELY: "maybe", 0.9: "likely"}


def in_ten(chance: float) -> str:
    """Formats a chance in tenths, rounded down so that 9 in 10 always passes a confidence of
    90%."""
    if chance < 0.1:
        return "under 1 in 10"
    tenths = min(int(chance * 10 + 1e-9), 9)
    return f"{'over ' * (chance >= (tenths + 0.5) / 10)}{tenths} in 10"


def odds_words(chance: float, confidence: float) -> str:
    """Formats a chance in tenths, or as a percentage if tenths are too coarse for the
    confidence."""
    return in_ten(chance) if round(confidence, 1) == confidence else percent(chance)


def closing_words(chance: float) -> str:
    """One defect's chance of being closed, with no more precision than it has."""
    return next((words for below, words in _CLOSING.items() if chance < below), "very likely")


def obstacle_sentence(data: FailureData, readiness: Readiness) -> str:
    worst = readiness.in_the_way
    if worst is None or (readiness.criteria_met and not readiness.planned):
        return "In the way: the checklist." if readiness.unchecked else ""
    if worst.criterion is None:
        return "In the way: your target." if worst.chance is not None else ""
    if worst.met:
        return f"May not hold: {worst.text}."
    if worst.now is None:
        return ""
    return f"In the way: {worst.criterion.now_in_words(data, int(worst.now))}."


def today_in_words(standing: Standing) -> str:
    """A criterion's count, such as "7, of which 4 deferred"."""
    if standing.now is None:
        return ""
    deferred = f", of which {figure(standing.deferred)} deferred" * bool(standing.deferred)
    waived = f" (plus {figure(standing.waived)} waived)" * bool(standing.waived)
    return f"{figure(standing.now)}{deferred}{waived}"


def why_no_odds(readiness: Readiness) -> str:
    troubled = sorted(readiness.criteria, key=lambda each: each.now is not None)
    return next((each.problem for each in troubled if each.problem), "a checklist has no odds")


def why_no_date(data: FailureData, readiness: Readiness) -> str | None:
    """Why the confidence asked for is out of reach, if it is."""
    if readiness.curve_by is None or readiness.date is not None or readiness.pending:
        return None
    never = [
        each for each in readiness.criteria if each.dates and not each.dates[readiness.confidence]
    ]
    worst = min(never, key=_best_chance, default=None)
    if worst is None:
        cause = "each criterion can be met, but seldom all on one day"
    elif worst.criterion is None:
        cause = f"{data.noun}s do not slow enough for your target"
    elif worst.on_open:
        cause = f"defects are not closed fast enough for “{worst.text}”"
    else:
        cause = f"defects come too often for “{worst.text}”"
    last = day(data, readiness.times[-1])
    best = f"even by {last} the chance is {percent(readiness.curve_by[-1])}"
    return f"No date is {readiness.confidence:.0%} sure, because {cause}: {best}."


def at_best(curve: Floats) -> str:
    best = float(curve.max())
    return f"{'always' if best < 0.01 else 'at best'} {percent(best)}"


def what_if_sentence(backlog: Backlog) -> str | None:
    (speed, _, rate, _), assumed = backlog.what_if, []
    if rate is not None:
        period = a_week(backlog.data)
        assumed.append(f"{figure(rate)} fixes {period}, in no particular order")
    if speed != 1:
        assumed.append(f"fixing at {figure(speed)} times {'that' if rate else 'the present'} pace")
    if backlog.deferred:
        assumed.append(
            f"{plural(backlog.deferred, 'defect')} deferred, the mildest in the way first"
        )
    return f"Assumed, and not back-tested: {'; '.join(assumed)}." if assumed else None


def _best_chance(standing: Standing) -> float:
    return 0.0 if standing.curve is None else float(standing.curve.max())
