"""Fields and buttons for dialogs that are redrawn in parts, so that what is typed stays."""

import json
from typing import Any

import dash_bootstrap_components as dbc
from dash.development.base_component import Component

from components.widgets.elements import Content, button, div, muted, notice, sends
from components.widgets.form import Choices, labelled, select

# The part of a dialog that says why its last button did not work.
ANSWER = "dialog-answer"


def text_field(id: str, label: str, value: str = "", hint: str = "", **props: Any) -> Component:
    box = dbc.Input(id=id, value=value, **{"maxlength": 4000, "autocomplete": "off"} | props)
    return labelled(id, label, box, muted(hint) if hint else None)


def choice_field(id: str, label: str, choices: Choices, value: str) -> Component:
    return labelled(id, label, select(id, "", choices, value))


def hidden_field(id: str, value: str) -> Component:
    box: Component = dbc.Input(id=id, type="hidden", value=value)
    return box


def watched(content: Content, action: str, id: str = "") -> Component:
    """Wraps fields so that a change in any of them sends this dialog action
    (assets/connections.js)."""
    return div(content, "stack gap-3", data_watched=json.dumps({"action": action, "id": id}))


def part(id: str, content: Content = None) -> Component:
    return div(content, "stack dialog-part", id=id)


def answer(text: str, tone: str = "warning") -> dict[str, Content]:
    return {ANSWER: div(notice(text, tone), role="alert") if text else None}


def submit(label: str, action: str, id: str = "", style: str = "", **props: Any) -> Component:
    return button(label, style, **sends("submit", {"action": action, "id": id}), **props)


def opener(label: str, action: str, id: str = "", style: str = "", **props: Any) -> Component:
    return button(label, style, **sends("open-dialog", {"action": action, "id": id}), **props)
