"""Who sent the current request. `sign_in` finds that out before any route runs."""

from flask import g, has_request_context

from reliability_core.workspace.person import NOBODY, Person


def current_person() -> Person:
    """Returns the request's sender, or the local user outside a request. Fails on routes without
    sign-in."""
    person: Person = g.person if has_request_context() else NOBODY
    return person


def has_session() -> bool:
    """Whether the user signed in through the company's provider, and so can sign out here."""
    return has_request_context() and bool(g.has_session)


def set_person(person: Person, in_session: bool) -> None:
    g.person, g.has_session = person, in_session
