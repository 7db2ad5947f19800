"""Assesses the exit criteria: the chance of being ready on the date, and what is in the way."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import Floats, Mask, floats, frozen
from reliability_core.data import FailureData
from reliability_core.forecast.backlog import WhatIf, why_no_closings
from reliability_core.forecast.forecasting import Forecast, why_no_forecast
from reliability_core.forecast.paths import Simulate, simulator
from reliability_core.forecast.quiet_week import going_on, hardly_tested, suspected_pause
from reliability_core.forecast.steps import FURTHEST_STEP, step_of, steps_to
from reliability_core.release.checklist import Check
from reliability_core.release.criteria import Criterion, marked
from reliability_core.release.odds import Odds, Question
from reliability_core.release.shortfall import deferral_order
from reliability_core.release.status import Status, status_of
from reliability_core.release.targets import Target, chance_of
from reliability_core.short_repr import short_repr

LEVELS = (0.5, 0.8, 0.9)
_NOT_SLOWING = {
    "steady": "{}s are not clearly slowing, and must be seen to slow first",
    "speeding-up": "{}s are speeding up, and must be seen to slow first",
    "too-few": "it is too early to tell a trend, and {}s must be seen to slow first",
}

Dates = Mapping[float, float | None]


@short_repr("text", "now", "met", "chance")
@dataclass(frozen=True, eq=False)
class Standing:
    """How one criterion stands. The target has no `criterion`.

    `now` is today's figure, without the `waived` defects. It includes the `deferred` ones, though
    they do not keep it from being `met`. `chance` is for the time assessed, and `curve` for each of
    `Readiness.times`. `dates` gives the time by which it has been met, with each level of chance.
    `problem` says why these are missing.
    """

    text: str
    criterion: Criterion | None
    now: float | None
    met: bool
    waived: int = 0
    deferred: int = 0
    problem: str | None = None
    chance: float | None = None
    curve: Floats | None = None
    dates: Dates | None = None

    @property
    def waits_for_slowing(self) -> bool:
        """Whether this target has no odds because failures are not slowing. For a target that has a
        figure, that is the only possible reason."""
        return self.criterion is None and self.now is not None and self.problem is not None

    @property
    def on_open(self) -> bool:
        """Whether closing defects helps it."""
        return self.criterion is not None and self.criterion.measure == "open"


@short_repr("status.value", "met", "chance")
@dataclass(frozen=True, eq=False)
class Readiness:
    """All the criteria together.

    `chance` and `curve` are for being met on a day. `chance_by`, `curve_by` and `dates` are for
    being met on some day up to then. None of them allows for the checklist.

    Where the confidence is reached only because testing stops, `if_tested` is the chance that
    testing on at the recent pace would leave. `paused` says that testing may have stopped already.
    `waived` counts the waived defects that would count against a criterion today. While
    `pending`, a date that is missing has not been sought yet. If the planned day has
    passed, today is assessed.
    """

    criteria: tuple[Standing, ...]
    today: float
    time: float
    planned: bool
    confidence: float
    deferred: Mask
    waived: int
    times: Floats
    dates: Dates
    chance: float | None = None
    chance_by: float | None = None
    curve: Floats | None = None
    curve_by: Floats | None = None
    odds: Odds | None = None
    if_tested: float | None = None
    paused: bool = False
    open_doubted: bool = False
    pending: bool = False
    checklist: tuple[Check, ...] = ()

    @property
    def criteria_met(self) -> bool:
        """Whether all criteria are met today, whatever the checklist says."""
        return all(each.met for each in self.criteria)

    @property
    def judged(self) -> bool:
        """Whether the data can say how each limit on defects stands today."""
        return not any(each.criterion and each.now is None for each in self.criteria)

    @property
    def unchecked(self) -> tuple[Check, ...]:
        return tuple(each for each in self.checklist if not each.done)

    @property
    def met(self) -> bool:
        return self.criteria_met and not self.unchecked

    @property
    def due(self) -> bool:
        """Whether the planned day has come."""
        return self.planned and self.time <= self.today

    @property
    def sure(self) -> bool:
        return self.chance is not None and self.chance >= self.confidence

    @property
    def too_clean(self) -> bool:
        """Whether a limit is met in an export without open defects, but is unlikely at its pace."""
        limits = (each for each in self.criteria if each.on_open and each.chance is not None)
        unlikely = any((each.chance or 0) < 0.5 for each in limits)
        return self.open_doubted and self.criteria_met and not self.planned and unlikely

    @property
    def status(self) -> Status:
        return status_of(self.met, self._chance_in_time, self.confidence, self.planned)

    @property
    def date(self) -> float | None:
        """The time by which the criteria have been met, with the user's confidence."""
        return self.dates[self.confidence]

    @property
    def in_the_way(self) -> Standing | None:
        """The criterion least likely to be met, unless there is nothing to worry about."""
        unmet = [each for each in self.criteria if not each.met]
        if self.chance is None:
            return next(iter(unmet), None)
        doubtful = unmet if self.sure or (unmet and not self.planned) else self.criteria
        return min(doubtful, key=lambda each: (round(each.chance or 0, 2), each.met), default=None)

    @property
    def _chance_in_time(self) -> float | None:
        """The chance of being ready on the planned day or, without one, on any day in reach."""
        if self.due and self.unchecked:
            return 0.0
        if not self.criteria:
            return 1.0 if self.met else None
        if not self.judged or self.too_clean:
            return None
        if any(each.waits_for_slowing for each in self.criteria):
            return 0.0
        if self.criteria_met and self.paused and (self.sure or not self.planned):
            return None
        if self.criteria_met and not self.planned:
            return 1.0
        if self.if_tested is not None and (self.sure or not self.planned):
            return self.if_tested
        if self.planned:
            return self.chance
        return None if self.curve_by is None else float(self.curve_by[-1])


