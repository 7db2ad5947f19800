"""The Littlewood-Verrall models, in which the rate after each fix is itself uncertain."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, floats
from reliability_core.data import FailureData, Kind
from reliability_core.lazy import lazy
from reliability_core.models.axes import Axis, any_sign, from_zero
from reliability_core.models.model import Model, ModelCurve, Values
from reliability_core.models.stepwise import HistoryCurve

_NEWTON_STEPS = 8
_NO_DOUBT = (
    "The gaps vary too little to estimate α. The fit tends to exponential gaps whose mean changes "
    "steadily, and that is shown."
)
# The mean gap over the typical Ψ, which is about 1 / α.
_SPREAD = replace(from_zero(3, 1e4), edges=(_NO_DOUBT, ""))
# ln(Ψ(n + 1) / Ψ(1)). Any value keeps Ψ positive for every gap so far, and for the next.
_LOG_GROWTH = any_sign((-2, 7), (-10, 25))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LittlewoodModel(Model):
    """Gap i outlasts x with chance (1 + x / Ψ(i))^(−α), where Ψ(i) = β₁ + β₂ i^power."""

    power: int
    parameters: tuple[str, ...] = ("alpha", "beta1", "beta2")
    kinds: tuple[Kind, ...] = ("times",)
    axes: tuple[Axis, ...] = (_SPREAD, _LOG_GROWTH)

    def scale(self, number: Floats, beta1: Floats, beta2: Floats, last: Floats) -> Floats:
        """Returns Ψ. A falling Ψ is held constant from gap `last` on, or it would turn negative."""
        number = np.where(beta2 < 0, np.minimum(number, last), number)
        return floats(beta1 + beta2 * number**self.power)

    def _curve(self, values: Values, data: FailureData) -> ModelCurve:
        return LittlewoodCurve(data, self, *values)


@dataclass(frozen=True, eq=False, repr=False)
class LittlewoodCurve(HistoryCurve):
    """A Littlewood-Verrall curve. Each future gap lasts Ψ(i) / pace, as the past gaps did in sum.

    The pace estimates α − 1, which gives the mean gap, but it also exists when α is below 1.
    """

    model: LittlewoodModel
    alpha: Floats
    beta1: Floats
    beta2: Floats

    @property
    def total(self) -> float:
        return math.inf

    @property
    def parameters(self) -> Values:
        return self.alpha, self.beta1, self.beta2

    def log_terms(self, data: FailureData) -> Floats:
        return np.log(self.alpha / (self._scale(data.cumulative) + data.gaps))

    def mean(self, times: ArrayLike) -> Floats:
        past, future = self._split(times)
        stage = self._stage(past)
        since = np.log1p((past - self._starts[stage]) / self._scale(floats(stage + 1)))
        return floats(self.alpha * (self._hazards[stage] + since) + self._ahead(future))

    def intensity(self, times: ArrayLike) -> Floats:
        ahead = floats(times) > self.data.end
        return np.where(ahead, self._pace, self.alpha) / self._scale_at(times)

    def typical_rate(self, times: ArrayLike) -> Floats:
        past, future = self._split(times)
        within = self._pace / self._scale(floats(self._stage(past) + 1))
        return np.where(future > 0, self.intensity(times), within)

    def mtbf(self, times: ArrayLike) -> Floats:
        """Returns a typical gap. One over the rate is not typical here, because the rate jumps
        after each failure and then fades."""
        return self.mean_gap(times) if self.alpha > 1 else 1 / self.typical_rate(times)

    def reliability(self, mission: ArrayLike, times: ArrayLike) -> Floats:
        return np.exp(-self.alpha * np.log1p(floats(mission) / self._scale_at(times)))

    def mean_gap(self, times: ArrayLike) -> Floats:
        scale = self._scale_at(times)
        return scale / (self.alpha - 1) if self.alpha > 1 else np.full_like(scale, math.inf)

    def _scale(self, number: Floats) -> Floats:
        return self.model.scale(number, self.beta1, self.beta2, floats(self.data.size + 1))

    def _scale_at(self, times: ArrayLike) -> Floats:
        """Ψ of the gap in progress, plus the time that it has lasted."""
        past, future = self._split(times)
        stage = self._stage(past)
        return floats(self._scale(stage + 1 + self._ahead(future)) + (past - self._starts[stage]))

    def _ahead(self, time: Floats) -> Floats:
        """The failures m to come: the integral of Ψ over the next m gaps is pace × time."""
        number, growth = self.data.size + 1.0, max(float(self.beta2), 0.0)
        now = self._scale(floats(number)) + (self.data.end - self._starts[-1])
        square, cube = (growth / 2, 0.0) if self.model.power == 1 else (growth * number, growth / 3)
        goal = self._pace * time
        # Each term alone gives too many, and from above Newton's method cannot overshoot.
        terms = enumerate((now, square, cube), start=1)
        m = np.min([(goal / factor) ** (1 / power) for power, factor in terms if factor], axis=0)
        for _ in range(_NEWTON_STEPS):
            excess = m * (now + m * (square + m * cube)) - goal
            m = m - excess / (now + m * (2 * square + 3 * m * cube))
        return floats(m)

    @lazy
    def _pace(self) -> float:
        return float(self._scale(self.data.cumulative).sum()) / self.data.end

    @lazy
    def _hazards(self) -> Floats:
        scales = self._scale(self.data.cumulative)
        return np.append(0.0, np.cumsum(np.log1p(self.data.gaps / scales)))


_ASSUMPTIONS = "A fix probably lowers the failure rate, but may raise it. Faults never run out."

LV_LINEAR = LittlewoodModel(
    id="lv-linear",
    name="Littlewood-Verrall linear",
    formula="chance that gap i outlasts x = (1 + x/Ψ(i))^(−α), with Ψ(i) = β₁ + β₂ i",
    assumptions=_ASSUMPTIONS,
    when_to_use="When fixes are imperfect and gaps grow steadily. It tends to be pessimistic.",
    power=1,
)

LV_QUADRATIC = LittlewoodModel(
    id="lv-quadratic",
    name="Littlewood-Verrall quadratic",
    formula="chance that gap i outlasts x = (1 + x/Ψ(i))^(−α), with Ψ(i) = β₁ + β₂ i²",
    assumptions=_ASSUMPTIONS,
    when_to_use="When fixes are imperfect and gaps grow ever faster, or a few are very long.",
    power=2,
)
