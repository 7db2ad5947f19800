from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from hosting.request_queue import RequestQueue


def take(queue):
    with queue.taken():
        return "done"


def test_work_waits_for_the_work_before_it():
    queue = RequestQueue(seconds=600)
    with ThreadPoolExecutor() as pool:
        with queue.taken():
            second = pool.submit(take, queue)
            assert not wait([second], timeout=0.1).done
        assert second.result(timeout=60) == "done"


def test_work_that_fails_ends_its_turn():
    queue = RequestQueue(seconds=600)
    with pytest.raises(ValueError, match="broken"), queue.taken():
        raise ValueError("broken")
    with ThreadPoolExecutor() as pool:
        assert pool.submit(take, queue).result(timeout=60) == "done"


def test_long_work_holds_up_nobody():
    queue = RequestQueue(seconds=0.01)
    with ThreadPoolExecutor() as pool, queue.taken():
        assert pool.submit(take, queue).result(timeout=60) == "done"
