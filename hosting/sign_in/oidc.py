"""The routes that send a browser to the company's provider, take it back, and sign it out."""

import logging
from dataclasses import asdict
from urllib.parse import quote, unquote, urlencode

from flask import Flask, Response, request
from itsdangerous import BadData, URLSafeTimedSerializer

from hosting.config import Config
from hosting.sign_in.cookies import digest, set_cookie
from hosting.sign_in.pages import page
from hosting.sign_in.provider import Attempt, Provider, ProviderDown, Refused, error_code
from hosting.sign_in.sessions import Sessions
from reliability_core.store.database import Database

ATTEMPT_SECONDS = 600
# The routes that need no sign-in.
OPEN_ROUTES = ("sign-in", "sign-in/callback", "sign-out", "signed-out")
# One cookie for each attempt, so that several browser tabs can sign in at once.
_ATTEMPT_COOKIE = "faultcast_attempt_"
_MOST_ATTEMPTS = 8
_LONGEST_ADDRESS = 1000

log = logging.getLogger("faultcast.server")


class CompanySignIn:
    def __init__(self, server: Flask, config: Config, database: Database, key: bytes) -> None:
        self.sessions = Sessions(config, database, key)
        self._config, self._home = config, config.public_url or ""
        self._provider = Provider(config, f"{self._home}sign-in/callback")
        self._signer = URLSafeTimedSerializer(digest(key, "attempt"))
        views = (self._begin, self._finish, self._sign_out, self._signed_out)
        for route, view in zip(OPEN_ROUTES, views, strict=True):
            methods = ["POST" if route == "sign-out" else "GET"]
            server.add_url_rule(config.url_prefix + route, route, view, methods=methods)

    def send_to_sign_in(self) -> Response:
        """Redirects to sign-in at the public address, so that the cookie is set where the provider
        returns."""
        wanted = quote(request.path.removeprefix(self._config.url_prefix))
        query = request.query_string.decode("latin-1")
        return _redirect(self._sign_in_address(f"{wanted}?{query}" if query else wanted))

    def _begin(self) -> Response:
        wanted = _within_this_server(request.args.get("next", ""))
        try:
            address, attempt = self._provider.begin()
        except (ProviderDown, Refused) as error:
            return self._provider_down(error, wanted)
        response = _redirect(address)
        # Browsers send the oldest first. Too many would make every request too large for a proxy.
        earlier = [name for name in request.cookies if name.startswith(_ATTEMPT_COOKIE)]
        for name in earlier[: 1 - _MOST_ATTEMPTS]:
            set_cookie(response, self._config, name, "", 0)
        signed = self._signer.dumps([asdict(attempt), wanted])
        set_cookie(response, self._config, _ATTEMPT_COOKIE + attempt.state, signed, ATTEMPT_SECONDS)
        return response

    def _finish(self) -> Response:
        state = request.args.get("state", "")
        try:
            signed = request.cookies.get(_ATTEMPT_COOKIE + state, "")
            fields, wanted = self._signer.loads(signed, ATTEMPT_SECONDS)
        except BadData:
            fields, wanted = {}, ""
        if "code" not in request.args:  # Not every provider returns the state with a refusal.
            return self._refused(error_code(request.args.get("error")), wanted)
        if fields.get("state") != state:
            text = "It was used already, took over ten minutes, or began in another browser."
            return page(400, "This sign-in is no longer valid", text, self._again(""))
        response = self._outcome(Attempt(**fields), wanted)
        set_cookie(response, self._config, _ATTEMPT_COOKIE + state, "", 0)
        return response

    def _outcome(self, attempt: Attempt, wanted: str) -> Response:
        try:
            account = self._provider.finish(attempt, request.args["code"])
        except ProviderDown as error:
            return self._provider_down(error, wanted)
        except Refused as error:
            return self._refused(str(error), wanted)
        response = _redirect(self._home + wanted)
        self.sessions.start(response, account)
        return response

    def _sign_out(self) -> Response:
        response = _redirect(f"{self._config.url_prefix}signed-out")
        self.sessions.end(response)
        return response

    def _signed_out(self) -> Response:
        text = "On a shared computer, also sign out of your company's sign-in service."
        return page(200, "You have signed out", text, self._again(""))

    def _refused(self, reason: str, wanted: str) -> Response:
        log.warning("A sign-in was refused: %s", reason)
        text = (
            "Your company's sign-in service did not confirm who you are. If this happens again, "
            f"give this reason to Faultcast's administrator: {reason}."
        )
        return page(403, "You are not signed in", text, self._again(wanted))

    def _provider_down(self, error: Exception, wanted: str) -> Response:
        log.error("The provider at FAULTCAST_OIDC_ISSUER cannot be used: %s", error)
        text = (
            "Faultcast cannot use your company's sign-in service just now. Those who are signed "
            "in can carry on. If this lasts, tell Faultcast's administrator: the server's log "
            "gives the cause."
        )
        link = ("Try again", self._sign_in_address(wanted))
        return page(503, "The sign-in service is not available", text, link)

    def _again(self, wanted: str) -> tuple[str, str]:
        return "Sign in again", self._sign_in_address(wanted)

    def _sign_in_address(self, wanted: str) -> str:
        return f"{self._home}sign-in" + (f"?{urlencode({'next': wanted})}" if wanted else "")


def _within_this_server(wanted: str) -> str:
    """Returns `wanted` if it is a path and query within this server, else "" for the front page."""
    path = unquote(wanted.partition("?")[0])
    leaves = path.startswith("/") or any(mark in path for mark in ("..", "\\", ":"))
    usable = wanted.isprintable() and len(wanted) <= _LONGEST_ADDRESS
    return wanted if usable and not leaves else ""


def _redirect(address: str) -> Response:
    return Response(status=303 if request.method == "POST" else 302, headers={"Location": address})
