"""The empty frame of the Projects page. assets/projects.js fills it."""

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.projects.connections.fields import opener
from components.widgets.elements import button, div, element, muted, sends


def projects_frame(importing: Component) -> Component:
    label = element(html.Label, "Search the projects", "visually-hidden", htmlFor="project-search")
    search = dbc.Input(id="project-search", type="search", placeholder="Search", maxlength=200)
    tools = [
        opener("Connect a tracker", "new-source", data_needs="editor"),
        opener("Connections", "connections", data_needs="admin"),
        button("Status sheet", **sends("open-dialog", {"action": "projects-status"})),
        button("Shared links", **sends("open-dialog", {"action": "links"})),
        button("Bin", **sends("open-dialog", {"action": "bin"})),
        div(importing, data_needs="editor"),
    ]
    found = muted(None, id="projects-found", role="status")
    mine = button("Only mine", id="mine", data_action="mine", aria_pressed="false")
    bar = div([label, search, mine, div(found, "grow"), div(tools, "line desk-only")], "line wrap")
    return element(
        html.Section, [bar, div(None, id="roster")], id="projects", aria_label="Projects"
    )
