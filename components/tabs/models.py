"""Every model in one sortable table, and the make-up of the supermodels."""

from dash import html
from dash.development.base_component import Component

from components import scores
from components.form import Form
from components.scores import COLUMNS, Row
from components.subject import Subject
from components.widgets import Content, badge, box, button, div, element, muted, sets, table
from reliability_core import Analysis
from reliability_core.evaluation import KS_NOTE, SUPERMODELS
from reliability_core.models import CATALOGUE
from reliability_core.settings import MODELS

ORDER = (
    "Models that pass the fit test come first, in the order of how well they predicted each next "
    "observation (Nikora and Lyu)."
)
_TERMS = (
    "Status “limit”: the fit runs off towards a simpler model, whose curve is used. Lower is "
    "better for AIC, BIC, MSE and PLS; higher for the prediction score and PLL. PLL and PLS score "
    "a fit to the first 50, 75 or 90% of the data on the rest. A parameter's limits assume that "
    "the model is right, and are too narrow when failures come in bursts."
)
_TONES = {
    "ok": "ready",
    "passes": "ready",
    "limit": "unknown",
    "failed": "warning",
    "fails": "warning",
}


def tab(subject: Subject, form: Form) -> list[Content]:
    analysis, sort = subject.analysis, form.view.sort
    header = ["Model", *(_heading(key, sort) for key in COLUMNS)]
    rows = [
        [_about(analysis, model), *(_cell(key, value) for key, value in row.items())]
        for model, row in _sorted(scores.rows(analysis), sort)
    ]
    ranking = box(
        "Every model, best first" if sort == "rank" else "Every model",
        muted(
            f"{ORDER} {analysis.ranking().note} Open a name for its formula and assumptions. "
            "“Best three” takes the best single models that are different curves."
        ),
        table("Models", header, rows, wide=True),
        muted(f"{_TERMS} {KS_NOTE}"),
        id="ranking",
    )
    return [ranking, _components(analysis, form)]


def _sorted(rows: dict[str, Row], sort: str) -> list[tuple[str, Row]]:
    """Best first, or reversed. Rows without a value stay last either way."""
    key = sort.removeprefix("-") if sort.removeprefix("-") in COLUMNS else "rank"
    valued = [item for item in rows.items() if item[1][key] is not None]
    valued.sort(
        key=lambda item: item[1][key], reverse=COLUMNS[key].higher_first != sort.startswith("-")
    )
    return valued + [item for item in rows.items() if item[1][key] is None]


def _heading(key: str, sort: str) -> Component:
    arrow = {key: " ↓", f"-{key}": " ↑"}.get(sort, "")
    order = f"-{key}" if sort == key else key
    return button(COLUMNS[key].title + arrow, "quiet", id=f"sort-{key}", **sets({"sort": order}))


def _cell(key: str, value: object) -> Content:
    text = COLUMNS[key].text(value)
    if value and key in ("status", "fit_test"):
        return badge(text, _TONES.get(text, ""))
    return div(text, "prose") if key == "reason" else text


def _about(analysis: Analysis, model: str) -> Component:
    declared, message = MODELS[model], analysis.fit(model).message
    facts = {"Assumes": declared.assumptions, "When to use": declared.when_to_use, "Here": message}
    lines = [
        element(html.P, [element(html.Strong, f"{name}: "), text])
        for name, text in facts.items()
        if text
    ]
    about = div([element(html.P, declared.formula, "formula"), *lines], "stack")
    return element(html.Details, [element(html.Summary, declared.name), about])


def _components(analysis: Analysis, form: Form) -> Component:
    kind, chosen = analysis.data.kind, analysis.settings.weights
    usual = SUPERMODELS["super-equal"].default_weights(kind)
    fields = [
        form.number(
            f"settings.weights.{model}",
            CATALOGUE[model].name,
            "Left out" if chosen or model not in usual else "Default component",
        )
        for model in analysis.applicable
        if model in CATALOGUE
    ]
    guide = muted(
        "A supermodel mixes other models' predictions. Give a weight to each model that you want "
        "in the mix. The unequal supermodel uses the weights; the other three set their own."
    )
    reset = button("Use the default components", **sets({"settings.weights": {}}))
    content = div([guide, div(fields, "fields"), div(reset)], "stack mt-2")
    summary = element(
        html.Summary, element(html.Strong, "Components and weights of the supermodels")
    )
    return div(element(html.Details, [summary, content], id="supermodels"), "box")
