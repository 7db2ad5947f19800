"""Says how the view departs from the project's plan, and what is wrong with its updates."""

from dash import html
from dash.development.base_component import Component

from components.widgets.elements import Content, badge, button, div, element, notice, sends, sets
from reliability_core.phrasing import listing_of
from reliability_core.workspace.plan_words import in_words, sides
from reliability_core.workspace.project_state import ProjectState

_MOST_CHANGES = 6


def save_state(state: ProjectState | None) -> Content:
    if state is None:
        return None
    if state.project.closed:
        return badge("Closed")
    if state.changes:
        return div(badge("Unsaved changes", "unknown"), data_needs="editor")
    return badge("Saved") if state.is_saved else None


def plan_bar(state: ProjectState | None) -> list[Content]:
    if state is None:
        return []
    refusal, bars = state.project.refusal, []
    if state.project.closed:
        said = "This release is closed. The figures below are those of its last snapshot."
        bars.append(notice(element(html.Strong, said), "wait"))
    if refusal:
        when = f"The last update was refused ({refusal.when:%d %b %Y, %H:%M} UTC). "
        bars.append(
            notice(element(html.P, [element(html.Strong, when), refusal.reason]), "warning")
        )
    if state.conflicts:
        bars.append(_conflicts(state))
    elif state.changes or state.what_ifs:
        bars.append(_departures(state))
    return bars


def _departures(state: ProjectState) -> Component:
    changes = in_words(state.changes)
    if (more := len(changes) - _MOST_CHANGES) > 1:
        changes[_MOST_CHANGES:] = [f"and {more} more"]
    said: list[Content] = [element(html.Strong, "This is not the plan. ")]
    said += [f"{'; '.join(changes)}. "] if changes else []
    said += [f"Only in your view: {listing_of(state.what_ifs, 'and')}."] if state.what_ifs else []
    tools = [button("Back to the plan", id="back-to-plan", **sets({"back-to-plan": True}))]
    if state.can_adopt and not state.project.closed:
        adopt = sends("submit", {"action": "adopt"})
        tools.append(button("Make it the plan", "primary", id="adopt", **adopt))
        said.append(element(html.Span, " Only an editor can change the plan.", data_only="viewer"))
    return notice(div([element(html.P, said, "grow"), *tools], "line wrap"))


def _conflicts(state: ProjectState) -> Component:
    rows = [
        element(html.P, "The plan now has “{}”, and you have “{}”.".format(*sides(each)))
        for each in state.conflicts
    ]
    tools = [
        button("Keep the plan’s", id="take-theirs", **sets({"take-theirs": True})),
        button("Make mine the plan", id="overrule", **sends("submit", {"action": "overrule"})),
    ]
    title = element(html.Strong, "Someone else changed the same part of the plan.")
    return notice([title, *rows, div(tools, "line wrap")], "warning")
