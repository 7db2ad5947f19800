"""Uploads, saved analyses and links, in one SQLite file."""

from reliability_core.store.errors import Conflict, DiskFull, NotFound, StoreError, Unavailable
from reliability_core.store.records import (
    SAMPLE_PREFIX,
    Deleted,
    File,
    Link,
    Listed,
    Project,
    Snapshot,
    View,
)
from reliability_core.store.store import Store

__all__ = [
    "SAMPLE_PREFIX",
    "Conflict",
    "Deleted",
    "DiskFull",
    "File",
    "Link",
    "Listed",
    "NotFound",
    "Project",
    "Snapshot",
    "Store",
    "StoreError",
    "Unavailable",
    "View",
]
