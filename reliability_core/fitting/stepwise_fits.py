"""Fitting the models whose rate depends on the failures so far."""

from abc import abstractmethod

import numpy as np

from reliability_core.arrays import Floats, Ints, floats
from reliability_core.data import FailureData
from reliability_core.fitting.outcomes import (
    LOG_TWO,
    PredictedOutcomes,
    predicted_counts,
    predicted_gaps,
)
from reliability_core.fitting.problem import Problem, grid, squares_score, weighted_sums
from reliability_core.models import Model
from reliability_core.models.littlewood import LittlewoodCurve, LittlewoodModel
from reliability_core.models.model import ModelCurve, Values
from reliability_core.models.stepwise import StepCurve, StepModel

_GRID_STEPS = 5
_FEW = 40


class _HistoryProblem(Problem):
    """A score with a term for each observation, and one for any failure-free time after them."""

    def __init__(self, model: Model, data: FailureData, sizes: Ints, ends: Floats) -> None:
        super().__init__(model, data, sizes, ends)
        self.gaps, self.found = data.gaps, np.append(0.0, data.cumulative)

    def starts(self) -> Floats:
        points = grid(self.axes, _GRID_STEPS)
        scores = self.score(np.broadcast_to(points, (self.rows.size, *points.shape)), self.rows)
        return floats(points[scores.argmax(axis=1), None])

    def _stages(self, rows: Ints) -> tuple[Floats, Floats]:
        """Each stage's length and the failures that ended it (rows × stages), padded with 0."""
        sizes = self.sizes[rows]
        width = sizes[-1]
        inside = np.arange(width) < sizes[:, None]
        lengths, counts = np.zeros((2, rows.size, width + 1))
        lengths[:, :-1] = self.gaps[:width] * inside
        counts[:, :-1] = self.data.counts[:width] * inside
        lengths[np.arange(rows.size), sizes] = self.ends[rows] - self.data.times[sizes - 1]
        return lengths, counts

    @abstractmethod
    def _profile(self, values: Values, rows: Ints) -> tuple[Floats, Floats]:
        """Scores, and the levels that attain them."""

    def _score(self, values: Values, rows: Ints) -> Floats:
        return self._profile(values, rows)[0]

    def _levels(self, points: Floats, rows: Ints) -> Floats:
        """The level at each point, for one row a point or one row for all."""
        rows = np.broadcast_to(rows, len(points))
        return self.in_batches(lambda *batch: self._profile(*batch)[1], points[:, None], rows)[:, 0]


class StepProblem(_HistoryProblem):
    def __init__(self, model: StepModel, data: FailureData, sizes: Ints, ends: Floats) -> None:
        super().__init__(model, data, sizes, ends)
        self.model = model

    def _shares(self, values: Values, rows: Ints) -> Floats:
        fall = self.model.fall(self.failures[rows, None, None], *values)
        return self.model.share(self.found[: self.sizes[rows[-1]] + 1], fall)

    def _profile(self, values: Values, rows: Ints) -> tuple[Floats, Floats]:
        shares, (lengths, counts) = self._shares(values, rows), self._stages(rows)
        failures = self.failures[rows, None]
        rate = failures / weighted_sums(shares, lengths)
        log_shares = weighted_sums(np.log(np.maximum(shares, 1e-300)), counts)
        return log_shares + failures * np.log(rate * self.ends[rows, None]), rate

    def _working(self, points: Floats, rows: Ints) -> tuple[Floats, Floats]:
        fall = self.model.fall(self.failures[rows], *self.values(points))
        return self._levels(points, rows), fall

    def parameters(self, points: Floats, boost: Floats) -> Values:
        rate, fall = self._working(points, self.rows[:1])
        return self.model.to_user(rate * boost, fall)

    def curve(self, point: Floats) -> ModelCurve:
        rate, fall = self._working(point[None], self.rows[:1])
        return StepCurve(self.data, self.model, rate[0], fall[0])

    def predictions(self, points: Floats, rows: Ints, steps: Ints) -> PredictedOutcomes:
        first_rates, falls = self._working(points, self.rows)
        rates = first_rates[rows] * self.model.share(self.found[steps], falls[rows])
        expected = rates * self.gaps[steps]
        if self.data.kind == "counts":
            return predicted_counts(expected, self.data.counts[steps])
        return predicted_gaps(lambda x: rates * x, np.log(rates) - expected, LOG_TWO / rates)


