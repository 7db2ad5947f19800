"""Slow work follows in a later answer, and the page ends up the same as without deferring."""

import itertools

import pytest

from callbacks.protocol import deferred_work
from callbacks.redraw import draw
from reliability_core.analysis import stages
from tests.support import shop
from tests.support.activities import activity_sheet
from tests.support.simulated import NTDS_FILE


@pytest.fixture
def deferring(visitor):
    """Sends edits as the browser does, and gives the whole answer."""
    last = {}

    def send(edits):
        message = {
            "session": visitor.session,
            "edits": edits,
            "shown": visitor.shown,
            "deferred_work": last,
        }
        (answer,) = draw(visitor.workspace, message)
        visitor.session, visitor.shown = answer["session"], answer["shown"]
        last.update(answer["deferred_work"])
        return answer

    visitor.send({"sample": "ntds"})
    send({})
    return send


def test_a_drag_ranks_nothing_until_it_ends(visitor, deferring, monkeypatch):
    with monkeypatch.context() as during:
        for slow in ("best", "ranking", "accuracy"):
            during.delattr(stages, slow)
        first = deferring({"settings.until": 210})
        assert "Pending" in str(first["updates"]["unranked"])
        assert "figure" not in first["updates"]["u-plot"]
        assert "chips" not in first["updates"]  # The last best three stand in.
        for until in (200, 200):
            assert deferring({"settings.until": until})["unfinished"]
    rest = deferring({})
    assert not rest["unfinished"]
    assert "figure" in rest["updates"]["u-plot"]
    assert "headline" not in rest["updates"]
    assert visitor.send({}) == {}


def test_an_upload_shows_no_model_chosen_for_other_data(visitor, deferring):
    file = visitor.store.put_file("more.csv", NTDS_FILE[1] + b"\n40")
    first = deferring({"upload": file})
    assert (first["unfinished"], first["deferred_work"]["best"]) == (True, ())
    assert len(deferring({})["deferred_work"]["best"]) == 3
    assert visitor.send({}) == {}


def test_a_refusal_stays_on_the_screen_when_the_rest_follows(deferring):
    first = deferring({"settings.until": 210, "settings.mission": -3})
    assert "greater than 0" in first["updates"]["mission-fault"]["children"]
    assert "mission-fault" not in deferring({})["updates"]


def test_a_change_that_leaves_the_data_alone_is_answered_at_once(deferring):
    assert not deferring({"settings.costs.testing": 5})["unfinished"]


def test_the_models_table_comes_first_and_its_limits_follow(visitor, deferring, monkeypatch):
    ticks = itertools.count(step=0.1)
    monkeypatch.setattr(deferred_work, "monotonic", lambda: next(ticks))
    answer = deferring({"tab": "models"})
    assert "2 of 29 models" in str(answer["updates"])
    assert "a 33.99; b 0.00579" in str(answer["updates"])
    while answer["unfinished"]:
        answer = deferring({})
        assert "panel" not in answer["updates"]
    assert visitor.send({}) == {}


def test_a_what_if_shows_its_headline_at_once_and_far_dates_follow(visitor, deferring):
    visitor.upload(shop.export(shop.defects([3] * 120), 100))
    plan = {"settings.criteria": [{"at_most": 25}], "settings.planned": str(shop.day(110))}
    visitor.send(plan | {"tab": "release"})
    first = deferring({"settings.fix_speed": 1.1})
    assert first["unfinished"]
    assert "Pending" in str(first["updates"]["standings"])
    assert "Not in reach" not in str(first["updates"])
    rest = deferring({})
    assert (rest["unfinished"], "headline" in rest["updates"]) == (False, False)
    assert "figure" in rest["updates"]["odds"]
    assert visitor.send({}) == {}
    assert not deferring({"settings.planned": str(shop.day(120))})["unfinished"]


def test_a_long_search_for_activities_shows_its_progress(visitor, deferring, monkeypatch):
    visitor.upload(activity_sheet(effective=2, intervals=40, columns=7))
    monkeypatch.setattr(deferred_work, "_PATIENCE_SECONDS", 0)
    answer = deferring({"tab": "effort"})
    assert "covariates-progress" in str(answer["updates"]["panel"])
    while answer["unfinished"]:
        answer = deferring({})
    assert "Which activity finds faults?" in str(answer["updates"])
    assert visitor.send({}) == {}
