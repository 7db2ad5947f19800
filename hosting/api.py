"""The routes by which other programs read projects, and send them their next export."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from flask import Flask, Response, request

from hosting.identity import current_person
from hosting.request_queue import RequestQueue
from reliability_core import InputError, analyze
from reliability_core.readers import as_one
from reliability_core.record import Extras, Record, record_of
from reliability_core.store import File, NotFound, Project, Unavailable
from reliability_core.workspace import SNAPSHOTS_PATH, rights, summaries
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.snapshots import add_snapshot
from reliability_core.workspace.source_words import failure_words
from reliability_core.workspace.sources import source_of
from reliability_core.workspace.view import FileView
from reliability_core.workspace.workspace import Workspace

_STATUSES = {NotFound: 404, rights.Forbidden: 403, Unavailable: 503, InputError: 422}
_RETRY_SECONDS = 5


def install(server: Flask, prefix: str, workspace: Workspace, queue: RequestQueue) -> None:
    routes: dict[tuple[str, str], Callable[..., Response]] = {
        ("GET", "api/analyses"): _list_projects,
        ("GET", "api/analyses/<id>"): _show_project,
        ("GET", "api/analyses/<id>/history"): _show_history,
        ("POST", SNAPSHOTS_PATH.format("<id>")): _push,
    }
    for (method, path), handle in routes.items():
        serve = _served(handle, workspace, queue)
        server.add_url_rule(prefix + path, view_func=serve, methods=[method])


def _served(
    handle: Callable[..., Response], workspace: Workspace, queue: RequestQueue
) -> Callable[..., Response]:
    @wraps(handle)
    def serve(**named: str) -> Response:
        try:
            with queue.taken():
                return handle(workspace, **named)
        except InputError as error:
            status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
            answer = _answer({"error": str(error)}, status)
            if status == 503:
                answer.headers["Retry-After"] = str(_RETRY_SECONDS)
            return answer

    return serve


def _list_projects(workspace: Workspace) -> Response:
    person, rows = current_person(), []
    for listed in workspace.store.listed(1):
        if not rights.may(person, "viewer", (project := listed.project).id):
            continue
        *_, summary = None, *summaries.parsed(listed.summaries).values()
        summary = summary or workspace.summaries.latest(project.id)
        prospect = summary.prospect
        rows.append(
            {
                "id": project.id,
                "name": project.name,
                "status": prospect and prospect.status,
                "chance": prospect and prospect.chance,
                "closed": project.closed is not None,
                "problem": summary.problem or _update_problem(workspace, project),
            }
        )
    return _answer(rows)


def _show_project(workspace: Workspace, id: str) -> Response:
    rights.require(current_person(), "viewer", id)
    project = workspace.store.open(id, last=1)
    record = _record(workspace, workspace.readings.of_snapshot(project.latest))
    problem = _update_problem(workspace, project)
    return _answer(record | {"problem": problem} if problem else record)


def _update_problem(workspace: Workspace, project: Project) -> str | None:
    source = source_of(workspace, project.id)
    if source and source.state.failure:
        return failure_words(source.state.failure)
    return project.refusal.reason if project.refusal else None


def _show_history(workspace: Workspace, id: str) -> Response:
    rights.require(current_person(), "viewer", id)
    workspace.store.open(id, last=0)
    return _answer(
        [
            {"when": each.when.isoformat(), "who": each.who or None, "what": each.what}
            for each in workspace.store.history(id)
        ]
    )


def _push(workspace: Workspace, id: str) -> Response:
    person, force = current_person(), request.args.get("force", "") in ("1", "true", "yes")
    rights.require(person, rights.to_push(person), id)
    workspace.store.open(id, last=0)
    export = _sent()
    file = workspace.upload(person, export.name, export.content)
    try:
        added = add_snapshot(workspace, person, id, file, force=force)
        answer = _answer(_record(workspace, added.shown), 201 if added.is_new else 200)
    except Discontinued as error:
        raise InputError(f"{error} Send a whole export, or add ?force=1 to take it.") from error
    finally:
        workspace.discard(person, file)
    page = request.path.removesuffix(SNAPSHOTS_PATH.format(id))
    answer.location = f"{page}?saved={id}&version={added.number}"
    return answer


def _record(workspace: Workspace, shown: FileView) -> Record:
    name, reading, _ = workspace.readings.analysed(shown)
    return record_of(name, reading, analyze(reading.data, shown.view.settings), Extras())


def _sent() -> File:
    """Returns the uploaded export: a form's files joined into one, or else the request's body."""
    if request.mimetype != "multipart/form-data":
        return File(request.args.get("name", "export"), request.get_data())
    files = [file for _, file in request.files.items(multi=True)]
    if not files:
        raise InputError("Send a file, as with curl -F file=@export.csv.")
    return File(*as_one((file.filename or "export", file.read()) for file in files))


def _answer(body: Any, status: int = 200) -> Response:
    return Response(json.dumps(body, allow_nan=False) + "\n", status, mimetype="application/json")
