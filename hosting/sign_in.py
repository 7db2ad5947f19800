"""One shared password, asked for by HTTP Basic, with a limit on wrong guesses.

Guesses are counted by address. A browser that has signed in before carries a cookie and is counted
on its own, so a guesser behind the same proxy cannot lock it out. The cookie admits nobody.
"""

import hmac
import ipaddress
import os
import secrets
import tempfile
import threading
from pathlib import Path
from time import monotonic

from cachetools import TTLCache
from flask import Flask, Response, after_this_request, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import TooManyRequests, Unauthorized

from hosting import routes
from hosting.config import Config
from reliability_core.store.permissions import KEY_FILE

GUESSES = 10
PAUSE_SECONDS = 60
CLIENTS = 10_000
COOKIE = "faultcast_browser"
_COOKIE_SECONDS = 365 * 86400
_CHALLENGE = WWWAuthenticate("basic", {"realm": "Faultcast", "charset": "UTF-8"})


class Guesses:
    """Wrong passwords by client, forgotten once it has paused."""

    def __init__(self) -> None:
        self._wrong: TTLCache[str, int] = TTLCache(CLIENTS, PAUSE_SECONDS, monotonic)
        self._lock = threading.Lock()

    def allow(self, client: str, *, right: bool) -> bool:
        """Past the limit even the right password is refused, or guessing could go on."""
        with self._lock:
            wrong = self._wrong.get(client, 0)
            if wrong < GUESSES and not right:
                self._wrong[client] = wrong + 1
            return wrong < GUESSES


def install(server: Flask, config: Config) -> None:
    if not config.password:
        return
    secret = _secret(config.data_dir)
    expected = _digest(secret, config.password)  # It signs cookies too: a new password voids them.
    guesses = Guesses()

    def remember_browser(response: Response) -> Response:
        response.set_cookie(
            COOKIE,
            _signed(expected, secrets.token_hex(16)),
            max_age=_COOKIE_SECONDS,
            path=config.url_prefix,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return response

    @server.before_request
    def require_password() -> None:
        if routes.is_health(config):
            return
        given = request.authorization
        if given is None or given.type != "basic":
            raise Unauthorized("Sign in with any user name and the password.", None, _CHALLENGE)
        right = hmac.compare_digest(_digest(secret, given.password or ""), expected)
        browser = _known_browser(expected)
        if not guesses.allow(browser or _network(request.remote_addr), right=right):
            raise TooManyRequests("Too many wrong passwords. Wait a minute.", None, PAUSE_SECONDS)
        if not right:
            raise Unauthorized("The password is wrong.", None, _CHALLENGE)
        if not browser and not routes.is_static():
            after_this_request(remember_browser)


def _known_browser(key: bytes) -> str | None:
    cookie = request.cookies.get(COOKIE, "")
    name = cookie.partition(".")[0]
    return name if cookie.isascii() and hmac.compare_digest(cookie, _signed(key, name)) else None


def _network(address: str | None) -> str:
    """One IPv6 customer holds a whole /64, so that counts as one client."""
    try:
        ip = ipaddress.ip_address(address or "")
    except ValueError:
        return "unknown"
    if isinstance(ip, ipaddress.IPv4Address):
        return str(ip)
    return str(ip.ipv4_mapped or ipaddress.IPv6Network((int(ip), 64), strict=False))


def _signed(key: bytes, name: str) -> str:
    return f"{name}.{_digest(key, name).hex()}"


def _digest(key: bytes, text: str) -> bytes:
    return hmac.digest(key, text.encode(errors="surrogatepass"), "sha256")


def _secret(directory: Path) -> bytes:
    """Kept in the data directory, so that cookies hold across workers and restarts."""
    path, fresh = directory / KEY_FILE, secrets.token_bytes(32)
    try:
        if not path.exists():
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=directory) as scratch:
                draft = Path(scratch, path.name)
                draft.touch(mode=0o600)
                draft.write_bytes(fresh)
                os.link(draft, path)  # Appears whole, and never replaces another worker's.
    except OSError:
        pass  # Another worker came first, or the disk is full and this process keeps its own.
    return (path.read_bytes() if path.exists() else b"") or fresh
