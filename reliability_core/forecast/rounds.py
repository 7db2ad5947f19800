"""Scenarios for testing that stops and starts, learnt from the data's own pauses.

Growth is judged on the rounds alone, with the pauses taken out. Each scenario then draws its own
rounds and pauses to come. Where the data shows no pause, nothing changes.
"""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.data import FailureData
from reliability_core.data.pauses import Pauses
from reliability_core.data.team_calendar import Breaks
from reliability_core.data.working_time import without
from reliability_core.forecast.growth_curves import KNOTS
from reliability_core.forecast.posterior import Design
from reliability_core.forecast.scenarios import Scenarios, scenarios

# What is believed before any pause is seen: half a pause begins in 2 weeks of testing, and two
# pauses end in 4 weeks. The data's own pauses soon outweigh both.
_BEGUN, _TESTED_WEEKS = 0.5, 2.0
_ENDED, _PAUSED_WEEKS = 2.0, 4.0
# Against a team's first pause, the odds that a sudden silence is the end of the failures.
_FOR_GOOD = 0.3
# A new build brings new defects. For so many weeks, the next round lies anywhere between today's
# rate and the busiest of the latest weeks, times a factor whose logarithm has this deviation.
_FRESH_WEEKS, _LATEST_WEEKS, _SURPRISE = 2, 8, 0.5
# After so many rounds, testing goes on at the scenario's average pace.
_ROUNDS = 24


def in_rounds(data: FailureData, found: Pauses, design: Design) -> Scenarios:
    """Returns scenarios with pauses, and some without. `data` is on the clock of `found`."""
    plain = scenarios(data, design)
    if not (found.past or found.now):
        return plain
    rounds = without(data.finest, Breaks.of(found.spans))
    busy, size = scenarios(rounds, design), plain.rates.shape[1]
    # NumPy keeps the stream of RandomState the same in every release.
    random, ahead = np.random.RandomState(2), (KNOTS - 1)[:, None] * plain.wave
    off, on, share_tested = _timetable(data.finest, found, random, size)
    ends = np.cumsum(off + on, axis=0)
    tested = np.maximum(ahead - ends[-1], 0) * share_tested
    for end, length in zip(ends, on, strict=True):
        tested += np.clip(ahead - end + length, 0, length)

    clustered = _at(busy.clustered, tested / busy.wave)
    begins, lasts = np.where(off[0] > 0, [0 * on[0], on[0]], on[:2])
    fresh = begins + floats([0 * lasts, np.minimum(lasts, _FRESH_WEEKS * found.week)])
    first, last = _at(busy.clustered, fresh / busy.wave)
    lift = _lift(rounds, busy, found.week, random)
    clustered += (lift - 1) * (np.clip(clustered, first, last) - first)

    # The underlying rate is the average over rounds and pauses.
    pace = found.tested / (data.end - found.since)
    rates = _at(busy.rates, np.broadcast_to(pace * ahead / busy.wave, tested.shape))
    rates *= pace * plain.wave / busy.wave
    rates[-1] *= busy.rates[-1] > 0
    chosen = random.permutation(size) + 0.5 < size * _chance_of_rounds(found)
    rates = np.where(chosen, rates, plain.rates)
    return replace(
        plain,
        rates=frozen(rates),
        clustered=frozen(np.where(chosen, clustered, plain.clustered)),
        testing=frozen(np.where(chosen, tested / share_tested, ahead)),
        week=found.week,
    )


def _chance_of_rounds(found: Pauses) -> float:
    """Returns the chance that the team pauses at all or, in a silence, that this one is a pause."""
    seen = len(found.past)
    if found.now is None:
        return seen / (seen + _BEGUN)
    weeks = found.tested / found.week + _TESTED_WEEKS
    paused = found.paused - found.now.span.length + _PAUSED_WEEKS * found.week
    so_long = (1 + found.now.span.length / paused) ** -(seen + _ENDED)
    pause = (seen + _BEGUN) / weeks * so_long
    return float(pause / (pause + found.now.by_luck * so_long + _FOR_GOOD * _BEGUN / weeks))


def _timetable(
    data: FailureData, found: Pauses, random: np.random.RandomState, size: int
) -> tuple[Floats, Floats, Floats]:
    """By round and scenario, the pause before it and its length. Then each one's share of testing.

    The chances that a pause begins, and that it ends, are uncertain: each scenario has its own.
    """
    week, least = found.week, 1e-3 / found.week
    begin = random.gamma(len(found.spans) + _BEGUN, 1 / (found.tested + _TESTED_WEEKS * week), size)
    end = random.gamma(len(found.past) + _ENDED, 1 / (found.paused + _PAUSED_WEEKS * week), size)
    begin, end = np.maximum(begin, least), np.maximum(end, least)
    off, on = random.exponential(1, (2, _ROUNDS, size)) / floats([end, begin])[:, None]
    if found.now is None:
        # A pause may have begun, unnoticed, since the last failure.
        unseen = data.end - data.times[data.counts > 0][-1] + data.gaps[-1] / 2
        off[0] *= random.exponential(1, size) < begin * unseen
    return off, on, end / (begin + end)


def _lift(
    rounds: FailureData, busy: Scenarios, week: float, random: np.random.RandomState
) -> Floats:
    """In each scenario, how many times as busy as today the next round begins."""
    edges = rounds.end - week * np.arange(_LATEST_WEEKS + 1)[::-1]
    totals = np.interp(edges, np.append(0, rounds.times), np.append(0, rounds.cumulative))
    busiest, today = np.diff(totals).max() * busy.wave / week, np.maximum(busy.rates[0], 1e-9)
    towards = np.maximum(busiest / today, 1) ** random.random_sample(today.size)
    return floats(towards * random.lognormal(-(_SURPRISE**2) / 2, _SURPRISE, today.size))


def _at(table: Floats, waves: Floats) -> Floats:
    """A table of `Scenarios`, read at each scenario's own times from today."""
    place = np.interp(1 + waves, KNOTS, np.arange(KNOTS.size))
    before = np.minimum(place.astype(int), KNOTS.size - 2)
    low, high = (np.take_along_axis(table, before + step, 0) for step in (0, 1))
    return floats(low + (high - low) * (place - before))
