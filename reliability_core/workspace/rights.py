"""What each role may do."""

from typing import get_args

from reliability_core.errors import InputError
from reliability_core.workspace.person import Person, Role

_RANKS = get_args(Role)
_NAMES = {"viewer": "a viewer", "editor": "an editor", "admin": "an administrator"}


class Forbidden(InputError):
    """The person is known, but may not do this."""


def may(person: Person, role: Role, project: str | None = None) -> bool:
    return _RANKS.index(person.role) >= _RANKS.index(role) and person.project in (None, project)


def to_push(person: Person) -> Role:
    """The role needed to add a snapshot. A token is a viewer that may also do this one thing."""
    return "editor" if person.project is None else "viewer"


def require(person: Person, role: Role, project: str | None = None) -> None:
    if person.project not in (None, project):
        raise Forbidden("This token is for another project. Make one for this project.")
    if not may(person, role, project):
        if person.project is not None:
            raise Forbidden("A token may only read its project, and add snapshots to it.")
        raise Forbidden(
            f"Only {_NAMES[role]} may do this, and you are {_NAMES[person.role]}. "
            "Ask an administrator for that role."
        )
