"""The dialog's callbacks: saving, renaming, deleting, restoring, sharing, importing and pasting."""

from typing import Any, NamedTuple

from callbacks.protocol.messages import Command, decoded
from callbacks.session import OpenProject
from components.layout.dialogs import export, paste
from components.projects import dialogs
from components.widgets.dialog import Dialog
from hosting.identity import current_person
from reliability_core import InputError
from reliability_core.store import Conflict, NotFound, Project
from reliability_core.store.links import handle
from reliability_core.workspace.workspace import Workspace


class Outcome(NamedTuple):
    """What the dialog shows next, if it stays open, and the edits to make to the session."""

    dialog: Dialog | None
    edits: dict[str, Any] | None = None


def show(workspace: Workspace, command: Command) -> Outcome:
    store, session = workspace.store, command.session
    match command.action:
        case "save":
            return Outcome(
                dialogs.save(session.page_data(workspace).name, session.saved is not None)
            )
        case "share":
            link = workspace.share(current_person(), session)
            return Outcome(dialogs.share(f"{command.page}?link={link}", handle(link)))
        case "rename":
            return Outcome(dialogs.rename(store.open(command.id)))
        case "delete":
            return Outcome(dialogs.confirm_delete(store.open(command.id)))
        case "versions":
            id = command.id or (session.saved.id if session.saved else "")
            return Outcome(dialogs.versions(store.open(id), command.page))
        case "links":
            return Outcome(dialogs.links(store.links(), session.file))
        case "bin":
            return Outcome(dialogs.in_bin(store.bin()))
        case "export":
            return Outcome(export())
        case "paste":
            return Outcome(paste())
    return Outcome(None)


def act(workspace: Workspace, command: Command) -> Outcome:
    person = current_person()
    match command.action:
        case "save" | "update":
            return _save(workspace, command)
        case "paste":
            cells = command.text.encode(errors="replace")
            return Outcome(None, {"upload": workspace.upload(person, "Pasted cells", cells)})
        case "rename":
            return _rename(workspace, command)
        case "delete":
            workspace.delete(person, command.id, command.revision)
            held = command.session.saved
            return Outcome(None, {"saved": None} if held and held.id == command.id else None)
        case "restore":
            workspace.restore(person, command.id)
        case "withdraw":
            workspace.withdraw(person, command.id)
            return Outcome(dialogs.links(workspace.store.links(), command.session.file))
        case "import":
            workspace.import_(person, decoded(command.text))
    return Outcome(None)


def _save(workspace: Workspace, command: Command) -> Outcome:
    person, session = current_person(), command.session
    try:
        session.page_data(workspace)
        if command.action == "update" and session.saved:
            saved = workspace.save(person, session.saved.id, session.saved.revision, session)
        else:
            saved = workspace.create(person, command.text, session)
    except InputError as error:
        can_update = session.saved is not None and not isinstance(error, Conflict | NotFound)
        name = session.saved.name if session.saved and can_update else command.text
        return Outcome(dialogs.save(name, can_update, str(error)))
    return Outcome(None, _bound(saved) | {"news": f"Saved “{saved.name}”."})


def _rename(workspace: Workspace, command: Command) -> Outcome:
    store, held = workspace.store, command.session.saved
    try:
        saved = workspace.rename(current_person(), command.id, command.revision, command.text)
    except InputError as error:
        return Outcome(dialogs.rename(store.open(command.id), str(error)))
    # The session follows only a change made from the revision that it knows.
    in_session = held is not None and (held.id, held.revision) == (command.id, command.revision)
    return Outcome(None, _bound(saved) if in_session else None)


def _bound(saved: Project) -> dict[str, Any]:
    return {"saved": OpenProject.to(saved).model_dump()}
