"""Runs the guards on a large request's headers before its body is received.

By default, waitress first writes the whole body to disk, whoever sent it.
"""

import socket
from contextlib import suppress
from time import monotonic
from typing import Any

from flask import Flask, abort, request
from waitress import wasyncore
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask
from waitress.utilities import Error, RequestEntityTooLarge
from werkzeug.test import run_wsgi_app

from hosting.bodies import Spool

# A body up to this size stays in memory, and is not worth a second pass through the guards.
SMALL_BYTES = 2**16
_LINGER_SECONDS = 10
_HEADERS_ONLY = "faultcast.headers_only"
_ADMITTED = 204


def install(server: Flask) -> None:
    """Adds the step that ends a headers-only check.

    Call this after the guards that need only headers, and before any that reads the body.
    """

    @server.before_request
    def admit() -> tuple[str, int] | None:
        if _HEADERS_ONLY not in request.environ:
            return None
        if request.method != "POST":
            abort(413, "Send a file with POST.")
        return "", _ADMITTED


class Channel(HTTPChannel):
    """A waitress connection that can refuse a request after reading only its headers."""

    refused = False

    def parser_class(self, adjustments: Adjustments) -> HTTPRequestParser:  # type: ignore[override]
        return _Parser(adjustments, self)

    def handle_close(self) -> None:
        if self.refused and self.socket is not None:
            self.refused = False
            with suppress(OSError):
                _Drain(self.socket.dup(), self._map)  # type: ignore[attr-defined]
        super().handle_close()


class _Parser(HTTPRequestParser):
    def __init__(self, adjustments: Adjustments, channel: Channel) -> None:
        super().__init__(adjustments)
        self._channel = channel

    def received(self, data: bytes) -> int:
        in_headers = not self.headers_finished
        consumed = super().received(data)
        large = self.chunked or self.content_length > SMALL_BYTES
        if isinstance(self.error, RequestEntityTooLarge):  # The guards name the limit.
            size = self.content_length or self.body_bytes_received
            self.headers = {**self.headers, "CONTENT_LENGTH": str(size)}
            self.error = self._refusal() or self.error
        elif in_headers and large:
            self.error = self.error or self._refusal()
        else:
            return consumed
        if self.error is None:
            self.body_rcv.buf = Spool()  # type: ignore[union-attr]
            return consumed
        self.completed, self.expect_continue, self._channel.refused = True, False, True
        return len(data)

    def _refusal(self) -> Error | None:
        task = WSGITask(self._channel, self)  # type: ignore[arg-type]
        environ = task.get_environment() | {_HEADERS_ONLY: True}
        body, status, headers = run_wsgi_app(self._channel.server.application, environ, True)
        if status.startswith(str(_ADMITTED)):
            return None
        del headers["Content-Length"]  # waitress adds its own.
        return _Refusal(status, headers.to_wsgi_list(), b"".join(body))


class _Refusal(Error):
    """Wraps the guards' response as a waitress error, which waitress sends before it
    disconnects."""

    def __init__(self, *response: Any) -> None:
        self._response = response

    def to_response(self, ident: str | None = None) -> Any:  # noqa: ARG002
        return self._response


class _Drain(wasyncore.dispatcher):
    """Discards what a refused client still sends. After a reset, it would not get the answer."""

    def __init__(self, connection: socket.socket, channels: Any) -> None:
        super().__init__(connection, channels)
        self._deadline = monotonic() + _LINGER_SECONDS
        connection.shutdown(socket.SHUT_WR)

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return monotonic() > self._deadline  # The loop's only way to call back without any input.

    def handle_read(self) -> None:
        self.recv(2**18)

    def handle_close(self) -> None:
        self.close()

    handle_write = handle_close
