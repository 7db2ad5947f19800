"""The Projects page and the nightly command, on a real tracker's export."""

import json
import os
import shutil
import subprocess

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe

from reliability_core.store import Store
from tests.support import reference
from tests.support.running_server import running
from tests.support.simulated import NTDS_FILE

PASSWORD = "a long password"
PLAN = {"planned": "2015-12-31", "criteria": [{"measure": "open", "at_most": 20}]}


def yarn(day):
    """One release's fixed and open bugs, as the tracker would have exported them on `day`."""
    path = reference.path("data/trackers/apache-yarn.csv")
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    table = table[(table.version == "2.6.0") & table.resolution.isin(["Fixed", ""])]
    table = table[table.created <= day].drop(columns="resolution")
    return table.assign(resolved=table.resolved.where(table.resolved <= day, ""))


def cells(user, name):
    row = user.page.get_by_role("row").filter(has=user.page.get_by_role("link", name=name))
    return [" ".join(cell.split()) for cell in row.get_by_role("cell").all_inner_texts()]


def names(user):
    return user.page.locator("#roster a:visible").all_inner_texts()


@pytest.fixture
def hosted(tmp_path):
    if not shutil.which("curl"):
        reference.unavailable("no curl on the PATH")
    store, first = Store(tmp_path), yarn("2015-03-31").to_csv(index=False).encode()
    store.save("Yarn 2.6", store.put_file("yarn.csv", first), {"settings": PLAN, "tab": "release"})
    store.save("<img src=x> Café", store.put_file(*NTDS_FILE), {})
    store.save("Broken", store.put_file("empty.csv", b""), {})
    with running(tmp_path, {"FAULTCAST_PASSWORD": PASSWORD}) as server:
        yield server


def test_from_a_nightly_export_to_the_list_and_the_charts(hosted, visit, tmp_path):
    before, now = yarn("2015-03-31"), yarn("2015-06-30")
    was_open, is_open = ((table.resolved == "").sum() for table in (before, now))
    user = visit(hosted.url, http_credentials={"username": "x", "password": PASSWORD})
    user.button("Projects").click()
    user.button("Snapshots Yarn 2.6").click()
    now.to_csv(tmp_path / "export.csv", index=False)
    job = {"cwd": tmp_path, "env": os.environ | {"FAULTCAST_PASSWORD": PASSWORD, "no_proxy": "*"}}
    record = json.loads(subprocess.check_output(user.text("nightly-command"), shell=True, **job))
    assert (record["data"]["failures"], record["backlog"]["open"]) == (len(now), is_open)

    user.page.reload()
    user.page.get_by_text("3 projects: 1 at risk, 1 cannot be opened.").wait_for()
    assert user.page.url == f"{hosted.url}?projects"
    assert names(user) == ["Yarn 2.6", "Broken", "<img src=x> Café"]
    _, planned, _, since, _, still_open, age, _ = cells(user, "Yarn 2.6")
    last = pd.Timestamp(max(now.created.max(), now.resolved.max()))
    assert planned.startswith("31 Dec 2015")
    assert since.endswith(f"{len(now) - len(before)} more found, {is_open - was_open} more open")
    assert still_open == f"{is_open} of {len(now)} found"
    assert age.endswith(f"years old to {last.day} {last:%b %Y}")
    found = Axe().run(user.page).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []

    user.page.fill("#project-search", "cafe")
    assert names(user) == ["<img src=x> Café"]
    user.page.fill("#project-search", "at risk")
    user.page.reload()
    user.page.get_by_text("1 of 3 match").wait_for()
    user.button("Present").click()
    user.page.keyboard.press("PageDown")
    assert names(user) == ["Yarn 2.6"]
    assert not user.button("Delete Yarn 2.6").is_visible()

    with user.page.expect_navigation():
        user.page.get_by_role("link", name="Yarn 2.6").click()
    user.settle()
    odds = user.traces("odds-by-version")["Chance on the planned date"]
    assert (odds["x"], odds["y"][1]) == ([1, 2], record["readiness"]["chance"])
    assert user.traces("date-by-version")["Planned"]["y"] == ["2015-12-31"] * 2
