"""Connections, and the pulls that keep a project current."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

from app import create_app
from callbacks.projects_page import listing
from hosting import Config
from reliability_core import InputError
from reliability_core.release.criteria import Criterion
from reliability_core.store import Store, sources
from reliability_core.store.backup import back_up
from reliability_core.store.sources import Choice
from reliability_core.workspace import closing, pulls
from reliability_core.workspace.connections import Connections
from reliability_core.workspace.person import NOBODY, Person
from reliability_core.workspace.plan_changes import edit_plan
from reliability_core.workspace.pulls import CLAIM_TIME, run_due_pull
from reliability_core.workspace.rights import Forbidden
from reliability_core.workspace.schedule import next_pull
from reliability_core.workspace.snapshots import add_snapshot
from reliability_core.workspace.sources import connect, disconnect, refresh, source_of
from reliability_core.workspace.view import FileView
from reliability_core.workspace.workspace import Workspace
from tests.support.pulled_project import pulled  # noqa: F401
from tests.support.visitor import Visitor
from tests.trackers.fakes.server import LocalServer

# ruff: noqa: F811 (the fixture is imported)


def opened(pulled):
    visitor = Visitor(pulled.workspace)
    visitor.send({"address": f"?saved={pulled.id}"})
    return visitor


def test_one_snapshot_a_day_follows_the_tracker_and_a_quiet_day_extends_it(pulled):
    assert pulled.data.defects.open.sum() == len(pulled.open_issues)
    assert not pulled.later(minutes=50)
    for _ in range(2):
        pulled.close(pulled.open_issues[0])
        assert pulled.later(hours=1)
        assert pulled.data.defects.open.sum() == len(pulled.open_issues)
    assert len(pulled.store.open(pulled.id).versions) == 1
    before = pulled.data
    assert pulled.later(days=2)
    assert (pulled.data.end, pulled.data.failures) == (before.end + 2, before.failures)
    assert len(pulled.store.open(pulled.id).versions) == 2


def test_a_reviewed_snapshot_stays_and_a_defect_reopened_after_it_counts(pulled):
    number, issues = pulled.open_issues[0], pulled.tracker.issues
    opened(pulled).act("record-review", number=1, fields={"decision": "not-yet"})
    reviewed = pulled.store.open(pulled.id).latest
    pulled.close(number)
    assert pulled.later(hours=1)
    issues[number].closed, issues[number].updated = (
        None,
        issues[number].updated + timedelta(hours=1),
    )
    assert pulled.later(hours=1)
    first, latest = pulled.store.open(pulled.id).versions
    assert first == reviewed
    assert latest.checksum == reviewed.checksum


def test_a_closed_release_is_not_pulled_and_the_next_one_is(pulled):
    closing.close(pulled.workspace, NOBODY, pulled.id, str(date.today()))
    assert not pulled.later(hours=2)
    following = closing.start_next(pulled.workspace, NOBODY, pulled.id, "Shop 4.3", "")
    assert pulled.later(seconds=0)
    assert source_of(pulled.workspace, following.id).state.failure is None
    assert not pulled.later(seconds=0)


def test_a_later_pull_asks_only_for_changes(pulled):
    pulled.tracker.requests.clear()
    assert pulled.later(hours=1)
    lists = [each.query for each in pulled.tracker.requests if each.path.endswith("/issues")]
    assert [("updated_after" in each, each["per_page"]) for each in lists] == [
        (True, "100"),
        (False, "1"),
    ]


def test_a_failed_pull_changes_no_figure_and_says_what_since_when_and_who(pulled):
    before, visitor = pulled.store.open(pulled.id).latest, opened(pulled)
    assert "pulled 07:00 UTC" in visitor.region("subject")
    pulled.tracker.expired = True
    pulled.close(pulled.open_issues[0])
    assert pulled.later(hours=1)
    assert pulled.later(minutes=11)
    assert pulled.store.open(pulled.id).latest == before
    said = visitor.region("plan-bar")
    for words in ("refused the token", "08:00 UTC", "An administrator can mend"):
        assert words in said
    assert "pulled 07:00 UTC" in visitor.region("subject")

    pulled.tracker.expired = False
    pulled.connections.save(NOBODY, pulled.entry, pulled.connection)
    assert pulled.later(seconds=0)
    assert "failed" not in visitor.region("plan-bar")
    assert visitor.page_data.analysis.backlog.open == len(pulled.open_issues)


def test_a_pull_that_lost_the_open_defects_is_refused_until_an_editor_takes_it(pulled):
    before, visitor = pulled.store.open(pulled.id).latest, opened(pulled)
    for number in pulled.open_issues:
        pulled.tracker.delete(number)
    assert pulled.later(hours=1)
    assert pulled.store.open(pulled.id).latest == before
    assert "Take it anyway" in visitor.region("plan-bar")
    visitor.person = Person("Kim", role="editor")
    visitor.act("force-refresh")
    assert pulled.later(seconds=0)
    assert pulled.data.defects.open.sum() == 0
    assert "Kim" in pulled.store.history(pulled.id)[0].who
    assert not pulled.source.state.force


def test_several_workers_run_a_due_pull_once(pulled):
    pulled.tracker.ahead += timedelta(hours=1)
    workers = [Workspace(Store(pulled.folder)) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(run_due_pull, workers)) == [False, False, False, True]


def test_the_pull_of_a_killed_worker_is_taken_up_again(pulled, monkeypatch):
    def die(*_):
        raise SystemExit

    pulled.close(pulled.open_issues[0])
    with monkeypatch.context() as patch:
        patch.setattr(pulls, "as_csv", die)
        with pytest.raises(SystemExit):
            pulled.later(hours=1)
    assert not pulled.later(seconds=1)
    assert pulled.later(seconds=CLAIM_TIME.total_seconds())
    assert pulled.data.defects.open.sum() == len(pulled.open_issues)


def test_a_pull_whose_source_is_removed_meanwhile_adds_nothing(pulled):
    before = pulled.store.open(pulled.id).latest
    pulled.close(pulled.open_issues[0])
    pulled.tracker.trouble = lambda _: disconnect(pulled.workspace, NOBODY, pulled.id)
    assert pulled.later(hours=1)
    assert pulled.store.open(pulled.id).latest == before


def test_a_project_in_the_bin_is_not_pulled(pulled):
    pulled.workspace.delete(NOBODY, pulled.id)
    assert not pulled.later(hours=2)
    pulled.workspace.restore(NOBODY, pulled.id)
    assert pulled.later(seconds=0)


def test_a_moved_due_date_is_pointed_out_once(pulled):
    visitor, day = opened(pulled), date.today() + timedelta(days=40)
    assert "due" not in visitor.region("plan-bar")
    pulled.tracker.set_due("4.2", day)
    assert pulled.later(hours=1)
    assert "has moved from 14 Mar 2031" in visitor.region("plan-bar")
    visitor.act("adopt-due-date", number=day.toordinal())
    assert visitor.page_data.project.plan.settings.planned == day
    assert "due" not in visitor.region("plan-bar")


def test_the_token_is_in_no_backup_export_or_dialog(pulled, tmp_path):
    visitor, token = opened(pulled), pulled.tracker.token
    shown = [visitor.dialog("connections"), visitor.dialog("connection", id=pulled.connection)]
    assert token not in "".join([*shown, visitor.dialog("source"), repr(pulled.entry)])
    back_up(pulled.folder, tmp_path / "copy.db")
    assert token.encode() not in (tmp_path / "copy.db").read_bytes()

    (tmp_path / "restored").mkdir()
    shutil.copy(tmp_path / "copy.db", tmp_path / "restored/faultcast.db")
    restored = Workspace(Store(tmp_path / "restored"))
    assert "lacks the key" in Visitor(restored).dialog("connections")
    refresh(restored, NOBODY, pulled.id)
    assert run_due_pull(restored)
    assert "Give it again" in source_of(restored, pulled.id).state.failure.message
    assert restored.store.open(pulled.id).versions == pulled.store.open(pulled.id).versions
    Connections(restored).save(NOBODY, pulled.entry, pulled.connection)
    assert run_due_pull(restored)
    assert source_of(restored, pulled.id).state.failure is None


def test_the_nightly_command_is_offered_only_without_a_tracker(pulled):
    assert "curl" not in opened(pulled).dialog("snapshots")
    disconnect(pulled.workspace, NOBODY, pulled.id)
    assert "curl" in opened(pulled).dialog("snapshots")


def test_a_stored_token_never_goes_to_a_changed_address(pulled):
    kept = replace(pulled.entry, secret="", name="Ours")
    assert pulled.connections.save(NOBODY, kept, pulled.connection).signed_in_as == "Kim"
    with LocalServer(lambda _: (200, {"username": "other"})) as other:
        with pytest.raises(InputError, match="Give the token"):
            pulled.connections.save(NOBODY, replace(kept, address=other.url), pulled.connection)
        with pulled.store.writing() as db:
            db.execute("UPDATE connections SET address = ?", [other.url])
        assert pulled.later(hours=1)
    assert not other.requests


def test_a_removed_connection_is_said_to_be_gone(pulled):
    pulled.connections.remove(NOBODY, pulled.connection)
    assert pulled.later(seconds=0)
    assert "has been removed" in pulled.source.state.failure.message


def test_only_administrators_set_addresses_and_only_editors_sources(pulled):
    editor, viewer = Person(role="editor"), Person(role="viewer")
    pulled.tracker.requests.clear()
    choice = Choice(project=pulled.tracker.name)
    for attempt in (
        lambda: pulled.connections.save(editor, pulled.entry),
        lambda: pulled.connections.remove(editor, pulled.connection),
        lambda: connect(pulled.workspace, viewer, pulled.connection, choice),
        lambda: refresh(pulled.workspace, viewer, pulled.id),
        lambda: disconnect(pulled.workspace, viewer, pulled.id),
    ):
        with pytest.raises(Forbidden):
            attempt()
    assert not pulled.tracker.requests


def test_a_failed_first_pull_makes_no_project_and_is_forgotten_after_a_day(pulled):
    choice = Choice(project=pulled.tracker.name)
    first, second = (connect(pulled.workspace, NOBODY, pulled.connection, choice) for _ in range(2))
    assert first == second
    pulled.tracker.expired = True
    assert pulled.later(seconds=0)
    assert "refused the token" in listing(pulled.workspace, patient=False)["html"]
    assert len(pulled.store.list()) == 1
    pulled.later(days=2)
    with pulled.store.reading() as db:
        assert sources.without_project(db) == []


@pytest.mark.parametrize(
    ("every", "failures", "wait", "due"),
    [
        ("hour", 0, None, "03 10:30"),
        ("day", 0, None, "04 06:00"),
        ("day", 1, None, "03 09:40"),
        ("day", 3, None, "03 10:10"),
        ("hour", 900, None, "03 10:30"),
        ("hour", 1, 7200, "03 11:30"),
    ],
)
def test_the_schedule(every, failures, wait, due):
    now = datetime(2026, 5, 3, 9, 30, tzinfo=UTC)
    assert f"{next_pull(every, now, failures, wait):%d %H:%M}" == due


def test_a_renamed_severity_that_a_criterion_names_holds_the_pull(pulled):
    def edit(plan):
        criteria = (Criterion(column="Severity", values=("severity::1",)),)
        return FileView(file="", view=plan).with_settings(criteria=criteria).view

    edit_plan(pulled.workspace, NOBODY, pulled.id, edit)
    before = pulled.store.open(pulled.id).latest
    pulled.tracker.levels = ("severity::0", *pulled.tracker.levels[1:])
    assert pulled.later(days=1)
    assert pulled.store.open(pulled.id).latest == before
    assert "seems to be called “severity::0”" in opened(pulled).region("plan-bar")


def test_a_file_goes_into_a_pulled_project_only_by_force_and_is_not_called_pulled(pulled):
    content = pulled.store.file(pulled.store.open(pulled.id).latest.file_id).content
    file = pulled.store.put_file("own.csv", content.replace(b"Simulated", b"Other"))
    with pytest.raises(InputError, match="pulled from its tracker"):
        add_snapshot(pulled.workspace, NOBODY, pulled.id, file)
    add_snapshot(pulled.workspace, NOBODY, pulled.id, file, force=True)
    assert "pulled" not in opened(pulled).region("subject")


def test_the_api_names_a_failed_pull_beside_the_old_figures(pulled):
    client = create_app(Config(data_dir=pulled.folder)).server.test_client()
    assert "problem" not in client.get(f"/api/analyses/{pulled.id}").json
    pulled.tracker.expired = True
    assert pulled.later(hours=1)
    assert "refused the token" in client.get(f"/api/analyses/{pulled.id}").json["problem"]
