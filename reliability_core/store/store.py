"""The store's operations. Each is one transaction: it happens whole or not at all."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from sqlite3 import Connection

from reliability_core.readers.limits import MAX_BYTES
from reliability_core.store import analyses, archive, files, links, records, recycle_bin, summaries
from reliability_core.store.archive import Entry
from reliability_core.store.database import Database
from reliability_core.store.errors import StoreError
from reliability_core.store.records import Deleted, File, Link, Listed, Project, Snapshot, View


class Store:
    """Any number of threads and processes may share one directory.

    A view is any JSON object. A file id is one that `put_file` gave, or "sample:" and a name.
    """

    def __init__(self, directory: str | Path) -> None:
        self._database = Database(Path(directory))
        with suppress(StoreError), self._database.writing() as db:  # A full disk still reads.
            _tidy(db)

    def put_file(self, name: str, content: bytes) -> str:
        """Keep an upload. It expires unless an analysis or a link comes to use it."""
        if len(content) > MAX_BYTES:
            raise StoreError("This file is too large to store. Export fewer rows or columns.")
        with self._database.writing() as db:
            _tidy(db, room_for=len(content))
            return files.add(db, File(name, content))

    def file(self, file_id: str) -> File:
        self.touch(file_id)
        with self._database.reading() as db:
            return files.get(db, file_id)

    def discard(self, file_id: str) -> None:
        """Drop an upload now, unless an analysis or a link uses it. Never raises."""
        with suppress(StoreError), self._database.writing() as db:
            files.discard(db, file_id)

    def touch(self, file_id: str = "") -> None:
        """Put off an upload's expiry, and drop what is past its own.

        Cheap enough for every request. It never raises, nor waits for a busy database.
        """
        with suppress(StoreError):
            with self._database.reading(patient=False) as db:
                due = files.use_is_stale(db, file_id) or recycle_bin.overdue(db)
            if due:
                with self._database.writing(patient=False) as db:
                    files.mark_used(db, file_id)
                    _tidy(db)

    def save(self, name: str, file_id: str, view: View) -> Project:
        """Always a new analysis, even if another has the same name."""
        with self._database.writing() as db:
            id = analyses.create(db, name)
            analyses.put_version(db, id, 1, file_id, view, records.now())
            return analyses.get(db, id)

    def update(self, id: str, revision: int, file_id: str, view: View) -> Project:
        """Replace the latest version's view or, given another file, add a version."""
        with self._database.writing() as db:
            latest = analyses.claim(db, id, revision).versions[-1]
            if file_id == latest.file_id:
                analyses.put_version(db, id, latest.number, file_id, view, latest.created)
            else:
                analyses.put_version(db, id, latest.number + 1, file_id, view, records.now())
            return analyses.get(db, id)

    def rename(self, id: str, revision: int, name: str) -> Project:
        with self._database.writing() as db:
            analyses.claim(db, id, revision)
            db.execute(
                "UPDATE analyses SET name = ? WHERE id = ?", (records.analysis_name(name), id)
            )
            return analyses.get(db, id)

    def delete(self, id: str, revision: int) -> None:
        """Put it in the bin."""
        with self._database.writing() as db:
            analyses.claim(db, id, revision)
            recycle_bin.add(db, id)

    def bin(self) -> tuple[Deleted, ...]:
        with self._database.reading() as db:
            return recycle_bin.listed(db)

    def restore(self, id: str) -> Project:
        with self._database.writing() as db:
            recycle_bin.restore(db, id)
            return analyses.get(db, id)

    def open(self, id: str) -> Project:
        with self._database.reading() as db:
            return analyses.get(db, id)

    def holding(self, id: str, file_id: str) -> tuple[int, ...]:
        """The numbers of the analysis's versions whose file has the same content as this one."""
        with self._database.reading() as db:
            return analyses.holding(db, id, file_id)

    def list(self) -> tuple[Project, ...]:
        """Most recently changed first."""
        with self._database.reading() as db:
            return tuple(analyses.get(db, id) for id, _ in analyses.names(db))

    def listed(self, last: int) -> tuple[Listed, ...]:
        """Every analysis, with the summaries of its `last` versions."""
        with self._database.reading() as db:
            return tuple(
                Listed(id, name, analyses.last_upload(db, id), summaries.of(db, id, last))
                for id, name in analyses.names(db)
            )

    def summaries(self, id: str, last: int = records.MAX_VERSIONS) -> dict[int, str | None]:
        with self._database.reading() as db:
            return summaries.of(db, id, last)

    def summarize(self, id: str, number: int, work: Callable[[str, str], str]) -> str:
        """Keep what `work` makes of a version's file id and view, as JSON, until they change."""
        with self._database.reading() as db:
            basis = summaries.basis(db, id, number)
        summary = work(*basis)
        with self._database.writing() as db:
            summaries.put(db, id, number, basis, summary)
        return summary

    def share(self, file_id: str, view: View) -> str:
        """The id of the link to this view, which lasts until it is withdrawn."""
        with self._database.writing() as db:
            return links.add(db, file_id, view)

    def shared(self, link_id: str) -> tuple[str, View]:
        with self._database.reading() as db:
            return links.get(db, link_id)

    def links(self) -> tuple[Link, ...]:
        with self._database.reading() as db:
            return links.listed(db)

    def withdraw(self, handle: str) -> None:
        with self._database.writing() as db:
            links.withdraw(db, handle)

    def export(self, name: str, file_id: str, view: View, id: str = "") -> bytes:
        """One file that holds this view, in its place among the versions of analysis `id`."""
        with self._database.reading() as db:
            versions = [*analyses.versions(db, id)]
        if same := [each for each in versions if each.file_id == file_id]:
            versions[versions.index(same[-1])] = replace(same[-1], view=view)
        else:
            versions.append(Snapshot(len(versions) + 1, file_id, "", view, records.now()))
        entries = (Entry(self._source(v.file_id), v.view, v.created) for v in versions)
        return archive.pack(name, entries)

    def import_(self, packed: bytes, check: Callable[[bytes | str, View], object]) -> Project:
        """Save an exported analysis as a new one.

        `check` gets each version's content (or a sample's id) and view, and raises to refuse all.
        """
        name, entries = archive.unpack(packed)
        for entry in entries:
            source = entry.source
            check(source.content if isinstance(source, File) else source, entry.view)
        with self._database.writing() as db:
            id = analyses.create(db, name)
            for number, entry in enumerate(entries, 1):
                source = entry.source
                file_id = files.add(db, source) if isinstance(source, File) else source
                analyses.put_version(db, id, number, file_id, entry.view, entry.created)
            return analyses.get(db, id)

    def _source(self, file_id: str) -> File | str:
        return file_id if records.is_sample(file_id) else self.file(file_id)


def _tidy(db: Connection, room_for: int = 0) -> None:
    recycle_bin.expire(db)
    files.expire(db, room_for)
