"""Who is signed in through the company's provider, and signing them out."""

from reliability_core.store import sessions
from reliability_core.store.sessions import SignedIn
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import require
from reliability_core.workspace.workspace import Workspace


def people(workspace: Workspace, person: Person) -> tuple[SignedIn, ...]:
    require(person, "admin")
    with workspace.store.reading() as db:
        return sessions.people(db)


def sign_out(workspace: Workspace, person: Person, id: str) -> None:
    """End someone's sessions in every browser. They can sign in again if the provider lets them."""
    require(person, "admin")
    with workspace.store.writing() as db:
        sessions.end_all(db, id)
