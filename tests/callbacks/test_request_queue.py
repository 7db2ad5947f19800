from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from callbacks.protocol.request_queue import Turns


def take(turns):
    with turns.taken():
        return "done"


def test_work_waits_for_the_work_before_it():
    turns = Turns(seconds=600)
    with ThreadPoolExecutor() as pool:
        with turns.taken():
            second = pool.submit(take, turns)
            assert not wait([second], timeout=0.1).done
        assert second.result(timeout=60) == "done"


def test_work_that_fails_ends_its_turn():
    turns = Turns(seconds=600)
    with pytest.raises(ValueError, match="broken"), turns.taken():
        raise ValueError("broken")
    with ThreadPoolExecutor() as pool:
        assert pool.submit(take, turns).result(timeout=60) == "done"


def test_long_work_holds_up_nobody():
    turns = Turns(seconds=0.01)
    with ThreadPoolExecutor() as pool, turns.taken():
        assert pool.submit(take, turns).result(timeout=60) == "done"
