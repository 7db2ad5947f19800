"""What each change that the page can send does to the session."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from callbacks import opening
from callbacks.relative_edits import Places
from callbacks.session import PendingFile, Session
from callbacks.view_edits import edit_view
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.readers.options import Answer
from reliability_core.store import SAMPLE_PREFIX
from reliability_core.workspace.sample_files import SAMPLE_FILES
from reliability_core.workspace.workspace import Workspace


class _Reply(BaseModel):
    answer: Answer


def edited(
    workspace: Workspace, session: Session, edits: Mapping[str, Any]
) -> tuple[Session, dict[str, str]]:
    """The session after every edit that can be made, and by path, why the others cannot."""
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
    """The browser does not tell what was typed into a field that it cannot read."""
    if value == {"unreadable": "date"}:
        raise InputError("That is not a complete date. Give a day, a month and a year.")
    if value == {"unreadable": "number"}:
        raise InputError("That is not a number. Give one such as 1500 or 0.5.")


def _edit(
    workspace: Workspace, session: Session, path: str, value: Any, criteria: Places
) -> Session:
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
            return session.model_copy(update={"pending": None, "news": "", "remarks": {}})
        case ["news"]:
            return session.model_copy(update={"news": str(value)[:600]})
        case ["saved"]:
            return validated(Session, session.model_dump() | {"saved": value})
    return edit_view(workspace, session, path, value, criteria)
