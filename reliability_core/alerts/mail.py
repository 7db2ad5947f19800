"""Sends a message through a mail server. A password is never sent without encryption."""

import re
import smtplib
import ssl
from contextlib import closing, suppress
from dataclasses import dataclass, field
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

from reliability_core.alerts.message import Message
from reliability_core.errors import InputError
from reliability_core.trackers.client import system_authorities
from reliability_core.trackers.errors import CallError

_SERVER = re.compile(r"(?P<scheme>smtps?)://(?P<host>[\w.-]+)(?::(?P<port>\d{1,5}))?/?", re.ASCII)
_ADDRESS = re.compile(r"[\w.+'=-]+@[\w-]+(\.[\w-]+)*", re.ASCII)
_MOST_RECIPIENTS, _SECONDS = 50, 30


@dataclass(frozen=True)
class MailServer:
    """A mail server. smtps:// is always encrypted, and smtp:// is if the server offers STARTTLS."""

    address: str
    sender: str
    user: str = ""
    password: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        parts = _SERVER.fullmatch(self.address)
        if not parts or int(parts["port"] or 0) > 65535:
            raise InputError("Write the mail server like smtp://mail.example.com:587, or smtps://.")
        if not _ADDRESS.fullmatch(self.sender):
            raise InputError("Give the sender's mail address, such as faultcast@example.com.")
        if bool(self.user) != bool(self.password) or not (self.user + self.password).isascii():
            raise InputError("Give both a user name and a password in plain letters, or neither.")

    def check(self) -> None:
        """Connects and signs in, and sends nothing."""
        self._connect().close()

    def send(self, recipients: tuple[str, ...], message: Message) -> None:
        with closing(self._connect()) as server:
            try:
                refused = server.send_message(self._mail(recipients, message))
            except smtplib.SMTPRecipientsRefused as error:
                raise _refusal("every recipient", min(error.recipients.values())[0]) from None
            except smtplib.SMTPResponseException as error:
                raise _refusal("the message", error.smtp_code) from None
            except OSError:
                raise CallError("The mail server broke off the connection.", "nobody") from None
            with suppress(OSError):
                server.quit()
        if refused:
            names = ", ".join(refused)
            raise CallError(f"The mail server refused {names}. The others got it.", "editor")

    def _connect(self) -> smtplib.SMTP:
        scheme, _, place = self.address.rstrip("/").partition("://")
        host, _, port = place.partition(":")
        try:
            if scheme == "smtps":
                server: smtplib.SMTP = smtplib.SMTP_SSL(
                    host, int(port or 465), timeout=_SECONDS, context=system_authorities()
                )
            else:
                server = smtplib.SMTP(host, int(port or 25), timeout=_SECONDS)
            try:
                self._sign_in(server, encrypted=scheme == "smtps")
            except BaseException:
                server.close()
                raise
        except smtplib.SMTPResponseException as error:
            raise _refusal("the sign-in", error.smtp_code) from None
        except ssl.SSLError:
            message = (
                f"No secure connection to {host} could be made. Check its certificate and port."
            )
            raise CallError(message, "administrator", arrived=False) from None
        except (OSError, UnicodeError):
            message = (
                f"{host} cannot be reached, or takes no such sign-in. Check its address and port."
            )
            raise CallError(message, "nobody", arrived=False) from None
        return server

    def _sign_in(self, server: smtplib.SMTP, encrypted: bool) -> None:
        server.ehlo()
        if not encrypted and server.has_extn("starttls"):
            server.starttls(context=system_authorities())
        elif self.password and not encrypted:
            message = "The mail server offers no encryption, so the password was not sent."
            raise CallError(message, "administrator", arrived=False)
        if self.password:
            server.login(self.user, self.password)

    def _mail(self, recipients: tuple[str, ...], message: Message) -> EmailMessage:
        mail = EmailMessage()
        mail["From"], mail["To"] = self.sender, ", ".join(recipients)
        # "=?" would start an encoded word, which can spell a line break.
        mail["Subject"] = " ".join(message.subject.split()).replace("=?", "= ?")
        mail["Date"] = formatdate(usegmt=True)
        mail["Message-ID"] = make_msgid(domain=self.sender.partition("@")[2])
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(message.body, cte="quoted-printable")
        if message.html:
            mail.add_alternative(message.html, "html", cte="quoted-printable")
        return mail


def recipients_in(text: str) -> tuple[str, ...]:
    """The mail addresses in a list that a user typed."""
    addresses = tuple(dict.fromkeys(re.findall(r"[^\s,;]+", text)))
    if not 0 < len(addresses) <= _MOST_RECIPIENTS:
        raise InputError(f"Give 1 to {_MOST_RECIPIENTS} mail addresses, separated by commas.")
    for address in addresses:
        if not _ADDRESS.fullmatch(address):
            raise InputError(f"“{address[:80]}” is not a mail address. Separate them by commas.")
    return addresses


def _refusal(what: str, code: int) -> CallError:
    """Returns the error for a refusal. Codes under 500 ask the sender to try again later."""
    message = f"The mail server refused {what} (code {code}). Check the names and addresses."
    return CallError(message, "nobody" if code < 500 else "administrator", arrived=False)
