"""The outcome of a release on a fixed date, and how the best date moves if the costs are wrong."""

from dataclasses import dataclass

import numpy as np

from reliability_core.data import FailureData
from reliability_core.forecast.forecasting import Forecast, Range
from reliability_core.release.costs import Costs, RiskCost, average, priced_scenarios, total_cost
from reliability_core.release.targets import Target, chance_of, from_today
from reliability_core.release.timing import forecast_choice


@dataclass(frozen=True)
class Plan:
    """A release at a planned time. `chance` is that of meeting the target, if there is one.

    `failures_after` counts `period` from the release: the mission for the risk cost, and the
    rest of the software's life for the others.
    """

    chance: float | None
    failures_after: Range
    period: float
    cost: float
    cost_today: float


@dataclass(frozen=True)
class Shift:
    """The best release time with one cost halved and doubled: None when out of reach."""

    name: str
    halved: float | None
    doubled: float | None


def plan(
    forecast: Forecast,
    data: FailureData,
    costs: Costs,
    mission: float,
    target: Target | None,
    time: float,
) -> Plan:
    scenarios, (time,) = priced_scenarios(forecast, data), from_today(data, time).tolist()
    period = mission if isinstance(costs, RiskCost) else max(costs.life - time, 0.0)
    totals = total_cost(scenarios, costs, mission, np.array([time, data.end]))
    chance = chance_of(forecast, data, target, mission, time) if target else None
    return Plan(chance, forecast.failures_in_use(time, period), period, *average(totals).tolist())


def sensitivity(
    forecast: Forecast,
    data: FailureData,
    costs: Costs,
    mission: float,
    target: Target | None = None,
    confidence: float = 0.9,
) -> tuple[Shift, ...]:
    choice = forecast_choice(forecast, data, costs, mission, target, confidence)

    def best_time(price: str, factor: float) -> float | None:
        return choice.best_time([factor if each == price else 1 for each in costs.prices])

    return tuple(
        Shift(
            str(type(costs).model_fields[price].title), best_time(price, 0.5), best_time(price, 2)
        )
        for price in costs.prices
    )
