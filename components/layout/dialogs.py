"""The dialogs for exporting and pasting."""

import dash_bootstrap_components as dbc

from components.exports.formats import EXPORTS
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import button, div, muted, sends
from components.widgets.form import labelled


def export() -> Dialog:
    kinds = {kind: (each.name, each.purpose) for kind, each in EXPORTS.items()}
    kinds["faultcast"] = (
        "Analysis file",
        "The data and settings, to import into another Faultcast.",
    )
    rows = [
        div(
            [
                button(name, "w-25", **sends("export", {"action": kind})),
                div(muted(purpose), "grow"),
            ],
            "line",
        )
        for kind, (name, purpose) in kinds.items()
    ]
    return dialog("Export", "", *rows, muted("Each chart also has its own PNG and SVG buttons."))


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
