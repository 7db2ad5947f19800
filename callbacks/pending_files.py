"""Builds the notice that asks what to do with an uploaded file that is not open yet."""

from collections.abc import Mapping
from typing import Any

from callbacks.following import has_unsaved_changes
from callbacks.opening import may_follow
from callbacks.session import PendingFile, Session
from components.panels.reading import dismissible, question
from components.projects.next_snapshot import foreign_file, leaving_question, snapshot_question
from components.widgets.elements import Content
from reliability_core import InputError
from reliability_core.readers import ReadError
from reliability_core.workspace import snapshots
from reliability_core.workspace.workspace import Workspace

Asked = tuple[list[Content], dict[str, Any] | None]


def pending_notice(workspace: Workspace, session: Session, edits: Mapping[str, Any]) -> Asked:
    """Returns the notice, and the command that adds the file if there is nothing to ask."""
    if session.pending is None:
        return [], None
    just_now = any(path == "new-version" or path.startswith("pending.") for path in edits)
    try:
        return _asked(workspace, session, session.pending, just_now)
    except InputError as error:
        return [dismissible(str(error), "warning")], None


def _asked(workspace: Workspace, session: Session, pending: PendingFile, just_now: bool) -> Asked:
    name, outcome = workspace.readings.read(pending.file, pending.reading)
    unsaved = has_unsaved_changes(workspace, session)
    follows = not pending.new_version and may_follow(workspace, session, pending.file)
    if isinstance(outcome, ReadError) and not follows:
        if session.saved and pending.new_version and outcome.option == "filters":
            return [foreign_file(name, session.saved.name, str(outcome), unsaved)], None
        return [question(name, outcome)], None
    if session.saved is None or not (follows or pending.new_version):
        return [leaving_question(name, unsaved)], None
    project = workspace.store.open(session.saved.id, last=1)
    reading = pending.reading if pending.new_version else None
    shown = snapshots.under_plan(workspace, project, pending.file, reading)
    doubts = snapshots.doubts(workspace, project.latest, shown)
    doubts += snapshots.tracker_doubts(workspace, project.id)
    if pending.new_version and just_now and not doubts:
        return [], {"action": "add-snapshot"}
    return [snapshot_question(name, project.name, doubts, unsaved)], None
