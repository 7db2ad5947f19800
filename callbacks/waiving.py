"""Turns the defects that are ticked as a what-if into waivers."""

from callbacks.actions import CATCH_UP, Outcome, action
from callbacks.protocol.messages import Command
from callbacks.session import Session
from reliability_core import InputError
from reliability_core.release.waivers import Waiver, keys_of, waiver_for
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_changes import edit_plan
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace


def waive_ticked(workspace: Workspace, session: Session) -> Session:
    """Waives the ticked defects in the view only, for a file that is not a project yet."""
    if not (reason := session.view.defect_list.reason.strip()):
        raise InputError("Give a reason. Reports list it beside each waived defect.")
    view = _with_waivers(session.view, _ticked(workspace, session, reason))
    query = view.defect_list.model_copy(update={"reason": ""})
    session = session.model_copy(update={"view": view.model_copy(update={"defect_list": query})})
    return session.with_settings(tried_waivers=())


@action("waive", "editor")
def waive_in_plan(workspace: Workspace, person: Person, command: Command) -> Outcome:
    """Adds the ticked defects to the plan as waivers. The view's other changes are not saved."""
    session, reason = command.session, command.session.view.defect_list.reason.strip()
    if not (session.saved and reason):
        return Outcome(edits={"waive": True})
    waivers = _ticked(workspace, session, reason)
    edit_plan(workspace, person, session.saved.id, lambda plan: _with_waivers(plan, waivers))
    return Outcome(edits={"settings.tried_waivers": [], "defect_list.reason": "", **CATCH_UP})


def _ticked(workspace: Workspace, session: Session, reason: str) -> list[Waiver]:
    analysis = workspace.readings.analysed(session).analysis
    defects = analysis.on_calendar.data.defects
    keys = dict.fromkeys(keys_of(defects, analysis.waivers.tried))
    return [waiver_for(defects, key, reason) for key in keys] if defects else []


def _with_waivers(view: View, added: list[Waiver]) -> View:
    """Returns the view with these waivers added. A new waiver replaces a lapsed one with its
    key."""
    waivers = {each.key: each for each in (*view.settings.waivers, *added)}
    settings = view.settings.model_copy(update={"waivers": tuple(waivers.values())})
    return view.model_copy(update={"settings": settings})
