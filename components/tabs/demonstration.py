"""The demonstration chart with its controls."""

from dash.development.base_component import Component

from components.charts.accept_reject import demonstration
from components.charts.cards import chart_card
from components.page_data import PageData
from components.widgets.elements import Content, box, bullets, div, muted
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.phrasing import figure
from reliability_core.verdict.demonstration_words import cautions

_RISKS = {
    "discrimination": (
        "Discrimination ratio",
        "Software that fails this many times as often as the objective should be rejected.",
    ),
    "supplier_risk": (
        "Supplier's risk",
        "The chance of rejecting software that just meets the objective.",
    ),
    "user_risk": (
        "User's risk",
        "The chance of accepting software that is worse by the discrimination ratio.",
    ),
}


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis = page_data.analysis
    shown = analysis.demonstration
    fields = [
        form.number(
            "settings.objective",
            f"Objective: failures per {analysis.data.clock.singular}",
            figure(shown.objective) if shown.objective else "",
        ),
        *(
            form.number(f"settings.{name}", label, figure(value), hint=hint)
            for (name, (label, hint)), value in zip(_RISKS.items(), shown.risks, strict=True)
        ),
    ]
    said = cautions(analysis.data, shown)
    if shown.objective is None:
        said.insert(0, "Enter an objective to get accept, continue or reject.")
    controls = box(
        "Demonstrate a failure rate",
        div(fields, "fields"),
        div(bullets(said), id="demonstration-cautions"),
    )
    return [controls, _chart(analysis)]


def reported(analysis: Analysis) -> Content:
    """Returns the demonstration chart for the report, or None without an objective."""
    shown = analysis.demonstration
    if shown.objective is None:
        return None
    labels = (label for label, _ in _RISKS.values())
    risks = ", ".join(f"{a.lower()} {figure(b)}" for a, b in zip(labels, shown.risks, strict=True))
    said = " ".join([f"With {risks}.", *cautions(analysis.data, shown)])
    return div([_chart(analysis), muted(said)], "stack")


def _chart(analysis: Analysis) -> Component:
    return div(chart_card(demonstration(analysis)), "charts low")
