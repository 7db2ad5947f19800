"""The defects that will be open, in the same scenarios as those that will be found.

The defects are split into parts, such as the severe ones and the rest, and each part is counted
in each scenario. So parts add up to the whole, and chances about several parts are joint.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Ints, Mask, floats
from reliability_core.data import Defects, FailureData
from reliability_core.forecast import draws
from reliability_core.forecast.closing import PACES, Closing, severities, step_of
from reliability_core.forecast.forecasting import Futures

# Steps ahead at which arrivals are tabulated, and ages at which survival is.
_KNOTS = np.append(np.arange(8.0), 7 * 1.12 ** np.arange(1, 90))
FURTHEST_STEP = _KNOTS[-2]
# The mix of new defects is that of the latest ones: a defect's weight fades over so many others.
_MIX_MEMORY = 50
_MIX_TRUST = 5
# Up to this many open defects of a part are followed one by one.
_FOLLOWED = 40
_STREAMS = 8
_MOST_STEPS = 750


class Counts(NamedTuple):
    """By part, scenario and time: the defects open, and those found since today within the week."""

    open: Floats
    new: Floats


@dataclass(frozen=True, eq=False)
class Parts:
    """`of` gives each known defect's part. `waiting` are the open ones that are not deferred."""

    of: Ints
    waiting: Mask

    @property
    def count(self) -> int:
        return int(self.of.max(initial=0)) + 1

    def mix(self, classes: Ints) -> Floats:
        """The weight of each part and class among the defects to come."""
        recent = np.exp(-np.arange(self.of.size)[::-1] / _MIX_MEMORY) + _MIX_TRUST / self.of.size
        weights = np.zeros((self.count, classes.max() + 1))
        np.add.at(weights, (self.of, classes), recent)
        return weights

    def shares(self, scenarios: int) -> Floats:
        """Each part's share of the new defects in each scenario: Dirichlet, as it is uncertain."""
        if self.count == 1:
            return np.ones((1, scenarios, 1))
        weights = self.mix(np.zeros_like(self.of))[:, 0]
        drawn = floats(
            [draws.gamma(weight, _STREAMS * part, scenarios) for part, weight in enumerate(weights)]
        )
        return floats(drawn / drawn.sum(axis=0))


def by_hazard(
    data: FailureData,
    defects: Defects,
    scenarios: Futures,
    closing: Closing,
    parts: Parts,
    horizons: ArrayLike,
    week: float | Floats,
) -> Counts:
    """Every defect, old or new, closes by its own age and severity at the scenario's pace."""
    step, severity = step_of(data), severities(defects)
    ahead = floats(horizons) / step
    knots = _KNOTS[: np.searchsorted(_KNOTS, ahead.max()) + 2]
    arrivals = np.maximum(np.diff(scenarios.clustered_by(data.end + knots * step)), 0)
    size = len(arrivals)
    # Neighbouring scenarios are alike, so the paces take turns.
    rates = (arrivals / np.diff(knots)).reshape(-1, PACES, knots.size - 1).swapaxes(0, 1)
    ages = np.maximum(ahead - knots[:, None], 0)
    recent = np.minimum(ages, week / step)

    def arrived(lived: Floats) -> Floats:
        """The mean count, given the days' worth of arrivals since each knot that still count."""
        return floats(rates @ -np.diff(lived, axis=-2)).swapaxes(0, 1).reshape(size, -1)

    # Fresh reports get attention even in a slow month, so they feel half of the drift.
    staying = np.exp(-np.sqrt(closing.paces)[:, None, None] * closing.accumulated(knots + 0.5))
    found, counts = arrived(recent), []
    for part, (mix, share) in enumerate(zip(parts.mix(severity), parts.shares(size), strict=True)):
        survival, stream = mix @ staying / mix.sum(), _STREAMS * part
        still = arrived(_integral(knots, survival, ages))
        fresh = arrived(_integral(knots, survival, recent))
        earlier, lately, gone = (
            draws.poisson(share * np.maximum(mean, 0), stream + turn)
            for turn, mean in enumerate([still - fresh, fresh, found - fresh], 1)
        )
        waiting = parts.waiting & (parts.of == part)
        lived = (data.end - defects.found[waiting]) / step + 1
        old = _survivors(closing, lived, severity[waiting], ahead, size, stream + 4)
        counts.append((old + earlier + lately, lately + gone))
    return Counts(*floats(counts).swapaxes(0, 1))


