"""Puts every guard on a Dash app, in the order that a request meets them."""

from dash import Dash

from hosting import (
    compression,
    early_refusal,
    error_pages,
    headers,
    media_types,
    origins,
    request_log,
    routes,
    sign_in,
)
from hosting.config import Config


def guard(app: Dash, config: Config) -> None:
    """Call this last: the security policy lists the scripts that the app has by then."""
    request_log.install(app)
    origins.install(app.server, config)
    sign_in.install(app.server, config)
    early_refusal.install(app.server)
    routes.install(app, config)
    error_pages.install(app.server)
    headers.install(app)
    compression.install(app.server)
    media_types.install(app.server)  # Answers meet these last ones in reverse.
