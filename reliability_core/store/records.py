"""The records that the store holds, and the limits on their size."""

import hashlib
import json
import re
import secrets
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from typing import Any

from reliability_core.store.errors import StoreError

SAMPLE_PREFIX = "sample:"
SAMPLE_ID = rf"^{SAMPLE_PREFIX}[A-Za-z0-9_.-]{{1,64}}$"
MAX_NAME = 200
MAX_VIEW_BYTES = 2**20
BIN_TIME = timedelta(days=30)

View = Mapping[str, Any]


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Snapshot:
    """One data file of a project, with the plan as it last stood for it, and its SHA-256."""

    number: int
    file_id: str
    file_name: str
    view: View
    created: datetime
    checksum: str | None = None
    removed: bool = False
    pulled: bool = False


@dataclass(frozen=True)
class Refusal:
    """Why the last update was not taken."""

    reason: str
    when: datetime


@dataclass(frozen=True)
class Project:
    """A stored project. `versions` are its snapshots, oldest first. Every change raises
    `revision`."""

    id: str
    name: str
    revision: int
    updated: datetime
    versions: tuple[Snapshot, ...]
    owner: str = ""
    owner_id: str = ""
    closed: datetime | None = None
    refusal: Refusal | None = None

    @property
    def latest(self) -> Snapshot:
        return self.versions[-1]


@dataclass(frozen=True)
class Event:
    """One entry in a project's history. If it changed the plan, `plan` is the one before it."""

    when: datetime
    who: str
    what: str
    plan: View | None = None
    id: int = 0


@dataclass(frozen=True)
class Deleted:
    """A project in the bin."""

    id: str
    name: str
    deleted: datetime

    @property
    def kept_until(self) -> datetime:
        return self.deleted + BIN_TIME


@dataclass(frozen=True)
class Link:
    """A shared link. `handle` is enough to withdraw it, but not to open it.

    `analysis` names a project that holds the link's file, if there is one.
    """

    id: str
    handle: str
    file_id: str
    file_name: str
    analysis: str | None
    created: datetime


@dataclass(frozen=True)
class Listed:
    """A project without its views, so that a damaged one cannot spoil a list.

    `summaries` has the text kept with each of its last snapshots, by number, oldest first.
    `uploaded` is the day on which the last one was added.
    """

    project: Project
    uploaded: date | None
    summaries: Mapping[int, str | None]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def new_id() -> str:
    """Returns a new id. It has 128 random bits, because an id alone opens an upload or a link."""
    return secrets.token_hex(16)


def lookup_key(id: object) -> str:
    """Returns an id from a browser in a form safe for SQLite. A malformed one matches nothing."""
    return id if isinstance(id, str) and id.isascii() else ""


def is_sample(file_id: str) -> bool:
    return re.fullmatch(SAMPLE_ID, lookup_key(file_id)) is not None


def now() -> datetime:
    return datetime.now(UTC)


def stamp(moment: datetime) -> str:
    """ISO text of fixed width, so that it sorts by time."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def project_name(text: str) -> str:
    name = _one_line(text) if isinstance(text, str) else ""
    if not name:
        raise StoreError("The project needs a name. Type one and try again.")
    if len(name) > MAX_NAME:
        raise StoreError(f"The name is too long. Shorten it to {MAX_NAME} characters.")
    return name


def file_name(text: str) -> str:
    """Returns a file's name, tidied. It is only a label, so an odd one is not refused."""
    return _one_line(text)[:MAX_NAME] or "data"


def view_text(view: View) -> str:
    try:
        text = json.dumps({**view}, allow_nan=False, sort_keys=True)
    except (TypeError, ValueError, RecursionError):
        raise StoreError("These settings cannot be stored. Reset them and try again.") from None
    if len(text) > MAX_VIEW_BYTES:
        raise StoreError("These settings are too large to store. Use fewer filters or waivers.")
    return text


def storable(text: str) -> str:
    """Replaces the lone surrogates that UTF-8 cannot hold."""
    return text.encode(errors="replace").decode()


def _one_line(text: str) -> str:
    """Returns the text on one line, without control characters or lone surrogates."""
    plain = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text[: 10 * MAX_NAME])
    return " ".join("".join(plain).split())
