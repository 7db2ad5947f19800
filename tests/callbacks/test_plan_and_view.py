"""A project is one agreed plan and its snapshots, whatever anyone is looking at."""

import json
from base64 import b64decode

import pytest

from callbacks.protocol.messages import Command
from callbacks.uploads_downloads import download, receive
from reliability_core import InputError, read
from reliability_core.store import Store
from reliability_core.workspace.person import Person
from reliability_core.workspace.snapshots import add_snapshot
from reliability_core.workspace.workspace import Workspace
from tests.support import stored_formats
from tests.support.simulated import NTDS_FILE
from tests.support.simulated_projects import day, export, tracker
from tests.support.visitor import Visitor

HIGH = {"at_most": 5, "column": "Priority", "values": ["High"]}
CART = [{"column": "Component", "values": ["Cart"], "among_counted": True}]
LOOKING_AROUND = {"drill_down": CART, "settings.fix_speed": 5, "settings.planned": day(300)}


@pytest.fixture
def ann(store):
    ann = Visitor(Workspace(store), Person("Ann"))
    ann.upload(export(70))
    ann.send({"settings.models": [], "settings.planned": day(90)})
    ann.send({"settings.criteria": [HIGH, {"at_most": 2}]})
    ann.id = ann.save()
    return ann


@pytest.fixture
def bob(ann):
    bob = Visitor(ann.workspace, Person("Bob"))
    bob.send({"address": f"?saved={ann.id}"})
    return bob


def plan(visitor):
    return visitor.store.open(visitor.session["saved"]["id"]).latest.view


def history(visitor):
    return [(each.who, each.what) for each in visitor.store.history(visitor.id)]


def test_looking_around_never_reaches_the_next_snapshot(ann):
    agreed = plan(ann)
    ann.send(LOOKING_AROUND | {"settings.until": day(60)})
    ann.upload(export(84), "new-version")
    assert plan(ann) == agreed
    assert ann.workspace.summaries.latest(ann.id).open == tracker(84).Resolved.isna().sum()
    assert (ann.settings["fix_speed"], ann.settings["planned"]) == (5, day(300))
    bar = ann.region("plan-bar")
    assert "Planned release: 5 Apr 2026 → 1 Nov 2026" in bar
    assert "fixing 5 times as fast" in bar
    ann.send({"back-to-plan": True})
    assert ann.session["view"] == agreed
    assert "not the plan" not in ann.region("plan-bar")


def test_saving_keeps_models_and_window_as_the_opening_view_but_no_what_if(ann, bob):
    ann.send({"settings.models": ["gamma"], "settings.until": day(60), "settings.deferred": 9})
    assert "Not kept: 9 deferred" in ann.dialog("save")
    ann.act("update")
    assert ann.workspace.summaries.latest(ann.id).failures == len(tracker(70))
    bob.send({"address": f"?saved={ann.id}"})
    opened = bob.settings
    assert (opened["models"], opened["until"], opened["deferred"]) == (["gamma"], day(60), 0)
    assert "Saved" in bob.region("save-state")
    bob.send({"settings.confidence": 0.8})
    assert ("Unsaved" in bob.said, bob.answer["unsaved"]) == (True, True)


def test_a_drill_down_gives_counts_and_share_but_no_status(ann):
    table = tracker(70)
    cart = table[table.Component == "Cart"]
    ann.send({"drill_down": CART, "tab": "overview"})
    assert ann.page_data.analysis.readiness is None
    share = f"{len(cart)} of {len(table)} found ({len(cart) / len(table):.0%})"
    assert share in ann.region("scope")
    ann.send({"tab": "release"})
    assert ann.page_data.analysis.data.failures == len(table)


