import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from components.layout.regions import around_tabs
from components.widgets.form import Form
from reliability_core import Settings
from reliability_core.data.export_sample import shop_export
from reliability_core.store import database
from reliability_core.workspace.view import View
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated import NTDS_FILE, defect_days, defect_log

DAYS = defect_days()


def test_nothing_is_sent_twice(visitor):
    assert visitor.send({}) == {}


def test_a_cost_redraws_the_cost_chart_and_leaves_the_u_plot(visitor):
    updates = visitor.send({"settings.costs.testing": 50})
    assert "figure" in updates["cost"]
    assert not {"u-plot", "panel", "controls"} & set(updates)


def test_a_bad_number_is_refused_in_place_and_the_rest_applies(visitor):
    updates = visitor.send({"settings.mission": -3, "settings.horizon": 14})
    assert "greater than 0" in updates["mission-fault"]["children"]
    assert (visitor.settings["mission"], visitor.settings["horizon"]) == (None, 14)


values = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=8)
    | st.sampled_from(["2026-03-01", "0001-01-01", "9999-12-31", "weeks", 1e15, 1e-300, 0.5, 30]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=3,
)
paths = st.sampled_from(
    [
        *(f"settings.{name}" for name in Settings.model_fields if name != "bin_width"),
        *View.model_fields,
        *("settings.costs.failure", "settings.weights.gamma", "maintenance.first.start", "tab.x.y"),
        *("address", "sample", "upload", "new-version", "answer.kind", "pending.x", "saved"),
    ]
)


@settings(max_examples=120, suppress_health_check=list(HealthCheck))
@given(paths, values, st.sampled_from(["overview", "release", "maintenance"]))
def test_whatever_a_browser_sends_the_page_is_drawn(visitor, path, value, tab):
    visitor.session, visitor.shown = None, {}
    updates = visitor.send({"settings.models": ["goel-okumoto"], "tab": tab, path: value})
    assert updates["panel"]["children"]
    assert "Your last analysis" not in visitor.said
    visitor.send({})
    assert "Your last analysis" not in visitor.said


@pytest.mark.parametrize("session", [{"file": "gone"}, {"view": {"tab": "x"}}, "nonsense"])
def test_a_session_that_cannot_be_restored_gives_way_to_a_sample(visitor, session):
    visitor.session = session
    visitor.send({})
    assert "cannot be reopened" in visitor.said
    assert visitor.session["file"].startswith("sample:")


def test_other_data_keeps_the_models_but_not_the_window_or_costs(visitor):
    visitor.send({"settings.models": ["gamma"], "settings.until": 70, "settings.costs.testing": 9})
    visitor.upload(NTDS_FILE[1])
    kept = visitor.settings
    assert (kept["models"], kept["until"], kept["costs"]) == (["gamma"], None, {})


def test_the_examples_hold_still_through_a_replay_and_a_new_version(visitor):
    def terms():
        analysis = visitor.page_data.analysis
        return analysis.costs, analysis.mission

    visitor.upload(defect_log(DAYS[DAYS < 70]))
    first = terms()
    visitor.send({"settings.until": 30})
    assert terms() == first
    visitor.save()
    visitor.upload(defect_log(DAYS), "new-version")
    assert terms() == first


def test_another_clock_keeps_the_costs_and_says_so(visitor):
    visitor.upload(defect_log(DAYS))
    visitor.send({"settings.costs.testing": 700, "answer.working_days": True})
    assert visitor.settings["costs"] == {"testing": 700}
    assert "now in working days" in visitor.session["news"]


def test_a_target_does_not_outlive_its_measure(visitor):
    visitor.send({"settings.target_measure": "remaining", "settings.target": 5})
    visitor.send({"settings.target_measure": "reliability"})
    assert (visitor.settings["target_measure"], visitor.settings["target"]) == ("reliability", None)


