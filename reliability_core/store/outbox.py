"""Which connection gets each project's alerts, and the messages that wait to be sent."""

from datetime import datetime
from sqlite3 import Connection
from typing import NamedTuple

from reliability_core.store import records
from reliability_core.store.records import lookup_key, stamp
from reliability_core.store.sources import ACTIVE

_COLUMNS = "analysis_id, connection_id, recipients, told, problem"


class Subscription(NamedTuple):
    """Where a project's alerts go.

    `told` is JSON for the rule on status changes. `problem` is why the last message failed.
    """

    project: str
    connection: str
    recipients: str = ""
    told: str = "{}"
    problem: str = ""


class Waiting(NamedTuple):
    id: int
    project: str
    message: str
    attempts: int


def subscription(db: Connection, project: str) -> Subscription | None:
    query = f"SELECT {_COLUMNS} FROM subscriptions WHERE analysis_id = ?"
    row = db.execute(query, [lookup_key(project)]).fetchone()
    return Subscription(*row) if row else None


def active_subscriptions(db: Connection) -> list[Subscription]:
    rows = db.execute(f"SELECT {_COLUMNS} FROM subscriptions WHERE analysis_id IN ({ACTIVE})")
    return [Subscription(*row) for row in rows]


def subscribe(db: Connection, wanted: Subscription) -> None:
    db.execute(
        f"INSERT INTO subscriptions ({_COLUMNS}) VALUES (?, ?, ?, ?, ?) ON CONFLICT (analysis_id) "
        "DO UPDATE SET (connection_id, recipients, told, problem) = (?2, ?3, ?4, ?5)",
        wanted,
    )


def unsubscribe(db: Connection, project: str) -> None:
    db.execute("DELETE FROM subscriptions WHERE analysis_id = ?", [project])


def add(db: Connection, project: str, message: str) -> None:
    """Queues a message. Call it in the event's own transaction, so that each event has one
    message."""
    db.execute(
        "INSERT INTO outbox (analysis_id, message, attempts, due) "
        "SELECT analysis_id, ?, 0, ? FROM subscriptions WHERE analysis_id = ?",
        [message, stamp(records.now()), project],
    )


def next_due(db: Connection) -> Waiting | None:
    """Returns the next message to send, or None. Each project's messages go in the order queued."""
    row = db.execute(
        "SELECT id, analysis_id, message, attempts FROM outbox WHERE due <= ? "
        "AND id IN (SELECT min(id) FROM outbox GROUP BY analysis_id) ORDER BY id",
        [stamp(records.now())],
    ).fetchone()
    return Waiting(*row) if row else None


def postpone(db: Connection, id: int, attempts: int, due: datetime) -> None:
    db.execute("UPDATE outbox SET attempts = ?, due = ? WHERE id = ?", [attempts, stamp(due), id])


def remove(db: Connection, id: int) -> None:
    db.execute("DELETE FROM outbox WHERE id = ?", [id])