def test_any_release_is_found_by_search_and_outlasts_a_drill_down(visitor):
    table = tracker(84, faults=300)
    table["Affects Version"] = [f"{1 + row % 9}.0" for row in range(len(table))]
    visitor.upload(table.to_csv(index=False).encode())
    assert "No row has" in str(visitor.send({"release": "12"})["release-fault"])
    visitor.send({"release": "2.", "drill_down": CART})
    visitor.send({"drill_down": []})
    assert visitor.page_data.analysis.data.failures == (table["Affects Version"] == "2.0").sum()


def test_the_history_has_old_and_new_and_an_earlier_plan_comes_back(ann):
    first = plan(ann)
    ann.send({"settings.criteria.0.at_most": 20})
    for _ in range(2):
        ann.act("adopt")
    assert history(ann) == [("Ann", "At most 5 open High → 20"), ("Ann", "Created from data.csv")]
    assert "At most 5 open High → 20" in ann.dialog("history")
    ann.act("restore-plan", number=ann.store.history(ann.id)[0].id)
    assert plan(ann) == first
    assert ann.settings["criteria"][0]["at_most"] == 5


def test_a_snapshot_a_rename_and_another_change_are_no_conflict(ann, bob):
    bob.send({"settings.criteria.0.at_most": 8})
    stale = bob.session
    ann.send({"settings.criteria.1.at_most": 30})
    ann.act("adopt")
    ann.act("rename", id=ann.id, text="Till")
    add_snapshot(ann.workspace, Person("job"), ann.id, ann.store.put_file("next", export(84)))
    bob.send({})
    assert "You now see snapshot 2" in bob.said
    assert bob.page_data.analysis.data.failures == len(tracker(84))
    assert [each["at_most"] for each in bob.settings["criteria"]] == [8, 30]
    bob.session = stale
    bob.act("adopt")
    assert [each["at_most"] for each in plan(bob)["settings"]["criteria"]] == [8, 30]


@pytest.mark.parametrize(("way_on", "limit"), [("overrule", 8), ("take-theirs", 20)])
def test_a_real_conflict_shows_both_values_and_a_way_on(ann, bob, way_on, limit):
    bob.send({"settings.criteria.0.at_most": 8})
    ann.send({"settings.criteria.0.at_most": 20})
    ann.act("adopt")
    for _ in range(2):
        bob.act("update")
        assert plan(bob)["settings"]["criteria"][0]["at_most"] == 20
    assert "“At most 20 open High”, and you have “At most 8 open High”" in bob.region("plan-bar")
    bob.act(way_on) if way_on == "overrule" else bob.send({way_on: True})
    assert plan(bob)["settings"]["criteria"] == bob.settings["criteria"]
    assert bob.settings["criteria"][0]["at_most"] == limit
    assert "plan" not in bob.region("plan-bar")


def test_the_page_asks_before_a_partial_file_and_a_snapshot_can_be_removed(ann):
    table = tracker(84)
    ann.upload(table[table.Resolved.notna()].to_csv(index=False).encode(), "new-version")
    assert "holds only closed ones" in ann.said
    assert len(ann.store.open(ann.id).versions) == 1
    ann.act("force-snapshot")
    ann.send({"settings.confidence": 0.8})
    ann.act("adopt")
    for action, failures in (("remove", len(tracker(70))), ("restore", table.Resolved.count())):
        ann.act(f"{action}-snapshot", number=2)
        assert ann.page_data.analysis.data.failures == failures
        assert plan(ann)["settings"]["confidence"] == 0.8


def test_a_file_on_the_main_zone_is_offered_as_the_next_snapshot(ann):
    ann.upload(export(84))
    assert "Is this the next snapshot of “Shop”?" in ann.said
    ann.act("add-snapshot")
    assert (ann.session["pending"], ann.store.open(ann.id).latest.number) == (None, 2)


def test_other_data_opens_on_its_own_and_says_where_the_project_is(ann, bob):
    ann.upload(NTDS_FILE[1])
    bob.send({"sample": "ntds"})
    for each in (ann, bob):
        assert each.session["saved"] is None
        assert "“Shop” is unchanged: find it under Projects" in each.said
    ann.upload(export(84))
    assert not ann.session["news"]


