"""What each change that the page can send does to the session."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from callbacks import opening
from callbacks.session import PendingFile, Session
from reliability_core import InputError
from reliability_core.analysis.settings import rescaled, validated
from reliability_core.readers.options import Answer
from reliability_core.store import SAMPLE_PREFIX
from reliability_core.workspace.sample_files import SAMPLE_FILES
from reliability_core.workspace.view import MaintenanceView, View
from reliability_core.workspace.workspace import Workspace

_OUT_OF_DATE = "The page is out of date. Reload it."


class _Reply(BaseModel):
    answer: Answer


def edited(
    workspace: Workspace, session: Session, edits: Mapping[str, Any]
) -> tuple[Session, dict[str, str]]:
    """The session after every edit that can be made, and by path, why the others cannot."""
    field_errors = {}
    for path, value in edits.items():
        try:
            session = workspace.readings.pinned(_edit(workspace, session, path, value))
        except InputError as error:
            field_errors[path] = str(error)
    return session, field_errors


def _edit(workspace: Workspace, session: Session, path: str, value: Any) -> Session:
    match path.split(".", 1):
        case ["address"]:
            return opening.follow(workspace, session, str(value))
        case ["sample"] if sample := SAMPLE_FILES.get(str(value)):
            view = sample.view.model_copy(update={"tab": session.view.tab})
            return Session(file=f"{SAMPLE_PREFIX}{value}", view=view)
        case ["sample"]:
            return opening.offer(
                workspace, session, validated(PendingFile, {"file": f"{SAMPLE_PREFIX}{value}"})
            )
        case ["upload"]:
            return opening.offer(workspace, session, validated(PendingFile, {"file": value}))
        case ["new-version"]:
            return opening.offer(workspace, session, opening.new_version(session, value))
        case ["answer" | "pending" as about, key]:
            current = PendingFile(file=session.file, reading=session.view.reading)
            file = session.pending if about == "pending" and session.pending else current
            return opening.answer(
                workspace, session, file, key, validated(_Reply, {"answer": value}).answer
            )
        case ["filters"]:
            return opening.filtered(workspace, session, value)
        case ["refused"]:
            raise InputError(str(value)[:600])
        case ["dismiss"]:
            return session.model_copy(update={"pending": None, "news": ""})
        case ["news"]:
            return session.model_copy(update={"news": str(value)[:600]})
        case ["saved"]:
            return validated(Session, session.model_dump() | {"saved": value})
    return _edit_view(workspace, session, path, value)


def _edit_view(workspace: Workspace, session: Session, path: str, value: Any) -> Session:
    match path.split("."):
        case ["settings", "target_measure"] if value != session.view.settings.target_measure:
            return session.with_settings(target_measure=value, target=None)
        case ["settings", "criteria", *within] if within:
            return session.with_settings(criteria=_criteria(session, within, value))
        case ["settings", "unit"]:
            return session.model_copy(update={"view": _in_unit(workspace, session, value)})
    return session.model_copy(update={"view": _set(session.view, path, value)})


def _set(view: View, path: str, value: Any) -> View:
    fields = view.model_dump(mode="json")
    *parents, name = path.split(".")
    holder: Any = fields
    for parent in parents:
        holder = holder.get(parent) if isinstance(holder, dict) else None
    if not isinstance(holder, dict):
        raise InputError(_OUT_OF_DATE)
    holder[name] = value
    return validated(View, fields)


def _criteria(session: Session, within: list[str], value: Any) -> list[Any]:
    """`within` is a place, whose criterion is added, replaced or removed, or a field of it."""
    criteria = [each.model_dump() for each in session.view.settings.criteria]
    places = {str(place): place for place in range(len(criteria) + 1)}
    match within:
        case [place] if place in places:
            criteria[places[place] : places[place] + 1] = [] if value is None else [value]
        case [place, name] if places.get(place, len(criteria)) < len(criteria):
            if name == "at_most" and value is None:
                raise InputError("Give a number: 0 allows none.")
            criteria[places[place]] |= {name: value} | ({"values": ()} if name == "column" else {})
        case _:
            raise InputError(_OUT_OF_DATE)
    return criteria


def _in_unit(workspace: Workspace, session: Session, unit: Any) -> View:
    view, page_data = _set(session.view, "settings.unit", unit), session.page_data(workspace)
    factor = page_data.analysis.data.clock.per(
        view.settings.unit or page_data.reading.data.clock.unit
    )
    settings = rescaled(view.settings, factor)
    return view.model_copy(update={"settings": settings, "maintenance": MaintenanceView()})
