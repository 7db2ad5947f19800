"""Narrowing and the way back, other analyses overlaid, and users' names as text."""

import io
import json

import openpyxl
import plotly.graph_objects as go
import pytest

from components.exports.formats import EXPORTS
from tests.comparison.counted_exports import shop

HOSTILE = "=1+<b>x</b>"


def nodes(node):
    if isinstance(node, dict):
        yield node
    for child in (
        node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    ):
        yield from nodes(child)


def page(visitor, edits=()):
    visitor.shown = {}
    return json.loads(json.dumps(visitor.send(dict(edits))))


def press(visitor, label):
    buttons = (node for node in nodes(page(visitor)) if "data-value" in node)
    return page(
        visitor, json.loads(next(b for b in buttons if b["children"] == label)["data-value"])
    )


def lines(shown, chart):
    figure = next(
        node["figure"] for node in nodes(shown) if node.get("id") == chart and "figure" in node
    )
    go.Figure(figure)
    return {trace["name"]: trace["y"] for trace in figure["data"]}


def page_data(visitor):
    return visitor.page_data


def test_narrowing_keeps_a_slid_window_and_the_way_back_keeps_the_users_own_filter(visitor):
    visitor.upload(shop())
    own = [{"column": "Component", "values": ["Payments", "Search"]}]
    visitor.send({"filters": own, "tab": "hot-spots", "settings.start": 21, "settings.until": 126})
    before = page_data(visitor).analysis
    payments = next(group for group in before.breakdown().groups if group.name == "Payments")

    press(visitor, "Payments")
    narrowed = page_data(visitor).analysis
    assert (narrowed.data.failures, narrowed.backlog.open) == (payments.failures, payments.open)
    assert narrowed.data.clock.first_day > before.data.clock.first_day
    assert "Defects by Priority" in visitor.said

    press(visitor, "Component: Payments ×")
    assert page_data(visitor).analysis.data == before.data
    press(visitor, "Payments")
    press(visitor, "Show all")
    assert page_data(visitor).analysis.data == before.data


def test_hundreds_of_values_fold_into_others_but_the_workbook_has_them_all(visitor):
    rows = [f"2026-01-{1 + at % 28:02},Part {at % 300}" for at in range(900)]
    visitor.upload("\n".join(["Created,Component", *rows]).encode())
    shown = page(visitor, {"tab": "hot-spots"})
    assert sum(node.get("type") == "Tr" for node in nodes(shown["panel"])) == 15
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(page_data(visitor))))
    assert [row[1] for row in book["Hot spots"].values] == ["Found", *[3] * 300]
    press(visitor, "288 others")
    assert page_data(visitor).analysis.data.failures == 288 * 3


def test_a_name_stays_text_in_charts_report_and_workbook(visitor):
    visitor.upload(shop(renamed=(("Payments", HOSTILE),)))
    assert "=1+&lt;b&gt;x&lt;/b&gt;" in lines(page(visitor, {"tab": "hot-spots"}), "groups-so-far")
    report = EXPORTS["html"].write(page_data(visitor)).decode()
    assert "=1+&lt;b&gt;x&lt;/b&gt; has " in report
    assert HOSTILE not in report
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["xlsx"].write(page_data(visitor))))
    assert (book["Hot spots"]["A2"].value, book["Hot spots"]["A2"].data_type) == (HOSTILE, "s")


@pytest.fixture
def saved(visitor):
    """One defect a day through the first half of 2026."""
    days = [f"2026-{month:02}-{day:02}" for month in range(1, 7) for day in range(1, 29)]
    store = visitor.store
    file = store.put_file("old.csv", "\n".join(["Created", *days]).encode())
    return store.save("<i>Old</i>", file, {})


def test_a_saved_analysis_is_overlaid_without_what_came_after_as_of(visitor, saved):
    visitor.upload(shop())
    edits = {"tab": "releases", "overlay.saved": saved.id, "settings.until": "2026-02-10"}
    drawn = lines(page(visitor, edits), "overlay-found")
    assert max(filter(None, drawn["&lt;i&gt;Old&lt;/i&gt;"])) == 28 + 10
    assert max(filter(None, drawn["This analysis"])) == page_data(visitor).analysis.data.failures


def test_an_overlay_that_cannot_be_drawn_says_why(visitor, saved):
    page(visitor, {"sample": "ntds", "tab": "compare", "overlay.saved": "gone"})
    assert "cannot be compared" in visitor.said
    visitor.upload(b"Build,Bugs\n1,9\n2,7\n3,4\n4,3\n5,1\n")
    page(visitor, {"tab": "compare", "overlay.saved": saved.id})
    assert "is measured in days" in visitor.said


def test_a_column_of_titles_or_of_one_value_brings_no_hot_spots(visitor):
    rows = [f"2026-01-{day:02},Major,Thing {day} broke" for day in range(1, 13)]
    visitor.upload("\n".join(["Created,Priority,What", *rows]).encode())
    page(visitor, {"tab": "defects"})
    assert "section-hot-spots" not in visitor.said
    assert page_data(visitor).analysis.breakdown() is None
    assert page_data(visitor).analysis.breakdown("Priority").groups[0].failures == 12


def test_releases_open_on_one_that_is_under_way_and_keep_what_is_unticked(visitor):
    sizes = {"1.0": 60, "1.1": 50, "1.2": 6, "1.3": 2}
    rows = [
        f"2026-{month:02}-{1 + at % 28:02},{version}"
        for month, (version, size) in enumerate(sizes.items(), 1)
        for at in range(size)
    ]
    visitor.upload("\n".join(["Created,Version", *rows]).encode())
    assert list(lines(page(visitor, {"tab": "releases"}), "overlay-found")) == ["1.1", "1.0"]
    assert "Left out, with fewer than 5 defects so far: 1.3." in visitor.said
    page(visitor, {"overlay.ticked": []})
    assert "overlay-found" not in visitor.said
