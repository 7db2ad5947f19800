"""Components as static HTML, so that the report and long lists are made of the page's pieces."""

import re
from html import escape
from typing import Any

import orjson
from dash import dcc
from dash.development.base_component import Component

from components.widgets.elements import Content

_ATTRIBUTES = ("className", "dir", "href", "id", "role", "scope", "tabIndex")


def to_html(content: Content) -> str:
    if content is None:
        return ""
    if isinstance(content, list | tuple):
        return "".join(map(to_html, content))
    if not isinstance(content, Component):
        return escape(str(content))
    props: dict[str, Any] = content.to_plotly_json()["props"]
    if isinstance(content, dcc.Graph):
        figure = orjson.dumps(props["figure"] | {"config": props["config"]}).decode()
        return f'<div data-figure="{escape(figure)}"></div>'
    attributes = "".join(
        f' {name.removesuffix("Name")}="{escape(str(value))}"'
        for name, value in props.items()
        if name in _ATTRIBUTES or name.startswith(("aria-", "data-"))
    )
    if style := props.get("style"):
        rules = (f"{re.sub('(?=[A-Z])', '-', name).lower()}:{style[name]}" for name in style)
        attributes += f' style="{escape(";".join(rules))}"'
    tag = type(content).__name__.lower()
    return f"<{tag}{attributes}>{to_html(props.get('children'))}</{tag}>"
