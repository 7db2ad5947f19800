import os
from pathlib import Path

import pytest

from hosting import Config
from reliability_core.errors import InputError


@pytest.fixture(autouse=True)
def _no_settings(monkeypatch):
    for name in [name for name in os.environ if name.startswith("FAULTCAST_")]:
        monkeypatch.delenv(name)


def test_the_default_is_loopback_without_a_password():
    config = Config.from_environment(host=None, port=None)
    assert (config.host, config.port, config.url_prefix) == ("127.0.0.1", 8050, "/")
    assert config.password is None


@pytest.mark.parametrize("host", ["localhost", "127.0.0.2", "::1"])
def test_loopback_needs_no_password(host):
    assert Config(host=host).on_loopback


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "0", "intranet", "localhost.example"])
def test_other_addresses_need_a_password_or_a_proxy(host):
    with pytest.raises(InputError, match=r"FAULTCAST_PASSWORD.*FAULTCAST_PROXY_SIGNS_IN"):
        Config(host=host)
    assert not Config(host=host, password="open sesame").on_loopback
    assert not Config(host=host, proxy_signs_in=True).on_loopback


@pytest.mark.parametrize(
    ("name", "value"), [("PASSWORD", ""), ("PROXY_SIGNS_IN", "0"), ("PROXY_SIGNS_IN", "false")]
)
def test_an_empty_or_negative_setting_does_not_open_the_server(monkeypatch, name, value):
    monkeypatch.setenv(f"FAULTCAST_{name}", value)
    with pytest.raises(InputError):
        Config.from_environment(host="0.0.0.0")


@pytest.mark.parametrize(
    ("given", "prefix"), [("", "/"), ("/", "/"), ("qa", "/qa/"), ("/tools/qa/", "/tools/qa/")]
)
def test_the_prefix_gets_its_slashes(monkeypatch, given, prefix):
    monkeypatch.setenv("FAULTCAST_URL_PREFIX", given)
    assert Config.from_environment().url_prefix == prefix


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("URL_PREFIX", "/a/../b"),
        ("URL_PREFIX", "/<id>/"),
        ("URL_PREFIX", "https://qa.example/x"),
        ("TRUSTED_PROXY", "nginx"),
        ("LOG_LEVEL", "loud"),
        ("CACHE_MB", "15"),
        ("CACHE_MB", "1 GB"),
        ("ALLOWED_HOSTS", "https://qa.example"),
        ("ALLOWED_HOSTS", "qa.example:443"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, value):
    monkeypatch.setenv(f"FAULTCAST_{name}", value)
    with pytest.raises(InputError, match=name):
        Config.from_environment()


def test_a_port_out_of_range_is_refused():
    with pytest.raises(InputError, match="70000"):
        Config(port=70000)


def test_flags_beat_the_environment(monkeypatch):
    monkeypatch.setenv("FAULTCAST_DATA_DIR", "variable")
    assert Config.from_environment(data_dir=None).data_dir == Path("variable")
    assert Config.from_environment(data_dir=Path("flag")).data_dir == Path("flag")


def test_the_password_is_not_printed():
    assert "sesame" not in repr(Config(password="open sesame"))


OIDC = {
    "OIDC_ISSUER": "https://id.example/realms/qa",
    "OIDC_CLIENT_ID": "faultcast",
    "OIDC_CLIENT_SECRET": "open sesame",
    "PUBLIC_URL": "https://qa.example",
}
PROXY = {"PROXY_SIGNS_IN": "1", "TRUSTED_PROXY": "127.0.0.1", "PROXY_USER_HEADER": "X-User"}


@pytest.fixture
def configured(monkeypatch):
    def config(variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"FAULTCAST_{name}", value)
        return Config.from_environment()

    return config


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"ADMINS": "kim"}, "ADMINS cannot be used"),
        ({"VIEWERS": "kim", "PASSWORD": "open sesame"}, "VIEWERS cannot be used"),
        ({"EDITORS": "kim", "PROXY_SIGNS_IN": "1"}, "EDITORS cannot be used"),
        (PROXY | {"TRUSTED_PROXY": ""}, "TRUSTED_PROXY"),
        (PROXY | {"PROXY_SIGNS_IN": ""}, "PROXY_SIGNS_IN"),
        (PROXY | {"PROXY_USER_HEADER": "REMOTE_USER"}, "PROXY_USER_HEADER must be"),
        (PROXY | {"PROXY_USER_HEADER": "", "PROXY_GROUPS_HEADER": "X-Groups"}, "PROXY_USER_HEADER"),
        (PROXY | {"EDITORS": "group:qa"}, "PROXY_GROUPS_HEADER"),
        *((OIDC | {name: ""}, f"needs FAULTCAST_{name}") for name in OIDC),
        (OIDC | {"OIDC_ISSUER": "http://id.example"}, "OIDC_ISSUER must be"),
        (OIDC | {"OIDC_ISSUER": "https://id.example/.well-known/x"}, "OIDC_ISSUER must be"),
        (OIDC | {"OIDC_ISSUER": "https://[id"}, "OIDC_ISSUER must be"),
        (OIDC | PROXY, "only one"),
        (OIDC | {"ADMINS": "*@example.com"}, "ADMINS has"),
        (OIDC | {"ADMINS": "a@example.com b@example.com"}, "ADMINS has"),
        (OIDC | {"EDITORS": "kim, group:"}, "EDITORS has"),
        ({"PUBLIC_URL": "qa.example"}, "PUBLIC_URL must be"),
        ({"PUBLIC_URL": "https://qa.example:port"}, "PUBLIC_URL must be"),
        ({"PUBLIC_URL": "https://qa.example/faultcast/"}, "URL_PREFIX"),
    ],
)
def test_a_sign_in_that_cannot_work_is_refused_with_its_cause(configured, variables, cause):
    with pytest.raises(InputError, match=cause) as refused:
        configured(variables)
    assert "sesame" not in str(refused.value)


def test_a_provider_is_set_up_by_its_variables(configured):
    config = configured(OIDC | {"URL_PREFIX": "qa", "EDITORS": " kim , group:QA Team,"})
    assert (config.public_url, config.host_names) == ("https://qa.example/qa/", ("qa.example",))
    assert config.roles.editors == ("kim", "group:QA Team")
    assert "sesame" not in repr(config)
    assert not Config.from_environment(host="0.0.0.0").on_loopback


@pytest.mark.parametrize(
    ("variables", "named"),
    [
        (PROXY, []),
        (PROXY | {"EDITOR": "kim", "TRACKER_TOKEN": "x"}, ["FAULTCAST_EDITOR"]),
        (PROXY | {"EDITORS": "kim"}, ["FAULTCAST_ADMINS"]),
        (PROXY | {"ADMINS": "kim", "TRUSTED_PROXY": "*"}, ["FAULTCAST_TRUSTED_PROXY"]),
    ],
)
def test_a_doubtful_setting_is_pointed_out(configured, variables, named):
    assert [doubt.split()[0] for doubt in configured(variables).doubts] == named
