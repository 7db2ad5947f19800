"""A dashboard whose callbacks save, dawdle or fail on request, behind the real guards and server.

Run as a module, it is `faultcast serve` with this in the place of app.py.
"""

import sys
import time
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path

from dash import Dash, Input, Output, html

from faultcast.serve import add_serve_flags, serve
from hosting import guard
from hosting.identity import current_person
from reliability_core.store import Conflict, Store

COMMAND = (sys.executable, "-m", "tests.hosting.small_app")


def create_app(config):
    app = Dash(
        __name__,
        assets_folder=str(Path(__file__).parent / "fixtures" / "assets"),
        url_base_pathname=config.url_prefix,
    )
    store = Store(config.data_dir)

    def save(name):
        return store.save(name, store.put_file("gaps.csv", b"1\n2\n"), {}).id

    def rename(arguments):
        try:
            return store.rename(*arguments).name
        except Conflict:
            return "conflict"

    def names(_):
        return [saved.name for saved in store.list()]

    def length(text):
        return len(text)

    def dawdle(marker):
        Path(marker).touch()
        time.sleep(1)
        return "x" * 5_000_000

    def fail(text):
        return float(text)

    def person(_):
        return asdict(current_person())

    actions = (person, save, rename, names, length, dawdle, fail)
    app.layout = html.Div([html.Div(id=action.__name__) for action in actions])
    for action in actions:
        app.callback(Output(action.__name__, "title"), Input(action.__name__, "lang"))(action)
    app.clientside_callback("(id) => id", Output("save", "dir"), Input("save", "id"))
    guard(app, config)
    return app


if __name__ == "__main__":
    sys.modules["app"] = sys.modules[__name__]
    parser = ArgumentParser()
    add_serve_flags(parser)
    sys.exit(serve(parser.parse_args()))
