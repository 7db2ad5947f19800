"""The buttons for a project's source: choosing it, refreshing it and stopping it."""

from datetime import date

from callbacks.actions import CATCH_UP, Outcome, action, opens
from callbacks.protocol.messages import Command
from callbacks.source_form import chosen, parts_to_draw
from components.projects.connections import source_dialog as dialogs
from components.projects.connections.connection_dialogs import connection_form
from components.projects.connections.fields import answer
from reliability_core import InputError
from reliability_core.store.sources import Choice
from reliability_core.trackers import TRACKERS
from reliability_core.workspace import sources
from reliability_core.workspace.connections import Connections
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import may
from reliability_core.workspace.workspace import Workspace


@opens("new-source", "editor")
def _new(workspace: Workspace, person: Person, command: Command) -> Outcome:
    return _dialog(workspace, person, command.id, None, "")


@opens("source", "editor")
def _existing(workspace: Workspace, person: Person, command: Command) -> Outcome:
    project = workspace.store.open(command.project_id, last=0).id
    if source := sources.source_of(workspace, project):
        return _dialog(workspace, person, source.connection or "", source.choice, project)
    return _dialog(workspace, person, "", None, project)


@opens("source-changed", "editor")
def _changed(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        parts = parts_to_draw(workspace, person, *chosen(command.fields), command.fields)
    except InputError as error:
        return Outcome(parts=answer(str(error)))
    if command.id:  # A project that exists has its planned date already.
        parts.pop(dialogs.PLANNED, None)
    return Outcome(parts=parts)


@action("connect-source", "editor")
def _connect(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        id = sources.connect(workspace, person, *chosen(command.fields), command.id)
    except InputError as error:
        return Outcome(parts=answer(str(error)))
    if command.id:
        return Outcome(edits=CATCH_UP)
    return Outcome(dialogs.first_pull(sources.existing(workspace, id)))


@opens("first-pull", "editor")
def _first_pull(workspace: Workspace, _: Person, command: Command) -> Outcome:
    progress = dialogs.first_pull_progress(sources.existing(workspace, command.id))
    return Outcome(parts={dialogs.PROGRESS: progress})


@action("retry-first-pull", "editor")
def _retry(workspace: Workspace, person: Person, command: Command) -> Outcome:
    sources.refresh(workspace, person, command.id)
    return Outcome(dialogs.first_pull(sources.existing(workspace, command.id)))


@action("refresh", "editor")
@action("force-refresh", "editor")
def _refresh(workspace: Workspace, person: Person, command: Command) -> Outcome:
    sources.refresh(workspace, person, command.project_id, command.action == "force-refresh")
    return Outcome(edits=command.if_open(CATCH_UP))


@action("disconnect", "editor")
def _disconnect(workspace: Workspace, person: Person, command: Command) -> Outcome:
    sources.disconnect(workspace, person, command.project_id)
    return Outcome(edits=command.if_open(CATCH_UP))


@action("adopt-due-date", "editor")
@action("keep-planned-date", "editor")
def _due_date(workspace: Workspace, person: Person, command: Command) -> Outcome:
    """Adopts or declines the tracker's due date. To adopt it, `number` is that day's ordinal."""
    day = date.fromordinal(command.number) if 0 < command.number < date.max.toordinal() else None
    sources.note_due_date(workspace, person, command.project_id, day)
    return Outcome(edits=command.if_open(CATCH_UP))


def _dialog(
    workspace: Workspace, person: Person, connection: str, choice: Choice | None, project: str
) -> Outcome:
    trackers = [each for each in Connections(workspace).listed(person) if each.kind in TRACKERS]
    if not trackers:
        return Outcome(connection_form(None) if may(person, "admin") else dialogs.no_tracker())
    connection = connection if connection in {each.id for each in trackers} else trackers[0].id
    shown = (choice or Choice(project="")).model_copy(update={"planned": None})
    parts = parts_to_draw(workspace, person, connection, shown, {})
    return Outcome(dialogs.source_dialog(trackers, connection, shown, parts, project, bool(choice)))
