"""Where each project's defects come from, and which worker is pulling them."""

from dataclasses import dataclass
from datetime import date, datetime
from sqlite3 import Connection
from typing import Any, Literal

from pydantic import BaseModel

from reliability_core.store import records
from reliability_core.store.records import lookup_key, new_id, stamp

Every = Literal["hour", "day"]
_COLUMNS = "id, analysis_id, connection_id, claim, due, choice, state"
# Of the projects in the table `analyses`, those that are neither in the bin nor closed.
ACTIVE = "SELECT id FROM analyses WHERE deleted IS NULL AND closed IS NULL"


class Choice(BaseModel, frozen=True):
    """What an editor chose. `name`, `planned` and `owner` are for a project yet to be made."""

    project: str
    release: str = ""
    query: str = ""
    every: Every = "hour"
    name: str = ""
    planned: date | None = None
    owner: dict[str, Any] = {}


class Failure(BaseModel, frozen=True):
    """A run of `count` failed pulls. A `refused` pull did not continue the last snapshot."""

    message: str
    mender: str
    since: datetime
    count: int = 1
    refused: bool = False


class State(BaseModel, frozen=True):
    """A source's state. `due` is the release's day in the tracker, and `due_seen` the one the team
    saw.

    The next pull may have been asked for `by_hand`, and `force` names whoever asked for it to be
    taken unchecked. A running pull has `done` so many defects.
    """

    pulled: datetime | None = None
    words: str = ""
    release_name: str = ""
    due: date | None = None
    due_seen: date | None = None
    failure: Failure | None = None
    by_hand: bool = False
    force: str = ""
    done: int = 0
    total: int | None = None


@dataclass(frozen=True)
class Source:
    """Where a project's defects are pulled from. `project` is None until the first pull has made
    it."""

    id: str
    project: str | None
    connection: str | None
    claim: str | None
    next_pull: datetime
    choice: Choice
    state: State

    @property
    def pulling(self) -> bool:
        """Whether a pull is running, or is due and waits for a worker."""
        return self.next_pull <= records.now()


def get(db: Connection, id: str) -> Source | None:
    """Returns the source with this id, or the source of the project with this id, or None."""
    rows = _select(db, "id = ?1 OR analysis_id = ?1", lookup_key(id))
    return rows[0] if rows else None


def by_project(db: Connection) -> dict[str, Source]:
    return {each.project: each for each in _select(db, "1") if each.project}


def without_project(db: Connection) -> list[Source]:
    return _select(db, "analysis_id IS NULL")


def add(
    db: Connection, project: str | None, connection: str | None, choice: Choice, state: State
) -> str:
    """Adds a source that is due at once, in place of the project's earlier one. Returns its id."""
    db.execute("DELETE FROM sources WHERE analysis_id = ?", [project])
    values = [id := new_id(), project, connection, stamp(records.now())]
    values += [choice.model_dump_json(), state.model_dump_json()]
    db.execute(f"INSERT INTO sources ({_COLUMNS}) VALUES (?, ?, ?, NULL, ?, ?, ?)", values)
    return id


def copy(db: Connection, project: str, to: str) -> None:
    """Copies a source to the next release's project, without the filter on the shipped release."""
    if source := get(db, project):
        add(
            db,
            to,
            source.connection,
            source.choice.model_copy(update={"release": ""}),
            State(words=source.state.words),
        )


def remove(db: Connection, id: str) -> None:
    db.execute("DELETE FROM sources WHERE id = ?", [id])


def remove_abandoned(db: Connection, before: datetime) -> None:
    """Removes the sources that have no project because their first pull failed before that time."""
    for source in without_project(db):
        if source.state.failure and source.state.failure.since < before:
            remove(db, source.id)


def set_state(db: Connection, source: Source, **changes: Any) -> None:
    state = source.state.model_copy(update=changes)
    db.execute("UPDATE sources SET state = ? WHERE id = ?", [state.model_dump_json(), source.id])


def set_project(db: Connection, id: str, project: str) -> None:
    db.execute("UPDATE sources SET analysis_id = ? WHERE id = ?", [project, id])


def make_due(db: Connection, id: str) -> None:
    db.execute("UPDATE sources SET due = min(due, ?) WHERE id = ?", [stamp(records.now()), id])


def start_afresh(db: Connection, connection: str) -> None:
    """After a connection has changed, its sources are pulled again at once, and in full."""
    own = "SELECT id FROM sources WHERE connection_id = ?"
    db.execute(f"DELETE FROM pulls WHERE source_id IN ({own})", [connection])
    db.execute(
        f"UPDATE sources SET due = ?, claim = NULL, claimed_until = '' WHERE id IN ({own})",
        [stamp(records.now()), connection],
    )


def next_due(db: Connection) -> str | None:
    """The id of a source that is due, and that no living worker has claimed."""
    row = db.execute(
        "SELECT id FROM sources WHERE due <= ?1 AND claimed_until < ?1 "
        f"AND (analysis_id IS NULL OR analysis_id IN ({ACTIVE})) ORDER BY due",
        [stamp(records.now())],
    ).fetchone()
    return row[0] if row else None


def hold(db: Connection, id: str, claim: str, until: datetime) -> None:
    values = [claim, stamp(until), id]
    db.execute("UPDATE sources SET claim = ?, claimed_until = ? WHERE id = ?", values)


def release(db: Connection, id: str, due: datetime) -> None:
    values = [stamp(due), id]
    db.execute("UPDATE sources SET claim = NULL, claimed_until = '', due = ? WHERE id = ?", values)


def last_pull(db: Connection, id: str) -> bytes | None:
    row = db.execute("SELECT content FROM pulls WHERE source_id = ?", [id]).fetchone()
    return row[0] if row else None


def keep_pull(db: Connection, id: str, content: bytes) -> None:
    db.execute("INSERT OR REPLACE INTO pulls VALUES (?, ?)", [id, content])


def _select(db: Connection, condition: str, *values: str) -> list[Source]:
    rows = db.execute(f"SELECT {_COLUMNS} FROM sources WHERE {condition}", values)
    return [_source(*row) for row in rows]


def _source(
    id: str, project: str, connection: str, claim: str, due: str, choice: str, state: str
) -> Source:
    next_pull = datetime.fromisoformat(due)
    chosen, stands = Choice.model_validate_json(choice), State.model_validate_json(state)
    return Source(id, project, connection, claim, next_pull, chosen, stands)
