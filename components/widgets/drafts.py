"""Forms that are sent with a button. assets/drafts.js keeps what is typed in them until then."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.elements import Content, button, div, element, sends
from components.widgets.form import Choices, labelled


def draft_form(project: str, id: str, *content: Content, css: str = "line wrap draft") -> Component:
    """Returns a form whose typed text is kept until it is sent. Only editors see it."""
    return div(list(content), css, id=id, data_form=project, data_needs="editor")


def text_field(id: str, label: str, type: str = "text", most: int = 200, **props: Any) -> Component:
    return labelled(id, label, dbc.Input(id=id, type=type, maxlength=most, **props))


def notes_field(id: str, label: str, most: int, rows: int = 4) -> Component:
    area = element(
        html.Textarea, None, "form-control", id=id, rows=rows, maxLength=most, dir="auto"
    )
    return labelled(id, label, area)


def choice_field(id: str, label: str, choices: Choices) -> Component:
    options = [element(html.Option, text, value=value) for value, text in choices]
    return labelled(id, label, element(html.Select, options, "form-select", id=id))


def submit(label: str, action: str, style: str = "", about: str = "", **command: Any) -> Component:
    """Returns a button that sends its form. `about` tells a screen reader which of several it
    is."""
    named = f"{label}: {about}" if about else None
    return button(label, style, aria_label=named, **sends("submit", {"action": action, **command}))


def typed(text: str) -> Component:
    """Users' text, with its line breaks and its own direction."""
    return element(html.Bdi, text, "typed")
