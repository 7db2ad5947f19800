"""Writes the answers to one redraw as a response, with a line of JSON for each."""

from collections.abc import Iterator
from typing import Any

import orjson
from flask import Response, stream_with_context

from hosting.error_pages import log_failure

Answer = dict[str, Any]


def as_response(answers: Iterator[Answer]) -> Response:
    """Returns a plain response or, if the first answer is `partial`, a stream."""
    first = next(answers)
    if not first.get("partial"):
        return Response(b"".join(map(_line, [first, *answers])), mimetype="application/json")
    lines = stream_with_context(_lines(first, answers))
    # Without this header, nginx would hold back the first line until the last one is written.
    return Response(lines, mimetype="application/x-ndjson", headers={"X-Accel-Buffering": "no"})


def _lines(first: Answer, rest: Iterator[Answer]) -> Iterator[bytes]:
    yield _line(first)
    try:
        yield from map(_line, rest)
    except Exception as error:  # The status is already sent. The browser misses the last line.
        log_failure(error)


def _line(answer: Answer) -> bytes:
    return orjson.dumps(answer, option=orjson.OPT_APPEND_NEWLINE)
