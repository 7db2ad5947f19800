"""Saved analyses and their versions, inside a transaction that the caller holds."""

import json
from datetime import date, datetime
from sqlite3 import Connection

from reliability_core.store import files, records
from reliability_core.store.errors import Conflict, NotFound, StoreError
from reliability_core.store.records import MAX_VERSIONS, Project, Snapshot, View, stamp


def create(db: Connection, name: str) -> str:
    row = (records.new_id(), records.analysis_name(name), stamp(records.now()))
    db.execute("INSERT INTO analyses VALUES (?, ?, 1, ?, NULL)", row)
    return row[0]


def get(db: Connection, id: str) -> Project:
    query = "SELECT name, revision, updated FROM analyses WHERE id = ? AND deleted IS NULL"
    if not (row := db.execute(query, (records.lookup_key(id),)).fetchone()):
        raise NotFound(
            "This analysis is not on the server. If it was deleted, look in the bin under Projects."
        )
    name, revision, updated = row
    return Project(id, name, revision, datetime.fromisoformat(updated), versions(db, id))


def names(db: Connection) -> list[tuple[str, str]]:
    """The id and name of each, most recently changed first."""
    query = "SELECT id, name FROM analyses WHERE deleted IS NULL ORDER BY updated DESC, rowid DESC"
    return db.execute(query).fetchall()


def last_upload(db: Connection, id: str) -> date | None:
    query = "SELECT date(max(created), 'localtime') FROM versions WHERE analysis_id = ?"
    (day,) = db.execute(query, (id,)).fetchone()
    return date.fromisoformat(day) if day else None


def claim(db: Connection, id: str, revision: int) -> Project:
    """Begin a change to the revision that the caller saw, and give what it holds."""
    saved = get(db, id)
    if saved.revision != revision:
        raise Conflict(
            "Someone else changed this analysis after you opened it. "
            "Reopen it to see their work, or save yours as a new analysis."
        )
    query = "UPDATE analyses SET revision = revision + 1, updated = ? WHERE id = ?"
    db.execute(query, (stamp(records.now()), id))
    return saved


def put_version(
    db: Connection, id: str, number: int, file_id: str, view: View, created: datetime
) -> None:
    if number > MAX_VERSIONS:
        raise StoreError(f"An analysis holds {MAX_VERSIONS} versions. Save this as a new one.")
    files.require(db, file_id)
    row = (id, number, file_id, records.view_text(view), stamp(created))
    db.execute("INSERT OR REPLACE INTO versions VALUES (?, ?, ?, ?, ?, NULL)", row)


def holding(db: Connection, id: str, file_id: str) -> tuple[int, ...]:
    """The numbers of the versions whose file has the same content as this one."""
    query = """SELECT number FROM versions JOIN files ON id = file_id WHERE analysis_id = ?
        AND digest = (SELECT digest FROM files WHERE id = ?) ORDER BY number"""
    keys = records.lookup_key(id), records.lookup_key(file_id)
    return tuple(number for (number,) in db.execute(query, keys))


def versions(db: Connection, id: str) -> tuple[Snapshot, ...]:
    """Also of an analysis in the bin."""
    query = """SELECT number, file_id, name, view, created FROM versions JOIN files ON id = file_id
        WHERE analysis_id = ? ORDER BY number"""
    return tuple(
        Snapshot(number, file_id, name, _view(view), datetime.fromisoformat(created))
        for number, file_id, name, view, created in db.execute(query, (records.lookup_key(id),))
    )


def _view(text: str) -> View:
    """A damaged view will not open, but its analysis must still be renamed or deleted."""
    try:
        return dict(json.loads(text))
    except (TypeError, ValueError):
        return {"damaged": True}
