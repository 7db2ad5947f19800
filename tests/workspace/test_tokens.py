"""Tokens for jobs: shown once, kept as a hash, and ended by time or by hand."""

import io
import logging
import re
import zipfile
from datetime import timedelta

import pytest

from app import create_app
from hosting import Config
from reliability_core import InputError
from reliability_core.store import records
from reliability_core.workspace import tokens
from reliability_core.workspace.person import Person
from reliability_core.workspace.rights import Forbidden
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated import defect_days, defect_log
from tests.support.visitor import Visitor

ANN, BOB, BOSS = Person("Ann", "a", "editor"), Person("Bob", "b", "editor"), Person("Boss", "c")
DAYS = defect_days()
FIRST, SECOND = (defect_log(DAYS[day > DAYS]) for day in (60, 70))


@pytest.fixture
def workspace(store):
    return Workspace(store)


@pytest.fixture
def shop(store):
    view = {"settings": {"models": ["goel-okumoto"]}}
    store.save("Other", store.put_file("other.csv", FIRST), view)
    return store.save("Shop", store.put_file("first.csv", FIRST), view).id


@pytest.fixture
def job(tmp_path):
    client = create_app(Config(data_dir=tmp_path, password="phrase")).server.test_client()

    def send(secret, path="", **body):
        headers, verb = {"Authorization": f"Bearer {secret}"}, "POST" if body else "GET"
        return client.open(f"/api/analyses{path}", method=verb, headers=headers, **body)

    return send


def test_a_job_pushes_and_reads_its_own_project_under_the_tokens_name(workspace, shop, job):
    secret = tokens.make(workspace, ANN, shop, " Nightly\n job ", None)
    assert tokens.listed(workspace, ANN, shop)[0].used is None
    assert job(secret, f"/{shop}/versions", data=SECOND).status_code == 201
    assert [each["name"] for each in job(secret).json] == ["Shop"]
    pushed, made = job(secret, f"/{shop}/history").json
    assert (pushed["who"], made["who"]) == ("Nightly job (token)", "Ann")
    assert made["what"] == "Made the token “Nightly job”"
    assert records.now() - tokens.listed(workspace, ANN, shop)[0].used < timedelta(minutes=1)


def test_a_push_that_is_refused_is_noted_on_the_project(workspace, shop, job):
    secret = tokens.make(workspace, ANN, shop, "Job", None)
    assert job(secret, f"/{shop}/versions", data=defect_log(DAYS[DAYS < 20])).status_code == 422
    assert workspace.store.open(shop).refusal


def test_a_token_expires(workspace, shop, job, monkeypatch):
    secret, start = tokens.make(workspace, ANN, shop, "Job", 30), records.now()
    for days, status in ((29.9, 200), (30.1, 401)):
        monkeypatch.setattr(records, "now", lambda days=days: start + timedelta(days))
        assert job(secret).status_code == status


def test_its_maker_or_an_administrator_revokes_it(workspace, shop, job):
    secrets = {name: tokens.make(workspace, ANN, shop, name, None) for name in ("One", "Two")}
    ids = {each.name: each.id for each in tokens.listed(workspace, BOB, shop)}
    assert (tokens.listed(workspace, BOB), len(tokens.listed(workspace, BOSS))) == ((), 2)
    with pytest.raises(Forbidden, match="someone else's"):
        tokens.revoke(workspace, BOB, shop, ids["One"])
    tokens.revoke(workspace, ANN, shop, ids["One"])
    assert [job(secret).status_code for secret in secrets.values()] == [401, 200]
    tokens.revoke(workspace, BOSS, shop, ids["Two"])
    assert "revoked" in job(secrets["Two"]).json["error"]
    assert workspace.store.history(shop)[0].what == "Revoked the token “Two”"


@pytest.mark.parametrize("change", [lambda it: it[:-1], str.upper, lambda _: tokens.PREFIX + "é"])
def test_a_token_that_is_nearly_right_is_wrong(workspace, shop, job, change):
    assert job(change(tokens.make(workspace, ANN, shop, "Job", None))).status_code == 401


@pytest.mark.parametrize(
    ("name", "days", "cause"),
    [(" ", 1, "a name"), ("x" * 61, 1, "a name"), ("Job", 1, "another name"), ("New", 0, "lasts")],
)
def test_a_bad_name_or_lifetime_is_explained(workspace, shop, name, days, cause):
    tokens.make(workspace, ANN, shop, "Job", None)
    with pytest.raises(InputError, match=cause):
        tokens.make(workspace, ANN, shop, name, days)


def test_the_secret_is_shown_once_and_kept_nowhere(workspace, shop, job, tmp_path, caplog):
    caplog.set_level(logging.DEBUG, "faultcast")
    page = Visitor(workspace, ANN)
    page.send({"project": shop})
    (secret,) = set(re.findall(rf"{tokens.PREFIX}[\w-]+", str(page.act("make-token").dialog)))
    assert job(secret, "/missing").status_code == 403
    shown = workspace.readings.of_snapshot(workspace.store.open(shop).latest)
    exported = zipfile.ZipFile(io.BytesIO(workspace.export("Shop", shown, shop)))
    places = [caplog.text, page.said, *map(page.dialog, ("tokens", "account", "history"))]
    places += [(tmp_path / "faultcast.db").read_bytes().decode("latin-1")]
    places += [exported.read("analysis.json").decode()]
    assert "Nightly job" in page.dialog("tokens")
    assert [place[:50] for place in places if secret.removeprefix(tokens.PREFIX) in place] == []
