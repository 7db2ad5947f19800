"""Adding, listing, removing and bringing back a project's snapshots."""

from callbacks.actions import CATCH_UP, Outcome, action, opens
from callbacks.protocol.messages import Command
from components.projects import history_dialogs
from components.projects.token_dialog import nightly_command
from reliability_core.workspace import reviews
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.person import Person
from reliability_core.workspace.snapshots import add_snapshot, set_removed
from reliability_core.workspace.sources import source_of
from reliability_core.workspace.workspace import Workspace


@action("add-snapshot", "editor")
@action("force-snapshot", "editor")
def add(workspace: Workspace, person: Person, command: Command) -> Outcome:
    if (pending := command.session.pending) is None:
        return Outcome()  # The second click of a double click.
    try:
        added = add_snapshot(
            *(workspace, person, command.project_id, pending.file),
            reading=pending.reading if pending.new_version else None,
            force=command.action == "force-snapshot",
            attended=True,
        )
    except Discontinued:  # Another snapshot came first, so the page asks again.
        return Outcome(edits=CATCH_UP)
    news = f"Added as snapshot {added.number}. {added.shown.news}".strip()
    if not added.is_new:
        news = f"This file is the same as snapshot {added.number}, so nothing was added."
    return Outcome(edits={"dismiss": True, "news": news})


@opens("snapshots", "viewer")
def show(workspace: Workspace, person: Person, command: Command) -> Outcome:
    store, id = workspace.store, command.project_id
    reviewed = {each.snapshot for each in reviews.parsed(store.documents(id)).reviews}
    project, snapshots = store.open(id, last=1), store.snapshots(id)
    # A job's files would be refused by a project that follows a tracker.
    nightly = None if source_of(workspace, id) else nightly_command(project, person, command.page)
    return Outcome(history_dialogs.snapshots(project, snapshots, reviewed, nightly))


@action("remove-snapshot", "editor")
@action("restore-snapshot", "editor")
def remove(workspace: Workspace, person: Person, command: Command) -> Outcome:
    removed = command.action == "remove-snapshot"
    set_removed(workspace, person, command.project_id, command.number, removed)
    return show(workspace, person, command)._replace(edits=command.if_open(CATCH_UP))
