"""What every tracker must do. Redmine and Gitea are real servers, and the others are fakes."""

import csv
import json
from io import StringIO

import pytest

from faultcast.command import main
from faultcast.pull import KINDS
from reliability_core import InputError, read
from reliability_core.trackers import TRACKERS
from reliability_core.trackers.defect_file import as_csv
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.pulling import preview, projects_of, pull, releases_of, signed_in_as
from reliability_core.trackers.records import Selection
from tests.support.seeded_issues import DUE, simulated_issues
from tests.trackers.connecting import FAKES, connect, counts


def rows_of(pulled):
    return {row["Key"]: row for row in csv.DictReader(StringIO(as_csv(pulled).decode("utf-8-sig")))}


def test_every_tracker_is_under_this_contract_and_says_how_it_was_tried():
    assert set(KINDS) == set(TRACKERS) == {*FAKES, "redmine", "gitea"}
    assert {kind for kind, each in TRACKERS.items() if not each.tried_for_real} == set(FAKES)


def test_setting_up_lists_the_user_projects_releases_and_counts(site):
    issues = simulated_issues(20)
    project = site.new_project(issues)
    with connect(site) as tracker:
        assert signed_in_as(tracker) == site.user
        assert project.name in [each.id for each in projects_of(tracker)]
        releases = releases_of(tracker, project.name)
        assert preview(tracker, Selection(project.name)).number == 20
        for name, due in DUE.items():
            release = next(each for each in releases if name in each.name)
            assert release.due == due
            selection = Selection(project.name, release.id)
            wanted = {project.key(e.number) for e in issues if e.is_bug and e.release == name}
            assert preview(tracker, selection).number == len(wanted)
            assert set(rows_of(pull(tracker, selection))) == wanted


def test_a_wrong_token_or_project_is_named(site):
    project = site.new_project(simulated_issues(3))
    with connect(site, "wrong-token") as tracker, pytest.raises(CallError, match="token") as raised:
        pull(tracker, Selection(project.name))
    assert raised.value.mender == "administrator"
    with connect(site) as tracker, pytest.raises(CallError, match="project's name") as raised:
        pull(tracker, Selection(project.name + "x"))
    assert raised.value.mender == "editor"


def test_a_query_narrows_the_project_and_a_mistaken_one_is_refused(site):
    issues = simulated_issues(20)
    project, worst = site.new_project(issues), site.levels[0]
    queries = {
        "jira": f"priority = {worst} ORDER BY created DESC",
        "jira-dc": f"priority = {worst}",
        "azure": f"[Severity] = '{worst}'",
        "redmine": "assigned_to_id=me",
    }
    query = queries.get(site.kind, f"labels={worst}")
    with connect(site) as tracker:
        keys = set(rows_of(pull(tracker, Selection(project.name, query=query))))
        assert keys == {project.key(each.number) for each in issues if each.level == 0}
        mistakes = ["colour=red", "labels=nonesuch", "cf_9=x", "state=open", "a = 1) OR (b = 2"]
        for mistake in mistakes:
            with pytest.raises(InputError, match=r"query|no defect|ignores"):
                pull(tracker, Selection(project.name, query=mistake))


def test_pulls_follow_closed_reopened_moved_deleted_and_new_defects(site):
    issues = simulated_issues(210)
    project = site.new_project(issues)
    selection = Selection(project.name)
    still_open = [each.number for each in issues if each.is_bug and not each.closed]
    closed = [each.number for each in issues if each.is_bug and each.closed]
    with connect(site) as tracker:
        first = pull(tracker, selection)
        assert counts(first) == project.counts() == (len(still_open), len(closed))

        before = tracker.client.calls
        assert pull(tracker, selection, first).defects == first.defects
        assert tracker.client.calls - before <= 3

        project.close(still_open[0])
        project.reopen(closed[0])
        new = project.add("=1+1")
        before = tracker.client.calls
        second = pull(tracker, selection, first)
        assert tracker.client.calls - before <= 4
        rows = rows_of(second)
        assert counts(second) == project.counts() == (len(still_open) + 1, len(closed))
        assert rows[project.key(still_open[0])]["Closed"] >= first.time.date().isoformat()
        assert rows[project.key(closed[0])]["Closed"] == ""
        assert rows[project.key(new)]["Title"] == "'=1+1"

        project.move(still_open[1])
        project.delete(closed[1])
        # GitHub gives no count, so an ordinary pull notices what has gone only on the next day.
        third = pull(tracker, selection, second, thorough=site.kind == "github")
        assert counts(third) == project.counts()
        assert set(rows) - set(rows_of(third)) == {
            project.key(still_open[1]),
            project.key(closed[1]),
        }


def test_edits_between_two_pages_lose_no_defect(site):
    issues = simulated_issues(110)
    project, edited = site.new_project(issues), []

    def edit(_done, _total):
        if not edited:
            edited.append(project.add("Found meanwhile"))
            # At both ends, as some trackers list the newest first.
            for number in (2, 3, 118, 119):
                project.delete(number)
            project.close(1)
            project.close(120)

    with connect(site) as tracker:
        rows = rows_of(pull(tracker, Selection(project.name), progress=edit))
    kept = {each.number for each in issues if each.is_bug} - {2, 3, 118, 119}
    assert set(rows) >= set(map(project.key, [*kept, *edited]))
    assert [rows[project.key(number)]["Status category"] for number in (1, 120)] == ["Done"] * 2


def test_the_command_writes_a_file_that_analyze_reads_unaided(site, tmp_path, monkeypatch, capsys):
    issues = simulated_issues(60)
    project, path = site.new_project(issues), tmp_path / "defects.csv"
    monkeypatch.setenv("FAULTCAST_TRACKER_TOKEN", site.token)
    monkeypatch.setenv("FAULTCAST_TRACKER_USER", site.user)
    assert (
        main(["pull", site.kind, site.url, "--project", project.name, "--output", str(path)]) == 0
    )
    assert b"Secret" not in path.read_bytes()
    assert main(["analyze", str(path), "--json", "--strict"]) == 0
    assert json.loads(capsys.readouterr().out)["backlog"]["open"] == project.counts()[0]

    bugs, defects = [e for e in issues if e.is_bug], read(path.read_bytes()).data.defects
    severity = next(each for each in defects.categories if each.meaning == "severity")
    assert severity.order == site.levels
    rows = csv.DictReader(StringIO(path.read_text("utf-8-sig")))
    for bug, row in zip(bugs, rows, strict=True):
        times = [each.strftime("%FT%TZ") if each else "" for each in (bug.created, bug.closed)]
        assert [row["Created"], row["Closed"]] == times
        assert (row["Key"], row["Title"]) == (project.key(bug.number), bug.title)
        assert bool(row["Assignee"]) == (bug.level == 0)
    assert row["Link"] == project.link(bug.number)
