"""Chen's maintenance phase: one window of a system in use, with the clock restarted."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.data import FailureData
from reliability_core.errors import InputError
from reliability_core.evaluation.reliability.plausible_curves import Scenarios
from reliability_core.evaluation.scoring.goodness import GoodnessOfFit, goodness_of_fit
from reliability_core.evaluation.trends.whole_history import trend
from reliability_core.fitting import Fit, fit
from reliability_core.models import CATALOGUE
from reliability_core.models.curve import Curve
from reliability_core.phrasing import figure, plural

Limits = Mapping[str, tuple[float | None, float | None]]

_TAILS = (0.05, 0.95)
_POINTS = 61
_MOST_PERIODS = 120
_LONGEST_PLAN = 1e6


@dataclass(frozen=True)
class Estimate:
    """The fitted curve's value, with a 90% range. Infinite where the data sets no bound."""

    expected: float
    low: float
    high: float


@dataclass(frozen=True)
class Period:
    start: float
    end: float
    faults: Estimate
    # The headline's forecast for the same period, whose `expected` is a median.
    forecast: Estimate | None = None


@dataclass(frozen=True, eq=False)
class MeanBand:
    """The fitted m(t) over the window and the coming periods, with its 90% limits."""

    times: Floats
    mean: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True)
class Maintenance:
    """A plan from one window. Times are on the clock of `data`, which starts with the window.

    When the window cannot support a plan, `reading` says why and the later fields are empty.
    """

    data: FailureData
    fit: Fit
    reading: str
    limits: Limits = field(default_factory=dict)
    goodness: GoodnessOfFit | None = None
    band: MeanBand | None = None
    remaining: Estimate | None = None
    periods: tuple[Period, ...] = ()

    def beside(self, forecast: Sequence[tuple[float, float, float]]) -> "Maintenance":
        """Adds the forecast's low, median and high to each period, and says which figure to plan
        with."""
        periods = tuple(
            replace(period, forecast=Estimate(median, low, high))
            for period, (low, median, high) in zip(self.periods, forecast, strict=True)
        )
        low, median, high = forecast[0]
        reading = (
            f"{self.reading} Plan with the forecast, which is back-tested: "
            f"{figure(median)} (likely {figure(low)} to {figure(high)})."
        )
        return replace(self, reading=reading, periods=periods)


def maintenance(
    data: FailureData, start: float, end: float, period: float, periods: int
) -> Maintenance:
    """Fit goel-okumoto from `start` to `end`, and plan `periods` of length `period` after it."""
    window = _window(data, start, end)
    edges = _edges(window, period, periods)
    fitted, growth = fit(CATALOGUE["goel-okumoto"], window), trend(window)
    if growth.verdict == "too-few":
        return Maintenance(window, fitted, f"{growth.reading} Choose a wider window.")
    if fitted.curve is None:
        return Maintenance(window, fitted, fitted.message)

    curve, scenarios = fitted.curve, Scenarios.draw(fitted.curve, window)
    goodness = goodness_of_fit(curve, window)
    coming = _estimates(curve.expected(edges[:-1], edges[1:]), scenarios, edges / window.end)
    (remaining,) = _estimates(curve.remaining([window.end]), scenarios, floats([1, math.inf]))
    if not scenarios.bounded:
        remaining = Estimate(remaining.expected, remaining.low, math.inf)
    reading = (
        f"This model expects about {plural(round(coming[0].expected), 'fault')} in the next "
        f"{window.clock.span(period)} (likely {coming[0].low:,.0f} to {coming[0].high:,.0f})."
    )
    return Maintenance(
        window,
        fitted,
        reading + _caveat(growth.verdict == "worsening", scenarios.bounded, goodness),
        _limits(scenarios, window.end),
        goodness,
        _band(curve, scenarios, window.end, edges[-1]),
        remaining,
        tuple(map(Period, edges[:-1].tolist(), edges[1:].tolist(), coming)),
    )


def _window(data: FailureData, start: float, end: float) -> FailureData:
    if not 0 <= start < end < math.inf:
        raise InputError("The window must start within the data, and end after it starts.")
    # Time that nobody observed is not failure-free time.
    return data.until(min(end, data.end)).since(start)


def _edges(window: FailureData, period: float, periods: int) -> Floats:
    if not 1 <= periods <= _MOST_PERIODS:
        raise InputError(f"Plan for 1 to {_MOST_PERIODS} periods.")
    if not 1 / _LONGEST_PLAN < period / window.end < _LONGEST_PLAN:
        raise InputError(
            "The length of a period must be above 0 and in proportion to the window. "
            f"Try {window.clock.span(window.end / 4)}."
        )
    return window.end + period * np.arange(periods + 1.0)


def _estimates(expected: Floats, scenarios: Scenarios, edges: Floats) -> list[Estimate]:
    counts = scenarios.counts(edges[:-1], edges[1:])
    low, high = np.quantile(counts, _TAILS, axis=0, method="inverted_cdf")
    return list(map(Estimate, expected.tolist(), low.tolist(), high.tolist()))


def _limits(scenarios: Scenarios, end: float) -> Limits:
    """Returns 90% limits for a and b. A steady rate (a infinite, b zero) leaves each open on that
    side."""
    a_low, a_high = np.quantile(scenarios.expected(floats(0), floats(math.inf)), _TAILS).tolist()
    b_low, b_high = np.quantile(scenarios.decay / end, _TAILS).tolist()
    if not scenarios.bounded:
        return {"a": (a_low, None), "b": (None, b_high)}
    return {"a": (a_low, a_high), "b": (b_low, b_high)}


def _band(curve: Curve, scenarios: Scenarios, end: float, horizon: float) -> MeanBand:
    times = np.append(np.linspace(0, end, _POINTS), np.linspace(end, horizon, _POINTS // 2)[1:])
    mean = curve.mean(times)
    low, high = np.quantile(scenarios.expected(floats(0), times / end), _TAILS, axis=0)
    return MeanBand(*map(frozen, (times, mean, np.minimum(low, mean), np.maximum(high, mean))))


def _caveat(worsening: bool, bounded: bool, goodness: GoodnessOfFit | None) -> str:
    if worsening:
        return " But over this window as a whole faults are coming faster, so there may be more."
    if goodness is not None and not goodness.passed:
        return " But the model fails the fit test here: try a window without a major release."
    return "" if bounded else " Faults are not clearly slowing, so no limit can be set on the rest."
