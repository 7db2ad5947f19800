"""Caches the last few results of work on the defects' texts, while those texts are in use.

The cache of stages cannot do this, because it treats files that differ only in their texts as
equal.
"""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from reliability_core.data.labels import Labels

Result = TypeVar("Result")

_RESULTS = 8
_held: WeakKeyDictionary[Labels, LRUCache[Hashable, Any]] = WeakKeyDictionary()
_lock = Lock()


def remembered(labels: Labels, key: Hashable, work: Callable[[], Result]) -> Result:
    """Caches `work` by `key`. Neither key nor result may refer to `labels`, or it is never
    freed."""
    with _lock:
        results = _held.setdefault(labels, LRUCache(_RESULTS))
        result: Result | None = results.get(key)
    if result is None:
        result = work()
        with _lock:
            results[key] = result
    return result
