"""The Export dialog."""

from components.exports.formats import DOWNLOADS
from components.page_data import PageData
from components.panels.documents import copy_buttons, copy_status_buttons
from components.widgets.defect_links import has_list
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import button, div, muted, sends
from reliability_core.reports.document import Block


def export(page_data: PageData, has_file: bool) -> Dialog:
    kinds = {kind: (each.name, each.purpose) for kind, each in DOWNLOADS.items()}
    if not has_list(page_data.analysis):
        del kinds["defects.csv"]
    if has_file:
        kinds["data"] = ("Data file", "As Faultcast received it. The audit report names it.")
    kinds["faultcast"] = (
        "Analysis file",
        "The data and settings, to import into another Faultcast.",
    )
    rows = [
        div(
            [button(name, "w-25", **sends("export", {"action": kind})), div(muted(use), "grow")],
            "line",
        )
        for kind, (name, use) in kinds.items()
    ]
    copy = div(copy_status_buttons(page_data, "export-status"), "line wrap")
    return dialog("Export", "", copy, *rows, muted("Each chart also has PNG and SVG buttons."))


def projects_status(sheet: list[Block]) -> Dialog:
    save = button("Download", **sends("export", {"action": "projects-status"}))
    tools = div([*copy_buttons(sheet, "projects-status"), save], "line wrap")
    said = muted("One sheet with every active project, the most urgent first.")
    return dialog("Status of all active projects", "", said, tools)