def _integral(knots: Floats, values: Floats, limits: Floats) -> Floats:
    """Of each row of `values`, from 0 to each limit."""
    areas = (values[:, 1:] + values[:, :-1]) / 2 * np.diff(knots)
    running = np.cumsum(areas, axis=1) - areas
    place = np.interp(limits, knots, np.arange(knots.size))
    before = np.minimum(place.astype(int), knots.size - 2)
    return floats(running[:, before] + areas[:, before] * (place - before))


def _survivors(
    closing: Closing, ages: Floats, severity: Ints, ahead: Floats, size: int, stream: int
) -> Floats:
    """How many of today's open defects are still open, in each scenario at each time."""
    many: Ints = np.ones(ages.size, np.intp)
    if ages.size > _FOLLOWED:  # Those of one severity and nearly one age stand for each other.
        kinds, many = np.unique(np.round(4 * np.log(ages)) + 1j * severity, return_counts=True)
        ages, severity = np.exp(kinds.real / 4), kinds.imag.astype(int)
    met = closing.accumulated(ages[:, None] + np.append(0, ahead))[severity, np.arange(ages.size)]
    staying = np.exp(-closing.paces[:, None, None] * (met[:, 1:] - met[:, :1]))
    if many.sum() <= _FOLLOWED:
        fates = np.random.RandomState(stream).random_sample((ages.size, size // PACES, PACES, 1))
        stays = fates < staying.swapaxes(0, 1)[:, None]
        return floats(stays.sum(axis=0, dtype=np.int8)).reshape(size, -1)
    mean, variance = (
        np.tile(many @ each, (size // PACES, 1)) for each in (staying, staying * (1 - staying))
    )
    # A Poisson count with its scatter narrowed: exact for a few stragglers, and normal for many.
    scatter = (draws.poisson(mean, stream) - mean) * np.sqrt(variance / np.maximum(mean, 1e-300))
    return floats(np.clip(np.round(mean + scatter), 0, many.sum()))


def by_rate(
    data: FailureData,
    scenarios: Futures,
    rate: float | Floats,
    parts: Parts,
    horizons: ArrayLike,
    week: float | Floats,
) -> Counts:
    """A queue that is worked off at a fixed rate, with no regard to age or severity.

    The rate may differ by scenario.
    """
    ahead = floats(horizons)
    step = step_of(data) * np.ceil(max(ahead.max() / step_of(data), 1) / _MOST_STEPS)
    places = np.round(ahead / step).astype(int)
    knots = step * np.arange(max(places.max(), 1) + 1)
    means = np.maximum(np.diff(scenarios.clustered_by(data.end + knots)), 0).T
    shares, size = parts.shares(means.shape[1])[..., 0], means.shape[1]
    waiting = floats(np.bincount(parts.of[parts.waiting], minlength=parts.count))
    queue, found = np.zeros((2, knots.size, parts.count, size))
    queue[0], random = waiting[:, None], np.random.RandomState(0)
    for day, mean in enumerate(means, 1):
        new = random.poisson(np.minimum(shares * mean, 1e15))
        total = np.maximum((queue[day - 1] + new).sum(axis=0), 1e-9)
        queue[day] = (queue[day - 1] + new) * np.maximum(1 - rate * step / total, 0)
        found[day] = found[day - 1] + new
    # Rounding the running total keeps the parts' sum right.
    whole = np.floor(np.cumsum(queue[places], axis=1) + draws.luck(1, size)[:, 0])
    week_ago = np.maximum(places - np.round(week / step), 0).astype(int)
    counts = np.diff(whole, axis=1, prepend=0), found[places] - found[week_ago]
    return Counts(*(np.moveaxis(each, 0, -1) for each in counts))


def only_new(
    data: FailureData, scenarios: Futures, parts: Parts, horizons: Floats, week: float | Floats
) -> Counts:
    """For data that says nothing of closing, or a question that does not ask."""
    until, since = (
        scenarios.clustered_by(data.end + ahead)
        for ahead in (horizons, np.maximum(horizons - week, 0))
    )
    means = parts.shares(len(until)) * np.maximum(until - since, 0)
    new = floats([draws.poisson(mean, _STREAMS * part + 1) for part, mean in enumerate(means)])
    return Counts(np.full(new.shape, np.nan), new)
