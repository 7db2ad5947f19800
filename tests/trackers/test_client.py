"""The client's guards, tried against servers that these tests start."""

import gzip
import time
import traceback
from dataclasses import replace
from email.utils import formatdate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_core import InputError
from reliability_core.trackers import TRACKERS, client
from reliability_core.trackers.addresses import checked_address, repository, segment
from reliability_core.trackers.client import Client
from reliability_core.trackers.errors import CallError
from reliability_core.trackers.queries import JQL_TEXTS, WIQL_TEXTS, condition
from tests.support.certificates import server_certificate
from tests.trackers.connecting import QUICK
from tests.trackers.fakes.server import LocalServer

TOKEN = "s3cret-token"


def client_of(server, **limits):
    return Client(server.url, {"Authorization": TOKEN}, (TOKEN,), replace(QUICK, **limits))


@pytest.fixture
def elsewhere():
    with LocalServer(lambda _: (200, [])) as server:
        yield server


@pytest.mark.parametrize("form", ["{url}/x", "//{host}/x", "http://{own}@{host}/x"])
def test_a_redirect_to_another_origin_is_not_followed(elsewhere, form):
    def answer(request):
        host, own = elsewhere.url.removeprefix("http://"), request.headers["Host"]
        return 302, b"", {"Location": form.format(url=elsewhere.url, host=host, own=own)}

    with LocalServer(answer) as server, pytest.raises(CallError, match="another address"):
        client_of(server).get("/a")
    assert not elsewhere.requests


def test_a_redirect_within_the_origin_is_followed_but_not_for_ever():
    def answer(request):
        return (
            (200, [1]) if request.path == "/new" else (301, b"", {"Location": request.query["to"]})
        )

    with LocalServer(answer) as server:
        assert client_of(server).get("/old", {"to": "/new"}) == [1]
        assert server.requests[-1].headers["Authorization"] == TOKEN
    with LocalServer(lambda _: (301, b"", {"Location": "/a"})) as server, pytest.raises(CallError):
        client_of(server).get("/a")


def test_a_next_page_link_gives_only_its_query(elsewhere):
    def answer(request):
        link = {"Link": f'<{elsewhere.url}/other?page=2>; rel="next"'}
        return (200, [2]) if request.query else (200, [1], link)

    with LocalServer(answer) as server:
        assert list(client_of(server).linked_pages("/list", {})) == [1, 2]
    assert [each.path for each in server.requests] == ["/list", "/list"]
    assert not elsewhere.requests


def test_a_list_without_an_end_is_given_up():
    def answer(request):
        return 200, [], {"Link": f'</list?page={int(request.query["page"]) + 1}>; rel="next"'}

    with LocalServer(answer) as server, pytest.raises(CallError, match="does not end"):
        list(client_of(server, calls=20).linked_pages("/list", {"page": 1}))


@pytest.mark.parametrize(
    ("status", "headers", "wait"),
    [
        (429, {"Retry-After": "7"}, 7),
        (503, {"Retry-After": lambda: formatdate(time.time() + 30, usegmt=True)}, 30),
        (403, {"X-RateLimit-Remaining": "0", "X-RateLimit-Reset": lambda: int(time.time()) + 9}, 9),
        (429, {}, 60),
    ],
)
def test_the_wait_that_the_server_asks_for_is_kept(monkeypatch, status, headers, wait):
    waits, sent = [], {name: each() if callable(each) else each for name, each in headers.items()}
    monkeypatch.setattr(client, "sleep", waits.append)
    with LocalServer(lambda _: (200, [1]) if waits else (status, {}, sent)) as server:
        assert client_of(server).get("/a") == [1]
    assert waits == [pytest.approx(wait, abs=3)]


def test_jiras_header_for_a_refused_token_counts_despite_the_status():
    answer = 200, {"issues": []}, {"X-Seraph-LoginReason": "AUTHENTICATED_FAILED"}
    with (
        LocalServer(lambda _: answer) as server,
        pytest.raises(CallError, match="refused the token"),
    ):
        client_of(server).get("/a")