class StepSquares(StepProblem):
    """Least squares between each gap, or each count, and its mean."""

    def _profile(self, values: Values, rows: Ints) -> tuple[Floats, Floats]:
        shares = self._shares(values, rows)[..., :-1]
        width = shares.shape[-1]
        inside = floats(np.arange(width) < self.sizes[rows, None])
        if self.data.kind == "counts":
            return squares_score(shares * self.gaps[:width], self.data.counts[:width], inside)
        means = np.where(inside[:, None] > 0, 1 / shares, 0.0)
        score, first_gap = squares_score(means, self.gaps[:width], inside)
        return score, 1 / first_gap


class LittlewoodProblem(_HistoryProblem):
    """Fits a Littlewood-Verrall model by maximum likelihood. The level is α."""

    def __init__(
        self, model: LittlewoodModel, data: FailureData, sizes: Ints, ends: Floats
    ) -> None:
        super().__init__(model, data, sizes, ends)
        self.model = model
        self.steps = (self.found + 1) ** model.power - 1

    def starts(self) -> Floats:
        """Adds a start for few gaps, where there can be a second peak at which Ψ(1) suits a short
        first gap."""
        steep = grid(self.axes, _GRID_STEPS)[_GRID_STEPS - 1]
        return np.hstack(
            [super().starts(), np.where(self.sizes[:, None, None] < _FEW, steep, np.nan)]
        )

    def _line(self, values: Values, failures: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """Ψ(1) and β₂."""
        spread, log_ratio = values
        first = 2 * ends / failures / spread / (1 + np.exp(log_ratio))
        return first, first * np.expm1(log_ratio) / ((failures + 1) ** self.model.power - 1)

    def _profile(self, values: Values, rows: Ints) -> tuple[Floats, Floats]:
        lengths, counts = self._stages(rows)
        failures, ends = self.failures[rows, None], self.ends[rows, None]
        first, slope = self._line(values, failures[..., None], ends[..., None])
        steps = np.minimum(self.steps[: counts.shape[1]], self.steps[self.sizes[rows], None])
        scales = first + slope * steps[:, None]
        hazards = np.log1p(lengths[:, None] / scales)
        alpha = failures / hazards.sum(axis=-1)
        score = failures * np.log(alpha * ends) - weighted_sums(np.log(scales) + hazards, counts)
        return score, alpha

    def _working(self, points: Floats, rows: Ints) -> Values:
        first, slope = self._line(self.values(points), self.failures[rows], self.ends[rows])
        return self._levels(points, rows), first - slope, slope

    def parameters(self, points: Floats, boost: Floats) -> Values:
        alpha, beta1, beta2 = self._working(points, self.rows[:1])
        return alpha * boost, beta1, beta2

    def curve(self, point: Floats) -> ModelCurve:
        values = self._working(point[None], self.rows[:1])
        return LittlewoodCurve(self.data, self.model, *(value[0] for value in values))

    def predictions(self, points: Floats, rows: Ints, steps: Ints) -> PredictedOutcomes:
        alpha, beta1, beta2 = (value[rows] for value in self._working(points, self.rows))
        scales = self.model.scale(self.found[steps + 1], beta1, beta2, self.failures[rows] + 1)
        log_density = np.log(alpha / scales) - (alpha + 1) * np.log1p(self.gaps[steps] / scales)
        median = scales * np.expm1(LOG_TWO / alpha)
        return predicted_gaps(lambda x: alpha * np.log1p(x / scales), log_density, median)
