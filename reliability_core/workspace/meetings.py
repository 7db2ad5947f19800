"""What a review meeting writes: its decision, notes to it, actions and the checklist."""

from collections.abc import Callable
from datetime import date

from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.record.summary import summary_of
from reliability_core.release.checklist import Check
from reliability_core.store import NotFound, documents, records
from reliability_core.version import VERSION
from reliability_core.workspace import plans, reviews
from reliability_core.workspace.person import Person
from reliability_core.workspace.plan_changes import edit_plan
from reliability_core.workspace.plan_words import own_departures
from reliability_core.workspace.review_figures import figures_of
from reliability_core.workspace.reviews import DECISIONS, Action, Minutes, Note, Review, as_document
from reliability_core.workspace.rights import require
from reliability_core.workspace.view import FileView, View
from reliability_core.workspace.workspace import Change, Workspace


def record_review(
    workspace: Workspace,
    person: Person,
    id: str,
    shown: FileView,
    *,
    number: int,
    decision: str,
    notes: str = "",
) -> Review:
    """Freeze a decision with the figures that were `shown`, which must be the plan's.

    `number` is the one that the review expects to get, so that none is recorded twice.
    """
    require(person, "editor", id)
    if decision not in DECISIONS:
        raise InputError("Choose the decision first.")
    if decision == "go-with-conditions" and not notes.strip():
        raise InputError("Write the conditions in the notes.")
    latest = workspace.store.open(id, last=1).latest
    plan = workspace.readings.of_snapshot(latest)
    if plan.file != shown.file:
        raise InputError("A new snapshot has just arrived. Look at its figures, then record.")
    changes = plans.differences(plan.view, shown.view)
    what_ifs = own_departures(plan.view, shown.view)
    if changes or what_ifs:
        # A what-if cannot become the plan.
        ways = "“Back to the plan”" if what_ifs else "“Make it the plan” or “Back to the plan”"
        raise InputError(
            "A review keeps the plan's figures, and your view differs from the plan. "
            f"Choose {ways} first. Your notes are kept."
        )
    _, reading, analysis = workspace.readings.analysed(plan)
    fields = {
        **{"when": records.now(), "who": person.signature, "decision": decision, "notes": notes},
        **{"snapshot": latest.number, "file_name": latest.file_name, "checksum": latest.checksum},
        **{"plan": plan.view.stored(), "figures": figures_of(reading, analysis)},
    }
    plan_key = summary_of(plan.view.reading, reading, analysis).plan_key
    review = validated(Review, fields | {"version": VERSION, "plan_key": plan_key})
    with workspace.change(person, id) as change:
        change.require_open()
        if change.project.latest != latest:
            raise InputError("The project has just changed. Look at its figures, then record.")
        if len(_minutes(change).reviews) + 1 != number:
            raise InputError(f"Review {number} has just been recorded. Your notes are kept.")
        documents.add(change.db, id, "review", as_document(review))
        change.log(f"Recorded review {number}: {review.verdict}")
    return review


def add_note(workspace: Workspace, person: Person, id: str, review: int, text: str) -> None:
    """Adds a note to a review. That is the only way to correct one."""
    if not text.strip():
        raise InputError("Write the note first.")
    fields = {"review": review, "when": records.now(), "who": person.signature, "text": text}
    note = validated(Note, fields)
    with workspace.change(person, id) as change:
        if not 0 < review <= len(_minutes(change).reviews):
            raise NotFound("There is no such review. Reload the page.")
        documents.add(change.db, id, "note", as_document(note))
        change.log(f"Added a note to review {review}")


def add_action(
    workspace: Workspace, person: Person, id: str, text: str, owner: str, due: str, defect: str = ""
) -> None:
    require(person, "editor", id)
    if not (text.strip() and owner.strip() and due):
        raise InputError("An action needs its text, an owner and a day. Fill in all three.")
    key = _known_key(workspace, id, defect.strip())
    action = validated(Action, {"text": text, "owner": owner, "due": due, "defect": key})
    if not date(2000, 1, 1) <= action.due < date(2200, 1, 1):
        raise InputError(f"{action.due} is not a likely day. Check its year.")
    with workspace.change(person, id) as change:
        if action not in _minutes(change).actions:
            documents.add(change.db, id, "action", as_document(action))
            change.log(f"New action for {action.owner}, by {action.due:%d %b %Y}: {action.text}")


def set_done(workspace: Workspace, person: Person, id: str, number: int, done: bool) -> None:
    with workspace.change(person, id) as change:
        actions = _minutes(change).actions
        if not 0 < number <= len(actions):
            raise NotFound("There is no such action. Reload the page.")
        if bool((action := actions[number - 1]).done) != done:
            action = action.model_copy(update={"done": records.now() if done else None})
            documents.replace(change.db, id, "action", number, as_document(action))
            change.log(f"Action {'done' if done else 'reopened'}: {action.text}")


def add_check(workspace: Workspace, person: Person, id: str, text: str) -> None:
    if not (text := " ".join(text.split())):
        raise InputError("Say what must be checked, such as “Security sign-off”.")
    added = validated(Check, {"text": text})
    _edit_checklist(workspace, person, id, lambda checks: checks | {text: checks.get(text, added)})


def set_check(
    workspace: Workspace, person: Person, id: str, text: str, done: bool, note: str = ""
) -> None:
    def ticked(checks: dict[str, Check]) -> dict[str, Check]:
        if text not in checks:
            raise NotFound(f"“{text}” is no longer on the checklist.")
        check = validated(Check, {"text": text, "done": done, "note": note.strip()})
        return checks if checks[text].done == done else checks | {text: check}

    _edit_checklist(workspace, person, id, ticked)


def remove_check(workspace: Workspace, person: Person, id: str, text: str) -> None:
    _edit_checklist(
        workspace, person, id, lambda checks: {k: v for k, v in checks.items() if k != text}
    )


def _edit_checklist(
    workspace: Workspace,
    person: Person,
    id: str,
    edit: Callable[[dict[str, Check]], dict[str, Check]],
) -> None:
    def edited(plan: View) -> View:
        checks = edit({each.text: each for each in plan.settings.checklist})
        return FileView(file="", view=plan).with_settings(checklist=[*checks.values()]).view

    edit_plan(workspace, person, id, edited)


def _known_key(workspace: Workspace, id: str, key: str) -> str:
    """Returns the key as the tracker spells it. Raises InputError if the file's keys do not include
    it."""
    if not key:
        return ""
    plan = workspace.readings.of_snapshot(workspace.store.open(id, last=1).latest)
    defects = workspace.readings.analysed(plan).analysis.on_calendar.source.defects
    if not (defects and defects.labels and defects.labels.keyed):
        return key
    known = (each for each in defects.labels.keys if each.casefold() == key.casefold())
    if (spelled := next(known, None)) is None:
        raise InputError(f"No defect here has the key “{key}”. Correct it, or leave it empty.")
    return str(spelled)


def _minutes(change: Change) -> Minutes:
    return reviews.parsed(documents.of(change.db, change.project.id))