def test_the_size_limit_holds_for_the_unpacked_answer():
    packed = 200, gzip.compress(b" " * 3 * 2**20), {"Content-Encoding": "gzip"}
    with (
        LocalServer(lambda _: packed) as server,
        pytest.raises(CallError, match="larger than 1 MB"),
    ):
        client_of(server, size=2**20).get("/a")


@pytest.mark.parametrize("pause", [0.02, 1])
def test_a_dripping_or_silent_server_meets_the_time_limit(pause):
    def drip(out):
        for _ in range(500):
            out.write(b" ")
            time.sleep(pause)

    with LocalServer(lambda _: (200, drip)) as server, pytest.raises(CallError, match="in time"):
        client_of(server, seconds=0.3, attempts=1).get("/a")


def test_a_certificate_counts_only_if_the_system_trusts_it(tmp_path, monkeypatch):
    for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(name, raising=False)
    context, certificate = server_certificate(tmp_path)
    with LocalServer(lambda _: (200, [1]), context) as server:
        with pytest.raises(CallError, match="certificate is not trusted"):
            client_of(server).get("/a")
        assert not server.requests
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert client_of(server).get("/a") == [1]


def test_the_proxy_variable_is_used_and_a_netrc_file_is_not(elsewhere, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login other password other")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with LocalServer(lambda _: (200, ["proxy"])) as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        assert client_of(elsewhere).get("/a") == ["proxy"]
    assert proxy.requests[0].headers["Authorization"] == TOKEN


def test_an_error_repeats_neither_the_token_nor_the_path():
    answer = 400, {"errors": [f"Bad {TOKEN}"]}
    with LocalServer(lambda _: answer) as server, pytest.raises(CallError, match="Bad …"):
        client_of(server).get("/a")
    path = "/hooks/" + TOKEN
    with pytest.raises(CallError, match="cannot be reached") as raised:
        client_of(server).get(path)
    assert TOKEN not in "".join(traceback.format_exception(raised.value))
    assert not raised.value.arrived


@pytest.mark.parametrize(
    "address",
    ["", "tracker.test", "ftp://a.test", "https://kim:pw@a.test", "https://a.test?x", "http://a b"],
)
def test_an_unusable_address_is_refused(address):
    with pytest.raises(InputError, match="address"):
        checked_address(address)


@pytest.mark.parametrize(
    ("address", "api"),
    [
        ("https://github.com/", "https://api.github.com"),
        ("https://api.github.com", "https://api.github.com"),
        ("https://acme.ghe.com", "https://api.acme.ghe.com"),
        ("https://git.acme.test/api/v3", "https://git.acme.test/api/v3"),
    ],
)
def test_githubs_api_is_found_from_its_address(address, api):
    assert TRACKERS["github"](address, TOKEN).client.base == api


def test_a_token_cannot_add_a_header_and_a_name_cannot_change_the_path():
    with pytest.raises(InputError, match="Copy it again"):
        TRACKERS["redmine"]("https://a.test", "a\r\nX: b")
    assert segment("a/../b?c") == "a%2F..%2Fb%3Fc"
    for name in ("../..", "a/b/c", "a"):
        with pytest.raises(InputError):
            repository(name)


def test_brackets_and_order_by_inside_a_text_are_left_alone():
    query = r'summary ~ "a) order by \" (b"'
    assert condition(query + "\nORDER BY key", JQL_TEXTS) == f"({query})"
    assert condition(r"[Area] = 'a\' AND [T] = 'it''s )'", WIQL_TEXTS).startswith("([Area]")


@given(st.text("()\"'\\a ", max_size=9))
def test_no_accepted_query_closes_the_bracket_around_it(query):
    try:
        enclosed = condition(query, JQL_TEXTS)
    except CallError:
        return
    depths, quote, letters = [0], None, iter(enclosed)
    for letter in letters:
        if letter == "\\":
            next(letters)
        elif quote:
            quote = None if letter == quote else quote
        elif letter in "\"'":
            quote = letter
        else:
            depths.append(depths[-1] + (letter == "(") - (letter == ")"))
    assert (min(depths[1:-1]), depths[-1], quote) == (1, 0, None)
