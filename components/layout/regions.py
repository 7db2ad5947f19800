"""The parts of the page that follow the analysis, by the id of the region that holds each."""

from dataclasses import replace

from dash import html

from components.layout.sidebar import sidebar
from components.page_data import PageData, extent
from components.panels.reading import control_field
from components.panels.scope import scope
from components.panels.verdict import verdict
from components.projects.connections.source_notices import in_header, source_notices, source_tools
from components.projects.plan_bar import plan_bar, save_state
from components.widgets.elements import Content, element
from components.widgets.form import Form


def around_tabs(page_data: PageData, form: Form) -> dict[str, Content]:
    """Returns every region but those that `components.tabs.tabbed` fills."""
    sheet, whole = page_data.reading.sheet, page_data
    if page_data.undrilled:  # The plan's controls are the whole release's; the models the group's.
        settings = page_data.whole.settings.model_copy(update={"models": page_data.analysis.models})
        whole = replace(page_data.undrilled, analysis=replace(page_data.whole, settings=settings))
    return {
        "subject": [
            element(html.Strong, element(html.Bdi, page_data.name)),
            element(html.Span, f" · {extent(page_data)}{in_header(page_data.project)}"),
        ],
        "save-state": save_state(page_data.project),
        "plan-bar": [*source_notices(page_data.project), *plan_bar(page_data.project)],
        "source": source_tools(page_data.project),
        "sheet": sheet and control_field(sheet, "answer", "side"),
        "controls": sidebar(whole, form),
        "verdict": verdict(page_data),
        "scope": scope(page_data, form),
    }
