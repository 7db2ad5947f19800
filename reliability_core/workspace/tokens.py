"""Tokens, with which a job reads one project and sends it snapshots, and can do nothing else."""

import secrets
from contextlib import suppress
from datetime import timedelta

from reliability_core.errors import InputError
from reliability_core.store import StoreError, records, tokens
from reliability_core.store.database import Database
from reliability_core.store.tokens import Token
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import Forbidden, may, require
from reliability_core.workspace.workspace import Workspace

# It tells our tokens from a proxy's, and lets a scanner for leaked secrets find them.
PREFIX = "faultcast_"
MAX_NAME = 60
MAX_DAYS = 3650
# The last use is stored at most this often, so that reading seldom writes.
_USE_PRECISION = timedelta(minutes=1)


def make(workspace: Workspace, person: Person, project: str, name: str, days: int | None) -> str:
    """Makes a token and returns its secret, which is not kept. Without `days` it lasts until
    revoked."""
    name, secret = " ".join(name.split()), PREFIX + secrets.token_urlsafe(32)
    with workspace.change(person, project) as change:
        if not (0 < len(name) <= MAX_NAME and name.isprintable()):
            raise InputError(f"Give the token a name, of at most {MAX_NAME} characters.")
        if days is not None and not 1 <= days <= MAX_DAYS:
            raise InputError(f"A token lasts from 1 to {MAX_DAYS:,} days, or until it is revoked.")
        if any(each.name == name for each in tokens.listed(change.db, project)):
            raise InputError(f"This project has a token named “{name}”. Choose another name.")
        expires = records.now() + timedelta(days) if days else None
        tokens.add(change.db, secret, project, name, (person.signature, person.id), expires)
        change.log(f"Made the token “{name}”")
    return secret


def listed(workspace: Workspace, person: Person, project: str | None = None) -> tuple[Token, ...]:
    """A project's tokens. Without a project: one's own, or everyone's for an administrator."""
    require(person, "editor", project)
    with workspace.store.reading() as db:
        found = tokens.listed(db, project)
    return found if project else tuple(each for each in found if may_revoke(person, each))


def may_revoke(person: Person, token: Token) -> bool:
    return may(person, "admin") or (may(person, "editor") and token.maker_id == person.id)


def revoke(workspace: Workspace, person: Person, project: str, id: str) -> None:
    with workspace.change(person, project) as change:
        for token in tokens.listed(change.db, project):
            if token.id != id:
                continue
            if not may_revoke(person, token):
                raise Forbidden("Only an administrator may revoke someone else's token.")
            tokens.remove(change.db, id)
            change.log(f"Revoked the token “{token.name}”")


def job_for(database: Database, secret: str) -> Person | None:
    """Who a request with this secret acts as. None if it is unknown, expired or revoked."""
    with database.reading() as db:
        token = tokens.by_secret(db, secret)
    if token is None or token.expired:
        return None
    if token.used is None or records.now() - token.used > _USE_PRECISION:
        with suppress(StoreError), database.writing(patient=False) as db:
            tokens.mark_used(db, token.id)
    return Person(f"{token.name} (token)", f"token {token.id}", "viewer", project=token.project)
