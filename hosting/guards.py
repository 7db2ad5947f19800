"""Puts every guard on a Dash app, in the order that a request meets them."""

from dash import Dash

from hosting import (
    bodies,
    compression,
    early_refusal,
    error_pages,
    headers,
    health,
    media_types,
    origins,
    request_log,
    routes,
    sign_in,
    trusted_proxy,
)
from hosting.config import Config
from reliability_core.store.database import Database


def guard(app: Dash, config: Config) -> None:
    """Installs the guards. Call this last: the security policy lists the scripts that exist by
    then."""
    database = Database(config.data_dir)
    trusted_proxy.install(app.server, config)
    request_log.install(app)
    bodies.install(app.server, config)
    origins.install(app.server, config)
    sign_in.install(app.server, config, database)
    early_refusal.install(app.server)
    routes.install(app, config)
    health.install(app.server, config, database)
    error_pages.install(app.server, config)
    headers.install(app)
    compression.install(app.server)
    media_types.install(app.server)  # Answers meet these last ones in reverse.
