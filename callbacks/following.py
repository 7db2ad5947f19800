"""Keeps a session in step with its project, which others may change at any time."""

from callbacks.session import OpenProject, Session
from reliability_core.analysis.settings import validated
from reliability_core.store import NotFound
from reliability_core.workspace import plans
from reliability_core.workspace.plan_words import in_words
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace

_MOST_NEWS = 900
_OTHER_SNAPSHOT, _PLAN_CHANGED = "You now see snapshot", "The plan was changed:"


def caught_up(workspace: Workspace, session: Session) -> Session:
    """Returns the session with the latest snapshot and plan, keeping the user's own changes."""
    if (held := session.saved) is None:
        return session
    try:
        project = workspace.store.open(held.id, last=1)
    except NotFound:
        news = f"“{held.name}” is in the bin, so what you see here is no longer saved."
        return session.model_copy(update={"saved": None, "news": news})
    if project.revision == held.revision:
        return session
    latest = workspace.readings.of_snapshot(project.latest)
    view, base, _ = plans.merged(held.base, session.view, latest.view)
    news = ""
    if changes := in_words(plans.differences(session.view, view)):
        news = f"{_PLAN_CHANGED} {'; '.join(changes)}."
    saved = OpenProject.to(project, base)
    now = session.model_copy(update={"file": latest.file, "view": view, "saved": saved})
    if latest.file != session.file:
        now = now.with_settings(until=None)
        news = f"{_OTHER_SNAPSHOT} {project.latest.number}, which is the latest. {news}"
    if not workspace.readings.can_open(now):
        now = back_to_plan(workspace, now)
        news += " Your own changes did not fit it, and were undone."
    return now.model_copy(update={"news": news.strip()[:_MOST_NEWS] or session.news})


def without_plan_news(session: Session) -> Session:
    """Drops the news of a plan change, which the user made. News of another snapshot stays."""
    news = session.news if session.news.startswith(_OTHER_SNAPSHOT) else ""
    return session.model_copy(update={"news": news.partition(_PLAN_CHANGED)[0].strip()})


def back_to_plan(workspace: Workspace, session: Session) -> Session:
    if (held := session.saved) is None:
        return session
    plan = _plan(workspace, held)
    view, saved = plans.back_to_plan(session.view, plan), held.model_copy(update={"base": plan})
    return session.model_copy(update={"view": view, "saved": saved, "remarks": {}})


def taking_theirs(workspace: Workspace, session: Session) -> Session:
    """Take the plan's value wherever the user's own change conflicts with it."""
    if (held := session.saved) is None:
        return session
    plan = _plan(workspace, held)
    view = plans.taking_theirs(held.base, session.view, plan)
    return session.model_copy(
        update={"view": view, "saved": held.model_copy(update={"base": plan})}
    )


def has_unsaved_changes(workspace: Workspace, session: Session) -> bool:
    held = session.saved
    return bool(held and plans.differences(_plan(workspace, held), session.view))


def with_new_project(workspace: Workspace, session: Session, id: object) -> Session:
    """Returns the session with the project open that was just made from it."""
    project = workspace.store.open(str(id), last=1)
    saved = OpenProject.to(project, validated(View, project.latest.view))
    if project.latest.file_id != session.file:
        return session  # The user has opened something else meanwhile.
    return session.model_copy(update={"saved": saved, "link": None, "news": ""})


def _plan(workspace: Workspace, held: OpenProject) -> View:
    return workspace.readings.of_snapshot(workspace.store.open(held.id, last=1).latest).view
