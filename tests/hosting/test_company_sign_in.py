"""Sign-in through OpenID Connect, against a test provider on loopback."""

import base64
import hashlib
import json
import logging
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import parse_qsl, urlsplit

import pytest
import requests
from joserfc import jwt
from joserfc.jwk import RSAKey

from hosting.roles import Roles
from hosting.sign_in import provider as provider_client
from hosting.sign_in.sessions import COOKIE, LIFETIME
from reliability_core.store import records
from tests.hosting.client import callback, who
from tests.support import provider as test_provider

pytestmark = test_provider.QUIET

HOME = "http://localhost/qa/"
DISCOVERY, TOKEN = "/.well-known/openid-configuration", "/oauth2/token"
ROLES = Roles(admins=("boss@example.com",), editors=("group:qa", "ed"))


@pytest.fixture(scope="module")
def shared_provider():
    with test_provider.running() as provider:
        yield provider


@pytest.fixture
def provider(shared_provider):
    yield shared_provider
    shared_provider.changes.clear()


@pytest.fixture
def worker(visit, provider):
    """Makes a browser's client of a newly started worker, on the test's one data directory."""
    return lambda **more: visit(**{"url_prefix": "/qa/", **provider.settings(HOME), **more})


def query(address):
    return dict(parse_qsl(urlsplit(address).query))


def at_provider(client, start="/qa/"):
    while not start.startswith("http://localhost:"):
        start = client.get(start).location
    return start


def back_from(address, **form):
    return requests.post(address, form, allow_redirects=False).headers["Location"]


def sign_in(client, subject="ann", start="/qa/"):
    return client.get(back_from(at_provider(client, start), sub=subject))


def test_a_person_is_their_issuer_and_subject(worker, provider):
    provider.add_user("u-17", name="Åsa\nBerg", email="asa@example.com")
    client = worker()
    assert sign_in(client, "u-17").location == HOME
    person = who(client, "/qa/")
    assert (person["id"], person["name"]) == (f"{provider.url} u-17", "Åsa Berg")
    assert (person["role"], person["self_declared"]) == ("admin", False)


def test_the_code_is_exchanged_with_its_pkce_verifier(worker, provider):
    client = worker()
    address = at_provider(client)
    client.get(back_from(address, sub="ann"))
    asked, verifier = query(address), provider.seen[TOKEN][0]["code_verifier"]
    challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest()).rstrip(b"=")
    assert (asked["code_challenge"], asked["code_challenge_method"]) == (challenge.decode(), "S256")
    assert (asked["response_type"], asked["redirect_uri"]) == ("code", f"{HOME}sign-in/callback")


@pytest.mark.parametrize(("listed", "asked"), [(["openid"], False), (["openid", "groups"], True)])
def test_groups_are_asked_for_only_where_the_provider_lists_them(worker, provider, listed, asked):
    provider.changes[DISCOVERY] = lambda answer: answer | {"scopes_supported": listed}
    assert ("groups" in query(at_provider(worker(roles=ROLES)))["scope"]) == asked


@pytest.mark.parametrize(
    ("claims", "role"),
    [
        ({"email": "Boss@Example.com", "email_verified": True}, "admin"),
        ({"email": "boss@example.com"}, "admin"),
        ({"email": "boss@example.com", "email_verified": False}, "viewer"),
        ({"email": "boss@example.com", "email_verified": "false"}, "viewer"),
        ({"preferred_username": "boss@example.com", "name": "ed"}, "viewer"),
        ({"preferred_username": "ed"}, "editor"),
        ({"groups": ["dev", "qa"]}, "editor"),
        ({"groups": "qa"}, "editor"),
    ],
)
def test_the_role_follows_from_what_the_provider_vouches_for(worker, provider, claims, role):
    provider.add_user("someone", **claims)
    client = worker(roles=ROLES)
    sign_in(client, "someone")
    assert who(client, "/qa/")["role"] == role


def test_what_only_the_user_information_says_counts_too(worker, provider):
    provider.add_user("thin", email="boss@example.com")
    provider.changes["/userinfo"] = lambda it: it | {"email_verified": False, "groups": ["qa"]}
    client = worker(roles=ROLES)
    sign_in(client, "thin")
    assert who(client, "/qa/")["role"] == "editor"


def test_someone_without_a_role_is_told_so_and_can_sign_out(worker, provider):
    provider.add_user("guest", name="<b>Guest</b>")
    client = worker(roles=Roles(viewers=("group:staff",)))
    sign_in(client, "guest")
    refused = client.get("/qa/")
    assert refused.status_code == 403
    assert "signed in as &lt;b&gt;Guest&lt;/b&gt;" in refused.text
    assert client.get("/qa/_dash-layout").status_code == 403
    assert client.post("/qa/sign-out").status_code == 303


