import base64
import gzip
import hashlib
import logging
import re

import brotli
import pytest

from hosting import compression
from hosting.bodies import MAX_REQUEST_BYTES
from reliability_core.readers.limits import MAX_BYTES
from tests.hosting.client import callback

CALLBACKS = "/_dash-update-component"
BUNDLE = "/_dash-component-suites/dash/dcc/async-upload.js"


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8050", "127.0.0.1:1", "[::1]:8050"])
def test_loopback_answers_to_its_own_names(visit, host):
    assert visit().get("/", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host", ["other.example", "localhost.other.example", "127.0.0.1.example", "a@localhost", ""]
)
@pytest.mark.parametrize("path", ["/", "/_dash-layout", "/health"])
def test_loopback_refuses_other_names(visit, host, path):
    assert visit().get(path, headers={"Host": host}).status_code == 400


def test_a_proxys_name_can_be_allowed(visit):
    client = visit(allowed_hosts=("qa.example",))
    assert client.get("/", headers={"Host": "qa.example:8443"}).status_code == 200
    assert client.get("/", headers={"Host": "other.example"}).status_code == 400


def test_a_network_address_checks_names_only_if_given_some(visit):
    exposed, other = {"host": "0.0.0.0", "proxy_signs_in": True}, {"Host": "other.example"}
    assert visit(**exposed).get("/", headers=other).status_code == 200
    client = visit(**exposed, allowed_hosts=("qa.example",))
    assert client.get("/", headers=other).status_code == 400
    assert client.get("/health", headers=other).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"},
    ],
)
def test_another_site_changes_nothing(visit, store, headers):
    assert visit().post(CALLBACKS, json=callback("save", "A"), headers=headers).status_code == 403
    assert store.list() == ()


@pytest.mark.parametrize("extra", [{}, {"Content-Encoding": "gzip"}])
def test_a_form_changes_nothing(visit, store, extra):
    body = visit().application.json.dumps(callback("save", "A")).encode()
    body = gzip.compress(body) if extra else body
    assert (
        visit().post(CALLBACKS, data=body, content_type="text/plain", headers=extra).status_code
        == 415
    )
    assert store.list() == ()


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Origin": "http://localhost"},
        {"Origin": "https://qa.example"},
        {"Origin": "https://unlisted.example", "Sec-Fetch-Site": "same-origin"},
    ],
)
def test_the_page_itself_may_save(visit, store, headers):
    client = visit(allowed_hosts=("qa.example",))
    assert client.post(CALLBACKS, json=callback("save", "A"), headers=headers).status_code == 200
    assert [saved.name for saved in store.list()] == ["A"]


def test_the_policy_allows_the_pages_inline_scripts_and_no_others(visit):
    page = visit().get("/")
    policy = dict(
        part.split(" ", 1) for part in page.headers["Content-Security-Policy"].split("; ")
    )
    markup = re.sub(r"<!--.*?-->", "", page.text, flags=re.S)
    scripts = re.findall(r"<script(?![^>]*(?:src=|application/json))[^>]*>(.*?)</", markup, re.S)
    hashes = {base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in scripts}
    assert any("(id) => id" in text for text in scripts)
    assert set(policy["script-src"].split()) == {"'self'", *(f"'sha256-{h}'" for h in hashes)}
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")


@pytest.mark.parametrize("path", ["/", "/_dash-layout", "/missing"])
def test_answers_are_not_sniffed_or_stored(visit, path):
    headers = visit().get(path).headers
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")


@pytest.mark.parametrize(
    "path",
    [
        "/missing",
        "/console",
        "/assets/missing.css",
        "/assets/../format-1.sql",
        "/_dash-component-suites/dash/dash.py",
        "/_dash-component-suites/<b>/x.js",
    ],
)
def test_unknown_paths_are_not_found(visit, path):
    response = visit().get(path)
    assert (response.status_code, response.mimetype) == (404, "text/plain")
    assert "registered" not in response.text.lower()


def test_under_a_prefix_only_health_is_also_at_the_root(visit):
    client = visit(url_prefix="/qa/")
    expected = {"/qa/": 200, "/qa/health": 200, "/health": 200, "/": 404, "/qa/missing": 404}
    assert {path: client.get(path).status_code for path in expected} == expected


@pytest.mark.parametrize("body", ["", "{", "[]", "{}", '{"output": []}', '{"output": "no.such"}'])
def test_a_malformed_callback_is_a_bad_request(visit, body):
    assert visit().post(CALLBACKS, data=body, content_type="application/json").status_code == 400


def test_the_largest_file_fits_in_a_request_and_more_does_not(visit):
    client, encoded = visit(), 4 * -(-MAX_BYTES // 3)
    assert client.post(CALLBACKS, json=callback("length", "x" * encoded)).status_code == 200
    too_much = b" " * (MAX_REQUEST_BYTES + 1)
    assert client.post(CALLBACKS, data=too_much, content_type="application/json").status_code == 413


def test_a_failure_is_located_in_the_log_without_the_users_data(visit, caplog, monkeypatch):
    monkeypatch.setenv("FLASK_DEBUG", "1")
    caplog.set_level(logging.INFO)
    client, private = visit(), "Project " + "Nightjar"
    response = client.post(CALLBACKS, json=callback("fail", private))
    client.get(f"/{private}")
    client.get(f"/?link={private}")
    assert response.status_code == 500
    assert response.text == "Something went wrong. The server's log says where."
    for expected in ("ValueError", "small_app.py", "POST callback fail 500", " 404 ", "GET / 200"):
        assert expected in caplog.text
    assert "Nightjar" not in caplog.text


@pytest.mark.parametrize("path", [BUNDLE, "/assets/style.css", "/_dash-dependencies"])
@pytest.mark.parametrize(
    ("accepted", "expand"), [("gzip, deflate", gzip.decompress), ("gzip, br", brotli.decompress)]
)
def test_compression_keeps_the_content(visit, path, accepted, expand):
    client = visit()
    with client.get(path) as plain:
        packed = client.get(path, headers={"Accept-Encoding": accepted})
        assert expand(packed.data) == plain.data
    assert int(packed.headers["Content-Length"]) == len(packed.data) < len(plain.data) / 2
    assert "Accept-Encoding" in packed.vary


@pytest.mark.parametrize("path", [BUNDLE, "/assets/style.css"])
def test_static_files_are_compressed_once_and_revalidated(visit, monkeypatch, path):
    client, headers = visit(), {"Accept-Encoding": "br"}
    first = client.get(path, headers=headers)
    monkeypatch.delattr(compression, "brotli")
    assert client.get(path + "?again", headers=headers).data == first.data
    with client.get(path, headers=headers | {"If-None-Match": first.headers["ETag"]}) as again:
        assert (again.status_code, again.data) == (304, b"")
