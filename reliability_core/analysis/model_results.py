"""The results of the single models. The headline uses none of them."""

from datetime import date

import numpy as np

from reliability_core import evaluation
from reliability_core.analysis import stages
from reliability_core.analysis.inputs import AnalysisInputs
from reliability_core.analysis.settings import MODELS
from reliability_core.arrays import Floats
from reliability_core.data.moments import end_time, start_time
from reliability_core.errors import InputError
from reliability_core.evaluation.covariates.selection import Covariates, has_covariates
from reliability_core.evaluation.reliability.demonstration import (
    Demonstration,
    Risks,
    demonstration,
)
from reliability_core.fitting import Fit
from reliability_core.forecast.budgets import Budgets, budgets
from reliability_core.forecast.forecasting import count_band
from reliability_core.lazy import lazy
from reliability_core.models import CATALOGUE, Curve
from reliability_core.release.costs import total_cost
from reliability_core.release.timing import Release
from reliability_core.resumable import Resumable

_PLANNED_PERIODS = 6


class ModelResults(AnalysisInputs):
    @lazy
    def applicable(self) -> tuple[str, ...]:
        """Every model that takes this kind of data."""
        single = (name for name, model in CATALOGUE.items() if self.model_data.kind in model.kinds)
        return (*single, *evaluation.SUPERMODELS)

    @lazy
    def models(self) -> tuple[str, ...]:
        """The ids of the chosen models."""
        match self.settings.models:
            case "best":
                return stages.best(self.model_data, self.applicable, self._method)
            case "applicable":
                return self.applicable
            case chosen:
                return chosen

    @lazy
    def curves(self) -> dict[str, Curve]:
        """The curve of each chosen model that could be fitted."""
        return {model: curve for model in self.models if (curve := self.fit(model).curve)}

    @property
    def first_prediction(self) -> int | None:
        """How many observations the first one-step prediction is made from."""
        first = self.settings.first_prediction or evaluation.default_first_prediction(
            self.model_data
        )
        return first if first and first < self.model_data.size else None

    def fit(self, model: str) -> Fit:
        """One model's fit, by its id in docs/models.md. A failed fit has a `status` and no `curve`.

        Example:
            >>> gaps = [10, 9, 13, 11, 15, 12, 18, 15, 22, 25, 19, 30, 32, 25, 40]
            >>> analysis = analyze(FailureData.from_gaps(gaps))
            >>> round(analysis.fit("goel-okumoto").parameters["a"], 2)
            23.46
        """
        if model not in MODELS:
            raise InputError(f"There is no model “{model}”. Choose from {', '.join(MODELS)}.")
        return stages.fit(self.model_data, model, self._method)

    def limits(self, model: str) -> stages.Limits:
        """90% confidence limits for each parameter: None on a side that the data leaves open."""
        return stages.limits(self.model_data, model, self.settings.estimator)

    def goodness(self, model: str) -> evaluation.GoodnessOfFit | None:
        return stages.goodness(self.model_data, model, self._method)

    def accuracy(self, model: str) -> evaluation.Accuracy | None:
        """How well a model predicted each observation from those before it. None without any.

        Example:
            >>> gaps = [10, 9, 13, 11, 15, 12, 18, 15, 22, 25, 19, 30, 32, 25, 40]
            >>> analysis = analyze(FailureData.from_gaps(gaps))
            >>> 0 < analysis.accuracy("goel-okumoto").u_plot.distance < 1
            True
        """
        return stages.accuracy(self.model_data, model, self._method)

    def hold_outs(self, model: str) -> tuple[evaluation.HoldOut, ...]:
        return stages.hold_outs(self.model_data, model, self.settings.estimator)

    def mtbf(self, model: str) -> evaluation.MtbfTable | None:
        return stages.mtbf(self.model_data, model, self._method)

    def ranking(self, models: tuple[str, ...] | None = None) -> evaluation.Ranking:
        """The order of the given models, or of all that apply: by fit test, then by accuracy.

        Example:
            >>> gaps = [10, 9, 13, 11, 15, 12, 18, 15, 22, 25, 19, 30, 32, 25, 40]
            >>> analysis = analyze(FailureData.from_gaps(gaps))
            >>> places = analysis.ranking(("constant-rate", "geometric")).places
            >>> [place.rank for place in places.values()]
            [1, 2]
        """
        return stages.ranking(self.model_data, models or self.applicable, self._method)

    def model_release(self, model: str) -> Release | None:
        return stages.model_release(self.model_data, model, self._method, self._release_terms)

    def model_cost(self, model: str, times: Floats) -> Floats:
        """A chosen model's expected cost of a release at each time."""
        return total_cost(self.curves[model], self._release_terms.costs, self.mission, times)

    def maintenance(
        self, start: float | date, end: float | date, period: float | None = None
    ) -> evaluation.Maintenance:
        """Restart the clock at `start`, fit up to `end`, and plan the periods that follow."""
        clock = self.data.clock
        window = start_time(clock, start), end_time(clock, end)
        length = period or self.horizon
        phase = stages.maintenance(self.model_data, *window, length, _PLANNED_PERIODS)
        if not phase.periods:
            return phase
        known = self.data if window[1] >= self.data.end else self.data.until(window[1])
        forecast = stages.forecast(known)
        if forecast is None:
            return phase
        ends = known.end + length * np.arange(1, _PLANNED_PERIODS + 1)
        later = count_band(np.maximum(np.diff(forecast.scenarios.clustered_by(ends)), 0))
        return phase.beside([forecast.failures(length), *np.transpose(later).tolist()])

    @property
    def supports_covariates(self) -> bool:
        return self.settings.asks_for_covariates or has_covariates(
            self.data.calendar or self.model_data
        )

    @property
    def covariates(self) -> Covariates | None:
        """The covariate fits, or None if the data suggests none. An impossible choice raises
        InputError."""
        return self.covariate_search.result if self.supports_covariates else None

    @property
    def covariate_search(self) -> Resumable[Covariates]:
        chosen, data = self.settings.covariates, self.data.calendar or self.model_data
        columns = None if isinstance(chosen, str) else chosen
        return stages.covariates(data, columns, self.settings.hazard)

    @lazy
    def budgets(self) -> Budgets | None:
        """What `Settings.budget` would find, and what `Settings.to_find` would take."""
        found = self.covariates
        return budgets(found.fit, self.settings.budget, self.settings.to_find) if found else None

    @property
    def demonstration(self) -> Demonstration:
        """Accept, continue or reject, against the failure rate in `Settings.objective`."""
        chosen = self.settings
        risks = Risks(chosen.discrimination, chosen.supplier_risk, chosen.user_risk)
        return demonstration(self.data, chosen.objective, risks)

    @lazy
    def _method(self) -> stages.Method:
        return stages.Method(self.settings.estimator, self.first_prediction, self.settings.weights)
