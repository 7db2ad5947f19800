"""Lets a request in only once it is known who sent it, and with which role."""

from flask import Flask, Response, abort, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from hosting import routes, trusted_proxy
from hosting.config import Config
from hosting.identity import set_person
from hosting.roles import Account
from hosting.sign_in import password
from hosting.sign_in.cookies import cookie_key
from hosting.sign_in.oidc import OPEN_ROUTES, CompanySignIn
from hosting.sign_in.pages import page
from reliability_core.store.database import Database
from reliability_core.workspace import tokens
from reliability_core.workspace.person import NOBODY, Person

_UNKNOWN = Account("", "")  # Only * matches it.
_BEARER = WWWAuthenticate("bearer", {"realm": "Faultcast"})


def install(server: Flask, config: Config, database: Database) -> None:
    server.before_request(_Gate(server, config, database).admit)

    # The page opens this in a second tab when its sign-in has ended, and so loses nothing.
    @server.get(f"{config.url_prefix}signed-in", endpoint="signed-in")
    def signed_in() -> Response:
        text = "Close this tab, and carry on in the one where you were working."
        return page(200, "You are signed in", text, ("Open Faultcast here", config.url_prefix))

    @server.after_request
    def ask_for_no_password(response: Response) -> Response:
        """Stops a second password prompt when the page asks the account route why a request
        failed."""
        if request.endpoint == "account" and response.status_code == 401:
            response.www_authenticate = _BEARER
        return response


class _Gate:
    def __init__(self, server: Flask, config: Config, database: Database) -> None:
        self._config, self._database = config, database
        secret = config.password
        key = cookie_key(config.data_dir) if secret or config.oidc_issuer else b""
        self._password = password.SharedPassword(config, secret, key) if secret else None
        self._company = CompanySignIn(server, config, database, key) if config.oidc_issuer else None

    def admit(self) -> Response | None:
        if routes.is_health(self._config) or request.endpoint in OPEN_ROUTES:
            return None
        person = self._job() or self._user()
        if person is None:
            return self._ask_to_sign_in()
        set_person(person, in_session=bool(self._company and person.id))
        return None

    def _job(self) -> Person | None:
        secret = request.authorization.token if request.authorization else None
        if not (secret and secret.startswith(tokens.PREFIX)):  # A proxy may add a token of its own.
            return None
        job = tokens.job_for(self._database, secret)
        if job is None:
            text = "This token is unknown, has expired or was revoked. Make a new one on the page."
            raise Unauthorized(text, None, _BEARER)
        if not routes.is_api(self._config):
            abort(403, "A token works only for the addresses under api/.")
        return job

    def _user(self) -> Person | None:
        account = self._company.sessions.account() if self._company else self._named_by_proxy()
        if account:
            return self._with_role(account, account.name)
        if self._password:
            name = self._password.name()
            return None if name is None else self._with_role(_UNKNOWN, name)
        if self._company or self._config.proxy_user_header:
            return None
        # No sign-in of ours. A proxy that asks for a password passes on the name that was typed.
        typed = request.authorization.username if request.authorization else None
        return self._with_role(_UNKNOWN, typed) if typed else NOBODY

    def _named_by_proxy(self) -> Account | None:
        if not (name := trusted_proxy.header(self._config.proxy_user_header)):
            return None
        listed = trusted_proxy.header(self._config.proxy_groups_header).split(",")
        groups = tuple(filter(None, map(str.strip, listed)))
        return Account(f"proxy {name}", name, (name,), (name,), groups)

    def _with_role(self, account: Account, name: str) -> Person:
        role, name = self._config.roles.of(account), _one_line(name)
        if role is None:
            who = f"You are signed in as {name}, but have" if account.id else "The password gives"
            text = f"{who} no role here. Ask Faultcast's administrator for one."
            if not self._is_visit():
                abort(403, text)
            sign_out = f"{self._config.url_prefix}sign-out" if self._company and account.id else ""
            abort(page(403, "You may not use this Faultcast", text, sign_out=sign_out))
        return Person(name, account.id, role, self_declared=bool(name) and not account.id)

    def _ask_to_sign_in(self) -> Response:
        if self._company and self._is_visit():
            return self._company.send_to_sign_in()
        # Beside a provider, the password is for jobs: a browser must not be made to ask for it.
        if self._company:
            raise Unauthorized("Sign in, or send a project's token.", None, _BEARER)
        if self._password:
            raise password.challenge()
        raise Unauthorized(
            "This request names no user, or did not come through the sign-in proxy. Open "
            "Faultcast by its usual address, or send a project's token.",
            None,
            _BEARER,
        )

    def _is_visit(self) -> bool:
        """Whether someone is opening a page, as opposed to a script or a job asking for data."""
        if request.method not in ("GET", "HEAD") or routes.is_api(self._config):
            return False
        is_front_page = request.endpoint == self._config.url_prefix
        return is_front_page or "text/html" in request.headers.get("Accept", "")


def _one_line(name: str) -> str:
    """Shortens a name and removes its control characters, as it goes into the history and
    reports."""
    return "".join(filter(str.isprintable, " ".join(name.split())))[:100]
