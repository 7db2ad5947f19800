"""Equally likely futures, drawn from the posterior by fixed quasi-random numbers."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtri

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import FailureData
from reliability_core.decision import shapes
from reliability_core.decision.posterior import posterior

COUNT = 1000
# Times from today on, as multiples of the time observed: close together at first, then sparse.
KNOTS = 1 + 0.1 * np.expm1(np.linspace(0, np.log(1000), 80))
_STEPS = np.diff(KNOTS)[:, None]
_ORDER = np.arange(COUNT) + 0.5
_UNIFORMS = _ORDER / COUNT, _ORDER * 0.7548776662466927 % 1, _ORDER * 0.5698402909980532 % 1


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Answers like a `Curve`, from today on, with a row for each scenario and a column a time.

    The tables have a row for each knot: `rates` in failures per time observed, `means` their
    integral from today, and `clustered` that integral with bursts and lulls in it.
    """

    today: float
    found: int
    rates: Floats
    means: Floats
    clustered: Floats

    def intensity(self, times: ArrayLike) -> Floats:
        knot, part = self._locate(times)
        return _between(self.rates, knot, np.minimum(part, 1)).T / self.today

    def mean(self, times: ArrayLike) -> Floats:
        return self.found + self._new(times)

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        return np.maximum(self._new(stop) - self._new(start), 0.0)

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return np.exp(-self.expected(times, floats(times) + floats(mission)))

    def remaining(self, times: ArrayLike) -> Floats:
        return np.maximum(self._ever(self.means) - self._new(times), 0.0)

    def clustered_by(self, times: ArrayLike) -> Floats:
        """The Poisson mean of the new failures by each time."""
        return _between(self.clustered, *self._locate(times)).T

    def clustered_after(self, times: ArrayLike) -> Floats:
        """The Poisson mean of all the failures after each time."""
        return np.maximum(self._ever(self.clustered) - self.clustered_by(times), 0.0)

    def _ever(self, table: Floats) -> Floats:
        """A scenario that is still finding faults at the last knot sets no bound."""
        return np.where(self.rates[-1] * KNOTS[-1] < 0.5, table[-1], np.inf)[:, None]

    def _new(self, times: ArrayLike) -> Floats:
        """The integral of `intensity` from today."""
        knot, part = self._locate(times)
        inside = np.minimum(part, 1)
        late = inside**2 / 2 + (part - inside)
        new = self.rates[knot] * ((part - late) * _STEPS[knot])
        new += self.rates[knot + 1] * (late * _STEPS[knot])
        new += self.means[knot]
        return floats(new.T)

    def _locate(self, times: ArrayLike) -> tuple[Ints, Floats]:
        """The knot before each time, and how much of the step to the next has passed."""
        scaled = np.maximum(np.atleast_1d(floats(times)) / self.today, 1.0)
        knot = np.minimum(np.searchsorted(KNOTS, scaled, "right"), KNOTS.size - 1) - 1
        return knot, (scaled - KNOTS[knot])[:, None] / _STEPS[knot]


def scenarios(data: FailureData) -> Scenarios:
    accounts = posterior(data)
    for_account, for_level, for_drift = _UNIFORMS
    drawn = np.searchsorted(np.cumsum(accounts.weight), for_account)
    level = gammaincinv(accounts.evidence[drawn], for_level) / accounts.exposure[drawn]
    drift = np.sqrt(1 - 1 / KNOTS)[:, None] * accounts.drift[drawn] * ndtri(for_drift)
    rates = shapes.rates(KNOTS).T[:, accounts.shape[drawn]] * level * np.exp(drift)
    steps = (rates[:-1] + rates[1:]) / 2 * _STEPS
    clustering = accounts.clustering[drawn]
    # NumPy keeps the stream of RandomState the same in every release.
    bursts = np.random.RandomState(0).gamma(steps / clustering, clustering)
    return Scenarios(data.end, data.failures, rates, _running(steps), _running(bursts))


def _running(steps: Floats) -> Floats:
    return np.cumsum(np.pad(steps, ((1, 0), (0, 0))), axis=0)


def _between(table: Floats, knot: Ints, part: Floats) -> Floats:
    return table[knot] + (table[knot + 1] - table[knot]) * part
