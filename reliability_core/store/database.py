"""Transactions on the SQLite file, safe across threads and processes.

Each transaction has its own connection; one that begins inside another joins it. The journal is
SQLite's default one and not WAL, which cannot even read on a full disk and leaves confirmed work in
a second file that backups miss.
"""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from reliability_core.store import permissions, records
from reliability_core.store.errors import DiskFull, Unavailable
from reliability_core.store.schema import APPLICATION_ID, MIGRATIONS

FILE_NAME = "faultcast.db"
WAIT_SECONDS = 30
# For housekeeping, which can be left to the next request.
_BRIEF_WAIT_SECONDS = 0.1
# What is deleted is overwritten, not just unlinked from its page.
_WRITING = ("PRAGMA foreign_keys = ON", "PRAGMA secure_delete = ON")

log = logging.getLogger("faultcast.store")


class _Transaction(NamedTuple):
    path: Path
    db: sqlite3.Connection
    writes: bool


# The transaction that this thread is in, if any.
_current: ContextVar[_Transaction | None] = ContextVar("transaction", default=None)


class Database:
    def __init__(self, directory: Path) -> None:
        self._path = directory.absolute() / FILE_NAME
        try:
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._path.exists():
                self._path.touch(mode=0o600)
        except OSError as error:
            raise Unavailable(
                f"The data directory {directory} cannot be used ({error.strerror}). "
                "Choose one that Faultcast may write to."
            ) from error
        with self.reading() as db:
            current = _format(db) == len(MIGRATIONS)
        permissions.tighten(self._path)
        if not current:
            self._migrate()

    def reading(self, patient: bool = True) -> AbstractContextManager[sqlite3.Connection]:
        return self._joining("BEGIN", writes=False, patient=patient)

    def writing(self, patient: bool = True) -> AbstractContextManager[sqlite3.Connection]:
        """All or nothing, one writer at a time, and on the disk once the outermost block ends."""
        return self._joining(*_WRITING, "BEGIN IMMEDIATE", writes=True, patient=patient)

    @contextmanager
    def _joining(self, *opening: str, writes: bool, patient: bool) -> Iterator[sqlite3.Connection]:
        """A second connection would wait for any writer that is waiting for the first."""
        outer = _current.get()
        if outer and outer.path == self._path and (outer.writes or not writes):
            yield outer.db
            return
        with self._transaction(*opening, patient=patient) as db:
            earlier = _current.set(_Transaction(self._path, db, writes))
            try:
                yield db
            finally:
                _current.reset(earlier)

    def _migrate(self) -> None:
        # Deleted files give their space back. Foreign keys are off so that a step may rebuild a
        # table, and the format is read again because another worker may have come first.
        with self._transaction("PRAGMA auto_vacuum = FULL", "BEGIN IMMEDIATE") as db:
            db.create_function("sha256", 1, records.digest)
            for migration in MIGRATIONS[_format(db) :]:
                for statement in migration:
                    db.execute(statement)
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    @contextmanager
    def _transaction(self, *opening: str, patient: bool = True) -> Iterator[sqlite3.Connection]:
        with connection(self._path, patient) as db:
            for statement in ("PRAGMA synchronous = EXTRA", *opening):
                db.execute(statement)
            # Checked every time: a newer worker may upgrade the file while this one runs.
            _refuse_newer(db)
            yield db
            db.execute("COMMIT")  # Closing without it rolls back.


@contextmanager
def connection(path: Path, patient: bool = True) -> Iterator[sqlite3.Connection]:
    """Opens a connection. Any SQLite error inside the block becomes one that a user can act on."""
    wait = WAIT_SECONDS if patient else _BRIEF_WAIT_SECONDS
    try:
        with closing(sqlite3.connect(path, timeout=wait, isolation_level=None)) as db:
            yield db
    except sqlite3.DatabaseError as error:
        cause = getattr(error, "sqlite_errorname", type(error).__name__)
        log.log(logging.ERROR if patient else logging.DEBUG, "%s: %s", path, cause)
        raise _explained(cause) from error


def _format(db: sqlite3.Connection) -> int:
    (owner,) = db.execute("PRAGMA application_id").fetchone()
    if owner != APPLICATION_ID and db.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise Unavailable(f"{FILE_NAME} is not Faultcast's. Choose another data directory.")
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _refuse_newer(db: sqlite3.Connection) -> None:
    if (found := _format(db)) > len(MIGRATIONS):
        raise Unavailable(
            f"The projects are in format {found}, from a newer Faultcast; this one reads up "
            f"to format {len(MIGRATIONS)}. Upgrade Faultcast, or choose another data directory."
        )


def _explained(cause: str) -> Unavailable:
    # A quota shows as a failed write, not as a full disk.
    if cause in ("SQLITE_FULL", "SQLITE_IOERR_WRITE"):
        return DiskFull(
            "The server's disk is full or refuses to write, so this was not stored. "
            "Earlier work is safe. Free some space and try again."
        )
    if cause.startswith("SQLITE_BUSY"):
        return Unavailable("The database is busy. Try again in a moment.")
    if cause.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return Unavailable(f"{FILE_NAME} in the data directory is damaged. Restore a backup.")
    return Unavailable("Faultcast cannot use its data directory. Check that it may write there.")
