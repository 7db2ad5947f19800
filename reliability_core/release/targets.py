"""How good the software must be before it is released."""

import math
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from reliability_core.arrays import Floats, Mask, floats
from reliability_core.data import Clock, FailureData
from reliability_core.data.rates import rate_in_words
from reliability_core.errors import InputError
from reliability_core.forecast.forecasting import LARGEST, Forecast, chance_of_at_most
from reliability_core.phrasing import figure
from reliability_core.release.costs import FailureCurves, average, reliability


class Target(BaseModel):
    """At least this reliability or MTBF, or at most this failure rate or number of faults."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    measure: Literal["reliability", "rate", "mtbf", "remaining"] = Field(
        title="Measure", description="What the target is set on."
    )
    value: float = Field(
        gt=0,
        le=LARGEST,
        title="Target",
        description="The least reliability or MTBF, or the most failures or faults, you accept.",
    )

    @model_validator(mode="after")
    def _reliability_is_a_chance(self) -> Self:
        if self.measure == "reliability" and self.value >= 1:
            raise ValueError("A reliability is a chance below 1. For 95%, give 0.95.")
        return self

    def in_words(self, clock: Clock, mission: float) -> str:
        value = figure(self.value, 6)
        match self.measure:
            case "reliability":
                chance = figure(100 * self.value, 6)
                return f"{chance}% chance of {clock.span(mission)} without a failure"
            case "rate":
                return f"at most {rate_in_words(clock, self.value, 6)}"
            case "mtbf":
                unit = clock.singular if value == "1" else clock.unit
                return f"at least {value} {unit} between failures"
            case "remaining":
                return f"at most {value} fault{'s' * (value != '1')} left"

    def met(self, curves: FailureCurves, mission: float, times: Floats) -> Mask:
        match self.measure:
            case "reliability":
                return reliability(curves, mission, times) >= self.value
            case "rate":
                return curves.intensity(times) <= self.value
            case "mtbf":
                return curves.intensity(times) <= 1 / self.value
            case "remaining":
                return curves.remaining(times) <= self.value

    def now(self, forecast: Forecast, mission: float) -> float:
        """Today's median of the measure."""
        rate = forecast.rate_now.median
        match self.measure:
            case "reliability":
                return float(forecast.reliability(mission, [0.0]).median[0])
            case "rate":
                return rate
            case "mtbf":
                return 1 / rate if rate else math.inf
            case "remaining":
                return forecast.remaining.median

    def chances(self, forecast: Forecast, mission: float, times: Floats) -> Floats:
        if self.measure == "remaining":
            # The faults really left, which scatter round each scenario's expectation.
            return chance_of_at_most(self.value, forecast.scenarios.clustered_after(times))
        return average(floats(self.met(forecast.scenarios, mission, times)))


def chance_of(
    forecast: Forecast, data: FailureData, target: Target, mission: float, time: float
) -> float:
    """The chance that the target is met at `time`, if testing goes on until then."""
    return float(target.chances(forecast, mission, from_today(data, time))[0])


def from_today(data: FailureData, time: float) -> Floats:
    """Returns the release time as an array. A time in the past becomes today."""
    if not abs(time) <= LARGEST:
        raise InputError(f"{time:g} cannot be a release time. Give one in {data.clock.unit}.")
    return floats([max(time, data.end)])
