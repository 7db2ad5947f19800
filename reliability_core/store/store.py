"""The store's operations. Each is one transaction: it happens whole or not at all."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from sqlite3 import Connection

from reliability_core.readers.limits import MAX_BYTES
from reliability_core.store import (
    archive,
    documents,
    files,
    history,
    links,
    projects,
    records,
    recycle_bin,
    summaries,
)
from reliability_core.store.archive import Entry, Record
from reliability_core.store.database import Database
from reliability_core.store.documents import Documents
from reliability_core.store.errors import StoreError
from reliability_core.store.projects import ALL
from reliability_core.store.records import (
    Deleted,
    Event,
    File,
    Link,
    Listed,
    Project,
    Snapshot,
    View,
)


class Store:
    """The database of projects. Any number of threads and processes may share one directory.

    A view is any JSON object. A file id is one that `put_file` gave, or "sample:" and a name.
    """

    def __init__(self, directory: str | Path) -> None:
        self.directory = Path(directory)
        database = Database(self.directory)
        # Several operations inside one `writing` block happen together or not at all.
        self.reading, self.writing = database.reading, database.writing
        with suppress(StoreError), self.writing() as db:  # A full disk still reads.
            _tidy(db)

    def put_file(self, name: str, content: bytes) -> str:
        """Keep an upload. It expires unless a project or a link comes to use it."""
        if len(content) > MAX_BYTES:
            raise StoreError("This file is too large to store. Export fewer rows or columns.")
        with self.writing() as db:
            _tidy(db, room_for=len(content))
            return files.add(db, File(name, content))

    def file(self, file_id: str) -> File:
        self.touch(file_id)
        with self.reading() as db:
            return files.get(db, file_id)

    def discard(self, file_id: str) -> None:
        """Drop an upload now, unless a project or a link uses it. Never raises."""
        with suppress(StoreError), self.writing() as db:
            files.discard(db, file_id)

    def touch(self, file_id: str = "") -> None:
        """Delays an upload's expiry, and deletes whatever has expired.

        Cheap enough for every request. It never raises, nor waits for a busy database.
        """
        with suppress(StoreError):
            with self.reading(patient=False) as db:
                due = files.use_is_stale(db, file_id) or recycle_bin.overdue(db)
            if due:
                with self.writing(patient=False) as db:
                    files.mark_used(db, file_id)
                    _tidy(db)

    def save(self, name: str, file_id: str, view: View) -> Project:
        """Creates a new project, even if another has the same name."""
        with self.writing() as db:
            id = projects.create(db, name)
            projects.add_snapshot(db, id, file_id, view, records.now())
            return projects.get(db, id)

    def update(self, id: str, revision: int, file_id: str, view: View, last: int = ALL) -> Project:
        """Replace the latest snapshot's view or, given another file, add a snapshot."""
        with self.writing() as db:
            latest = projects.claim(db, id, revision).latest
            if file_id == latest.file_id:
                projects.set_view(db, id, latest.number, view)
            else:
                projects.add_snapshot(db, id, file_id, view, records.now())
            return projects.get(db, id, last)

    def rename(self, id: str, revision: int, name: str) -> Project:
        with self.writing() as db:
            projects.claim(db, id, revision)
            row = records.project_name(name), id
            db.execute("UPDATE analyses SET name = ? WHERE id = ?", row)
            return projects.get(db, id)

    def delete(self, id: str, revision: int) -> None:
        """Puts a project in the bin."""
        with self.writing() as db:
            projects.claim(db, id, revision)
            recycle_bin.add(db, id)

    def bin(self) -> tuple[Deleted, ...]:
        with self.reading() as db:
            return recycle_bin.listed(db)

    def restore(self, id: str) -> Project:
        with self.writing() as db:
            recycle_bin.restore(db, id)
            return projects.get(db, id)

    def open(self, id: str, last: int = ALL) -> Project:
        """Returns a project with all its snapshots, or only the `last` few."""
        with self.reading() as db:
            return projects.get(db, id, last)

    def snapshot(self, id: str, number: int) -> Snapshot:
        with self.reading() as db:
            return projects.snapshot(db, id, number)

    def snapshots(self, id: str) -> tuple[Snapshot, ...]:
        """Returns all of a project's snapshots, including those that were removed."""
        with self.reading() as db:
            return projects.snapshots(db, id, with_removed=True)

    def history(self, id: str) -> tuple[Event, ...]:
        with self.reading() as db:
            return history.of(db, id)

    def documents(self, id: str) -> Documents:
        with self.reading() as db:
            return documents.of(db, id)

    def holding(self, id: str, file_id: str) -> tuple[int, ...]:
        """The numbers of the project's snapshots whose file has the same content as this one."""
        with self.reading() as db:
            return projects.holding(db, id, file_id)

    def list(self) -> tuple[Project, ...]:
        """Returns the projects, most recently changed first."""
        with self.reading() as db:
            return tuple(projects.get(db, id) for id in projects.ids(db))

    def listed(self, last: int) -> tuple[Listed, ...]:
        """Every project, with the summaries of its `last` snapshots."""
        with self.reading() as db:
            return tuple(
                Listed(
                    projects.get(db, id, 0),
                    projects.last_upload(db, id),
                    summaries.of(db, id, last),
                )
                for id in projects.ids(db)
            )

    def summaries(self, id: str, last: int = ALL) -> dict[int, str | None]:
        with self.reading() as db:
            return summaries.of(db, id, last)

    def summarize(self, id: str, number: int, work: Callable[[str, str], str]) -> str:
        """Stores and returns the JSON that `work` makes from a snapshot's file id and view. It is
        kept until they change."""
        with self.reading() as db:
            basis = summaries.basis(db, id, number)
        summary = work(*basis)
        with self.writing() as db:
            summaries.put(db, id, number, basis, summary)
        return summary

    def share(self, file_id: str, view: View, context: str = "") -> str:
        """The id of the link to this view, which lasts until it is withdrawn."""
        with self.writing() as db:
            return links.add(db, file_id, view, context)

    def shared(self, link_id: str) -> tuple[str, View]:
        with self.reading() as db:
            return links.get(db, link_id)

    def link_context(self, link_id: str) -> str:
        with self.reading() as db:
            return links.context(db, link_id)

    def links(self) -> tuple[Link, ...]:
        with self.reading() as db:
            return links.listed(db)

    def withdraw(self, handle: str) -> None:
        with self.writing() as db:
            links.withdraw(db, handle)

    def export(self, name: str, file_id: str, view: View, id: str = "") -> bytes:
        """One file with all of project `id`, whose latest snapshot is this file and view."""
        with self.reading() as db:
            kept = [*projects.snapshots(db, id, with_removed=True)]
            closed = projects.get(db, id, last=0).closed if id in projects.ids(db) else None
            events = [*history.of(db, id)]
            record = Record(history=events, documents=documents.of(db, id), closed=closed)
        if same := [at for at, each in enumerate(kept) if each.file_id == file_id]:
            kept[same[-1] :] = [
                replace(kept[same[-1]], view=view, removed=False),
                *(each for each in kept[same[-1] + 1 :] if each.removed),
            ]
        else:
            kept.append(Snapshot(0, file_id, "", view, records.now()))
        entries = (
            Entry(self._source(s.file_id), s.view, s.created, s.number, s.removed, s.pulled)
            for s in kept
        )
        return archive.pack(name, entries, record)

    def import_(self, packed: bytes, check: Callable[[bytes | str, View], object]) -> Project:
        """Save an analysis file as a new project.

        `check` gets each snapshot's content (or a sample's id) and view, and raises to refuse all.
        """
        return self.add_unpacked(*checked(packed, check))

    def add_unpacked(self, name: str, entries: Sequence[Entry], record: Record) -> Project:
        with self.writing() as db:
            id = projects.create(db, name)
            for each in entries:
                source = each.source
                file_id = files.add(db, source) if isinstance(source, File) else source
                projects.add_snapshot(db, id, file_id, each.view, each.created, each.number)
                projects.mark(db, id, each.number, removed=each.removed, pulled=each.pulled)
            for event in reversed(record.history):
                history.add(db, id, event)
            for kind, bodies in record.documents.items():
                for body in bodies:
                    documents.add(db, id, kind, body)
            projects.set_closed(db, id, record.closed)
            return projects.get(db, id)

    def _source(self, file_id: str) -> File | str:
        return file_id if records.is_sample(file_id) else self.file(file_id)


def checked(
    packed: bytes, check: Callable[[bytes | str, View], object]
) -> tuple[str, list[Entry], Record]:
    name, entries, record = archive.unpack(packed)
    for each in entries:
        if not each.removed:
            check(each.source.content if isinstance(each.source, File) else each.source, each.view)
    return name, entries, record


def _tidy(db: Connection, room_for: int = 0) -> None:
    recycle_bin.expire(db)
    files.expire(db, room_for)
