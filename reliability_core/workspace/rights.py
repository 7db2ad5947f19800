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


def require(person: Person, role: Role, project: str | None = None) -> None:
    if person.project not in (None, project):
        raise Forbidden("This token is for another project. Make one for this project.")
    if not may(person, role, project):
        raise Forbidden(
            f"Only {_NAMES[role]} may do this, and you are {_NAMES[person.role]}. "
            "Ask an administrator."
        )
