"""The main callback: changes in, the parts of the page that differ out."""

from dataclasses import replace
from typing import Any

from callbacks.comparison_data import StoredComparisonData
from callbacks.edits import edited
from callbacks.protocol.deferred_work import without_slow_work
from callbacks.protocol.messages import Request
from callbacks.protocol.patching import Updates, patch
from callbacks.session import Session
from components.layout.regions import regions
from components.panels.reading import dismissible, question
from components.widgets.elements import Content, notice
from components.widgets.form import Form
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.store import SAMPLE_PREFIX, Unavailable
from reliability_core.workspace import summaries
from reliability_core.workspace.workspace import Workspace


def draw(workspace: Workspace, message: object) -> dict[str, Any]:
    request = validated(Request, message)
    try:
        held, lost = _restored(workspace, request.session)
    except Unavailable as error:
        return _postponed(request, error)
    session, field_errors = edited(workspace, held, request.edits)
    workspace.store.touch(session.file)

    page_data, deferred_work = session.page_data(workspace), request.deferred_work
    field_errors |= lost
    if deferred_work:
        field_errors = field_errors if request.edits else deferred_work.field_errors | field_errors
        before = held.page_data(workspace)
        page_data, deferred_work = without_slow_work(
            page_data, before, session.view.tab, deferred_work, bool(request.edits)
        )
    if session.saved and session.view.tab == "release":
        seconds = 0 if deferred_work and request.edits else summaries.PATIENCE_SECONDS
        history = workspace.summaries.history(session.saved.id, seconds)
        page_data = replace(page_data, history=history)

    form = Form(session.view, field_errors, session.remarks)
    page = regions(
        replace(page_data, comparison_data=StoredComparisonData(workspace, session)), form
    )
    # A field shows its own error. Any other goes to the top of the page.
    troubles = [error for path, error in field_errors.items() if path not in form.drawn]
    updates, shown = patch(page | {"notice": _notices(workspace, session, troubles)}, request.shown)
    if lost or not request.shown or _data_controls(session) != _data_controls(held):
        updates |= _data_controls(session)
    return {
        "number": request.number,
        "session": session.model_dump(mode="json"),
        "updates": updates,
        "shown": shown,
        "deferred_work": deferred_work
        and deferred_work.model_dump() | {"field_errors": field_errors},
        "unfinished": any(page_data.pending) or None in page_data.history.values(),
    }


def _postponed(request: Request, error: Unavailable) -> dict[str, Any]:
    """Leaves the session as it is. The browser keeps its edits, and sends them again."""
    updates, _ = patch({"notice": [notice(f"{error} Your work is kept.", "warning")]}, {})
    shown = {id: prints for id, prints in request.shown.items() if id != "notice"}
    answer = {"session": request.session, "updates": updates, "shown": shown, "postponed": True}
    return answer | {"number": request.number}


def _data_controls(session: Session) -> Updates:
    """These stand beside the upload zones, outside the regions that are redrawn."""
    sample = (
        session.file.removeprefix(SAMPLE_PREFIX) if session.file.startswith(SAMPLE_PREFIX) else ""
    )
    return {"samples": {"value": sample}, "versioning": {"hidden": session.saved is None}}


def _restored(workspace: Workspace, held: object) -> tuple[Session, dict[str, str]]:
    """The session that the browser held or, if it cannot be used, the opening sample and why."""
    try:
        return workspace.readings.pinned(validated(Session, held or {})), {}
    except Unavailable:
        raise
    except InputError as error:
        lost = f"Your last analysis cannot be reopened, so this is a sample. {error}"
        return workspace.readings.pinned(Session()), {"session": lost}


def _notices(workspace: Workspace, session: Session, troubles: list[str]) -> list[Content]:
    notices = [dismissible(trouble, "warning") for trouble in troubles]
    if session.pending:
        try:
            name, outcome = workspace.readings.read(session.pending.file, session.pending.reading)
        except InputError as error:
            return [dismissible(str(error), "warning")]
        notices += [question(name, outcome)] if isinstance(outcome, ReadError) else []
    return notices + ([dismissible(session.news, "wait")] if session.news else [])
