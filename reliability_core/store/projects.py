"""Projects and their snapshots, inside a transaction that the caller holds."""

import json
from datetime import date, datetime
from sqlite3 import Connection

from reliability_core.store import files, records
from reliability_core.store.errors import Conflict, NotFound
from reliability_core.store.records import Project, Refusal, Snapshot, View, stamp

ALL = -1


def create(db: Connection, name: str) -> str:
    row = (records.new_id(), records.project_name(name), stamp(records.now()))
    db.execute("INSERT INTO analyses (id, name, revision, updated) VALUES (?, ?, 1, ?)", row)
    return row[0]


def get(db: Connection, id: str, last: int = ALL) -> Project:
    """Returns a project with its `last` snapshots, not counting those that were removed."""
    query = """SELECT name, revision, updated, owner, owner_id, closed, refusal, refused
        FROM analyses WHERE id = ? AND deleted IS NULL"""
    if not (row := db.execute(query, (records.lookup_key(id),)).fetchone()):
        raise NotFound(
            "This project is not on the server. If it was deleted, look in the bin under Projects."
        )
    name, revision, updated, owner, owner_id, closed, refusal, refused = row
    return Project(
        *(id, name, revision, datetime.fromisoformat(updated), snapshots(db, id, last)),
        owner=owner,
        owner_id=owner_id,
        closed=closed and datetime.fromisoformat(closed),
        refusal=refusal and Refusal(refusal, datetime.fromisoformat(refused)),
    )


def ids(db: Connection) -> list[str]:
    """Returns the ids of the projects outside the bin, most recently changed first."""
    query = "SELECT id FROM analyses WHERE deleted IS NULL ORDER BY updated DESC, rowid DESC"
    return [id for (id,) in db.execute(query)]


def last_upload(db: Connection, id: str) -> date | None:
    query = """SELECT date(created, 'localtime') FROM versions WHERE analysis_id = ? AND NOT removed
        ORDER BY number DESC LIMIT 1"""
    row = db.execute(query, (id,)).fetchone()
    return date.fromisoformat(row[0]) if row and row[0] else None


def claim(db: Connection, id: str, revision: int) -> Project:
    """Raises the revision and returns the project as it was. Raises Conflict if `revision` is
    outdated."""
    project = get(db, id, last=1)
    if project.revision != revision:
        raise Conflict("Someone else changed this project just now. Look at it, and try again.")
    raise_revision(db, id)
    return project


def raise_revision(db: Connection, id: str) -> None:
    query = "UPDATE analyses SET revision = revision + 1, updated = ? WHERE id = ?"
    db.execute(query, (stamp(records.now()), id))


def set_owner(db: Connection, id: str, name: str, owner_id: str) -> None:
    db.execute("UPDATE analyses SET owner = ?, owner_id = ? WHERE id = ?", (name, owner_id, id))


def set_closed(db: Connection, id: str, when: datetime | None) -> None:
    db.execute("UPDATE analyses SET closed = ? WHERE id = ?", (when and stamp(when), id))


def set_refusal(db: Connection, id: str, reason: str | None) -> None:
    row = (reason and records.storable(reason), reason and stamp(records.now()), id)
    db.execute("UPDATE analyses SET refusal = ?, refused = ? WHERE id = ?", row)


def add_snapshot(
    db: Connection, id: str, file_id: str, view: View, created: datetime, number: int = 0
) -> int:
    """Adds a snapshot and returns its number, which is the next one unless `number` is given."""
    files.require(db, file_id)
    (highest,) = db.execute(
        "SELECT max(number) FROM versions WHERE analysis_id = ?", (id,)
    ).fetchone()
    number = number or (highest or 0) + 1
    db.execute(
        "INSERT INTO versions (analysis_id, number, file_id, view, created) VALUES (?, ?, ?, ?, ?)",
        (id, number, file_id, records.view_text(view), stamp(created)),
    )
    return number


def set_view(db: Connection, id: str, number: int, view: View) -> None:
    query = "UPDATE versions SET view = ?, summary = NULL WHERE analysis_id = ? AND number = ?"
    db.execute(query, (records.view_text(view), id, number))


def mark(db: Connection, id: str, number: int, *, removed: bool, pulled: bool) -> None:
    query = "UPDATE versions SET removed = ?, pulled = ? WHERE analysis_id = ? AND number = ?"
    db.execute(query, (removed, pulled, id, number))


def drop_snapshot(db: Connection, id: str, snapshot: Snapshot) -> None:
    """Deletes a snapshot permanently, and its file unless something else uses that."""
    db.execute("DELETE FROM versions WHERE analysis_id = ? AND number = ?", (id, snapshot.number))
    files.discard(db, snapshot.file_id)


def holding(db: Connection, id: str, file_id: str) -> tuple[int, ...]:
    """The numbers of the snapshots whose file has the same content as this one."""
    query = """SELECT number FROM files CROSS JOIN versions INDEXED BY versions_by_file
        ON id = file_id WHERE analysis_id = ? AND NOT removed
        AND digest = (SELECT digest FROM files WHERE id = ?) ORDER BY number"""
    keys = records.lookup_key(id), records.lookup_key(file_id)
    return tuple(number for (number,) in db.execute(query, keys))


def snapshots(
    db: Connection, id: str, last: int = ALL, with_removed: bool = False
) -> tuple[Snapshot, ...]:
    """Returns a project's `last` snapshots, oldest first, even if the project is in the bin."""
    where = "(? OR NOT removed) ORDER BY number DESC LIMIT ?"
    return _select(db, id, where, with_removed, last)[::-1]


def snapshot(db: Connection, id: str, number: int) -> Snapshot:
    if not 0 < number < 2**62 or not (found := _select(db, id, "number = ?", number)):
        raise NotFound(f"This project has no snapshot {number}. Open it from Projects.")
    return found[0]


def _select(db: Connection, id: str, where: str, *values: int) -> tuple[Snapshot, ...]:
    query = f"""SELECT number, file_id, name, view, created, digest, removed, pulled
        FROM versions JOIN files ON id = file_id WHERE analysis_id = ? AND {where}"""
    rows = db.execute(query, (records.lookup_key(id), *values))
    return tuple(
        Snapshot(n, file, name, _view(view), datetime.fromisoformat(at), digest, *map(bool, marks))
        for n, file, name, view, at, digest, *marks in rows
    )


def _view(text: str) -> View:
    """Parses a stored view. A damaged one is only marked, so its project can be renamed or
    deleted."""
    try:
        return dict(json.loads(text))
    except (TypeError, ValueError):
        return {"damaged": True}
