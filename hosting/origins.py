"""Keeps other web sites from using a visitor's browser to reach the server."""

from urllib.parse import urlsplit

from flask import Flask, abort, request

from hosting import routes
from hosting.config import Config, is_loopback


def install(server: Flask, config: Config) -> None:
    @server.before_request
    def refuse_other_sites() -> None:
        if not _host_is_ours(config):
            abort(400, "This host name is not served here. Add it to FAULTCAST_ALLOWED_HOSTS.")
        if request.method not in ("GET", "HEAD") and not _comes_from_our_page(config):
            abort(403, "Requests from other sites are refused.")


def _host_is_ours(config: Config) -> bool:
    """Whether the Host header is allowed. Only it reveals a site that points its name at
    127.0.0.1."""
    if not config.on_loopback and (not config.allowed_hosts or routes.is_health(config)):
        return True
    name = _host_name(f"//{request.headers.get('Host', '')}")
    return is_loopback(name) or name in config.host_names


def _comes_from_our_page(config: Config) -> bool:
    # Browsers send this header over HTTPS and on loopback, and Origin everywhere.
    if site := request.headers.get("Sec-Fetch-Site"):
        return site == "same-origin"
    origin = request.headers.get("Origin")
    if origin is None:
        return True  # Not a browser, so it carries nobody else's sign-in.
    same_host = origin.partition("://")[2].lower() == request.headers.get("Host", "").lower()
    return same_host or _host_name(origin) in config.host_names


def _host_name(url: str) -> str:
    try:
        return "" if "@" in url else urlsplit(url).hostname or ""
    except ValueError:
        return ""
