"""The memory of results stays within its bytes, and makes no user wait for another."""

import gc
import threading
import tracemalloc
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from reliability_core import FailureData, analyze, cache, fitting
from reliability_core.lazy import lazy
from reliability_core.memory_size import size_in_bytes

MEGABYTE = 10**6


class Growing:
    @lazy
    def part(self):
        return np.zeros(MEGABYTE, np.uint8)[:1]  # A view keeps all of its array alive.


@pytest.fixture
def allocated(monkeypatch):
    """Gives the bytes allocated since the test began, under a budget of five megabytes."""
    monkeypatch.setattr(cache, "BUDGET_BYTES", 5 * MEGABYTE)
    monkeypatch.setattr(cache, "WEIGHING_SECONDS", 0)
    cache.forget()
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()


def test_a_weight_is_what_was_allocated(allocated):
    def closure():
        return texts

    before = allocated()
    texts = np.array([str(number) * 99 for number in range(5000)], object)
    held = {"arrays": [np.ones(10**5)[:9]] * 3, "numbers": np.ones(10**4).tolist(), "f": closure}
    assert size_in_bytes(held) == pytest.approx(allocated() - before, rel=0.02)


def test_the_least_recently_used_data_makes_room(allocated):
    done = Counter()

    @cache.stage
    def work(data):
        done[data.end] += 1
        return bytes(MEGABYTE)

    for end in range(2, 30):
        work(FailureData.from_times([end]))
        work(FailureData.from_times([1]))
    work(FailureData.from_times([2]))
    gc.collect()
    assert (done[1], done[2]) == (1, 2)
    assert 3 * MEGABYTE < allocated() < 5.2 * MEGABYTE


def test_one_data_sets_results_are_bounded_even_if_they_grow_later(allocated):
    work, data = cache.stage(lambda *_: Growing()), FailureData.from_times([1])
    for setting in range(30):
        assert work(data, setting).part.size
    assert allocated() < 6.2 * MEGABYTE


def test_one_users_fit_holds_up_nobody_else(monkeypatch):
    slow, quick = (FailureData.from_counts([first, 7, 4, 3, 1]) for first in (90, 9))
    begun, finish, fit = threading.Event(), threading.Event(), fitting.fit

    def stalling(model, data, estimator):
        if data == slow:
            begun.set()
            finish.wait()
        return fit(model, data, estimator)

    def look(data):
        analysis = analyze(data)
        return analysis.curves, analysis.headline

    cache.forget()
    monkeypatch.setattr(fitting, "fit", stalling)
    with ThreadPoolExecutor() as users:
        try:
            stalled = users.submit(look, slow)
            assert begun.wait(60)
            assert users.submit(look, quick).result(60)  # The limit only ends a deadlock.
            assert not stalled.done()
        finally:
            finish.set()
