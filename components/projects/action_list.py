"""A project's actions, which carry over from review to review until they are done."""

from datetime import date

from dash.development.base_component import Component

from components.widgets.drafts import draft_form, submit, text_field, typed
from components.widgets.elements import Content, badge, box, div, muted, table
from reliability_core.data import Defects
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.reviews import Action


def actions(state: ProjectState, defects: Defects | None, today: date) -> Component:
    """Returns the list of open actions, and of those that were done since the last review."""
    minutes = state.minutes
    last = minutes.reviews[-1].when if minutes.reviews else None
    listed = [
        (number, each)
        for number, each in enumerate(minutes.actions, 1)
        if not (each.done and last and each.done < last)
    ]
    closed = _closed_keys(defects) if any(each.defect for _, each in listed) else set()
    rows = [
        _row(number, each, each.defect in closed, today)
        for number, each in sorted(listed, key=lambda p: p[1].due)
    ]
    header = ["Action", "Owner", "By", "Defect", "State"]
    adding = draft_form(
        state.project.id,
        "new-action",
        text_field("action-text", "New action", most=500),
        text_field("action-owner", "Owner"),
        text_field("action-due", "By", "date"),
        text_field("action-defect", "Defect (optional)"),
        submit("Add", "add-action", about="the action"),
    )
    shown = table("Actions", header, rows) if rows else muted("No action is open.")
    return box("Actions", div(shown, id="action-list"), adding, id="actions")


def _closed_keys(defects: Defects | None) -> set[str]:
    if not (defects and defects.labels and defects.labels.keyed) or defects.closing == "unknown":
        return set()
    return set(defects.labels.keys[~defects.open])


def _row(number: int, action: Action, closed: bool, today: date) -> list[Content]:
    due: list[Content] = [f"{action.due.day} {action.due:%b %Y}"]
    state = [submit("Mark as done", "finish-action", "quiet", about=action.text, number=number)]
    if action.done:
        undo = submit("Undo", "reopen-action", "quiet", about=action.text, number=number)
        state = [badge("Done", "ready"), undo]
    elif action.due < today:
        due += [" ", badge("Late", "warning")]
    defect = [typed(action.defect), " ", badge("Closed", "ready") if closed else None]
    return [typed(action.text), typed(action.owner), due, defect, state]
