"""Long work that can be done a part at a time, so that its progress can be shown."""

import math
from collections.abc import Callable, Generator
from threading import Lock
from time import monotonic
from typing import Generic, TypeVar

Result = TypeVar("Result")
# Yields the share done so far, and returns the result.
Steps = Generator[float, None, Result]


class Resumable(Generic[Result]):
    def __init__(self, start: Callable[[], Steps[Result]]) -> None:
        self._start, self._steps, self._lock = start, start(), Lock()
        self._results: list[Result] = []

    def advance(self, seconds: float) -> float | None:
        """Works for about `seconds`. Returns the share done, or None once the result is ready."""
        deadline = monotonic() + seconds
        with self._lock:
            while not self._results:
                try:
                    share = next(self._steps)
                except StopIteration as finished:
                    self._results.append(finished.value)
                except BaseException:
                    self._steps = self._start()  # A generator that has raised cannot go on.
                    raise
                else:
                    if monotonic() >= deadline:
                        return share
        return None

    @property
    def result(self) -> Result:
        self.advance(math.inf)
        return self._results[0]
