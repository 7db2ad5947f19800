"""A test OpenID Connect provider on loopback, whose answers a test can watch and change."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field

import flask
import pytest
import requests
from werkzeug.serving import WSGIRequestHandler, make_server

CLIENT_SECRET = "client-secret-of-the-tests"
# The test provider uses parts of Authlib that are deprecated.
QUIET = pytest.mark.filterwarnings("ignore:get_jwt_config|authlib.jose module|The httpx module")


@dataclass
class Provider:
    url: str = ""
    # By path: a function from the provider's JSON answer to the response to send in its place.
    changes: dict = field(default_factory=dict)
    # By path: the form and the answer of the latest request.
    seen: dict = field(default_factory=dict)

    def add_user(self, subject, **claims):
        requests.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def settings(self, public_url):
        """As arguments of Config."""
        return {
            "oidc_issuer": self.url,
            "oidc_client_id": "faultcast",
            "oidc_client_secret": CLIENT_SECRET,
            "public_url": public_url,
        }

    def variables(self, public_url):
        return {f"FAULTCAST_{name.upper()}": it for name, it in self.settings(public_url).items()}


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


@contextmanager
def running(**options):
    import oidc_provider_mock  # Late, so that QUIET covers it.

    provider, app = Provider(), oidc_provider_mock.app(require_nonce=True, **options)

    @app.after_request
    def watch(response):
        path, answer = flask.request.path, response.get_json(silent=True)
        provider.seen[path] = (flask.request.form.to_dict(), answer)
        change = provider.changes.get(path)
        return app.make_response(change(answer)) if change else response

    server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=_Quiet)
    provider.url = f"http://localhost:{server.server_port}"
    thread = threading.Thread(target=server.serve_forever, args=(0.02,))
    thread.start()
    try:
        yield provider
    finally:
        server.shutdown()
        thread.join()
        server.server_close()
