"""A short text kept with each snapshot, so that a list of projects need not open any."""

from sqlite3 import Connection

from reliability_core.store import records
from reliability_core.store.errors import NotFound

_VERSION = "analysis_id = ? AND number = ?"


def of(db: Connection, id: str, last: int) -> dict[int, str | None]:
    """Returns the summaries of a project's `last` snapshots by number, oldest first."""
    query = """SELECT number, summary FROM versions WHERE analysis_id = ? AND NOT removed
        ORDER BY number DESC LIMIT ?"""
    return dict(reversed(db.execute(query, (records.lookup_key(id), last)).fetchall()))


def basis(db: Connection, id: str, number: int) -> tuple[str, str]:
    query = f"SELECT file_id, view FROM versions WHERE {_VERSION}"
    if not (row := db.execute(query, (records.lookup_key(id), number)).fetchone()):
        raise NotFound("This project is no longer on the server.")
    return row[0], row[1]


def put(db: Connection, id: str, number: int, made_from: tuple[str, str], summary: str) -> None:
    """Stores a summary, unless the snapshot was saved again while the summary was being made."""
    query = f"UPDATE versions SET summary = ? WHERE {_VERSION} AND file_id = ? AND view = ?"
    db.execute(query, (summary, id, number, *made_from))
