"""Signing in through Chromium, under a prefix behind nginx: the test provider, and a real Gitea."""

import json
import os
import re
import shutil
import subprocess
import uuid
from base64 import b64encode
from contextlib import contextmanager

import pytest
import requests
from playwright.sync_api import expect

from reliability_core.store import Store
from tests.hosting import nginx
from tests.support import provider as test_provider
from tests.support import reference
from tests.support.browser_user import LAPTOP, Dashboard
from tests.support.gitea import gitea
from tests.support.running_server import running
from tests.support.shared_server import free_port
from tests.support.simulated import defect_days, defect_log

pytestmark = test_provider.QUIET
expect.set_options(timeout=60_000)

DAYS = defect_days()
FIRST, SECOND = (defect_log(DAYS[day > DAYS]) for day in (60, 70))
NOT_LOOPBACK = re.compile(r"^https?://(?!localhost:|127\.0\.0\.1:)")


@contextmanager
def behind_nginx(folder, variables):
    """`variables` makes the settings from the public address. Yields it, and a project's id."""
    store, port = Store(folder), free_port()
    view = {"settings": {"models": ["goel-okumoto"]}, "tab": "data"}
    project = store.save("Shop", store.put_file("first.csv", FIRST), view)
    with nginx.running([port]) as url:
        proxied = {"FAULTCAST_URL_PREFIX": "faultcast", "FAULTCAST_TRUSTED_PROXY": "127.0.0.1"}
        with running(folder, proxied | variables(url), port=port):
            yield url, project.id


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):  # noqa: ARG001 (without a browser, start no server)
    roles = {"FAULTCAST_ADMINS": "boss", "FAULTCAST_EDITORS": "group:qa"}
    with test_provider.running() as provider:
        provider.add_user("ed", name="Edda <b>Berg</b>", groups=["qa"])
        folder = tmp_path_factory.mktemp("data")
        with behind_nginx(folder, lambda url: provider.variables(url) | roles) as site:
            yield site


@pytest.fixture
def new_page(browser):
    contexts = []

    def new_page(**options):
        contexts.append(browser.new_context(viewport=LAPTOP, **options))
        contexts[-1].route(NOT_LOOPBACK, lambda route: route.abort())  # The test provider's style.
        contexts[-1].set_default_timeout(90_000)
        return contexts[-1].new_page()

    yield new_page
    for context in contexts:
        context.close()


class SignedIn(Dashboard):
    def __init__(self, page, url, sign_in):
        self._sign_in = sign_in
        super().__init__(None, url, page)

    def visit(self, url):
        self.page.goto(url)
        self._sign_in(self.page)
        self.page.wait_for_selector("#account-button")
        self.settle()
        self.errors.clear()


def as_user(subject):
    def sign_in(page):
        page.fill("input[name=sub]", subject)
        page.press("input[name=sub]", "Enter")

    return sign_in


def test_a_viewer_explores_a_project_and_signs_out(site, new_page):
    url, id = site
    user = SignedIn(new_page(), f"{url}?saved={id}", as_user("vic"))
    assert user.text("subject").startswith("Shop")
    assert user.text("account-button") == "vic"
    user.enter("horizon", 9)
    assert "Only an editor can change the plan" in user.text("plan-bar")
    offered = set(user.page.locator("button:visible").all_inner_texts())
    assert {"Export", "Back to the plan", "History", "Drop files here, or choose them"} <= offered
    assert not {"Save", "Share", "Make it the plan", "Upload the next snapshot"} & offered
    assert user.errors == []

    user.page.click("#account-button")
    expect(user.page.get_by_role("dialog")).to_contain_text("You are a viewer")
    user.button("Sign out").click()
    expect(user.page.locator("h1")).to_have_text("You have signed out")
    assert user.context.request.get(f"{url}api/analyses").status == 401


