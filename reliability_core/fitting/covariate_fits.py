"""Maximum likelihood for the covariate model, for many sets of covariates at once.

The total of faults is profiled out, which leaves the counts multinomial. Damped Fisher scoring
then climbs from a few starts.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, xlogy

from reliability_core.arrays import Floats, floats, frozen
from reliability_core.models.hazards import HAZARDS, Hazard, HazardName, log_shares
from reliability_core.short_repr import short_repr

# Starts, as the hazard summed over all intervals: from few faults found to nearly all.
_STARTS = floats([0.3, 1.5, 4])
# From this many intervals on, a similar fit is as good a start as those three.
_LONG = 200
# Intervals times subsets that are worked on at a time: few enough for the processor's cache.
_BATCH = 12_000
_MOST_STEPS = 200
_LONGEST_STEP = 3.0
_SETTLED = 1e-9
# With a smaller share of the faults found, the data cannot tell the total from infinity.
_LEAST_FOUND = 1e-3


@short_repr("columns", "hazard", "aic")
@dataclass(frozen=True, eq=False)
class CovariateFit:
    """One covariate fit. `parameters` are the hazard's level, then a coefficient for each of
    `columns`."""

    hazard: HazardName
    columns: tuple[str, ...]
    parameters: Floats
    loglik: float
    counts: Floats
    amounts: Floats

    @property
    def aic(self) -> float:
        return 2 * (len(self.columns) + 2 - self.loglik)

    @property
    def coefficients(self) -> dict[str, float]:
        return dict(zip(self.columns, self.parameters[1:].tolist(), strict=True))

    @property
    def baseline(self) -> float:
        """The hazard's b, or for logit and probit the intercept."""
        return HAZARDS[self.hazard].parameter(float(self.parameters[0]))

    @property
    def total(self) -> float:
        """The faults there were at the start: infinite where the likelihood sets no bound."""
        found = math.exp(_log_sum(self._log_shares(self.amounts)[0]).item())
        return float(self.counts.sum()) / found if found > _LEAST_FOUND else math.inf

    @property
    def fitted(self) -> Floats:
        return self._means(self.amounts)

    @property
    def dispersion(self) -> float:
        """How many times more the counts scatter than Poisson counts would, and at least 1."""
        spare = max(self.counts.size - self.parameters.size - 1, 1)
        fitted = self.fitted
        return max(float(np.sum((self.counts - fitted) ** 2 / np.maximum(fitted, 0.1))) / spare, 1)

    def expected(self, coming: Floats) -> Floats:
        """The faults that further intervals find, given a row of amounts for each."""
        return self._means(np.vstack([self.amounts, coming]))[self.counts.size :]

    def ratio(self, place: int, low: float, high: float) -> float:
        """How many times as much `high` of one covariate finds as `low`, in an average interval."""
        amounts = np.tile(self.amounts.mean(axis=0), (2, self.counts.size // 2 + 1, 1))
        amounts[:, -1, place] = low, high
        less, more = self._log_shares(amounts)[0][:, -1]
        return math.exp(min(more - less, 60))

    def log_variance(self, coming: Floats) -> float:
        """The variance of ln of the sum of `expected`, were the counts Poisson: delta method."""
        size, scale = self.counts.size, np.append(1.0, _scales(self.amounts))
        logs, slopes = self._log_shares(np.vstack([self.amounts, coming]))
        slopes = slopes / scale
        _, _, information = _scored(self.counts, logs[:size], slopes[:size])
        slope = _weights(logs[size:]) @ slopes[size:] - _weights(logs[:size]) @ slopes[:size]
        spread = slope @ np.linalg.pinv(information, 1e-12, hermitian=True) @ slope
        return float(spread + 1 / self.counts.sum())

    def _means(self, amounts: Floats) -> Floats:
        logs = self._log_shares(amounts)[0]
        relative = np.minimum(logs - _log_sum(logs[: self.counts.size]), 60)
        return floats(self.counts.sum() * np.exp(relative))

    def _log_shares(self, amounts: Floats) -> tuple[Floats, Floats]:
        return log_shares(HAZARDS[self.hazard], self.parameters, amounts)


def fit_covariates(
    hazard: HazardName,
    counts: Floats,
    measures: dict[str, Floats],
    subsets: Sequence[tuple[str, ...]],
    near: Sequence[CovariateFit] | None = None,
) -> list[CovariateFit]:
    """A fit for each subset of the `measures`. The counts must hold a failure.

    `near` has a similar fit for each subset. On long data it is the only start, if it has a total.
    """
    size = counts.size
    if (at_once := max(_BATCH // size, 1)) < len(subsets):
        parts = [slice(at, at + at_once) for at in range(0, len(subsets), at_once)]
        return [
            fit
            for part in parts
            for fit in fit_covariates(hazard, counts, measures, subsets[part], near and near[part])
        ]
    width = max(map(len, subsets))
    amounts = np.zeros((len(subsets), size, width))  # A column of zeros has no effect.
    for row, subset in enumerate(subsets):
        for place, name in enumerate(subset):
            amounts[row, :, place] = measures[name]
    scales = _scales(amounts)
    starts = np.zeros((len(subsets), _STARTS.size, width + 1))
    starts[..., 0] = HAZARDS[hazard].level_for(-np.expm1(-_STARTS / size), size)
    damping = 1e-2
    if near and size >= _LONG and all(fit.total < math.inf for fit in dict.fromkeys(near)):
        starts, damping = np.zeros_like(starts[:, :1]), 1e-8
        for start, subset, fit, scale in zip(starts[:, 0], subsets, near, scales, strict=True):
            known = [fit.coefficients.get(name, 0.0) for name in subset]
            start[: len(subset) + 1] = [fit.parameters[0], *(known * scale[: len(subset)])]
    rivals = starts.shape[1]
    scaled = np.repeat(amounts / scales[:, None], rivals, axis=0)
    peaks, heights = _climb(HAZARDS[hazard], counts, scaled, starts.reshape(-1, width + 1), damping)
    best = heights.reshape(len(subsets), -1).argmax(axis=1) + rivals * np.arange(len(subsets))
    found = counts.sum()
    constant = float(xlogy(found, found) - found - gammaln(counts + 1).sum())
    return [
        CovariateFit(
            hazard,
            subset,
            frozen((peaks[at] / np.append(1.0, scale))[: len(subset) + 1]),
            float(heights[at]) + constant,
            counts,
            frozen(own[:, : len(subset)]),
        )
        for subset, at, scale, own in zip(subsets, best, scales, amounts, strict=True)
    ]


def _climb(
    hazard: Hazard, counts: Floats, amounts: Floats, at: Floats, first_damping: float
) -> tuple[Floats, Floats]:
    height, slope, information = _scored(counts, *log_shares(hazard, at, amounts))
    damping, unit = np.full(len(at), first_damping), np.eye(at.shape[1])
    going = np.arange(len(at))
    for _ in range(_MOST_STEPS):
        size = 1 + np.trace(information[going], axis1=1, axis2=2)
        stiff = information[going] + (damping[going] * size)[:, None, None] * unit
        step = np.linalg.solve(stiff, slope[going, :, None])[..., 0]
        # Coefficients that cancel each other may move far, so a step is measured by its effect.
        effect = np.abs(step[:, :1] + (amounts[going] @ step[:, 1:, None])[..., 0]).max(axis=1)
        step *= (_LONGEST_STEP / np.maximum(effect, _LONGEST_STEP))[:, None]
        tried = _scored(counts, *log_shares(hazard, at[going] + step, amounts[going]))
        gain, promised = tried[0] - height[going], np.sum(step * slope[going], axis=1)
        better, moved = gain > 0, going[gain > 0]
        at[moved] += step[better]
        height[moved], slope[moved], information[moved] = (each[better] for each in tried)
        settled = (promised < _SETTLED) & ((damping[going] < 1e-9) | ~better)
        damping[going] = np.maximum(damping[going] * np.where(gain > promised / 8, 0.1, 6), 1e-14)
        if not (going := going[~settled]).size:
            break
    return at, height


def _scored(counts: Floats, logs: Floats, slopes: Floats) -> tuple[Floats, Floats, Floats]:
    """The multinomial log-likelihood without its constant, its slope, and its information."""
    relative = logs - _log_sum(logs)
    weights, slopes = np.exp(relative), np.swapaxes(slopes, -1, -2)
    centred = slopes - slopes @ weights[..., None]
    information = counts.sum() * ((weights[..., None, :] * centred) @ np.swapaxes(centred, -1, -2))
    return relative @ counts, centred @ counts, information


def _scales(amounts: Floats) -> Floats:
    largest = np.abs(amounts).max(axis=-2)
    return np.where(largest > 0, largest, 1.0)


def _weights(logs: Floats) -> Floats:
    return floats(np.exp(logs - _log_sum(logs)))


def _log_sum(logs: Floats) -> Floats:
    top = logs.max(axis=-1, keepdims=True)
    return floats(top + np.log(np.exp(logs - top).sum(axis=-1, keepdims=True)))
