"""Tokens for jobs, inside a transaction that the caller holds. Only a secret's hash is stored."""

from dataclasses import dataclass
from datetime import datetime
from sqlite3 import Connection

from reliability_core.store import records

_SELECT = """SELECT tokens.id, tokens.name, analysis_id, analyses.name, maker, maker_id,
        tokens.created, expires, used
    FROM tokens JOIN analyses ON analyses.id = analysis_id"""


@dataclass(frozen=True)
class Token:
    id: str
    name: str
    project: str
    project_name: str
    maker: str
    maker_id: str
    created: datetime
    expires: datetime | None
    used: datetime | None

    @property
    def expired(self) -> bool:
        return self.expires is not None and self.expires <= records.now()


def add(
    db: Connection,
    secret: str,
    project: str,
    name: str,
    maker: tuple[str, str],
    expires: datetime | None,
) -> None:
    """Stores a token with the hash of its secret. `maker` is a person's name and id."""
    times = (records.stamp(records.now()), records.stamp(expires) if expires else None)
    row = (records.new_id(), _hash(secret), project, name, *maker, *times)
    db.execute("INSERT INTO tokens VALUES (?, ?, ?, ?, ?, ?, ?, ?, NULL)", row)


def by_secret(db: Connection, secret: str) -> Token | None:
    return next(iter(_where(db, "tokens.digest = ?", _hash(secret))), None)


def listed(db: Connection, project: str | None = None) -> tuple[Token, ...]:
    """Returns one project's tokens, or all, newest first. Projects in the bin are left out."""
    return _where(db, "analysis_id = coalesce(?, analysis_id) AND deleted IS NULL", project)


def mark_used(db: Connection, id: str) -> None:
    db.execute("UPDATE tokens SET used = ? WHERE id = ?", (records.stamp(records.now()), id))


def remove(db: Connection, id: str) -> None:
    db.execute("DELETE FROM tokens WHERE id = ?", (id,))


def _where(db: Connection, condition: str, value: str | None) -> tuple[Token, ...]:
    rows = db.execute(f"{_SELECT} WHERE {condition} ORDER BY tokens.created DESC", (value,))
    return tuple(
        Token(*row[:6], *(datetime.fromisoformat(time) if time else None for time in row[6:]))
        for row in rows
    )


def _hash(secret: str) -> str:
    """Hashes a secret. That has 256 random bits, so a slow or salted hash would add nothing."""
    return records.digest(secret.encode(errors="replace"))
