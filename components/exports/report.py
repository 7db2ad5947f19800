"""The report: one HTML file that opens offline and prints to PDF."""

from base64 import b64encode
from html import escape
from pathlib import Path

from dash import html
from dash.development.base_component import Component
from plotly.offline import get_plotlyjs

from components.charts.cards import chart_card, chart_grid
from components.charts.drawing import Chart
from components.page_data import PageData, coverage
from components.panels import costs, model_scores
from components.panels.changes import what_changed
from components.panels.criteria_table import criteria_table
from components.panels.defect_table import defects_in_the_way, known_issues
from components.panels.verdict import verdict
from components.tabs import data, demonstration, effort, hot_spots, models, overview, readiness
from components.widgets.elements import Content, box, bullets, div, element, muted, notice, table
from components.widgets.static_html import to_html
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.evaluation import KS_NOTE
from reliability_core.record.assumptions import FORECAST_ASSUMES, assumptions
from reliability_core.reports.of_project import notices
from reliability_core.verdict.next_step import ASSUMED
from reliability_core.version import VERSION

ASSETS = Path(__file__).parents[2] / "assets"
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; font-src data:"
)
_DRAW = """
for (const plot of document.querySelectorAll("[data-figure]")) {
  const figure = JSON.parse(plot.dataset.figure);
  Plotly.newPlot(plot, { ...figure, ...theme.styled(figure, figure.layout.meta.legend) });
}"""
_CRITERIA_IN_SUMMARY = 5
_CHARTS_IN_SUMMARY = 2
_MOST_DEFECTS = 50
_RANKING = ("rank", "status", "remaining", "fit_test", "aic", "reason")


def report(page_data: PageData) -> bytes:
    return (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta name="description" content="{escape(page_data.analysis.headline.sentence)}">'
        f"<title>{escape(page_data.name)}: reliability report</title><style>{_styles()}</style>"
        f"</head><body>{to_html(element(html.Main, _content(page_data), 'report'))}"
        f"<script>{get_plotlyjs()}</script><script>{_asset('theme.js')}{_DRAW}</script></body></html>"
    ).encode(errors="replace")


def _summary(page_data: PageData) -> Component:
    """Returns the report's first sheet, with all that a meeting needs on one printed page."""
    analysis, standing = page_data.analysis, page_data.analysis.readiness
    remedy = readiness.what_would_change_it(analysis)
    charts = _charts(analysis)[:_CHARTS_IN_SUMMARY]
    content = [
        element(html.H1, page_data.name),
        muted(f"Reliability report · {coverage(page_data)} · Faultcast {VERSION}"),
        *map(notice, notices(page_data.project)),
        verdict(page_data),
        standing and criteria_table(analysis.on_calendar, standing, _CRITERIA_IN_SUMMARY),
        element(html.P, [element(html.Strong, remedy), " ", ASSUMED]) if remedy else None,
        div([chart_card(chart, chart.id != "odds") for chart in charts], "charts"),
    ]
    return element(html.Section, content, "stack", id="summary")


def _charts(analysis: Analysis) -> list[Chart]:
    """Returns the report's charts. First come the odds and open defects, or else failures and
    rate."""
    own = readiness.charts(analysis)
    first = [chart for chart in own if chart.id in ("odds", "open")]
    every = [*first, *overview.charts(analysis), *own[len(first) :]]
    # On paper, a curve from example costs would be taken for advice.
    return [chart for chart in every if chart.traces and (analysis.own_costs or chart.id != "cost")]


def _content(page_data: PageData) -> list[Content]:
    analysis, standing = page_data.analysis, page_data.analysis.readiness
    assumed = [f"{MODELS[model].name}: {MODELS[model].assumptions}" for model in analysis.curves]
    cut_short = standing and len(standing.criteria) > _CRITERIA_IN_SUMMARY
    return [
        _summary(page_data),
        element(html.H2, "In detail"),
        box("Every criterion", criteria_table(analysis.on_calendar, standing))
        if standing and cut_short
        else None,
        what_changed(page_data),
        defects_in_the_way(page_data, _MOST_DEFECTS),
        known_issues(page_data),
        chart_grid(_charts(analysis)[_CHARTS_IN_SUMMARY:]),
        *hot_spots.section(analysis.on_calendar),
        *costs.boxes(analysis),
        *effort.reported(analysis),
        demonstration.reported(analysis),
        _ranking(analysis),
        box(
            "Assumptions",
            table("Settings", ["Setting", "Value"], assumptions(analysis).items()),
            bullets([*FORECAST_ASSUMES, *assumed, *overview.remarks(analysis)]),
        ),
        box("How the data was read", *data.account(page_data)),
    ]


def _ranking(analysis: Analysis) -> Component:
    header = ["Model", *(model_scores.COLUMNS[key].title for key in _RANKING)]
    rows = [
        [MODELS[model].name, *(model_scores.COLUMNS[key].text(row[key]) for key in _RANKING)]
        for model, row in model_scores.rows(analysis, brief=MODELS).items()
    ]
    order = muted(f"{models.ORDER} {analysis.ranking().note}")
    return box("Ranking of the models", order, table("Ranking", header, rows), muted(KS_NOTE))


def _styles() -> str:
    font = b64encode((ASSETS / "vendor/inter.woff2").read_bytes()).decode()
    own = _asset("style.css").replace("vendor/inter.woff2", f"data:font/woff2;base64,{font}")
    return _asset("vendor/bootstrap.min.css") + own + _asset("groups.css") + _asset("defects.css")


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
