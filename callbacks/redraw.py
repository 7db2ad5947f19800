"""The main callback: applies the page's edits, and returns the parts of the page that changed."""

from collections.abc import Iterator

from dash import html

from callbacks.edits import edited
from callbacks.following import caught_up
from callbacks.page_content import page_content
from callbacks.pending_files import pending_notice
from callbacks.protocol.deferred_work import without_slow_work
from callbacks.protocol.messages import Request
from callbacks.protocol.patching import Fingerprints, Updates, patch, patch_shown
from callbacks.protocol.responses import Answer
from callbacks.session import Session
from components.layout.regions import around_tabs
from components.panels.reading import dismissible
from components.tabs import overview, tabbed
from components.widgets.elements import element, notice
from components.widgets.form import Form
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.store import SAMPLE_PREFIX, Unavailable
from reliability_core.workspace import summaries
from reliability_core.workspace.workspace import Workspace

_WITH_HISTORY = ("release", "review")


def draw(workspace: Workspace, message: object) -> Iterator[Answer]:
    """Answers a redraw request. All answers but the last are `partial`.

    It changes no project, but may name a command for the page to send.
    """
    request = validated(Request, message)
    try:
        yield from _drawn(workspace, request)
    except Unavailable as error:
        yield _postponed(request, error)


def _drawn(workspace: Workspace, request: Request) -> Iterator[Answer]:
    held, lost = _restored(workspace, request.session)
    session, field_errors = edited(workspace, _current(workspace, held), request.edits)
    if "address" in field_errors:
        yield _dead_end(request, field_errors["address"])
        return
    workspace.store.touch(session.file)

    deferred_work, tab = request.deferred_work, session.view.tab
    seconds = 0 if deferred_work and request.edits else summaries.PATIENCE_SECONDS
    page_data = page_content(workspace, session, seconds if tab in _WITH_HISTORY else None)
    field_errors |= lost
    if deferred_work:
        field_errors = field_errors if request.edits else deferred_work.field_errors | field_errors
        before = page_content(workspace, held, None) if held.view.drill_down else None
        page_data, deferred_work = without_slow_work(
            page_data, before or held.page_data(workspace), tab, deferred_work, bool(request.edits)
        )

    form = Form(session.view, field_errors, session.remarks)
    if request.panel_first and tab == "overview":
        yield _partial(request, *patch_shown(overview.first_chart(page_data), request.shown))
    updates, shown = patch(tabbed(page_data, form), request.shown)
    if request.panel_first:
        yield _partial(request, updates, shown)
        updates = {}
    page = around_tabs(page_data, form)
    # A field shows its own error. Any other goes to the top of the page.
    troubles = [error for path, error in field_errors.items() if path not in form.drawn]
    waiting, command = pending_notice(workspace, session, request.edits)
    notices = [*(dismissible(trouble, "warning") for trouble in troubles), *waiting]
    notices += [dismissible(session.news, "wait")] if session.news else []
    more_updates, more_shown = patch(page | {"notice": notices}, request.shown)
    updates, shown = more_updates | updates, more_shown | shown
    moved = _data_controls(session) != _data_controls(held) or "sample" in request.edits
    if lost or moved or not request.shown:
        updates |= _data_controls(session)
    yield {
        "number": request.number,
        "session": session.model_dump(mode="json"),
        "updates": updates,
        "shown": shown,
        "deferred_work": deferred_work
        and deferred_work.model_dump() | {"field_errors": field_errors},
        "unfinished": any(page_data.pending) or None in page_data.history.values(),
        "unsaved": bool(page_data.project and page_data.project.changes),
        "command": command,
    }


def _partial(request: Request, updates: Updates, shown: Fingerprints) -> Answer:
    """Returns an answer that more will follow, and notes that the browser then shows it."""
    request.shown.update(shown)
    return {"number": request.number, "updates": updates, "shown": shown, "partial": True}


def _current(workspace: Workspace, held: Session) -> Session:
    """Updates the session to the project's current state, or tells the user that it cannot be
    opened."""
    try:
        return workspace.readings.pinned(caught_up(workspace, held))
    except Unavailable:
        raise
    except InputError as error:
        news = f"The project has changed and cannot be opened, so this is an older state. {error}"
        return held.model_copy(update={"saved": None, "news": news[:900]})


def _dead_end(request: Request, reason: str) -> Answer:
    """Answers an address that cannot be opened with the reason, and shows no other analysis."""
    way_on = element(html.A, "Go to Projects", href="?projects")
    updates, shown = patch({"notice": [notice([reason, way_on], "warning")]}, {})
    answer = {"session": request.session, "updates": updates, "shown": request.shown | shown}
    return answer | {"number": request.number, "dead_end": True}


def _postponed(request: Request, error: Unavailable) -> Answer:
    """Answers with a warning and the unchanged session. The browser sends its edits again later."""
    updates, _ = patch({"notice": [notice(f"{error} Your work is kept.", "warning")]}, {})
    shown = {id: prints for id, prints in request.shown.items() if id != "notice"}
    answer = {"session": request.session, "updates": updates, "shown": shown, "postponed": True}
    return answer | {"number": request.number}


def _data_controls(session: Session) -> Updates:
    """Returns updates for the controls beside the upload zones, which are outside the redrawn
    regions."""
    sample = (
        session.file.removeprefix(SAMPLE_PREFIX) if session.file.startswith(SAMPLE_PREFIX) else ""
    )
    return {"samples": {"value": sample}, "versioning": {"hidden": session.saved is None}}


def _restored(workspace: Workspace, held: object) -> tuple[Session, dict[str, str]]:
    """Returns the browser's session or, if that is unusable, the opening sample and the reason."""
    try:
        session = validated(Session, held or {})
        if session.saved and not workspace.readings.can_open(session):
            session = caught_up(workspace, session)  # A later pull has replaced its snapshot.
        return workspace.readings.pinned(session), {}
    except Unavailable:
        raise
    except InputError as error:
        lost = f"Your last analysis cannot be reopened, so this is a sample. {error}"
        return workspace.readings.pinned(Session()), {"session": lost}
