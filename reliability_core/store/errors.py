"""The store's errors. After any of them, the store has changed nothing."""

from reliability_core.errors import InputError


class StoreError(InputError):
    """The store could not do what was asked. The message names the cause and the remedy."""


class NotFound(StoreError):
    """The id is unknown, deleted or expired."""


class Conflict(StoreError):
    """Someone else changed the project first."""


class Damaged(StoreError):
    """A stored file no longer matches its checksum."""


class Unavailable(StoreError):
    """The database cannot be used just now. The request itself may be valid."""


class DiskFull(Unavailable):
    """There is no room to write."""
