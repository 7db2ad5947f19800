"""Makes requests that compute run one at a time, in the order in which they came.

Threads that compute at once compete for Python's global lock, and so take longer in total.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock, Timer


class RequestQueue:
    """Runs requests in order. After `seconds` the next starts anyway, so a large file blocks
    nobody."""

    def __init__(self, seconds: float = 1.0) -> None:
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
