"""Saving, sharing, versions, exports and restarts."""

import io
import json
import re
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from lxml import etree

from callbacks.session import Session
from components.exports.report import report
from reliability_core.store import Store
from reliability_core.workspace.workspace import Workspace
from tests.hosting import nginx
from tests.support.browser_user import LAPTOP, Dashboard
from tests.support.running_server import running
from tests.support.shared_server import free_port
from tests.support.simulated import NTDS_FILE, defect_days, defect_log

DAYS = defect_days()
IMPATIENT = (
    *(sys.executable, "-c"),
    "from faultcast.command import main; from reliability_core.store import database; "
    "database.WAIT_SECONDS = 0.5; main()",
)


def save(user, name):
    user.button("Save").click()
    user.page.fill("#name", name)
    with user.redrawing():
        user.page.get_by_role("dialog").get_by_role("button", name="Save", exact=True).click()


def follow(user, link):
    with user.page.expect_navigation():
        user.page.get_by_role("link", name=link).click()
    user.settle()


def download(user, button):
    with user.page.expect_download() as arriving:
        button.click()
    return arriving.value.suggested_filename, Path(arriving.value.path()).read_bytes()


def test_save_reopen_rename_delete_and_bring_back(user, visit):
    name = "<img src=x onerror=alert(1)> Shop"
    user.upload(NTDS_FILE)
    user.enter("costs-testing", 123)
    save(user, name)

    colleague = visit()
    colleague.button("Projects").click()
    follow(colleague, name)
    assert name in colleague.text("subject")
    assert colleague.page.input_value("#costs-testing") == "123"
    assert colleague.text("headline") == user.text("headline")

    user.button("Projects").click()
    user.button(f"Rename {name}").click()
    user.page.fill("#name", "Shop 4.2")
    with user.redrawing():
        user.button("Rename").click()
    assert "Shop 4.2" in user.page.text_content("#subject")
    user.button("Delete Shop 4.2").click()
    user.button("Cancel").click()
    user.button("Delete Shop 4.2").click()
    with user.redrawing():
        user.button("Delete").click()
    user.page.get_by_role("link", name="Shop 4.2").wait_for(state="detached")
    user.button("Back to the analysis").click()
    assert "26 failures" in user.text("subject")

    colleague.button("Projects").click()
    colleague.button("Bin").click()
    colleague.button("Bring back Shop 4.2").click()
    follow(colleague, "Shop 4.2")
    assert colleague.page.input_value("#costs-testing") == "123"


def test_a_link_opens_that_view_and_experiments_do_not_alter_it(user, visit):
    user.upload(NTDS_FILE)
    user.tick("weibull")
    user.enter("until", 200)
    user.tab("accuracy")
    user.button("Share").click()
    link = user.page.input_value("#link")

    colleague = visit(link)
    assert colleague.traces("y-plot") == user.traces("y-plot")
    colleague.enter("until", 100)
    colleague.reload()
    assert colleague.page.input_value("#until") == "100"
    colleague.visit(link)
    assert colleague.page.input_value("#until") == "200"


def test_a_view_has_one_link_which_anyone_can_list_and_withdraw(user, visit):
    user.upload(("withdrawn.csv", NTDS_FILE[1]))
    user.button("Share").click()
    link = user.page.input_value("#link")
    user.page.keyboard.press("Escape")
    user.page.get_by_role("dialog").wait_for(state="hidden")
    user.button("Share").click()
    assert user.page.input_value("#link") == link

    colleague = visit()
    colleague.button("Projects").click()
    colleague.button("Shared links").click()
    withdraw = colleague.button("Withdraw the link to withdrawn.csv")
    withdraw.wait_for()
    assert link.partition("=")[2] not in colleague.page.content()  # The file was never saved.
    withdraw.click()
    withdraw.wait_for(state="detached")
    colleague.visit(link)
    assert "This link was withdrawn" in colleague.text("notice")
    assert (colleague.page.url, colleague.text("subject")) == (link, "")
    assert not colleague.page.is_visible("#headline")


def test_next_weeks_export_says_what_changed_and_the_earlier_stays(user):
    user.upload(("week 1.csv", defect_log(DAYS[DAYS < 70])))
    user.enter("costs-testing", 900)
    save(user, "Weekly")
    user.upload(("week 2.csv", defect_log(DAYS)), "new-version")
    user.page.get_by_text("Added as snapshot 2").wait_for()
    assert user.page.input_value("#costs-testing") == "900"
    user.button("Snapshots").click()
    follow(user, "Snapshot 1")
    assert f"{sum(DAYS < 70)} defects" in user.text("subject")


def test_two_users_never_see_each_others_unsaved_data(user, visit):
    other = visit()
    user.upload(("secret.csv", NTDS_FILE[1]))
    other.upload(("other.csv", defect_log(DAYS)))
    user.enter("mission", 9)
    for each in (user, other):
        each.reload()
    other.button("Projects").click()
    other.page.locator("#roster > *").first.wait_for()
    assert "secret" not in other.page.content() + visit().page.content()
    assert (user.page.input_value("#mission"), other.page.input_value("#mission")) == ("9", "")
    assert "secret.csv · 26 failures" in user.text("subject")


def test_a_saved_chart_keeps_a_column_name_as_text(user):
    rows = [f"A-{n},2026-01-{n:02},{'AB'[n % 2]}" for n in range(1, 21)]
    user.upload(("log.csv", "\n".join(["Key,Created,<b>Component</b>", *rows]).encode()))
    user.tab("hot-spots")
    picture = download(user, user.button("Save as SVG: Found so far, by <b>Component</b>"))[1]
    assert "by <b>Component</b>" in "".join(etree.fromstring(picture).itertext())


