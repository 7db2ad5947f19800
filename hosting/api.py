"""The route by which a job sends a saved analysis its next export."""

import json
from contextlib import suppress

from flask import Flask, Response, request

from callbacks import opening
from callbacks.sources import Sources
from components.projects.dialogs import VERSIONS_PATH
from reliability_core import InputError, analyze
from reliability_core.readers import ReadError, as_one
from reliability_core.record import Extras, Record, record_of
from reliability_core.store import Conflict, File, NotFound, Unavailable
from reliability_core.workspace import summaries

_STATUSES = {NotFound: 404, Conflict: 409, Unavailable: 503, InputError: 422}
_RETRIES = 2


def install(server: Flask, prefix: str, sources: Sources) -> None:
    @server.post(prefix + VERSIONS_PATH.format("<id>"))
    def add_version(id: str) -> Response:
        try:
            record, number, added = take(sources, id, _sent())
        except InputError as error:
            status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
            return _answer({"error": str(error)}, status)
        answer = _answer(record, 201 if added else 200)
        answer.location = f"{prefix}?saved={id}&version={number}"
        return answer


def take(sources: Sources, id: str, export: File) -> tuple[Record, int, bool]:
    """The file's record, the number of the version that holds it, and whether that is new."""
    sources.store.open(id)
    file = sources.store.put_file(export.name, export.content)
    try:
        for _ in range(_RETRIES):
            with suppress(Conflict):  # Someone saved meanwhile: start from their settings.
                return _add(sources, id, file)
        return _add(sources, id, file)
    finally:
        sources.store.discard(file)


def _add(sources: Sources, id: str, file: str) -> tuple[Record, int, bool]:
    saved = sources.store.open(id)
    before = sources.fitted(opening.opened(saved, saved.versions[-1]))
    candidate = opening.new_version(before, file)
    name, reading = sources.read(file, candidate.reading)
    if isinstance(reading, ReadError):
        settle = " Upload it once on the page, as a new version, to answer that."
        raise InputError(f"{reading}{settle if reading.controls else ''}")
    was, now = sources.reading(before.file, before.view.reading).data.clock, reading.data.clock
    if (was.unit, was.dated) != (now.unit, now.dated):
        raise InputError(
            "This file measures time in another way than the last one, so the dates and costs "
            "would change their meaning. Upload it once on the page, as a new version."
        )
    after = opening.pinned(sources, opening.with_file(sources, before, candidate))
    record = record_of(name, reading, analyze(reading.data, after.view.settings), Extras())
    # Any version counts, so that a job which is run again cannot put old data on top of newer.
    if held := sources.store.holding(id, file):
        return record, held[-1], False
    saved = sources.store.update(id, saved.revision, file, after.view.model_dump(mode="json"))
    summaries.keep(sources, saved)
    return record, saved.versions[-1].number, True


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
