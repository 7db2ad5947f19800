"""How a file was read, and the controls that correct it."""

from collections.abc import Iterable

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.elements import (
    Content,
    badge,
    button,
    div,
    element,
    muted,
    notice,
    sets,
    table,
)
from components.widgets.form import checklist, labelled, select
from reliability_core.readers import Control, Preview, ReadError


def control_key(control: Control) -> str:
    """What a control sends with its answer. A column's name may hold anything, so it is coded."""
    return control.option + (control.column or "").encode(errors="replace").hex()


def control_field(control: Control, about: str, place: str) -> Component:
    """`about` is "answer" or "pending": which file. `place` keeps ids apart on the page."""
    key = control_key(control)
    id, name = f"{place}-{key}", f"{about}.{key}"
    match control.widget:
        case "switch":
            return div(dbc.Switch(id=id, name=name, label=control.label, value=control.value))
        case "values":
            ticked = control.value if isinstance(control.value, tuple) else ()
            boxes = checklist(id, name, control.label, control.choices, ticked)
            return div([muted(control.label), boxes], "field")
        case "choice":
            field = select(id, name, control.choices, control.value)
        case _:
            field = dbc.Input(id=id, name=name, type=control.widget, value=control.value or "")
    return labelled(id, control.label, field)


def control_fields(controls: Iterable[Control], about: str, place: str) -> Component:
    return div([control_field(control, about, place) for control in controls], "fields roomy")


def preview_table(preview: Preview, label: str) -> list[Component]:
    names = [
        [name, " ", badge("used", "wait")] if name in preview.used else name or "(no name)"
        for name in preview.header
    ]
    rows = [
        [str(row.number), badge(row.fate, "ready" if row.counted else "unknown"), *row.cells]
        for row in preview.rows
    ]
    shown = muted(f"{len(rows):,} of {preview.total:,} rows.")
    return [table(label, ["Row", "Read as", *names], rows, wide=True), shown]


def dismissible(said: Content, tone: str, *more: Content) -> Component:
    line = div(
        [element(html.P, said, "grow"), button("Dismiss", **sets({"dismiss": True}))], "line"
    )
    return notice([line, *more], tone)


def question(name: str, error: ReadError) -> Component:
    """Why a file cannot be used as it stands. The last analysis stays on the screen below."""
    more = [control_fields(error.controls, "pending", "question")]
    if error.preview:
        rows = preview_table(error.preview, "The file that could not be read")
        more.append(element(html.Details, [element(html.Summary, "Show the file"), *rows]))
    return dismissible([element(html.Strong, f"{name}: "), str(error)], "warning", *more)
