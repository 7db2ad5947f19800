"""A server's answer, and what an answer that is not a success means for the user."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any

import orjson

from reliability_core.trackers.errors import CallError

_REASON_FIELDS = ("errorMessages", "errors", "message", "error_description", "error")
_LONGEST_REASON = 300
_USUAL_WAIT = 60.0


@dataclass(frozen=True)
class Answer:
    host: str
    status: int
    headers: Mapping[str, str]
    body: bytes

    def json(self) -> Any:
        try:
            return orjson.loads(self.body)
        except orjson.JSONDecodeError:
            raise CallError(
                f"{self.host} sent a web page in place of data, probably a sign-in page. Check "
                "the address and the token, and that no sign-in stands before the tracker's API.",
                "administrator",
            ) from None

    @property
    def time(self) -> datetime:
        """When it was sent, by the server's own clock if it gives one."""
        return _date(self.headers.get("Date", "")) or datetime.now(UTC)


def failure_of(answer: Answer, secrets: tuple[str, ...]) -> CallError | None:
    """Returns the error that an answer means, or None for a success. Any of the `secrets` is
    removed."""
    host, status = answer.host, answer.status
    # Jira goes on as an anonymous user after a bad token, and says so only in this header.
    refused = re.search("FAILED|DENIED", answer.headers.get("X-Seraph-LoginReason", ""))
    if status == 401 or refused:
        message = f"{host} refused the token. It may be mistyped, or may have expired."
        return CallError(message, "administrator", 401)
    if 200 <= status < 300:
        return None
    reason, wait = _reason(answer, secrets), _wait(answer)
    if status == 429 or (status == 403 and (wait is not None or "rate limit" in reason)):
        wait = _USUAL_WAIT if wait is None else wait
        message = f"{host} limits how often it may be called. Try again in {wait / 60 + 1:.0f} min."
        return CallError(message, "nobody", 429, wait, arrived=False)
    if status >= 500:
        message = f"{host} has trouble of its own (status {status}). Try again later."
        return CallError(message, "nobody", status, wait, arrived=status != 503)
    if status == 403:
        message = f"{host} does not allow this{reason}. Give the token the right to read issues."
        return CallError(message, "administrator", status)
    if status in (404, 410):
        message = f"{host} found nothing there. Check the project's name, and the token's rights."
        return CallError(message, "editor", status)
    message = f"{host} refused the request with status {status}{reason}. Check the query."
    return CallError(message, "editor", status)


def _reason(answer: Answer, secrets: tuple[str, ...]) -> str:
    """The server's own words, in brackets after a space, or nothing."""
    with suppress(orjson.JSONDecodeError, AttributeError):
        body = orjson.loads(answer.body)
        if said := next(filter(None, map(body.get, _REASON_FIELDS)), None):
            text = " ".join(map(str, said)) if isinstance(said, list) else str(said)
            for secret in secrets:
                text = text.replace(secret, "…")
            return f" (“{text[:_LONGEST_REASON]}”)"
    return ""


def _wait(answer: Answer) -> float | None:
    """The seconds that Retry-After asks for, or that remain until GitHub's limit is reset."""
    after, reset = (answer.headers.get(name, "") for name in ("Retry-After", "X-RateLimit-Reset"))
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", after):
        return float(after)
    if moment := _date(after):
        return max((moment - answer.time).total_seconds(), 0)
    if answer.headers.get("X-RateLimit-Remaining") == "0" and re.fullmatch("[0-9]{10}", reset):
        return max(int(reset) - answer.time.timestamp(), 0)
    return None


def _date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except ValueError:
        return None
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
