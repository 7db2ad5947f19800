"""Who is signed in, inside a transaction that the caller holds. A session ends at a fixed time."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from sqlite3 import Connection

from reliability_core.store import records


@dataclass(frozen=True)
class SignedIn:
    """One person, in however many browsers. `since` is their latest sign-in."""

    id: str
    name: str
    since: datetime


def start(db: Connection, digest: str, id: str, name: str, details: str, lasts: timedelta) -> None:
    """Stores a new session. `digest` is a hash of the browser's cookie, and `details` is any
    text."""
    now = records.now()
    db.execute("DELETE FROM sessions WHERE expires <= ?", (records.stamp(now),))
    row = (digest, id, name, details, records.stamp(now), records.stamp(now + lasts))
    db.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?, ?)", row)


def details(db: Connection, digest: str) -> str | None:
    query = "SELECT details FROM sessions WHERE digest = ? AND expires > ?"
    row = db.execute(query, (digest, records.stamp(records.now()))).fetchone()
    return str(row[0]) if row else None


def people(db: Connection) -> tuple[SignedIn, ...]:
    query = """SELECT person_id, name, max(started) FROM sessions WHERE expires > ?
        GROUP BY person_id ORDER BY name COLLATE NOCASE"""
    rows = db.execute(query, (records.stamp(records.now()),))
    return tuple(SignedIn(id, name, datetime.fromisoformat(since)) for id, name, since in rows)


def end(db: Connection, digest: str) -> None:
    db.execute("DELETE FROM sessions WHERE digest = ?", (digest,))


def end_all(db: Connection, id: str) -> None:
    db.execute("DELETE FROM sessions WHERE person_id = ?", (id,))
