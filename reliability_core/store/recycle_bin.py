"""The bin, from which a deleted project can be restored until it expires."""

from datetime import datetime
from sqlite3 import Connection

from reliability_core.store import files, records
from reliability_core.store.errors import NotFound
from reliability_core.store.records import BIN_TIME, Deleted, stamp


def add(db: Connection, id: str) -> None:
    db.execute("UPDATE analyses SET deleted = ? WHERE id = ?", (stamp(records.now()), id))


def listed(db: Connection) -> tuple[Deleted, ...]:
    query = "SELECT id, name, deleted FROM analyses WHERE deleted >= ? ORDER BY deleted DESC"
    rows = db.execute(query, (_oldest(),))
    return tuple(Deleted(id, name, datetime.fromisoformat(when)) for id, name, when in rows)


def restore(db: Connection, id: str) -> None:
    query = "UPDATE analyses SET deleted = NULL WHERE id = ? AND (deleted IS NULL OR deleted >= ?)"
    if not db.execute(query, (records.lookup_key(id), _oldest())).rowcount:
        raise NotFound(f"This project is gone. The bin keeps one for {BIN_TIME.days} days.")


def overdue(db: Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM analyses WHERE deleted < ?", (_oldest(),)).fetchone())


def expire(db: Connection) -> None:
    """Deletes the expired projects and their files, except files that a link or another project
    uses."""
    oldest = (_oldest(),)
    query = "SELECT file_id FROM analyses JOIN versions ON id = analysis_id WHERE deleted < ?"
    theirs = db.execute(query, oldest).fetchall()
    db.execute("DELETE FROM analyses WHERE deleted < ?", oldest)
    for (file_id,) in theirs:
        files.discard(db, file_id)


def _oldest() -> str:
    return stamp(records.now() - BIN_TIME)
