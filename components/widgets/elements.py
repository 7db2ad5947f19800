"""The small pieces that every part of the page is built from."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from dash import html
from dash.development.base_component import Component

# What Dash takes as children: a component, a text, nothing, or a list of these.
Content = Any
NO_VALUE = "–"


def element(tag: Any, children: Content = None, css: str | None = None, **props: Any) -> Component:
    """An HTML element. `aria_label` stands for `aria-label`, and `data_x` for `data-x`."""
    attributes = {
        name.replace("_", "-", 1) if name.startswith(("aria_", "data_")) else name: value
        for name, value in props.items()
        if value is not None
    }
    if css:
        attributes["className"] = css
    if isinstance(children, list) and any(isinstance(child, list) for child in children):
        children = _flat(children)  # A list inside a list would crash the page.
    # Dash's constructor costs more than all the rest of building a page, so a blank is copied.
    built: Component = object.__new__(tag)
    vars(built).update(vars(_blank(tag)), children=children, **attributes)
    return built


def _flat(content: Content) -> list[Content]:
    return (
        [each for part in content for each in _flat(part)]
        if isinstance(content, list)
        else [content]
    )


@cache
def _blank(tag: Any) -> Any:
    # Counting clicks would send every click anywhere on the page through Dash's store.
    return tag(disable_n_clicks=True)


def div(children: Content, css: str | None = None, **props: Any) -> Component:
    return element(html.Div, children, css, **props)


def muted(text: Content, **props: Any) -> Component:
    return element(html.P, text, "muted", **props)


def button(label: Content, style: str = "", **props: Any) -> Component:
    return element(html.Button, label, f"button {style}".strip(), type="button", **props)


def sends(store: str, value: Any) -> dict[str, str]:
    """The properties of a button that hands `value` to the callbacks that watch `store`."""
    return {"data_send": store, "data_value": json.dumps(value)}


def sets(edits: dict[str, Any]) -> dict[str, str]:
    """The properties of a button that changes the view, by path."""
    return sends("request", edits)


def reveals(field: str) -> dict[str, str]:
    """The properties of a button that leads to a field of the sidebar, by its id."""
    return {"data_action": "reveal", "data_field": field}


def badge(text: str, tone: str = "") -> Component:
    return element(html.Span, text, f"badge-note tone-{tone}" if tone else "badge-note")


def explain(term: str, explanation: str) -> Component:
    mark = button("?", "quiet", aria_label=f"Explain: {term}")
    return element(html.Span, [mark, element(html.Span, explanation, role="tooltip")], "explain")


def notice(content: Content, tone: str = "unknown") -> Component:
    return div(content, f"notice stack tone-{tone}")


def box(title: str, *content: Content, id: str | None = None) -> Component:
    return div([element(html.H3, title), *content], "box", id=id)


def group(title: str, tools: Content, *content: Content, id: str) -> Component:
    """A part of the sidebar."""
    heading = div([element(html.H2, title, "grow"), div(tools, id=f"{id}-tools")], "line")
    return div([heading, *content], "group stack", id=id)


def fold(title: Content, *content: Content, id: str, css: str = "fold") -> Component:
    """Returns a section that starts closed. Its content has its own id, so a redraw leaves it
    open."""
    inside = div(list(content), "stack", id=f"{id}-fields")
    return element(html.Details, [element(html.Summary, title), inside], css, id=id)


def stat(label: str, value: Content, detail: str = "", explanation: str = "") -> Component:
    heading = [div(label, "grow"), explain(label, explanation) if explanation else None]
    return div([div(heading, "line"), element(html.Strong, value), muted(detail)], "stat")


def bullets(lines: Iterable[Content]) -> Component:
    return element(html.Ul, [element(html.Li, line) for line in lines])


def table(
    label: str,
    header: Sequence[Content],
    rows: Iterable[Sequence[Content]],
    wide: bool = False,
    stacking: bool = False,
) -> Component:
    """Returns a table. A wide one keeps each cell on one line, and scrolls behind its first column.

    On a phone, a stacking table shows each row as a block (assets/phone.css).
    """
    head = element(html.Tr, [element(html.Th, cell, scope="col") for cell in header])
    labels: dict[int, dict[str, Any]] = {
        place: {"data_label": text}
        for place, text in enumerate(header)
        if stacking and isinstance(text, str)
    }
    cells = (
        [element(html.Td, cell, **labels.get(at, {})) for at, cell in enumerate(row)]
        for row in rows
    )
    body = [element(html.Tr, row) for row in cells]
    parts = [element(html.Thead, head), element(html.Tbody, body)]
    figures = element(html.Table, parts, "figures" + " wide" * wide + " stacking" * stacking)
    return div(figures, "scroller", role="region", tabIndex=0, aria_label=label)
