"""Reads the source dialog's fields, and fills the parts of it that ask the tracker."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date

from components.projects.connections import source_dialog as dialog
from components.projects.connections.fields import answer
from components.widgets.elements import Content
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.store.sources import Choice
from reliability_core.trackers import TRACKERS
from reliability_core.trackers.pulling import Preview, projects_of, releases_of
from reliability_core.trackers.records import Release, TrackerProject
from reliability_core.workspace import sources
from reliability_core.workspace.connections import BRIEF, Connections
from reliability_core.workspace.person import Person
from reliability_core.workspace.workspace import Workspace

Fields = Mapping[str, str]


def chosen(fields: Fields) -> tuple[str, Choice]:
    """Returns the chosen connection and choice. Values picked from an outdated list are ignored."""
    typed = {name.removeprefix("source-"): value.strip() for name, value in fields.items()}
    connection = typed.get("connection", "")
    project = typed.get("project", "") if typed.get("projects-for") == connection else ""
    current = typed.get("releases-for") == f"{connection}/{project}"
    values = {
        "project": project,
        "release": typed.get("release", "") if current else "",
        "query": typed.get("query", ""),
        "every": typed.get("every", "hour"),
        "name": typed.get("name", ""),
        "planned": typed.get("planned") or None,
    }
    return connection, validated(Choice, values)


def parts_to_draw(
    workspace: Workspace, person: Person, connection: str, choice: Choice, drawn: Fields
) -> dict[str, Content]:
    """Returns the defect count to show, and each list that was `drawn` for a different choice."""
    parts, connections = answer(""), Connections(workspace)
    kind = TRACKERS.get(connections.get(connection).kind)
    seen: Preview | str = ""
    if choice.project == dialog.BY_NAME:
        choice = choice.model_copy(update={"project": ""})
        parts[dialog.PROJECTS] = dialog.project_field([], "", connection)
    elif drawn.get(f"{dialog.PROJECTS}-for") != connection:
        listed: list[TrackerProject] = []
        try:
            with connections.tracker(connection, BRIEF) as tracker:
                listed = projects_of(tracker)
        except InputError as error:
            seen = f"The projects cannot be listed. {error}"
        parts[dialog.PROJECTS] = dialog.project_field(listed, choice.project, connection)
    if drawn.get(f"{dialog.RELEASES}-for") != (project := f"{connection}/{choice.project}"):
        releases: list[Release] = []
        if choice.project:  # If this fails, the count says why.
            with suppress(InputError), connections.tracker(connection, BRIEF) as tracker:
                releases = releases_of(tracker, choice.project)
        parts[dialog.RELEASES] = dialog.release_field(releases, choice.release, project)
    if choice.project:
        try:
            seen = sources.count(workspace, person, connection, choice)
        except InputError as error:
            seen = str(error)
    parts[dialog.COUNT] = dialog.count_words(seen, kind.example_query if kind else "")
    return parts | _planned(seen, choice, drawn.get(f"{dialog.PLANNED}-for"))


def _planned(seen: Preview | str, choice: Choice, offered: str | None) -> dict[str, Content]:
    """Offers the release's due date, in place of the one `offered` before. A typed date stays."""
    due = seen.release.due if isinstance(seen, Preview) and seen.release else None
    offer, typed = str(due) if due and due > date.today() else "", str(choice.planned or "")
    if offer == offered or typed not in ("", offered):
        return {}
    hint = "This is the release’s due date in the tracker." if offer else ""
    return {dialog.PLANNED: dialog.planned_field(offer, hint, offer)}
