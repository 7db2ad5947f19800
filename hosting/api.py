"""The route by which a job sends a project its next export."""

import json
from contextlib import suppress

from flask import Flask, Response, request

from hosting.identity import current_person
from reliability_core import InputError, analyze
from reliability_core.readers import as_one
from reliability_core.record import Extras, Record, record_of
from reliability_core.store import Conflict, File, NotFound, Unavailable
from reliability_core.workspace import SNAPSHOTS_PATH
from reliability_core.workspace.workspace import Added, Workspace

_STATUSES = {NotFound: 404, Conflict: 409, Unavailable: 503, InputError: 422}
_RETRIES = 2


def install(server: Flask, prefix: str, workspace: Workspace) -> None:
    @server.post(prefix + SNAPSHOTS_PATH.format("<id>"))
    def add_snapshot(id: str) -> Response:
        try:
            _, shown, number, is_new = _add(workspace, id, _sent())
            name, reading, _ = workspace.readings.analysed(shown)
            record = record_of(name, reading, analyze(reading.data, shown.view.settings), Extras())
        except InputError as error:
            status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
            return _answer({"error": str(error)}, status)
        answer = _answer(record, 201 if is_new else 200)
        answer.location = f"{prefix}?saved={id}&version={number}"
        return answer


def _add(workspace: Workspace, id: str, export: File) -> Added:
    person = current_person()
    workspace.store.open(id)
    file = workspace.upload(person, export.name, export.content)
    try:
        for _ in range(_RETRIES):
            with suppress(Conflict):  # Someone saved meanwhile: start from their settings.
                return workspace.add_snapshot(person, id, file)
        return workspace.add_snapshot(person, id, file)
    finally:
        workspace.discard(person, file)


def _sent() -> File:
    """A form's files as one export, or else the whole body."""
    if request.mimetype != "multipart/form-data":
        return File(request.args.get("name", "export"), request.get_data())
    files = [file for _, file in request.files.items(multi=True)]
    if not files:
        raise InputError("Send a file, as with curl -F file=@export.csv.")
    return File(*as_one((file.filename or "export", file.read()) for file in files))


def _answer(body: Record, status: int) -> Response:
    return Response(json.dumps(body, allow_nan=False) + "\n", status, mimetype="application/json")