def test_every_export_and_the_report_offline(user, visit, browser, tmp_path):
    user.upload(NTDS_FILE)
    assert download(user, user.button("Save as PNG: Cumulative failures"))[1].startswith(b"\x89PNG")
    assert (
        b"Cumulative failures" in download(user, user.button("Save as SVG: Cumulative failures"))[1]
    )
    user.button("Export").click()
    files = {
        label: download(user, user.button(label))
        for label in ("Report", "Excel workbook", "Results CSV", "Curves CSV", "Analysis file")
    }
    summary = openpyxl.load_workbook(io.BytesIO(files["Excel workbook"][1]))["Summary"]
    assert summary["B3"].value == user.text("headline")
    assert b"goel-okumoto" in files["Results CSV"][1]
    assert b"Forecast, median" in files["Curves CSV"][1]

    page_file = tmp_path / files["Report"][0]
    page_file.write_bytes(files["Report"][1])
    with browser.new_context(offline=True) as context:
        page, noise = context.new_page(), []
        page.on("console", lambda said: noise.append(said.text))
        page.on("request", lambda request: request.url.startswith("http") and noise.append(request))
        page.goto(page_file.as_uri())
        page.locator(".js-plotly-plot").nth(3).wait_for()
        assert page.inner_text("#headline") == user.text("headline")
        assert page.pdf().startswith(b"%PDF")
        assert noise == []

    with running(tmp_path / "elsewhere") as elsewhere:
        there = visit(elsewhere.url)
        there.button("Projects").click()
        name, packed = files["Analysis file"]
        there.page.set_input_files(
            "#import input", {"name": name, "mimeType": "application/zip", "buffer": packed}
        )
        follow(there, "Open it")
        assert there.text("headline") == user.text("headline")
        there.page.goto("about:blank")


@pytest.mark.parametrize("criteria", [2, 12])
def test_the_reports_summary_prints_on_one_sheet(browser, tmp_path, criteria):
    severe = {"column": "Priority", "values": ["Highest", "High", "Unheard of"]}
    session = Session().with_settings(
        criteria=[severe | {"at_most": limit} for limit in range(criteria)],
        fix_speed=1.2,
        models=(),
    )
    written = tmp_path / "report.html"
    written.write_bytes(report(session.page_data(Workspace(Store(tmp_path)))))
    with browser.new_page(viewport=LAPTOP) as page:
        page.goto(written.as_uri())
        assert page.locator("#summary .js-plotly-plot").count() == 2
        page.evaluate("document.querySelectorAll('#summary ~ *').forEach(rest => rest.remove())")
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) == 1


def test_a_restart_and_a_busy_database_lose_no_work(browser, tmp_path):
    with running(tmp_path, port=free_port()) as server:
        user = Dashboard(browser, server.url)
        user.upload(NTDS_FILE)
        user.enter("until", 200)
    user.unfold("#double-testing")
    user.page.click("#double-testing")
    user.page.get_by_text("The server cannot be reached").wait_for()
    user.page.fill("#costs-failure", "4321")
    user.context.set_offline(True)  # Until the database is locked.
    with (
        running(tmp_path, port=server.port, command=IMPATIENT),
        closing(sqlite3.connect(tmp_path / "faultcast.db")) as other,
    ):
        other.execute("BEGIN EXCLUSIVE")
        user.context.set_offline(False)
        user.page.get_by_text("The database is busy").wait_for()
        other.rollback()
        save(user, "Kept")
        (saved,) = Store(tmp_path).list()
        costs = saved.versions[0].view["settings"]["costs"]
        assert (set(costs), costs["failure"]) == ({"testing", "failure"}, 4321)
        user.reload()
        assert "Kept · 23 failures" in user.text("subject")
    user.context.close()


def test_what_is_kept_includes_the_edits_not_yet_answered(user, visit):
    def type_and_click(cost, button):
        """In one go, so that neither the pause after typing nor any answer can come between."""
        user.page.fill("#costs-testing", str(cost))
        button.dispatch_event("click")

    user.upload(NTDS_FILE)
    user.unfold("#costs-testing")
    type_and_click(111, user.button("Share"))
    assert visit(user.page.input_value("#link")).page.input_value("#costs-testing") == "111"
    user.page.keyboard.press("Escape")

    user.button("Export").click()
    with user.page.expect_download() as arriving:
        type_and_click(222, user.button("Analysis file"))
    manifest = json.loads(ZipFile(arriving.value.path()).read("analysis.json"))
    assert manifest["versions"][0]["view"]["settings"]["costs"] == {"testing": 222}


def test_it_works_under_a_prefix_behind_nginx_with_a_password(visit, tmp_path):
    settings = {"FAULTCAST_URL_PREFIX": "/faultcast/", "FAULTCAST_PASSWORD": "a long password"}
    with running(tmp_path, settings) as server, nginx.running([server.port]) as url:
        user = visit(url, http_credentials={"username": "x", "password": "a long password"})
        assert 1_000_000 < user.transferred() < 2_500_000
        user.upload(NTDS_FILE)
        user.button("Share").click()
        link = user.page.input_value("#link")
        assert link.startswith(f"{url}?link=")
        user.visit(link)
        assert "26 failures" in user.text("subject")
