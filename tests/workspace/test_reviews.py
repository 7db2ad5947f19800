"""Reviews, actions and the checklist, from the Review tab's buttons to what is kept."""

import hashlib

import pytest

from callbacks.projects_page import listing
from reliability_core import InputError
from reliability_core.reports.document import as_text
from reliability_core.reports.of_project import project_report
from reliability_core.reports.status import status_sheet
from reliability_core.store import Store
from reliability_core.workspace import reviews
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import Forbidden
from reliability_core.workspace.snapshots import add_snapshot
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated_projects import day, export, tracker
from tests.support.visitor import Visitor

ACTION = {"action-text": "Retest <b>it</b>", "action-owner": "Bob", "action-due": day(80)}


@pytest.fixture
def ann(store):
    ann = Visitor(Workspace(store), Person("Ann"))
    ann.upload(export(70))
    ann.send({"settings.models": [], "settings.planned": day(90)})
    ann.send({"settings.criteria": [{"at_most": 2}]})
    ann.id = ann.save()
    ann.send({"tab": "review"})
    return ann


def minutes(visitor):
    return reviews.parsed(visitor.store.documents(visitor.id))


def record(visitor, decision="not-yet", notes="", number=None):
    fields = {"decision": decision, "review-notes": notes}
    visitor.act("record-review", number=number or len(minutes(visitor).reviews) + 1, fields=fields)


def test_only_a_project_has_a_review_tab(visitor, ann):
    assert ("tab-review" in visitor.region("tabs"), "tab-review" in ann.region("tabs")) == (
        False,
        True,
    )


def test_a_review_keeps_what_was_shown_whatever_comes_later(ann):
    sentence, table = ann.page_data.analysis.headline.sentence, tracker(70)
    still_open = table[table.Resolved.isna()]["Issue key"]
    record(ann, "go", "The customer insists.")
    (review,) = minutes(ann).reviews
    assert (review.who, review.figures.sentence) == ("Ann", sentence)
    assert review.checksum == hashlib.sha256(export(70)).hexdigest()
    assert {key for key, _ in review.figures.in_the_way} == set(still_open)
    assert review.verdict == "Go, against unmet criteria"

    ann.send({"settings.criteria.0.at_most": 500})
    ann.act("adopt")
    ann.upload(export(84), "new-version")
    assert ann.page_data.history[1].prospect.chance == review.figures.chance
    ann.act("add-note", number=1, fields={"note-1": "It was the sponsor."})
    with pytest.raises(InputError, match="A review used snapshot 1"):
        ann.act("remove-snapshot", number=1)
    assert minutes(ann).reviews == (review,)
    page = ann.region("panel")
    assert all(said in page for said in (sentence, "It was the sponsor.", "Since review 1 ("))
    assert '"name":"Review"' in page


@pytest.mark.parametrize(
    ("edits", "asked", "cause"),
    [
        ({}, {"decision": ""}, "Choose the decision"),
        ({}, {"decision": "go-with-conditions"}, "Write the conditions"),
        ({}, {"number": 2}, "just been recorded"),
        ({"settings.fix_speed": 9}, {}, "differs from the plan"),
        ({"settings.criteria.0.at_most": 99}, {}, "differs from the plan"),
    ],
)
def test_a_review_that_would_mislead_is_not_recorded(ann, edits, asked, cause):
    ann.send(edits)
    with pytest.raises(InputError, match=cause):
        record(ann, **asked)
    assert minutes(ann).reviews == ()


def test_a_snapshot_that_nobody_has_seen_is_not_reviewed(ann):
    add_snapshot(ann.workspace, Person("job"), ann.id, ann.store.put_file("next", export(84)))
    with pytest.raises(InputError, match="new snapshot has just arrived"):
        record(ann)


def test_an_action_carries_over_until_it_is_done(ann):
    with pytest.raises(InputError, match="No defect here has the key “SIM-999”"):
        ann.act("add-action", fields=ACTION | {"action-defect": "SIM-999"})
    for _ in range(2):
        ann.act("add-action", fields=ACTION | {"action-defect": "sim-7"})
    assert [each.defect for each in minutes(ann).actions] == ["SIM-7"]
    record(ann)
    assert "Retest <b>it</b>" in ann.region("panel")
    ann.act("finish-action", number=1)
    assert (minutes(ann).open_actions, "Retest" in ann.region("panel")) == ({}, True)
    record(ann)
    assert "Retest" not in ann.region("panel")


def test_an_open_check_keeps_the_status_from_ready_and_a_tick_is_signed(ann):
    def status():
        return ann.workspace.summaries.latest(ann.id).prospect.status

    ann.send({"settings.criteria.0.at_most": 500})
    ann.act("adopt")
    assert status() == "ready"
    ann.act("add-check", fields={"check-text": "Security sign-off"})
    assert status() != "ready"
    ann.act("tick-check", item="Security sign-off", fields={"note": "Report 12"})
    (check,) = ann.page_data.analysis.readiness.checklist
    assert (status(), check.who, check.note) == ("ready", "Ann", "Report 12")
    ann.person = Person("Eve", role="viewer")
    with pytest.raises(Forbidden):
        ann.act("untick-check", item="Security sign-off")


