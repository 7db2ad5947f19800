"""Works out whether a little more testing would pay, both without costs and at the user's costs."""

import math
from dataclasses import dataclass

from reliability_core.arrays import floats
from reliability_core.data import FailureData
from reliability_core.data.stretches import week_of
from reliability_core.forecast.forecasting import Forecast, Range
from reliability_core.release.costs import Costs, average, priced_scenarios, total_cost


@dataclass(frozen=True)
class BreakEven:
    """One more `period` of testing finds `failures`, and `expected` on average.

    With the user's own `costs`, it pays once their price of a failure is above `price`.
    """

    period: float
    failures: Range
    expected: float
    costs: Costs | None = None
    price: float = math.inf

    @property
    def testing_time(self) -> float:
        """The testing time per fault found. Testing pays if a field fault costs more, beyond its
        fix."""
        return self.period / self.expected if self.expected else math.inf

    @property
    def pays(self) -> bool:
        return self.costs is not None and getattr(self.costs, self.costs.deciding[-1]) > self.price


def break_even(
    data: FailureData,
    forecast: Forecast,
    horizon: float,
    costs: Costs | None = None,
    mission: float = 1.0,
) -> BreakEven:
    """Returns the break-even point for one more week or interval, or else for the horizon."""
    period = horizon if math.isnan(week_of(data)) else week_of(data)
    scenarios, found = priced_scenarios(forecast, data), forecast.failures_in_use(data.end, period)
    expected = float(scenarios.expected(data.end, data.end + period).mean())
    if costs is None:
        return BreakEven(period, found, expected)

    def change(price: float) -> float:
        priced = costs.model_copy(update={costs.deciding[-1]: price})
        times = floats([data.end, data.end + period])
        today, later = average(total_cost(scenarios, priced, mission, times))
        return float(later - today)

    # The cost is a straight line in the price of a failure. A large price keeps its slope exact.
    spent = change(0.0)
    large = max(spent, 1.0) * 1e6
    saved = (spent - change(large)) / large
    price = spent / saved if saved > 1e-12 else math.inf
    return BreakEven(period, found, expected, costs, price)