def test_leaving_unsaved_changes_asks_first(ann):
    ann.send({"settings.confidence": 0.8})
    for leave in (lambda: ann.send({"sample": "ntds"}), lambda: ann.upload(NTDS_FILE[1])):
        leave()
        assert (ann.settings["confidence"], "lose my changes" in ann.said) == (0.8, True)
    ann.send({"open-alone": True})
    assert (ann.session["saved"], ann.page_data.analysis.data.failures) == (None, 26)


def test_a_link_keeps_the_name_and_history_that_its_maker_saw(ann, visitor):
    ann.upload(export(77), "new-version")
    ann.send({"tab": "release"})
    ann.dialog("share")
    seen = ann.page_data.history
    ann.upload(export(84), "new-version")
    ann.act("rename", id=ann.id, text="Till")
    visitor.send({"address": f"?link={ann.store.links()[0].id}"})
    assert (visitor.page_data.name, visitor.page_data.history) == ("Shop", seen)
    assert "The odds, by snapshot" in visitor.said


@pytest.mark.parametrize("query", ["?link=x", "?link=", "?saved=x", "ID&version=7", "ID&version=a"])
def test_a_dead_address_shows_no_verdict(ann, query):
    newcomer = Visitor(ann.workspace)
    assert list(newcomer.send({"address": query.replace("ID", f"?saved={ann.id}")})) == ["notice"]
    assert newcomer.answer["dead_end"]


def test_an_analysis_file_opens_on_what_was_shown_and_keeps_plan_and_history(ann, tmp_path):
    ann.upload(export(84), "new-version")
    ann.send({"settings.fix_speed": 5, "settings.planned": day(120), "tab": "release"})
    file = download(ann.workspace, Command(action="faultcast", session=ann.session))
    there = Visitor(Workspace(Store(tmp_path / "elsewhere")))
    there.send(receive(there.workspace, [("x", b64decode(file["content"]))]))
    there.id = there.session["saved"]["id"]
    assert "imported" in there.said
    assert there.page_data.analysis.headline.sentence == ann.page_data.analysis.headline.sentence
    assert plan(there)["settings"] == plan(ann)["settings"]
    assert history(there)[1:] == history(ann)


@pytest.mark.parametrize("release", stored_formats.LATER_RELEASES, ids=lambda path: path.name)
def test_what_a_later_release_saved_keeps_its_figures_in_its_plan(tmp_path, release):
    stored_formats.copy_released_database(tmp_path, release)
    workspace, shown = Workspace(Store(tmp_path)), json.loads((release / "shown.json").read_bytes())
    for project in workspace.store.list():
        was = shown[f"?saved={project.id}&version={project.latest.number}"]
        summary = workspace.summaries.latest(project.id)
        assert (summary.failures, summary.open) == (was["failures"], was["open"])
        if was["chance"] is not None:
            assert (summary.prospect.chance >= 0.5) == (was["chance"] >= 0.5)


def test_a_replay_uses_the_snapshot_of_that_day(ann):
    then, now = tracker(70), tracker(84).assign(Priority="Low")
    now.loc[now.index[0], "Priority"] = "High"
    ann.upload(now.to_csv(index=False).encode(), "new-version")
    ann.send({"settings.until": str(max(then.Created.max(), then.Resolved.max()).date())})
    high = then[then.Resolved.isna() & (then.Priority == "High")]
    assert ann.page_data.analysis.readiness.criteria[0].now == len(high) > 0
    assert "this is snapshot 1" in ann.region("verdict")
    ann.send({"settings.until": day(60)})
    assert "hindsight" in ann.region("verdict")


def test_an_analysis_file_is_never_read_as_data(ann):
    file = download(ann.workspace, Command(action="faultcast", session=ann.session))
    with pytest.raises(InputError, match="analysis file of Faultcast"):
        read(b64decode(file["content"]))
