"""The servers that an administrator lets Faultcast call: trackers, mail servers and webhooks."""

import sqlite3
from dataclasses import astuple, dataclass, field

from reliability_core.store.errors import NotFound
from reliability_core.store.records import lookup_key

_COLUMNS = "id, kind, name, address, user, sender, signed_in_as, secret"


@dataclass(frozen=True)
class Connection:
    """A stored connection. `secret` is encrypted. A webhook's URL is secret, so `address` is its
    host."""

    id: str
    kind: str
    name: str
    address: str
    user: str
    sender: str
    signed_in_as: str
    secret: bytes = field(repr=False)


def listed(db: sqlite3.Connection) -> list[Connection]:
    rows = db.execute(f"SELECT {_COLUMNS} FROM connections ORDER BY name COLLATE NOCASE")
    return [Connection(*row) for row in rows]


def get(db: sqlite3.Connection, id: str | None) -> Connection:
    row = db.execute(
        f"SELECT {_COLUMNS} FROM connections WHERE id = ?", [lookup_key(id)]
    ).fetchone()
    if row is None:
        raise NotFound("The connection has been removed. Choose another one.")
    return Connection(*row)


def put(db: sqlite3.Connection, connection: Connection) -> None:
    db.execute(
        f"INSERT INTO connections ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO "
        "UPDATE SET (name, address, user, sender, signed_in_as, secret) = (excluded.name, "
        "excluded.address, excluded.user, excluded.sender, excluded.signed_in_as, excluded.secret)",
        astuple(connection),
    )


def remove(db: sqlite3.Connection, id: str) -> None:
    db.execute("DELETE FROM connections WHERE id = ?", [lookup_key(id)])
