"""The table of what the page's buttons can ask for, each with the role that it needs."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from callbacks.protocol.messages import Command
from components.widgets.dialog import Dialog
from reliability_core import InputError
from reliability_core.workspace.person import Person, Role
from reliability_core.workspace.rights import require
from reliability_core.workspace.workspace import Workspace


class Outcome(NamedTuple):
    """What the dialog shows next, if it stays open, and the edits to make to the session.

    With `parts`, the dialog stays as it is, except for the content of the parts with those ids.
    """

    dialog: Dialog | None = None
    edits: dict[str, Any] | None = None
    parts: dict[str, Any] | None = None


Handler = Callable[[Workspace, Person, Command], Outcome]
Handling = TypeVar("Handling", bound=Handler)
Table = dict[str, tuple[Role, Handler]]

# The handlers, by the name that a button sends to the "open-dialog" or "submit" store.
DIALOGS: Table = {}
ACTIONS: Table = {}
# The edit that makes the page show what an action did to its project.
CATCH_UP = {"catch-up": True}


def opens(name: str, role: Role) -> Callable[[Handling], Handling]:
    return _registering(DIALOGS, name, role)


def action(name: str, role: Role) -> Callable[[Handling], Handling]:
    return _registering(ACTIONS, name, role)


def run(table: Table, workspace: Workspace, person: Person, command: Command) -> Outcome:
    if command.action not in table:
        raise InputError("The page is out of date. Reload it.")
    role, handle = table[command.action]
    require(person, role)
    return handle(workspace, person, command)


def _registering(table: Table, name: str, role: Role) -> Callable[[Handling], Handling]:
    def register(handle: Handling) -> Handling:
        table[name] = role, handle
        return handle

    return register
