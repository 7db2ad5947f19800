"""Every model fitted, scored and ranked, as the dashboard does it."""

from types import SimpleNamespace

from reliability_core.analysis import stages
from reliability_core.evaluation import SUPERMODELS, accuracy, combine, goodness_of_fit, rank
from reliability_core.models import CATALOGUE


def fitted(model, data, estimator="ml"):
    return stages.fit(data, model, stages.Method(estimator, None, ()))


def predicted(model, data, first):
    return stages.one_step_predictions(data, model, "ml", first)


def evaluated(data, first, models=(*CATALOGUE, *SUPERMODELS)):
    fits = {model: fitted(model, data) for model in models if model in CATALOGUE}
    predictions = {model: predicted(model, data, first) for model in fits}
    for model in (SUPERMODELS[model] for model in models if model in SUPERMODELS):
        weights = model.default_weights(data.kind)
        fits[model.id], predictions[model.id] = combine(model, weights, fits, predictions, data)
    goodness = {id_: goodness_of_fit(f.curve, data) for id_, f in fits.items() if f.curve}
    accuracies = {id_: accuracy(made, data) for id_, made in predictions.items() if made}
    return SimpleNamespace(
        fits=fits,
        predictions=predictions,
        goodness=goodness,
        accuracies=accuracies,
        ranking=rank(fits, goodness, accuracies),
    )
