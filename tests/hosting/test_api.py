"""The route that keeps a project current, and the routes that read it."""

import io
import json
import sqlite3
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext

import pytest

from app import create_app
from callbacks.projects_page import listing
from faultcast.command import main
from hosting import Config
from reliability_core.workspace import snapshots
from reliability_core.workspace.workspace import Workspace
from tests.support.simulated import NTDS_FILE, defect_days, defect_log
from tests.support.simulated_projects import export, plan, tracker

DAYS = defect_days()
FIRST, SECOND, THIRD = (defect_log(DAYS[day > DAYS]) for day in (60, 70, 80))
VIEW = {
    "reading": {"filters": [{"column": "Priority", "values": ["High"]}]},
    "settings": {"models": ["gamma"], "horizon": 10, "until": 30},
}


@pytest.fixture
def saved(store):
    return store.save("Shop", store.put_file("first.csv", FIRST), VIEW)


@pytest.fixture
def send(tmp_path, saved):
    app = create_app(Config(data_dir=tmp_path, url_prefix="/qa/", password="phrase"))

    def send(content, id=saved.id, password="phrase"):
        form = {"file": (io.BytesIO(content), "next.csv")}
        path = f"/qa/api/analyses/{id}/versions"
        return app.server.test_client().post(path, data=form, auth=("job", password))

    return send


def dump(folder):
    with closing(sqlite3.connect(folder / "faultcast.db")) as db:
        return list(db.iterdump())


def test_it_adds_a_version_and_answers_as_the_command_does(send, saved, store, tmp_path, capsys):
    answer = send(SECOND)
    assert (answer.status_code, answer.location) == (201, f"/qa/?saved={saved.id}&version=2")
    _, added = store.open(saved.id).versions
    assert (added.file_name, store.file(added.file_id).content) == ("next.csv", SECOND)
    assert answer.json["data"]["failures"] == sum(DAYS < 70) // 2

    (path := tmp_path / "next.csv").write_bytes(SECOND)
    flags = ["--filter", "Priority=High", "--models", "gamma", "--horizon", "10"]
    main(["analyze", str(path), "--json", *flags])
    assert answer.json == json.loads(capsys.readouterr().out)


def test_several_files_are_one_version_in_any_order(tmp_path, saved):
    client = create_app(Config(data_dir=tmp_path)).server.test_client()
    for way, status in ((1, 201), (-1, 200)):
        files = [(io.BytesIO(FIRST), "a.csv"), (io.BytesIO(SECOND), "b.csv")][::way]
        answer = client.post(f"/api/analyses/{saved.id}/versions", data={"file": files})
        assert (answer.status_code, answer.json["data"]["failures"]) == (
            status,
            sum(DAYS < 70) // 2,
        )


def test_a_file_that_it_has_adds_nothing(send, tmp_path):
    second, third = send(SECOND), send(THIRD)
    before = dump(tmp_path)
    for content, first in ((THIRD, third), (SECOND, second)):
        again = send(content)
        assert (again.status_code, again.location, again.json) == (200, first.location, first.json)
    assert dump(tmp_path) == before


def test_what_cannot_be_taken_leaves_only_its_reason(send, store, tmp_path):
    days = (f"A-{day},High,{day:02}/{day:02}/2026\nB-{day},High,0{day}/01/2026" for day in (2, 3))
    ambiguous = "\n".join(["Key,Priority,Created", *days]).encode()
    undated = store.save("Undated", store.put_file(*NTDS_FILE), {})
    before = dump(tmp_path)
    for answer, status, cause in (
        (send(b""), 422, "empty"),
        (send(b"<html><body>Please sign in</body></html>"), 422, ""),
        (send(ambiguous), 422, "to answer that"),
        (send(SECOND, undated.id), 422, "measures time in another way"),
        (send(SECOND, "0" * 32), 404, "not on the server"),
    ):
        assert answer.status_code == status
        assert cause in answer.json["error"]
    assert send(SECOND, password="wrong").status_code == 401
    assert all(row.startswith('INSERT INTO "analyses"') for row in {*dump(tmp_path)} ^ {*before})
    assert "measures time" in store.open(undated.id).refusal.reason


def test_a_colleagues_save_in_the_meantime_is_built_on(send, saved, store, monkeypatch):
    def overtaken(*_):
        monkeypatch.undo()
        store.update(saved.id, 1, saved.versions[0].file_id, {"settings": {"horizon": 21}})
        return []

    monkeypatch.setattr(snapshots, "doubts", overtaken)
    assert send(SECOND).json["forecast"]["horizon"] == 21
    assert [each.view["settings"]["horizon"] for each in store.open(saved.id).versions] == [21, 21]


@pytest.fixture
def shop(tmp_path, store):
    """A client, and the address of a project that is far from ready."""
    project = store.save("Shop", store.put_file("bugs.csv", export(70)), plan(86, at_most=0))
    client = create_app(Config(data_dir=tmp_path, password="phrase")).server.test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = "Basic " + b64encode(b"ann:phrase").decode()
    return client, f"/api/analyses/{project.id}"


def test_a_partial_export_is_refused_until_it_is_forced_and_a_good_one_mends_it(shop, store):
    client, address = shop
    table = tracker(84)
    closed_only = table[table.Resolved.notna()].to_csv(index=False)
    assert client.post(f"{address}/versions", data=export(84)).status_code == 201
    refused = client.post(f"{address}/versions", data=closed_only)
    assert (refused.status_code, "only closed" in refused.json["error"]) == (422, True)
    (row,) = client.get("/api/analyses").json
    assert (row["name"], row["status"], row["chance"] < 0.1) == ("Shop", "at-risk", True)
    assert "only closed" in row["problem"]
    assert "The last update was refused" in listing(Workspace(store), patient=True)["html"]

    assert client.post(f"{address}/versions?force=1", data=closed_only).status_code == 201
    assert client.get(address).json["backlog"]["open"] == 0
    assert client.post(f"{address}/versions", data=export(84)).status_code == 201
    assert client.get(address).json["backlog"]["open"] == table.Resolved.isna().sum()
    assert client.get("/api/analyses").json[0]["problem"] is None
    history = client.get(f"{address}/history").json
    assert [each["what"][:16] for each in history] == [f"Added snapshot {n}" for n in (4, 3, 2)]
    assert {each["who"] for each in history} == {"ann (self-declared)"}
    assert client.get("/api/analyses/none/history").status_code == 404


def test_pushes_at_once_to_several_workers_all_succeed(shop, tmp_path, monkeypatch):
    def push(number):
        worker = create_app(Config(data_dir=tmp_path)).server.test_client()
        table = tracker(84).assign(Note=number)
        return worker.post(f"{shop[1]}/versions", data=table.to_csv(index=False)).status_code

    monkeypatch.setattr(snapshots, "_ONE_AT_A_TIME", nullcontext())
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(push, range(4))) == [201] * 4
    assert len(shop[0].get(f"{shop[1]}/history").json) == 4
