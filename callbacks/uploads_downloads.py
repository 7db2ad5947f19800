"""Handles uploads, pasted cells and downloads."""

import re
from base64 import b64encode
from dataclasses import replace
from hashlib import sha256
from typing import Any

from callbacks.actions import Outcome, action, opens
from callbacks.page_content import page_content
from callbacks.projects_page import status_of_all
from callbacks.protocol.messages import Command
from callbacks.session import Session
from components.exports.dialog import export, projects_status
from components.exports.formats import DOWNLOADS
from components.layout import dialogs
from hosting.identity import current_person
from reliability_core import InputError
from reliability_core.readers import TEMPLATES, as_one
from reliability_core.reports.document import as_page
from reliability_core.reports.report_data import Source, SourceFile
from reliability_core.store import SAMPLE_PREFIX
from reliability_core.store.archive import is_analysis_file
from reliability_core.workspace import summaries
from reliability_core.workspace.person import Person
from reliability_core.workspace.workspace import Workspace


def receive(
    workspace: Workspace, files: list[tuple[str, bytes]], next_snapshot: bool = False
) -> dict[str, str]:
    """Stores an upload, or imports an analysis file. Returns the edits that open it.

    Several files, each a name and its content, are parts of one export.
    """
    if not files:
        return {"refused": "No file arrived. Upload it again."}
    try:
        person = current_person()
        if len(files) == 1 and is_analysis_file(files[0][1]):
            project = workspace.import_(person, files[0][1])
            news = f"The analysis file was imported as the project “{project.name}”."
            return {"project": project.id, "news": news}
        file = workspace.upload(person, *as_one(files))
    except InputError as error:
        return {"refused": str(error)}
    return {"new-version" if next_snapshot else "upload": file}


@opens("paste", "viewer")
def offer_pasting(_workspace: Workspace, _person: Person, _command: Command) -> Outcome:
    return Outcome(dialogs.paste())


@action("paste", "viewer")
def paste(workspace: Workspace, person: Person, command: Command) -> Outcome:
    cells = command.text.encode(errors="replace")
    return Outcome(edits={"upload": workspace.upload(person, "Pasted cells", cells)})


@opens("export", "viewer")
def offer_exports(workspace: Workspace, _person: Person, command: Command) -> Outcome:
    page_data = page_content(workspace, command.session, summaries.PATIENCE_SECONDS)
    return Outcome(export(page_data, not command.session.file.startswith(SAMPLE_PREFIX)))


@opens("projects-status", "viewer")
def offer_status_of_all(workspace: Workspace, _person: Person, _command: Command) -> Outcome:
    return Outcome(projects_status(status_of_all(workspace)))


def download(workspace: Workspace, command: Command) -> dict[str, Any]:
    kind, session = command.action, command.session
    if kind in TEMPLATES:
        return _file(kind, TEMPLATES[kind].encode())
    if kind == "projects-status":
        return _file("projects-faultcast.status.html", as_page(status_of_all(workspace)))
    page_data = page_content(workspace, session, summaries.PATIENCE_SECONDS)
    stem = re.sub(r"[^\w-]+", "-", re.sub(r"\.[a-zA-Z]{2,4}$", "", page_data.name)).strip("-")[:80]
    if kind in DOWNLOADS:
        source = _source(workspace, session) if kind == "audit.html" else None
        shown = replace(page_data, defect_list=session.view.defect_list, source=source)
        content = DOWNLOADS[kind].write(shown)
        return _file(f"{stem or 'analysis'}-faultcast.{kind}", content)
    if kind == "data":
        stored = workspace.store.file(session.file)
        return _file(stored.name, stored.content)
    id = session.saved.id if session.saved else ""
    packed = workspace.export(page_data.name, session, id)
    return _file(f"{stem or 'analysis'}.faultcast", packed)


def _source(workspace: Workspace, session: Session) -> Source:
    if session.file.startswith(SAMPLE_PREFIX):
        return Source((), session.view.reading)
    stored = workspace.store.file(session.file)
    file = SourceFile(stored.name, sha256(stored.content).hexdigest())
    return Source((file,), session.view.reading)


def _file(name: str, content: bytes) -> dict[str, Any]:
    return {"filename": name, "content": b64encode(content).decode(), "base64": True}
