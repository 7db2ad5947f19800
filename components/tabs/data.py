"""How the file was read, with the means to correct it."""

from dash import html

from components.page_data import PageData
from components.panels.reading import control_fields, preview_table, values_table
from components.widgets.elements import Content, box, bullets, button, div, element, muted, sends
from components.widgets.form import Form
from reliability_core import Analysis
from reliability_core.phrasing import either
from reliability_core.readers import TEMPLATES

_MEANING = "Click a meaning to correct or confirm it. Your choice also holds for later exports."
_FILTERING = (
    "Tick values to count only those rows. With none ticked, all count. The numbers are rows in "
    "the file, including repeats, duplicates and others that are left out."
)


def tab(page_data: PageData, _form: Form) -> list[Content]:
    reading = page_data.reading
    switches = [control for control in reading.controls if control.widget == "switch"]
    filters = [control for control in reading.controls if control.option == "filters"]
    others = [c for c in reading.controls if c not in switches + filters and c.option != "meanings"]
    corrections = [control_fields(kind, "answer", "data") for kind in (others, switches) if kind]
    templates = [button(name, **sends("export", {"action": name})) for name in TEMPLATES]
    read_as = [box("How the data was read", div(account(page_data), id="account"), *corrections)]
    if reading.values:
        said = [muted(_MEANING), muted(_criteria_left_behind(page_data.analysis), id="values-hint")]
        read_as.insert(0, box("What the values mean", *said, values_table(reading), id="values"))
    return [
        *read_as,
        box(
            "Filters",
            muted(_FILTERING),
            control_fields(filters, "answer", "data"),
        )
        if filters
        else None,
        box("Preview", *preview_table(reading.preview, "Preview of the data"), id="preview"),
        box("Templates", muted("No file yet? Fill in one of these."), div(templates, "line wrap")),
    ]


def _criteria_left_behind(analysis: Analysis) -> str | None:
    """Returns a note if the criteria lack a severe value. A criterion names its own severities, so
    it does not follow what is marked as severe."""
    defects = analysis.on_calendar.data.defects
    if not (defects and (severity := defects.meaning("severity"))):
        return None
    named = {
        value.casefold()
        for each in analysis.settings.criteria
        if defects.category(each.column or "") is severity
        for value in each.values
    }
    lacking = [value for value in defects.severe_values if value.casefold() not in named]
    if not (named and lacking):
        return None
    return (
        f"Your criteria on “{severity.name}” do not include {either(lacking)}, which counts as "
        "severe. They keep their own values: tick it under the criterion to include it."
    )


def account(page_data: PageData) -> list[Content]:
    notes = [*page_data.reading.notes, *page_data.analysis.notes]
    return [element(html.P, element(html.Strong, page_data.reading.summary)), bullets(notes)]
