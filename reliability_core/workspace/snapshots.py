"""Adding a snapshot to a project, removing one and bringing it back."""

from contextlib import suppress
from threading import Lock
from typing import NamedTuple

from reliability_core import InputError, ReadOptions
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError, new_values
from reliability_core.store import (
    Project,
    Snapshot,
    StoreError,
    Unavailable,
    projects,
    records,
    sources,
)
from reliability_core.workspace import carry_over, continuity, plans, reviews
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_words import in_words
from reliability_core.workspace.rights import require, to_push
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Change, Workspace, require_open

_TRIES = 5
# Pushes to one worker take turns, so that only those to different workers need a second try.
_ONE_AT_A_TIME = Lock()


class Added(NamedTuple):
    """The result of adding a file. `shown` is the file under the plan. `number` is its snapshot,
    which may have existed already."""

    project: Project
    shown: FileView
    number: int
    is_new: bool


def add_snapshot(
    workspace: Workspace,
    person: Person,
    id: str,
    file: str,
    *,
    reading: ReadOptions | None = None,
    force: bool = False,
    pulled: bool = False,
    attended: bool = False,
) -> Added:
    """The one way in which a project gets its next snapshot. It is read and judged by the plan.

    `reading` has the answers to any question that the file raised. A file that does not continue
    the last one raises Discontinued, unless it is taken by `force`. Unless someone has `attended`
    the upload, the project keeps the reason for a refusal. A `pulled` snapshot replaces one that
    was pulled on the same day, if no review used that.
    """
    require(person, to_push(person), id)
    with _ONE_AT_A_TIME:
        for _ in range(_TRIES):
            project = workspace.store.open(id, last=1)
            require_open(project)
            try:
                shown = under_plan(workspace, project, file, reading)
                held = _held(workspace, project, shown, force or pulled)
                reasons = [] if held or force else doubts(workspace, project.latest, shown, pulled)
                reasons += [] if held or force or pulled else tracker_doubts(workspace, id)
                if reasons:
                    raise Discontinued(" ".join(reasons))
            except InputError as error:
                if not attended and not isinstance(error, Unavailable):
                    _note_refusal(workspace, person, id, str(error))
                raise
            if held:
                if project.refusal and held == project.latest.number:
                    _note_refusal(workspace, person, id, None)
                return Added(project, shown, held, is_new=False)
            unseen = _new_values(workspace, project.latest, shown)
            with workspace.change(person, id, to_push(person)) as change:
                change.require_open()
                if change.project.latest != project.latest:
                    continue
                number = _append(workspace, change, shown, force, pulled)
                if unseen:
                    change.log(f"New in snapshot {number}: {unseen}")
            shown = shown.model_copy(update={"news": f"{shown.news} {unseen}".strip()[:800]})
            return Added(workspace.summarized(id), shown, number, is_new=True)
    raise Unavailable("The project is being changed by others just now. Try again in a moment.")


def under_plan(
    workspace: Workspace, project: Project, file: str, reading: ReadOptions | None = None
) -> FileView:
    """A new file, with the plan that it would have as the next snapshot."""
    readings = workspace.readings
    stored = validated(View, project.latest.view)
    options = reading or stored.reading.for_new_export()
    if isinstance(error := readings.read(file, options)[1], ReadError):
        settle = " Upload it once on the page, as the next snapshot, to answer that."
        raise InputError(f"{error}{settle if error.controls else ''}")
    shown = FileView(file=file, view=stored.model_copy(update={"reading": options}))
    shown = shown.with_settings(until=None)
    if before := _opened(workspace, project.latest):
        shown = carry_over.to_same_project(readings, before, file, options)
    view = plans.only_window(shown.view, ("start",))
    return readings.pinned(shown.model_copy(update={"view": view}))


def doubts(workspace: Workspace, last: Snapshot, shown: FileView, whole: bool = False) -> list[str]:
    """Returns the reasons why the file does not seem to continue that snapshot."""
    if (before := _opened(workspace, last)) is None:
        return []
    plain = before.view.reading.model_copy(update={"observed_until": None})
    was = workspace.readings.reading(before.file, plain).data
    now = workspace.readings.reading(shown.file, shown.view.reading).data
    return continuity.doubts(was, now, before.view.settings, whole)


def tracker_doubts(workspace: Workspace, id: str) -> list[str]:
    """Returns the reason to ask before a file goes into a project that follows a tracker."""
    with workspace.store.reading() as db:
        connected = sources.get(db, id) is not None
    return [
        "This project is pulled from its tracker, and a file may hold other defects."
    ] * connected


