"""The headline and its cards. It goes by the exit criteria, the costs or else the trend."""

import math
from dataclasses import dataclass

from reliability_core.data import FailureData
from reliability_core.data.moments import about
from reliability_core.evaluation import RecentTrend
from reliability_core.forecast.backlog import Backlog
from reliability_core.forecast.effort_plan import EffortPlan
from reliability_core.forecast.forecasting import Forecast
from reliability_core.phrasing import capital, figure, plural
from reliability_core.release.readiness import Readiness
from reliability_core.release.status import Status
from reliability_core.short_repr import short_repr
from reliability_core.verdict import cards, effort_words, odds_words
from reliability_core.verdict.advice import Advice, Tone, too_little
from reliability_core.verdict.cards import Card
from reliability_core.verdict.next_step import NextStep
from reliability_core.verdict.status_words import (
    TONES,
    lasting_caveat,
    status_card,
    status_sentence,
)
from reliability_core.verdict.trend_words import trend_card, trend_sentence
from reliability_core.verdict.wording import Period, likely, severe_open

_TONES: dict[str, Tone] = {"slowing": "wait", "steady": "warning", "speeding-up": "warning"}


@short_repr("sentence")
@dataclass(frozen=True)
class Headline:
    sentence: str
    tone: Tone
    cards: tuple[Card, ...]
    caveats: tuple[str, ...]
    status: Status | None = None


@dataclass(frozen=True, eq=False)
class Situation:
    """What the words are made from. `advice` is there only when the costs are the user's own.

    With a test `plan`, times are on the calendar, while the trend and rates go by effort.
    """

    data: FailureData
    recent: RecentTrend
    forecast: Forecast | None
    backlog: Backlog | None
    readiness: Readiness | None
    next_step: NextStep | None
    advice: Advice | None
    period: Period
    plan: EffortPlan | None = None


def headline(now: Situation) -> Headline:
    data, forecast = now.data, now.forecast
    shown = [
        trend_card(data.tested, now.recent),
        *([cards.open_card(now.backlog, now.period)] if now.backlog else []),
        cards.failures_card(data, forecast, now.period),
    ]
    if now.readiness and now.next_step:
        tone, sentence, caveats = _on_criteria(now, now.readiness, now.next_step)
        shown.append(status_card(data, now.readiness))
    elif now.advice:
        tone, sentence, caveats = _on_costs(now, now.advice)
        when = None if now.advice.time is None else about(data, now.advice.time)
        shown.append(cards.release_card(when, now.advice.detail))
    else:
        tone, sentence, caveats = _on_data(now)
    if len(shown) < 4:
        shown.insert(2, cards.rate_card(data.tested, forecast))
    if now.plan:
        sentence, caveats = _with_plan(now, now.plan, sentence, caveats)
    assumed = odds_words.what_if_sentence(now.backlog) if now.backlog else None
    said = tuple(
        each for each in [*caveats, assumed, _untested(now)] if each and each not in sentence
    )
    status = now.readiness.status if now.readiness else None
    return Headline(sentence, tone, tuple(shown), said, status)


Said = tuple[Tone, str, list[str | None]]


def _with_plan(
    now: Situation, plan: EffortPlan, sentence: str, caveats: list[str | None]
) -> tuple[str, list[str | None]]:
    planned = effort_words.plan_sentences(now.data, plan)
    if plan.only_less_testing and now.readiness:
        planned.insert(0, effort_words.LESS_TESTING)
    elif plan.only_less_testing:
        sentence += f" {effort_words.LESS_TESTING}"
    if not now.readiness and _ends(plan):
        sentence += f" {planned.pop(0)}"
    paused = effort_words.hardly_tested_caveat(now.data, now.readiness) if now.readiness else None
    return sentence, [*planned, paused, *caveats]


def _ends(plan: EffortPlan | None) -> bool:
    """Whether testing comes to an end. What it finds until then is then the figure to give."""
    return plan is not None and plan.effort.most < math.inf


def _on_criteria(now: Situation, readiness: Readiness, step: NextStep) -> Said:
    data, tone = now.data, TONES[readiness.status]
    what_if = bool(now.backlog and (now.backlog.what_if.fix_speed != 1 or now.backlog.deferred))
    sentence = f"{status_sentence(data, readiness, now.period, what_if)} {step.text}"
    caveats = [odds_words.why_no_date(data, readiness), lasting_caveat(data, readiness)]
    if readiness.criteria and readiness.curve is None:
        why = capital(f"{odds_words.why_no_odds(readiness)}.")
        caveats.append(
            None if why == step.text else f"No odds: {odds_words.why_no_odds(readiness)}."
        )
    for criterion in (each.criterion for each in readiness.criteria if each.now is not None):
        if criterion and (absent := criterion.absent(data)):
            caveats.append(f"No defect has “{'” or “'.join(absent)}” under “{criterion.column}”.")
    return tone, sentence, list(dict.fromkeys(caveats))


def _on_costs(now: Situation, advice: Advice) -> Said:
    sentence = advice.sentence
    if now.forecast and now.recent.now != "too-few" and advice.time in (None, now.data.end):
        sentence = " ".join([sentence, *_expected(now, now.forecast)])
    if now.backlog and now.backlog.open and advice.time is not None:
        still_open = f"{_open(now.backlog)} Costs do not weigh them: set exit criteria for that."
        return advice.tone, sentence, [still_open]
    return advice.tone, sentence, []


def _on_data(now: Situation) -> Said:
    still_open = [_open(now.backlog)] if now.backlog else []
    if now.forecast is None or now.recent.now == "too-few":
        return "unknown", " ".join([too_little(now.data.tested, now.recent), *still_open]), []
    said = [trend_sentence(now.data.tested, now.recent), *still_open, *_expected(now, now.forecast)]
    wanted = "exit criteria" if now.backlog else "a target"
    wanted = wanted if now.period.planned else f"a planned release and {wanted}"
    return _TONES[now.recent.now], " ".join(said), [f"Set {wanted} to see the odds of being ready."]


def _open(backlog: Backlog) -> str:
    if not backlog.open:
        return "No defect is open."
    said, severe = f"Still open: {plural(backlog.open, 'defect')}", severe_open(backlog.defects)
    return f"{said}, {severe}." if severe else f"{said}."


def _expected(now: Situation, forecast: Forecast) -> list[str]:
    return [] if _ends(now.plan) else [_expect(now, forecast)]


def _expect(now: Situation, forecast: Forecast) -> str:
    failures, period = forecast.failures(now.period.horizon), now.period.within
    if not failures.high:
        return f"Expect no more {now.data.noun}s {period}."
    if not failures.median:
        return f"Expect few {now.data.noun}s or none ({likely(failures)}) {period}."
    return f"Expect {figure(failures.median)} more ({likely(failures)}) {period}."


def _untested(now: Situation) -> str | None:
    if now.forecast is None:
        return None
    date = now.readiness.date if now.readiness else now.advice and now.advice.time
    lengths = {
        "the planned release" if now.period.planned else "the coming period": now.period.horizon,
        "the “first met” date" if now.readiness else "the date": (date or 0) - now.data.end,
    }
    beyond = [what for what, length in lengths.items() if length > now.forecast.tested_horizon]
    verb = "lies" if len(beyond) == 1 else "lie"
    said = f"{' and '.join(beyond)} {verb} further ahead than the forecast has been back-tested."
    return capital(said) if beyond else None
