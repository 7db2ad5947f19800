"""The slow steps of an analysis. Each is cached, so a new cost refits nothing and a new model fits
only itself."""

from typing import NamedTuple

import numpy as np

from reliability_core import evaluation, fitting
from reliability_core.cache import stage
from reliability_core.comparison.breakdown import break_down
from reliability_core.data import FailureData
from reliability_core.evaluation import SUPERMODELS
from reliability_core.evaluation.covariates import selection
from reliability_core.evaluation.scoring.ranking import BEST, contenders
from reliability_core.fitting import Estimator, Fit, Predictions
from reliability_core.forecast import forecasting
from reliability_core.forecast.backlog import Backlog, WhatIf
from reliability_core.forecast.closing import Closing, ClosingDesign, closing
from reliability_core.forecast.effort_plan import EffortPlan, plan_effort
from reliability_core.forecast.forecasting import Band, Forecast
from reliability_core.forecast.paths import Simulate, simulator
from reliability_core.forecast.track_record import track_record as back_tested
from reliability_core.models import CATALOGUE
from reliability_core.release import timing
from reliability_core.release.costs import Costs
from reliability_core.release.criteria import Criterion, groups_of, parts_of
from reliability_core.release.fewest_defects import Fewest, fewest_defects
from reliability_core.release.odds import Question
from reliability_core.release.readiness import Readiness, assess
from reliability_core.release.remedies import Remedies, work_backwards
from reliability_core.release.targets import Target
from reliability_core.release.timing import Release, forecast_release

Limits = dict[str, tuple[float | None, float | None]]


class Method(NamedTuple):
    """The settings that a model's results depend on."""

    estimator: Estimator
    first_prediction: int | None
    weights: tuple[tuple[str, float], ...]


class ReleaseTerms(NamedTuple):
    """The settings that a release depends on."""

    costs: Costs
    mission: float
    target: Target | None


trend = stage(evaluation.trend)
track_record = stage(back_tested)
maintenance = stage(evaluation.maintenance)
breakdown = stage(break_down)
covariates = stage(selection.selection)


@stage
def forecast(data: FailureData) -> Forecast | None:
    if data.by_effort and data.effort:
        by_effort = forecast(data.by_effort)
        return by_effort and by_effort.scheduled(data.effort).with_breaks(data)
    return forecasting.forecast(data)


@stage
def effort_plan(data: FailureData) -> EffortPlan | None:
    if not (data.by_effort and data.effort):
        return None
    return plan_effort(data, data.effort, forecast(data), trend(data.by_effort).recent)


def fit(data: FailureData, model: str, method: Method) -> Fit:
    if model in SUPERMODELS:
        return _combined(data, model, method)[0]
    return _fit(data, model, method.estimator)


@stage
def goodness(data: FailureData, model: str, method: Method) -> evaluation.GoodnessOfFit | None:
    curve = fit(data, model, method).curve
    return evaluation.goodness_of_fit(curve, data) if curve else None


@stage
def accuracy(data: FailureData, model: str, method: Method) -> evaluation.Accuracy | None:
    if model in SUPERMODELS:
        predictions = _combined(data, model, method)[1]
    else:
        predictions = one_step_predictions(data, model, method.estimator, method.first_prediction)
    return evaluation.accuracy(predictions, data) if predictions else None


@stage
def ranking(data: FailureData, models: tuple[str, ...], method: Method) -> evaluation.Ranking:
    return evaluation.rank(
        {model: fit(data, model, method) for model in models},
        {model: goodness(data, model, method) for model in models},
        {model: accuracy(data, model, method) for model in models},
    )


@stage
def best(data: FailureData, models: tuple[str, ...], method: Method) -> tuple[str, ...]:
    fits = {model: fit(data, model, method) for model in models if model in CATALOGUE}
    likely = contenders(
        fits,
        lambda model: bool((test := goodness(data, model, method)) and test.passed),
        lambda model: accuracy(data, model, method),
    )
    chosen = evaluation.best(ranking(data, likely, method), fits) if likely else ()
    return (
        chosen if len(chosen) == BEST else evaluation.best(ranking(data, tuple(fits), method), fits)
    )


