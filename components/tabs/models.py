"""Every model in one sortable table, and the make-up of the supermodels."""

from dash import html
from dash.development.base_component import Component

from components.page_data import PageData
from components.panels import model_scores
from components.panels.model_scores import COLUMNS, Row
from components.widgets.elements import (
    Content,
    badge,
    box,
    button,
    div,
    element,
    fold,
    muted,
    sets,
    table,
)
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.evaluation import KS_NOTE, SUPERMODELS
from reliability_core.models import CATALOGUE

ORDER = (
    "Models that pass the fit test come first, in the order of how well they predicted each next "
    "observation (Nikora and Lyu)."
)
_FIRST_TERMS = (
    "Higher is better for the prediction score, and lower for AIC. A parameter's limits assume "
    "that the model is right, and are too narrow when failures come in bursts. “Best three” "
    "takes the best single models that are different curves."
)
_FURTHER_TERMS = (
    "Status “limit”: the fit runs off towards a simpler model, whose curve is used. Lower is "
    "better for BIC, MSE and PLS; higher for PLL. PLL and PLS score a fit to the first 50, 75 or "
    "90% of the data on the rest."
)
_TONES = {
    "ok": "ready",
    "passes": "ready",
    "limit": "unknown",
    "failed": "warning",
    "fails": "warning",
}
_FIRST = ("rank", "fit_test", "log_pl", "aic", "remaining", "parameters")
_FURTHER = tuple(key for key in COLUMNS if key not in (*_FIRST, "reason"))


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis, sort = page_data.analysis, form.view.sort
    rows = _sorted(model_scores.rows(analysis, page_data.pending.details), sort)
    names = [_about(analysis, model, row["reason"]) for model, row in rows]
    ranking = box(
        "Every model, best first" if sort == "rank" else "Every model",
        muted(
            f"{ORDER} {analysis.ranking().note} Open a name for the reason for its rank, its "
            "formula and its assumptions."
        ),
        div(_progress(page_data), id="limits-progress"),
        _table("Models", _FIRST, names, rows, sort),
        muted(_FIRST_TERMS),
        id="ranking",
    )
    further = fold(
        "More scores",
        _table("More scores", _FURTHER, [MODELS[model].name for model, _ in rows], rows, sort),
        muted(f"{_FURTHER_TERMS} {KS_NOTE}"),
        id="more-scores",
        css="box fold",
    )
    return [ranking, further, _components(analysis, form)]


def _progress(page_data: PageData) -> Content:
    if not (left := len(page_data.pending.details)):
        return None
    total = len(page_data.analysis.ranking().places)
    bar = element(html.Progress, value=str(total - left), max=str(total), aria_label="Limits")
    said = muted(f"Limits and hold-out scores are following: {total - left} of {total} models.")
    return div([bar, said], "line")


def _table(
    label: str, keys: tuple[str, ...], names: list[Content], rows: list[tuple[str, Row]], sort: str
) -> Component:
    cells = [
        [name, *(_cell(model, key, row) for key in keys)]
        for name, (model, row) in zip(names, rows, strict=True)
    ]
    return table(label, ["Model", *(_heading(key, sort) for key in keys)], cells, wide=True)


def _sorted(rows: dict[str, Row], sort: str) -> list[tuple[str, Row]]:
    """Sorts the rows best first, or reversed. Rows without a value stay last either way."""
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


def _cell(model: str, key: str, row: Row) -> Content:
    if key == "parameters" and not row[key]:
        key = "status"  # It says why there are none.
    value = row[key]
    text = COLUMNS[key].text(value)
    if value and key in ("status", "fit_test"):
        return badge(text, _TONES.get(text, ""))
    return div(text, "prose", id=f"parameters-{model}") if key == "parameters" else text


def _about(analysis: Analysis, model: str, reason: str) -> Component:
    declared, message = MODELS[model], analysis.fit(model).message
    facts = {
        COLUMNS["reason"].title: reason,
        "Here": message if message != reason else "",
        "Assumes": declared.assumptions,
        "When to use": declared.when_to_use,
    }
    lines = [
        element(html.P, [element(html.Strong, f"{name}: "), text])
        for name, text in facts.items()
        if text
    ]
    about = div([element(html.P, declared.formula, "formula"), *lines], "stack")
    return element(html.Details, [element(html.Summary, declared.name), about])


def _components(analysis: Analysis, form: Form) -> Component:
    kind, chosen = analysis.model_data.kind, analysis.settings.weights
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
    title, content = (
        "Components and weights of the supermodels",
        [div(fields, "fields"), div(reset)],
    )
    return fold(title, guide, *content, id="supermodels", css="box fold")
