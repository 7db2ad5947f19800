"""What a release stored must open, whole, in every later release."""

import io
import json
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

from callbacks.projects_page import listing
from reliability_core.store import Store
from reliability_core.workspace import reviews, summaries
from reliability_core.workspace.readings import check_import
from reliability_core.workspace.workspace import Workspace
from tests.support import stored_formats
from tests.support.visitor import Visitor

SHOWN = json.loads((stored_formats.RELEASED / "shown.json").read_text("utf-8"))


def assert_opens_whole(store, saved):
    visitor = Visitor(Workspace(store))
    visitor.send({"address": f"?saved={saved.id}"})
    stored, opened = saved.versions[-1].view, visitor.session["view"]
    for part in ("reading", "settings", "maintenance"):
        assert stored[part].items() <= opened[part].items()
    assert (opened["tab"], opened["sort"], opened["focus"]) == ("release", "-aic", "weibull")
    assert "51 failures" in visitor.said  # The first seven weeks: 12, 9, 10, 6, 7, 4 and 3.


def test_a_saved_analysis_of_format_1(tmp_path):
    stored_formats.write_database(tmp_path)
    store = Store(tmp_path)
    assert_opens_whole(store, store.open("a" * 32))


def test_an_exported_analysis_of_format_1(tmp_path):
    store = Store(tmp_path)
    assert_opens_whole(
        store, store.import_(stored_formats.zipped(stored_formats.exported_members()), check_import)
    )


def assert_shows(store, address, shown):
    visitor = Visitor(Workspace(store))
    visitor.send({"address": address})
    page_data = visitor.page_data
    data, fit = page_data.analysis.data, page_data.analysis.fit("goel-okumoto")
    assert (page_data.name, data.failures) == (shown["name"], shown["failures"])
    if data.end == shown["end"]:
        assert fit.loglik == pytest.approx(shown["loglik"])
    else:  # 0.1.0 stopped at the last counted report. Observation now runs to the file's last date.
        table = pd.read_csv(io.BytesIO(store.file(visitor.session["file"]).content))
        last = pd.to_datetime(pd.concat([table.Created, table.Resolved])).max()
        assert data.clock.day(data.end) == last.date()


def test_the_released_database_shows_what_it_showed_and_is_listed(tmp_path):
    def count(table):
        with closing(sqlite3.connect(tmp_path / "faultcast.db")) as db:
            return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]

    stored_formats.copy_released_database(tmp_path)
    stored = count("contents")
    store = Store(tmp_path)
    assert count("blobs") == stored - 1  # One export had been uploaded twice.
    for address, shown in SHOWN.items():
        assert_shows(store, address, shown)
    assert {f"?link={link.id}" for link in store.links()} == {a for a in SHOWN if "link" in a}

    summaries.catch_up(store)
    page = listing(Workspace(store), patient=False)
    assert not page["unfinished"]
    for said in (
        "of 254 found",
        "of 26 found",
        "of 80 found",
        "8 more found",
        "12 Jun 2026",
        "&lt;b&gt;",
    ):
        assert said in page["html"]


def test_the_released_analysis_file_shows_what_it_showed(tmp_path):
    stored_formats.copy_released_database(tmp_path)
    original, store = Store(tmp_path).list()[-1], Store(tmp_path / "elsewhere")
    saved = store.import_((stored_formats.RELEASED / "shop.faultcast").read_bytes(), check_import)
    assert [each.view for each in saved.versions] == [each.view for each in original.versions]
    for number in (1, 2, 3):
        shown = SHOWN[f"?saved={original.id}&version={number}"]
        assert_shows(store, f"?saved={saved.id}&version={number}", shown)


def test_a_window_that_the_corrected_reading_has_left_behind(tmp_path):
    rows = [f"{unit},F,{time}" for unit in "AB" for time in (5, 20, 45, 80)]
    text = "\n".join(["Unit,Event,Time", *rows[:4], "A,E,100", *rows[4:], "B,E,100"])
    store = Store(tmp_path)
    view = {"reading": {}, "settings": {"start": 300, "models": ["goel-okumoto"]}}
    saved = store.save("Rigs", store.put_file("rigs.csv", text.encode()), view)
    visitor = Visitor(Workspace(store))
    visitor.send({"address": f"?saved={saved.id}"})
    assert visitor.session["saved"]["id"] == saved.id
    assert "8 failures" in visitor.said
    assert "The reading was corrected" in visitor.said
    assert "of 8 found" in listing(Workspace(store), patient=True)["html"]


@pytest.mark.parametrize("release", stored_formats.LATER_RELEASES, ids=lambda path: path.name)
def test_a_later_releases_database_shows_what_it_showed(tmp_path, release):
    stored_formats.copy_released_database(tmp_path, release)
    visitor = Visitor(Workspace(Store(tmp_path)))
    for address, shown in json.loads((release / "shown.json").read_text("utf-8")).items():
        visitor.send({"address": address})
        analysis = visitor.page_data.analysis
        backlog, readiness = analysis.backlog, analysis.readiness
        assert (analysis.data.failures, analysis.data.end) == (shown["failures"], shown["end"])
        assert analysis.fit("goel-okumoto").loglik == pytest.approx(shown["loglik"])
        assert (backlog and backlog.open) == shown["open"]
        criteria = readiness and [each.text for each in readiness.criteria]
        assert criteria == (shown["criteria"] and [text for text, _, _ in shown["criteria"]])


@pytest.mark.parametrize("imported", [False, True], ids=["database", "analysis file"])
def test_the_third_releases_project_keeps_its_snapshots_waiver_and_review(tmp_path, imported):
    release = stored_formats.THIRD_RELEASE
    if imported:
        Store(tmp_path).import_((release / "shop.faultcast").read_bytes(), check_import)
    else:
        stored_formats.copy_released_database(tmp_path, release)
    store = Store(tmp_path)
    (project,) = store.list()
    first, second, _link = json.loads((release / "shown.json").read_text("utf-8")).values()
    for number, shown in enumerate((first, second), 1):
        assert_shows(store, f"?saved={project.id}&version={number}", shown)
    (review,) = reviews.parsed(store.documents(project.id)).reviews
    assert (review.snapshot, review.figures.chance) == (1, first["chance"])

    visitor = Visitor(Workspace(store))
    visitor.send({"address": f"?saved={project.id}", "tab": "review"})
    standings = visitor.page_data.analysis.readiness.criteria
    assert [[each.text, each.now, each.met] for each in standings] == second["criteria"]
    for said in ("SIM-67: Simulated: has a workaround", "Security sign-off", "Retest the cart"):
        assert said in visitor.said
