"""Will we be ready on our date, and what is in the way?"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Floats, Mask, floats, frozen
from reliability_core.data import FailureData
from reliability_core.forecast.backlog import Backlog
from reliability_core.forecast.closing import step_of
from reliability_core.forecast.forecasting import Forecast, why_no_forecast
from reliability_core.forecast.open_counts import FURTHEST_STEP
from reliability_core.release.criteria import Criterion, hardly_tested
from reliability_core.release.odds import Odds
from reliability_core.release.ready_dates import chance_curves, first_date, horizons_in_reach
from reliability_core.release.targets import Target, chance_of

LEVELS = (0.5, 0.8, 0.9)


class Question(NamedTuple):
    """`time` is the planned day, or else the end of the coming period."""

    criteria: tuple[Criterion, ...]
    target: Target | None
    mission: float
    confidence: float
    time: float


@dataclass(frozen=True, eq=False)
class Standing:
    """How one criterion stands. The target has no `criterion`.

    `now` is today's figure, and `against` marks the defects that make it up. `chance` is for the
    time assessed, `curve` for each of `Readiness.times`, and `dates` gives the first time with
    each level of chance. `problem` says why these are missing.
    """

    text: str
    criterion: Criterion | None
    now: float | None
    met: bool
    against: Mask | None = None
    problem: str | None = None
    chance: float | None = None
    curve: Floats | None = None
    dates: Mapping[float, float | None] | None = None


@dataclass(frozen=True, eq=False)
class Readiness:
    """All the criteria together. `odds` can answer for other times and assumptions.

    Where the confidence is reached only because testing stops, `if_tested` is the chance that
    testing on at the recent pace would leave.
    """

    criteria: tuple[Standing, ...]
    time: float
    confidence: float
    times: Floats
    chance: float | None
    curve: Floats | None
    dates: Mapping[float, float | None]
    odds: Odds | None
    if_tested: float | None = None

    @property
    def met(self) -> bool:
        return all(each.met for each in self.criteria)

    @property
    def date(self) -> float | None:
        """The first time at which the chance reaches the user's confidence."""
        return self.dates[self.confidence]

    @property
    def in_the_way(self) -> Standing | None:
        """The criterion least likely to be met, unless there is nothing to worry about."""
        if self.chance is None:
            return next((each for each in self.criteria if not each.met), None)
        if self.met and self.chance >= self.confidence:
            return None
        sure = self.chance >= self.confidence
        doubtful = (each for each in self.criteria if not (sure and each.met))
        return min(doubtful, key=lambda each: (round(each.chance or 0, 2), each.met))


def assess(
    data: FailureData,
    forecast: Forecast | None,
    backlog: Backlog | None,
    slowing: bool,
    question: Question,
) -> Readiness:
    criteria, target, mission, confidence, time = question
    time, levels = max(time, data.end), sorted({*LEVELS, confidence})
    standings = [
        _standing(data, each, _problem(data, forecast, backlog, each, time)) for each in criteria
    ]
    if target:
        standings.append(_target_standing(data, forecast, slowing, target, mission, confidence))
    known = [each for each in standings if not each.problem]
    horizons = np.union1d(horizons_in_reach(data), [time - data.end])
    odds, chance, curve, dates = None, None, None, dict.fromkeys(levels)
    if forecast and known:
        asked = tuple(each.criterion for each in known if each.criterion)
        aim = target if len(asked) < len(known) else None
        odds = Odds(data, forecast, backlog, asked, aim, mission)
        horizons, curves = chance_curves(odds, time - data.end, levels)
        chances = curves[:, np.searchsorted(horizons, time - data.end)].tolist()
        found = [{at: first_date(data, horizons, row, at) for at in levels} for row in curves]
        for row, each in enumerate(known):
            told = replace(each, chance=chances[row], curve=curves[row], dates=found[row])
            standings[standings.index(each)] = told
        if len(known) == len(standings):
            chance, curve, dates = chances[-1], curves[-1], found[-1]
    if chance is None:
        odds = None
        if time == data.end and all(each.criterion for each in standings):
            chance = float(all(each.met for each in standings))  # Today needs no forecast.
    times = frozen(data.end + horizons)
    found_so = Readiness(tuple(standings), time, confidence, times, chance, curve, dates, odds)
    return replace(found_so, if_tested=_if_tested(data, found_so))


def _if_tested(data: FailureData, readiness: Readiness) -> float | None:
    """Any backlog drains once nobody tests. Only criteria on open defects are deceived by that."""
    odds, confidence = readiness.odds, readiness.confidence
    if not (data.effort and odds and odds.backlog) or odds.target:
        return None
    time = readiness.time if (readiness.chance or 0) >= confidence else readiness.date
    only_open = all(each.measure == "open" for each in odds.criteria)
    if not (only_open and time and time > data.end and hardly_tested(data, time)):
        return None
    forecast = odds.forecast.scheduled(data.effort.going_on())
    going_on = replace(odds, forecast=forecast, backlog=replace(odds.backlog, forecast=forecast))
    chance = float(going_on.at(floats([time - data.end]))[-1, 0])
    return chance if chance < confidence else None


def _problem(
    data: FailureData,
    forecast: Forecast | None,
    backlog: Backlog | None,
    criterion: Criterion,
    time: float,
) -> str | None:
    if problem := criterion.problem(data):
        return problem
    if forecast is None:
        return why_no_forecast(data)
    if criterion.measure == "open" and time - data.end > FURTHEST_STEP * step_of(data):
        return "the date is too far ahead"
    return backlog.obstacle if backlog and criterion.measure == "open" else None


def _standing(data: FailureData, criterion: Criterion, problem: str | None) -> Standing:
    text = criterion.in_words(data)
    if criterion.problem(data):
        return Standing(text, criterion, None, False, problem=problem)
    now = criterion.now(data)
    return Standing(
        text, criterion, now, now <= criterion.at_most, criterion.against(data), problem
    )


def _target_standing(
    data: FailureData,
    forecast: Forecast | None,
    slowing: bool,
    target: Target,
    mission: float,
    confidence: float,
) -> Standing:
    text = target.in_words(data.tested.clock, mission)
    if forecast is None:
        return Standing(text, None, None, False, problem=why_no_forecast(data))
    now = target.now(forecast, mission)
    if not slowing:
        return Standing(text, None, now, False, problem="failures must be seen to slow first")
    return Standing(
        text, None, now, chance_of(forecast, data, target, mission, data.end) >= confidence
    )
