"""`faultcast serve`: the dashboard, in a production server."""

import gc
import logging
import sys
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path

from faultcast.dashboard import expose
from reliability_core.errors import InputError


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
        help="where analyses are saved (default: FAULTCAST_DATA_DIR, or ~/.faultcast)",
    )


def serve(flags: Namespace) -> int:
    """Serve until SIGTERM or Ctrl+C, and give the exit status."""
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # Every page load queues.
    try:
        _serve(flags)
    except InputError as error:
        print(f"faultcast: {error}", file=sys.stderr)
        return 2
    return 0


def _serve(flags: Namespace) -> None:
    # Imported late: they need expose(), and `faultcast analyze` should not wait for Dash.
    expose()
    from app import create_app
    from hosting import Config, server
    from hosting.background import run_background_jobs

    config = Config.from_environment(host=flags.host, port=flags.port, data_dir=flags.data_dir)
    with server.listen(config) as listener:
        app = create_app(config)
        gc.freeze()  # Else every full collection walks all the libraries, in someone's request.
        url = server.address(config, listener)

        def announce() -> None:
            server.log.info("Analyses are saved in %s", config.data_dir)
            print(f"Faultcast is running at {url} (Ctrl+C stops it)", flush=True)
            threading.Thread(
                target=run_background_jobs, args=(config.data_dir,), daemon=True
            ).start()
            if not flags.no_browser:
                threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()

        server.run(app.server, config, listener, announce)
