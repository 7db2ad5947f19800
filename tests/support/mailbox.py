"""A mail server on loopback that keeps what it receives."""

from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.support.shared_server import free_port


class Mailbox:
    """`refusal`, such as "451 Later", is given in place of taking a mail."""

    def __init__(self):
        self.mails, self.recipients, self.refusal, self.address = [], [], None, ""

    async def handle_DATA(self, _server, _session, envelope):
        if not self.refusal:
            self.mails.append(message_from_bytes(envelope.content, policy=policy.default))
            self.recipients.append(envelope.rcpt_tos)
        return self.refusal or "250 OK"


@contextmanager
def mailbox(**options):
    box, port = Mailbox(), free_port()
    server = Controller(box, "127.0.0.1", port, ready_timeout=60, **options)
    box.address = f"smtp://127.0.0.1:{port}"
    server.start()
    try:
        yield box
    finally:
        server.stop()
