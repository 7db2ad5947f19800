"""Round numbers that suit the data's scale, to stand in until the user gives their own."""

from typing import Literal

from reliability_core.data import FailureData
from reliability_core.decision.costs import Costs, LifeCycleCost, RiskCost

# The examples price all the testing so far at about this much, in no particular currency.
_BUDGET = 100_000


def default_horizon(data: FailureData) -> float:
    """About a fifth of the time observed."""
    return _round_time(data, data.end / 5, shortest=_shortest(data))


def default_mission(data: FailureData) -> float:
    """About the average gap so far: a mission that only improved software is likely to survive."""
    return _round_time(data, _average_gap(data))


def example_costs(data: FailureData, kind: Literal["risk", "life-cycle"]) -> Costs:
    """Costs at which testing pays until failures are some ten times rarer than on average."""
    testing = _round(_BUDGET / data.end)
    gap = _average_gap(data)
    if kind == "risk":
        failure = _round(5 * testing * data.end * gap / default_mission(data))
        return RiskCost(testing=testing, fixing=testing, failure=failure, fix_time=_round(gap / 5))
    return LifeCycleCost(
        testing=testing,
        fix_in_test=_round(testing * gap / 5),
        fix_in_field=_round(testing * gap * 8),
        life=_round_time(data, 5 * data.end),
    )


def _average_gap(data: FailureData) -> float:
    return data.end / max(data.failures, 1)


def _shortest(data: FailureData) -> float:
    """Counts say little about a time shorter than their own intervals."""
    return data.end / data.size if data.kind == "counts" else 0.0


def _round_time(data: FailureData, time: float, shortest: float = 0.0) -> float:
    time = max(time, shortest)
    if data.clock.dated and data.clock.unit == "days" and time >= 5:
        return 7 * _round(max(time / 7, 1))
    return _round(time)


def _round(value: float) -> float:
    """One significant digit, within the bounds of a cost."""
    return float(f"{min(value, 1e17):.0e}")