@pytest.mark.parametrize("wanted", ["?saved=a%2Fb&version=2", "?projects", "?link=..:"])
def test_a_visitor_lands_on_the_address_that_they_asked_for(worker, wanted):
    assert sign_in(worker(), start=f"/qa/{wanted}").location == HOME + wanted


@pytest.mark.parametrize(
    "wanted",
    [
        "https://other.example/",
        "//other.example",
        "/\\other.example",
        "../app",
        "%252e%252e/",
        "%0A",
    ],
)
def test_and_never_outside_this_server(worker, wanted):
    assert sign_in(worker(), start=f"/qa/sign-in?next={wanted}").location == HOME


def test_several_tabs_sign_in_at_once_and_abandoned_attempts_do_not_pile_up(worker):
    client = worker()
    addresses = [at_provider(client, f"/qa/?saved={tab}") for tab in range(12)]
    for tab in (10, 11):
        assert client.get(back_from(addresses[tab], sub="ann")).location == f"{HOME}?saved={tab}"
    assert client.get(back_from(addresses[0], sub="ann")).status_code == 400


def test_a_replayed_callback_signs_nobody_in(worker):
    client, other = worker(), worker()
    back = back_from(at_provider(client), sub="ann")
    attempt = client.get_cookie(f"faultcast_attempt_{query(back)['state']}", path="/qa/")
    assert client.get(back).status_code == 302
    assert client.get(back).status_code == other.get(back).status_code == 400
    other.set_cookie(attempt.key, attempt.value)
    assert other.get(back).status_code == 403
    assert who(other, "/qa/") == 401


@pytest.mark.parametrize("state", ["", "wrong", "é;"])
def test_a_wrong_state_signs_nobody_in(worker, state):
    client = worker()
    back = back_from(at_provider(client), sub="ann")
    refused = client.get(back.replace(query(back)["state"], state))
    assert (refused.status_code, who(client, "/qa/")) == (400, 401)
    assert "no longer valid" in refused.text


def test_an_id_token_for_another_attempt_is_refused(worker):
    client = worker()
    address = at_provider(client)
    refused = client.get(back_from(address.replace(query(address)["nonce"], "other"), sub="ann"))
    assert (refused.status_code, who(client, "/qa/")) == (403, 401)
    assert "nonce" in refused.text


def test_an_expired_id_token_is_refused(worker):
    with test_provider.running(access_token_max_age=timedelta(minutes=-10)) as late:
        client = worker(**late.settings(HOME))
        refused = sign_in(client)
    assert (refused.status_code, who(client, "/qa/")) == (403, 401)
    assert "expired_token" in refused.text


KEY = RSAKey.generate_key(2048, auto_kid=True)


@pytest.mark.parametrize(
    ("claims", "key_is_published", "status"),
    [
        ({}, True, 302),
        ({}, False, 403),
        ({"iss": "https://other.example"}, True, 403),
        ({"aud": "another-client", "azp": "faultcast"}, True, 403),
        ({"sub": "someone-else"}, True, 403),
    ],
)
def test_an_id_token_must_be_the_providers_and_ours(
    worker, provider, claims, key_is_published, status
):
    def sign_anew(answer):
        payload = answer["id_token"].split(".")[1]
        signed = json.loads(base64.urlsafe_b64decode(payload + "==")) | claims
        return answer | {"id_token": jwt.encode({"alg": "RS256", "kid": KEY.kid}, signed, KEY)}

    provider.changes[TOKEN] = sign_anew
    if key_is_published:
        provider.changes["/jwks"] = lambda _: {"keys": [KEY.as_dict(private=False)]}
    assert sign_in(worker()).status_code == status


def test_a_refusal_at_the_provider_is_explained(worker):
    client = worker()
    refused = client.get(back_from(at_provider(client), action="deny"))
    assert refused.status_code == 403
    assert "access_denied" in refused.text


