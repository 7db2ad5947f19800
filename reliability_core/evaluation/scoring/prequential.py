"""How well a model predicted each observation from the ones before it."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliability_core.arrays import Floats, frozen
from reliability_core.data import FailureData
from reliability_core.evaluation.scoring.calibration import Calibration, ramps, staircase, y_values
from reliability_core.fitting.fits import Predictions
from reliability_core.short_repr import short_repr

Bias = Literal["optimistic", "pessimistic", "neither"]

# What the first fit must have seen, so that even three parameters can be estimated.
_FEWEST_FAILURES = 5
_FEWEST_MOMENTS = 4
_FEWEST_PREDICTIONS = 3
# Below this, passing the tests says little.
_CONVINCING_PREDICTIONS = 10
_NORMAL_CRITICAL = 1.96


@short_repr("u_plot.distance", "y_plot.distance", "log_pl")
@dataclass(frozen=True, eq=False)
class Accuracy:
    """The record of one-step predictions of observations `first` + 1 onwards.

    `log_pl_series` is the log prequential likelihood so far, after each of them. It is minus
    infinity from the first outcome that was given no chance. `noise` is None when a predicted
    median was infinite, or there is only one.
    """

    first: int
    u_plot: Calibration
    y_plot: Calibration
    log_pl_series: Floats
    noise: float | None
    bias: Bias
    reading: str

    @property
    def log_pl(self) -> float:
        return float(self.log_pl_series[-1])


def default_first_prediction(data: FailureData) -> int | None:
    """Half of the observations, or as many more as it takes for every model to be fitted."""
    moments = np.cumsum((data.counts > 0) & (data.gaps > 0))
    ready = (moments >= _FEWEST_MOMENTS) & (data.cumulative >= _FEWEST_FAILURES)
    if not ready.any():
        return None
    first = max(data.size // 2, int(ready.argmax()) + 1)
    return first if data.size - first >= _FEWEST_PREDICTIONS else None


def accuracy(predictions: Predictions, data: FailureData) -> Accuracy:
    low, high = _u_ranges(predictions, data)
    u_plot = staircase(low) if data.kind == "times" else ramps(low, high)
    y_plot = staircase(y_values(low, high))
    series = frozen(np.cumsum(predictions.log_density))
    bias = "neither" if u_plot.passed else _lean((low + high) / 2)
    reading = _reading(series, u_plot, y_plot, bias)
    noise = _noise(predictions, data)
    return Accuracy(predictions.first, u_plot, y_plot, series, noise, bias, reading)


def _u_ranges(predictions: Predictions, data: FailureData) -> tuple[Floats, Floats]:
    if data.kind == "times":
        u = np.clip(predictions.cdf(data.gaps[predictions.first :]), 0.0, 1.0)
        return u, u
    counts = data.counts[predictions.first :]
    at_most = np.clip(predictions.cdf(counts), 0.0, 1.0)
    fewer = np.where(counts > 0, predictions.cdf(np.maximum(counts - 1, 0.0)), 0.0)
    return 1 - at_most, 1 - np.clip(fewer, 0.0, at_most)


def _lean(u: Floats) -> Bias:
    """Returns the direction of the bias. A u-plot that fails by straying to both sides has none."""
    score = (u.mean() - 0.5) * math.sqrt(12 * u.size)
    if abs(score) < _NORMAL_CRITICAL:
        return "neither"
    return "optimistic" if score < 0 else "pessimistic"


def _noise(predictions: Predictions, data: FailureData) -> float | None:
    """The summed relative changes of the predicted median."""
    medians = predictions.median
    if medians.size < 2 or not np.isfinite(medians).all():
        return None
    before, after = medians[:-1], medians[1:]
    if data.kind == "counts":
        # A longer interval must not count as a changed prediction. A change from 0 is measured
        # against 1.
        lengths = data.gaps[predictions.first :]
        before = before * lengths[1:] / lengths[:-1]
        return float(np.sum(np.abs(after - before) / np.maximum(before, 1.0)))
    return float(np.sum(np.abs(after - before) / before)) if before.all() else None


def _reading(series: Floats, u_plot: Calibration, y_plot: Calibration, bias: Bias) -> str:
    if series[-1] == -math.inf:
        return "This model ruled out something that then happened, so do not rely on it."
    drift = "" if y_plot.passed else " Its errors have also drifted over time."
    if bias == "optimistic":
        return f"This model has been too optimistic: failures came faster than it said.{drift}"
    if bias == "pessimistic":
        return f"This model has been too pessimistic: failures came slower than it said.{drift}"
    if not u_plot.passed:
        return f"This model has leaned neither way, but misjudged how much failures vary.{drift}"
    if not y_plot.passed:
        return "This model has been right on average, but its errors have drifted over time."
    if series.size < _CONVINCING_PREDICTIONS:
        return "This model shows no bias so far, but has made too few predictions to be sure."
    return "This model's predictions show no clear bias or drift."
