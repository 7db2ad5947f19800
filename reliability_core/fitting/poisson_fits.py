"""Fitting a Poisson model, by maximum likelihood or by least squares."""

import numpy as np

from reliability_core.arrays import Floats, Ints, floats, frozen
from reliability_core.data import FailureData
from reliability_core.fitting.likelihood_terms import (
    LARGE,
    Terms,
    every_term,
    group_starts,
    summarised,
)
from reliability_core.fitting.outcomes import (
    PredictedOutcomes,
    median_gaps,
    predicted_counts,
    predicted_gaps,
)
from reliability_core.fitting.problem import Problem, squares_score, weighted_sums
from reliability_core.fitting.starts import close_starts, likely_starts
from reliability_core.lazy import lazy
from reliability_core.models.logs import log_difference
from reliability_core.models.model import Values
from reliability_core.models.poisson import PoissonCurve, PoissonModel

# A total above this multiple of the failures seen counts as unbounded.
_FURTHEST_TOTAL = 1000
# Stands in for the logarithm of no chance, which could not be given a weight of zero.
_NO_CHANCE = -1e30
_END = frozen([[[1.0]]])


class PoissonProblem(Problem):
    """Maximum likelihood. The best level makes the curve pass through the failures seen."""

    def __init__(
        self, model: PoissonModel, data: FailureData, sizes: Ints, ends: Floats, exact: bool
    ) -> None:
        super().__init__(model, data, sizes, ends)
        self.model, self.exact = model, exact
        self.terms = self._terms(exact or sizes[-1] <= LARGE)
        self.widths = self.terms.widths

    def _terms(self, exact: bool) -> Terms:
        return (every_term if exact else summarised)(self.data, self.sizes)

    def starts(self) -> Floats:
        if self.exact and self.sizes[-1] > LARGE:
            summary = type(self)(self.model, self.data, self.sizes, self.ends, exact=False)
            return summary.solve().points[:, None]
        return self._table_starts()

    def _table_starts(self) -> Floats:
        return likely_starts(self.model, self.data, self.sizes, self.ends)

    def _score(self, values: Values, rows: Ints) -> Floats:
        shape = self._shape(values, self.ends[rows, None, None])
        times, weights = self._scaled_terms(rows)
        scores = -self.failures[rows, None] * self.model.log_cdf(_END, *shape)[..., 0]
        if split := self.terms.intervals:
            terms = self.model.log_intervals(
                times[..., :split], weights[:, None, :split] > 0, shape
            )
            scores = scores + weighted_sums(np.fmax(terms, _NO_CHANCE), weights[:, :split])
        if split < weights.shape[1]:
            terms = self.model.log_pdf(times[..., split:], *shape)
            scores = scores + weighted_sums(np.fmax(terms, _NO_CHANCE), weights[:, split:])
        return scores

    def _scaled_terms(self, rows: Ints) -> tuple[Floats, Floats]:
        """Times (rows × 1 × terms) and weights (rows × terms), padded with weightless ends."""
        if self.rows.size == 1 == rows.size:
            return self._only_terms
        return self._laid_out(rows)

    @lazy
    def _only_terms(self) -> tuple[Floats, Floats]:
        return self._laid_out(self.rows)

    def _laid_out(self, rows: Ints) -> tuple[Floats, Floats]:
        width = self.widths[rows[-1]]
        times = np.minimum(self.terms.times[:width] / self.ends[rows, None, None], 1.0)
        return times, self.terms.weights[:width] * (np.arange(width) < self.widths[rows, None])

    def _shape(self, values: Values, ends: Floats) -> Values:
        return self.model.shape(*values, *(() if self.model.unit_free else (np.log(ends),)))

    def _log_levels(self, points: Floats, rows: Ints) -> Floats:
        shape = self._shape(self.values(points), self.ends[rows])
        return floats(np.log(self.failures[rows]) - self.model.log_cdf(np.ones(()), *shape))

    def parameters(self, points: Floats, boost: Floats) -> Values:
        shape = self._shape(self.values(points), self.ends[0])
        log_level = self._log_levels(points, self.rows[:1]) + self.model.lift(*shape)
        return self.model.units.to_user(self.ends[0], np.exp(log_level) * boost, *shape)

    def curve(self, point: Floats) -> PoissonCurve:
        log_level = self._log_levels(point[None], self.rows[:1]).item()
        shape = self._shape(self.values(point), self.ends[0])
        most = _FURTHEST_TOTAL * float(self.failures[0])
        return PoissonCurve(self.model, log_level, shape, float(self.ends[0]), most)

    def predictions(self, points: Floats, rows: Ints, steps: Ints) -> PredictedOutcomes:
        model, ends = self.model, self.ends[rows]
        log_levels = self._log_levels(points, self.rows)[rows]
        shape = self._shape(self.values(points[rows]), ends)
        starts, gaps = self.data.times[steps - 1], self.data.gaps[steps]
        log_so_far = model.log_cdf(starts / ends, *shape)

        def expected(lengths: Floats) -> Floats:
            log_by_then = model.log_cdf((starts + lengths) / ends, *shape)
            return floats(np.exp(log_levels + log_difference(log_by_then, log_so_far)))

        def log_rate(lengths: Floats) -> Floats:
            return floats(
                log_levels + model.log_pdf((starts + lengths) / ends, *shape) - np.log(ends)
            )

        if self.data.kind == "counts":
            return predicted_counts(expected(gaps), self.data.counts[steps])
        median = median_gaps(expected, log_rate, ends)
        return predicted_gaps(expected, log_rate(gaps) - expected(gaps), median)


class PoissonSquares(PoissonProblem):
    """Least squares between the curve and the cumulative failures at each observation."""

    def _terms(self, exact: bool) -> Terms:
        times, totals = self.data.times[: self.sizes[-1]], self.data.cumulative[: self.sizes[-1]]
        starts = np.arange(times.size) if exact else group_starts(times, self.sizes)
        stops = np.append(starts[1:], times.size)
        weights = floats(stops - starts)
        self.totals = np.add.reduceat(totals, starts) / weights
        widths = np.searchsorted(stops, self.sizes) + 1
        return Terms(np.add.reduceat(times, starts) / weights, weights, widths)

    def _table_starts(self) -> Floats:
        close = close_starts(self.model, self.data, self.sizes, self.ends)
        return np.hstack([close, super()._table_starts()])

    def _squares(self, values: Values, rows: Ints) -> tuple[Floats, Floats]:
        shape = self._shape(values, self.ends[rows, None, None])
        times, weights = self._scaled_terms(rows)
        log_whole = self.model.log_cdf(_END, *shape)
        fitted = np.where(times > 0, np.exp(self.model.log_cdf(times, *shape) - log_whole), 0.0)
        score, level = squares_score(fitted, self.totals[: weights.shape[1]], weights)
        return score, np.log(level) - log_whole[..., 0]

    def _score(self, values: Values, rows: Ints) -> Floats:
        return self._squares(values, rows)[0]

    def _log_levels(self, points: Floats, rows: Ints) -> Floats:
        return self._squares(self.values(points[:, None, None]), rows)[1][:, 0]
