"""The dialog in which an editor chooses a tracker's defects, and the wait for the first pull."""

import json
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components.projects.connections.fields import (
    ANSWER,
    choice_field,
    hidden_field,
    opener,
    part,
    submit,
    text_field,
    watched,
)
from components.widgets.dialog import Dialog, dialog
from components.widgets.elements import Content, div, element, muted, notice
from reliability_core.store.connections import Connection
from reliability_core.store.sources import Choice, Source
from reliability_core.trackers.pulling import Preview
from reliability_core.trackers.records import Release, TrackerProject
from reliability_core.workspace.source_words import day_words, progress_words
from reliability_core.workspace.sources import EVERY

# The parts that follow from a choice above them. Each has a hidden field that names that choice.
PROJECTS, RELEASES, PLANNED = "source-projects", "source-releases", "source-date"
COUNT, PROGRESS = "source-count", "source-progress"
BY_NAME = "*"


def source_dialog(
    trackers: Sequence[Connection],
    connection: str,
    choice: Choice,
    parts: dict[str, Content],
    project: str,
    is_connected: bool,
) -> Dialog:
    """Returns the dialog for choosing `project`'s source. With no project, the first pull makes
    one."""
    choosing = [
        choice_field(
            "source-connection", "Tracker", [(e.id, e.name) for e in trackers], connection
        ),
        part(PROJECTS, parts.get(PROJECTS)),
        part(RELEASES, parts.get(RELEASES)),
        text_field("source-query", "Query (optional)", choice.query),
    ]
    tools = [submit("Save" if is_connected else "Connect", "connect-source", project, "primary")]
    tools += [submit("Stop pulling", "disconnect", project, "danger")] if is_connected else []
    tools += [opener("Connections", "connections", data_needs="admin")]
    name = text_field("source-name", "Name in Faultcast (optional)", maxlength=200)
    return dialog(
        "Source" if project else "Connect a tracker",
        "",
        watched(choosing, "source-changed", project),
        div(part(COUNT, parts.get(COUNT)), role="status"),
        None if project else part(PLANNED, parts.get(PLANNED)),
        choice_field("source-every", "Update", EVERY.items(), choice.every),
        None if project else name,
        part(ANSWER),
        div(tools, "line wrap"),
    )


def no_tracker() -> Dialog:
    said = "No tracker is set up yet. Ask an administrator to add one, under Projects, Connections."
    return dialog("Connect a tracker", "", element(html.P, said))


def project_field(listed: Sequence[TrackerProject], value: str, drawn_for: str) -> list[Content]:
    """Returns a list of the tracker's projects or, if none is listed, a field for the name."""
    field = text_field(
        "source-project", "Project", value, "Its key, or its name as in its address."
    )
    if listed:
        choices = {value: value} if value else {}
        choices |= {each.id: each.name for each in listed} | {BY_NAME: "Another, by its name…"}
        field = choice_field("source-project", "Project", choices.items(), value)
    return [field, hidden_field(f"{PROJECTS}-for", drawn_for)]


def release_field(listed: Sequence[Release], value: str, drawn_for: str) -> list[Content]:
    """Returns the list of the tracker's releases, the latest due date first."""
    ordered = sorted(listed, key=lambda each: str(each.due or ""), reverse=True)
    choices = {"": "All releases"}
    choices |= {e.id: f"{e.name}, due {day_words(e.due)}" if e.due else e.name for e in ordered}
    choices.setdefault(value, "The one chosen earlier")
    field = choice_field("source-release", "Release", choices.items(), value)
    return [field if len(choices) > 1 else None, hidden_field(f"{RELEASES}-for", drawn_for)]


def planned_field(value: str, hint: str, drawn_for: str) -> list[Content]:
    field = text_field("source-planned", "Planned date (optional)", value, hint, type="date")
    return [field, hidden_field(f"{PLANNED}-for", drawn_for)]


def count_words(seen: Preview | str, example_query: str) -> list[Content]:
    """Says how many defects the choice finds. `seen` is the count, or the reason that there is
    none."""
    example = muted(f"A query narrows the project, for example: {example_query}")
    if isinstance(seen, str):
        return [example, notice(seen, "warning") if seen else None]
    number = element(html.Strong, f"{'Over ' * seen.more}{seen.number:,} found")
    said = f": {seen.words}. Duplicates, rejected issues and other work will not count."
    return [example, notice(element(html.P, [number, said]), "ready" if seen.number else "warning")]


def first_pull(source: Source) -> Dialog:
    guide = muted("You can close this. The project is listed under Projects when it is ready.")
    asking = json.dumps({"action": "first-pull", "id": source.id})
    progress = div(part(PROGRESS, first_pull_progress(source)), role="status", data_poll=asking)
    return dialog(f"Fetching “{source.choice.name}”", "", progress, guide)


def first_pull_progress(source: Source) -> Component:
    if source.project:
        return element(
            html.A, "Open the project", "button primary", href=f"?saved={source.project}"
        )
    if source.pulling or not (failure := source.state.failure):
        return element(html.P, progress_words(source))
    tools = [
        submit("Try again", "retry-first-pull", source.id),
        submit("Give up", "disconnect", source.id),
    ]
    return notice([element(html.P, failure.message), div(tools, "line")], "warning")
