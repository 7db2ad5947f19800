"""The dialog's callbacks: saving, opening, renaming, deleting, sharing, importing and pasting."""

from typing import Any, NamedTuple

from callbacks.desk import Binding
from callbacks.messages import Order, decoded
from callbacks.sources import Sources, check_import
from components import dialogs
from components.dialogs import Dialog
from reliability_core import InputError
from reliability_core.store import Conflict, NotFound, Saved


class Outcome(NamedTuple):
    """What the dialog shows next, if it stays open, and the edits to make to the desk."""

    dialog: Dialog | None
    edits: dict[str, Any] | None = None


def show(sources: Sources, order: Order) -> Outcome:
    store, desk = sources.store, order.desk
    match order.action:
        case "save":
            return Outcome(dialogs.save(sources.subject(desk).name, desk.saved is not None))
        case "share":
            link = store.share(desk.file, desk.view.model_dump(mode="json"))
            return Outcome(dialogs.share(f"{order.page}?link={link}"))
        case "rename":
            return Outcome(dialogs.rename(store.open(order.id)))
        case "delete":
            return Outcome(dialogs.confirm_delete(store.open(order.id)))
        case "export":
            return Outcome(dialogs.export())
        case "paste":
            return Outcome(dialogs.paste())
    return Outcome(dialogs.library(store.list()))


def act(sources: Sources, order: Order) -> Outcome:
    store = sources.store
    if order.action in ("save", "update"):
        return _save(sources, order)
    if order.action == "paste":
        cells = order.text.encode(errors="replace")
        return Outcome(None, {"upload": store.put_file("Pasted cells", cells)})
    try:
        edits = _manage(sources, order)
    except InputError as error:
        return Outcome(dialogs.library(store.list(), str(error)))
    return Outcome(dialogs.library(store.list()), edits)


def _save(sources: Sources, order: Order) -> Outcome:
    store, desk = sources.store, order.desk
    view = desk.view.model_dump(mode="json")
    try:
        sources.subject(desk)
        if order.action == "update" and desk.saved:
            saved = store.update(desk.saved.id, desk.saved.revision, desk.file, view)
        else:
            saved = store.save(order.text, desk.file, view)
    except InputError as error:
        can_update = desk.saved is not None and not isinstance(error, Conflict | NotFound)
        name = desk.saved.name if desk.saved and can_update else order.text
        return Outcome(dialogs.save(name, can_update, str(error)))
    return Outcome(None, _bound(saved) | {"news": f"Saved “{saved.name}”."})


def _manage(sources: Sources, order: Order) -> dict[str, Any] | None:
    store, held = sources.store, order.desk.saved
    # The desk follows only a change made from the revision that it knows.
    on_desk = held is not None and (held.id, held.revision) == (order.id, order.revision)
    if order.action == "rename":
        saved = store.rename(order.id, order.revision, order.text)
        return _bound(saved) if on_desk else None
    if order.action == "delete":
        store.delete(order.id, order.revision)
        return {"saved": None} if held and held.id == order.id else None
    store.import_(decoded(order.text), check_import)
    return None


def _bound(saved: Saved) -> dict[str, Any]:
    return {"saved": Binding.to(saved).model_dump()}
