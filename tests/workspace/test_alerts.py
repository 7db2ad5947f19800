"""Which events send a message, and that each is sent once."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest

from reliability_core import InputError
from reliability_core.store import Store
from reliability_core.workspace import alerts
from reliability_core.workspace.connections import Connections, Entry
from reliability_core.workspace.person import NOBODY
from reliability_core.workspace.workspace import Workspace
from tests.support.mailbox import mailbox
from tests.support.pulled_project import pulled  # noqa: F401
from tests.support.visitor import Visitor
from tests.trackers.fakes.server import LocalServer

# ruff: noqa: F811 (the fixture is imported)


@pytest.fixture
def hook(pulled):
    with LocalServer(lambda _: (server.status, b"")) as server:
        server.status = 200
        channel = pulled.connections.save(NOBODY, Entry("json", secret=f"{server.url}/s3cret"))
        assert "s3cret" not in repr(channel)
        pulled.allow_open(500)
        alerts.subscribe(pulled.workspace, NOBODY, pulled.id, channel.id)
        yield server


def work(workspace):
    alerts.watch_statuses(workspace)
    while alerts.send_due_alert(workspace, "https://fc.test/"):
        pass


def problem(pulled):
    visitor = Visitor(pulled.workspace)
    visitor.send({"address": f"?saved={pulled.id}"})
    return visitor.region("plan-bar")


def test_a_change_of_status_is_told_once_however_many_workers_see_it(pulled, hook):
    work(pulled.workspace)
    assert not hook.requests
    pulled.allow_open(0)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, [Workspace(Store(pulled.folder)) for _ in range(3)]))
    work(pulled.workspace)
    (sent,) = (each.body for each in hook.requests)
    status = pulled.workspace.summaries.history(pulled.id, 9).popitem()[1].prospect.status
    assert (sent["event"], sent["status"]) == ("status", status)
    assert sent["text"].startswith(f"The status has changed from Ready to {status.words}.")
    assert sent["link"] == f"https://fc.test/?saved={pulled.id}"


def test_updates_that_keep_failing_are_told_once_for_each_spell(pulled, hook):
    for spell in (1, 2):
        pulled.tracker.expired = True
        for failures in range(1, 5):
            assert pulled.later(hours=1)
            work(pulled.workspace)
            assert len(hook.requests) == spell - (failures < 3)
        pulled.tracker.expired = False
        assert pulled.later(hours=1)
    assert "refused the token" in hook.requests[0].body["text"]


@pytest.mark.parametrize(("status", "calls"), [(429, 2), (500, 1)])
def test_a_message_is_sent_again_only_if_it_surely_did_not_arrive(pulled, hook, status, calls):
    pulled.allow_open(0)
    hook.status = status
    work(pulled.workspace)
    assert "failed" in problem(pulled)
    hook.status = 200
    for _ in range(2):
        pulled.tracker.ahead += timedelta(hours=1)
        work(pulled.workspace)
    assert len(hook.requests) == calls
    assert ("failed" in problem(pulled)) == (calls == 1)


def test_a_worker_that_is_killed_while_sending_causes_no_second_message(pulled, hook, monkeypatch):
    def send_and_die(*arguments):
        send(*arguments)
        raise SystemExit

    pulled.allow_open(0)
    with monkeypatch.context() as patch:
        send = Connections.send
        patch.setattr(Connections, "send", send_and_die)
        with pytest.raises(SystemExit):
            work(pulled.workspace)
    pulled.tracker.ahead += timedelta(hours=1)
    work(pulled.workspace)
    assert len(hook.requests) == 1
    assert "may be missing" in problem(pulled)


def test_an_editor_sets_up_mail_and_tests_it(pulled):
    visitor = Visitor(pulled.workspace)
    visitor.send({"address": f"?saved={pulled.id}"})
    with mailbox() as box:
        entry = Entry("mail", address=box.address, sender="faultcast@example.test")
        fields = {"alerts-connection": pulled.connections.save(NOBODY, entry).id}
        assert "Give 1 to 50" in str(visitor.act("set-alerts", fields=fields).parts)
        fields["alerts-recipients"] = "kim@example.test"
        visitor.act("set-alerts", fields=fields)
        visitor.act("test-alert", fields=fields)
    assert [each["Subject"] for each in box.mails] == ["A test from Faultcast"]
    assert "kim@example.test" in pulled.store.history(pulled.id)[0].what


def test_a_recorded_review_mails_the_status_sheet_once(pulled):
    visitor = Visitor(pulled.workspace)
    pulled.allow_open(0)
    visitor.send({"address": f"?saved={pulled.id}"})
    fields = {"decision": "no-go", "review-notes": "Too <b>many</b> are open"}
    with mailbox() as box:
        entry = Entry("mail", address=box.address, sender="faultcast@example.test")
        channel = pulled.connections.save(NOBODY, entry).id
        alerts.subscribe(pulled.workspace, NOBODY, pulled.id, channel, "kim@example.test")
        visitor.act("record-review", number=1, fields=fields)
        with suppress(InputError):  # A second click.
            visitor.act("record-review", number=1, fields=fields)
        work(pulled.workspace)
    (mail,) = box.mails
    assert mail["Subject"] == "Shop, review: No-go"
    assert "Too <b>many</b> are open" in mail.get_body("plain").get_content()
    html = mail.get_body("html").get_content()
    assert "Too &lt;b&gt;many" in html
    assert pulled.tracker.url + "/acme/web/shop/-/issues/" in html
