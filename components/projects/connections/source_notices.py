"""What the header, the sidebar, the top of the page and Projects say about pulls and alerts."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.connections.fields import opener, submit
from components.projects.connections.source_dialog import first_pull_progress
from components.widgets.elements import Content, button, div, element, muted, notice, sends
from reliability_core.phrasing import capital
from reliability_core.store.sources import Failure, Source
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.source_words import (
    day_words,
    due_date_words,
    failure_words,
    moment,
    progress_words,
    pulled_words,
)


def in_header(state: ProjectState | None) -> str:
    if state is None or state.source is None:
        return ""
    pulled = state.source.state.pulled
    uploaded_since = pulled and state.project.latest.created > pulled
    return (
        " · from a file"
        if uploaded_since and not state.project.latest.pulled
        else f" · {pulled_words(state.source)}"
    )


def source_tools(state: ProjectState | None) -> list[Content]:
    if state is None or state.source is None or state.project.closed:
        return []
    if state.source.pulling:  # While this is shown, assets/connections.js asks for redraws.
        return [muted(progress_words(state.source), id="pulling", role="status")]
    stands, due = state.source.state, moment(state.source.next_pull)
    about = f"{stands.release_name or 'All releases'}: {stands.words}. Next update: {due}."
    return [submit("Refresh now", "refresh", style="w-100"), muted(about)]


def source_notices(state: ProjectState | None) -> list[Content]:
    if state is None or state.project.closed:
        return []
    source, notices = state.source, []
    if source and source.state.failure:
        notices.append(_failure(source.state.failure, source.pulling))
    if (
        source
        and source.state.due
        and (moved := due_date_words(source, state.plan.settings.planned))
    ):
        due = source.state.due
        adopting = sends("submit", {"action": "adopt-due-date", "number": due.toordinal()})
        tools = [
            button(f"Plan for {day_words(due)}", **adopting),
            submit("Keep the plan", "keep-planned-date"),
        ]
        notices.append(_bar(moved, tools, "unknown"))
    if state.alert_problem:
        notices.append(_bar(state.alert_problem, [opener("Alerts", "alerts")], "unknown"))
    return notices


def last_pull(source: Source | None) -> Content:
    return source and muted(capital(pulled_words(source)))


def first_pulls(sources: Sequence[Source]) -> list[Content]:
    """Returns a line of progress for each source whose first pull has not made its project yet."""
    return [
        div(
            [element(html.Strong, each.choice.name), first_pull_progress(each)],
            "line wrap",
            data_coming="" if each.pulling else None,
        )
        for each in sources
    ]


def _failure(failure: Failure, pulling: bool) -> Component:
    tools = [submit("Try again", "refresh")]
    if failure.refused:
        tools.append(submit("Take it anyway", "force-refresh"))
    if failure.mender == "administrator":
        tools.append(opener("Connections", "connections"))
    return _bar(failure_words(failure), [muted("Trying again…")] if pulling else tools, "warning")


def _bar(text: str, tools: list[Component], tone: str) -> Component:
    return notice(div([element(html.P, text, "grow"), *tools], "line wrap"), tone)
