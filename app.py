"""The dashboard: its layout, callbacks and server guards. `python app.py` serves it."""

import sys
from pathlib import Path

from dash import Dash

import callbacks
from components.layout.shell import INDEX, shell
from hosting import Config, api, guard
from hosting.request_queue import RequestQueue
from reliability_core import cache
from reliability_core.store import Store
from reliability_core.workspace.workspace import Workspace


def create_app(config: Config) -> Dash:
    app = Dash(
        __name__,
        title="Faultcast",
        update_title=None,
        assets_folder=str(Path(__file__).parent / "assets"),
        index_string=INDEX.replace("ICON", f"{config.url_prefix}assets/favicon.svg"),
        url_base_pathname=config.url_prefix,
        prevent_initial_callbacks=True,
        suppress_callback_exceptions=True,  # The dialog's content comes and goes.
        enable_mcp=False,
    )
    app.layout = shell()
    cache.limit(config.cache_mb)
    workspace = Workspace(Store(config.data_dir))
    queue = RequestQueue()
    callbacks.register(app, workspace, queue)
    api.install(app.server, config.url_prefix, workspace, queue)
    guard(app, config)
    return app


if __name__ == "__main__":
    from faultcast.command import main

    sys.exit(main())
