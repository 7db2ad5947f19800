"""Posts a message to Slack, Teams or any address that takes JSON. Users' text stays plain text."""

from collections.abc import Callable
from contextlib import closing
from html import escape
from urllib.parse import urlsplit

from reliability_core.alerts.message import Message
from reliability_core.trackers.client import Client, Limits
from reliability_core.trackers.errors import CallError

# One attempt, as a second one could post the message twice.
_LIMITS = Limits(seconds=30, size=2**20, attempts=1)
# Teams takes 28 kB in all.
_LONGEST_TEXT, _MOST_LINES = 4000, 80


def _slack(message: Message) -> object:
    text = escape(f"{message.subject}\n{message.body}"[:_LONGEST_TEXT], quote=False)
    return {"text": text, "mrkdwn": False, "unfurl_links": False, "unfurl_media": False}


def _teams(message: Message) -> object:
    """An Adaptive Card of text runs, which unlike text blocks are not read as Markdown."""
    lines = list(filter(str.strip, message.text[:_LONGEST_TEXT].splitlines()))[:_MOST_LINES]
    runs = [{"text": message.subject, "weight": "Bolder"}, *({"text": line} for line in lines)]
    link = {"type": "Action.OpenUrl", "title": "Open in Faultcast", "url": message.link}
    card = {
        "type": "AdaptiveCard",
        "version": "1.2",
        "body": [{"type": "RichTextBlock", "inlines": [{"type": "TextRun", **r}]} for r in runs],
        "actions": [link] if message.link else [],
    }
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return {"type": "message", "attachments": [attachment]}


def _json(message: Message) -> object:
    fields = ("event", "project", "status", "subject", "text", "link")
    return {name: getattr(message, name) or None for name in fields}


PAYLOADS: dict[str, Callable[[Message], object]] = {"slack": _slack, "teams": _teams, "json": _json}


def post(kind: str, address: str, message: Message) -> None:
    """The address is a secret, so an error names only its host and the answer's status."""
    with closing(Client(address, {}, (), _LIMITS)) as client:
        try:
            client.call("", body=PAYLOADS[kind](message))
        except CallError as error:
            if error.status is None or error.mender == "nobody":
                raise
            raise CallError(
                f"{urlsplit(address).netloc} refused the message (status {error.status}). "
                "The webhook may have been removed: give its address again.",
                "administrator",
                arrived=False,
            ) from None
