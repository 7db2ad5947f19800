"""The parts of the page that follow the analysis, by the id of the region that holds each."""

from dash import html

from components.layout.sidebar import sidebar
from components.page_data import PageData, extent
from components.panels.reading import control_field
from components.panels.scope import scope
from components.panels.verdict import verdict
from components.tabs import tabbed
from components.widgets.elements import Content, element
from components.widgets.form import Form


def regions(page_data: PageData, form: Form) -> dict[str, Content]:
    sheet = page_data.reading.sheet
    return {
        "subject": [
            element(html.Strong, page_data.name),
            element(html.Span, f" · {extent(page_data)}"),
        ],
        "sheet": sheet and control_field(sheet, "answer", "side"),
        "controls": sidebar(page_data, form),
        "verdict": verdict(page_data),
        "scope": scope(page_data, form.view),
        **tabbed(page_data, form),
    }
