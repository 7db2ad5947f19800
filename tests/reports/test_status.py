"""The status sheets and the audit report: complete as text, safe as HTML, and cut to length."""

import re
from datetime import UTC, date, datetime

from reliability_core import ReadOptions, Settings, analyze, read
from reliability_core.analysis.changes import Earlier
from reliability_core.record.summary import Summary, summary_of
from reliability_core.reports.all_projects import ProjectLine, projects_sheet
from reliability_core.reports.audit import audit_report
from reliability_core.reports.document import Cell, as_page, as_text
from reliability_core.reports.report_data import ReportData
from reliability_core.reports.status import status_sheet
from reliability_core.workspace.reviews import Action, Figures, Minutes, Note, Review
from tests.support import snapshots
from tests.support.simulated import NTDS_FILE
from tests.support.snapshots import PRIORITIES, TODAY, open_keys, rows

HOSTILE = "<script>alert(1)</script>"


def report(waived=2, title=HOSTILE, **settings):
    table = rows(TODAY + 7)
    for row in table.values():
        row["Summary"] = f"{title} {row['Summary']}"
    keys = open_keys(table, PRIORITIES[1:])[:waived]
    settings["waivers"] = [{"key": key, "reason": f"{title} has a workaround"} for key in keys]
    analysis = snapshots.analysis(table, TODAY + 7, link="https://t.example/{key}", **settings)
    earlier = Earlier(snapshots.analysis(rows()), "last week")
    reading = snapshots.reading(table, TODAY + 7)
    history = {
        number: summary_of(ReadOptions(), reading, each)
        for number, each in enumerate([earlier.analysis, analysis], 1)
    }
    return ReportData(title, reading, analysis, earlier, history, minutes(title, waived))


def minutes(text, actions):
    when = datetime(2024, 4, 1, tzinfo=UTC)
    figures = Figures(
        sentence="In doubt.", chance=0.61, as_of="31 Mar", found=9, criteria=[(text, False, "3")]
    )
    stored = {"snapshot": 1, "file_name": "a.csv", "checksum": "ab12", "plan": {}, "version": "0.3"}
    review = Review(when=when, who="A", decision="go", notes=text * 9, figures=figures, **stored)
    due = [
        Action(text=f"Task {at} {text}", owner="Team A", due=date(2024, 4, 28 - at))
        for at in range(actions)
    ]
    done = Action(text="Finished", owner="Team B", due=when.date(), done=when)
    return Minutes(
        (review,), (Note(review=1, when=when, who="", text="A correction"),), (*due, done)
    )


def test_the_plain_text_says_everything_and_accounts_for_every_open_defect():
    shown = report(checklist=[{"text": "Security sign-off"}])
    text, table = as_text(status_sheet(shown)), rows(TODAY + 7)
    assert shown.analysis.headline.sentence in text
    assert f"Since last week: {len(table) - len(rows())} new" in text
    assert "- Security sign-off · Today: Open" in text
    in_the_way, known = text.split("count against the criteria")[1].split(
        "Known issues that are waived"
    )
    more = int(re.search(r"^and (\d+) more$", in_the_way, re.MULTILINE)[1])
    assert in_the_way.count("\n- SIM-") + more == len(open_keys(table)) - 2
    for waiver in shown.analysis.settings.waivers:
        assert f"{waiver.reason} · https://t.example/{waiver.key}" in known


def test_the_decision_and_the_open_actions_are_in_both_reports():
    status, audit = (as_text(document(report())) for document in (status_sheet, audit_report))
    for text in (status, audit):
        assert "Go, against unmet criteria. Recorded on 1 Apr 2024 by A." in text
        assert "A correction" in text
        assert text.index("Task 1") < text.index("Task 0")
        assert "Finished" not in text
    assert "- 31 Mar 2024: 61% · 7 Apr 2024: " in status
    assert "Snapshot 1, a.csv; SHA-256: ab12" in audit


def test_users_text_stays_text_and_there_is_no_script():
    for document in (status_sheet, audit_report):
        page = as_page(document(report())).decode()
        assert "<script" not in page
        assert "&lt;script&gt;alert(1)" in page
        assert len(page.encode()) < 200_000


def test_the_audit_gives_no_release_time_from_example_costs():
    text = as_text(audit_report(report()))
    assert "No release time is given" in text
    assert "Cost model" not in text


def test_the_sheet_of_all_projects_counts_those_that_it_leaves_out():
    lines = [
        ProjectLine(f"Project {at}", Cell("At risk" if at < 3 else "Ready"), Summary(open=at))
        for at in range(100)
    ]
    text = as_text(projects_sheet(lines, date(2026, 3, 3)))
    assert "100 active projects: 3 at risk, 97 ready." in text
    assert "- Project 2 · At risk · Open: 2" in text
    assert text.endswith(f"and {100 - text.count('- Project')} more")


def test_the_audit_of_ntds_has_hishitanis_parameters_and_the_four_means():
    reading = read(NTDS_FILE[1])
    analysis = analyze(reading.data, Settings(models=["goel-okumoto", "musa-okumoto"]))
    text = as_text(audit_report(ReportData("NTDS", reading, analysis)))
    assert "Parameter a = 33.9935 (90% limits" in text
    assert "- Goel-Okumoto · Faults left: 8 · " in text
    assert "The faults left cannot be estimated by Musa-Okumoto" in text
    assert "The four means" in text
