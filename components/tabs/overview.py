"""The four charts that a review meeting looks at."""

from components.charts.cards import chart_card, chart_grid, shared_key
from components.charts.cost import cost
from components.charts.cumulative import cumulative
from components.charts.drawing import Chart
from components.charts.intensity import intensity
from components.charts.u_and_y_plots import pending_u_plot, u_plot
from components.page_data import PageData
from components.widgets.elements import Content
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS


def tab(page_data: PageData, _form: Form) -> list[Content]:
    shown = charts(page_data.analysis, page_data.pending.ranking)
    return [
        shared_key(shown[0]),
        chart_grid(shown, fill=True, legend=False),
    ]


def first_chart(page_data: PageData) -> Content:
    return chart_card(cumulative(page_data.analysis), legend=False)


def charts(analysis: Analysis, unranked: bool = False) -> list[Chart]:
    bias = pending_u_plot if unranked else u_plot
    return [cumulative(analysis), intensity(analysis), bias(analysis), cost(analysis)]


def remarks(analysis: Analysis) -> list[str]:
    """Why a ticked model is missing from the charts, or drawn as its limit."""
    fits = [analysis.fit(model) for model in analysis.models]
    return [f"{MODELS[fit.model].name}: {fit.message}" for fit in fits if fit.message]
