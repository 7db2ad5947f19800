"""The frame of the page: all that is there before any analysis."""

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from components.projects.connections.fields import opener
from components.projects.page import projects_frame
from components.widgets.elements import Content, button, div, element, group, sends
from components.widgets.form import labelled, select
from reliability_core.readers import MAX_BYTES
from reliability_core.workspace.sample_files import NAMES

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="ICON">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""

# The messages between assets/protocol.js and the callbacks.
_STORES = ("busy", "answered", "open-dialog", "submit", "export", "relay")
_PROJECTS_STORES = ("list-projects", "listing", "submitted")


def shell() -> Component:
    tabs = div(None, "tabs", id="tabs", role="tablist", aria_label="Views")
    views = [
        div([tabs, div(None, id="scope")], "tab-row"),
        div(None, "tabs second", id="sections", role="tablist", aria_label="Statistics"),
        div(None, id="panel", role="tabpanel", aria_label="The chosen view"),
    ]
    main = [
        div(
            "The server cannot be reached. Your work is kept: try again in a moment.",
            "notice tone-warning offline",
            role="alert",
        ),
        _signed_out(),
        div(None, "stack", id="notice", role="alert"),
        div(None, "stack", id="plan-bar", role="status"),
        div([div(None, id="verdict"), div(views, "views")], "stage"),
        projects_frame(upload("import", "Import an analysis file", "", several=False)),
    ]
    sidebar = [_data_group(), div(None, id="controls")]
    return div(
        [
            _topbar(),
            element(html.Aside, sidebar, "sidebar", aria_label="Controls"),
            element(html.Main, main),
            div(None, "progress-line"),
            dbc.Modal(
                id="dialog", is_open=False, scrollable=True, labelledby="dialog-title", fade=False
            ),
            dcc.Download(id="download"),
            *(dcc.Store(id=name) for name in (*_STORES, *_PROJECTS_STORES)),
        ],
        "shell",
    )


def upload(
    id: str, label: Content, style: str, largest: int = MAX_BYTES, several: bool = True
) -> Component:
    """Returns a zone that takes files. assets/uploads.js sends them, so Dash never reads one."""
    zone = dcc.Upload(
        button(label, style, data_action="pick"),
        id=id,
        disable_click=True,
        className_active="dropping",
        multiple=several,
    )
    return div(zone, "upload", data_largest=str(largest))


def _signed_out() -> Component:
    said = "Your sign-in has ended, or was refused. What you typed is kept, but not yet saved. "
    link = element(html.A, "Sign in again, in a new tab", href="signed-in", target="_blank")
    return div([said, link], "notice tone-warning", id="signed-out", role="alert")


def _topbar() -> Component:
    present = [
        element(html.Span, "Present", "when-working"),
        element(html.Span, "Stop presenting", "when-presenting"),
    ]
    projects = [
        element(html.Span, "Projects", "when-analysis"),
        element(html.Span, "Back to the analysis", "when-projects"),
    ]
    dialogs = [
        button(name, "desk-only", **sends("open-dialog", {"action": name.lower()}))
        for name in ("Save", "Share", "Export")
    ]
    content = [
        element(html.H1, "Faultcast", "brand"),
        div(None, "subject", id="subject"),
        div(None, id="save-state", role="status"),
        button("Back", "when-presenting", data_action="back", title="One step back (Page Up)"),
        button("Next", "when-presenting", data_action="next", title="The next chart (Page Down)"),
        button(
            "What if",
            id="controls-button",
            data_action="controls",
            title="Show or hide the controls (W)",
        ),
        button(projects, "desk-only", id="projects-button", data_action="projects"),
        *dialogs,
        button(
            element(html.Bdi, id="account-name"),
            "desk-only",
            id="account-button",
            title="Who is signed in",
            **sends("open-dialog", {"action": "account"}),
        ),
        button("Theme", data_action="theme", title="Light or dark (T)"),
        button(
            present,
            "primary",
            data_action="present",
            title="Presentation mode (P). Arrow keys change tabs.",
        ),
    ]
    return element(html.Header, content, "topbar")


def _data_group() -> Component:
    choice = select("samples", "sample", NAMES.items(), None)
    return group(
        "Data",
        button("Paste cells", "quiet", **sends("open-dialog", {"action": "paste"})),
        upload("upload", "Drop files here, or choose them", "drop"),
        div(
            opener("Connect a tracker", "new-source", style="w-100"),
            data_needs="editor",
            id="connect-tracker",
        ),
        div(
            [
                div(None, "stack", id="source"),
                div(
                    upload("new-version", "Upload the next snapshot", "w-100"), data_needs="editor"
                ),
                *(
                    button(name, "quiet", **sends("open-dialog", {"action": name.lower()}))
                    for name in ("Snapshots", "History")
                ),
                opener("Source", "source", style="quiet", data_needs="editor"),
                opener("Alerts", "alerts", style="quiet", data_needs="editor"),
            ],
            id="versioning",
            hidden=True,
        ),
        div(None, id="sheet"),
        labelled("samples", "Or try a sample", choice, inline=True),
        button(
            "See a sample project, with reviews",
            "quiet",
            id="sample-project",
            **sends("submit", {"action": "sample-project"}),
        ),
        id="data-group",
    )
