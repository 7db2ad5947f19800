"""How well the chosen models predicted each observation from the ones before it."""

from components.charts.cards import chart_grid
from components.charts.likelihood import likelihood, likelihood_ratio
from components.charts.u_and_y_plots import accuracies, u_plot, y_plot
from components.page_data import PageData
from components.panels import model_scores
from components.widgets.elements import Content, box, div, muted, table
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.evaluation import Calibration
from reliability_core.phrasing import plural


def supported(page_data: PageData) -> bool:
    return page_data.analysis.first_prediction is not None


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis = page_data.analysis
    models = list(accuracies(analysis))
    reference = form.view.focus_among(models)
    choices = [(model, MODELS[model].name) for model in models]
    return [
        chart_grid([u_plot(analysis), y_plot(analysis)]),
        div(_tests(analysis), id="accuracy-tests"),
        div(form.select("focus", "Compare the models with", choices, reference), "fields"),
        chart_grid([likelihood(analysis), likelihood_ratio(analysis, reference)]),
    ]


def _tests(analysis: Analysis) -> Content:
    first = analysis.first_prediction
    if first is None:
        return None
    header = ["Model", "Reading", "Bias (u-plot)", "Drift (y-plot)", "Prediction score", "Noise"]
    rows = [
        [
            MODELS[model].name,
            found.reading,
            _distance(found.u_plot),
            _distance(found.y_plot),
            model_scores.score(found.log_pl),
            "No finite median" if found.noise is None else f"{found.noise:,.2f}",
        ]
        for model, found in accuracies(analysis).items()
    ]
    note = (
        f"From {plural(analysis.model_data.size - first, 'prediction')}, the first made after "
        f"{plural(first, 'observation')}. Bias and drift are Kolmogorov-Smirnov distances, tested "
        "at 5%. Noise adds up how much each predicted median jumped from the last: lower is "
        "steadier."
    )
    return box("The tests", table("Accuracy tests", header, rows), muted(note))


def _distance(plot: Calibration) -> str:
    return f"{plot.distance:.3f}, {'within' if plot.passed else 'beyond'} {plot.critical:.3f}"
