"""The dialog for pasting cells."""

import dash_bootstrap_components as dbc

from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import button, div, sends
from components.widgets.form import labelled


def paste() -> Dialog:
    cells = labelled(
        "pasted",
        "Copy cells in a spreadsheet and paste them here",
        dbc.Textarea(id="pasted", rows=10),
    )
    return dialog(
        "Paste cells",
        "",
        cells,
        div(
            button(
                "Read them", "primary", data_with="pasted", **sends("submit", {"action": "paste"})
            )
        ),
    )
