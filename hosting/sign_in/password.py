"""One shared password, asked for by HTTP Basic, with a limit on wrong guesses.

Guesses are counted by address. A browser that has signed in before carries a cookie and is counted
on its own, so a guesser behind the same proxy cannot lock it out. The cookie admits nobody.
"""

import hmac
import ipaddress
import secrets
import threading
from time import monotonic

from cachetools import TTLCache
from flask import Response, after_this_request, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import TooManyRequests, Unauthorized

from hosting import routes
from hosting.config import Config
from hosting.sign_in.cookies import digest, set_cookie

GUESSES = 10
PAUSE_SECONDS = 60
CLIENTS = 10_000
COOKIE = "faultcast_browser"
_COOKIE_SECONDS = 365 * 86400
_CHALLENGE = WWWAuthenticate("basic", {"realm": "Faultcast", "charset": "UTF-8"})


class Guesses:
    """Counts wrong passwords by client. A count is dropped PAUSE_SECONDS after it last rose."""

    def __init__(self) -> None:
        self._wrong: TTLCache[str, int] = TTLCache(CLIENTS, PAUSE_SECONDS, monotonic)
        self._lock = threading.Lock()

    def allow(self, client: str, *, right: bool) -> bool:
        """Counts a guess, and says whether it is within the limit. Past that, even a right one is
        refused."""
        with self._lock:
            wrong = self._wrong.get(client, 0)
            if wrong < GUESSES and not right:
                self._wrong[client] = wrong + 1
            return wrong < GUESSES


class SharedPassword:
    def __init__(self, config: Config, password: str, key: bytes) -> None:
        self._config, self._key = config, key
        self._expected = digest(key, password)  # It signs cookies too: a new password voids them.
        self._guesses = Guesses()

    def name(self) -> str | None:
        """The user name that came with the right password, or None if no password came."""
        given = request.authorization
        if given is None or given.type != "basic":
            return None
        right = hmac.compare_digest(digest(self._key, given.password or ""), self._expected)
        browser = _known_browser(self._expected)
        if not self._guesses.allow(browser or _network(request.remote_addr), right=right):
            raise TooManyRequests("Too many wrong passwords. Wait a minute.", None, PAUSE_SECONDS)
        if not right:
            raise challenge("The password is wrong.")
        if not browser and not routes.is_static():
            after_this_request(self._remember_browser)
        return given.username or ""

    def _remember_browser(self, response: Response) -> Response:
        value = _signed(self._expected, secrets.token_hex(16))
        set_cookie(response, self._config, COOKIE, value, _COOKIE_SECONDS)
        return response


def challenge(reason: str = "Sign in with any user name and the password.") -> Unauthorized:
    """The refusal that makes a browser ask for the password."""
    return Unauthorized(reason, None, _CHALLENGE)


def _known_browser(key: bytes) -> str | None:
    cookie = request.cookies.get(COOKIE, "")
    name = cookie.partition(".")[0]
    return name if cookie.isascii() and hmac.compare_digest(cookie, _signed(key, name)) else None


def _network(address: str | None) -> str:
    """Returns the client to count guesses for. One IPv6 customer holds a whole /64, so that is
    one."""
    try:
        ip = ipaddress.ip_address(address or "")
    except ValueError:
        return "unknown"
    if isinstance(ip, ipaddress.IPv4Address):
        return str(ip)
    return str(ip.ipv4_mapped or ipaddress.IPv6Network((int(ip), 64), strict=False))


def _signed(key: bytes, name: str) -> str:
    return f"{name}.{digest(key, name).hex()}"
