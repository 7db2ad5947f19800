"""How quickly defects get closed: by their age, their severity, and the team's pace of late.

A defect's hazard of closing is a rate for its age, times a factor for its severity, times the
pace. Open defects count as not closed yet, and recent months weigh most.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, gammaincinv, ndtri, softmax, xlogy

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast import draws
from reliability_core.forecast.steps import step_of
from reliability_core.lazy import lazy

PACES = 25
_EVEN = (np.arange(PACES) + 0.5) / PACES
# Bands of age, in days at risk. A defect can be closed on the day it is found.
_AGES = floats([0, 1, 3, 7, 14, 28, 56, 112, 224, 448, 896, 1e30])
_MIDDLES = np.append((_AGES[:-2] + _AGES[1:-1]) / 2, 1400)
# From a hazard that does not change with age, to one that falls faster than 1 / age.
_DECLINES = np.linspace(0, 1.25, 11)[:, None]
_PAST_MONTHS = 12
_PAST_DAYS = 112
# Weekends and busy days give this much variance to a day's closings, and even out within a week.
_USUAL_UNEVENNESS = 1.0
# The pace's logarithm gains up to this standard deviation, and half of it with weekly batches.
_BATCH_DOUBT = 0.6
_WEEKLY_BATCHES = 5.0
_MOST_PER_BATCH = 1.5


@dataclass(frozen=True)
class ClosingDesign:
    """The constants of closing. `python -m tests.backtests.open_defects` tries others.

    `memory` and `pace_memory` are the days over which old evidence fades. An estimate is drawn
    towards its expectation as if by `trust` closings. `drift` is the pace's relative standard
    deviation, until the team's own past months, which weigh against `months`, show another.
    `urgency` is how many times as fast the worst severity is expected to close as the mildest,
    when both are a month old. `neglect` is the variance of a defect's own hidden factor, for a team
    whose hazard falls as 1 / age. A team that closes old defects as readily as new ones has none.
    """

    memory: float = 365
    pace_memory: float = 56
    trust: float = 12
    drift: float = 0.35
    months: float = 2
    urgency: float = 4
    neglect: float = 1.4


@dataclass(frozen=True, eq=False)
class Closing:
    """The fitted hazards of closing. Ages are in steps: days, or the intervals of undated counts.

    `hazards` has a row for each severity and a column for each band of age. `paces` are equally
    likely factors on all of them. `batching` is the variance of a step's work on closing, which
    is 1 on average. `neglect` is the variance of each open defect's own factor.
    """

    hazards: Floats
    paces: Floats
    batching: float = 0.0
    neglect: float = 0.0

    def accumulated(self, ages: ArrayLike) -> Floats:
        """The hazard met by each age, with a first axis for severity."""
        ages = floats(ages)
        band = np.searchsorted(_AGES[:-1], ages, "right") - 1
        return floats(self._by_band[:, band] + self.hazards[:, band] * (ages - _AGES[band]))

    def needed(self, exponentials: Floats) -> Floats:
        """The hazard that each open defect must meet to be closed, from standard exponentials.

        With neglect, each has a hidden gamma factor on its hazard, so some are hardly ever closed.
        The factor's mean is over 1, so that the typical defect is closed about as soon as without.
        """
        if not self.neglect:
            return exponentials
        return np.expm1(self.neglect * exponentials) / (self.neglect * (1 + self.neglect / 3))

    def most_luck(self, hazard: Floats) -> Floats:
        """Returns the largest exponential whose `needed` hazard can be within `hazard`."""
        return hazard * (1 + self.neglect / 3)

    def met_by(self, severity: int, ages: Floats) -> Floats:
        """The hazard that a defect of one severity has met by each age."""
        return floats(np.interp(ages, _AGES, self._by_band[severity]))

    def age_at(self, severity: int, hazard: Floats) -> Floats:
        """The age by which a defect has met so much hazard."""
        return floats(np.interp(hazard, self._by_band[severity], _AGES))

    def clocks(self, ends: Ints) -> Ints:
        """For each pace: the steps' worth of closing that is done by each of `ends`."""
        if not self.batching:
            return np.tile(ends, (PACES, 1))
        lengths, which = np.unique(np.diff(ends), return_inverse=True)
        done = self.batching * gammaincinv(lengths[:, None] / self.batching, _EVEN)
        done *= (lengths / done.mean(axis=1))[:, None]
        turns = draws.stream("batches").random_sample((which.size, PACES)).argsort(axis=1)
        return np.pad(
            done[which[:, None], turns].cumsum(axis=0).T.round(), ((0, 0), (1, 0))
        ).astype(np.intp)

    @lazy
    def _by_band(self) -> Floats:
        return np.cumsum(np.pad(self.hazards * np.diff(_AGES), ((0, 0), (1, 0))), axis=1)


