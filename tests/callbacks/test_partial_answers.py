"""Under a slider, the charts are sent ahead of the rest of the page."""

import logging
import zlib

import orjson
import pytest

from app import create_app
from callbacks import redraw
from hosting import Config
from reliability_core.analysis import stages
from reliability_core.store import Unavailable

STEP = {"settings.until": 60}


@pytest.fixture
def message(visitor):
    visitor.send({})
    return {"session": visitor.session, "shown": visitor.shown, "edits": STEP}


@pytest.fixture
def lines(tmp_path, message):
    """Posts a step, and yields each line as soon as the bytes sent so far hold it."""

    def post():
        client = create_app(Config(data_dir=tmp_path / "served")).server.test_client()
        sent = {"json": message | {"panel_first": True}, "headers": {"Accept-Encoding": "gzip"}}
        unpacker = zlib.decompressobj(16 + zlib.MAX_WBITS)
        with client.post("/redraw", **sent) as response:
            for part in response.response:
                yield from map(orjson.loads, unpacker.decompress(part).splitlines())
        assert unpacker.eof

    return post


def test_the_parts_add_up_to_the_whole_answer(visitor, message):
    (whole,) = redraw.draw(visitor.workspace, message)
    first, second, last = redraw.draw(visitor.workspace, message | {"panel_first": True})
    assert ("cumulative" in first["updates"], "intensity" in second["updates"]) == (True, True)
    updates = [each["updates"] for each in (first, second, last)]
    assert sum(map(len, updates)) == len(whole["updates"])
    assert first["shown"].items() < second["shown"].items() < last["shown"].items()
    assert last | {"updates": updates[0] | updates[1] | updates[2]} == whole


def test_no_chart_is_sent_ahead_of_its_tab(visitor, message):
    visitor.send({"tab": "data"})
    message |= {"session": visitor.session, "shown": visitor.shown, "edits": {"tab": "overview"}}
    first, second, _ = redraw.draw(visitor.workspace, message | {"panel_first": True})
    assert (first["updates"], first["shown"]) == ({}, {})
    assert "cumulative" in str(second["updates"]["panel"])


def test_the_charts_can_be_read_before_the_odds_are_worked_out(lines, monkeypatch):
    answers = lines()
    with monkeypatch.context() as before:
        before.delattr(stages, "readiness")
        assert [next(answers)["partial"] for _ in range(2)] == [True, True]
    (last,) = answers
    assert last["session"]["view"]["settings"]["until"] == 60


@pytest.mark.parametrize("error", [ValueError("Nightjar"), Unavailable("The database is busy.")])
def test_a_failure_after_the_first_part_brings_no_new_session(lines, monkeypatch, caplog, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(redraw, "around_tabs", fail)
    with caplog.at_level(logging.INFO, "faultcast"):
        _, panel, *rest = lines()
    busy = isinstance(error, Unavailable)
    assert [each["postponed"] for each in rest] == [True] * busy
    assert all(panel["shown"].items() < each["shown"].items() for each in rest)
    assert ("ValueError" in caplog.text) != busy
    assert "Nightjar" not in caplog.text
