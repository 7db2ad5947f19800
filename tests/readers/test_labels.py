"""Each defect's key, title, assignee, status and link."""

import json

import pytest

from reliability_core.data.export_sample import shop_export, titled_export
from reliability_core.readers import ReadOptions, read
from tests.readers import tracker_styles
from tests.readers.file_writers import control, delimited, read_text, xlsx

LOG = """Issue id,Issue key,Summary,Type,Status,Resolution,Assignee,Component,Created,Link
9003,A-3,"Third
line",Bug,Open,,Unassigned,Cart,2026-03-05,javascript:alert(3)
9001,A-1,'=First,Bug,Done,Fixed,Kim,Cart,2026-03-01,https://t.example/browse/A-1
9002,A-2,Second,Bug,Done,Duplicate,Kim,Cart,2026-03-02,https://t.example/browse/A-2
9004,A-4,Fourth,Story,Open,,Kim,Cart,2026-03-06,https://t.example/browse/A-4
9005,A-5,Fifth,Bug,Done,Invalid,Kim,Cart,2026-03-06,https://t.example/browse/A-5
9006,A-6,Sixth,Bug,Open,,Lee,Search,2026-03-07,https://t.example/browse/A-6
"""


def labels_in(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read(content, ReadOptions(**options)).data.defects.labels


def test_labels_follow_the_defects_in_the_order_found():
    labels = labels_in(LOG)
    assert labels.keyed
    assert list(labels.keys) == ["A-1", "A-3", "A-6"]
    assert list(labels.titles) == ["=First", "Third line", "Sixth"]
    assert list(labels.assignees) == ["Kim", "", "Lee"]
    assert list(labels.statuses) == ["Done", "Open", "Open"]
    assert list(labels.links) == [f"https://t.example/browse/A-{n}" * (n != 3) for n in (1, 3, 6)]


def test_labels_are_cut_with_the_defects_and_are_not_in_the_digest():
    data = read_text(LOG).data
    assert list(data.until(5).defects.labels.keys) == ["A-1", "A-3"]
    assert list(data.defects.only(data.defects.open).labels.titles) == ["Third line", "Sixth"]
    assert read_text(LOG.replace("Sixth", "Reworded")).data == data


def test_the_reason_why_a_key_is_no_longer_among_the_defects():
    labels = labels_in(LOG, filters=[{"column": "Component", "values": ["Cart"]}])
    reasons = ["duplicate", "not a bug", "invalid", "out of scope", "absent"]
    assert labels.why_absent(["A-2", "A-4", "A-5", "A-6", "A-7"]) == reasons


def test_columns_can_be_corrected():
    reading = read_text(LOG, key_column="Issue id", title_column="Component", link_column="(none)")
    labels = reading.data.defects.labels
    assert (labels.keys[0], labels.titles[0], labels.has("links")) == ("9001", "Cart", False)
    assert control(reading, "assignee_column").value == "Assignee"


def test_without_keys_the_rows_are_numbered():
    labels = labels_in("Created,Severity\n2026-03-04,High\n2026-03-01,Low\n")
    assert (labels.keyed, list(labels.keys), list(labels.titles)) == (False, ["3", "2"], ["", ""])


def test_keys_are_unique_and_never_empty():
    rows = ["7,Cart is empty", "7.0,Login fails", ",Slow search", "TBD,No invoice"]
    text = "ID,Title,Created\n" + "".join(f"{r},2026-03-0{n + 1}\n" for n, r in enumerate(rows))
    assert list(labels_in(text).keys) == ["7", "7 (2)", "row 4", "row 5"]


def test_projects_that_share_numbers_are_named_in_the_key():
    text = "Repository,Number,Created\nweb,1,2026-03-01\napp,1,2026-03-02\napp,2,2026-03-03\n"
    assert list(labels_in(text).keys) == ["web#1", "app#1", "app#2"]


def test_a_log_of_events_shows_the_last_status():
    events = ["1,Opened,2026-03-01", "2,Opened,2026-03-02", "1,Closed,2026-03-03"]
    assert list(labels_in("\n".join(["ID,Event,Date", *events])).statuses) == ["Closed", "Opened"]


@pytest.mark.parametrize(
    ("tracker", "key"),
    [
        *((each, "SHOP-1") for each in ("jira_csv", "jira_json")),
        *((each, "1") for each in ("azure_csv", "azure_json", "github_json", "gitlab_csv")),
        *((each, "1") for each in ("gitlab_json", "bugzilla_json", "redmine_csv", "redmine_json")),
        ("mantis_csv", "0000001"),
    ],
)
def test_each_trackers_own_key(tracker, key):
    content = tracker_styles.export(getattr(tracker_styles, tracker), tracker_styles.history(9))
    assert labels_in(content).keys[0] == key


def records(make):
    return json.dumps([make(n, f"2026-03-0{n}T10:00:00Z") for n in (1, 2, 3)])


def table(*headings):
    return [headings, *([f"AB-{n}", "It fails", "Kim", f"2026-03-0{n}"] for n in (1, 2, 3))]


GITHUB = records(
    lambda n, day: {
        "url": f"https://api.github.example/repos/o/r/issues/{n}",
        "html_url": f"https://github.example/o/r/issues/{n}",
        "id": 5000 + n,
        "number": n,
        "title": "It fails",
        "user": {"login": "Lee"},
        "assignee": {"login": "Kim"},
        "created_at": day,
    }
)
AZURE = records(
    lambda n, day: {
        "id": n,
        "fields": {
            "System.Title": "It fails",
            "System.AssignedTo": {"displayName": "Kim", "uniqueName": "k@example.org"},
            "System.CreatedDate": day,
        },
        "url": f"https://azure.example/o/_apis/wit/workItems/{n}",
    }
)
BUGZILLA = records(
    lambda n, day: {
        "id": n,
        "summary": "It fails",
        "assigned_to": "Kim",
        "url": f"https://shop.example/page-{'xyz'[n - 1]}",
        "creation_time": day,
    }
)
JIRA_XML = "<rss><channel>{}</channel></rss>".format(
    "".join(
        f"<item><title>[AB-{n}] It fails</title><link>https://t.example/browse/AB-{n}</link>"
        f'<key id="{n}">AB-{n}</key><summary>It fails</summary><assignee id="k">Kim</assignee>'
        f"<created>Mon, {n} Mar 2026 10:00:00 +0000</created></item>"
        for n in (1, 2, 3)
    )
)


@pytest.mark.parametrize(
    ("content", "key", "link"),
    [
        (GITHUB, "1", "https://github.example/o/r/issues/1"),
        (AZURE, "1", ""),
        (BUGZILLA, "1", ""),
        (JIRA_XML, "AB-1", "https://t.example/browse/AB-1"),
        (xlsx(Bugs=table("Schlüssel", "Zusammenfassung", "Bearbeiter", "Erstellt")), "AB-1", ""),
        (delimited(table("Avain", "題名", "担当者", "作成日")), "AB-1", ""),
    ],
    ids=["github", "azure", "bugzilla", "jira-xml", "workbook", "unknown-heading"],
)
def test_labels_in_each_format(content, key, link):
    labels = labels_in(content)
    found = labels.keys[0], labels.titles[0], labels.assignees[0], labels.links[0]
    assert found == (key, "It fails", "Kim", link)


def test_the_sample_has_titles_and_assignees_for_the_same_defects():
    plain, titled = (read(each()).data.defects for each in (shop_export, titled_export))
    assert (titled.found == plain.found).all()
    assert list(titled.labels.keys) == list(plain.labels.keys)
    assert all(titled.labels.titles)
    assert {"", "Team Blue"} < set(titled.labels.assignees)
