"""What a release would bring and cost. No date or sum is shown that rests on example costs."""

from dash import html
from dash.development.base_component import Component

from components.charts.cards import chart_card
from components.charts.cost import break_even, cost_parts
from components.widgets.elements import (
    NO_VALUE,
    Content,
    box,
    button,
    div,
    element,
    muted,
    notice,
    reveals,
    stat,
    table,
)
from reliability_core import Analysis
from reliability_core.analysis.settings import MODELS
from reliability_core.data.moments import about
from reliability_core.phrasing import capital, plural, rough
from reliability_core.release.timing import Release
from reliability_core.verdict.wording import likely


def boxes(analysis: Analysis) -> list[Content]:
    if analysis.release is None:
        return []
    title = "A release on the planned date" if analysis.planned else "A release today"
    pays = box("Would more testing pay?", element(html.P, break_even(analysis)), _next(analysis))
    asked = analysis.planned or analysis.own_costs or analysis.settings.mission
    plan = _plan(analysis) if asked else []
    first = div([pays, box(title, *plan, id="plan")], "pair") if plan else pays
    if not analysis.own_costs:
        return [first, _by_model(analysis) if analysis.target else None]
    tables = div([_sensitivity(analysis), _by_model(analysis)], "stack", id="release-tables")
    return [first, div([div(chart_card(cost_parts(analysis)), "charts low"), tables], "pair")]


def _next(analysis: Analysis) -> Content:
    if not analysis.own_costs:
        return div(button("Enter your costs", **reveals("costs-testing")))
    if analysis.advice.time is not None:
        return None
    said = f"{analysis.advice.detail}, so the dates below are arithmetic, not advice."
    return notice(said, "warning")


def _plan(analysis: Analysis) -> list[Content]:
    data, forecast = analysis.data, analysis.forecast
    time = max(analysis.planned or data.end, data.end)
    plan = analysis.plan(time)
    # A figure for a life that the user never entered would only puzzle.
    example_life = "life" in analysis.example_costs
    if plan is None or forecast is None or (example_life and not analysis.own_costs):
        return []
    after, period = plan.failures_after, data.clock.span(plan.period)
    cards = [
        stat(f"In the {period} after it", plural(after.median, "failure"), capital(likely(after)))
    ]
    if analysis.own_costs:
        instead = "" if time == data.end else f"Today instead: {rough(plan.cost_today, 3)}"
        cards.append(stat("Expected cost in all", rough(plan.cost, 3), instead))
    notes = [muted("The software’s life is an example: set it under Costs.")] * example_life
    if time + plan.period > data.end + forecast.tested_horizon:
        notes.append(muted("This looks further ahead than the forecast was back-tested."))
    if (analysis.planned or time) < time:
        notes.append(muted("That date has passed, so today is assessed."))
    return [div(cards, "cards"), *notes]


def _by_model(analysis: Analysis) -> Component:
    releases = {"Forecast": analysis.release} | {
        MODELS[model].name: analysis.model_release(model) for model in analysis.curves
    }
    header = ["Cheapest release", "Expected cost"] * analysis.own_costs
    header += ["Target reached"] * bool(analysis.target)
    rows = [
        [name, *(_figures(analysis, release)[title] for title in header)]
        for name, release in releases.items()
    ]
    note = muted("A single model ignores its own uncertainty. The headline follows the forecast.")
    title = "The forecast and the single models"
    return box(title, table(title, ["By", *header], rows), note)


def _figures(analysis: Analysis, release: Release | None) -> dict[str, str]:
    cells = ["Cannot be estimated", NO_VALUE, "Cannot be estimated"]
    if release:
        cells = [
            "none: the mission would fail" if release.futile else _when(analysis, release.time),
            NO_VALUE if release.cost is None else rough(release.cost, 3),
            _when(analysis, release.target_time, "out of reach"),
        ]
    return dict(zip(("Cheapest release", "Expected cost", "Target reached"), cells, strict=True))


def _sensitivity(analysis: Analysis) -> Component:
    title, best = "If the costs are wrong", analysis.advice.time
    if best is None:
        return box(title, muted("There is no release date yet for the costs to move."))
    rows = [
        [shift.name, *(_when(analysis, time) for time in (shift.halved, best, shift.doubled))]
        for shift in analysis.sensitivity
    ]
    note = muted(
        "Costs are guesses. This is the best release when one of them is halved or doubled."
    )
    return box(title, table(title, ["Cost", "Halved", "As it is", "Doubled"], rows), note)


def _when(analysis: Analysis, time: float | None, otherwise: str = "none in reach") -> str:
    return otherwise if time is None else about(analysis.data, time)
