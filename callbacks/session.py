"""All that one browser tab is working on. The browser holds it and sends it with each request."""

from pydantic import Field, field_validator

from components.page_data import PageData
from reliability_core import ReadOptions
from reliability_core.store import SAMPLE_PREFIX, Project
from reliability_core.workspace import opening_sample
from reliability_core.workspace.view import FileView, Id, Stored, View
from reliability_core.workspace.workspace import Workspace


class OpenProject(Stored):
    """The project that the session has open. `base` is the plan that its view was made from."""

    id: Id
    revision: int = Field(ge=0, le=2**62)
    name: str = Field(max_length=400)
    base: View

    @classmethod
    def to(cls, project: Project, base: View) -> "OpenProject":
        return cls(id=project.id, revision=project.revision, name=project.name, base=base)


class OlderSnapshot(Stored):
    """Where the session's file comes from, if it is not the latest of its project."""

    project: Id
    number: int = Field(ge=1, le=10**9)


class PendingFile(Stored):
    """A file that waits for an answer: how to read it, or what to do with it.

    `new_version` says that it is meant as the project's next snapshot.
    """

    file: Id
    reading: ReadOptions = ReadOptions()
    new_version: bool = False


class Session(FileView):
    """One browser tab's state, by default the opening sample. `link` is the link it was opened
    from."""

    file: Id = SAMPLE_PREFIX + opening_sample.KEY
    view: View = opening_sample.VIEW
    saved: OpenProject | None = None
    link: Id | None = None
    older: OlderSnapshot | None = None
    pending: PendingFile | None = None

    @field_validator("saved", mode="before")
    @classmethod
    def _with_base(cls, saved: object) -> object:
        """Detaches a session from before 0.3 from its project, so that the open tab keeps its
        work."""
        return None if isinstance(saved, dict) and "base" not in saved else saved

    def page_data(self, workspace: Workspace) -> PageData:
        """Returns the file's analysis under the view, without its drill-down. May raise
        InputError."""
        name, reading, analysis = workspace.readings.analysed(self)
        return PageData(self.saved.name if self.saved else name, reading, analysis)
