"""Test effort and its plan, and which activity goes with finding faults."""

from dash import html
from dash.development.base_component import Component

from components.charts import testing as charts
from components.charts.cards import chart_card, chart_grid
from components.page_data import PageData
from components.widgets.elements import (
    NO_VALUE,
    Content,
    badge,
    box,
    bullets,
    button,
    div,
    element,
    muted,
    notice,
    sets,
    table,
)
from components.widgets.form import Form
from reliability_core import Analysis, InputError
from reliability_core.evaluation.covariates.selection import Candidate, Covariates
from reliability_core.models.hazards import HAZARDS
from reliability_core.phrasing import figure, rough
from reliability_core.verdict import activity_words as words
from reliability_core.verdict import effort_words

_HAZARDS = (("", "Best by AIC"), *((key, each.name) for key, each in HAZARDS.items()))
_SHOWN = 10
_WITHIN_RANGE = (
    "A budget is the sum of the activities in the model, a unit of each counting alike. Each stays "
    "within what a period has seen so far."
)


def supported(page_data: PageData) -> bool:
    return bool(page_data.analysis.data.calendar) or page_data.analysis.supports_covariates


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis = page_data.analysis
    plan = _plan(analysis)
    if not plan and any(each.option == "effort_column" for each in page_data.reading.controls):
        choose = button("Open the Data tab", **sets({"tab": "data"}))
        said = muted(
            "To plan the testing in dates, choose a column under “Measure time by test effort”."
        )
        plan = [div([said, choose], "line")]
    if done := page_data.pending.covariates:
        bar = element(html.Progress, value=str(done), max="100", aria_label="Activities")
        said = muted("Looking for the activities that find faults…")
        return [*plan, div([bar, said], "line", id="covariates-progress")]
    return [*plan, *(_covariates(analysis, form) if analysis.supports_covariates else [])]


def reported(analysis: Analysis) -> list[Content]:
    try:
        found = analysis.covariates
    except InputError as error:
        return [*_plan(analysis), notice(str(error), "warning")]
    if found is None:
        return _plan(analysis)
    chart = div(chart_card(charts.covariate_fit(analysis.on_calendar, found)), "charts low")
    said = bullets([*_findings(found), *_budgets(analysis, found)])
    return [*_plan(analysis), chart, box("Activities", said, _ranking(found, choosable=False))]


def _plan(analysis: Analysis) -> list[Content]:
    dated, plan = analysis.on_calendar, analysis.effort_plan
    if plan is None:
        return []
    shown = [charts.over_time(dated, plan.effort), charts.against_effort(analysis, plan.effort)]
    said = " ".join(effort_words.plan_sentences(dated.data, plan))
    return [muted(said, id="effort-plan"), chart_grid(shown)]


def _covariates(analysis: Analysis, form: Form) -> list[Content]:
    try:
        found = analysis.covariates
    except InputError as error:
        return [box("Activities", _choices(analysis, form, None), notice(str(error), "warning"))]
    assert found is not None
    chart = div(chart_card(charts.covariate_fit(analysis.on_calendar, found)), "charts low")
    said = div(bullets(_findings(found)), id="activity-findings")
    fields = [
        form.number("settings.budget", "What would this budget find?"),
        form.number("settings.to_find", "What would it take to find this many?"),
    ]
    answers = div([bullets(_budgets(analysis, found)), muted(_WITHIN_RANGE)], id="budget-answers")
    choices = box("The model", _choices(analysis, form, found), div(_ranking(found), id="subsets"))
    return [
        div(
            [box("Which activity finds faults?", said, div(fields, "fields"), answers), chart],
            "pair",
        ),
        choices,
    ]


def _choices(analysis: Analysis, form: Form, found: Covariates | None) -> Component:
    activity, chosen = analysis.on_calendar.data.activity, analysis.settings.covariates
    names = [(name, name) for name in (activity.names if activity else ())]
    ticked = found.fit.columns if found else ()
    best = button(
        "Choose the activities for me",
        id="best-covariates",
        aria_pressed=str(chosen in (None, "best")).lower(),
        **sets({"settings.covariates": None}),
    )
    boxes = form.checklist("settings.covariates", "Activities", names, list(ticked))
    fields = [
        div([muted("Activities in the model"), boxes], "field"),
        form.select("settings.hazard", "Hazard", _HAZARDS),
        div(best),
    ]
    return div(fields, "fields roomy")


def _findings(found: Covariates) -> list[str]:
    return [words.finding(found), *words.findings(found)]


def _budgets(analysis: Analysis, found: Covariates) -> list[str]:
    return words.budget_sentences(found.fit, analysis.budgets) if analysis.budgets else []


def _ranking(found: Covariates, choosable: bool = True) -> list[Content]:
    held = sorted(each.hold_out for each in found.ranking if each.hold_out is not None)

    def row(place: int, each: Candidate) -> list[Content]:
        fit, miss = each
        name: Content = ", ".join(fit.columns) or "Time alone"
        if each is found.chosen:
            name = [name, " ", badge("in use", "wait")]
        elif choosable:
            name = button(name, "quiet", **sets({"settings.covariates": list(fit.columns)}))
        tested = [NO_VALUE] * 2 if miss is None else [rough(miss), str(held.index(miss) + 1)]
        return [name, HAZARDS[fit.hazard].name, f"{fit.aic:z.1f}", str(place), *tested]

    rows = [
        row(place, each)
        for place, each in enumerate(found.ranking, 1)
        if place <= _SHOWN or each is found.chosen or held[:1] == [each.hold_out]
    ]
    header = ["Activities", "Hazard", "AIC", "Rank by AIC", "Hold-out error", "Rank by hold-out"]
    tried = f"{len(found.ranking):,} subsets were tried"
    tried += "" if found.exhaustive else ", adding the best activity one at a time"
    note = (
        f"{tried}. Lower is better. AICs within 2 are a tie, which goes to the fewest activities. "
        "The hold-out error is the mean miss per period over the last fifth, fitted to what came "
        "before."
    )
    slopes = "".join(f", “{name}” {figure(b)}" for name, b in found.fit.coefficients.items())
    fitted = f"In use: baseline {figure(found.fit.baseline)}{slopes}."
    return [
        table("Subsets of activities", header, rows),
        muted(f"{note} {fitted} {words.total_sentence(found.fit)}"),
    ]
