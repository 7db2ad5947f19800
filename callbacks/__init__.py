"""Registers the page's callbacks, which pass input to the core and results to components."""

from collections.abc import Callable, Iterator
from functools import partial, wraps
from time import time
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, no_update, set_props
from flask import Response, request

from callbacks import (
    account_actions,
    connection_actions,
    project_actions,
    review_actions,
    snapshot_actions,
    source_actions,
    uploads_downloads,
)
from callbacks.actions import ACTIONS, DIALOGS, Outcome, Table, run
from callbacks.projects_page import listing
from callbacks.protocol.messages import Command
from callbacks.protocol.responses import Answer, as_response
from callbacks.redraw import draw
from components.widgets.dialog import problem
from hosting.identity import current_person
from hosting.request_queue import RequestQueue
from reliability_core import InputError, cache
from reliability_core.analysis.settings import validated
from reliability_core.store import StoreError
from reliability_core.workspace.workspace import Workspace

# Importing these fills the tables of dialogs and actions.
__all__ = [
    "connection_actions",
    "project_actions",
    "register",
    "review_actions",
    "snapshot_actions",
    "source_actions",
]

Handler = Callable[[object], Any]


def register(app: Dash, workspace: Workspace, queue: RequestQueue) -> None:
    _add_routes(app, workspace, queue)
    _add_callbacks(app, workspace, queue)
    _add_browser_callbacks(app)


def _add_routes(app: Dash, workspace: Workspace, queue: RequestQueue) -> None:
    def answers(message: object) -> Iterator[Answer]:
        with queue.taken():
            yield from draw(workspace, message)

    def redraw() -> Response:
        response = as_response(answers(request.get_json()))
        response.call_on_close(cache.trim_early)
        return response

    def upload() -> dict[str, str]:
        sent = [(file.filename or "", file.read()) for file in request.files.getlist("file")]
        return uploads_downloads.receive(workspace, sent, "snapshot" in request.args)

    def revision(id: str) -> str:
        """Returns a project's revision. An open page polls it to learn of others' changes."""
        try:
            return str(workspace.store.open(id, last=0).revision)
        except StoreError:
            return ""

    app.server.post(f"{app.config.routes_pathname_prefix}redraw")(redraw)
    app.server.post(f"{app.config.routes_pathname_prefix}upload")(upload)
    app.server.get(f"{app.config.routes_pathname_prefix}revision/<id>")(revision)
    app.server.get(f"{app.config.routes_pathname_prefix}account", endpoint="account")(
        account_actions.describe_account
    )


def _add_callbacks(app: Dash, workspace: Workspace, queue: RequestQueue) -> None:
    callback = partial(_callback, app)

    @callback(Input("open-dialog", "data"))
    def show_dialog(message: object) -> None:
        _settle(DIALOGS, workspace, message)

    @callback(Input("submit", "data"))
    def act(message: object) -> None:
        _settle(ACTIONS, workspace, message)
        set_props("submitted", {"data": time()})

    @callback(Output("listing", "data"), Input("list-projects", "data"))
    def list_projects(message: object) -> dict[str, Any]:
        asked = message if isinstance(message, dict) else {}
        owner = current_person().id if asked.get("mine") else None
        return listing(workspace, "patient" in asked, owner)

    @callback(Output("download", "data"), Input("export", "data"))
    def download(message: object) -> Any:
        try:
            with queue.taken():
                return uploads_downloads.download(workspace, validated(Command, message))
        except InputError as error:
            _show(Outcome(problem(str(error))))
            return no_update


def _add_browser_callbacks(app: Dash) -> None:
    in_browser = {name: Input(name, "data") for name in ("busy", "answered", "relay")}
    in_browser["start"] = Input("panel", "id")
    for function, watched in in_browser.items():
        script = ClientsideFunction("faultcast", function)
        app.clientside_callback(script, watched, prevent_initial_call=function != "start")
    for function, store_id in (("show", "listing"), ("refresh", "submitted")):
        app.clientside_callback(ClientsideFunction("projects", function), Input(store_id, "data"))
    app.clientside_callback(
        ClientsideFunction("account", "start"),
        Input("account-name", "id"),
        prevent_initial_call=False,
    )


def _callback(app: Dash, *dependencies: Input | Output) -> Callable[[Handler], object]:
    """Registers a Dash callback that tells the page when it is running and when it has ended."""

    def register(handle: Handler) -> object:
        @wraps(handle)
        def answer(message: object) -> object:
            set_props("answered", {"data": time()})
            return handle(message)

        return app.callback(*dependencies, running=[(Output("busy", "data"), True, False)])(answer)

    return register


def _settle(table: Table, workspace: Workspace, message: object) -> None:
    try:
        _show(run(table, workspace, current_person(), validated(Command, message)))
    except InputError as error:
        _show(Outcome(problem(str(error))))


def _show(outcome: Outcome) -> None:
    if outcome.parts is None:
        set_props("dialog", {"is_open": outcome.dialog is not None, "children": outcome.dialog})
    for id, content in (outcome.parts or {}).items():
        set_props(id, {"children": content})
    if outcome.edits:
        set_props("relay", {"data": outcome.edits})
