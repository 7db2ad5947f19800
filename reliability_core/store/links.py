"""Links, each to one view of one file, inside a transaction that the caller holds."""

import json
from datetime import datetime
from sqlite3 import Connection

from reliability_core.store import files, records
from reliability_core.store.errors import NotFound
from reliability_core.store.records import Link, View


def add(db: Connection, file_id: str, view: View, context: str) -> str:
    """Adds a link and returns its id. A view that already has a link gets the same id."""
    shown = (file_id, records.view_text(view), context)
    files.require(db, file_id)
    query = "SELECT id FROM links WHERE file_id = ? AND view = ? AND context = ?"
    if row := db.execute(query, shown).fetchone():
        return str(row[0])
    id = records.new_id()
    db.execute(
        "INSERT INTO links (id, file_id, view, context, created) VALUES (?, ?, ?, ?, ?)",
        (id, *shown, records.stamp(records.now())),
    )
    return id


def get(db: Connection, id: str) -> tuple[str, View]:
    query = "SELECT file_id, view FROM links WHERE id = ?"
    if not (row := db.execute(query, (records.lookup_key(id),)).fetchone()):
        raise NotFound("This link was withdrawn, or not all of it was copied. Ask for a new one.")
    return row[0], json.loads(row[1])


def context(db: Connection, id: str) -> str:
    row = db.execute("SELECT context FROM links WHERE id = ?", (records.lookup_key(id),)).fetchone()
    return str(row[0]) if row else ""


def listed(db: Connection) -> tuple[Link, ...]:
    """Returns every link, newest first."""
    query = """SELECT links.id, file_id, files.name, created, (
            SELECT name FROM analyses JOIN versions ON analyses.id = analysis_id
            WHERE versions.file_id = links.file_id AND deleted IS NULL
        ) FROM links JOIN files ON files.id = file_id ORDER BY created DESC"""
    return tuple(
        Link(id, handle(id), file_id, name, analysis, datetime.fromisoformat(created))
        for id, file_id, name, created, analysis in db.execute(query)
    )


def withdraw(db: Connection, wanted: str) -> None:
    """Deletes the link with this handle. Its file stays as an unsaved upload, as it may still be
    open."""
    for (id,) in db.execute("SELECT id FROM links").fetchall():
        if handle(id) == wanted:
            db.execute("DELETE FROM links WHERE id = ?", (id,))


def handle(id: str) -> str:
    return records.digest(id.encode())[:32]
