"""The guards on the real dashboard, whose routes and scripts the small app does not have."""

import re

import pytest
from playwright.sync_api import expect

from app import create_app
from hosting import Config
from tests import reference, server
from tests.browser.dashboard import chromium, find_chromium
from tests.hosting import nginx

PASSWORD = "open sesame"
FIRST_LOAD_BYTES = 2_500_000


@pytest.mark.parametrize("prefix", ["/", "/qa/"])
def test_every_route_but_health_needs_the_password(tmp_path, prefix):
    flask = create_app(Config(data_dir=tmp_path, url_prefix=prefix, password=PASSWORD)).server
    client, rules = flask.test_client(), list(flask.url_map.iter_rules())
    public = {
        rule.rule
        for rule in rules
        for method in rule.methods
        if client.open(re.sub("<.*?>", "x", rule.rule), method=method).status_code != 401
    }
    assert public == {"/health", f"{prefix}health"}
    assert client.get(prefix, auth=("", PASSWORD)).status_code == 200


def test_the_first_load_is_small_and_clean_behind_nginx(tmp_path):
    if not find_chromium():
        reference.unavailable("chromium is not installed")
    env = {"FAULTCAST_PASSWORD": PASSWORD, "FAULTCAST_URL_PREFIX": "/faultcast/"}
    with (
        server.running(tmp_path, env) as site,
        nginx.running([site.port]) as url,
        chromium() as browser,
    ):
        page = browser.new_page(http_credentials={"username": "ann", "password": PASSWORD})
        errors, requests = [], []
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("request", lambda request: requests.append(request))
        page.goto(url)
        expect(page.locator(".js-plotly-plot .trace").first).to_be_attached(timeout=60_000)
        page.wait_for_load_state("networkidle")

        assert errors == []
        assert [request.url for request in requests if not request.url.startswith(url)] == []
        sizes = [request.sizes() for request in requests]
        total = sum(size["responseHeadersSize"] + size["responseBodySize"] for size in sizes)
        assert 1_000_000 < total < FIRST_LOAD_BYTES
