"""The tabs. Only the one on the screen is built, so a hidden tab costs nothing."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from components.page_data import PageData
from components.tabs import (
    accuracy,
    data,
    defects,
    demonstration,
    effort,
    hot_spots,
    maintenance,
    models,
    overview,
    readiness,
    releases,
    reliability,
    review,
    trend,
)
from components.widgets.elements import Content, element, sets
from components.widgets.form import Form
from reliability_core.workspace.view import Tab


class Panel(NamedTuple):
    """A tab's content. `under` is its tab in the top row. Panels that share one get a second row.

    `supported` is asked at every change, so it must be cheap. A panel that `compares_models`
    waits for their ranking.
    """

    under: str
    build: Callable[[PageData, Form], list[Content]]
    supported: Callable[[PageData], bool] = lambda _page_data: True
    compares_models: bool = False


TABS: dict[Tab, Panel] = {
    "overview": Panel("Overview", overview.tab),
    "release": Panel("Readiness", readiness.tab),
    "defects": Panel("Defects", defects.tab, defects.supported),
    "hot-spots": Panel("Defects", hot_spots.tab, hot_spots.supported),
    "releases": Panel("Defects", releases.tab, releases.supported),
    "review": Panel("Review", review.tab, review.supported),
    "trend": Panel("Statistics", trend.tab),
    "models": Panel("Statistics", models.tab, compares_models=True),
    "accuracy": Panel("Statistics", accuracy.tab, accuracy.supported, compares_models=True),
    "reliability": Panel("Statistics", reliability.tab, compares_models=True),
    "demonstration": Panel("Statistics", demonstration.tab),
    "maintenance": Panel("Statistics", maintenance.tab),
    "effort": Panel("Statistics", effort.tab, effort.supported),
    # Data without categories can still be set against another project.
    "compare": Panel(
        "Statistics", releases.tab, lambda page_data: not releases.supported(page_data)
    ),
    "data": Panel("Data", data.tab),
}
_SECTIONS = {"defects": "List", "hot-spots": "Hot spots"}


def tabbed(page_data: PageData, form: Form) -> dict[str, Content]:
    """Returns both rows of tabs and the panel. If the data rules the tab out, it shows the
    Overview."""
    offered = {name: panel for name, panel in TABS.items() if panel.supported(page_data)}
    active = form.view.tab if form.view.tab in offered else "overview"
    rows: dict[str, list[Tab]] = {}
    for name, panel in offered.items():
        rows.setdefault(panel.under, []).append(name)
    top = {title: active if active in names else names[0] for title, names in rows.items()}
    second = rows[offered[active].under]
    return {
        "tabs": [_tab("tab", title, name, active) for title, name in top.items()],
        "sections": [
            _tab("section", _SECTIONS.get(name, name.capitalize()), name, active) for name in second
        ]
        if len(second) > 1
        else None,
        "panel": offered[active].build(page_data, form),
    }


def _tab(row: str, title: str, name: Tab, active: Tab) -> Component:
    return element(
        html.Button,
        title,
        id=f"{row}-{title.lower().replace(' ', '-')}",
        role="tab",
        aria_controls="panel",
        aria_selected=str(name == active).lower(),
        **sets({"tab": name}),
    )