def set_removed(workspace: Workspace, person: Person, id: str, number: int, removed: bool) -> None:
    """Take a snapshot out of use, or bring it back. The plan goes with the latest in use."""
    with workspace.change(person, id) as change:
        change.require_open()
        snapshot, was = projects.snapshot(change.db, id, number), change.project.latest
        if snapshot.removed == removed:
            return
        if removed and number in _reviewed(workspace, id):
            raise InputError(f"A review used snapshot {number}, so it cannot be removed.")
        projects.mark(change.db, id, number, removed=removed, pulled=snapshot.pulled)
        if not (left := projects.snapshots(change.db, id, last=1)):
            raise InputError("This is the only snapshot. Add another first, or delete the project.")
        if (latest := left[0]).number != was.number:
            projects.set_view(change.db, id, latest.number, _moved(change.plan, latest).stored())
        change.log(f"{'Removed' if removed else 'Brought back'} snapshot {number}")
    workspace.summarized(id)


def _moved(plan: View, to: Snapshot) -> View:
    """Returns the plan for another snapshot, with that snapshot's own end of observation."""
    own = validated(View, to.view)
    reading = plan.reading.model_copy(update={"observed_until": own.reading.observed_until})
    settings = plan.settings.model_copy(update={"until": None})
    moved = plan.model_copy(update={"reading": reading, "settings": settings})
    return plans.only_window(moved, ("start",))


def _opened(workspace: Workspace, snapshot: Snapshot) -> FileView | None:
    """Returns a snapshot's file and view, or None if it cannot be opened, so a good file can follow
    it."""
    shown = workspace.readings.of_snapshot(snapshot)
    return shown if workspace.readings.can_open(shown) else None


def _new_values(workspace: Workspace, last: Snapshot, shown: FileView) -> str:
    """The statuses, types and severities that the last snapshot did not have."""
    if (before := _opened(workspace, last)) is None:
        return ""
    was, now = (workspace.readings.analysed(each).reading for each in (before, shown))
    return " ".join(new_values(was, now))


def _held(workspace: Workspace, project: Project, shown: FileView, force: bool) -> int | None:
    """The snapshot that has this file already, unless it should be added again.

    A job that is run twice must not put old data on top of newer. But a good file may follow a bad
    one that was put on top of it.
    """
    latest, held = project.latest, workspace.store.holding(project.id, shown.file)
    if not held or held[-1] == latest.number:
        return held[-1] if held else None
    earlier, bad = workspace.store.snapshot(project.id, held[-1]), _opened(workspace, latest)
    mends = not bad or (doubts(workspace, earlier, bad) and not doubts(workspace, latest, shown))
    return None if force or mends else held[-1]


def _append(
    workspace: Workspace, change: Change, shown: FileView, force: bool, pulled: bool
) -> int:
    db, id, last = change.db, change.project.id, change.project.latest
    number = projects.add_snapshot(db, id, shown.file, shown.view.stored(), records.now())
    projects.mark(db, id, number, removed=False, pulled=pulled)
    projects.set_refusal(db, id, None)
    today = last.created.astimezone().date() == records.now().astimezone().date()
    if pulled and last.pulled and today and last.number not in _reviewed(workspace, id):
        projects.drop_snapshot(db, id, last)
        projects.raise_revision(db, id)
        return number
    _keep_as_reviewed(workspace, change)
    changes = plans.differences(change.plan, shown.view)
    changes = tuple(each for each in changes if each.entry.field != "observed_until")
    what = f"{'Pulled' if pulled else 'Added'} snapshot {number}"
    what += (
        " from the tracker" if pulled else f" from {projects.snapshot(db, id, number).file_name}"
    )
    what += ", without checking that it continues the last" * force
    change.log("; ".join([what, *in_words(changes)]), change.plan if changes else None)
    return number


def _keep_as_reviewed(workspace: Workspace, change: Change) -> None:
    """Gives the outgoing latest snapshot the plan of its last review, so that it keeps those
    figures."""
    id, last = change.project.id, change.project.latest
    recorded = reviews.parsed(workspace.store.documents(id)).reviews
    agreed = [each.plan for each in recorded if each.snapshot == last.number]
    if agreed and agreed[-1] != last.view:
        projects.set_view(change.db, id, last.number, agreed[-1])


def _reviewed(workspace: Workspace, id: str) -> set[int]:
    return {each.snapshot for each in reviews.parsed(workspace.store.documents(id)).reviews}


def _note_refusal(workspace: Workspace, person: Person, id: str, reason: str | None) -> None:
    with suppress(StoreError), workspace.change(person, id, to_push(person)) as change:
        projects.set_refusal(change.db, id, reason)
        projects.raise_revision(change.db, id)