@stage
def limits(data: FailureData, model: str, estimator: Estimator) -> Limits:
    if model in SUPERMODELS:
        return {}
    return fitting.parameter_limits(CATALOGUE[model], _fit(data, model, estimator), data)


@stage
def hold_outs(
    data: FailureData, model: str, estimator: Estimator
) -> tuple[evaluation.HoldOut, ...]:
    return () if model in SUPERMODELS else evaluation.hold_outs(CATALOGUE[model], data, estimator)


@stage
def mtbf(data: FailureData, model: str, method: Method) -> evaluation.MtbfTable | None:
    curve = fit(data, model, method).curve
    return evaluation.mtbf_table(curve, data) if curve else None


@stage
def release(data: FailureData, terms: ReleaseTerms, confidence: float) -> Release | None:
    ahead = forecast(data)
    return forecast_release(ahead, data, *terms, confidence) if ahead else None


@stage
def backlog(data: FailureData, question: Question, what_if: WhatIf) -> Backlog | None:
    defects, criteria = data.defects, question.criteria
    if defects is None or defects.closing == "unknown":
        return None
    put_off = np.zeros(defects.size, bool)
    if what_if.deferred:
        put_off = readiness(data, question, what_if).deferred
    steps = question.steps(data) if any(each.measure == "open" for each in criteria) else 0
    simulate = _simulator(data, groups_of(criteria))
    return Backlog(data, defects, forecast(data), _closing(data), what_if, put_off, simulate, steps)


@stage
def readiness(data: FailureData, question: Question, what_if: WhatIf) -> Readiness:
    now = trend(data.tested).now if question.target else ""
    simulate = _simulator(data, groups_of(question.criteria))
    return assess(data, forecast(data), simulate, now, question, what_if)


@stage
def remedies(data: FailureData, question: Question, what_if: WhatIf) -> Remedies | None:
    return work_backwards(readiness(data, question, what_if), backlog(data, question, what_if))


@stage
def fewest(data: FailureData, question: Question, what_if: WhatIf) -> Fewest | None:
    return fewest_defects(readiness(data, question, what_if), backlog(data, question, what_if))


@stage
def _simulator(data: FailureData, groups: tuple[Criterion, ...]) -> Simulate | None:
    ahead = forecast(data)
    return simulator(data, ahead, _closing(data), parts_of(data, groups)) if ahead else None


@stage
def _closing(data: FailureData) -> Closing | None:
    defects = data.defects
    timed = defects and defects.closings_timed and defects.size
    return closing(data, defects, ClosingDesign()) if defects and timed else None


@stage
def model_release(
    data: FailureData, model: str, method: Method, terms: ReleaseTerms
) -> Release | None:
    curve = fit(data, model, method).curve
    return timing.model_release(curve, data, *terms) if curve else None


@stage
def failures_band(data: FailureData, horizons: tuple[float, ...]) -> Band | None:
    ahead = forecast(data)
    return ahead.failures_band(horizons) if ahead else None


@stage
def _fit(data: FailureData, model: str, estimator: Estimator) -> Fit:
    return fitting.fit(CATALOGUE[model], data, estimator)


@stage
def one_step_predictions(
    data: FailureData, model: str, estimator: Estimator, first: int | None
) -> Predictions | None:
    return None if first is None else fitting.predict(CATALOGUE[model], data, first, estimator)


@stage
def _combined(data: FailureData, model: str, method: Method) -> tuple[Fit, Predictions | None]:
    supermodel, (estimator, first, chosen) = SUPERMODELS[model], method
    weights = dict(chosen) or supermodel.default_weights(data.kind)
    fits = {part: _fit(data, part, estimator) for part in weights}
    predictions = {part: one_step_predictions(data, part, estimator, first) for part in weights}
    return evaluation.combine(supermodel, weights, fits, predictions, data)
