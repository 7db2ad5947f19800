"""Models in which the failure rate changes in steps, as faults are found and fixed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import FailureData
from reliability_core.lazy import lazy
from reliability_core.models.axes import ALMOST_ZERO, fraction, from_zero
from reliability_core.models.model import Model, ModelCurve, Values
from reliability_core.models.unbounded import CONSTANT_RATE
from reliability_core.short_repr import short_repr


@short_repr("total")
@dataclass(frozen=True, eq=False)
class HistoryCurve(ModelCurve):
    """A curve that adds up the rate along the observed history, and then projects it.

    The history has one stage for each observation, and a last one that is still open.
    """

    data: FailureData

    @lazy
    def _starts(self) -> Floats:
        return np.append(0.0, self.data.times)

    def _stage(self, times: Floats) -> Ints:
        return np.asarray(np.searchsorted(self.data.times, times, "right"))

    def _split(self, times: ArrayLike) -> tuple[Floats, Floats]:
        """Each time as its part within the observation, and its part beyond."""
        times = floats(times)
        return np.clip(times, 0, self.data.end), np.maximum(times - self.data.end, 0)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class StepModel(Model):
    """A model whose rate after `found` failures is a first rate times `share(found, fall)`.

    `fall` turns the number of failures and the axis value into the model's own measure of how
    fast the rate falls. `fade` gives the share expected after a time to come, and `ahead` the
    failures in it. Both take that time multiplied by the first rate, the share now, and `fall`.
    """

    share: Callable[[Floats, Floats], Floats]
    fall: Callable[..., Floats]
    fade: Callable[[Floats, Floats, Floats], Floats]
    ahead: Callable[[Floats, Floats, Floats], Floats]
    to_user: Callable[[Floats, Floats], Values]
    from_user: Callable[..., Values]
    takes_time_zero: bool = True

    def _curve(self, values: Values, data: FailureData) -> ModelCurve:
        rate, fall = self.from_user(*values)
        return StepCurve(data, self, rate, fall)


@dataclass(frozen=True, eq=False, repr=False)
class StepCurve(HistoryCurve):
    model: StepModel
    first_rate: Floats
    fall: Floats

    @property
    def total(self) -> float:
        return float(self.mean(math.inf))

    @property
    def parameters(self) -> Values:
        return self.model.to_user(self.first_rate, self.fall)

    @np.errstate(divide="ignore")
    def log_terms(self, data: FailureData) -> Floats:
        return np.log(self._rates[:-1] * (data.gaps if data.kind == "counts" else 1))

    def mean(self, times: ArrayLike) -> Floats:
        return self.expected(0.0, times)

    def expected(self, start: ArrayLike, stop: ArrayLike) -> Floats:
        (past_start, future_start), (past_stop, future_stop) = self._split(start), self._split(stop)
        share = self._share_later(future_start, self._shares[-1])
        ahead = self.model.ahead(self.first_rate * (future_stop - future_start), share, self.fall)
        return floats(self._past_mean(past_stop) - self._past_mean(past_start) + ahead)

    def remaining(self, times: ArrayLike) -> Floats:
        return self.expected(times, math.inf)

    def intensity(self, times: ArrayLike) -> Floats:
        past, future = self._split(times)
        return self.first_rate * self._share_later(future, self._shares[self._stage(past)])

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        """Returns R(x | t) for a rate that stays constant until the next failure."""
        return np.exp(-self.intensity(times) * floats(mission))

    @np.errstate(divide="ignore", over="ignore")
    def mean_gap(self, times: ArrayLike) -> Floats:
        return 1 / self.intensity(times)

    def _share_later(self, time: Floats, share: Floats) -> Floats:
        return self.model.fade(self.first_rate * time, share, self.fall)

    def _past_mean(self, times: Floats) -> Floats:
        stage = self._stage(times)
        return floats(self._means[stage] + self._rates[stage] * (times - self._starts[stage]))

    @lazy
    def _shares(self) -> Floats:
        return self.model.share(np.append(0.0, self.data.cumulative), self.fall)

    @lazy
    def _rates(self) -> Floats:
        return self.first_rate * self._shares

    @lazy
    def _means(self) -> Floats:
        return np.append(0.0, np.cumsum(self._rates[:-1] * self.data.gaps))


# The constant rate again, since least squares means something else for these models.
_STEADY = StepModel(
    id=CONSTANT_RATE.id,
    name=CONSTANT_RATE.name,
    formula=CONSTANT_RATE.formula,
    parameters=CONSTANT_RATE.parameters,
    share=lambda found, fall: np.ones(np.broadcast(found, fall).shape),
    fall=np.zeros_like,
    fade=lambda exposure, share, _fall: share * np.ones_like(exposure),
    ahead=lambda exposure, _share, _fall: exposure,
    to_user=lambda rate, _fall: (rate,),
    from_user=lambda rate: (rate, np.zeros(())),
    axes=(),
)


def _faults(failures: Floats, value: Floats) -> Floats:
    """N, from infinity down to the failures seen, with fine steps where few faults are left."""
    faults = failures / -np.expm1(-value * np.log1p(failures)) - 1
    return np.where(value < 1, np.maximum(faults, failures), failures)


_NONE_LEFT = "The best fit leaves no fault to find. This model often says so too early."

JELINSKI_MORANDA = StepModel(
    id="jelinski-moranda",
    name="Jelinski-Moranda",
    formula="rate before failure i = φ(N − i + 1)",
    assumptions="There are N faults, all equally likely to fail. Each fix removes exactly one.",
    when_to_use="For small, evenly tested programs. It tends to be optimistic.",
    parameters=("N", "phi"),
    kinds=("times",),
    share=lambda found, faults: np.maximum(1 - found / faults, 0),
    fall=_faults,
    fade=lambda exposure, share, faults: share * np.exp(-exposure / faults),
    ahead=lambda exposure, share, faults: -share * faults * np.expm1(-exposure / faults),
    to_user=lambda rate, faults: (faults, rate / faults),
    from_user=lambda faults, phi: (faults * phi, faults),
    axes=(replace(fraction(1), edges=("", _NONE_LEFT), closed=True),),
    limits=(_STEADY,),
)

GENERALIZED_POISSON = replace(
    JELINSKI_MORANDA,
    id="generalized-poisson",
    name="Generalised Poisson",
    formula="failures in an interval = φ(N − M) × its length, after M failures",
    assumptions="There are N equally likely faults. Those found are fixed when the interval ends.",
    when_to_use="For counts, when fixes arrive in batches, such as a weekly build.",
    kinds=("counts",),
)

GEOMETRIC = StepModel(
    id="geometric",
    name="Geometric",
    formula="rate before failure i = D k^(i − 1)",
    assumptions="Each fix cuts the failure rate by the same proportion. Faults never run out.",
    when_to_use="When the first fixes helped most. Also called Moranda's model.",
    parameters=("D", "k"),
    kinds=("times",),
    share=lambda found, decay: np.exp(-decay * found),
    fall=lambda failures, value: value / failures,
    fade=lambda exposure, share, decay: share / (1 + decay * exposure * share),
    ahead=lambda exposure, share, decay: np.log1p(decay * exposure * share) / decay,
    to_user=lambda rate, decay: (rate, np.exp(-decay)),
    from_user=lambda rate, k: (rate, np.maximum(-np.log(k), ALMOST_ZERO**2)),
    axes=(from_zero(10, 300),),
    limits=(_STEADY,),
)
