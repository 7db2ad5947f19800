"""The exit criteria that a person ticks."""

from hashlib import sha256

from dash.development.base_component import Component

from components.widgets.drafts import draft_form, submit, text_field, typed
from components.widgets.elements import Content, badge, box, div, muted
from reliability_core.release.checklist import Check
from reliability_core.workspace.project_state import ProjectState


def checklist(state: ProjectState) -> Component:
    id, checks = state.project.id, state.plan.settings.checklist
    guide = "For what no tracker knows. The release is not ready while one of these is open."
    adding = draft_form(
        id,
        "new-check",
        text_field("check-text", "Add to the checklist", placeholder="Security sign-off"),
        submit("Add", "add-check", about="to the checklist"),
    )
    rows = div([_row(id, each) for each in checks] or muted(guide), id="checks")
    return box("Checklist", rows, adding, id="checklist")


def check_form(text: str) -> str:
    """Returns the id of an item's form. It comes from the text, so other items cannot change it."""
    return f"check-{sha256(text.encode(errors='replace')).hexdigest()[:12]}"


def _row(project: str, check: Check) -> Component:
    form, about = check_form(check.text), {"about": check.text, "item": check.text}
    state = badge("Done", "ready") if check.done else badge("Open", "warning")
    said: list[Content] = [div([state, " ", typed(check.text)])]
    tools = [submit("Untick", "untick-check", "quiet", **about)]
    if check.done:
        said.append(muted(typed(": ".join(filter(None, [check.who, check.note])))))
    else:
        note = text_field(f"{form}-note", f"Note for {check.text}", most=2000, placeholder="Note")
        tools = [note, submit("Tick", "tick-check", **about)]
    tools.append(submit("Remove", "remove-check", "quiet desk-only", **about))
    tick = draft_form(project, form, *tools, css="line unlabelled")
    return div([div(said, "grow"), tick], "line wrap saved")
