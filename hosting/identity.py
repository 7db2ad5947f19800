"""Who sent the current request."""

from flask import has_request_context, request

from reliability_core.workspace.person import NOBODY, Person


def current_person() -> Person:
    name = has_request_context() and request.authorization and request.authorization.username
    return Person(name, self_declared=True) if name else NOBODY
