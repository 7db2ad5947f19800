"""Gathers all that the page and its exports show of a session."""

from contextlib import suppress
from dataclasses import replace

from callbacks.comparison_data import StoredComparisonData
from callbacks.session import Session
from components.page_data import PageData
from reliability_core import InputError
from reliability_core.store import outbox, sources
from reliability_core.workspace import reviews
from reliability_core.workspace.drill_down import group_of
from reliability_core.workspace.earlier import earlier_of
from reliability_core.workspace.link_context import LinkContext
from reliability_core.workspace.project_state import ProjectState
from reliability_core.workspace.replay import from_snapshot
from reliability_core.workspace.workspace import Workspace

# These tabs are about the plan or the file, so a drill-down does not apply to them.
_WHOLE_TABS = ("release", "review", "data")


def page_content(workspace: Workspace, session: Session, history_seconds: float | None) -> PageData:
    """With `history_seconds`, also the summaries, after so long on any that are missing."""
    page_data = session.page_data(workspace)
    page_data = replace(page_data, comparison_data=StoredComparisonData(workspace, session))
    if session.saved:
        page_data = _in_project(workspace, session, page_data, history_seconds)
    elif session.link and (stored := workspace.store.link_context(session.link)):
        context = LinkContext.model_validate_json(stored)
        page_data = replace(
            page_data, name=context.name, history=context.history, reviewed=context.reviewed
        )
    if session.view.drill_down and session.view.tab not in _WHOLE_TABS:
        with suppress(InputError):  # The group is empty in this window, as the page then says.
            _, reading, analysis = group_of(workspace.readings, session)
            group = replace(page_data, reading=reading, analysis=analysis, earlier=None)
            return replace(group, undrilled=page_data)
    return page_data


def link_context(page_data: PageData) -> LinkContext | None:
    history = {number: each for number, each in page_data.history.items() if each}
    context = LinkContext(name=page_data.name, history=history, reviewed=page_data.reviewed)
    return context if history else None


def _in_project(
    workspace: Workspace, session: Session, page_data: PageData, seconds: float | None
) -> PageData:
    assert session.saved
    id = session.saved.id
    analysis = from_snapshot(workspace, id, session.view, page_data.analysis)
    page_data = replace(page_data, analysis=analysis)
    project, documents = workspace.store.open(id, last=2), workspace.store.documents(id)
    plan, minutes = workspace.readings.of_snapshot(project.latest).view, reviews.parsed(documents)
    with workspace.store.reading() as db:
        source, alerts = sources.get(db, id), outbox.subscription(db, id)
    state = ProjectState(
        project,
        minutes,
        plan,
        session.saved.base,
        session.view,
        source,
        alerts.problem if alerts else "",
    )
    earlier = earlier_of(workspace, project, minutes, session.view)
    if earlier and session.view.compare_with is None and page_data.analysis.replaying:
        # A replay may go back to before it.
        earlier = earlier if earlier.changes_to(page_data.analysis).elapsed > 0 else None
    return replace(
        page_data,
        earlier=earlier,
        project=state,
        history={} if seconds is None else workspace.summaries.history(id, seconds),
        reviewed=tuple(each.snapshot for each in minutes.reviews),
    )
