"""Chooses the tracker's defects that a project follows. Editors do this; workers do the pulls."""

from dataclasses import asdict
from datetime import date

from reliability_core.errors import InputError
from reliability_core.store import NotFound, records, sources
from reliability_core.store.sources import Choice, Source, State
from reliability_core.trackers.pulling import Preview, preview
from reliability_core.trackers.records import Selection
from reliability_core.workspace.connections import BRIEF, Connections
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_changes import edit_plan
from reliability_core.workspace.rights import require
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace, require_open

EVERY = {"hour": "Every hour", "day": "Every day"}


def selection_of(choice: Choice) -> Selection:
    return Selection(choice.project, choice.release, choice.query)


def source_of(workspace: Workspace, id: str) -> Source | None:
    """Returns the source with this id, or the source of the project with this id, or None."""
    with workspace.store.reading() as db:
        return sources.get(db, id)


def count(workspace: Workspace, person: Person, connection: str, choice: Choice) -> Preview:
    require(person, "editor")
    with Connections(workspace).tracker(connection, BRIEF) as tracker:
        return preview(tracker, selection_of(choice))


def connect(
    workspace: Workspace, person: Person, connection: str, choice: Choice, project: str = ""
) -> str:
    """Adds a source and returns its id. Without a `project`, the first pull makes one."""
    require(person, "editor")
    if choice.project in ("", "*"):
        raise InputError("Choose the tracker's project first.")
    seen = count(workspace, person, connection, choice)
    if not seen.number:
        raise InputError(f"The tracker has none of {seen.words}. Choose another release or query.")
    release = seen.release.name if seen.release else ""
    state = State(words=seen.words, release_name=release)
    if not project:
        name = records.project_name(
            choice.name or f"{choice.project} {release}"[: records.MAX_NAME]
        )
        choice = choice.model_copy(update={"name": name, "owner": asdict(person)})
        state = state.model_copy(update={"due_seen": seen.release and seen.release.due})
        with workspace.store.writing() as db:
            # After a double click, the second request finds the source that the first one made.
            same = (each for each in sources.without_project(db) if each.pulling)
            first = next(
                (e for e in same if (e.connection, e.choice) == (connection, choice)), None
            )
            return first.id if first else sources.add(db, None, connection, choice, state)
    with workspace.change(person, project) as change:
        change.require_open()
        old = sources.get(change.db, project)
        if old and (old.connection, selection_of(old.choice)) == (connection, selection_of(choice)):
            state = old.state
        elif old:
            state = state.model_copy(update={"pulled": old.state.pulled})
        parts = [Connections(workspace).get(connection).name, choice.project, release, choice.query]
        change.log(f"Source: {', '.join(filter(None, parts))}, {EVERY[choice.every].lower()}")
        return sources.add(change.db, project, connection, choice, state)


def refresh(workspace: Workspace, person: Person, id: str, force: bool = False) -> None:
    """Asks for a pull now. With `force`, it is taken even if it does not continue the last one."""
    require(person, "editor")
    with workspace.store.writing() as db:
        source = existing(workspace, id)
        if source.project:
            require_open(workspace.store.open(source.project, last=1))
        forced = force and source.state.failure and source.state.failure.refused
        who = (person.signature or "an editor") if forced else source.state.force
        sources.set_state(db, source, by_hand=True, force=who)
        sources.make_due(db, source.id)


def disconnect(workspace: Workspace, person: Person, id: str) -> None:
    """Removes a project's source. The project keeps its snapshots."""
    require(person, "editor")
    with workspace.store.writing() as db:
        if source := sources.get(db, id):
            sources.remove(db, source.id)
        if source and source.project:
            with workspace.change(person, source.project) as change:
                change.log("Stopped pulling from the tracker")


def note_due_date(workspace: Workspace, person: Person, project: str, adopt: date | None) -> None:
    """Stops pointing out the release's due date, after making `adopt` the planned day."""

    def planned(plan: View) -> View:
        settings = plan.settings.model_copy(update={"planned": adopt})
        return plan.model_copy(update={"settings": settings})

    if adopt:
        edit_plan(workspace, person, project, planned)
    with workspace.change(person, project) as change:
        source = existing(workspace, project)
        sources.set_state(change.db, source, due_seen=source.state.due)


def existing(workspace: Workspace, id: str) -> Source:
    if source := source_of(workspace, id):
        return source
    raise NotFound("This project is no longer connected to a tracker.")
