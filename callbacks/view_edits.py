"""Applies an edit to the field of the view that its path names."""

from datetime import date
from functools import reduce
from typing import Any

from pydantic import BaseModel, FiniteFloat

from callbacks.relative_edits import OUT_OF_DATE, Change, Places
from callbacks.session import Session
from callbacks.waiving import waive_ticked
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.phrasing import full_date
from reliability_core.workspace import carry_over
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace


class _Typed(BaseModel):
    """A time as the user typed it, in the file's own numbering."""

    shown: FiniteFloat


def edit_view(
    workspace: Workspace, session: Session, path: str, value: Any, criteria: Places
) -> Session:
    session = session.with_remarks({path: None})
    value, settings = _resolved(workspace, session, path, value), session.view.settings
    match path.split("."):
        case ["settings", "criteria", *within] if within:
            return session.with_settings(criteria=_criteria(session, criteria, within, value))
        case ["settings", "target_measure"] if value != settings.target_measure:
            said = (
                settings.target and f"{settings.target:g} was for another measure: enter a new one."
            )
            session = session.with_remarks({"settings.target": said or None})
            return session.with_settings(target_measure=value, target=None)
        case ["settings", "cost_model"] if "failure" in dict(settings.costs):
            said = "This price has another meaning in each cost model: check it."
            session = session.with_remarks({"settings.costs.failure": said})
        case ["settings", "unit"]:
            return carry_over.to_unit(workspace.readings, session, value)
        case ["settings", "until"]:
            return _as_of(workspace, session, value)
        case ["settings", "planned"]:
            return _planned(workspace, session, value)
        case ["waive"]:
            return waive_ticked(workspace, session)
        case ["observed_until"]:
            return _observed_until(workspace, session, value)
    return session.model_copy(update={"view": _set(session.view, path, value)})


def _resolved(workspace: Workspace, session: Session, path: str, value: Any) -> Any:
    """Returns the value to store, after applying a relative change or converting a typed time."""
    if isinstance(value, dict) and "do" in value:
        return validated(Change, value).applied_to(_at(session.view.stored(), path.split(".")))
    if not (isinstance(value, dict) and "shown" in value):
        return value
    source, typed = session.page_data(workspace).analysis.source, validated(_Typed, value).shown
    clock = source.clock
    if typed < (clock.offset + 1 if clock.offset else 0):
        raise InputError(f"The data begins at {clock.moment(0, starting=True)}. Give a later time.")
    return max(clock.from_shown(typed, starting=path.endswith("start")), 0.0)


def _at(fields: Any, steps: list[str]) -> Any:
    def into(holder: Any, step: str) -> Any:
        if isinstance(holder, list):
            holder = {str(place): each for place, each in enumerate(holder)}
        return holder.get(step) if isinstance(holder, dict) else None

    return reduce(into, steps, fields)


def _set(view: View, path: str, value: Any) -> View:
    fields = view.stored()
    *parents, name = path.split(".")
    if not isinstance(holder := _at(fields, parents), dict):
        raise InputError(OUT_OF_DATE)
    holder[name] = value
    return validated(View, fields)


def _planned(workspace: Workspace, before: Session, value: Any) -> Session:
    """Sets the planned release, unless its day lies before the data and so is a typing error."""
    session = before.with_settings(planned=value)
    if isinstance(day := session.view.settings.planned, date):
        clock = before.page_data(workspace).analysis.on_calendar.source.clock
        if clock.dated and day < (first := clock.day(0, starting=True)):
            raise InputError(
                f"{full_date(day)} is before your data begins, on {full_date(first)}. "
                "Check the year."
            )
    return session


def _as_of(workspace: Workspace, before: Session, value: Any) -> Session:
    session = before.with_settings(until=value)
    if session.page_data(workspace).analysis.on_calendar.extended:
        data = session.page_data(workspace).analysis.on_calendar.history
        where = "on the Data tab" if data.clock.dated else "under More settings"
        raise InputError(
            f"As of only goes back from the end of the data, {data.clock.moment(data.end)}. "
            f"If testing went on without a failure, set “Observed until” {where}."
        )
    if before.page_data(workspace).analysis.extended:
        return session.with_remarks({"settings.until": "“Observed until” has been cleared."})
    return session


def _observed_until(workspace: Workspace, before: Session, value: Any) -> Session:
    """Ends observation after the last failure, for data without dates, which has no reading option
    for it."""
    session = before.with_settings(until=value).with_remarks({"settings.until": None})
    if (analysis := session.page_data(workspace).analysis).replaying:
        end = analysis.history.clock.moment(analysis.history.end)
        raise InputError(f"The data runs to {end}. To end earlier, set “As of”.")
    return session


def _criteria(session: Session, places: Places, within: list[str], value: Any) -> list[Any]:
    """Returns the edited criteria. `within` is a criterion's position, optionally with a field
    name."""
    criteria = [each.model_dump() for each in session.view.settings.criteria]
    if not (within[0].isascii() and within[0].isdecimal() and len(within[0]) < 5):
        raise InputError(OUT_OF_DATE)
    shown = int(within[0])
    if (place := places.now(shown)) is None:
        return criteria
    match within[1:]:
        case [] if place <= len(criteria):
            criteria[place : place + 1] = [] if value is None else [value]
            if value is None:
                places.remove(shown)
        case [name] if place < len(criteria):
            if name == "at_most" and value is None:
                raise InputError("Give a number: 0 allows none.")
            criteria[place] |= {name: value} | ({"values": ()} if name == "column" else {})
        case _:
            raise InputError(OUT_OF_DATE)
    return criteria
