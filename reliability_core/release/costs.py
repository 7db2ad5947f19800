"""What it costs to release at a given time."""

from functools import reduce
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from reliability_core.arrays import Floats
from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.forecast.forecasting import LARGEST, Forecast, Futures
from reliability_core.forecast.quiet_week import going_on
from reliability_core.models.curve import Curve

FailureCurves = Curve | Futures
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Testing = Annotated[
    Amount,
    Field(
        title="Cost of testing",
        description="What each further unit of test time costs: people, equipment and delay.",
    ),
]
Life = Annotated[
    float,
    Field(
        gt=0,
        le=LARGEST,
        title="Life of the software",
        description="The time from the start of testing until the software is retired.",
    ),
]


class PerFailureCost(BaseModel):
    """Testing, and a price for each failure after release: the life cycle without fixes in test."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    prices: ClassVar = ("testing", "failure")
    deciding: ClassVar = prices

    kind: Literal["per-failure"] = "per-failure"
    testing: Testing
    failure: Amount = Field(
        title="Cost of a failure in use",
        description="What each failure after release costs, beyond finding it in test.",
    )
    life: Life

    def parts(self, curves: FailureCurves, _mission: float, times: Floats) -> dict[str, Floats]:
        escaped = np.maximum(curves.mean([self.life]) - curves.mean(times), 0.0)
        return {"Testing": self.testing * times, "Failures in use": self.failure * escaped}


class RiskCost(BaseModel):
    """Testing, fixing, and the risk of a failure in one mission after release (Madsen)."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    prices: ClassVar = ("testing", "fixing", "failure")
    deciding: ClassVar = ("testing", "failure")

    kind: Literal["risk"] = "risk"
    testing: Testing
    fixing: Amount = Field(
        title="Cost of fixing", description="What each unit of time spent fixing faults costs."
    )
    failure: Amount = Field(
        title="Cost of a failed mission",
        description="What you lose, once, if the software fails during one mission after release.",
    )
    fix_time: Amount = Field(
        title="Time to fix a fault", description="How long one fault takes to fix, on average."
    )

    def parts(self, curves: FailureCurves, mission: float, times: Floats) -> dict[str, Floats]:
        return {
            "Testing": self.testing * times,
            "Fixing": self.fixing * self.fix_time * curves.mean(times),
            "Risk of failure": self.failure * (1 - reliability(curves, mission, times)),
        }


class LifeCycleCost(BaseModel):
    """Testing, and fixing each fault before or after release (Okumoto and Goel)."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    prices: ClassVar = ("testing", "fix_in_test", "fix_in_field")
    deciding: ClassVar = ("testing", "fix_in_field")

    kind: Literal["life-cycle"] = "life-cycle"
    testing: Testing
    fix_in_test: Amount = Field(
        title="Cost of a fix in test", description="What a fault costs when testing finds it."
    )
    fix_in_field: Amount = Field(
        title="Cost of a fix after release",
        description="What a fault costs when a user finds it, with the harm it does.",
    )
    life: Life

    def parts(self, curves: FailureCurves, _mission: float, times: Floats) -> dict[str, Floats]:
        found = curves.mean(times)
        escaped = np.maximum(curves.mean([self.life]) - found, 0.0)
        return {
            "Testing": self.testing * times,
            "Fixes in test": self.fix_in_test * found,
            "Fixes after release": self.fix_in_field * escaped,
        }


Costs = PerFailureCost | RiskCost | LifeCycleCost


def priced_scenarios(forecast: Forecast, data: FailureData) -> Futures:
    """Returns the scenarios for costs. They ignore days off and the end of testing, as users do."""
    return (going_on(forecast, data) if data.team_calendar else forecast).scenarios


def in_window(costs: Costs, start: float) -> Costs:
    """Returns the costs for a window that begins at `start`, so that the life still ends at the
    same time."""
    if isinstance(costs, RiskCost) or not start:
        return costs
    return costs.model_copy(update={"life": max(costs.life - start, 0.0)})


def total_cost(curves: FailureCurves, costs: Costs, mission: float, times: Floats) -> Floats:
    return reduce(np.add, costs.parts(curves, mission, times).values())


def reliability(curves: FailureCurves, mission: float, times: Floats) -> Floats:
    """Returns the reliability. It refuses a mission of no length, which would pass every target."""
    if not 0 < mission <= LARGEST:
        raise InputError(f"A mission cannot last {mission:g}. Give a time greater than 0.")
    return curves.reliability(mission, times)


def average(values: Floats) -> Floats:
    """The expectation over scenarios, where there are any."""
    return np.asarray(np.atleast_2d(values).mean(axis=0))
