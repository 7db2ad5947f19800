"""The database's format, as the steps that build it.

A database of format N has had the first N migrations. To change the format, append a migration
and keep a fixture of the result. Never edit one: databases made by it are in use.
"""

APPLICATION_ID = int.from_bytes(b"FCST")

# Times are ISO text in UTC and views are JSON. A sample has a row in files but none in contents,
# which stands apart so that marking a file as used does not rewrite it.
_FORMAT_1 = (
    """CREATE TABLE files (
        id TEXT PRIMARY KEY NOT NULL,
        name TEXT NOT NULL,
        size INTEGER NOT NULL,
        used TEXT NOT NULL
    )""",
    """CREATE TABLE contents (
        file_id TEXT PRIMARY KEY NOT NULL REFERENCES files ON DELETE CASCADE,
        content BLOB NOT NULL
    )""",
    """CREATE TABLE analyses (
        id TEXT PRIMARY KEY NOT NULL,
        name TEXT NOT NULL,
        revision INTEGER NOT NULL,
        updated TEXT NOT NULL
    )""",
    """CREATE TABLE versions (
        analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
        number INTEGER NOT NULL,
        file_id TEXT NOT NULL REFERENCES files,
        view TEXT NOT NULL,
        created TEXT NOT NULL,
        PRIMARY KEY (analysis_id, number)
    )""",
    """CREATE TABLE links (
        id TEXT PRIMARY KEY NOT NULL,
        file_id TEXT NOT NULL REFERENCES files,
        view TEXT NOT NULL,
        created TEXT NOT NULL
    )""",
    "CREATE INDEX versions_by_file ON versions (file_id)",
    "CREATE INDEX links_by_file ON links (file_id)",
)

# Equal contents are stored once, under their SHA-256. An upload keeps an id and a name of its own,
# so that neither tells anyone else that the file is here. `deleted` is when a project went in the
# bin. A summary is JSON that can be worked out again from its snapshot.
_FORMAT_2 = (
    "CREATE TABLE blobs (digest TEXT PRIMARY KEY NOT NULL, content BLOB NOT NULL)",
    "ALTER TABLE files ADD COLUMN digest TEXT REFERENCES blobs",
    "UPDATE files SET digest = (SELECT sha256(content) FROM contents WHERE file_id = id)",
    "INSERT OR IGNORE INTO blobs SELECT digest, content FROM contents JOIN files ON id = file_id",
    "DROP TABLE contents",
    "CREATE INDEX files_by_digest ON files (digest)",
    """CREATE TRIGGER drop_unused_blob AFTER DELETE ON files BEGIN
        DELETE FROM blobs WHERE digest = old.digest
            AND NOT EXISTS (SELECT 1 FROM files WHERE digest = old.digest);
    END""",
    "ALTER TABLE analyses ADD COLUMN deleted TEXT",
    "ALTER TABLE versions ADD COLUMN summary TEXT",
)

# A row of analyses is a project, and one of versions a snapshot. The project's plan is in the view
# of its latest snapshot that is not `removed`. `refusal` says why the last update was not taken,
# and `refused` when. A `packed` blob is compressed with zlib. In the history, `plan` is the view
# before that change. Documents are JSON: reviews, their notes, and actions. A link's `context` is
# what it shows of its project.
_FORMAT_3 = (
    "ALTER TABLE analyses ADD COLUMN owner TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE analyses ADD COLUMN owner_id TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE analyses ADD COLUMN closed TEXT",
    "ALTER TABLE analyses ADD COLUMN refusal TEXT",
    "ALTER TABLE analyses ADD COLUMN refused TEXT",
    "ALTER TABLE versions ADD COLUMN removed INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE versions ADD COLUMN pulled INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE blobs ADD COLUMN packed INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE links ADD COLUMN context TEXT NOT NULL DEFAULT ''",
    """CREATE TABLE history (
        id INTEGER PRIMARY KEY,
        analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
        at TEXT NOT NULL,
        who TEXT NOT NULL,
        what TEXT NOT NULL,
        plan TEXT
    )""",
    "CREATE INDEX history_by_analysis ON history (analysis_id)",
    """CREATE TABLE documents (
        analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
        kind TEXT NOT NULL,
        number INTEGER NOT NULL,
        body TEXT NOT NULL,
        PRIMARY KEY (analysis_id, kind, number)
    )""",
    # Each digest is a hash of a secret that only the browser or the job has.
    """CREATE TABLE sessions (
        digest TEXT PRIMARY KEY NOT NULL,
        person_id TEXT NOT NULL,
        name TEXT NOT NULL,
        details TEXT NOT NULL,
        started TEXT NOT NULL,
        expires TEXT NOT NULL
    )""",
    """CREATE TABLE tokens (
        id TEXT PRIMARY KEY NOT NULL,
        digest TEXT UNIQUE NOT NULL,
        analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
        name TEXT NOT NULL,
        maker TEXT NOT NULL,
        maker_id TEXT NOT NULL,
        created TEXT NOT NULL,
        expires TEXT,
        used TEXT
    )""",
    # A secret is encrypted. A source has no project until its first pull has made one. A worker
    # holds its `claim` for a short time, and renews it while it pulls. A pull is compressed JSON.
    """CREATE TABLE connections (
        id TEXT PRIMARY KEY NOT NULL,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        address TEXT NOT NULL,
        user TEXT NOT NULL,
        sender TEXT NOT NULL,
        signed_in_as TEXT NOT NULL,
        secret BLOB NOT NULL
    )""",
    """CREATE TABLE sources (
        id TEXT PRIMARY KEY NOT NULL,
        analysis_id TEXT UNIQUE REFERENCES analyses ON DELETE CASCADE,
        connection_id TEXT REFERENCES connections ON DELETE SET NULL,
        claim TEXT,
        claimed_until TEXT NOT NULL DEFAULT '',
        due TEXT NOT NULL,
        choice TEXT NOT NULL,
        state TEXT NOT NULL
    )""",
    """CREATE TABLE pulls (
        source_id TEXT PRIMARY KEY NOT NULL REFERENCES sources ON DELETE CASCADE,
        content BLOB NOT NULL
    )""",
    """CREATE TABLE subscriptions (
        analysis_id TEXT PRIMARY KEY NOT NULL REFERENCES analyses ON DELETE CASCADE,
        connection_id TEXT NOT NULL REFERENCES connections ON DELETE CASCADE,
        recipients TEXT NOT NULL,
        told TEXT NOT NULL,
        problem TEXT NOT NULL
    )""",
    """CREATE TABLE outbox (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        analysis_id TEXT NOT NULL REFERENCES subscriptions ON DELETE CASCADE,
        message TEXT NOT NULL,
        attempts INTEGER NOT NULL,
        due TEXT NOT NULL
    )""",
)

MIGRATIONS: list[tuple[str, ...]] = [_FORMAT_1, _FORMAT_2, _FORMAT_3]