def severities(defects: Defects) -> Ints:
    """Each defect's place among the severities, worst first."""
    severity = defects.meaning("severity")
    return severity.first_listed if severity else np.zeros(defects.size, np.intp)


def closing(data: FailureData, defects: Defects, design: ClosingDesign) -> Closing:
    timed = ~np.isnan(defects.closed)
    step, severity = step_of(data), severities(defects)
    ages, waits = (data.end - defects.found) / step + 1, (defects.closed - defects.found) / step + 1
    tally = partial(_tally, ages[timed], waits[timed], severity[timed], severity.max() + 1)
    # Without dates a step is an interval, which is taken for about a week.
    days = 1 if data.clock.dated else 7
    closed, exposed = tally(design.memory / days)
    if defects.individual:
        chances = _by_age_and_severity(closed, exposed, _urgencies(defects, design), design.trust)
    else:  # Counts do not say which defects were fixed, so all have the same chance.
        chances = np.full(closed.shape, (closed.sum() + 0.5) / (exposed.sum() + 1))
    lately, exposed_lately = tally(design.pace_memory / days)
    pace = (lately.sum() + design.trust) / ((chances * exposed_lately).sum() + design.trust)
    hazards = -np.log1p(-np.minimum(chances * pace, 0.99))
    drift = _drift(Closing(chances, floats([1])), ages[timed], waits[timed], 28 / days, design)
    steadiness = 1 / (drift**2 + 1 / (closed.sum() + 2))
    # Gamma, with a mean under 1: the less steady a team, the more it lets old defects lie.
    paces = gammaincinv(steadiness, _EVEN) / (steadiness + 0.5)
    if not defects.individual:
        return Closing(hazards, floats(paces))
    neglect = design.neglect * float(_declines(closed, exposed)[0] @ _DECLINES[:, 0])
    batching = _batching(Closing(chances, floats([1])), ages[timed], waits[timed])
    return _in_batches(Closing(hazards, floats(paces), batching, neglect))


def _in_batches(seen: Closing) -> Closing:
    """Adjusts for closing in batches. Uneven work closes fewer defects, so hazards must exceed
    those seen.

    A few batches also say less about the pace than as many single closings would.
    """
    if not seen.batching:
        return seen
    per_batch = np.minimum(seen.hazards * seen.batching, _MOST_PER_BATCH)
    doubt = _BATCH_DOUBT * seen.batching / (seen.batching + _WEEKLY_BATCHES)
    hazards, paces = seen.hazards * exprel(per_batch), seen.paces * np.exp(doubt * ndtri(_EVEN))
    return replace(seen, hazards=hazards, paces=paces)


def _tally(
    ages: Floats, waits: Floats, severity: Ints, severities: int, memory: float
) -> tuple[Floats, Floats]:
    """Closings and days at risk, by severity and band of age, each faded by how long ago it was."""
    closed = np.zeros((severities, _MIDDLES.size))
    done = np.isfinite(waits)
    bands = np.searchsorted(_AGES, waits[done] - 0.5) - 1
    np.add.at(closed, (severity[done], bands), np.exp((waits[done] - 0.5 - ages[done]) / memory))
    reached = np.minimum(_AGES, np.minimum(ages, waits)[:, None])
    at_risk = memory * np.diff(np.exp((reached - ages[:, None]) / memory))
    return closed, floats([np.bincount(severity, band, severities) for band in at_risk.T]).T


