"""The frame of a dialog."""

import dash_bootstrap_components as dbc
from dash.development.base_component import Component

from components.widgets.elements import Content, div, notice

Dialog = list[Component]


def dialog(title: str, trouble: str, *content: Content) -> Dialog:
    warning = div(notice(trouble, "warning"), role="alert") if trouble else None
    return [
        dbc.ModalHeader(dbc.ModalTitle(title, id="dialog-title", tag="h2")),
        dbc.ModalBody(div([warning, *content], "stack gap-3")),
    ]


def problem(trouble: str) -> Dialog:
    return dialog("That did not work", trouble)