def test_a_doubtful_reading_is_flagged_under_the_headline(visitor):
    visitor.upload(defect_log([*DAYS, 40_000]))
    shown = around_tabs(visitor.page_data, Form(View()))
    assert "row" in shown["verdict"]["warnings"].children


def test_a_change_of_unit_converts_what_was_entered(visitor):
    visitor.send({"settings.until": 70, "settings.costs.testing": 100})
    visitor.send({"settings.unit": "weeks"})
    assert visitor.settings["until"] == pytest.approx(10)
    assert visitor.settings["costs"]["testing"] == pytest.approx(700)


def test_a_new_snapshot_keeps_the_reading_but_not_the_old_end(visitor):
    visitor.upload(defect_log(DAYS[DAYS < 70]))
    visitor.send({"answer.observed_until": "2026-03-15", "answer.period": "day"})
    visitor.send({"settings.costs.testing": 700, "settings.until": 50})
    id = visitor.save()
    held, file = visitor.session, visitor.store.put_file("week 2.csv", defect_log(DAYS))
    for said in ("Added as snapshot 2", "nothing was added"):  # The page repeats a lost request.
        visitor.session = held
        visitor.send({"new-version": file})
        assert said in visitor.session["news"]
    first, second = visitor.store.open(id).versions
    assert first.view["opens_with"] == {"settings": {"until": 50}}
    assert (second.view["reading"]["observed_until"], second.view["opens_with"]) == (None, {})
    assert second.view["reading"]["period"] == "day"
    assert second.view["settings"]["costs"] == {"testing": 700}
    assert visitor.page_data.analysis.data.failures == len(DAYS)


def test_a_new_snapshot_is_offered_only_for_a_project(visitor):
    visitor.save()
    assert visitor.updates["versioning"] == {"hidden": False}
    assert visitor.upload(NTDS_FILE[1], name="Shop")["versioning"] == {"hidden": True}


def test_a_busy_database_costs_the_tab_nothing(visitor, tmp_path, monkeypatch):
    visitor.upload(NTDS_FILE[1])
    visitor.send({"settings.costs.testing": 77})
    held, visitor.workspace = visitor.session, Workspace(visitor.store)  # As after a restart.
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.01)
    with closing(sqlite3.connect(tmp_path / "faultcast.db")) as other:
        other.execute("BEGIN EXCLUSIVE")
        visitor.send({"settings.mission": 3})
        assert visitor.session == held
        assert "busy" in visitor.said
    assert visitor.send({"settings.mission": 3})["notice"] == {"children": []}
    assert (visitor.settings["costs"], visitor.settings["mission"]) == ({"testing": 77}, 3)


def test_the_same_file_again_is_no_new_version(visitor):
    visitor.upload(NTDS_FILE[1])
    visitor.save()
    visitor.upload(NTDS_FILE[1], "new-version")
    assert "nothing was added" in visitor.said
    visitor.act("update")
    assert len(visitor.store.list()[0].versions) == 1


def test_it_opens_on_a_simulated_export_with_a_plan_and_costs(visitor):
    analysis = visitor.page_data.analysis
    assert "Simulated" in visitor.said
    assert analysis.own_costs
    assert 0.1 < analysis.readiness.chance < analysis.readiness.confidence
    opening = visitor.session
    visitor.send({"sample": "ntds"})
    assert not visitor.settings["criteria"]
    visitor.send({"sample": "simulated-tracker"})
    assert visitor.session == opening


def test_the_sample_that_saved_analyses_refer_to_stays_the_same():
    kept = Path(__file__).parents[2] / "docs/simulated-defects.csv"
    assert shop_export().splitlines() == kept.read_bytes().splitlines()


def test_a_property_that_a_field_no_longer_has_is_cleared(visitor):
    visitor.send({"sample": "ntds"})
    updates = visitor.send({"sample": "simulated-weekly"})
    for field in ("start", "until", "planned"):
        assert updates[field].items() >= {"type": "date", "step": None, "placeholder": None}.items()
