"""Uploads, projects and links, in one SQLite file."""

from reliability_core.store.errors import Conflict, DiskFull, NotFound, StoreError, Unavailable
from reliability_core.store.records import (
    SAMPLE_PREFIX,
    Deleted,
    Event,
    File,
    Link,
    Listed,
    Project,
    Refusal,
    Snapshot,
    View,
)
from reliability_core.store.store import Store

__all__ = [
    "SAMPLE_PREFIX",
    "Conflict",
    "Deleted",
    "DiskFull",
    "Event",
    "File",
    "Link",
    "Listed",
    "NotFound",
    "Project",
    "Refusal",
    "Snapshot",
    "Store",
    "StoreError",
    "Unavailable",
    "View",
]
