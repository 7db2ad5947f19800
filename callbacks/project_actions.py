"""The dialog's callbacks: saving, renaming, deleting, restoring, sharing, importing and pasting."""

from typing import Any, NamedTuple

from callbacks.protocol.messages import Order, decoded
from callbacks.session import Binding
from callbacks.sources import Sources, check_import
from components.layout.dialogs import export, paste
from components.projects import dialogs
from components.widgets.dialog import Dialog
from reliability_core import InputError
from reliability_core.store import Conflict, NotFound, Saved
from reliability_core.store.links import handle
from reliability_core.workspace import summaries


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
            return Outcome(dialogs.share(f"{order.page}?link={link}", handle(link)))
        case "rename":
            return Outcome(dialogs.rename(store.open(order.id)))
        case "delete":
            return Outcome(dialogs.confirm_delete(store.open(order.id)))
        case "versions":
            id = order.id or (desk.saved.id if desk.saved else "")
            return Outcome(dialogs.versions(store.open(id), order.page))
        case "links":
            return Outcome(dialogs.links(store.links(), desk.file))
        case "bin":
            return Outcome(dialogs.in_bin(store.bin()))
        case "export":
            return Outcome(export())
        case "paste":
            return Outcome(paste())
    return Outcome(None)


def act(sources: Sources, order: Order) -> Outcome:
    store = sources.store
    match order.action:
        case "save" | "update":
            return _save(sources, order)
        case "paste":
            cells = order.text.encode(errors="replace")
            return Outcome(None, {"upload": store.put_file("Pasted cells", cells)})
        case "rename":
            return _rename(sources, order)
        case "delete":
            store.delete(order.id, order.revision)
            held = order.desk.saved
            return Outcome(None, {"saved": None} if held and held.id == order.id else None)
        case "restore":
            store.restore(order.id)
        case "withdraw":
            store.withdraw(order.id)
            return Outcome(dialogs.links(store.links(), order.desk.file))
        case "import":
            summaries.keep(sources, store.import_(decoded(order.text), check_import))
    return Outcome(None)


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
    summaries.keep(sources, saved)
    return Outcome(None, _bound(saved) | {"news": f"Saved “{saved.name}”."})


def _rename(sources: Sources, order: Order) -> Outcome:
    store, held = sources.store, order.desk.saved
    try:
        saved = store.rename(order.id, order.revision, order.text)
    except InputError as error:
        return Outcome(dialogs.rename(store.open(order.id), str(error)))
    # The desk follows only a change made from the revision that it knows.
    on_desk = held is not None and (held.id, held.revision) == (order.id, order.revision)
    return Outcome(None, _bound(saved) if on_desk else None)


def _bound(saved: Saved) -> dict[str, Any]:
    return {"saved": Binding.to(saved).model_dump()}