def assess(
    data: FailureData,
    forecast: Forecast | None,
    simulate: Simulate | None,
    trend: str,
    question: Question,
    what_if: WhatIf,
) -> Readiness:
    """Assesses the criteria. `simulate` is given whenever `forecast` is. Only a target needs
    `trend`."""
    question = question._replace(time=max(question.time, data.end))
    criteria, target, mission, confidence, time, planned, pending = question
    problems = [_problem(data, forecast, what_if, each, time) for each in criteria]
    known = tuple(each for each, problem in zip(criteria, problems, strict=True) if not problem)
    asked, odds = (
        question._replace(criteria=known, target=target if trend == "slowing" else None),
        None,
    )
    if simulate and (asked.criteria or asked.target):
        odds = Odds(data, asked, what_if, simulate, question.steps(data))
    waived = marked(data, what_if.waived)
    if odds and odds.limits_on_open:
        deferred = odds.deferred
    else:
        order = deferral_order(data, criteria, waived) if what_if.deferred else []
        deferred = marked(data, order[: what_if.deferred])
    standings = [
        _standing(data, each, problem, waived, deferred)
        for each, problem in zip(criteria, problems, strict=True)
    ]
    if target:
        standings.append(_target_standing(data, forecast, trend, target, mission, confidence))
    against = [each.against(data) for each in criteria if waived.any() and not each.problem(data)]
    readiness = Readiness(
        tuple(standings),
        data.end,
        time,
        planned,
        confidence,
        deferred,
        waived=int((np.any(against, axis=0) & waived).sum()),
        times=frozen(np.unique([data.end, time])),
        dates=dict.fromkeys(sorted({*LEVELS, confidence})),
        pending=pending,
        open_doubted=bool(data.defects and data.defects.open_doubted),
        paused=not all(each.on_open for each in standings) and suspected_pause(data),
    )
    readiness = _with_odds(readiness, odds) if odds else readiness
    judged = standings and all(each.criterion and each.now is not None for each in standings)
    if readiness.chance is None and time == data.end and judged:  # Today needs no forecast.
        met = float(readiness.criteria_met)
        return replace(readiness, chance=met, chance_by=met)
    return replace(readiness, if_tested=_if_tested(data, readiness))


