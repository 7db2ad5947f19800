"""The u-plot, which shows bias in one-step predictions, and the y-plot, which shows its drift."""

import numpy as np

from components.charts import drawing as draw
from components.charts import palette
from components.charts.drawing import Chart, Spec
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.evaluation import Accuracy, Calibration

NO_PREDICTIONS = "This needs a ticked model, and enough data for it to predict step by step."
_U_TITLE = "Prediction bias (u-plot)"
_U_PLOT = (
    "Each model predicted every next observation from the earlier ones alone. A line inside the "
    "grey band shows no clear bias. Above the band the model was too optimistic; below it, too "
    "pessimistic."
)
_Y_PLOT = (
    "The same predictions, in the order they were made. A line that leaves the grey band shows "
    "a bias that changed over time, so the model did not follow the trend."
)


def accuracies(analysis: Analysis) -> dict[str, Accuracy]:
    return {model: found for model in analysis.curves if (found := analysis.accuracy(model))}


def u_plot(analysis: Analysis) -> Chart:
    found = accuracies(analysis)
    plots = {model: accuracy.u_plot for model, accuracy in found.items()}
    biased = {
        side: [model for model, accuracy in found.items() if accuracy.bias == side]
        for side in ("optimistic", "pessimistic")
    }
    said = [
        f"{_named(models, plots)} been too {side}." for side, models in biased.items() if models
    ]
    if not said and (off := [model for model, plot in plots.items() if not plot.passed]):
        said = [f"{_named(off, plots)} erred in both directions."]
    reading = " ".join(said) or f"{_named(list(plots), plots)} shown no clear bias."
    layout = _layout(analysis, "Chance given to an outcome this bad", "Outcomes")
    layout["annotations"] = [
        {"x": 0.01, "y": 0.93, "xanchor": "left", "text": "↑ too optimistic"},
        {"x": 0.99, "y": 0.07, "xanchor": "right", "text": "↓ too pessimistic"},
    ]
    traces = _traces(analysis, plots)
    return Chart("u-plot", _U_TITLE, reading if plots else NO_PREDICTIONS, _U_PLOT, traces, layout)


def pending_u_plot(analysis: Analysis) -> Chart:
    """Returns a placeholder for the u-plot, which needs the slow predictions of the ranking."""
    reading, drawn = "This follows when the models have been ranked.", bool(analysis.models)
    return Chart("u-plot", _U_TITLE, reading, _U_PLOT, [], {}, mark="Pending", outdated=drawn)


def y_plot(analysis: Analysis) -> Chart:
    plots = {model: accuracy.y_plot for model, accuracy in accuracies(analysis).items()}
    drifted = [model for model, plot in plots.items() if not plot.passed]
    reading = f"{_named(list(plots), plots)} shown no clear drift."
    if drifted:
        reading = f"{_named(drifted, plots)} drifted: the bias changed over time."
    layout = _layout(analysis, "Share of all prediction error (y)", "Share of predictions")
    title, traces = "Drift in the bias (y-plot)", _traces(analysis, plots)
    return Chart("y-plot", title, reading if plots else NO_PREDICTIONS, _Y_PLOT, traces, layout)


def _traces(analysis: Analysis, plots: dict[str, Calibration]) -> list[Spec]:
    if not plots:
        return []
    critical = min(max(plot.critical for plot in plots.values()), 1.0)
    corners = np.unique([0, critical, 1 - critical, 1])
    low, high = np.maximum(corners - critical, 0), np.minimum(corners + critical, 1)
    traces = draw.band("Within chance (95%)", corners.tolist(), low, high, palette.NEUTRAL_BAND)
    diagonal = {"mode": "lines", "line": {"width": 1}, "showlegend": False}
    traces.append(draw.observed([0, 1], [0, 1], "Perfect", **diagonal))
    pens = draw.pens(analysis)
    return traces + [
        draw.line(pens[model], plot.x.tolist(), plot.y) for model, plot in plots.items()
    ]


def _layout(analysis: Analysis, x: str, y: str) -> Spec:
    across = draw.chance_axis(x) | {"range": [0, 1]}
    return draw.layout(analysis, across, draw.chance_axis(y)) | {"hovermode": "closest"}


def _named(models: list[str], among: dict[str, Calibration]) -> str:
    """Returns the start of a sentence about these models, such as "Both models have"."""
    if len(models) == 1:
        return f"{MODELS[models[0]].name} has"
    if len(models) == len(among):
        return "Both models have" if len(models) == 2 else f"All {len(models)} models have"
    return f"{len(models)} of the {len(among)} models have"
