"""The list of projects, the summaries behind it, and the charts from version to version."""

import re
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from html import unescape
from types import SimpleNamespace

import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from callbacks.projects_page import listing
from callbacks.session import Session
from components.projects.history_charts import progress
from components.projects.overview_table import overview_table
from components.projects.status import ProjectRow, changes
from components.widgets.static_html import to_html
from reliability_core import ReadOptions
from reliability_core.record.summary import CriteriaSummary, Summary, When, summary_of
from reliability_core.store import DiskFull, Store
from reliability_core.workspace import summaries
from reliability_core.workspace.readings import Readings
from reliability_core.workspace.workspace import Workspace
from tests.support.planned_projects import analysis, data_of, planned
from tests.support.simulated import NTDS_FILE
from tests.support.simulated_projects import export, plan, tracker

TODAY = date(2026, 5, 1)


def rows(html):
    """Each row's cells as text, by the project's name."""
    found = {}
    for row in re.findall("<tr>(<td.*?)</tr>", html):
        cells = [re.sub("<.*?>", " ", cell) for cell in re.findall("<td.*?>(.*?)</td>", row)]
        name = re.search("<a .*?>(.*?)</a>", row)[1]
        found[unescape(name)] = [" ".join(unescape(cell).split()) for cell in cells]
    return found


def listed(store):
    workspace = Workspace(store)
    while (answer := listing(workspace, patient=True))["unfinished"]:
        pass
    return rows(answer["html"])


def save(store, name, view, *days):
    first, *later = (store.put_file("bugs.csv", export(day)) for day in days)
    saved = store.save(name, first, view)
    for file in later:
        saved = store.update(saved.id, saved.revision, file, view)
    return saved


def change(folder, statement, *values):
    with closing(sqlite3.connect(folder / "faultcast.db")) as db, db:
        db.execute(statement, values)


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def test_the_figures_are_the_files_and_those_at_risk_come_first(store):
    save(store, "Easy", plan(120, at_most=500), 84)
    save(store, "Hopeless", plan(86, at_most=0), 70, 84)
    store.save("Undated", store.put_file(*NTDS_FILE), {})
    shown = listed(store)
    assert list(shown) == ["Hopeless", "Undated", "Easy"]

    before, now = tracker(70), tracker(84)
    was_open, is_open = before.Resolved.isna().sum(), now.Resolved.isna().sum()
    name, planned, chance, since, _, still_open, age, _ = shown["Hopeless"]
    assert f"In the way: {is_open} open defects" in name
    assert planned.startswith("1 Apr 2026")
    assert chance.startswith("At risk Under 1%")
    assert since.endswith(f"{len(now) - len(before)} more found, {was_open - is_open} fewer open")
    assert still_open == f"{is_open} of {len(now)} found"
    last = max(now.Created.max(), now.Resolved.max())
    assert age.endswith(f"to {last.day} {last:%b %Y}")
    assert shown["Undated"][5:7] == ["– of 26 found", "Sent today to day 250"]


def test_after_a_restart_no_file_is_opened(store, tmp_path, monkeypatch):
    save(store, "Shop", plan(120), 70, 84)
    assert "being worked out" in listing(Workspace(store), patient=False)["html"]
    summaries.catch_up(store)
    monkeypatch.delattr(Store, "file")
    answer = listing(Workspace(Store(tmp_path)), patient=False)
    assert not answer["unfinished"]
    assert f"of {len(tracker(84))} found" in answer["html"]


@pytest.mark.parametrize("summary", ['{"release": "0.0.1", "failures": 7}', "{", "{}"])
def test_an_outdated_or_damaged_summary_is_worked_out_again(store, tmp_path, summary):
    save(store, "Shop", {}, 84)
    change(tmp_path, "UPDATE versions SET summary = ?", summary)
    assert listed(store)["Shop"][5].endswith(f"of {len(tracker(84))} found")


@pytest.mark.parametrize(
    "view", ["{", r'{"tab": "\ud800"}', '{"tab": "new"}', '{"settings": {"until": 0}}']
)
def test_one_that_cannot_be_opened_spoils_nothing_and_can_be_deleted(store, tmp_path, view):
    broken = save(store, "Broken", {}, 84)
    save(store, "Sound", {}, 84)
    change(tmp_path, "UPDATE versions SET view = ? WHERE analysis_id = ?", view, broken.id)
    shown = listed(store)
    assert shown["Broken"][2] == "Cannot be opened"
    assert shown["Sound"][5].endswith(f"of {len(tracker(84))} found")
    store.delete(broken.id, broken.revision)
    assert list(listed(store)) == ["Sound"]


