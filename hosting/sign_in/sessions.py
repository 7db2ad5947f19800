"""Remembers who has signed in through the provider: a random cookie, and a row in the database."""

import json
import secrets
from dataclasses import asdict
from datetime import timedelta

from flask import Response, request

from hosting.config import Config
from hosting.roles import Account
from hosting.sign_in.cookies import digest, set_cookie
from reliability_core.store import sessions
from reliability_core.store.database import Database

COOKIE = "faultcast_session"
LIFETIME = timedelta(hours=12)


class Sessions:
    """The sign-in sessions. Only a keyed hash of each cookie is stored, so a backup signs nobody
    in."""

    def __init__(self, config: Config, database: Database, key: bytes) -> None:
        self._config, self._database = config, database
        # Another provider or client ends the sessions of the one before.
        self._key = digest(key, f"session {config.oidc_issuer} {config.oidc_client_id}")

    def start(self, response: Response, account: Account) -> None:
        secret = secrets.token_urlsafe(32)
        details = json.dumps(asdict(account))
        with self._database.writing() as db:
            sessions.end(db, self._sent())
            sessions.start(db, self._hash(secret), account.id, account.name, details, LIFETIME)
        set_cookie(response, self._config, COOKIE, secret, int(LIFETIME.total_seconds()))

    def account(self) -> Account | None:
        if COOKIE not in request.cookies:
            return None
        with self._database.reading() as db:
            details = sessions.details(db, self._sent())
        if details is None:
            return None
        saved = json.loads(details)
        lists = (tuple(saved[name]) for name in ("user_names", "addresses", "groups"))
        return Account(saved["id"], saved["name"], *lists)

    def end(self, response: Response) -> None:
        with self._database.writing() as db:
            sessions.end(db, self._sent())
        set_cookie(response, self._config, COOKIE, "", 0)

    def _sent(self) -> str:
        return self._hash(request.cookies.get(COOKIE, ""))

    def _hash(self, secret: str) -> str:
        return digest(self._key, secret).hex()
