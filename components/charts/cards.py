"""A chart in its card, with its reading and its tools."""

import math
from collections.abc import Iterable
from html import unescape

from dash import dcc, html
from dash.development.base_component import Component

from components.charts.drawing import Chart, Spec
from components.widgets.elements import badge, button, div, element, explain, muted

CONFIG: Spec = {
    "displayModeBar": False,
    "displaylogo": False,
    "showSendToCloud": False,
    "doubleClick": "reset",
    "responsive": True,
}


def chart_card(chart: Chart, legend: bool = True) -> Component:
    named = [chart.title, " ", badge(chart.mark, "unknown")] if chart.mark else chart.title
    title = element(html.H3, named, "grow", id=f"{chart.id}-title")
    tools = [
        button(label, "quiet chart-tool", data_action=action, aria_label=f"{said}: {chart.title}")
        for action, label, said in (
            ("png", "PNG", "Save as PNG"),
            ("svg", "SVG", "Save as SVG"),
            ("expand", "Full screen", "Full screen"),
        )
    ]
    # Without a figure, the browser keeps the one that it has.
    figure = {} if chart.outdated else {"figure": chart.figure(legend)}
    graph = dcc.Graph(
        id=chart.id,
        className="chart",
        config=CONFIG,  # type: ignore[arg-type]
        responsive=True,
        **figure,  # type: ignore[arg-type]
    )
    state = "plot outdated" if chart.outdated else "plot" if chart.traces else "plot invisible"
    reading = f"{chart.id}-reading"
    plot = div(graph, state, id=f"{chart.id}-plot", role="figure", aria_labelledby=reading)
    beside = div(chart.beside, "beside", id=f"{chart.id}-beside") if chart.beside else None
    return div(
        [
            div([title, *tools, explain(chart.title, chart.explanation)], "line"),
            muted(chart.reading, id=reading),
            div([plot, beside], "plot-row"),
        ],
        "chart-card",
    )


def chart_grid(charts: Iterable[Chart], fill: bool = False, legend: bool = True) -> Component:
    """Returns a grid of charts. With `fill` they share the screen's height, else the page
    scrolls."""
    return div([chart_card(chart, legend) for chart in charts], "charts fill" if fill else "charts")


def shared_key(chart: Chart, id: str = "key") -> Component:
    """Returns one legend for several small charts. Pass the chart with the most lines."""
    shown = [trace for trace in chart.traces if trace.get("showlegend", True)]
    shown.sort(key=lambda trace: trace.get("legendrank", math.inf))
    entries = [element(html.Span, [swatch(trace), unescape(trace["name"])]) for trace in shown]
    return div(entries, "key", id=id)


def swatch(trace: Spec) -> Component:
    if "fillcolor" in trace:
        return element(html.I, None, "swatch band", style={"background": trace["fillcolor"]})
    line = trace["line"]
    style = {
        "borderColor": line.get("color", "var(--ink)"),
        "borderTopStyle": {"solid": "solid", "dot": "dotted"}.get(
            line.get("dash", "solid"), "dashed"
        ),
        "borderTopWidth": f"{line['width']}px",
        "opacity": trace.get("opacity", 1),
    }
    return element(html.I, None, "swatch", style=style)
