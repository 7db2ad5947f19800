"""`faultcast serve`: the dashboard, in a production server."""

import gc
import logging
import sys
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from faultcast.dashboard import expose
from reliability_core.errors import InputError

if TYPE_CHECKING:
    from flask import Flask

    from hosting import Config


def add_serve_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--host", metavar="H", help="address to listen on (default: 127.0.0.1)")
    parser.add_argument(
        "--port", metavar="P", type=int, help="port to listen on (default: 8050; 0: any free one)"
    )
    add_data_dir_flag(parser)
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def add_data_dir_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        type=Path,
        help="where projects are saved (default: FAULTCAST_DATA_DIR, or ~/.faultcast)",
    )


def serve(flags: Namespace) -> int:
    """Serve until SIGTERM, Ctrl+C or Ctrl+Break, and give the exit status."""
    try:
        _serve(flags)
    except InputError as error:
        print(f"faultcast: {error}", file=sys.stderr)
        return 2
    return 0


# These functions import late: they need expose(), and `faultcast analyze` should not wait for Dash.


def build_app(config: "Config") -> "Flask":
    """Set up the log, and build the dashboard as a WSGI application."""
    from app import create_app

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    # Only our own log: at this level, libraries write out addresses and secrets.
    logging.getLogger("faultcast").setLevel(config.log_level.upper())
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # Every page load queues.
    for doubt in config.doubts:
        logging.getLogger("faultcast.server").warning(doubt)
    app: Flask = create_app(config).server
    gc.freeze()  # Else every full collection walks all the libraries, in someone's request.
    return app


def start_background_jobs(config: "Config") -> None:
    from hosting.background import run_background_jobs
    from hosting.updates import start_updates

    start_updates(config)
    threading.Thread(target=run_background_jobs, args=(config.data_dir,), daemon=True).start()


def _serve(flags: Namespace) -> None:
    expose()
    from hosting import Config, server

    config = Config.from_environment(host=flags.host, port=flags.port, data_dir=flags.data_dir)
    with server.listen(config) as listener:
        app = build_app(config)
        url = server.address(config, listener)

        def announce() -> None:
            server.log.info("Projects are saved in %s", config.data_dir)
            print(f"Faultcast is running at {url} (Ctrl+C stops it)", flush=True)
            start_background_jobs(config)
            if not flags.no_browser:
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()

        server.run(app, listener, announce)
