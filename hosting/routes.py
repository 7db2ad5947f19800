"""Refuses unknown paths and callbacks. By default, Dash answers any path."""

from dash import Dash
from flask import abort, request

from hosting.config import Config


def install(app: Dash, config: Config) -> None:
    def refuse_unknown() -> None:
        if request.endpoint == f"{config.url_prefix}<path:path>":
            abort(404)
        if is_callback() and callback_output() not in app.callback_map:
            abort(400, "The page is out of date. Reload it.")

    app.server.before_request(refuse_unknown)


def is_health(config: Config) -> bool:
    return request.endpoint in ("/health", f"{config.url_prefix}health")


def is_api(config: Config) -> bool:
    return request.path.startswith(f"{config.url_prefix}api/")


def is_static() -> bool:
    endpoint = request.endpoint or ""
    return endpoint.endswith("dash_assets.static") or "/_dash-component-suites/" in endpoint


def is_callback() -> bool:
    return request.method == "POST" and (request.endpoint or "").endswith("/_dash-update-component")


def callback_output() -> str | None:
    """The key by which Dash finds the callback asked for."""
    body = request.get_json()
    output = body.get("output") if isinstance(body, dict) else None
    return output if isinstance(output, str) else None
