"""The messages that assets/protocol.js sends. None is trusted until it has been validated."""

import base64
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Field

from callbacks.protocol.deferred_work import DeferredWork
from callbacks.protocol.patching import Fingerprints
from callbacks.session import Session
from reliability_core import InputError


class Request(BaseModel):
    """A request to redraw. `session` is validated separately, so that a bad one can be replaced.

    With `deferred_work`, slow work may be left for a further request. With `panel_first`, the
    tab's content is sent ahead, so that the browser draws it while the server does the rest.
    """

    number: int = 0
    session: Any = None
    edits: dict[str, Any] = Field(default={}, max_length=200)
    shown: Fingerprints = Field(default={}, max_length=5000)
    deferred_work: DeferredWork | None = None
    panel_first: bool = False


class Command(BaseModel):
    """A button's message. `text` is from the field that goes with it, and `page` is the address.

    `fields` has the value of each field in the button's dialog or form, by its id.
    """

    action: str = Field(max_length=80)
    session: Annotated[Session, BeforeValidator(lambda held: held or {})] = Session()
    id: str = Field(default="", max_length=80)
    number: int = Field(default=0, ge=0, le=2**61)
    item: str = Field(default="", max_length=1000)  # The id of a row that is not a project.
    fields: dict[str, str] = Field(default={}, max_length=200)
    text: str = ""
    page: str = Field(default="", max_length=2000)

    @property
    def project_id(self) -> str:
        """The project that the button names, or else the one that is open."""
        return self.id or (self.session.saved.id if self.session.saved else "")

    def field(self, id: str) -> str:
        return self.fields.get(id, "")

    def if_open(self, edits: dict[str, Any]) -> dict[str, Any] | None:
        """Edits for the session, if it has the button's project open."""
        return edits if self.session.saved and self.session.saved.id == self.project_id else None


def decoded(data_url: str) -> bytes:
    try:
        return base64.b64decode(data_url.partition(",")[2], validate=True)
    except ValueError:
        raise InputError("The file did not arrive whole. Upload it again.") from None
