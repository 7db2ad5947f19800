"""Logs visits, refusals, failures and slow answers by route, never by what the user sent."""

import logging
from time import perf_counter

from dash import Dash
from flask import Response, g, request

from hosting import routes

SLOW_SECONDS = 1.0
_METHODS = ("GET", "HEAD", "POST")

log = logging.getLogger("faultcast.server")


def install(app: Dash) -> None:
    def start() -> None:
        g.started = perf_counter()

    def finish(response: Response) -> Response:
        seconds = perf_counter() - g.get("started", perf_counter())
        status = response.status_code
        is_page = request.endpoint == app.config.routes_pathname_prefix
        if status >= 400 or seconds > SLOW_SECONDS or is_page:
            log.log(
                logging.WARNING if status >= 400 else logging.INFO,
                "%s %s %s %d %.0f ms",
                request.remote_addr,
                request.method if request.method in _METHODS else "OTHER",
                _route(app, status),
                status,
                1000 * seconds,
            )
        return response

    app.server.before_request(start)
    app.server.after_request(finish)


def _route(app: Dash, status: int) -> str:
    # A refused request's body has not been read, and is not worth reading.
    if routes.is_callback() and not 400 <= status < 500:
        function = app.callback_map.get(routes.callback_output(), {}).get("callback")
        return f"callback {getattr(function, '__name__', '?')}"
    return request.url_rule.rule if request.url_rule else "(no route)"
