"""Saving, renaming, deleting, sharing and importing projects, and changing their plans."""

from contextlib import suppress

from callbacks.actions import CATCH_UP, Outcome, action, opens
from callbacks.page_content import link_context, page_content
from callbacks.protocol.messages import Command, decoded
from components.projects import dialogs, history_dialogs
from reliability_core import InputError
from reliability_core.store.links import handle
from reliability_core.workspace import summaries
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_changes import PlanConflict, change_plan, restore_plan
from reliability_core.workspace.workspace import Workspace


@opens("close", "viewer")
def close(_workspace: Workspace, _person: Person, _command: Command) -> Outcome:
    return Outcome()


@opens("save", "editor")
def offer_saving(workspace: Workspace, _: Person, command: Command, trouble: str = "") -> Outcome:
    page_data = page_content(workspace, command.session, None)
    name = command.text if trouble else page_data.name
    return Outcome(dialogs.save(name, command.session.view, page_data.project, trouble))


@action("save", "editor")
def save(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        project = workspace.create(person, command.text, command.session)
    except InputError as error:
        return offer_saving(workspace, person, command, str(error))
    return Outcome(edits={"saved": project.id})


@action("update", "editor")
@action("adopt", "editor")
@action("overrule", "editor")
def adopt(workspace: Workspace, person: Person, command: Command) -> Outcome:
    """Makes the view's changes part of the plan. "update" also saves the display choices."""
    if (held := command.session.saved) is None:
        raise InputError("No project is open. Save this as a new one.")
    how = {"overrule": command.action == "overrule", "keep_display": command.action == "update"}
    with suppress(PlanConflict):  # The page then shows both values.
        change_plan(workspace, person, held.id, held.base, command.session.view, **how)
    return Outcome(edits=CATCH_UP)


@opens("history", "viewer")
def show_history(workspace: Workspace, _: Person, command: Command) -> Outcome:
    project = workspace.store.open(command.project_id, last=1)
    return Outcome(history_dialogs.history(project, workspace.store.history(project.id)))


@action("restore-plan", "editor")
def go_back(workspace: Workspace, person: Person, command: Command) -> Outcome:
    restore_plan(workspace, person, command.project_id, command.number)
    return show_history(workspace, person, command)._replace(edits=command.if_open(CATCH_UP))


@opens("rename", "editor")
def offer_renaming(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(dialogs.rename(workspace.store.open(command.id, last=0)))


@action("rename", "editor")
def rename(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        workspace.rename(person, command.id, command.text)
    except InputError as error:
        return Outcome(dialogs.rename(workspace.store.open(command.id, last=0), str(error)))
    return Outcome(edits=command.if_open(CATCH_UP))


@opens("delete", "editor")
def offer_deleting(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(dialogs.confirm_delete(workspace.store.open(command.id, last=0)))


@action("delete", "editor")
def delete(workspace: Workspace, person: Person, command: Command) -> Outcome:
    workspace.delete(person, command.id)
    return Outcome(edits=command.if_open(CATCH_UP))


@opens("bin", "viewer")
def show_bin(workspace: Workspace, _person: Person, _command: Command) -> Outcome:
    return Outcome(dialogs.in_bin(workspace.store.bin()))


@action("restore", "editor")
def restore(workspace: Workspace, person: Person, command: Command) -> Outcome:
    workspace.restore(person, command.id)
    return Outcome()


@opens("share", "editor")
def share(workspace: Workspace, person: Person, command: Command) -> Outcome:
    page_data = page_content(workspace, command.session, summaries.PATIENCE_SECONDS)
    link = workspace.share(person, command.session, link_context(page_data))
    return Outcome(dialogs.share(f"{command.page}?link={link}", handle(link)))


@opens("links", "viewer")
def show_links(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(dialogs.links(workspace.store.links(), command.session.file))


@action("withdraw", "editor")
def withdraw(workspace: Workspace, person: Person, command: Command) -> Outcome:
    workspace.withdraw(person, command.id)
    return show_links(workspace, person, command)


@action("import", "editor")
def import_(workspace: Workspace, person: Person, command: Command) -> Outcome:
    project = workspace.import_(person, decoded(command.text))
    return Outcome(dialogs.imported(project))
