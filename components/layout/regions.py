"""The parts of the page that follow the analysis, by the id of the region that holds each."""

from dash import html

from components.layout.sidebar import sidebar
from components.page_data import Subject, extent
from components.panels.reading import control_field
from components.panels.scope import scope
from components.panels.verdict import verdict
from components.tabs import tabbed
from components.widgets.elements import Content, element
from components.widgets.form import Form


def regions(subject: Subject, form: Form) -> dict[str, Content]:
    sheet = subject.reading.sheet
    return {
        "subject": [
            element(html.Strong, subject.name),
            element(html.Span, f" · {extent(subject)}"),
        ],
        "sheet": sheet and control_field(sheet, "answer", "side"),
        "controls": sidebar(subject, form),
        "verdict": verdict(subject),
        "scope": scope(subject, form.view),
        **tabbed(subject, form),
    }
