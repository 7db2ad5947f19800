"""Changes are drawn in the order they came. Threads that compute at once fight over Python's
global lock, and together take longer than they would one after the other."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock, Timer


class RequestQueue:
    """Work that outlasts its turn goes on beside the next, so a large file holds up nobody."""

    def __init__(self, seconds: float = 0.5) -> None:
        self._seconds, self._lock, self._last = seconds, Lock(), Event()
        self._last.set()

    @contextmanager
    def taken(self) -> Iterator[None]:
        over = Event()
        with self._lock:
            before, self._last = self._last, over
        before.wait()
        limit = Timer(self._seconds, over.set)
        try:
            limit.start()
            yield
        finally:
            limit.cancel()
            over.set()
