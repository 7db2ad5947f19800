"""Charts of prequential likelihood: which model gave the real outcomes the highest probability."""

import math

import numpy as np

from components.charts import drawing as draw
from components.charts.drawing import Chart, Spec
from components.charts.u_and_y_plots import NO_PREDICTIONS, accuracies
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.arrays import Floats

_SCORE = (
    "The running score of each model's one-step predictions: the log prequential likelihood. "
    "Higher is better. A line stops where its model gave the real outcome no chance at all."
)
_RATIO = (
    "Each model's running score minus the chosen model's: the log prequential likelihood ratio. "
    "Above zero a model has predicted better so far, and while its line rises it is gaining."
)


def likelihood(analysis: Analysis) -> Chart:
    scores = {model: found.log_pl_series for model, found in accuracies(analysis).items()}
    reading = NO_PREDICTIONS
    if scores:
        best = max(scores, key=lambda model: scores[model][-1])
        reading = f"{MODELS[best].name} has predicted best of these."
        if scores[best][-1] == -math.inf:
            reading = "Each of these models ruled out something that then happened."
    traces, layout = _running(analysis, scores, "Log prequential likelihood")
    return Chart("likelihood", "Prediction score", reading, _SCORE, traces, layout)


def likelihood_ratio(analysis: Analysis, reference: str | None) -> Chart:
    found, leads, reading = accuracies(analysis), {}, NO_PREDICTIONS
    if reference in found:
        name, base = MODELS[reference].name, found[reference].log_pl_series
        with np.errstate(invalid="ignore"):  # Both may have given an outcome no chance.
            leads = {model: each.log_pl_series - base for model, each in found.items()}
        ahead = [MODELS[model].name for model, lead in leads.items() if lead[-1] > 0]
        who = ahead[0] if len(ahead) == 1 else f"{len(ahead)} models" if ahead else "No model"
        reading = f"{who} here predicted better than {name}."
    traces, layout = _running(analysis, leads, "Log likelihood ratio")
    return Chart("likelihood-ratio", "Lead over the chosen model", reading, _RATIO, traces, layout)


def _running(analysis: Analysis, series: dict[str, Floats], name: str) -> tuple[list[Spec], Spec]:
    data, pens = analysis.model_data, draw.pens(analysis)
    times = data.times[analysis.first_prediction or data.size :]
    drawn = draw.thinned(times.size)
    x = draw.along(data.clock, times[drawn])
    traces = [draw.line(pens[model], x, values[drawn]) for model, values in series.items()]
    return traces, draw.layout(analysis, draw.time_axis(data.clock), draw.axis(name))
