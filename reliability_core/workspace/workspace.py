"""Every write to the store. The page, the HTTP API and background jobs all come through here."""

# ruff: noqa: ARG002 (each write takes the person who makes it)

from typing import NamedTuple

from reliability_core import InputError
from reliability_core.readers import ReadError
from reliability_core.store import Project, Store
from reliability_core.workspace import carry_over
from reliability_core.workspace.person import Person
from reliability_core.workspace.readings import Readings, check_import
from reliability_core.workspace.summaries import Summaries
from reliability_core.workspace.view import FileView


class Draft(NamedTuple):
    """What someone made of a new file on the page, from which revision and from which file."""

    shown: FileView
    revision: int
    earlier_file: str


class Added(NamedTuple):
    """`number` is the snapshot that holds the file. It `is_new` unless the project had it."""

    project: Project
    shown: FileView
    number: int
    is_new: bool


class Workspace:
    """Read from `store`, but write only through these methods."""

    def __init__(self, store: Store) -> None:
        self.store, self.readings = store, Readings(store)
        self.summaries = Summaries(store, self.readings)

    def upload(self, person: Person, name: str, content: bytes) -> str:
        return self.store.put_file(name, content)

    def discard(self, person: Person, file: str) -> None:
        self.store.discard(file)

    def create(self, person: Person, name: str, shown: FileView) -> Project:
        return self.summaries.keep(self.store.save(name, shown.file, shown.view.stored()))

    def save(self, person: Person, id: str, revision: int, shown: FileView) -> Project:
        return self.summaries.keep(self.store.update(id, revision, shown.file, shown.view.stored()))

    def rename(self, person: Person, id: str, revision: int, name: str) -> Project:
        return self.store.rename(id, revision, name)

    def delete(self, person: Person, id: str, revision: int) -> None:
        self.store.delete(id, revision)

    def restore(self, person: Person, id: str) -> None:
        self.store.restore(id)

    def share(self, person: Person, shown: FileView) -> str:
        return self.store.share(shown.file, shown.view.stored())

    def withdraw(self, person: Person, handle: str) -> None:
        self.store.withdraw(handle)

    def import_(self, person: Person, packed: bytes) -> Project:
        return self.summaries.keep(self.store.import_(packed, check_import))

    def add_snapshot(self, person: Person, id: str, file: str, draft: Draft | None = None) -> Added:
        """Without a `draft` nobody is watching, so the file must fit the stored plan as it is."""
        project = self.store.open(id)
        latest, held = project.versions[-1], self.store.holding(id, file)
        shown = draft.shown if draft else self._unattended(project, file)
        if draft:  # A person may go back to an older file. A job that is run again may not.
            current = latest.file_id in (draft.earlier_file, file)
            held = tuple(number for number in held if current and number == latest.number)
        if held:
            return Added(project, shown, held[-1], is_new=False)
        project = self.save(person, id, draft.revision if draft else project.revision, shown)
        return Added(project, shown, project.versions[-1].number, is_new=True)

    def _unattended(self, project: Project, file: str) -> FileView:
        before = self.readings.of_snapshot(project.versions[-1])
        options = before.view.reading.for_new_export()
        _, reading = self.readings.read(file, options)
        if isinstance(reading, ReadError):
            settle = " Upload it once on the page, as a new version, to answer that."
            raise InputError(f"{reading}{settle if reading.controls else ''}")
        was, now = self.readings.analysed(before).reading.data.clock, reading.data.clock
        if (was.unit, was.dated) != (now.unit, now.dated):
            raise InputError(
                "This file measures time in another way than the last one, so the dates and costs "
                "would change their meaning. Upload it once on the page, as a new version."
            )
        carried = carry_over.to_same_project(self.readings, before, file, options)
        return self.readings.pinned(carried)
