"""Thin wiring: controls to settings, settings to the core, results to components."""

from collections.abc import Callable
from time import time
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, no_update, set_props

from callbacks import project_actions, uploads_downloads
from callbacks.project_actions import Outcome
from callbacks.projects_page import listing
from callbacks.protocol.messages import Command
from callbacks.protocol.request_queue import RequestQueue
from callbacks.redraw import draw
from callbacks.sources import Sources
from components.widgets.dialog import problem
from hosting import api
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.store import Store


def register(app: Dash, store: Store) -> None:
    sources, queue = Sources(store), RequestQueue()
    api.install(app.server, app.config.routes_pathname_prefix, sources)

    @app.callback(Output("updates", "data"), Input("request", "data"))
    def redraw(message: object) -> dict[str, Any]:
        with queue.taken():
            return draw(sources, message)

    @app.callback(Output("relay", "data"), Input("incoming", "data"))
    def receive(message: object) -> Any:
        return uploads_downloads.receive(sources, message) if message else no_update

    @app.callback(Input("open-dialog", "data"))
    def show_dialog(message: object) -> None:
        _settle(lambda: project_actions.show(sources, validated(Command, message)))

    @app.callback(Input("submit", "data"))
    def act(message: object) -> None:
        _settle(lambda: project_actions.act(sources, validated(Command, message)))
        set_props("submitted", {"data": time()})

    @app.callback(Output("listing", "data"), Input("list-projects", "data"))
    def list_projects(message: object) -> dict[str, Any]:
        return listing(sources, patient=isinstance(message, dict) and "patient" in message)

    @app.callback(Output("download", "data"), Input("export", "data"))
    def download(message: object) -> Any:
        try:
            return uploads_downloads.download(sources, validated(Command, message))
        except InputError as error:
            _show(Outcome(problem(str(error))))
            return no_update

    in_browser: dict[str, list[Input | State]] = {
        "start": [Input("panel", "id")],
        "relay": [Input("relay", "data")],
        **{
            function: [Input(zone, "contents"), State(zone, "filename")]
            for function, zone in (
                ("upload", "upload"),
                ("newVersion", "new-version"),
                ("importAnalysis", "import"),
            )
        },
    }
    for function, watched in in_browser.items():
        script = ClientsideFunction("faultcast", function)
        app.clientside_callback(script, *watched, prevent_initial_call=function != "start")
    for function, store_id in (("show", "listing"), ("refresh", "submitted")):
        app.clientside_callback(ClientsideFunction("projects", function), Input(store_id, "data"))


def _settle(work: Callable[[], Outcome]) -> None:
    try:
        _show(work())
    except InputError as error:
        _show(Outcome(problem(str(error))))


def _show(outcome: Outcome) -> None:
    set_props("dialog", {"is_open": outcome.dialog is not None, "children": outcome.dialog})
    if outcome.edits:
        set_props("relay", {"data": outcome.edits})
