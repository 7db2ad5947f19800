"""The Review tab's buttons."""

from callbacks.actions import CATCH_UP, Outcome, action, opens
from callbacks.protocol.messages import Command
from components.projects import closing as closing_dialogs
from components.projects.checklist import check_form
from reliability_core import InputError
from reliability_core.reports.review_alert import send_review
from reliability_core.workspace import closing, meetings
from reliability_core.workspace.person import Person
from reliability_core.workspace.sample_project import sample_project
from reliability_core.workspace.workspace import Workspace


@action("record-review", "editor")
def record(workspace: Workspace, person: Person, command: Command) -> Outcome:
    review = meetings.record_review(
        *(workspace, person, command.project_id, command.session),
        number=command.number,
        decision=command.field("decision"),
        notes=command.field("review-notes"),
    )
    send_review(workspace, person, command.project_id, review)
    return _done("decide")


@action("add-note", "editor")
def add_note(workspace: Workspace, person: Person, command: Command) -> Outcome:
    text = command.field(f"note-{command.number}")
    meetings.add_note(workspace, person, command.project_id, command.number, text)
    return _done(f"correct-{command.number}")


@action("add-action", "editor")
def add_action(workspace: Workspace, person: Person, command: Command) -> Outcome:
    typed = (command.field(f"action-{name}") for name in ("text", "owner", "due", "defect"))
    meetings.add_action(workspace, person, command.project_id, *typed)
    return _done("new-action")


@action("finish-action", "editor")
@action("reopen-action", "editor")
def finish_action(workspace: Workspace, person: Person, command: Command) -> Outcome:
    done = command.action == "finish-action"
    meetings.set_done(workspace, person, command.project_id, command.number, done)
    return Outcome(edits=CATCH_UP)


@action("add-check", "editor")
def add_check(workspace: Workspace, person: Person, command: Command) -> Outcome:
    meetings.add_check(workspace, person, command.project_id, command.field("check-text"))
    return _done("new-check")


@action("tick-check", "editor")
@action("untick-check", "editor")
def tick(workspace: Workspace, person: Person, command: Command) -> Outcome:
    done, note = command.action == "tick-check", next(iter(command.fields.values()), "")
    meetings.set_check(workspace, person, command.project_id, command.item, done, note)
    return _done(check_form(command.item))


@action("remove-check", "editor")
def remove_check(workspace: Workspace, person: Person, command: Command) -> Outcome:
    meetings.remove_check(workspace, person, command.project_id, command.item)
    return Outcome(edits=CATCH_UP)


@opens("close-release", "editor")
def offer_closing(workspace: Workspace, _: Person, command: Command) -> Outcome:
    return Outcome(closing_dialogs.close_dialog(workspace.store.open(command.project_id, last=0)))


@action("close-release", "editor")
def close(workspace: Workspace, person: Person, command: Command) -> Outcome:
    try:
        closing.close(workspace, person, command.project_id, command.field("shipped"))
    except InputError as error:
        project = workspace.store.open(command.project_id, last=0)
        return Outcome(closing_dialogs.close_dialog(project, str(error)))
    return Outcome(edits=CATCH_UP | {"back-to-plan": True})


@action("reopen-release", "editor")
def reopen(workspace: Workspace, person: Person, command: Command) -> Outcome:
    closing.reopen(workspace, person, command.project_id)
    return Outcome(edits=CATCH_UP)


@opens("next-release", "editor")
def offer_next(workspace: Workspace, _: Person, command: Command, trouble: str = "") -> Outcome:
    releases = closing.other_releases(workspace, command.project_id)
    return Outcome(closing_dialogs.next_dialog(releases, command.fields, trouble))


@action("next-release", "editor")
def start_next(workspace: Workspace, person: Person, command: Command) -> Outcome:
    name, release = command.field("name"), command.field("next-release")
    try:
        project = closing.start_next(workspace, person, command.project_id, name, release)
    except InputError as error:
        return offer_next(workspace, person, command, str(error))
    news = f"“{project.name}” is started. Set its planned release next."
    return Outcome(edits={"project": project.id, "news": news})


@action("sample-project", "editor")
def open_sample(workspace: Workspace, person: Person, _: Command) -> Outcome:
    return Outcome(edits={"project": sample_project(workspace, person)})


def _done(form: str) -> Outcome:
    """Returns the outcome that updates the page and makes assets/drafts.js empty this form."""
    return Outcome(edits={"catch-up": {"done": form}})
