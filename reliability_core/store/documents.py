"""A project's JSON texts, such as reviews and actions. Each kind is numbered from 1."""

from sqlite3 import Connection

from reliability_core.store import records

Documents = dict[str, list[str]]


def add(db: Connection, id: str, kind: str, body: str) -> int:
    query = "SELECT count(*) + 1 FROM documents WHERE analysis_id = ? AND kind = ?"
    (number,) = db.execute(query, (id, kind)).fetchone()
    db.execute("INSERT INTO documents VALUES (?, ?, ?, ?)", (id, kind, number, body))
    return int(number)


def replace(db: Connection, id: str, kind: str, number: int, body: str) -> None:
    query = "UPDATE documents SET body = ? WHERE analysis_id = ? AND kind = ? AND number = ?"
    db.execute(query, (body, id, kind, number))


def of(db: Connection, id: str) -> Documents:
    """Returns a project's documents by kind, each kind in the order of its numbers."""
    found: Documents = {}
    query = "SELECT kind, body FROM documents WHERE analysis_id = ? ORDER BY kind, number"
    for kind, body in db.execute(query, (records.lookup_key(id),)):
        found.setdefault(kind, []).append(body)
    return found