def _with_odds(readiness: Readiness, odds: Odds) -> Readiness:
    data, time = odds.data, readiness.time
    times = data.end + odds.paths.arrivals.horizons
    # Rounding must not put a step just before or after the time assessed.
    times = times[~np.isclose(times - data.end, time - data.end, 1e-9, 0)]
    times = frozen(np.union1d(times, [time]))
    (on, by), at = odds.curves(times), np.searchsorted(times, time)
    dates = [{level: _first(times, row >= level) for level in readiness.dates} for row in by]
    standings = list(readiness.criteria)
    known = [place for place, each in enumerate(standings) if not each.problem]
    for row, place in enumerate(known):
        chance = float(on[row, at])
        standings[place] = replace(standings[place], chance=chance, curve=on[row], dates=dates[row])
    readiness = replace(readiness, criteria=tuple(standings), times=times)
    if len(known) < len(standings):
        return readiness
    return replace(
        readiness,
        chance=float(on[-1, at]),
        chance_by=float(by[-1, at]),
        curve=on[-1],
        curve_by=by[-1],
        dates=dates[-1],
        odds=odds,
    )


def _first(times: Floats, reached: Mask) -> float | None:
    return float(times[reached.argmax()]) if reached.any() else None


def _if_tested(data: FailureData, readiness: Readiness) -> float | None:
    """Returns the chance if testing went on, where the criteria are met only because it stops.

    Any backlog empties once nobody tests. That misleads only criteria on open defects.
    """
    odds, on_the_day = readiness.odds, readiness.sure and readiness.planned
    time = readiness.time if on_the_day else readiness.date
    if not (odds and time and time > data.end and all(each.on_open for each in readiness.criteria)):
        return None
    if not hardly_tested(data, time):
        return None
    paths, forecast = odds.paths, going_on(odds.forecast, data)
    simulate = simulator(data, forecast, paths.closing, paths.arrivals.part_of)
    tested = replace(
        odds, simulate=simulate, steps=steps_to(data, max(time, readiness.time) - data.end)
    )
    on, by = tested.curves(floats(readiness.times[readiness.times <= time]))
    chance = float((on if on_the_day else by)[-1, -1])
    return chance if chance < readiness.confidence else None


def _problem(
    data: FailureData, forecast: Forecast | None, what_if: WhatIf, criterion: Criterion, time: float
) -> str | None:
    if problem := criterion.problem(data):
        return problem
    if forecast is None:
        return why_no_forecast(data)
    if time - data.end > FURTHEST_STEP * step_of(data):
        return "the date is too far ahead"
    return why_no_closings(data, forecast, what_if) if criterion.measure == "open" else None


def _standing(
    data: FailureData, criterion: Criterion, problem: str | None, waived: Mask, deferred: Mask
) -> Standing:
    text = criterion.in_words(data)
    if criterion.problem(data):
        return Standing(text, criterion, None, False, problem=problem)
    now = criterion.now(data, waived)
    put_off = int((criterion.among(data) & deferred).sum()) if criterion.measure == "open" else 0
    met = now - put_off <= criterion.at_most
    return Standing(text, criterion, now, met, criterion.now(data) - now, put_off, problem)


def _target_standing(
    data: FailureData,
    forecast: Forecast | None,
    trend: str,
    target: Target,
    mission: float,
    confidence: float,
) -> Standing:
    text = target.in_words(data.tested.clock, mission)
    if forecast is None:
        return Standing(text, None, None, False, problem=why_no_forecast(data))
    now = target.now(forecast, mission)
    if trend != "slowing":
        return Standing(text, None, now, False, problem=_NOT_SLOWING[trend].format(data.noun))
    return Standing(
        text, None, now, chance_of(forecast, data, target, mission, data.end) >= confidence
    )
