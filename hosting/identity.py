"""Who sent the current request. `sign_in` finds that out before any route runs."""

from flask import g, has_request_context

from reliability_core.workspace.person import NOBODY, Person


def current_person() -> Person:
    """Outside a request, the machine's own user. It fails on a route that needs no sign-in."""
    person: Person = g.person if has_request_context() else NOBODY
    return person


def has_session() -> bool:
    """Whether they signed in through the company's provider, and so can sign out here."""
    return has_request_context() and bool(g.has_session)


def set_person(person: Person, in_session: bool) -> None:
    g.person, g.has_session = person, in_session