def test_an_editor_keeps_their_typing_through_a_sign_in_and_gives_a_job_a_token(
    site, new_page, tmp_path
):
    if not shutil.which("curl"):
        reference.unavailable("no curl on the PATH")
    url, id = site
    user = SignedIn(new_page(), f"{url}?saved={id}", as_user("ed"))
    page = user.page
    user.button("Save").click()
    page.get_by_label("save a copy named").fill("My copy")

    user.context.clear_cookies()
    user.button("Save as a copy").click()
    expect(page.locator("#signed-out")).to_be_visible()
    assert not page.is_visible(".offline")
    with user.context.expect_page() as opened:
        page.click("#signed-out a")
    as_user("ed")(opened.value)
    expect(opened.value.locator("h1")).to_have_text("You are signed in")
    opened.value.close()
    page.evaluate("dispatchEvent(new Event('focus'))")  # Without a screen, every tab has the focus.
    expect(page.locator("#signed-out")).to_be_hidden()
    user.errors.clear()
    user.button("Save as a copy").click()
    expect(page.locator("#subject")).to_contain_text("My copy")

    user.button("Projects").click()
    expect(page.locator("#roster a")).to_have_count(2)
    user.button("Only mine").click()
    expect(page.locator("#roster a")).to_have_text(["My copy"])
    assert page.inner_text("#roster .owner") == "Owner: Edda <b>Berg</b>"

    for name in ("Snapshots My copy", "Tokens", "Make a token"):
        user.button(name).click()
    secret, command = user.text("new-token"), user.text("nightly-command")
    (tmp_path / "export.csv").write_bytes(SECOND)
    job = {"cwd": tmp_path, "env": os.environ | {"FAULTCAST_TOKEN": secret, "no_proxy": "*"}}
    record = json.loads(subprocess.check_output(command, shell=True, **job))
    assert record["data"]["failures"] == sum(DAYS < 70)
    assert user.errors == []
    user.button("Revoke Nightly job").click()
    expect(page.locator("#tokens")).to_have_count(0)
    assert secret not in page.content()
    refused = subprocess.run(command, shell=True, capture_output=True, **job)
    assert "revoked" in json.loads(refused.stdout)["error"]


def test_sign_in_through_a_real_gitea_with_its_groups(new_page, tmp_path):
    server, company = gitea(), f"org{uuid.uuid4().hex[:8]}"
    server.api("POST", "/orgs", username=company)

    def variables(url):
        wanted = {"redirect_uris": [f"{url}sign-in/callback"], "confidential_client": True}
        client = server.api("POST", "/user/applications/oauth2", name=company, **wanted)
        return {
            "FAULTCAST_OIDC_ISSUER": server.url,
            "FAULTCAST_OIDC_CLIENT_ID": client["client_id"],
            "FAULTCAST_OIDC_CLIENT_SECRET": client["client_secret"],
            "FAULTCAST_PUBLIC_URL": url,
            "FAULTCAST_EDITORS": f"group:{company}:Owners",
        }

    def sign_in(page):
        page.fill("#user_name", server.user)
        page.fill("#password", server.password)
        page.press("#password", "Enter")
        page.click("#authorize-app")

    with behind_nginx(tmp_path, variables) as (url, id):
        user = SignedIn(new_page(), f"{url}?saved={id}", sign_in)
        assert user.text("subject").startswith("Shop")
        assert user.text("account-button") == server.user
        assert user.page.get_attribute("html", "data-role") == "editor"
        assert requests.get(f"{url}api/analyses").status_code == 401


def test_a_refused_password_is_not_taken_for_a_server_that_is_away(new_page, tmp_path):
    def send_password(word):
        page.set_extra_http_headers({"Authorization": f"Basic {b64encode(b'a:' + word).decode()}"})

    page = new_page()
    with running(tmp_path, {"FAULTCAST_PASSWORD": "right"}) as server:
        send_password(b"right")
        page.goto(f"{server.url}?projects")
        page.wait_for_selector("#roster p")
        send_password(b"wrong")
        page.get_by_role("button", name="Bin").click()
        expect(page.locator("#signed-out")).to_be_visible()
        assert not page.is_visible(".offline")
