"""Files on their way in and out."""

import re
from base64 import b64encode
from typing import Any

from pydantic import BaseModel

from callbacks.protocol.messages import Command, decoded
from components.exports.formats import EXPORTS
from hosting.identity import current_person
from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.readers import TEMPLATES, as_one
from reliability_core.workspace.workspace import Workspace


class Incoming(BaseModel):
    """One file, or several that are parts of one export."""

    name: str | list[str]
    contents: str | list[str]
    new_version: bool

    def files(self) -> list[tuple[str, bytes]]:
        names = [self.name] if isinstance(self.name, str) else self.name
        contents = [self.contents] if isinstance(self.contents, str) else self.contents
        if not 0 < len(names) == len(contents):
            raise InputError("The files did not arrive whole. Upload them again.")
        return list(zip(names, map(decoded, contents), strict=True))


def receive(workspace: Workspace, message: object) -> dict[str, str]:
    """Keep an upload, and give the edit that opens it."""
    try:
        upload = validated(Incoming, message)
        file = workspace.upload(current_person(), *as_one(upload.files()))
    except InputError as error:
        return {"refused": str(error)}
    return {"new-version" if upload.new_version else "upload": file}


def download(workspace: Workspace, command: Command) -> dict[str, Any]:
    kind, session, store = command.action, command.session, workspace.store
    if kind in TEMPLATES:
        return _file(kind, TEMPLATES[kind].encode())
    page_data = session.page_data(workspace)
    stem = re.sub(r"[^\w-]+", "-", re.sub(r"\.[a-zA-Z]{2,4}$", "", page_data.name)).strip("-")[:80]
    if kind in EXPORTS:
        return _file(f"{stem or 'analysis'}-faultcast.{kind}", EXPORTS[kind].write(page_data))
    id = session.saved.id if session.saved else ""
    packed = store.export(page_data.name, session.file, session.view.stored(), id)
    return _file(f"{stem or 'analysis'}.faultcast", packed)


def _file(name: str, content: bytes) -> dict[str, Any]:
    return {"filename": name, "content": b64encode(content).decode(), "base64": True}
