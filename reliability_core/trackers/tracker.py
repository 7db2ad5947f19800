"""The contract that every tracker's module fulfils."""

from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import ClassVar, Self

from reliability_core.errors import InputError
from reliability_core.trackers.addresses import checked_address
from reliability_core.trackers.client import Client, Limits
from reliability_core.trackers.records import Defect, Release, Scope, Selection, TrackerProject

UNNAMED = "a token that may not read its owner's name"


class Tracker(ABC):
    """A read-only connection. Use it in a `with` block, through the functions of `pulling`."""

    title: ClassVar[str]
    example_address: ClassVar[str]
    example_query: ClassVar[str]
    token_help: ClassVar[str]
    needs_user: ClassVar[bool] = False
    tried_for_real: ClassVar[bool] = False
    # How late an edit may show in the tracker's lists, and by what share its count may be off.
    lag: ClassVar[timedelta] = timedelta(minutes=1)
    count_error: ClassVar[float] = 0

    def __init__(
        self, address: str, token: str, user: str = "", limits: Limits | None = None
    ) -> None:
        self.address, token, user = checked_address(address), token.strip(), user.strip()
        if not (token and token.isascii() and token.isprintable()):
            raise InputError(
                "The token is empty, or has characters that no token has. Copy it again."
            )
        if self.needs_user and not user:
            raise InputError(f"{self.title} also needs the email address of the token's owner.")
        headers = self.headers(token, user)
        secrets = (token, headers.get("Authorization", token).split()[-1])
        self.client = Client(self.api(), headers, secrets, limits or Limits())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.client.close()

    def api(self) -> str:
        """The address to which the paths of all calls are added."""
        return self.address

    def headers(self, token: str, user: str) -> dict[str, str]:  # noqa: ARG002
        return {"Authorization": f"Bearer {token}"}

    @abstractmethod
    def user(self) -> str:
        """The name of the token's owner. Raises if the token is not accepted."""

    @abstractmethod
    def projects(self) -> Iterator[TrackerProject]: ...

    @abstractmethod
    def releases(self, project: str) -> Iterator[Release]: ...

    @abstractmethod
    def scope(self, selection: Selection, release: Release | None) -> Scope:
        """Checks the selection. Without a query, it leaves out what is known to be other work."""

    @abstractmethod
    def total(self, scope: Scope) -> int | None:
        """The tracker's own count, or None if it gives none."""

    @abstractmethod
    def defects(self, scope: Scope, since: datetime | None = None) -> Iterator[Defect]:
        """Yields all defects, open and closed, or only those that were changed `since`."""

    def ids(self, scope: Scope) -> set[int] | None:  # noqa: ARG002
        """The ids of all defects, or None if they cost as much to list as the defects do."""
        return None


def basic(user: str, token: str) -> str:
    return "Basic " + b64encode(f"{user}:{token}".encode()).decode()
