"""The main callback: changes in, the parts of the page that differ out."""

from dataclasses import replace
from typing import Any

from callbacks.comparison_data import StoreShelf
from callbacks.edits import edited
from callbacks.opening import pinned
from callbacks.protocol.deferred_work import hurried
from callbacks.protocol.messages import Request
from callbacks.protocol.patching import Updates, patch
from callbacks.session import Desk
from callbacks.sources import Sources
from components.layout.regions import regions
from components.panels.reading import dismissible, question
from components.widgets.elements import Content, notice
from components.widgets.form import Form
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.readers import ReadError
from reliability_core.store import SAMPLE_PREFIX, Unavailable
from reliability_core.workspace import summaries


def draw(sources: Sources, message: object) -> dict[str, Any]:
    request = validated(Request, message)
    try:
        held, lost = _restored(sources, request.desk)
    except Unavailable as error:
        return _postponed(request, error)
    desk, faults = edited(sources, held, request.edits)
    sources.store.touch(desk.file)

    subject, haste = sources.subject(desk), request.haste
    faults |= lost
    if haste:
        faults = faults if request.edits else haste.faults | faults
        before = sources.subject(held)
        subject, haste = hurried(subject, before, desk.view.tab, haste, bool(request.edits))
    if desk.saved and desk.view.tab == "release":
        seconds = 0 if haste and request.edits else summaries.PATIENCE_SECONDS
        subject = replace(subject, history=summaries.history(sources, desk.saved.id, seconds))

    form = Form(desk.view, faults)
    page = regions(replace(subject, shelf=StoreShelf(sources, desk)), form)
    # A field shows its own fault. Any other goes to the top of the page.
    troubles = [fault for path, fault in faults.items() if path not in form.drawn]
    updates, shown = patch(page | {"notice": _notices(sources, desk, troubles)}, request.shown)
    if lost or not request.shown or _data_controls(desk) != _data_controls(held):
        updates |= _data_controls(desk)
    return {
        "number": request.number,
        "desk": desk.model_dump(mode="json"),
        "updates": updates,
        "shown": shown,
        "haste": haste and haste.model_dump() | {"faults": faults},
        "unfinished": any(subject.pending) or None in subject.history.values(),
    }


def _postponed(request: Request, error: Unavailable) -> dict[str, Any]:
    """Leaves the desk as it is. The browser keeps its edits, and sends them again."""
    updates, _ = patch({"notice": [notice(f"{error} Your work is kept.", "warning")]}, {})
    shown = {id: prints for id, prints in request.shown.items() if id != "notice"}
    answer = {"desk": request.desk, "updates": updates, "shown": shown, "postponed": True}
    return answer | {"number": request.number}


def _data_controls(desk: Desk) -> Updates:
    """These stand beside the upload zones, outside the regions that are redrawn."""
    sample = desk.file.removeprefix(SAMPLE_PREFIX) if desk.file.startswith(SAMPLE_PREFIX) else ""
    return {"samples": {"value": sample}, "versioning": {"hidden": desk.saved is None}}


def _restored(sources: Sources, held: object) -> tuple[Desk, dict[str, str]]:
    """The desk that the browser held or, if it is gone or invalid, the opening sample and why."""
    try:
        return pinned(sources, validated(Desk, held or {})), {}
    except Unavailable:
        raise
    except InputError as error:
        lost = f"Your last analysis cannot be reopened, so this is a sample. {error}"
        return pinned(sources, Desk()), {"desk": lost}


def _notices(sources: Sources, desk: Desk, troubles: list[str]) -> list[Content]:
    notices = [dismissible(trouble, "warning") for trouble in troubles]
    if desk.pending:
        try:
            name, outcome = sources.read(desk.pending.file, desk.pending.reading)
        except InputError as error:
            return [dismissible(str(error), "warning")]
        notices += [question(name, outcome)] if isinstance(outcome, ReadError) else []
    return notices + ([dismissible(desk.news, "wait")] if desk.news else [])
