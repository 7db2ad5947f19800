"""What each change that the page can send does to the desk."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from callbacks import opening
from callbacks.session import Candidate, Desk
from callbacks.sources import Sources
from reliability_core import InputError
from reliability_core.analysis.settings import rescaled, validated
from reliability_core.readers.options import Answer
from reliability_core.store import SAMPLE_PREFIX
from reliability_core.workspace.sample_files import SAMPLE_FILES
from reliability_core.workspace.view import MaintenanceView, View

_OUT_OF_DATE = "The page is out of date. Reload it."


class _Reply(BaseModel):
    answer: Answer


def edited(sources: Sources, desk: Desk, edits: Mapping[str, Any]) -> tuple[Desk, dict[str, str]]:
    """The desk after every edit that can be made, and by path, why the others cannot."""
    faults = {}
    for path, value in edits.items():
        try:
            desk = opening.pinned(sources, _edit(sources, desk, path, value))
        except InputError as error:
            faults[path] = str(error)
    return desk, faults


def _edit(sources: Sources, desk: Desk, path: str, value: Any) -> Desk:
    match path.split(".", 1):
        case ["address"]:
            return opening.follow(sources, desk, str(value))
        case ["sample"] if sample := SAMPLE_FILES.get(str(value)):
            view = sample.view.model_copy(update={"tab": desk.view.tab})
            return Desk(file=f"{SAMPLE_PREFIX}{value}", view=view)
        case ["sample"]:
            return opening.offer(
                sources, desk, validated(Candidate, {"file": f"{SAMPLE_PREFIX}{value}"})
            )
        case ["upload"]:
            return opening.offer(sources, desk, validated(Candidate, {"file": value}))
        case ["new-version"]:
            return opening.offer(sources, desk, opening.new_version(desk, value))
        case ["answer" | "pending" as about, key]:
            current = Candidate(file=desk.file, reading=desk.view.reading)
            file = desk.pending if about == "pending" and desk.pending else current
            return opening.answer(
                sources, desk, file, key, validated(_Reply, {"answer": value}).answer
            )
        case ["filters"]:
            return opening.filtered(sources, desk, value)
        case ["refused"]:
            raise InputError(str(value)[:600])
        case ["dismiss"]:
            return desk.model_copy(update={"pending": None, "news": ""})
        case ["news"]:
            return desk.model_copy(update={"news": str(value)[:600]})
        case ["saved"]:
            return validated(Desk, desk.model_dump() | {"saved": value})
    return _edit_view(sources, desk, path, value)


def _edit_view(sources: Sources, desk: Desk, path: str, value: Any) -> Desk:
    match path.split("."):
        case ["settings", "target_measure"] if value != desk.view.settings.target_measure:
            return desk.with_settings(target_measure=value, target=None)
        case ["settings", "criteria", *within] if within:
            return desk.with_settings(criteria=_criteria(desk, within, value))
        case ["settings", "unit"]:
            return desk.model_copy(update={"view": _in_unit(sources, desk, value)})
    return desk.model_copy(update={"view": _set(desk.view, path, value)})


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


def _criteria(desk: Desk, within: list[str], value: Any) -> list[Any]:
    """`within` is a place, whose criterion is added, replaced or removed, or a field of it."""
    criteria = [each.model_dump() for each in desk.view.settings.criteria]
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


def _in_unit(sources: Sources, desk: Desk, unit: Any) -> View:
    view, subject = _set(desk.view, "settings.unit", unit), sources.subject(desk)
    factor = subject.analysis.data.clock.per(view.settings.unit or subject.reading.data.clock.unit)
    settings = rescaled(view.settings, factor)
    return view.model_copy(update={"settings": settings, "maintenance": MaintenanceView()})