def _urgencies(defects: Defects, design: ClosingDesign) -> Floats:
    """Returns the prior factor on the hazard for each severity and age.

    Any fresh report may be closed at once, but only the mild ones are left to grow old.
    """
    severity = defects.meaning("severity")
    if severity is None:
        return np.ones((1, _MIDDLES.size))
    ranked = sum(value in severity.order for value in severity.values)
    places = np.linspace(0.5, -0.5, ranked) * (ranked > 1)
    places = np.pad(places, (0, len(severity.values) - ranked))
    return floats(design.urgency ** np.outer(places, np.log1p(_MIDDLES) / np.log1p(28)))


def _by_age_and_severity(
    closed: Floats, exposed: Floats, urgencies: Floats, trust: float
) -> Floats:
    """Returns hazards shrunk towards a pattern in which severity matters, unless the data shows
    otherwise."""
    urgencies = urgencies[: len(closed)]
    patterns = floats([_pattern(closed, exposed, urgencies**power, trust) for power in (0, 1)])
    support = (xlogy(closed, patterns) - patterns * exposed).sum(axis=(1, 2))
    expected = np.average(patterns, 0, softmax(support + np.log([1, trust])))
    return floats(expected * (closed + trust) / (expected * exposed + trust))


def _pattern(closed: Floats, exposed: Floats, urgencies: Floats, trust: float) -> Floats:
    """Returns hazards shrunk towards a smooth decline with age, which extends to ages not yet
    seen."""
    by_age, at_risk = closed.sum(axis=0), (urgencies * exposed).sum(axis=0)
    weights, curves = _declines(closed, urgencies * exposed)
    smooth = np.exp(weights @ np.log(curves))
    rates = smooth * (by_age + trust) / (smooth * at_risk + trust)
    factors = (closed.sum(axis=1) + trust) / ((urgencies * exposed) @ rates + trust)
    return floats(urgencies * np.outer(factors, rates))


def _declines(closed: Floats, exposed: Floats) -> tuple[Floats, Floats]:
    """How well each smooth decline with age fits, and its hazard for each band."""
    curves = (_MIDDLES + 1) ** -_DECLINES
    curves *= (closed.sum() + 0.5) / (curves @ exposed.sum(axis=0) + 1e-9)[:, None]
    return softmax(xlogy(closed.sum(axis=0), curves).sum(axis=1)), curves


def _by_period(
    usual: Closing, ages: Floats, waits: Floats, length: float, periods: int
) -> tuple[Floats, Floats]:
    """The closings in each of the last periods, and those expected of the defects then open."""
    recent = ages - waits <= length * periods
    ages, waits = ages[recent], waits[recent]
    ends = ages[:, None] - length * np.arange(periods, -1, -1)
    overall = Closing(usual.hazards.mean(axis=0, keepdims=True), usual.paces)
    expected = np.diff(overall.met_by(0, np.clip(ends, 0, waits[:, None])).sum(axis=0))
    closed = np.diff((waits[:, None] <= ends + 0.5).sum(axis=0))
    return floats(closed), expected * (closed.sum() + 0.5) / (expected.sum() + 1e-9)


def _batching(usual: Closing, ages: Floats, waits: Floats) -> float:
    """How unevenly the closings fell on the latest days, beyond chance and the working week."""
    closed, expected = _by_period(usual, ages, waits, 1, _PAST_DAYS)
    variance = ((closed - expected) ** 2 - expected).sum() / (expected @ expected + 1)
    return max(float(variance) - _USUAL_UNEVENNESS, 0)


def _drift(
    usual: Closing, ages: Floats, waits: Floats, month: float, design: ClosingDesign
) -> float:
    """How far each past month's closings lay from their expectation, beyond chance."""
    closed, expected = _by_period(usual, ages, waits, month, _PAST_MONTHS)
    excess = (np.log(closed + 0.5) - np.log(expected + 0.5)) ** 2 - 1 / (expected + 0.5)
    worth = (expected / (expected + design.trust)) ** 2
    variance = (design.months * design.drift**2 + worth @ excess) / (design.months + worth.sum())
    return float(np.sqrt(max(variance, (design.drift / 4) ** 2)))
