"""Equally likely futures, drawn from the posterior by fixed quasi-random numbers."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv, ndtri

from reliability_core.arrays import Floats, Ints, floats, frozen
from reliability_core.data import FailureData
from reliability_core.forecast.draws import running_total
from reliability_core.forecast.growth_curves import KNOTS, growth_curves
from reliability_core.forecast.posterior import Design, posterior
from reliability_core.lazy import lazy

_COUNT = 1000
_STEPS = np.diff(KNOTS)[:, None]
# Change builds up in step with time at first, then levels off: the curves decide the far future.
_CHANGE = (1 - 1 / KNOTS)[:, None]
_WITHIN_A_WAVE = np.minimum(np.arange(KNOTS.size), np.searchsorted(KNOTS, 2))
# Multiples of irrational numbers fill a cube more evenly than random numbers do.
_STRIDES = [1 / _COUNT, 0.8191725133961645, 0.6710436067037893, 0.5497004779019703]
_FOR_ACCOUNT, _FOR_LEVEL, _FOR_DRIFT, _FOR_END = np.outer(_STRIDES, np.arange(_COUNT) + 0.5) % 1
# A scenario has no bound if, at the last knot, as long again would bring this many failures.
_STILL_FINDING = 0.5


@dataclass(frozen=True, eq=False)
class Scenarios:
    """The scenarios from today on, with `Curve`'s methods. Results have a row a scenario and a
    column a time.

    The tables have a row for each knot: `rates` in failures per `wave` of time, and `clustered`
    their integral from today, with bursts and lulls in it. Past the last knot, the rate stays as it
    is. Where testing pauses, `testing` is the amount of it from today, in time at the scenario's
    average pace, and `week` is the length of a week.
    """

    today: float
    wave: float
    found: int
    rates: Floats
    clustered: Floats
    testing: Floats | None = None
    week: float = 0.0

    def intensity(self, times: ArrayLike) -> Floats:
        knot, part = self._locate(times)
        return _between(self.rates, knot, np.minimum(part, 1)).T / self.wave

    def mean(self, times: ArrayLike) -> Floats:
        return self.found + self._new(times)

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        return np.maximum(self._new(stop) - self._new(start), 0.0)

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return np.exp(-self.expected(times, floats(times) + floats(mission)))

    def remaining(self, times: ArrayLike) -> Floats:
        return np.maximum(self._ever(self._means) - self._new(times), 0.0)

    def clustered_by(self, times: ArrayLike) -> Floats:
        """The Poisson mean of the new failures by each time."""
        knot, part = self._locate(times)
        beyond = np.maximum(part - 1, 0) * _STEPS[-1] * self.rates[-1]
        return floats(_between(self.clustered, knot, np.minimum(part, 1)) + beyond).T

    def clustered_after(self, times: ArrayLike) -> Floats:
        """The Poisson mean of all the failures after each time."""
        return np.maximum(self._ever(self.clustered) - self.clustered_by(times), 0.0)

    def tested_by(self, times: Floats) -> Floats:
        """The testing from today until each time: negative for the past."""
        if self.testing is None:
            return floats(times - self.today)[None]
        return floats(
            _between(self.testing, *self._locate(times)).T + (times - self.today).clip(max=0)
        )

    @lazy
    def _means(self) -> Floats:
        return _integral(self.rates)

    def _ever(self, table: Floats) -> Floats:
        return np.where(self.rates[-1] > 0, np.inf, table[-1])[:, None]

    def _new(self, times: ArrayLike) -> Floats:
        """The integral of `intensity` from today."""
        knot, part = self._locate(times)
        inside = np.minimum(part, 1)
        late = inside**2 / 2 + (part - inside)
        new = self.rates[knot] * ((part - late) * _STEPS[knot])
        new += self.rates[knot + 1] * (late * _STEPS[knot])
        new += self._means[knot]
        return floats(new.T)

    def _locate(self, times: ArrayLike) -> tuple[Ints, Floats]:
        """The knot before each time, and how much of the step to the next has passed."""
        scaled = 1 + np.maximum(np.atleast_1d(floats(times)) - self.today, 0.0) / self.wave
        knot = np.minimum(np.searchsorted(KNOTS, scaled, "right"), KNOTS.size - 1) - 1
        return knot, (scaled - KNOTS[knot])[:, None] / _STEPS[knot]


def scenarios(data: FailureData, design: Design) -> Scenarios:
    accounts = posterior(data.finest, design)
    drawn = np.searchsorted(np.cumsum(accounts.weight), _FOR_ACCOUNT)
    level = gammaincinv(accounts.evidence[drawn], _FOR_LEVEL) / accounts.exposure[drawn]
    rates = level * _course(accounts.curve[drawn], accounts.drift[drawn], design)
    rates[-1, rates[-1] * KNOTS[-1] < _STILL_FINDING] = 0
    bursts = _bursts(design.bursts)[accounts.burst[drawn], np.arange(_COUNT)].T
    clustered = _integral(rates, bursts)
    return Scenarios(data.end, accounts.wave, data.failures, frozen(rates), clustered)


def _course(curve: Ints, drift: Floats, design: Design) -> Floats:
    """Each scenario's rate at each knot, for a level of 1 today.

    The more a level has drifted off its curve, the less the curve is trusted: the rate follows
    less of its rise or fall for one wave's length, and the work is likelier to wind down at once.
    """
    distrust = 1 - 1 / (1 + (drift / design.half_trust) ** 4)
    logs = growth_curves().log_rates.take(curve, axis=1)
    logs -= distrust * (logs[_WITHIN_A_WAVE] - logs[0])
    spread = np.sqrt(_CHANGE) * (design.lasting * drift)
    logs += spread * (ndtri(_FOR_DRIFT) - spread / 2)  # The drift's mean is 1.
    logs += np.log(design.left) * (design.winding_down * distrust * _CHANGE > _FOR_END)
    return floats(np.exp(logs))


@lru_cache(1)
def _bursts(sizes: tuple[float, ...]) -> Floats:
    """Factors with mean 1, by size of burst, scenario and step."""
    noise = floats(sizes)[:, None, None] ** 2 / _STEPS.T
    # NumPy keeps the stream of RandomState the same in every release.
    random = np.random.RandomState(0)
    return frozen(random.gamma(1 / noise, noise, (len(sizes), _COUNT, _STEPS.size)))


def _integral(rates: Floats, factors: Floats | float = 1.0) -> Floats:
    """Integrates a table of rates from today to each knot. Each step may have a factor of its
    own."""
    table = np.zeros_like(rates)
    np.add(rates[:-1], rates[1:], out=table[1:])
    table[1:] *= _STEPS / 2
    table[1:] *= factors
    running_total(table).flags.writeable = False
    return table


def _between(table: Floats, knot: Ints, part: Floats) -> Floats:
    return table[knot] + (table[knot + 1] - table[knot]) * part
