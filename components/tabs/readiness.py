"""The Readiness tab: the odds of being ready, what is in the way, and what would change that."""

from dash import html
from dash.development.base_component import Component

from components.charts.cards import chart_card
from components.charts.chance_by_date import odds
from components.charts.defect_flow import backlog_charts
from components.charts.drawing import Chart
from components.charts.past_forecasts import pending_track_record, track_record
from components.page_data import PageData
from components.panels import costs
from components.panels.changes import what_changed
from components.panels.criteria_table import criteria_table
from components.panels.plan_controls import usual_button
from components.projects.history_charts import progress
from components.widgets.elements import Content, button, div, element, muted, reveals, sets
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.phrasing import figure
from reliability_core.release.criteria import a_week, usual_criteria
from reliability_core.verdict.next_step import ASSUMED, key_list, remedy_sentences

_NAMED = 8


def tab(page_data: PageData, form: Form) -> list[Content]:
    analysis, readiness = page_data.analysis, page_data.analysis.readiness
    dated = analysis.on_calendar
    standings = _invitation(dated)
    if readiness:
        standings = [criteria_table(dated, readiness), _named_step(dated), _advice(dated)]
    shown = [
        *charts(analysis, page_data.pending.ranking),
        *progress(page_data.history, page_data.reviewed),
    ]
    # The table's swatches are the legend of the odds.
    cards = [chart_card(chart, chart.id != "odds") for chart in shown]
    return [
        div(standings, "box", id="standings"),
        div(what_changed(page_data, form), id="changed"),
        div(cards, "charts low", id="readiness-charts"),
        muted(_missing(dated), id="missing"),
        div(costs.boxes(analysis), "stack", id="costing"),
    ]


def charts(analysis: Analysis, without_slow_work: bool = False) -> list[Chart]:
    """Returns the charts that have something to show, the most useful first."""
    readiness, backlog = analysis.readiness, analysis.backlog
    shown = [odds(analysis.on_calendar, readiness)] if readiness and not readiness.due else []
    shown += backlog_charts(analysis.on_calendar, backlog) if backlog else []
    if without_slow_work and analysis.forecast:
        shown.append(pending_track_record())
    elif analysis.track_record.cases:
        shown.append(track_record(analysis))
    return [chart for chart in shown if chart.traces or chart.outdated]


def what_would_change_it(analysis: Analysis) -> str:
    readiness, remedies = analysis.readiness, analysis.remedies
    if readiness is None or remedies is None:
        return ""
    said = remedy_sentences(analysis.on_calendar.data, readiness, remedies)
    return " ".join(each for each in said if each not in analysis.headline.sentence)


def _named_step(analysis: Analysis) -> Component:
    """The defects that the next step means, and the button that tries it."""
    step, line = analysis.next_step, None
    if step and step.keys:
        keys = [*analysis.settings.tried_waivers, *step.keys]
        edit = sets({"settings.tried_waivers": keys})
        said = [
            element(html.Strong, "Close or waive: "),
            f"{key_list(step.keys, _NAMED)}.",
        ]
        trying = button(f"Try waiving {figure(len(step.keys))}", id="try-waiving", **edit)
        line = [element(html.P, said, "grow"), trying]
    return div(line, "line", id="next-step")


def _advice(analysis: Analysis) -> Component:
    settings, remedies = analysis.settings, analysis.remedies
    said: list[Content] = []
    tools = []
    if remedies and (remedy := what_would_change_it(analysis)):
        said = [element(html.Strong, remedy)]
        if remedies.fix_speed or remedies.fix_rate or remedies.deferred:
            said.append(element(html.Span, f" {ASSUMED}", "muted"))
        if rate := remedies.fix_rate:
            text, edit = f"Try {figure(rate)} {a_week(analysis.data)}", {"settings.fix_rate": rate}
            tools.append(button(text, id="try-speed", **sets(edit)))
        elif speed := remedies.fix_speed:
            text, edit = f"Try {figure(speed)} times as fast", {"settings.fix_speed": speed}
            tools.append(button(text, id="try-speed", **sets(edit)))
        if deferred := remedies.deferred:
            text, edit = f"Try deferring {figure(deferred)}", {"settings.deferred": deferred}
            tools.append(button(text, id="try-deferring", **sets(edit)))
    elif analysis.dates_pending and analysis.readiness and not analysis.readiness.sure:
        said = [element(html.Span, "Other remedies follow in a moment.", "muted")]
    elif analysis.planned is None:
        said = ["Name your planned release to see the odds for that day."]
        tools.append(button("Set the date", **reveals("planned")))
    backlog = analysis.backlog
    if backlog and backlog.forecast and backlog.obstacle:
        tools.append(button("Enter a fix rate", "primary", **reveals("fix_rate")))
    if settings.fix_speed != 1 or settings.deferred or settings.tried_waivers:
        undo = dict.fromkeys(["settings.fix_speed", "settings.deferred", "settings.tried_waivers"])
        tools.append(button("Undo the what-ifs", id="undo-what-ifs", **sets(undo)))
    line = [element(html.P, said, "grow"), *tools] if said or tools else None
    return div(line, "line", id="remedies")


def _invitation(analysis: Analysis) -> list[Content]:
    data = analysis.data
    usual = "; ".join(each.in_words(data) for each in usual_criteria(data))
    said = "Say what ready means, and see the odds of it on any date. "
    said += f"A usual start: {usual}." if usual else "For this data, that is a reliability target."
    tools = [
        usual_button(data, "start-usual", "primary"),
        button("Set a target", "" if usual else "primary", **reveals("target")),
        button("Set the date", **reveals("planned")) if analysis.planned is None else None,
    ]
    return [
        element(html.H3, "When will you be ready?"),
        element(html.P, said),
        div(tools, "line wrap"),
    ]


def _missing(analysis: Analysis) -> str | None:
    """Says which column the file needs to show more on this tab, or returns None."""
    backlog, whole = analysis.backlog, analysis.source.defects
    if backlog is None and whole and whole.closing == "status":
        return "A status says only what is open today. To replay it, export the closing dates too."
    if backlog is None:
        return (
            "To see and forecast the open defects, use a file with each defect's closing date, or "
            "with the number fixed in each period."
        )
    if not backlog.defects.closings_timed:
        return "To see how fast defects get closed, export each one's closing date too."
    return None
