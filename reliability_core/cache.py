"""A cache of results, limited in size, so that a change recomputes only what it affects."""

from collections.abc import Callable, Hashable
from functools import wraps
from threading import Condition, Lock
from time import process_time
from typing import Any, Concatenate, ParamSpec, TypeVar

from cachetools import LRUCache, cached

from reliability_core.data import FailureData
from reliability_core.memory_size import size_in_bytes

P = ParamSpec("P")
R = TypeVar("R")

DEFAULT_MEGABYTES = 256
# The budget for results. The readings of files get another half of this.
BUDGET_BYTES = DEFAULT_MEGABYTES * 2**20 * 2 // 3
# A result grows as its lazy parts are asked for, so the size of those in use is measured this
# often. The clock is the processor's, since nothing grows while the process is idle.
WEIGHING_SECONDS = 1.5
# A result's lazy parts are mostly asked for within this time of its use.
_GROWING_SECONDS = 0.25
_RESULTS_PER_DATA = 500


class _Memory:
    """The cached results for one set of data."""

    def __init__(self, data: FailureData) -> None:
        self.data, self.bytes, self.used = data, 0, process_time()
        self._results: LRUCache[Any, Any] = LRUCache(_RESULTS_PER_DATA)
        self._guard = Condition()

        # With a condition, a second request for the same work waits instead of repeating it.
        @cached(self._results, condition=self._guard)
        def recall(work: Callable[..., Any], *arguments: Hashable) -> Any:
            return work(data, *arguments)

        self.recall = recall

    def reweigh(self) -> None:
        """Measures the size again. While it alone exceeds the budget, the older half of the results
        goes."""
        while (size := size_in_bytes(self)) > BUDGET_BYTES and len(self._results) > 1:
            with self._guard:
                for _ in range(len(self._results) // 2):
                    self._results.popitem()
        self.bytes = size


class _Memories:
    """The caches of all data. No work is done under the lock, so one user's fit delays no
    other's."""

    def __init__(self) -> None:
        self._held: dict[FailureData, _Memory] = {}
        self._lock, self._weighed = Lock(), process_time()

    def of(self, data: FailureData) -> _Memory:
        hash(data)  # The first time, that reads all the data.
        with self._lock:
            return self._held.get(data) or self._held.setdefault(data, _Memory(data))

    def trim(self, seconds: float) -> None:
        """Keeps the most recently used caches that fit in the budget, and drops the rest.

        It does nothing if that was done within the last `seconds`.
        """
        with self._lock:
            if process_time() < self._weighed + seconds:
                return
            settled, self._weighed = self._weighed - _GROWING_SECONDS, process_time()
            memories = sorted(self._held.values(), key=lambda each: each.used, reverse=True)
        total = 0
        for memory in memories:
            if memory.used >= settled and total <= BUDGET_BYTES:
                memory.reweigh()
            total += memory.bytes
            if total > BUDGET_BYTES and memory is not memories[0]:
                with self._lock:
                    self._held.pop(memory.data, None)

    def clear(self) -> None:
        with self._lock:
            self._held.clear()


_memories = _Memories()


def stage(
    work: Callable[Concatenate[FailureData, P], R],
) -> Callable[Concatenate[FailureData, P], R]:
    """Caches a pure function of failure data and further hashable, positional arguments."""

    @wraps(work)
    def remembered(data: FailureData, /, *arguments: P.args, **named: P.kwargs) -> R:
        memory = _memories.of(data)
        memory.used = process_time()
        result: R = memory.recall(work, *arguments, **named)
        memory.used = process_time()
        _memories.trim(WEIGHING_SECONDS)
        return result

    return remembered


def limit(megabytes: int) -> None:
    """Set the memory for results and readings together. Call it before making a workspace."""
    global BUDGET_BYTES
    BUDGET_BYTES = megabytes * 2**20 * 2 // 3


def trim_early() -> None:
    """Measures the results sooner than is due. Call it when nobody waits, so that nobody has to."""
    _memories.trim(WEIGHING_SECONDS / 2)


def forget() -> None:
    """Drop every remembered result, to measure uncached work."""
    _memories.clear()
