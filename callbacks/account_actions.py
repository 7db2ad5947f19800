"""The signed-in person's dialog, and making and revoking tokens."""

from typing import Any

from callbacks.actions import ACTIONS, CATCH_UP, DIALOGS, Outcome, action, opens
from callbacks.protocol.messages import Command
from components.projects.account_dialog import account_dialog
from components.projects.token_dialog import (
    LIFETIMES,
    USUAL_LIFETIME,
    USUAL_NAME,
    new_token,
    new_token_form,
    tokens_dialog,
)
from hosting.identity import current_person, has_session
from reliability_core import InputError
from reliability_core.workspace import signed_in, tokens
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import may
from reliability_core.workspace.workspace import Workspace


def describe_account() -> dict[str, Any]:
    """Describes the user and the actions denied to them. assets/account.js hides those buttons."""
    person = current_person()
    denied = [
        {"store": store, "action": name}
        for store, table in (("open-dialog", DIALOGS), ("submit", ACTIONS))
        for name, (role, _) in table.items()
        if not may(person, role)
    ]
    return {"name": person.name, "role": person.role, "known": bool(person.id), "denied": denied}


@opens("account", "viewer")
def show_account(workspace: Workspace, person: Person, _: Command) -> Outcome:
    held = tokens.listed(workspace, person) if may(person, "editor") else ()
    people = signed_in.people(workspace, person) if may(person, "admin") else ()
    others = [each for each in people if each.id != person.id]
    return Outcome(account_dialog(person, has_session(), held, others))


@action("sign-out-other", "admin")
def sign_out_other(workspace: Workspace, person: Person, command: Command) -> Outcome:
    signed_in.sign_out(workspace, person, command.item)
    return show_account(workspace, person, command)


@opens("tokens", "editor")
def show_tokens(workspace: Workspace, person: Person, command: Command) -> Outcome:
    return _tokens(workspace, person, command)


@action("make-token", "editor")
def make_token(workspace: Workspace, person: Person, command: Command) -> Outcome:
    name, lifetime = _typed(command)
    try:
        secret = tokens.make(
            workspace, person, command.project_id, name, LIFETIMES.get(lifetime, 0)
        )
    except InputError as error:
        return _tokens(workspace, person, command, trouble=str(error))
    return _tokens(workspace, person, command, secret)._replace(edits=command.if_open(CATCH_UP))


@action("revoke-token", "editor")
@action("revoke-listed-token", "editor")
def revoke_token(workspace: Workspace, person: Person, command: Command) -> Outcome:
    tokens.revoke(workspace, person, command.project_id, command.item)
    show = show_tokens if command.action == "revoke-token" else show_account
    return show(workspace, person, command)._replace(edits=command.if_open(CATCH_UP))


def _tokens(
    workspace: Workspace, person: Person, command: Command, secret: str = "", trouble: str = ""
) -> Outcome:
    project = workspace.store.open(command.project_id, last=0)
    if secret:
        first = new_token(project, secret, command.page)
    else:
        first = new_token_form(project, *_typed(command))
    held = tokens.listed(workspace, person, project.id)
    return Outcome(tokens_dialog(project, held, person, first, trouble))


def _typed(command: Command) -> tuple[str, str]:
    fields = command.fields
    return fields.get("token-name", USUAL_NAME), fields.get("token-lasts", USUAL_LIFETIME)
