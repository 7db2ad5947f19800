"""All that one browser tab is working on. The browser holds it and sends it with each request."""

from typing import Annotated, Any

from pydantic import Field

from reliability_core import ReadOptions, Settings
from reliability_core.analysis.settings import validated
from reliability_core.store import SAMPLE_PREFIX, Project
from reliability_core.workspace import opening_sample
from reliability_core.workspace.view import Stored, View

Id = Annotated[str, Field(max_length=80)]


class OpenProject(Stored):
    """The saved analysis that the session was opened from, as it was then."""

    id: Id
    revision: int = Field(ge=0, le=2**62)
    name: str = Field(max_length=400)

    @classmethod
    def to(cls, saved: Project) -> "OpenProject":
        return cls(id=saved.id, revision=saved.revision, name=saved.name)


class PendingFile(Stored):
    """A file that is to replace the one on the session, once it can be read."""

    file: Id
    reading: ReadOptions = ReadOptions()
    new_version: bool = False


class Session(Stored):
    """An empty session holds the opening sample."""

    file: Id = SAMPLE_PREFIX + opening_sample.KEY
    view: View = opening_sample.VIEW
    saved: OpenProject | None = None
    pending: PendingFile | None = None
    news: str = Field(default="", max_length=1000)

    def with_settings(self, **changes: Any) -> "Session":
        settings = validated(Settings, self.view.settings.model_dump() | changes)
        return self.model_copy(update={"view": self.view.model_copy(update={"settings": settings})})
