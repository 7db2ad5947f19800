"""Labelled fields. Each is named by the path that it sets, which assets/fields.js sends on."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from components.widgets.elements import Content, button, div, element
from reliability_core.data import Clock
from reliability_core.lazy import lazy
from reliability_core.phrasing import figure
from reliability_core.workspace.view import View

Choices = Iterable[tuple[str, str]]


class Step(NamedTuple):
    """A button beside a number: its sign, its name, and what it adds or multiplies by."""

    sign: str
    verb: str
    do: Literal["add", "multiply"]
    by: float


def changes(
    path: str,
    do: Literal["include", "exclude", "add", "multiply"],
    value: Any,
    otherwise: Any = None,
) -> dict[str, str]:
    """The properties of a button that changes the list or number that the server holds at `path`.

    Quick clicks then all count. `otherwise` is the default in force, for a setting left unset.
    """
    return {"data_change": json.dumps([path, {"do": do, "value": value, "otherwise": otherwise}])}


def _options(choices: Choices) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in choices]


def labelled(
    id: str, label: str, control: Content, *below: Content, inline: bool = False, hint: str = ""
) -> Component:
    caption = element(html.Label, label, htmlFor=id, title=hint or None, id=f"{id}-label")
    return div([caption, control, *below], "field inline" if inline else "field")


def select(id: str, name: str, choices: Choices, value: object) -> Component:
    """Returns a drop-down list. With no value, it shows the label of the choice "", or
    "Choose…"."""
    labels = dict(choices)
    options, empty = _options(labels.items()), labels.get("", "Choose…")
    box: Component = dbc.Select(options, value or "", id=id, name=name, placeholder=empty)
    return box


def checklist(
    id: str, name: str, label: str, choices: Choices, ticked: Iterable[str], singly: bool = False
) -> Component:
    """Returns tick boxes that send the whole list. Use `singly` if buttons change that list too."""
    boxes = dbc.Checklist(id=id, name=name, options=_options(choices), value=list(ticked))
    mode = "singly" if singly else ""
    return div(boxes, "checklist", role="group", aria_label=label, data_checklist=mode)


@dataclass(frozen=True)
class Form:
    """The fields of a view. `field_errors` says, by path, why the last entry was refused.

    `remarks` say how a value was converted or taken, or why it was cleared.
    """

    view: View
    field_errors: Mapping[str, str] = field(default_factory=dict)
    remarks: Mapping[str, str] = field(default_factory=dict)
    # The paths whose error has a place on the page.
    drawn: set[str] = field(default_factory=set)

    def value(self, path: str) -> Any:
        found: Any = self._values
        for step in path.split("."):
            found = found[int(step)] if isinstance(found, list) else found.get(step)
        return found

    def number(self, path: str, label: str, default: str = "", **layout: Any) -> Component:
        """Returns a number field, which shows the default in force while it is empty."""
        return self.field(path, label, self.input(path, "number", placeholder=default), **layout)

    def moment(
        self,
        path: str,
        label: str,
        clock: Clock,
        default: float | None,
        by_effort: bool = False,
        **layout: Any,
    ) -> Component:
        """Returns a date field for dated data, else a time field. `default` is the analysis time in
        force.

        Where time goes `by_effort`, a number that is set is no time on the calendar's `clock`.
        """
        if not clock.dated:
            return self.time(path, label, clock, self.value(path), default, **layout)
        day = self.value(path)
        if not isinstance(day, str):
            time = default if day is None or by_effort else day - clock.origin
            day = "" if time is None else str(clock.day(time, starting=path.endswith("start")))
        return self.field(path, label, self.input(path, "date", value=day), **layout)

    def time(
        self, path: str, label: str, clock: Clock, value: Any, default: float | None, **layout: Any
    ) -> Component:
        """Returns a time field for data without dates, in the file's numbering. `value` is the
        setting's."""

        def shown(time: float) -> float:
            return float(f"{clock.shown(time, starting=path.endswith('start')):.12g}")

        number = shown(value - clock.origin) if isinstance(value, int | float) else ""
        hint = "" if default is None else figure(shown(default), 5)
        entry = self.input(path, "number", value=number, placeholder=hint, className="as-shown")
        return self.field(path, f"{label} ({clock.unit})", entry, **layout)

    def select(
        self, path: str, label: str, choices: Choices, value: str | None = None, **layout: Any
    ) -> Component:
        return self.field(path, label, self.choice(path, choices, value), **layout)

    def stepper(
        self,
        path: str,
        label: str,
        down: Step,
        up: Step,
        default: float | None = None,
        hint: str = "",
    ) -> Component:
        name = path.rpartition(".")[2]
        less, more = (
            button(
                sign,
                "quiet",
                id=f"{verb}-{name}",
                aria_label=f"{verb} {label}",
                **changes(path, do, by, default),
            )
            for sign, verb, do, by in (down, up)
        )
        shown = "" if default is None else figure(default)
        entry = div([less, self.input(path, "number", placeholder=shown), more], "stepper")
        return self.field(path, label, entry, inline=True, hint=hint)

    def switch(self, path: str, label: str) -> Component:
        control: Component = dbc.Switch(label=label, value=self.value(path), **_identity(path))
        return control

    def slider(
        self, path: str, label: str, value: float, span: tuple[float, float], step: float, rest: str
    ) -> Component:
        """Returns a slider. At its `rest` end, "min" or "max", it leaves the setting unset."""
        id, (low, high) = f"{self.id(path)}-slider", span
        high = float(f"{low + step * max(math.ceil((high - low) / step - 1e-9), 1):.12g}")
        value = {"min": low, "max": high}[rest] if self.value(path) is None else value
        control = dbc.Input(
            id=id, name=path, type="range", value=value, min=low, max=high, step=step
        )
        return div(
            [element(html.Label, label, "visually-hidden", htmlFor=id), control], data_rest=rest
        )

    def input(self, path: str, type: str, **props: Any) -> Component:
        value = self.value(path)
        shown = {"value": "" if value is None else value, "invalid": path in self.field_errors}
        step = {"step": "any"} if type == "number" else {}
        control: Component = dbc.Input(type=type, **_identity(path) | shown | step | props)
        return control

    def field(self, path: str, label: str, control: Content, **layout: Any) -> Component:
        return labelled(self.id(path), label, control, self.error(path), **layout)

    def choice(self, path: str, choices: Choices, value: str | None = None) -> Component:
        return select(choices=choices, value=value or self.value(path), **_identity(path))

    def checklist(self, path: str, label: str, choices: Choices, ticked: list[str]) -> Component:
        return checklist(self.id(path), path, label, choices, ticked)

    def label(self, path: str, text: str, css: str | None = None) -> Component:
        return element(html.Label, text, css, htmlFor=self.id(path))

    def error(self, path: str, otherwise: str | None = None) -> Component:
        self.drawn.add(path)
        said = self.field_errors.get(path, otherwise)
        css = "fault" if said else "fault remark"
        return div(said or self.remarks.get(path), css, id=f"{self.id(path)}-fault", role="alert")

    @staticmethod
    def id(path: str) -> str:
        return _identity(path)["id"]

    @lazy
    def _values(self) -> dict[str, Any]:
        return self.view.model_dump(mode="json")


def _identity(path: str) -> dict[str, str]:
    return {"id": path.removeprefix("settings.").replace(".", "-"), "name": path}
