"""Mean times between failures, beside the observed gaps (Hishitani, Yamada and Osaki).

A model with a finite total leaves some chance that no failure ever comes, so the time to the next
one has no mean. The normalised and conditional means suppose that it does come.
"""

import math
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.data import FailureData
from reliability_core.evaluation.mixture import Mixture
from reliability_core.evaluation.reliability.inverse import Inverse
from reliability_core.models.curve import Curve
from reliability_core.models.stepwise import HistoryCurve

_MOST_ROWS = 500
# Below this share of the total, the faults left are beyond the reach of the inverse's table.
_NONE_LEFT = 1e-150

_NO_RATE = "Where the model's failure rate is 0, it gives no time between failures."
_BEYOND = "The model never expects this many failures, so it gives no time for the last ones."
_NO_TOTAL = "This model sets no limit on the number of faults, so there is nothing to normalise."
_NO_MEAN = "This model makes very long waits so likely that they have no mean."
_EXHAUSTED = "Where the model has no fault left, there is no next failure to wait for."

# Tanh-sinh quadrature on (0, 1). Its nodes crowd towards 1, to within 1e-100, which follows the
# inverse of m(t) as it climbs to infinity at the last fault.
_STEPS = np.arange(-3.0, 5.0, 0.05)
_BELOW = 1 / (1 + np.exp(-math.pi * np.sinh(_STEPS)))
_ABOVE = 1 / (1 + np.exp(math.pi * np.sinh(_STEPS)))
_LOG_WEIGHTS = np.log(np.cosh(_STEPS) * _BELOW * _ABOVE)


@dataclass(frozen=True, eq=False)
class MtbfColumn:
    """One kind of MTBF. `values` is infinite where no mean exists, and `reason` then says why.

    `squared_error` sums the squared differences from the observed gaps, if every value is finite.
    """

    values: Floats
    reason: str
    squared_error: float | None


@dataclass(frozen=True, eq=False)
class MtbfTable:
    """A row for each failure, with its number and time.

    For counts, and above 500 rows, a row spans several failures: it has the number and time of the
    last, and means per failure. `instantaneous` is 1 / λ at that time, while `conditional` looks
    ahead from the row before.
    """

    numbers: Floats
    times: Floats
    observed: Floats
    instantaneous: MtbfColumn
    simplified: MtbfColumn
    normalised: MtbfColumn
    conditional: MtbfColumn

    @property
    def columns(self) -> dict[str, MtbfColumn]:
        return {name: value for name, value in vars(self).items() if isinstance(value, MtbfColumn)}


def mtbf_table(curve: Curve, data: FailureData) -> MtbfTable:
    rows = np.flatnonzero(data.counts)
    rows = rows[:: -max(math.ceil(rows.size / _MOST_ROWS), 1)][::-1]
    numbers, times = np.append(0.0, data.cumulative[rows]), np.append(0.0, data.times[rows])
    observed = np.diff(times) / np.diff(numbers)

    with np.errstate(divide="ignore", over="ignore"):
        means = [
            (curve.mtbf(times[1:]), _NO_RATE),
            *_means(curve, numbers, times, data.end),
        ]
        columns = [_column(values, reason, observed) for values, reason in means]
    return MtbfTable(frozen(numbers[1:]), frozen(times[1:]), frozen(observed), *columns)


def _column(values: Floats, reason: str, observed: Floats) -> MtbfColumn:
    error = float(np.sum((values - observed) ** 2))
    reason = "" if np.isfinite(values).all() else reason
    return MtbfColumn(frozen(values), reason, error if error < math.inf else None)


def _means(curve: Curve, numbers: Floats, times: Floats, end: float) -> list[tuple[Floats, str]]:
    """The simplified, normalised and conditional means, each with the reason for any it lacks."""
    if isinstance(curve, Mixture):
        weights = [weight for weight, _ in curve.parts]
        of_parts = [_means(part, numbers, times, end) for _, part in curve.parts]
        return [_averaged(weights, means) for means in zip(*of_parts, strict=True)]
    if isinstance(curve, HistoryCurve):
        # It gives each gap a distribution of its own, so all three ways come to the same.
        return [
            (curve.mean_gap(times[:-1]), _NO_MEAN if math.isinf(curve.total) else _EXHAUSTED)
        ] * 3
    inverse, none = Inverse.of(curve, end), np.full(numbers.size - 1, math.inf)
    simplified = _simplified(curve, inverse, numbers), _BEYOND
    if math.isinf(curve.total):
        return [simplified, (none, _NO_TOTAL), (curve.mean_gap(times[:-1]), _NO_MEAN)]
    if not inverse.has_mean:
        return [simplified, (none, _NO_MEAN), (none, _NO_MEAN)]
    normalised = _normalised(curve, inverse, numbers), _NO_MEAN
    return [simplified, normalised, (_conditional(curve, inverse, times[:-1]), _EXHAUSTED)]


def _averaged(weights: list[float], means: tuple[tuple[Floats, str], ...]) -> tuple[Floats, str]:
    lacking = (reason for values, reason in means if np.isinf(values).any())
    return floats(weights) @ floats([values for values, _ in means]), next(lacking, "")


def _simplified(curve: Curve, inverse: Inverse, numbers: Floats) -> Floats:
    """The steps between the times at which m(t) reaches each number."""
    left = np.maximum(curve.total - numbers, 0.0) if curve.total < math.inf else floats(1)
    gaps = np.diff(inverse.time_of(numbers, left)) / np.diff(numbers)
    return np.where(inverse.reaches(numbers, left)[1:], gaps, math.inf)


def _normalised(curve: Curve, inverse: Inverse, numbers: Floats) -> Floats:
    """The steps between the mean times of the failures, each given that it comes."""
    ahead = numbers[1:]
    means = _mean_time(inverse, np.zeros_like(ahead), np.full_like(ahead, curve.total), ahead)
    return floats(np.diff(means, prepend=0.0) / np.diff(numbers))


def _conditional(curve: Curve, inverse: Inverse, times: Floats) -> Floats:
    """The mean wait from each time to the next failure, given that it comes."""
    found, left = curve.mean(times), curve.remaining(times)
    some = left > _NONE_LEFT * curve.total
    found, left = found[some], left[some]
    waits = np.full_like(times, math.inf)
    waits[some] = _mean_time(inverse, found, left, np.ones_like(left)) - inverse.time_of(
        found, left
    )
    return waits


def _mean_time(inverse: Inverse, found: Floats, left: Floats, ahead: Floats) -> Floats:
    """The mean time of the failure that is `ahead` places on, given that it comes.

    On the scale of m(t) the way there is gamma distributed, and cut off at the faults left.
    """
    found, left, ahead = found[:, None], left[:, None], ahead[:, None]
    reach = 9 * np.sqrt(ahead)
    low = np.maximum(np.minimum(ahead, left) - reach, 0.0)
    high = np.minimum(ahead + reach + 30, left)
    way = low + (high - low) * _BELOW
    log_weights = _LOG_WEIGHTS + (ahead - 1) * np.log(way) - way
    weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
    times = inverse.time_of(found + way, left - high + (high - low) * _ABOVE)
    return floats((weights * times).sum(axis=1) / weights.sum(axis=1))
