"""A review meeting, from top to bottom: where we stand, what changed, and what we decide."""

from datetime import date

from components.charts.cards import chart_card
from components.page_data import PageData
from components.panels.changes import what_changed
from components.panels.criteria_table import criteria_table
from components.panels.defect_table import defects_in_the_way, known_issues
from components.panels.documents import copy_status_buttons
from components.projects.action_list import actions
from components.projects.checklist import checklist
from components.projects.closing import closing_tools, outcome
from components.projects.decisions import decision_form, recorded_reviews
from components.projects.history_charts import progress
from components.widgets.elements import Content, button, div, muted, sends, sets
from components.widgets.form import Form


def supported(page_data: PageData) -> bool:
    return page_data.project is not None


def tab(page_data: PageData, form: Form) -> list[Content]:
    state, analysis = page_data.project, page_data.analysis
    assert state
    charts = [chart_card(chart) for chart in progress(page_data.history, page_data.reviewed)[:1]]
    is_open = not state.project.closed
    # Each part has a holder of its own, so that a change to one leaves the others' fields alone.
    parts = {
        "outcome": outcome(state),
        "standings": div(_standings(page_data), "box"),
        "changes": what_changed(page_data, form),
        "odds": div(charts, "charts low") if charts else None,
        "defects": defects_in_the_way(page_data, form=form if is_open else None),
        "waived": known_issues(page_data),
        "checklist": checklist(state) if is_open else None,
        "actions": actions(state, analysis.on_calendar.data.defects, date.today()),
        "decision": decision_form(state, analysis) if is_open else None,
        "recorded": recorded_reviews(state),
        "closing": div([*_telling(page_data), closing_tools(state.project)], "line wrap desk-only"),
    }
    return [div([div(part, id=f"review-part-{name}") for name, part in parts.items()], "stack")]


def _telling(page_data: PageData) -> list[Content]:
    """Returns the buttons that copy or download the status, for people who missed the meeting."""
    sheets = (("Status sheet", "status.html"), ("Audit report", "audit.html"))
    files = [button(name, **sends("export", {"action": kind})) for name, kind in sheets]
    return [*copy_status_buttons(page_data, "review-status"), *files, div(None, "grow")]


def _standings(page_data: PageData) -> Content:
    if readiness := page_data.analysis.readiness:
        return criteria_table(page_data.analysis.on_calendar, readiness)
    lead = button("Set the criteria", **sets({"tab": "release"}))
    return div([div(muted("This project has no exit criteria yet."), "grow"), lead], "line")
