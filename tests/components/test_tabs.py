"""Which tabs there are, and where a stored view opens."""

import pytest

from reliability_core.store import Store
from reliability_core.workspace.workspace import Workspace
from tests.support.visitor import Visitor


def row(updates, name):
    """Each tab's id, and whether it is the chosen one."""
    tabs = [tab["props"] for tab in updates[name]["children"] or ()]
    return {tab["id"]: tab["aria-selected"] == "true" for tab in tabs}


@pytest.fixture
def newcomer(tmp_path):
    return Visitor(Workspace(Store(tmp_path)))


@pytest.mark.parametrize(
    ("stored", "chosen"),
    [
        ("overview", ["tab-overview"]),
        ("release", ["tab-readiness"]),
        ("data", ["tab-data"]),
        *(
            (name, ["tab-statistics", f"section-{name}"])
            for name in ("trend", "models", "accuracy", "reliability", "maintenance")
        ),
    ],
)
def test_a_link_that_names_a_tab_opens_in_the_right_place(newcomer, stored, chosen):
    link = newcomer.store.share("sample:ntds", {"tab": stored})
    updates = newcomer.send({"address": f"?link={link}"})
    assert len(row(updates, "tabs")) <= 5
    tabs = row(updates, "tabs") | row(updates, "sections")
    assert [tab for tab, selected in tabs.items() if selected] == chosen


def test_what_the_data_cannot_support_is_absent(newcomer):
    file = newcomer.store.put_file("few.csv", b"Time between failures\n4\n7\n9\n")
    updates = newcomer.send({"upload": file, "tab": "trend"})
    assert list(row(updates, "tabs")) == [
        f"tab-{name}" for name in ("overview", "readiness", "statistics", "data")
    ]
    assert {"section-accuracy", "section-effort"}.isdisjoint(row(updates, "sections"))
    newcomer.shown = {}
    assert row(newcomer.send({"tab": "hot-spots"}), "tabs")["tab-overview"]


def test_a_replay_by_effort_names_its_day(visitor):
    visitor.send({"sample": "simulated-effort", "settings.models": []})
    visitor.send({"settings.until": "2026-05-03"})
    assert "Replay: only what was known by 3 May 2026" in visitor.said


def test_a_rate_that_has_died_away_is_close_to_zero_on_the_chart_as_on_the_card(visitor):
    counts = [40, 25, 12, 5, 1, *[0] * 40]
    rows = [f"{week},{count}" for week, count in enumerate(counts, 1)]
    visitor.send({"settings.models": []})
    visitor.upload("\n".join(["Week,Failures", *rows]).encode())
    assert "Close to zero" in visitor.said
    assert "Now close to zero." in visitor.said
