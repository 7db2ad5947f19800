"""Why the store could not do what was asked. Whatever the reason, it has changed nothing."""

from reliability_core.errors import InputError


class StoreError(InputError):
    """The message names the cause and the remedy."""


class NotFound(StoreError):
    """The id is unknown, deleted or expired."""


class Conflict(StoreError):
    """Someone else changed the project first."""


class Damaged(StoreError):
    """A stored file is not what was stored."""


class Unavailable(StoreError):
    """The database cannot be used just now. That says nothing of what was asked for."""


class DiskFull(Unavailable):
    """There is no room to write."""
