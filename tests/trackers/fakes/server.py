"""What the fake trackers share: a server on loopback, and projects that tests can edit."""

import json
import threading
from dataclasses import dataclass
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.support.seeded_issues import DUE, Issue, now


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    query: dict
    headers: dict
    body: object


class LocalServer:
    """Answers with `answer(request)`, which gives a status, a body and perhaps headers.

    A body is JSON, bytes, or a function that writes to the connection itself.
    """

    def __init__(self, answer, tls=None):
        self.requests, self.ahead = [], timedelta()  # How far its clock is ahead.
        outer = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            disable_nagle_algorithm = True

            def do_GET(self):
                url, sent = (
                    urlsplit(self.path),
                    self.rfile.read(int(self.headers["Content-Length"] or 0)),
                )
                query, body = dict(parse_qsl(url.query)), sent and json.loads(sent)
                outer.requests.append(
                    request := Request(self.command, url.path, query, self.headers, body)
                )
                self.reply(*answer(request))

            do_POST = do_GET

            def reply(self, status, body, headers=None):
                self.send_response(status)
                if callable(body):
                    self.close_connection = True
                else:
                    body = body if isinstance(body, bytes) else json.dumps(body).encode()
                    self.send_header("Content-Length", len(body))
                for name, value in (headers or {}).items():
                    self.send_header(name, value)
                self.end_headers()
                try:
                    body(self.wfile) if callable(body) else self.wfile.write(body)
                except OSError:
                    self.close_connection = True

            def date_time_string(self):
                return super().date_time_string((now() + outer.ahead).timestamp())

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


class FakeTracker(LocalServer):
    """Holds one project. `trouble(request)` may give an answer in place of the tracker's own."""

    token, user = "s3cret-token", "Kim"
    first_id = 10_000

    def __init__(self):
        self.issues, self.moved, self.due = {}, {}, dict(DUE)
        self.trouble, self.expired = lambda _request: None, False
        super().__init__(lambda request: self.trouble(request) or self.answer(request))

    def new_project(self, issues):
        self.issues = {each.number: each for each in issues}
        return self

    def key(self, number):
        return str(number)

    def add(self, title):
        number = max(self.issues) + 1
        self.issues[number] = Issue(number, title, True, 1, "4.2", now(), None, now())
        return number

    def close(self, number):
        self.issues[number].closed = self.issues[number].updated = now()

    def reopen(self, number):
        self.issues[number].closed, self.issues[number].updated = None, now()

    def move(self, number):
        self.moved[number] = self.issues.pop(number)

    def delete(self, number):
        del self.issues[number]

    def set_due(self, release, day):
        self.due[release] = day

    def counts(self):
        closed = [bool(each.closed) for each in self.issues.values() if each.is_bug]
        return closed.count(False), closed.count(True)


def iso(moment):
    return moment and moment.isoformat().replace("+00:00", "Z")