def test_a_session_holds_on_every_worker_until_it_is_ended(worker):
    first, second = worker(), worker(roles=Roles(editors=("ann",)))
    sign_in(first)
    second.set_cookie(COOKIE, first.get_cookie(COOKIE, path="/qa/").value)
    assert (who(first, "/qa/")["role"], who(second, "/qa/")["role"]) == ("admin", "editor")
    assert first.post("/qa/sign-out", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert "You have signed out" in first.post("/qa/sign-out", follow_redirects=True).text
    assert who(first, "/qa/") == who(second, "/qa/") == 401


def test_a_session_expires(worker, monkeypatch):
    client, start = worker(), records.now()
    sign_in(client)
    monkeypatch.setattr(records, "now", lambda: start + LIFETIME - timedelta(minutes=1))
    assert who(client, "/qa/")["name"] == "ann"
    monkeypatch.setattr(records, "now", lambda: start + LIFETIME + timedelta(minutes=1))
    assert who(client, "/qa/") == 401
    assert client.get("/qa/").status_code == 302


def test_another_site_cannot_use_a_session(worker, store):
    client = worker()
    sign_in(client)
    theirs = {"Origin": "https://other.example"}
    saving = client.post("/qa/_dash-update-component", json=callback("save", "A"), headers=theirs)
    assert (saving.status_code, store.list()) == (403, ())


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_cookies_are_closed_to_scripts_and_other_sites(worker, scheme):
    client = worker(public_url=f"{scheme}://localhost/qa/")
    begun = client.get("/qa/sign-in")
    finished = client.get(back_from(begun.location, sub="ann"))
    cookies = [*begun.headers.getlist("Set-Cookie"), *finished.headers.getlist("Set-Cookie")]
    assert len(cookies) == 3
    for cookie in cookies:
        flags = set(cookie.split("; "))
        assert {"HttpOnly", "SameSite=Lax", "Path=/qa/"} <= flags
        assert ("Secure" in flags) == (scheme == "https")


def test_beside_a_provider_the_password_works_but_its_name_gives_no_role(worker):
    client = worker(roles=ROLES, password="open sesame")
    person = who(client, "/qa/", auth=("boss@example.com", "open sesame"))
    assert (person["role"], person["self_declared"], person["id"]) == ("viewer", True, "")
    assert client.get("/qa/").status_code == 302
    assert "Basic" not in client.get("/qa/_dash-layout").headers["WWW-Authenticate"]


@pytest.mark.parametrize(
    ("path", "change", "cause"),
    [
        (DISCOVERY, lambda _: ("Down for maintenance", 503), "HTTPError 503"),
        (DISCOVERY, lambda _: "<html>Welcome</html>", "JSONDecodeError"),
        (DISCOVERY, lambda _: [], "not in the form"),
        (DISCOVERY, lambda it: it | {"issuer": "https://other.example"}, "https://other.example"),
        (DISCOVERY, lambda it: it | {"jwks_uri": "ftp://localhost/keys"}, "https://"),
        (TOKEN, lambda _: ("", 502), "HTTPError 502"),
        ("/userinfo", lambda _: ("", 500), "HTTPError 500"),
    ],
)
def test_a_broken_provider_gives_a_clear_page(worker, provider, caplog, path, change, cause):
    client = worker()
    provider.changes[path] = change
    shown = client.get("/qa/sign-in") if path == DISCOVERY else sign_in(client)
    assert shown.status_code == 503
    assert "The sign-in service is not available" in shown.text
    assert cause in caplog.text
    provider.changes.clear()
    assert sign_in(client).location == HOME


def test_those_signed_in_carry_on_while_the_provider_is_down(worker):
    with test_provider.running() as passing:
        client = worker(**passing.settings(HOME))
        sign_in(client)
    newcomer = worker(**passing.settings(HOME))
    assert newcomer.get("/qa/", follow_redirects=True).status_code == 503
    assert who(client, "/qa/")["name"] == "ann"


def test_only_one_request_waits_for_a_provider_that_hangs(worker, monkeypatch):
    monkeypatch.setattr(provider_client, "TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent, ThreadPoolExecutor() as pool:
        app = worker(oidc_issuer=f"http://127.0.0.1:{silent.getsockname()[1]}").application
        assert app.test_client().get("/qa/sign-in").status_code == 503
        silent.accept()[0].close()
        monkeypatch.setattr(provider_client, "TIMEOUT_SECONDS", 60)
        waiting = pool.submit(app.test_client().get, "/qa/sign-in")
        with silent.accept()[0]:
            assert app.test_client().get("/qa/sign-in").status_code == 503
            assert not waiting.done()
        assert waiting.result().status_code == 503


def test_no_secret_reaches_the_log_the_database_or_a_page(worker, provider, caplog, tmp_path):
    caplog.set_level(logging.DEBUG, "faultcast")
    client = worker()
    back = back_from(at_provider(client), sub="ann")
    shown = [client.get(back, follow_redirects=True), client.get(back)]
    form, tokens = provider.seen[TOKEN]
    secrets = [test_provider.CLIENT_SECRET, form["code"], form["code_verifier"]]
    secrets += [tokens["id_token"], tokens["access_token"]]
    secrets += [client.get_cookie(COOKIE, path="/qa/").value]
    stored = (tmp_path / "faultcast.db").read_bytes().decode("latin-1")
    assert "sign-in/callback 400" in caplog.text
    for place in (caplog.text, stored, *(page.text for page in shown)):
        assert [secret for secret in secrets if secret in place] == []
