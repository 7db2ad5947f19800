"""One model to be fitted to several prefixes of the same data."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from reliability_core.arrays import Floats, Ints, floats, frozen
from reliability_core.data import FailureData
from reliability_core.fitting.newton import Maxima, maximise
from reliability_core.fitting.newton_single import maximise_one
from reliability_core.fitting.outcomes import PredictedOutcomes
from reliability_core.models import Model
from reliability_core.models.axes import Axis
from reliability_core.models.model import ModelCurve, Values

# Terms worked on at a time: few enough to stay in the processor's cache.
_BATCH = 64_000
# A row's terms are laid out once for at least this many points.
_LEAST_POINTS = 9


class Problem(ABC):
    """An optimisation problem. Each row is a prefix: the first `sizes` observations, up to `ends`.

    A row is scaled by its own end and searched on its own, so no row can see its future. A point
    holds a coordinate for each of the model's axes; the level follows from it in closed form.
    """

    def __init__(self, model: Model, data: FailureData, sizes: Ints, ends: Floats) -> None:
        self.axes, self.data, self.sizes, self.ends = model.axes, data, sizes, ends
        self.failures = data.cumulative[sizes - 1]
        self.rows = np.arange(sizes.size)
        self.low, self.high = floats([axis.bounds for axis in model.axes]).reshape(-1, 2).T
        # The number of terms in each row's score.
        self.widths = sizes

    @abstractmethod
    def starts(self) -> Floats:
        """Points to climb from (rows × rivals × axes)."""

    @abstractmethod
    def _score(self, values: Values, rows: Ints) -> Floats:
        """Scores (rows × points) of axis values (rows × points × 1), up to a constant a row."""

    @abstractmethod
    def parameters(self, points: Floats, boost: Floats) -> Values:
        """The user's parameters at points of the first row, with the level times `boost`."""

    @abstractmethod
    def curve(self, point: Floats) -> ModelCurve:
        """The curve at a point of the first row."""

    @abstractmethod
    def predictions(self, points: Floats, rows: Ints, steps: Ints) -> PredictedOutcomes:
        """Predict the observation at each of `steps`, from the point of its row in `rows`."""

    def solve(self) -> Maxima:
        """The best point of each row."""
        if self.axes:
            starts = self.starts()
            alone = starts.shape[:2] == (1, 1) and len(self.axes) <= 2
            return (maximise_one if alone else maximise)(self.score, starts, self.low, self.high)
        nowhere = np.empty((self.rows.size, 1, 0))
        return Maxima(nowhere[:, 0], self.score(nowhere, self.rows)[:, 0], nowhere[:, :0])

    def score(self, points: Floats, rows: Ints) -> Floats:
        """Scores of points (rows × points × axes), for rows in rising order."""
        scores = self.in_batches(self._score, points, rows)
        return np.where(scores < np.inf, scores, -np.inf)

    def in_batches(
        self, work: Callable[[Values, Ints], Floats], points: Floats, rows: Ints
    ) -> Floats:
        results = np.empty(points.shape[:2])
        for some, these in _batches(int(self.widths[rows[-1]]), rows.size, points.shape[1]):
            results[some, these] = work(self.values(points[some, these, None]), rows[some])
        return results

    def room(self, points: Floats) -> Floats:
        """How far each point is from the nearest side of the box."""
        return floats(
            np.minimum(points - self.low, self.high - points).min(axis=-1, initial=np.inf)
        )

    def values(self, points: Floats) -> Values:
        return tuple(axis.value(points[..., at]) for at, axis in enumerate(self.axes))


def _batches(width: int, rows: int, points: int) -> Iterator[tuple[slice, slice]]:
    lines = max(_BATCH // width, _LEAST_POINTS)
    rows_at_once = max(lines // points, 1)
    for row in range(0, rows, rows_at_once):
        for point in range(0, points, lines):
            yield slice(row, row + rows_at_once), slice(point, point + lines)


@cache
def grid(axes: tuple[Axis, ...], steps: int) -> Floats:
    """Points (points × axes) spread evenly over the usual stretch of each axis."""
    lines = [np.linspace(*axis.usual, steps) for axis in axes]
    return frozen(np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, len(axes)))


def weighted_sums(terms: Floats, weights: Floats) -> Floats:
    """Sum terms (rows × points × terms) with weights (rows × terms)."""
    return (terms @ weights[..., None])[..., 0]


def squares_score(fitted: Floats, observed: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Least squares on the scale of a log-likelihood, and the best multiple of `fitted`."""
    level = weighted_sums(fitted, weights * observed) / weighted_sums(fitted**2, weights)
    squares = weighted_sums((observed - level[..., None] * fitted) ** 2, weights)
    # Keeps the score of a perfect fit finite and smooth.
    least = 1e-12 * (weights @ observed**2)[:, None]
    return -weights.sum(axis=1, keepdims=True) / 2 * np.log(squares + least), level
