"""Gathers all that the page and its exports show of a session."""

from contextlib import suppress
from dataclasses import replace

from callbacks.comparison_data import StoredComparisonData
from callbacks.session import Session
from components.page_data import PageData
from reliability_core import InputError
from reliability_core.analysis.changes import Earlier
from reliability_core.store import NotFound, outbox, sources
from reliability_core.workspace import reviews
from reliability_core.workspace.drill_down import group_of
from reliability_core.workspace.earlier import earlier_of, project_baseline, snapshot_baseline
from reliability_core.workspace.link_context import LinkContext
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.replay import from_snapshot
from reliability_core.workspace.workspace import Workspace

# These tabs are about the plan or the file, so a drill-down does not apply to them.
_WHOLE_TABS = ("release", "review", "data")


def page_content(workspace: Workspace, session: Session, history_seconds: float | None) -> PageData:
    """Returns the page's data. With `history_seconds`, it adds the summaries, working that long on
    missing ones."""
    page_data = session.page_data(workspace)
    page_data = replace(page_data, comparison_data=StoredComparisonData(workspace, session))
    if session.saved:
        page_data = _in_project(workspace, session, page_data, history_seconds)
    elif session.link and (stored := workspace.store.link_context(session.link)):
        context = LinkContext.model_validate_json(stored)
        page_data = replace(
            page_data,
            name=context.name,
            history=context.history,
            reviewed=context.reviewed,
            baseline=context.baseline,
        )
    elif session.older:
        with suppress(NotFound):  # Its project has been deleted.
            page_data = _of_older(workspace, session, page_data, history_seconds)
    page_data = replace(page_data, earlier=_earlier(workspace, session, page_data))
    if session.view.drill_down and session.view.tab not in _WHOLE_TABS:
        with suppress(InputError):  # The group is empty in this window, as the page then says.
            _, reading, analysis = group_of(workspace.readings, session)
            group = replace(page_data, reading=reading, analysis=analysis, earlier=None)
            return replace(group, undrilled=page_data)
    return page_data


def link_context(page_data: PageData) -> LinkContext | None:
    history = {number: each for number, each in page_data.history.items() if each}
    context = LinkContext(
        name=page_data.name,
        history=history,
        reviewed=page_data.reviewed,
        baseline=page_data.baseline,
    )
    return context if history else None


def _earlier(workspace: Workspace, session: Session, page_data: PageData) -> Earlier | None:
    earlier = earlier_of(workspace, page_data.baseline, session.view)
    if earlier and session.view.compare_with is None and page_data.analysis.replaying:
        # A replay may end before the data that it would be compared with.
        return earlier if earlier.changes_to(page_data.analysis).elapsed > 0 else None
    return earlier


def _of_older(
    workspace: Workspace, session: Session, page_data: PageData, seconds: float | None
) -> PageData:
    """Returns the page data for an older snapshot, with only the history up to that snapshot."""
    assert session.older
    id, number = session.older.project, session.older.number
    kept = (each.number for each in workspace.store.snapshots(id) if not each.removed)
    previous = max((each for each in kept if each < number), default=None)
    history = {} if seconds is None else workspace.summaries.history(id, seconds)
    return replace(
        page_data,
        baseline=snapshot_baseline(workspace, id, session.view.compare_with or previous),
        history={at: each for at, each in history.items() if at <= number},
        can_compare=True,
    )


def _in_project(
    workspace: Workspace, session: Session, page_data: PageData, seconds: float | None
) -> PageData:
    assert session.saved
    id = session.saved.id
    analysis = from_snapshot(workspace, id, session.view, page_data.analysis)
    page_data = replace(page_data, analysis=analysis)
    with workspace.store.reading() as db:
        project, documents = workspace.store.open(id, last=2), workspace.store.documents(id)
        source, alerts = sources.get(db, id), outbox.subscription(db, id)
    plan, minutes = workspace.readings.of_snapshot(project.latest).view, reviews.parsed(documents)
    state = ProjectState(
        project,
        minutes,
        plan,
        session.saved.base,
        session.view,
        source,
        alerts.problem if alerts else "",
    )
    return replace(
        page_data,
        baseline=project_baseline(workspace, project, minutes, session.view),
        project=state,
        can_compare=True,
        history={} if seconds is None else workspace.summaries.history(id, seconds),
        reviewed=tuple(each.snapshot for each in minutes.reviews),
    )
