"""The Trend tab: whether failures are slowing lately, and over the whole history."""

from dash import html

from components.charts.cards import chart_grid
from components.charts.trend_tests import laplace, running_mean
from components.page_data import PageData
from components.widgets.elements import Content, button, div, element, notice, sets
from components.widgets.form import Form
from reliability_core.verdict.trend_words import trend_sentence, why_laplace_differs

_TONES = {"slowing": "ready", "steady": "warning", "speeding-up": "warning", "too-few": "unknown"}


def tab(page_data: PageData, _form: Form) -> list[Content]:
    analysis = page_data.analysis
    trend, clock = analysis.trend, analysis.data.clock
    sentences = trend_sentence(analysis.data, trend.recent), why_laplace_differs(trend)
    said = [element(html.P, " ".join(filter(None, sentences)), "grow")]
    if trend.now == "slowing" and (start := trend.suggested_start):
        label = f"Leave out the run-up: start the window at {clock.moment(start, starting=True)}"
        said.append(button(label, "primary", **sets({"settings.start": clock.origin + start})))
    return [
        div(notice(div(said, "line wrap"), _TONES[trend.now]), id="trend-verdict"),
        chart_grid([laplace(analysis), running_mean(analysis)], fill=True),
    ]