def test_a_closed_release_stops_and_shows_forecast_beside_outcome(ann):
    record(ann)
    ann.upload(export(90), "new-version")
    ann.act("close-release", fields={"shipped": day(90)})
    page, low_high = ann.region("panel"), minutes(ann).reviews[0].figures.open_then
    assert f"{tracker(90).Resolved.isna().sum()} were open" in page
    assert "{:.0f} to {:.0f} on 5 Apr 2026".format(*low_high) in page
    active, closed = listing(ann.workspace, patient=True)["html"].split("1 closed release")
    assert ("Shop" in active, "Shop" in closed) == (False, True)
    with pytest.raises(InputError, match="is closed"):
        add_snapshot(ann.workspace, Person("job"), ann.id, ann.store.put_file("next", export(99)))
    ann.act("reopen-release")
    ann.upload(export(99), "new-version")
    assert ann.store.open(ann.id).latest.number == 3


def test_the_next_release_has_the_reading_and_criteria_but_no_date_waiver_or_tick(visitor):
    table = tracker(84)
    table["Affects Version"] = ["2.0" if row > 60 else "1.0" for row in range(len(table))]
    visitor.upload(table.to_csv(index=False).encode())
    visitor.send({"release": "1.0", "answer.period": "day", "settings.planned": day(90)})
    visitor.send({"settings.criteria": [{"at_most": 2}], "settings.waivers": [{"key": "SIM-9"}]})
    visitor.send({"settings.checklist": [{"text": "Docs", "done": True}]})
    first = visitor.save()
    assert "value='2.0'" in visitor.dialog("next-release")
    visitor.act("next-release", fields={"name": "Shop 2", "next-release": "2.0"})
    now = visitor.settings
    assert visitor.session["saved"]["id"] != first
    assert visitor.page_data.analysis.data.failures == (table["Affects Version"] == "2.0").sum()
    assert (now["planned"], now["waivers"], now["checklist"][0]["done"]) == (None, [], False)
    assert now["criteria"][0]["at_most"] == 2
    assert visitor.session["view"]["reading"]["period"] == "day"


def test_reviews_actions_and_waivers_travel_in_the_analysis_file(ann, tmp_path):
    ann.send({"settings.waivers": [{"key": "SIM-80", "reason": "Rare"}]})
    ann.act("adopt")
    ann.act("add-action", fields=ACTION)
    record(ann)
    there = Workspace(Store(tmp_path / "elsewhere"))
    shown = ann.workspace.readings.of_snapshot(ann.store.open(ann.id).latest)
    copy = there.import_(Person("Bob"), ann.workspace.export("Shop", shown, ann.id))
    assert reviews.parsed(there.store.documents(copy.id)) == minutes(ann)
    assert copy.latest.view["settings"]["waivers"][0]["reason"] == "Rare"
    assert copy.latest.checksum == minutes(ann).reviews[0].checksum


def test_the_sample_project_is_made_once_and_opens_on_its_review(visitor):
    for _ in range(2):
        visitor.act("sample-project")
    (project,) = visitor.store.list()
    assert (len(project.versions), "Simulated" in project.name) == (5, True)
    assert all(said in visitor.region("panel") for said in ("Review 1, 5 May 2026", "Team Amber"))


@pytest.mark.parametrize("reviewed", [True, False])
def test_a_replay_has_the_ticks_of_its_snapshot_or_says_that_they_are_todays(ann, reviewed):
    then = ann.page_data.analysis.data
    ann.send({"settings.criteria.0.at_most": 500})
    ann.act("adopt")
    ann.act("add-check", fields={"check-text": "Sign-off"})
    if reviewed:
        record(ann)
        ann.act("tick-check", item="Sign-off", fields={"note": ""})
    ann.upload(export(84), "new-version")
    ann.act("tick-check", item="Sign-off", fields={"note": ""})
    assert ann.page_data.analysis.readiness.status == "ready"
    ann.send({"settings.until": str(then.clock.day(then.end))})
    readiness = ann.page_data.analysis.readiness
    assert (readiness.status, len(readiness.unchecked)) == ("on-track", 1)
    ann.send({"settings.until": day(60)})
    assert "the checklist has today's ticks" in ann.region("verdict")


def test_a_review_marks_the_waivers_that_its_sentence_does_not_count(ann):
    table = tracker(70).set_index("Issue key")
    closed, still_open = table.Resolved.first_valid_index(), table.index[table.Resolved.isna()][0]
    keys = (closed, still_open, "SIM-999")
    ann.send({"settings.waivers": [{"key": key, "reason": "Rare"} for key in keys]})
    ann.act("adopt")
    record(ann)
    figures = minutes(ann).reviews[0].figures
    assert "with 1 waived" in figures.sentence
    assert dict(figures.idle_waivers) == {closed: "already closed", "SIM-999": "not in the file"}
    assert f"{closed} (already closed): Rare" in ann.region("panel")
    assert f"{still_open}: Rare" in ann.region("panel")


def test_the_status_sheet_marks_the_first_chance_under_a_new_plan(ann):
    record(ann)
    ann.send({"settings.planned": day(120)})
    ann.act("adopt")
    for today in (77, 84):
        ann.upload(export(today), "new-version")
    chances = as_text(status_sheet(project_report(ann.workspace, ann.id))).splitlines()[-1]
    assert ["(new plan)" in each for each in chances.split(" · ")] == [False, True, False]
