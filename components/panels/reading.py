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
from reliability_core.phrasing import plural
from reliability_core.readers import Control, Preview, ReadError, Reading
from reliability_core.readers.results import ValueReading

_BASES = {"name": "The word itself", "rows": "Other columns", "user": "Your choice"}


def control_key(control: Control) -> str:
    """Returns the key that a control sends. The column's name is in hex, as it may hold any
    character."""
    return control.option + (control.column or "").encode(errors="replace").hex()


def control_field(control: Control, about: str, place: str) -> Component:
    """Returns the field for one reading option.

    `about` is "answer" for the open file, or "pending" for a new one. `place` keeps ids unique.
    """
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


def values_table(reading: Reading) -> Component:
    """Each status, type and severity, with a button for each thing that it can mean."""
    controls = {each.column: each for each in reading.controls if each.option == "meanings"}
    rows = [_value_row(value, controls[value.id]) for value in reading.values]
    return table("What the values mean", ["Column", "Value", "Rows", "Taken as", "Judged by"], rows)


def _value_row(value: ValueReading, control: Control) -> list[Content]:
    path = f"answer.{control_key(control)}"
    choices = [
        button(label, aria_pressed=str(means == value.means).lower(), **sets({path: means}))
        for means, label in control.choices
    ]
    basis: list[Content] = [_BASES.get(value.basis) or badge("A guess: check it", "wait")]
    if value.basis == "user":
        basis.append(button("Undo", "quiet", **sets({path: None})))
    elif value.means is None:
        basis.append(", which differ")
    group = div(choices, "line wrap", role="group", aria_label=value.value)
    name = element(html.Bdi, value.value)
    return [element(html.Bdi, value.column), name, f"{value.rows:,}", group, basis]


def preview_table(preview: Preview, label: str) -> list[Component]:
    names = [
        [name, " ", badge("used", "wait")] if name in preview.used else name or "(no name)"
        for name in preview.header
    ]
    rows = [
        [str(row.number), badge(row.fate, "ready" if row.counted else "unknown"), *row.cells]
        for row in preview.rows
    ]
    shown = muted(f"{len(rows):,} of {plural(preview.total, 'row')}.")
    return [table(label, ["Row", "Read as", *names], rows, wide=True), shown]


def dismissible(said: Content, tone: str, *more: Content) -> Component:
    line = div(
        [element(html.P, said, "grow"), button("Dismiss", **sets({"dismiss": True}))], "line"
    )
    return notice([line, *more], tone)


def question(name: str, error: ReadError) -> Component:
    """Returns a notice of why a file cannot be read, and its controls. The last analysis stays
    below."""
    more = [control_fields(error.controls, "pending", "question")]
    if error.preview:
        rows = preview_table(error.preview, "The file that could not be read")
        more.append(element(html.Details, [element(html.Summary, "Show the file"), *rows]))
    return dismissible([element(html.Strong, f"{name}: "), str(error)], "warning", *more)