def test_a_failure_is_tried_again_at_the_next_start(store, monkeypatch):
    save(store, "Shop", {}, 84)
    with monkeypatch.context() as short_of_memory:
        short_of_memory.setattr(Readings, "analysed", lambda *_: bytearray(2**62))
        assert listed(store)["Shop"][2] == "Cannot be opened"
    summaries.catch_up(store)
    assert listed(store)["Shop"][2] == "No criteria"


def test_on_a_full_disk_the_list_is_shown_and_says_why_figures_are_missing(store, monkeypatch):
    def refuse(*_):
        raise DiskFull("The disk is full.")

    save(store, "Shop", {}, 84)
    monkeypatch.setattr(Store, "summarize", refuse)
    answer = listing(Workspace(store), patient=True)
    assert (list(rows(answer["html"])), answer["unfinished"]) == (["Shop"], False)
    assert "The disk is full." in answer["html"]


def test_the_readiness_tab_charts_what_each_version_showed(visitor):
    saved = save(visitor.store, "Shop", plan(125) | {"tab": "release"}, 56, 70, 84)
    told = []
    for number in (1, 2, 3):
        visitor.send({"address": f"?saved={saved.id}&version={number}"})
        file, view = visitor.session["file"], visitor.session["view"]
        told.append(Session(file=file, view=view).page_data(visitor.workspace).analysis.readiness)
    assert "The odds, by snapshot" in visitor.region("panel")
    odds, dates = progress(visitor.workspace.summaries.history(saved.id, 0))
    assert odds.traces[0]["y"] == [each.chance for each in told]
    assert dates.traces[-1]["y"] == ["2026-05-10"] * 3
    for chart in (odds, dates):
        go.Figure(chart.figure())


def when(days):
    return days if days is None else When(at=TODAY + timedelta(days), words=f"day {days}")


def summary(chance=0.5, ready=30, planned=20, met=False, **fields):
    dates = {"ready": when(ready), "even": when(ready), "obstacle": "", "asked": ""}
    prospect = CriteriaSummary(met=met, forecast=True, chance=chance, confidence=0.9, **dates)
    known = {"unit": "days", "as_of": when(-3), "planned": when(planned), "prospect": prospect}
    return Summary(**known | fields)


@pytest.mark.parametrize(
    ("now", "said"),
    [
        (summary(0.3, 34), "chance down from 50%, first met 4 days later"),
        (summary(0.501, 29), "chance unchanged, first met 1 day earlier"),
        (summary(0.1, None), "chance down from 50%, date out of reach"),
        (summary(0.95, -3, met=True), "chance up from 50%, now ready"),
        (summary(0.8, planned=40), "chance up from 50%, first met on the same date, plan changed"),
        (summary(0.8, unit="weeks"), ""),
        (summary(0.8, scope="High only"), ""),
    ],
)
def test_a_change_is_told_only_where_like_meets_like(now, said):
    assert changes(summary(), now)[0] == said


def test_the_age_of_data_counts_from_its_last_day_not_from_its_upload():
    project = ProjectRow("a", "Shop", TODAY, summary(as_of=when(-12)), None)
    cells = rows(to_html(overview_table([project], TODAY)))["Shop"]
    assert (cells[1], cells[6]) == ("day 20 in 20 days", "12 days old to day -12")


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 100), min_size=1, max_size=8), st.text("<>&\"'ab/=", max_size=12))
def test_the_lowest_chance_is_first_and_names_stay_text(chances, name):
    projects = [
        ProjectRow("a", f"{at}{name}", TODAY, summary(chance / 100), None)
        for at, chance in enumerate(chances)
    ]
    shown = rows(to_html(overview_table(projects, TODAY)))
    assert set(shown) == {project.name for project in projects}
    assert [chances[int(each[0])] for each in shown] == sorted(chances)


def test_with_an_open_checklist_the_date_is_named_for_what_it_is_and_is_no_good_news():
    def at_limit(more):
        limit = int(data_of("log").defects.open.sum()) + more
        plan = {"criteria": [{"at_most": limit}], "checklist": [{"text": "Sign-off"}]}
        project = analysis("log", planned=planned("log", 8), **plan)
        return project, summary_of(ReadOptions(), SimpleNamespace(warnings=()), project)

    (_, met), (project, unmet) = at_limit(0), at_limit(-3)
    assert "criteria no longer met" in changes(met, unmet)[0]
    assert "only the checklist is open" in changes(unmet, met)[0]
    card = project.headline.cards[-1]
    assert (card.label, "checklist open" in card.detail) == ("First met by (90% sure)", True)
    row = rows(to_html(overview_table([ProjectRow("a", "Shop", TODAY, unmet, None)], TODAY)))
    assert f"First met by {card.value} 2024 (90% sure); checklist open" in row["Shop"][2]
