"""Reliability, faults left and time between failures, by each chosen model."""

from components.charts import model_measures
from components.charts.cards import chart_grid
from components.charts.mean_gaps import mtbf
from components.page_data import PageData
from components.widgets.elements import NO_VALUE, Content, box, div, muted, table
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.phrasing import figure


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis = page_data.analysis
    model = form.view.focus_among(list(analysis.curves))
    choices = [(each, MODELS[each].name) for each in analysis.curves]
    per_model = [
        model_measures.mission_reliability,
        model_measures.normalised_reliability,
        model_measures.remaining,
        model_measures.none_left,
        model_measures.detection_rate,
    ]
    charts = [*(chart(analysis) for chart in per_model), mtbf(analysis, model)]
    missing: dict[str, list[str]] = {}
    for chart in (chart for chart in charts if not chart.traces):
        missing.setdefault(chart.reading, []).append(f"“{chart.title}”")
    left_out = [f"Not shown: {', '.join(titles)}. {why}" for why, titles in missing.items()]
    return [
        chart_grid(chart for chart in charts if chart.traces),
        muted(" ".join(left_out)) if left_out else None,
        box(
            "The four means of the time between failures",
            div(form.select("focus", "Model", choices, model), "fields"),
            div(_means(analysis, model), id="means"),
        ),
    ]


def _means(analysis: Analysis, model: str | None) -> Content:
    found = analysis.mtbf(model) if model else None
    if found is None or not found.numbers.size:
        return None
    header = ["Mean", f"At the last failure ({analysis.data.clock.unit})", "Squared error", "Note"]
    rows = [
        [
            name.capitalize(),
            figure(last) if (last := column.values[-1]) < float("inf") else "Does not exist",
            NO_VALUE if column.squared_error is None else figure(column.squared_error),
            column.reason,
        ]
        for name, column in found.columns.items()
    ]
    return table("Mean times between failures", header, rows)
