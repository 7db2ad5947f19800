"""When to release: the cheapest time from today on that meets the target."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import Floats, Mask, floats, frozen
from reliability_core.data import FailureData
from reliability_core.data.moments import about
from reliability_core.errors import InputError
from reliability_core.forecast.forecasting import Forecast, Range, quantiles
from reliability_core.forecast.growth_curves import KNOTS
from reliability_core.models.curve import Curve
from reliability_core.phrasing import rough
from reliability_core.release.costs import (
    Costs,
    FailureCurves,
    RiskCost,
    average,
    priced_scenarios,
    total_cost,
)
from reliability_core.release.minimum import lowest
from reliability_core.release.targets import Target

_DRAWN = 60
_ALWAYS_PAYS = "At these costs more testing always pays, so no release is cheapest."
# The scenarios disagree when the middle half of their best times spans this many times the test.
_DISPUTED = 2.0
# A single curve can bend more sharply than the forecast, and is cheap to evaluate.
_FINE_KNOTS = np.interp(np.arange(0, KNOTS.size - 0.9, 0.25), np.arange(KNOTS.size), KNOTS)


@dataclass(frozen=True, eq=False)
class Release:
    """The best release, and the cost of every other.

    `time` and `cost` are None when no release is in reach. `target_time` is when the target is
    first met. `futile` marks a release that is cheapest only because the mission would probably
    fail anyway. For the forecast, `range` holds `time` and the best time of 90% of its scenarios
    (infinite where they have none), and `disputed` says that these differ too much to advise on.
    """

    time: float | None
    cost: float | None
    cost_today: float
    times: Floats
    parts: Mapping[str, Floats]
    total: Floats
    target_time: float | None
    futile: bool
    reading: str = ""
    range: Range | None = None
    disputed: bool = False

    @property
    def always_pays(self) -> bool:
        """Whether no release is cheapest because the expected cost keeps falling."""
        return self.reading == _ALWAYS_PAYS


@dataclass(frozen=True)
class Choice:
    """The choice of a release time. `allowed` tells at which times the target is met."""

    curves: FailureCurves
    data: FailureData
    costs: Costs
    mission: float
    allowed: Callable[[Floats], Mask] | None
    # Searches with other prices try many of the same times.
    _tried: dict[bytes, Floats] = field(default_factory=dict, init=False)

    @property
    def life(self) -> float:
        return math.inf if isinstance(self.costs, RiskCost) else self.costs.life

    @property
    def reach(self) -> Floats:
        return self.data.end * (_FINE_KNOTS if isinstance(self.curves, Curve) else KNOTS)

    @property
    def grid(self) -> Floats:
        """The times in reach, within the life of the software."""
        return np.unique(np.minimum(self.reach, max(self.life, self.data.end)))

    def best_time(self, scales: ArrayLike = 1) -> float | None:
        """Returns the cheapest time, or None. `scales` multiply the cost's parts, in the order of
        their prices."""
        if self.life <= self.data.end:
            return None
        return lowest(lambda times: (self._parts(times) * floats(scales)).sum(axis=1), self.grid)

    def target_time(self) -> float | None:
        if self.allowed is None:
            return None
        return lowest(lambda times: self._if_allowed(times, times), self.reach)

    def _parts(self, times: Floats) -> Floats:
        if (key := times.tobytes()) not in self._tried:
            first, *others = map(
                average, self.costs.parts(self.curves, self.mission, times).values()
            )
            self._tried[key] = np.column_stack([self._if_allowed(first, times), *others])
        return self._tried[key]

    def _if_allowed(self, values: Floats, times: Floats) -> Floats:
        return values if self.allowed is None else np.where(self.allowed(times), values, np.inf)


def model_release(
    curve: Curve, data: FailureData, costs: Costs, mission: float, target: Target | None = None
) -> Release | None:
    """The release by one model. None when the model's costs are not finite numbers."""
    allowed = (lambda times: target.met(curve, mission, times)) if target else None
    choice = Choice(curve, data, costs, mission, allowed)
    with np.errstate(over="ignore", invalid="ignore"):
        release = _release(choice, choice.best_time(), drawn_from=data.end / 2)
    return release if np.isfinite(release.total).all() else None


