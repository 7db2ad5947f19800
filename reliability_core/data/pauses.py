"""Pauses in testing that the data itself shows: a busy spell, and then a sudden silence."""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from reliability_core.arrays import Floats, floats
from reliability_core.data.clock import WORKING_DAYS
from reliability_core.data.failure_data import FailureData
from reliability_core.data.stretches import week_of
from reliability_core.data.team_calendar import Span
from reliability_core.data.working_time import days_tested, untested, while_testing

# A week is silent with at most this share of the weekly failures just before it.
_TRICKLE = 0.1
# One batch of reports does not make a busy week, so a day counts for at most so many.
_MOST_A_DAY = 3
# After fewer failures a week than this, no silence is sudden.
_BUSY = 3
# Weekly counts are taken to scatter like a negative binomial of this size, even without pauses.
_SCATTER = 4
# A silence is a pause if that scatter would bring it about more rarely than this. Once the team
# has been seen to pause, weaker evidence will do.
_BY_LUCK, _BY_LUCK_AGAIN = 0.01, 0.1
# Asking the user costs less than changing the forecast, so it needs less evidence.
_WORTH_ASKING = 0.02
# So many silences with the weaker evidence show a habit too.
_HABIT = 3
# Only the latest weeks tell of the team's present habits.
_WEEKS = 78
# After so many weeks, and twice the longest pause so far, a silence is no longer taken for a pause.
_LONGEST = 10


class Silence(NamedTuple):
    """A sudden silence. `by_luck` is the chance of so quiet a start if testing had gone on as
    usual."""

    span: Span
    by_luck: float


class Pauses(NamedTuple):
    """The pauses found between `since` and `end`, on the clock of `while_testing`.

    `past` are the pauses that have ended. `now` is a sudden silence that still lasts.
    """

    week: float
    since: float
    end: float
    past: tuple[Span, ...] = ()
    now: Silence | None = None

    @property
    def spans(self) -> tuple[Span, ...]:
        return (*self.past, self.now.span) if self.now else self.past

    @property
    def paused(self) -> float:
        return sum(each.length for each in self.spans)

    @property
    def tested(self) -> float:
        return self.end - self.since - self.paused


def pauses(data: FailureData, by_luck: float = _BY_LUCK) -> Pauses:
    """Finds the pauses in testing. Data with effort has none, as its effort already shows them."""
    tested = while_testing(data).finest
    week = usual_week(tested)
    if data.effort or data.calendar or not tested.failures or not week < tested.end:
        return Pauses(week, 0.0, tested.end)
    edges, totals = _running_total(tested, week)
    answered = [untested(data).worked(span) for span in days_tested(data).spans]
    silences = [
        each
        for each in _silences(edges, totals, week)
        if each.by_luck < _BY_LUCK_AGAIN
        and not any(start < each.span.stop and stop > each.span.start for start, stop in answered)
    ]
    now = silences.pop() if silences and silences[-1].span.stop == tested.end else None
    if len(silences) < _HABIT and all(each.by_luck >= by_luck for each in silences):
        silences, now = [], now if now and now.by_luck < by_luck else None
    past = tuple(each.span for each in silences)
    if now and now.span.length > max([_LONGEST * week, *(2 * each.length for each in past)]):
        return Pauses(week, float(edges[0]), tested.end)
    return Pauses(week, float(edges[0]), tested.end, past, now)


def current_pause(data: FailureData) -> Span | None:
    """The sudden silence in which the data ends, if there is one, in analysis time."""
    if (now := pauses(data, _WORTH_ASKING).now) is None:
        return None
    breaks = untested(data)
    return Span(float(breaks.when(now.span.start, resumed=True)), float(breaks.when(now.span.stop)))


def usual_week(data: FailureData) -> float:
    """A week, or the usual interval if that is longer. Not a number if the data has neither."""
    usual = float(np.median(data.gaps)) if data.kind == "counts" else 0.0
    if data.clock.dated or data.kind == "times":
        return float(np.maximum(week_of(data), usual))
    return max({"days": 7.0, WORKING_DAYS: 5.0}.get(data.clock.unit, 0.0), usual)


def _running_total(data: FailureData, week: float) -> tuple[Floats, Floats]:
    """The ends of the latest intervals, or of days for exact times, and the failures by each."""
    first, edges = max(data.end - _WEEKS * week * (1 - 1e-9), 0.0), np.append(0.0, data.times)
    if data.kind == "times":
        ages = np.arange(0, (data.end - first) * (1 - 1e-9), week / 7)
        edges = np.append(data.end - ages, first)[::-1]
    edges = edges[np.searchsorted(edges, first, "right") - 1 :]
    return edges, np.where(edges > 0, data.failures_by(edges), 0.0)


def _silences(edges: Floats, totals: Floats, week: float) -> list[Silence]:
    """Each stretch of a week or more in which every week is silent, against the time before it."""

    def weekly(running: Floats, weeks: float) -> Floats:
        """Returns the weekly rate over `weeks` weeks after each edge, or before it if that is
        negative."""
        other = np.clip(edges + weeks * week, edges[0], edges[-1])
        length = np.maximum(np.abs(other - edges), week)
        rates = np.abs(np.interp(other, edges, running) - running) * week / length
        return floats(rates.round(6))  # So that ties fall the same way in every unit of time.

    counts, next_week = np.diff(totals), weekly(totals, 1)
    silent = _TRICKLE * np.maximum(weekly(totals, -1), weekly(totals, -2))
    spread = np.append(0, np.cumsum(np.minimum(counts, _MOST_A_DAY * np.diff(edges) * 7 / week)))
    before, after = (np.maximum(weekly(spread, way), weekly(spread, 2 * way)) for way in (-1, 1))
    a_week_on = np.searchsorted(edges, (edges + week) * (1 + 1e-9)) - 1
    whole_week = edges + week <= edges[-1] * (1 + 1e-9)
    found, stop = [], 0
    for start in np.flatnonzero((next_week <= silent) & whole_week & (before >= _BUSY)).tolist():
        if start <= stop:
            continue
        loud = start + np.flatnonzero(next_week[start:] > silent[start])
        stop = int(max(a_week_on[loud[0] - 1], loud[0])) if loud.size else counts.size
        around = before[start] if stop == counts.size else min(before[start], after[stop])
        weeks = float(edges[stop] - edges[start]) / week
        by_luck = _chance_of_so_few((totals[stop] - totals[start]) / weeks, around, min(weeks, 2))
        found.append(Silence(Span(float(edges[start]), float(edges[stop])), by_luck))
    return found


def _chance_of_so_few(seen: float, usual: float, weeks: float) -> float:
    """Returns the chance of at most the weekly rate `seen`. `usual` rests on two weeks, so is
    uncertain."""
    size = 1 / (1 / (_SCATTER * weeks) + 1 / max(2 * usual, 1e-9))
    return float(betainc(size, seen * weeks + 1, size / (size + usual * weeks)))
