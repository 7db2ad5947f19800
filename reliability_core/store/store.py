"""The store's operations. Each is one transaction: it happens whole or not at all."""

import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from reliability_core.readers.limits import MAX_BYTES
from reliability_core.store import analyses, archive, files, records
from reliability_core.store.archive import Entry
from reliability_core.store.database import Database
from reliability_core.store.errors import NotFound, StoreError
from reliability_core.store.records import File, Saved, View


class Store:
    """Any number of threads and processes may share one directory.

    A view is any JSON object. A file id is one that `put_file` gave, or "sample:" and a name.
    """

    def __init__(self, directory: str | Path) -> None:
        self._database = Database(Path(directory))
        with suppress(StoreError), self._database.writing() as db:  # A full disk still reads.
            files.expire(db)

    def put_file(self, name: str, content: bytes) -> str:
        """Keep an upload. It expires unless an analysis or a link comes to use it."""
        if len(content) > MAX_BYTES:
            raise StoreError("This file is too large to store. Export fewer rows or columns.")
        with self._database.writing() as db:
            files.expire(db, room_for=len(content))
            return files.add(db, File(name, content))

    def file(self, file_id: str) -> File:
        self.touch(file_id)
        with self._database.reading() as db:
            return files.get(db, file_id)

    def touch(self, file_id: str) -> None:
        """Put off an upload's expiry. Cheap enough for every request, and never raises."""
        with suppress(StoreError):
            with self._database.reading() as db:
                stale = files.use_is_stale(db, file_id)
            if stale:
                with self._database.writing() as db:
                    files.mark_used(db, file_id)
                    files.expire(db)

    def save(self, name: str, file_id: str, view: View) -> Saved:
        """Always a new analysis, even if another has the same name."""
        with self._database.writing() as db:
            id = analyses.create(db, name)
            analyses.put_version(db, id, 1, file_id, view, records.now())
            return analyses.get(db, id)

    def update(self, id: str, revision: int, file_id: str, view: View) -> Saved:
        """Replace the latest version's view or, given another file, add a version."""
        with self._database.writing() as db:
            latest = analyses.claim(db, id, revision).versions[-1]
            if file_id == latest.file_id:
                analyses.put_version(db, id, latest.number, file_id, view, latest.created)
            else:
                analyses.put_version(db, id, latest.number + 1, file_id, view, records.now())
            return analyses.get(db, id)

    def rename(self, id: str, revision: int, name: str) -> Saved:
        with self._database.writing() as db:
            analyses.claim(db, id, revision)
            db.execute(
                "UPDATE analyses SET name = ? WHERE id = ?", (records.analysis_name(name), id)
            )
            return analyses.get(db, id)

    def delete(self, id: str, revision: int) -> None:
        """Its files become unsaved uploads again, as someone may have them on the screen."""
        with self._database.writing() as db:
            analyses.claim(db, id, revision)
            db.execute("DELETE FROM analyses WHERE id = ?", (id,))

    def open(self, id: str) -> Saved:
        with self._database.reading() as db:
            return analyses.get(db, id)

    def list(self) -> tuple[Saved, ...]:
        """Most recently changed first."""
        with self._database.reading() as db:
            rows = db.execute("SELECT id FROM analyses ORDER BY updated DESC, rowid DESC")
            return tuple(analyses.get(db, id) for (id,) in rows.fetchall())

    def share(self, file_id: str, view: View) -> str:
        """The id of a link to this view, which never changes or expires."""
        row = (records.new_id(), file_id, records.view_text(view), records.stamp(records.now()))
        with self._database.writing() as db:
            files.require(db, file_id)
            db.execute("INSERT INTO links VALUES (?, ?, ?, ?)", row)
        return row[0]

    def shared(self, link_id: str) -> tuple[str, View]:
        with self._database.reading() as db:
            query = "SELECT file_id, view FROM links WHERE id = ?"
            row = db.execute(query, (records.lookup_key(link_id),)).fetchone()
        if not row:
            raise NotFound("This link is not known here. Check that all of it was copied.")
        return row[0], json.loads(row[1])

    def export(self, name: str, versions: Iterable[tuple[str, View]]) -> bytes:
        """One file that holds these pairs of file id and view, saved or not."""
        entries = (Entry(self._source(id), view, records.now()) for id, view in versions)
        return archive.pack(name, entries)

    def export_saved(self, id: str) -> bytes:
        saved = self.open(id)
        entries = (Entry(self._source(v.file_id), v.view, v.created) for v in saved.versions)
        return archive.pack(saved.name, entries)

    def import_(self, packed: bytes, check: Callable[[bytes | str, View], object]) -> Saved:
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
