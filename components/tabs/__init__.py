"""The tabs. Only the one on the screen is built, so a hidden tab costs nothing."""

from collections.abc import Callable

from dash import html
from dash.development.base_component import Component

from components.form import Form
from components.subject import Subject
from components.tabs import (
    accuracy,
    data,
    maintenance,
    models,
    overview,
    release,
    reliability,
    trend,
)
from components.view import Tab
from components.widgets import Content, element, sets

TABS: dict[Tab, Callable[[Subject, Form], list[Content]]] = {
    "overview": overview.tab,
    "trend": trend.tab,
    "models": models.tab,
    "accuracy": accuracy.tab,
    "reliability": reliability.tab,
    "release": release.tab,
    "maintenance": maintenance.tab,
    "data": data.tab,
}


def tab_strip(active: Tab) -> list[Component]:
    return [
        element(
            html.Button,
            name.capitalize(),
            id=f"tab-{name}",
            role="tab",
            aria_controls="panel",
            aria_selected=str(name == active).lower(),
            **sets({"tab": name}),
        )
        for name in TABS
    ]
