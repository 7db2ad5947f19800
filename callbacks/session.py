"""All that one browser tab is working on. The browser holds it and sends it with each request."""

from pydantic import Field

from components.page_data import PageData
from reliability_core import ReadOptions
from reliability_core.store import SAMPLE_PREFIX, Project
from reliability_core.workspace import opening_sample
from reliability_core.workspace.view import FileView, Id, Stored, View
from reliability_core.workspace.workspace import Workspace


class OpenProject(Stored):
    """The project that the session was opened from, as it was then."""

    id: Id
    revision: int = Field(ge=0, le=2**62)
    name: str = Field(max_length=400)

    @classmethod
    def to(cls, saved: Project) -> "OpenProject":
        return cls(id=saved.id, revision=saved.revision, name=saved.name)


class PendingFile(Stored):
    """A file that is to replace the session's own, once it can be read."""

    file: Id
    reading: ReadOptions = ReadOptions()
    new_version: bool = False


class Session(FileView):
    """An empty session holds the opening sample."""

    file: Id = SAMPLE_PREFIX + opening_sample.KEY
    view: View = opening_sample.VIEW
    saved: OpenProject | None = None
    pending: PendingFile | None = None

    def page_data(self, workspace: Workspace) -> PageData:
        """Raises InputError unless the session can be shown."""
        name, reading, analysis = workspace.readings.analysed(self)
        return PageData(self.saved.name if self.saved else name, reading, analysis)