def forecast_release(
    forecast: Forecast,
    data: FailureData,
    costs: Costs,
    mission: float,
    target: Target | None = None,
    confidence: float = 0.9,
) -> Release:
    """The lowest expected cost, among the times that meet the target with that confidence."""
    choice = forecast_choice(forecast, data, costs, mission, target, confidence)
    time = choice.best_time()
    release = _release(choice, time, drawn_from=data.end)
    best_times = _best_times(choice, target)
    low, median, high = quantiles(best_times).tolist()
    if time is not None:
        low, high = min(low, time), max(high, time)
    early, _, late = quantiles(best_times, 0.5).tolist()
    disputed = late >= early + _DISPUTED * data.end
    return replace(release, range=Range(low, median, high), disputed=disputed)


def forecast_choice(
    forecast: Forecast,
    data: FailureData,
    costs: Costs,
    mission: float,
    target: Target | None,
    confidence: float,
) -> Choice:
    if not 0 < confidence < 1:
        raise InputError("A confidence is a chance between 0 and 1. For 90%, give 0.9.")
    allowed = (lambda t: target.chances(forecast, mission, t) >= confidence) if target else None
    return Choice(priced_scenarios(forecast, data), data, costs, mission, allowed)


def _best_times(choice: Choice, target: Target | None) -> Floats:
    """The best time in each scenario, were it known to be the true one."""
    grid = choice.grid
    totals = total_cost(choice.curves, choice.costs, choice.mission, grid)
    if target:
        totals = np.where(target.met(choice.curves, choice.mission, grid), totals, np.inf)
    in_reach = np.isfinite(totals).any(axis=1)
    return np.append(grid[:-1], np.inf).take(np.where(in_reach, totals.argmin(axis=1), -1))


def _release(choice: Choice, time: float | None, drawn_from: float) -> Release:
    today, target_time = choice.data.end, choice.target_time()
    furthest = max(time or 2 * today, target_time or today)
    last = min(furthest + max(furthest - today, today / 2), max(choice.grid[-1], today * 1.5))
    times = np.union1d(np.linspace(drawn_from, last, _DRAWN), [today, time or today])
    split = choice.costs.parts(choice.curves, choice.mission, times)
    parts = {name: frozen(average(part)) for name, part in split.items()}
    total = frozen(np.sum(list(parts.values()), axis=0))
    cost_today = float(total[np.searchsorted(times, today)])
    cost = None if time is None else float(total[np.searchsorted(times, time)])
    futile = time == today and _mission_is_lost(choice)
    release = Release(time, cost, cost_today, frozen(times), parts, total, target_time, futile)
    return replace(release, reading=_reading(release, choice))


def _mission_is_lost(choice: Choice) -> bool:
    if choice.allowed or not isinstance(choice.costs, RiskCost):
        return False
    today = floats([choice.data.end])
    return bool(average(choice.curves.reliability(choice.mission, today))[0] < 0.5)


def _reading(release: Release, choice: Choice) -> str:
    if release.time is None or release.cost is None:
        return _why_none(release, choice)
    if release.futile:
        return "More testing does not pay at these costs, yet the mission would probably fail."
    if release.time == choice.data.end:
        met = "The target is met, and releasing" if choice.allowed else "Releasing"
        return f"{met} now costs least: about {rough(release.cost, 3)}."
    which = "release that meets the target" if choice.allowed else "release"
    return (
        f"The cheapest {which} is around {about(choice.data, release.time)}: "
        f"it costs {rough(release.cost, 3)}, against {rough(release.cost_today, 3)} today."
    )


def _why_none(release: Release, choice: Choice) -> str:
    if choice.life <= choice.data.end:
        return "The life of the software ends before today. Enter a longer one."
    if choice.allowed and release.target_time is None:
        sure = "" if isinstance(choice.curves, Curve) else " at this confidence,"
        return f"The target is out of reach{sure} if testing goes on like this."
    if (release.target_time or 0) >= choice.life:
        return "The target is not met within the life of the software."
    return _ALWAYS_PAYS
