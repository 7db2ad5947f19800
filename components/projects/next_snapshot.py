"""The questions about a file that arrives while a project is open."""

from dash import html
from dash.development.base_component import Component

from components.panels.reading import dismissible
from components.widgets.elements import bullets, button, div, element, sends, sets


def snapshot_question(file: str, project: str, doubts: list[str], unsaved: bool) -> Component:
    said = "Is this the next snapshot of “{}”?"
    add = button(
        "Add as the next snapshot", "primary", **sends("submit", {"action": "add-snapshot"})
    )
    if doubts:
        said = "This file does not seem to continue “{}”, so it has not been added."
        add = button("Add it anyway", "danger", **sends("submit", {"action": "force-snapshot"}))
    question = element(html.Span, said.format(project), data_needs="editor")
    for_viewer = element(html.Span, "Only an editor can add it as a snapshot.", data_only="viewer")
    return dismissible(
        [_named(file), question, for_viewer],
        "warning" if doubts else "wait",
        bullets(doubts) if doubts else None,
        div([add, _open_alone(unsaved)], "line wrap", id="snapshot-question"),
    )


def foreign_file(file: str, project: str, cause: str, unsaved: bool) -> Component:
    said = f"This does not seem to be an export of “{project}”, so it has not been added."
    cause = cause.partition(" Choose from")[0]
    return dismissible([_named(file), said], "warning", bullets([cause]), div(_open_alone(unsaved)))


def leaving_question(file: str, unsaved: bool) -> Component:
    said = "Your changes to the plan are not saved. Opening this would lose them." * unsaved
    return dismissible([_named(file), said], "warning", div(_open_alone(unsaved)))


def _open_alone(unsaved: bool) -> Component:
    label = "Open it on its own" + ", and lose my changes" * unsaved
    return button(label, id="open-alone", **sets({"open-alone": True}))


def _named(file: str) -> Component:
    return element(html.Strong, [element(html.Bdi, file), ": "])
