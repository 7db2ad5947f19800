"""A pull that meets trouble gives all of the defects or an error, and never fewer defects."""

from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from faultcast.command import main
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.pulling import preview, pull, signed_in_as
from reliability_core.trackers.records import Selection
from tests.support.seeded_issues import simulated_issues
from tests.trackers.connecting import FAKES, connect, counts

TROUBLES = {
    "server error": (500, b"Oops"),
    "sign-in page": (200, b"<html>Please sign in</html>"),
    "long rate limit": (429, {}, {"Retry-After": "3600"}),
    "other data": (200, {"hello": "world"}),
    "cut off": (200, lambda out: out.write(b"[]"), {"Content-Length": "900"}),
}


@pytest.mark.parametrize("trouble", TROUBLES)
def test_trouble_from_any_call_on_fails_the_pull(fake, trouble):
    fake.new_project(simulated_issues(110))
    with connect(fake, attempts=1) as tracker:
        pull(tracker, Selection(fake.name))
        for good in range(tracker.client.calls):
            calls = count()
            fake.trouble = lambda _, good=good, calls=calls: (
                next(calls) >= good and TROUBLES[trouble]
            )
            with pytest.raises(CallError):
                pull(tracker, Selection(fake.name))


@pytest.mark.parametrize("kind", ["jira", "jira-dc"])
@pytest.mark.parametrize("days_later", [None, 0, 1])
def test_a_token_that_expires_at_any_call_never_gives_fewer_defects(kind, days_later):
    with FAKES[kind]() as fake, connect(fake.new_project(simulated_issues(110))) as tracker:
        first = pull(tracker, Selection(fake.name))
        previous = (
            None if days_later is None else replace(first, time=first.time - timedelta(days_later))
        )
        before = tracker.client.calls
        pull(tracker, Selection(fake.name), previous)
        for good in range(tracker.client.calls - before):
            calls = count()
            fake.trouble = lambda _, good=good, calls=calls: setattr(
                fake, "expired", next(calls) >= good
            )
            with pytest.raises(CallError, match="refused the token"):
                pull(tracker, Selection(fake.name), previous)


def test_trouble_that_passes_is_waited_out(fake):
    fake.new_project(simulated_issues(110))
    answers = [(503, b""), (429, {}, {"Retry-After": "0"}), None]
    fake.trouble = lambda _: answers[len(fake.requests) % 3]
    with connect(fake) as tracker:
        assert counts(pull(tracker, Selection(fake.name))) == fake.counts()


@pytest.mark.parametrize("kind", ["jira", "jira-dc", "azure"])
def test_only_the_fields_in_use_are_asked_for(kind):
    with FAKES[kind]() as fake, connect(fake.new_project(simulated_issues(5))) as tracker:
        pull(tracker, Selection(fake.name))
        asked = {
            name for each in fake.requests if each.body for name in each.body.get("fields", ())
        }
    assert asked
    assert not [
        name for name in asked if "descr" in name.lower() or "comment" in name or "*" in name
    ]


@pytest.mark.parametrize("kind", ["jira", "jira-dc", "azure"])
def test_a_new_day_compares_ids_without_fetching_the_defects_again(kind):
    with FAKES[kind]() as fake, connect(fake.new_project(simulated_issues(30))) as tracker:
        first = pull(tracker, Selection(fake.name))
        fake.delete(1)
        # The same count, with another defect: one that became visible without being edited.
        fake.issues[11].is_bug = True
        fake.issues[11].updated -= timedelta(days=30)
        second = pull(tracker, Selection(fake.name), replace(first, time=first.time - timedelta(1)))
    assert {each.key for each in first.defects} ^ {each.key for each in second.defects} == {
        fake.key(1),
        fake.key(11),
    }


@settings(max_examples=12)
@given(st.sampled_from(sorted(set(FAKES) - {"github"})), st.randoms())
def test_a_chain_of_pulls_ends_where_one_full_pull_does(kind, chance):
    with FAKES[kind]() as fake, connect(fake.new_project(simulated_issues(14))) as tracker:
        pulled = pull(tracker, Selection(fake.name))
        for _ in range(6):
            edit = chance.choice([fake.close, fake.reopen, fake.move, fake.delete, None])
            edit(chance.choice(sorted(fake.issues)[:-1])) if edit else fake.add("New")
            if chance.random() < 0.5:
                pulled = pull(tracker, Selection(fake.name), pulled)
        last = pull(tracker, Selection(fake.name), pulled)
        assert last.defects == pull(tracker, Selection(fake.name)).defects


def test_a_release_that_has_gone_is_not_taken_for_all_releases(fake):
    with connect(fake) as tracker, pytest.raises(CallError, match="no longer has the chosen"):
        preview(tracker, Selection(fake.name, release="404"))


def test_the_wrong_kind_of_tracker_is_named():
    with FAKES["jira"]() as fake:
        fake.kind = "redmine"
        with connect(fake) as tracker, pytest.raises(CallError, match="No Redmine answers"):
            signed_in_as(tracker)


def test_the_command_leaves_the_old_file_after_an_error(tmp_path, monkeypatch, capsys):
    path = tmp_path / "defects.csv"
    path.write_text("old")
    with FAKES["gitlab"]() as fake:
        fake.new_project(simulated_issues(150))
        fake.trouble = lambda each: (
            "page" in each.query and (400, {"message": fake.token + "\x1b[2J"})
        )
        words = ["pull", "gitlab", fake.url, "--project", fake.name, "--output", str(path)]
        monkeypatch.delenv("FAULTCAST_TRACKER_TOKEN", raising=False)
        assert main(words) == 2
        assert "Set FAULTCAST_TRACKER_TOKEN" in capsys.readouterr().err
        monkeypatch.setenv("FAULTCAST_TRACKER_TOKEN", fake.token)
        assert main(words) == 2
    said = capsys.readouterr().err
    assert "status 400" in said
    assert fake.token not in said
    assert "\x1b" not in said
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


def test_the_first_pull_of_a_day_drops_what_has_gone(fake):
    with connect(fake.new_project(simulated_issues(20))) as tracker:
        first = pull(tracker, Selection(fake.name))
        fake.delete(2)
        second = pull(tracker, Selection(fake.name), replace(first, time=first.time - timedelta(1)))
    assert counts(second) == fake.counts() != counts(first)
