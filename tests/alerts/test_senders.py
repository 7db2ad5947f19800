from dataclasses import replace

import pytest
from aiosmtpd.smtp import AuthResult

from reliability_core import InputError
from reliability_core.alerts.mail import MailServer, recipients_in
from reliability_core.alerts.message import Message
from reliability_core.alerts.webhooks import post
from reliability_core.trackers.errors import CallError
from tests.support.certificates import server_certificate
from tests.support.mailbox import mailbox
from tests.trackers.fakes.server import LocalServer

TEXT = "<!channel> [größer](https://a.test) & *more*"
MESSAGE = Message("status", "Shop: At risk", TEXT, "", "p1", "at-risk", "https://fc.test/?saved=p1")
SENDER, TO = "faultcast@example.test", ("kim@example.test",)


def posted(kind):
    with LocalServer(lambda _: (200, b"ok")) as server:
        post(kind, f"{server.url}/hook?sig=1", MESSAGE)
    (request,) = server.requests
    assert (request.method, request.path, request.query) == ("POST", "/hook", {"sig": "1"})
    return request.body


def test_slack_gets_text_that_pings_nobody():
    body = posted("slack")
    assert "&lt;!channel&gt; [größer](https://a.test) &amp; *more*" in body["text"]
    assert body["mrkdwn"] is False


def test_teams_gets_text_runs_which_take_no_markdown():
    card = posted("teams")["attachments"][0]["content"]
    assert card["body"][1] == {
        "type": "RichTextBlock",
        "inlines": [{"type": "TextRun", "text": TEXT}],
    }
    assert card["actions"][0]["url"] == MESSAGE.link


def test_plain_json_has_the_documented_fields():
    assert posted("json") == {
        "event": "status",
        "project": "p1",
        "status": "at-risk",
        "subject": "Shop: At risk",
        "text": TEXT,
        "link": "https://fc.test/?saved=p1",
    }


@pytest.mark.parametrize(("status", "arrived"), [(404, False), (429, False), (500, True)])
def test_a_webhook_is_called_once_and_its_address_stays_secret(status, arrived):
    with LocalServer(lambda request: (status, {"message": request.path})) as server:
        address = f"{server.url}/s3cret"
        with pytest.raises(CallError) as raised:
            post("json", address, MESSAGE)
    assert (len(server.requests), raised.value.arrived) == (1, arrived)
    assert "s3cret" not in str(raised.value)


@pytest.mark.parametrize("subject", ["Shop\r\nBcc: a@b.test", "=?utf-8?q?Shop=0ABcc:_a@b.test?="])
def test_mail_has_both_forms_and_a_subject_cannot_add_a_header(subject):
    with mailbox() as box:
        MailServer(box.address, SENDER).send(
            TO, replace(MESSAGE, subject=subject, html="<p>Hi</p>")
        )
    (mail,) = box.mails
    assert (mail["Bcc"], box.recipients) == (None, [list(TO)])
    assert mail.get_body("plain").get_content().splitlines() == [TEXT, "", MESSAGE.link]
    assert mail.get_body("html").get_content().strip() == "<p>Hi</p>"


def test_a_password_goes_only_over_a_checked_encrypted_connection(tmp_path, monkeypatch):
    seen = []

    def sign_in(*arguments):
        seen.append(arguments[-1].password)
        return AuthResult(success=seen[-1] == b"right", handled=False)

    with mailbox(authenticator=sign_in, auth_require_tls=False) as box:
        server = MailServer(box.address, SENDER, "kim", "right")
        with pytest.raises(CallError, match="no encryption"):
            server.check()
    context, certificate = server_certificate(tmp_path)
    with mailbox(authenticator=sign_in, tls_context=context) as box:
        server = replace(server, address=box.address)
        with pytest.raises(CallError, match="certificate"):
            server.check()
        assert not seen
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        server.send(TO, MESSAGE)
        with pytest.raises(CallError, match="refused the sign-in"):
            replace(server, password="wrong").check()
    assert len(box.mails) == 1


@pytest.mark.parametrize("text", ["", "kim", "a@b.test\nBcc: c", "Kim <a@b.test>"])
def test_recipients_are_plain_addresses(text):
    assert recipients_in("a@b.test; c@d.test,a@b.test") == ("a@b.test", "c@d.test")
    with pytest.raises(InputError, match="mail address"):
        recipients_in(text)
