"""What can go wrong in a call to another server, and who can mend it."""

from typing import Literal

from reliability_core.errors import InputError

# "nobody" is for trouble that usually passes, such as a rate limit.
Mender = Literal["administrator", "editor", "nobody"]


class CallError(InputError):
    """A call failed. The message names the cause and the remedy, and holds no secret.

    `status` is the answer's HTTP status, if one came. `wait` is the number of seconds that the
    server asked us to wait. `arrived` is false only if the server surely did not act on the call.
    """

    def __init__(
        self,
        message: str,
        mender: Mender,
        status: int | None = None,
        wait: float | None = None,
        arrived: bool = True,
    ) -> None:
        super().__init__(message)
        self.mender, self.status, self.wait, self.arrived = mender, status, wait, arrived


class ListChangedError(CallError):
    """Defects were removed from a list between two of its pages, so others may be skipped."""

    def __init__(self) -> None:
        super().__init__(
            "The tracker's list of defects kept changing while it was read, or does not agree "
            "with the tracker's own count. Try again later.",
            "nobody",
        )
