"""Projects as a whole, and the transaction that every change to one goes through.

The page, the HTTP API and background jobs write only through this package. Each write takes the
person who makes it, checks their rights, and adds to the project's history.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from sqlite3 import Connection

from reliability_core import InputError
from reliability_core.analysis.settings import validated
from reliability_core.store import Event, Project, Store, history, projects, records
from reliability_core.store.store import checked
from reliability_core.workspace import plans, reviews
from reliability_core.workspace.link_context import LinkContext
from reliability_core.workspace.person import Person, Role
from reliability_core.workspace.readings import Readings, check_import
from reliability_core.workspace.rights import require
from reliability_core.workspace.summaries import Summaries
from reliability_core.workspace.view import FileView, View


@dataclass(frozen=True)
class Change:
    """One transaction. `project` is as it stood at the start, with only its latest snapshot."""

    db: Connection
    project: Project
    person: Person

    @property
    def plan(self) -> View:
        return validated(View, self.project.latest.view)

    def log(self, what: str, earlier_plan: View | None = None) -> None:
        plan = earlier_plan.stored() if earlier_plan else None
        event = Event(records.now(), self.person.signature, what, plan)
        history.add(self.db, self.project.id, event)
        projects.raise_revision(self.db, self.project.id)

    def require_open(self) -> None:
        require_open(self.project)


def require_open(project: Project) -> None:
    if project.closed:
        raise InputError(f"The release “{project.name}” is closed. Reopen it on its Review tab.")


class Workspace:
    def __init__(self, store: Store) -> None:
        self.store, self.readings = store, Readings(store)
        self.summaries = Summaries(store, self.readings)

    @contextmanager
    def change(self, person: Person, id: str, role: Role = "editor") -> Iterator[Change]:
        """Opens a transaction on a project, after checking rights. Others wait, so do slow work
        before it."""
        require(person, role, id)
        with self.store.writing() as db:
            yield Change(db, projects.get(db, id, last=1), person)

    def upload(self, person: Person, name: str, content: bytes) -> str:
        """Stores an upload and returns its id. Only those who are given the id can see the file."""
        require(person, "viewer", person.project)
        return self.store.put_file(name, content)

    def discard(self, person: Person, file: str) -> None:
        require(person, "viewer", person.project)
        self.store.discard(file)

    def create(self, person: Person, name: str, shown: FileView, what: str = "") -> Project:
        require(person, "editor")
        plan = self.readings.pinned(FileView(file=shown.file, view=plans.first_plan(shown.view)))
        with self.store.writing():
            project = self.store.save(name, plan.file, plan.view.stored())
            self._begin(person, project, what or f"Created from {project.latest.file_name}")
        return self.summarized(project.id)

    def import_(self, person: Person, packed: bytes) -> Project:
        require(person, "editor")
        name, entries, record = checked(packed, check_import)
        reviews.parsed(record.documents)
        with self.store.writing():
            if any(each.project.name == name for each in self.store.listed(0)):
                name = f"{name[: records.MAX_NAME - 11]} (imported)"
            project = self.store.add_unpacked(name, entries, record)
            self._begin(person, project, "Imported from an analysis file")
        return self.summarized(project.id)

    def export(self, name: str, shown: FileView, id: str = "") -> bytes:
        """An analysis file that keeps the plan, and opens on what is shown."""
        own = [each for each in self.store.snapshots(id) if each.file_id == shown.file]
        plan = validated(View, own[-1].view) if own else plans.first_plan(shown.view)
        view = plans.opening_exactly_as(plan, shown.view)
        return self.store.export(name, shown.file, view.stored(), id)

    def rename(self, person: Person, id: str, name: str) -> None:
        with self.change(person, id) as change:
            was = change.project
            if (now := self.store.rename(id, was.revision, name)).name != was.name:
                change.log(f"Name: “{was.name}” → “{now.name}”")

    def delete(self, person: Person, id: str) -> None:
        with self.change(person, id) as change:
            self.store.delete(id, change.project.revision)
            change.log("Put in the bin")

    def restore(self, person: Person, id: str) -> None:
        require(person, "editor")
        with self.store.writing() as db:
            if any(each.id == id for each in self.store.bin()):
                Change(db, self.store.restore(id), person).log("Brought back from the bin")
            else:
                self.store.restore(id)  # It is back already, or this says that it is gone.

    def share(self, person: Person, shown: FileView, context: LinkContext | None = None) -> str:
        require(person, "editor")
        about = context.model_dump_json() if context else ""
        return self.store.share(shown.file, shown.view.stored(), about)

    def withdraw(self, person: Person, handle: str) -> None:
        require(person, "editor")
        self.store.withdraw(handle)

    def summarized(self, id: str) -> Project:
        """The project with its latest snapshot, whose summary is worked out while that is cheap."""
        return self.summaries.keep(self.store.open(id, last=1))

    def _begin(self, person: Person, project: Project, what: str) -> None:
        with self.change(person, project.id) as change:
            projects.set_owner(change.db, project.id, person.signature, person.id)
            change.log(what)
