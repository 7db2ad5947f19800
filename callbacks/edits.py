"""Applies the edits that the page sends to the session."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from pydantic import BaseModel

from callbacks import following, opening
from callbacks.relative_edits import OUT_OF_DATE, Places
from callbacks.session import PendingFile, Session
from callbacks.view_edits import edit_view
from components.panels.scope import release_filters
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.readers.options import Answer
from reliability_core.store import SAMPLE_PREFIX
from reliability_core.workspace.drill_down import group_of
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace


class _Reply(BaseModel):
    answer: Answer


def edited(
    workspace: Workspace, session: Session, edits: Mapping[str, Any]
) -> tuple[Session, dict[str, str]]:
    """Returns the session with every valid edit applied, and each refused edit's error by path."""
    field_errors, criteria = {}, Places()
    for numbered, value in edits.items():
        path = re.sub(r"#\d+$", "", numbered)  # Repeated steps at one path are told apart so.
        try:
            _check_readable(value)
            session = workspace.readings.pinned(_edit(workspace, session, path, value, criteria))
        except InputError as error:
            field_errors[path] = str(error)
    return session, field_errors


def _check_readable(value: Any) -> None:
    """Refuses a date or number that the browser could not read. It does not send what was typed."""
    if value == {"unreadable": "date"}:
        raise InputError("That is not a complete date. Give a day, a month and a year.")
    if value == {"unreadable": "number"}:
        raise InputError("That is not a number. Give one such as 1500 or 0.5.")


def _edit(
    workspace: Workspace, session: Session, path: str, value: Any, criteria: Places
) -> Session:
    if path in _EDITS:
        return _EDITS[path](workspace, session, value)
    match path.split(".", 1):
        case ["answer" | "pending" as about, key]:
            current = PendingFile(file=session.file, reading=session.view.reading)
            file = session.pending if about == "pending" and session.pending else current
            return opening.answer(
                workspace, session, file, key, validated(_Reply, {"answer": value}).answer
            )
        case ["refused"]:
            raise InputError(str(value)[:600])
        case ["dismiss"]:
            return session.model_copy(update={"pending": None, "news": "", "remarks": {}})
        case ["news"]:
            return session.model_copy(update={"news": str(value)[:900]})
        case ["opens_with", *_]:
            raise InputError(OUT_OF_DATE)
    return edit_view(workspace, session, path, value, criteria)


def _drill_down(workspace: Workspace, session: Session, filters: Any) -> Session:
    view = validated(View, dict(session.view) | {"drill_down": filters or ()})
    session = session.model_copy(update={"view": view})
    if view.drill_down:
        group_of(workspace.readings, session)
    return session


def _release(workspace: Workspace, session: Session, name: Any) -> Session:
    data = session.page_data(workspace).analysis.on_calendar.source
    filters = release_filters(data, session.view, str(name or "").strip())
    return opening.filtered(workspace, session, filters)


# The edits whose name is not a path into the view.
_EDITS: dict[str, Callable[[Workspace, Session, Any], Session]] = {
    "address": lambda workspace, session, query: opening.follow(workspace, session, str(query)),
    "sample": lambda workspace, session, key: opening.dropped(
        workspace, session, f"{SAMPLE_PREFIX}{key}"
    ),
    "project": opening.imported,
    "upload": opening.dropped,
    "new-version": opening.next_snapshot,
    "open-alone": lambda workspace, session, _: opening.open_alone(
        workspace, session, session.pending
    ),
    "filters": opening.filtered,
    "release": _release,
    "drill_down": _drill_down,
    "saved": following.with_new_project,
    "catch-up": lambda _workspace, session, _: following.without_plan_news(session),
    "back-to-plan": lambda workspace, session, _: following.back_to_plan(workspace, session),
    "take-theirs": lambda workspace, session, _: following.taking_theirs(workspace, session),
}
