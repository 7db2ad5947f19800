"""Data files. One that no project or link uses is an unsaved upload, and expires."""

import zlib
from datetime import datetime, timedelta
from sqlite3 import Connection

from reliability_core.store import records
from reliability_core.store.errors import Damaged, NotFound
from reliability_core.store.records import SAMPLE_PREFIX, File, lookup_key, stamp

LIFETIME = timedelta(days=14)
UNSAVED_BYTES = 2**30
# Use is recorded no more often than this, so that looking at data seldom writes.
_USE_RESOLUTION = timedelta(minutes=1)
# Each file counts as this many more bytes, which also limits the number of tiny files.
_OVERHEAD_BYTES = 2**16
# Twice as quick as zlib's default, and 3% larger.
_PACKING_LEVEL = 5
_UNUSED = """NOT EXISTS (SELECT 1 FROM versions WHERE file_id = files.id)
    AND NOT EXISTS (SELECT 1 FROM links WHERE file_id = files.id)"""
_GONE = "This upload is no longer on the server. Upload the file again."


def add(db: Connection, file: File) -> str:
    file_id, digest = records.new_id(), records.digest(file.content)
    row = (file_id, records.file_name(file.name), len(file.content), stamp(records.now()), digest)
    stored = db.execute("SELECT content, packed FROM blobs WHERE digest = ?", (digest,)).fetchone()
    if not stored or _unpacked(digest, *stored) is None:  # A sound copy mends a damaged one.
        content = min(file.content, zlib.compress(file.content, _PACKING_LEVEL), key=len)
        db.execute(
            "INSERT INTO blobs VALUES (?, ?, ?) ON CONFLICT (digest) "
            "DO UPDATE SET content = excluded.content, packed = excluded.packed",
            (digest, content, content is not file.content),
        )
    db.execute("INSERT INTO files VALUES (?, ?, ?, ?, ?)", row)
    return file_id


def get(db: Connection, file_id: str) -> File:
    query = "SELECT name, digest, content, packed FROM files JOIN blobs USING (digest) WHERE id = ?"
    if not (row := db.execute(query, (lookup_key(file_id),)).fetchone()):
        raise NotFound(_GONE)
    if (content := _unpacked(*row[1:])) is None:
        raise Damaged(
            f"The stored file “{row[0]}” is damaged: it does not match its checksum. "
            "Upload the same file again, or restore a backup."
        )
    return File(row[0], content)


def damaged(db: Connection) -> list[str]:
    """The names of the files that do not match their checksums. Format 1 has none to match."""
    (format,) = db.execute("PRAGMA user_version").fetchone()
    query = f"""SELECT (SELECT name FROM files WHERE files.digest = blobs.digest), digest, content,
        {"packed" if format > 2 else 0} FROM blobs"""
    rows = db.execute(query) if format > 1 else ()
    return [name for name, *blob in rows if _unpacked(*blob) is None]


def _unpacked(digest: str, content: object, packed: bool) -> bytes | None:
    """Returns a blob's content, decompressed, or None if it is damaged."""
    if not isinstance(content, bytes):
        return None
    try:
        whole = zlib.decompress(content) if packed else content
    except zlib.error:
        return None
    return whole if records.digest(whole) == digest else None


def require(db: Connection, file_id: str) -> None:
    """Make sure that there is a row for a snapshot or link to refer to."""
    if records.is_sample(file_id):
        row = (file_id, file_id.removeprefix(SAMPLE_PREFIX), stamp(records.now()))
        db.execute("INSERT OR IGNORE INTO files VALUES (?, ?, 0, ?, NULL)", row)
    elif _last_use(db, file_id) is None:
        raise NotFound(_GONE)


def discard(db: Connection, file_id: str) -> None:
    """Drop a file now, unless a project or a link uses it."""
    db.execute(f"DELETE FROM files WHERE id = ? AND {_UNUSED}", (lookup_key(file_id),))


def use_is_stale(db: Connection, file_id: str) -> bool:
    used = _last_use(db, file_id)
    return used is not None and records.now() - used > _USE_RESOLUTION


def mark_used(db: Connection, file_id: str) -> None:
    db.execute(
        "UPDATE files SET used = ? WHERE id = ?", (stamp(records.now()), lookup_key(file_id))
    )


def expire(db: Connection, room_for: int = 0) -> None:
    """Drop unsaved uploads that are too old, and the least recently used of those that overflow."""
    db.execute(
        f"""DELETE FROM files WHERE id IN (
            SELECT id FROM (
                SELECT id, used,
                    sum(size + :overhead) OVER (ORDER BY used DESC, rowid DESC) AS total
                FROM files WHERE {_UNUSED}
            ) WHERE used < :oldest OR total > :room
        )""",
        {
            "overhead": _OVERHEAD_BYTES,
            "oldest": stamp(records.now() - LIFETIME),
            "room": UNSAVED_BYTES - room_for,
        },
    )


def _last_use(db: Connection, file_id: str) -> datetime | None:
    row = db.execute("SELECT used FROM files WHERE id = ?", (lookup_key(file_id),)).fetchone()
    return datetime.fromisoformat(row[0]) if row else None
