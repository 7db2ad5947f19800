"""The guards on the real dashboard, whose routes and scripts the small app does not have."""

import re

import pytest

from app import create_app
from hosting import Config

PASSWORD = "open sesame"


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
