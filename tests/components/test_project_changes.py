"""What changed in a project: on the page, in the copied verdict and in the reports."""

import re
import shlex
from base64 import b64decode
from html import unescape

import pytest

from callbacks.projects_page import status_of_all
from callbacks.protocol.messages import Command
from callbacks.uploads_downloads import download
from components.exports.formats import DOWNLOADS
from components.panels.verdict import as_text
from faultcast.command import main
from reliability_core.reports import document
from reliability_core.reports.of_project import project_report
from reliability_core.reports.status import status_sheet
from reliability_core.workspace.continuity import Discontinued
from reliability_core.workspace.snapshots import add_snapshot
from tests.components.test_exports import text_of
from tests.support import shop
from tests.support.snapshots import PLAN, PRIORITIES, TODAY, export, open_keys, rows

WEEKS = [rows(TODAY + 7 * week) for week in range(3)]


@pytest.fixture
def project(visitor):
    """Three weekly snapshots, and the visitor on the last."""
    visitor.upload(export(WEEKS[0]))
    visitor.send({f"settings.{name}": value for name, value in PLAN.items() if name != "planned"})
    visitor.send({"settings.planned": str(PLAN["planned"]), "tab": "defects"})
    id = visitor.save()
    for table in WEEKS[1:]:
        file = visitor.store.put_file("week.csv", export(table))
        add_snapshot(visitor.workspace, visitor.person, id, file)
    visitor.send({"catch-up": True})
    return id


def causes(visitor):
    shown = visitor.page_data
    return [reason.cause for reason in shown.earlier.changes_to(shown.analysis).reasons]


def test_the_page_and_the_status_say_what_changed_since_any_snapshot(visitor, project):
    said = f": {len(WEEKS[2]) - len(WEEKS[1])} new, "
    assert said in as_text(visitor.page_data)
    status = document.as_text(status_sheet(project_report(visitor.workspace, project)))
    assert said in status
    assert status.splitlines()[-1].count("%") == len(WEEKS)

    visitor.send({"compare_with": "1"})
    assert f"{len(WEEKS[2]) - len(WEEKS[0])} new" in visitor.region("verdict")
    visitor.send({"compare_with": None, "settings.until": str(shop.day(TODAY - 7))})
    assert visitor.page_data.earlier is None


@pytest.mark.usefixtures("project")
def test_no_export_passes_a_looser_view_off_as_the_plan(visitor):
    said = "This is not the agreed plan: At most 30 open defects → 300."
    assert "not the agreed plan" not in as_text(visitor.page_data)
    visitor.send({"settings.criteria.1.at_most": 300})
    assert said in as_text(visitor.page_data)
    for kind in DOWNLOADS:
        assert said in text_of(kind, visitor.page_data), kind


def test_the_sheet_of_all_projects_follows_the_plan_and_tells_of_a_refused_update(visitor, project):
    status = visitor.page_data.analysis.readiness.status.words
    visitor.send({"settings.criteria": [{"at_most": 300}]})
    with pytest.raises(Discontinued):
        add_snapshot(
            visitor.workspace,
            visitor.person,
            project,
            visitor.store.put_file("old.csv", export(rows(30))),
        )
    sheet = document.as_text(status_of_all(visitor.workspace))
    assert f"- Shop · {status} · " in sheet
    assert f"Open: {len(open_keys(WEEKS[2]))} · " in sheet
    assert "The last update was refused" in sheet
    assert "The last update was refused" in visitor.dialog("projects-status")
    assert "The last update was refused" in project_report(visitor.workspace, project).notices[0]


@pytest.mark.usefixtures("project")
def test_a_drill_down_asks_for_no_criteria_and_the_status_stays_the_releases(visitor):
    whole = visitor.page_data.analysis.headline.sentence
    visitor.send({"drill_down": [{"column": "Component", "values": ["Basket"]}]})
    assert "Set exit criteria" in " ".join(visitor.page_data.analysis.headline.caveats)
    assert "Set exit criteria" not in as_text(visitor.page_data)
    assert whole in text_of("status.html", visitor.page_data)


def test_a_link_and_an_older_snapshot_say_what_changed_too(visitor, project):
    said = f"{len(WEEKS[2]) - len(WEEKS[1])} new"
    link = re.search(r"\?link=[\w-]+", visitor.dialog("share"))[0]
    visitor.send({"address": link})
    assert visitor.page_data.project is None
    assert said in visitor.region("verdict")

    file = visitor.store.put_file("week.csv", export(rows(TODAY + 21)))
    add_snapshot(visitor.workspace, visitor.person, project, file)
    visitor.send({"address": f"?saved={project}&version=3"})
    assert said in visitor.region("verdict")
    visitor.send({"tab": "release"})
    assert "compare_with" in visitor.region("panel")
    visitor.send({"compare_with": "1"})
    assert f"{len(WEEKS[2]) - len(WEEKS[0])} new" in visitor.region("verdict")


@pytest.mark.usefixtures("project")
def test_the_data_tab_says_when_a_criterion_leaves_out_a_severe_value(visitor):
    visitor.send({"tab": "data"})
    assert "do not include" not in visitor.said
    visitor.send({"settings.criteria.0.values": ["Blocker"]})
    assert "do not include Critical" in visitor.said


def test_another_filter_makes_no_defect_gone(visitor, project):
    before = visitor.page_data.earlier.analysis.readiness.chance
    visitor.send({"filters": [{"column": "Component", "values": ["Basket"]}]})
    changes = visitor.page_data.earlier.changes_to(visitor.page_data.analysis)
    assert changes.defects.keys("gone") == []
    assert changes.reasons[0][:2] == ("changes of scope", before)
    assert visitor.store.open(project).latest.view["reading"]["filters"] == []


def test_waiving_changes_the_plan_by_the_waiver_alone(visitor, project):
    key = open_keys(WEEKS[2], PRIORITIES[:2])[0]
    visitor.send({"settings.tried_waivers": [key], "settings.confidence": 0.6})
    visitor.send({"tab": "review"})
    assert "Waive in the plan" in visitor.said
    visitor.act("waive")
    assert "Give a reason" in visitor.said
    visitor.send({"defect_list.reason": "Has a workaround"})
    visitor.act("waive")
    plan = visitor.store.open(project).latest.view["settings"]
    assert ([each["key"] for each in plan["waivers"]], plan["confidence"]) == ([key], 0.9)
    assert key in visitor.store.history(project)[0].what
    assert (visitor.settings["waivers"], visitor.settings["tried_waivers"]) == (plan["waivers"], [])
    assert causes(visitor)[-1] == "waivers"


@pytest.mark.usefixtures("project")
def test_the_pages_audit_report_is_redone_from_the_pages_data_file(
    visitor, tmp_path, monkeypatch, capsys
):
    visitor.send({"release": "", "settings.until": str(shop.day(TODAY + 10))})
    data, audit = (
        download(visitor.workspace, Command(action=kind, session=visitor.session))
        for kind in ("data", "audit.html")
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / data["filename"]).write_bytes(b64decode(data["content"]))
    command = re.search("<pre.*?>(.*)</pre>", b64decode(audit["content"]).decode())[1]
    main(shlex.split(unescape(command))[1:])
    printed, headline = capsys.readouterr().out, visitor.page_data.analysis.headline
    assert all(said in printed for said in (headline.sentence, *(c.line for c in headline.cards)))
