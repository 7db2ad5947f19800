"""Changing a project's plan."""

from collections.abc import Callable

from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.release.waivers import MOST_WAIVERS
from reliability_core.store import Conflict, NotFound, Project, projects
from reliability_core.workspace import plans
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_words import in_words, own_departures
from reliability_core.workspace.plans import Difference
from reliability_core.workspace.rights import require
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Workspace

_TRIES = 5


class PlanConflict(Conflict):
    """Two people changed the same values. In each difference, `old` is theirs and `new` this
    person's."""

    def __init__(self, conflicts: tuple[Difference, ...]) -> None:
        super().__init__("Someone else changed the same part of the plan.")
        self.conflicts = conflicts


def change_plan(
    workspace: Workspace,
    person: Person,
    id: str,
    base: View,
    view: View,
    *,
    overrule: bool = False,
    keep_display: bool = False,
) -> Project:
    """Make the changes from `base` to `view` part of the plan, beside those of others.

    With `keep_display`, the project will also open with the view's tab, models and window.
    """

    def changed(plan: View) -> View:
        joined = plans.merged(base, view, plan)
        if joined.conflicts and not overrule:
            raise PlanConflict(joined.conflicts)
        plan = plans.with_plan(plan, joined.view)
        return plans.with_display(plan, view) if keep_display else plan

    return edit_plan(workspace, person, id, changed)


def restore_plan(workspace: Workspace, person: Person, id: str, event_id: int) -> Project:
    """Go back to the plan as it was before one entry of the history."""
    event = next((each for each in workspace.store.history(id) if each.id == event_id), None)
    if event is None or event.plan is None:
        raise NotFound("The history has no such plan. Open the history again.")
    earlier = validated(View, event.plan)

    def restored(plan: View) -> View:
        until = {"observed_until": plan.reading.observed_until}  # It belongs to the snapshot.
        reading = earlier.reading.model_copy(update=until)
        return plans.with_plan(plan, earlier.model_copy(update={"reading": reading}))

    return edit_plan(workspace, person, id, restored, "Restored an earlier plan. ")


def edit_plan(
    workspace: Workspace, person: Person, id: str, edit: Callable[[View], View], preface: str = ""
) -> Project:
    """Applies `edit` to the plan, again if someone else saves first. Every plan change uses
    this."""
    require(person, "editor", id)
    for _ in range(_TRIES):
        seen = workspace.store.open(id, last=1).latest
        old = workspace.readings.of_snapshot(seen).view
        new = _signed(old, edit(old), person)
        workspace.readings.analysed(FileView(file=seen.file_id, view=new))
        with workspace.change(person, id) as change:
            change.require_open()
            if change.project.latest != seen:
                continue
            if new.stored() != old.stored():
                projects.set_view(change.db, id, seen.number, new.stored())
                changes = in_words(plans.differences(old, new), most=MOST_WAIVERS)
                changes += [f"No longer {each}" for each in own_departures(new, old)]
                what = (
                    preface + "; ".join(changes) if changes else "Saved the view that it opens with"
                )
                change.log(what, old if changes else None)
        return workspace.summarized(id)
    raise InputError("The project is being changed by others just now. Try again in a moment.")


def _signed(old: View, new: View, person: Person) -> View:
    """Returns the new view with this person's name on each checklist item that they ticked."""
    checklist = tuple(
        each
        if each in old.settings.checklist
        else each.model_copy(update={"who": person.signature[:320] if each.done else ""})
        for each in new.settings.checklist
    )
    return new.model_copy(
        update={"settings": new.settings.model_copy(update={"checklist": checklist})}
    )
