"""Accepts forwarded client addresses and user headers only from the trusted proxy."""

from collections.abc import Iterable
from contextlib import suppress
from ipaddress import ip_address
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, request
from werkzeug.middleware.proxy_fix import ProxyFix

from hosting.config import Config

_TRUSTED = "faultcast.from_trusted_proxy"


def install(server: Flask, config: Config) -> None:
    if not (proxy := config.trusted_proxy):
        return
    direct = server.wsgi_app
    forwarded = ProxyFix(direct, x_for=1, x_proto=1)

    def choose(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        trusted = environ[_TRUSTED] = _is_proxy(environ.get("REMOTE_ADDR", ""), proxy)
        return forwarded(environ, start_response) if trusted else direct(environ, start_response)

    server.wsgi_app = choose  # type: ignore[method-assign]


def header(name: str | None) -> str:
    """This header of the request, or "" if the request did not come from the trusted proxy."""
    if not (name and request.environ.get(_TRUSTED)):
        return ""
    value = request.headers.get(name, "")
    with suppress(UnicodeError):  # WSGI reads headers as Latin-1, and proxies write UTF-8.
        value = value.encode("latin-1").decode()
    return value.strip(" \t")


def _is_proxy(peer: str, proxy: str) -> bool:
    try:
        return proxy == "*" or ip_address(peer.removeprefix("::ffff:")) == ip_address(proxy)
    except ValueError:
        return False
